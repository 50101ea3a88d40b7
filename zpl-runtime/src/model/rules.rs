//! What each model does with each operation.
//!
//! Write v for the valuation, e for the absolute precision and W for the working digits. An
//! operation gives a centre and [`ErrorBounds`]; at the root of a formula these become the new
//! variable's [generator](Rules::generator).
//!
//! | | `Interval` | `LatticeCap` | `LatticeFloat` | `LatticeProved` |
//! | --- | --- | --- | --- | --- |
//! | rounding of w | v(w) + cap | the same, or the absolute cap | v(w) + W | as `LatticeCap` |
//! | x ± y | rounded at W + min v | the same | the same, and rule 1 | the same |
//! | x·y | errors times the whole balls | linear | linear | remainder e(x) + e(y) |
//! | x/y | errors times the whole balls | linear | linear | remainder e(linear) + e(y) − v(y) |
//! | f(x) | remainder | remainder, if larger than the linear part | the same | remainder |
//! | generator | all the errors | the roundings | rules 2 and 3 | roundings and remainders |
//!
//! The numbered rules are in [`float`](super::float).

use std::cell::Cell;

use super::ball::{Ball, Dependence, Draft, ErrorBounds, Node, Vanishing, Verdict, canonical};
use super::float::Float;
use super::questions::Model::{self, Interval, LatticeCap, LatticeFloat, LatticeProved};
use crate::residue::{Arithmetic, INFINITY, Scalar, Sign, is_finite};
use crate::restore::Restore;
use crate::tracker::{BigOh, Created, Generator, ModuleKind, Source};

/// A model, with its caps and the arithmetic of its centres.
pub(crate) struct Rules {
    pub(crate) arithmetic: Arithmetic,
    /// It changes only within [`while_in`](Self::while_in).
    model: Cell<Model>,
    pub(crate) relative_cap: i64,
    /// Infinite if there is none.
    pub(crate) absolute_cap: i64,
}

/// The result of an operation, and what it means for its tree unless that can go on being fused.
pub(crate) struct Applied {
    pub(crate) node: Node,
    pub(crate) verdict: Option<Verdict>,
}

impl Rules {
    pub(crate) fn new(
        arithmetic: Arithmetic,
        model: Model,
        relative_cap: i64,
        absolute_cap: Option<i64>,
    ) -> Self {
        let absolute_cap = absolute_cap.filter(|_| model.takes_absolute_cap()).unwrap_or(INFINITY);
        Self { arithmetic, model: Cell::new(model), relative_cap, absolute_cap }
    }

    #[inline(always)]
    pub(crate) fn model(&self) -> Model {
        self.model.get()
    }

    #[inline(always)]
    fn float(&self) -> Float {
        Float { digits: self.arithmetic.digits(), cap: self.relative_cap }
    }

    /// The rounding of a value that was just computed, and the caps.
    #[inline(always)]
    pub(crate) fn round(&self, ball: Ball) -> Ball {
        self.round_in(self.model(), ball)
    }

    #[inline(always)]
    fn round_in(&self, model: Model, Ball { centre, mut bounds }: Ball) -> Ball {
        let valuation = centre.valuation;
        let vanishes_from = match model {
            Interval => {
                bounds.rounding = bounds.rounding.min(valuation + self.relative_cap);
                bounds.precision = bounds.precision.min(bounds.rounding);
                bounds.precision
            }
            LatticeCap | LatticeProved => {
                let cap = self.absolute_cap.min(valuation + self.relative_cap);
                bounds.rounding = bounds.rounding.min(cap);
                self.absolute_cap
            }
            LatticeFloat => {
                bounds.rounding = bounds.rounding.min(valuation + self.arithmetic.digits());
                bounds.drift = bounds.drift.min(bounds.rounding);
                bounds.omitted = bounds.omitted.min(bounds.rounding);
                INFINITY
            }
        };
        Ball { centre: if valuation < vanishes_from { centre } else { Scalar::ZERO }, bounds }
    }

    #[inline(always)]
    pub(crate) fn sum(&self, a: &Node, sign: Sign, b: &Node) -> Applied {
        let (x, y) = (&a.ball, &b.ball);
        let centre = self.arithmetic.sum(x.centre, sign, y.centre);
        let mut ball = Ball { centre, bounds: x.bounds.plus(y.bounds) };
        let least = x.centre.valuation.min(y.centre.valuation);
        ball.bounds.rounding = ball.bounds.rounding.min(match self.model() {
            Interval | LatticeCap | LatticeProved => least + self.arithmetic.digits(),
            LatticeFloat => self.float().rounding_of_sum(&ball, least),
        });
        let (dependence, vanishing) =
            (a.dependence.with(b.dependence), a.vanishing.min(b.vanishing));
        Applied { node: Node { ball: self.round(ball), dependence, vanishing }, verdict: None }
    }

    /// (x + h)(y + k) = xy + (yh + xk) + hk.
    #[inline(always)]
    pub(crate) fn product(&self, a: &Node, b: &Node) -> Applied {
        self.product_at(self.model(), self.arithmetic.product(a.ball.centre, b.ball.centre), a, b)
    }

    /// Σ xᵢ·yᵢ for at least one pair of operands. It is the sum of their products, but for the
    /// partial sums' roundings, which only a float's rule 1 needs: the products' own are larger.
    #[inline(always)]
    pub(crate) fn dot<T: Copy>(&self, pairs: &[[T; 2]], node: impl Fn(T) -> Node) -> Node {
        // Each arm's loop is compiled for its own model.
        let unrounded = match self.model() {
            Interval => self.unrounded_dot(Interval, pairs, node),
            LatticeCap => self.unrounded_dot(LatticeCap, pairs, node),
            LatticeProved => self.unrounded_dot(LatticeProved, pairs, node),
            LatticeFloat => {
                let product = |&[a, b]: &[T; 2]| self.product(&node(a), &node(b)).node;
                let mut sum = product(&pairs[0]);
                for pair in &pairs[1..] {
                    sum = self.sum(&sum, Sign::Plus, &product(pair)).node;
                }
                return sum;
            }
        };
        Node { ball: self.round(unrounded.ball), ..unrounded }
    }

    #[inline(always)]
    fn unrounded_dot<T: Copy>(
        &self,
        model: Model,
        pairs: &[[T; 2]],
        node: impl Fn(T) -> Node,
    ) -> Node {
        let (mut bounds, mut vanishing) = (ErrorBounds::EXACT, Vanishing::Exact);
        for &[a, b] in pairs {
            let (a, b) = (node(a), node(b));
            let centre = Scalar::of_valuation(a.ball.centre.valuation + b.ball.centre.valuation);
            let product = self.product_at(model, centre, &a, &b).node;
            (bounds, vanishing) =
                (bounds.plus(product.ball.bounds), vanishing.min(product.vanishing));
        }
        // Only a float has a drift, and an interval omits nothing.
        let omitted = if model == Interval { INFINITY } else { bounds.omitted };
        let bounds = ErrorBounds { drift: INFINITY, omitted, ..bounds };
        let centres = pairs.iter().map(|&[a, b]| [node(a).ball.centre, node(b).ball.centre]);
        let ball = Ball { centre: self.arithmetic.dot(centres), bounds };
        Node { ball, dependence: Dependence::Compound, vanishing }
    }

    /// A product whose centre is given. The bounds read only its valuation.
    #[inline(always)]
    fn product_at(&self, model: Model, centre: Scalar, a: &Node, b: &Node) -> Applied {
        let (x, y) = (&a.ball, &b.ball);
        let bounds = x.bounds.scaled(floor(model, y)).plus(y.bounds.scaled(floor(model, x)));
        let mut ball = self.round_in(model, Ball { centre, bounds });
        let counts_remainder = match model {
            // `floor` has counted it.
            Interval => false,
            // Otherwise the product of two O-terms would be an exact zero.
            LatticeCap => x.centre.is_zero() && y.centre.is_zero() && !is_finite(self.absolute_cap),
            LatticeFloat => {
                ball.bounds.omitted = ball.bounds.omitted.min(Float::omitted_from_product(x, y));
                false
            }
            LatticeProved => true,
        };
        let mut verdict = None;
        if counts_remainder && a.dependence.min(b.dependence) != Dependence::Constant {
            let bounds = &mut ball.bounds;
            let remainder = x.known() + y.known();
            let is_capped = a.is_capped() | b.is_capped();
            bounds.rounding = bounds.rounding.min(if is_capped { remainder } else { INFINITY });
            bounds.omitted = bounds.omitted.min(if is_capped { INFINITY } else { remainder });
            let is_compound = a.dependence.max(b.dependence) == Dependence::Compound;
            verdict = is_compound.then_some(Verdict::Cut);
        }
        let (dependence, vanishing) =
            (a.dependence.with(b.dependence), a.vanishing.max(b.vanishing));
        Applied { node: Node { ball, dependence, vanishing }, verdict }
    }

    /// (x + h)/(y + k) = x/y + L − L·k/(y + k), where L = (h − k·x/y)/y.
    #[inline(always)]
    pub(crate) fn quotient(&self, a: &Node, b: &Node) -> Applied {
        let (x, y) = (&a.ball, &b.ball);
        let (known, valuation) = (y.known(), y.centre.valuation);
        let mut node = Node { dependence: a.dependence.with(b.dependence), ..*a };
        if !y.is_surely_nonzero() {
            // The tree is refused or cut, so of this node only the precision is ever read.
            node.ball = if y.centre.is_zero() { *y } else { self.linear_quotient(x, y) };
            return Applied { node, verdict: Some(Verdict::DoubtfulDivisor { known }) };
        }
        node.ball = self.linear_quotient(x, y);
        let verdict = match (self.model(), b.dependence) {
            (Interval | LatticeCap, _) | (LatticeProved, Dependence::Constant) => None,
            (LatticeFloat, _) => {
                let omitted = &mut node.ball.bounds.omitted;
                *omitted = (*omitted).min(Float::omitted_from_quotient(y));
                None
            }
            (LatticeProved, Dependence::Affine | Dependence::CappedAffine) => {
                let gap = BigOh::remainder(known - valuation).capped_if(b.is_capped());
                Some(Verdict::FuseQuotient { gap })
            }
            (LatticeProved, Dependence::Compound) => Some(Verdict::Cut),
        };
        Applied { node, verdict }
    }

    /// x/y + L, for a divisor whose centre is not zero.
    #[inline(always)]
    fn linear_quotient(&self, x: &Ball, y: &Ball) -> Ball {
        let (all, valuation) = (self.arithmetic.digits(), y.centre.valuation);
        let digits = match self.model() {
            // No digit of the quotient is known beyond the divisor's.
            Interval => all.min(y.known() - valuation).max(1),
            LatticeCap | LatticeFloat | LatticeProved => all,
        };
        let centre = self.arithmetic.quotient(x.centre, y.centre, digits);
        let bounds = x.bounds.plus(y.bounds.scaled(floor(self.model(), x) - valuation));
        self.round(Ball { centre, bounds: bounds.scaled(-valuation) })
    }

    /// f(x), from its value with the bounds of its linear part, the least v(xᵢ·∂f/∂xᵢ), and the
    /// terms of order two and up.
    pub(crate) fn function(&self, mut ball: Ball, largest_term: i64, remainder: BigOh) -> Draft {
        let counts_remainder = match self.model() {
            Interval | LatticeProved => true,
            // Only where the first order would surely give false digits.
            LatticeCap | LatticeFloat => remainder.exponent < ball.bounds.precision,
        };
        if self.model() == LatticeFloat {
            // A function may cancel digits as a sum does, and no generator at the cap holds that.
            let rounding = self.float().rounding_of_sum(&ball, largest_term);
            ball.bounds.rounding = ball.bounds.rounding.min(rounding);
        }
        let ball = self.round(ball);
        let shows = counts_remainder && remainder.exponent < ball.bounds.rounding;
        let extra = if shows { remainder } else { BigOh::NONE };
        Draft { ball, vanishing: Vanishing::Unknown, extra, quotient_gap: None }
    }

    /// How many digits of a function's value are worth computing, if its remainder starts at digit
    /// `remainder`.
    pub(crate) fn useful_digits(&self, remainder: i64) -> i64 {
        let all = self.arithmetic.digits();
        match self.model() {
            Interval | LatticeProved => all.min(remainder + 1),
            LatticeCap | LatticeFloat => all,
        }
    }

    /// The generator that a new variable adds along its own axis.
    #[inline(always)]
    pub(crate) fn generator(&self, draft: &Draft) -> Generator {
        let ErrorBounds { precision, rounding, omitted, .. } = draft.ball.bounds;
        match self.model() {
            Interval => {
                let all = BigOh::input(precision).capped_if(rounding <= precision);
                Generator::Fixed(draft.extra.or(all))
            }
            LatticeCap | LatticeProved => {
                // The second cap holds the rounding of the column, which has W digits too.
                let cap = BigOh::cap(rounding.min(precision + self.relative_cap));
                let bound = draft.extra.or(cap).or(BigOh::remainder(omitted));
                match draft.quotient_gap {
                    Some(gap) => Generator::Quotient { bound, gap },
                    None => Generator::Fixed(bound),
                }
            }
            LatticeFloat => self.float().generator(draft),
        }
    }

    /// The least valuation of a new variable or of its errors, which must be within the limit.
    #[inline(always)]
    pub(crate) fn least_exponent(&self, Draft { ball, extra, .. }: &Draft) -> i64 {
        let least = ball.centre.valuation.min(ball.known()).min(extra.exponent);
        match self.model() {
            Interval | LatticeCap | LatticeProved => least.min(ball.bounds.omitted),
            LatticeFloat => least,
        }
    }

    /// The bounds that a variable brings to later formulas.
    #[inline(always)]
    pub(crate) fn bounds_of_variable(&self, draft: &Draft, created: &Created) -> ErrorBounds {
        let BigOh { exponent: precision, source } = created.precision;
        match self.model() {
            Interval => {
                // An O-term that the library added counts as a rounding, if the caps set it.
                let added = if source == Source::Cap { precision } else { INFINITY };
                let rounding = canonical(draft.ball.bounds.rounding.min(added));
                ErrorBounds { precision: canonical(precision), rounding, ..ErrorBounds::EXACT }
            }
            LatticeCap | LatticeProved => {
                ErrorBounds { precision: canonical(precision), ..ErrorBounds::EXACT }
            }
            LatticeFloat => self.float().bounds_of_variable(&draft.ball, created),
        }
    }

    /// Whether the caps limit a computed variable, although its column does not say so.
    #[inline(always)]
    pub(crate) fn is_capped_outside_lattice(&self, variable: &Ball) -> bool {
        match self.model() {
            Interval | LatticeCap | LatticeProved => false,
            LatticeFloat => self.float().is_capped(variable),
        }
    }

    /// A variable's precision as it is printed, from the one that is `tracked`.
    #[inline(always)]
    pub(crate) fn printed_precision(&self, variable: &Ball, tracked: BigOh) -> BigOh {
        match self.model() {
            Interval | LatticeCap | LatticeProved => tracked,
            LatticeFloat => self.float().printed_precision(variable, tracked),
        }
    }

    /// Whether a generator at this root of a tree may belong to one of its inner steps instead.
    #[inline(always)]
    pub(crate) fn may_misplace_generator(&self, root: &Ball) -> bool {
        match self.model() {
            Interval | LatticeCap | LatticeProved => false,
            LatticeFloat => self.float().rounding_that_shows(root).is_some(),
        }
    }

    /// Whether the generator that a tree's root was given may belong to one of its inner steps. With
    /// no spare digits the steps would have that generator too, unless the errors of inputs hid it.
    #[inline(always)]
    pub(crate) fn may_have_misplaced(&self, root: &Created) -> bool {
        is_finite(root.generator)
            && (root.meets_inputs || self.relative_cap < self.arithmetic.digits())
    }

    /// What kind of module the tracker holds.
    pub(crate) fn module_kind(&self) -> ModuleKind {
        match self.model() {
            Interval | LatticeCap | LatticeProved => ModuleKind::Full,
            LatticeFloat => ModuleKind::Numerical { digits: self.relative_cap },
        }
    }

    /// Runs `code` by the rules of `LatticeProved`, to learn how large the terms of order two are.
    pub(crate) fn while_proved<T>(&self, code: impl FnOnce() -> T) -> T {
        self.while_in(LatticeProved, code)
    }

    /// Runs `code` on this lattice by the rules of `model`.
    pub(crate) fn while_in<T>(&self, model: Model, code: impl FnOnce() -> T) -> T {
        let _restore = Restore(&self.model, self.model.replace(model));
        code()
    }
}

/// The valuation by which a factor scales errors.
#[inline(always)]
fn floor(model: Model, factor: &Ball) -> i64 {
    match model {
        // The least on its whole ball.
        Interval => factor.centre.valuation.min(factor.bounds.precision),
        LatticeCap | LatticeFloat | LatticeProved => factor.centre.valuation,
    }
}
