//! What an operator takes: numbers, and exact integers and fractions.

use num_bigint::BigInt;
use num_traits::Zero;

use super::fraction::Fraction;
use super::handle::Padic;
use crate::error::Error;
use crate::origin::Origin;
use crate::residue::{Arithmetic, Scalar};
use crate::ring::Ring;

/// A leaf of an expression tree.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    /// A variable, or a constant of no ring.
    Number(&'a Padic),
    /// An exact integer.
    Integer(i128),
    /// An exact integer of any size.
    Big(&'a BigInt),
    /// Any other exact value.
    Rational(&'a dyn Rational),
}

/// An exact value that has no variant of [`Operand`] to itself.
pub trait Rational {
    /// Its terms as they are stored. The denominator may be zero.
    fn terms(&self) -> Fraction;

    /// Whether the denominator is not zero.
    fn is_defined(&self) -> bool;

    /// Whether its type holds only integers, so that `/` on it truncates.
    fn is_of_integer_type(&self) -> bool {
        false
    }

    /// The numerator and the denominator, if they can be had without an allocation.
    fn short_terms(&self) -> Option<[i128; 2]> {
        None
    }
}

impl dyn Rational + '_ {
    /// The value, which is [defined](Rational::is_defined), to all the working digits.
    #[inline(never)]
    pub(super) fn scalar(&self, arithmetic: &Arithmetic) -> Scalar {
        let [numerator, denominator] = match self.short_terms() {
            Some(terms) => terms.map(|term| arithmetic.integer(term)),
            None => {
                let Fraction { numerator, denominator } = self.terms();
                [numerator, denominator].map(|term| arithmetic.big_integer(&term))
            }
        };
        arithmetic.quotient(numerator, denominator, arithmetic.digits())
    }
}

impl<'a> Operand<'a> {
    /// This operand, in which a constant of no ring is a plain fraction.
    pub(super) fn unwrapped(self) -> Self {
        match self {
            Self::Number(number) => number.as_constant().map_or(self, |it| Self::Rational(it)),
            _ => self,
        }
    }

    /// The value, in lowest terms, of an operand that is no variable.
    pub(crate) fn fraction(self) -> Result<Fraction, Error> {
        match self {
            Self::Number(number) => Ok(number.as_constant().expect("it is no variable").clone()),
            Self::Integer(n) => Ok(Fraction::integer(n.into())),
            Self::Big(n) => Ok(Fraction::integer(n.clone())),
            Self::Rational(value) => value.terms().reduced(),
        }
    }

    /// The value, if its type holds only integers.
    pub(crate) fn integer(self) -> Option<BigInt> {
        match self {
            Self::Integer(n) => Some(n.into()),
            Self::Big(n) => Some(n.clone()),
            Self::Rational(value) if value.is_of_integer_type() => Some(value.terms().numerator),
            _ => None,
        }
    }

    /// The operand as a number: itself, or a constant of no ring.
    pub(crate) fn number(self) -> Result<Padic, Error> {
        match self {
            Self::Number(number) => Ok(number.clone()),
            _ => self.fraction().map(Padic::constant),
        }
    }
}

/// The ring of the first number among these operands, if they [are all in](are_all_in) it.
#[inline(always)]
pub(super) fn common_ring<'a>(operands: &[Operand<'a>]) -> Option<&'a Ring> {
    let first = operands.iter().find_map(|operand| match *operand {
        Operand::Number(number) => Some(number),
        _ => None,
    });
    let ring = first?.ring_if_any()?;
    are_all_in(ring, operands).then_some(ring)
}

/// Whether a formula can run on these operands in `ring`: every number is a variable of it, and no
/// fraction divides by zero.
#[inline(always)]
pub(super) fn are_all_in(ring: &Ring, operands: &[Operand<'_>]) -> bool {
    operands.iter().all(|operand| match operand {
        Operand::Number(number) => number.ring_if_any() == Some(ring),
        Operand::Rational(value) => value.is_defined(),
        Operand::Integer(_) | Operand::Big(_) => true,
    })
}

/// The ring of the variables among these operands, if there is a variable.
///
/// # Errors
///
/// If they are of two rings, or a fraction divides by zero.
#[cold]
pub(super) fn ring_of_variables<'a>(
    origin: Origin,
    operands: &[Operand<'a>],
) -> Result<Option<&'a Ring>, Error> {
    let ring_of = |operand: &Operand<'a>| match *operand {
        Operand::Number(number) => number.ring_if_any(),
        _ => None,
    };
    let first = operands.iter().find_map(ring_of);
    for operand in operands {
        let checked = match (operand, first.zip(ring_of(operand))) {
            (_, Some((first, ring))) => first.require_same(ring),
            (Operand::Rational(value), _) if !value.is_defined() => operand.fraction().map(drop),
            _ => Ok(()),
        };
        checked.map_err(|error| match first {
            Some(ring) => ring.0.refuse(origin, error),
            None => error.at(origin),
        })?;
    }
    Ok(first)
}

/// The types whose values are exact rational numbers: each [`Integer`], [`Fraction`], with the
/// feature `num-rational` a `Ratio` of integers, and references to them.
///
/// They may stand on the right of an operator, where they add no error.
#[diagnostic::on_unimplemented(message = "`{Self}` is neither an integer nor a fraction")]
pub trait Exact: sealed::AsOperand {}

/// The primitive integers, [`BigInt`], with the feature `num-rational` the `BigInt` of
/// num-bigint 0.4, and references to them.
#[diagnostic::on_unimplemented(message = "`{Self}` is not an integer type")]
pub trait Integer: Exact {}

/// [`Exact`], under a name that lets the compiler's message name both sides of the operator.
#[diagnostic::on_unimplemented(
    message = "`{Left}` cannot be combined with `{Self}`",
    label = "no such operator",
    note = "exact values are integers and fractions, as in `x / 2`, and a `Result` needs its `?`"
)]
pub trait ExactRightOf<Left>: Exact {}

#[diagnostic::do_not_recommend]
impl<C: Exact, Left> ExactRightOf<Left> for C {}

/// Nothing implements it. An operator that asks for it is there only to give this message, and
/// leaves `i64` as the one type that a literal on the left can have.
#[diagnostic::on_unimplemented(
    message = "an integer on the left of `{Right}` must be an `i64`, and this one is `{Self}`",
    label = "write `n as i64` on the left, or put `n` on the right",
    note = "under `#[track_precision]` any integer works if the function's text shows the type of a side"
)]
pub trait IntegerLeftOf<'a, Right> {}

mod sealed {
    pub trait AsOperand {
        fn operand(&self) -> super::Operand<'_>;
    }
}

pub(crate) use sealed::AsOperand;

macro_rules! primitive_integers {
    ($($type:ty)*) => {$(
        impl Exact for $type {}
        impl Integer for $type {}

        impl AsOperand for $type {
            #[inline]
            fn operand(&self) -> Operand<'_> {
                Operand::Integer(*self as i128)
            }
        }
    )*};
}

primitive_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 usize);

impl Exact for u128 {}
impl Integer for u128 {}

impl AsOperand for u128 {
    #[inline]
    fn operand(&self) -> Operand<'_> {
        i128::try_from(*self).map_or(Operand::Rational(self), Operand::Integer)
    }
}

impl Rational for u128 {
    fn terms(&self) -> Fraction {
        Fraction::integer((*self).into())
    }

    fn is_defined(&self) -> bool {
        true
    }

    fn is_of_integer_type(&self) -> bool {
        true
    }
}

impl Exact for BigInt {}
impl Integer for BigInt {}

impl AsOperand for BigInt {
    fn operand(&self) -> Operand<'_> {
        Operand::Big(self)
    }
}

impl Exact for Fraction {}

impl AsOperand for Fraction {
    fn operand(&self) -> Operand<'_> {
        Operand::Rational(self)
    }
}

impl Rational for Fraction {
    fn terms(&self) -> Fraction {
        self.clone()
    }

    fn is_defined(&self) -> bool {
        !self.denominator.is_zero()
    }

    fn short_terms(&self) -> Option<[i128; 2]> {
        Some([(&self.numerator).try_into().ok()?, (&self.denominator).try_into().ok()?])
    }
}

/// A quotient of literals.
impl Rational for [i128; 2] {
    fn terms(&self) -> Fraction {
        Fraction { numerator: self[0].into(), denominator: self[1].into() }
    }

    #[inline]
    fn is_defined(&self) -> bool {
        self[1] != 0
    }

    fn short_terms(&self) -> Option<[i128; 2]> {
        Some(*self)
    }
}

impl<C: Exact> Exact for &C {}
impl<I: Integer> Integer for &I {}

impl AsOperand for Padic {
    #[inline]
    fn operand(&self) -> Operand<'_> {
        Operand::Number(self)
    }
}

impl<T: AsOperand> AsOperand for &T {
    #[inline]
    fn operand(&self) -> Operand<'_> {
        (**self).operand()
    }
}
