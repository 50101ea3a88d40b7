//! An [`Exponent`] as the argument of a parameter that is an `i64`.

use crate::error::value_or_panic;
use crate::exponent::Exponent;

/// What may be passed for a parameter of the type `T`.
#[diagnostic::on_unimplemented(message = "expected `{T}`, found `{Self}`")]
pub trait Fits<T> {
    /// The argument, converted to `T`.
    #[track_caller]
    fn fit(self) -> T;
}

impl<T> Fits<T> for T {
    #[inline]
    fn fit(self) -> T {
        self
    }
}

impl Fits<i64> for Exponent {
    #[inline]
    fn fit(self) -> i64 {
        value_or_panic(self.try_into())
    }
}

/// `argument`, in the type of its parameter.
#[inline]
#[track_caller]
pub fn fitted<T>(argument: impl Fits<T>) -> T {
    argument.fit()
}
