//! The block steps of determinants, systems and characteristic polynomials over Q_p.
//!
//! A step is kept where its own generator does not limit a result. That result then has the precision
//! that the differential gives, which no sequence of scalar steps exceeds. Where the generator's
//! rounding limits it, the step is taken again with more digits; after that, the caller takes scalar
//! steps. `docs/models.md` proves each bound.

mod charpoly;
mod determinant;
mod frame;
mod pivots;
mod scaling;
mod systems;

pub(super) use charpoly::{charpoly, may_be_graded};
pub(super) use determinant::{determinant, higher_orders};
pub(super) use pivots::{Pivots, pivots};
pub(super) use systems::solve;

use crate::residue::{INFINITY, Scalar, integer, is_finite};
use crate::step::{Linearization, Operands};
use crate::{Padic, Ring};

/// Below this size of a matrix, scalar steps are quicker.
pub(super) const LEAST_SIZE: usize = 10;

/// Whether elimination is quicker on bare residues than by scalar steps, for a matrix of this `size`. The
/// ring's own long residues need no division, so there a step must have more products to share each one.
fn is_large(ring: &Ring, size: usize) -> bool {
    size >= LEAST_SIZE + words(ring) / 2
}

/// Whether a characteristic polynomial is quicker as a block step. Scalar steps have Karatsuba's product.
pub(super) fn is_large_for_charpoly(ring: &Ring, size: usize) -> bool {
    size >= LEAST_SIZE + words(ring) / 128
}

/// About the words of a residue at the relative cap.
fn words(ring: &Ring) -> usize {
    (integer::log2(ring.arithmetic().prime()) * ring.rules().relative_cap as f64) as usize / 64
}

fn has_exact_tracker(ring: &Ring) -> bool {
    ring.model().has_lattice() && ring.0.joint().is_none()
}

/// The floors of the errors that a step adds to an output, and of its linear part.
#[derive(Clone, Copy)]
struct Floors {
    linear: i64,
    /// Whether some point of the operands' balls has a linear part of that valuation.
    is_attained: bool,
    accuracy: i64,
    remainder: i64,
}

/// What limits the precision of an output. The worse comes later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Limit {
    /// The operands or the caps, so that no method would give more digits.
    Operands,
    /// The step's own rounding.
    Accuracy,
    /// A bound that may be too low.
    Bound,
}

impl Floors {
    fn limit(self, output: &Padic) -> Limit {
        let (rules, precision) = (output.ring().rules(), output.precision().exponent);
        let valuation = output.state().valuation();
        let is_linear = match rules.model().has_lattice() {
            true => {
                precision < self.accuracy.min(self.remainder).min(self.linear + rules.relative_cap)
            }
            false => self.is_attained && precision >= self.linear,
        };
        if is_linear || precision >= rules.absolute_cap.min(valuation + rules.relative_cap) {
            Limit::Operands
        } else if precision == self.accuracy && precision < self.remainder {
            Limit::Accuracy
        } else {
            Limit::Bound
        }
    }
}

/// The least and the greatest of the exponents that are finite.
#[derive(Clone, Copy)]
struct Extremes {
    least: i64,
    most: i64,
}

impl Extremes {
    /// With none that is finite, both are infinite.
    fn of(exponents: &[i64]) -> Self {
        let finite = exponents.iter().copied().filter(|&exponent| is_finite(exponent));
        Self {
            least: finite.clone().fold(INFINITY, i64::min),
            most: finite.max().unwrap_or(INFINITY),
        }
    }
}

/// An output with this `value`, and the `slope` with respect to each entry.
fn with_slopes(value: Scalar, entries: &[Padic], slope: &dyn Fn(usize) -> Scalar) -> Linearization {
    let mut output = Linearization::at(value);
    output.terms.reserve(entries.len());
    for (i, x) in entries.iter().enumerate().filter(|(_, x)| !x.is_surely_zero()) {
        let slope = slope(i);
        if !slope.is_zero() {
            output.add_slope(x, slope);
        }
    }
    output
}

/// The digits with which a step first computes, if errors from `known` digits on leave every output
/// as it is in `Interval`. A lattice may use all the digits of the cap later.
fn first_digits(ring: &Ring, known: i64) -> i64 {
    let cap = ring.rules().relative_cap;
    if ring.model().has_lattice() { cap } else { cap.min(known + 1) }
}

/// Floors of the operands' errors, each less its operand's exponent.
fn scaled(operands: &Operands<'_>, errors: &[i64]) -> Vec<i64> {
    errors.iter().zip(&operands.exponents).map(|(error, exponent)| error - exponent).collect()
}

/// Whether the caps limit a least precise operand, so that higher ones would shrink a remainder.
fn is_capped(operands: &Operands<'_>) -> bool {
    let least = |is_capped| least(&scaled(operands, &operands.profile.precisions_where(is_capped)));
    least(true) <= least(false)
}

fn least(exponents: &[i64]) -> i64 {
    exponents.iter().copied().fold(INFINITY, i64::min)
}

/// The least entry of each row of a matrix of this `width`.
fn least_in_rows(entries: &[i64], width: usize) -> Vec<i64> {
    entries.chunks(width).map(least).collect()
}

fn least_in_columns(entries: &[i64], width: usize) -> Vec<i64> {
    let mut least = vec![INFINITY; width];
    for row in entries.chunks(width) {
        least.iter_mut().zip(row).for_each(|(least, &x)| *least = x.min(*least));
    }
    least
}

/// For each column of `floors`, the least of its entries less the `offsets` of their rows.
pub(super) fn columns_under(floors: &[i64], offsets: &[i64]) -> Vec<i64> {
    let mut least = vec![INFINITY; floors.len() / offsets.len()];
    for (row, offset) in floors.chunks(least.len()).zip(offsets) {
        least.iter_mut().zip(row).for_each(|(least, floor)| *least = (*least).min(floor - offset));
    }
    least.into_iter().map(|least| if is_finite(least) { least } else { 0 }).collect()
}

/// The matrix of the sums of an exponent of its row and one of its column.
pub(super) fn outer_sum(rows: &[i64], columns: &[i64]) -> Vec<i64> {
    let mut sums = Vec::with_capacity(rows.len() * columns.len());
    rows.iter().for_each(|row| sums.extend(columns.iter().map(|column| row + column)));
    sums
}
