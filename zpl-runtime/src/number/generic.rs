//! The traits of num-traits, through which generic code takes p-adic numbers.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Inv, MulAdd, MulAddAssign, Num, One, Signed, Zero};

use crate::error::{Error, ErrorKind};
use crate::limits::MAX_POWER_BITS;
use crate::step::{Fraction, Padic};

impl Zero for Padic {
    /// The [constant](Padic#constants-of-no-ring) 0.
    fn zero() -> Self {
        Self::from(0)
    }

    /// [`Padic::is_zero`].
    #[track_caller]
    fn is_zero(&self) -> bool {
        Self::is_zero(self)
    }
}

impl One for Padic {
    /// The [constant](Padic#constants-of-no-ring) 1.
    fn one() -> Self {
        Self::from(1)
    }

    /// `self == 1`, which sees only the known digits.
    #[track_caller]
    fn is_one(&self) -> bool {
        *self == 1
    }
}

/// `x % y` is 0, as in any field.
impl Num for Padic {
    type FromStrRadixErr = Error;

    /// The constant that is written as an integer, or as two around a `/`.
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, Error> {
        if text.len() as u64 > MAX_POWER_BITS {
            let message = format!("a constant has at most {MAX_POWER_BITS} characters");
            return Err(Error::new(ErrorKind::LimitExceeded, message));
        }
        let integer = |digits: &str| {
            let value = (2..=36).contains(&radix).then(|| BigInt::from_str_radix(digits, radix));
            value.and_then(Result::ok).ok_or_else(|| {
                let message = format!(
                    "this text is not an integer or a fraction in base {radix}, which must be from \
                     2 to 36; a number with an O-term needs `ring.parse`"
                );
                Error::new(ErrorKind::Parse, message)
            })
        };
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        Fraction::new(integer(numerator)?, integer(denominator)?).map(Self::constant)
    }
}

/// The conversions give [constants of no ring](Padic#constants-of-no-ring).
impl FromPrimitive for Padic {
    fn from_i64(n: i64) -> Option<Self> {
        Some(n.into())
    }

    fn from_u64(n: u64) -> Option<Self> {
        Some(n.into())
    }

    fn from_i128(n: i128) -> Option<Self> {
        Some(n.into())
    }

    fn from_u128(n: u128) -> Option<Self> {
        Some(n.into())
    }

    /// Only a float that is exactly the decimal which it prints as, and is below 2^24.
    fn from_f32(x: f32) -> Option<Self> {
        unrounded(&x.to_string(), f32::MANTISSA_DIGITS)
    }

    /// Only a float that is exactly the decimal which it prints as, such as 3.0 or 0.25, and is
    /// below 2^53. Any other, such as 0.1, was rounded, and is p-adically far from what was meant.
    fn from_f64(x: f64) -> Option<Self> {
        unrounded(&x.to_string(), f64::MANTISSA_DIGITS)
    }
}

/// The value of a decimal, if a binary mantissa of `bits` bits holds it.
fn unrounded(decimal: &str, bits: u32) -> Option<Padic> {
    let (whole, part) = decimal.split_once('.').unwrap_or((decimal, ""));
    let digits: BigInt = format!("{whole}{part}").parse().ok()?;
    let value = Fraction::new(digits, num_traits::pow(BigInt::from(10), part.len())).ok()?;
    let is_dyadic = value.denominator.magnitude().count_ones() == 1;
    (is_dyadic && value.numerator.abs().bits() <= bits.into()).then(|| Padic::constant(value))
}

macro_rules! inverses {
    ($($Type:ty),*) => {$(
        /// `1 / self`, which panics where `/` does.
        impl Inv for $Type {
            type Output = Padic;

            #[track_caller]
            fn inv(self) -> Padic {
                1 / self
            }
        }
    )*};
}

inverses!(Padic, &Padic);

macro_rules! multiply_and_add {
    ($($Other:ty),*) => {$(
        multiply_and_add!(@for Padic, $Other);
        multiply_and_add!(@for &Padic, $Other);

        impl MulAddAssign<$Other, $Other> for Padic {
            #[track_caller]
            fn mul_add_assign(&mut self, factor: $Other, term: $Other) {
                *self = (&*self).mul_add(factor, term);
            }
        }
    )*};
    (@for $Own:ty, $Other:ty) => {
        /// `self * factor + term`, which panics where those operators do.
        impl MulAdd<$Other, $Other> for $Own {
            type Output = Padic;

            #[track_caller]
            fn mul_add(self, factor: $Other, term: $Other) -> Padic {
                self * factor + term
            }
        }
    };
}

multiply_and_add!(Padic, &Padic);
