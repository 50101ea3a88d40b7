//! The characteristic polynomial: by one [block](matrix_steps) step where that is best, or else by scalar steps.
//!
//! Write A for a leading k×k block, bordered by the row R, the column C and the corner a.
//! Berkowitz's step gets the bordered block's polynomial from χ_A and the products R·Aⁱ·C, in k³
//! products and with no division. From the empty block on, that takes n⁴/4. But χ_A(A)·C = 0, so
//! where the Aⁱ·C are a basis modulo p, one linear system gives χ_A and skips the steps before.
//!
//! A polynomial here is its coefficients from the highest degree down, without the leading 1.

use std::ops::ControlFlow::{self, Break, Continue};

use super::entries::MatrixOver;
use crate::algebra::base::Coefficient;
use crate::algebra::elimination::{Elimination, entry};
use crate::algebra::matrix_steps;
use crate::progress::Stage;
use crate::ring::watched;
use crate::{BaseRing, Error, PolynomialOver, RingElement};

/// Below this size of a block, a linear system saves little.
const LEAST_SOLVED: usize = 16;

/// A random block's vectors lack d dimensions with a probability near p^−d². Where they lack more
/// than this, the matrix has a structure, which its smaller blocks will have too.
const MOST_DEFECT: usize = 3;

impl<R: BaseRing> MatrixOver<R> {
    /// The characteristic polynomial det(x − `self`). It never divides by a number that may be zero.
    ///
    /// Its last coefficient is the leading 1, known to the cap.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let m = Matrix::from_fn(&z5, 2, 2, |i, j| z5.approx([[1, 2], [3, 4]][i][j], 6))?;
    /// assert!(m.charpoly()?.coefficients() == [-2, -5, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is not square.
    #[track_caller]
    pub fn charpoly(&self) -> Result<PolynomialOver<R>, Error> {
        watched!(self.ring(), self.charpoly());
        let _charge = self.ring.charge_to_caller();
        let size = self.square_size("the characteristic polynomial")?;
        let is_small = !matrix_steps::is_large_for_charpoly(self.ring.base_ring(), size);
        let mut scalar = is_small.then(|| self.by_steps(size)).transpose()?;
        let mut are_best = false;
        let lists = [self.entries(), scalar.as_deref().unwrap_or_default()];
        let step = self.ring.by_block(lists, |[entries, known]| {
            let known = scalar.is_some().then_some(known);
            if known.is_some_and(|known| !matrix_steps::may_be_graded(entries, known)) {
                return Ok(None);
            }
            let Some(found) = matrix_steps::charpoly(self.ring.base_ring(), entries, known)? else {
                return Ok(None);
            };
            are_best = found.are_best;
            Ok(Some(found.values))
        })?;
        if scalar.is_none() && !are_best {
            scalar = Some(self.by_steps(size)?);
        }
        let better = |(a, b): (R::Element, R::Element)| {
            if b.precision_absolute() > a.precision_absolute() { b } else { a }
        };
        let coefficients = match (step, scalar) {
            (Some(step), Some(scalar)) => step.into_iter().zip(scalar).map(better).collect(),
            (step, scalar) => step.or(scalar).unwrap_or_default(),
        };
        PolynomialOver::new(
            &self.ring,
            coefficients.into_iter().rev().chain([self.ring.checked_one()?]),
        )
    }

    /// The coefficients by scalar steps.
    fn by_steps(&self, size: usize) -> Result<Vec<R::Element>, Error> {
        // A system holds n² numbers at once, so where it fails for lack of memory the steps may not.
        let mut blocks = (LEAST_SOLVED..size).rev().take(size / 8);
        let solved = blocks.try_for_each(|k| self.by_system(k).unwrap_or(Break(Vec::new())));
        let mut coefficients = solved.break_value().unwrap_or_default();
        let stage = Stage::begin();
        for k in coefficients.len()..size {
            stage.reach_growing(k, size, 3);
            let (mut trips, mut vector) = (vec![self[(k, k)].clone()], self.border(k));
            for power in 0..k {
                if power > 0 {
                    vector = self.block_times(&vector)?;
                }
                trips.push(self.row_times(k, &vector)?);
            }
            coefficients = self.next_charpoly(&coefficients, &trips)?;
        }
        Ok(coefficients)
    }

    /// C.
    fn border(&self, k: usize) -> Vec<R::Element> {
        self.column(k).take(k).cloned().collect()
    }

    /// The start of row `i`, times `vector`.
    fn row_times(&self, i: usize, vector: &[R::Element]) -> Result<R::Element, Error> {
        self.ring.dot(self.row(i).iter().zip(vector))
    }

    fn block_times(&self, vector: &[R::Element]) -> Result<Vec<R::Element>, Error> {
        (0..vector.len()).map(|i| self.row_times(i, vector)).collect()
    }

    /// Breaks with the polynomial of the bordered block `k`, if a linear system gives it with no
    /// fewer digits than Berkowitz's steps would, or with that of the empty block to give up.
    ///
    /// Let A and C be integral, with the least precision N. Unit pivots lose nothing, so χ_A has N
    /// digits. No method can do better for a coefficient whose derivative by Rⱼ is a unit, if Rⱼ has
    /// only N. Those derivatives are the (Aⁱ·C + χ₁·Aⁱ⁻¹·C + … + χᵢ·C)ⱼ.
    fn by_system(&self, k: usize) -> Result<ControlFlow<Vec<R::Element>>, Error> {
        let is_unit = |x: &R::Element| x.valuation() == 0 && !x.is_doubtful();
        let entries = |rows: usize| (0..rows).flat_map(|i| &self.row(i)[..=k]);
        let least = entries(k).map(Coefficient::tracked_precision).min();
        let is_limiting = |x: &R::Element| is_unit(x) && Some(x.tracked_precision()) <= least;
        let limiting: Vec<usize> = (0..k).filter(|&j| is_limiting(&self[(k, j)])).collect();
        if limiting.is_empty() || entries(k + 1).any(|x| x.valuation() < 0) {
            return Ok(Continue(()));
        }

        let mut vectors = vec![self.border(k)];
        for i in 0..k {
            vectors.push(self.block_times(&vectors[i])?);
        }
        let rows = (0..k).map(|i| vectors.iter().map(|vector| entry(&vector[i])).collect());
        let system = Elimination::new(&self.ring, rows.collect(), k)?;
        match k - system.diagonal().flatten().filter(|pivot| is_unit(pivot)).count() {
            0 => {}
            1..=MOST_DEFECT => return Ok(Continue(())),
            _ => return Ok(Break(Vec::new())),
        }
        let lower = system.solution(0)?;
        drop(system);

        // The trace has no derivative by R, so it is summed as the steps would.
        let trace =
            (1..k).try_fold(self[(0, 0)].clone(), |sum, i| sum.checked_add(&self[(i, i)]))?;
        let negated = [&trace].into_iter().chain(lower.iter().rev().skip(1));
        let block = negated.map(RingElement::checked_neg).collect::<Result<Vec<_>, _>>()?;
        let mut trips = vec![self[(k, k)].clone()];
        for (i, vector) in vectors[..k].iter().enumerate() {
            let derivative = |j: usize| {
                let earlier = vectors[..i].iter().rev().map(|vector| &vector[j]);
                self.ring.dot(block.iter().zip(earlier))?.checked_add(&vector[j])
            };
            if !limiting.iter().any(|&j| derivative(j).is_ok_and(|it| is_unit(&it))) {
                return Ok(Continue(()));
            }
            trips.push(self.row_times(k, vector)?);
        }
        self.next_charpoly(&block, &trips).map(Break)
    }

    /// Berkowitz's step: the polynomial part of χ_A·(x − Σ `trips[i]`/xⁱ), where the trips are a, R·C,
    /// R·A·C and so on.
    fn next_charpoly(
        &self,
        block: &[R::Element],
        trips: &[R::Element],
    ) -> Result<Vec<R::Element>, Error> {
        let coefficient = |i: usize| {
            let mut c = match block.get(i) {
                Some(c) => c.checked_sub(&trips[i])?,
                None => trips[i].checked_neg()?,
            };
            if i > 0 {
                c = c.checked_sub(&self.ring.dot(block.iter().zip(trips[..i].iter().rev()))?)?;
            }
            Ok(c)
        };
        (0..trips.len()).map(coefficient).collect()
    }
}
