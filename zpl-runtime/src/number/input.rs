//! The numbers that a program makes from integers and fractions.

use super::argument::InputValue;
use crate::error::{Error, or_panic};
use crate::exponent::Exponent;
use crate::origin::Origin;
use crate::ring::{Ring, watched};
use crate::step::{Exact, Fraction, Operation, Padic};

impl Ring {
    /// `value` + O(p^`precision`), independent of every other number.
    ///
    /// The value is whatever converts into a [`BigInt`](crate::BigInt), a [`Fraction`], or with the feature
    /// `num-rational` a `Ratio`. If the caps keep fewer digits, [`Padic::is_precision_capped`] says so.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// assert_eq!(z5.approx(-108, 3).to_string(), "2 + 3*5 + O(5^3)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`checked_approx`](Self::checked_approx) returns an error.
    #[track_caller]
    pub fn approx<Via>(&self, value: impl InputValue<Via>, precision: i64) -> Padic {
        or_panic!(self.checked_approx(value, precision))
    }

    /// [`approx`](Self::approx), for a value or a precision that may be invalid.
    ///
    /// # Errors
    ///
    /// If the number is not in Z_p and the ring is, if a denominator is zero, or if the precision
    /// is below the [limit](crate::limits::MAX_EXPONENT).
    #[track_caller]
    pub fn checked_approx<Via>(
        &self,
        value: impl InputValue<Via>,
        precision: i64,
    ) -> Result<Padic, Error> {
        watched!(self, self.checked_approx(value, precision));
        self.input_fraction(value.into_terms().reduced(), precision.into())
    }

    /// `value`, with as many digits as the caps keep.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).relative_cap(4).build()?;
    /// assert_eq!(z5.exact(10).to_string(), "2*5 + O(5^5)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the value is a fraction that [`fraction`](Self::fraction) refuses.
    #[track_caller]
    pub fn exact<Via>(&self, value: impl InputValue<Via>) -> Padic {
        or_panic!(self.input_fraction(value.into_terms().reduced(), Exponent::Infinite))
    }

    /// An [exact](Self::exact) 0.
    #[track_caller]
    pub fn zero(&self) -> Padic {
        self.exact(0)
    }

    /// An [exact](Self::exact) 1.
    #[track_caller]
    pub fn one(&self) -> Padic {
        self.exact(1)
    }

    /// `numerator`/`denominator`, with as many digits as the caps keep.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).relative_cap(3).build()?;
    /// assert_eq!(z5.fraction(1, 2)?.to_string(), "3 + 2*5 + 2*5^2 + O(5^3)");
    /// assert!(z5.fraction(1, 5).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the denominator is zero, or if the fraction is not in Z_p and the ring is.
    #[track_caller]
    pub fn fraction<A, B>(
        &self,
        numerator: impl InputValue<A>,
        denominator: impl InputValue<B>,
    ) -> Result<Padic, Error> {
        watched!(self, self.fraction(numerator, denominator));
        let (a, b) = (numerator.into_terms(), denominator.into_terms());
        let quotient = b.reduced().and_then(|b| a.reduced()?.combined(Operation::Div, &b));
        self.input_fraction(quotient, Exponent::Infinite)
    }

    /// [`exact`](Self::exact), with an error in place of a panic.
    ///
    /// # Errors
    ///
    /// If the denominator is zero, or if the value is not in Z_p and the ring is.
    #[track_caller]
    pub fn checked_exact(&self, value: impl Exact) -> Result<Padic, Error> {
        watched!(self, self.checked_exact(value));
        self.input_fraction(value.operand().fraction(), Exponent::Infinite)
    }

    #[track_caller]
    fn input_fraction(
        &self,
        value: Result<Fraction, Error>,
        precision: Exponent,
    ) -> Result<Padic, Error> {
        let origin = Origin::caller();
        self.input(&value.map_err(|error| self.0.refuse(origin, error))?.into_literal(precision))
    }
}
