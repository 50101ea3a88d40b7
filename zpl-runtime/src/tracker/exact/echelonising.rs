//! Replacing a block's rows by an echelon basis.
//!
//! The work is done on a dense copy, a column at a time, so that a watcher can run in between. The columns
//! stay as they are until the end. They may be read or deleted meanwhile, but none may be created.

use super::run::Column;
use crate::residue::Kernel;
use crate::tracker::budget::Budget;
use crate::tracker::echelon::clear_below;
use crate::tracker::{BigOh, Source};

pub(super) struct Echelonising<R> {
    pub(super) block: Source,
    /// The places of the columns that meet the block.
    members: Vec<usize>,
    rows: usize,
    /// The members that have been copied, each over p^(its [`floor`]).
    dense: Vec<Vec<R>>,
    /// How many of the `dense` columns are in echelon form, and their rank.
    done: usize,
    rank: usize,
}

impl<R: Clone> Echelonising<R> {
    /// Begins on a block of so many `rows`; `None` if there is no memory for it.
    pub(super) fn begin<K: Kernel<Residue = R>>(
        kernel: &K,
        budget: &mut Budget,
        columns: &mut [Column<R>],
        block: Source,
        members: Vec<usize>,
        rows: usize,
    ) -> Option<Self> {
        for (j, &member) in members.iter().enumerate() {
            let entries = &mut columns[member].runs[block as usize].entries;
            budget.reserve(entries, j + 1, kernel.residue_bytes()).ok()?;
        }
        budget.check(rows * members.len() * kernel.residue_bytes()).ok()?;
        Some(Self {
            block,
            dense: Vec::with_capacity(members.len()),
            members,
            rows,
            done: 0,
            rank: 0,
        })
    }

    /// Copies or eliminates one more column, and returns the [work](crate::progress::work) that this took.
    /// `None` if none is left.
    pub(super) fn advance<K: Kernel<Residue = R>>(
        &mut self,
        kernel: &K,
        columns: &[Column<R>],
    ) -> Option<usize> {
        let column_work = self.rows * kernel.residue_bytes();
        if let Some(&member) = self.members.get(self.dense.len()) {
            let (column, rows) = (&columns[member], 0..self.rows);
            let floor = floor(column, self.block);
            self.dense.push(column.spread(kernel, self.block, floor, std::slice::from_ref(&rows)));
            return Some(column_work);
        }
        let rest = Some(&mut self.dense[self.done..]).filter(|rest| !rest.is_empty())?;
        self.rank += usize::from(clear_below(kernel, rest, self.rank, |_| {}).is_some());
        rest[0].truncate(self.rank);
        self.done += 1;
        Some(column_work * rest.len())
    }

    /// Does what is left, puts the basis in the columns, and returns its size.
    pub(super) fn finish<K: Kernel<Residue = R>>(
        mut self,
        kernel: &K,
        columns: &mut [Column<R>],
    ) -> usize {
        while self.advance(kernel, columns).is_some() {}
        for (member, dense) in self.members.into_iter().zip(self.dense) {
            let (column, block) = (&mut columns[member], self.block);
            let exponent = floor(column, block);
            if column.generator_row_in(block).is_some() {
                (column.head.generator, column.generator_row) = (BigOh::NONE, None);
            }
            column.head.error_blocks.insert(block);
            let run = &mut column.runs[block as usize];
            run.clear();
            run.exponent = exponent;
            run.entries.extend_from_slice(&dense);
            run.trim(kernel);
        }
        self.rank
    }
}

/// The least valuation of a column in the rows of a block.
fn floor<R: Clone>(column: &Column<R>, block: Source) -> i64 {
    let generator = column.generator_row_in(block).map_or(BigOh::NONE, |_| column.head.generator);
    column.run(block).exponent.min(generator.exponent)
}
