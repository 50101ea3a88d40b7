//! Sums of products in an algebra with the basis ζʲ·πⁱ, for j < f and i < e, with one variable for
//! each coordinate.
//!
//! A product is taken as one of polynomials in ζ and π, on a grid of (2e − 1)×(2f − 1) cells. A table
//! then rewrites the cells outside the basis. Coordinate i·f + j belongs to ζʲ·πⁱ.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use smallvec::SmallVec;

use super::coordinates::{Centres, Multiplicand, plus_product};
use super::structure::Weights;
use crate::limits::MAX_EXPONENT;
use crate::model::{Node, Rules};
use crate::residue::dense::{Algebra, Grid, Modulus};
use crate::residue::{INFINITY, Scalar, Sign, is_finite};
use crate::step::Linearization;
use crate::tracker::BigOh;
use crate::{Error, Padic, Ring};

/// The table is kept as bare residues for so many moduli, which are enough for Newton's iteration.
const MOST_ALGEBRAS: usize = 24;

/// The errors of a sum of products that the table does not know of, in powers of π.
pub(super) struct LeftOut<'a> {
    pub(super) weights: &'a Weights,
    /// A floor of the errors from the table and from the rounding of the modulus.
    pub(super) accuracy: i64,
    /// A floor of the error from the O-terms of the modulus, if the lattice tracks it.
    pub(super) linear: i64,
    pub(super) remainder: BigOh,
    /// The error from the O-terms of the modulus, if the lattice does not track it.
    pub(super) from_modulus: BigOh,
    pub(super) drift: i64,
}

impl LeftOut<'_> {
    /// Coordinate `k` of the sum, with these errors.
    #[inline(always)]
    pub(super) fn add_to(&self, k: usize, output: Linearization) -> Linearization {
        let floor = |floor| self.weights.at(k, floor);
        let error = |error: BigOh| BigOh { exponent: floor(error.exponent), ..error };
        let accuracy = floor(self.accuracy);
        output
            .with_accuracy(if is_finite(accuracy) { accuracy.min(MAX_EXPONENT) } else { INFINITY })
            .with_linear_floor(floor(self.linear))
            .with_remainder(error(self.remainder))
            .with_error(error(self.from_modulus))
            .with_drift(floor(self.drift))
    }
}

/// Adds `a`·`b` to a sum of nodes, where `None` is the empty sum.
#[inline(always)]
fn add_product(rules: &Rules, sum: &mut Option<Node>, a: &Node, b: &Node) {
    let product = rules.product(a, b).node;
    match sum {
        Some(sum) => *sum = rules.sum(sum, Sign::Plus, &product).node,
        None => *sum = Some(product),
    }
}

/// The derivatives of a product with respect to the coordinates of one factor.
struct Jacobian<'a> {
    operands: &'a [Padic],
    /// The columns, one after the other. A diagonal matrix has its first column only, whose first entry repeats.
    columns: Vec<Scalar>,
    is_diagonal: bool,
}

/// How the basis vectors multiply, with the working digits of one ring.
pub(super) struct MultiplicationTable {
    pub(super) ring: Ring,
    pub(super) e: usize,
    f: usize,
    pub(super) grid: Rc<Grid>,
    /// The size of each of the grid's [shares](Grid::shares), in their order.
    sizes: Centres,
    /// The table as bare residues, for the moduli that were last asked for.
    algebras: RefCell<VecDeque<Rc<Algebra>>>,
}

impl MultiplicationTable {
    /// `monomials[i·(2f − 1) + j]` has the coordinates of ζʲ·πⁱ, which are integral.
    pub(super) fn new(ring: &Ring, e: usize, f: usize, monomials: &[Vec<Padic>]) -> Self {
        let cells: Vec<usize> = (0..e * f).map(|k| k / f * (2 * f - 1) + k % f).collect();
        let mut shares = vec![Vec::new(); e * f];
        for cell in (0..monomials.len()).filter(|cell| cells.binary_search(cell).is_err()) {
            for (shares, c) in shares.iter_mut().zip(&monomials[cell]) {
                shares.extend((!c.state().ball.centre.is_zero()).then_some(cell));
            }
        }
        let sizes = shares.iter().enumerate().flat_map(|(k, shares)| {
            shares.iter().map(move |&cell| ring.centre_from(&monomials[cell][k]))
        });
        let sizes = Centres::new(ring, sizes);
        let grid = Rc::new(Grid { cells, size: monomials.len(), shares });
        Self { ring: ring.clone(), e, f, grid, sizes, algebras: RefCell::default() }
    }

    pub(super) fn degree(&self) -> usize {
        self.grid.cells.len()
    }

    /// The cells outside the basis that have a share in each coordinate, with the sizes of the shares.
    #[inline]
    pub(super) fn shares(&self) -> impl Iterator<Item = impl Iterator<Item = (usize, Scalar)>> {
        let mut sizes = &self.sizes.scalars[..];
        self.grid.shares.iter().map(move |cells| {
            let own = sizes.split_off(..cells.len()).expect("each share has a size");
            cells.iter().copied().zip(own.iter().copied())
        })
    }

    /// The integers modulo p^`digits`. Beyond the working digits its table is that of the centres.
    pub(super) fn algebra(&self, digits: i64) -> Rc<Algebra> {
        let algebras = &mut *self.algebras.borrow_mut();
        if let Some(known) = algebras.iter().find(|it| it.modulus.digits() == digits) {
            return Rc::clone(known);
        }
        let modulus = Modulus::new(self.ring.arithmetic().prime(), digits);
        let (table, grid) = (self.sizes.packed(0, &modulus), Rc::clone(&self.grid));
        algebras.truncate(MOST_ALGEBRAS - 1);
        algebras.push_front(Rc::new(Algebra { modulus, grid, table }));
        Rc::clone(&algebras[0])
    }

    /// The coordinates for a grid of scalars, which is left empty.
    fn reduce(&self, grid: &mut [Scalar], coordinates: &mut [Scalar]) {
        let arithmetic = self.ring.arithmetic();
        for ((c, &own), shares) in coordinates.iter_mut().zip(&self.grid.cells).zip(self.shares()) {
            *c = shares.fold(grid[own], |sum, (cell, size)| {
                plus_product(arithmetic, sum, grid[cell], size)
            });
        }
        grid.fill(Scalar::ZERO);
    }

    /// The product of `y` by the first `count` basis vectors: columns of its matrix. The scalars last
    /// as long as the caller's scratch scope.
    fn multiples(&self, y: Multiplicand<'_>, count: usize) -> Vec<Scalar> {
        let (n, mut grid) = (self.degree(), vec![Scalar::ZERO; self.grid.size]);
        let mut columns = Vec::with_capacity(count * n);
        columns.extend(y.scalars());
        columns.resize(count * n, Scalar::ZERO);
        for k in 1..count {
            // From an earlier column, by ζ or by π.
            let step = if k % self.f > 0 { 1 } else { self.f };
            for (&cell, &c) in self.grid.cells.iter().zip(&columns[(k - step) * n..]) {
                grid[cell + self.grid.cells[step]] = c;
            }
            self.reduce(&mut grid, &mut columns[k * n..][..n]);
        }
        columns
    }

    /// `x`·`y`, right to W digits beyond v(`x`) + v(`y`), apart from the table's own error.
    pub(super) fn product_by_steps(&self, x: &Centres, y: &Centres) -> Centres {
        let arithmetic = self.ring.arithmetic();
        let _scratch = arithmetic.scratch();
        let mut grid = vec![Scalar::ZERO; self.grid.size];
        for (&left, &a) in self.grid.cells.iter().zip(&x.scalars) {
            for (&right, &b) in self.grid.cells.iter().zip(&y.scalars) {
                grid[left + right] = plus_product(arithmetic, grid[left + right], a, b);
            }
        }
        let mut coordinates = vec![Scalar::ZERO; self.degree()];
        self.reduce(&mut grid, &mut coordinates);
        Centres::new(&self.ring, coordinates)
    }

    /// An approximation to 1/`y`, by elimination on its matrix. In a field that is a multiple of
    /// an isometry, so the largest pivots lose no digit.
    pub(super) fn inverse_by_elimination(&self, y: &Centres) -> Centres {
        let (arithmetic, n) = (self.ring.arithmetic(), self.degree());
        let _scratch = arithmetic.scratch();
        let columns = self.multiples(Multiplicand::Exact(y), n);
        let equation = |i: usize| {
            let side = if i == 0 { arithmetic.one() } else { Scalar::ZERO };
            Centres::new(&self.ring, columns[i..].iter().step_by(n).copied().chain([side]))
        };
        // Each equation goes with the valuation of its basis vector.
        let mut rows: Vec<_> = (0..n).map(|i| (equation(i), (i / self.f) as i64)).collect();
        let over = |a, b| arithmetic.quotient(a, b, arithmetic.digits());
        for k in 0..n {
            let valuation =
                |i: &usize| self.e as i64 * rows[*i].0.scalars[k].valuation + rows[*i].1;
            let best = (k..n).min_by_key(valuation).expect("k < n");
            rows.swap(k, best);
            let (done, rest) = rows.split_at_mut(k + 1);
            let pivot_row = &done[k].0;
            for (row, _) in rest.iter_mut().filter(|(row, _)| !row.scalars[k].is_zero()) {
                let factor = arithmetic.negative(over(row.scalars[k], pivot_row.scalars[k]));
                row.add_multiple(k + 1, factor, pivot_row);
            }
        }
        let mut unknowns = vec![Scalar::ZERO; n];
        for (k, (Centres { scalars: row, .. }, _)) in rows.iter().enumerate().rev() {
            let add = |sum, j: usize| plus_product(arithmetic, sum, row[j], unknowns[j]);
            let known = (k + 1..n).fold(Scalar::ZERO, add);
            unknowns[k] = over(arithmetic.sum(row[n], Sign::Minus, known), row[k]);
        }
        Centres::new(&self.ring, unknowns)
    }

    /// The forward pass, by the model's own rules: one dot product for each cell, and then the table.
    fn forward(&self, pairs: &[[Multiplicand<'_>; 2]]) -> Vec<Option<Node>> {
        let (rules, cells) = (self.ring.rules(), &self.grid.cells);
        // Each factor in its cells, up to the last that may not be zero.
        let mut nodes = Vec::with_capacity(2 * pairs.len() * cells.len());
        let mut spread = |x: Multiplicand<'_>| {
            let start = nodes.len();
            for (k, &cell) in cells[..=x.last()].iter().enumerate() {
                nodes.resize(start + cell, None);
                nodes.push(x.node(k));
            }
            start..nodes.len()
        };
        let places: SmallVec<[_; 2]> = pairs.iter().map(|&[x, y]| [spread(x), spread(y)]).collect();
        let mut terms = SmallVec::<[[&Node; 2]; 32]>::new();
        let sum = |cell: usize| {
            terms.clear();
            for [x, y] in places.iter().map(|pair| pair.clone().map(|places| &nodes[places])) {
                for left in (cell + 1).saturating_sub(y.len())..x.len().min(cell + 1) {
                    if let (Some(a), Some(b)) = (&x[left], &y[cell - left]) {
                        terms.push([a, b]);
                    }
                }
            }
            (!terms.is_empty()).then(|| rules.dot(&terms, |node| *node))
        };
        let mut grid: Vec<_> = (0..self.grid.size).map(sum).collect();
        for (&own, shares) in self.grid.cells.iter().zip(self.shares()) {
            for (cell, size) in shares {
                if let Some(weight) = grid[cell] {
                    add_product(rules, &mut grid[own], &weight, &Node::constant(size));
                }
            }
        }
        grid
    }

    /// The coordinates of the sum of the products of the pairs. Its differential has one more
    /// term if there is a `slope`: the errors of the first factor, times the second.
    #[track_caller]
    pub(super) fn sum_by_steps(
        &self,
        pairs: &[[Multiplicand<'_>; 2]],
        slope: Option<[Multiplicand<'_>; 2]>,
        left_out: &LeftOut<'_>,
    ) -> Result<Vec<Padic>, Error> {
        let (n, _scratch) = (self.degree(), self.ring.arithmetic().scratch());
        let grid = self.forward(pairs);

        let mut jacobians = Vec::new();
        if self.ring.0.wants_partials() {
            for [x, y] in pairs.iter().flat_map(|&[x, y]| [[x, y], [y, x]]).chain(slope) {
                if let Multiplicand::Variables(operands) = x {
                    let (operands, is_diagonal) = (&operands[..=x.last()], y.last() == 0);
                    let columns = self.multiples(y, if is_diagonal { 1 } else { operands.len() });
                    jacobians.push(Jacobian { operands, columns, is_diagonal });
                }
            }
        }
        let mut operands = jacobians.iter().flat_map(|jacobian| jacobian.operands);
        let first = operands.find(|x| !x.is_surely_zero());
        let (mut coordinates, mut terms) =
            (Vec::with_capacity(n), SmallVec::with_capacity(n * jacobians.len()));
        for (k, &cell) in self.grid.cells.iter().enumerate() {
            terms.clear();
            for Jacobian { operands, columns, is_diagonal } in &jacobians {
                let (operands, row) = match is_diagonal {
                    true => (operands.get(k..=k).unwrap_or_default(), &columns[..]),
                    false => (*operands, &columns[k..]),
                };
                for (operand, &partial) in operands.iter().zip(row.iter().step_by(n)) {
                    if !partial.is_zero() && !operand.state().is_surely_zero() {
                        terms.push(operand.state().term(partial));
                    }
                }
            }
            // With no term at all the coordinate would count as an input.
            terms.extend(first.filter(|_| terms.is_empty()).map(|x| x.state().term(Scalar::ZERO)));
            let node = grid[cell].unwrap_or(Node::constant(Scalar::ZERO));
            let mut output = left_out.add_to(k, Linearization::of_node(node));
            output.terms = terms;
            coordinates.push(self.ring.linearize(&output)?);
            terms = output.terms;
        }
        Ok(coordinates)
    }
}
