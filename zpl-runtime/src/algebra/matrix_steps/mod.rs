//! The block steps of matrices over Q_p. "Block steps" in `docs/models.md` proves each bound.
//!
//! A product has the digits of its scalar steps. A determinant, a system or a characteristic polynomial
//! adds two errors of its own to each output: a rounding, and the terms of order two and up. So it checks
//! afterwards what [limits](Limit) the output:
//!
//! - If the operands do, it has the precision of the differential, which no scalar steps exceed.
//! - If the rounding does, the step is taken once more, with more digits.
//! - Otherwise the caller takes scalar steps.

mod charpoly;
mod determinant;
mod frame;
mod pivots;
mod product;
mod scaling;
mod systems;

pub(super) use charpoly::charpoly;
pub(super) use determinant::{determinant, higher_orders};
pub(super) use pivots::{Pivots, pivots};
pub(super) use product::product;
pub(super) use systems::solve;

use crate::residue::dense::Modulus;
use crate::residue::{INFINITY, Scalar, integer, is_finite, least};
use crate::step::{Linearization, Operands};
use crate::{Padic, Ring};

/// Below this size of a matrix, scalar steps are quicker.
pub(super) const LEAST_SIZE: usize = 10;

/// Whether elimination is quicker on bare residues than by scalar steps, for a matrix of this `size`. The
/// threshold rises with the cap: a long bare residue is reduced by a division, and the ring's own are not.
fn is_large(ring: &Ring, size: usize) -> bool {
    size >= LEAST_SIZE + words(ring) / 2
}

/// Whether a characteristic polynomial is quicker as a block step. The threshold rises with the cap, since
/// only the scalar steps use Karatsuba's product.
pub(super) fn is_large_for_charpoly(ring: &Ring, size: usize) -> bool {
    size >= LEAST_SIZE + words(ring) / 128
}

/// About the words of a residue at the relative cap.
fn words(ring: &Ring) -> usize {
    (integer::log2(ring.arithmetic().prime()) * ring.rules().relative_cap as f64) as usize / 64
}

impl Ring {
    /// p^`digits`.
    fn modulus(&self, digits: i64) -> Modulus {
        Modulus::new(self.arithmetic().prime(), digits)
    }
}

/// The floors of the three parts of an output's error.
#[derive(Clone, Copy)]
struct Floors {
    /// The floor of the differential on the operands' balls.
    linear: i64,
    /// Whether the differential has the valuation `linear` at some point of those balls.
    is_attained: bool,
    /// The floor of the step's own rounding.
    accuracy: i64,
    /// The floor of the terms of order two and up.
    remainder: i64,
}

/// What limits the precision of an output. They are ordered from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Limit {
    /// The operands or the caps, so that no method would give more digits.
    Operands,
    /// The step's own rounding.
    Accuracy,
    /// The remainder, or a floor of the linear part that may not be attained.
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

/// The greatest of the exponents that are finite, or [`INFINITY`] if none is.
fn greatest(exponents: &[i64]) -> i64 {
    exponents.iter().copied().filter(|&exponent| is_finite(exponent)).max().unwrap_or(INFINITY)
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

/// The digits of a step's first attempt, for operands with at most `known` digits. `Interval` needs just
/// one more. A lattice gets all those of the cap, since errors may cancel later and uncover them.
fn first_digits(ring: &Ring, known: i64) -> i64 {
    let cap = ring.rules().relative_cap;
    if ring.model().has_lattice() { cap } else { cap.min(known + 1) }
}

/// The floors of the `errors` after scaling: each less the exponent of its operand.
fn scaled(operands: &Operands<'_>, errors: &[i64]) -> Vec<i64> {
    errors.iter().zip(&operands.exponents).map(|(error, exponent)| error - exponent).collect()
}

/// Whether the caps limit one of the least precise operands, so that higher caps would shrink the remainder.
fn is_capped(operands: &Operands<'_>) -> bool {
    let least = |is_capped| least(&scaled(operands, &operands.profile.precisions_where(is_capped)));
    least(true) <= least(false)
}
