//! The kernel for odd p beyond eight words: limbs in base B, the highest power of p in 63 bits.
//!
//! A product modulo p^W is then the low half of a schoolbook product, and needs no long division.
//! One that is wanted to fewer digits stops sooner.

use num_bigint::BigUint;
use num_modular::PreMulInv2by1;
use num_traits::ToPrimitive;
use smallvec::SmallVec;

use super::dense::Modulus;
use super::limbs::multiply_add;
use super::montgomery::Montgomery;
use super::{Kernel, integer, newton};

/// An integer as limbs in base B, lowest first. The last is not zero.
type Numeral = SmallVec<[u64; INLINE]>;

/// An integer in base 2⁶⁴, lowest word first.
type Words = SmallVec<[u64; 32]>;

/// A [`Numeral`] of up to this many limbs needs no allocation.
const INLINE: usize = 4;

/// Z/p^W.
pub(crate) struct Radix {
    digits: i64,
    /// p^W.
    modulus: BigUint,
    /// Z/B.
    word: Montgomery<1>,
    /// 1, p, …, B.
    powers: Vec<Divisor>,
    base: Divisor,
    /// The position of the digit p^W.
    end: Position,
}

/// Where a digit stands in a [`Numeral`]: its limb, and its place within that limb.
#[derive(Clone, Copy)]
struct Position {
    limb: usize,
    within: usize,
}

impl Position {
    /// How many limbs hold the digits before it.
    fn length(self) -> usize {
        self.limb + usize::from(self.within > 0)
    }
}

/// A word below 2^63, with its reciprocal.
#[derive(Clone, Copy)]
struct Divisor {
    value: u64,
    reciprocal: PreMulInv2by1<u64>,
}

impl Divisor {
    fn new(value: u64) -> Self {
        Self { value, reciprocal: PreMulInv2by1::<u64>::new(value) }
    }

    /// Returns the remainder of `n`, and sets `quotient`, which must fit in a word.
    #[inline(always)]
    fn divide(self, n: u128, quotient: &mut u64) -> u64 {
        let (shift, rest);
        shift = self.reciprocal.shift() % 64;
        (*quotient, rest) = self.reciprocal.divider().div_rem_2by1(n << shift);
        rest >> shift
    }
}

/// A sum of products of limbs, in three words.
#[derive(Default)]
struct Accumulator {
    low: u128,
    high: u64,
}

impl Accumulator {
    #[inline(always)]
    fn add(&mut self, n: u128) {
        let wrapped;
        (self.low, wrapped) = self.low.overflowing_add(n);
        self.high += u64::from(wrapped);
    }

    /// Adds the products whose limbs' places sum to `k`. Four of them fit in two words.
    #[inline(always)]
    fn add_products(&mut self, a: &[u64], b: &[u64], k: usize) {
        let (start, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
        if start >= end {
            return;
        }
        let product = |(&x, &y): (&u64, &u64)| u128::from(x) * u128::from(y);
        let (a_fours, a_rest) = a[start..end].as_chunks::<4>();
        let (b_rest, b_fours) = b[k + 1 - end..k + 1 - start].as_rchunks::<4>();
        for (a, b) in a_fours.iter().zip(b_fours.iter().rev()) {
            self.add(a.iter().zip(b.iter().rev()).map(product).sum());
        }
        self.add(a_rest.iter().zip(b_rest.iter().rev()).map(product).sum());
    }

    /// Takes out the lowest limb, and leaves the carry.
    #[inline(always)]
    fn take_limb(&mut self, base: Divisor) -> u64 {
        let (mut upper, mut lower) = (0, 0);
        let rest = base.divide(u128::from(self.high) << 64 | self.low >> 64, &mut upper);
        let limb = base.divide(u128::from(rest) << 64 | u128::from(self.low as u64), &mut lower);
        *self = Self { low: u128::from(upper) << 64 | u128::from(lower), high: 0 };
        limb
    }
}

impl Radix {
    /// Past this length, the products of `num-bigint` make up for its divisions.
    pub(super) const MOST_LIMBS: i64 = 1536;

    /// The kernel for an odd prime `p` below 2^63.
    pub(super) fn new(p: u64, digits: i64) -> Self {
        let word = Montgomery::new(p);
        let per_limb = word.digits() as usize;
        let powers: Vec<_> = (0..=per_limb).map(|k| Divisor::new(p.pow(k as u32))).collect();
        let end = Position { limb: digits as usize / per_limb, within: digits as usize % per_limb };
        let modulus = integer::power(&p.into(), digits);
        Self { digits, modulus, word, base: powers[per_limb], powers, end }
    }

    #[inline]
    fn position(&self, digit: i64) -> Position {
        let (digit, per_limb) = (digit.min(self.digits) as u32, self.word.digits() as u32);
        Position { limb: (digit / per_limb) as usize, within: (digit % per_limb) as usize }
    }

    /// The residue with these limbs, without their digits from `end` on. The closure gets each place
    /// in turn, from 0 up to `length`.
    #[inline(always)]
    fn numeral_to(
        &self,
        end: Position,
        length: usize,
        mut limb: impl FnMut(usize) -> u64,
    ) -> Numeral {
        let length = length.min(end.length());
        let (mut short, mut long) = ([0; INLINE], Vec::new());
        let limbs = short.get_mut(..length).unwrap_or_else(|| {
            // Memory that is asked for as zeros comes from a slower part of the allocator.
            long = vec![1; length];
            &mut long
        });
        let mut used = 0;
        for (place, slot) in limbs.iter_mut().enumerate() {
            *slot = limb(place);
            if place == end.limb {
                *slot = self.powers[end.within].divide((*slot).into(), &mut 0);
            }
            used = if *slot == 0 { used } else { place + 1 };
        }
        if length <= INLINE {
            return Numeral::from_buf_and_len(short, used);
        }
        long.truncate(used);
        Numeral::from_vec(long)
    }

    #[inline(always)]
    fn numeral(&self, length: usize, limb: impl FnMut(usize) -> u64) -> Numeral {
        self.numeral_to(self.end, length, limb)
    }

    /// See [`Kernel::dot`].
    fn sum_of_products(&self, pairs: &mut [[&[u64]; 2]], digits: i64) -> Numeral {
        if digits <= self.word.digits() {
            let product =
                |[a, b]: &[&[u64]; 2]| u128::from(limb_at(a, 0)) * u128::from(limb_at(b, 0));
            let mut sum = Accumulator { low: pairs.iter().map(product).sum(), high: 0 };
            return self.encode_word(sum.take_limb(self.base));
        }
        if let [[[factor], long] | [long, [factor]]] = pairs {
            let (length, mut carry) = (self.position(digits).length().min(long.len() + 1), 0);
            return self.numeral(length, |place| {
                let product = u128::from(*factor) * u128::from(limb_at(long, place));
                self.base.divide(product + u128::from(carry), &mut carry)
            });
        }
        // Newton's iteration multiplies residuals whose lower half is zero.
        let zeros = pairs.iter().map(|[a, _]| low_zeros(a)).min().unwrap_or(0);
        let whole = pairs.iter().map(|[a, b]| a.len() + b.len()).max().unwrap_or(0);
        let length = self.position(digits).length().min(whole + usize::from(pairs.len() > 1));
        pairs.iter_mut().for_each(|[a, _]| *a = &a[zeros..]);
        let mut sum = Accumulator::default();
        self.numeral(length, |place| {
            let Some(k) = place.checked_sub(zeros) else { return 0 };
            pairs.iter().for_each(|[a, b]| sum.add_products(a, b, k));
            sum.take_limb(self.base)
        })
    }
}

#[inline(always)]
fn limb_at(a: &[u64], place: usize) -> u64 {
    a.get(place).copied().unwrap_or(0)
}

#[inline(always)]
fn low_zeros(a: &[u64]) -> usize {
    a.iter().take_while(|&&limb| limb == 0).count()
}

impl Kernel for Radix {
    type Residue = Numeral;

    const IS_FIXED: bool = false;

    fn digits(&self) -> i64 {
        self.digits
    }

    fn zero(&self) -> Numeral {
        Numeral::new()
    }

    fn is_zero(&self, a: &Numeral) -> bool {
        a.is_empty()
    }

    fn power(&self, k: i64) -> Numeral {
        self.shift_up(&self.encode_word(1), k)
    }

    fn add(&self, a: &Numeral, b: &Numeral) -> Numeral {
        let (a, b, base, mut carry) = (&a[..], &b[..], self.base.value, false);
        let length = a.len().max(b.len());
        let may_carry = length > 0 && limb_at(a, length - 1) + limb_at(b, length - 1) + 1 >= base;
        self.numeral(length + usize::from(may_carry), |place| {
            let sum = limb_at(a, place) + limb_at(b, place) + u64::from(carry);
            carry = sum >= base;
            sum.min(sum.wrapping_sub(base))
        })
    }

    fn sub(&self, a: &Numeral, b: &Numeral) -> Numeral {
        let (a, b, base, mut borrow) = (&a[..], &b[..], self.base.value, false);
        self.numeral(if a.len() > b.len() { a.len() } else { usize::MAX }, |place| {
            let rest;
            (rest, borrow) =
                limb_at(a, place).overflowing_sub(limb_at(b, place) + u64::from(borrow));
            rest.min(rest.wrapping_add(base))
        })
    }

    fn mul(&self, a: &Numeral, b: &Numeral) -> Numeral {
        self.dot([a], [b], self.digits)
    }

    #[inline]
    fn dot<const N: usize>(&self, a: [&Numeral; N], b: [&Numeral; N], digits: i64) -> Numeral {
        let mut pairs = [[&[][..]; 2]; N];
        for i in 0..N {
            pairs[i] = [a[i], b[i]];
        }
        self.sum_of_products(&mut pairs, digits)
    }

    fn partial_inverse(&self, unit: &Numeral, digits: i64) -> Numeral {
        let low = self.word.inverse(&self.word.encode_word(unit[0]));
        let start = self.encode_word(self.word.to_plain(low)[0]);
        newton::inverse(self, unit, &start, self.word.digits(), digits)
    }

    fn divides(&self, k: i64, a: &Numeral) -> bool {
        a.is_empty() || self.valuation(a) >= k
    }

    fn valuation(&self, a: &Numeral) -> i64 {
        let zeros = low_zeros(a);
        zeros as i64 * self.word.digits() + self.word.valuation(&[a[zeros]])
    }

    fn shift_up(&self, a: &Numeral, k: i64) -> Numeral {
        if k == 0 {
            return Numeral::from_slice(a);
        }
        let Position { limb, within } = self.position(k);
        let (a, factor, mut carry) = (&a[..], self.powers[within].value, 0);
        let kept = self.powers[self.powers.len() - 1 - within];
        self.numeral(limb + a.len() + 1, |place| {
            let (Some(from), below) = (place.checked_sub(limb), carry) else { return 0 };
            kept.divide(limb_at(a, from).into(), &mut carry) * factor + below
        })
    }

    fn shift_down(&self, a: &Numeral, k: i64) -> Numeral {
        let Position { limb, within } = self.position(k);
        let (a, divisor) = (&a[limb.min(a.len())..], self.powers[within]);
        let (factor, mut carry) = (self.powers[self.powers.len() - 1 - within].value, 0);
        divisor.divide(limb_at(a, 0).into(), &mut carry);
        self.numeral(a.len(), |place| {
            let own = carry;
            divisor.divide(limb_at(a, place + 1).into(), &mut carry) * factor + own
        })
    }

    fn truncated(&self, a: &Numeral, digits: i64) -> Numeral {
        self.numeral_to(self.position(digits), a.len(), |place| a[place])
    }

    fn encode(&self, n: &BigUint) -> Numeral {
        let count = self.end.length().min(n.bits() as usize / self.base.value.ilog2() as usize + 1);
        let limbs = integer::digits(n % &self.modulus, &self.base.value.into(), count as i64);
        self.numeral(count, |place| limbs[place].to_u64().expect("it is below the base"))
    }

    fn decode(&self, a: &Numeral) -> BigUint {
        a.iter().rev().fold(BigUint::ZERO, |high, &limb| high * self.base.value + limb)
    }

    fn write_words(&self, a: &Numeral, modulus: &Modulus, words: &mut [u64]) {
        let mut binary = Words::new();
        for &limb in a[..a.len().min(self.position(modulus.digits()).length())].iter().rev() {
            let mut carry = limb;
            binary
                .iter_mut()
                .for_each(|word| *word = multiply_add(*word, self.base.value, 0, &mut carry));
            binary.push(carry);
        }
        modulus.reduce(&binary, words);
    }

    fn read_words(&self, words: &[u64]) -> Numeral {
        let mut rest = Words::from_slice(words);
        self.numeral(64 * words.len() / self.base.value.ilog2() as usize + 1, |_| {
            while rest.last() == Some(&0) {
                rest.pop();
            }
            let divide = |high, word: &mut u64| {
                self.base.divide(u128::from(high) << 64 | u128::from(*word), word)
            };
            rest.iter_mut().rev().fold(0, divide)
        })
    }

    fn word_residue(&self, a: &Numeral) -> u64 {
        self.word.encode_word(limb_at(a, 0))[0]
    }

    fn encode_word(&self, mut n: u64) -> Numeral {
        if n < self.base.value {
            return self.numeral(1, |_| n);
        }
        self.numeral(3, |_| self.base.divide(n.into(), &mut n))
    }

    fn residue_bytes(&self) -> usize {
        size_of::<Numeral>() + 16 + 8 * self.end.length()
    }
}
