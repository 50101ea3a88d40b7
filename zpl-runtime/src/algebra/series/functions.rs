//! Square roots, exponentials, logarithms and reversion of series.

use super::coefficients::PowerSeriesOver;
use super::truncated;
use crate::algebra::base::Coefficient;
use crate::algebra::operators::Vector;
use crate::algebra::recurrence::square_root;
use crate::algebra::termwise::{derivative, over_degrees};
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, RingElement};

impl<R: BaseRing> PowerSeriesOver<R> {
    /// The square root whose first coefficient is the [`sqrt`](crate::Padic::sqrt) of this one's.
    ///
    /// The series may start with an even number of exact zeros: the root of t² + O(t⁶) is t + O(t⁵).
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let t = PowerSeries::variable(&Ring::zp(7, Model::LatticeCap).build()?, 5)?;
    /// assert!((1 - 4 * t).sqrt()?.coefficients() == [1, -2, -2, -4, -10]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the first term has an odd degree, or its coefficient is no square or has too few digits
    /// to tell.
    #[track_caller]
    pub fn sqrt(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.sqrt());
        let _charge = self.ring.charge_to_caller();
        let (zeros, rest) = (self.leading_zeros(), self.after_zeros());
        let Some(first) = rest.first() else {
            return self.times_power(zeros.div_ceil(2), Vec::new());
        };
        if zeros % 2 == 1 && !first.is_doubtful() {
            let message = "cannot take the square root of a series that starts in an odd degree";
            return Err(self.ring.error(ErrorKind::NoRoot, message));
        }
        let first = first.sqrt().map_err(|error| error.within("the first term of a series"))?;
        self.times_power(zeros / 2, square_root(&self.ring, rest, first)?)
    }

    /// The exponential. It may leave Z_p.
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let t = PowerSeries::variable(&Ring::qp(3, Model::LatticeCap).build()?, 5)?;
    /// assert_eq!(t.exp()?.coefficients()[4].rational_reconstruction()?.to_string(), "1/24");
    /// assert!(t.exp()?.log()? == t);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the constant term has no [exponential](crate::Padic::exp).
    #[track_caller]
    pub fn exp(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.exp());
        let _charge = self.ring.charge_to_caller();
        let first = self.of_constant_term("exponential", R::Element::exp)?;
        let derivative = derivative(&self.coefficients)?;
        Ok(self.with_coordinates(truncated::exponential(&self.ring, &derivative, first)?))
    }

    /// The logarithm. It may leave Z_p.
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let t = PowerSeries::variable(&Ring::qp(3, Model::LatticeCap).build()?, 5)?;
    /// assert_eq!((1 + t).log()?.coefficients()[4].rational_reconstruction()?.to_string(), "-1/4");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the constant term has no [logarithm](crate::Padic::log): it must be a unit.
    #[track_caller]
    pub fn log(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.log());
        let _charge = self.ring.charge_to_caller();
        let first = self.of_constant_term("logarithm", R::Element::log)?;
        let f = &self.coefficients;
        let rest = over_degrees(&truncated::quotient(&self.ring, &derivative(f)?, f)?, 1)?;
        Ok(self.with_coordinates([first].into_iter().chain(rest).collect()))
    }

    /// The series g with `self`(g) = t, which has as many terms.
    ///
    /// The constant term is taken to be zero, as in [`compose`](Self::compose).
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let t = &PowerSeries::variable(&Ring::zp(2, Model::LatticeCap).build()?, 6)?;
    /// assert!((t - t * t).reverse()?.coefficients() == [0, 1, 1, 2, 5, 14]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the constant term is not zero or is a guess that the ring refuses, or if the coefficient
    /// of t is unknown or indistinguishable from zero.
    #[track_caller]
    pub fn reverse(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.reverse());
        let _charge = self.ring.charge_to_caller();
        let (kind, reason) = match &self.coefficients[..] {
            [constant, ..] if !constant.tests_zero() => {
                (ErrorKind::Domain, format!("constant term is {constant}: it must be zero"))
            }
            [] | [_] => (ErrorKind::InsufficientPrecision, "coefficient of t is unknown".into()),
            [_, linear, ..] if linear.is_surely_zero() => {
                (ErrorKind::Domain, "coefficient of t is zero".into())
            }
            [_, linear, ..] if linear.is_doubtful() => (
                ErrorKind::InsufficientPrecision,
                format!("coefficient of t is indistinguishable from zero: it is {linear}"),
            ),
            [constant, ..] => {
                self.ring.take_as_zero([constant], "the reversion of a series")?;
                return self.times_power(1, truncated::reversion(&self.ring, &self.coefficients)?);
            }
        };
        Err(self.ring.error(kind, format!("cannot reverse a series whose {reason}")))
    }

    /// `function` of the constant term. An error calls it by its `name`.
    fn of_constant_term(
        &self,
        name: &str,
        function: fn(&R::Element) -> Result<R::Element, Error>,
    ) -> Result<R::Element, Error> {
        let Some(constant) = self.coefficients.first() else {
            let message =
                format!("cannot take the {name} of a series whose constant term is unknown");
            return Err(self.ring.error(ErrorKind::InsufficientPrecision, message));
        };
        function(constant).map_err(|error| error.within("the constant term of a series"))
    }
}
