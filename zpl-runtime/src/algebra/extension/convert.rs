//! Making elements, and their coordinates in powers of the generator.

use super::coordinates::Centres;
use super::element::{ExtensionElement, bounded};
use super::field::Extension;
use crate::algebra::base::Parent;
use crate::algebra::checked;
use crate::algebra::division::Divisor;
use crate::error::or_panic;
use crate::ring::watched;
use crate::step::Centre;
use crate::{
    Error, Exact, Matrix, MatrixOver, Padic, Polynomial, PolynomialOver, PowerSeries,
    PowerSeriesOver, Random,
};

impl Extension {
    /// The value of `polynomial` at the generator. It may have any degree.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
    /// let k = Extension::new(&q5.parse_polynomial("x^2 - 2")?, "a")?;
    /// let z = k.element(&q5.parse_polynomial("x^3 + 1")?)?;
    /// assert!(z == 2 * k.generator() + 1);
    /// assert!(z.polynomial().coefficients() == [1, 2]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the polynomial is over another ring than the modulus.
    #[track_caller]
    pub fn element(&self, polynomial: &Polynomial) -> Result<ExtensionElement, Error> {
        watched!(self, self.element(polynomial));
        let _charge = self.charge_to_caller();
        self.base_ring().require_own(polynomial.ring())?;
        self.at_generator(polynomial.coefficients())
    }

    pub(super) fn at_generator(&self, coefficients: &[Padic]) -> Result<ExtensionElement, Error> {
        let ring = self.base_ring();
        let mut remainder = Divisor::monic(&self.0.modulus).divide(ring, coefficients)?.remainder;
        while remainder.len() < self.degree() {
            remainder.push(checked::zero(ring)?);
        }
        Ok(self.with_variables(self.0.in_basis(remainder)?))
    }

    /// The root of the modulus.
    #[track_caller]
    pub fn generator(&self) -> ExtensionElement {
        let _charge = self.charge_to_caller();
        or_panic!(self.power_of_generator(1))
    }

    pub(super) fn power_of_generator(&self, exponent: usize) -> Result<ExtensionElement, Error> {
        let coefficient = |k| self.base_ring().checked_exact(u8::from(k == exponent));
        self.at_generator(&(0..=exponent).map(coefficient).collect::<Result<Vec<_>, _>>()?)
    }

    /// An element π of valuation 1: p if the field is unramified, and else the generator if that
    /// is one. Any other prints as `pi`, and the field's own `{}` defines it.
    #[track_caller]
    pub fn uniformizer(&self) -> ExtensionElement {
        let _charge = self.charge_to_caller();
        or_panic!(self.checked_uniformizer())
    }

    pub(super) fn checked_uniformizer(&self) -> Result<ExtensionElement, Error> {
        match self.ramification_index() {
            1 => self.basis_vector(0, 1),
            _ => self.basis_vector(self.residue_degree(), 0),
        }
    }

    /// A unit ζ whose residue generates the residue field over F_p: 1 if that is F_p, and else the
    /// generator if that is one. Any other prints as `zeta`, and the field's own `{}` defines it.
    #[track_caller]
    pub fn residue_generator(&self) -> ExtensionElement {
        let _charge = self.charge_to_caller();
        or_panic!(self.checked_residue_generator())
    }

    pub(super) fn checked_residue_generator(&self) -> Result<ExtensionElement, Error> {
        self.basis_vector(usize::from(self.residue_degree() > 1), 0)
    }

    /// p^`shift` times a vector of the basis.
    pub(super) fn basis_vector(&self, index: usize, shift: i64) -> Result<ExtensionElement, Error> {
        self.point(|k| if k == index { Centre { shift, ..Centre::ONE } } else { Centre::ZERO })
    }

    /// An [exact](crate::Ring::exact) 0.
    #[track_caller]
    pub fn zero(&self) -> ExtensionElement {
        let _charge = self.charge_to_caller();
        or_panic!(self.checked_zero())
    }

    /// An [exact](crate::Ring::exact) 1. Its product by a number is that number as an element.
    #[track_caller]
    pub fn one(&self) -> ExtensionElement {
        let _charge = self.charge_to_caller();
        or_panic!(self.checked_one())
    }

    /// An integer or a fraction, with as many digits as the caps keep.
    ///
    /// # Panics
    ///
    /// Where [`checked_exact`](Self::checked_exact) returns an error.
    #[track_caller]
    pub fn exact(&self, value: impl Exact) -> ExtensionElement {
        or_panic!(self.checked_exact(value))
    }

    /// [`exact`](Self::exact), with an error in place of a panic.
    ///
    /// # Errors
    ///
    /// If the base ring [refuses](crate::Ring::checked_exact) the value.
    #[track_caller]
    pub fn checked_exact(&self, value: impl Exact) -> Result<ExtensionElement, Error> {
        watched!(self, self.checked_exact(value));
        self.embed(&self.base_ring().checked_exact(value)?)
    }

    /// A uniformly random integral element + O(π^`precision`), for the uniformizer π.
    ///
    /// # Panics
    ///
    /// Where [`Ring::random_element`](crate::Ring::random_element) does.
    #[track_caller]
    pub fn random_element(&self, random: &mut Random, precision: i64) -> ExtensionElement {
        let _charge = self.charge_to_caller();
        let precision = bounded(precision);
        or_panic!(self.build(|k| {
            Ok(self.base_ring().random_element(random, self.weights().at(k, precision)))
        }))
    }

    /// The element with these exact coordinates in the basis, to as many digits as the caps keep.
    pub(super) fn point(
        &self,
        centre: impl Fn(usize) -> Centre,
    ) -> Result<ExtensionElement, Error> {
        self.build(|k| self.base_ring().point(centre(k)))
    }

    /// The element with these exact coordinates, to as many digits as the caps keep.
    pub(super) fn point_at(&self, centres: &Centres) -> Result<ExtensionElement, Error> {
        self.build(|k| self.base_ring().point_at(centres.scalars[k]))
    }

    fn embed_all(&self, numbers: &[Padic]) -> Result<Vec<ExtensionElement>, Error> {
        numbers.iter().map(|x| self.embed(x)).collect()
    }
}

impl ExtensionElement {
    /// The coefficients of 1, a, …, aⁿ⁻¹, for the generator a and the degree n. They are correlated
    /// with the element, so a [`Snapshot`](crate::Snapshot) of them keeps all its digits.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
    /// let k = Extension::unramified(&q5, 3, "a")?;
    /// let z = k.generator() + q5.approx(7, 4);
    /// let snapshot = q5.save(&z.coordinates())?;
    /// assert!(k.element(&Polynomial::new(&q5, q5.load(&snapshot)?)?)? == z);
    /// # Ok::<(), Error>(())
    /// ```
    #[track_caller]
    pub fn coordinates(&self) -> Vec<Padic> {
        let _charge = self.field.charge_to_caller();
        or_panic!(self.field.0.in_powers(&self.variables))
    }

    /// The polynomial with those [coordinates](Self::coordinates), whose value at the generator is
    /// this element.
    ///
    /// Give PARI/GP this polynomial, `in_variable("a")`, in which each coefficient has its own O-term. It
    /// takes that of an element such as `6 + 16*a + O(5^5)` for the constant's alone, and the 16 as exact.
    #[must_use]
    #[track_caller]
    pub fn polynomial(&self) -> Polynomial {
        or_panic!(Polynomial::new(self.field.base_ring(), self.coordinates()))
    }

    /// The centre of its ball, as a point that is independent of it.
    pub(super) fn centre(&self) -> Result<Self, Error> {
        self.field.build(|k| self.field.base_ring().point_at(self.variables[k].state().ball.centre))
    }
}

impl Polynomial {
    /// This polynomial over an extension. The two stay correlated.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let f = Ring::qp(5, Model::LatticeCap).build()?.parse_polynomial("x^2 - 2")?;
    /// let k = Extension::new(&f, "a")?;
    /// assert!(f.change_ring(&k)?.evaluate(&k.generator())? == 0);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the extension is of another ring.
    #[track_caller]
    pub fn change_ring(&self, field: &Extension) -> Result<PolynomialOver<Extension>, Error> {
        watched!(self.ring(), self.change_ring(field));
        let _charge = field.charge_to_caller();
        field.base_ring().require_own(self.ring())?;
        PolynomialOver::new(field, field.embed_all(self.coefficients())?)
    }
}

impl PowerSeries {
    /// This series over an extension. The two stay correlated.
    ///
    /// # Errors
    ///
    /// If the extension is of another ring.
    #[track_caller]
    pub fn change_ring(&self, field: &Extension) -> Result<PowerSeriesOver<Extension>, Error> {
        watched!(self.ring(), self.change_ring(field));
        let _charge = field.charge_to_caller();
        field.base_ring().require_own(self.ring())?;
        PowerSeriesOver::new(field, field.embed_all(self.coefficients())?)
    }
}

impl Matrix {
    /// This matrix over an extension. The two stay correlated.
    ///
    /// # Errors
    ///
    /// If the extension is of another ring.
    #[track_caller]
    pub fn change_ring(&self, field: &Extension) -> Result<MatrixOver<Extension>, Error> {
        watched!(self.ring(), self.change_ring(field));
        let _charge = field.charge_to_caller();
        field.base_ring().require_own(self.ring())?;
        let entries = field.embed_all(self.entries())?;
        MatrixOver::from_fn(field, self.nrows(), self.ncols(), |i, j| {
            entries[i * self.ncols() + j].clone()
        })
    }
}

impl PolynomialOver<Extension> {
    /// The value at `x`, by Horner's rule.
    ///
    /// # Errors
    ///
    /// If `x` belongs to another field.
    #[track_caller]
    pub fn evaluate(&self, x: &ExtensionElement) -> Result<ExtensionElement, Error> {
        watched!(self.ring(), self.evaluate(x));
        let _charge = self.ring().charge_to_caller();
        self.ring().require_own(x.parent())?;
        self.horner(x)
    }
}
