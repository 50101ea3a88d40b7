//! The plain form of `(tree)?`, as a [probe](super::probe): a value of one of the library's types becomes
//! an `Ok`, and any other stays as it is.

use super::probe::{Once, stops};
use super::share::Element;
use crate::error::Error;
use crate::step::Padic;

/// The first stop, for `Padic`. A type that is not yet inferred stops here too, and so becomes `Padic`.
pub struct Attempt<T>(ElementAttempt<T>);

/// The second stop, for the library's other types.
pub struct ElementAttempt<T>(AnyAttempt<T>);

/// The last stop, for any type that is not the library's.
pub struct AnyAttempt<T>(Once<T>);

/// Wraps the value of a tree under `?`.
#[inline]
pub fn attempt<T>(value: T) -> Attempt<T> {
    Attempt(ElementAttempt(AnyAttempt(Once(Some(value)))))
}

impl Attempt<Padic> {
    /// The number, as `?` takes it.
    #[inline]
    pub fn result(&mut self) -> Result<Padic, Error> {
        Ok(self.0.0.0.take())
    }
}

impl<T: Element> ElementAttempt<T> {
    /// The matrix, polynomial or series, as `?` takes it.
    #[inline]
    pub fn result(&mut self) -> Result<T, Error> {
        Ok(self.0.0.take())
    }
}

impl<T> AnyAttempt<T> {
    /// The value of operators that return a `Result` or an `Option` themselves.
    #[inline]
    pub fn result(&mut self) -> T {
        self.0.take()
    }
}

stops! {
    [T] Attempt<T> => ElementAttempt<T>;
    [T] ElementAttempt<T> => AnyAttempt<T>;
}
