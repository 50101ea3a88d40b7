//! The joint precision of chosen variables.

use std::mem::take;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

use super::budget::Shortage;
use super::echelon::Sheet;
use super::readable::Readable;
use super::{Id, Source};
use crate::exponent::Exponent;
use crate::progress::{self, Stage};
use crate::residue::{INFINITY, integer, is_finite};

/// What kind of module the matrix stands for.
#[derive(Clone, Copy)]
pub(crate) enum ModuleKind {
    /// A lattice, known exactly.
    Full,
    /// A module of any rank, whose entries are trusted to this many digits.
    Numerical { digits: i64 },
}

/// Generators in echelon form. Each entry of column j is a multiple of p^`exponents[j]`.
pub(crate) struct Echelon {
    pub(crate) exponents: Vec<i64>,
    pub(crate) rows: Vec<EchelonRow>,
}

impl Echelon {
    /// The length of the least diagonal module that holds this one, over this one.
    pub(crate) fn diffused_digits(&self) -> Exponent {
        let dimension = self.exponents.iter().filter(|&&exponent| is_finite(exponent)).count();
        if self.rows.len() < dimension {
            return Exponent::Infinite;
        }
        Exponent::Finite(self.rows.iter().map(|row| row.excess).sum())
    }

    /// The one basis whose entries above each pivot are in [0, pivot). W is `digits`.
    pub(crate) fn hermite(mut self, p: &BigUint, digits: i64) -> Self {
        let modulus = integer::power(p, digits);
        let divisors: Vec<_> = self.rows.iter().map(|row| integer::power(p, row.excess)).collect();
        // The last row comes first: a row that is reduced has few entries, unless many digits are diffused.
        let mut supports = vec![Vec::<usize>::new(); self.rows.len()];
        for i in (0..self.rows.len()).rev() {
            let (row, below) = self.rows[i..].split_first_mut().expect("the row is there");
            for (k, EchelonRow { pivot, tail, .. }) in (i + 1..).zip(&*below) {
                let (before, after) = row.tail.split_at_mut(pivot - row.pivot);
                let Some(entry) = before.last_mut().filter(|entry| **entry >= divisors[k]) else {
                    continue;
                };
                progress::work((1 + supports[k].len()) * (64 + modulus.bits() as usize));
                let quotient;
                (quotient, *entry) = entry.div_rem(&divisors[k]);
                for &j in &supports[k] {
                    let product: BigUint = &quotient * &tail[j];
                    let difference = BigInt::from(take(&mut after[j])) - BigInt::from(product);
                    after[j] = integer::reduce(&difference, &modulus);
                }
            }
            progress::work(row.tail.len());
            supports[i] = (0..row.tail.len()).filter(|&j| !row.tail[j].is_zero()).collect();
        }
        self
    }
}

/// A row whose first entry, in column `pivot`, is p^(the column's exponent + `excess`).
///
/// So the excess is v(pivot) − e(variable): the digits that the variable gains once the errors of
/// those before it are known.
pub(crate) struct EchelonRow {
    pub(crate) pivot: usize,
    pub(crate) excess: i64,
    /// The entries after the pivot, each divided by p^(its column's exponent).
    pub(crate) tail: Vec<BigUint>,
}

/// A copy of the projection of some blocks' rows on some variables.
pub(crate) struct Spread {
    /// Each column over p^(its exponent).
    sheet: Box<dyn Sheet>,
    exponents: Vec<i64>,
    /// W, the working digits.
    pub(super) digits: i64,
}

impl Spread {
    pub(crate) fn of(
        columns: &dyn Readable,
        ids: &[Id],
        blocks: &[Source],
    ) -> Result<Self, Shortage> {
        let exponents: Vec<i64> =
            ids.iter().map(|&id| least_exponent(columns, id, blocks)).collect();
        let mut sheet = columns.spread(ids, &exponents, blocks)?;
        add_generators(&mut *sheet, columns, ids, &exponents, blocks);
        Ok(Self { sheet, exponents, digits: columns.digits() })
    }

    /// An echelon basis of the rows. A watcher may run meanwhile.
    pub(crate) fn echelon(self, kind: ModuleKind) -> Echelon {
        let Self { mut sheet, exponents, digits } = self;
        let (count, stage) = (exponents.len(), Stage::begin());
        let mut trusted = vec![digits; count];
        if let ModuleKind::Numerical { digits } = kind {
            trusted.fill(digits);
        }

        let mut rows = Vec::new();
        let mut row = 0;
        for pivot in 0..count {
            stage.reach_shrinking(pivot, count, 2);
            progress::work(count);
            let least = sheet.least_valuation(pivot, row..usize::MAX);
            let Some(excess) = least.filter(|&v| v < trusted[pivot]) else {
                if matches!(kind, ModuleKind::Full) && is_finite(exponents[pivot]) {
                    let tail = vec![BigUint::ZERO; count - pivot - 1];
                    rows.push(EchelonRow { pivot, excess: digits, tail });
                }
                continue;
            };
            let tail = sheet.eliminate(pivot, row, excess);
            // The multiple of this row whose pivot vanishes modulo p^W: one more generator of a lattice,
            // and the measure of what the elimination blurs in a module.
            match kind {
                ModuleKind::Full if excess == 0 => {}
                ModuleKind::Full => sheet.add_multiple_of_row(pivot, row, digits - excess),
                ModuleKind::Numerical { .. } => {
                    for j in pivot + 1..count {
                        let Some(valuation) = sheet.least_valuation(j, row..row + 1) else {
                            continue;
                        };
                        trusted[j] = trusted[j].min(trusted[pivot] - excess + valuation);
                    }
                }
            }
            rows.push(EchelonRow { pivot, excess, tail });
            row += 1;
        }
        Echelon { exponents, rows }
    }
}

/// The least valuation in these blocks of a column.
fn least_exponent(columns: &dyn Readable, id: Id, blocks: &[Source]) -> i64 {
    let generator = columns.head(id).generator;
    let own = if blocks.contains(&generator.source) { generator.exponent } else { INFINITY };
    let least = blocks.iter().map(|&block| columns.exponent(id, block)).fold(own, i64::min);
    if is_finite(least) { least } else { INFINITY }
}

/// Appends a row for each generator in these blocks that has none yet.
fn add_generators(
    sheet: &mut dyn Sheet,
    columns: &dyn Readable,
    ids: &[Id],
    exponents: &[i64],
    blocks: &[Source],
) {
    let start = sheet.add_rows(ids.len());
    for (column, &id) in ids.iter().enumerate() {
        let generator = columns.unplaced_generator(id);
        if blocks.contains(&generator.source) && is_finite(generator.exponent) {
            let first = ids.iter().take_while(|&&other| other != id).count();
            sheet.set_power(column, start + first, generator.exponent - exponents[column]);
        }
    }
}
