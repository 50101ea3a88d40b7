//! What a number takes with it out of its ring, and what each model makes of that.

use super::ball::{Ball, Draft, ErrorBounds, Vanishing, canonical};
use super::questions::Model::{Interval, LatticeCap, LatticeFloat, LatticeProved};
use super::rules::Rules;
use crate::limits::MAX_EXPONENT;
use crate::residue::{INFINITY, Scalar};
use crate::tracker::BigOh;

/// The bounds of a variable that its column does not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Roundings {
    /// A valuation that the roundings which are in no row are at least.
    pub(crate) untracked: i64,
    /// See [`ErrorBounds::drift`].
    pub(crate) drift: i64,
}

/// A number from another ring.
pub(crate) struct Arrival {
    pub(crate) centre: Scalar,
    /// Whether the centre had more than W digits.
    pub(crate) is_cut: bool,
    /// The least valuation in its column, and what limits the number.
    pub(crate) precision: BigOh,
    /// The least valuation in its rows of caps.
    pub(crate) from_caps: i64,
    /// An entry of its column in a row that no other column meets, and that is left out of its terms.
    pub(crate) generator: BigOh,
    pub(crate) roundings: Roundings,
    /// The relative cap of its ring.
    pub(crate) relative_cap: i64,
    pub(crate) vanishing: Vanishing,
}

impl Rules {
    pub(crate) fn roundings_of(&self, variable: &Ball) -> Roundings {
        let ErrorBounds { precision, rounding, omitted, drift } = variable.bounds;
        let untracked = match self.model() {
            Interval => rounding,
            // A column has W digits.
            LatticeCap | LatticeProved => canonical(precision + self.arithmetic.digits()),
            LatticeFloat => omitted,
        };
        Roundings { untracked, drift }
    }

    /// The variable for a number from another ring. It is rounded only if it does not obey this
    /// ring's caps, since a new rounding would be independent of those in its column.
    pub(crate) fn receive(&self, arrival: &Arrival) -> Draft {
        let Arrival { centre, precision, roundings: Roundings { untracked, drift }, .. } = *arrival;
        let valuation = centre.valuation;
        let cut = if arrival.is_cut { valuation + self.arithmetic.digits() } else { INFINITY };
        let bounds = ErrorBounds { precision: precision.exponent, ..ErrorBounds::rounded_at(cut) };
        let (mut ball, mut extra) = (Ball { centre, bounds }, arrival.generator);
        match self.model() {
            Interval => {
                ball.bounds.rounding = untracked.min(arrival.from_caps);
                (ball, extra) = (self.round(ball), precision);
            }
            LatticeCap | LatticeProved => {
                let rounded = self.round(ball);
                let vanishes = rounded.centre.valuation != valuation;
                if vanishes || rounded.bounds.rounding < precision.exponent {
                    ball = rounded;
                }
                ball.bounds.rounding = ball.bounds.rounding.min(untracked.max(-MAX_EXPONENT));
            }
            LatticeFloat => {
                (ball.bounds.omitted, ball.bounds.drift) = (untracked, drift.min(cut));
                // A higher cap would print digits that were never computed.
                if self.relative_cap > arrival.relative_cap {
                    let end = canonical(untracked.max(valuation + arrival.relative_cap));
                    extra = BigOh::cap(end).or(extra);
                }
            }
        }
        Draft { ball, vanishing: arrival.vanishing, extra, quotient_gap: None }
    }
}
