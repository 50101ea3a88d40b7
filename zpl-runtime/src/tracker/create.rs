//! The chain rule: the column of a new variable.

use std::ops::Range;

use super::column::{Blocks, Column, Run};
use super::matrix::Matrix;
use super::{Bound, Created, Creation, Generator, Id, Source, Term};
use crate::residue::{INFINITY, Kernel, is_finite};

/// What the operands contribute to the new column in one block.
struct Extent {
    block: Source,
    /// Contributions of this valuation or more are absorbed by the new generator.
    cutoff: i64,
    /// The least valuation of a contribution.
    exponent: i64,
    rows: Range<usize>,
}

impl Extent {
    #[inline]
    fn include(&mut self, exponent: i64, rows: Range<usize>) {
        self.exponent = self.exponent.min(exponent);
        self.rows = self.rows.start.min(rows.start)..self.rows.end.max(rows.end);
    }
}

/// The valuation from which a generator absorbs entries of `block`.
///
/// It absorbs those of another block only where it is strictly larger, so that the block which
/// limits a later variable is the same as if nothing had been absorbed.
#[inline]
fn cutoff(block: Source, generator: Bound) -> i64 {
    (generator.exponent + i64::from(block != generator.source)).min(INFINITY / 2)
}

impl Generator {
    /// As much as is known before the column is.
    #[inline]
    fn at_most(self) -> Bound {
        match self {
            Self::Fixed(bound) | Self::Quotient { bound, .. } => bound,
            Self::IfLimiting(_) => Bound::NONE,
        }
    }

    /// The generator of a column whose least valuation is `linear`.
    #[inline]
    fn given(self, linear: Bound) -> Bound {
        match self {
            Self::Fixed(bound) => bound,
            Self::Quotient { bound, gap } => {
                let source = if linear.source == Source::Cap { Source::Cap } else { gap.source };
                bound.or(Bound { exponent: linear.exponent + gap.exponent, source })
            }
            Self::IfLimiting(bound)
                if bound.exponent <= linear.exponent || linear.source != Source::Input =>
            {
                bound
            }
            Self::IfLimiting(_) => Bound::NONE,
        }
    }
}

impl<K: Kernel> Matrix<K> {
    #[inline]
    pub(super) fn append(&mut self, creation: &Creation<'_>) -> Created {
        let new = self.roster.enlist();
        if new == self.columns.len() {
            self.columns.push(Column::default());
        }
        let at_most = creation.generator.at_most();
        let reached = self.reached_blocks(creation.terms, at_most);
        let mut linear = Bound::NONE;
        self.columns[new].clear();
        for block in reached.iter() {
            let extent = self.measure(creation.terms, block, cutoff(block, at_most));
            if is_finite(extent.exponent) {
                let exponent = self.combine(new, &extent, creation);
                linear = linear.or(Bound { exponent, source: block });
            }
        }

        let column = &mut self.columns[new];
        let generator = creation.generator.given(linear);
        let has_generator = is_finite(generator.exponent);
        column.generator = generator;
        for block in reached.iter() {
            let run = &mut column.runs[block as usize];
            // Input rows are dense and seldom absorbed, so a pass over them would not pay.
            if has_generator && block != Source::Input {
                run.absorb(&self.bank.kernel, cutoff(block, generator));
            }
            if !run.entries.is_empty() {
                column.blocks.insert(block);
            }
        }
        // What was absorbed is no larger than the generator, and ranks after it if it is equal.
        let precision = if generator.source <= linear.source {
            generator.or(linear)
        } else {
            linear.or(generator)
        };
        Created { id: Id(new as u64), precision, has_generator }
    }

    /// The blocks in which the new column may have entries: most often the inputs' alone.
    #[inline]
    fn reached_blocks(&self, terms: &[Term], generator: Bound) -> Blocks {
        let mut reached = Blocks::default();
        for term in terms {
            let Some(operand) = term.operand else { continue };
            let Column { blocks, generator: own, .. } = &self.columns[operand.0 as usize];
            reached |= *blocks;
            if own.exponent + term.partial.valuation < cutoff(own.source, generator) {
                reached.insert(own.source);
            }
        }
        reached
    }

    /// Finds a block's extent, and gives a row to the operands' generators that enter it.
    #[inline]
    fn measure(&mut self, terms: &[Term], block: Source, cutoff: i64) -> Extent {
        #[expect(clippy::reversed_empty_ranges, reason = "the identity for `include`")]
        let mut extent = Extent { block, cutoff, exponent: INFINITY, rows: usize::MAX..0 };
        for term in terms {
            let Some(operand) = term.operand else { continue };
            let column = &mut self.columns[operand.0 as usize];
            let run = column.run(block);
            let exponent = run.exponent + term.partial.valuation;
            if exponent < cutoff {
                extent.include(exponent, run.rows());
            }
            let exponent = column.generator.exponent + term.partial.valuation;
            if column.generator.source == block && exponent < cutoff {
                let row = *column
                    .generator_row
                    .get_or_insert_with(|| self.blocks[block as usize].new_row());
                extent.include(exponent, row..row + 1);
            }
        }
        extent
    }

    /// Computes the new column's run in one block, and returns its least valuation.
    #[inline]
    fn combine(&mut self, new: usize, extent: &Extent, creation: &Creation<'_>) -> i64 {
        let block = extent.block;
        let first = self.start_from(new, extent, creation);
        let bank = &*self.bank;
        let kernel = &bank.kernel;
        let sum = &mut self.columns[new].runs[block as usize];
        sum.exponent = extent.exponent;
        sum.widen(extent.rows.clone(), kernel.zero());

        for (i, term) in creation.terms.iter().enumerate() {
            let Some(operand) = term.operand else { continue };
            let (sum, column) = sum_and_operand(&mut self.columns, new, block, operand);
            let factor = |exponent: i64| {
                let exponent = exponent + term.partial.valuation;
                (exponent < extent.cutoff)
                    .then(|| kernel.shift_up(&bank.unit(term.partial), exponent - extent.exponent))
            };
            let run = column.run(block);
            if first != Some(i)
                && let Some(factor) = factor(run.exponent)
            {
                let rows = &mut sum.entries[run.start - sum.start..][..run.entries.len()];
                kernel.add_multiple(rows, &factor, &run.entries);
            }
            if let Some(row) = column.generator_row_in(block)
                && let Some(entry) = factor(column.generator.exponent)
            {
                let sum = &mut sum.entries[row - sum.start];
                *sum = kernel.add(sum, &entry);
            }
        }
        let sum = &mut self.columns[new].runs[block as usize];
        sum.normalise(kernel);
        sum.exponent
    }

    /// Starts the new run as that of the first term which enters it with the factor 1, if there
    /// is one, and returns that term's index.
    #[inline]
    fn start_from(
        &mut self,
        new: usize,
        extent: &Extent,
        creation: &Creation<'_>,
    ) -> Option<usize> {
        creation.terms.iter().position(|term| {
            let Some(operand) = term.operand.filter(|_| self.bank.has_unit_one(term.partial))
            else {
                return false;
            };
            let (sum, column) = sum_and_operand(&mut self.columns, new, extent.block, operand);
            let run = &mut column.runs[extent.block as usize];
            if run.exponent + term.partial.valuation != extent.exponent {
                return false;
            }
            sum.start = run.start;
            if creation.replaces == Some(operand) {
                std::mem::swap(&mut sum.entries, &mut run.entries);
            } else {
                sum.entries.extend_from_slice(&run.entries);
            }
            true
        })
    }
}

/// The new column's run in a block, and an operand's column.
#[inline]
fn sum_and_operand<R>(
    columns: &mut [Column<R>],
    new: usize,
    block: Source,
    operand: Id,
) -> (&mut Run<R>, &mut Column<R>) {
    let [new, operand] =
        columns.get_disjoint_mut([new, operand.0 as usize]).expect("an operand is live");
    (&mut new.runs[block as usize], operand)
}
