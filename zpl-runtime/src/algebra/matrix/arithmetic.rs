//! Sums, products and powers of matrices.

use super::entries::{MatrixOver, check_size};
use crate::algebra::base::Combine;
use crate::algebra::matrix_steps;
use crate::algebra::operators::{Vector, power_by_squaring};
use crate::error::or_panic;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, RingElement};

impl<R: BaseRing> MatrixOver<R> {
    /// `self + other`.
    ///
    /// # Errors
    ///
    /// If the shapes or the rings differ.
    #[track_caller]
    pub fn checked_add(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_add(other));
        self.entrywise(other, RingElement::checked_add)
    }

    /// `self - other`.
    ///
    /// # Errors
    ///
    /// If the shapes or the rings differ.
    #[track_caller]
    pub fn checked_sub(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_sub(other));
        self.entrywise(other, RingElement::checked_sub)
    }

    #[track_caller]
    fn entrywise(&self, other: &Self, operation: Combine<R::Element>) -> Result<Self, Error> {
        let _charge = self.ring.charge_to_caller();
        self.require_same_ring(other)?;
        if !self.has_shape_of(other) {
            let message = format!(
                "a sum or difference needs matrices of one shape, but these are {} and {}",
                self.shape(),
                other.shape()
            );
            return Err(self.ring.error(ErrorKind::ShapeMismatch, message));
        }
        let pairs = self.entries().iter().zip(other.entries());
        Ok(self.with_coordinates(pairs.map(|(x, y)| operation(x, y)).collect::<Result<_, _>>()?))
    }

    fn has_shape_of(&self, other: &Self) -> bool {
        (self.nrows, self.ncols) == (other.nrows, other.ncols)
    }

    pub(super) fn require_same_ring(&self, other: &Self) -> Result<(), Error> {
        self.require_over(&other.ring)?;
        other.require_over(&self.ring)
    }

    /// `self * other`, with one new variable for each entry.
    ///
    /// # Errors
    ///
    /// If `other` does not have a row for each column of `self`, or the rings differ.
    #[track_caller]
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.checked_mul(other));
        let _charge = self.ring.charge_to_caller();
        self.require_same_ring(other)?;
        if self.ncols != other.nrows {
            let message = format!(
                "cannot multiply a {} matrix by a {} one: the second needs {} rows",
                self.shape(),
                other.shape(),
                self.ncols
            );
            return Err(self.ring.error(ErrorKind::ShapeMismatch, message));
        }
        let (rows, inner, columns) = (self.nrows, self.ncols, other.ncols);
        check_size(rows, columns)?;
        if let [Some(x), Some(y)] = [self.entries(), other.entries()].map(R::as_numbers)
            && let Some(outputs) =
                matrix_steps::product(self.ring.base_ring(), [x, y], [rows, inner, columns])?
        {
            return Ok(Self::from_entries(&self.ring, rows, columns, R::from_numbers(outputs)));
        }
        Self::try_from_fn(&self.ring, rows, columns, |i, j| {
            self.ring.dot(self.row(i).iter().zip(other.column(j)))
        })
    }

    /// The product by the column with these entries.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let m = Matrix::from_fn(&z5, 2, 2, |i, j| z5.approx(2 * i + j, 4))?;
    /// assert!(m.mul_vector(&[z5.exact(1), z5.exact(2)])? == [2, 8]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is not one entry for each column, or the rings differ.
    #[track_caller]
    pub fn mul_vector(&self, vector: &[R::Element]) -> Result<Vec<R::Element>, Error> {
        watched!(self.ring(), self.mul_vector(vector));
        Ok(self.checked_mul(&self.column_matrix(vector)?)?.entries)
    }

    /// The matrix over this one's ring with a single column.
    #[track_caller]
    pub(super) fn column_matrix(&self, vector: &[R::Element]) -> Result<Self, Error> {
        let _charge = self.ring.charge_to_caller();
        Ok(Self::from_entries(&self.ring, vector.len(), 1, self.ring.adopt_all(vector)?))
    }

    /// The power, by repeated squaring; of the inverse if `exponent` is negative.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let fibonacci = Matrix::from_fn(&z5, 2, 2, |i, j| z5.approx(u8::from(i + j < 2), 8))?;
    /// assert!(fibonacci.pow(10)?[(0, 1)] == 55);
    /// assert!(fibonacci.pow(-10)?[(0, 1)] == -55);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is not square, if it has no [inverse](Self::inverse) and needs one, or if a
    /// valuation passes the [limit](crate::limits::MAX_EXPONENT).
    #[track_caller]
    pub fn pow(&self, exponent: i64) -> Result<Self, Error> {
        watched!(self.ring(), self.pow(exponent));
        let _charge = self.ring.charge_to_caller();
        let size = self.square_size("a power")?;
        let base = if exponent < 0 { &self.inverse()? } else { self };
        let power = power_by_squaring(base, exponent.unsigned_abs(), Self::checked_mul)?;
        power.map_or_else(|| Self::identity(&self.ring, size), Ok)
    }

    /// The sum of the diagonal entries.
    ///
    /// # Errors
    ///
    /// If the matrix is not square.
    #[track_caller]
    pub fn trace(&self) -> Result<R::Element, Error> {
        watched!(self.ring(), self.trace());
        let _charge = self.ring.charge_to_caller();
        self.leading_trace(self.square_size("the trace")?)
    }

    /// The sum of the first `count` diagonal entries.
    #[track_caller]
    pub(super) fn leading_trace(&self, count: usize) -> Result<R::Element, Error> {
        if count == 0 {
            return self.ring.checked_zero();
        }
        (1..count).try_fold(self[(0, 0)].clone(), |sum, k| sum.checked_add(&self[(k, k)]))
    }
}

impl<R: BaseRing> PartialEq for MatrixOver<R> {
    #[track_caller]
    fn eq(&self, other: &Self) -> bool {
        let _charge = self.ring.charge_to_caller();
        or_panic!(self.require_same_ring(other));
        self.has_shape_of(other)
            && self.ring.are_all_zero(&or_panic!(self.checked_sub(other)).entries)
    }
}
