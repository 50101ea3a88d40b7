//! The quotient q = a/b of two series, as one step.
//!
//! The variable is scaled, and both series are divided by powers of p, so that on their whole balls a
//! and b are integral and b₀ is a unit. Then 1/(b + db) is integral too, and the error of q is
//!
//! dq = (da − q·db)/(b + db) = (da − q·db)/b − db·dq/b.
//!
//! The second form is the differential and the remainder. A product by an integral series takes each
//! floor to the least so far, which bounds both. Those bounds may be below the ones that the recurrence
//! b₀·qₖ = aₖ − Σ bᵢ·qₖ₋ᵢ gives. The coefficients up to the last for which they may be come from it.

use super::operands::Operands;
use super::outputs::Block;
use crate::error::Error;
use crate::limits::MAX_EXPONENT;
use crate::model::ListBounds;
use crate::residue::dense::polynomial::{Product, product, series_inverse, sum_of_products};
use crate::residue::dense::{Dense, Modulus, lower_to_min_plus};
use crate::residue::{INFINITY, Scalar, is_finite, least};
use crate::ring::Ring;
use crate::step::handle::Padic;
use crate::step::linearization::Linearization;
use crate::tracker::{BigOh, Source};

/// The first coefficients of a series. Those that are missing are zero.
pub(crate) struct Series<'a, C = Padic> {
    /// `None` is a 1 with no error, which in the capped models no number is.
    pub(crate) constant: Option<&'a C>,
    pub(crate) rest: &'a [C],
}

/// So many first coefficients of the quotient, by its recurrence.
pub(crate) type Recurrence<'a> = &'a dyn Fn(usize) -> Result<Vec<Padic>, Error>;

impl Ring {
    /// So many `terms` of `a`/`b`, of which neither has more. `None` if the `recurrence` would have to
    /// give most of them.
    #[track_caller]
    pub(crate) fn series_quotient(
        &self,
        [a, b]: [Series<'_>; 2],
        terms: usize,
        recurrence: Recurrence<'_>,
    ) -> Result<Option<Vec<Padic>>, Error> {
        let Some(step) = QuotientStep::new(self, [a, b], terms) else { return Ok(None) };
        let (bounds, remainders) = (step.linear_bounds(), step.remainders());
        let output = |k: usize, value: Scalar| {
            let output = Linearization::within(value, bounds.at(k));
            let output = output.with_accuracy(step.exponents[k] + step.modulus.digits());
            output.with_remainder(remainders.get(k).copied().unwrap_or(BigOh::NONE))
        };
        let generator = |k: usize| {
            let valuation = step.valuations[k] + step.exponents[k];
            let value =
                if is_finite(valuation) { Scalar::of_valuation(valuation) } else { Scalar::ZERO };
            self.rules().generator(&output(k, value).draft(self.rules())).at_most().exponent
        };
        let generators = over(&(0..terms).map(generator).collect::<Vec<_>>(), &step.exponents);
        let linear = over(&bounds.precisions, &step.exponents);
        let mut precisions: Vec<i64> =
            generators.iter().zip(linear).map(|(g, e)| e.min(*g)).collect();
        let roundings = step.roundings();
        let mut doubted = step.doubted(&roundings, &generators, &precisions);
        if doubted > terms / 2 {
            return Ok(None);
        }

        let unpack =
            |k| self.arithmetic().unpack(step.quotient.entry(k), step.exponents[k], &step.modulus);
        let Some(mut outputs) = Block::new(self, &[&step.a, &step.b], &step.exponents).linearize(
            &|k| Some(output(k, unpack(k))),
            &|modulus, errors| step.differential(modulus, errors),
            &|_| unreachable!("the block makes every output"),
        )?
        else {
            return Ok(None);
        };
        // Errors may cancel in a lattice, and the recurrence then has smaller remainders.
        let mut replaced = 0;
        loop {
            if doubted > replaced {
                replaced = terms.min(doubted.max(2 * replaced));
                outputs.splice(..replaced, recurrence(replaced)?);
            }
            let found: Vec<i64> = outputs.iter().map(|x| x.state().ball.bounds.precision).collect();
            let found = over(&found, &step.exponents);
            if found != precisions {
                (doubted, precisions) = (step.doubted(&roundings, &generators, &found), found);
            }
            if doubted <= replaced {
                return Ok(Some(outputs));
            }
        }
    }
}

/// The centres of a quotient. Its lists of floors are counted from the exponents.
struct QuotientStep<'a> {
    ring: &'a Ring,
    a: Operands<'a>,
    b: Operands<'a>,
    /// The exponents of the quotient.
    exponents: Vec<i64>,
    modulus: Modulus,
    inverse: Dense,
    quotient: Dense,
    /// The valuations of the quotient's residues, and so infinite where one is zero.
    valuations: Vec<i64>,
}

impl<'a> QuotientStep<'a> {
    fn new(ring: &'a Ring, series: [Series<'a>; 2], terms: usize) -> Option<Self> {
        let [a, b] = series.map(|Series { constant, rest }| match constant {
            Some(constant) => Operands::of(ring, [constant].into_iter().chain(rest)),
            None => Operands::after_one(ring, rest),
        });
        let (mut a, mut b) = (a?, b?);
        let finite = |operand: &Operands<'_>| -> Vec<(i64, i64)> {
            (0..).zip(operand.profile.floors.iter().copied()).filter(|it| is_finite(it.1)).collect()
        };
        let unit = Some(b.profile.floors[0]).filter(|&floor| floor < b.profile.precisions[0])?;
        let slope = finite(&b)[1..].iter().map(|(i, floor)| (floor - unit).div_euclid(*i)).min()?;
        let start = finite(&a).iter().map(|(i, floor)| floor - slope * i).min()?;
        if slope.abs() * terms as i64 + unit.abs() + start.abs() > MAX_EXPONENT / 2 {
            return None;
        }
        let line =
            |start: i64, length: usize| (0..length as i64).map(|k| start + slope * k).collect();
        (a.exponents, b.exponents) =
            (line(start, a.exponents.len()), line(unit, b.exponents.len()));

        let mut digits = ring.rules().relative_cap;
        if !ring.model().has_lattice() {
            // An interval needs no digit past the first that is unknown.
            let known = [&a, &b].map(|it| over(&it.profile.precisions, &it.exponents)).concat();
            digits = digits.min(1 + known.into_iter().filter(|&e| is_finite(e)).max()?);
        }
        let modulus = Modulus::new(ring.arithmetic().prime(), digits);
        let inverse = series_inverse(&modulus, &b.centres(&modulus), terms);
        let quotient = product(&modulus, &inverse, &a.centres(&modulus), 0..terms);
        let valuation = |k| Some(modulus.valuation(quotient.entry(k))).filter(|&v| v < digits);
        let valuations = (0..terms).map(|k| valuation(k).unwrap_or(INFINITY)).collect();
        let exponents = line(start - unit, terms);
        Some(Self { ring, a, b, exponents, modulus, inverse, quotient, valuations })
    }

    /// The floors of da − q·db, if those of q are its `valuations`.
    fn residuals(&self, [da, db]: [&[i64]; 2], valuations: &[i64]) -> Vec<i64> {
        let mut floors = over(da, &self.a.exponents);
        floors.resize(self.exponents.len(), INFINITY);
        lower_to_min_plus(&mut floors, 0, &over(db, &self.b.exponents), valuations);
        floors
    }

    /// The floors of dq, and of its linear part, for errors of a and b with these floors.
    fn errors(&self, errors: [&[i64]; 2]) -> Vec<i64> {
        let floors: Vec<i64> =
            self.valuations.iter().map(|&v| v.min(self.modulus.digits())).collect();
        least_so_far(self.residuals(errors, &floors))
    }

    fn linear_bounds(&self) -> ListBounds {
        let profiles = [&self.a.profile, &self.b.profile];
        self.ring.rules().linear_bounds(&profiles, self.exponents.len(), &|errors, least| {
            let floors = self.errors([errors[0], errors[1]]).into_iter().zip(&self.exponents);
            least
                .iter_mut()
                .zip(floors)
                .for_each(|(least, (floor, exponent))| *least = floor + exponent);
        })
    }

    /// The floors of db·dq/b; none if the linear bounds or the rounding hold it.
    fn remainders(&self) -> Vec<BigOh> {
        let operands = [&self.a, &self.b];
        let [da, db] = operands.map(|it| least(&over(&it.profile.precisions, &it.exponents)));
        if !self.ring.model().has_lattice() || db + da.min(db) >= self.modulus.digits() {
            return Vec::new();
        }
        let floors = |[da, db]: [Vec<i64>; 2]| {
            let mut floors = vec![INFINITY; self.exponents.len()];
            lower_to_min_plus(
                &mut floors,
                0,
                &over(&db, &self.b.exponents),
                &self.errors([&da, &db]),
            );
            least_so_far(floors)
        };
        let all = floors(operands.map(|it| it.profile.precisions.clone()));
        let uncapped = floors(operands.map(|it| it.profile.precisions_where(false)));
        let remainder = |k: usize| BigOh {
            exponent: all[k] + self.exponents[k],
            source: Source::of_remainder(all[k] < uncapped[k]),
        };
        (0..all.len()).map(remainder).collect()
    }

    /// da/b − (q/b)·db.
    fn differential(&self, modulus: &Modulus, errors: &[Option<Dense>]) -> Dense {
        let (inverse, degrees) = (self.inverse.reduced(modulus), 0..self.exponents.len());
        let mut weight =
            product(modulus, &inverse, &self.quotient.reduced(modulus), degrees.clone());
        modulus.negate(weight.run_mut());
        let products = [&inverse, &weight].into_iter().zip(errors);
        let products =
            products.filter_map(|(shared, lanes)| Some(Product { shared, lanes: lanes.as_ref()? }));
        sum_of_products(modulus, &products.collect::<Vec<_>>(), degrees)
    }

    /// The recurrence adds an error to each b₀·qₖ that no operand's precision changes. Its floor is at
    /// most this; and where this is infinite, qₖ may be zero by construction.
    fn roundings(&self) -> Vec<i64> {
        let (rules, mut floors) = (self.ring.rules(), vec![INFINITY; self.exponents.len()]);
        let valuations = over(&self.b.profile.valuations, &self.b.exponents);
        lower_to_min_plus(&mut floors, 0, &valuations, &self.valuations);
        for (floor, exponent) in
            floors.iter_mut().zip(&self.exponents).filter(|it| is_finite(*it.0))
        {
            *floor = (*floor + rules.relative_cap).min(rules.absolute_cap - exponent);
        }
        floors
    }

    /// How many first coefficients the recurrence may know better than the block, whose outputs have
    /// these `generators` and `precisions`.
    ///
    /// If it knows no earlier coefficient better, then by its own step it adds at least the error
    /// `lost` to b₀·qₖ. An interval must be within that. In a lattice b times each generator must be,
    /// so that no joint digit is lost either.
    fn doubted(&self, roundings: &[i64], generators: &[i64], precisions: &[i64]) -> usize {
        let (b, mut lost) = (&self.b.profile, roundings.to_vec());
        let model = self.ring.model();
        if model.has_lattice() && model.is_sound() {
            lower_to_min_plus(&mut lost, 0, &over(&b.precisions, &self.b.exponents), precisions);
        }
        let mut added = generators.to_vec();
        if model.has_lattice() {
            lower_to_min_plus(&mut added, 0, &over(&b.valuations, &self.b.exponents), generators);
        } else {
            let residuals =
                self.residuals([&self.a.profile.precisions, &b.precisions], &self.valuations);
            lost.iter_mut().zip(residuals).for_each(|(lost, residual)| *lost = residual.min(*lost));
            lower_to_min_plus(
                &mut lost[1..],
                0,
                &over(&b.floors, &self.b.exponents)[1..],
                precisions,
            );
        }
        let is_doubted = |&k: &usize| !is_finite(roundings[k]) || added[k] < lost[k];
        (0..lost.len()).rfind(is_doubted).map_or(0, |last| last + 1)
    }
}

/// Each floor, counted from its exponent.
fn over(floors: &[i64], exponents: &[i64]) -> Vec<i64> {
    floors.iter().zip(exponents).map(|(floor, exponent)| floor - exponent).collect()
}

/// The floors of a series with these `floors`, times an integral one.
fn least_so_far(mut floors: Vec<i64>) -> Vec<i64> {
    (1..floors.len()).for_each(|k| floors[k] = floors[k].min(floors[k - 1]));
    floors
}
