//! The forward pass of a derivative formula.
//!
//! A formula is one function for every model. The pass, on [`Value`]s, also notices when
//! one variable cannot stand for the whole tree, which is then *cut*: it gets a variable for each step.

use std::cell::Cell;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::model::{Applied, Ball, Node, Rules, Verdict};
use crate::residue::{Scalar, Sign};
use crate::ring::{Core, State};
use crate::step::operand::Operand;
use crate::step::operation::Operation;
use crate::tracker::Id;

/// One run of a formula.
pub(super) struct Pass<'a> {
    pub(super) rules: &'a Rules,
    pub(super) wants_partials: bool,
    verdict: Cell<Verdict>,
}

/// A node, apart from any pass.
#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub(super) node: Node,
    /// `None` for constants and fused nodes.
    pub(super) variable: Option<Id>,
}

/// An operand or an inner node of an expression tree.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub(super) argument: Argument,
    pub(super) pass: &'a Pass<'a>,
}

/// The root of a tree, and what the pass found on the way to it.
pub(super) struct Root {
    pub(super) node: Node,
    pub(super) verdict: Verdict,
}

impl Argument {
    /// For an operand whose numbers are variables of `ring`.
    #[inline(always)]
    pub(super) fn of(ring: &Core, operand: Operand<'_>) -> Self {
        Pass::new(ring).operand(operand).argument
    }

    #[inline(always)]
    pub(super) fn variable(state: &State) -> Self {
        Self { node: state.node(), variable: Some(state.id) }
    }
}

impl<'a> Pass<'a> {
    #[inline(always)]
    pub(super) fn new(ring: &'a Core) -> Self {
        let wants_partials = ring.wants_partials();
        Self { rules: &ring.rules, wants_partials, verdict: Cell::new(Verdict::Fuse) }
    }

    #[inline(always)]
    pub(super) fn value(&'a self, argument: Argument) -> Value<'a> {
        Value { argument, pass: self }
    }

    #[inline(always)]
    pub(super) fn variable(&'a self, state: &State) -> Value<'a> {
        self.value(Argument::variable(state))
    }

    #[inline(always)]
    fn constant(&'a self, scalar: Scalar) -> Value<'a> {
        self.value(Argument { node: Node::constant(scalar), variable: None })
    }

    #[inline(always)]
    pub(super) fn zero(&'a self) -> Value<'a> {
        self.constant(Scalar::ZERO)
    }

    #[inline(always)]
    pub(super) fn operand(&'a self, operand: Operand<'_>) -> Value<'a> {
        match operand {
            Operand::Number(number) => self.variable(number.state()),
            Operand::Integer(n) => self.constant(self.rules.arithmetic.integer(n)),
            Operand::Big(n) => self.constant(self.rules.arithmetic.big_integer(n)),
            Operand::Rational(value) => self.constant(value.scalar(&self.rules.arithmetic)),
        }
    }

    /// A fused node. The first verdict that forbids fusing stands.
    #[inline(always)]
    fn fused(&'a self, Applied { node, verdict }: Applied) -> Value<'a> {
        match (self.verdict.get(), verdict) {
            // That quotient is not the root after all.
            (Verdict::FuseQuotient { .. }, _) => self.verdict.set(Verdict::Cut),
            (Verdict::Fuse, Some(verdict)) => self.verdict.set(verdict),
            _ => {}
        }
        self.value(Argument { node, variable: None })
    }
}

impl Value<'_> {
    #[inline(always)]
    pub(super) fn ball(&self) -> &Ball {
        &self.argument.node.ball
    }

    #[inline(always)]
    pub(super) fn root(&self) -> Root {
        Root { node: self.argument.node, verdict: self.pass.verdict.get() }
    }

    #[inline(always)]
    pub(super) fn apply(self, operation: Operation, other: Self) -> Self {
        let pass = self.pass;
        let (x, y) = (&self.argument.node, &other.argument.node);
        pass.fused(match operation {
            Operation::Add => pass.rules.sum(x, Sign::Plus, y),
            Operation::Sub => pass.rules.sum(x, Sign::Minus, y),
            Operation::Mul => pass.rules.product(x, y),
            Operation::Div => pass.rules.quotient(x, y),
        })
    }
}

// Optimised, a formula is straight-line code. Unoptimised, it calls these and stays small.
macro_rules! value_operator {
    ($($Trait:ident $method:ident),*) => {$(
        impl $Trait for Value<'_> {
            type Output = Self;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn $method(self, other: Self) -> Self {
                self.apply(Operation::$Trait, other)
            }
        }
    )*};
}

value_operator!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Value<'_> {
    type Output = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn neg(self) -> Self {
        self.pass.zero() - self
    }
}
