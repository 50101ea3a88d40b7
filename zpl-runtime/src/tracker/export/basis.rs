//! A basis of the module that many dense rows generate. It has few entries if few digits are diffused.
//!
//! The rows are eliminated level by level: first on pivots of valuation 0, then of valuation 1, and so
//! on. If every column gets a pivot modulo p^d, the module holds p^(d − 1) times each axis, by Nakayama's
//! lemma. Then no later digit matters, so a few digits are tried first.

use num_bigint::BigUint;

use super::column::RowEntry;
use super::pivots::{Elimination, Table, eliminate};
use crate::progress;
use crate::residue::dense::Modulus;
use crate::residue::integer;
use crate::tracker::budget::{Meter, Shortage};

/// Generators of a module modulo a power of p.
pub(super) struct Basis {
    /// The entries of each column. There are no more rows than columns.
    pub(super) columns: Vec<Vec<RowEntry>>,
    /// A δ for which the module holds p^δ times each axis, if every column has a pivot.
    pub(super) depth: Option<i64>,
}

/// The moduli to try in turn, for a module of at most this `rank` in `width` columns. The last has all the
/// `digits`, and is the only one unless the rank may be full.
pub(super) fn moduli(p: &BigUint, rank: usize, width: usize, digits: i64) -> Vec<Modulus> {
    // The products of matrices are quickest while their sums fit half a word, and next a word.
    let shortest = (33.0 - (rank as f64).log2()) / 2.0;
    let bits = [shortest].into_iter().chain((0..).map(|k| 29.0 * 4f64.powi(k)));
    let fewer = bits.map(|bits| (bits / integer::log2(p)) as i64);
    let fewer = fewer.take_while(|&fewer| rank == width && fewer < digits);
    let mut all: Vec<i64> = fewer.filter(|&fewer| fewer > 0).chain([digits]).collect();
    all.dedup();
    all.into_iter().map(|digits| Modulus::new(p, digits)).collect()
}

/// The basis of the rows of `rest`. An entry is below the pivot of its column.
pub(super) fn basis(modulus: &Modulus, mut rest: Table) -> Result<Basis, Shortage> {
    let (p, mut meter) = (modulus.prime(), Meter::default());
    let mut columns = vec![Vec::new(); rest.width];
    let mut put = |column: usize, row, integer: &BigUint, exponent| {
        progress::work(50 * modulus.words());
        let Some(entry) = RowEntry::new(row, integer, p, exponent) else { return Ok(()) };
        meter.add(entry.bytes()).map(|()| columns[column].push(entry))
    };
    // Both tables hold the `free` columns: `found` of the rows that have a pivot, and `rest` of the
    // others, over p^`level`.
    let mut free: Vec<usize> = (0..rest.width).collect();
    let (mut found, mut level) = (Table::zeros(modulus, 0, rest.width), 0);
    let mut floor = 0;
    while !free.is_empty() {
        let lower = Modulus::new(p, modulus.digits() - level);
        let Some(shift) = least_valuation(&lower, &rest, floor) else { break };
        (level, floor) = (level + shift, 1);
        let over = Modulus::new(p, modulus.digits() - level);
        if shift > 0 {
            rest = rest.changed(&over, &|row| lower.shift_down(row, shift));
        }
        let Elimination { mut pivots, rest: left } = eliminate(&over, &rest, 0..rest.height);
        rest = left;

        // The earlier rows keep their remainders by the new pivots.
        let (pivot, mut remainder) = (Modulus::new(p, level.max(1)), vec![0; modulus.words()]);
        for row in 0..found.height {
            for &j in &pivots.columns {
                pivot.reduce(found.at(row, j), &mut remainder[..pivot.words()]);
                modulus.subtract(found.at(row, j), &remainder);
                put(free[j], row, &Modulus::decode(&remainder), 0)?;
            }
        }
        for (i, &j) in pivots.columns.iter().enumerate() {
            put(free[j], found.height + i, &BigUint::ONE, level)?;
        }
        pivots.tails = pivots.tails.changed(modulus, &|_| {});
        found = pivots.clear(modulus, &found, 0..found.height);
        found.append(&pivots.tails.changed(modulus, &|row| {
            modulus.shift_up(row, level);
            modulus.negate(row);
        }));
        free = pivots.free.iter().map(|&j| free[j]).collect();
    }
    for row in 0..found.height {
        for (j, &column) in free.iter().enumerate() {
            put(column, row, &Modulus::decode(found.at(row, j)), 0)?;
        }
    }
    Ok(Basis { columns, depth: free.is_empty().then_some(level) })
}

/// The least valuation in a table that p^`floor` divides, unless it is zero.
fn least_valuation(modulus: &Modulus, table: &Table, floor: i64) -> Option<i64> {
    let mut least = modulus.digits();
    for residue in table.rows().flat_map(|row| row.chunks(modulus.words())) {
        least = least.min(modulus.valuation(residue));
        if least <= floor {
            break;
        }
    }
    (least < modulus.digits()).then_some(least)
}
