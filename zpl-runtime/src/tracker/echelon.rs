//! Row echelonisation of a dense matrix over Z/p^W.

use super::column::least_valuation;
use crate::residue::Kernel;

/// Makes an entry of least valuation among rows `row..` of `columns[0]` the pivot, in row `row`,
/// and clears the entries below it by row operations on all of `columns`.
///
/// Returns the pivot's valuation, or `None` if those entries are all zero.
pub(super) fn clear_below<K: Kernel>(
    kernel: &K,
    columns: &mut [Vec<K::Residue>],
    row: usize,
) -> Option<i64> {
    let least = least_valuation(kernel, &columns.first()?[row..])?;
    for column in columns.iter_mut() {
        column.swap(row, row + least.index);
    }
    let (first, others) = columns.split_first_mut()?;
    let (pivot, below) = first[row..].split_first_mut()?;

    let zero = kernel.zero();
    let height = below.iter().rposition(|entry| !kernel.is_zero(entry)).map_or(0, |last| last + 1);
    let below = &mut below[..height];
    if height > 0 && !others.is_empty() {
        if least.valuation > 0 {
            for entry in below.iter_mut() {
                *entry = kernel.shift_down(entry, least.valuation);
            }
        }
        let inverse = kernel.inverse(&kernel.shift_down(pivot, least.valuation));
        let minus_inverse = kernel.sub(&zero, &inverse);
        for column in others.iter_mut().filter(|column| !kernel.is_zero(&column[row])) {
            let factor = kernel.mul(&minus_inverse, &column[row]);
            kernel.add_multiple(&mut column[row + 1..][..height], &factor, below);
        }
    }
    below.fill(zero);
    Some(least.valuation)
}
