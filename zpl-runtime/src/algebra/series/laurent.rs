//! Laurent series: power series over a power of t.

use super::coefficients::{PowerSeriesOver, hidden_term};
use crate::algebra::base::Coefficient;
use crate::algebra::operators::{ConstantTerm, Vector, power_by_squaring};
use crate::algebra::termwise::{count, times_degrees};
use crate::error::or_panic;
use crate::limits::MAX_SERIES_TERMS;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind};

/// A series in t that may have finitely many terms of negative degree, known modulo t^n.
///
/// Make one from a [`PowerSeries`](crate::PowerSeries), then [`shift`](Self::shift) or divide it.
/// `+ - * /` take Laurent series, power series, polynomials, numbers and exact values, and panic where
/// the `checked_` forms return an error.
///
/// ```
/// use zpl_runtime::{LaurentSeries, PowerSeries, prelude::*};
///
/// let q5 = Ring::qp(5, Model::LatticeProved).build()?;
/// let t = &LaurentSeries::from(PowerSeries::variable(&q5, 5)?);
/// let f = 1 / (t * t - t);
/// assert!(f.lowest_degree() == -1 && f.coefficients() == [-1, -1, -1, -1]);
/// assert!(f.derivative()?.coefficient(-2)? == 1);
/// # Ok::<(), Error>(())
/// ```
///
/// Its methods are those of [`LaurentSeriesOver`].
pub type LaurentSeries = LaurentSeriesOver<crate::Ring>;

/// A [`LaurentSeries`] over a [`Ring`](crate::Ring) or over an [`Extension`](crate::Extension).
///
/// ```
/// use zpl_runtime::{Extension, LaurentSeriesOver, PowerSeriesOver, prelude::*};
///
/// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
/// let k = Extension::new(&q5.parse_polynomial("x^2 - 5")?, "a")?;
/// let t = &PowerSeriesOver::variable(&k, 5)?;
/// let f = 1 / LaurentSeriesOver::from(t - k.generator() * t * t);
/// assert!(f.coefficient(-1)? == 1 && f.coefficient(1)? == 5);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct LaurentSeriesOver<R: BaseRing> {
    /// This series times t^`pole`.
    numerator: PowerSeriesOver<R>,
    pole: usize,
}

impl<R: BaseRing> From<PowerSeriesOver<R>> for LaurentSeriesOver<R> {
    fn from(numerator: PowerSeriesOver<R>) -> Self {
        Self { numerator, pole: 0 }
    }
}

impl<R: BaseRing> LaurentSeriesOver<R> {
    /// t^`degree`·`series`, with as low a pole as its exact zeros allow.
    fn new(series: &PowerSeriesOver<R>, degree: i64) -> Result<Self, Error> {
        let pole = usize::try_from(degree.min(0).unsigned_abs()).unwrap_or(usize::MAX);
        let cancelled = series.leading_zeros().min(pole);
        let pole = pole - cancelled;
        if pole > MAX_SERIES_TERMS {
            let message =
                format!("a pole of order {pole} is beyond the limit of {MAX_SERIES_TERMS}");
            return Err(series.ring.error(ErrorKind::LimitExceeded, message));
        }
        Ok(Self { numerator: series.shift(degree.max(0) - cancelled as i64)?, pole })
    }

    /// The series over t^(its lowest degree).
    pub(in crate::algebra) fn numerator(&self) -> &PowerSeriesOver<R> {
        &self.numerator
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.numerator.ring
    }

    /// The degree of the first of the [`coefficients`](Self::coefficients). It is at most 0.
    pub fn lowest_degree(&self) -> i64 {
        -(self.pole as i64)
    }

    /// The known coefficients, from the [lowest degree](Self::lowest_degree) up.
    pub fn coefficients(&self) -> &[R::Element] {
        &self.numerator.coefficients
    }

    /// The n of O(t^n).
    pub fn precision_absolute(&self) -> i64 {
        self.lowest_degree() + self.numerator.terms() as i64
    }

    /// The coefficient of t^`degree`. That of −1 is the residue.
    ///
    /// # Errors
    ///
    /// If the O-term hides it.
    #[track_caller]
    pub fn coefficient(&self, degree: i64) -> Result<R::Element, Error> {
        let _charge = self.ring().charge_to_caller();
        let known = self.precision_absolute();
        if degree >= known {
            return Err(hidden_term(self.ring(), known, degree));
        }
        match usize::try_from(degree - self.lowest_degree()) {
            Ok(index) => Ok(self.coefficients()[index].clone()),
            Err(_) => self.ring().checked_zero(),
        }
    }

    /// The degree of the first term, as [`PowerSeriesOver::valuation`] finds it.
    ///
    /// # Errors
    ///
    /// If the ring refuses a guess.
    #[track_caller]
    pub fn valuation(&self) -> Result<i64, Error> {
        Ok(self.lowest_degree() + self.numerator.valuation()? as i64)
    }

    /// The product by t^`k`.
    ///
    /// # Errors
    ///
    /// If the terms or the order of the pole pass the [limit](MAX_SERIES_TERMS).
    #[track_caller]
    pub fn shift(&self, k: i64) -> Result<Self, Error> {
        watched!(self.ring(), self.shift(k));
        let _charge = self.ring().charge_to_caller();
        Self::new(&self.numerator, self.lowest_degree().saturating_add(k))
    }

    /// This series as a power series, if it has no pole. Coefficients of negative degree that are
    /// indistinguishable from zero [count as guesses](crate::Ring::number_of_guesses).
    ///
    /// # Errors
    ///
    /// If one of them is not zero or is hidden by the O-term, or if the ring refuses a guess.
    #[track_caller]
    pub fn power_series(&self) -> Result<PowerSeriesOver<R>, Error> {
        watched!(self.ring(), self.power_series());
        let _charge = self.ring().charge_to_caller();
        let (kind, reason) = match self.valuation()? {
            0.. => return self.numerator.shift(self.lowest_degree()),
            degree if degree < self.precision_absolute() => {
                (ErrorKind::Domain, format!("has a pole of order {}", -degree))
            }
            degree => (ErrorKind::InsufficientPrecision, format!("is O(t^{degree})")),
        };
        Err(self.ring().error(kind, format!("cannot make a power series of one that {reason}")))
    }

    /// `self + other`.
    ///
    /// # Errors
    ///
    /// If the series belong to two rings.
    #[track_caller]
    pub fn checked_add(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_add(other));
        self.termwise(other, PowerSeriesOver::checked_add)
    }

    /// `self - other`.
    ///
    /// # Errors
    ///
    /// If the series belong to two rings.
    #[track_caller]
    pub fn checked_sub(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_sub(other));
        self.termwise(other, PowerSeriesOver::checked_sub)
    }

    #[track_caller]
    fn termwise(
        &self,
        other: &Self,
        operation: impl Fn(
            &PowerSeriesOver<R>,
            &PowerSeriesOver<R>,
        ) -> Result<PowerSeriesOver<R>, Error>,
    ) -> Result<Self, Error> {
        let _charge = self.ring().charge_to_caller();
        let pole = self.pole.max(other.pole);
        Self::new(&operation(&self.over(pole)?, &other.over(pole)?)?, -(pole as i64))
    }

    /// This series times t^`pole`, for a `pole` of at least its own.
    fn over(&self, pole: usize) -> Result<PowerSeriesOver<R>, Error> {
        self.numerator.times_power(pole - self.pole, self.coefficients().to_vec())
    }

    /// `self * other`.
    ///
    /// # Errors
    ///
    /// If the series belong to two rings, or the order of the pole passes the
    /// [limit](MAX_SERIES_TERMS).
    #[track_caller]
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_mul(other));
        let _charge = self.ring().charge_to_caller();
        let degree = self.lowest_degree() + other.lowest_degree();
        Self::new(&self.numerator.checked_mul(&other.numerator)?, degree)
    }

    /// `self / divisor`. The divisor's first term is found as in [`PowerSeriesOver::checked_div`].
    ///
    /// # Errors
    ///
    /// If its coefficient is indistinguishable from zero, if the ring refuses a guess, or as for a
    /// [product](Self::checked_mul).
    #[track_caller]
    pub fn checked_div(&self, divisor: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_div(divisor));
        let _charge = self.ring().charge_to_caller();
        let (unit, degree) = divisor.as_divisor()?;
        Self::new(&self.numerator.checked_div(&unit)?, self.lowest_degree() - degree)
    }

    /// `1 / self`.
    ///
    /// # Errors
    ///
    /// As for a [quotient](Self::checked_div).
    #[track_caller]
    pub fn inverse(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.inverse());
        let _charge = self.ring().charge_to_caller();
        let (unit, degree) = self.as_divisor()?;
        Self::new(&unit.inverse()?, -degree)
    }

    /// The u and k for which this series is t^k·u, where u(0) is known not to be zero.
    fn as_divisor(&self) -> Result<(PowerSeriesOver<R>, i64), Error> {
        let zeros = self.numerator.zeros_of_divisor()?;
        self.ring().take_as_zero(&self.coefficients()[..zeros], "a quotient of series")?;
        Ok((self.numerator.shift(-(zeros as i64))?, self.lowest_degree() + zeros as i64))
    }

    /// The `n`-th power.
    ///
    /// # Errors
    ///
    /// As for a [product](Self::checked_mul), and for the [inverse](Self::inverse) if `n` is
    /// negative.
    #[track_caller]
    pub fn pow(&self, n: i64) -> Result<Self, Error> {
        watched!(self.ring(), self.pow(n));
        let _charge = self.ring().charge_to_caller();
        let base = if n < 0 { &self.inverse()? } else { self };
        let power = power_by_squaring(base, n.unsigned_abs(), Self::checked_mul)?;
        power.map_or_else(|| self.numerator.pow(0).map(Self::from), Ok)
    }

    /// The square root, as for a [power series](PowerSeriesOver::sqrt).
    ///
    /// # Errors
    ///
    /// If the first term has an odd degree, or its coefficient is no square or has too few digits
    /// to tell.
    #[track_caller]
    pub fn sqrt(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.sqrt());
        let _charge = self.ring().charge_to_caller();
        let half = self.pole.div_ceil(2);
        Self::new(&self.over(2 * half)?.sqrt()?, -(half as i64))
    }

    /// The derivative.
    ///
    /// # Errors
    ///
    /// If the order of the pole passes the [limit](MAX_SERIES_TERMS).
    #[track_caller]
    pub fn derivative(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.derivative());
        let _charge = self.ring().charge_to_caller();
        let coefficients = times_degrees(self.coefficients(), self.lowest_degree())?;
        Self::new(&self.numerator.with_coordinates(coefficients), self.lowest_degree() - 1)
    }

    /// The integral with the constant term 0.
    ///
    /// A coefficient of 1/t that is indistinguishable from zero is taken to be zero, and
    /// [counts as a guess](crate::Ring::number_of_guesses).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let f = Ring::qp(5, Model::LatticeCap).build()?.parse_laurent_series("3*t^-2 + 4*t + O(t^2)")?;
    /// assert!(f.integral()?.coefficients() == [-3, 0, 0, 2]);
    /// assert!(f.shift(1)?.integral().is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If that coefficient is not zero or is hidden by the O-term, or if the ring refuses the guess.
    #[track_caller]
    pub fn integral(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.integral());
        let (ring, _charge) = (self.ring(), self.ring().charge_to_caller());
        let residue = self.coefficient(-1)?;
        if !residue.tests_zero() {
            let message = format!(
                "cannot integrate a series whose residue is {residue}: subtract that term, whose \
                 integral is a logarithm"
            );
            return Err(ring.error(ErrorKind::Domain, message));
        }
        ring.take_as_zero([&residue], "the integral of a series")?;
        let terms = self.coefficients().iter().zip(self.lowest_degree() + 1..);
        let terms = terms.map(|(c, k)| if k == 0 { ring.checked_zero() } else { c.div_integer(k) });
        let numerator = self.numerator.with_coordinates(terms.collect::<Result<_, _>>()?);
        Self::new(&numerator, self.lowest_degree() + 1)
    }

    /// The series + O(t^`degree`).
    ///
    /// # Errors
    ///
    /// If −`degree` passes the [limit](MAX_SERIES_TERMS).
    #[track_caller]
    pub fn add_bigoh(&self, degree: i64) -> Result<Self, Error> {
        watched!(self.ring(), self.add_bigoh(degree));
        let _charge = self.ring().charge_to_caller();
        let numerator =
            self.numerator.add_bigoh(count(degree.saturating_sub(self.lowest_degree())));
        Self::new(&numerator, degree.min(self.lowest_degree()))
    }

    /// The known terms, padded with exact zeros up to O(t^`degree`).
    ///
    /// # Errors
    ///
    /// If the terms pass the [limit](MAX_SERIES_TERMS).
    #[track_caller]
    pub fn lift_to_precision(&self, degree: i64) -> Result<Self, Error> {
        watched!(self.ring(), self.lift_to_precision(degree));
        let terms = count(degree.saturating_sub(self.lowest_degree()));
        Ok(Self { numerator: self.numerator.lift_to_precision(terms)?, pole: self.pole })
    }

    /// Whether every known coefficient is indistinguishable from zero.
    #[track_caller]
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }
}

impl<R: BaseRing> ConstantTerm for LaurentSeriesOver<R> {
    fn constant_term(&self) -> Option<&R::Element> {
        self.coefficients().get(self.pole)
    }

    fn with_constant_term(&self, constant: R::Element) -> Self {
        let mut series = self.clone();
        if let Some(own) = series.numerator.coefficients.get_mut(self.pole) {
            *own = constant;
        }
        series
    }
}

impl<R: BaseRing> Vector for LaurentSeriesOver<R> {
    type Base = R;

    fn scalars(&self) -> &R {
        self.ring()
    }

    fn coordinates(&self) -> impl Iterator<Item = &R::Element> {
        self.coefficients().iter()
    }

    fn with_coordinates(&self, coefficients: Vec<R::Element>) -> Self {
        Self { numerator: self.numerator.with_coordinates(coefficients), pole: self.pole }
    }
}

/// Whether the difference is indistinguishable from zero, in all the terms that both series have.
impl<R: BaseRing> PartialEq for LaurentSeriesOver<R> {
    #[track_caller]
    fn eq(&self, other: &Self) -> bool {
        let _charge = self.ring().charge_to_caller();
        self.ring().are_all_zero(or_panic!(self.checked_sub(other)).coefficients())
    }
}
