//! From a ring to a snapshot.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use num_bigint::BigUint;
use num_traits::One;

use super::data::{Saved, SavedVariable, Snapshot};
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_TEXT_BYTES;
use crate::residue::{Split, is_finite};
use crate::ring::{Ring, Settings, State};
use crate::step::Padic;
use crate::tracker::{Export, Id, RowEntry, Source};

/// No entry's text is shorter.
const SHORTEST_ENTRY: usize = " 0:1*p^0".len();

impl Ring {
    /// These numbers with all their correlations, the ring's settings and its count of guesses.
    ///
    /// Save a matrix through its `entries()`, and a polynomial or a series through its
    /// `coefficients()`. See [`Snapshot`] for an example.
    ///
    /// # Errors
    ///
    /// If a number belongs to another ring, there are more than the `joint` of a sketched ring, or
    /// the text would pass the [limit](crate::limits::MAX_TEXT_BYTES) and so could not be read.
    pub fn save<'a>(&self, xs: impl IntoIterator<Item = &'a Padic>) -> Result<Snapshot, Error> {
        let (mut numbers, mut ids, mut places) = (Vec::new(), Vec::new(), HashMap::new());
        for x in xs {
            if let Some(value) = x.as_constant() {
                // Through its text, to refuse one that is too long to be read.
                let unreadable = |error: Error| error.within("cannot save a constant");
                numbers.push(Saved::Constant(value.to_string().parse().map_err(unreadable)?));
                continue;
            }
            self.require_same(x.ring())?;
            numbers.push(match places.entry(x.state().id) {
                Entry::Occupied(first) => Saved::Same(*first.get()),
                Entry::Vacant(place) => {
                    place.insert(numbers.len());
                    ids.push(x.state().id);
                    Saved::Variable(Box::new(self.saved(x.state(), ids.len() - 1)))
                }
            });
        }
        if self.model().has_lattice() {
            self.save_columns(&ids, &mut numbers)?;
        }
        let joint = self.0.joint();
        let settings = Settings {
            relative_cap: Some(self.relative_cap()),
            joint,
            seed: joint.map_or(0, |_| self.0.settings.seed),
            memory_limit: None,
            ..self.0.settings.clone()
        };
        let snapshot = Snapshot { settings, guesses: self.number_of_guesses(), numbers };
        let bytes = snapshot.to_string().len();
        if bytes > MAX_TEXT_BYTES {
            let cause = format!("their text has {bytes} bytes, and the limit is {MAX_TEXT_BYTES}");
            return Err(too_many(snapshot.numbers.len(), cause));
        }
        Ok(snapshot)
    }

    /// A variable, but for its column in a lattice. Without one, its error has this `row` to itself.
    fn saved(&self, state: &State, row: usize) -> SavedVariable {
        let (centre, precision) = (state.ball.centre, state.ball.bounds.precision);
        let mut column: [Vec<RowEntry>; _] = Default::default();
        if !self.model().has_lattice() && is_finite(precision) {
            let value = Split { unit: BigUint::one(), valuation: precision };
            column[state.source as usize].push(RowEntry { row, value });
        }
        let unit = self.arithmetic().unit_of(centre);
        SavedVariable {
            centre: (!centre.is_zero()).then_some(Split { unit, valuation: centre.valuation }),
            column,
            roundings: self.rules().roundings_of(&state.ball),
            is_capped: state.source == Source::Cap,
            vanishing: state.vanishing,
        }
    }

    /// `ids` are those of the variables among `numbers`.
    fn save_columns(&self, ids: &[Id], numbers: &mut [Saved]) -> Result<(), Error> {
        let (p, most_entries) = (self.arithmetic().prime(), MAX_TEXT_BYTES / SHORTEST_ENTRY);
        for block in Source::ALL {
            let Some(columns) = self.0.export(&Export { ids, block, p, most_entries })? else {
                let cause = format!(
                    "the lattice of n correlated numbers takes up to n²/2 entries to work out, and \
                     the limit is {most_entries}"
                );
                return Err(too_many(numbers.len(), cause));
            };
            let variables = numbers.iter_mut().filter_map(|number| match number {
                Saved::Variable(variable) => Some(variable),
                _ => None,
            });
            for (variable, entries) in variables.zip(columns) {
                variable.column[block as usize] = entries;
            }
        }
        Ok(())
    }
}

fn too_many(count: usize, cause: String) -> Error {
    let message = format!("cannot save these {count} numbers together, since {cause}: save fewer");
    Error::new(ErrorKind::LimitExceeded, message)
}
