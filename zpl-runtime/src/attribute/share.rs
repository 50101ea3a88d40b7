//! Reads a place without moving it, if its type allows.
//!
//! Each [probe](super::probe) here returns a clone, or else a token whose `go` lets the expansion carry
//! on to the place as the user wrote it.

use std::ops::Deref;

use num_bigint::BigInt;

use super::probe::{Dead, Live, stops};
use crate::Tangent;
use crate::number::PrecisionLattice;
use crate::ring::{Ring, RingBuilder};
use crate::snapshot::Snapshot;
use crate::step::{Fraction, Padic};

/// `T: Clone` with a message of its own. Were `T` the implementing type, the compiler would put
/// its advice to borrow in place of the message.
#[diagnostic::on_unimplemented(
    message = "`#[track_precision]` needs to clone this `{T}`, which is not `Clone`",
    label = "used again later, borrowed, or captured by a closure",
    note = "to move it as plain Rust does, put `#[track_precision(skip)]` on the statement"
)]
pub trait CanClone<T> {
    /// A clone: for a `Padic`, a second handle to its variable.
    fn share(place: &T) -> T;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> CanClone<T> for () {
    #[inline]
    fn share(place: &T) -> T {
        place.clone()
    }
}

/// A clone of an operand, or of something known to be p-adic.
#[inline]
pub fn share<T>(place: &T) -> T
where
    (): CanClone<T>,
{
    <()>::share(place)
}

/// `[element; N]` for numbers, which are not `Copy`.
#[inline]
pub fn repeat<T: Clone, const N: usize>(element: T) -> [T; N] {
    std::array::from_fn(|_| element.clone())
}

/// The types that are cloned even where they are no operand. A type of a higher layer joins in that
/// layer, by `impl crate::attribute::Mathematical for Type {}`.
pub trait Mathematical: Clone {}

impl Mathematical for BigInt {}
impl Mathematical for Fraction {}
impl Mathematical for Padic {}
impl Mathematical for PrecisionLattice {}
impl Mathematical for Ring {}
impl Mathematical for RingBuilder {}
impl Mathematical for Snapshot {}
impl Mathematical for Tangent {}

#[cfg(feature = "num-rational")]
impl Mathematical for num_bigint_04::BigInt {}

#[cfg(feature = "num-rational")]
impl Mathematical for num_rational::BigRational {}

impl<T: Mathematical> Mathematical for Vec<T> {}
impl<T: Mathematical> Mathematical for Option<T> {}
impl<T: Mathematical, const N: usize> Mathematical for [T; N] {}
impl<A: Mathematical, B: Mathematical> Mathematical for (A, B) {}
impl<A: Mathematical, B: Mathematical, C: Mathematical> Mathematical for (A, B, C) {}

/// The library's types that have operators, other than exact values, and references to them.
pub trait Element {}

impl Element for Padic {}
impl<T: Handle> Element for Vec<T> {}
impl<T: Element> Element for &T {}

/// A number or an element of an extension, whose clone shares its variables and copies nothing.
pub trait Handle: Clone {}

/// The answer of a probe.
pub enum Outcome<T, F> {
    /// A clone.
    Shared(T),
    /// No clone: the token for the branch that takes the place as written.
    Unshared(F),
}

impl Dead {
    /// Never returns.
    #[inline]
    pub fn reborrowed<T>(self, _: T) -> ! {
        match self {}
    }
}

impl Live {
    /// The reborrowed `&mut`; for any other type, a compile error.
    #[inline]
    pub fn reborrowed<T>(self, reference: impl Reborrowed<T>) -> T {
        reference.into_reference()
    }
}

/// The first stop of a probe.
pub struct Place<'a, T>(Second<'a, T>);

/// The second stop of a probe.
pub struct Second<'a, T>(Last<'a, T>);

/// The last stop of a probe, where nothing is cloned.
pub struct Last<'a, T>(&'a T);

/// Starts a probe.
#[inline]
pub fn place<T>(place: &T) -> Place<'_, T> {
    Place(Second(Last(place)))
}

stops! {
    ['a, T] Place<'a, T> => Second<'a, T>;
    ['a, T] Second<'a, T> => Last<'a, T>;
}

impl<T: Clone> Place<'_, T> {
    /// Clones whatever can be cloned.
    #[inline]
    pub fn if_cloneable(&self) -> Outcome<T, Dead> {
        Outcome::Shared(self.0.0.0.clone())
    }
}

impl<T: Copy> Place<'_, T> {
    /// Copies a `Copy` value. This stop comes before the one for [`Mathematical`] types, so that a type
    /// which is not yet inferred is taken to be `Copy`, and not to be p-adic.
    #[inline]
    pub fn if_mathematical(&self) -> Outcome<T, Dead> {
        Outcome::Shared(*self.0.0.0)
    }
}

impl Place<'_, Padic> {
    /// Clones a number.
    #[inline]
    pub fn if_number(&self) -> Outcome<Padic, Dead> {
        self.if_cloneable()
    }
}

impl<T> Place<'_, Box<T>> {
    /// Rust can move out of a `Box`, so it is left to do so.
    #[inline]
    pub fn pointee(&self) -> Outcome<T, Live> {
        Outcome::Unshared(Live)
    }
}

impl<T: Mathematical> Second<'_, T> {
    /// Clones the runtime's own types.
    #[inline]
    pub fn if_mathematical(&self) -> Outcome<T, Dead> {
        Outcome::Shared(self.0.0.clone())
    }
}

impl<T: Handle> Second<'_, T> {
    /// Clones an element of an extension, or of a generic ring.
    #[inline]
    pub fn if_number(&self) -> Outcome<T, Dead> {
        Outcome::Shared(self.0.0.clone())
    }
}

impl<P: Deref<Target: Clone>> Second<'_, P> {
    /// Clones what a pointer points to.
    #[inline]
    pub fn pointee(&self) -> Outcome<P::Target, Dead> {
        Outcome::Shared((**self.0.0).clone())
    }
}

impl<T> Last<'_, T> {
    /// Leaves the place as written.
    #[inline]
    pub fn if_cloneable(&self) -> Outcome<T, Live> {
        Outcome::Unshared(Live)
    }

    /// Leaves the place as written.
    #[inline]
    pub fn if_mathematical(&self) -> Outcome<T, Live> {
        Outcome::Unshared(Live)
    }

    /// Leaves the place as written.
    #[inline]
    pub fn if_number(&self) -> Outcome<T, Live> {
        Outcome::Unshared(Live)
    }

    /// Leaves the place as written.
    #[inline]
    pub fn pointee<U>(&self) -> Outcome<U, Live> {
        Outcome::Unshared(Live)
    }
}

/// Reborrows a `&mut`, and only borrows anything else, so that a closure captures neither by value.
pub trait Reborrow {
    /// The `&mut`, or `Immovable`.
    type Output;

    /// Named so that no type of the user's has such a method.
    fn __zpl_reborrow(self) -> Self::Output;
}

impl<T: ?Sized> Reborrow for &mut T {
    type Output = Self;

    #[inline]
    fn __zpl_reborrow(self) -> Self {
        self
    }
}

impl<T: ?Sized> Reborrow for &T {
    type Output = Immovable;

    #[inline]
    fn __zpl_reborrow(self) -> Immovable {
        Immovable
    }
}

/// Stands for a place that is not a `&mut`.
pub struct Immovable;

/// Holds only for a `&mut`, so that a closure which would have to move anything else gets this message.
#[diagnostic::on_unimplemented(
    message = "this closure cannot move a value that is borrowed or used again later",
    label = "borrow it or clone it"
)]
pub trait Reborrowed<T> {
    /// The reference itself.
    fn into_reference(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<'a, T: ?Sized> Reborrowed<&'a mut T> for &'a mut T {
    #[inline]
    fn into_reference(self) -> Self {
        self
    }
}
