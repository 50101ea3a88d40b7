//! From a computed value to a variable: what each model asks of the tracker.

use super::ball::{Ball, Bounds};
use super::{Padic, State};
use crate::error::Error;
use crate::limits::{MAX_EXPONENT, check_exponent};
use crate::residue::{INFINITY, is_finite};
use crate::ring::{Core, Model, Ring, Step};
use crate::site::Origin;
use crate::tracker::{Bound, Creation, Generator, Id, Source, Term};

/// A value and its differential, before it is a variable.
pub(super) struct Draft<'a> {
    pub(super) ball: Ball,
    pub(super) terms: &'a [Term],
    /// A further error along the new variable's own axis.
    pub(super) extra: Bound,
    /// For a quotient x/y in `LatticeProved`, e(y) − v(y).
    pub(super) quotient_gap: Option<Bound>,
    /// See [`Creation::replaces`].
    pub(super) replaces: Option<Id>,
}

/// A variable that the tracker holds, but the program not yet.
pub(super) struct Settled {
    pub(super) state: State,
    pub(super) has_generator: bool,
}

/// Below every real bound. An interval bound that sinks this far stops, and cannot overflow.
const HOPELESS: i64 = -INFINITY / 4;

#[inline(always)]
fn canonical(exponent: i64) -> i64 {
    if is_finite(exponent) { exponent.max(HOPELESS) } else { INFINITY }
}

impl Core {
    /// The rounding of a `LatticeFloat` value, if it reaches the digits that are printed.
    #[inline(always)]
    pub(super) fn visible_rounding(&self, ball: &Ball) -> Option<i64> {
        let rounding = ball.bounds.rounding.min(ball.bounds.precision + self.arithmetic.digits());
        (rounding < ball.centre.valuation + self.relative_cap && is_finite(rounding))
            .then_some(rounding)
    }

    #[inline(always)]
    fn generator(&self, draft: &Draft<'_>) -> Generator {
        let cap = |exponent| Bound { exponent, source: Source::Cap };
        if self.model == Model::LatticeFloat {
            return match self.visible_rounding(&draft.ball) {
                None => Generator::Fixed(draft.extra),
                Some(rounding) if is_finite(draft.extra.exponent) => {
                    Generator::Fixed(draft.extra.or(cap(rounding)))
                }
                // The value is nothing but rounding. Its column may hide that now and cancel later.
                Some(rounding) if rounding <= draft.ball.centre.valuation => {
                    Generator::Fixed(cap(rounding))
                }
                Some(rounding) => Generator::IfLimiting(cap(rounding)),
            };
        }
        // The second cap covers the rounding of the column, which has W digits like any value.
        let Bounds { precision, rounding, remainder, .. } = draft.ball.bounds;
        let bound = (draft.extra)
            .or(cap(rounding.min(precision + self.relative_cap)))
            .or(Bound { exponent: remainder, source: Source::Remainder });
        match draft.quotient_gap {
            Some(gap) => Generator::Quotient { bound, gap },
            None => Generator::Fixed(bound),
        }
    }

    /// Makes the variable. On an error nothing has changed.
    #[inline(always)]
    pub(super) fn settle(&self, draft: &Draft<'_>) -> Result<Settled, Error> {
        let Ball { centre, bounds } = draft.ball;
        let least = centre.valuation.min(draft.ball.known()).min(draft.extra.exponent);
        let least = least.min(bounds.remainder);
        if is_finite(least) {
            check_exponent("valuation", least)?;
        }
        let centre = self.arithmetic.keep(centre);

        if self.model == Model::Interval {
            let source =
                if bounds.rounding <= bounds.precision { Source::Cap } else { Source::Input };
            let Bound { exponent, source } =
                draft.extra.or(Bound { exponent: bounds.precision, source });
            let (precision, rounding) = (canonical(exponent), canonical(bounds.rounding));
            let ball = Ball { centre, bounds: Bounds { precision, rounding, ..Bounds::EXACT } };
            let state = State { id: self.next_serial(), ball, source };
            return Ok(Settled { state, has_generator: true });
        }

        let generator = self.generator(draft);
        let creation = Creation { terms: draft.terms, generator, replaces: draft.replaces };
        let created = self.tracker.borrow_mut().create(&creation);
        let is_rounding_covered =
            created.has_generator && self.visible_rounding(&draft.ball).is_some();
        let drift = if is_rounding_covered { INFINITY } else { canonical(bounds.drift) };
        let bounds = Bounds { precision: created.precision.exponent, drift, ..Bounds::EXACT };
        // Where a computed float's last digit is also the last that its column allows, the cap
        // takes the blame, as in the other models.
        let is_full = self.model == Model::LatticeFloat
            && !draft.terms.is_empty()
            && bounds.precision == centre.valuation + self.relative_cap;
        let source = if is_full { Source::Cap } else { created.precision.source };
        let state = State { id: created.id, ball: Ball { centre, bounds }, source };
        Ok(Settled { state, has_generator: created.has_generator })
    }

    /// Hands a settled variable to the program.
    #[inline(always)]
    pub(super) fn announce(&self, step: Step<'_>) {
        self.admit();
        self.notify(move |observer| {
            observer.created(&Step { origin: self.blame(step.origin), ..step })
        });
    }
}

impl Ring {
    /// The variable of a rounded value with these partial derivatives, and a further error.
    pub(crate) fn derive(
        &self,
        origin: Origin,
        ball: Ball,
        terms: &[Term],
        mut extra: Bound,
    ) -> Result<Padic, Error> {
        // The precision of a zero is its valuation, so it stops at that limit.
        if ball.centre.is_zero() && is_finite(extra.exponent) {
            extra.exponent = extra.exponent.min(MAX_EXPONENT);
        }
        let draft = Draft { ball, terms, extra, quotient_gap: None, replaces: None };
        let settled = self.0.settle(&draft).map_err(|error| self.0.refuse(origin, error))?;
        let (stepwise, result) = (ball.bounds.precision, settled.state);
        self.0.announce(Step { origin, terms, stepwise, extra, replaces: None, result });
        Ok(Padic::new(self, settled.state))
    }
}
