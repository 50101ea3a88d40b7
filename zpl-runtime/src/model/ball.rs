//! Values with bounds on their errors, carried forward through an expression tree.
//!
//! In a tree each node has one parent, so carrying a bound forward by the valuations of the local
//! derivatives gives the least, over the nodes, of that node's bound + the valuation of its
//! adjoint. That is the generator which the same steps would give one variable at a time.

use crate::residue::{INFINITY, Scalar};
use crate::tracker::BigOh;

/// A centre, and how far from it the true value may be.
#[derive(Clone, Copy)]
pub(crate) struct Ball {
    pub(crate) centre: Scalar,
    pub(crate) bounds: ErrorBounds,
}

/// For each kind of error, a valuation that it is at least.
///
/// All four pass through a step w = f(x₁, …, xₙ) as intervals do: b(w) = min(v(∂f/∂xᵢ) + b(xᵢ)).
#[derive(Clone, Copy)]
pub(crate) struct ErrorBounds {
    /// The operands' errors. For a variable, its absolute precision.
    pub(crate) precision: i64,
    /// The roundings in this formula; in `Interval`, all that the caps have cost since the inputs.
    pub(super) rounding: i64,
    /// What the operands' columns leave out. In `LatticeProved` that is the second-order terms of
    /// this formula; in `LatticeFloat`, the roundings since the inputs that no generator holds.
    pub(super) omitted: i64,
    /// `LatticeFloat`: the roundings since the last one that got a generator. With r(w) the
    /// rounding of the step itself, drift(w) = min(r(w), v(∂f/∂xᵢ) + drift(xᵢ)), or ∞ if r(w) gets one.
    pub(super) drift: i64,
}

/// An operand or an inner node of an expression tree.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(crate) ball: Ball,
    pub(crate) dependence: Dependence,
    pub(crate) vanishing: Vanishing,
}

/// Whether a node is zero by construction. Under an absolute cap its ball cannot say so.
// This and `Dependence` leave a node no padding, whose copies stall the processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u32)]
pub(crate) enum Vanishing {
    Unknown,
    Exact,
}

/// How a node depends on variables, which tells its precision without computing its column.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u32)]
pub(crate) enum Dependence {
    Constant,
    /// Affine in one variable: its bounds are its precision.
    Affine,
    /// Affine in one variable, whose precision is capped.
    CappedAffine,
    /// Errors may cancel, so it may be more precise than its bounds.
    Compound,
}

/// Whether one variable can stand for a whole tree.
#[derive(Clone, Copy)]
pub(crate) enum Verdict {
    /// One variable gives the same lattice as a variable for each step.
    Fuse,
    /// One variable will do if the root is this quotient, whose divisor has `gap` known digits.
    FuseQuotient { gap: BigOh },
    /// A remainder needs the precision of an inner node, which only its own column can tell.
    Cut,
    /// By its bounds this divisor may be zero. If it is an inner node, its column may know better.
    DoubtfulDivisor { known: i64 },
}

/// A value that is about to be a variable.
pub(crate) struct Draft {
    pub(crate) ball: Ball,
    pub(crate) vanishing: Vanishing,
    /// A further error along the new variable's own axis.
    pub(crate) extra: BigOh,
    /// For a quotient x/y in `LatticeProved`, e(y) − v(y).
    pub(crate) quotient_gap: Option<BigOh>,
}

impl ErrorBounds {
    pub(crate) const EXACT: Self =
        Self { precision: INFINITY, rounding: INFINITY, omitted: INFINITY, drift: INFINITY };

    /// The bounds of a value that was computed modulo p^`accuracy` from exact operands.
    pub(crate) fn rounded_at(accuracy: i64) -> Self {
        Self { rounding: accuracy, ..Self::EXACT }
    }

    /// For a variable, the errors that its printed precision does not account for.
    pub(crate) fn untracked(&self) -> i64 {
        self.omitted
    }

    /// `LatticeFloat`'s roundings since the last generator. It is infinite in the other models.
    pub(crate) fn drift(&self) -> i64 {
        self.drift
    }

    /// These bounds, after further roundings that have no generator.
    pub(crate) fn drifted(self, drift: i64) -> Self {
        Self { drift: self.drift.min(drift), ..self }
    }

    /// The bounds after a product by something of this valuation.
    #[inline(always)]
    pub(crate) fn scaled(self, valuation: i64) -> Self {
        Self {
            precision: self.precision + valuation,
            rounding: self.rounding + valuation,
            omitted: self.omitted + valuation,
            drift: self.drift + valuation,
        }
    }

    /// The bounds of a sum.
    #[inline(always)]
    pub(crate) fn plus(self, other: Self) -> Self {
        Self {
            precision: self.precision.min(other.precision),
            rounding: self.rounding.min(other.rounding),
            omitted: self.omitted.min(other.omitted),
            drift: self.drift.min(other.drift),
        }
    }
}

impl Ball {
    #[inline(always)]
    pub(crate) fn exact(centre: Scalar) -> Self {
        Self { centre, bounds: ErrorBounds::EXACT }
    }

    /// At most the absolute precision that this node would have as a variable.
    #[inline(always)]
    pub(super) fn known(&self) -> i64 {
        self.bounds.precision.min(self.bounds.rounding)
    }

    /// Whether the bounds alone show that this is not zero.
    #[inline(always)]
    pub(crate) fn is_surely_nonzero(&self) -> bool {
        !self.centre.is_zero() && self.centre.valuation < self.known()
    }
}

impl Node {
    #[inline(always)]
    pub(crate) fn constant(centre: Scalar) -> Self {
        let vanishing = Vanishing::exact_if(centre.is_zero());
        Self { ball: Ball::exact(centre), dependence: Dependence::Constant, vanishing }
    }

    /// Whether the cap sets this affine node's precision. A higher cap would then shrink the
    /// second-order terms that it enters, so those count as the cap's.
    #[inline(always)]
    pub(super) fn is_capped(&self) -> bool {
        let ErrorBounds { precision, rounding, .. } = self.ball.bounds;
        self.dependence == Dependence::CappedAffine || rounding <= precision
    }
}

impl Vanishing {
    #[inline(always)]
    pub(crate) fn exact_if(is_exact_zero: bool) -> Self {
        if is_exact_zero { Self::Exact } else { Self::Unknown }
    }
}

impl Dependence {
    /// The dependence of an operation on two nodes.
    #[inline(always)]
    pub(super) fn with(self, other: Self) -> Self {
        match self.min(other) {
            Self::Constant => self.max(other),
            _ => Self::Compound,
        }
    }
}

/// Below every real bound. A bound that sinks this far stops, and cannot overflow.
pub(super) const HOPELESS: i64 = -INFINITY / 4;

/// A bound as a variable stores it.
#[inline(always)]
pub(super) fn canonical(exponent: i64) -> i64 {
    if crate::residue::is_finite(exponent) { exponent.max(HOPELESS) } else { INFINITY }
}
