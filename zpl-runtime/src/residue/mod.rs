//! Arithmetic modulo p^W, and p-adic floating-point numbers of W digits.
//!
//! A ring chooses its [`Kernel`] once. W, the *working digits*, is all that the kernel's residues
//! hold, so it is at least the relative cap.

mod arithmetic;
mod bank;
mod big;
mod binary;
pub(crate) mod dense;
pub(crate) mod finite;
pub(crate) mod integer;
mod limbs;
mod montgomery;
mod newton;
pub(crate) mod packing;
pub(crate) mod primality;
mod radix;
mod scalar;
mod series;
#[cfg(test)]
mod tests;
mod vector;

use num_bigint::BigUint;

pub(crate) use arithmetic::{Arithmetic, KernelUser, on_word_kernel, word_digits};
pub(crate) use bank::Bank;
pub(crate) use big::Big;
use dense::Modulus;
pub(crate) use newton::Radical;
pub(crate) use scalar::{INFINITY, Scalar, Sign, Split, is_finite, least};
pub(crate) use vector::{Multiple, in_vectors};

/// The ring Z/p^W.
///
/// A residue may be stored times a fixed unit (Montgomery's form), which changes no valuation.
pub(crate) trait Kernel: Sized + 'static {
    type Residue: Clone + PartialEq;

    /// Whether all residues have one width. If not, short ones are cheaper.
    const IS_FIXED: bool = true;

    /// Whether a residue is one word. The code around the other kernels is kept out of line: calls
    /// cost little beside their products, and copies would lengthen every user's build.
    const IS_WORD: bool = false;

    /// W, the working digits.
    fn digits(&self) -> i64;
    fn zero(&self) -> Self::Residue;
    fn is_zero(&self, a: &Self::Residue) -> bool;
    /// p^k, for 0 ≤ k < W.
    fn power(&self, k: i64) -> Self::Residue;
    fn add(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    fn sub(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    fn mul(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    /// A unit that is the inverse modulo p^`digits`, for 1 ≤ `digits` ≤ W.
    fn partial_inverse(&self, unit: &Self::Residue, digits: i64) -> Self::Residue;
    /// Whether p^k divides `a`, for 0 ≤ k < W.
    fn divides(&self, k: i64, a: &Self::Residue) -> bool;
    /// One of the residues whose product by p^k is `a`, which p^k must divide.
    fn shift_down(&self, a: &Self::Residue, k: i64) -> Self::Residue;
    fn encode(&self, n: &BigUint) -> Self::Residue;
    /// The representative in [0, p^W).
    fn decode(&self, a: &Self::Residue) -> BigUint;

    fn inverse(&self, unit: &Self::Residue) -> Self::Residue {
        self.partial_inverse(unit, self.digits())
    }

    /// Whether a quick look finds a unit among the first entries. It may miss one.
    #[inline]
    fn starts_with_unit(&self, entries: &[Self::Residue]) -> bool {
        entries.first().is_some_and(|first| self.digits() > 1 && !self.divides(1, first))
    }

    /// The valuation of a residue that is not zero.
    #[inline]
    fn valuation(&self, a: &Self::Residue) -> i64 {
        let mut k = 1;
        while k < self.digits() && self.divides(k, a) {
            k += 1;
        }
        k - 1
    }

    #[inline]
    fn encode_word(&self, n: u64) -> Self::Residue {
        self.encode(&n.into())
    }

    /// `a` as the one-word kernel for the same p stores it, for p below 2^63.
    fn word_residue(&self, a: &Self::Residue) -> u64;

    /// The inverse of [`word_residue`](Self::word_residue), in a kernel that [is](Self::IS_WORD) one word.
    fn from_word_residue(_word: u64) -> Self::Residue {
        unreachable!("a residue is wider than a word")
    }

    /// The residue whose stored form is the value of `a`.
    #[inline]
    fn to_plain(&self, a: Self::Residue) -> Self::Residue {
        a
    }

    /// The inverse of [`to_plain`](Self::to_plain).
    #[inline]
    fn to_stored(&self, plain: Self::Residue) -> Self::Residue {
        plain
    }

    /// Sets `words` to the stored form of `a`, reduced by `modulus`.
    fn write_words(&self, a: &Self::Residue, modulus: &Modulus, words: &mut [u64]);

    /// The residue whose stored form is this integer of any length, modulo p^W.
    fn read_words(&self, words: &[u64]) -> Self::Residue;

    /// `a`·p^k, for k ≥ 0.
    #[inline]
    fn shift_up(&self, a: &Self::Residue, k: i64) -> Self::Residue {
        match k {
            0 => a.clone(),
            k if k < self.digits() => self.mul(a, &self.power(k)),
            _ => self.zero(),
        }
    }

    /// The memory that a residue takes.
    #[inline]
    fn residue_bytes(&self) -> usize {
        size_of::<Self::Residue>()
    }

    /// A residue that is `a` modulo p^`digits`, and shorter if the kernel has short ones.
    #[inline]
    fn truncated(&self, a: &Self::Residue, _digits: i64) -> Self::Residue {
        a.clone()
    }

    /// A residue that is Σ aᵢ·bᵢ modulo p^`digits`, for one to four terms and `digits` ≥ 1.
    #[inline(always)]
    fn dot<const N: usize>(
        &self,
        a: [&Self::Residue; N],
        b: [&Self::Residue; N],
        _digits: i64,
    ) -> Self::Residue {
        let mut sum = self.mul(a[0], b[0]);
        for i in 1..N {
            sum = self.add(&sum, &self.mul(a[i], b[i]));
        }
        sum
    }

    /// `sum[i] += factor · run[i]` along the run: the exact tracker's inner loop.
    #[inline]
    fn add_multiple(
        &self,
        sum: &mut [Self::Residue],
        factor: &Self::Residue,
        run: &[Self::Residue],
    ) {
        add_multiple_by_entry(self, sum, factor, run);
    }

    /// Adds one to four multiples of its own length to a sum, right to `digits` digits: the sketch's
    /// inner loop.
    fn add_multiples(
        &self,
        sum: &mut [Self::Residue],
        multiples: &[Multiple<'_, Self::Residue>],
        digits: i64,
    ) {
        vector::add_by_fours(self, sum, multiples, digits);
    }
}

/// The portable form of [`Kernel::add_multiple`].
#[inline(always)]
fn add_multiple_by_entry<K: Kernel>(
    kernel: &K,
    sum: &mut [K::Residue],
    factor: &K::Residue,
    run: &[K::Residue],
) {
    for i in 0..sum.len().min(run.len()) {
        sum[i] = kernel.add(&sum[i], &kernel.mul(factor, &run[i]));
    }
}
