//! Values with bounds on their errors, carried forward through an expression tree.
//!
//! In a tree each node has one parent, so carrying a bound forward by the valuations of the local
//! derivatives gives the least, over the nodes, of that node's bound + the valuation of its
//! adjoint. That is the generator which the same steps would give one variable at a time.

use crate::residue::{INFINITY, Scalar, Sign};
use crate::ring::{Core, Model};

/// A value in a formula.
#[derive(Clone, Copy)]
pub(crate) struct Ball {
    pub(crate) centre: Scalar,
    pub(crate) bounds: Bounds,
}

/// Valuations that each kind of error is at least.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    /// The operands' errors, if they were independent. For a variable, its absolute precision.
    pub(crate) precision: i64,
    /// Roundings in this formula; in `Interval`, since the inputs.
    pub(super) rounding: i64,
    /// `LatticeProved`: second-order terms in this formula.
    pub(super) remainder: i64,
    /// `LatticeFloat`: roundings that no generator accounts for, since the inputs.
    pub(super) drift: i64,
}

impl Bounds {
    pub(super) const EXACT: Self =
        Self { precision: INFINITY, rounding: INFINITY, remainder: INFINITY, drift: INFINITY };

    /// The bounds after a product by something of this valuation.
    #[inline(always)]
    pub(super) fn scaled(self, valuation: i64) -> Self {
        Self {
            precision: self.precision + valuation,
            rounding: self.rounding + valuation,
            remainder: self.remainder + valuation,
            drift: self.drift + valuation,
        }
    }

    /// The bounds of a sum.
    #[inline(always)]
    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            precision: self.precision.min(other.precision),
            rounding: self.rounding.min(other.rounding),
            remainder: self.remainder.min(other.remainder),
            drift: self.drift.min(other.drift),
        }
    }
}

impl Ball {
    #[inline(always)]
    pub(crate) fn exact(centre: Scalar) -> Self {
        Self { centre, bounds: Bounds::EXACT }
    }

    /// At most the absolute precision that this node would have as a variable.
    #[inline(always)]
    pub(super) fn known(&self) -> i64 {
        self.bounds.precision.min(self.bounds.rounding)
    }

    /// Whether the bounds alone show that this is not zero.
    #[inline(always)]
    pub(super) fn is_surely_nonzero(&self) -> bool {
        !self.centre.is_zero() && self.centre.valuation < self.known()
    }
}

impl Core {
    #[inline(always)]
    pub(super) fn sum(&self, a: &Ball, sign: Sign, b: &Ball) -> Ball {
        let centre = self.arithmetic.sum(a.centre, sign, b.centre);
        let least = a.centre.valuation.min(b.centre.valuation);
        self.round_sum(Ball { centre, bounds: a.bounds.plus(b.bounds) }, least)
    }

    /// Accounts for the rounding of a sum of terms whose least valuation is `least`.
    #[inline(always)]
    pub(super) fn round_sum(&self, Ball { centre, mut bounds }: Ball, least: i64) -> Ball {
        let digits = self.arithmetic.digits();
        let mut rounding = least + digits;
        // What is left when half the digits cancel may be nothing but earlier roundings. Unless
        // the drift vouches for it, only its leading zeros count.
        if self.model == Model::LatticeFloat && 2 * (centre.valuation - least) >= digits {
            rounding = rounding.min(bounds.drift.max(centre.valuation));
        }
        bounds.rounding = bounds.rounding.min(rounding);
        self.round(Ball { centre, bounds })
    }

    #[inline(always)]
    pub(super) fn product(&self, a: &Ball, b: &Ball) -> Ball {
        let centre = self.arithmetic.product(a.centre, b.centre);
        let bounds = a.bounds.scaled(self.size(b)).plus(b.bounds.scaled(self.size(a)));
        self.round(Ball { centre, bounds })
    }

    /// For a divisor whose centre is not zero.
    #[inline(always)]
    pub(super) fn quotient(&self, a: &Ball, b: &Ball) -> Ball {
        let mut digits = self.arithmetic.digits();
        if self.model == Model::Interval {
            // No digit of the quotient is known beyond the divisor's.
            digits = digits.min(b.known() - b.centre.valuation).max(1);
        }
        let centre = self.arithmetic.quotient(a.centre, b.centre, digits);
        let bounds = a.bounds.plus(b.bounds.scaled(self.size(a) - b.centre.valuation));
        self.round(Ball { centre, bounds: bounds.scaled(-b.centre.valuation) })
    }

    /// The valuation by which a factor scales errors: its centre's in a differential, the least on
    /// its whole ball in interval arithmetic.
    #[inline(always)]
    fn size(&self, factor: &Ball) -> i64 {
        match self.model {
            Model::Interval => factor.centre.valuation.min(factor.bounds.precision),
            _ => factor.centre.valuation,
        }
    }

    /// Accounts for the rounding of a value that was just computed.
    #[inline(always)]
    pub(crate) fn round(&self, Ball { centre, mut bounds }: Ball) -> Ball {
        let valuation = centre.valuation;
        let vanishes_from = match self.model {
            Model::Interval => {
                bounds.rounding = bounds.rounding.min(valuation + self.relative_cap);
                bounds.precision = bounds.precision.min(bounds.rounding);
                bounds.precision
            }
            Model::LatticeCap | Model::LatticeProved => {
                let cap = self.absolute_cap.min(valuation + self.relative_cap);
                bounds.rounding = bounds.rounding.min(cap);
                self.absolute_cap
            }
            Model::LatticeFloat => {
                bounds.rounding = bounds.rounding.min(valuation + self.arithmetic.digits());
                bounds.drift = bounds.drift.min(bounds.rounding);
                INFINITY
            }
        };
        Ball { centre: if valuation < vanishes_from { centre } else { Scalar::ZERO }, bounds }
    }
}
