//! Changes of precision and of valuation.

use std::ops::{Shl, ShlAssign, Shr, ShrAssign};

use num_bigint::BigUint;
use num_traits::One;

use crate::error::{Error, ErrorKind, or_panic};
use crate::exponent::Exponent;
use crate::limits::check_exponent;
use crate::model::{Ball, Node};
use crate::ring::watched;
use crate::step::{Linearization, Padic, input_bound};
use crate::text::{KnownDigits, Literal};
use crate::tracker::{BigOh, Source};

impl Padic {
    /// The number + O(p^`precision`), still correlated with it. The precision is an `i64` or an
    /// [`Exponent`], so the compiler cannot infer the type of `n.into()`: write `i64::from(n)`.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(5, Model::LatticeCap).build()?.approx(17, 3);
    /// assert_eq!(x.add_bigoh(1).to_string(), "2 + O(5)");
    /// assert_eq!(x.add_bigoh(1).lift_to_precision(4).to_string(), "2 + O(5^4)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`checked_add_bigoh`](Self::checked_add_bigoh) returns an error.
    #[must_use]
    #[track_caller]
    pub fn add_bigoh(&self, precision: impl Into<Exponent>) -> Self {
        or_panic!(self.checked_add_bigoh(precision))
    }

    /// [`add_bigoh`](Self::add_bigoh), with an error in place of a panic.
    ///
    /// # Errors
    ///
    /// If the precision is below the [limit](crate::limits::MAX_EXPONENT), or the number is a
    /// constant of no ring.
    #[track_caller]
    pub fn checked_add_bigoh(&self, precision: impl Into<Exponent>) -> Result<Self, Error> {
        watched!(self, self.checked_add_bigoh(precision));
        match precision.into() {
            Exponent::Infinite => Ok(self.clone()),
            precision => self.with_error(input_bound(precision)?),
        }
    }

    /// The number + `error`, still correlated with it.
    #[track_caller]
    pub(crate) fn with_error(&self, error: BigOh) -> Result<Self, Error> {
        self.ring_for("O-term")?;
        self.scaled(0, error)
    }

    /// The known digits, padded with zeros up to `precision` or the cap.
    ///
    /// The result is a new input, independent of every other number. If the number is that precise
    /// already, it is the number itself.
    #[must_use]
    #[track_caller]
    pub fn lift_to_precision(&self, precision: i64) -> Self {
        or_panic!(self.checked_lift_to_precision(precision))
    }

    /// [`lift_to_precision`](Self::lift_to_precision), with an error in place of a panic.
    ///
    /// # Errors
    ///
    /// If the precision is below the [limit](crate::limits::MAX_EXPONENT), or the ring is out of
    /// memory.
    #[track_caller]
    pub fn checked_lift_to_precision(&self, precision: i64) -> Result<Self, Error> {
        watched!(self, self.checked_lift_to_precision(precision));
        if self.precision_absolute() >= precision {
            return Ok(self.clone());
        }
        let KnownDigits { unit, valuation, .. } = self.known_digits();
        let (numerator, denominator) = (unit.into(), BigUint::one());
        let literal =
            Literal { numerator, denominator, shift: valuation, precision: precision.into() };
        // Under higher caps a capped number might have had those digits, and more.
        let source = if self.is_precision_capped() { Source::Cap } else { Source::Input };
        self.ring().independent(&literal, source)
    }

    /// The number divided by p^(its valuation).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(5, Model::LatticeCap).build()?.approx(50, 4);
    /// assert_eq!(x.unit_part()?.to_string(), "2 + O(5^2)");
    /// assert_eq!((&x << 1).to_string(), "2*5^3 + O(5^5)");
    /// assert_eq!((&x >> 3).to_string(), "2*5^-1 + O(5)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the number is indistinguishable from zero.
    #[track_caller]
    pub fn unit_part(&self) -> Result<Self, Error> {
        watched!(self, self.unit_part());
        self.ring_for("unit part")?;
        if self.is_doubtful() {
            let message =
                format!("{self} has no unit part: there are too few digits to tell it from zero");
            return Err(Error::new(ErrorKind::InsufficientPrecision, message)
                .certain_if(self.is_surely_zero()));
        }
        self.scaled(-self.state().valuation(), BigOh::NONE)
    }

    /// `self << k`, the product by p^`k`. A negative `k` gives the checked form of `>>`.
    ///
    /// # Errors
    ///
    /// If the valuation would pass its [limit](crate::limits::MAX_EXPONENT), or the number is a
    /// constant of no ring.
    #[track_caller]
    pub fn checked_shl(&self, k: i64) -> Result<Self, Error> {
        watched!(self, self.checked_shl(k));
        self.scaled(k, BigOh::NONE)
    }

    /// `self`·p^`shift` + `extra`, as one variable.
    #[track_caller]
    fn scaled(&self, shift: i64, extra: BigOh) -> Result<Self, Error> {
        if self.as_constant().is_some() && (shift == 0 || self.is_constant_zero()) {
            return Ok(self.clone());
        }
        let ring = self.ring_for("product by a power of p")?;
        let shift = check_exponent("shift", shift)?;
        let Ball { centre, bounds } = self.state().ball;
        let ball = Ball { centre: centre.shifted(shift), bounds: bounds.scaled(shift) };
        let mut output = Linearization::of_node(Node { ball, ..self.state().node() });
        output.terms.push(self.state().term(ring.arithmetic().one().shifted(shift)));
        ring.linearize(&output.with_error(extra))
    }
}

macro_rules! shifts {
    ($($Op:ident $op:ident $OpAssign:ident $op_assign:ident by $sign:literal: $doc:literal),*) => {$(
        #[doc = $doc]
        impl $Op<i64> for &Padic {
            type Output = Padic;

            #[track_caller]
            fn $op(self, k: i64) -> Padic {
                or_panic!(self.checked_shl(k.saturating_mul($sign)))
            }
        }

        #[doc = $doc]
        impl $Op<i64> for Padic {
            type Output = Padic;

            #[track_caller]
            fn $op(self, k: i64) -> Padic {
                (&self).$op(k)
            }
        }

        impl $OpAssign<i64> for Padic {
            #[track_caller]
            fn $op_assign(&mut self, k: i64) {
                *self = (&*self).$op(k);
            }
        }
    )*};
}

shifts!(
    Shl shl ShlAssign shl_assign by 1: "The product by p^k.",
    Shr shr ShrAssign shr_assign by -1: "The quotient by p^k. No digit is dropped, so it may leave Z_p."
);
