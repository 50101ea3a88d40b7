//! From a snapshot to a ring.

use std::collections::HashMap;

use num_bigint::BigUint;

use super::data::{Saved, SavedVariable, Snapshot};
use crate::error::{Error, ErrorKind};
use crate::model::{Arrival, Ball, Draft, Vanishing};
use crate::origin::Origin;
use crate::progress::{self, Stage};
use crate::residue::{INFINITY, Scalar, Split, is_finite};
use crate::ring::{Domain, Ring, Settings, State, Step, watched};
use crate::step::Padic;
use crate::tracker::{BigOh, Column, Id, Mixing, RowEntry, Source, Term, cutoff};

impl Ring {
    /// The numbers of a snapshot, in order: jointly as precise as they were, as far as this ring's
    /// model and caps allow, and independent of all its other numbers. The snapshot's guesses are
    /// added to [this ring's](Self::number_of_guesses).
    ///
    /// A number that was capped stays so under higher caps. From `LatticeFloat` into `LatticeCap`, a number
    /// keeps only the digits that no untracked rounding can have reached. In a sketched `LatticeFloat`, a
    /// number that is capped may go on differently, as it may with another seed.
    ///
    /// If a sketch saved more correlated numbers than its `joint`, this ring from now on answers no joint
    /// query on more numbers than that `joint`.
    ///
    /// # Errors
    ///
    /// If the prime is another; if the digits would gain a standing, because they are first-order
    /// and this ring's are always right, or they are sketched and this ring is not; or if this is
    /// Z_p and a number of Q_p is not integral. The ring is then unchanged.
    #[track_caller]
    pub fn load(&self, snapshot: &Snapshot) -> Result<Vec<Padic>, Error> {
        watched!(self, self.load(snapshot));
        let origin = Origin::caller();
        let mut loader = Loader {
            ring: self,
            source: &snapshot.settings,
            rows: HashMap::new(),
            mixed_rows: Default::default(),
            helpers: Vec::new(),
            variables: Vec::new(),
        };
        loader.create_all(snapshot).map_err(|error| self.0.refuse(origin, error))?;
        if let Some(Mixing { joint, .. }) = snapshot.mixing {
            self.0.loaded_joint.update(|own| own.min(joint));
        }

        let mut states = std::mem::take(&mut loader.variables).into_iter();
        let mut numbers: Vec<Padic> = Vec::with_capacity(snapshot.numbers.len());
        for saved in &snapshot.numbers {
            numbers.push(match saved {
                Saved::Constant(value) => Padic::constant(value.clone()),
                Saved::Same(index) => numbers[*index].clone(),
                Saved::Variable(_) => {
                    let mut result = states.next().expect("each variable was created");
                    if !self.model().has_lattice() {
                        result.id = self.0.serial_name();
                    }
                    let (extra, stepwise) = (self.0.precision_of(&result), INFINITY);
                    let step = Step { origin, terms: &[], stepwise, extra, replaces: None, result };
                    self.0.count_creation(step);
                    Padic::new(self, result)
                }
            });
        }
        self.0.count_guesses(snapshot.guesses);
        Ok(numbers)
    }
}

/// Holds the variables of a load, and deletes those that the program does not get.
struct Loader<'a> {
    ring: &'a Ring,
    source: &'a Settings,
    /// The numbered rows. A number is its centre plus a combination of the rows' variables.
    rows: HashMap<(Source, usize), Row>,
    /// For each block, the variables of the rows of the saved sketch, as far as they were needed.
    mixed_rows: [Vec<Id>; Source::ALL.len()],
    /// The variables of the rows, each an independent O(1).
    helpers: Vec<State>,
    variables: Vec<State>,
}

#[derive(Clone, Copy)]
struct Row {
    /// Whether it meets more than one number.
    is_shared: bool,
    variable: Option<Id>,
}

impl Drop for Loader<'_> {
    fn drop(&mut self) {
        self.variables.iter().chain(&self.helpers).for_each(|state| self.ring.0.delete(state));
    }
}

impl Loader<'_> {
    fn create_all(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        self.check_standing()?;
        if let (Some(mixing), Some(tracker)) = (snapshot.mixing, &self.ring.0.tracker) {
            // Even with the same seed, the new random rows must be independent of the saved ones.
            tracker.borrow_mut().lanes().expect("the ring is sketched").skip_draws(mixing.drawn);
        }
        let variables =
            snapshot.numbers.iter().enumerate().filter_map(|(index, saved)| match saved {
                Saved::Variable(variable) => Some((index, variable)),
                _ => None,
            });
        for (_, variable) in variables.clone() {
            for (source, Column { entries, .. }) in Source::ALL.into_iter().zip(&variable.column) {
                progress::work(50 * (1 + entries.len()));
                for entry in entries {
                    let row = self.rows.entry((source, entry.row));
                    row.and_modify(|row| row.is_shared = true)
                        .or_insert(Row { is_shared: false, variable: None });
                }
            }
        }
        let stage = Stage::begin();
        for (index, variable) in variables {
            stage.reach(index, snapshot.numbers.len());
            let within = |error: Error| error.within(&format!("cannot load number {index}"));
            let state = self.create(variable).map_err(within)?;
            self.variables.push(state);
        }
        Ok(())
    }

    fn check_standing(&self) -> Result<(), Error> {
        let (ring, Settings { prime, model, joint, .. }) = (self.ring, self.source);
        let (kind, cause) = if prime != ring.prime() {
            (ErrorKind::MixedRings, format!("it was saved for another prime, {prime}"))
        } else if ring.model().is_sound() && !model.is_sound() {
            let cause = format!(
                "its digits are first-order ones from {model}, and here they would pass for proved: \
                 load it into LatticeCap or LatticeFloat"
            );
            (ErrorKind::Unsupported, cause)
        } else if joint.is_some() && ring.0.joint().is_none() {
            let cause = "its digits are a sketch's Monte Carlo result, and here they would pass for \
                         certain: load it into a `sketched` lattice";
            (ErrorKind::Unsupported, cause.into())
        } else {
            return Ok(());
        };
        Err(Error::new(kind, format!("cannot load this snapshot into {ring}: {cause}")))
    }

    fn create(&mut self, saved: &SavedVariable) -> Result<State, Error> {
        let (ring, arithmetic) = (self.ring, self.ring.arithmetic());
        let _scratch = arithmetic.scratch();
        let scalar =
            |Split { unit, valuation }: &Split<BigUint>| arithmetic.unit(unit).shifted(*valuation);
        let (mut terms, mut precision, mut from_caps) = (Vec::new(), BigOh::NONE, INFINITY);
        let generator = self.generator(saved);
        for (source, Column { entries, mixed }) in Source::ALL.into_iter().zip(&saved.column) {
            let mut least = INFINITY;
            for RowEntry { row, value } in entries {
                least = least.min(value.valuation);
                // The generator stands for its own entry, and absorbs the smaller ones.
                let is_absorbed = value.valuation >= cutoff(source, generator);
                if ring.model().has_lattice() && !is_absorbed {
                    let operand = Some(self.row(source, *row)?);
                    terms.push(Term { operand, partial: scalar(value), precision: 0 });
                }
            }
            if let Some(mixed) = mixed {
                for (row, integer) in mixed.integers().enumerate() {
                    let partial = arithmetic.natural(&integer).shifted(mixed.exponent);
                    least = least.min(partial.valuation);
                    let operand = Some(self.mixed_row(source, row)?);
                    terms.extend((!partial.is_zero()).then_some(Term {
                        operand,
                        partial,
                        precision: 0,
                    }));
                }
            }
            precision = precision.or(BigOh { exponent: least, source });
            if source == Source::Cap {
                from_caps = least;
            }
        }
        let centre = saved.centre.as_ref().map_or(Scalar::ZERO, scalar);
        self.check_domain(centre, precision)?;
        let draft = ring.rules().receive(&Arrival {
            centre,
            is_cut: saved.centre.as_ref().is_some_and(|c| c.unit != arithmetic.unit_of(centre)),
            precision,
            from_caps,
            generator,
            roundings: saved.roundings,
            relative_cap: self.source.relative_cap.expect("a snapshot has its relative cap"),
            vanishing: saved.vanishing,
        });
        let state = ring.0.create(&draft, &terms, None)?.state;
        let bounds = state.ball.bounds;
        let is_capped = saved.is_capped
            || bounds.precision < precision.exponent
            || (is_finite(bounds.untracked()) && bounds.untracked() <= bounds.precision);
        Ok(State { source: precision.capped_if(is_capped).source, ..state })
    }

    /// Refuses a number from Q_p that is not integral, if this ring is Z_p. One from Z_p is taken as it is,
    /// since a quotient may have left Z_p before it was saved.
    fn check_domain(&self, centre: Scalar, precision: BigOh) -> Result<(), Error> {
        let valuation = centre.valuation.min(precision.exponent);
        if valuation >= 0 || self.ring.is_field() || self.source.domain == Domain::Integers {
            return Ok(());
        }
        let ring = self.ring;
        let message =
            format!("it has valuation {valuation}, so it is not in {ring}: use `Ring::qp`");
        Err(Error::new(ErrorKind::NotIntegral, message))
    }

    /// A number's largest entry in a row that it has to itself. As its generator, that costs nothing
    /// until another column depends on it.
    fn generator(&self, saved: &SavedVariable) -> BigOh {
        let mut generator = BigOh::NONE;
        for (source, Column { entries, .. }) in Source::ALL.into_iter().zip(&saved.column) {
            for entry in entries.iter().filter(|entry| !self.rows[&(source, entry.row)].is_shared) {
                generator = generator.or(BigOh { exponent: entry.value.valuation, source });
            }
        }
        generator
    }

    fn row(&mut self, source: Source, row: usize) -> Result<Id, Error> {
        let own = self.rows.get_mut(&(source, row)).expect("every row was listed");
        let id = own.variable.map_or_else(|| helper(self.ring, source, &mut self.helpers), Ok)?;
        Ok(*own.variable.insert(id))
    }

    /// The variable of one of the saved sketch's rows, which must be asked for in order.
    fn mixed_row(&mut self, source: Source, row: usize) -> Result<Id, Error> {
        let rows = &mut self.mixed_rows[source as usize];
        if row == rows.len() {
            rows.push(helper(self.ring, source, &mut self.helpers)?);
        }
        Ok(rows[row])
    }
}

/// Adds to `helpers` a variable O(1) from this source.
fn helper(ring: &Ring, source: Source, helpers: &mut Vec<State>) -> Result<Id, Error> {
    let (ball, extra) = (Ball::exact(Scalar::ZERO), BigOh { exponent: 0, source });
    let draft = Draft { ball, vanishing: Vanishing::Unknown, extra, quotient_gap: None };
    let state = ring.0.create(&draft, &[], None)?.state;
    helpers.push(state);
    Ok(state.id)
}
