//! The Smith form, the reduced echelon form and the Hermite form.

use super::entries::{MatrixOver, check_size};
use crate::algebra::base::Coefficient;
use crate::algebra::elimination::{Elimination, Pivoting, SparseEntry, number};
use crate::algebra::operators::Vector;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, Exponent, Padic, RingElement};

/// `left`·m·`right` = `diagonal`, from [`MatrixOver::smith_form`].
#[derive(Clone, Debug)]
pub struct Smith<R: BaseRing = crate::Ring> {
    /// It is integral, and so is its inverse.
    pub left: MatrixOver<R>,
    /// It has the shape of m. Its diagonal starts with the elementary divisors, as powers of p or of
    /// the uniformizer, in ascending order.
    ///
    /// The block after them holds the O-terms that were taken to be zero.
    pub diagonal: MatrixOver<R>,
    /// It is integral, and so is its inverse.
    pub right: MatrixOver<R>,
}

impl<R: BaseRing> MatrixOver<R> {
    /// The Smith form over Z_p or over an extension's integers, with its transformations, for the
    /// [rank](Self::rank).
    ///
    /// ```
    /// use zpl_runtime::{Smith, prelude::*};
    ///
    /// let z3 = Ring::zp(3, Model::LatticeProved).build()?;
    /// let m = Matrix::from_fn(&z3, 2, 3, |i, j| z3.approx([[6, 3, 9], [3, 6, 0]][i][j], 5))?;
    /// let Smith { left, diagonal, right } = m.smith_form()?;
    /// assert!(diagonal.entries() == [3, 0, 0, 0, 9, 0]);
    /// assert!(left * m * right == diagonal);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the ring refuses the guess of the rank, if there are too few digits to find the
    /// divisors, as for the row (O(p), p²), or if a transformation passes the
    /// [limit](crate::limits::MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn smith_form(&self) -> Result<Smith<R>, Error> {
        const GOAL: &str = "the Smith form";
        watched!(self.ring(), self.smith_form());
        let (ring, _charge) = (&self.ring, self.ring.charge_to_caller());
        self.require_over(ring)?;
        let mut left = Self::zero(ring, self.nrows, self.nrows)?;
        let mut diagonal = Self::zero(ring, self.nrows, self.ncols)?;
        let rows = self.rows_beside(self.identity_rows()?);
        let elimination = Elimination::for_rank(ring, rows, self.ncols, Pivoting::Full)?;
        let rank = elimination.guess_rank(GOAL)?;
        for (i, row) in elimination.rows().iter().enumerate() {
            let (own, multipliers) = row.split_at(self.ncols);
            let mut scale = None;
            if let Some(pivot) = own[..rank].get(i).and_then(Option::as_ref) {
                diagonal[(i, i)] = ring.uniformizer_power(pivot.valuation().try_into()?)?;
                scale = Some(pivot.unit_part()?.pow(-1)?);
            } else {
                for (j, x) in own.iter().enumerate().skip(rank) {
                    diagonal[(i, j)] = number(ring, x.clone())?;
                }
            }
            for (j, x) in multipliers.iter().enumerate() {
                let Some(x) = x else { continue };
                left[(i, j)] =
                    scale.as_ref().map_or(Ok(x.clone()), |scale| x.checked_mul(scale))?;
            }
        }
        let right = self.relations(&elimination, 0)?;
        self.require_integral(&left.entries, GOAL)?;
        self.require_integral(&right.entries, GOAL)?;
        if !elimination.diagonal().take(rank).flatten().map(R::Element::valuation).is_sorted() {
            return Err(self.uneven_precision(GOAL));
        }
        Ok(Smith { left, diagonal, right })
    }

    /// The reduced row echelon form over Q_p, even if the ring is Z_p.
    ///
    /// A column has no pivot if what is left of it is indistinguishable from zero. Those entries
    /// [count as guesses](crate::Ring::number_of_guesses).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).build()?;
    /// let m = z5.parse_matrix("[[1, 2, 3], [4, 5, 6], [7, 8, 9]]")?;
    /// assert!(m.echelon_form()?.entries() == [1, 0, -1, 0, 1, 2, 0, 0, 0]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the ring refuses a guess, or the digits contradict one.
    #[track_caller]
    pub fn echelon_form(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.echelon_form());
        let (ring, _charge) = (&self.ring, self.ring.charge_to_caller());
        let elimination = self.staircase(self.sparse_rows(), "the echelon form")?;
        let (pivots, others) = elimination.origins().split_at(elimination.rank());
        let mut form = Self::zero(ring, self.nrows, self.ncols)?;
        for (i, &j) in pivots.iter().enumerate() {
            form[(i, j)] = ring.checked_one()?;
        }
        for (column, &origin) in (pivots.len()..).zip(others) {
            let before = pivots.partition_point(|&pivot| pivot < origin);
            for (i, x) in elimination.combination(column, before)?.into_iter().enumerate() {
                form[(i, origin)] = number(ring, x)?;
            }
        }
        Ok(form)
    }

    /// The Hermite form: the echelon form over Z_p, or over an extension's integers, whose rows span
    /// the same module. Each pivot is a power pᵏ, or πᵏ, and the entries above it have no digit from
    /// that power on. Those and the pivots are exact.
    ///
    /// It makes the guesses of the [`echelon_form`](Self::echelon_form).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z3 = Ring::zp(3, Model::LatticeProved).build()?;
    /// let m = Matrix::from_integers(&z3, [[2, 5], [7, 4]])?.add_bigoh(4);
    /// assert!(m.hermite_form()?.entries() == [1, 16, 0, 27]);
    /// assert!(z3.parse_matrix("[[O(3)], [9]]")?.hermite_form().is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the ring refuses a guess, or there are too few digits to choose a pivot, as for the column
    /// (O(p), p²), or to reduce an entry above one. Also if the square of the number of rows passes the
    /// [limit](crate::limits::MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn hermite_form(&self) -> Result<Self, Error> {
        const GOAL: &str = "the Hermite form";
        watched!(self.ring(), self.hermite_form());
        let (ring, _charge) = (&self.ring, self.ring.charge_to_caller());
        check_size(self.nrows, self.nrows)?;
        let elimination = self.staircase(self.rows_beside(self.identity_rows()?), GOAL)?;
        let multipliers = elimination.rows().iter().flat_map(|row| &row[self.ncols..]).flatten();
        self.require_integral(&multipliers.cloned().collect::<Vec<_>>(), GOAL)?;

        let (origins, mut form) =
            (elimination.origins(), Self::zero(ring, self.nrows, self.ncols)?);
        for (i, row) in elimination.rows()[..elimination.rank()].iter().enumerate() {
            let (pivot, j) = (number(ring, row[i].clone())?, origins[i]);
            let (k, unit) = (i64::try_from(pivot.valuation())?, pivot.unit_part()?);
            let later = row.iter().zip(origins).filter(|(_, origin)| **origin > j);
            let later = later.filter_map(|(x, &origin)| Some((origin, x.as_ref()?)));
            for (column, x) in later.clone() {
                form[(i, column)] = x.checked_div(&unit)?;
            }
            form[(i, j)] = ring.uniformizer_power(k)?;
            for above in 0..i {
                let x = &form[(above, j)];
                if x.precision_absolute() < k {
                    let message = format!(
                        "too few digits to find {GOAL}: {x} must be reduced modulo a pivot of \
                         valuation {k}; give the inputs more digits, or raise the caps"
                    );
                    return Err(ring.error(ErrorKind::InsufficientPrecision, message));
                }
                let known = ring.ball_of(&x.checked_add_bigoh(k)?, Padic::precision_absolute)?;
                let reduced = ring.ball_of(&known, |_| Exponent::Infinite)?;
                let factor = x.checked_sub(&reduced)?.checked_shl(-k)?;
                form[(above, j)] = reduced;
                for (column, _) in later.clone() {
                    let source = form[(i, column)].clone();
                    form[(above, column)].sub_product(&factor, &source)?;
                }
            }
        }
        Ok(form)
    }

    /// Eliminates from the left in `rows`, which start with this matrix's, and takes what is left of
    /// the columns without a pivot to be zero.
    fn staircase(
        &self,
        rows: Vec<Vec<SparseEntry<R::Element>>>,
        goal: &str,
    ) -> Result<Elimination<R>, Error> {
        self.require_over(&self.ring)?;
        let elimination = Elimination::for_rank(&self.ring, rows, self.ncols, Pivoting::Leftmost)?;
        let (pivots, others) = elimination.origins().split_at(elimination.rank());
        let zeros = || {
            (pivots.len()..).zip(others).flat_map(|(column, &origin)| {
                elimination.rows()[pivots.partition_point(|&pivot| pivot < origin)..]
                    .iter()
                    .filter_map(move |row| row[column].as_ref())
            })
        };
        // In a lattice, errors can cancel and leave a digit in a column that was passed over.
        if !pivots.is_sorted() || !zeros().all(R::Element::is_doubtful) {
            return Err(self.uneven_precision(goal));
        }
        self.ring.take_as_zero(zeros(), goal)?;
        Ok(elimination)
    }
}
