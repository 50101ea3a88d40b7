//! The rank and the kernels.

use super::entries::MatrixOver;
use crate::algebra::base::Coefficient;
use crate::algebra::elimination::{Elimination, Pivoting};
use crate::algebra::matrix_steps::{self, Pivots};
use crate::algebra::operators::Vector;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, RingElement};

impl<R: BaseRing> MatrixOver<R> {
    /// The least rank that the digits allow.
    ///
    /// Unless it is full, the entries that elimination leaves are taken to be zero, and
    /// [count as guesses](crate::Ring::number_of_guesses). If the precision is flat and all pivots have
    /// one valuation, the rank and the kernels use the block step of the [inverse](Self::inverse).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z3 = Ring::zp(3, Model::LatticeProved).build()?;
    /// assert_eq!(z3.parse_matrix("[[1, 2], [2, 31 + O(3^4)]]")?.rank()?, 2);
    /// assert_eq!(z3.parse_matrix("[[1, 2], [2, 31 + O(3^3)]]")?.rank()?, 1);
    /// assert_eq!(z3.number_of_guesses(), 1);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the ring [refuses guesses](crate::RingBuilder::refuse_guesses) and this needs one.
    #[track_caller]
    pub fn rank(&self) -> Result<usize, Error> {
        watched!(self.ring(), self.rank());
        let _charge = self.ring.charge_to_caller();
        let question = "the rank of a matrix";
        if let Some(pivots) = self.first_pivots()?
            && (pivots.count == self.nrows.min(self.ncols)
                || self.dependences(&pivots, question)?.is_some())
        {
            return Ok(pivots.count);
        }
        self.eliminate()?.guess_rank(question)
    }

    /// A matrix whose columns are a basis of the x with `self`·x = 0, for the [rank](Self::rank).
    ///
    /// The basis is saturated: it is integral, and spans every integral x over Z_p.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z3 = Ring::zp(3, Model::LatticeProved).build()?;
    /// let m = z3.parse_matrix("[[9, 3 + O(3^5)]]")?;
    /// assert!(m.right_kernel()?.entries() == [1, -3]);
    /// assert_eq!(m.left_kernel()?.nrows(), 0);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the ring refuses the guess of the rank, or there are too few digits to saturate the
    /// basis, as for the row (O(p), p²).
    #[track_caller]
    pub fn right_kernel(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.right_kernel());
        let _charge = self.ring.charge_to_caller();
        let question = "the kernel of a matrix";
        if let Some(pivots) = self.first_pivots()?
            && let Some(weights) = self.dependences(&pivots, question)?
        {
            let mut basis = Self::zero(&self.ring, self.ncols, weights.ncols)?;
            for j in 0..weights.ncols {
                basis[(pivots.columns[pivots.count + j], j)] = self.ring.checked_one()?;
                for i in 0..pivots.count {
                    basis[(pivots.columns[i], j)] = weights[(i, j)].checked_neg()?;
                }
            }
            return Ok(basis);
        }
        let elimination = self.eliminate()?;
        let rank = elimination.guess_rank(question)?;
        let basis = self.relations(&elimination, rank)?;
        self.require_integral(&basis.entries, "a saturated basis of the kernel")?;
        Ok(basis)
    }

    /// A matrix whose rows are a saturated basis of the x with x·`self` = 0.
    ///
    /// # Errors
    ///
    /// As for [`right_kernel`](Self::right_kernel).
    #[track_caller]
    pub fn left_kernel(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.left_kernel());
        Ok(self.transpose().right_kernel()?.transpose())
    }

    /// The pivots of least valuation, where an untracked elimination can find them.
    fn first_pivots(&self) -> Result<Option<Pivots>, Error> {
        self.require_over(&self.ring)?;
        let (ring, entries) = (self.ring.base_ring(), R::as_numbers(self.entries()));
        Ok(entries.and_then(|entries| matrix_steps::pivots(ring, entries, self.nrows, self.ncols)))
    }

    /// The matrix W with (the pivots' columns)·W = (the other columns), from a block step on the pivots' rows.
    /// That it holds in the other rows too is a guess, to decide `question`. `None` if the digits refute
    /// that, or if there is no block step.
    fn dependences(&self, pivots: &Pivots, question: &str) -> Result<Option<Self>, Error> {
        let (own_rows, other_rows) = pivots.rows.split_at(pivots.count);
        let (own, others) = pivots.columns.split_at(pivots.count);
        let part = |rows: &[usize], columns: &[usize]| {
            self.submatrix(rows.iter().copied(), columns.iter().copied())
        };
        if others.is_empty() {
            return part(own_rows, others).map(Some);
        }
        let Some(weights) = part(own_rows, own)?.solve_by_block(Some(&part(own_rows, others)?))?
        else {
            return Ok(None);
        };
        let rest = part(other_rows, others)?
            .checked_sub(&part(other_rows, own)?.checked_mul(&weights)?)?;
        if !rest.entries.iter().all(Coefficient::is_doubtful) {
            return Ok(None);
        }
        self.ring.take_as_zero(&rest.entries, question)?;
        Ok(Some(weights))
    }

    pub(super) fn eliminate(&self) -> Result<Elimination<R>, Error> {
        self.require_over(&self.ring)?;
        Elimination::for_rank(&self.ring, self.sparse_rows(), self.ncols, Pivoting::Full)
    }

    /// The matrix whose columns are the [relations](Elimination::relation) of the columns from `first` on.
    pub(super) fn relations(
        &self,
        elimination: &Elimination<R>,
        first: usize,
    ) -> Result<Self, Error> {
        let mut relations = Self::zero(&self.ring, self.ncols, self.ncols - first)?;
        for j in 0..relations.ncols {
            for (i, x) in elimination.relation(first + j)?.into_iter().enumerate() {
                relations[(i, j)] = x;
            }
        }
        Ok(relations)
    }

    /// Refuses the multipliers of an elimination unless they are known to be integral. They are if
    /// no doubtful entry may be larger than a pivot.
    pub(super) fn require_integral(
        &self,
        multipliers: &[R::Element],
        goal: &str,
    ) -> Result<(), Error> {
        if multipliers.iter().all(|x| x.valuation() >= 0) {
            return Ok(());
        }
        Err(self.uneven_precision(goal))
    }

    /// The error for a doubtful entry that may be larger than a pivot.
    pub(super) fn uneven_precision(&self, goal: &str) -> Error {
        let message = format!(
            "too few digits to find {goal} of this {} matrix: an entry that is indistinguishable \
             from zero may be larger than a pivot; give the inputs more digits, or raise the caps",
            self.shape()
        );
        self.ring.error(ErrorKind::InsufficientPrecision, message)
    }
}
