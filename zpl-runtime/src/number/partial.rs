//! The reverse pass of a derivative formula.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::formula::Value;
use crate::residue::{Arithmetic, Scalar, Sign};

/// The derivative of a tree's root with respect to one of its nodes.
#[derive(Clone, Copy)]
pub struct Partial<'a> {
    pub(super) scalar: Scalar,
    pub(super) arithmetic: &'a Arithmetic,
}

impl Add for Partial<'_> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(self, other: Self) -> Self {
        Self { scalar: self.arithmetic.sum(self.scalar, Sign::Plus, other.scalar), ..self }
    }
}

impl Sub for Partial<'_> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn sub(self, other: Self) -> Self {
        Self { scalar: self.arithmetic.sum(self.scalar, Sign::Minus, other.scalar), ..self }
    }
}

impl Neg for Partial<'_> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn neg(self) -> Self {
        Self { scalar: self.arithmetic.negative(self.scalar), ..self }
    }
}

impl<'a> Mul<Value<'a>> for Partial<'a> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mul(self, factor: Value<'a>) -> Self {
        Self { scalar: self.arithmetic.product(self.scalar, factor.ball.centre), ..self }
    }
}

impl<'a> Div<Value<'a>> for Partial<'a> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn div(self, divisor: Value<'a>) -> Self {
        let arithmetic = self.arithmetic;
        Self {
            scalar: arithmetic.quotient(self.scalar, divisor.ball.centre, arithmetic.digits()),
            ..self
        }
    }
}

impl<'a> Mul<Partial<'a>> for i64 {
    type Output = Partial<'a>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn mul(self, partial: Partial<'a>) -> Partial<'a> {
        let arithmetic = partial.arithmetic;
        if partial.scalar.is_zero() {
            return partial;
        }
        Partial {
            scalar: arithmetic.product(partial.scalar, arithmetic.integer(self.into())),
            ..partial
        }
    }
}
