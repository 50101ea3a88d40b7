//! Functions of p-adic numbers. Each value is one variable, made from the function's value and
//! derivative at the argument's centre and from a bound on the rest of its Taylor series.

mod custom;
mod exponential;
mod power;
mod radical;
mod reconstruction;
mod residue_root;
mod special;

use std::iter::successors;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

pub use custom::Tangent;

use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::limits::MAX_POWERING_BITS;
use crate::origin::Origin;
use crate::residue::{Arithmetic, INFINITY, Scalar};
use crate::step::{Linearization, Padic, remainder_from};

/// A number that is distinguishable from zero: `unit`·p^`valuation`, with `digits` known digits.
struct Nonzero {
    /// The centre's unit, which has more digits than are known.
    unit: Scalar,
    valuation: i64,
    digits: i64,
}

impl Padic {
    fn prime(&self) -> &BigUint {
        self.ring().prime().magnitude()
    }

    fn arithmetic(&self) -> &Arithmetic {
        self.ring().arithmetic()
    }

    /// Whether it is the constant of no ring with this value.
    fn is_constant(&self, value: u8) -> bool {
        self.as_constant().is_some() && *self == value
    }

    /// The parts of the number, unless it is indistinguishable from zero.
    fn nonzero(&self) -> Option<Nonzero> {
        let digits = self.precision_relative().finite().filter(|&digits| digits > 0)?;
        let centre = self.state().ball.centre;
        Some(Nonzero {
            unit: centre.shifted(-centre.valuation),
            valuation: centre.valuation,
            digits,
        })
    }

    /// Makes the variable for f(`self`) from f's linearization, which `function` computes. The step and
    /// any error are charged to the user's call.
    #[track_caller]
    fn image(
        &self,
        function: impl FnOnce() -> Result<Linearization, Error>,
    ) -> Result<Self, Error> {
        let ring = self.ring();
        let (_charge, _scratch) = (ring.charge_to_caller(), ring.arithmetic().scratch());
        ring.linearize(&function().map_err(|error| ring.0.refuse(Origin::caller(), error))?)
    }

    /// The linearization of a function of this number alone, whose terms of order two and up have a
    /// valuation of at least `remainder`.
    fn tangent(&self, value: Scalar, slope: Scalar, remainder: Exponent) -> Linearization {
        let remainder = remainder_from(remainder, self.is_precision_capped());
        Linearization::at(value).with_slope(self, slope).with_remainder(remainder)
    }

    /// The linearization of a function that is `value` + O(p^`remainder`) on this number's whole ball.
    fn flat(&self, value: Scalar, remainder: Exponent) -> Linearization {
        self.tangent(value, Scalar::ZERO, remainder)
    }

    /// How many digits of a value are worth computing, if the remainder starts at digit
    /// `remainder`.
    fn useful_digits(&self, remainder: Exponent) -> i64 {
        self.ring().rules().useful_digits(remainder.finite().unwrap_or(INFINITY))
    }

    /// Refuses a `function` that needs a (p − 1)-th power to so many digits, if that passes the limit.
    fn check_powering(&self, function: &str, digits: i64) -> Result<(), Error> {
        let bits = self.prime().bits();
        let most = MAX_POWERING_BITS / (bits * bits);
        if digits.unsigned_abs() <= most {
            return Ok(());
        }
        let reason = format!(
            "it needs a power p − 1 to {digits} digits, and the limit for a prime of {bits} bits is \
             {most}; lower the relative cap"
        );
        Err(self.cannot_take(function, ErrorKind::LimitExceeded, &reason))
    }

    /// The error "cannot take the `function` of this number: `reason`".
    fn cannot_take(&self, function: &str, kind: ErrorKind, reason: &str) -> Error {
        Error::new(kind, format!("cannot take the {function} of {}: {reason}", self.quoted()))
    }

    /// The error for a number whose digits do not decide `question`.
    fn undecided(&self, function: &str, question: &str) -> Error {
        let remedy =
            if self.is_precision_capped() { "raise the caps" } else { "give it more digits" };
        let reason = format!("there are too few digits to decide {question}; {remedy}");
        self.cannot_take(function, ErrorKind::InsufficientPrecision, &reason)
    }

    /// The number as it prints, unless it would swamp a message.
    fn quoted(&self) -> String {
        const MOST_BITS: i64 = 128;
        let digits = self.precision_relative().finite().unwrap_or(0);
        if digits * self.prime().bits() as i64 <= MOST_BITS {
            self.to_string()
        } else {
            format!("a number of valuation {} with {digits} digits", self.valuation())
        }
    }
}

/// The valuation of an integer that is not zero.
fn valuation_of(n: u64, p: &BigUint) -> i64 {
    let Some(p) = p.to_u64() else { return 0 };
    successors(Some(n), |n| (n % p == 0).then(|| n / p)).count() as i64 - 1
}

/// The valuation of Σ t^k/k! and of Σ t^k/k over k ≥ 2, for v(t) ≥ `least` where they converge:
/// the square is the largest term, as v(k) ≤ v(k!) ≤ (k − 1)/(p − 1).
fn half_square(least: i64, p: &BigUint) -> i64 {
    2 * least - valuation_of(2, p)
}
