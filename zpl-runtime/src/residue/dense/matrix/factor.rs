//! A list of residues, read as a matrix.

use super::super::{Dense, words};

/// Which entries of a list form a matrix.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) rows: usize,
    pub(super) columns: usize,
    row_stride: usize,
    pub(super) column_stride: usize,
}

impl Layout {
    /// All the entries, row by row.
    pub(super) fn new(rows: usize, columns: usize) -> Self {
        Self { rows, columns, row_stride: columns, column_stride: 1 }
    }

    pub(super) fn transposed(self) -> Self {
        let Self { rows, columns, row_stride, column_stride } = self;
        let (row_stride, column_stride) = (column_stride, row_stride);
        Self { rows: columns, columns: rows, row_stride, column_stride }
    }

    /// The place in the list of the entry in row `i` and column `j`.
    #[inline]
    pub(super) fn index(self, i: usize, j: usize) -> usize {
        i * self.row_stride + j * self.column_stride
    }
}

/// The transpose of a matrix of this `width`.
pub(crate) fn transposed(entries: &Dense, width: usize) -> Dense {
    let (mut result, height) = (entries.clone(), entries.len() / width);
    for (i, j) in (0..height).flat_map(|i| (0..width).map(move |j| (i, j))) {
        words::copy(result.entry_mut(j * height + i), entries.entry(i * width + j));
    }
    result
}

/// A matrix to multiply.
#[derive(Clone, Copy)]
pub(crate) struct Factor<'a> {
    pub(super) entries: &'a Dense,
    pub(super) layout: Layout,
}

impl<'a> Factor<'a> {
    /// The matrix with these entries, row by row.
    pub(crate) fn new(entries: &'a Dense, rows: usize, columns: usize) -> Self {
        debug_assert_eq!(entries.len(), rows * columns);
        Self { entries, layout: Layout::new(rows, columns) }
    }

    pub(crate) fn transposed(self) -> Self {
        Self { layout: self.layout.transposed(), ..self }
    }
}
