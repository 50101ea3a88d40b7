//! The power of p modulo which a block step computes, and the arithmetic of its residues.
//!
//! A *run* is any number of residues, one after the other.

use num_bigint::BigUint;
use num_modular::{Normalized2by1Divisor, Normalized3by2Divisor};
use num_traits::ToPrimitive;
use smallvec::{SmallVec, smallvec};

use super::words;
use crate::progress;
use crate::residue::integer;

/// Room for a product of two residues, on the stack up to some 1,000 bits.
type Scratch = SmallVec<[u64; 32]>;

/// p^`digits`, for `digits` ≥ 1. A residue is its representative in [0, p^`digits`), in
/// [`words`](Self::words) words, least significant first.
#[derive(Clone)]
pub(crate) struct Modulus {
    p: BigUint,
    digits: i64,
    value: BigUint,
    /// The modulus in a residue's words, so 0 for 2^(64·words).
    limbs: SmallVec<[u64; 2]>,
    divisor: Divisor,
}

/// How remainders are taken. An odd modulus is shifted left by `shift`, which sets its top bit.
#[derive(Clone)]
enum Divisor {
    Binary { top_mask: u64 },
    Word { shift: u32, shifted: Normalized2by1Divisor<u64> },
    Long { shift: u32, shifted: Vec<u64>, top: Normalized3by2Divisor<u64, u128> },
}

impl Modulus {
    pub(crate) fn new(p: &BigUint, digits: i64) -> Self {
        debug_assert!(digits >= 1);
        let value = integer::power(p, digits);
        let words = (&value - 1u8).bits().div_ceil(64) as usize;
        let limbs: SmallVec<[u64; 2]> = value.iter_u64_digits().take(words).collect();
        let shift = limbs[words - 1].leading_zeros();
        let divisor = if !p.bit(0) {
            Divisor::Binary { top_mask: limbs[words - 1].wrapping_sub(1) }
        } else if words == 1 {
            Divisor::Word { shift, shifted: Normalized2by1Divisor::<u64>::new(limbs[0] << shift) }
        } else {
            let shifted = (&value << shift).to_u64_digits();
            let top = words::join(shifted[words - 2], shifted[words - 1]);
            Divisor::Long { shift, shifted, top: Normalized3by2Divisor::<u64, u128>::new(top) }
        };
        Self { p: p.clone(), digits, value, limbs, divisor }
    }

    pub(crate) fn prime(&self) -> &BigUint {
        &self.p
    }

    pub(crate) fn digits(&self) -> i64 {
        self.digits
    }

    pub(crate) fn value(&self) -> &BigUint {
        &self.value
    }

    /// The words of a residue: one up to 2⁶⁴, that included.
    #[inline]
    pub(crate) fn words(&self) -> usize {
        self.limbs.len()
    }

    /// The bits of the largest residue.
    pub(crate) fn bits(&self) -> u64 {
        self.value.bits() - u64::from(!self.p.bit(0))
    }

    /// The residue of `n`, for a modulus of one word.
    #[inline]
    pub(crate) fn reduce_double(&self, n: u128) -> u64 {
        match &self.divisor {
            Divisor::Binary { top_mask } => n as u64 & top_mask,
            Divisor::Word { shift, shifted } => {
                let rest = |n: u128| shifted.div_rem_2by1(n << shift).1 >> shift;
                let high = (n >> 64) as u64;
                rest(if high < self.limbs[0] {
                    n
                } else {
                    words::join(n as u64, rest(high.into()))
                })
            }
            Divisor::Long { .. } => unreachable!("the modulus has one word"),
        }
    }

    /// The residue of `low` + 2¹²⁸·`high`, for a modulus of one word.
    #[inline]
    pub(crate) fn reduce_triple(&self, low: u128, high: u64) -> u64 {
        if high == 0 {
            return self.reduce_double(low);
        }
        let upper = self.reduce_double(words::join((low >> 64) as u64, high));
        self.reduce_double(words::join(low as u64, upper))
    }

    /// Replaces each word by its residue, for a modulus of one word.
    pub(crate) fn reduce_words(&self, run: &mut [u64]) {
        match self.divisor {
            Divisor::Binary { top_mask } => run.iter_mut().for_each(|n| *n &= top_mask),
            _ => {
                // The quotient by this reciprocal is short by 1 at most.
                let (modulus, reciprocal) = (self.limbs[0], u128::from(u64::MAX / self.limbs[0]));
                for n in run {
                    let rest = *n - ((u128::from(*n) * reciprocal) >> 64) as u64 * modulus;
                    *n = rest.min(rest.wrapping_sub(modulus));
                }
            }
        }
    }

    /// Sets `residue` to that of `wide`, an integer of any number of words.
    #[inline]
    pub(crate) fn reduce(&self, wide: &[u64], residue: &mut [u64]) {
        match &self.divisor {
            Divisor::Binary { top_mask } => {
                words::copy(residue, wide);
                residue[self.words() - 1] &= top_mask;
            }
            Divisor::Word { .. } => {
                if let &[word] = wide {
                    let is_reduced = word < self.limbs[0];
                    residue[0] = if is_reduced { word } else { self.reduce_double(word.into()) };
                    return;
                }
                let step = |high, &low| self.reduce_double(words::join(low, high));
                residue[0] = wide.iter().rev().fold(0, step);
            }
            Divisor::Long { shift, shifted, top } => {
                reduce_long(wide, *shift, shifted, top, residue);
            }
        }
    }

    /// Sets `residue` to that of `n`.
    pub(crate) fn encode(&self, n: &BigUint, residue: &mut [u64]) {
        self.reduce(&n.iter_u64_digits().collect::<Scratch>(), residue);
    }

    /// The integer that has these words, with no allocation if it is short.
    #[inline]
    pub(crate) fn decode(residue: &[u64]) -> BigUint {
        if let [word] = words::trimmed(residue) {
            return (*word).into();
        }
        let halves = residue.iter().map(|&word| [word as u32, (word >> 32) as u32]);
        BigUint::from_slice(halves.collect::<SmallVec<[_; 8]>>().as_flattened())
    }

    /// Adds the run `terms` to the start of the run `sums`.
    #[inline]
    pub(crate) fn add(&self, sums: &mut [u64], terms: &[u64]) {
        if let [modulus] = self.limbs[..] {
            for (sum, &term) in sums.iter_mut().zip(terms) {
                let (rest, is_short) = sum.overflowing_sub(modulus.wrapping_sub(term));
                *sum = rest.wrapping_add(if is_short { modulus } else { 0 });
            }
            return;
        }
        for (sum, term) in sums.chunks_mut(self.words()).zip(terms.chunks(self.words())) {
            if words::add(sum, term) || sum.iter().rev().ge(self.limbs.iter().rev()) {
                words::subtract(sum, &self.limbs);
            }
        }
    }

    /// Subtracts the run `terms` from the start of the run `sums`.
    #[inline]
    pub(crate) fn subtract(&self, sums: &mut [u64], terms: &[u64]) {
        if let [modulus] = self.limbs[..] {
            for (sum, &term) in sums.iter_mut().zip(terms) {
                let (rest, is_short) = sum.overflowing_sub(term);
                *sum = rest.wrapping_add(if is_short { modulus } else { 0 });
            }
            return;
        }
        for (sum, term) in sums.chunks_mut(self.words()).zip(terms.chunks(self.words())) {
            if words::subtract(sum, term) {
                words::add(sum, &self.limbs);
            }
        }
    }

    pub(crate) fn negate(&self, run: &mut [u64]) {
        if let [modulus] = self.limbs[..] {
            return run
                .iter_mut()
                .for_each(|a| *a = if *a == 0 { 0 } else { modulus.wrapping_sub(*a) });
        }
        for residue in run.chunks_mut(self.words()).filter(|residue| !words::is_zero(residue)) {
            words::negate(residue);
            words::add(residue, &self.limbs);
        }
    }

    /// Multiplies each residue of `run` by the residue `factor`. It reports its [work](progress::work).
    #[inline]
    pub(crate) fn multiply(&self, run: &mut [u64], factor: &[u64]) {
        if self.words() == 1 {
            let factor = u128::from(factor[0]);
            return run.iter_mut().for_each(|a| *a = self.reduce_double(u128::from(*a) * factor));
        }
        let mut wide: Scratch = smallvec![0; 2 * self.words()];
        for residue in run.chunks_mut(self.words()) {
            progress::work(wide.len() * wide.len());
            wide.fill(0);
            words::add_product(&mut wide, factor, residue);
            self.reduce(&wide, residue);
        }
    }

    /// Replaces a unit by its inverse.
    pub(crate) fn invert(&self, unit: &mut [u64]) {
        let seed = (Self::decode(unit) % &self.p).modinv(&self.p).expect("it is a unit");
        let mut inverse: Scratch = smallvec![0; self.words()];
        self.encode(&seed, &mut inverse);
        // Newton's step x ↦ 2·x − unit·x² doubles the right digits.
        for _ in 0..(self.digits as u64).next_power_of_two().ilog2() {
            let (mut excess, last) = (inverse.clone(), inverse.clone());
            self.multiply(&mut excess, &last);
            self.multiply(&mut excess, unit);
            self.add(&mut inverse, &last);
            self.subtract(&mut inverse, &excess);
        }
        unit.copy_from_slice(&inverse);
    }

    /// The valuation of a residue, which is the modulus's digits for zero.
    pub(crate) fn valuation(&self, residue: &[u64]) -> i64 {
        let Some(lowest) = residue.iter().position(|&word| word != 0) else { return self.digits };
        match (self.p.to_u64(), residue) {
            (Some(2), _) => 64 * lowest as i64 + i64::from(residue[lowest].trailing_zeros()),
            (Some(p), &[word]) => word_valuation(word, p),
            (Some(p), _) => match words::remainder(residue, p.pow(u64::MAX.ilog(p))) {
                0 => integer::split(&Self::decode(residue), &self.p).valuation,
                rest => word_valuation(rest, p),
            },
            _ => integer::split(&Self::decode(residue), &self.p).valuation,
        }
    }

    /// Multiplies each residue of `run` by p^k, for k ≥ 0.
    pub(crate) fn shift_up(&self, run: &mut [u64], k: i64) {
        if k >= self.digits {
            run.fill(0);
        } else if k > 0 {
            self.multiply(run, &self.power(k));
        }
    }

    /// Divides each representative in `run` by p^k, rounding down, for k ≥ 0.
    pub(crate) fn shift_down(&self, run: &mut [u64], k: i64) {
        if k >= self.digits {
            return run.fill(0);
        }
        let power = self.power(k);
        for residue in run.chunks_mut(self.words()).filter(|_| k > 0) {
            if words::is_zero(&power[1..]) {
                words::divide(residue, power[0]);
            } else {
                self.encode(&(Self::decode(residue) / Self::decode(&power)), residue);
            }
        }
    }

    /// The residue p^k, for k below the digits.
    fn power(&self, k: i64) -> Scratch {
        let mut power: Scratch = smallvec![0; self.words()];
        match self.p.to_u64().and_then(|p| p.checked_pow(k.try_into().ok()?)) {
            Some(word) => power[0] = word,
            None => self.encode(&integer::power(&self.p, k), &mut power),
        }
        power
    }
}

#[inline]
fn word_valuation(mut word: u64, p: u64) -> i64 {
    let mut valuation = 0;
    while word.is_multiple_of(p) {
        (word, valuation) = (word / p, valuation + 1);
    }
    valuation
}

/// Long division by `shifted`, whose two highest words are `top`. A quotient's word is estimated
/// from three words of the rest, and is then too large by 1 at most (Knuth's algorithm D).
fn reduce_long(
    wide: &[u64],
    shift: u32,
    shifted: &[u64],
    top: &Normalized3by2Divisor<u64, u128>,
    residue: &mut [u64],
) {
    let (length, wide) = (shifted.len(), words::trimmed(wide));
    if wide.len() < length {
        return words::copy(residue, wide);
    }
    let mut rest: Scratch = smallvec![0; wide.len() + 1];
    words::add_product(&mut rest, &[1 << shift], wide);
    for start in (0..=wide.len() - length).rev() {
        let window = &mut rest[start..=start + length];
        let high = words::join(window[length - 1], window[length]);
        let is_full = high >= words::join(shifted[length - 2], shifted[length - 1]);
        let quotient =
            if is_full { u64::MAX } else { top.div_rem_3by2(window[length - 2], high).0 };
        if quotient > 0 && words::subtract_multiple(window, quotient, shifted) > window[length] {
            words::add(&mut window[..length], shifted);
        }
        window[length] = 0;
    }
    for (word, pair) in residue.iter_mut().zip(rest.windows(2)) {
        *word = (words::join(pair[0], pair[1]) >> shift) as u64;
    }
}
