//! The rules for many balls at once, as (min, +) products of lists of exponents.

use super::ball::{ErrorBounds, Node};
use super::questions::Model::{Interval, LatticeCap, LatticeFloat, LatticeProved};
use super::rules::Rules;
use crate::residue::{INFINITY, is_finite, least};

/// The exponents of a list of variables. One that is surely zero has only infinite ones.
pub(crate) struct Profile {
    /// The least valuation on each ball.
    pub(crate) floors: Vec<i64>,
    /// The valuation of each centre.
    pub(crate) valuations: Vec<i64>,
    pub(crate) precisions: Vec<i64>,
    /// In `Interval`, all that the caps have cost each.
    roundings: Vec<i64>,
    is_capped: Vec<bool>,
}

impl Profile {
    /// `None` is a variable that is surely zero.
    #[inline]
    pub(crate) fn of(nodes: impl ExactSizeIterator<Item = Option<Node>>) -> Self {
        let (length, infinite) = (nodes.len(), |length| vec![INFINITY; length]);
        let [mut floors, mut valuations, mut precisions, mut roundings] = [length; 4].map(infinite);
        let mut is_capped = vec![false; length];
        for (i, node) in nodes.enumerate() {
            let Some(node @ Node { ball, .. }) = node else { continue };
            floors[i] = ball.centre.valuation.min(ball.bounds.precision);
            (valuations[i], precisions[i]) = (ball.centre.valuation, ball.bounds.precision);
            (roundings[i], is_capped[i]) = (ball.bounds.rounding, node.is_capped());
        }
        Self { floors, valuations, precisions, roundings, is_capped }
    }

    /// The precisions of the variables that the caps limit, or of the others; infinite elsewhere.
    pub(crate) fn precisions_where(&self, is_capped: bool) -> Vec<i64> {
        self.select(|i| self.is_capped[i] == is_capped)
    }

    fn has_constants(&self) -> bool {
        self.floors.iter().zip(&self.precisions).any(|(&v, &e)| is_finite(v) && !is_finite(e))
    }

    fn select(&self, counts: impl Fn(usize) -> bool) -> Vec<i64> {
        let precision = |(i, &e)| if counts(i) { e } else { INFINITY };
        self.precisions.iter().enumerate().map(precision).collect()
    }
}

/// The [`ErrorBounds`] of the outputs of a block step, in a model that is no float.
pub(crate) struct ListBounds {
    /// A floor of each output's linear part; in `Interval`, of all its errors.
    pub(crate) precisions: Vec<i64>,
    roundings: Vec<i64>,
    /// Empty if nothing is omitted.
    omitted: Vec<i64>,
}

impl ListBounds {
    #[inline]
    pub(crate) fn at(&self, k: usize) -> ErrorBounds {
        let omitted = self.omitted.get(k).copied().unwrap_or(INFINITY);
        let (precision, rounding) = (self.precisions[k], self.roundings[k]);
        ErrorBounds { precision, rounding, omitted, drift: INFINITY }
    }
}

/// Lowers each `least[k]` to the least xᵢ + yⱼ over the pairs (i, j) of output k.
pub(crate) type MinPlus<'a> = &'a dyn Fn(&[i64], &[i64], &mut [i64]);

/// Gets a floor of the error of each variable in each operand, and lowers its second argument to floors
/// of the outputs' errors.
pub(crate) type ErrorMap<'a> = &'a dyn Fn(&[&[i64]], &mut [i64]);

impl Rules {
    /// Whether a step may have many outputs. A float follows the rounding of each partial sum, which
    /// a block step does not form.
    pub(crate) fn takes_blocks(&self) -> bool {
        self.model() != LatticeFloat
    }

    /// The bounds of the linear parts of so many `outputs`.
    pub(crate) fn linear_bounds(
        &self,
        operands: &[&Profile],
        outputs: usize,
        lower: ErrorMap<'_>,
    ) -> ListBounds {
        let through = |errors: fn(&Profile) -> &[i64]| {
            let mut least = vec![INFINITY; outputs];
            lower(&operands.iter().map(|operand| errors(operand)).collect::<Vec<_>>(), &mut least);
            least
        };
        let roundings = match self.model() {
            Interval => through(|operand| &operand.roundings),
            LatticeCap | LatticeFloat | LatticeProved => vec![INFINITY; outputs],
        };
        ListBounds { precisions: through(|it| &it.precisions), roundings, omitted: Vec::new() }
    }

    /// The bounds that [`dot`](Self::dot) gives each of so many sums of products of `x` and `y`.
    pub(crate) fn product_bounds(
        &self,
        [x, y]: [&Profile; 2],
        outputs: usize,
        min_plus: MinPlus<'_>,
    ) -> ListBounds {
        let model = self.model();
        let [of_x, of_y] =
            [x, y].map(|it| if model == Interval { &it.floors } else { &it.valuations });
        let mut bounds = self.linear_bounds(&[x, y], outputs, &|errors, least| {
            min_plus(errors[0], of_y, least);
            min_plus(of_x, errors[1], least);
        });
        let ListBounds { precisions, roundings, omitted } = &mut bounds;
        // The bounds of a variable in `Interval` are within its cap, so those of its products are too.
        if model != Interval || x.has_constants() && y.has_constants() {
            let capped: Vec<i64> = x.valuations.iter().map(|v| v + self.relative_cap).collect();
            roundings.iter_mut().for_each(|bound| *bound = self.absolute_cap.min(*bound));
            min_plus(&capped, &y.valuations, roundings);
        }
        if model == Interval {
            precisions.iter_mut().zip(roundings).for_each(|(e, r)| *e = *r.min(e));
            return bounds;
        }

        let is_absorbed = least(&x.precisions) + least(&y.precisions)
            >= roundings.iter().copied().fold(-INFINITY, i64::max);
        if is_absorbed || model == LatticeCap && is_finite(self.absolute_cap) {
            return bounds;
        }
        let errors = |it: &Profile, wanted: fn(bool) -> bool| {
            let counts = |i: usize| model == LatticeProved || !is_finite(it.valuations[i]);
            it.select(|i| counts(i) && wanted(it.is_capped[i]))
        };
        min_plus(&errors(x, |is_capped| is_capped), &errors(y, |_| true), roundings);
        min_plus(&errors(x, |_| true), &errors(y, |is_capped| is_capped), roundings);
        omitted.clone_from(roundings);
        min_plus(&errors(x, |is_capped| !is_capped), &errors(y, |is_capped| !is_capped), omitted);
        bounds
    }
}
