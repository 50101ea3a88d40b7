//! Sums of products of two lists, as one step.
//!
//! The differential is dx·y + x·dy, and the remainder dx·dy. Each output gets the bounds that
//! [`Ring::dot`] would give it, and a centre and a column with every digit that those leave to count.
//! So it is the variable that `dot` would make.

use super::operands::Operands;
use super::outputs::Block;
use crate::error::Error;
use crate::model::{Ball, Draft, ListBounds, Node, Vanishing};
use crate::residue::dense::{Dense, Modulus};
use crate::residue::{INFINITY, Scalar, is_finite};
use crate::ring::Ring;
use crate::step::handle::Padic;
use crate::step::linearization::Linearization;
use crate::tracker::BigOh;

/// Which products xᵢ·yⱼ each output sums: the pairs of a product of polynomials, or of matrices.
pub(crate) trait Pairing {
    fn outputs(&self) -> usize;

    /// A bound on the number of pairs of output `k`.
    fn pairs(&self, k: usize) -> u64;

    /// Lowers each `least[k]` to the least xᵢ + yⱼ over the pairs of output k.
    fn min_plus(&self, x: &[i64], y: &[i64], least: &mut [i64]);

    /// Exponents below these `floors` that leave few digits below each output's `wanted` precision.
    fn grading(&self, floors: [&[i64]; 2], wanted: &[i64]) -> Grading;

    /// The sum of x·y over the `factors` [x, y]. At most one of each two has several lanes.
    fn multiply(&self, modulus: &Modulus, factors: &[[&Dense; 2]]) -> Dense;

    /// The work of [`multiply`](Self::multiply) on residues that are `width` times as long as the
    /// ring's, in products of two numbers.
    fn work(&self, width: u64) -> u64;

    /// Output `k`, as a scalar step. It is not asked for if its [`pairs`](Self::pairs) are all there are.
    fn dot(&self, k: usize) -> Result<Padic, Error>;

    /// Output `k` with the errors that the pairs do not bring.
    fn with_left_out(&self, _k: usize, output: Linearization) -> Linearization {
        output
    }
}

/// An exponent for each factor and each output, such that those of a pair sum to at least their
/// output's. [`Pairing::multiply`] makes up the difference.
pub(crate) struct Grading {
    pub(crate) factors: [Vec<i64>; 2],
    pub(crate) outputs: Vec<i64>,
}

/// So often at most do the outputs that need the most digits leave the block, to narrow it.
const MOST_NARROWINGS: usize = 8;

impl Ring {
    /// The outputs of a pairing of two `operands`, unless its `pairs` are quicker as scalar steps, or its
    /// work passes the `limit`. A recording gets the scalar steps, whose derivatives it can read.
    #[track_caller]
    pub(crate) fn sums_of_products<'a>(
        &'a self,
        operands: &dyn Fn() -> Option<[Operands<'a>; 2]>,
        pairing: &dyn Pairing,
        pairs: u64,
        limit: u64,
    ) -> Result<Option<Vec<Padic>>, Error> {
        let most_work = pairs.min(limit);
        let is_recorded = self.0.observers.is_on() && pairs <= limit;
        let is_quicker =
            pairing.work(1) <= most_work && self.rules().takes_blocks() && !is_recorded;
        let Some([mut x, mut y]) = is_quicker.then(operands).flatten() else { return Ok(None) };
        let (count, rules) = (pairing.outputs(), self.rules());
        let min_plus = |x: &[i64], y: &[i64], least: &mut [i64]| pairing.min_plus(x, y, least);
        let bounds = rules.product_bounds([&x.profile, &y.profile], count, &min_plus);
        let floors = [&x.profile.floors[..], &y.profile.floors];
        let mut wanted: Vec<i64> =
            (0..count).map(|k| self.generator(&bounds, k).exponent).collect();
        if floors.iter().any(|floors| !floors.iter().all(|&floor| is_finite(floor))) {
            forget_empty_sums(pairing, floors, &mut wanted);
        }
        let Grading { factors, outputs: exponents } = pairing.grading(floors, &wanted);
        [x.exponents, y.exponents] = factors;
        let operands = [&x, &y];
        let block = Block::new(self, &operands, &exponents);

        // An output that the block cannot make needs infinitely many digits.
        let need = |(k, &wanted): (usize, &i64)| match is_finite(wanted) {
            true if block.can_make(k, bounds.precisions[k], self.generator(&bounds, k)) => {
                wanted - exponents[k]
            }
            true => INFINITY,
            false if wanted == EMPTY_SUM => 0,
            false => INFINITY,
        };
        let needs: Vec<i64> = wanted.iter().enumerate().map(need).collect();
        let digits = narrowed(pairing, &needs);
        let apart = (0..count).filter(|&k| needs[k] > digits).map(|k| pairing.pairs(k));
        let width = (digits as u64).div_ceil(self.working_digits() as u64);
        if pairing.work(width).saturating_add(apart.sum()) > most_work {
            return Ok(None);
        }

        let modulus = &Modulus::new(self.arithmetic().prime(), digits);
        if !block.has_memory(modulus, 1) {
            return Ok(None);
        }
        let centres = [&x.centres(modulus), &y.centres(modulus)];
        let values = pairing.multiply(modulus, &[centres]);
        let output = |k: usize| {
            let output = match wanted[k] {
                EMPTY_SUM => Linearization::of_node(Node::constant(Scalar::ZERO)),
                _ if needs[k] > digits => return None,
                _ => {
                    let value = self.arithmetic().unpack(values.entry(k), exponents[k], modulus);
                    Linearization::within(value, bounds.at(k))
                }
            };
            Some(pairing.with_left_out(k, output))
        };
        let differential = |modulus: &Modulus, errors: &[Option<Dense>]| {
            let [x, y] = [&x.centres(modulus), &y.centres(modulus)];
            let terms =
                [errors[0].as_ref().map(|dx| [dx, y]), errors[1].as_ref().map(|dy| [x, dy])];
            pairing.multiply(modulus, &terms.into_iter().flatten().collect::<Vec<_>>())
        };
        block.linearize(&output, &differential, &|k| pairing.dot(k))
    }

    /// The generator of output `k`, which the value of a sum of products does not change.
    #[inline]
    fn generator(&self, bounds: &ListBounds, k: usize) -> BigOh {
        let ball = Ball { centre: Scalar::ZERO, bounds: bounds.at(k) };
        let draft =
            Draft { ball, vanishing: Vanishing::Unknown, extra: BigOh::NONE, quotient_gap: None };
        self.rules().generator(&draft).at_most()
    }
}

/// In place of a wanted precision: each pair has a factor that is surely zero.
const EMPTY_SUM: i64 = 2 * INFINITY;

fn forget_empty_sums(pairing: &dyn Pairing, floors: [&[i64]; 2], wanted: &mut [i64]) {
    let support = |&floor: &i64| if is_finite(floor) { 0 } else { INFINITY };
    let [x, y] = floors.map(|floors| floors.iter().map(support).collect::<Vec<_>>());
    let mut least = vec![INFINITY; wanted.len()];
    pairing.min_plus(&x, &y, &mut least);
    for (wanted, _) in wanted.iter_mut().zip(least).filter(|it| !is_finite(it.1)) {
        *wanted = EMPTY_SUM;
    }
}

/// The digits of a block, given what each output `needs`. The few that need more are short sums, such
/// as the ends of a product of polynomials, and are cheaper as scalar steps than a wider block is.
fn narrowed(pairing: &dyn Pairing, needs: &[i64]) -> i64 {
    let most_below = |bound| needs.iter().copied().filter(|&need| need < bound).fold(1, i64::max);
    let (mut digits, mut spare) = (most_below(INFINITY), needs.len() as u64 / 2);
    for _ in 0..MOST_NARROWINGS {
        for k in (0..needs.len()).filter(|&k| needs[k] == digits) {
            let Some(rest) = spare.checked_sub(pairing.pairs(k)) else { return digits };
            spare = rest;
        }
        digits = most_below(digits);
    }
    digits
}
