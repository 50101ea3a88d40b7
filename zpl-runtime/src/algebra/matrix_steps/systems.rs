//! The solution X of A·X = B, whose differential is A⁻¹·(dB − dA·X).
//!
//! Powers of p are taken out of the rows and columns, which leaves M·Y = C with integral M, Y and C.
//! Y is computed modulo p^`digits`. For errors h of M and k of C, the error δ of that Y satisfies
//!
//! δ = M⁻¹·(k − h·Y) + M⁻¹·(C − M·Y) − M⁻¹·h·δ.
//!
//! The three terms are the linear part, the rounding and the remainder. Their floors are (min, +) products.

use super::scaling::{Scaling, column_exponents, negated, outer_sum};
use super::{Floors, Limit, first_digits, greatest, is_capped, is_large, scaled};
use crate::residue::dense::matrix::{
    Decomposition, Factor, Solution, add_product, least_in_columns, least_in_rows, min_plus,
    product, transposed,
};
use crate::residue::dense::{Dense, Modulus};
use crate::residue::{INFINITY, Scalar, is_finite, least};
use crate::step::{Block, Linearization, Operands, remainder_from};
use crate::{Error, Padic, Ring};

/// A square system A·X = B, with the exponents that make it M·Y = C.
struct System<'a> {
    ring: &'a Ring,
    scaling: Scaling,
    matrix: Operands<'a>,
    /// B, or `None` for the identity.
    sides: Option<Operands<'a>>,
    /// The exponent that is taken out of each column of B, after `scaling.rows` out of its rows.
    columns: Vec<i64>,
}

/// What an attempt leaves to do.
enum Outcome {
    Solved(Vec<Padic>),
    Needs { digits: i64 },
    ScalarSteps,
}

/// The entries of X, for those of a square A and of B; of the inverse if there is no B. `None` if
/// scalar steps may give more digits, or would refuse the matrix.
pub(in crate::algebra) fn solve(
    ring: &Ring,
    entries: &[Padic],
    sides: Option<&[Padic]>,
) -> Result<Option<Vec<Padic>>, Error> {
    let Some(mut system) = System::new(ring, entries, sides) else { return Ok(None) };
    let known = &scaled(&system.matrix, &system.matrix.profile.precisions);
    let mut digits = first_digits(ring, greatest(known));
    let mut decomposition = system.decomposition(digits);
    if ring.model().has_lattice() {
        // The outputs' roundings are independent of each other, so a later product by A would magnify them.
        // Guard digits put them beyond the outputs' caps.
        let guarded =
            digits.max(least(known) + 1) + decomposition.last_divisor() + system.unevenness();
        if guarded > digits && decomposition.last_divisor() < least(known) {
            (digits, decomposition) = (guarded, system.decomposition(guarded));
        }
    }
    let mut outcome = system.attempt(&decomposition, digits)?;
    if let Outcome::Needs { digits } = outcome {
        outcome = system.attempt(&system.decomposition(digits), digits)?;
    }
    Ok(if let Outcome::Solved(entries) = outcome { Some(entries) } else { None })
}

impl<'a> System<'a> {
    fn new(ring: &'a Ring, entries: &'a [Padic], sides: Option<&'a [Padic]>) -> Option<Self> {
        if !is_large(ring, entries.len().isqrt()) || ring.has_exact_lattice() {
            return None;
        }
        let mut matrix = Operands::of(ring, entries)?;
        let sides = match sides {
            Some(sides) => Some(Operands::of(ring, sides).filter(|_| !sides.is_empty())?),
            None => None,
        };
        let scaling = Scaling::of(&matrix.profile.floors)?;
        matrix.exponents = scaling.exponents();
        let columns = match &sides {
            Some(sides) => column_exponents(&sides.profile.floors, &scaling.rows),
            None => negated(&scaling.rows),
        };
        Some(Self { ring, scaling, matrix, sides, columns })
    }

    /// Further guard digits if under a third of the entries of M are units: the greatest floor of an entry,
    /// up to the cap. A rounding modulo p^`digits` leaves such an entry that many fewer digits.
    fn unevenness(&self) -> i64 {
        let floors = scaled(&self.matrix, &self.matrix.profile.floors);
        let count = |counts: fn(i64) -> bool| floors.iter().filter(|&&floor| counts(floor)).count();
        let is_even = 3 * count(|floor| floor == 0) >= count(is_finite);
        if is_even { 0 } else { greatest(&floors).min(self.ring.rules().relative_cap) }
    }

    fn decomposition(&self, digits: i64) -> Decomposition {
        let modulus = &self.ring.modulus(digits);
        Decomposition::new(modulus, self.matrix.centres(modulus), self.scaling.rows.len())
    }

    /// Y modulo `modulus`, and for each entry the exponent of p in X/Y. It sets the exponents of B to those
    /// that make Y integral.
    fn centres(&mut self, decomposition: &Decomposition, modulus: &Modulus) -> (Dense, Vec<i64>) {
        let (n, count) = (self.scaling.rows.len(), self.columns.len());
        let sides = match &mut self.sides {
            Some(sides) => {
                sides.exponents = outer_sum(&self.scaling.rows, &self.columns);
                transposed(&sides.centres(modulus), count)
            }
            None => {
                let mut identity = Dense::zeros(modulus, n * n, 1);
                (0..n).for_each(|i| identity.entry_mut(i * n + i)[0] = 1);
                identity
            }
        };
        let Solution { transposed: solution, shifts } = decomposition.solve(sides);
        let columns: Vec<i64> =
            self.columns.iter().zip(shifts).map(|(own, shift)| own - shift).collect();
        if let Some(sides) = &mut self.sides {
            sides.exponents = outer_sum(&self.scaling.rows, &columns);
        }
        (transposed(&solution, n), outer_sum(&negated(&self.scaling.columns), &columns))
    }

    /// The step, from the decomposition of M modulo p^`digits`.
    fn attempt(&mut self, decomposition: &Decomposition, digits: i64) -> Result<Outcome, Error> {
        let (ring, n, count) = (self.ring, self.scaling.rows.len(), self.columns.len());
        let (modulus, last) = (&self.ring.modulus(digits), decomposition.last_divisor());
        if last >= digits {
            return Ok(Outcome::ScalarSteps);
        }
        let (solution, exponents) = self.centres(decomposition, modulus);
        let valuations = valuations(modulus, &solution, INFINITY);
        let mut operands: Vec<&Operands<'_>> =
            [&self.matrix].into_iter().chain(&self.sides).collect();
        // The floors of k − h·Y.
        let residual = |errors: &[&[i64]]| {
            let mut floors = match &self.sides {
                Some(sides) => scaled(sides, errors[1]),
                None => vec![INFINITY; n * count],
            };
            min_plus(&scaled(&self.matrix, errors[0]), &valuations, n, &mut floors);
            floors
        };
        let precisions: Vec<&[i64]> =
            operands.iter().map(|it| &it.profile.precisions[..]).collect();
        let (matrix_errors, residuals) =
            (scaled(&self.matrix, precisions[0]), residual(&precisions));

        // The digits of M⁻¹ that count: in a lattice down to the rounding, and in `Interval` only down to the
        // least term of the linear part.
        let (start, most) = (least(&residuals), greatest(&residuals));
        let span = match ring.model().has_lattice() {
            true => digits + last - start.min(least(&matrix_errors)),
            false if residuals.iter().all(|&floor| is_finite(floor)) => digits.min(most) - start,
            false => digits - start,
        };
        let inverse = Inverse::new(decomposition, ring.modulus(span.max(0) + last + 1), n);

        // If M⁻¹·h is a multiple of p, then M + h is invertible, and each column of δ has the floor of
        // its first two terms. The remainder has that floor plus the `contractions`, those of M⁻¹·h.
        let rows: Vec<i64> =
            least_in_rows(&matrix_errors, n).into_iter().map(|floor| floor.min(digits)).collect();
        if least(&inverse.times(&rows)) < 1 {
            return Ok(Outcome::ScalarSteps);
        }
        // A model of the first order leaves out h·δ, but for the part of h that is the rounding of M.
        let rows = if ring.model().is_sound() { rows } else { vec![digits; n] };
        let contractions = inverse.times(&rows);
        // A second solution, as in (A⁻¹)⁻¹, may magnify the remainder by the square of the last divisor.
        if ring.model().has_lattice() && least(&contractions) < 2 * last {
            return Ok(Outcome::ScalarSteps);
        }
        let mut column_floors = vec![digits - last; count];
        min_plus(
            &least_in_columns(&inverse.floors, &vec![0; n]),
            &residuals,
            n,
            &mut column_floors,
        );

        let profiles: Vec<_> = operands.iter().map(|it| &it.profile).collect();
        let bounds = ring.rules().linear_bounds(&profiles, n * count, &|errors, least| {
            let is_known = std::ptr::eq(errors[0], precisions[0]);
            let own = (!is_known).then(|| residual(errors));
            min_plus(&inverse.floors, own.as_ref().unwrap_or(&residuals), n, least);
            least.iter_mut().zip(&exponents).for_each(|(least, exponent)| *least += exponent);
        });
        let floors = |k: usize| Floors {
            linear: bounds.precisions[k],
            is_attained: true,
            accuracy: exponents[k] + inverse.row_floors[k / count] + digits,
            remainder: exponents[k] + contractions[k / count] + column_floors[k % count],
        };
        if (0..n * count).map(floors).any(|it| it.remainder < it.linear.min(it.accuracy)) {
            return Ok(Outcome::ScalarSteps);
        }

        let is_capped = is_capped(&self.matrix) || !ring.model().is_sound();
        // The remainder is M⁻¹·(h·δ). Unless M is unimodular, its entries are correlated, and a generator
        // for each would lose that. So a lattice gets h·δ as one more operand, an error of C.
        let shows = |it: Floors| it.remainder < it.accuracy;
        let is_operand =
            last > 0 && ring.model().has_lattice() && (0..n * count).map(floors).any(shows);
        let error = Linearization::at(Scalar::ZERO).with_error(remainder_from(0, is_capped));
        let errors = (0..n * count).filter(|_| is_operand).map(|_| ring.linearize(&error));
        let errors = errors.collect::<Result<Vec<_>, _>>()?;
        let mut remainder = Operands::of(ring, &errors).expect("they are the ring's");
        if is_operand {
            let floors =
                outer_sum(&rows, &column_floors).into_iter().zip(&remainder.profile.floors);
            remainder.exponents = floors.map(|(floor, own)| own - floor).collect();
            operands.push(&remainder);
        }
        let output = |k: usize| {
            let (floors, centre) = (floors(k), solution.entry(k));
            let value = ring.arithmetic().unpack(centre, exponents[k], modulus);
            let output = Linearization::within(value, bounds.at(k)).with_accuracy(floors.accuracy);
            let remainder = if is_operand { INFINITY } else { floors.remainder };
            Some(output.with_remainder(remainder_from(remainder, is_capped)))
        };
        let differential = |modulus: &Modulus, errors: &[Option<Dense>]| {
            let lanes = errors.iter().flatten().next().map_or(1, Dense::lanes);
            let mut sides = Dense::zeros(modulus, n * count, lanes);
            errors[1..]
                .iter()
                .flatten()
                .for_each(|errors| modulus.add(sides.run_mut(), errors.run()));
            if let Some(errors) = &errors[0] {
                let mut opposite = solution.reduced(modulus);
                modulus.negate(opposite.run_mut());
                let (dm, y) = (Factor::new(errors, n, n), Factor::new(&opposite, n, count));
                add_product(modulus, &mut sides, dm, y);
            }
            let rows = inverse.normalised(modulus);
            product(modulus, Factor::new(&rows, n, n), Factor::new(&sides, n, count))
        };
        let of_errors: Vec<i64> = (0..n * count).map(|k| floors(k).accuracy - digits).collect();
        let block = Block::new(ring, &operands, &of_errors);
        let made = block.linearize(&output, &differential, &|_| unreachable!("all are outputs"))?;
        let Some(outputs) = made else { return Ok(Outcome::ScalarSteps) };

        let limits = outputs.iter().enumerate().map(|(k, output)| floors(k).limit(output));
        let deepest = valuations.iter().copied().fold(0, i64::max);
        Ok(match limits.max() {
            Some(Limit::Operands) => Outcome::Solved(outputs),
            Some(Limit::Accuracy) if is_finite(deepest) => {
                Outcome::Needs { digits: ring.rules().relative_cap + last + deepest }
            }
            _ => Outcome::ScalarSteps,
        })
    }
}

/// The first digits of M⁻¹.
struct Inverse {
    modulus: Modulus,
    /// The entries times p^`shift`.
    entries: Dense,
    shift: i64,
    /// The floor of each entry of M⁻¹.
    floors: Vec<i64>,
    /// The least valuation in each row, which is not positive.
    row_floors: Vec<i64>,
}

impl Inverse {
    /// The inverse of an n×n matrix, modulo a `modulus` that has more digits than its last divisor.
    fn new(decomposition: &Decomposition, modulus: Modulus, n: usize) -> Self {
        let entries = transposed(&decomposition.transposed_inverse(&modulus), n);
        let shift = decomposition.last_divisor();
        let mut floors = valuations(&modulus, &entries, modulus.digits());
        floors.iter_mut().for_each(|floor| *floor -= shift);
        Self { row_floors: least_in_rows(&floors, n), modulus, entries, shift, floors }
    }

    /// The floors of M⁻¹·x, where `column` has those of x.
    fn times(&self, column: &[i64]) -> Vec<i64> {
        let row = |row: &[i64]| row.iter().zip(column).map(|(a, b)| a + b).fold(INFINITY, i64::min);
        self.floors.chunks(column.len()).map(row).collect()
    }

    /// M⁻¹ with each row divided by p^(its floor), which is right to `self.modulus.digits()` − `shift` digits.
    fn normalised(&self, modulus: &Modulus) -> Dense {
        let mut entries = self.entries.clone();
        let rows = entries.run_mut().chunks_mut(self.row_floors.len() * self.modulus.words());
        rows.zip(&self.row_floors)
            .for_each(|(row, floor)| self.modulus.shift_down(row, floor + self.shift));
        entries.reduced(modulus)
    }
}

/// The valuation of each entry, with `of_zero` for those that vanish.
fn valuations(modulus: &Modulus, entries: &Dense, of_zero: i64) -> Vec<i64> {
    let valuation = |i| Some(modulus.valuation(entries.entry(i))).filter(|&v| v < modulus.digits());
    (0..entries.len()).map(|i| valuation(i).unwrap_or(of_zero)).collect()
}
