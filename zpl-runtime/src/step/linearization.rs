//! Variables that are values of functions, given by their tangent and a bound on what it leaves out.

use smallvec::SmallVec;

use super::handle::Padic;
use crate::error::Error;
use crate::exponent::Exponent;
use crate::limits::MAX_EXPONENT;
use crate::model::{Ball, Draft, ErrorBounds, Node, Rules, Vanishing};
use crate::origin::Origin;
use crate::residue::{INFINITY, Scalar, is_finite};
use crate::ring::Ring;
use crate::tracker::{BigOh, Source, Term};

/// One output of a function of variables, near their [centres](Padic::centre). Its scalars are their
/// ring's. Each `with_` method adds an error, and an infinite bound adds none.
#[must_use]
pub(crate) struct Linearization {
    /// The value at the centres, with bounds on its linear part and on its own error.
    ball: Ball,
    vanishing: Vanishing,
    /// The least v(xᵢ·∂f/∂xᵢ), by which a float tells how many digits the function cancels.
    largest_term: i64,
    remainder: BigOh,
    error: BigOh,
    /// The partial derivatives. A caller that pushes one itself has bounded its errors already.
    pub(crate) terms: SmallVec<[Term; 1]>,
}

impl Linearization {
    /// A function with this value, and no slope yet.
    #[inline]
    pub(crate) fn at(value: Scalar) -> Self {
        let node = Node { vanishing: Vanishing::Unknown, ..Node::constant(value) };
        Self { largest_term: INFINITY, ..Self::of_node(node) }
    }

    /// A function whose value and linear part the [rules](Rules) have bounded, in a forward pass.
    #[inline]
    pub(crate) fn of_node(Node { ball, vanishing, .. }: Node) -> Self {
        let (largest_term, none) = (ball.centre.valuation, BigOh::NONE);
        Self { ball, vanishing, largest_term, remainder: none, error: none, terms: SmallVec::new() }
    }

    /// An output of a [block step](super::Block), whose linear part has these bounds.
    #[inline]
    pub(crate) fn within(value: Scalar, bounds: ErrorBounds) -> Self {
        Self { ball: Ball { centre: value, bounds }, ..Self::at(value) }
    }

    /// Adds an operand, with the partial derivative with respect to it.
    #[inline]
    pub(crate) fn add_slope(&mut self, operand: &Padic, partial: Scalar) {
        let state = operand.state();
        self.ball.bounds = self.ball.bounds.plus(state.ball.bounds.scaled(partial.valuation));
        self.largest_term = self.largest_term.min(state.ball.centre.valuation + partial.valuation);
        self.terms.push(state.term(partial));
    }

    /// The least valuation of a slope times its operand's error.
    pub(crate) fn linear_floor(&self) -> i64 {
        self.ball.bounds.precision
    }

    /// [`add_slope`](Self::add_slope), in a chain of calls.
    #[inline]
    pub(crate) fn with_slope(mut self, operand: &Padic, partial: Scalar) -> Self {
        self.add_slope(operand, partial);
        self
    }

    /// A floor of the value's error, and of each partial derivative's error times p^(its operand's
    /// precision). It counts as a rounding.
    #[inline]
    pub(crate) fn with_accuracy(mut self, floor: i64) -> Self {
        self.ball.bounds = self.ball.bounds.plus(ErrorBounds::rounded_at(floor));
        self.inexact_from(floor)
    }

    /// A floor of the linear part, for [`terms`](Self::terms) that no forward pass has seen.
    #[inline]
    pub(crate) fn with_linear_floor(mut self, floor: i64) -> Self {
        self.ball.bounds.precision = self.ball.bounds.precision.min(floor);
        self.inexact_from(floor)
    }

    /// The terms of order two and up, on the operands' balls. The first-order models may omit them.
    #[inline]
    pub(crate) fn with_remainder(self, remainder: BigOh) -> Self {
        Self { remainder: self.remainder.or(remainder), ..self }.inexact_from(remainder.exponent)
    }

    /// An error that no operand holds. Every model counts it.
    #[inline]
    pub(crate) fn with_error(self, error: BigOh) -> Self {
        Self { error: self.error.or(error), ..self }.inexact_from(error.exponent)
    }

    /// A floor of a float's earlier roundings, whose [bound](ErrorBounds::drift) the operands lost.
    #[inline]
    pub(crate) fn with_drift(mut self, floor: i64) -> Self {
        self.ball.bounds = self.ball.bounds.drifted(floor);
        self
    }

    #[inline]
    fn inexact_from(mut self, floor: i64) -> Self {
        self.vanishing = self.vanishing.min(Vanishing::exact_if(!is_finite(floor)));
        self
    }

    #[inline]
    pub(super) fn draft(&self, rules: &Rules) -> Draft {
        let draft = rules.function(self.ball, self.largest_term, self.remainder);
        Draft { vanishing: self.vanishing, extra: draft.extra.or(self.error), ..draft }
    }
}

impl Ring {
    /// The variable for one output of a function of variables of this ring.
    #[track_caller]
    pub(crate) fn linearize(&self, output: &Linearization) -> Result<Padic, Error> {
        self.create(Origin::caller(), output.draft(self.rules()), &output.terms)
    }
}

/// A floor in the range of internal exponents. One that is too high is lowered, which is safe; one
/// that is too low stays past the limit, and is refused.
pub(crate) fn clamped(floor: impl Into<Exponent>) -> i64 {
    floor.into().finite().map_or(INFINITY, |n| n.clamp(-2 * MAX_EXPONENT, 2 * MAX_EXPONENT))
}

/// A remainder with this floor. It is the caps' doing if higher ones may shrink it.
pub(crate) fn remainder_from(floor: impl Into<Exponent>, is_capped: bool) -> BigOh {
    BigOh { exponent: clamped(floor), source: Source::of_remainder(is_capped) }
}
