//! Finite fields, as towers of extensions of F_p.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::{One, Pow, Zero};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

use super::polynomials::Polynomials;
use super::residues::{LongModulus, Residues};
use super::short::ShortField;

/// Coordinates over F_p: those of each coefficient in turn, of a polynomial in the generator.
pub(crate) type FieldElement = Vec<BigUint>;

#[derive(Clone)]
pub(crate) struct FiniteField {
    pub(super) prime: BigUint,
    /// The degree over F_p.
    pub(super) degree: usize,
    /// How the field extends a smaller one; `None` for F_p itself.
    definition: Option<Rc<Definition>>,
}

/// `base`\[z\]/`modulus`.
struct Definition {
    base: FiniteField,
    modulus: Vec<FieldElement>,
    /// This field in a quicker form, if it has one.
    short: Option<ShortField>,
}

impl FiniteField {
    /// F_p.
    pub(crate) fn prime(p: &BigUint) -> Self {
        Self { prime: p.clone(), degree: 1, definition: None }
    }

    /// The field that a root of a monic irreducible polynomial generates.
    pub(crate) fn extended(&self, modulus: Vec<FieldElement>) -> Self {
        let degree = self.degree * (modulus.len() - 1);
        let short = (self.degree == 1).then(|| ShortField::new(&self.prime, &modulus)).flatten();
        let definition = Some(Rc::new(Definition { base: self.clone(), modulus, short }));
        Self { prime: self.prime.clone(), degree, definition }
    }

    pub(crate) fn characteristic(&self) -> &BigUint {
        &self.prime
    }

    pub(crate) fn order(&self) -> BigUint {
        Pow::pow(&self.prime, self.degree)
    }

    fn definition(&self) -> &Definition {
        self.definition.as_ref().expect("it is an extension")
    }

    /// An element of an extension as a polynomial in the generator, leading zeros included.
    pub(crate) fn split(&self, a: &FieldElement) -> Vec<FieldElement> {
        a.chunks(self.definition().base.degree).map(<[BigUint]>::to_vec).collect()
    }

    /// The value of a polynomial at the generator of an extension.
    pub(crate) fn join(&self, polynomial: Vec<FieldElement>) -> FieldElement {
        let Definition { base, modulus, .. } = self.definition();
        let mut coordinates = Polynomials(base).divide(polynomial, modulus).remainder.concat();
        coordinates.resize(self.degree, BigUint::ZERO);
        coordinates
    }

    /// `a`·z^`exponent`, for the generator z of an extension, which is not zero.
    pub(crate) fn times_generator(&self, a: FieldElement, exponent: i64) -> FieldElement {
        if exponent == 0 {
            return a;
        }
        let base = &self.definition().base;
        self.times_power(a, &self.join(vec![base.zero(), base.one()]), exponent)
    }

    /// `a`·`unit`^`exponent`.
    pub(crate) fn times_power(
        &self,
        a: FieldElement,
        unit: &FieldElement,
        exponent: i64,
    ) -> FieldElement {
        if exponent == 0 || *unit == self.one() {
            return a;
        }
        let base = if exponent < 0 { &self.inverse(unit) } else { unit };
        self.product(&a, &self.power(base, &exponent.unsigned_abs().into()))
    }

    pub(crate) fn power(&self, base: &FieldElement, exponent: &BigUint) -> FieldElement {
        match self.short() {
            Some(short) => short.coordinates(short.power(&short.element(base), exponent)),
            None => Residues::power(self, base, exponent),
        }
    }

    /// `a`^p.
    pub(crate) fn frobenius(&self, a: &FieldElement) -> FieldElement {
        self.power(a, &self.prime)
    }

    /// Whether `a` lies in no smaller field.
    pub(crate) fn is_generator(&self, a: &FieldElement) -> bool {
        let conjugates = std::iter::successors(Some(a.clone()), |a| Some(self.frobenius(a)));
        conjugates.take(1 + self.degree / 2).skip(1).all(|conjugate| conjugate != *a)
    }

    /// A generator over F_p, the same each time. A smaller field holds at most the square root of
    /// the number of elements whose coordinates are 0 or 1, so the search is short.
    pub(crate) fn some_generator(&self) -> FieldElement {
        let mut random = Pcg64::seed_from_u64(0);
        loop {
            let a = (0..self.degree).map(|_| (random.next_u32() & 1).into()).collect();
            if !self.is_zero(&a) && self.is_generator(&a) {
                return a;
            }
        }
    }

    /// An element of exactly this order, the same each time, if there is one.
    pub(crate) fn element_of_order(&self, order: u32) -> Option<FieldElement> {
        let units = self.order() - 1u8;
        if !(&units % order).is_zero() {
            return None;
        }
        let small = (1..=order.isqrt()).filter(|&d| order.is_multiple_of(d));
        let divisors: Vec<u32> =
            small.flat_map(|d| [d, order / d]).filter(|&d| d < order).collect();
        let mut random = Pcg64::seed_from_u64(0);
        loop {
            let a: FieldElement = (0..self.degree).map(|_| random.next_u64().into()).collect();
            let a = self.power(&self.element(&a), &(&units / order));
            if !self.is_zero(&a)
                && divisors.iter().all(|&d| self.power(&a, &d.into()) != self.one())
            {
                return Some(a);
            }
        }
    }

    pub(super) fn short(&self) -> Option<&ShortField> {
        self.definition.as_ref()?.short.as_ref()
    }

    fn polynomial(&self, a: &FieldElement) -> Vec<FieldElement> {
        Polynomials(&self.definition().base).trimmed(self.split(a))
    }

    fn integers(&self) -> LongModulus<'_> {
        LongModulus(&self.prime)
    }
}

impl Residues for FiniteField {
    type Element = FieldElement;

    fn zero(&self) -> FieldElement {
        vec![BigUint::ZERO; self.degree]
    }

    fn one(&self) -> FieldElement {
        let mut one = self.zero();
        one[0].set_one();
        one
    }

    fn is_zero(&self, a: &FieldElement) -> bool {
        a.iter().all(Zero::is_zero)
    }

    fn sum(&self, a: &FieldElement, b: &FieldElement) -> FieldElement {
        a.iter().zip(b).map(|(a, b)| self.integers().sum(a, b)).collect()
    }

    fn difference(&self, a: &FieldElement, b: &FieldElement) -> FieldElement {
        a.iter().zip(b).map(|(a, b)| self.integers().difference(a, b)).collect()
    }

    fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a FieldElement, &'a FieldElement)>,
    ) -> FieldElement {
        if self.degree == 1 {
            return vec![self.integers().dot(pairs.map(|(a, b)| (&a[0], &b[0])))];
        }
        if let Some(short) = self.short() {
            let pairs: Vec<_> = pairs.map(|(a, b)| [a, b].map(|c| short.element(c))).collect();
            return short.coordinates(short.dot(pairs.iter().map(|[a, b]| (a, b))));
        }
        let over_base = Polynomials(&self.definition().base);
        self.join(pairs.fold(Vec::new(), |sum, (a, b)| {
            over_base.sum(sum, &over_base.product(&self.polynomial(a), &self.polynomial(b)))
        }))
    }

    fn inverse(&self, unit: &FieldElement) -> FieldElement {
        if self.degree == 1 {
            return vec![self.integers().inverse(&unit[0])];
        }
        if let Some(short) = self.short() {
            return short.coordinates(short.inverse(&short.element(unit)));
        }
        let Definition { base, modulus, .. } = self.definition();
        let inverse = Polynomials(base).inverse_modulo(self.polynomial(unit), modulus);
        self.join(inverse.expect("it is not zero"))
    }

    fn element(&self, coordinates: &[BigUint]) -> FieldElement {
        coordinates.iter().map(|c| c % &self.prime).collect()
    }

    fn coordinates(&self, a: FieldElement) -> FieldElement {
        a
    }
}
