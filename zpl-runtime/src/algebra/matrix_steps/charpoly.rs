//! The characteristic polynomial xⁿ + c₁·xⁿ⁻¹ + … + cₙ, whose differential is −tr(adj(x − A)·dA).
//!
//! In a [`Frame`], each cₖ is a power of p, its *floor*, times a polynomial with integer coefficients in
//! the entries of an integral matrix. The step computes those polynomials, so no digit is spent on the floors.

use std::cell::Cell;

use super::frame::{Frame, Orders};
use super::{Floors, LEAST_SIZE, Limit, first_digits, is_capped, scaled, with_slopes};
use crate::limits::MAX_EXPONENT;
use crate::progress;
use crate::residue::dense::matrix::{
    Factor, RowWeights, least_sums, product, shift_by, slopes, work,
};
use crate::residue::dense::{Dense, Modulus};
use crate::residue::{INFINITY, is_finite, least};
use crate::step::{Block, Linearization, Operands, least_floor, remainder_from};
use crate::{Error, Padic, Ring};

/// The most words that the slopes of one step may take: n² residues for each coefficient.
const MOST_SLOPES: usize = 1 << 24;

/// The work of a product in Berkowitz's scalar steps, in the unit of [`work`].
const SCALAR_WORK: usize = 200;

/// c₁ to cₙ.
pub(in crate::algebra) struct Coefficients {
    pub(in crate::algebra) values: Vec<Padic>,
    /// Whether scalar steps would give none of them more digits.
    pub(in crate::algebra) are_best: bool,
}

struct Step<'a> {
    ring: &'a Ring,
    entries: &'a [Padic],
    matrix: Operands<'a>,
    frame: Frame,
    /// The floor of each cₖ, from k = 0.
    floors: Vec<i64>,
    orders: Orders,
}

/// The step's work on the centres of the entries, modulo `modulus`.
struct Centres {
    modulus: Modulus,
    /// The matrix in its frame, each row over its weight.
    rows: Dense,
    /// c₁ to cₙ, each over p^(its floor).
    values: Dense,
}

/// The variables of one attempt, and what limits each.
struct Outputs {
    values: Vec<Padic>,
    limits: Vec<Limit>,
}

/// Whether a matrix with these coefficients c₁ to cₙ may have two elementary divisors of greater valuation
/// than its first. Only then do Berkowitz's scalar steps cancel digits that the block step keeps.
fn may_be_graded(entries: &[Padic], coefficients: &[Padic]) -> bool {
    let floor = entries.iter().filter_map(|x| x.valuation().finite()).min().unwrap_or(0);
    let n = coefficients.len();
    n > 2 && (n - 1..=n).all(|k| coefficients[k - 1].valuation() > k as i64 * floor)
}

/// The coefficients for a square matrix with these entries; `None` if the step cannot be taken. If `scalar`
/// has them already from scalar steps, the step is taken only where its floors promise more digits.
pub(in crate::algebra) fn charpoly(
    ring: &Ring,
    entries: &[Padic],
    scalar: Option<&[Padic]>,
) -> Result<Option<Coefficients>, Error> {
    if scalar.is_some_and(|scalar| !may_be_graded(entries, scalar)) {
        return Ok(None);
    }
    let Some(step) = Step::new(ring, entries) else { return Ok(None) };
    let (n, rules) = (step.size(), ring.rules());
    let promises = |(x, k): (&Padic, usize)| {
        let cap =
            rules.absolute_cap.min(x.state().valuation().max(step.floors[k]) + rules.relative_cap);
        x.precision().exponent < step.orders.first[k].min(cap)
    };
    if scalar.is_some_and(|scalar| !scalar.iter().zip(1..).any(promises)) {
        return Ok(None);
    }
    let known = (1..=n).map(|k| step.orders.first[k] - step.floors[k]).fold(0, i64::max);
    // If the inputs fill the cap, one more digit puts the rounding beyond their errors, so that `limit` can
    // tell the two apart.
    let is_at_cap = known == rules.relative_cap && ring.model().has_lattice();
    let mut digits = first_digits(ring, known) + i64::from(is_at_cap);
    let mut best = None;
    for _ in 0..2 {
        let Some(centres) = step.centres(digits) else { break };
        let Some(Outputs { values, limits }) = step.outputs(&centres)? else { break };
        let worst = limits.iter().copied().max().unwrap_or(Limit::Operands);
        best = Some(Coefficients { values, are_best: worst == Limit::Operands });
        let short = (0..n).filter(|&k| limits[k] == Limit::Accuracy);
        let deepest = short.map(|k| centres.modulus.valuation(centres.values.entry(k))).max();
        let Some(deepest) = deepest else { break };
        digits = rules.relative_cap + deepest;
    }
    Ok(best)
}

impl<'a> Step<'a> {
    fn new(ring: &'a Ring, entries: &'a [Padic]) -> Option<Self> {
        let mut matrix = Operands::of(ring, entries)?;
        let frame = Frame::choose(ring, &mut matrix)?;
        let mut orders = frame.orders(&matrix.profile.precisions);
        if !ring.model().is_sound() {
            orders.higher.fill(INFINITY);
        }
        // A floor may pass the limit on exponents although no coefficient does.
        let floors = least_sums(&frame.weights);
        let is_within_limit = floors.iter().all(|floor| floor.abs() < MAX_EXPONENT / 2);
        is_within_limit.then_some(Self { ring, entries, matrix, floors, frame, orders })
    }

    fn size(&self) -> usize {
        self.frame.weights.len()
    }

    fn weights(&self) -> RowWeights {
        RowWeights::new(self.frame.weights.clone())
    }

    fn centres(&self, digits: i64) -> Option<Centres> {
        let (modulus, wide) =
            (self.ring.modulus(digits), &self.ring.modulus(digits + self.frame.depth()));
        let rows = self.frame.rows(wide, self.matrix.centres(wide), 0).reduced(&modulus);
        Some(Centres { values: self.weights().charpoly(&modulus, &rows)?, modulus, rows })
    }

    /// The power of p by which the error of cₖ is divided, to make the differential integral.
    fn exponent(&self, k: usize) -> i64 {
        self.floors[k] - self.frame.depth()
    }

    fn outputs(&self, centres: &Centres) -> Result<Option<Outputs>, Error> {
        let (ring, n, digits) = (self.ring, self.size(), centres.modulus.digits());
        let mut floors: Vec<Floors> = (1..=n)
            .map(|k| Floors {
                linear: self.orders.first[k],
                is_attained: false,
                accuracy: self.floors[k] + digits,
                remainder: self.orders.higher[k],
            })
            .collect();
        let is_capped = is_capped(&self.matrix);
        let with_errors = |output: Linearization, floors: Floors| {
            output
                .with_accuracy(floors.accuracy)
                .with_remainder(remainder_from(floors.remainder, is_capped))
        };
        let value = |k: usize| {
            ring.arithmetic().unpack(centres.values.entry(k), self.floors[k + 1], &centres.modulus)
        };

        // The first `explicit` coefficients get a slope for each entry. An exact lattice needs that for all,
        // and `Interval` for those whose floor of the first order is below what scalar steps may reach.
        let ceilings = (!ring.model().has_lattice()).then(|| self.ceilings());
        let is_short =
            |k: usize| ceilings.as_ref().is_some_and(|ceilings| floors[k].linear < ceilings[k]);
        let explicit = match ring.model().has_lattice() {
            true if ring.has_exact_lattice() || n < LEAST_SIZE => n,
            _ => (0..n).rposition(is_short).map_or(0, |k| k + 1),
        };
        let mut outputs = Vec::with_capacity(n);
        let known = least(&scaled(&self.matrix, &self.matrix.profile.precisions));
        let span = |k: usize| {
            floors[k].accuracy.min(floors[k].remainder + 1) - self.exponent(k + 1) - known
        };
        let low = &self.ring.modulus((0..explicit).map(span).fold(1, i64::max));
        let slopes = (explicit > 0).then(|| self.slopes(centres, low, explicit)).flatten();
        for (k, floors) in floors.iter_mut().enumerate().take(explicit) {
            let Some(slopes) = &slopes else { break };
            let _scratch = ring.arithmetic().scratch();
            let output = with_slopes(value(k), self.entries, &|i| {
                let exponent = self.exponent(k + 1) - self.matrix.exponents[i];
                ring.arithmetic().unpack(slopes.entry(k * n * n + i), exponent, low)
            });
            floors.accuracy = floors.accuracy.min(self.exponent(k + 1) + known + low.digits());
            (floors.linear, floors.is_attained) = (output.linear_floor(), true);
            outputs.push(ring.linearize(&with_errors(output, *floors))?);
        }

        // The other coefficients get the floors of the frame, and in a sketch their lanes.
        let (first, has_failed) = (outputs.len(), Cell::new(false));
        if first < n {
            let bounds =
                ring.rules().linear_bounds(&[&self.matrix.profile], n + 1, &|errors, least| {
                    least.copy_from_slice(&self.frame.orders(errors[0]).first);
                });
            let output = |k: usize| {
                let k = first + k;
                Some(with_errors(Linearization::within(value(k), bounds.at(k + 1)), floors[k]))
            };
            let differential = |modulus: &Modulus, errors: &[Option<Dense>]| {
                let errors = errors[0].as_ref().expect("the one operand has errors");
                self.differential(centres, modulus, errors).unwrap_or_else(|| {
                    has_failed.set(true);
                    Dense::zeros(modulus, n, errors.lanes())
                })
            };
            let (operands, exponents): (_, Vec<_>) =
                ([&self.matrix], (first + 1..=n).map(|k| self.exponent(k)).collect());
            let block = Block::new(ring, &operands, &exponents);
            let made =
                block.linearize(&output, &differential, &|_| unreachable!("all are outputs"))?;
            let Some(made) = made.filter(|_| !has_failed.get()) else { return Ok(None) };
            outputs.extend(made);
        }
        let limit = |(k, output): (usize, &Padic)| match &ceilings {
            Some(ceilings) if output.precision().exponent >= ceilings[k] => Limit::Operands,
            _ => floors[k].limit(output),
        };
        let limits = outputs.iter().enumerate().map(limit).collect();
        Ok(Some(Outputs { values: outputs, limits }))
    }

    /// For c₁ to cₙ, precisions that Berkowitz's steps do not exceed in `Interval`.
    ///
    /// The step that adds row j subtracts R·A^(k−2)·C from cₖ, for each k from 2 to j + 1. That sum
    /// holds Aⱼᵢ·Aᵢᵢ^(k−2)·Aᵢⱼ for each i < j, and an interval's sum is no more precise than its terms.
    fn ceilings(&self) -> Vec<i64> {
        let (n, floors, precisions) =
            (self.size(), &self.matrix.profile.floors, &self.matrix.profile.precisions);
        let mut ceilings = vec![INFINITY; n];
        for i in 0..n {
            ceilings[0] = ceilings[0].min(precisions[i * n + i]);
            let mut walk = INFINITY;
            for j in (1..n).rev().filter(|_| is_finite(floors[i * n + i])) {
                if j > i {
                    walk = walk.min(floors[j * n + i] + precisions[i * n + j]);
                }
                ceilings[j] = ceilings[j].min(walk + (j as i64 - 1) * floors[i * n + i]);
            }
        }
        ceilings
    }

    /// The errors of the coefficients for those of the entries, lane by lane.
    fn differential(&self, centres: &Centres, modulus: &Modulus, errors: &Dense) -> Option<Dense> {
        let n = self.size();
        let (wide, work) = self.adjugate_plan(modulus, n);
        if work > self.work_of_differences(modulus, errors.lanes())
            || n * n * n * wide.words() > MOST_SLOPES
        {
            return self.differences(centres, modulus, errors.clone());
        }
        let slopes = self.adjugate_slopes(modulus, &wide, n)?;
        Some(product(modulus, Factor::new(&slopes, n, n * n), Factor::new(errors, n * n, 1)))
    }

    /// For each of the first `count` coefficients, the matrix of its slopes. `None` if they take too much
    /// memory, or in `Interval` more work than scalar steps.
    fn slopes(&self, centres: &Centres, modulus: &Modulus, count: usize) -> Option<Dense> {
        let (n, (wide, work)) = (self.size(), self.adjugate_plan(modulus, count));
        if count * n * n * wide.words() > MOST_SLOPES {
            return None;
        }
        let rival = match self.ring.model().has_lattice() {
            true => self.work_of_differences(modulus, n * n),
            false => SCALAR_WORK * n.max(LEAST_SIZE) / 4,
        };
        if work <= rival {
            return self.adjugate_slopes(modulus, &wide, count);
        }
        if !self.ring.model().has_lattice() {
            return None;
        }
        let mut slopes = Dense::zeros(modulus, n * n * n, 1);
        for i in 0..n {
            let mut units = Dense::zeros(modulus, n * n, n);
            (0..n).for_each(|j| units.residue_mut(i * n + j, j)[0] = 1);
            let row = self.differences(centres, modulus, units)?;
            for (k, j) in (0..n * n).map(|place| (place / n, place % n)) {
                slopes.entry_mut((k * n + i) * n + j).copy_from_slice(row.residue(k, j));
            }
        }
        Some(slopes)
    }

    /// The differential, as a difference of characteristic polynomials. That takes n³ products for each
    /// lane, however far apart the weights are.
    fn differences(&self, centres: &Centres, modulus: &Modulus, errors: Dense) -> Option<Dense> {
        let directions = self.frame.rows(modulus, errors, self.frame.depth());
        self.weights().derivative(modulus, &centres.rows, &directions)
    }

    /// The work of [`differences`](Self::differences), over n³.
    fn work_of_differences(&self, modulus: &Modulus, lanes: usize) -> usize {
        lanes * (2 * work(2 * modulus.bits()) + 2000 / self.size())
    }

    /// The `wide` modulus that [`adjugate_slopes`](Self::adjugate_slopes) needs, and its work over n³. The
    /// work is `usize::MAX` if the weights are too far apart.
    fn adjugate_plan(&self, modulus: &Modulus, count: usize) -> (Modulus, usize) {
        let floor = least_floor(&self.matrix.profile.floors);
        let shift = |k: usize| self.exponent(k) - (k as i64 - 1) * floor;
        let spread =
            (1..=count).map(shift).fold(-INFINITY, i64::max) - least(&self.matrix.exponents);
        if spread > 64 * self.size() as i64 + 4096 {
            return (modulus.clone(), usize::MAX);
        }
        let wide = self.ring.modulus(modulus.digits() + spread.max(0));
        let work = count * work(wide.bits());
        (wide, work)
    }

    /// The slopes of the first `count` coefficients, from those of adj(x − A), by one product of matrices
    /// for each. That is done outside the frame, so it needs the further digits of `wide`.
    fn adjugate_slopes(&self, modulus: &Modulus, wide: &Modulus, count: usize) -> Option<Dense> {
        let (n, floor) = (self.size(), least_floor(&self.matrix.profile.floors));
        let mut centres = Dense::zeros(wide, n * n, 1);
        for (i, x) in self.entries.iter().enumerate() {
            self.ring.arithmetic().pack(x.state().ball.centre, floor, wide, centres.entry_mut(i));
        }
        let mut all = slopes(wide, &centres, count)?;
        for (k, matrix) in all.run_mut().chunks_mut(n * n * wide.words()).enumerate() {
            progress::work(20 * matrix.len());
            let shift = k as i64 * floor - self.exponent(k + 1);
            for (slope, exponent) in matrix.chunks_mut(wide.words()).zip(&self.matrix.exponents) {
                shift_by(wide, slope, shift + exponent);
            }
        }
        Some(if wide.digits() == modulus.digits() { all } else { all.reduced(modulus) })
    }
}
