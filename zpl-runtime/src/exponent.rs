//! Valuations and precisions as users see them.

use std::cmp::Ordering;
use std::fmt;
use std::iter::Sum;
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use crate::error::{Error, ErrorKind};

/// A valuation, a precision or a count of digits: an integer, or infinity.
///
/// Comparisons and `+ - * / %` take exponents and `i64`s in any mix. The operators are those of `i64`,
/// and panic where the result is neither an `i64` nor +∞, as for ∞ − ∞ and 0·∞.
///
/// ```
/// use zpl_runtime::{Exponent, prelude::*};
///
/// let q5 = Ring::qp(5, Model::Interval).build()?;
/// assert_eq!(q5.approx(50, 8).valuation(), 2);
/// assert_eq!(2 * q5.approx(50, 8).valuation() + 1, 5);
/// assert_eq!(q5.exact(0).valuation(), Exponent::Infinite);
/// assert!(q5.exact(0).valuation() > i64::MAX);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Exponent {
    /// An integer.
    Finite(i64),
    /// More than every integer, as the valuation of an exact zero is.
    Infinite,
}

impl Exponent {
    /// The integer, unless this is infinite.
    pub fn finite(self) -> Option<i64> {
        match self {
            Self::Finite(n) => Some(n),
            Self::Infinite => None,
        }
    }
}

impl From<i64> for Exponent {
    fn from(n: i64) -> Self {
        Self::Finite(n)
    }
}

impl PartialEq<i64> for Exponent {
    fn eq(&self, other: &i64) -> bool {
        *self == Self::Finite(*other)
    }
}

impl PartialEq<Exponent> for i64 {
    fn eq(&self, other: &Exponent) -> bool {
        other == self
    }
}

impl PartialOrd<i64> for Exponent {
    fn partial_cmp(&self, other: &i64) -> Option<Ordering> {
        Some(self.cmp(&Self::Finite(*other)))
    }
}

impl PartialOrd<Exponent> for i64 {
    fn partial_cmp(&self, other: &Exponent) -> Option<Ordering> {
        Some(Exponent::Finite(*self).cmp(other))
    }
}

impl fmt::Display for Exponent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(n) => n.fmt(f),
            Self::Infinite => f.pad("+Infinity"),
        }
    }
}

/// The error is of kind [`Domain`](ErrorKind::Domain).
impl TryFrom<Exponent> for i64 {
    type Error = Error;

    fn try_from(exponent: Exponent) -> Result<Self, Error> {
        let infinite = || Error::new(ErrorKind::Domain, "an infinite exponent is no integer");
        exponent.finite().ok_or_else(infinite)
    }
}

impl Exponent {
    /// The operator that is written `symbol`. On two integers it is `finite`. If an operand is infinite,
    /// the result is +∞ where `is_infinite` says so, and otherwise has no value.
    #[track_caller]
    fn combined(
        self,
        symbol: &str,
        other: Self,
        finite: fn(i64, i64) -> Option<i64>,
        is_infinite: bool,
    ) -> Self {
        let result = match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => finite(a, b).map(Self::Finite),
            _ => is_infinite.then_some(Self::Infinite),
        };
        let Some(result) = result else {
            panic!("the exponent {self} {symbol} {other} is neither an `i64` nor +Infinity")
        };
        result
    }
}

macro_rules! operators {
    ($($Op:ident $op:ident $OpAssign:ident $op_assign:ident $symbol:literal $finite:ident,
        |$a:pat_param, $b:pat_param| $is_infinite:expr;)*) => {$(
        impl $Op for Exponent {
            type Output = Self;

            #[track_caller]
            fn $op(self, other: Self) -> Self {
                let ($a, $b) = (self, other);
                self.combined($symbol, other, i64::$finite, $is_infinite)
            }
        }

        impl $Op<i64> for Exponent {
            type Output = Self;

            #[track_caller]
            fn $op(self, other: i64) -> Self {
                self.$op(Self::Finite(other))
            }
        }

        impl $Op<Exponent> for i64 {
            type Output = Exponent;

            #[track_caller]
            fn $op(self, other: Exponent) -> Exponent {
                Exponent::Finite(self).$op(other)
            }
        }

        impl<T: Into<Self>> $OpAssign<T> for Exponent {
            #[track_caller]
            fn $op_assign(&mut self, other: T) {
                *self = (*self).$op(other.into());
            }
        }
    )*};
}

operators! {
    Add add AddAssign add_assign "+" checked_add, |_, _| true;
    Sub sub SubAssign sub_assign "-" checked_sub, |_, b| b != Self::Infinite;
    Mul mul MulAssign mul_assign "*" checked_mul, |a, b| a > 0 && b > 0;
    Div div DivAssign div_assign "/" checked_div, |_, b| b > 0 && b != Self::Infinite;
    Rem rem RemAssign rem_assign "%" checked_rem, |_, _| false;
}

impl Neg for Exponent {
    type Output = Self;

    #[track_caller]
    fn neg(self) -> Self {
        0 - self
    }
}

impl Sum for Exponent {
    fn sum<I: Iterator<Item = Self>>(items: I) -> Self {
        items.fold(Self::Finite(0), Add::add)
    }
}
