//! The product of two matrices.

use super::scaling::{column_exponents, negated, outer_sum};
use crate::residue::dense::matrix::{Factor, add_product, min_plus};
use crate::residue::dense::{Dense, Modulus};
use crate::step::{Grading, Operands, Pairing, least_floor};
use crate::{Error, Padic, Ring};

/// The entries of the product of a `rows`×`inner` matrix by an `inner`×`columns` one, whose entries are the
/// `factors`. `None` if scalar steps are quicker.
pub(in crate::algebra) fn product(
    ring: &Ring,
    factors: [&[Padic]; 2],
    [rows, inner, columns]: [usize; 3],
) -> Result<Option<Vec<Padic>>, Error> {
    let pairing = MatrixProduct { ring, factors, rows, inner, columns };
    let pairs = (rows * columns * inner) as u64;
    ring.sums_of_products(&|| Operands::of_both(ring, factors), &pairing, pairs, u64::MAX)
}

struct MatrixProduct<'a> {
    ring: &'a Ring,
    factors: [&'a [Padic]; 2],
    rows: usize,
    inner: usize,
    columns: usize,
}

impl Pairing for MatrixProduct<'_> {
    fn outputs(&self) -> usize {
        self.rows * self.columns
    }

    fn pairs(&self, _: usize) -> u64 {
        self.inner as u64
    }

    fn min_plus(&self, x: &[i64], y: &[i64], least: &mut [i64]) {
        min_plus(x, y, self.inner, least);
    }

    /// Takes powers of p out of the first factor's rows and columns, gives the latter to the second
    /// factor's rows, and takes powers out of its columns.
    fn grading(&self, [x, y]: [&[i64]; 2], _: &[i64]) -> Grading {
        let rows: Vec<i64> = x.chunks(self.inner).map(least_floor).collect();
        let inner = column_exponents(x, &rows);
        let opposite = negated(&inner);
        let columns = column_exponents(y, &opposite);
        let factors = [outer_sum(&rows, &inner), outer_sum(&opposite, &columns)];
        Grading { factors, outputs: outer_sum(&rows, &columns) }
    }

    fn multiply(&self, modulus: &Modulus, factors: &[[&Dense; 2]]) -> Dense {
        let lanes = factors[0][0].lanes().max(factors[0][1].lanes());
        let mut sum = Dense::zeros(modulus, self.outputs(), lanes);
        for [x, y] in factors {
            let (x, y) =
                (Factor::new(x, self.rows, self.inner), Factor::new(y, self.inner, self.columns));
            add_product(modulus, &mut sum, x, y);
        }
        sum
    }

    fn work(&self, width: u64) -> u64 {
        let entries = (self.factors[0].len() + self.factors[1].len() + self.outputs()) as u64;
        let products = (self.outputs() * self.inner) as u64;
        (400 + 2 * entries + products / 8).saturating_mul(width).saturating_mul(1 + width / 4)
    }

    fn dot(&self, k: usize) -> Result<Padic, Error> {
        let ([x, y], i, j) = (self.factors, k / self.columns, k % self.columns);
        let row = &x[i * self.inner..][..self.inner];
        self.ring.dot(row.iter().zip(y[j..].iter().step_by(self.columns)))
    }
}
