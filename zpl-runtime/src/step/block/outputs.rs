//! The variables of a block step.

use smallvec::SmallVec;

use super::operands::Operands;
use crate::error::Error;
use crate::model::Draft;
use crate::origin::Origin;
use crate::progress::{self, Stage};
use crate::residue::dense::{Dense, Modulus};
use crate::residue::{INFINITY, Scalar, is_finite};
use crate::ring::{Ring, State};
use crate::step::handle::Padic;
use crate::step::linearization::Linearization;
use crate::tracker::{BigOh, LaneEntries, LaneScale, Source, Term, cutoff};

/// Takes the errors of each operand to those of the outputs, all over their exponents and modulo a
/// power of p. It is linear and integral, and treats the lanes alike. `None` is no error, and at least
/// one operand has some.
pub(crate) type Differential<'a> = &'a dyn Fn(&Modulus, &[Option<Dense>]) -> Dense;

/// The columns that are read between two reports of work.
const BATCH: usize = 256;

/// A function of many variables, with many outputs.
pub(crate) struct Block<'a> {
    ring: &'a Ring,
    operands: &'a [&'a Operands<'a>],
    /// The differential gives each output's error over p^(its exponent here).
    exponents: &'a [i64],
    /// For each operand and each block of rows, the least valuation of a column over its exponent.
    gaps: Vec<[i64; Source::ALL.len()]>,
    /// The least of those in each block of rows.
    least_gaps: [i64; Source::ALL.len()],
    /// The rows of a sketch; `None` in any other ring.
    lanes: Option<usize>,
}

/// The outputs' columns in one block of rows.
struct OutputColumns {
    block: Source,
    modulus: Modulus,
    errors: Dense,
}

impl<'a> Block<'a> {
    pub(crate) fn new(
        ring: &'a Ring,
        operands: &'a [&'a Operands<'a>],
        exponents: &'a [i64],
    ) -> Self {
        let mut tracker = ring.0.tracker.as_ref().map(|tracker| tracker.borrow_mut());
        let lanes = tracker.as_mut().and_then(|tracker| Some(tracker.lanes()?.count()));
        let (mut gaps, mut least_gaps) = (Vec::new(), [INFINITY; 3]);
        for operand in operands {
            let Some(tracker) = &tracker else { break };
            let mut own = [INFINITY; 3];
            for (state, exponent) in operand.states().iter().zip(&operand.exponents) {
                let floors = state.map_or([INFINITY; 3], |state| tracker.floors(state.id));
                own = std::array::from_fn(|b| own[b].min(floors[b] - exponent));
            }
            least_gaps = std::array::from_fn(|b| least_gaps[b].min(own[b]));
            gaps.push(own);
        }
        Self { ring, operands, exponents, gaps, least_gaps, lanes }
    }

    /// How many digits of output `k`'s entries in a block its generator does not absorb, if its
    /// linear part has this floor.
    #[inline]
    fn digits(&self, k: usize, block: Source, floor: i64, generator: BigOh) -> i64 {
        let (start, end) =
            (self.exponents[k] + self.least_gaps[block as usize], cutoff(block, generator));
        if floor < end && is_finite(start) { end - start } else { 0 }
    }

    /// Whether the step can make output `k`, whose linear part has this floor. The exact tracker has
    /// no lanes, so there the generator must absorb that part, as it does for exact operands.
    #[inline]
    pub(crate) fn can_make(&self, k: usize, floor: i64, generator: BigOh) -> bool {
        self.lanes.is_some()
            || Source::ALL.into_iter().all(|block| self.digits(k, block, floor, generator) <= 0)
    }

    /// The variables of the outputs; `None`, with nothing made, if the step [cannot](Self::can_make)
    /// make one, or lacks the [memory](Self::has_memory).
    ///
    /// `output(k)` has the value and all the bounds of output k, and no terms. Its generator must be
    /// finite unless it is exactly zero. Where it is `None`, `by_steps(k)` makes the variable.
    #[track_caller]
    pub(crate) fn linearize(
        &self,
        output: &dyn Fn(usize) -> Option<Linearization>,
        differential: Differential<'_>,
        by_steps: &dyn Fn(usize) -> Result<Padic, Error>,
    ) -> Result<Option<Vec<Padic>>, Error> {
        let (ring, origin, count) = (self.ring, Origin::caller(), self.exponents.len());
        let located = |error| ring.0.refuse(origin, error);
        let draft = |k| output(k).map(|output| output.draft(ring.rules()));

        let mut digits = [0; Source::ALL.len()];
        for k in (0..count).take_while(|_| self.least_gaps.iter().any(|&gap| is_finite(gap))) {
            progress::work(50);
            let _scratch = ring.arithmetic().scratch();
            let Some(draft) = draft(k) else { continue };
            let generator = ring.0.generator(&draft).map_err(located)?.at_most();
            let own = |block| self.digits(k, block, draft.ball.bounds.precision, generator);
            digits = Source::ALL.map(|block| digits[block as usize].max(own(block)));
        }
        let mut columns = Vec::new();
        for (block, digits) in Source::ALL.into_iter().zip(digits).filter(|it| it.1 > 0) {
            let Some(lanes) = self.lanes else { return Ok(None) };
            let modulus = Modulus::new(ring.arithmetic().prime(), digits);
            if !self.has_memory(&modulus, lanes) {
                return Ok(None);
            }
            let errors = self.errors(block, lanes, &modulus).map_err(located)?;
            columns.push(OutputColumns { block, errors: differential(&modulus, &errors), modulus });
        }

        let witness = ring.0.observers.is_on().then(|| self.least_precise()).flatten();
        let mut outputs = Vec::with_capacity(count);
        let stage = Stage::begin();
        for k in 0..count {
            stage.reach(k, count);
            let _scratch = ring.arithmetic().scratch();
            let Some(draft) = draft(k) else {
                outputs.push(by_steps(k)?);
                continue;
            };
            let state = self.create(k, &draft, &columns).map_err(located)?;
            let summary = witness.map(|witness| self.summary(witness, &draft));
            outputs.push(ring.hand_over(origin, &draft, summary.as_slice(), state));
        }
        Ok(Some(outputs))
    }

    /// Whether the system has the memory for the step's lists, with so many lanes. Scalar steps need less.
    pub(crate) fn has_memory(&self, modulus: &Modulus, lanes: usize) -> bool {
        // A product keeps its factors modulo several primes, and padded.
        const COPIES: usize = 6;
        let entries =
            self.exponents.len() + self.operands.iter().map(|it| it.states().len()).sum::<usize>();
        let bytes = (COPIES * 8 * entries * lanes).saturating_mul(modulus.words());
        self.ring.0.can_spare(bytes)
    }

    /// The operands' columns in one block of rows, over their exponents and the block's gap.
    fn errors(
        &self,
        block: Source,
        lanes: usize,
        modulus: &Modulus,
    ) -> Result<Vec<Option<Dense>>, Error> {
        let (core, gap) = (&self.ring.0, self.least_gaps[block as usize]);
        let tracker = core.tracker.as_ref().expect("a sketch is a tracker");
        let mut errors = Vec::new();
        for (operand, gaps) in self.operands.iter().zip(&self.gaps) {
            let enters = gaps[block as usize] < gap + modulus.digits();
            errors.push(enters.then(|| Dense::zeros(modulus, operand.states().len(), lanes)));
            let Some(Some(own)) = errors.last_mut() else { continue };
            for (batch, states) in operand.states().chunks(BATCH).enumerate() {
                progress::work(states.len() * lanes * modulus.words());
                let mut tracker = tracker.borrow_mut();
                let sketch = tracker.lanes().expect("it has lanes");
                for (state, i) in states.iter().zip(batch * BATCH..) {
                    let Some(state) = state else { continue };
                    let scale = LaneScale { block, exponent: operand.exponents[i] + gap, modulus };
                    let entry = own.entry_mut(i);
                    sketch.read(state.id, scale, entry).map_err(|it| core.out_of_memory(it))?;
                }
            }
        }
        Ok(errors)
    }

    #[inline]
    fn create(&self, k: usize, draft: &Draft, columns: &[OutputColumns]) -> Result<State, Error> {
        let core = &self.ring.0;
        let Some(tracker) = core.tracker.as_ref().filter(|_| !columns.is_empty()) else {
            return Ok(core.create(draft, &[], None)?.state);
        };
        let entries = columns.iter().map(|OutputColumns { block, modulus, errors }| {
            let exponent = self.exponents[k] + self.least_gaps[*block as usize];
            LaneEntries {
                scale: LaneScale { block: *block, exponent, modulus },
                residues: errors.entry(k),
            }
        });
        let (entries, generator) = (SmallVec::<[_; 3]>::from_iter(entries), core.generator(draft)?);
        core.admit(&[])?;
        let created = tracker
            .borrow_mut()
            .lanes()
            .expect("it has lanes")
            .append(&entries, generator.at_most());
        Ok(core.state_of(draft, &created.map_err(|shortage| core.out_of_memory(shortage))?))
    }

    fn least_precise(&self) -> Option<&'a State> {
        let states = self.operands.iter().flat_map(|operand| operand.states().iter().flatten());
        states.min_by_key(|state| state.ball.bounds.precision).copied()
    }

    /// What a recording sees of an output's derivatives: one term, which has their bound.
    fn summary(&self, witness: &State, draft: &Draft) -> Term {
        let shift = draft.ball.bounds.precision - witness.ball.bounds.precision;
        let one = self.ring.arithmetic().one();
        witness.term(if is_finite(shift) { one.shifted(shift) } else { Scalar::ZERO })
    }
}
