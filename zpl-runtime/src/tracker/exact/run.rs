//! How one variable's column is stored.

use std::ops::Range;

use super::shape::{self, Gap, LONGEST_BRIDGE, Place, Shape, Span};
use crate::residue::{INFINITY, Kernel};
use crate::tracker::Source;
use crate::tracker::echelon::{length_without_zeros, power};
use crate::tracker::readable::Head;

/// A run that lies within this many rows has no gaps.
pub(super) const LONGEST_DENSE_RUN: usize = 128;

/// A column: a run of entries in each block, and the variable's own generator.
pub(super) struct Column<R> {
    pub(super) runs: [Run<R>; Source::ALL.len()],
    pub(super) head: Head,
    /// The generator's row in its block. It needs none until another column depends on it, so
    /// most caps never cost a row.
    pub(super) generator_row: Option<usize>,
}

/// A column's entries in one block: p^`exponent` times `entries`, and zero in the other rows.
///
/// The entries fill consecutive rows from `start` on, but for the `gaps`. Between operations the
/// run is *normal*: one entry is a unit, or it is empty and its exponent is infinite.
#[derive(Clone)]
pub(super) struct Run<R> {
    pub(super) exponent: i64,
    pub(super) start: usize,
    pub(super) entries: Vec<R>,
    pub(super) gaps: Vec<Gap>,
}

impl<R> Default for Run<R> {
    fn default() -> Self {
        Self { exponent: INFINITY, start: 0, entries: Vec::new(), gaps: Vec::new() }
    }
}

impl<R> Default for Column<R> {
    fn default() -> Self {
        Self { runs: Default::default(), head: Head::EMPTY, generator_row: None }
    }
}

impl<R: Clone> Column<R> {
    #[inline]
    pub(super) fn run(&self, block: Source) -> &Run<R> {
        &self.runs[block as usize]
    }

    /// Empties the runs for a new variable, and keeps their buffers.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.runs[Source::Input as usize].clear();
        for block in std::mem::take(&mut self.head.error_blocks).iter() {
            self.runs[block as usize].clear();
        }
        self.generator_row = None;
    }

    /// The row of the generator, if it has one in this block.
    #[inline]
    pub(super) fn generator_row_in(&self, block: Source) -> Option<usize> {
        self.generator_row.filter(|_| self.head.generator.source == block)
    }

    /// Whether the column may have an entry in a block.
    pub(super) fn meets(&self, block: Source) -> bool {
        !self.run(block).entries.is_empty() || self.generator_row_in(block).is_some()
    }

    /// The column's entries in a block, divided by p^`exponent`, on `rows`, which hold all of them.
    #[inline(never)]
    pub(super) fn spread<K>(
        &self,
        kernel: &K,
        block: Source,
        exponent: i64,
        rows: &[Range<usize>],
    ) -> Vec<R>
    where
        K: Kernel<Residue = R>,
    {
        let (run, mut dense) = (self.run(block), Run::default());
        dense.move_spans(rows, kernel.zero());
        if !run.entries.is_empty() {
            dense.add_multiple_by_span(kernel, &power(kernel, run.exponent - exponent), run);
        }
        if let Some(row) = self.generator_row_in(block) {
            dense.add_entry(kernel, row, &power(kernel, self.head.generator.exponent - exponent));
        }
        dense.entries
    }
}

impl<R: Clone> Run<R> {
    #[inline]
    pub(super) fn shape(&self) -> Shape<'_> {
        Shape { start: self.start, gaps: &self.gaps, length: self.entries.len() }
    }

    /// Empties the run, and keeps its buffer for the next variable.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.exponent = INFINITY;
        self.start = 0;
        self.entries.clear();
        self.gaps.clear();
    }

    /// Pads the run with zeros until it stores `rows`, which ascend and hold its present ones.
    #[inline(always)]
    pub(super) fn widen(&mut self, rows: &[Range<usize>], zero: R) {
        match rows {
            [rows]
                if self.entries.is_empty()
                    || (self.gaps.is_empty() && rows.start == self.start) =>
            {
                self.start = rows.start;
                // A few zeros are quicker to write in one go than by a call.
                match rows.len() - self.entries.len() {
                    0 => {}
                    1..=4
                        if const { size_of::<R>() <= 16 }
                            && self.entries.capacity() >= self.entries.len() + 4 =>
                    {
                        self.entries.extend([zero.clone(), zero.clone(), zero.clone(), zero]);
                        self.entries.truncate(rows.len());
                    }
                    _ => self.entries.resize(rows.len(), zero),
                }
            }
            _ => self.move_spans(rows, zero),
        }
    }

    #[inline(never)]
    fn move_spans(&mut self, rows: &[Range<usize>], zero: R) {
        let old = Shape { start: self.start, gaps: &self.gaps, length: self.entries.len() };
        self.entries.resize(shape::count(rows), zero);
        // Each span moves up over the zeros that follow it.
        old.move_into(rows, &mut |places, distance| {
            if distance > 0 {
                self.entries[places.start..places.end + distance].rotate_right(distance);
            }
        });
        self.start = shape::lay_out(rows, &mut self.gaps);
    }

    /// Adds `factor` times the entries of `other`, whose rows this run stores.
    #[inline(always)]
    pub(super) fn add_multiple(
        &mut self,
        kernel: &impl Kernel<Residue = R>,
        factor: &R,
        other: &Self,
    ) {
        if const { size_of::<R>() <= 16 } && other.gaps.is_empty() {
            let index = self.shape().index_of(other.start);
            return kernel.add_multiple(&mut self.entries[index..], factor, &other.entries);
        }
        self.add_multiple_by_span(kernel, factor, other);
    }

    #[inline(never)]
    fn add_multiple_by_span(
        &mut self,
        kernel: &impl Kernel<Residue = R>,
        factor: &R,
        other: &Self,
    ) {
        for Span { rows, index } in other.shape().spans() {
            let target = self.shape().index_of(rows.start);
            kernel.add_multiple(
                &mut self.entries[target..],
                factor,
                &other.entries[index..][..rows.len()],
            );
        }
    }

    #[inline(always)]
    pub(super) fn add_entry(&mut self, kernel: &impl Kernel<Residue = R>, row: usize, entry: &R) {
        let index = self.shape().index_of(row);
        self.entries[index] = kernel.add(&self.entries[index], entry);
    }

    /// Drops the zeros at both ends, and long stretches of them in a run that has gaps.
    #[inline(never)]
    pub(super) fn trim(&mut self, kernel: &impl Kernel<Residue = R>) {
        if !self.gaps.is_empty() {
            return self.renumber(kernel, None);
        }
        self.entries.truncate(length_without_zeros(kernel, &self.entries));
        if self.entries.is_empty() {
            return self.clear();
        }
        let mut first = 0;
        while kernel.is_zero(&self.entries[first]) {
            first += 1;
        }
        if first > 0 {
            self.entries.drain(..first);
            self.start += first;
        }
    }

    /// Drops the long stretches of zeros, and the rows that have no rank: `ranks[row]` counts the
    /// rows before `row` that stay, and is its new number.
    #[inline(never)]
    pub(super) fn renumber(&mut self, kernel: &impl Kernel<Residue = R>, ranks: Option<&[usize]>) {
        let gaps = self.gaps.clone();
        let old = Shape { start: self.start, gaps: &gaps, length: self.entries.len() };
        self.gaps.clear();
        let (mut length, mut next_row) = (0, 0);
        for Place { row, index } in old.places() {
            if ranks.is_some_and(|ranks| ranks[row] == ranks[row + 1])
                || kernel.is_zero(&self.entries[index])
            {
                continue;
            }
            let row = ranks.map_or(row, |ranks| ranks[row]);
            let zeros = row - next_row;
            if length == 0 {
                self.start = row;
            } else if zeros <= LONGEST_BRIDGE.min(index - length) {
                self.entries[length..length + zeros].fill(kernel.zero());
                length += zeros;
            } else {
                self.gaps.push(Gap { index: length, row });
            }
            self.entries.swap(length, index);
            (length, next_row) = (length + 1, row + 1);
        }
        self.entries.truncate(length);
        if length == 0 {
            self.clear();
        }
    }

    /// Zeroes the entries that p^`exponent` divides: a row operation with the new generator.
    pub(super) fn absorb(&mut self, kernel: &impl Kernel<Residue = R>, exponent: i64) {
        let k = exponent - self.exponent;
        if k <= 0 {
            return self.clear();
        }
        if k < kernel.digits() {
            for entry in &mut self.entries {
                *entry = if kernel.divides(k, entry) { kernel.zero() } else { entry.clone() };
            }
        }
        self.trim(kernel);
        let length = self.entries.len();
        if length > LONGEST_DENSE_RUN && length > LONGEST_BRIDGE * self.nonzero_count(kernel) {
            self.renumber(kernel, None);
        }
    }

    fn nonzero_count(&self, kernel: &impl Kernel<Residue = R>) -> usize {
        let mut count = 0;
        for entry in &self.entries {
            count += usize::from(!kernel.is_zero(entry));
        }
        count
    }
}
