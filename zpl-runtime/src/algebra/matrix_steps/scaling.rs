//! The powers of p that can be taken out of the rows and the columns of a matrix.

use crate::progress;
use crate::residue::dense::matrix::least_in_columns;
use crate::residue::{INFINITY, is_finite};
use crate::step::least_floor;

/// Exponents for which `rows[i]` + `columns[j]` is at most the floor of each entry (i, j), with the
/// greatest sum. So the scaled matrix is integral, and has a floor of 0 in each row and each column, at
/// the places of some permutation.
pub(super) struct Scaling {
    pub(super) rows: Vec<i64>,
    pub(super) columns: Vec<i64>,
}

impl Scaling {
    /// The scaling of a square matrix with these floors: the potentials of the Hungarian method. `None` if
    /// every permutation meets an exact zero.
    pub(super) fn of(floors: &[i64]) -> Option<Self> {
        let n = floors.len().isqrt();
        let rows: Vec<i64> = floors.chunks(n).map(least_floor).collect();
        let mut this = Self { columns: column_exponents(floors, &rows), rows };
        let mut owners = vec![None; n];
        for row in 0..n {
            this.assign(floors, row, &mut owners)?;
        }
        Some(this)
    }

    /// Matches the row `start` with a column, along a shortest path to a free one. `owners[j]` is the row
    /// that is matched with column j.
    fn assign(&mut self, floors: &[i64], start: usize, owners: &mut [Option<usize>]) -> Option<()> {
        let n = owners.len();
        // For each column, its distance, and the column whose owner reaches it.
        let (mut distances, mut previous) = (vec![INFINITY; n], vec![None; n]);
        let (mut open, mut settled): (Vec<usize>, Vec<usize>) = ((0..n).collect(), Vec::new());
        let (mut row, mut reached, mut distance) = (start, None, 0);
        let end = loop {
            progress::work(open.len());
            let (mut nearest, mut least) = (0, i64::MAX);
            for (place, &j) in open.iter().enumerate() {
                let floor = floors[row * n + j];
                let through = distance + floor - self.rows[row] - self.columns[j];
                if through < distances[j] && is_finite(floor) {
                    (distances[j], previous[j]) = (through, reached);
                }
                let rank = 2 * distances[j] + i64::from(owners[j].is_some());
                if rank < least {
                    (nearest, least) = (place, rank);
                }
            }
            let column = open.swap_remove(nearest);
            distance = Some(distances[column]).filter(|&distance| is_finite(distance))?;
            let Some(owner) = owners[column] else { break column };
            settled.push(column);
            (row, reached) = (owner, Some(column));
        };
        self.rows[start] += distance;
        for j in settled {
            self.columns[j] -= distance - distances[j];
            self.rows[owners[j]?] += distance - distances[j];
        }
        let mut column = end;
        while let Some(before) = previous[column] {
            (owners[column], column) = (owners[before], before);
        }
        owners[column] = Some(start);
        Some(())
    }

    /// The exponent of each entry.
    pub(super) fn exponents(&self) -> Vec<i64> {
        outer_sum(&self.rows, &self.columns)
    }
}

/// The greatest exponent that can be taken out of each column of a matrix with these floors, after
/// `rows[i]` is taken out of each row i. It is 0 for a column of zeros.
pub(super) fn column_exponents(floors: &[i64], rows: &[i64]) -> Vec<i64> {
    let least = least_in_columns(floors, rows).into_iter();
    least.map(|least| if is_finite(least) { least } else { 0 }).collect()
}

/// The matrix whose entry (i, j) is `rows[i]` + `columns[j]`.
pub(super) fn outer_sum(rows: &[i64], columns: &[i64]) -> Vec<i64> {
    let mut sums = Vec::with_capacity(rows.len() * columns.len());
    rows.iter().for_each(|row| sums.extend(columns.iter().map(|column| row + column)));
    sums
}

pub(super) fn negated(exponents: &[i64]) -> Vec<i64> {
    exponents.iter().map(|exponent| -exponent).collect()
}
