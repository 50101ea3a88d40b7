//! Sums, products and powers of polynomials.

use super::coefficients::PolynomialOver;
use crate::algebra::base::Combine;
use crate::algebra::convolution::{
    BLOCK_COEFFICIENT, Support, check_power, check_products, product, takes_blocks,
};
use crate::algebra::operators::{ConstantTerm, Constants, Vector, power_by_squaring};
use crate::error::or_panic;
use crate::limits::check_degree;
use crate::ring::watched;
use crate::step::{ExactRightOf, Operation};
use crate::{BaseRing, Error, RingElement};

impl<R: BaseRing> PolynomialOver<R> {
    /// `self + other`.
    ///
    /// # Errors
    ///
    /// If the rings differ.
    #[track_caller]
    pub fn checked_add(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_add(other));
        self.termwise(other, RingElement::checked_add, |b| Ok(b.clone()))
    }

    /// `self - other`.
    ///
    /// # Errors
    ///
    /// If the rings differ.
    #[track_caller]
    pub fn checked_sub(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_sub(other));
        self.termwise(other, RingElement::checked_sub, RingElement::checked_neg)
    }

    /// `both` combines two coefficients, and `alone` takes those that only `other` has.
    #[track_caller]
    fn termwise(
        &self,
        other: &Self,
        both: Combine<R::Element>,
        alone: fn(&R::Element) -> Result<R::Element, Error>,
    ) -> Result<Self, Error> {
        let _charge = self.ring.charge_to_caller();
        self.ring.require_own(&other.ring)?;
        let (a, b) = (&self.coefficients, &other.coefficients);
        let shared = a.len().min(b.len());
        let low = a.iter().zip(b).map(|(a, b)| both(a, b));
        let high = a[shared..].iter().cloned().map(Ok).chain(b[shared..].iter().map(alone));
        Ok(self.with_coordinates(low.chain(high).collect::<Result<_, _>>()?))
    }

    /// `self * other`, with one new variable for each coefficient.
    ///
    /// # Errors
    ///
    /// If the rings differ, or the degree or the work passes its [limit](crate::limits).
    #[track_caller]
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_mul(other));
        let _charge = self.ring.charge_to_caller();
        self.ring.require_own(&other.ring)?;
        let (a, b) = (&self.coefficients, &other.coefficients);
        if a.is_empty() || b.is_empty() {
            return Ok(Self::zero(&self.ring));
        }
        let degree = a.len() + b.len() - 2;
        check_degree(degree)?;
        Ok(self.with_coordinates(product(&self.ring, a, b, 0..degree + 1)?))
    }

    /// The power, by repeated squaring.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let x = Polynomial::variable(&z5);
    /// assert!((x + 1).pow(3)?.coefficients() == [1, 3, 3, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the degree, the work or a valuation passes its [limit](crate::limits).
    #[track_caller]
    pub fn pow(&self, exponent: u32) -> Result<Self, Error> {
        watched!(self.ring(), self.pow(exponent));
        let _charge = self.ring.charge_to_caller();
        let degree = self.formal_degree().saturating_mul(exponent as usize);
        check_degree(degree)?;
        check_power(&self.ring, &self.coefficients, exponent.into(), degree + 1)?;
        let power = power_by_squaring(self, exponent.into(), Self::checked_mul)?;
        power.map_or_else(|| self.unit(), Ok)
    }

    /// `self`(`inner`), by Horner's rule.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let x = &Polynomial::variable(&z5);
    /// assert!((x * x).compose(&(x + 3))?.coefficients() == [9, 6, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the rings differ, or the degree or the work passes its [limit](crate::limits).
    #[track_caller]
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.compose(inner));
        let _charge = self.ring.charge_to_caller();
        self.ring.require_own(&inner.ring)?;
        let degree = self.formal_degree().saturating_mul(inner.formal_degree());
        check_degree(degree)?;
        let steps = self.formal_degree().saturating_sub(1) as u64;
        let mut terms = Support::of(&inner.coefficients).len() as u64;
        if takes_blocks(&self.ring, degree) {
            terms = terms.min(BLOCK_COEFFICIENT);
        }
        check_products(&self.ring, steps * degree as u64 / 2 * terms)?;
        self.coefficients.iter().try_rfold(Self::zero(&self.ring), |value, c| {
            value.checked_mul(inner)?.checked_add(&self.constant(c.clone()))
        })
    }

    /// The degree with the doubtful leading coefficients; 0 for the zero polynomial.
    pub(super) fn formal_degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    pub(super) fn constant(&self, value: R::Element) -> Self {
        self.with_coordinates(vec![value])
    }

    /// The polynomial 1 over this one's ring.
    pub(super) fn unit(&self) -> Result<Self, Error> {
        Ok(self.constant(self.ring.checked_one()?))
    }
}

impl<R: BaseRing> ConstantTerm for PolynomialOver<R> {
    fn constant_term(&self) -> Option<&R::Element> {
        self.coefficients.first()
    }

    fn with_constant_term(&self, value: R::Element) -> Self {
        let higher = self.coefficients.iter().skip(1).cloned();
        self.with_coordinates([value].into_iter().chain(higher).collect())
    }
}

impl<R: BaseRing> PartialEq for PolynomialOver<R> {
    #[track_caller]
    fn eq(&self, other: &Self) -> bool {
        or_panic!(self.checked_sub(other)).is_zero()
    }
}

impl<R: BaseRing, I: ExactRightOf<PolynomialOver<R>>> PartialEq<I> for PolynomialOver<R> {
    #[track_caller]
    fn eq(&self, constant: &I) -> bool {
        let _charge = self.ring.charge_to_caller();
        or_panic!(self.offset_by(Operation::Sub, constant.operand())).is_zero()
    }
}
