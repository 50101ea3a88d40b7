//! Power series in one variable, known up to some power of it.

mod truncated;

use std::fmt;

use super::checked;
use super::operators::{
    Vector, algebra_operators, checked_operators, constant_operators, power_by_squaring,
};
use super::terms::{is_exact_zero, power, term, write_sum};
use crate::error::or_panic;
use crate::limits::MAX_SERIES_TERMS;
use crate::{Error, ErrorKind, Padic, Polynomial, Ring};

/// A power series in t with p-adic coefficients, known modulo t^n.
///
/// `+ - * /` take series, numbers and integers, and panic where the `checked_` forms return an
/// error. A result has as many terms as the shorter operand.
///
/// ```
/// use zpl_runtime::{PowerSeries, prelude::*};
///
/// let z5 = Ring::zp(5, Model::LatticeCap).print_mode(PrintMode::Digits).build()?;
/// let f = PowerSeries::new(&z5, [1, -1, 0].map(|c| z5.approx(c, 2)))?;
/// assert_eq!(f.inverse()?.to_string(), "...01 + ...01*t + ...01*t^2 + O(t^3)");
/// assert_eq!((&f * &f - 1).coefficients()[1].to_string(), "...43");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct PowerSeries {
    ring: Ring,
    /// Lowest degree first, all in `ring`. The next one is unknown.
    coefficients: Vec<Padic>,
}

impl PowerSeries {
    /// The series that starts with these n coefficients, + O(t^n).
    ///
    /// # Errors
    ///
    /// If a coefficient belongs to another ring, or n passes the [limit](MAX_SERIES_TERMS).
    #[track_caller]
    pub fn new(ring: &Ring, coefficients: impl IntoIterator<Item = Padic>) -> Result<Self, Error> {
        let coefficients: Vec<Padic> =
            coefficients.into_iter().take(MAX_SERIES_TERMS + 1).collect();
        check_terms(ring, coefficients.len())?;
        let series = Self { ring: ring.clone(), coefficients };
        series.require_over(ring)?;
        Ok(series)
    }

    /// `polynomial` + O(t^`terms`).
    ///
    /// # Errors
    ///
    /// If `terms` passes the [limit](MAX_SERIES_TERMS).
    #[track_caller]
    pub fn from_polynomial(polynomial: &Polynomial, terms: usize) -> Result<Self, Error> {
        Self::padded(polynomial.ring(), polynomial.coefficients(), terms)
    }

    /// t + O(t^`terms`).
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let t = PowerSeries::variable(&Ring::zp(5, Model::LatticeCap).build()?, 8)?;
    /// let fibonacci = &t / (1 - &t - t.pow(2)?);
    /// assert!(fibonacci.coefficients()[7] == 13);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `terms` passes the [limit](MAX_SERIES_TERMS).
    #[track_caller]
    pub fn variable(ring: &Ring, terms: usize) -> Result<Self, Error> {
        let _charge = ring.charge_to_caller();
        Self::padded(ring, &[ring.exact(0), ring.exact(1)], terms)
    }

    #[track_caller]
    fn padded(ring: &Ring, start: &[Padic], terms: usize) -> Result<Self, Error> {
        let _charge = ring.charge_to_caller();
        check_terms(ring, terms)?;
        let zeros = std::iter::repeat_with(|| ring.exact(0));
        Self::new(ring, start.iter().cloned().chain(zeros).take(terms))
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The known coefficients, lowest degree first.
    pub fn coefficients(&self) -> &[Padic] {
        &self.coefficients
    }

    /// The n of O(t^n): the number of known coefficients.
    pub fn terms(&self) -> usize {
        self.coefficients.len()
    }

    /// The series + O(t^`terms`).
    #[must_use]
    pub fn add_bigoh(&self, terms: usize) -> Self {
        self.with_coordinates(self.coefficients.iter().take(terms).cloned().collect())
    }

    /// `self + other`.
    ///
    /// # Errors
    ///
    /// If the series belong to two rings.
    #[track_caller]
    pub fn checked_add(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |a, b| a.iter().zip(b).map(|(a, b)| checked::add(a, b)).collect())
    }

    /// `self - other`.
    ///
    /// # Errors
    ///
    /// If the series belong to two rings.
    #[track_caller]
    pub fn checked_sub(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |a, b| a.iter().zip(b).map(|(a, b)| checked::sub(a, b)).collect())
    }

    /// `self * other`.
    ///
    /// # Errors
    ///
    /// If the series belong to two rings.
    #[track_caller]
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, |a, b| truncated::product(&self.ring, a, b, 0..a.len()))
    }

    /// `self / divisor`.
    ///
    /// # Errors
    ///
    /// If the divisor's constant term is indistinguishable from zero, or the series belong to two
    /// rings.
    #[track_caller]
    pub fn checked_div(&self, divisor: &Self) -> Result<Self, Error> {
        self.combine(divisor, |a, b| {
            divisor.require_unit("divide by a series")?;
            truncated::quotient(&self.ring, a, b)
        })
    }

    /// `1 / self`.
    ///
    /// # Errors
    ///
    /// If the constant term is indistinguishable from zero.
    #[track_caller]
    pub fn inverse(&self) -> Result<Self, Error> {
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
        let _charge = self.ring.charge_to_caller();
        let base = if n < 0 { &self.inverse()? } else { self };
        power_by_squaring(base, n.unsigned_abs(), Self::checked_mul)?
            .map_or_else(|| Self::padded(&self.ring, &[self.ring.exact(1)], self.terms()), Ok)
    }

    /// The derivative, which has one term fewer.
    #[must_use]
    #[track_caller]
    pub fn derivative(&self) -> Self {
        let _charge = self.ring.charge_to_caller();
        let terms = self.coefficients.iter().enumerate().skip(1);
        self.with_coordinates(terms.map(|(k, c)| c * k).collect())
    }

    /// The integral with the constant term 0, which has one term more. It may leave Z_p.
    #[must_use]
    #[track_caller]
    pub fn integral(&self) -> Self {
        let _charge = self.ring.charge_to_caller();
        self.times_t(or_panic(truncated::integral(&self.coefficients, 0)))
    }

    /// This series at `inner`.
    ///
    /// That is defined only if the constant term of `inner` is zero, so one that is
    /// indistinguishable from zero is taken to be exactly zero.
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
    /// If the constant term of `inner` is not zero, or the series belong to two rings.
    #[track_caller]
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        self.combine(inner, |outer, inner| match inner.split_first() {
            None => Ok(Vec::new()),
            Some((constant, rest)) if constant.is_zero() => {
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
        let _charge = g.ring.charge_to_caller();
        let over_t = g.combine(h, |g_terms, h_terms| {
            h.require_unit("solve y' = g*h(y) for a series h")?;
            truncated::solve_separable(&g.ring, g_terms, h_terms)
        })?;
        Ok(g.times_t(over_t.coefficients))
    }

    /// Runs `operation` on as many coefficients of two series as both have.
    #[track_caller]
    fn combine(
        &self,
        other: &Self,
        operation: impl FnOnce(&[Padic], &[Padic]) -> Result<Vec<Padic>, Error>,
    ) -> Result<Self, Error> {
        let _charge = self.ring.charge_to_caller();
        self.require_over(&other.ring)?;
        let terms = self.terms().min(other.terms());
        let coefficients = operation(&self.coefficients[..terms], &other.coefficients[..terms])?;
        Ok(self.with_coordinates(coefficients))
    }

    fn require_unit(&self, action: &str) -> Result<(), Error> {
        let constant = match self.coefficients.first() {
            Some(constant) if !constant.is_zero() => return Ok(()),
            Some(constant) => constant.to_string(),
            None => "unknown".into(),
        };
        let message = format!(
            "cannot {action} whose constant term is indistinguishable from zero: it is {constant}"
        );
        Err(self.ring.error(ErrorKind::DivisionByZero, message))
    }

    /// t times the series with these coefficients.
    fn times_t(&self, mut coefficients: Vec<Padic>) -> Self {
        coefficients.insert(0, self.ring.exact(0));
        self.with_coordinates(coefficients)
    }

    fn constant_term(&self) -> Padic {
        self.coefficients.first().cloned().unwrap_or_else(|| self.ring.exact(0))
    }

    /// O(1) absorbs the constant.
    fn with_constant_term(&self, constant: Padic) -> Self {
        let mut series = self.clone();
        if let Some(first) = series.coefficients.first_mut() {
            *first = constant;
        }
        series
    }
}

#[track_caller]
fn check_terms(ring: &Ring, terms: usize) -> Result<(), Error> {
    if terms <= MAX_SERIES_TERMS {
        return Ok(());
    }
    let message = format!("this series has more terms than the limit of {MAX_SERIES_TERMS}");
    Err(ring.error(ErrorKind::LimitExceeded, message))
}

impl Vector for PowerSeries {
    fn scalars(&self) -> &Ring {
        &self.ring
    }

    fn coordinates(&self) -> impl Iterator<Item = &Padic> {
        self.coefficients.iter()
    }

    fn with_coordinates(&self, coefficients: Vec<Padic>) -> Self {
        Self { ring: self.ring.clone(), coefficients }
    }
}

algebra_operators!(PowerSeries);
constant_operators!(PowerSeries);
checked_operators!(PowerSeries, PowerSeries: Div div DivAssign div_assign = checked_div);

/// Whether the difference is indistinguishable from zero, in all the terms that both series have.
impl PartialEq for PowerSeries {
    #[track_caller]
    fn eq(&self, other: &Self) -> bool {
        let _charge = self.ring.charge_to_caller();
        (self - other).coefficients.iter().all(Padic::is_zero)
    }
}

/// Lowest degree first, without the terms that are exactly zero.
impl fmt::Display for PowerSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let known = self.coefficients.iter().enumerate().filter(|(_, c)| !is_exact_zero(c));
        let unknown = match self.terms() {
            0 => "O(t^0)".into(),
            terms => format!("O({})", power("t", terms)),
        };
        write_sum(f, known.map(|(k, c)| term(c, &power("t", k))).chain([unknown]))
    }
}

impl fmt::Debug for PowerSeries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
