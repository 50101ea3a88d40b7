//! Keeping the rows few.
//!
//! Any generators give a variable's precision, so nothing is echelonised at a deletion. When a
//! block has grown, its idle rows are dropped, which costs one pass; only if the rest still far
//! outnumber the columns is it echelonised, which costs a pass for each column.

use super::echelonising::Echelonising;
use super::run::{Column, Run};
use super::shape::Place;
use crate::residue::Kernel;
use crate::tracker::Source;
use crate::tracker::budget::Budget;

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

    /// Notes that a reduction has left so many rows.
    pub(super) fn set_rows(&mut self, rows: usize) {
        (self.rows, self.rows_when_reduced) = (rows, rows);
    }

    /// Drops the idle rows, and begins to echelonise the others if that is worth it.
    #[cold]
    pub(super) fn reduce<K: Kernel>(
        &mut self,
        kernel: &K,
        budget: &mut Budget,
        block: Source,
        columns: &mut [Column<K::Residue>],
        live: &[u32],
    ) -> Option<Echelonising<K::Residue>> {
        let mut indices = Vec::new();
        for &place in live {
            if columns[place as usize].meets(block) {
                indices.push(place as usize);
            }
        }
        let mut members = Members { kernel, block, columns, indices };
        let rows = members.drop_idle_rows(self.rows);
        *self = Self { rows, rows_when_reduced: rows, live_when_reduced: live.len() };
        if !members.is_worth_echelonising(rows) {
            return None;
        }
        Echelonising::begin(kernel, budget, members.columns, block, members.indices, rows)
    }
}

impl<K: Kernel> Members<'_, K> {
    /// Whether a block of so many `rows` is tall and dense enough to echelonise. That costs about columns²/2
    /// products for each row removed, and waiting costs each creation a product for each row. A sparse
    /// block would only fill in.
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
