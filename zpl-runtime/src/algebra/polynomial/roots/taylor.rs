//! The Taylor expansions of a polynomial over Q_p, at exact points.
//!
//! Points, and all that is computed from the centres of the coefficients, are numbers of an
//! `Interval` ring with guard digits. Only Taylor coefficients and roots become variables.

use std::borrow::Cow;
use std::iter::successors;

use num_bigint::{BigInt, BigUint};

use super::search::{Disc, Expander, gap_of_root};
use crate::limits::check_exponent;
use crate::number::exponent;
use crate::origin::Origin;
use crate::residue::finite::{FiniteField, ResidueRoot};
use crate::residue::{INFINITY, Scalar, Sign};
use crate::step::{Centre, implicit_remainder};
use crate::tracker::BigOh;
use crate::{Error, Padic, Polynomial, Ring};

pub(in crate::algebra) struct GuardedExpander<'a> {
    polynomial: &'a Polynomial,
    guarded: Ring,
    /// The centres of the coefficients.
    centres: Vec<Padic>,
    /// The greatest absolute value of their valuations.
    extent: i64,
}

impl<'a> GuardedExpander<'a> {
    pub(in crate::algebra) fn new(polynomial: &'a Polynomial) -> Result<Self, Error> {
        let guarded = polynomial.ring().guarded();
        let centres = guarded.centres_of(polynomial.coefficients())?;
        let extent = centres.iter().map(|c| c.centre().shift.abs()).max().unwrap_or(0);
        Ok(Self { polynomial, guarded, centres, extent })
    }

    fn ring(&self) -> &Ring {
        self.polynomial.ring()
    }

    /// `point` + `digit`·p^`position`.
    fn step(&self, point: &Padic, digit: BigUint, position: i64) -> Result<Padic, Error> {
        self.check_powers(position)?;
        let centre = Centre { integer: digit.into(), shift: position };
        Ok(point + self.guarded.point(centre)?)
    }

    /// Newton's iteration on the centres, until the guard digits run out. It returns the
    /// [`powers`](Self::powers) of the last point.
    fn refine(&self, start: &Padic) -> Result<Vec<Padic>, Error> {
        let mut point = self.approach(start.centre())?;
        loop {
            let powers = self.powers(&point);
            let value = self.combine(&powers, 0)?;
            if value.is_doubtful() {
                return Ok(powers);
            }
            let step = value.checked_div(&self.combine(&self.weights(&powers, 1), 1)?)?;
            point = self.approach((point - step).centre())?;
        }
    }

    /// Takes the first steps of Newton's iteration from `start`: those that need no guard digits.
    fn approach(&self, start: Centre) -> Result<Padic, Error> {
        let points = successors(Some(start), |point| self.rough_step(point));
        let last = points.take(self.ring().working_digits() as usize).last();
        self.exact(last.expect("there is a start"))
    }

    /// One Newton step from `point` on bare scalars, if their digits get the step's first digit right. The
    /// result is then closer to the root.
    fn rough_step(&self, point: &Centre) -> Option<Centre> {
        let arithmetic = self.ring().arithmetic();
        let _scratch = arithmetic.scratch();
        let x = Some(self.ring().scalar(point)).filter(|x| !x.is_zero())?;
        let horner = |sum, c| arithmetic.sum(arithmetic.product(sum, x), Sign::Plus, c);
        let (mut value, mut slope, mut least) = (Scalar::ZERO, Scalar::ZERO, INFINITY);
        for c in self.polynomial.coefficients().iter().rev().map(|c| c.state().ball.centre) {
            (slope, value) = (horner(slope, value), horner(value, c));
            least = c.valuation.min(least + x.valuation);
        }
        let digits = arithmetic.digits();
        (value.valuation.max(slope.valuation + x.valuation) < least + digits).then(|| {
            let step = arithmetic.quotient(value, slope, digits);
            self.ring().written_out(arithmetic.sum(x, Sign::Minus, step))
        })
    }

    /// A centre as a point.
    pub(in crate::algebra) fn exact(&self, centre: Centre) -> Result<Padic, Error> {
        self.check_powers(centre.shift)?;
        self.guarded.point(centre)
    }

    /// Refuses a valuation of a point whose powers, times or over a coefficient, pass the limit.
    fn check_powers(&self, valuation: i64) -> Result<i64, Error> {
        let powers = valuation.saturating_mul(self.centres.len() as i64).saturating_abs();
        let guard = 4 * self.guarded.relative_cap();
        check_exponent("valuation", powers.saturating_add(self.extent + guard).saturating_mul(2))
            .map_err(|error| self.ring().0.refuse(Origin::caller(), error))
    }

    /// The powers of `point`, one for each coefficient.
    fn powers(&self, point: &Padic) -> Vec<Padic> {
        let mut powers = Vec::with_capacity(self.centres.len());
        powers.push(self.guarded.exact(1));
        for i in 1..self.centres.len() {
            powers.push(&powers[i - 1] * point);
        }
        powers
    }

    /// C(i, `k`)·point^(i − `k`) for i from `k` on: the weights of the coefficients in the `k`-th
    /// Taylor coefficient.
    fn weights<'p>(&self, powers: &'p [Padic], k: usize) -> Cow<'p, [Padic]> {
        if k == 0 {
            return powers.into();
        }
        // The binomial stays an integer, since a p-adic division costs many products.
        let mut binomial = BigInt::ONE;
        let higher = powers[1..powers.len() - k].iter().zip(1u32..).map(|(power, j)| {
            binomial *= k as u32 + j;
            binomial /= j;
            power * &binomial
        });
        [powers[0].clone()].into_iter().chain(higher).collect()
    }

    /// The sum of the `weights` times the centres from the degree `k` on.
    fn combine(&self, weights: &[Padic], k: usize) -> Result<Padic, Error> {
        self.guarded.dot(weights.iter().zip(&self.centres[k..]))
    }

    /// The `k`-th Taylor coefficient of the polynomial of the centres.
    fn at_centres(&self, point: &Padic, k: usize) -> Result<Padic, Error> {
        self.combine(&self.weights(&self.powers(point), k), k)
    }

    /// The `k`-th Taylor coefficient as a variable of the ring, from its [`weights`](Self::weights).
    fn variable(&self, weights: &[Padic], k: usize) -> Result<Padic, Error> {
        let operands = &self.polynomial.coefficients()[k..];
        self.ring().along(operands, &self.combine(weights, k)?, weights, BigOh::NONE)
    }
}

impl Expander<Padic> for GuardedExpander<'_> {
    fn origin(&self) -> Result<Padic, Error> {
        Ok(self.guarded.exact(0))
    }

    fn next_digits(
        &self,
        point: &Padic,
        edge: &[Padic],
        distance: i64,
    ) -> Result<Vec<Disc<Padic>>, Error> {
        let (field, top) =
            (FiniteField::prime(self.ring().prime().magnitude()), edge[0].centre().shift);
        let residual: Vec<_> =
            edge.iter().zip(0..).map(|(c, i)| c.residue_at(top - i * distance)).collect();
        let disc = |ResidueRoot { mut residue, multiplicity }| {
            let point = self.step(point, residue.remove(0), distance)?;
            Ok(Disc { point, radius: distance, roots: multiplicity })
        };
        field.roots(&residual).into_iter().map(disc).collect()
    }

    fn ball(&self, point: &Padic, within: BigOh) -> Result<Padic, Error> {
        self.ring().around(point.centre(), exponent(within.exponent), within.source)
    }

    fn middle(&self, disc: &Disc<Padic>) -> Result<Padic, Error> {
        let [below, top] = [disc.roots - 1, disc.roots].map(|k| self.at_centres(&disc.point, k));
        match below?.checked_div(&(top? * disc.roots)) {
            Ok(step) if step.valuation() > disc.radius => self.exact((&disc.point - step).centre()),
            _ => Ok(disc.point.clone()),
        }
    }

    fn taylor(&self, point: &Padic, count: usize) -> Result<Vec<Padic>, Error> {
        let powers = self.powers(point);
        (0..count).map(|k| self.variable(&self.weights(&powers, k), k)).collect()
    }

    fn root(&self, start: &Padic, others: Option<i64>) -> Result<Option<Padic>, Error> {
        let powers = self.refine(start)?;
        let weights = self.weights(&powers, 1);
        let slope = self.combine(&weights, 1)?;
        let factor = -slope.pow(-1)?;
        let value = &powers[1] + self.combine(&powers, 0)? * &factor;

        // The true root is `value` + t, with t ≈ −g₀/g₁. The differential divides by the centre of g₁,
        // so the remainder counts the relative error of g₁, as well as the terms in t² and up.
        let (g0, g1) = (self.variable(&powers, 0)?, self.variable(&weights, 1)?);
        let slope = slope.centre().shift;
        let t =
            BigOh::remainder(g0.state().valuation() - slope).capped_if(g0.is_precision_capped());
        let known = BigOh { exponent: g1.precision().exponent - slope, ..g1.precision() };
        let remainder = implicit_remainder(t, gap_of_root(t.exponent, others).or(known));
        let partials = powers.iter().map(|power| power * &factor);
        self.ring().along(self.polynomial.coefficients(), &value, partials, remainder).map(Some)
    }
}
