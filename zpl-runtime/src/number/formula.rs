//! The forward pass of a derivative formula.
//!
//! A formula is one function for every model. The pass, on [`Value`]s, also notices when
//! one variable cannot stand for the whole tree; it is then run again, a variable for each step.

use std::cell::Cell;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::State;
use super::ball::Ball;
use super::create::Operand;
use super::job::Stepper;
use super::operation::Operation;
use super::partial::Partial;
use crate::residue::{Scalar, Sign};
use crate::ring::{Core, Model};
use crate::tracker::{Bound, Id, Source, Term};

/// One run of a formula.
pub(super) struct Pass<'a> {
    ring: &'a Core,
    /// Present when each step is to be a variable.
    stepper: Option<&'a Stepper<'a>>,
    /// `Interval` needs no derivatives, unless they are recorded.
    wants_partials: bool,
    verdict: Cell<Verdict>,
}

/// What the forward pass found.
#[derive(Clone, Copy)]
pub(super) enum Verdict {
    /// One variable gives the same lattice as a variable for each step.
    Fuse,
    /// The same, if the root is this quotient, whose divisor has `gap` known digits.
    FuseQuotient { gap: Bound },
    /// A remainder needs the precision of an inner node, which only its own column can tell.
    Cut,
    /// By its bounds this divisor may be zero. If it is an inner node, its column may know better.
    DoubtfulDivisor { known: i64 },
}

/// What is known about the precision of a node without computing its column.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Constant,
    /// Affine in one variable: its bounds are its precision.
    Affine,
    /// The same, in a variable whose precision is capped.
    CappedAffine,
    /// Errors may cancel, so it may be more precise than its bounds.
    Compound,
}

/// An operand or an inner node of an expression tree.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    pub(super) ball: Ball,
    /// `None` for constants and fused nodes.
    variable: Option<Id>,
    shape: Shape,
    pub(super) pass: &'a Pass<'a>,
}

/// What a formula returns.
pub struct Differential<'a, const M: usize> {
    /// The root of the tree.
    pub value: Value<'a>,
    /// Each operand, with the root's derivative with respect to it.
    pub partials: [(Value<'a>, Partial<'a>); M],
}

/// An operand, apart from any pass.
#[derive(Clone, Copy)]
pub(super) enum Leaf {
    Variable(State),
    Constant(Scalar),
}

/// The results of a pass.
pub(super) struct Evaluation<T> {
    pub(super) root: Root,
    pub(super) terms: T,
}

/// The root of a tree, and what the pass found on the way to it.
pub(super) struct Root {
    pub(super) ball: Ball,
    /// Its variable, if the pass made one for each step.
    pub(super) variable: Option<Id>,
    pub(super) verdict: Verdict,
}

impl<const M: usize> Differential<'_, M> {
    #[inline(always)]
    pub(super) fn evaluation(&self) -> Evaluation<[Term; M]> {
        let terms = std::array::from_fn(|i| self.partials[i].0.term(self.partials[i].1));
        Evaluation { root: self.value.root(), terms }
    }
}

impl<'a> Pass<'a> {
    #[inline(always)]
    pub(super) fn new(ring: &'a Core, stepper: Option<&'a Stepper<'a>>) -> Self {
        let wants_partials = ring.model != Model::Interval || ring.is_observed();
        Self { ring, stepper, wants_partials, verdict: Cell::new(Verdict::Fuse) }
    }

    #[inline(always)]
    pub(super) fn variable(&'a self, state: &State) -> Value<'a> {
        let shape = if state.source == Source::Cap { Shape::CappedAffine } else { Shape::Affine };
        Value { ball: state.ball, variable: Some(state.id), shape, pass: self }
    }

    #[inline(always)]
    fn constant(&'a self, scalar: Scalar) -> Value<'a> {
        Value { ball: Ball::exact(scalar), variable: None, shape: Shape::Constant, pass: self }
    }

    #[inline(always)]
    pub(super) fn zero(&'a self) -> Value<'a> {
        self.constant(Scalar::ZERO)
    }

    #[inline(always)]
    pub(super) fn operand(&'a self, operand: Operand<'_>) -> Value<'a> {
        match operand {
            Operand::Number(number) => self.variable(number.state()),
            Operand::Integer(n) => self.constant(self.ring.arithmetic.integer(n)),
            Operand::Big(n) => self.constant(self.ring.arithmetic.big_integer(n)),
        }
    }

    #[inline(always)]
    pub(super) fn leaf(&'a self, leaf: Leaf) -> Value<'a> {
        match leaf {
            Leaf::Variable(state) => self.variable(&state),
            Leaf::Constant(scalar) => self.constant(scalar),
        }
    }

    /// The adjoint of the root.
    #[inline(always)]
    pub(super) fn one(&'a self) -> Partial<'a> {
        let scalar = if self.wants_partials { self.ring.arithmetic.one() } else { Scalar::ZERO };
        Partial { scalar, arithmetic: &self.ring.arithmetic }
    }

    /// Records a finding, unless one that forbids fusing stands.
    #[inline(always)]
    fn find(&self, verdict: Verdict) {
        if let Verdict::Fuse = self.verdict.get() {
            self.verdict.set(verdict);
        }
    }

    /// A fused node. After any node an earlier quotient is no longer the root.
    #[inline(always)]
    fn node(&'a self, ball: Ball, shape: Shape) -> Value<'a> {
        if let Verdict::FuseQuotient { .. } = self.verdict.get() {
            self.verdict.set(Verdict::Cut);
        }
        Value { ball, variable: None, shape, pass: self }
    }
}

impl<'a> Value<'a> {
    #[inline(always)]
    pub(super) fn root(&self) -> Root {
        Root { ball: self.ball, variable: self.variable, verdict: self.pass.verdict.get() }
    }

    /// For a value that is not a fused node.
    #[inline(always)]
    pub(super) fn leaf(&self) -> Leaf {
        let source = if self.shape == Shape::CappedAffine { Source::Cap } else { Source::Input };
        match self.variable {
            Some(id) => Leaf::Variable(State { id, ball: self.ball, source }),
            None => Leaf::Constant(self.ball.centre),
        }
    }

    /// This operand's part in the chain rule.
    #[inline(always)]
    fn term(&self, partial: Partial<'a>) -> Term {
        Term {
            operand: self.variable,
            partial: partial.scalar,
            precision: self.ball.bounds.precision,
        }
    }

    /// Whether the cap sets this affine node's precision. A higher cap would then shrink the
    /// second-order terms that it enters, so those count as the cap's.
    #[inline(always)]
    fn is_capped(&self) -> bool {
        self.shape == Shape::CappedAffine || self.ball.bounds.rounding <= self.ball.bounds.precision
    }

    #[inline(always)]
    fn shape_with(&self, other: &Self) -> Shape {
        match self.shape.min(other.shape) {
            Shape::Constant => self.shape.max(other.shape),
            _ => Shape::Compound,
        }
    }

    #[inline(always)]
    fn sum(self, sign: Sign, other: Self) -> Self {
        self.pass.node(self.pass.ring.sum(&self.ball, sign, &other.ball), self.shape_with(&other))
    }

    #[inline(always)]
    fn product(self, other: Self) -> Self {
        let pass = self.pass;
        let mut product =
            pass.node(pass.ring.product(&self.ball, &other.ball), self.shape_with(&other));
        if pass.ring.model == Model::LatticeProved && self.shape.min(other.shape) != Shape::Constant
        {
            // (x + h)(y + k) − xy − the linear part = hk.
            let second_order = self.ball.known() + other.ball.known();
            let bounds = &mut product.ball.bounds;
            if self.is_capped() || other.is_capped() {
                bounds.rounding = bounds.rounding.min(second_order);
            } else {
                bounds.remainder = second_order;
            }
            if self.shape.max(other.shape) == Shape::Compound {
                pass.find(Verdict::Cut);
            }
        }
        product
    }

    #[inline(always)]
    fn quotient(self, divisor: Self) -> Self {
        let pass = self.pass;
        let known = divisor.ball.known();
        let ball = if divisor.ball.centre.is_zero() {
            divisor.ball
        } else {
            pass.ring.quotient(&self.ball, &divisor.ball)
        };
        let quotient = pass.node(ball, self.shape_with(&divisor));
        if !divisor.ball.is_surely_nonzero() {
            pass.find(Verdict::DoubtfulDivisor { known });
        } else if pass.ring.model == Model::LatticeProved {
            // (x + h)/(y + k) − x/y − L = −L·k/(y + k), where L is the linear part.
            match divisor.shape {
                Shape::Constant => {}
                Shape::Affine | Shape::CappedAffine => {
                    let source = if divisor.is_capped() { Source::Cap } else { Source::Remainder };
                    let gap = Bound { exponent: known - divisor.ball.centre.valuation, source };
                    pass.find(Verdict::FuseQuotient { gap });
                }
                Shape::Compound => pass.find(Verdict::Cut),
            }
        }
        quotient
    }

    #[inline(always)]
    pub(super) fn apply(self, operation: Operation, other: Self) -> Self {
        if let Some(stepper) = self.pass.stepper {
            let step = stepper.step(self.leaf(), operation, other.leaf());
            return step.map_or(self.pass.zero(), |state| self.pass.variable(&state));
        }
        match operation {
            Operation::Add => self.sum(Sign::Plus, other),
            Operation::Sub => self.sum(Sign::Minus, other),
            Operation::Mul => self.product(other),
            Operation::Div => self.quotient(other),
        }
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
