//! Dense matrices.

use std::fmt;
use std::ops::Index;

use crate::{Error, ErrorKind, Padic, Ring};

/// A matrix of p-adic numbers. `m[(i, j)]` is the entry in row i and column j, counted from 0.
///
/// ```
/// use zpl_runtime::prelude::*;
///
/// let z2 = Ring::zp(2, Model::LatticeCap).print_mode(PrintMode::Digits).build()?;
/// let m = Matrix::from_rows(vec![
///     vec![z2.approx(1, 4), z2.approx(2, 2)],
///     vec![z2.approx(3, 2), z2.approx(4, 3)],
/// ])?;
/// assert_eq!(m.to_string(), "[...0001  ...10]\n[  ...11 ...100]");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Matrix {
    ring: Ring,
    nrows: usize,
    ncols: usize,
    /// Row after row. All are in `ring`.
    entries: Vec<Padic>,
}

impl Matrix {
    /// The matrix with these rows.
    ///
    /// # Errors
    ///
    /// If the rows differ in length, or the entries are from two rings, or there is no entry to
    /// take the ring from.
    #[track_caller]
    pub fn from_rows(rows: Vec<Vec<Padic>>) -> Result<Self, Error> {
        let (nrows, ncols) = (rows.len(), rows.first().map_or(0, Vec::len));
        if let Some(i) = rows.iter().position(|row| row.len() != ncols) {
            let message = format!(
                "the rows of a matrix must have one length, but row 0 has {ncols} entries and \
                 row {i} has {}",
                rows[i].len()
            );
            return Err(Error::new(ErrorKind::ShapeMismatch, message));
        }
        let entries: Vec<Padic> = rows.into_iter().flatten().collect();
        let Some(ring) = entries.first().map(Padic::ring).cloned() else {
            let message = "rows with no entry belong to no ring: use `Matrix::zero`";
            return Err(Error::new(ErrorKind::ShapeMismatch, message));
        };
        entries.iter().try_for_each(|x| ring.require_same(x.ring()))?;
        Ok(Self { ring, nrows, ncols, entries })
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of rows.
    pub fn nrows(&self) -> usize {
        self.nrows
    }

    /// The number of columns.
    pub fn ncols(&self) -> usize {
        self.ncols
    }

    /// The entries, row after row.
    pub fn entries(&self) -> &[Padic] {
        &self.entries
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Padic]> {
        (0..self.nrows).map(|i| &self.entries[i * self.ncols..][..self.ncols])
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = Padic;

    #[track_caller]
    fn index(&self, (i, j): (usize, usize)) -> &Padic {
        let Self { nrows, ncols, .. } = *self;
        assert!(i < nrows && j < ncols, "a {nrows}×{ncols} matrix has no entry ({i}, {j})");
        &self.entries[i * ncols + j]
    }
}

/// A line in brackets for each row, with the columns aligned to the right. If an entry prints as
/// several words, commas separate the entries. A matrix with no entry is `[]`.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.entries.is_empty() {
            return f.write_str("[]");
        }
        let cells: Vec<String> = self.entries.iter().map(Padic::to_string).collect();
        let separator = if cells.iter().any(|cell| cell.contains(' ')) { ", " } else { " " };
        let widths: Vec<usize> = (0..self.ncols)
            .map(|j| cells[j..].iter().step_by(self.ncols).map(String::len).fold(0, usize::max))
            .collect();
        let line = |row: &[String]| {
            let padded = row.iter().zip(&widths).map(|(cell, w)| " ".repeat(w - cell.len()) + cell);
            format!("[{}]", padded.collect::<Vec<_>>().join(separator))
        };
        f.write_str(&cells.chunks(self.ncols).map(line).collect::<Vec<_>>().join("\n"))
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
