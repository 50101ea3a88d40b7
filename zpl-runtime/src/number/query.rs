//! What is known of one number.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use crate::error::{Error, ErrorKind, value_or_panic};
use crate::exponent::Exponent;
use crate::limits::{MAX_EXPONENT, checked_power};
use crate::residue::{integer, is_finite};
use crate::ring::Ring;
use crate::step::{Fraction, Padic};
use crate::text::{KnownDigits, PrintMode, Style, pad};
use crate::tracker::BigOh;

/// A valuation or a precision as users see it. Inside the library, +∞ is a large `i64`.
pub(crate) fn exponent(n: i64) -> Exponent {
    if is_finite(n) { Exponent::Finite(n) } else { Exponent::Infinite }
}

impl Padic {
    /// The absolute precision, and what limits it.
    #[inline]
    pub(crate) fn precision(&self) -> BigOh {
        self.ring().0.precision_of(self.state())
    }

    /// The absolute precision of the digits that no untracked rounding may have reached.
    pub(crate) fn precision_above_roundings(&self) -> Exponent {
        let untracked = self.state().ball.bounds.untracked().max(-MAX_EXPONENT);
        exponent(self.precision().exponent.min(untracked))
    }

    /// The n of O(p^n). It is infinite only for a constant of no ring, and for an exact zero, which
    /// needs a ring with no absolute cap.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(5, Model::LatticeCap).build()?.approx(50, 8);
    /// assert_eq!(x.precision_absolute(), 8);
    /// assert_eq!(x.valuation(), 2);
    /// assert_eq!(x.precision_relative(), 6);
    /// # Ok::<(), Error>(())
    /// ```
    #[inline]
    pub fn precision_absolute(&self) -> Exponent {
        if self.as_constant().is_some() {
            return Exponent::Infinite;
        }
        exponent(self.precision().exponent)
    }

    /// The number of known digits, from the first that is not zero; 0 if there is none.
    pub fn precision_relative(&self) -> Exponent {
        if self.as_constant().is_some() {
            return if self.is_constant_zero() { 0.into() } else { Exponent::Infinite };
        }
        let digits = self.precision().exponent - self.state().valuation();
        Exponent::Finite(if self.state().is_doubtful() { 0 } else { digits })
    }

    /// The position of the first digit that is not zero, or the precision if none is known.
    ///
    /// # Panics
    ///
    /// If the number is a constant of no ring, other than 0.
    #[inline]
    #[track_caller]
    pub fn valuation(&self) -> Exponent {
        match self.as_constant() {
            None => exponent(self.state().valuation()),
            Some(_) if self.is_constant_zero() => Exponent::Infinite,
            Some(_) => self.panic_for_lack_of("valuation"),
        }
    }

    /// Whether the caps limit this number's precision, so that higher ones may give more digits.
    ///
    /// In `LatticeFloat` it is also true if an untracked rounding may have reached the digits,
    /// which may then be false.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).relative_cap(10).build()?;
    /// assert!(!z5.approx(1, 10).is_precision_capped());
    /// assert!(z5.approx(1, 11).is_precision_capped());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_precision_capped(&self) -> bool {
        self.as_constant().is_none() && self.precision().is_capped()
    }

    /// The centre, cut off at the absolute precision.
    pub(crate) fn known_digits(&self) -> KnownDigits {
        let arithmetic = self.ring().arithmetic();
        let digits = self.precision_relative().finite().unwrap_or(0);
        let unit = arithmetic.unit_of(self.state().ball.centre)
            % integer::power(arithmetic.prime(), digits);
        KnownDigits {
            unit,
            valuation: self.state().valuation(),
            precision: self.precision_absolute(),
        }
    }

    /// The number as it prints in `mode`, whatever the ring's mode is.
    ///
    /// `Digits` falls back on `Bars` for a prime above 61. A constant of no ring prints as a
    /// fraction in every mode.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(5, Model::LatticeCap).build()?.approx(17, 3);
    /// assert_eq!(x.to_string_in(PrintMode::Digits), "...032");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn to_string_in(&self, mode: PrintMode) -> String {
        match self.as_constant() {
            Some(value) => value.to_string(),
            None => self.known_digits().write(self.ring().arithmetic().prime(), mode, Style::Plain),
        }
    }

    /// The known digits in [0, p), from the one at the [valuation](Self::valuation) upwards.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(5, Model::LatticeCap).build()?.approx(85, 4); // 2*5 + 3*5^2
    /// assert_eq!(x.digits(), [2, 3, 0].map(Into::into));
    /// assert_eq!(x.lift()?, 85.into());
    /// assert_eq!(x.residue(2)?, 10.into());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the number is a constant of no ring, other than 0.
    #[track_caller]
    pub fn digits(&self) -> Vec<BigInt> {
        if self.is_constant_zero() {
            return Vec::new();
        }
        let p = value_or_panic(self.ring_for("digits")).arithmetic().prime();
        self.known_digits().digits(p).into_iter().map(BigInt::from).collect()
    }

    /// The least integer ≥ 0 with the known digits.
    ///
    /// # Errors
    ///
    /// If the valuation is negative (see [`lift_to_fraction`](Self::lift_to_fraction)), or the
    /// integer passes the [limit](crate::limits::MAX_POWER_BITS).
    #[track_caller]
    pub fn lift(&self) -> Result<BigInt, Error> {
        if let Some(Fraction { numerator, denominator }) = self.as_constant()
            && denominator.is_one()
            && !numerator.is_negative()
        {
            return Ok(numerator.clone());
        }
        self.ring_for("lift to an integer ≥ 0")?;
        self.require_integral("lift")?;
        Ok(self.lift_to_fraction()?.numerator)
    }

    /// The integer of least absolute value with the known digits; of two, the positive one.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(5, Model::LatticeCap).build()?.approx(-7, 3);
    /// assert_eq!((x.lift()?, x.lift_centered()?), (118.into(), (-7).into()));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`lift`](Self::lift).
    #[inline]
    #[track_caller]
    pub fn lift_centered(&self) -> Result<BigInt, Error> {
        if let Some(value) = self.as_constant().filter(|value| value.denominator.is_one()) {
            return Ok(value.numerator.clone());
        }
        let lift = self.lift()?;
        let Some(precision) = self.precision_absolute().finite().filter(|_| !lift.is_zero()) else {
            return Ok(lift);
        };
        let negative =
            &lift - BigInt::from(integer::power(self.ring().prime().magnitude(), precision));
        Ok(if negative.magnitude() < lift.magnitude() { negative } else { lift })
    }

    /// The least fraction ≥ 0 with the known digits, whatever the valuation. Its denominator is a
    /// power of p. A constant of no ring gives its own value.
    ///
    /// For the fraction with the smallest terms, see
    /// [`rational_reconstruction`](Self::rational_reconstruction).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::qp(2, Model::LatticeCap).build()?.parse("1/2 + O(2)")?;
    /// assert_eq!(x.lift_to_fraction()?.to_string(), "1/2");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If p^(the valuation) passes the [limit](crate::limits::MAX_POWER_BITS).
    pub fn lift_to_fraction(&self) -> Result<Fraction, Error> {
        if let Some(value) = self.as_constant() {
            return Ok(value.clone());
        }
        let KnownDigits { unit, valuation, .. } = self.known_digits();
        Fraction::integer(unit.into()).shifted(self.ring().arithmetic().prime(), valuation)
    }

    /// The number modulo p^`digits`, in [0, p^`digits`).
    ///
    /// # Errors
    ///
    /// If the valuation or `digits` is negative, or fewer digits are known.
    #[track_caller]
    pub fn residue(&self, digits: i64) -> Result<BigInt, Error> {
        if self.is_constant_zero() && digits >= 0 {
            return Ok(BigInt::ZERO);
        }
        let p = self.ring_for("residue")?.arithmetic().prime();
        self.require_integral("residue")?;
        let KnownDigits { unit, valuation, precision } = self.known_digits();
        if digits < 0 {
            let message =
                format!("cannot reduce modulo {p}^{digits}: the exponent must be at least 0");
            return Err(Error::new(ErrorKind::Domain, message));
        }
        if precision < digits {
            let message = format!(
                "too few digits to reduce {self} modulo {p}^{digits}: ask for at most {precision}"
            );
            return Err(Error::new(ErrorKind::InsufficientPrecision, message));
        }
        if digits <= valuation || unit.is_zero() {
            return Ok(BigInt::ZERO);
        }
        let unit = unit % integer::power(p, digits - valuation);
        Ok((unit * checked_power(p, valuation)?).into())
    }

    /// Refuses a number that is not known to be in Z_p, and so has no `wanted`.
    fn require_integral(&self, wanted: &str) -> Result<(), Error> {
        if self.state().valuation() < 0 {
            let message = format!(
                "{self} is not known to be a p-adic integer, so it has no {wanted}: \
                 shift it by its valuation first"
            );
            return Err(Error::new(ErrorKind::NotIntegral, message).certain_if(!self.is_doubtful()));
        }
        Ok(())
    }
}

impl fmt::Display for Padic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mode = self.ring_if_any().map_or(PrintMode::Terse, Ring::print_mode);
        pad(f, &self.to_string_in(mode))
    }
}

impl fmt::Debug for Padic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
