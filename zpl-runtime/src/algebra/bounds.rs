//! The operators of an element, as bounds that generic code gets without writing them.
//!
//! Rust implies a bound only if it is on `Self` or on an associated type. [`Implies`] makes any type
//! an associated one, which carries the operators whose left side is an integer or a reference.

use std::convert::Infallible;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::{BigInt, Fraction, Padic};

/// Defines a trait that stands for its supertraits.
macro_rules! aliases {
    ($($(#[$doc:meta])* $Name:ident<$($T:ident),*> = [$($bounds:tt)*];)*) => {$(
        $(#[$doc])*
        pub trait $Name<$($T),*>: $($bounds)* {}

        impl<S: $($bounds)*, $($T),*> $Name<$($T),*> for S {}
    )*};
}

/// Gives `T` the name `Is`, in every type.
pub trait Names<T> {
    /// `T`.
    type Is;
}

impl<S, T> Names<T> for S {
    type Is = T;
}

aliases! {
    /// The supertrait `Implies<T, Is: Bound>` implies `T: Bound`.
    Implies<T> = [Names<T, Is = T>];

    /// `+ - * /` with a `Right`, whose result is an `E`.
    Arithmetic<Right, E> = [
        Add<Right, Output = E> + Sub<Right, Output = E> + Mul<Right, Output = E> + Div<Right, Output = E>
    ];

    /// `+= -= *= /=` and `==` with a `Right`.
    Assigns<Right> = [
        AddAssign<Right> + SubAssign<Right> + MulAssign<Right> + DivAssign<Right> + PartialEq<Right>
    ];

    /// [`Arithmetic`] with a `Right`, and with a reference to one.
    Takes<Right, E> = [Arithmetic<Right, E> + for<'a> Arithmetic<&'a Right, E>];

    /// The operators of an element `E`, or of a reference to one, whose result is an `E`. Of the
    /// primitives they take only `i64`: given a choice, `(x * 3).sqrt()` could not infer a type.
    Computes<E> = [
        Neg<Output = E> + Takes<E, E> + Takes<Padic, E> + Takes<i64, E> + Takes<BigInt, E> + Takes<Fraction, E>
    ];

    /// The operators that have no result to infer, and so can take every integer.
    AssignsExactValues<> = [
        Assigns<i8> + Assigns<i16> + Assigns<i32> + Assigns<i64> + Assigns<i128> + Assigns<isize>
            + Assigns<u8> + Assigns<u16> + Assigns<u32> + Assigns<u64> + Assigns<u128> + Assigns<usize>
            + Assigns<BigInt> + Assigns<Fraction>
            + for<'a> Assigns<&'a i64> + for<'a> Assigns<&'a usize>
            + for<'a> Assigns<&'a BigInt> + for<'a> Assigns<&'a Fraction>
    ];

    /// What a [`BaseRing`](crate::BaseRing) implies of its elements `E`. No reference is among the
    /// operands: a bound with a lifetime would be ambiguous beside the same one in a `where` clause.
    ValuesOnTheLeftOf<E> = [
        Implies<i64, Is: Arithmetic<E, E> + Arithmetic<Decoy<E>, E> + PartialEq<E> + PartialEq<Decoy<E>>>
            + Implies<Padic, Is: Arithmetic<E, E> + Arithmetic<Decoy<E>, E>>
    ];
}

/// The operators that have an element `Self`, or a reference to one, on some side.
pub trait Operators:
    Sized
    + 'static
    + Computes<Self>
    + Assigns<Self>
    + for<'a> Assigns<&'a Self>
    + Assigns<Padic>
    + for<'a> Assigns<&'a Padic>
    + AssignsExactValues
    + Implies<i64, Is: Takes<Self, Self> + PartialEq<Self> + for<'a> PartialEq<&'a Self>>
    + Implies<Padic, Is: Takes<Self, Self>>
    + for<'a> Implies<&'a Self, Is: Computes<Self> + PartialEq<Self> + PartialEq<i64>>
{
}

/// A second right side, which has no value. If `i64: Mul<E>` were the only such bound in scope, the
/// compiler would take the right side of every product by an `i64` for an `E`.
pub struct Decoy<E>(Infallible, E);

macro_rules! decoys {
    ($($Left:ty),*) => {$(decoys!($Left: Add add, Sub sub, Mul mul, Div div);)*};
    ($Left:ty: $($Op:ident $op:ident),*) => {$(
        #[doc(hidden)]
        #[diagnostic::do_not_recommend]
        impl<E> $Op<Decoy<E>> for $Left {
            type Output = E;

            fn $op(self, decoy: Decoy<E>) -> E {
                match decoy.0 {}
            }
        }
    )*};
}

decoys!(i64, Padic);

#[doc(hidden)]
#[diagnostic::do_not_recommend]
impl<E> PartialEq<Decoy<E>> for i64 {
    fn eq(&self, decoy: &Decoy<E>) -> bool {
        match decoy.0 {}
    }
}
