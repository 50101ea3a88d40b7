//! MacLane's valuations on K\[x\], and their residues. K is Q_p or an extension, with uniformizer π.
//!
//! A chain is a list of monic *keys* φ₀, φ₁, …, φᵣ with a valuation γᵢ for each but the last. φ₀ is
//! linear and deg φᵢ₊₁ = eᵢ·fᵢ·deg φᵢ. So the products ∏ φᵢ^aᵢ with aᵢ < eᵢ·fᵢ for i < r are a basis of
//! K\[x\], with one of each degree. Given γᵣ too, the valuation μ of a polynomial is the least of
//! those of its terms in that basis.
//!
//! Here eᵢ·γᵢ is the least multiple of γᵢ that is the valuation of a monomial Uᵢ in π and the earlier
//! keys. The residue of φᵢ^eᵢ/Uᵢ generates an extension of degree fᵢ of the earlier residue field.
//! The last key is irreducible, with the ramification index ∏ eᵢ and the residue degree ∏ fᵢ.

use std::rc::Rc;

use super::floor::{Floors, Rational, rational, times};
use super::local::{LocalField, ring_of};
use crate::algebra::base::Coefficient;
use crate::algebra::division::{Division, Divisor};
use crate::residue::finite::{FieldElement, FiniteField, Residues};
use crate::{BaseRing, Error, PolynomialOver, RingElement};

/// The exponents of π, φ₀, φ₁, … in a product. They may be negative.
#[derive(Clone)]
pub(super) struct KeyPowers(Vec<i64>);

impl KeyPowers {
    /// The product by `other`^`exponent`.
    fn times(&self, other: &Self, exponent: i64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a + b * exponent).collect())
    }

    /// The exponent of the last key, and the product without it.
    fn split_last(&self) -> (i64, Self) {
        let (&last, rest) = self.0.split_last().expect("π has an exponent");
        (last, Self(rest.to_vec()))
    }
}

/// A chain of keys. Their coefficients are in a ring with guard digits.
pub(super) struct Chain<R: LocalField> {
    /// The last key, without its leading 1.
    key: Vec<R::Element>,
    /// The valuations of the basis vectors of lower degree than the last key.
    weights: Vec<Rational>,
    /// The `weights` and the valuation of π generate the multiples of 1/`ramification`.
    ramification: i128,
    /// The residues of the polynomials of lower degree than the last key.
    field: FiniteField,
    /// The chain without its last key; `None` if that is φ₀.
    earlier: Option<Valuation<R>>,
}

/// A chain, with a valuation for its last key.
#[derive(Clone)]
pub(super) struct Valuation<R: LocalField> {
    pub(super) chain: Rc<Chain<R>>,
    pub(super) slope: Rational,
}

impl<R: LocalField> Chain<R> {
    /// The key x alone.
    pub(super) fn start(guarded: &R) -> Rc<Self> {
        let (key, field) = (vec![guarded.exact(0)], guarded.residues());
        Rc::new(Self { key, weights: vec![rational(0)], ramification: 1, field, earlier: None })
    }

    /// This chain with another last key of the same degree.
    pub(super) fn with_key(&self, key: Vec<R::Element>) -> Rc<Self> {
        let (weights, field) = (self.weights.clone(), self.field.clone());
        Rc::new(Self { key, weights, field, earlier: self.earlier.clone(), ..*self })
    }

    /// The last key, without its leading 1.
    pub(super) fn key(&self) -> &[R::Element] {
        &self.key
    }

    /// The degree of the last key.
    pub(super) fn degree(&self) -> usize {
        self.key.len()
    }

    /// The ramification index of the last key.
    pub(super) fn ramification(&self) -> i128 {
        self.ramification
    }

    pub(super) fn field(&self) -> &FiniteField {
        &self.field
    }

    pub(super) fn guarded(&self) -> &R {
        ring_of(&self.key)
    }

    fn is_key_x(&self) -> bool {
        self.degree() == 1 && self.key[0].is_surely_zero()
    }

    /// φᵣ^`exponent` over `ring`, without its leading 1.
    pub(super) fn key_power(&self, ring: &R, exponent: usize) -> Result<Vec<R::Element>, Error> {
        let power = monic(ring, ring.centres_of(&self.key)?)?.pow(exponent as u32)?;
        Ok(power.coefficients()[..exponent * self.degree()].to_vec())
    }

    /// The coefficients in turn of the first `count` digits of `f` in base φᵣ.
    pub(super) fn digits(&self, f: &[R::Element], count: usize) -> Result<Vec<R::Element>, Error> {
        let length = f.len().min(count.saturating_mul(self.degree()));
        if f.len() <= self.degree() || self.is_key_x() {
            return Ok(f[..length].to_vec());
        }
        let ring = ring_of(f);
        let key = ring.centres_of(&self.key)?;
        let (mut digits, mut rest) = (Vec::with_capacity(length), f.to_vec());
        while digits.len() < length {
            let Division { quotient, remainder } = Divisor::monic(&key).divide(ring, &rest)?;
            digits.extend(remainder);
            rest = quotient;
        }
        Ok(digits)
    }

    /// The coordinates of `f` in the basis, below φᵣ^`count`. They are linear in its coefficients,
    /// so the lattice models keep all that they know of them.
    pub(super) fn coordinates(
        &self,
        f: &[R::Element],
        count: usize,
    ) -> Result<Vec<R::Element>, Error> {
        let digits = self.digits(f, count)?;
        let Some(earlier) = &self.earlier else { return Ok(digits) };
        let parts = digits.chunks(self.degree()).map(|d| earlier.chain.coordinates(d, usize::MAX));
        Ok(parts.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// The coefficients of the polynomial with these coordinates, by Horner's rule.
    fn coefficients(&self, coordinates: Vec<R::Element>) -> Result<Vec<R::Element>, Error> {
        if self.is_key_x() {
            return Ok(coordinates);
        }
        let ring = ring_of(&coordinates);
        let key = monic(ring, ring.centres_of(&self.key)?)?;
        let sum =
            coordinates.chunks(self.degree()).try_rfold(PolynomialOver::zero(ring), |sum, c| {
                sum.checked_mul(&key)?
                    .checked_add(&PolynomialOver::new(ring, self.digit(c.to_vec())?)?)
            })?;
        Ok(padded(ring, sum.coefficients().to_vec(), coordinates.len()))
    }

    /// The coefficients of a polynomial of lower degree than the last key, from its coordinates.
    pub(super) fn digit(&self, coordinates: Vec<R::Element>) -> Result<Vec<R::Element>, Error> {
        match &self.earlier {
            Some(earlier) => earlier.chain.coefficients(coordinates),
            None => Ok(coordinates),
        }
    }

    /// The floors of μ for a polynomial of lower degree than the last key, from its coordinates.
    pub(super) fn floors(&self, coordinates: &[R::Element]) -> Floors {
        Floors::of(coordinates.iter().zip(self.weights.iter().copied()))
    }

    /// A product of π and the keys before the last that has this valuation.
    fn powers(&self, valuation: Rational) -> KeyPowers {
        let Some(Valuation { chain, slope }) = &self.earlier else {
            return KeyPowers(vec![valuation.to_integer() as i64]);
        };
        let rest = |exponent: i64| valuation - slope * i128::from(exponent);
        let is_enough = |&exponent: &i64| (rest(exponent) * chain.ramification).is_integer();
        let exponent = (0..self.degree() as i64).find(is_enough).expect("it is a valuation");
        let mut powers = chain.powers(rest(exponent));
        powers.0.push(exponent);
        powers
    }

    /// The residue of a/`unit`, for the coordinates of a polynomial a of lower degree than the last
    /// key and of at least the valuation of `unit`.
    fn residue(&self, coordinates: &[R::Element], unit: &KeyPowers) -> FieldElement {
        let Some(earlier) = &self.earlier else {
            return R::residue_at(&coordinates[0], unit.0[0]);
        };
        // With exponent = start + k·e, a/unit is z^−k times the residual polynomial at z.
        let (exponent, rest) = unit.split_last();
        let e = earlier.index() as i64;
        let (k, start) = (exponent.div_euclid(e), exponent.rem_euclid(e));
        let digits = coordinates.chunks(earlier.chain.degree()).skip(start as usize);
        let residual = earlier.residues(digits, &rest.times(&earlier.unit(), k));
        self.field.times_generator(self.field.join(residual), -k)
    }

    /// The coordinates of a polynomial with this [`residue`](Self::residue).
    fn lift(&self, residue: &FieldElement, unit: &KeyPowers) -> Result<Vec<R::Element>, Error> {
        let Some(earlier) = &self.earlier else {
            return Ok(vec![self.guarded().point_above(residue.clone(), unit.0[0])?]);
        };
        let (exponent, rest) = unit.split_last();
        let e = earlier.index() as i64;
        let (k, start) = (exponent.div_euclid(e), exponent.rem_euclid(e));
        let residual = self.field.split(&self.field.times_generator(residue.clone(), k));
        earlier.lifts(&residual, start as usize, &rest.times(&earlier.unit(), k))
    }

    /// A polynomial of lower degree than the last key, with this valuation and this residue.
    pub(super) fn polynomial_with(
        &self,
        valuation: Rational,
        residue: &FieldElement,
    ) -> Result<Vec<R::Element>, Error> {
        self.digit(self.lift(residue, &self.powers(valuation))?)
    }

    /// A polynomial u with μ(u·`a` − 1) > 0 modulo the last key, for an `a` of lower degree that
    /// has this `valuation`. `None` if its digits do not show that it has.
    pub(super) fn rough_inverse(
        &self,
        a: &[R::Element],
        valuation: Rational,
    ) -> Result<Option<Vec<R::Element>>, Error> {
        let coordinates = self.coordinates(a, 1)?;
        let floors = self.floors(&coordinates);
        if !floors.is_certain() || floors.least().value != Some(valuation) {
            return Ok(None);
        }
        let unit = self.powers(valuation);
        let residue = self.field.inverse(&self.residue(&coordinates, &unit));
        self.digit(self.lift(&residue, &unit.times(&unit, -2))?).map(Some)
    }
}

impl<R: LocalField> Valuation<R> {
    /// eᵣ: the ramification that the valuation of the last key adds.
    fn index(&self) -> usize {
        *(self.slope * self.chain.ramification).denom() as usize
    }

    /// Uᵣ: the monomial in π and the earlier keys that has the valuation of φᵣ^eᵣ.
    fn unit(&self) -> KeyPowers {
        self.chain.powers(times(self.index(), self.slope))
    }

    /// The valuation of the basis vector of this degree.
    pub(super) fn weight(&self, degree: usize) -> Rational {
        let m = self.chain.degree();
        match degree / m {
            0 => self.chain.weights[degree],
            power => self.chain.weights[degree % m] + times(power, self.slope),
        }
    }

    /// μ(x).
    pub(super) fn of_x(&self) -> Rational {
        match &self.chain.earlier {
            Some(earlier) => earlier.of_x(),
            None => (self.chain.key[0].valuation().finite())
                .map_or(self.slope, |valuation| rational(valuation).min(self.slope)),
        }
    }

    /// Whether x is a unit whose residue generates that of the chain over F_p, for a last key that is
    /// not linear.
    pub(super) fn x_generates_residues(&self) -> Result<bool, Error> {
        if self.of_x() != rational(0) {
            return Ok(false);
        }
        let (chain, ring) = (&self.chain, self.chain.guarded());
        let x = padded(ring, vec![ring.exact(0), ring.exact(1)], chain.degree());
        let residue = chain.residue(&chain.coordinates(&x, 1)?, &chain.powers(rational(0)));
        Ok(chain.field.is_generator(&residue))
    }

    /// The floors of μ(`f`).
    pub(super) fn floors(&self, f: &[R::Element]) -> Result<Floors, Error> {
        let coordinates = self.chain.coordinates(f, usize::MAX)?;
        Ok(Floors::of(coordinates.iter().enumerate().map(|(k, c)| (c, self.weight(k)))))
    }

    /// The residual polynomial of an edge of this slope that starts at this `height`, from the
    /// coordinates of the digits along it.
    pub(super) fn residual(&self, edge: &[R::Element], height: Rational) -> Vec<FieldElement> {
        self.residues(edge.chunks(self.chain.degree()), &self.chain.powers(height))
    }

    /// The residue of every e-th digit: the t-th of them over `first`/Uᵗ.
    fn residues<'a>(
        &self,
        digits: impl Iterator<Item = &'a [R::Element]>,
        first: &KeyPowers,
    ) -> Vec<FieldElement> {
        let unit = self.unit();
        let digits = digits.step_by(self.index()).zip(0..);
        digits.map(|(digit, t)| self.chain.residue(digit, &first.times(&unit, -t))).collect()
    }

    /// The inverse of [`residues`](Self::residues). It gives the coordinates of e digits for each
    /// residue: the digit at `start` has that residue, and the others are zero.
    fn lifts(
        &self,
        residues: &[FieldElement],
        start: usize,
        first: &KeyPowers,
    ) -> Result<Vec<R::Element>, Error> {
        let (unit, m, e) = (self.unit(), self.chain.degree(), self.index());
        let mut coordinates = vec![self.chain.guarded().exact(0); residues.len() * e * m];
        for (t, residue) in residues.iter().enumerate() {
            if !self.chain.field.is_zero(residue) {
                let digit = self.chain.lift(residue, &first.times(&unit, -(t as i64)))?;
                coordinates[(start + t * e) * m..][..m].clone_from_slice(&digit);
            }
        }
        Ok(coordinates)
    }

    /// This valuation, with a last key whose residual polynomial is the monic irreducible
    /// `factor`. That key takes the place of the present one if it has the same degree.
    /// `None` if the digits of an extension's modulus do not determine one.
    pub(super) fn towards(&self, factor: Vec<FieldElement>) -> Result<Option<Self>, Error> {
        let (chain, e, f) = (&self.chain, self.index(), factor.len() - 1);
        let unit = self.unit();
        let mut coordinates = self.lifts(&factor[..f], 0, &unit.times(&unit, f as i64 - 1))?;
        let degree = coordinates.len();
        coordinates.push(chain.guarded().exact(1));
        let balls = chain.coefficients(coordinates)?;
        let (key, slope) =
            (chain.guarded().centres_of(&balls[..degree])?, times(e * f, self.slope));
        if chain.guarded().degree() > 1
            && !self.floors(&difference(&key, &balls)?)?.least().exceeds(slope)
        {
            return Ok(None);
        }
        let chain = match e * f {
            1 => chain.with_key(key),
            _ => Rc::new(Chain {
                key,
                weights: (0..degree).map(|k| self.weight(k)).collect(),
                ramification: chain.ramification * e as i128,
                field: chain.field.extended(factor),
                earlier: Some(self.clone()),
            }),
        };
        Ok(Some(Self { chain, slope }))
    }
}

/// The polynomial with these coefficients and then a leading 1.
pub(super) fn monic<R: BaseRing>(
    ring: &R,
    lower: Vec<R::Element>,
) -> Result<PolynomialOver<R>, Error> {
    PolynomialOver::new(ring, lower.into_iter().chain([ring.checked_one()?]))
}

/// `f` with exact zeros up to this length.
pub(in crate::algebra) fn padded<R: BaseRing>(
    ring: &R,
    mut f: Vec<R::Element>,
    length: usize,
) -> Vec<R::Element> {
    f.resize_with(length, || ring.exact(0));
    f
}

/// `f` + `g`, for lists of one length.
pub(super) fn sum<C: RingElement>(f: &[C], g: &[C]) -> Result<Vec<C>, Error> {
    f.iter().zip(g).map(|(a, b)| a.checked_add(b)).collect()
}

/// `f` − `g`, up to the end of the shorter list.
pub(super) fn difference<C: RingElement>(f: &[C], g: &[C]) -> Result<Vec<C>, Error> {
    f.iter().zip(g).map(|(a, b)| a.checked_sub(b)).collect()
}
