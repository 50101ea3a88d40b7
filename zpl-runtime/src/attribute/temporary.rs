//! Reads `*f()` by value, as a [probe](super::probe). Unlike a place, `f()` can be evaluated only once.

use std::ops::Deref;

use super::probe::{Once, stops};
use super::share::{CanClone, share};

/// The pointer in `*f()`. Like the pointer itself, it lives to the end of the statement.
pub struct Temporary<P>(AnyTemporary<P>);

/// The probe's stop for any pointer but a `Box`.
pub struct AnyTemporary<P>(Once<P>);

/// Wraps the pointer in `*f()`.
#[inline]
pub fn temporary<P>(pointer: P) -> Temporary<P> {
    Temporary(AnyTemporary(Once(Some(pointer))))
}

impl<T> Temporary<Box<T>> {
    /// Moves the value out of its box.
    #[inline]
    pub fn take_pointee(&mut self) -> T {
        *self.0.0.take()
    }
}

impl<P: Deref> AnyTemporary<P> {
    /// Clones what the pointer points to.
    #[inline]
    pub fn take_pointee(&mut self) -> P::Target
    where
        P::Target: Sized,
        (): CanClone<P::Target>,
    {
        share(&**self.0.0.as_ref().expect("only a box is ever taken"))
    }
}

stops!([P] Temporary<P> => AnyTemporary<P>;);
