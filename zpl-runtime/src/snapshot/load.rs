//! From a snapshot to a ring.

use std::collections::HashMap;

use num_bigint::BigUint;

use super::data::{Saved, SavedVariable, Snapshot};
use crate::error::{Error, ErrorKind};
use crate::model::{Arrival, Ball, Draft, Vanishing};
use crate::origin::Origin;
use crate::residue::{INFINITY, Scalar, Split, is_finite};
use crate::ring::{Domain, Ring, Settings, State, Step};
use crate::sort::SortShared;
use crate::step::Padic;
use crate::tracker::{BigOh, Id, Source, Term};

impl Ring {
    /// The numbers of a snapshot, in order: jointly as precise as they were, as far as this ring's
    /// model and caps allow, and independent of all its other numbers. The snapshot's guesses are
    /// added to [this ring's](Self::number_of_guesses).
    ///
    /// # Errors
    ///
    /// If the prime is another; if the digits would gain a standing, because they are first-order
    /// and this ring's are always right, or they are sketched and this ring is not; or if this is
    /// Z_p and a number of Q_p is not integral. The ring is then unchanged.
    #[track_caller]
    pub fn load(&self, snapshot: &Snapshot) -> Result<Vec<Padic>, Error> {
        let origin = Origin::caller();
        let mut loader = Loader {
            ring: self,
            source: &snapshot.settings,
            rows: HashMap::new(),
            variables: Vec::new(),
        };
        loader.create_all(&snapshot.numbers).map_err(|error| self.0.refuse(origin, error))?;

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
    /// For each row, a variable O(1). A number is its centre plus a combination of those.
    rows: HashMap<(Source, usize), State>,
    variables: Vec<State>,
}

impl Drop for Loader<'_> {
    fn drop(&mut self) {
        // In one order, so that a run repeats.
        self.variables.extend(self.rows.values());
        self.variables.order_by(|state| state.id.0);
        self.variables.iter().for_each(|state| self.ring.0.delete(state));
    }
}

impl Loader<'_> {
    fn create_all(&mut self, numbers: &[Saved]) -> Result<(), Error> {
        self.check_standing()?;
        for (index, saved) in numbers.iter().enumerate() {
            if let Saved::Variable(variable) = saved {
                let within = |error: Error| error.within(&format!("cannot load number {index}"));
                let state = self.create(variable).map_err(within)?;
                self.variables.push(state);
            }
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
        for source in Source::ALL {
            for entry in &saved.column[source as usize] {
                precision = precision.or(BigOh { exponent: entry.value.valuation, source });
                if source == Source::Cap {
                    from_caps = precision.exponent;
                }
                if ring.model().has_lattice() {
                    let operand = Some(self.row(source, entry.row)?);
                    terms.push(Term { operand, partial: scalar(&entry.value), precision: 0 });
                }
            }
        }
        let centre = saved.centre.as_ref().map_or(Scalar::ZERO, scalar);
        self.check_domain(centre, precision)?;
        let draft = ring.rules().receive(&Arrival {
            centre,
            is_cut: saved.centre.as_ref().is_some_and(|c| c.unit != arithmetic.unit_of(centre)),
            precision,
            from_caps,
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

    /// A quotient may have left Z_p before it was saved, but Z_p takes no such number from Q_p.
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

    fn row(&mut self, source: Source, row: usize) -> Result<Id, Error> {
        if let Some(state) = self.rows.get(&(source, row)) {
            return Ok(state.id);
        }
        let (ball, extra) = (Ball::exact(Scalar::ZERO), BigOh { exponent: 0, source });
        let draft = Draft { ball, vanishing: Vanishing::Unknown, extra, quotient_gap: None };
        let state = self.ring.0.create(&draft, &[], None)?.state;
        self.rows.insert((source, row), state);
        Ok(state.id)
    }
}
