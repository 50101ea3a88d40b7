//! Elimination on pivots of least valuation, which divides by units only.

use super::super::{Dense, Modulus, words};
use super::dot::Dot;
use super::square::Square;
use crate::progress::{self, Stage};

/// A square matrix with its rows and columns reordered, as L·D·U modulo p^k.
///
/// L and U are triangular with 1 on the diagonal, and D is diagonal. Read as integers, they define a
/// matrix M′ that is congruent to the one given, and invertible: a pivot that vanishes counts as p^k.
/// The methods describe M′.
pub(crate) struct Decomposition {
    modulus: Modulus,
    /// For each pivot, its row and its column in the given matrix.
    rows: Vec<usize>,
    columns: Vec<usize>,
    lower: Square,
    upper: Square,
    /// D is p^`divisors` times `units`.
    divisors: Vec<i64>,
    units: Dense,
    /// The inverses of the units.
    reciprocals: Dense,
}

/// A row that has no pivot yet.
struct Pending {
    row: usize,
    /// How many pivots have been eliminated from it.
    done: usize,
    /// A floor of its entries in the columns that have no pivot yet.
    floor: i64,
}

/// The columns of a solution X.
pub(crate) struct Solution {
    /// Column j of X times p^`shifts[j]`, in row j.
    pub(crate) transposed: Dense,
    /// For each column of X, the least s ≥ 0 for which p^s times it is integral.
    pub(crate) shifts: Vec<i64>,
}

impl Decomposition {
    /// Decomposes a `size`×`size` matrix. The pivots are eliminated from a row only when its floor
    /// says that it may hold the next one, and then all at once, by sums of products.
    pub(crate) fn new(modulus: &Modulus, entries: Dense, size: usize) -> Self {
        let (n, width, dot) = (size, modulus.words(), Dot::new(modulus, size));
        // Left of the next pivot, a row holds its entries of L·D. Row j of `above` is column j of U.
        let (mut rest, mut above) = (Square::new(entries, n), Square::zeros(modulus, n));
        let (mut rows, mut divisors) = (Vec::with_capacity(n), Vec::with_capacity(n));
        let (mut columns, mut units): (Vec<_>, _) = ((0..n).collect(), Dense::zeros(modulus, n, 1));
        let mut reciprocals = units.clone();
        let mut pending: Vec<_> = (0..n).map(|row| Pending { row, done: 0, floor: 0 }).collect();
        let stage = Stage::begin();
        while let Some(next) = (0..pending.len()).min_by_key(|&i| pending[i].floor) {
            let (k, Pending { row, done, floor }) = (rows.len(), &mut pending[next]);
            stage.reach_growing(k, n, 1);
            progress::work(n * k);
            for j in (*done + 1..n).filter(|_| *done < k && *floor < modulus.digits()) {
                let (left, target) =
                    rest.run_mut(*row, *done..j + 1).split_at_mut((j - *done) * width);
                let above = above.run(j, *done..j.min(k));
                dot.subtract(target, [[&left[..above.len()], above]]);
            }
            *done = k;
            let (place, least) = least_entry(modulus, rest.run(*row, k..n), *floor);
            if least > *floor {
                *floor = least;
                continue;
            }
            let row = pending.remove(next).row;
            if place > 0 {
                columns.swap(k, k + place);
                rest.swap_columns(k, k + place);
                above.swap_rows(k, k + place);
            }
            let mut pivot_row = rest.run(row, k..n).to_vec();
            modulus.shift_down(&mut pivot_row, least);
            pivot_row[0] |= u64::from(least == modulus.digits());
            let (unit, others) = pivot_row.split_at_mut(width);
            units.entry_mut(k).copy_from_slice(unit);
            modulus.invert(unit);
            reciprocals.entry_mut(k).copy_from_slice(unit);
            modulus.multiply(others, unit);
            others.chunks(width).zip(k + 1..).for_each(|(x, j)| above.set(j, k, x));
            rows.push(row);
            divisors.push(least);
        }

        let (mut lower, mut upper) = (Square::zeros(modulus, n), Square::zeros(modulus, n));
        for k in 0..n {
            let mut column: Vec<u64> = Vec::with_capacity((n - k) * width);
            rows[k + 1..].iter().for_each(|&row| column.extend(rest.at(row, k)));
            modulus.shift_down(&mut column, divisors[k]);
            modulus.multiply(&mut column, reciprocals.entry(k));
            for (x, i) in column.chunks(width).zip(k + 1..) {
                lower.set(i, k, x);
                upper.set(k, i, above.at(i, k));
            }
        }
        Self { modulus: modulus.clone(), rows, columns, lower, upper, divisors, units, reciprocals }
    }

    /// The row of each pivot.
    pub(crate) fn rows(&self) -> &[usize] {
        &self.rows
    }

    /// The column of each pivot. That is the first entry of least valuation in the pivot's row, in the
    /// order that the earlier swaps of columns have left.
    pub(crate) fn columns(&self) -> &[usize] {
        &self.columns
    }

    /// The valuations of the elementary divisors, in ascending order.
    pub(crate) fn divisors(&self) -> &[i64] {
        &self.divisors
    }

    /// The greatest of the [`divisors`](Self::divisors).
    pub(crate) fn last_divisor(&self) -> i64 {
        self.divisors.last().copied().unwrap_or(0)
    }

    /// The residue of the determinant's unit part.
    pub(crate) fn unit_of_determinant(&self) -> Vec<u64> {
        let mut product = vec![0; self.modulus.words()];
        product[0] = 1;
        (0..self.rows.len()).for_each(|k| self.modulus.multiply(&mut product, self.units.entry(k)));
        if is_odd(&self.rows) != is_odd(&self.columns) {
            self.modulus.negate(&mut product);
        }
        product
    }

    /// The transpose of the inverse, times p^[`last_divisor`](Self::last_divisor), which makes it
    /// integral.
    pub(crate) fn transposed_inverse(&self, modulus: &Modulus) -> Dense {
        let (n, width) = (self.rows.len(), modulus.words());
        let (lower, upper) = (self.lower.reduced(modulus), self.upper.reduced(modulus));
        let mut factors = self.reciprocals.reduced(modulus);
        if modulus.digits() > self.modulus.digits() {
            factors = self.units.reduced(modulus);
            (0..n).for_each(|k| modulus.invert(factors.entry_mut(k)));
        }
        for (k, divisor) in self.divisors.iter().enumerate() {
            modulus.shift_up(factors.entry_mut(k), self.last_divisor() - divisor);
        }
        let (mut inverse, mut vector) = (Square::zeros(modulus, n), vec![0; n * width]);
        let stage = Stage::begin();
        for (first, &row) in self.rows.iter().enumerate() {
            stage.reach(first, n);
            vector.fill(0);
            vector[first * width] = 1;
            substitute_forward(modulus, &lower, &mut vector);
            let entries = vector.chunks_mut(width).enumerate().skip(first);
            entries.for_each(|(k, x)| modulus.multiply(x, factors.entry(k)));
            substitute_back(modulus, &upper, &mut vector);
            vector.chunks(width).zip(&self.columns).for_each(|(x, &j)| inverse.set(row, j, x));
        }
        inverse.entries
    }

    /// An X for which column j of M′·X − B is zero modulo p^(k − `shifts[j]`). The columns of B are
    /// the rows of `transposed`.
    pub(crate) fn solve(&self, mut transposed: Dense) -> Solution {
        let (modulus, width) = (&self.modulus, self.modulus.words());
        let (mut vector, mut shifts) = (Vec::new(), Vec::new());
        for column in transposed.run_mut().chunks_mut(self.rows.len() * width) {
            vector.clear();
            self.rows.iter().for_each(|&i| vector.extend(&column[i * width..][..width]));
            substitute_forward(modulus, &self.lower, &mut vector);
            let by_divisor = vector.chunks(width).zip(&self.divisors).filter(|(_, d)| **d > 0);
            let shift = by_divisor.map(|(x, d)| d - modulus.valuation(x)).fold(0, i64::max);
            for ((k, x), divisor) in vector.chunks_mut(width).enumerate().zip(&self.divisors) {
                shift_by(modulus, x, shift - divisor);
                modulus.multiply(x, self.reciprocals.entry(k));
            }
            substitute_back(modulus, &self.upper, &mut vector);
            for (x, &j) in vector.chunks(width).zip(&self.columns) {
                words::copy(&mut column[j * width..][..width], x);
            }
            shifts.push(shift);
        }
        Solution { transposed, shifts }
    }

    /// S⁻¹ and S, where S is L with its rows put back. Row i of S⁻¹·M′ is a multiple of the i-th
    /// divisor.
    pub(crate) fn row_operations(&self, modulus: &Modulus) -> [Dense; 2] {
        let (lower, n, width) = (self.lower.reduced(modulus), self.rows.len(), modulus.words());
        let (mut inverse, mut basis) = (Square::zeros(modulus, n), Square::zeros(modulus, n));
        for (k, &row) in self.rows.iter().enumerate() {
            basis.run_mut(row, 0..k).copy_from_slice(lower.run(k, 0..k));
            basis.run_mut(row, k..n)[0] = 1;
            let mut vector = vec![0; n * width];
            vector[k * width] = 1;
            substitute_forward(modulus, &lower, &mut vector);
            vector.chunks(width).enumerate().for_each(|(i, x)| inverse.set(i, row, x));
        }
        [inverse.entries, basis.entries]
    }
}

/// The place and the valuation of the first residue of least valuation, where none is below `floor`.
pub(super) fn least_entry(modulus: &Modulus, run: &[u64], floor: i64) -> (usize, i64) {
    let mut best = (0, modulus.digits());
    for (place, x) in run.chunks(modulus.words()).enumerate() {
        if best.1 == floor {
            break;
        }
        let valuation = modulus.valuation(x);
        if valuation < best.1 {
            best = (place, valuation);
        }
    }
    best
}

/// Multiplies a run by p^k. If k is negative, p^−k must divide its representatives.
#[inline]
pub(crate) fn shift_by(modulus: &Modulus, run: &mut [u64], k: i64) {
    match k {
        0 => {}
        1.. => modulus.shift_up(run, k),
        _ => modulus.shift_down(run, -k),
    }
}

/// Divides `vector` by L, which is 1 on the diagonal and `lower` below it.
fn substitute_forward(modulus: &Modulus, lower: &Square, vector: &mut [u64]) {
    let (width, dot) = (modulus.words(), Dot::new(modulus, vector.len()));
    progress::work(vector.len() * vector.len());
    let first = vector.iter().take_while(|&&word| word == 0).count() / width;
    for i in first + 1..vector.len() / width {
        let (known, rest) = vector.split_at_mut(i * width);
        dot.subtract(&mut rest[..width], [[lower.run(i, first..i), &known[first * width..]]]);
    }
}

/// Divides `vector` by U, which is 1 on the diagonal and `upper` above it.
fn substitute_back(modulus: &Modulus, upper: &Square, vector: &mut [u64]) {
    let (width, n) = (modulus.words(), vector.len() / modulus.words());
    let dot = Dot::new(modulus, n);
    for i in (0..n).rev().skip(1) {
        let (rest, known) = vector.split_at_mut((i + 1) * width);
        dot.subtract(&mut rest[i * width..], [[upper.run(i, i + 1..n), known]]);
    }
}

fn is_odd(permutation: &[usize]) -> bool {
    let (mut places, mut is_odd) = (permutation.to_vec(), false);
    for i in 0..places.len() {
        while places[i] != i {
            let target = places[i];
            places.swap(i, target);
            is_odd = !is_odd;
        }
    }
    is_odd
}
