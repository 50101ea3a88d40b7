//! The parts of a product's two factors that bear on a range of degrees.

use std::ops::Range;

use super::remainders::rows_of;
use crate::residue::dense::{Dense, words};

/// The coefficients of some degrees in a polynomial.
#[derive(Clone)]
pub(super) struct Window<'a> {
    pub(super) polynomial: &'a Dense,
    pub(super) degrees: Range<usize>,
}

/// A window of one lane, times each lane of another. Neither is empty.
#[derive(Clone)]
pub(super) struct Term<'a> {
    pub(super) shared: Window<'a>,
    pub(super) lanes: Window<'a>,
}

impl<'a> Window<'a> {
    /// From the first coefficient that is not zero to the last.
    pub(super) fn new(polynomial: &'a Dense) -> Self {
        let is_present = |&i: &usize| !words::is_zero(polynomial.entry(i));
        let end = (0..polynomial.len()).rfind(is_present).map_or(0, |last| last + 1);
        Self { polynomial, degrees: (0..end).find(is_present).unwrap_or(0)..end }
    }

    pub(super) fn len(&self) -> usize {
        self.degrees.len()
    }

    /// The degrees of this window that give one of the `sums` with a degree of `other`.
    #[inline]
    pub(super) fn reaching(&self, sums: &Range<usize>, other: &Range<usize>) -> Range<usize> {
        let start = self.degrees.start.max((sums.start + 1).saturating_sub(other.end));
        start..self.degrees.end.min(sums.end.saturating_sub(other.start))
    }
}

impl Term<'_> {
    /// The part that bears on these `degrees`, if any does.
    pub(super) fn clipped(mut self, degrees: &Range<usize>) -> Option<Self> {
        self.shared.degrees = self.shared.reaching(degrees, &self.lanes.degrees);
        self.lanes.degrees = self.lanes.reaching(degrees, &self.shared.degrees);
        (self.overlap() > 0 && !degrees.is_empty()).then_some(self)
    }

    /// The degrees of the product.
    pub(super) fn degrees(&self) -> Range<usize> {
        let (a, b) = (&self.shared.degrees, &self.lanes.degrees);
        a.start + b.start..a.end + b.end - 1
    }

    /// The most pairs of coefficients that fall in one degree.
    pub(super) fn overlap(&self) -> usize {
        self.shared.len().min(self.lanes.len())
    }

    /// The rows of a cyclic product that holds both windows, and wraps nothing onto these `degrees`.
    pub(super) fn cyclic_rows(&self, degrees: &Range<usize>) -> usize {
        let own = self.degrees();
        let period = (degrees.end - own.start).max(own.end - degrees.start);
        let held = rows_of(&self.shared.degrees).len().max(rows_of(&self.lanes.degrees).len());
        period.div_ceil(8).max(held).max(2).next_power_of_two()
    }
}
