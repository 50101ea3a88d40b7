//! The columns of chosen variables, as plain data.

use std::collections::HashMap;

use num_bigint::BigUint;
use num_traits::{One, Zero};

use super::budget::Shortage;
use super::hermite::{Echelon, EchelonRow, ModuleKind, echelon};
use super::readable::{Readable, Stored};
use super::{Id, Source};
use crate::residue::{Split, integer, is_finite};

/// Up to this many columns are always brought to Hermite form.
const FEW_COLUMNS: usize = 32;

/// An entry of a column that is not zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RowEntry {
    pub(crate) row: usize,
    pub(crate) value: Split<BigUint>,
}

/// What to export.
pub(crate) struct Export<'a> {
    /// No two are the same.
    pub(crate) ids: &'a [Id],
    pub(crate) block: Source,
    pub(crate) p: &'a BigUint,
    /// The most entries that the caller can use.
    pub(crate) most_entries: usize,
}

/// Columns whose rows generate the block's projection, but for multiples of p^(W + e(w)) along
/// each axis w; `None` if they would have too many entries.
///
/// Many sparse columns are given as they are stored, since a basis would fill in.
pub(super) fn columns(
    columns: &dyn Readable,
    export: &Export<'_>,
) -> Result<Option<Vec<Vec<RowEntry>>>, Shortage> {
    let Export { ids, block, most_entries, .. } = *export;
    let triangle = ids.len().saturating_mul(ids.len() + 1) / 2;
    let stored: Option<usize> = ids.iter().map(|&id| columns.stored_count(id, block)).sum();
    if stored.is_some_and(|stored| stored.min(triangle) > most_entries) {
        return Ok(None);
    }
    Ok(Some(if ids.len() > FEW_COLUMNS && stored.is_some_and(|stored| stored <= triangle) {
        as_stored(columns, export)
    } else {
        in_hermite_form(columns, export)?
    }))
}

fn as_stored(columns: &dyn Readable, export: &Export<'_>) -> Vec<Vec<RowEntry>> {
    #[derive(PartialEq, Eq, Hash)]
    enum RowName {
        Placed(usize),
        GeneratorOf(Id),
    }
    let Export { ids, block, p, .. } = *export;
    let mut numbers = HashMap::new();
    let mut number = |name| {
        let next = numbers.len();
        *numbers.entry(name).or_insert(next)
    };
    let column = |&id: &Id| {
        let mut entries = Vec::new();
        for Stored { row, integer, exponent } in columns.stored_entries(id, block) {
            entries.push(entry(number(RowName::Placed(row)), &integer, p, exponent));
        }
        let own = columns.unplaced_generator(id);
        if own.source == block && is_finite(own.exponent) {
            entries.push(entry(number(RowName::GeneratorOf(id)), &BigUint::one(), p, own.exponent));
        }
        entries
    };
    ids.iter().map(column).collect()
}

/// The Hermite form depends on the module alone, so it keeps no trace of a sketch's random choices.
fn in_hermite_form(
    columns: &dyn Readable,
    &Export { ids, block, p, .. }: &Export<'_>,
) -> Result<Vec<Vec<RowEntry>>, Shortage> {
    let digits = columns.digits();
    let Echelon { exponents, rows } =
        echelon(columns, ids, &[block], ModuleKind::Full)?.hermite(p, digits);
    let mut exported = vec![Vec::new(); ids.len()];
    for (row, EchelonRow { pivot, excess, tail }) in
        rows.into_iter().filter(|row| row.excess < digits).enumerate()
    {
        let integers = std::iter::once(integer::power(p, excess)).chain(tail);
        for (j, integer) in (pivot..).zip(integers).filter(|(_, integer)| !integer.is_zero()) {
            exported[j].push(entry(row, &integer, p, exponents[j]));
        }
    }
    Ok(exported)
}

/// `integer`·p^`exponent`.
fn entry(row: usize, integer: &BigUint, p: &BigUint, exponent: i64) -> RowEntry {
    let Split { unit, valuation } = integer::split(integer, p);
    RowEntry { row, value: Split { unit, valuation: valuation + exponent } }
}
