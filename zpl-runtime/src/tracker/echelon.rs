//! Valuations and row echelonisation in a dense matrix over Z/p^W.

use std::ops::Range;
use std::rc::Rc;

use num_bigint::BigUint;

use crate::progress;
use crate::residue::{Bank, Kernel};

/// A dense matrix, whatever its kernel.
pub(crate) trait Sheet {
    /// Appends to a column residues of so many `words` each, in the kernel's stored form.
    fn extend(&mut self, column: usize, residues: &[u64], words: usize);
    /// Appends `count` rows of zeros to all columns, and returns the first.
    fn add_rows(&mut self, count: usize) -> usize;
    /// Sets an entry to p^`exponent`.
    fn set_power(&mut self, column: usize, row: usize, exponent: i64);
    /// The least valuation in these rows of a column, unless all are zero.
    fn least_valuation(&self, column: usize, rows: Range<usize>) -> Option<i64>;
    /// Puts in `row` a pivot of `column`, of this least `valuation`, and clears the entries below.
    /// Returns the rest of the row, scaled so that the pivot is a power of p.
    fn eliminate(&mut self, column: usize, row: usize, valuation: i64) -> Vec<BigUint>;
    /// Appends p^`shift` times `row` to the columns after `column`.
    fn add_multiple_of_row(&mut self, column: usize, row: usize, shift: i64);
}

/// The [`Sheet`] of a kernel.
pub(super) struct DenseColumns<K: Kernel> {
    bank: Rc<Bank<K>>,
    pub(super) columns: Vec<Vec<K::Residue>>,
}

impl<K: Kernel> DenseColumns<K> {
    /// So many columns of no rows, with room for `height`.
    pub(super) fn new(bank: Rc<Bank<K>>, count: usize, height: usize) -> Self {
        let mut columns = Vec::with_capacity(count);
        while columns.len() < count {
            columns.push(Vec::with_capacity(height));
        }
        Self { bank, columns }
    }
}

impl<K: Kernel> Sheet for DenseColumns<K> {
    fn extend(&mut self, column: usize, residues: &[u64], words: usize) {
        for residue in residues.chunks(words) {
            self.columns[column].push(self.bank.kernel.read_words(residue));
        }
    }

    fn add_rows(&mut self, count: usize) -> usize {
        let first = self.columns.first().map_or(0, Vec::len);
        for column in &mut self.columns {
            column.resize(first + count, self.bank.kernel.zero());
        }
        first
    }

    fn set_power(&mut self, column: usize, row: usize, exponent: i64) {
        self.columns[column][row] = power(&self.bank.kernel, exponent);
    }

    fn least_valuation(&self, column: usize, rows: Range<usize>) -> Option<i64> {
        let column = &self.columns[column];
        let entries = &column[rows.start..rows.end.min(column.len())];
        least_valuation(&self.bank.kernel, entries).map(|least| least.valuation)
    }

    fn eliminate(&mut self, column: usize, row: usize, valuation: i64) -> Vec<BigUint> {
        let (kernel, columns) = (&self.bank.kernel, &mut self.columns[column..]);
        clear_below(kernel, columns, row, progress::work);
        let inverse = kernel.inverse(&kernel.shift_down(&columns[0][row], valuation));
        let mut tail = Vec::with_capacity(columns.len() - 1);
        for column in &mut columns[1..] {
            progress::work(kernel.residue_bytes());
            column[row] = kernel.mul(&column[row], &inverse);
            tail.push(kernel.decode(&column[row]));
        }
        tail
    }

    fn add_multiple_of_row(&mut self, column: usize, row: usize, shift: i64) {
        for column in &mut self.columns[column + 1..] {
            column.push(self.bank.kernel.shift_up(&column[row], shift));
        }
    }
}

/// p^`exponent`, which is zero from W on.
pub(super) fn power<K: Kernel>(kernel: &K, exponent: i64) -> K::Residue {
    if exponent < kernel.digits() { kernel.power(exponent) } else { kernel.zero() }
}

/// Makes an entry of least valuation among rows `row..` of `columns[0]` the pivot, in row `row`,
/// and clears the entries below it by row operations on all of `columns`.
///
/// Returns the pivot's valuation, or `None` if those entries are all zero. `report` is told the
/// [work](progress::work) on each column.
#[inline(never)]
pub(super) fn clear_below<K: Kernel>(
    kernel: &K,
    columns: &mut [Vec<K::Residue>],
    row: usize,
    report: fn(usize),
) -> Option<i64> {
    let least = least_valuation(kernel, &columns.first()?[row..])?;
    for column in &mut *columns {
        column.swap(row, row + least.index);
    }
    let (first, others) = columns.split_first_mut()?;
    let (pivot, below) = first[row..].split_first_mut()?;

    let zero = kernel.zero();
    let height = length_without_zeros(kernel, below);
    let below = &mut below[..height];
    if height > 0 && !others.is_empty() {
        shift_down(kernel, below, least.valuation);
        let inverse = kernel.inverse(&kernel.shift_down(pivot, least.valuation));
        let minus_inverse = kernel.sub(&zero, &inverse);
        for column in others {
            if !kernel.is_zero(&column[row]) {
                report(height * kernel.residue_bytes());
                let factor = kernel.mul(&minus_inverse, &column[row]);
                kernel.add_multiple(&mut column[row + 1..][..height], &factor, below);
            }
        }
    }
    below.fill(zero);
    Some(least.valuation)
}

/// How many entries are left without the zeros at their end.
#[inline]
pub(super) fn length_without_zeros<K: Kernel>(kernel: &K, mut entries: &[K::Residue]) -> usize {
    while let [rest @ .., last] = entries
        && kernel.is_zero(last)
    {
        entries = rest;
    }
    entries.len()
}

/// An entry of least valuation.
struct Least {
    index: usize,
    valuation: i64,
}

/// The first entry of least valuation, unless all are zero.
#[inline(never)]
fn least_valuation<K: Kernel>(kernel: &K, entries: &[K::Residue]) -> Option<Least> {
    let mut index = 0;
    while kernel.is_zero(entries.get(index)?) {
        index += 1;
    }
    let mut least = Least { index, valuation: kernel.valuation(&entries[index]) };
    while least.valuation > 0 && index + 1 < entries.len() {
        index += 1;
        if !kernel.divides(least.valuation, &entries[index]) {
            least = Least { index, valuation: kernel.valuation(&entries[index]) };
        }
    }
    Some(least)
}

#[inline(never)]
fn shift_down<K: Kernel>(kernel: &K, entries: &mut [K::Residue], k: i64) {
    if k > 0 {
        for entry in entries {
            *entry = kernel.shift_down(entry, k);
        }
    }
}

/// Divides the entries by the highest power of p that they share, and returns its exponent; `None`
/// if all are zero.
///
/// After a cancellation this shifts in digits that mean nothing. They lie beyond the W digits that
/// were computed, so inside the variable's generator.
#[inline(always)]
pub(super) fn normalise<K: Kernel>(kernel: &K, entries: &mut [K::Residue]) -> Option<i64> {
    if K::IS_WORD && kernel.starts_with_unit(entries) {
        return Some(0);
    }
    let valuation = least_valuation(kernel, entries)?.valuation;
    shift_down(kernel, entries, valuation);
    Some(valuation)
}
