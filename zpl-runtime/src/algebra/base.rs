//! What matrices, polynomials and series ask of their coefficients.
//!
//! Valuations, precisions and O-terms are in powers of the uniformizer.

use std::fmt::{Debug, Display};

use super::bounds::ValuesOnTheLeftOf;
use super::checked;
use super::element::RingElement;
use super::polynomial::roots::Nearest;
use crate::attribute::Mathematical;
use crate::error::or_panic;
use crate::residue::finite::FieldElement;
use crate::ring::Charge;
use crate::step::{Operand, Operation};
use crate::tracker::BigOh;
use crate::{
    BigInt, Error, ErrorKind, Exact, Exponent, FactorizationOver, Padic, PolynomialOver, Random,
    ResidueField, Ring, Roots,
};

/// What a [matrix](crate::MatrixOver), a [polynomial](crate::PolynomialOver) or a
/// [series](crate::PowerSeriesOver) can be over: a [`Ring`] or an [`Extension`](crate::Extension).
/// Code that is generic over it computes with its elements through [`RingElement`].
///
/// ```
/// use zpl_runtime::{BaseRing, Extension, MatrixOver, prelude::*};
///
/// fn size<R: BaseRing>(ring: &R) -> Result<R::Element, Error> {
///     MatrixOver::identity(ring, 3)?.trace()
/// }
///
/// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
/// assert!(size(&q5)? == 3 && size(&Extension::unramified(&q5, 2, "a")?)? == 3);
/// # Ok::<(), Error>(())
/// ```
#[allow(private_bounds, reason = "they seal the trait, and keep its methods out of the interface")]
pub trait BaseRing:
    Clone
    + Eq
    + Debug
    + Display
    + Mathematical
    + Parent<<Self as BaseRing>::Element>
    + ValuesOnTheLeftOf<<Self as BaseRing>::Element>
{
    /// [`Padic`] or [`ExtensionElement`](crate::ExtensionElement).
    type Element: RingElement + Coefficient<Parent = Self>;

    /// An [exact](Self::exact) 0.
    #[track_caller]
    fn zero(&self) -> Self::Element;

    /// An [exact](Self::exact) 1.
    #[track_caller]
    fn one(&self) -> Self::Element;

    /// An element of valuation 1: p in a [`Ring`].
    #[track_caller]
    fn uniformizer(&self) -> Self::Element;

    /// An integer or a fraction, with as many digits as the caps keep.
    ///
    /// # Panics
    ///
    /// Where [`checked_exact`](Self::checked_exact) returns an error.
    #[track_caller]
    fn exact(&self, value: impl Exact) -> Self::Element {
        or_panic!(self.checked_exact(value))
    }

    /// [`exact`](Self::exact), with an error in place of a panic.
    ///
    /// # Errors
    ///
    /// If the denominator is zero, if the value is not in Z_p and the numbers must be, or if the
    /// ring is out of memory.
    #[track_caller]
    fn checked_exact(&self, value: impl Exact) -> Result<Self::Element, Error>;

    /// A uniformly random integral element + O(π^`precision`).
    #[track_caller]
    fn random_element(&self, random: &mut Random, precision: i64) -> Self::Element;

    /// The integers modulo the uniformizer.
    fn residue_field(&self) -> ResidueField<Self>;

    /// A small [integer relation](Ring::integer_relation) between elements.
    ///
    /// # Errors
    ///
    /// If it finds none that is too small to be chance.
    #[track_caller]
    fn integer_relation(&self, elements: &[Self::Element]) -> Result<Vec<BigInt>, Error>;
}

/// What the library alone asks of a base ring, whose elements are `C`. Each error names the user's line.
pub(crate) trait Parent<C: Coefficient>: Sized {
    /// The ring of the coordinates.
    fn base_ring(&self) -> &Ring;

    /// The degree over Q_p.
    fn degree(&self) -> usize;

    /// The valuation of p.
    fn ramification_index(&self) -> usize;

    /// Refuses an element of the ring `other`, unless that is this ring.
    #[track_caller]
    fn require_own(&self, other: &Self) -> Result<(), Error>;

    /// A number of the base ring or a constant of no ring, as a coefficient.
    #[track_caller]
    fn embed(&self, x: &Padic) -> Result<C, Error>;

    /// `x` itself, or a new exact variable for a constant of no ring.
    #[track_caller]
    fn adopt(&self, x: &C) -> Result<C, Error>;

    /// The sum of the products of the pairs, with one variable for each coordinate.
    #[track_caller]
    fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a C, &'a C)>) -> Result<C, Error>
    where
        C: 'a;

    #[track_caller]
    fn uniformizer_power(&self, exponent: i64) -> Result<C, Error>;

    /// An exact element whose quotient by π^`position` has this `residue`. At position 0 its coordinates
    /// in the powers of ζ are those of the residue.
    fn point_above(&self, residue: FieldElement, position: i64) -> Result<C, Error>;

    /// This field over [`Ring::with_proved_lattice`].
    fn with_proved_lattice(&self) -> Result<Self, Error>;

    /// A new, independent input with the centre of `x`, which may be of this field over another ring.
    /// A coordinate c of `x` gets the absolute precision `precision(c)`.
    #[track_caller]
    fn ball_of(&self, x: &C, precision: fn(&Padic) -> Exponent) -> Result<C, Error>;

    /// The coefficients as numbers, which a block step takes. `None` over an extension.
    fn as_numbers(_coefficients: &[C]) -> Option<&[Padic]> {
        None
    }

    /// The outputs of a block step as coefficients, where [`as_numbers`](Self::as_numbers) gave its operands.
    fn from_numbers(_outputs: Vec<Padic>) -> Vec<C> {
        unreachable!("only Q_p gives a block step its operands")
    }

    /// The factorisation of a polynomial that has a digit.
    fn factors_of(polynomial: &PolynomialOver<Self>) -> Result<FactorizationOver<Self>, Error>
    where
        Self: BaseRing;

    /// Hensel's lifting of `factors` of the polynomial's residue.
    fn lifts_of(
        polynomial: &PolynomialOver<Self>,
        factors: &[PolynomialOver<Self>],
    ) -> Result<Vec<PolynomialOver<Self>>, Error>
    where
        Self: BaseRing;

    /// The search for the roots of a polynomial that has a digit.
    fn roots_of(polynomial: &PolynomialOver<Self>) -> Result<Roots<Self>, Error>
    where
        Self: BaseRing;

    /// The search for the root of a polynomial that is nearest to the centre of `start`.
    fn nearest_root(polynomial: &PolynomialOver<Self>, start: &C) -> Result<Nearest<C>, Error>
    where
        Self: BaseRing;

    #[track_caller]
    fn checked_zero(&self) -> Result<C, Error> {
        self.embed(&checked::zero(self.base_ring())?)
    }

    #[track_caller]
    fn checked_one(&self) -> Result<C, Error> {
        self.embed(&checked::one(self.base_ring())?)
    }

    #[track_caller]
    fn adopt_all<'a>(&self, xs: impl IntoIterator<Item = &'a C>) -> Result<Vec<C>, Error>
    where
        C: 'a,
    {
        // A loop, since a closure would hide the caller's line.
        let mut adopted = Vec::new();
        for x in xs {
            adopted.push(self.adopt(x)?);
        }
        Ok(adopted)
    }

    /// See [`watched!`](crate::ring::watched).
    fn to_watch(&self) -> Option<Ring> {
        self.base_ring().to_watch()
    }

    #[track_caller]
    fn charge_to_caller(&self) -> Charge {
        self.base_ring().charge_to_caller()
    }

    #[cold]
    #[track_caller]
    fn error(&self, kind: ErrorKind, message: impl Into<String>) -> Error {
        self.base_ring().error(kind, message)
    }

    /// Whether all the numbers are doubtful, as a test of the user's own: a `true` counts as one guess
    /// unless all are surely zero, and is never refused.
    #[track_caller]
    fn are_all_zero<'a>(&self, numbers: impl IntoIterator<Item = &'a C>) -> bool
    where
        C: 'a,
    {
        let mut is_guess = false;
        for number in numbers {
            if !number.tests_zero() {
                return false;
            }
            is_guess |= !number.is_surely_zero();
        }
        self.base_ring().0.count_guesses(is_guess.into());
        true
    }

    /// The library's guess that these doubtful numbers are zero, to decide `question`.
    #[track_caller]
    fn take_as_zero<'a>(
        &self,
        numbers: impl IntoIterator<Item = &'a C>,
        question: &str,
    ) -> Result<(), Error>
    where
        C: 'a,
    {
        let mut guessed = numbers.into_iter().filter(|number| !number.is_surely_zero());
        let Some(first) = guessed.next() else { return Ok(()) };
        let needs = || format!("{question}: it takes {first} to be zero");
        self.base_ring().0.guess(1 + guessed.count(), needs)
    }
}

/// What the library alone asks of an element. Over Q_p each operation is one variable.
pub(crate) trait Coefficient: RingElement {
    type Parent;

    /// `None` for a constant of no ring.
    fn parent_if_any(&self) -> Option<&Self::Parent>;
    /// Its coordinates over Q_p: one for a number.
    fn variables(&self) -> &[Padic];
    /// The precision that the lattice holds, which may be more than is printed.
    fn tracked_precision(&self) -> i64;
    /// In `LatticeFloat`, a floor of the roundings that the lattice does not hold.
    fn untracked(&self) -> i64;

    fn precision(&self) -> BigOh;
    /// Whether it is indistinguishable from zero.
    fn is_doubtful(&self) -> bool;
    /// Whether it is zero by construction, even if a cap gives it an O-term.
    fn is_surely_zero(&self) -> bool;
    /// [`is_doubtful`](Self::is_doubtful), as a test for zero that a recording sees.
    #[track_caller]
    fn tests_zero(&self) -> bool;

    /// The element plus an independent `error`.
    fn with_error(&self, error: BigOh) -> Result<Self, Error>;

    fn mul_integer(&self, k: i64) -> Result<Self, Error>;
    fn div_integer(&self, k: i64) -> Result<Self, Error>;
    fn reciprocal(&self) -> Result<Self, Error>;
    /// `self operation number`.
    #[track_caller]
    fn before(&self, operation: Operation, number: Operand<'_>) -> Result<Self, Error>;

    fn sub_exact(&self, value: Operand<'_>) -> Result<Self, Error> {
        self.before(Operation::Sub, value)
    }

    /// `self`·`x` + `c`.
    fn mul_add(&self, x: &Self, c: &Self) -> Result<Self, Error> {
        self.checked_mul(x)?.checked_add(c)
    }

    /// `self` −= `x`·`y`. On an error it is unchanged.
    fn sub_product(&mut self, x: &Self, y: &Self) -> Result<(), Error> {
        *self = self.checked_sub(&x.checked_mul(y)?)?;
        Ok(())
    }

    fn negated_product(&self, y: &Self) -> Result<Self, Error> {
        self.checked_mul(y)?.checked_neg()
    }

    fn negated_quotient(&self, divisor: &Self) -> Result<Self, Error> {
        self.checked_neg()?.checked_div(divisor)
    }

    /// (`self` − `y`)/`divisor`.
    fn difference_over(&self, y: &Self, divisor: &Self) -> Result<Self, Error> {
        self.checked_sub(y)?.checked_div(divisor)
    }

    /// (`self` − `y`)/2.
    fn half_difference(&self, y: &Self) -> Result<Self, Error> {
        self.checked_sub(y)?.div_integer(2)
    }
}

/// An operation on two coefficients.
pub(super) type Combine<C> = fn(&C, &C) -> Result<C, Error>;

/// The methods of [`Coefficient`] that both types have as their own.
macro_rules! inherent_methods {
    () => {
        $crate::algebra::element::forward! { Self:
            precision() -> $crate::tracker::BigOh;
            is_doubtful() -> bool;
            is_surely_zero() -> bool;
            tests_zero() -> bool;
            with_error(error: $crate::tracker::BigOh) -> Result<Self, $crate::Error>;
        }
    };
}

/// Implements [`BaseRing`] by the ring's own methods.
macro_rules! base_ring {
    ($Ring:ty, $Element:ty) => {
        impl $crate::BaseRing for $Ring {
            type Element = $Element;

            $crate::algebra::element::forward! { Self:
                zero() -> $Element;
                one() -> $Element;
                uniformizer() -> $Element;
                checked_exact(value: impl $crate::Exact) -> Result<$Element, $crate::Error>;
                random_element(random: &mut $crate::Random, precision: i64) -> $Element;
                residue_field() -> $crate::ResidueField<Self>;
                integer_relation(elements: &[$Element]) -> Result<Vec<$crate::BigInt>, $crate::Error>;
            }
        }
    };
}

pub(super) use {base_ring, inherent_methods};
