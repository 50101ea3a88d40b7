//! Keeping the rows few.
//!
//! Any generators give a variable's precision, so nothing is echelonised at a deletion. When a
//! block has grown, its idle rows are dropped, which costs one pass; only if the rest still far
//! outnumber the columns is it echelonised, which costs a pass for each column.

use super::run::{Column, Run};
use super::shape::Place;
use crate::residue::Kernel;
use crate::tracker::budget::Budget;
use crate::tracker::echelon::clear_below;
use crate::tracker::{BigOh, Source};

/// A block is not looked at before it has grown by this many rows.
const SLACK: usize = 16;

/// A block with more rows than this for each column that meets it is echelonised.
const MOST_ROWS_PER_COLUMN: usize = 16;

/// A block of this many entries is echelonised however sparse it is.
const SMALL_BLOCK: usize = 1 << 16;

/// The rows from one [`Source`].
#[derive(Default)]
pub(super) struct Block {
    rows: usize,
    rows_when_reduced: usize,
    live_when_reduced: usize,
}

/// The live columns that meet a block.
struct Members<'a, K: Kernel> {
    kernel: &'a K,
    block: Source,
    columns: &'a mut [Column<K::Residue>],
    indices: Vec<usize>,
}

impl Block {
    #[inline]
    pub(super) fn new_row(&mut self) -> usize {
        self.rows += 1;
        self.rows - 1
    }

    /// Whether the block has doubled, or most variables have gone. Either way, enough work was
    /// done since the last reduction to pay for the next.
    #[inline]
    pub(super) fn is_crowded(&self, live: usize) -> bool {
        let is_tall = self.rows > SLACK + 2 * MOST_ROWS_PER_COLUMN * live;
        self.rows > SLACK + 2 * self.rows_when_reduced + live / 2
            || (is_tall && 2 * live <= self.live_when_reduced)
    }

    #[cold]
    pub(super) fn reduce<K: Kernel>(
        &mut self,
        kernel: &K,
        budget: &mut Budget,
        block: Source,
        columns: &mut [Column<K::Residue>],
        live: &[u32],
    ) {
        let mut indices = Vec::new();
        for &place in live {
            if columns[place as usize].meets(block) {
                indices.push(place as usize);
            }
        }
        let mut members = Members { kernel, block, columns, indices };
        let mut rows = members.drop_idle_rows(self.rows);
        if members.is_worth_echelonising(rows) {
            rows = members.echelonise(rows, budget).unwrap_or(rows);
        }
        *self = Self { rows, rows_when_reduced: rows, live_when_reduced: live.len() };
    }
}

impl<K: Kernel> Members<'_, K> {
    /// Doing it sooner would not lower its cost per row removed, about columns²/2 products, and
    /// waiting costs each creation a product per row. A sparse block would only fill in.
    fn is_worth_echelonising(&self, rows: usize) -> bool {
        let (columns, mut stored) = (self.indices.len(), 0);
        for &member in &self.indices {
            stored += self.columns[member].run(self.block).entries.len();
        }
        rows > columns * (columns / 4).clamp(2, MOST_ROWS_PER_COLUMN)
            && (rows * columns <= SMALL_BLOCK || columns * columns <= stored)
    }

    /// Drops the rows that are zero, and of those that meet a single column all but the largest.
    /// Returns the number left.
    fn drop_idle_rows(&mut self, rows: usize) -> usize {
        let (kernel, block) = (self.kernel, self.block);
        let mut uses = vec![0u32; rows];
        for &member in &self.indices {
            let column = &self.columns[member];
            let run = column.run(block);
            for Place { row, index } in run.shape().places() {
                uses[row] += u32::from(!kernel.is_zero(&run.entries[index]));
            }
            if let Some(row) = column.generator_row_in(block) {
                uses[row] += 1;
            }
        }

        for &member in &self.indices {
            let column = &mut self.columns[member];
            if let Some(row) = column.generator_row_in(block).filter(|&row| uses[row] == 1) {
                column.generator_row = None;
                uses[row] = 0;
            }
            keep_largest_private_entry(kernel, column.run(block), &mut uses);
        }

        let ranks = ranks(&uses);
        if ranks[rows] < rows {
            for &member in &self.indices {
                let column = &mut self.columns[member];
                if let Some(row) = column.generator_row_in(block) {
                    column.generator_row = Some(ranks[row]);
                }
                column.runs[block as usize].renumber(kernel, Some(&ranks));
            }
        }
        ranks[rows]
    }

    /// Replaces the block's `rows` rows by an echelon basis, and returns its size; `None`, with
    /// nothing changed, if there is no memory for that.
    fn echelonise(&mut self, rows: usize, budget: &mut Budget) -> Option<usize> {
        let (kernel, block) = (self.kernel, self.block);
        for (j, &member) in self.indices.iter().enumerate() {
            let entries = &mut self.columns[member].runs[block as usize].entries;
            budget.reserve(entries, j + 1, kernel.residue_bytes()).ok()?;
        }
        budget.check(rows * self.indices.len() * kernel.residue_bytes()).ok()?;
        let mut dense = Vec::with_capacity(self.indices.len());
        for &member in &self.indices {
            let column = &mut self.columns[member];
            let merged =
                column.generator_row_in(block).map_or(BigOh::NONE, |_| column.head.generator);
            let exponent = column.run(block).exponent.min(merged.exponent);
            dense.push(column.spread(kernel, block, exponent, std::slice::from_ref(&(0..rows))));
            if column.generator_row_in(block).is_some() {
                (column.head.generator, column.generator_row) = (BigOh::NONE, None);
            }
            column.runs[block as usize].clear();
            column.runs[block as usize].exponent = exponent;
            column.head.error_blocks.insert(block);
        }

        let mut rank = 0;
        for (j, &member) in self.indices.iter().enumerate() {
            rank += usize::from(clear_below(kernel, &mut dense[j..], rank, |_| {}).is_some());
            let run = &mut self.columns[member].runs[block as usize];
            run.entries.extend_from_slice(&dense[j][..rank]);
            run.trim(kernel);
        }
        Some(rank)
    }
}

/// For each row, and for the end, the number of rows before it that are used.
fn ranks(uses: &[u32]) -> Vec<usize> {
    let mut ranks = vec![0; uses.len() + 1];
    for (row, &uses) in uses.iter().enumerate() {
        ranks[row + 1] = ranks[row] + usize::from(uses > 0);
    }
    ranks
}

/// Among the entries that are alone in their row, the one of least valuation generates the others.
/// Marks the rows of those as unused.
fn keep_largest_private_entry<K: Kernel>(kernel: &K, run: &Run<K::Residue>, uses: &mut [u32]) {
    let (mut kept_row, mut least) = (None, 0);
    for Place { row, index } in run.shape().places() {
        let entry = &run.entries[index];
        if uses[row] != 1 || kernel.is_zero(entry) {
            continue;
        }
        if kept_row.is_some() && kernel.divides(least, entry) {
            uses[row] = 0;
            continue;
        }
        if let Some(smaller) = kept_row.replace(row) {
            uses[smaller] = 0;
        }
        least = kernel.valuation(entry);
    }
}
