//! The operands and the result of an operator whose types are known only by their ids.

use crate::attribute::cast::{Erased, Known, generic, is, known, known_mut};
use crate::attribute::{Leaf, leaf};
use crate::step::Operand;
use crate::{
    Error, Extension, ExtensionElement, LaurentSeries, LaurentSeriesOver, Matrix, MatrixOver,
    MultivariatePolynomial, Padic, Polynomial, PolynomialOver, PowerSeries, PowerSeriesOver,
    ResidueElement,
};

/// An operand of a plain form.
pub enum Term<'a> {
    /// A number or an exact value.
    Leaf(Leaf<'a>),
    /// A value of any other type.
    Other(Erased<'a>),
}

/// Reads a value of any type, or a reference to it.
pub fn term<T: ?Sized>(value: &T) -> Term<'_> {
    match leaf(value) {
        Leaf::Other => Term::Other(Erased::new(value)),
        leaf => Term::Leaf(leaf),
    }
}

/// Reads a subtree: as its `exact` value if all its leaves were exact, and else as the `value` that its
/// plain form gave.
pub fn exact_or_term<'a, T: ?Sized>(exact: Leaf<'a>, value: &'a T) -> Term<'a> {
    if matches!(exact, Leaf::Other) { term(value) } else { Term::Leaf(exact) }
}

impl Term<'_> {
    /// The term, if it is a number or an exact value.
    pub(super) fn operand(&self) -> Option<Operand<'_>> {
        match self {
            Self::Leaf(leaf) => leaf.operand(),
            Self::Other(_) => None,
        }
    }

    /// The term, if it is a `K`.
    pub(super) fn view<K: Known>(&self) -> Option<&K> {
        match self {
            Self::Leaf(Leaf::Number(number)) => Erased::new(*number).view(),
            Self::Leaf(_) => None,
            Self::Other(value) => value.view(),
        }
    }
}

/// Returns the result of the first of these rows that has the `$wanted` operator on `$terms`.
macro_rules! look_up {
    ($terms:ident $wanted:ident ($x:ident, $operation:ident, $y:ident)
        $($left:tt, $right:tt -> $output:tt { $($($Op:ident)+ => $body:expr),+ })*
    ) => {$(
        if let (Some($x), Some($y)) = (look_up!($left $terms[0]), look_up!($right $terms[1])) {$($(
            if $wanted == operation!($Op).into() {
                #[allow(unused_variables)]
                let $operation = operation!($Op);
                return Some($body.map(Value::from));
            }
        )+)+}
    )*};
    (($T:ty) $term:expr) => { $term.view::<$T>() };
    ([$C:ty] $term:expr) => { $term.view::<Vec<$C>>() };
    ($number:ident $term:expr) => { $term.operand() };
}

pub(super) use look_up;

macro_rules! values {
    ($($Variant:ident($Type:ty)),*) => {
        /// The result of an operator.
        #[derive(Clone)]
        pub enum Value {
            $(#[doc = concat!("A `", stringify!($Type), "`.")] $Variant($Type)),*
        }

        $(impl From<$Type> for Value {
            fn from(value: $Type) -> Self {
                Self::$Variant(value)
            }
        })*

        impl Value {
            /// The value as a `T`, which is the type of the operator's result.
            pub(super) fn cast<T>(self) -> T {
                match self {
                    $(Self::$Variant(value) => generic(value)),*
                }
            }

            /// The value as an `R`, which is the `Result` of its type.
            pub(super) fn success<R>(self) -> R {
                match self {
                    $(Self::$Variant(value) => generic(Ok::<_, Error>(value))),*
                }
            }

            /// Puts the value in the place of `target`, which has its type.
            pub(super) fn assign_to<T: ?Sized>(self, target: &mut T) {
                match self {
                    $(Self::$Variant(value) => *known_mut(target) = value),*
                }
            }
        }

        /// Whether `T` is the type of a [`Value`].
        #[inline]
        pub(super) fn is_value<T: ?Sized>() -> bool {
            $(is::<T, $Type>())||*
        }

        /// `Err` as a function into `R`, if `R` is the `Result` of a [`Value`]'s type.
        #[inline]
        pub(super) fn failure<R>() -> Option<fn(Error) -> R> {
            $(if is::<R, Result<$Type, Error>>() {
                return Some(|error| generic(Err::<$Type, _>(error)));
            })*
            None
        }
    };
}

values!(
    Number(Padic),
    Matrix(Matrix),
    Polynomial(Polynomial),
    Series(PowerSeries),
    Laurent(LaurentSeries),
    Multivariate(MultivariatePolynomial),
    Vector(Vec<Padic>),
    Element(ExtensionElement),
    ExtendedMatrix(MatrixOver<Extension>),
    ExtendedPolynomial(PolynomialOver<Extension>),
    ExtendedSeries(PowerSeriesOver<Extension>),
    ExtendedLaurent(LaurentSeriesOver<Extension>),
    Residue(ResidueElement),
    ExtendedVector(Vec<ExtensionElement>)
);

known!(Matrix, Polynomial, PowerSeries, LaurentSeries, MultivariatePolynomial, ExtensionElement);
known!(MatrixOver<Extension>, PolynomialOver<Extension>, PowerSeriesOver<Extension>);
known!(LaurentSeriesOver<Extension>, ResidueElement);
