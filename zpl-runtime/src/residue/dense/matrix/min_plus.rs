//! The (min, +) product, which carries floors and precisions through a product of matrices.

use crate::progress;
use crate::residue::vector::in_vectors;
use crate::residue::{INFINITY, is_finite};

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
    let weights: Vec<i64> = b.chunks(columns).map(|row| smallest(row.iter().copied())).collect();
    let mut column_floors = vec![INFINITY; columns];
    for (row, &weight) in b.chunks(columns).zip(&weights) {
        lower(&mut column_floors, -weight, row);
    }
    let (mut parts, mut later) = (vec![0; inner], Vec::new());
    for (row, least) in a.chunks(inner).zip(least.chunks_mut(columns)) {
        for ((part, &x), &weight) in parts.iter_mut().zip(row).zip(&weights) {
            *part = if is_finite(x) && is_finite(weight) { x + weight } else { INFINITY };
        }
        progress::work(b.len());
        let mut taken = 0usize;
        // Takes term k, unless a look, which is due whenever the terms have doubled, shows it needless.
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
        let first = smallest(parts.iter().copied());
        if is_finite(first) && (0..inner).filter(|&k| parts[k] == first).all(&mut take) {
            later.clear();
            later.extend((0..inner).filter(|&k| parts[k] > first && is_finite(parts[k])));
            later.sort_unstable_by_key(|&k| parts[k]);
            later.iter().copied().all(take);
        }
    }
}

fn smallest(exponents: impl Iterator<Item = i64>) -> i64 {
    exponents.fold(INFINITY, i64::min)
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
