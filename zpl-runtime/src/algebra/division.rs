//! Long division of lists of coefficients, lowest degree first.

use super::base::Coefficient;
use super::convolution::{Support, check_products, product, takes_blocks};
use super::elimination::subtract_products;
use super::recurrence::{self, First, is_long};
pub(super) use crate::residue::finite::Division;
use crate::step::Series;
use crate::{BaseRing, Error, Padic};

/// A divisor: its leading coefficient, which is known not to be zero, and those below it.
pub(super) struct Divisor<'a, C = Padic> {
    /// `None` is a 1 with no error, which in the capped models no number is.
    pub(super) leading: Option<&'a C>,
    pub(super) lower: &'a [C],
}

impl<C> Clone for Divisor<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C> Copy for Divisor<'_, C> {}

impl<'a, C: Coefficient> Divisor<'a, C> {
    pub(super) fn monic(lower: &'a [C]) -> Self {
        Self { leading: None, lower }
    }

    /// Divides `dividend`. The quotient and the remainder have together as many coefficients as it has.
    pub(super) fn divide(
        self,
        ring: &impl BaseRing<Element = C>,
        dividend: &[C],
    ) -> Result<Division<C>, Error> {
        let Self { leading, lower } = self;
        let (low, high) = dividend.split_at(lower.len().min(dividend.len()));
        let support = Support::of(lower);
        let pairs = support.products(high.len(), 0..low.len());
        let is_block = takes_blocks(ring, dividend.len()) && is_long(low.len(), pairs);
        if !is_block {
            check_products(ring, pairs)?;
        }
        let reversed = |list: &[C]| list.iter().rev().cloned().collect::<Vec<_>>();

        // Highest degree first, this is a division of power series. The terms that it cancels are
        // never computed, so they leave no doubtful coefficient behind.
        let mut quotient = Vec::new();
        if let Some((top, rest)) = high.split_last() {
            let a = Series { constant: Some(top), rest: &reversed(rest) };
            let b = Series {
                constant: leading,
                rest: &reversed(&lower[lower.len().saturating_sub(rest.len())..]),
            };
            quotient = recurrence::quotient(ring, [a, b], high.len(), First::Newest)?;
            quotient.reverse();
        }

        let remainder = if is_block {
            let multiple = product(ring, lower, &quotient, 0..low.len())?;
            low.iter().zip(&multiple).map(|(a, b)| a.checked_sub(b)).collect::<Result<_, _>>()?
        } else {
            (low.iter().enumerate())
                .map(|(k, a)| subtract_products(ring, a, support.pairs(&quotient, k).rev()))
                .collect::<Result<_, _>>()?
        };
        Ok(Division { quotient, remainder })
    }

    /// The remainder of `a`·`b`.
    pub(super) fn product(
        self,
        ring: &impl BaseRing<Element = C>,
        a: &[C],
        b: &[C],
    ) -> Result<Vec<C>, Error> {
        Ok(self.divide(ring, &product(ring, a, b, 0..a.len() + b.len())?)?.remainder)
    }
}
