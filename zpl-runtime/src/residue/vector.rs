//! Column updates in the best instructions that the machine has.
//!
//! Each loop is plain Rust, compiled once for each instruction set and chosen at run time.

use super::Kernel;

/// For a run shorter than this, choosing an instruction set costs more than it saves.
pub(super) const SHORTEST_RUN: usize = 16;

#[cfg(target_arch = "x86_64")]
enum Vectors {
    Plain,
    Avx2,
    Avx512,
}

/// The widest vectors that the machine has. One load is quicker than a test for each feature.
#[cfg(target_arch = "x86_64")]
static VECTORS: std::sync::LazyLock<Vectors> = std::sync::LazyLock::new(|| {
    use std::arch::is_x86_feature_detected as has;

    if !(has!("avx2") && has!("bmi2")) {
        Vectors::Plain
    } else if has!("avx512f") && has!("avx512dq") && has!("avx512vl") {
        Vectors::Avx512
    } else {
        Vectors::Avx2
    }
});

/// Runs `update` on `sum`, compiled for the widest vectors that the machine has. The closure must be
/// `#[inline(always)]`, or it is compiled without them.
#[inline(always)]
pub(crate) fn in_vectors<T>(sum: &mut [T], update: impl FnOnce(&mut [T])) {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,bmi2")]
        fn in_avx512<T>(sum: &mut [T], update: impl FnOnce(&mut [T])) {
            update(sum);
        }

        #[target_feature(enable = "avx2,bmi2")]
        fn in_avx2<T>(sum: &mut [T], update: impl FnOnce(&mut [T])) {
            update(sum);
        }

        match *VECTORS {
            // SAFETY: the machine has each feature that the function enables.
            Vectors::Avx512 => return unsafe { in_avx512(sum, update) },
            // SAFETY: the machine has both features that the function enables.
            Vectors::Avx2 => return unsafe { in_avx2(sum, update) },
            Vectors::Plain => {}
        }
    }
    in_any(sum, update);
}

#[inline(never)]
fn in_any<T>(sum: &mut [T], update: impl FnOnce(&mut [T])) {
    update(sum);
}

/// Runs `update` on `sum`, compiled for products of whole words. Vectors have none, and the
/// compiler's imitation is slow.
#[inline(always)]
pub(super) fn in_words<T>(sum: &mut [T], update: impl FnOnce(&mut [T])) {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "bmi2")]
        fn in_bmi2<T>(sum: &mut [T], update: impl FnOnce(&mut [T])) {
            update(sum);
        }

        if std::arch::is_x86_feature_detected!("bmi2") {
            // SAFETY: the machine has the feature that the function enables.
            return unsafe { in_bmi2(sum, update) };
        }
    }
    in_any(sum, update);
}

/// A factor, and the entries that it multiplies.
pub(crate) struct Multiple<'a, R> {
    pub(crate) factor: R,
    pub(crate) run: &'a [R],
}

/// The portable form of [`Kernel::add_multiples`]. Four products share a reduction, or else two.
#[inline(always)]
pub(super) fn add_by_fours<K: Kernel>(
    kernel: &K,
    sum: &mut [K::Residue],
    multiples: &[Multiple<'_, K::Residue>],
    digits: i64,
) {
    let [a, b, c, d] = multiples else { return add_by_pairs(kernel, sum, multiples, digits) };
    let (factors, n) = ([&a.factor, &b.factor, &c.factor, &d.factor], sum.len());
    let (a, b, c, d) = (&a.run[..n], &b.run[..n], &c.run[..n], &d.run[..n]);
    for i in 0..n {
        sum[i] = kernel.add(&sum[i], &kernel.dot(factors, [&a[i], &b[i], &c[i], &d[i]], digits));
    }
}

/// [`Kernel::add_multiples`] where only two products can share a reduction.
#[inline(always)]
pub(super) fn add_by_pairs<K: Kernel>(
    kernel: &K,
    sum: &mut [K::Residue],
    mut multiples: &[Multiple<'_, K::Residue>],
    digits: i64,
) {
    let n = sum.len();
    while let [a, b, rest @ ..] = multiples {
        let (factors, a, b) = ([&a.factor, &b.factor], &a.run[..n], &b.run[..n]);
        for i in 0..n {
            sum[i] = kernel.add(&sum[i], &kernel.dot(factors, [&a[i], &b[i]], digits));
        }
        multiples = rest;
    }
    if let [Multiple { factor, run }] = multiples {
        let run = &run[..n];
        for i in 0..n {
            sum[i] = kernel.add(&sum[i], &kernel.dot([factor], [&run[i]], digits));
        }
    }
}

/// A factor modulo an odd number below 2^63, prepared for Shoup's product.
#[derive(Clone, Copy)]
pub(super) struct Multiplier {
    pub(super) factor: u64,
    /// ⌊`factor` · 2^64 / `modulus`⌋.
    pub(super) ratio: u64,
    pub(super) modulus: u64,
}

/// `sum[i] += factor · run[i]`, modulo the multiplier's modulus.
#[inline(always)]
pub(super) fn add_modular_multiple(sum: &mut [u64], multiplier: Multiplier, run: &[u64]) {
    let Multiplier { factor, ratio, modulus } = multiplier;
    let reduce_once = |n: u64| n.min(n.wrapping_sub(modulus));
    for (sum, &entry) in sum.iter_mut().zip(run) {
        // The quotient is short by 1 at most, so the rest is below twice the modulus.
        let quotient = high_word(entry, ratio);
        let rest = entry.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(modulus));
        *sum = reduce_once(*sum + reduce_once(rest));
    }
}

/// ⌊a·b / 2^64⌋ for a < 2^63, from products of 32 bits, which vectors have. Splitting `a` at its
/// bit 31 keeps the compiler from putting the scalar instruction back.
#[inline(always)]
fn high_word(a: u64, b: u64) -> u64 {
    let (a_high, a_low) = (u64::from((a >> 31) as u32), a & 0x7fff_ffff);
    let (b_high, b_low) = (b >> 32, b & 0xffff_ffff);
    // In units of 2^31, then of 2^63.
    let middle = a_high * b_low + ((a_low * b_low) >> 31);
    let carry = ((middle >> 1) + a_low * b_high) >> 31;
    (a_high * b_high + carry) >> 1
}
