//! Matrices that are made from the entries of others.

use std::borrow::Borrow;

use super::entries::{MatrixOver, check_size};
use crate::algebra::operators::{Constants, Vector};
use crate::error::or_panic;
use crate::limits::MAX_MATRIX_ENTRIES;
use crate::{BaseRing, Error, ErrorKind, Exponent, RingElement};

impl<R: BaseRing> MatrixOver<R> {
    /// The matrix with O(p^`precision`) added to each entry.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).print_mode(PrintMode::Digits).build()?;
    /// let m = Matrix::from_integers(&z5, [[1, 2], [3, 4]])?;
    /// assert!(m.map(|x| x.pow(2))?.entries() == [1, 4, 9, 16]);
    /// assert_eq!((m - 1).add_bigoh(2).to_string(), "[...00 ...02]\n[...03 ...03]");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`Padic::add_bigoh`](crate::Padic::add_bigoh) does.
    #[must_use]
    #[track_caller]
    pub fn add_bigoh(&self, precision: impl Into<Exponent>) -> Self {
        let (precision, _charge) = (precision.into(), self.ring.charge_to_caller());
        or_panic!(self.map(|x| x.checked_add_bigoh(precision)))
    }

    /// Whether every entry is indistinguishable from zero.
    #[track_caller]
    pub fn is_zero(&self) -> bool {
        self.ring.are_all_zero(self.entries())
    }

    /// The entries in these rows and columns, in the order given. It shares their variables.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let m = Matrix::from_integers(&z5, [[1, 2, 3], [4, 5, 6], [7, 8, 9]])?;
    /// assert!(m.submatrix(1..3, [2, 0])?.entries() == [6, 4, 9, 7]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix lacks one of them, or the size passes the [limit](MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn submatrix(
        &self,
        rows: impl IntoIterator<Item = usize>,
        columns: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        let rows: Vec<_> = rows.into_iter().take(MAX_MATRIX_ENTRIES + 1).collect();
        let columns: Vec<_> = columns.into_iter().take(MAX_MATRIX_ENTRIES + 1).collect();
        for (name, indices, count) in [("row", &rows, self.nrows), ("column", &columns, self.ncols)]
        {
            if let Some(index) = indices.iter().find(|&&index| index >= count) {
                let message = format!("a {} matrix has no {name} {index}", self.shape());
                return Err(self.ring.error(ErrorKind::ShapeMismatch, message));
            }
        }
        Self::from_fn(&self.ring, rows.len(), columns.len(), |i, j| {
            self[(rows[i], columns[j])].clone()
        })
    }

    /// The matrix with these rows of blocks. It shares their variables.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let (a, b) = (&Matrix::from_integers(&z5, [[1, 2]])?, &Matrix::from_integers(&z5, [[3]])?);
    /// assert!(Matrix::block([[a, b], [b, a]])?.entries() == [1, 2, 3, 3, 1, 2]);
    /// assert!(a.augment(b)?.ncols() == 3 && a.stack(a)?.nrows() == 2);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no block, if those in a row differ in height or the rows in width, if the rings
    /// differ, or if the size passes the [limit](MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn block(
        rows: impl IntoIterator<Item: IntoIterator<Item: Borrow<Self>>>,
    ) -> Result<Self, Error> {
        let owned: Vec<Vec<_>> = rows.into_iter().map(|row| row.into_iter().collect()).collect();
        let rows: Vec<Vec<&Self>> =
            owned.iter().map(|row| row.iter().map(Borrow::borrow).collect()).collect();
        if rows.is_empty() || rows.iter().any(Vec::is_empty) {
            let message = "a block matrix needs a row, and a block in each row";
            return Err(Error::new(ErrorKind::ShapeMismatch, message));
        }
        let (first, _charge) = (rows[0][0], rows[0][0].ring.charge_to_caller());
        rows.iter().flatten().try_for_each(|block| block.require_over(&first.ring))?;
        let width = |row: &[&Self]| row.iter().map(|block| block.ncols).sum::<usize>();
        let (nrows, ncols) = (rows.iter().map(|row| row[0].nrows).sum(), width(&rows[0]));
        check_size(nrows, ncols)?;
        let mut entries = Vec::with_capacity(nrows * ncols);
        for (index, row) in rows.iter().enumerate() {
            if width(row) != ncols || row.iter().any(|block| block.nrows != row[0].nrows) {
                let shapes: Vec<_> = row.iter().map(|block| block.shape()).collect();
                let message = format!(
                    "the blocks in a row need one height, and {ncols} columns in all, but those in row \
                     {index} are {}",
                    shapes.join(", ")
                );
                return Err(first.ring.error(ErrorKind::ShapeMismatch, message));
            }
            let lines =
                (0..row[0].nrows).flat_map(|i| row.iter().flat_map(move |block| block.row(i)));
            entries.extend(lines.cloned());
        }
        Ok(Self::from_entries(&first.ring, nrows, ncols, entries))
    }

    /// This matrix with `other` on its right.
    ///
    /// # Errors
    ///
    /// As for [`block`](Self::block).
    #[track_caller]
    pub fn augment(&self, other: &Self) -> Result<Self, Error> {
        Self::block([[self, other]])
    }

    /// This matrix with `other` below it.
    ///
    /// # Errors
    ///
    /// As for [`block`](Self::block).
    #[track_caller]
    pub fn stack(&self, other: &Self) -> Result<Self, Error> {
        Self::block([[self], [other]])
    }
}

/// A constant is that multiple of the identity.
impl<R: BaseRing> Constants for MatrixOver<R> {
    fn map_constant_term(
        &self,
        operation: impl Fn(&R::Element) -> Result<R::Element, Error>,
    ) -> Result<Self, Error> {
        let _charge = self.ring.charge_to_caller();
        let size = self.square_size("a sum with a scalar")?;
        let mut entries = self.entries().to_vec();
        for x in entries.iter_mut().step_by(size + 1) {
            *x = operation(x)?;
        }
        Ok(self.with_coordinates(entries))
    }
}
