//! The characteristic polynomial: by a [block step](matrix_steps), by scalar steps, or by the better of both.
//!
//! The scalar steps are Berkowitz's. Write A for a leading k×k submatrix, bordered by the row R, the
//! column C and the corner a. One step gets the bordered matrix's polynomial from χ_A and the *trips* a,
//! R·C, R·A·C, …, in k³ products and with no division. From k = 0 on, that takes n⁴/4. But χ_A(A)·C = 0,
//! so where the Aⁱ·C are a basis modulo p, one linear system gives χ_A and skips the steps before.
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

/// Below this size of A, a linear system saves little.
const LEAST_SOLVED: usize = 16;

/// For a random A, the Aⁱ·C have corank d modulo p with a probability near p^−d². A greater corank than
/// this shows a structure that the smaller submatrices will have too, so no further system is tried.
const MOST_DEFECT: usize = 3;

impl<R: BaseRing> MatrixOver<R> {
    /// The characteristic polynomial det(x − `self`). It never divides by a number that may be zero.
    ///
    /// Its last coefficient is the leading 1, known to the cap, which is all that a 0×0 matrix has.
    ///
    /// It is a block step, by a Hessenberg form, where the [determinant](Self::determinant) is; otherwise it
    /// may need Berkowitz's algorithm. A graded matrix, such as a U_p operator, keeps its digits at the usual
    /// relative cap. But its coefficients soon pass the absolute one, so use
    /// [`no_absolute_cap`](crate::RingBuilder::no_absolute_cap).
    ///
    /// `LatticeCap` and `LatticeFloat` rest on the first order, which fails where a derivative vanishes:
    /// here for the constant term, when the rank is n − 2 or less.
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
        let step = match R::as_numbers(self.entries()) {
            Some(entries) => {
                let scalar = scalar.as_deref().and_then(R::as_numbers);
                matrix_steps::charpoly(self.ring.base_ring(), entries, scalar)?
            }
            None => None,
        };
        let are_best = step.as_ref().is_some_and(|step| step.are_best);
        let step = step.map(|step| R::from_numbers(step.values));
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
        let one = self.ring.checked_one()?;
        PolynomialOver::new(&self.ring, coefficients.into_iter().rev().chain([one]))
    }

    /// The coefficients by scalar steps.
    fn by_steps(&self, size: usize) -> Result<Vec<R::Element>, Error> {
        // A system holds n² numbers at once, so where it fails for lack of memory the steps may not.
        let mut sizes = (LEAST_SOLVED..size).rev().take(size / 8);
        let solved = sizes.try_for_each(|k| self.by_system(k).unwrap_or(Break(Vec::new())));
        let mut coefficients = solved.break_value().unwrap_or_default();
        let stage = Stage::begin();
        for k in coefficients.len()..size {
            stage.reach_growing(k, size, 3);
            let (mut trips, mut vector) = (vec![self[(k, k)].clone()], self.border(k));
            for power in 0..k {
                if power > 0 {
                    vector = self.leading_times(&vector)?;
                }
                trips.push(self.row_times(k, &vector)?);
            }
            coefficients = self.next_charpoly(&coefficients, &trips)?;
        }
        Ok(coefficients)
    }

    /// C: the entries of column `k` above the diagonal.
    fn border(&self, k: usize) -> Vec<R::Element> {
        self.column(k).take(k).cloned().collect()
    }

    /// The start of row `i`, times `vector`.
    fn row_times(&self, i: usize, vector: &[R::Element]) -> Result<R::Element, Error> {
        self.ring.dot(self.row(i).iter().zip(vector))
    }

    /// A·`vector`, for the leading submatrix A of its size.
    fn leading_times(&self, vector: &[R::Element]) -> Result<Vec<R::Element>, Error> {
        (0..vector.len()).map(|i| self.row_times(i, vector)).collect()
    }

    /// Tries a linear system for the A of size `k`. It breaks with the polynomial of the bordered matrix, if
    /// that has no fewer digits than Berkowitz's steps would give. `Continue` says to try a smaller A, and a
    /// `Break` with no coefficient to try none.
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
            vectors.push(self.leading_times(&vectors[i])?);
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
        let trace = self.leading_trace(k)?;
        let negated = [&trace].into_iter().chain(lower.iter().rev().skip(1));
        let inner = negated.map(RingElement::checked_neg).collect::<Result<Vec<_>, _>>()?;
        let mut trips = vec![self[(k, k)].clone()];
        for (i, vector) in vectors[..k].iter().enumerate() {
            let derivative = |j: usize| {
                let earlier = vectors[..i].iter().rev().map(|vector| &vector[j]);
                self.ring.dot(inner.iter().zip(earlier))?.checked_add(&vector[j])
            };
            if !limiting.iter().any(|&j| derivative(j).is_ok_and(|it| is_unit(&it))) {
                return Ok(Continue(()));
            }
            trips.push(self.row_times(k, vector)?);
        }
        self.next_charpoly(&inner, &trips).map(Break)
    }

    /// Berkowitz's step: the polynomial part of χ_A·(x − Σ `trips[i]`/xⁱ), where χ_A is `inner`.
    fn next_charpoly(
        &self,
        inner: &[R::Element],
        trips: &[R::Element],
    ) -> Result<Vec<R::Element>, Error> {
        let coefficient = |i: usize| {
            let mut c = match inner.get(i) {
                Some(c) => c.checked_sub(&trips[i])?,
                None => trips[i].checked_neg()?,
            };
            if i > 0 {
                c = c.checked_sub(&self.ring.dot(inner.iter().zip(trips[..i].iter().rev()))?)?;
            }
            Ok(c)
        };
        (0..trips.len()).map(coefficient).collect()
    }
}
