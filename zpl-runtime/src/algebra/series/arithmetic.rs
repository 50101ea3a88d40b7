//! Arithmetic, calculus and composition of series.

use super::coefficients::PowerSeriesOver;
use super::truncated;
use crate::algebra::base::Coefficient;
use crate::algebra::convolution::{check_power, product};
use crate::algebra::operators::{Vector, power_by_squaring};
use crate::algebra::termwise::{derivative, over_degrees};
use crate::error::or_panic;
use crate::limits::MAX_SERIES_TERMS;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, RingElement};

impl<R: BaseRing> PowerSeriesOver<R> {
    /// `self + other`.
    ///
    /// # Errors
    ///
    /// If the series belong to two rings.
    #[track_caller]
    pub fn checked_add(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_add(other));
        self.combine(other, |a, b| a.iter().zip(b).map(|(a, b)| a.checked_add(b)).collect())
    }

    /// `self - other`.
    ///
    /// # Errors
    ///
    /// If the series belong to two rings.
    #[track_caller]
    pub fn checked_sub(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_sub(other));
        self.combine(other, |a, b| a.iter().zip(b).map(|(a, b)| a.checked_sub(b)).collect())
    }

    /// `self * other`. Exact zeros at the start of one factor add to the terms that the other gives:
    /// the square of t + O(t³) is t² + O(t⁴).
    ///
    /// A block step levels the valuations by scaling t by a power of p. Its exponent may be a fraction r/d
    /// with d up to 30, at d times the work. Bounding the errors takes n² vector operations where the
    /// valuations are as irregular as those of exp(t).
    ///
    /// # Errors
    ///
    /// If the series belong to two rings.
    #[track_caller]
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_mul(other));
        let _charge = self.ring.charge_to_caller();
        self.require_over(&other.ring)?;
        let (a, b) = (self.after_zeros(), other.after_zeros());
        let zeros = self.leading_zeros() + other.leading_zeros();
        let most = MAX_SERIES_TERMS.max(self.terms().min(other.terms()));
        let terms = a.len().min(b.len()).min(most.saturating_sub(zeros));
        self.times_power(zeros.min(most), product(&self.ring, a, b, 0..terms)?)
    }

    /// `self / divisor`.
    ///
    /// If the divisor starts with k zeros, t^k is cancelled. These are exact zeros, or coefficients
    /// with no digit up to the caps, as in exp(t) − 1. Those of the first k coefficients of either
    /// series that are not exact zeros [count as guesses](crate::Ring::number_of_guesses). So
    /// (t² + O(t⁶))/(t + O(t⁶)) is t + O(t⁵), and t/(exp(t) − 1) takes one guess.
    ///
    /// An inexact first coefficient such as O(5³) is an error. To take it as zero, [`shift`](Self::shift) both
    /// series down by the divisor's [`valuation`](Self::valuation).
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let t = &PowerSeries::variable(&Ring::zp(5, Model::LatticeCap).build()?, 5)?;
    /// assert!((t * t).checked_div(&(t - t * t))?.coefficients() == [0, 1, 1, 1, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the divisor's next coefficient is indistinguishable from zero, if t^k does not divide
    /// `self` or the ring refuses a guess, or if the series belong to two rings.
    #[track_caller]
    pub fn checked_div(&self, divisor: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_div(divisor));
        let _charge = self.ring.charge_to_caller();
        self.require_over(&divisor.ring)?;
        let common = divisor.zeros_of_divisor()?;
        let Some(low) =
            (self.coefficients.get(..common)).filter(|low| low.iter().all(R::Element::tests_zero))
        else {
            let message = format!(
                "cannot divide by a series whose constant term is indistinguishable from zero: it \
                 starts in degree {common}, and the dividend is not known to be zero below that"
            );
            let is_pole = divisor.leading_zeros() == common;
            return Err(self.ring.error(ErrorKind::DivisionByZero, message).certain_if(is_pole));
        };
        let (zeros, b) = divisor.coefficients.split_at(common);
        self.ring.take_as_zero(zeros.iter().chain(low), "a quotient of series")?;
        let start = self.leading_zeros().max(common);
        let a = &self.coefficients[start..];
        let quotient = truncated::quotient(&self.ring, &a[..a.len().min(b.len())], b)?;
        self.times_power(start - common, quotient)
    }

    /// How many coefficients at the start of this divisor are zero up to the caps. It is an error unless the
    /// next one has a digit.
    pub(super) fn zeros_of_divisor(&self) -> Result<usize, Error> {
        let is_zero =
            |c: &R::Element| c.is_surely_zero() || c.is_doubtful() && c.is_precision_capped();
        let reason = match self.coefficients.iter().enumerate().find(|(_, c)| !is_zero(c)) {
            Some((zeros, first)) if !first.is_doubtful() => return Ok(zeros),
            Some((0, first)) => {
                format!("constant term is indistinguishable from zero: it is {first}")
            }
            Some((k, first)) => {
                format!("first term, of degree {k}, is indistinguishable from zero: it is {first}")
            }
            None if self.terms() == 0 => "constant term is unknown".into(),
            None => "known terms are all zero".into(),
        };
        let message = format!("cannot divide by a series whose {reason}");
        Err(self
            .ring
            .error(ErrorKind::DivisionByZero, message)
            .certain_if(self.after_zeros().is_empty()))
    }

    /// `1 / self`.
    ///
    /// # Errors
    ///
    /// If the constant term is indistinguishable from zero.
    #[track_caller]
    pub fn inverse(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.inverse());
        let _charge = self.ring.charge_to_caller();
        self.require_unit("invert a series")?;
        Ok(self.with_coordinates(truncated::inverse(&self.ring, &self.coefficients)?))
    }

    /// The `n`-th power.
    ///
    /// # Errors
    ///
    /// If `n` is negative and the constant term is indistinguishable from zero, or a valuation
    /// passes the [limit](crate::limits::MAX_EXPONENT).
    #[track_caller]
    pub fn pow(&self, n: i64) -> Result<Self, Error> {
        watched!(self.ring(), self.pow(n));
        let _charge = self.ring.charge_to_caller();
        let base = if n < 0 { &self.inverse()? } else { self };
        // Zeros at the start push terms of the power past the limit.
        let zeros = (base.leading_zeros() as u64).saturating_mul(n.unsigned_abs());
        let rest = base.after_zeros();
        let kept = (MAX_SERIES_TERMS as u64).saturating_sub(zeros).min(rest.len() as u64);
        check_power(&self.ring, rest, n.unsigned_abs(), kept as usize)?;
        let one = || Self::padded(&self.ring, &[self.ring.checked_one()?], self.terms());
        power_by_squaring(base, n.unsigned_abs(), Self::checked_mul)?.map_or_else(one, Ok)
    }

    /// The derivative, which has one term fewer.
    #[must_use]
    #[track_caller]
    pub fn derivative(&self) -> Self {
        let _charge = self.ring.charge_to_caller();
        self.with_coordinates(or_panic!(derivative(&self.coefficients)))
    }

    /// The integral with the constant term 0, which has one term more. It may leave Z_p.
    #[must_use]
    #[track_caller]
    pub fn integral(&self) -> Self {
        let _charge = self.ring.charge_to_caller();
        or_panic!(over_degrees(&self.coefficients, 1).and_then(|c| self.times_power(1, c)))
    }

    /// This series at `inner`.
    ///
    /// That is defined only if the constant term of `inner` is zero, so one that is
    /// indistinguishable from zero is taken to be exactly zero, and
    /// [counts as a guess](crate::Ring::number_of_guesses).
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let t = PowerSeries::variable(&Ring::zp(5, Model::LatticeCap).build()?, 6)?;
    /// let geometric = (1 - &t).inverse()?;
    /// assert!(geometric.compose(&(2 * &t))?.coefficients()[5] == 32);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the constant term of `inner` is not zero or is a guess that the ring refuses, or if the
    /// series belong to two rings.
    #[track_caller]
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.compose(inner));
        self.combine(inner, |outer, inner| match inner.split_first() {
            None => Ok(Vec::new()),
            Some((constant, rest)) if constant.tests_zero() => {
                self.ring.take_as_zero([constant], "a composition of series")?;
                truncated::compose(&self.ring, outer, rest)
            }
            Some((constant, _)) => {
                let message = format!(
                    "cannot compose with a series whose constant term is {constant}: it must be \
                     zero, or every unknown term of the outer series would count"
                );
                Err(self.ring.error(ErrorKind::Domain, message))
            }
        })
    }

    /// The solution of y′ = g·h(y) with y(0) = 0, with one term more than the shorter of g and h.
    ///
    /// Each step of Newton's iteration, u ← u − h(u)·∫(u′/h(u) − g), doubles the terms of u.
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let t = PowerSeries::variable(&Ring::qp(7, Model::LatticeCap).build()?, 7)?;
    /// let tangent = PowerSeries::solve_separable(&t.pow(0)?, &(1 + t.pow(2)?))?;
    /// assert_eq!(tangent.coefficients()[7].rational_reconstruction()?.to_string(), "17/315");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If h(0) is indistinguishable from zero, or the series belong to two rings.
    #[track_caller]
    pub fn solve_separable(g: &Self, h: &Self) -> Result<Self, Error> {
        watched!(g.ring(), PowerSeries::solve_separable(g, h));
        let _charge = g.ring.charge_to_caller();
        let over_t = g.combine(h, |g_terms, h_terms| {
            h.require_unit("solve y' = g*h(y) for a series h")?;
            truncated::solve_separable(&g.ring, g_terms, h_terms)
        })?;
        g.times_power(1, over_t.coefficients)
    }

    /// Runs `operation` on as many coefficients of two series as both have.
    #[track_caller]
    fn combine(
        &self,
        other: &Self,
        operation: impl FnOnce(&[R::Element], &[R::Element]) -> Result<Vec<R::Element>, Error>,
    ) -> Result<Self, Error> {
        let _charge = self.ring.charge_to_caller();
        self.require_over(&other.ring)?;
        let terms = self.terms().min(other.terms());
        let coefficients = operation(&self.coefficients[..terms], &other.coefficients[..terms])?;
        Ok(self.with_coordinates(coefficients))
    }

    fn require_unit(&self, action: &str) -> Result<(), Error> {
        let constant = match self.coefficients.first() {
            Some(constant) if !constant.is_doubtful() => return Ok(()),
            Some(constant) => constant.to_string(),
            None => "unknown".into(),
        };
        let message = format!(
            "cannot {action} whose constant term is indistinguishable from zero: it is {constant}"
        );
        let is_certain = self.coefficients.first().is_none_or(R::Element::is_surely_zero);
        Err(self.ring.error(ErrorKind::DivisionByZero, message).certain_if(is_certain))
    }
}

/// Whether the difference is indistinguishable from zero, in all the terms that both series have.
impl<R: BaseRing> PartialEq for PowerSeriesOver<R> {
    #[track_caller]
    fn eq(&self, other: &Self) -> bool {
        let _charge = self.ring.charge_to_caller();
        self.ring.are_all_zero(&or_panic!(self.checked_sub(other)).coefficients)
    }
}
