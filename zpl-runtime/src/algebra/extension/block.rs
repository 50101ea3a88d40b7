//! Sums of products of elements, as one block step.

use super::coordinates::Multiplicand;
use super::table::{LeftOut, MultiplicationTable};
use crate::residue::dense::polynomial::Product;
use crate::residue::dense::{Dense, Modulus, lower_to_min_plus};
use crate::residue::{self, INFINITY, Scalar, is_finite};
use crate::step::{Grading, Linearization, Operands, Pairing, least_floor};
use crate::{Error, Padic};

impl MultiplicationTable {
    /// The coordinates of the sum of the products of the pairs, unless scalar steps are quicker.
    #[track_caller]
    pub(super) fn sum_by_block(
        &self,
        pairs: &[[Multiplicand<'_>; 2]],
        left_out: &LeftOut<'_>,
    ) -> Result<Option<Vec<Padic>>, Error> {
        let terms = |x: Multiplicand<'_>| x.last() as u64 + 1;
        let products = pairs.iter().map(|&[x, y]| terms(x) * terms(y)).sum();
        let pairing = &TableProduct { table: self, count: pairs.len(), products, left_out };
        let operands =
            || Some([0, 1].map(|side| self.operands(pairs.iter().map(|pair| pair[side]))));
        self.ring.sums_of_products(&operands, pairing, products, u64::MAX)
    }

    /// The coordinates of the factors, one factor after the other.
    fn operands<'a>(&'a self, factors: impl Iterator<Item = Multiplicand<'a>>) -> Operands<'a> {
        let (mut states, mut constants) = (Vec::new(), Vec::new());
        for factor in factors {
            match factor {
                Multiplicand::Variables(numbers) => {
                    states.extend(
                        numbers.iter().map(|x| Some(x.state()).filter(|it| !it.is_surely_zero())),
                    );
                    constants.resize(states.len(), Scalar::ZERO);
                }
                Multiplicand::Exact(centres) => {
                    constants.extend_from_slice(&centres.scalars);
                    states.resize(constants.len(), None);
                }
            }
        }
        Operands::with_constants(&self.ring, states, constants)
    }
}

/// The pairs of `count` products of elements, whose factors follow each other in the operands.
struct TableProduct<'a> {
    table: &'a MultiplicationTable,
    count: usize,
    /// The products of two numbers that scalar steps would take.
    products: u64,
    left_out: &'a LeftOut<'a>,
}

impl Pairing for TableProduct<'_> {
    fn outputs(&self) -> usize {
        self.table.degree()
    }

    /// Scalar steps make all the coordinates or none, so each coordinate counts all the pairs.
    fn pairs(&self, _: usize) -> u64 {
        self.products
    }

    fn min_plus(&self, x: &[i64], y: &[i64], least: &mut [i64]) {
        let (grid, n) = (&self.table.grid, self.outputs());
        // The table is integral. So where precision is flat, the errors of the second factor lower nothing.
        let lowest = residue::least(x) + residue::least(y);
        if least.iter().all(|&least| least <= lowest) {
            return;
        }
        let mut cells = vec![INFINITY; grid.size];
        for (x, y) in x.chunks(n).zip(y.chunks(n)) {
            lower_to_min_plus(&mut cells, 0, &grid.spread(x, INFINITY), &grid.spread(y, INFINITY));
        }
        for ((least, &own), shares) in least.iter_mut().zip(&grid.cells).zip(self.table.shares()) {
            let sums = shares.map(|(cell, size)| cells[cell] + size.valuation);
            *least = sums.fold(cells[own].min(*least), i64::min);
        }
    }

    /// The table is integral, so one exponent serves all the coordinates of an element.
    fn grading(&self, [x, y]: [&[i64]; 2], _: &[i64]) -> Grading {
        let n = self.outputs();
        let sums: Vec<i64> = x
            .chunks(n)
            .zip(y.chunks(n))
            .map(|(x, y)| residue::least(x) + residue::least(y))
            .collect();
        let (output, mut factors) = (least_floor(&sums), [Vec::new(), Vec::new()]);
        for (x, y) in x.chunks(n).zip(y.chunks(n)) {
            // The second factor is often exact. Its exponent is then the one to keep high, so that
            // the first one's columns show how small they are.
            let second = if is_finite(residue::least(y)) {
                residue::least(y)
            } else {
                output - least_floor(x)
            };
            factors[0].extend(std::iter::repeat_n(output - second, n));
            factors[1].extend(std::iter::repeat_n(second, n));
        }
        Grading { factors, outputs: vec![output; n] }
    }

    fn multiply(&self, modulus: &Modulus, factors: &[[&Dense; 2]]) -> Dense {
        let n = self.outputs();
        let elements =
            |pair: &[&Dense; 2], i: usize| pair.map(|list| list.part(i * n..(i + 1) * n));
        let pairs: Vec<_> = factors
            .iter()
            .flat_map(|pair| (0..self.count).map(move |i| elements(pair, i)))
            .collect();
        let products: Vec<_> = pairs.iter().map(|[x, y]| Product::of(x, y)).collect();
        self.table.algebra(modulus.digits()).sum_of_products(&products)
    }

    fn work(&self, width: u64) -> u64 {
        let length = (self.count * self.table.grid.size) as u64;
        (100 + 3 * length).saturating_mul(width).saturating_mul(1 + width / 16)
    }

    fn dot(&self, _: usize) -> Result<Padic, Error> {
        unreachable!("one coordinate has all the pairs")
    }

    fn with_left_out(&self, k: usize, output: Linearization) -> Linearization {
        self.left_out.add_to(k, output)
    }
}
