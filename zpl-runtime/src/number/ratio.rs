//! The fractions of num-rational, and the big integers that they are made of.

use num_bigint::{BigInt, Sign};
use num_bigint_04::BigInt as BigInt04;
use num_rational::{BigRational, Ratio};
use num_traits::{Signed, Zero};

use super::argument::{InputValue, Itself, Point};
use crate::step::{AsOperand, Exact, Fraction, Integer, Operand, Rational};

impl Rational for BigInt04 {
    fn terms(&self) -> Fraction {
        let sign = if self.is_negative() { Sign::Minus } else { Sign::Plus };
        Fraction::integer(BigInt::new(sign, self.magnitude().to_u32_digits()))
    }

    fn is_defined(&self) -> bool {
        true
    }

    fn is_of_integer_type(&self) -> bool {
        true
    }
}

impl<I: Integer> Rational for Ratio<I> {
    fn terms(&self) -> Fraction {
        let term = |n: &I| n.operand().integer().expect("its type is an integer's");
        Fraction { numerator: term(self.numer()), denominator: term(self.denom()) }
    }

    fn is_defined(&self) -> bool {
        match self.denom().operand() {
            Operand::Integer(n) => n != 0,
            other => other.integer().is_some_and(|n| !n.is_zero()),
        }
    }

    fn short_terms(&self) -> Option<[i128; 2]> {
        match [self.numer().operand(), self.denom().operand()] {
            [Operand::Integer(a), Operand::Integer(b)] => Some([a, b]),
            _ => None,
        }
    }
}

macro_rules! exact_types {
    ($(<$($I:ident)?> $Type:ty),*) => {$(
        impl<$($I: Integer)?> Exact for $Type {}

        impl<$($I: Integer)?> AsOperand for $Type {
            fn operand(&self) -> Operand<'_> {
                Operand::Rational(self)
            }
        }

        impl<$($I: Integer)?> Point<Itself> for $Type {
            fn point(&self) -> Operand<'_> {
                self.operand()
            }
        }

        impl<$($I: Integer)?> InputValue<Itself> for $Type {
            fn into_terms(self) -> Fraction {
                self.terms()
            }
        }

        impl<$($I: Integer)?> InputValue<Itself> for &$Type {
            fn into_terms(self) -> Fraction {
                self.terms()
            }
        }
    )*};
}

exact_types!(<> BigInt04, <I> Ratio<I>);

impl Integer for BigInt04 {}

/// # Panics
///
/// If the denominator is zero.
impl<I: Integer> From<Ratio<I>> for Fraction {
    #[track_caller]
    fn from(ratio: Ratio<I>) -> Self {
        crate::error::value_or_panic(ratio.terms().reduced())
    }
}

/// # Panics
///
/// If the denominator is zero.
impl From<Fraction> for BigRational {
    fn from(Fraction { numerator, denominator }: Fraction) -> Self {
        let term = |n: BigInt| BigInt04::from_signed_bytes_le(&n.to_signed_bytes_le());
        Self::new(term(numerator), term(denominator))
    }
}
