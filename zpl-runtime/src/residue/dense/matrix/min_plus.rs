//! Matrices of exponents, stored row by row. Their (min, +) product carries floors and precisions
//! through a product of matrices.

use crate::progress;
use crate::residue::vector::in_vectors;
use crate::residue::{self, INFINITY, is_finite};
use crate::sort::SortShared;

/// Lowers each entry of `least` to that of the (min, +) product of `a` and `b`, if it is above it.
/// `a` has `inner` columns and `b` as many rows. A term with an infinite entry is infinite.
///
/// With any weights w, a[i][k] + b[k][j] = (a[i][k] + w[k]) + (b[k][j] − w[k]), so the least of the
/// first part in row i plus that of the second in column j is a floor. The terms of a row are taken
/// by ascending first part, until no later one can lower an entry. With w[k] the least of b's row k,
/// that takes a few terms on flat and on graded matrices.
pub(crate) fn min_plus(a: &[i64], b: &[i64], inner: usize, least: &mut [i64]) {
    if a.is_empty() || b.is_empty() {
        return;
    }
    let columns = b.len() / inner;
    let weights = least_in_rows(b, columns);
    let column_floors = least_in_columns(b, &weights);
    let (mut parts, mut later) = (vec![0; inner], Vec::new());
    for (row, least) in a.chunks(inner).zip(least.chunks_mut(columns)) {
        for ((part, &x), &weight) in parts.iter_mut().zip(row).zip(&weights) {
            *part = if is_finite(x) && is_finite(weight) { x + weight } else { INFINITY };
        }
        progress::work(b.len());
        let mut taken = 0usize;
        // Adds term k to the row, unless it can lower no entry. That is tested after 1, 2, 4, … terms.
        let mut take = |k: usize| {
            let is_settled =
                |(&x, &floor): (&i64, &i64)| x <= parts[k] + floor || !is_finite(floor);
            if taken.is_power_of_two() && least.iter().zip(&column_floors).all(is_settled) {
                return false;
            }
            lower(least, row[k], &b[k * columns..][..columns]);
            taken += 1;
            true
        };
        let first = residue::least(&parts);
        if is_finite(first) && (0..inner).filter(|&k| parts[k] == first).all(&mut take) {
            later.clear();
            later.extend((0..inner).filter(|&k| parts[k] > first && is_finite(parts[k])));
            later.sort_unstable_by_key(|&k| parts[k]);
            later.iter().copied().all(take);
        }
    }
}

/// The least entry of each row of a matrix of this `width`.
pub(crate) fn least_in_rows(entries: &[i64], width: usize) -> Vec<i64> {
    entries.chunks(width).map(residue::least).collect()
}

/// The least entry of each column, after `offsets[i]` is subtracted from each row i.
pub(crate) fn least_in_columns(entries: &[i64], offsets: &[i64]) -> Vec<i64> {
    let mut least = vec![INFINITY; entries.len() / offsets.len()];
    for (row, offset) in entries.chunks(least.len()).zip(offsets) {
        lower(&mut least, -offset, row);
    }
    least
}

/// The sums of the 0, 1, 2, … least terms. A sum with an infinite term is infinite.
pub(crate) fn least_sums(terms: &[i64]) -> Vec<i64> {
    let mut sums = [&[0], terms].concat();
    sums[1..].order_with(Ord::cmp);
    (1..sums.len()).for_each(|k| sums[k] = (sums[k] + sums[k - 1]).min(INFINITY));
    sums
}

/// Lowers `least` to `shift` + `row`, where the row is finite.
fn lower(least: &mut [i64], shift: i64, row: &[i64]) {
    in_vectors(
        least,
        #[inline(always)]
        |least| {
            for (least, &x) in least.iter_mut().zip(row) {
                *least = (*least).min(if is_finite(x) { shift + x } else { i64::MAX });
            }
        },
    );
}
