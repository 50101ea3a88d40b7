//! What the lifting of a branch to a factor g shares between Q_p and its extensions.

use super::chain::Valuation;
use super::floor::{Floor, Rational, rational, times};
use super::local::{LocalField, ring_of};
use super::newton::{Approximation, Refined};
use super::search::Branch;
use crate::Error;
use crate::residue::finite::FieldElement;

/// Lifts one branch of a polynomial.
pub(in crate::algebra) struct Lifter<'a, R: LocalField> {
    pub(super) f: &'a [R::Element],
    pub(super) centres: &'a [R::Element],
    pub(super) branch: &'a Branch<R>,
    pub(super) inner: Valuation<R>,
    /// The inner valuation of x.
    pub(super) slope: Rational,
    /// A polynomial of lower degree than g has v(its i-th coefficient) ≥ μ − `excess` − i·`slope`.
    excess: Rational,
}

/// A field over which a [`Lifter`] can give a factor its errors. Factors lack their leading 1.
pub(in crate::algebra) trait Lift: LocalField {
    /// The factor of the lifter's branch.
    fn factor(lifter: &Lifter<'_, Self>) -> Result<Vec<Self::Element>, Error>;

    /// The factor for Gauss's valuation, from its monic residue. `None` if that is not coprime to
    /// its cofactor.
    fn factor_from_residue(
        lifter: &Lifter<'_, Self>,
        residue: &[FieldElement],
    ) -> Result<Option<Vec<Self::Element>>, Error>;
}

impl<'a, R: LocalField> Lifter<'a, R> {
    pub(super) fn new(
        f: &'a [R::Element],
        centres: &'a [R::Element],
        branch: &'a Branch<R>,
    ) -> Self {
        let inner = Valuation { chain: branch.outer.chain.clone(), slope: branch.inner };
        let (slope, top) = (inner.of_x(), branch.degree() - 1);
        Self { f, centres, branch, excess: inner.weight(top) - times(top, slope), inner, slope }
    }

    pub(super) fn ring(&self) -> &R {
        ring_of(self.f)
    }

    /// Newton's iteration on `centres` from a power of the key. `None` if the guard digits run out.
    pub(super) fn refined_from_key(
        &self,
        centres: &[R::Element],
    ) -> Result<Option<Refined<R>>, Error> {
        let Branch { outer, multiplicity, cofactor, .. } = self.branch;
        let start = Approximation::from_key(centres, outer, *multiplicity, *cofactor)?;
        start.map_or(Ok(None), |start| self.refined(centres, start))
    }

    /// Newton's iteration on `centres` from `start`. `None` if the guard digits run out.
    pub(super) fn refined(
        &self,
        centres: &[R::Element],
        start: Approximation<R>,
    ) -> Result<Option<Refined<R>>, Error> {
        let Branch { outer, gap, .. } = self.branch;
        let (total, wanted) = (self.branch.total(), self.digits_wanted(self.f.len()));
        let gap_of = |remainder: &[R::Element]| Ok(outer.floors(remainder)?.least() - total);
        let refined = start.refine(centres, &self.inner, gap_of, |residual, defect| {
            let error = (residual - total).min(*gap) + (residual - total).min(defect);
            wanted.is_some_and(|wanted| error.exceeds(wanted) && defect.exceeds(rational(0)))
        })?;
        Ok(refined.defect.exceeds(rational(0)).then_some(refined))
    }

    /// By how much the errors of the iteration must exceed μ(g) to be hidden by those of the first
    /// `count` coefficients. `None` if all the guard digits are worth computing, as for a lattice,
    /// which keeps unknown digits.
    pub(super) fn digits_wanted(&self, count: usize) -> Option<Rational> {
        let Branch { outer, inner, .. } = self.branch;
        if self.ring().base_ring().model().has_lattice() || *inner != outer.slope {
            return None;
        }
        let finest = self.errors().take(count).reduce(Floor::max)?.value?;
        Some(finest - self.branch.total() + self.excess)
    }

    /// For each k, the valuation of xᵏ times the error of its coefficient.
    pub(super) fn errors(&self) -> impl DoubleEndedIterator<Item = Floor> {
        self.f.iter().enumerate().map(|(k, c)| Floor::of_error(c) + times(k, self.slope))
    }

    /// The floor of the `i`-th coefficient of a polynomial of lower degree than g with this `floor`.
    pub(super) fn at_coefficient(&self, floor: Floor, i: usize) -> Floor {
        floor - (self.excess + times(i, self.slope))
    }
}
