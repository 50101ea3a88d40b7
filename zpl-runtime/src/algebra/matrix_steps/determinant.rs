//! The determinant, whose slopes are the entries of the adjugate.

use super::scaling::Scaling;
use super::{Floors, Limit, first_digits, greatest, is_capped, is_large, scaled, with_slopes};
use crate::residue::dense::matrix::{Decomposition, least_sums};
use crate::residue::{INFINITY, is_finite, least};
use crate::step::{Linearization, Operands, remainder_from};
use crate::{Error, Padic, Ring};

/// The determinant of a square matrix with these entries, unless scalar steps may give more digits.
pub(in crate::algebra) fn determinant(
    ring: &Ring,
    entries: &[Padic],
) -> Result<Option<Padic>, Error> {
    if !is_large(ring, entries.len().isqrt()) && !ring.has_exact_lattice() {
        return Ok(None);
    }
    let Some(mut matrix) = Operands::of(ring, entries) else { return Ok(None) };
    let Some(scaling) = Scaling::of(&matrix.profile.floors) else { return Ok(None) };
    matrix.exponents = scaling.exponents();
    let scale: i64 = scaling.rows.iter().chain(&scaling.columns).sum();
    let precisions = scaled(&matrix, &matrix.profile.precisions);
    let (n, fewest, most) = (scaling.rows.len(), least(&precisions), greatest(&precisions));
    let (arithmetic, cap) = (ring.arithmetic(), ring.rules().relative_cap);

    let mut digits = first_digits(ring, most);
    for _ in 0..2 {
        let _scratch = arithmetic.scratch();
        let modulus = &ring.modulus(digits);
        let decomposition = Decomposition::new(modulus, matrix.centres(modulus), n);
        let (divisors, last) = (decomposition.divisors(), decomposition.last_divisor());
        // The scaled adjugate is p^`floor` times an integral matrix, of which one entry is a unit.
        let floor = scale + divisors.iter().sum::<i64>() - last;
        let remainder = scale + higher_orders(&|i, j| precisions[i * n + j].min(digits), divisors);

        // The slopes need only the digits that reach the output's generator, which is at most `wanted`
        // above `floor`: the remainder, the rounding, or in `Interval` the least term of the differential.
        let wanted = match ring.model().has_lattice() {
            true if ring.model().is_sound() => remainder - floor,
            true => digits,
            false => most,
        };
        let low = &ring.modulus((digits.min(wanted + 1) - fewest).max(1));
        let accuracy = floor + digits.min(low.digits() + fewest);
        let unit = decomposition.unit_of_determinant();
        let value = arithmetic.unpack(&unit, floor + last, modulus);
        let output = if !ring.model().has_lattice() && precisions.iter().all(|&e| e == fewest) {
            // Where every entry has one precision, it does not matter which slope is the largest.
            let lower = |errors: &[&[i64]], bound: &mut [i64]| {
                bound[0] = floor + least(&scaled(&matrix, errors[0]))
            };
            Linearization::within(
                value,
                ring.rules().linear_bounds(&[&matrix.profile], 1, &lower).at(0),
            )
        } else {
            let (mut slopes, mut factor) =
                (decomposition.transposed_inverse(low), vec![0; low.words()]);
            low.reduce(&unit, &mut factor);
            low.multiply(slopes.run_mut(), &factor);
            with_slopes(value, entries, &|i| {
                arithmetic.unpack(slopes.entry(i), floor - matrix.exponents[i], low)
            })
        };
        let floors =
            Floors { linear: output.linear_floor(), is_attained: true, accuracy, remainder };
        if remainder < floors.linear.min(accuracy) {
            break;
        }
        let output = output.with_accuracy(accuracy);
        let value =
            ring.linearize(&output.with_remainder(remainder_from(remainder, is_capped(&matrix))))?;
        match floors.limit(&value) {
            Limit::Operands => return Ok(Some(value)),
            Limit::Accuracy => digits = cap + last,
            Limit::Bound => break,
        }
    }
    Ok(None)
}

/// A floor of the terms of order two and up, if the entry (i, j) has the precision `at(i, j)` and the
/// elementary divisors of the centres have these `floors`, in ascending order.
///
/// A term of order k is k errors, from different rows and columns, times a minor of the centres
/// of size n − k. That minor is a multiple of the product of the n − k first divisors.
pub(in crate::algebra) fn higher_orders(at: &dyn Fn(usize, usize) -> i64, floors: &[i64]) -> i64 {
    let n = floors.len();
    let (mut rows, mut columns) = (vec![INFINITY; n], vec![INFINITY; n]);
    for (i, row) in rows.iter_mut().enumerate() {
        for (j, column) in columns.iter_mut().enumerate() {
            let precision = at(i, j);
            (*row, *column) = (precision.min(*row), precision.min(*column));
        }
    }
    let [by_row, by_column, minors] = [&rows, &columns, floors].map(least_sums);
    let orders = (2..=n).map(|k| by_row[k].max(by_column[k]) + minors[n - k]);
    orders.filter(|&bound| is_finite(bound)).fold(INFINITY, i64::min)
}
