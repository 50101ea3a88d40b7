//! Gaussian elimination with full pivoting, behind determinants, systems, resultants and gcds.
//!
//! The choice of a pivot never makes a digit false: a pivot is not zero anywhere on its ball, and
//! every other entry takes part, whether or not it is distinguishable from zero.

use std::cmp::Reverse;

use super::checked;
use super::terms::is_exact_zero;
use crate::limits::check_exponent;
use crate::{Error, Padic, Ring};

/// `None` is a zero by construction. In the capped models no number is.
pub(super) type Entry = Option<Padic>;

pub(super) fn entry(x: &Padic) -> Entry {
    (!is_exact_zero(x)).then(|| x.clone())
}

/// Of the numbers that are distinguishable from zero, the place of the most precise among those of
/// least valuation.
pub(super) fn best_pivot<'a, P>(candidates: impl Iterator<Item = (P, &'a Padic)>) -> Option<P> {
    let known = candidates.filter(|(_, x)| x.precision_relative() > 0);
    known
        .min_by_key(|(_, x)| (x.valuation(), Reverse(x.precision_relative())))
        .map(|(place, _)| place)
}

/// Rows on which no further pivot can be found.
pub(super) struct Elimination {
    ring: Ring,
    /// Upper triangular in the first `rank` columns, with the pivots on the diagonal.
    rows: Vec<Vec<Entry>>,
    /// Where each column that may hold a pivot stood at first. The other columns follow these.
    origins: Vec<usize>,
    rank: usize,
    swaps: usize,
}

/// A place in the rows.
#[derive(Clone, Copy)]
struct Position {
    row: usize,
    column: usize,
}

impl Elimination {
    /// Eliminates with pivots from the first `width` columns. All entries are in `ring`.
    pub(super) fn new(ring: &Ring, rows: Vec<Vec<Entry>>, width: usize) -> Result<Self, Error> {
        let origins = (0..width).collect();
        let mut this = Self { ring: ring.clone(), rows, origins, rank: 0, swaps: 0 };
        while let Some(pivot) = this.next_pivot() {
            this.move_to_diagonal(pivot);
            let (done, rest) = this.rows.split_at_mut(this.rank + 1);
            for row in rest {
                clear_first_entry(&mut row[this.rank..], &done[this.rank][this.rank..])?;
            }
            this.rank += 1;
        }
        Ok(this)
    }

    /// The number of pivots. No matrix in the entries' balls has a lower rank.
    pub(super) fn rank(&self) -> usize {
        self.rank
    }

    /// The rows without a pivot, from the first column without one.
    pub(super) fn remainder(&self) -> impl Iterator<Item = &[Entry]> {
        self.rows[self.rank..].iter().map(|row| &row[self.rank..])
    }

    fn next_pivot(&self) -> Option<Position> {
        let columns = self.rank..self.origins.len();
        let positions = (self.rank..self.rows.len())
            .flat_map(|row| columns.clone().map(move |column| Position { row, column }));
        best_pivot(positions.filter_map(|at| Some((at, self.rows[at.row][at.column].as_ref()?))))
    }

    fn move_to_diagonal(&mut self, Position { row, column }: Position) {
        let k = self.rank;
        self.swaps += usize::from(row != k) + usize::from(column != k);
        self.rows.swap(k, row);
        self.origins.swap(k, column);
        self.rows.iter_mut().for_each(|row| row.swap(k, column));
    }

    /// The determinant of square rows.
    pub(super) fn determinant(ring: &Ring, rows: Vec<Vec<Entry>>) -> Result<Padic, Error> {
        let size = rows.len();
        let this = Self::new(ring, rows, size)?;
        // One doubtful entry is a factor like the pivots, and keeps its correlations.
        let diagonal: Option<Vec<&Padic>> = (0..size).map(|k| this.rows[k][k].as_ref()).collect();
        let Some(diagonal) = diagonal.filter(|_| size - this.rank <= 1) else {
            return this.vanishing_determinant();
        };
        let Some((&first, rest)) = diagonal.split_first() else { return Ok(ring.exact(1)) };
        let product =
            rest.iter().try_fold(first.clone(), |product, x| checked::mul(&product, x))?;
        Ok(if this.swaps.is_multiple_of(2) { product } else { -product })
    }

    /// The determinant when the remainder is a block of doubtful entries. Its differential is
    /// zero, so a bound is all that can be said, and the first-order models would not find it.
    fn vanishing_determinant(&self) -> Result<Padic, Error> {
        let valuation = |x: &Padic| x.valuation().finite();
        let block =
            self.remainder().map(|row| row.iter().map(|x| valuation(x.as_ref()?)).collect());
        let scale: i64 = (0..self.rank).filter_map(|k| valuation(self.rows[k][k].as_ref()?)).sum();
        let zero = self.ring.exact(0);
        let Some(bound) = least_transversal_bound(block.collect()) else { return Ok(zero) };
        Ok(zero.add_bigoh(check_exponent("valuation", scale + bound)?))
    }

    /// For n rows of rank n, the solution for the column that follows the first n by `index`.
    pub(super) fn solution(&self, index: usize) -> Result<Vec<Padic>, Error> {
        let n = self.rank;
        let mut unknowns: Vec<Entry> = vec![None; n];
        for (k, row) in self.rows.iter().enumerate().rev() {
            let pairs =
                (k + 1..n).filter_map(|j| row[j].as_ref().zip(unknowns[self.origins[j]].as_ref()));
            let rest = match &row[n + index] {
                Some(b) => Some(subtract_products(&self.ring, b, pairs)?),
                None => sum_of_products(&self.ring, pairs)?.map(|sum| -sum),
            };
            let quotient = rest.zip(row[k].as_ref()).map(|(rest, pivot)| rest.checked_div(pivot));
            unknowns[self.origins[k]] = quotient.transpose()?;
        }
        Ok(unknowns.into_iter().map(|x| x.unwrap_or_else(|| self.ring.exact(0))).collect())
    }
}

/// `start` − the sum of the products of the pairs; `start` itself if there are none.
pub(super) fn subtract_products<'a>(
    ring: &Ring,
    start: &Padic,
    pairs: impl Iterator<Item = (&'a Padic, &'a Padic)>,
) -> Result<Padic, Error> {
    let product = sum_of_products(ring, pairs)?;
    product.map_or_else(|| Ok(start.clone()), |product| checked::sub(start, &product))
}

fn sum_of_products<'a>(
    ring: &Ring,
    pairs: impl Iterator<Item = (&'a Padic, &'a Padic)>,
) -> Result<Entry, Error> {
    let mut pairs = pairs.peekable();
    pairs.peek().is_some().then(|| ring.dot(pairs)).transpose()
}

/// Subtracts from `row` the multiple of `pivot_row` that makes its first entry zero.
fn clear_first_entry(row: &mut [Entry], pivot_row: &[Entry]) -> Result<(), Error> {
    let (Some(first), Some(pivot)) = (row[0].take(), &pivot_row[0]) else { return Ok(()) };
    let factor = first.checked_div(pivot)?;
    for (target, source) in row.iter_mut().zip(pivot_row).skip(1) {
        let Some(source) = source else { continue };
        match target {
            Some(target) => checked::sub_product(target, &factor, source)?,
            None => *target = Some(checked::negated_product(&factor, source)?),
        }
    }
    Ok(())
}

/// A lower bound for every sum with one valuation from each row and each column, where `None` is
/// infinite: take each row's least out of it, then each column's.
fn least_transversal_bound(mut valuations: Vec<Vec<Option<i64>>>) -> Option<i64> {
    let mut bound = 0;
    for row in &mut valuations {
        let least = *row.iter().flatten().min()?;
        row.iter_mut().flatten().for_each(|v| *v -= least);
        bound += least;
    }
    for j in 0..valuations.len() {
        bound += valuations.iter().filter_map(|row| row[j]).min()?;
    }
    Some(bound)
}
