//! Valuations and precisions as users see them.

use std::cmp::Ordering;
use std::fmt;

/// A valuation, a precision or a count of digits: an integer, or infinity.
///
/// It compares with `i64`.
///
/// ```
/// use zpl_runtime::{Exponent, prelude::*};
///
/// let q5 = Ring::qp(5, Model::Interval).build()?;
/// assert_eq!(q5.approx(50, 8).valuation(), 2);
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
