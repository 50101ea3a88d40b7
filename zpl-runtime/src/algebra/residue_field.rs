//! The residue field of Q_p or of an extension, and the maps to and from it.

use std::fmt;
use std::iter::successors;

use num_bigint::{BigInt, BigUint};

use super::base::Coefficient;
use super::residues::{NamedField, ResidueElement, ResidueField};
use crate::limits::MAX_ROOTS_DEGREE;
use crate::residue::finite::{FieldElement, FiniteField, Residues};
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, Padic, PolynomialOver, Ring, RingElement};

impl Ring {
    /// F_p, as a [`ResidueField`].
    #[inline]
    pub fn residue_field(&self) -> ResidueField {
        ResidueField {
            ring: self.clone(),
            field: NamedField::new(
                FiniteField::prime(self.prime().magnitude()),
                Default::default(),
            ),
        }
    }
}

impl Padic {
    /// The digit at `position` of the centre, which has none below it, in F_p.
    pub(super) fn residue_at(&self, position: i64) -> FieldElement {
        let digit = || self.centre().integer.magnitude() % self.ring().prime().magnitude();
        vec![if self.valuation() == position { digit() } else { BigUint::ZERO }]
    }
}

impl<R: BaseRing> ResidueField<R> {
    /// The prime p.
    pub fn characteristic(&self) -> &BigInt {
        &self.field.prime
    }

    /// The degree f over F_p.
    pub fn degree(&self) -> usize {
        self.field.modulus.len() - 1
    }

    /// The number of elements, pᶠ.
    pub fn order(&self) -> BigInt {
        self.field.finite.order().into()
    }

    /// The minimal polynomial of the [generator](Self::generator) over F_p, lowest degree first.
    pub fn modulus(&self) -> &[BigInt] {
        &self.field.modulus
    }

    /// The element 0.
    pub fn zero(&self) -> ResidueElement {
        self.field.element(self.field.finite.zero())
    }

    /// The element 1.
    pub fn one(&self) -> ResidueElement {
        self.field.element(self.field.finite.one())
    }

    /// The element that generates the field over F_p: 1 if it is F_p. It need not generate the units.
    pub fn generator(&self) -> ResidueElement {
        self.field.element(self.field.generator())
    }

    /// The value at the [generator](Self::generator) of the polynomial with these integer
    /// coefficients, lowest degree first.
    pub fn element(&self, coefficients: impl IntoIterator<Item: Into<BigInt>>) -> ResidueElement {
        let (finite, generator) = (&self.field.finite, self.field.generator());
        let terms: Vec<_> =
            coefficients.into_iter().map(|c| self.field.integer(&c.into())).collect();
        let step = |sum: FieldElement, c| finite.sum(&finite.product(&sum, &generator), c);
        self.field.element(terms.iter().rfold(finite.zero(), step))
    }

    /// Every element: 0, 1, 2 and so on, counting in base p on the
    /// [coordinates](ResidueElement::coordinates). Each is made when it is asked for.
    pub fn elements(&self) -> impl Iterator<Item = ResidueElement> + use<R> {
        successors(Some(self.zero()), ResidueElement::successor)
    }

    /// The residue of `x`.
    ///
    /// # Errors
    ///
    /// If the valuation of `x` is negative, if it is not known modulo the uniformizer, or if it
    /// belongs to another ring.
    #[track_caller]
    pub fn reduce(&self, x: &R::Element) -> Result<ResidueElement, Error> {
        watched!(self.ring, self.reduce(x));
        let x = self.ring.adopt(x)?;
        let (kind, reason) = if x.valuation() < 0 && !x.is_doubtful() {
            (ErrorKind::NotIntegral, "its valuation is negative")
        } else if x.precision_absolute() < 1 {
            (ErrorKind::InsufficientPrecision, "it has too few digits")
        } else {
            let coordinates = x.variables()[..self.degree()].iter().flat_map(|c| c.residue_at(0));
            return Ok(self.field.element(coordinates.collect()));
        };
        let error = self.ring.error(kind, format!("cannot reduce {x} into {self}: {reason}"));
        Err(error.certain_if(kind == ErrorKind::NotIntegral))
    }

    /// The element that has the [coordinates](ResidueElement::coordinates) of `residue`, with as many
    /// digits as the caps keep. Its [`teichmuller`](RingElement::teichmuller) is the multiplicative lift.
    ///
    /// # Errors
    ///
    /// If `residue` belongs to another field.
    #[track_caller]
    pub fn lift(&self, residue: &ResidueElement) -> Result<R::Element, Error> {
        let _charge = self.ring.charge_to_caller();
        self.field.require_own(residue)?;
        self.ring.point_above(residue.value.clone(), 0)
    }

    /// The roots in this field of the reduction of `polynomial`, each once. The [lift](Self::lift) of
    /// a simple one is a start for [`hensel_root`](PolynomialOver::hensel_root).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z7 = Ring::zp(7, Model::LatticeProved).build()?;
    /// assert!(z7.residue_field().roots(&z7.parse_polynomial("7*x^3 + x^2 - 2")?)? == [3, 4]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a coefficient cannot be [reduced](Self::reduce), if the reduction is zero, or if its degree
    /// passes the [limit](MAX_ROOTS_DEGREE).
    #[track_caller]
    pub fn roots(&self, polynomial: &PolynomialOver<R>) -> Result<Vec<ResidueElement>, Error> {
        watched!(self.ring, self.roots(polynomial));
        let (finite, _charge) = (&self.field.finite, self.ring.charge_to_caller());
        let residues = polynomial.coefficients().iter().map(|c| Ok(self.reduce(c)?.value));
        let mut f = residues.collect::<Result<Vec<_>, Error>>()?;
        while f.pop_if(|c| finite.is_zero(c)).is_some() {}
        let (kind, reason) = match f.len().checked_sub(1) {
            None => (ErrorKind::Domain, "is zero: every element is one".into()),
            Some(0) => return Ok(Vec::new()),
            Some(..=MAX_ROOTS_DEGREE) => {
                let roots = finite.roots(&f).into_iter();
                return Ok(roots.map(|root| self.field.element(root.residue)).collect());
            }
            Some(degree) => (
                ErrorKind::LimitExceeded,
                format!("has degree {degree}: the limit is {MAX_ROOTS_DEGREE}"),
            ),
        };
        Err(self.ring.error(kind, format!("cannot list the roots of a reduction that {reason}")))
    }
}

/// Whether the primes and the [moduli](ResidueField::modulus) are equal, so that the elements mix.
impl<R: BaseRing> PartialEq for ResidueField<R> {
    fn eq(&self, other: &Self) -> bool {
        self.zero() == other.zero()
    }
}

impl<R: BaseRing> Eq for ResidueField<R> {}

/// `F_5`, or `F_5(a) of order 5^2`.
impl<R: BaseRing> fmt::Display for ResidueField<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.field.name())
    }
}
