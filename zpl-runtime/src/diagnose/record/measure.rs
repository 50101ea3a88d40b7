//! The figures of one step.

use super::variables::{LiveVariables, Shadow};
use crate::diagnose::report::Site;
use crate::limits::MAX_EXPONENT;
use crate::number::exponent;
use crate::residue::{INFINITY, Sign, is_finite};
use crate::ring::{Core, Step};
use crate::tracker::{BigOh, Source, Term};

/// An interval precision that sinks this far stays there, so that it cannot overflow.
const LEAST_INTERVAL_PRECISION: i64 = -4 * MAX_EXPONENT;

/// One step, measured. [`Site`] explains the figures.
pub(super) struct Measure {
    pub(super) precision: BigOh,
    pub(super) shadow: Shadow,
    interval_loss: i64,
    inner_loss: i64,
    precision_drop: i64,
    /// Whether interval arithmetic would take for zero a result that is not.
    is_interval_exhausted: bool,
    /// Whether what limits the result limited no operand.
    is_new_limit: bool,
}

/// What the operands of a step bring to it.
struct OperandFigures {
    first_order_bound: i64,
    least_precision: i64,
    interval_precision: i64,
    /// Whether an inexact input is known to enter some operand.
    has_inexact: bool,
    /// Whether some operand is older than the recording.
    has_unknown: bool,
    /// Whether some operand is limited by what limits the result.
    shares_limit: bool,
}

impl OperandFigures {
    fn of(ring: &Core, step: &Step<'_>, limit: Source, variables: &mut LiveVariables) -> Self {
        let mut operands = Self {
            first_order_bound: first_order_bound(ring, step.terms),
            least_precision: INFINITY,
            interval_precision: INFINITY,
            has_inexact: false,
            has_unknown: false,
            shares_limit: false,
        };
        let mut least_gap = INFINITY;
        for term in step.terms {
            let Some(id) = term.operand else { continue };
            let shadow = variables.meet(id).map(|birth| birth.shadow);
            let interval = shadow.map_or(term.precision, |shadow| shadow.interval_precision);
            operands.least_precision = operands.least_precision.min(term.precision);
            operands.interval_precision =
                operands.interval_precision.min(interval + term.partial.valuation);
            operands.has_inexact |= shadow.is_some_and(|shadow| shadow.limit.is_some());
            operands.has_unknown |= shadow.is_none();
            operands.shares_limit |= shadow.is_some_and(|shadow| shadow.limit == Some(limit));
            if is_finite(term.precision) {
                least_gap = least_gap.min(term.precision - interval);
            }
        }
        // With g fewer digits in every operand, the operators one by one give g fewer.
        if is_finite(step.stepwise) && is_finite(least_gap) {
            operands.interval_precision =
                operands.interval_precision.min(step.stepwise - least_gap);
        }
        operands
    }
}

/// The least v(partial derivative) + precision. A variable's derivative is the sum over its terms.
fn first_order_bound(ring: &Core, terms: &[Term]) -> i64 {
    let _scratch = ring.rules.arithmetic.scratch();
    let mut terms: Vec<&Term> = terms.iter().filter(|term| term.operand.is_some()).collect();
    terms.sort_unstable_by_key(|term| term.operand.map(|id| id.0));
    let bound = |same: &[&Term]| {
        let sum = |sum, term: &&Term| ring.rules.arithmetic.sum(sum, Sign::Plus, term.partial);
        same[1..].iter().fold(same[0].partial, sum).valuation + same[0].precision
    };
    terms.chunk_by(|a, b| a.operand == b.operand).map(bound).fold(INFINITY, i64::min)
}

impl Measure {
    pub(super) fn of(ring: &Core, step: &Step<'_>, variables: &mut LiveVariables) -> Self {
        let precision = ring.precision_of(&step.result);
        let digits = precision.exponent;
        let operands = OperandFigures::of(ring, step, precision.source, variables);
        let bound = operands.first_order_bound;
        let is_capped = precision.source == Source::Cap;

        // An exact zero counts as many digits as the capped models would give it.
        let kept = if is_finite(digits) { digits } else { bound + ring.rules.relative_cap };
        // `Interval`'s own result is the stepwise one, so only the bound can show what it lost.
        let has_lattice = ring.settings.model.has_lattice();
        let attainable = if has_lattice || is_capped { bound.min(digits) } else { bound };
        let interval_precision = if has_lattice {
            operands.interval_precision.min(digits).max(LEAST_INTERVAL_PRECISION)
        } else {
            digits
        };

        // Exact operands keep their precision through a step. So if the result is below the first-order
        // bound, an operand from before the recording was most likely inexact.
        let inherits_error = operands.has_inexact || (operands.has_unknown && digits < bound);
        let states_error = step.extra.source == Source::Input && is_finite(step.extra.exponent);
        let is_inexact = is_finite(digits)
            && (!is_capped || states_error || (inherits_error && is_finite(bound)));
        // No cap would give digits to a difference in which the errors cancel entirely.
        let vanishes = is_capped && step.result.is_doubtful() && digits > bound;
        Self {
            precision,
            shadow: Shadow { interval_precision, limit: is_inexact.then_some(precision.source) },
            interval_loss: difference(kept, bound),
            inner_loss: difference(attainable, step.stepwise),
            precision_drop: difference(operands.least_precision, digits),
            is_interval_exhausted: !step.result.is_doubtful()
                && interval_precision <= step.result.valuation(),
            is_new_limit: is_inexact && !operands.shares_limit && !vanishes,
        }
    }

    pub(super) fn add_to(&self, site: &mut Site) {
        let precision = exponent(self.precision.exponent);
        site.runs += 1;
        site.least_precision = site.least_precision.min(precision);
        site.last_precision = precision;
        site.last_interval_precision = exponent(self.shadow.interval_precision);
        if self.is_interval_exhausted {
            site.interval_exhausted_at.get_or_insert(site.runs);
        }
        site.interval_loss.add(self.interval_loss);
        site.inner_loss.add(self.inner_loss);
        site.precision_drop.add(self.precision_drop);
        match self.precision.source {
            _ if precision.finite().is_none() => {}
            Source::Input => site.limits.inputs += 1,
            Source::Cap => {
                site.limits.cap += 1;
                site.reaches_cap += u64::from(self.is_new_limit);
            }
            Source::Remainder => {
                site.limits.remainder += 1;
                site.reaches_remainder += u64::from(self.is_new_limit);
            }
        }
    }
}

/// `a` − `b`, or 0 if either is infinite.
fn difference(a: i64, b: i64) -> i64 {
    if is_finite(a) && is_finite(b) { a - b } else { 0 }
}
