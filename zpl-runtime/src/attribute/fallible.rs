//! The plain form of `(tree)?`.

use std::ops::{Deref, DerefMut};

use super::share::Element;
use super::temporary::Once;
use crate::error::Error;
use crate::step::Padic;

/// The value of a tree under `?`. A type that is not yet inferred stops here, and is `Padic`.
pub struct Attempt<T>(ElementAttempt<T>);

/// Where method resolution goes for any type but `Padic`.
pub struct ElementAttempt<T>(AnyAttempt<T>);

/// Where method resolution goes for any type that is not the library's.
pub struct AnyAttempt<T>(Once<T>);

/// Wraps the value of a tree under `?`.
#[inline]
pub fn attempt<T>(value: T) -> Attempt<T> {
    Attempt(ElementAttempt(AnyAttempt(Once::new(value))))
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

macro_rules! next_stop {
    ($($Stop:ident => $Next:ident),*) => {$(
        impl<T> Deref for $Stop<T> {
            type Target = $Next<T>;

            fn deref(&self) -> &$Next<T> {
                &self.0
            }
        }

        impl<T> DerefMut for $Stop<T> {
            #[inline]
            fn deref_mut(&mut self) -> &mut $Next<T> {
                &mut self.0
            }
        }
    )*};
}

next_stop!(Attempt => ElementAttempt, ElementAttempt => AnyAttempt);
