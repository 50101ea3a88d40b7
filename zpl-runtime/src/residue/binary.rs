//! The kernel for p = 2: wrapping arithmetic on one or two words.

use std::marker::PhantomData;

use num_bigint::BigUint;
use num_traits::{PrimInt, WrappingAdd, WrappingMul, WrappingSub};

use super::dense::Modulus;
use super::{Kernel, Multiple, add_multiple_by_entry, limbs, vector};

/// `u64` or `u128`.
pub(crate) trait Word:
    PrimInt + WrappingAdd + WrappingSub + WrappingMul + From<u64> + Into<BigUint> + 'static
{
    const BITS: usize = 8 * size_of::<Self>();
}

impl Word for u64 {}
impl Word for u128 {}

/// Z/2^64 or Z/2^128.
#[derive(Default)]
pub(crate) struct Binary<W>(PhantomData<W>);

impl<W: Word> Kernel for Binary<W> {
    type Residue = W;

    const IS_WORD: bool = W::BITS == 64;

    #[inline]
    fn digits(&self) -> i64 {
        W::BITS as i64
    }

    #[inline]
    fn zero(&self) -> W {
        W::zero()
    }

    #[inline]
    fn is_zero(&self, a: &W) -> bool {
        a.is_zero()
    }

    #[inline]
    fn power(&self, k: i64) -> W {
        W::one() << k as usize
    }

    #[inline]
    fn add(&self, a: &W, b: &W) -> W {
        a.wrapping_add(b)
    }

    #[inline]
    fn sub(&self, a: &W, b: &W) -> W {
        a.wrapping_sub(b)
    }

    #[inline]
    fn mul(&self, a: &W, b: &W) -> W {
        a.wrapping_mul(b)
    }

    /// An odd number is its own inverse modulo 8, and each Newton step doubles the right bits.
    #[inline]
    fn partial_inverse(&self, unit: &W, _digits: i64) -> W {
        let mut inverse = *unit;
        let mut error = self.sub(&W::one(), &self.mul(unit, unit));
        for _ in 1..W::BITS.ilog2() {
            inverse = self.mul(&inverse, &self.add(&W::one(), &error));
            error = self.mul(&error, &error);
        }
        inverse
    }

    #[inline]
    fn divides(&self, k: i64, a: &W) -> bool {
        (*a & (self.power(k) - W::one())).is_zero()
    }

    #[inline]
    fn shift_down(&self, a: &W, k: i64) -> W {
        *a >> k as usize
    }

    fn encode(&self, n: &BigUint) -> W {
        self.read_words(&limbs::from_big::<2>(n))
    }

    fn decode(&self, a: &W) -> BigUint {
        (*a).into()
    }

    /// Half of all residues are even, so a branch on each would be mispredicted.
    #[inline]
    fn starts_with_unit(&self, entries: &[W]) -> bool {
        let union = |entries: &[W]| entries.iter().fold(W::zero(), |union, &entry| union | entry);
        let first = entries.first_chunk::<8>().map_or_else(|| union(entries), |first| union(first));
        !self.divides(1, &first)
    }

    #[inline]
    fn valuation(&self, a: &W) -> i64 {
        a.trailing_zeros().into()
    }

    #[inline]
    fn encode_word(&self, n: u64) -> W {
        n.into()
    }

    #[inline]
    fn write_words(&self, a: &W, modulus: &Modulus, words: &mut [u64]) {
        let a = a.to_u128().unwrap_or_default();
        modulus.reduce(&[a as u64, (a >> 64) as u64][..W::BITS / 64], words);
    }

    #[inline]
    fn read_words(&self, words: &[u64]) -> W {
        let words = words.iter().zip((0..W::BITS).step_by(64));
        words.fold(W::zero(), |sum, (&word, shift)| sum | self.encode_word(word) << shift)
    }

    #[inline]
    fn word_residue(&self, a: &W) -> u64 {
        a.to_u128().unwrap_or_default() as u64
    }

    #[inline]
    fn from_word_residue(word: u64) -> W {
        word.into()
    }

    #[inline]
    fn add_multiple(&self, sum: &mut [W], factor: &W, run: &[W]) {
        if const { !Self::IS_WORD } || run.len() < vector::SHORTEST_RUN {
            return add_multiple_by_entry(self, sum, factor, run);
        }
        vector::in_vectors(
            sum,
            #[inline(always)]
            |sum| add_multiple_by_entry(self, sum, factor, run),
        );
    }

    fn add_multiples(&self, sum: &mut [W], multiples: &[Multiple<'_, W>], digits: i64) {
        if const { !Self::IS_WORD } {
            return vector::add_by_pairs(self, sum, multiples, digits);
        }
        vector::in_vectors(
            sum,
            #[inline(always)]
            |sum| vector::add_by_pairs(self, sum, multiples, digits),
        );
    }
}
