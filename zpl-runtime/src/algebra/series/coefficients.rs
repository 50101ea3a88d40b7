//! The type of power series: making one, and reading it.

use crate::algebra::operators::{ConstantTerm, Vector};
use crate::limits::MAX_SERIES_TERMS;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, Exact, PolynomialOver};

/// A power series in t with p-adic coefficients, known modulo t^n.
///
/// `+ - * /` take series, polynomials, numbers and exact values, and panic where the `checked_`
/// forms return an error. A result has as many terms as the shorter operand, but for zeros at the
/// start of a [factor](Self::checked_mul) or in a [quotient](Self::checked_div).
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
///
/// Its methods are those of [`PowerSeriesOver`].
pub type PowerSeries = PowerSeriesOver<crate::Ring>;

/// A [`PowerSeries`] over a [`Ring`](crate::Ring) or over an [`Extension`](crate::Extension).
///
/// Besides the errors that it lists, a method fails if it would take
/// [too many products](crate::limits::MAX_COEFFICIENT_PRODUCTS). An argument outside a function's domain gives
/// `DivisionByZero` in a quotient, an inverse or `solve_separable`, `NoRoot` in `sqrt`, and otherwise `Domain`.
/// Where the digits do not decide, the last two become `InsufficientPrecision`.
///
/// ```
/// use zpl_runtime::{Extension, PowerSeriesOver, prelude::*};
///
/// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
/// let k = Extension::new(&q5.parse_polynomial("x^2 - 5")?, "a")?;
/// let t = PowerSeriesOver::variable(&k, 5)?;
/// assert!((1 - k.generator() * t).inverse()?.coefficients()[4] == 25);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct PowerSeriesOver<R: BaseRing> {
    pub(super) ring: R,
    /// Lowest degree first, all in `ring`. The next one is unknown.
    pub(super) coefficients: Vec<R::Element>,
}

impl<R: BaseRing> PowerSeriesOver<R> {
    /// The series that starts with these n coefficients, + O(t^n).
    ///
    /// # Errors
    ///
    /// If a coefficient belongs to another ring, or n passes the [limit](MAX_SERIES_TERMS).
    #[track_caller]
    pub fn new(
        ring: &R,
        coefficients: impl IntoIterator<Item = R::Element>,
    ) -> Result<Self, Error> {
        watched!(ring, PowerSeries::new(ring, coefficients));
        let coefficients: Vec<R::Element> =
            coefficients.into_iter().take(MAX_SERIES_TERMS + 1).collect();
        check_terms(ring, coefficients.len())?;
        let _charge = ring.charge_to_caller();
        Ok(Self { ring: ring.clone(), coefficients: ring.adopt_all(&coefficients)? })
    }

    /// The series that starts with these n integers or fractions, as [exact](crate::Ring::exact)
    /// coefficients, + O(t^n).
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let f = PowerSeries::from_integers(&Ring::zp(5, Model::LatticeCap).build()?, [1, -2, 0])?;
    /// assert!((1 / f).coefficients() == [1, 2, 4]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If [`Ring::fraction`](crate::Ring::fraction) refuses a coefficient, or n passes the [limit](MAX_SERIES_TERMS).
    #[track_caller]
    pub fn from_integers(
        ring: &R,
        coefficients: impl IntoIterator<Item: Exact>,
    ) -> Result<Self, Error> {
        watched!(ring, PowerSeries::from_integers(ring, coefficients));
        let values: Vec<_> = coefficients.into_iter().take(MAX_SERIES_TERMS + 1).collect();
        let _charge = ring.charge_to_caller();
        check_terms(ring, values.len())?;
        let coefficients = values.iter().map(|c| ring.checked_exact(c));
        Ok(Self { ring: ring.clone(), coefficients: coefficients.collect::<Result<_, _>>()? })
    }

    /// `polynomial` + O(t^`terms`).
    ///
    /// # Errors
    ///
    /// If `terms` passes the [limit](MAX_SERIES_TERMS).
    #[track_caller]
    pub fn from_polynomial(polynomial: &PolynomialOver<R>, terms: usize) -> Result<Self, Error> {
        watched!(polynomial.ring(), PowerSeries::from_polynomial(polynomial, terms));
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
    pub fn variable(ring: &R, terms: usize) -> Result<Self, Error> {
        let _charge = ring.charge_to_caller();
        Self::padded(ring, &[ring.checked_zero()?, ring.checked_one()?], terms)
    }

    /// The first `terms` of the series that has exact zeros after the coefficients `start`.
    #[track_caller]
    pub(super) fn padded(ring: &R, start: &[R::Element], terms: usize) -> Result<Self, Error> {
        let _charge = ring.charge_to_caller();
        check_terms(ring, terms)?;
        let zeros = std::iter::repeat_with(|| ring.checked_zero());
        let coefficients = start.iter().cloned().map(Ok).chain(zeros).take(terms);
        Self::new(ring, coefficients.collect::<Result<Vec<_>, _>>()?)
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The known coefficients, lowest degree first.
    pub fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }

    /// The coefficient of t^`degree`.
    ///
    /// # Errors
    ///
    /// If the O-term hides it.
    #[track_caller]
    pub fn coefficient(&self, degree: usize) -> Result<R::Element, Error> {
        match self.coefficients.get(degree) {
            Some(c) => Ok(c.clone()),
            None => Err(hidden_term(&self.ring, self.terms(), degree)),
        }
    }

    /// The n of O(t^n): the number of known coefficients.
    pub fn terms(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether every known coefficient is indistinguishable from zero.
    #[track_caller]
    pub fn is_zero(&self) -> bool {
        self.ring.are_all_zero(&self.coefficients)
    }

    /// The polynomial of the known terms of degree below `n`.
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let f = PowerSeries::from_integers(&Ring::zp(5, Model::LatticeCap).build()?, [1, 2, 3])?;
    /// assert!(f.truncate(2).coefficients() == [1, 2]);
    /// assert!(f.map(|c| c.pow(2))?.truncate(9).coefficients() == [1, 4, 9]);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn truncate(&self, n: usize) -> PolynomialOver<R> {
        PolynomialOver::zero(&self.ring).with_coordinates(self.add_bigoh(n).coefficients)
    }

    /// The series + O(t^`terms`).
    #[must_use]
    pub fn add_bigoh(&self, terms: usize) -> Self {
        self.with_coordinates(self.coefficients.iter().take(terms).cloned().collect())
    }
}

impl<R: BaseRing> ConstantTerm for PowerSeriesOver<R> {
    fn constant_term(&self) -> Option<&R::Element> {
        self.coefficients.first()
    }

    fn with_constant_term(&self, constant: R::Element) -> Self {
        let mut series = self.clone();
        if let Some(first) = series.coefficients.first_mut() {
            *first = constant;
        }
        series
    }
}

/// The error for the term of a `degree` that O(t^`known`) hides.
#[track_caller]
pub(super) fn hidden_term<R: BaseRing, N: std::fmt::Display>(
    ring: &R,
    known: N,
    degree: N,
) -> Error {
    let message = format!("a series + O(t^{known}) has no known term of degree {degree}");
    ring.error(ErrorKind::InsufficientPrecision, message)
}

#[track_caller]
fn check_terms<R: BaseRing>(ring: &R, terms: usize) -> Result<(), Error> {
    if terms <= MAX_SERIES_TERMS {
        return Ok(());
    }
    let message = format!("this series has more terms than the limit of {MAX_SERIES_TERMS}");
    Err(ring.error(ErrorKind::LimitExceeded, message))
}

impl<R: BaseRing> Vector for PowerSeriesOver<R> {
    type Base = R;

    fn scalars(&self) -> &R {
        &self.ring
    }

    fn coordinates(&self) -> impl Iterator<Item = &R::Element> {
        self.coefficients.iter()
    }

    fn with_coordinates(&self, coefficients: Vec<R::Element>) -> Self {
        Self { ring: self.ring.clone(), coefficients }
    }
}
