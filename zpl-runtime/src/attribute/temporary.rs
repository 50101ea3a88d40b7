//! Probes on values, which unlike places can be evaluated only once.

use std::ops::{Deref, DerefMut};

use super::share::{CanClone, share};

/// A value that a method on `&mut self` takes once, since `Deref` cannot pass on `self`.
pub(super) struct Once<T>(Option<T>);

impl<T> Once<T> {
    #[inline]
    pub(super) fn new(value: T) -> Self {
        Self(Some(value))
    }

    #[inline]
    pub(super) fn take(&mut self) -> T {
        self.0.take().expect("an expansion takes a temporary once")
    }
}

/// The pointer in `*f()`. Like the pointer itself, it lives to the end of the statement.
pub struct Temporary<P>(AnyTemporary<P>);

/// Where method resolution goes for any pointer but a `Box`.
pub struct AnyTemporary<P>(Once<P>);

/// Wraps the pointer in `*f()`.
#[inline]
pub fn temporary<P>(pointer: P) -> Temporary<P> {
    Temporary(AnyTemporary(Once::new(pointer)))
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

impl<P> Deref for Temporary<P> {
    type Target = AnyTemporary<P>;

    fn deref(&self) -> &AnyTemporary<P> {
        &self.0
    }
}

impl<P> DerefMut for Temporary<P> {
    #[inline]
    fn deref_mut(&mut self) -> &mut AnyTemporary<P> {
        &mut self.0
    }
}
