//! Exact rational numbers.

use std::fmt;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::operation::Operation;
use crate::error::{Error, ErrorKind};
use crate::residue::integer;

/// A rational number. Those that the library returns are in lowest terms.
///
/// It is an [exact](crate::Exact) operand, and an input of [`Ring::exact`](crate::Ring::exact).
///
/// ```
/// use zpl_runtime::{Fraction, prelude::*};
///
/// let third = Fraction::new(2, 6)?;
/// assert_eq!(third.to_string(), "1/3");
/// assert!(Ring::zp(5, Model::LatticeCap).build()?.approx(6, 4) * third == 2);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    /// It carries the sign.
    pub numerator: BigInt,
    /// It is positive.
    pub denominator: BigInt,
}

impl Fraction {
    /// `numerator`/`denominator`, in lowest terms.
    ///
    /// # Errors
    ///
    /// If the denominator is zero.
    pub fn new(
        numerator: impl Into<BigInt>,
        denominator: impl Into<BigInt>,
    ) -> Result<Self, Error> {
        Self { numerator: numerator.into(), denominator: denominator.into() }.reduced()
    }

    pub(crate) fn integer(numerator: BigInt) -> Self {
        Self { numerator, denominator: BigInt::ONE }
    }

    /// This number in lowest terms, whatever was put in the fields.
    pub(crate) fn reduced(self) -> Result<Self, Error> {
        let Self { numerator, denominator } = &self;
        if denominator.is_one() {
            return Ok(self);
        }
        if denominator.is_zero() {
            return Err(zero_denominator());
        }
        let divisor = gcd(numerator, denominator) * denominator.signum();
        Ok(Self { numerator: numerator / &divisor, denominator: denominator / divisor })
    }

    /// `self operation other`, for two fractions in lowest terms. Common factors are cancelled
    /// before any product, so a long fraction and a short one need only short gcds.
    pub(crate) fn combined(&self, operation: Operation, other: &Self) -> Result<Self, Error> {
        let (a, b) = (&self.numerator, &self.denominator);
        let (c, d) = (&other.numerator, &other.denominator);
        let sum = |c: &BigInt| {
            let common = gcd(b, d);
            let b = b / &common;
            let numerator = a * (d / &common) + c * &b;
            let left = gcd(&numerator, &common);
            Self { numerator: numerator / &left, denominator: b * (d / left) }
        };
        let product = |c: &BigInt, d: &BigInt| {
            let (ad, cb) = (gcd(a, d) * d.signum(), gcd(c, b));
            Self { numerator: a / &ad * (c / &cb), denominator: b / cb * (d / ad) }
        };
        Ok(match operation {
            Operation::Add => sum(c),
            Operation::Sub => sum(&-c),
            Operation::Mul => product(c, d),
            Operation::Div if c.is_zero() => return Err(zero_denominator()),
            Operation::Div => product(d, c),
        })
    }
}

fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    integer::gcd(a.magnitude(), b.magnitude()).into()
}

fn zero_denominator() -> Error {
    let message = "cannot divide by zero: the divisor is exactly zero";
    Error::new(ErrorKind::DivisionByZero, message).certain_if(true)
}

/// `-2/3`, or the numerator alone for an integer.
impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator.is_one() {
            self.numerator.fmt(f)
        } else {
            f.pad(&format!("{}/{}", self.numerator, self.denominator))
        }
    }
}
