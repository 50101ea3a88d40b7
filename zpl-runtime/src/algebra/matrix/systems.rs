//! Determinants, inverses and linear systems.

use super::entries::MatrixOver;
use crate::algebra::base::Coefficient;
use crate::algebra::determinant::determinant;
use crate::algebra::elimination::{Elimination, Pivoting, SparseEntry, entry};
use crate::algebra::matrix_steps;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind};

impl<R: BaseRing> MatrixOver<R> {
    /// The determinant, by elimination on pivots of least valuation.
    ///
    /// If the matrix is indistinguishable from a singular one, it is an O(p^n). That of a 0×0 matrix is 1.
    ///
    /// Every model bounds the terms of order two and up here, and adds that O-term where it is the larger:
    /// for independent h and h′ that are O(5^10), the determinant of [1 h; h′ 0] is O(5^20).
    ///
    /// Over Q_p and from 10×10 on it is one block step, except in `LatticeFloat`, and where the entries have
    /// too few digits for a block step to be sure of the best answer.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z3 = Ring::zp(3, Model::LatticeProved).print_mode(PrintMode::Terse).build()?;
    /// let matrix = |rows: [[i64; 2]; 2]| Matrix::from_fn(&z3, 2, 2, |i, j| z3.approx(rows[i][j], 5));
    /// assert_eq!(matrix([[6, 3], [3, 6]])?.determinant()?.to_string(), "27 + O(3^6)");
    /// assert_eq!(matrix([[3, 6], [3, 6]])?.determinant()?.to_string(), "O(3^6)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is not square.
    #[track_caller]
    pub fn determinant(&self) -> Result<R::Element, Error> {
        watched!(self.ring(), self.determinant());
        let _charge = self.ring.charge_to_caller();
        self.square_size("the determinant")?;
        determinant(&self.ring, self.sparse_rows())
    }

    /// The inverse. Over Z_p its entries may leave Z_p, as quotients do.
    ///
    /// It is a block step where the [determinant](Self::determinant) is, except in an exact lattice. So is
    /// the solution of a square system.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z3 = Ring::zp(3, Model::LatticeCap).print_mode(PrintMode::Terse).build()?;
    /// let m = Matrix::from_fn(&z3, 2, 2, |i, j| z3.approx([[1, 0], [0, 3]][i][j], 5))?;
    /// assert_eq!(m.inverse()?[(1, 1)].to_string(), "1/3 + O(3^3)");
    /// assert!(&m * m.inverse()? == Matrix::identity(&z3, 2)?);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is not square, or is indistinguishable from a singular one.
    #[track_caller]
    pub fn inverse(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.inverse());
        let _charge = self.ring.charge_to_caller();
        let size = self.square_size("the inverse")?;
        self.solve_by_block(None)?.map_or_else(|| self.solve_for(size, self.identity_rows()?), Ok)
    }

    /// A column x for which `self`·x = `b`. See [`solve_right`](Self::solve_right).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z7 = Ring::zp(7, Model::LatticeCap).build()?;
    /// let m = Matrix::from_fn(&z7, 2, 2, |i, j| z7.approx([[2, 1], [1, 3]][i][j], 5))?;
    /// assert!(m.solve(&[z7.exact(4), z7.exact(7)])? == [1, 2]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`solve_right`](Self::solve_right).
    #[track_caller]
    pub fn solve(&self, b: &[R::Element]) -> Result<Vec<R::Element>, Error> {
        watched!(self.ring(), self.solve(b));
        Ok(self.solve_right(&self.column_matrix(b)?)?.entries)
    }

    /// A matrix X for which `self`·X = `b`.
    ///
    /// A square matrix must have an [inverse](Self::inverse). Any other may have any
    /// [rank](Self::rank): the unknowns without a pivot are then zero, and the other solutions
    /// differ by the [kernel](Self::right_kernel). An equation without a pivot is taken to hold if
    /// its digits allow that, which [counts as a guess](crate::Ring::number_of_guesses).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z7 = Ring::zp(7, Model::LatticeProved).build()?;
    /// let tall = z7.parse_matrix("[[1, 0], [0, 1], [1, 1]]")?;
    /// assert!(tall.solve_right(&z7.parse_matrix("[[2], [3], [5]]")?)?.entries() == [2, 3]);
    /// assert!(tall.solve_right(&z7.parse_matrix("[[2], [3], [6]]")?).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a square matrix has no inverse, if the system is inconsistent, if the ring refuses a
    /// guess, or if the numbers of rows or the rings differ.
    #[track_caller]
    pub fn solve_right(&self, b: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.solve_right(b));
        let _charge = self.ring.charge_to_caller();
        let size = self.nrows;
        self.require_same_ring(b)?;
        if b.nrows != size {
            let message = format!(
                "a {} system needs a right-hand side with {size} rows, but this one has {}",
                self.shape(),
                b.nrows
            );
            return Err(self.ring.error(ErrorKind::ShapeMismatch, message));
        }
        self.solve_by_block(Some(b))?.map_or_else(|| self.solve_for(b.ncols, b.sparse_rows()), Ok)
    }

    /// The solution for the right-hand side `b`, or the inverse for `None`, if a block step gives it.
    pub(super) fn solve_by_block(&self, b: Option<&Self>) -> Result<Option<Self>, Error> {
        let Some(entries) = R::as_numbers(self.entries()).filter(|_| self.nrows == self.ncols)
        else {
            return Ok(None);
        };
        let sides = b.and_then(|b| R::as_numbers(b.entries()));
        let outputs =
            matrix_steps::solve(self.ring.base_ring(), entries, sides)?.map(R::from_numbers);
        let count = b.unwrap_or(self).ncols;
        Ok(outputs.map(|entries| Self::from_entries(&self.ring, self.nrows, count, entries)))
    }

    pub(super) fn sparse_rows(&self) -> Vec<Vec<SparseEntry<R::Element>>> {
        self.rows().map(|row| row.iter().map(entry).collect()).collect()
    }

    /// The rows of the identity matrix with as many rows as this one.
    pub(super) fn identity_rows(&self) -> Result<Vec<Vec<SparseEntry<R::Element>>>, Error> {
        let row = |i: usize| {
            let mut row = vec![None; self.nrows];
            row[i] = Some(self.ring.checked_one()?);
            Ok(row)
        };
        (0..self.nrows).map(row).collect()
    }

    /// The rows of this matrix, with row i of `beside` appended to row i.
    pub(super) fn rows_beside(
        &self,
        beside: Vec<Vec<SparseEntry<R::Element>>>,
    ) -> Vec<Vec<SparseEntry<R::Element>>> {
        let mut rows = self.sparse_rows();
        rows.iter_mut().zip(beside).for_each(|(row, further)| row.extend(further));
        rows
    }

    /// Solves by elimination, for a right-hand side `b` of `count` columns.
    fn solve_for(&self, count: usize, b: Vec<Vec<SparseEntry<R::Element>>>) -> Result<Self, Error> {
        let (rows, is_square) = (self.rows_beside(b), self.nrows == self.ncols);
        let elimination = match is_square {
            true => Elimination::new(&self.ring, rows, self.ncols)?,
            false => Elimination::for_rank(&self.ring, rows, self.ncols, Pivoting::Full)?,
        };
        if is_square && elimination.rank() < self.nrows {
            let message = format!(
                "this {} matrix is indistinguishable from a singular one, of rank {}: if it is \
                 invertible, give the inputs more digits, or raise the caps if they are reached",
                self.shape(),
                elimination.rank()
            );
            return Err(self.ring.error(ErrorKind::Singular, message));
        }
        self.require_consistent(&elimination)?;
        let columns = (0..count).map(|j| elimination.solution(j)).collect::<Result<Vec<_>, _>>()?;
        Self::from_fn(&self.ring, self.ncols, count, |i, j| columns[j][i].clone())
    }

    /// Refuses a system unless nothing is left of the equations without a pivot.
    fn require_consistent(&self, elimination: &Elimination<R>) -> Result<(), Error> {
        let rank = elimination.guess_rank("the rank of a system")?;
        let sides = || elimination.remainder().flat_map(|row| &row[self.ncols - rank..]).flatten();
        if let Some(side) = sides().find(|side| !side.is_doubtful()) {
            let message = format!(
                "this {} system of rank {rank} is inconsistent: a combination of its equations \
                 says that {side} is zero",
                self.shape()
            );
            return Err(self.ring.error(ErrorKind::Inconsistent, message));
        }
        self.ring.take_as_zero(sides(), "whether a system is consistent")
    }
}
