//! The reverse pass of a derivative formula.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::forward::{Argument, Pass, Root, Value};
use crate::model::Verdict;
use crate::residue::{Arithmetic, Scalar, Sign};
use crate::step::operation::Operation;
use crate::tracker::Term;

/// The derivative of a tree's root with respect to one of its nodes.
#[derive(Clone, Copy)]
pub struct Partial<'a> {
    scalar: Scalar,
    arithmetic: &'a Arithmetic,
}

/// What a formula returns.
pub struct Differential<'a, const M: usize> {
    /// The root of the tree.
    pub value: Value<'a>,
    /// Each operand, with the root's derivative with respect to it.
    pub partials: [(Value<'a>, Partial<'a>); M],
}

/// The results of both passes.
pub(super) struct Evaluation<T> {
    pub(super) root: Root,
    pub(super) terms: T,
}

impl<const M: usize> Differential<'_, M> {
    #[inline(always)]
    pub(super) fn evaluation(&self) -> Evaluation<[Term; M]> {
        let terms = std::array::from_fn(|i| self.partials[i].1.term(&self.partials[i].0));
        Evaluation { root: self.value.root(), terms }
    }
}

impl<'a> Pass<'a> {
    /// The adjoint of the root.
    #[inline(always)]
    pub(super) fn one(&'a self) -> Partial<'a> {
        let arithmetic = &self.rules.arithmetic;
        let scalar = if self.wants_partials { arithmetic.one() } else { Scalar::ZERO };
        Partial { scalar, arithmetic }
    }

    /// The formula of a dot product, of at least one pair. Each factor's partial is the other.
    #[inline(always)]
    pub(super) fn dot<T: Copy>(
        &self,
        pairs: &[[T; 2]],
        argument: impl Fn(T) -> Argument,
    ) -> Evaluation<Vec<Term>> {
        let node = self.rules.dot(pairs, |x| argument(x).node);
        let term = |x: T, y: T| Term {
            operand: argument(x).variable,
            partial: argument(y).node.ball.centre,
            precision: argument(x).node.ball.bounds.precision,
        };
        let pairs = if self.wants_partials { pairs } else { &[] };
        let terms: Vec<_> = pairs.iter().map(|&[x, y]| [term(x, y), term(y, x)]).collect();
        Evaluation { root: Root { node, verdict: Verdict::Fuse }, terms: terms.into_flattened() }
    }
}

impl Operation {
    /// The formula of a single step.
    #[inline(always)]
    pub(crate) fn differential<'a>(self, x: Value<'a>, y: Value<'a>) -> Differential<'a, 2> {
        let (value, one) = (x.apply(self, y), x.pass.one());
        let [dx, dy] = match self {
            Self::Add => [one, one],
            Self::Sub => [one, -one],
            Self::Mul => [one * y, one * x],
            Self::Div => {
                let reciprocal = one / y;
                [reciprocal, -reciprocal * value]
            }
        };
        Differential { value, partials: [(x, dx), (y, dy)] }
    }
}

impl Partial<'_> {
    /// An operand's part in the chain rule.
    #[inline(always)]
    fn term(&self, operand: &Value<'_>) -> Term {
        let precision = operand.ball().bounds.precision;
        Term { operand: operand.argument.variable, partial: self.scalar, precision }
    }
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
        Self { scalar: self.arithmetic.product(self.scalar, factor.ball().centre), ..self }
    }
}

impl<'a> Div<Value<'a>> for Partial<'a> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn div(self, divisor: Value<'a>) -> Self {
        let arithmetic = self.arithmetic;
        Self {
            scalar: arithmetic.quotient(self.scalar, divisor.ball().centre, arithmetic.digits()),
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
