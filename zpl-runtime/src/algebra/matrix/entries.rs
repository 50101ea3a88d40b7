//! The type of matrices: making one, and reading it.

mod assigned;

use std::ops::{Index, IndexMut};

use self::assigned::LentEntry;
use crate::algebra::base::Coefficient;
use crate::algebra::operators::Vector;
use crate::limits::MAX_MATRIX_ENTRIES;
use crate::progress::Stage;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, Exact};

/// A matrix of p-adic numbers. `m[(i, j)]` is the entry in row i and column j, counted from 0.
///
/// `+ - *` take matrices, and `+ - * /` take numbers and exact values, by value or by reference, and
/// all have assigning forms. In a sum with a square matrix, a number stands for that multiple of the
/// identity. `*` also takes a column on the right or a row on the left, as a vector or an array. An
/// operator panics at the caller's line where its `checked_` method returns an error. `==` means that the
/// shapes are equal and the entries are indistinguishable.
///
/// Determinants, systems, kernels and normal forms come from elimination. Its pivot is the entry of least
/// valuation in the whole remaining block, or for the echelon and Hermite forms in its first column. An
/// entry that is indistinguishable from zero is never a pivot, but is eliminated like all others.
///
/// In `LatticeCap` and `LatticeProved` an exact zero, such as those of [`identity`](Self::identity), is
/// O(p^absolute cap), and prints so.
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
/// assert_eq!(m.determinant()?.to_string(), "...10");
/// assert_eq!((&m * &m - 5 * &m).trace()?.to_string(), "...100");
/// # Ok::<(), Error>(())
/// ```
///
/// Its methods are those of [`MatrixOver`].
pub type Matrix = MatrixOver<crate::Ring>;

/// A [`Matrix`] over a [`Ring`](crate::Ring) or over an [`Extension`](crate::Extension).
///
/// ```
/// use zpl_runtime::{Extension, MatrixOver, prelude::*};
///
/// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
/// let k = Extension::new(&q5.parse_polynomial("x^2 - 5")?, "a")?;
/// let m = MatrixOver::from_fn(&k, 2, 2, |i, j| k.generator().powi(i * j))?;
/// assert!(m.determinant()? == k.generator() - 1);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct MatrixOver<R: BaseRing> {
    pub(super) ring: R,
    pub(super) nrows: usize,
    pub(super) ncols: usize,
    /// Row after row. All are variables of `ring`, unless one was assigned through `IndexMut`, so
    /// read a user's matrix through [`entries`](Self::entries), `row` or an index.
    pub(super) entries: Vec<R::Element>,
    assigned: LentEntry<R::Element>,
}

// The two bounds let the ring be inferred from the entries, and the entries from the ring.
#[allow(private_bounds, reason = "every element meets it")]
impl<R: BaseRing<Element = C>, C: Coefficient<Parent = R>> MatrixOver<R> {
    /// The matrix with these rows.
    ///
    /// # Errors
    ///
    /// If the rows differ in length, or the entries are from two rings, or no entry has a ring for
    /// the [constants](crate::Padic#constants-of-no-ring) to take.
    #[track_caller]
    pub fn from_rows(rows: Vec<Vec<C>>) -> Result<Self, Error> {
        let ring = rows.iter().flatten().find_map(C::parent_if_any).cloned();
        let ncols = common_length(&rows)?;
        let Some(ring) = ring else {
            return Err(if ncols == 0 {
                let message = "rows with no entry belong to no ring: use `Matrix::zero`";
                Error::new(ErrorKind::ShapeMismatch, message)
            } else {
                let message = "every entry is a constant of no ring: name the ring, with \
                               `Matrix::from_integers` or `Matrix::from_fn`";
                Error::new(ErrorKind::Domain, message)
            });
        };
        let _charge = ring.charge_to_caller();
        Ok(Self::from_entries(&ring, rows.len(), ncols, ring.adopt_all(rows.iter().flatten())?))
    }
}

impl<R: BaseRing> MatrixOver<R> {
    /// The matrix with these rows of integers or fractions, as [exact](crate::Ring::exact) entries.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// assert!(Matrix::from_integers(&z5, [[1, 2], [3, 4]])?.determinant()? == -2);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the rows differ in length, if the size passes the [limit](MAX_MATRIX_ENTRIES), or if
    /// [`Ring::fraction`](crate::Ring::fraction) refuses an entry.
    #[track_caller]
    pub fn from_integers(
        ring: &R,
        rows: impl IntoIterator<Item: IntoIterator<Item: Exact>>,
    ) -> Result<Self, Error> {
        watched!(ring, Matrix::from_integers(ring, rows));
        let rows: Vec<Vec<_>> = rows.into_iter().map(|row| row.into_iter().collect()).collect();
        let _charge = ring.charge_to_caller();
        let ncols = common_length(&rows)?;
        Self::try_from_fn(ring, rows.len(), ncols, |i, j| ring.checked_exact(&rows[i][j]))
    }

    /// The matrix with these entries, row after row, which must be variables of `ring`.
    pub(super) fn from_entries(
        ring: &R,
        nrows: usize,
        ncols: usize,
        entries: Vec<R::Element>,
    ) -> Self {
        Self { ring: ring.clone(), nrows, ncols, entries, assigned: LentEntry::default() }
    }

    /// The matrix whose entry (i, j) is `entry(i, j)`, asked for row after row.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let q7 = Ring::qp(7, Model::LatticeCap).build()?;
    /// let hilbert = Matrix::from_fn(&q7, 4, 4, |i, j| q7.exact(1) / (i + j + 1))?;
    /// assert!(hilbert.inverse()?[(3, 3)] == 2800);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an entry belongs to another ring, or the size passes the [limit](MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn from_fn(
        ring: &R,
        nrows: usize,
        ncols: usize,
        mut entry: impl FnMut(usize, usize) -> R::Element,
    ) -> Result<Self, Error> {
        watched!(ring, Matrix::from_fn(ring, nrows, ncols, entry));
        Self::try_from_fn(ring, nrows, ncols, |i, j| Ok(entry(i, j)))
    }

    #[track_caller]
    pub(super) fn try_from_fn(
        ring: &R,
        nrows: usize,
        ncols: usize,
        mut entry: impl FnMut(usize, usize) -> Result<R::Element, Error>,
    ) -> Result<Self, Error> {
        check_size(nrows, ncols)?;
        let mut entries = Vec::with_capacity(nrows * ncols);
        let stage = Stage::begin();
        for k in 0..nrows * ncols {
            stage.reach(k, nrows * ncols);
            entries.push(ring.adopt(&entry(k / ncols, k % ncols)?)?);
        }
        Ok(Self::from_entries(ring, nrows, ncols, entries))
    }

    /// The matrix of [exact](crate::Ring::exact) zeros. It may have no rows or no columns.
    ///
    /// # Errors
    ///
    /// If the size passes the [limit](MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn zero(ring: &R, nrows: usize, ncols: usize) -> Result<Self, Error> {
        watched!(ring, Matrix::zero(ring, nrows, ncols));
        let _charge = ring.charge_to_caller();
        Self::try_from_fn(ring, nrows, ncols, |_, _| ring.checked_zero())
    }

    /// The identity matrix, with [exact](crate::Ring::exact) entries.
    ///
    /// # Errors
    ///
    /// If the size passes the [limit](MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn identity(ring: &R, size: usize) -> Result<Self, Error> {
        watched!(ring, Matrix::identity(ring, size));
        let _charge = ring.charge_to_caller();
        let entry = |i, j| if i == j { ring.checked_one() } else { ring.checked_zero() };
        Self::try_from_fn(ring, size, size, entry)
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &R {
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
    pub fn entries(&self) -> &[R::Element] {
        self.assigned.entries(&self.ring, &self.entries)
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[R::Element]> {
        (0..self.nrows).map(|i| self.row(i))
    }

    pub(super) fn row(&self, i: usize) -> &[R::Element] {
        &self.entries()[i * self.ncols..][..self.ncols]
    }

    /// The transpose, which shares this matrix's variables.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let entries = (0..self.ncols).flat_map(|j| self.column(j)).cloned().collect();
        Self::from_entries(&self.ring, self.ncols, self.nrows, entries)
    }

    pub(super) fn column(&self, j: usize) -> impl Iterator<Item = &R::Element> {
        self.rows().map(move |row| &row[j])
    }

    #[track_caller]
    pub(super) fn offset(&self, i: usize, j: usize) -> usize {
        assert!(
            i < self.nrows && j < self.ncols,
            "a {} matrix has no entry ({i}, {j})",
            self.shape()
        );
        i * self.ncols + j
    }

    /// The shape as a message shows it: `2×3`.
    pub(super) fn shape(&self) -> String {
        format!("{}×{}", self.nrows, self.ncols)
    }

    /// The size of a square matrix over one ring. `purpose` names what needs one.
    pub(super) fn square_size(&self, purpose: &str) -> Result<usize, Error> {
        if self.nrows != self.ncols {
            let message =
                format!("{purpose} needs a square matrix, but this one is {}", self.shape());
            return Err(self.ring.error(ErrorKind::NotSquare, message));
        }
        self.require_over(&self.ring)?;
        Ok(self.nrows)
    }
}

/// The length of every row.
fn common_length<T>(rows: &[Vec<T>]) -> Result<usize, Error> {
    let ncols = rows.first().map_or(0, Vec::len);
    let Some(i) = rows.iter().position(|row| row.len() != ncols) else { return Ok(ncols) };
    let message = format!(
        "the rows of a matrix must have one length, but row 0 has {ncols} entries and row {i} has {}",
        rows[i].len()
    );
    Err(Error::new(ErrorKind::ShapeMismatch, message))
}

/// Refuses a size above [`MAX_MATRIX_ENTRIES`].
pub(super) fn check_size(nrows: usize, ncols: usize) -> Result<(), Error> {
    if nrows.max(1).saturating_mul(ncols.max(1)) <= MAX_MATRIX_ENTRIES {
        return Ok(());
    }
    let message =
        format!("a {nrows}×{ncols} matrix is beyond the limit of {MAX_MATRIX_ENTRIES} entries");
    Err(Error::new(ErrorKind::LimitExceeded, message))
}

impl<R: BaseRing> Vector for MatrixOver<R> {
    type Base = R;

    fn scalars(&self) -> &R {
        &self.ring
    }

    fn coordinates(&self) -> impl Iterator<Item = &R::Element> {
        self.entries().iter()
    }

    fn with_coordinates(&self, entries: Vec<R::Element>) -> Self {
        Self::from_entries(&self.ring, self.nrows, self.ncols, entries)
    }
}

impl<R: BaseRing> Index<(usize, usize)> for MatrixOver<R> {
    type Output = R::Element;

    #[track_caller]
    fn index(&self, (i, j): (usize, usize)) -> &R::Element {
        self.assigned.entry(&self.ring, &self.entries, self.offset(i, j))
    }
}

/// A constant takes the matrix's ring. An entry from another ring is refused by the next operation
/// on the matrix.
impl<R: BaseRing> IndexMut<(usize, usize)> for MatrixOver<R> {
    #[track_caller]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut R::Element {
        let offset = self.offset(i, j);
        self.assigned.lend(&self.ring, &mut self.entries, offset)
    }
}
