//! Arithmetic of polynomials over a finite ring.

use num_bigint::BigUint;

use super::residues::Residues;
use crate::progress;
use crate::residue::dense::polynomial::{Divisor, product};

/// From so many terms in each factor on, a product is quicker on [packed](Residues::packing) residues.
pub(super) const LONG_PRODUCT: usize = 40;

/// From so many terms in the divisor and in the quotient on, a division is quicker on packed residues.
const LONG_DIVISION: usize = 100;

/// A divisor of this degree or more is sparse if it has at most [`SPARSE_TERMS`] below its leading one.
const SPARSE_DEGREE: usize = 32;
const SPARSE_TERMS: usize = 12;

/// The [work](progress::work) of a product of two coefficients: between that of words and of long integers.
const WORK_OF_PAIR: usize = 64;

pub(crate) struct Division<T> {
    pub(crate) quotient: Vec<T>,
    pub(crate) remainder: Vec<T>,
}

/// The polynomials over a ring. A divisor or a modulus must be monic.
pub(crate) struct Polynomials<'a, R>(pub(crate) &'a R);

impl<E: Clone + PartialEq, R: Residues<Element = E>> Polynomials<'_, R> {
    pub(crate) fn trimmed(&self, mut f: Vec<E>) -> Vec<E> {
        while f.pop_if(|c| self.0.is_zero(c)).is_some() {}
        f
    }

    pub(super) fn sum(&self, f: Vec<E>, g: &[E]) -> Vec<E> {
        self.termwise(f, g, R::sum)
    }

    pub(super) fn difference(&self, f: Vec<E>, g: &[E]) -> Vec<E> {
        self.termwise(f, g, R::difference)
    }

    fn termwise(&self, mut f: Vec<E>, g: &[E], operation: impl Fn(&R, &E, &E) -> E) -> Vec<E> {
        f.resize(f.len().max(g.len()), self.0.zero());
        f.iter_mut().zip(g).for_each(|(a, b)| *a = operation(self.0, a, b));
        self.trimmed(f)
    }

    /// The coefficient of degree `k` in `f`·`g`, for `k` up to the sum of their lengths less 1.
    #[inline]
    fn coefficient(&self, f: &[E], g: &[E], k: usize) -> E {
        let (start, end) = ((k + 1).saturating_sub(g.len()), f.len().min(k + 1));
        progress::work(WORK_OF_PAIR * (end - start));
        self.0.dot(f[start..end].iter().zip(g[k + 1 - end..k + 1 - start].iter().rev()))
    }

    pub(crate) fn product(&self, f: &[E], g: &[E]) -> Vec<E> {
        let degrees = 0..(f.len() + g.len()).saturating_sub(1);
        if f.len().min(g.len()) >= LONG_PRODUCT
            && let Some(packing) = self.0.packing()
        {
            let product = product(&packing.modulus, &packing.pack(f), &packing.pack(g), degrees);
            return self.trimmed(packing.unpack(&product));
        }
        self.trimmed(degrees.map(|k| self.coefficient(f, g, k)).collect())
    }

    pub(crate) fn divide(&self, mut f: Vec<E>, divisor: &[E]) -> Division<E> {
        let lower = &divisor[..divisor.len() - 1];
        let terms = f.len().saturating_sub(lower.len());
        if lower.len() >= SPARSE_DEGREE {
            let present = (0..lower.len()).filter(|&i| !self.0.is_zero(&lower[i]));
            let support: Vec<usize> = present.take(SPARSE_TERMS + 1).collect();
            if support.len() <= SPARSE_TERMS {
                return self.divide_sparsely(f, lower, &support);
            }
        }
        if terms.min(lower.len()) >= LONG_DIVISION
            && let Some(packing) = self.0.packing()
        {
            let (f, divisor) = (packing.pack(&f), packing.pack(divisor));
            let divisor = Divisor::new(&packing.modulus, &divisor, terms);
            let quotient = divisor.quotient(&f);
            let remainder = self.trimmed(packing.unpack(&divisor.remainder(&f, &quotient)));
            return Division { quotient: packing.unpack(&quotient), remainder };
        }
        let mut quotient = f.split_off(lower.len().min(f.len()));
        for k in (0..quotient.len()).rev() {
            progress::work(WORK_OF_PAIR * lower.len());
            let above = self.0.dot(quotient[k + 1..].iter().zip(lower.iter().rev()));
            quotient[k] = self.0.difference(&quotient[k], &above);
        }
        for (k, c) in f.iter_mut().enumerate() {
            *c = self.0.difference(c, &self.coefficient(&quotient, lower, k));
        }
        Division { quotient, remainder: self.trimmed(f) }
    }

    /// [`divide`](Self::divide), for a divisor whose `lower` coefficients are zero outside the degrees of `support`.
    fn divide_sparsely(&self, mut f: Vec<E>, lower: &[E], support: &[usize]) -> Division<E> {
        // Above the degree, `f` becomes the quotient.
        let (degree, length) = (lower.len(), f.len());
        progress::work(WORK_OF_PAIR * length);
        for k in (0..length).rev() {
            let reaching = support.iter().filter(|&&i| i <= k && k - i + degree < length);
            let above = self.0.dot(reaching.map(|&i| (&f[k - i + degree], &lower[i])));
            f[k] = self.0.difference(&f[k], &above);
        }
        let quotient = f.split_off(degree.min(length));
        Division { quotient, remainder: self.trimmed(f) }
    }

    pub(super) fn product_modulo(&self, f: &[E], g: &[E], modulus: &[E]) -> Vec<E> {
        self.divide(self.product(f, g), modulus).remainder
    }

    pub(super) fn power_modulo(&self, base: &[E], exponent: &BigUint, modulus: &[E]) -> Vec<E> {
        (0..exponent.bits()).rev().fold(vec![self.0.one()], |power, bit| {
            let square = self.product_modulo(&power, &power, modulus);
            if exponent.bit(bit) { self.product_modulo(&square, base, modulus) } else { square }
        })
    }

    fn scaled(&self, mut f: Vec<E>, unit: &E) -> Vec<E> {
        f.iter_mut().for_each(|c| *c = self.0.product(c, unit));
        f
    }

    /// `f` over its leading coefficient. The ring must be a field.
    pub(crate) fn monic(&self, f: Vec<E>) -> Vec<E> {
        let f = self.trimmed(f);
        match f.last() {
            Some(leading) if *leading != self.0.one() => {
                let inverse = self.0.inverse(leading);
                self.scaled(f, &inverse)
            }
            _ => f,
        }
    }

    /// The monic greatest common divisor over a field, for a monic `f`.
    pub(super) fn gcd(&self, mut f: Vec<E>, mut g: Vec<E>) -> Vec<E> {
        while !g.is_empty() {
            let divisor = self.monic(g);
            g = self.divide(f, &divisor).remainder;
            f = divisor;
        }
        f
    }

    /// The inverse of `f` modulo `modulus`, over a field; `None` if the two are not coprime.
    pub(crate) fn inverse_modulo(&self, f: Vec<E>, modulus: &[E]) -> Option<Vec<E>> {
        // Modulo the modulus, a = u·f and b = v·f.
        let (mut a, mut u) = (modulus.to_vec(), Vec::new());
        let (mut b, mut v) = (self.divide(f, modulus).remainder, vec![self.0.one()]);
        while let Some(leading) = b.last() {
            let unit = self.0.inverse(leading);
            let (divisor, cofactor) = (self.scaled(b, &unit), self.scaled(v, &unit));
            let Division { quotient, remainder } = self.divide(a, &divisor);
            (b, v) = (remainder, self.difference(u, &self.product(&quotient, &cofactor)));
            (a, u) = (divisor, cofactor);
        }
        (a.len() == 1).then_some(u)
    }
}
