//! The integer vectors that the digits of some numbers allow as relations between them.

use std::f64::consts::TAU;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::lll::{dot, reduce, subtract_row};
use crate::Padic;
use crate::residue::{Split, integer};
use crate::step::Centre;

/// One coordinate of the numbers: a relation c has Σ cᵢ·`entries`\[i\] = 0 modulo p^`digits`.
pub(super) struct Congruence {
    entries: Vec<Centre>,
    pub(super) digits: i64,
}

impl Congruence {
    #[inline]
    pub(super) fn of(coordinates: &[&Padic]) -> Self {
        let unknown = || coordinates.iter().filter(|x| !x.is_surely_zero());
        let least = unknown().filter_map(|x| x.valuation().finite()).min().unwrap_or(0);
        let precision = unknown().filter_map(|x| x.precision_absolute().finite()).min();
        let entry = |x: &&Padic| match x.is_doubtful() {
            true => Centre::ZERO,
            false => Centre { shift: x.centre().shift - least, ..x.centre() },
        };
        Self {
            entries: coordinates.iter().map(entry).collect(),
            digits: precision.unwrap_or(0) - least,
        }
    }
}

/// A sublattice of Zᵐ, with a reduced basis.
pub(super) struct Relations<'a> {
    p: &'a BigUint,
    basis: Vec<Vec<BigInt>>,
    /// The valuation of its index in Zᵐ.
    index: i64,
}

impl<'a> Relations<'a> {
    /// All of Zᵐ, for m = `terms`.
    #[inline]
    pub(super) fn new(p: &'a BigUint, terms: usize) -> Self {
        let vector = |i| (0..terms).map(|j| BigInt::from(u8::from(i == j))).collect();
        Self { p, basis: (0..terms).map(vector).collect(), index: 0 }
    }

    /// Keeps the vectors that satisfy `congruence` to its first `digits`.
    #[inline]
    pub(super) fn impose(&mut self, congruence: &Congruence, digits: i64) {
        let (p, digits) = (self.p, digits.max(0));
        let power = |k: i64| BigInt::from(integer::power(p, k.min(digits)));
        let (modulus, entries) = (power(digits), congruence.entries.iter());
        let entries: Vec<_> = entries.map(|c| &c.integer * power(c.shift) % &modulus).collect();
        let values: Vec<_> =
            self.basis.iter().map(|c| dot(c, &entries).mod_floor(&modulus)).collect();
        let nonzero = values.iter().enumerate().filter(|(_, value)| !value.is_zero());
        let splits = nonzero.map(|(i, value)| (i, integer::split(value.magnitude(), p)));
        let Some((pivot, Split { unit, valuation })) =
            splits.min_by_key(|(_, split)| split.valuation)
        else {
            return;
        };
        let (common, modulus) = (power(valuation), power(digits - valuation));
        let inverse = BigInt::from(unit.modinv(modulus.magnitude()).expect("it is a unit"));
        for (i, value) in values.iter().enumerate().filter(|&(i, _)| i != pivot) {
            subtract_row(&mut self.basis, i, pivot, &(value / &common * &inverse % &modulus));
        }
        self.basis[pivot].iter_mut().for_each(|c| *c *= &modulus);
        self.basis.swap(0, pivot);
        self.index += digits - valuation;
        reduce(&mut self.basis);
    }

    /// The base-2 logarithm of a bound on the number of vectors, up to sign, that are no longer than
    /// `vector`. Their unit cubes lie in a ball whose radius is greater by √m/2.
    #[inline]
    fn rivals(vector: &[BigInt]) -> f64 {
        let m = vector.len();
        let unit_ball =
            (m % 2) as f64 + (2..=m).rev().step_by(2).map(|k| (TAU / k as f64).log2()).sum::<f64>();
        let length = integer::log2(dot(vector, vector).magnitude()) / 2.0;
        let radius = length + (1.0 + (m as f64).sqrt() / 2.0 * (-length).exp2()).log2();
        unit_ball + m as f64 * radius - 1.0
    }

    /// Whether even the first vector of the basis has more than 2^`bits` [rivals](Self::rivals).
    #[inline]
    pub(super) fn is_beyond(&self, bits: u64) -> bool {
        Self::rivals(&self.basis[0]) > bits as f64
    }

    /// Whether `vector` is no longer than the first of the basis.
    #[inline]
    pub(super) fn is_short(&self, vector: &[BigInt]) -> bool {
        dot(vector, vector) <= dot(&self.basis[0], &self.basis[0])
    }

    /// The vectors of the basis that are so short that random digits give one with at most this
    /// probability. Each is made primitive, with its last entry other than 0 positive.
    #[inline]
    pub(super) fn significant(&self, chance: f64) -> impl Iterator<Item = Vec<BigInt>> {
        let most = self.index as f64 * integer::log2(self.p) + chance.log2();
        self.basis.iter().filter(move |c| Self::rivals(c) <= most).map(|c| {
            let sign = c.iter().rfind(|c| !c.is_zero()).map_or(BigInt::ONE, Signed::signum);
            let content = c.iter().fold(BigInt::ZERO, |gcd, c| gcd.gcd(c)) * sign;
            c.iter().map(|c| c / &content).collect()
        })
    }
}
