//! Converts the sides of an operator that does not exist as written, as a [probe](super::probe): an
//! integer of any type becomes a constant, and a reference to an element of a generic ring a clone.
//!
//! The first stop asks only for the operator as written, so it changes no program that compiles.

use std::convert::identity;
use std::marker::PhantomData;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::probe::stops;
use super::share::{Element, Handle};
use crate::step::{Exact, Padic};

/// The first stop, where both sides stay as they are.
pub struct Sides<L, R>(Convertible<L, R>);

/// The second stop, where the operator is known not to exist, and an exact side becomes a constant.
pub struct Convertible<L, R>(Borrowed<L, R>);

/// The third stop, where a reference to an element becomes a clone.
pub struct Borrowed<L, R>(Unrelated<L, R>);

/// The last stop, where a side stays as it is, and the compiler may refuse the operator.
pub struct Unrelated<L, R>(PhantomData<fn(L, R)>);

/// The left side as a constant of no ring, with no probe.
pub fn constant(left: impl Exact) -> Padic {
    left.into()
}

/// Starts the probe.
#[inline]
pub fn sides<L, R>(_: &L, _: &R) -> Sides<L, R> {
    Sides(Convertible(Borrowed(Unrelated(PhantomData))))
}

stops! {
    [L, R] Sides<L, R> => Convertible<L, R>;
    [L, R] Convertible<L, R> => Borrowed<L, R>;
    [L, R] Borrowed<L, R> => Unrelated<L, R>;
}

/// The methods of one stop, which make a `$Side` into an `$Output`.
macro_rules! stop {
    ([$($generics:tt)*] $Stop:ty: $($method:ident)* ($Side:ty) -> $Output:ty = $convert:path) => {
        impl<$($generics)*> $Stop {$(
            /// The side, as the operator takes it.
            #[inline]
            pub fn $method(&self, side: $Side) -> $Output {
                $convert(side)
            }
        )*}
    };
}

/// The methods of every stop: for each operator, one for its left side and one for its right.
macro_rules! methods {
    ($($Op:ident $left:ident $right:ident),*) => {
        $(
            stop!([L: $Op<R>, R] Sides<L, R>: $left (L) -> L = identity);
            stop!([L: $Op<R>, R] Sides<L, R>: $right (R) -> R = identity);
        )*
        stop!([L: Neg] Sides<L, ()>: negated (L) -> L = identity);
        stop!([L: Exact, R: Element] Convertible<L, R>: $($left)* (L) -> Padic = constant);
        stop!([L: Element, R: Exact] Convertible<L, R>: $($right)* (R) -> Padic = constant);
        stop!([L: Handle, R] Borrowed<&L, R>: $($left)* negated (&L) -> L = L::clone);
        stop!([L, R: Handle] Borrowed<L, &R>: $($right)* (&R) -> R = R::clone);
        stop!([L, R] Unrelated<L, R>: $($left)* negated (L) -> L = identity);
        stop!([L, R] Unrelated<L, R>: $($right)* (R) -> R = identity);
    };
}

methods!(
    Add left_of_add right_of_add,
    Sub left_of_sub right_of_sub,
    Mul left_of_mul right_of_mul,
    Div left_of_div right_of_div
);
