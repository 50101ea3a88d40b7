//! Entries of a few digits, of which a vector holds many.
//!
//! Partial derivatives come as scalars of the one-word kernel.

use super::entries::Entries;
use crate::residue::dense::Modulus;
use crate::residue::{Multiple, Scalar, in_vectors};

/// Integers modulo 2¹⁶.
pub(super) struct Bits;

impl Entries for Bits {
    type Entry = u16;

    const VECTOR: usize = 16;

    fn digits(&self) -> i64 {
        u16::BITS.into()
    }

    #[inline]
    fn zero(&self) -> u16 {
        0
    }

    #[inline]
    fn factor(&self, partial: Scalar, shift: i64) -> u16 {
        (partial.word() << shift) as u16
    }

    #[inline]
    fn add(&self, sum: &mut [u16], multiples: &[Multiple<'_, u16>], _: i64) {
        in_vectors(
            sum,
            #[inline(always)]
            |sum| {
                for Multiple { factor, run } in multiples {
                    let runs = run.as_chunks::<{ Self::VECTOR }>().0;
                    for (sum, run) in sum.as_chunks_mut::<{ Self::VECTOR }>().0.iter_mut().zip(runs)
                    {
                        let mut total = *sum;
                        for lane in 0..Self::VECTOR {
                            total[lane] = total[lane].wrapping_add(factor.wrapping_mul(run[lane]));
                        }
                        *sum = total;
                    }
                }
            },
        );
    }

    #[inline]
    fn normalise(&self, entries: &mut [u16]) -> Option<i64> {
        let union = |entries: &[u16]| entries.iter().fold(0, |union, entry| union | entry);
        if entries.first_chunk::<8>().is_some_and(|first| union(first) & 1 == 1) {
            return Some(0);
        }
        let valuation = Some(union(entries)).filter(|&union| union != 0)?.trailing_zeros();
        entries.iter_mut().for_each(|entry| *entry >>= valuation);
        Some(valuation.into())
    }

    fn write(&self, entries: &mut [u16], integers: &[u64], _: usize) {
        in_vectors(
            entries,
            #[inline(always)]
            |entries| entries.iter_mut().zip(integers).for_each(|(entry, &n)| *entry = n as u16),
        );
    }

    fn read(&self, entries: &[u16], shift: i64, modulus: &Modulus, residues: &mut [u64]) {
        if modulus.words() > 1 || shift >= modulus.digits() {
            return read_into_wider(entries, shift, modulus, residues);
        }
        let mask = u64::MAX >> (64 - modulus.digits());
        widen(entries, residues, move |entry| entry << shift & mask);
    }

    fn copy_to_words(&self, entries: &[u16], words: &mut [u64]) -> bool {
        widen(entries, words, |entry| entry);
        true
    }
}

/// Integers modulo m, the highest power of an odd p that is at most 2³⁰, with Montgomery's products.
pub(super) struct HalfWords {
    modulus: HalfWord,
    /// 1/p modulo 2³². The product by it is the exact quotient by p, where there is one.
    p_inverse: u32,
    /// The greatest quotient of a half word by p.
    most_quotient: u32,
    /// p^k for each k below the digits.
    powers: Vec<Power>,
    /// 2⁶⁴ modulo m.
    r_squared: u32,
}

struct Power {
    /// p^k.
    plain: u32,
    /// p^k·2³² modulo m.
    stored: u32,
}

#[derive(Clone, Copy)]
struct HalfWord {
    m: u32,
    /// −1/m modulo 2³².
    reducer: u32,
}

impl HalfWord {
    /// `n`/2³² modulo m. It is less than `n`/2³² + m, for `n` below 2⁶³.
    #[inline(always)]
    fn reduce(self, n: u64) -> u32 {
        let multiple = ((n & 0xffff_ffff) * u64::from(self.reducer)) & 0xffff_ffff;
        ((n + multiple * u64::from(self.m)) >> 32) as u32
    }

    /// The representative of an `n` below 4·m.
    #[inline(always)]
    fn least(self, n: u32) -> u32 {
        let n = n.min(n.wrapping_sub(2 * self.m));
        n.min(n.wrapping_sub(self.m))
    }
}

impl HalfWords {
    /// The arithmetic for an odd prime `p`; `None` if that is above 2³⁰.
    pub(super) fn new(p: u64) -> Option<Self> {
        let digits = Some((1u64 << 30).ilog(p)).filter(|&digits| digits > 0)?;
        let m = p.pow(digits);
        // The odd residues modulo 2³² are a group of exponent 2³⁰.
        let p_inverse = (p as u32).wrapping_pow((1 << 30) - 1);
        let power = |k| Power { plain: p.pow(k) as u32, stored: ((p.pow(k) << 32) % m) as u32 };
        Some(Self {
            modulus: HalfWord {
                m: m as u32,
                reducer: p_inverse.wrapping_pow(digits).wrapping_neg(),
            },
            p_inverse,
            most_quotient: u32::MAX / p as u32,
            powers: (0..digits).map(power).collect(),
            r_squared: ((1u128 << 64) % u128::from(m)) as u32,
        })
    }

    #[inline]
    fn is_unit(&self, entry: u32) -> bool {
        entry.wrapping_mul(self.p_inverse) > self.most_quotient
    }

    fn normalise_by_digits(&self, entries: &mut [u32]) -> Option<i64> {
        let mut valuation = entries.iter().any(|&entry| entry != 0).then_some(0)?;
        while !entries.iter().any(|&entry| self.is_unit(entry)) {
            entries.iter_mut().for_each(|entry| *entry = entry.wrapping_mul(self.p_inverse));
            valuation += 1;
        }
        Some(valuation)
    }
}

impl Entries for HalfWords {
    type Entry = u32;

    const VECTOR: usize = 8;

    fn digits(&self) -> i64 {
        self.powers.len() as i64
    }

    #[inline]
    fn zero(&self) -> u32 {
        0
    }

    /// The partial's word is its unit times 2⁶⁴, and a factor here is stored times 2³².
    #[inline]
    fn factor(&self, partial: Scalar, shift: i64) -> u32 {
        let (modulus, power) = (self.modulus, self.powers[shift as usize].stored);
        modulus.least(modulus.reduce(u64::from(modulus.reduce(partial.word())) * u64::from(power)))
    }

    /// Four products are below 2³²·m, so their reduction is below 2·m.
    #[inline]
    fn add(&self, sum: &mut [u32], multiples: &[Multiple<'_, u32>], _: i64) {
        let modulus = self.modulus;
        in_vectors(
            sum,
            #[inline(always)]
            move |sum| {
                for (i, sum) in sum.as_chunks_mut::<{ Self::VECTOR }>().0.iter_mut().enumerate() {
                    let mut products = [0; Self::VECTOR];
                    for Multiple { factor, run } in multiples {
                        let run = &run.as_chunks::<{ Self::VECTOR }>().0[i];
                        for lane in 0..Self::VECTOR {
                            products[lane] += u64::from(*factor) * u64::from(run[lane]);
                        }
                    }
                    for lane in 0..Self::VECTOR {
                        sum[lane] = modulus.least(sum[lane] + modulus.reduce(products[lane]));
                    }
                }
            },
        );
    }

    #[inline]
    fn normalise(&self, entries: &mut [u32]) -> Option<i64> {
        match entries {
            [a, b, c, ..] if self.is_unit(*a) | self.is_unit(*b) | self.is_unit(*c) => Some(0),
            _ => self.normalise_by_digits(entries),
        }
    }

    fn write(&self, entries: &mut [u32], integers: &[u64], _: usize) {
        let modulus = self.modulus;
        let [low, high] = [self.powers[0].stored, self.r_squared].map(u64::from);
        in_vectors(
            entries,
            #[inline(always)]
            move |entries| {
                for (entry, &n) in entries.iter_mut().zip(integers) {
                    let product =
                        (n & 0xffff_ffff) * (low & 0xffff_ffff) + (n >> 32) * (high & 0xffff_ffff);
                    *entry = modulus.least(modulus.reduce(product));
                }
            },
        );
    }

    fn read(&self, entries: &[u32], shift: i64, modulus: &Modulus, residues: &mut [u64]) {
        if modulus.digits() >= self.digits() || shift >= modulus.digits() {
            return read_into_wider(entries, shift, modulus, residues);
        }
        let [divisor, power] =
            [modulus.digits() - shift, shift].map(|k| self.powers[k as usize].plain);
        // Barrett's quotient is short by 1 at most.
        let ratio = u32::MAX / divisor;
        widen(entries, residues, move |entry| {
            let rest = entry as u32 - ((entry * u64::from(ratio)) >> 32) as u32 * divisor;
            (rest.min(rest.wrapping_sub(divisor)) * power).into()
        });
    }

    fn copy_to_words(&self, entries: &[u32], words: &mut [u64]) -> bool {
        widen(entries, words, |entry| entry);
        true
    }
}

/// Sets each word to the `image` of its entry.
#[inline(always)]
fn widen(entries: &[impl Copy + Into<u64>], words: &mut [u64], image: impl Fn(u64) -> u64) {
    in_vectors(
        words,
        #[inline(always)]
        move |words| words.iter_mut().zip(entries).for_each(|(word, &n)| *word = image(n.into())),
    );
}

/// [`Entries::read`] where the entries are below the modulus, or are shifted out of it.
fn read_into_wider(
    entries: &[impl Copy + Into<u64>],
    shift: i64,
    modulus: &Modulus,
    residues: &mut [u64],
) {
    for (residue, &entry) in residues.iter_mut().step_by(modulus.words()).zip(entries) {
        *residue = entry.into();
    }
    modulus.shift_up(residues, shift);
}
