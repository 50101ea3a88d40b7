//! From a ring to a snapshot.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use num_bigint::BigUint;
use num_traits::One;

use super::data::{Saved, SavedVariable, Snapshot};
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_SNAPSHOT_BYTES;
use crate::progress;
use crate::residue::{Split, is_finite};
use crate::ring::{Ring, Settings, State, watched};
use crate::step::Padic;
use crate::tracker::{Column, Exported, Id, Meter, MixedEntries, Mixing, RowEntry, Source};

impl Ring {
    /// These numbers with all their correlations, the ring's settings and its count of guesses.
    ///
    /// Save a matrix through its `entries()`, and a polynomial or a series through its
    /// `coefficients()`. A sketched ring saves any number of numbers, whatever its `joint`.
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let ring = Ring::qp(5, Model::LatticeProved).build()?;
    /// let m = ring.parse_matrix("[[1 + O(5^4), 2], [3, 4 + O(5^9)]]")?;
    /// let f = m.charpoly()?;
    /// let s = ring.parse_series("1 + (2 + O(5^3))*t + O(t^2)")?;
    /// let snapshot = ring.save(m.entries().iter().chain(f.coefficients()).chain(s.coefficients()))?;
    ///
    /// let xs = ring.load(&snapshot)?;
    /// let m2 = Matrix::from_fn(&ring, 2, 2, |i, j| xs[2 * i + j].clone())?;
    /// let f2 = Polynomial::new(&ring, xs[4..7].to_vec())?;
    /// let s2 = PowerSeries::new(&ring, xs[7..].to_vec())?;
    /// // Both have 4 digits, and their errors still cancel to the first order.
    /// assert_eq!((m2.determinant()? - f2.coefficient(0)).precision_absolute(), 13);
    /// assert_eq!(s2.to_string(), s.to_string());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a number belongs to another ring, or the snapshot would pass the
    /// [limit](crate::limits::MAX_SNAPSHOT_BYTES) on its text or the system's memory.
    #[track_caller]
    pub fn save<'a>(&self, xs: impl IntoIterator<Item = &'a Padic>) -> Result<Snapshot, Error> {
        watched!(self, self.save(xs));
        let snapshot = self.snapshot_of(&mut xs.into_iter())?;
        snapshot.require_within(MAX_SNAPSHOT_BYTES).map(|()| snapshot)
    }

    fn snapshot_of(&self, xs: &mut dyn Iterator<Item = &Padic>) -> Result<Snapshot, Error> {
        let (mut numbers, mut ids, mut places) = (Vec::new(), Vec::new(), HashMap::new());
        let (mut meter, stored_bytes) = (Meter::default(), self.arithmetic().stored_bytes());
        for x in xs {
            progress::work(200 + stored_bytes);
            let has_room = numbers.try_reserve(1).is_ok() && places.try_reserve(1).is_ok();
            if !has_room || meter.add(size_of::<SavedVariable>() + stored_bytes).is_err() {
                let message =
                    "cannot save these numbers: the system can spare no memory for a copy";
                return Err(Error::new(ErrorKind::LimitExceeded, message));
            }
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
        let mixing = match self.model().has_lattice() {
            true => self.save_columns(&ids, &mut numbers)?,
            false => None,
        };
        let joint = self.0.joint();
        let settings = Settings {
            relative_cap: Some(self.relative_cap()),
            joint,
            seed: joint.map_or(0, |_| self.0.settings.seed),
            memory_limit: None,
            ..self.0.settings.clone()
        };
        Ok(Snapshot { settings, mixing, guesses: self.number_of_guesses(), numbers })
    }

    /// A variable, but for its column in a lattice. Without one, its error has this `row` to itself.
    fn saved(&self, state: &State, row: usize) -> SavedVariable {
        let (centre, precision) = (state.ball.centre, state.ball.bounds.precision);
        let mut column: [Column; _] = Default::default();
        if !self.model().has_lattice() && is_finite(precision) {
            let value = Split { unit: BigUint::one(), valuation: precision };
            column[state.source as usize].entries = vec![RowEntry { row, value }];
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

    /// Gives the variables among `numbers`, which have these `ids`, their columns.
    fn save_columns(&self, ids: &[Id], numbers: &mut [Saved]) -> Result<Option<Mixing>, Error> {
        let context = format!("cannot save these {} numbers", numbers.len());
        let Exported { columns, mixing } = self.0.export(ids).map_err(|it| it.within(&context))?;
        let variables = numbers.iter_mut().filter_map(|number| match number {
            Saved::Variable(variable) => Some(variable),
            _ => None,
        });
        variables.zip(columns).for_each(|(variable, column)| variable.column = column);
        Ok(mixing)
    }
}

impl Snapshot {
    /// Refuses a text of more than `limit` bytes. Only one that may come near it is counted.
    fn require_within(&self, limit: u64) -> Result<(), Error> {
        const SETTINGS_BYTES: u64 = 1 << 13;
        if self.numbers.iter().map(most_bytes).sum::<u64>() + SETTINGS_BYTES <= limit {
            return Ok(());
        }
        let bytes = self.stream(&mut std::io::sink())?;
        if bytes <= limit {
            return Ok(());
        }
        let message = format!(
            "cannot save these {} numbers together, since their text has {bytes} bytes, and the limit \
             is {limit}: save fewer",
            self.numbers.len()
        );
        Err(Error::new(ErrorKind::LimitExceeded, message))
    }
}

/// An upper bound on the bytes of a number's lines.
fn most_bytes(number: &Saved) -> u64 {
    // A byte of an entry in memory gives at most 3 decimal digits and a space.
    let column = |Column { entries, mixed }: &Column| {
        4 * entries
            .iter()
            .map(RowEntry::bytes)
            .chain(mixed.iter().map(MixedEntries::bytes))
            .sum::<usize>()
    };
    const LINE_BYTES: u64 = 64;
    match number {
        Saved::Same(_) => LINE_BYTES,
        Saved::Constant(value) => LINE_BYTES + value.numerator.bits() + value.denominator.bits(),
        Saved::Variable(variable) => {
            let centre = variable.centre.as_ref().map_or(0, |centre| centre.unit.bits());
            16 * LINE_BYTES + centre / 3 + variable.column.iter().map(column).sum::<usize>() as u64
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{ErrorKind, Model, Ring};

    #[test]
    fn a_text_is_refused_from_the_first_byte_beyond_the_limit() {
        for model in [Model::Interval, Model::LatticeProved] {
            let ring = Ring::zp(7, model).relative_cap(300).sketched(1).build().unwrap();
            let factor = ring.approx(3, 9);
            let products: Vec<_> = (1..=200).map(|k| ring.approx(-k, 200) * &factor).collect();
            let snapshot = ring.save(&products).unwrap();
            let bytes = snapshot.to_string().len() as u64;
            snapshot.require_within(bytes).unwrap();
            let error = snapshot.require_within(bytes - 1).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::LimitExceeded);
            let cause = format!("200 numbers together, since their text has {bytes} bytes");
            assert!(error.to_string().contains(&cause), "{error}");
        }
    }
}
