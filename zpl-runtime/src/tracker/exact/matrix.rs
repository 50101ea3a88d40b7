//! The exact tracker's columns.

use std::hint::select_unpredictable;
use std::ops::Range;
use std::rc::Rc;

use super::copy::CopiedColumn;
use super::echelonising::Echelonising;
use super::reduce::Block;
use super::run::{Column, LONGEST_DENSE_RUN};
use super::shape::{self, Gap, LONGEST_BRIDGE, merge};
use crate::residue::{Bank, INFINITY, Kernel, is_finite};
use crate::tracker::budget::{Budget, Shortage, cut_table};
use crate::tracker::chain::{BlockSum, Columns, cutoff};
use crate::tracker::echelon::{DenseColumns, Sheet, normalise};
use crate::tracker::readable::{Copied, ErrorBlocks, ExactRows, Head, Readable, Rows};
use crate::tracker::roster::Roster;
use crate::tracker::{BigOh, Id, Source};

/// Below this length it is quicker to multiply a run by 1 than to look for one to copy.
const SHORTEST_REUSED_RUN: usize = 8;

/// A sum of caps or remainders has no gaps unless they would divide its length by this. Its
/// zeros are counted as it absorbs, so it cannot thin out unnoticed, as a sum of inputs could.
const LEAST_SAVING: usize = 8;

/// A buffer of more entries than this is not left to a variable that needs few of them.
const LONGEST_IDLE_BUFFER: usize = 1024;

/// The blocks are checked once in this many creations.
const CREATIONS_PER_CHECK: u64 = 8;

pub(in crate::tracker) struct ExactColumns<K: Kernel> {
    bank: Rc<Bank<K>>,
    budget: Budget,
    /// The columns, by [`Id`]. A deleted column keeps its buffers for the next variable.
    columns: Vec<Column<K::Residue>>,
    roster: Roster,
    blocks: [Block; Source::ALL.len()],
    /// For each block, the rows of the sum that was planned last, if they have gaps.
    scattered: [Vec<Range<usize>>; Source::ALL.len()],
    creations: u64,
    reductions: u64,
    /// The echelonisation that is under way. The next creation checks the blocks, and so finishes it first.
    echelonising: Option<Echelonising<K::Residue>>,
}

/// Where a sum lies.
pub(in crate::tracker) struct Extent {
    /// The least valuation of a contribution.
    exponent: i64,
    hull: Range<usize>,
    /// Whether the rows are those in `scattered`, and not the whole hull.
    has_gaps: bool,
    /// The term whose run the sum starts as, since it enters with the factor 1.
    first: Option<usize>,
}

impl Extent {
    #[inline(always)]
    fn include(&mut self, exponent: i64, rows: Range<usize>) {
        self.exponent = self.exponent.min(exponent);
        self.hull = self.hull.start.min(rows.start)..self.hull.end.max(rows.end);
    }
}

impl<K: Kernel> ExactColumns<K> {
    pub(in crate::tracker) fn new(bank: Rc<Bank<K>>, budget: Budget) -> Self {
        Self {
            bank,
            roster: Roster::new(&budget),
            budget,
            columns: Vec::new(),
            blocks: Default::default(),
            scattered: Default::default(),
            creations: 0,
            reductions: 0,
            echelonising: None,
        }
    }

    #[inline(always)]
    fn reduce_crowded_blocks(&mut self) {
        self.creations += 1;
        if !self.creations.is_multiple_of(CREATIONS_PER_CHECK) {
            return;
        }
        if self.echelonising.is_some() {
            self.finish_reduction();
        }
        for source in 0..self.blocks.len() {
            if self.blocks[source].is_crowded(self.roster.live().len()) {
                self.reduce(source);
            }
        }
    }

    #[cold]
    fn reduce(&mut self, source: usize) {
        self.begin_reduction(source);
        self.finish_reduction();
    }

    fn begin_reduction(&mut self, source: usize) {
        self.finish_reduction();
        self.reductions += 1;
        let (kernel, block, live) = (&self.bank.kernel, Source::ALL[source], self.roster.live());
        self.echelonising =
            self.blocks[source].reduce(kernel, &mut self.budget, block, &mut self.columns, live);
    }

    #[cold]
    fn finish_reduction(&mut self) {
        if let Some(echelonising) = self.echelonising.take() {
            self.reductions += 1;
            let block = &mut self.blocks[echelonising.block as usize];
            block.set_rows(echelonising.finish(&self.bank.kernel, &mut self.columns));
        }
    }

    /// Whether one operand's run fills nearly all of a sum's `hull`, as is usual in dense algebra.
    #[inline(always)]
    fn covers(&self, sum: &BlockSum<'_>, hull: &Range<usize>) -> bool {
        for term in sum.creation.terms {
            if let Some(operand) = term.operand
                && self.columns[operand.index()].run(sum.block).entries.len() + LONGEST_BRIDGE
                    >= hull.len()
            {
                return true;
            }
        }
        false
    }

    /// Lists the rows of a sum that has gaps, and returns their number.
    #[inline(never)]
    fn scatter(&mut self, sum: &BlockSum<'_>) -> usize {
        let rows = &mut self.scattered[sum.block as usize];
        rows.clear();
        for term in sum.creation.terms {
            let Some(operand) = term.operand else { continue };
            let column = &self.columns[operand.index()];
            let run = column.run(sum.block);
            if sum.entering(term, run.exponent).is_some() {
                run.shape().list(rows);
            }
            if let Some(row) =
                sum.entering_generator(term, column.head.generator).and(column.generator_row)
            {
                rows.push(row..row + 1);
            }
        }
        merge(rows);
        shape::count(rows)
    }

    /// The first term that enters a sum of this `exponent` with the factor 1.
    #[inline(always)]
    fn term_to_copy(&self, sum: &BlockSum<'_>, exponent: i64) -> Option<usize> {
        for (i, term) in sum.creation.terms.iter().enumerate() {
            if let Some(operand) = term.operand
                && self.bank.has_unit_one(term.partial)
                && self.exponent(operand, sum.block) + term.partial.valuation == exponent
            {
                return Some(i);
            }
        }
        None
    }

    /// The rows of a block in which any of these columns may have an entry.
    fn rows_of(&self, ids: &[Id], block: Source) -> Vec<Range<usize>> {
        let mut rows = Vec::new();
        for id in ids {
            let column = &self.columns[id.index()];
            column.run(block).shape().list(&mut rows);
            if let Some(row) = column.generator_row_in(block) {
                rows.push(row..row + 1);
            }
        }
        merge(&mut rows);
        rows
    }
}

impl<K: Kernel> Columns for ExactColumns<K> {
    type Plan = Extent;

    const INLINES_INPUTS: bool = K::IS_WORD;

    fn budget_mut(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn reduce_ahead(&mut self, is_hurried: bool) -> Option<usize> {
        if !(self.creations + 1).is_multiple_of(CREATIONS_PER_CHECK) {
            return None;
        }
        self.echelonising.take_if(|_| is_hurried);
        let (kernel, live) = (&self.bank.kernel, self.roster.live().len());
        let work = self.echelonising.as_mut().and_then(|it| it.advance(kernel, &self.columns));
        work.or_else(|| {
            self.finish_reduction();
            self.begin_reduction(self.blocks.iter().position(|block| block.is_crowded(live))?);
            Some(live)
        })
    }

    #[cold]
    fn release_spare_memory(&mut self) {
        // The rows that a refused step has left would lengthen later runs.
        for source in 0..self.blocks.len() {
            self.reduce(source);
        }
        for &place in self.roster.vacant() {
            self.columns[place as usize] = Column::default();
        }
        let mut bytes = cut_table(&mut self.columns, self.roster.shrink()) + self.roster.bytes();
        for column in &mut self.columns {
            for run in &mut column.runs {
                run.entries.shrink_to_fit();
                run.gaps.shrink_to_fit();
                bytes += run.entries.capacity() * self.bank.kernel.residue_bytes();
                bytes += run.gaps.capacity() * size_of::<Gap>();
            }
        }
        self.budget.used = bytes;
    }

    #[inline(always)]
    fn create(&mut self) -> Result<Id, Shortage> {
        self.reduce_crowded_blocks();
        if self.roster.is_full() {
            self.roster.grow(&mut self.columns, Column::default, &mut self.budget)?;
        }
        let new = self.roster.take();
        self.columns[new.index()].clear();
        Ok(new)
    }

    /// Erasing the column is the projection. The rows that this leaves dependent stay until
    /// their block is next reduced.
    #[inline]
    fn delete(&mut self, id: Id) {
        self.roster.give_back(id);
    }

    /// Finds where the sum lies, and gives rows to the operands' generators that enter it.
    #[inline(always)]
    fn plan(&mut self, sum: &BlockSum<'_>) -> Result<Option<Extent>, Shortage> {
        let (block, creation) = (sum.block, sum.creation);
        #[expect(clippy::reversed_empty_ranges, reason = "the identity for `include`")]
        let mut extent =
            Extent { exponent: INFINITY, hull: usize::MAX..0, has_gaps: false, first: None };
        let mut stored = 0;
        for term in creation.terms {
            let Some(operand) = term.operand else { continue };
            let column = &mut self.columns[operand.index()];
            let run = column.run(block);
            if let Some(valuation) = sum.entering(term, run.exponent) {
                extent.include(valuation, run.shape().hull());
                stored += run.entries.len();
            }
            if let Some(valuation) = sum.entering_generator(term, column.head.generator) {
                let new_row = || self.blocks[block as usize].new_row();
                let row = *column.generator_row.get_or_insert_with(new_row);
                extent.include(valuation, row..row + 1);
            }
        }
        if !is_finite(extent.exponent) {
            return Ok(None);
        }
        let mut length = extent.hull.len();
        let mut owner = sum.new;
        if length >= SHORTEST_REUSED_RUN {
            extent.first = self.term_to_copy(sum, extent.exponent);
            let copied = extent.first.and_then(|first| creation.terms[first].operand);
            owner = copied.filter(|_| copied == creation.replaces).unwrap_or(owner);
            if length > LONGEST_DENSE_RUN
                && (block == Source::Input || length > LEAST_SAVING * stored)
                && !self.covers(sum, &extent.hull)
            {
                extent.has_gaps = true;
                length = self.scatter(sum);
                let gaps = &mut self.columns[owner.index()].runs[block as usize].gaps;
                let count = self.scattered[block as usize].len() - 1;
                self.budget.reserve(gaps, count, size_of::<Gap>())?;
            }
        }
        let entries = &mut self.columns[owner.index()].runs[block as usize].entries;
        self.budget.reserve(entries, length, self.bank.kernel.residue_bytes())?;
        Ok(Some(extent))
    }

    #[inline(always)]
    fn fill(
        &mut self,
        sum: &BlockSum<'_>,
        Extent { exponent, hull, has_gaps, first }: Extent,
    ) -> i64 {
        let (bank, block) = (&*self.bank, sum.block);
        let kernel = &bank.kernel;
        let (before, rest) = self.columns.split_at_mut(sum.new.index());
        let (new, after) = rest.split_first_mut().expect("the new column is live");
        let total = &mut new.runs[block as usize];
        let offset = before.len() + 1;

        if let Some(operand) = first.and_then(|first| sum.creation.terms[first].operand) {
            let column = before
                .get_mut(operand.index())
                .unwrap_or_else(|| &mut after[operand.index() - offset]);
            let run = &mut column.runs[block as usize];
            if sum.creation.replaces == Some(operand) {
                std::mem::swap(total, run);
            } else {
                total.start = run.start;
                total.entries.extend_from_slice(&run.entries);
                total.gaps.extend_from_slice(&run.gaps);
            }
        }
        let rows =
            if has_gaps { &self.scattered[block as usize] } else { std::slice::from_ref(&hull) };
        total.widen(rows, kernel.zero());

        for (i, term) in sum.creation.terms.iter().enumerate() {
            let Some(operand) = term.operand else { continue };
            let (side, skipped) =
                select_unpredictable(operand.index() < offset, (&*before, 0), (&*after, offset));
            let column = &side[operand.index() - skipped];
            let run = column.run(block);
            if let Some(valuation) = sum.entering(term, run.exponent)
                && first != Some(i)
            {
                total.add_multiple(
                    kernel,
                    &bank.shifted_unit(term.partial, valuation - exponent),
                    run,
                );
            }
            if let Some(valuation) = sum.entering_generator(term, column.head.generator)
                && let Some(row) = column.generator_row
            {
                total.add_entry(
                    kernel,
                    row,
                    &bank.shifted_unit(term.partial, valuation - exponent),
                );
            }
        }
        match normalise(kernel, &mut total.entries) {
            Some(cancelled) => total.exponent = exponent + cancelled,
            None => total.clear(),
        }
        total.exponent
    }

    #[inline(always)]
    fn finish(&mut self, id: Id, generator: BigOh, filled: ErrorBlocks) {
        let (kernel, column) = (&self.bank.kernel, &mut self.columns[id.index()]);
        column.head.generator = generator;
        // Input rows are dense and seldom absorbed, so a pass over them would not pay.
        for block in filled.iter() {
            let run = &mut column.runs[block as usize];
            run.absorb(kernel, cutoff(block, generator));
            if !run.entries.is_empty() {
                column.head.error_blocks.insert(block);
            }
        }
        let entries = &mut column.runs[Source::Input as usize].entries;
        let capacity = entries.capacity();
        if capacity > LONGEST_IDLE_BUFFER && capacity > 8 * entries.len() {
            entries.shrink_to_fit();
            let freed = (capacity - entries.capacity()) * kernel.residue_bytes();
            self.budget.used = self.budget.used.saturating_sub(freed);
        }
    }
}

impl<K: Kernel> Readable for ExactColumns<K> {
    fn digits(&self) -> i64 {
        self.bank.kernel.digits()
    }

    #[inline(always)]
    fn head(&self, id: Id) -> Head {
        self.columns[id.index()].head
    }

    #[inline(always)]
    fn exponent(&self, id: Id, block: Source) -> i64 {
        self.columns[id.index()].run(block).exponent
    }

    fn spread(
        &self,
        ids: &[Id],
        exponents: &[i64],
        blocks: &[Source],
    ) -> Result<Box<dyn Sheet>, Shortage> {
        let kernel = &self.bank.kernel;
        let mut sheet = DenseColumns::new(Rc::clone(&self.bank), ids.len(), 0);
        for &block in blocks {
            let rows = self.rows_of(ids, block);
            let height = shape::count(&rows) + ids.len();
            self.budget.check(height.saturating_mul(ids.len() * kernel.residue_bytes()))?;
            for j in 0..ids.len() {
                let mut part =
                    self.columns[ids[j].index()].spread(kernel, block, exponents[j], &rows);
                sheet.columns[j].reserve_exact(height);
                sheet.columns[j].append(&mut part);
            }
        }
        Ok(Box::new(sheet))
    }

    fn unplaced_generator(&self, id: Id) -> BigOh {
        let column = &self.columns[id.index()];
        column.generator_row.map_or(column.head.generator, |_| BigOh::NONE)
    }

    fn rows(&self) -> Rows<'_> {
        Rows::Exact(self)
    }
}

impl<K: Kernel> ExactRows for ExactColumns<K> {
    fn copy(&self, id: Id, block: Source) -> Box<dyn Copied> {
        Box::new(CopiedColumn::new(Rc::clone(&self.bank), &self.columns[id.index()], block))
    }

    fn changes(&self) -> u64 {
        self.creations + self.reductions
    }
}
