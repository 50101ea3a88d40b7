//! What is known of one variable.

use crate::model::{Ball, Dependence, Node, Vanishing};
use crate::residue::{Scalar, is_finite};
use crate::tracker::{Id, Source, Term};

/// All that is known of a variable by itself. None of it changes while the variable lives.
#[derive(Clone, Copy)]
pub(crate) struct State {
    pub(crate) id: Id,
    /// What the variable brings to a formula.
    pub(crate) ball: Ball,
    /// What limits `ball.bounds.precision`.
    pub(crate) source: Source,
    pub(crate) vanishing: Vanishing,
}

impl State {
    #[inline]
    pub(crate) fn valuation(&self) -> i64 {
        self.ball.centre.valuation.min(self.ball.bounds.precision)
    }

    /// Whether it is indistinguishable from zero.
    #[inline]
    pub(crate) fn is_doubtful(&self) -> bool {
        !self.ball.is_surely_nonzero()
    }

    /// Whether it is zero, whatever the unknown digits of the inputs are.
    #[inline]
    pub(crate) fn is_surely_zero(&self) -> bool {
        self.vanishing == Vanishing::Exact || !is_finite(self.valuation())
    }

    /// The variable's part in the chain rule, where this is the derivative with respect to it.
    #[inline(always)]
    pub(crate) fn term(&self, partial: Scalar) -> Term {
        Term { operand: Some(self.id), partial, precision: self.ball.bounds.precision }
    }

    /// The variable as an operand.
    #[inline(always)]
    pub(crate) fn node(&self) -> Node {
        let is_capped = self.source == Source::Cap;
        let dependence = if is_capped { Dependence::CappedAffine } else { Dependence::Affine };
        Node { ball: self.ball, dependence, vanishing: self.vanishing }
    }
}
