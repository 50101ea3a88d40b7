//! The chain rule: the column of a new variable.

use std::ops::Range;

use super::column::{Column, Run};
use super::matrix::Matrix;
use super::{Bound, Created, Creation, Generator, Id, Source, Term};
use crate::residue::{INFINITY, Kernel, is_finite};

/// What the operands contribute to the new column in one block.
#[derive(Clone)]
struct Extent {
    /// Contributions of this valuation or more are absorbed by the new generator.
    cutoff: i64,
    /// The least valuation of a contribution.
    exponent: i64,
    rows: Range<usize>,
}

impl Extent {
    #[inline]
    fn new(block: Source, generator: Bound) -> Self {
        #[expect(clippy::reversed_empty_ranges, reason = "the identity for `include`")]
        Self { cutoff: cutoff(block, generator), exponent: INFINITY, rows: usize::MAX..0 }
    }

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
            Self::IfLimiting(bound) if bound.exponent <= linear.exponent => bound,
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
        let extents = self.measure(creation.terms, creation.generator.at_most());
        let mut linear = Bound::NONE;
        for (block, extent) in Source::ALL.into_iter().zip(&extents) {
            self.columns[new].runs[block as usize].clear();
            if is_finite(extent.exponent) {
                let exponent = self.combine(new, block, extent, creation);
                linear = linear.or(Bound { exponent, source: block });
            }
        }

        let column = &mut self.columns[new];
        let generator = creation.generator.given(linear);
        let has_generator = is_finite(generator.exponent);
        column.generator = generator;
        column.generator_row = None;
        // Input rows are dense and seldom absorbed, so a pass over them would not pay.
        for block in [Source::Cap, Source::Remainder] {
            let run = &mut column.runs[block as usize];
            if has_generator && !run.entries.is_empty() {
                run.absorb(&self.bank.kernel, cutoff(block, generator));
            }
        }
        Created { id: Id(new as u64), precision: column.precision(), has_generator }
    }

    /// Finds each block's extent, and gives a row to the operands' generators that reach it.
    #[inline]
    fn measure(&mut self, terms: &[Term], generator: Bound) -> [Extent; Source::ALL.len()] {
        let mut extents = Source::ALL.map(|block| Extent::new(block, generator));
        for term in terms {
            let Some(operand) = term.operand else { continue };
            let column = &mut self.columns[operand.0 as usize];
            for (run, extent) in column.runs.iter().zip(&mut extents) {
                let exponent = run.exponent + term.partial.valuation;
                if exponent < extent.cutoff {
                    extent.include(exponent, run.rows());
                }
            }
            let block = column.generator.source as usize;
            let exponent = column.generator.exponent + term.partial.valuation;
            if exponent < extents[block].cutoff {
                let row = *column.generator_row.get_or_insert_with(|| self.blocks[block].new_row());
                extents[block].include(exponent, row..row + 1);
            }
        }
        extents
    }

    /// Computes the new column's run in one block, and returns its least valuation.
    #[inline]
    fn combine(
        &mut self,
        new: usize,
        block: Source,
        extent: &Extent,
        creation: &Creation<'_>,
    ) -> i64 {
        let mut sum = std::mem::take(&mut self.columns[new].runs[block as usize]);
        let first = self.start_from(&mut sum, block, extent, creation);
        let kernel = &self.bank.kernel;
        sum.exponent = extent.exponent;
        sum.widen(extent.rows.clone(), kernel.zero());

        for (i, term) in creation.terms.iter().enumerate() {
            let Some(operand) = term.operand else { continue };
            let column = &self.columns[operand.0 as usize];
            let factor = |exponent: i64| {
                let exponent = exponent + term.partial.valuation;
                (exponent < extent.cutoff).then(|| {
                    kernel.shift_up(&self.bank.unit(term.partial), exponent - extent.exponent)
                })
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
        sum.normalise(kernel);
        let exponent = sum.exponent;
        self.columns[new].runs[block as usize] = sum;
        exponent
    }

    /// Starts `sum` as the run of the first term that enters it with the factor 1, if there is
    /// one, and returns that term's index.
    #[inline]
    fn start_from(
        &mut self,
        sum: &mut Run<K::Residue>,
        block: Source,
        extent: &Extent,
        creation: &Creation<'_>,
    ) -> Option<usize> {
        creation.terms.iter().position(|term| {
            let Some(operand) = term.operand else { return false };
            let run = &mut self.columns[operand.0 as usize].runs[block as usize];
            if run.exponent + term.partial.valuation != extent.exponent
                || !self.bank.has_unit_one(term.partial)
            {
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
