//! Square matrices of one lane. A *run* is the words of consecutive residues, here those of a row.

use std::ops::Range;

use super::super::{Dense, Modulus};

#[derive(Clone)]
pub(super) struct Square {
    size: usize,
    words: usize,
    pub(super) entries: Dense,
}

impl Square {
    /// The matrix with these entries, row by row.
    pub(super) fn new(entries: Dense, size: usize) -> Self {
        debug_assert!(entries.len() == size * size && entries.lanes() == 1);
        Self { size, words: entries.words(), entries }
    }

    pub(super) fn zeros(modulus: &Modulus, size: usize) -> Self {
        Self::new(Dense::zeros(modulus, size * size, 1), size)
    }

    pub(super) fn reduced(&self, modulus: &Modulus) -> Self {
        Self::new(self.entries.reduced(modulus), self.size)
    }

    /// The entries of row `i` in these columns.
    #[inline]
    pub(super) fn run(&self, i: usize, columns: Range<usize>) -> &[u64] {
        &self.entries.run()[self.span(i, columns)]
    }

    #[inline]
    pub(super) fn run_mut(&mut self, i: usize, columns: Range<usize>) -> &mut [u64] {
        let span = self.span(i, columns);
        &mut self.entries.run_mut()[span]
    }

    #[inline]
    pub(super) fn at(&self, i: usize, j: usize) -> &[u64] {
        self.run(i, j..j + 1)
    }

    #[inline]
    pub(super) fn set(&mut self, i: usize, j: usize, residue: &[u64]) {
        match (self.run_mut(i, j..j + 1), residue) {
            ([to], [from]) => *to = *from,
            (to, from) => to.copy_from_slice(from),
        }
    }

    pub(super) fn swap_rows(&mut self, i: usize, k: usize) {
        let (first, second) = (self.span(i, 0..self.size), self.span(k, 0..self.size));
        first.zip(second).for_each(|(a, b)| self.entries.run_mut().swap(a, b));
    }

    pub(super) fn swap_columns(&mut self, j: usize, k: usize) {
        for i in 0..self.size {
            let (first, second) = (self.span(i, j..j + 1), self.span(i, k..k + 1));
            first.zip(second).for_each(|(a, b)| self.entries.run_mut().swap(a, b));
        }
    }

    #[inline]
    fn span(&self, i: usize, Range { start, end }: Range<usize>) -> Range<usize> {
        (i * self.size + start) * self.words..(i * self.size + end) * self.words
    }
}
