//! Determinants, behind resultants and discriminants too.
//!
//! The derivative of a determinant is the adjugate, which is small near a matrix of corank 2, and
//! may be small at just the imprecise entries of any matrix. So the first-order models check the
//! terms of order two and up here, and add them where they are the larger.

use super::base::Coefficient;
use super::elimination::{Elimination, SparseEntry};
use super::matrix_steps::{self, higher_orders};
use crate::limits::check_exponent;
use crate::residue::dense::matrix::{least_in_columns, least_in_rows};
use crate::residue::{INFINITY, is_finite};
use crate::tracker::BigOh;
use crate::{BaseRing, Error, RingElement};

/// The determinant of the square matrix with these rows.
pub(super) fn determinant<R: BaseRing>(
    ring: &R,
    rows: Vec<Vec<SparseEntry<R::Element>>>,
) -> Result<R::Element, Error> {
    let size = rows.len();
    if size >= matrix_steps::LEAST_SIZE {
        let zero = ring.checked_zero()?;
        let entries: Vec<_> =
            rows.iter().flatten().map(|x| x.as_ref().unwrap_or(&zero).clone()).collect();
        if let Some(entries) = R::as_numbers(&entries)
            && let Some(value) = matrix_steps::determinant(ring.base_ring(), entries)?
        {
            return ring.embed(&value);
        }
    }
    if ring.base_ring().model().is_sound() {
        return product_of_pivots(ring, &Elimination::new(ring, rows, size)?);
    }
    let elimination = Elimination::new(ring, rows.clone(), size)?;
    let linear = product_of_pivots(ring, &elimination)?;
    let known = elimination.divisor_floors();
    let floors: Vec<_> =
        (0..size).map(|k| known[k.min(known.len() - 1)].unwrap_or(INFINITY)).collect();
    drop(elimination);

    // The higher orders have two floors. `quick` ignores the correlations of the entries. Only if it is
    // too low is the elimination run again by the proved rules, whose precision is the other.
    let tracked = |x: &R::Element| x.tracked_precision();
    let bound = |precision: &dyn Fn(&R::Element) -> i64| {
        higher_orders(&|i, j| rows[i][j].as_ref().map_or(INFINITY, precision), &floors)
    };
    let quick = bound(&tracked);
    if quick >= linear.precision().exponent {
        return Ok(linear);
    }
    let uncapped = |x: &R::Element| if x.is_precision_capped() { INFINITY } else { tracked(x) };
    let without_caps = bound(&uncapped);
    let proved = ring.base_ring().0.while_proved(|| {
        product_of_pivots(ring, &Elimination::new(ring, rows, size)?).map(|x| x.precision())
    });
    let proved = proved.unwrap_or(BigOh::remainder(quick));
    let exponent = quick.max(proved.exponent);
    if exponent >= linear.precision().exponent {
        return Ok(linear);
    }
    let is_capped = proved.is_capped() || without_caps > exponent;
    linear.with_error(BigOh::remainder(exponent).capped_if(is_capped))
}

fn product_of_pivots<R: BaseRing>(
    ring: &R,
    elimination: &Elimination<R>,
) -> Result<R::Element, Error> {
    // One doubtful entry is a factor like the pivots, and keeps its correlations.
    let diagonal: Option<Vec<&R::Element>> = elimination.diagonal().collect();
    let Some(diagonal) = diagonal.filter(|all| all.len() - elimination.rank() <= 1) else {
        return vanishing_determinant(ring, elimination);
    };
    let Some((&first, rest)) = diagonal.split_first() else { return ring.checked_one() };
    let product = rest.iter().try_fold(first.clone(), |product, x| product.checked_mul(x))?;
    if elimination.is_odd() { product.checked_neg() } else { Ok(product) }
}

/// The determinant when elimination leaves a block of doubtful entries, 2×2 or larger, or an exact
/// zero. Its differential is zero, so it is just an O-term.
fn vanishing_determinant<R: BaseRing>(
    ring: &R,
    elimination: &Elimination<R>,
) -> Result<R::Element, Error> {
    // Each term has one entry from each row and each column of the block. So a floor is the sum of the
    // least valuation in each row, and then of the least that is left in each column.
    let bound_over = |counts: fn(&&R::Element) -> bool| {
        let valuation =
            |x: &SparseEntry<R::Element>| x.as_ref().filter(counts)?.valuation().finite();
        let block: Vec<i64> =
            elimination.remainder().flatten().map(|x| valuation(x).unwrap_or(INFINITY)).collect();
        let rows = least_in_rows(&block, block.len().isqrt());
        let lines = [least_in_columns(&block, &rows), rows].concat();
        lines.iter().all(|&least| is_finite(least)).then(|| lines.iter().sum::<i64>())
    };
    let zero = ring.checked_zero()?;
    let Some(bound) = bound_over(|_| true) else { return Ok(zero) };
    let is_capped = bound_over(|x| !x.is_precision_capped()).is_none_or(|higher| higher > bound);
    let pivots = elimination.diagonal().take(elimination.rank());
    let scale: i64 = pivots.filter_map(|pivot| pivot?.valuation().finite()).sum();
    let exponent = check_exponent("valuation", scale + bound)?;
    zero.with_error(BigOh::input(exponent).capped_if(is_capped))
}
