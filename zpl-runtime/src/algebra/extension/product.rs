//! Products and quotients.
//!
//! Write the modulus as f₀ + δ, and X·Y = R + f₀·Q for the polynomials of two elements. Their
//! product is then R − δ·Q. The table gives R, and δ·Q is smaller than the product by the field's
//! gap. A lattice takes −Q as the derivative with respect to δ. To get Q without leaving the basis,
//! differentiate: Q = D(X)·Y + X·D(Y) − D(R), for D(X) = X′/f₀′.

use super::coordinates::{Centres, Multiplicand};
use super::element::ExtensionElement;
use super::field::{Extension, Field};
use super::table::LeftOut;
use crate::algebra::base::Parent;
use crate::residue::{INFINITY, Sign, is_finite};
use crate::ring::watched;
use crate::step::implicit_remainder;
use crate::tracker::BigOh;
use crate::{Error, ErrorKind};

/// So many digits of the errors of two operands may cancel before a sketch takes their quotient twice.
const CANCELLED_DIGITS: i64 = 3;

impl Extension {
    /// The least valuation on the ball.
    fn floor(&self, x: Multiplicand<'_>) -> i64 {
        self.weights().least(x.valuations())
    }

    /// The floor of `x` without its multiple of 1, which does not enter Q.
    #[inline]
    fn floor_in_q(&self, x: Multiplicand<'_>) -> i64 {
        self.weights().least([INFINITY].into_iter().chain(x.valuations().skip(1)))
    }

    /// Whether Q may be other than zero.
    fn reaches_modulus(&self, [x, y]: &[Multiplicand<'_>; 2]) -> bool {
        match self.0.structure.change {
            None => x.last() + y.last() >= self.degree(),
            Some(_) => x.last() > 0 && y.last() > 0,
        }
    }

    pub(super) fn exact_one(&self) -> Multiplicand<'_> {
        Multiplicand::Exact(&self.0.one)
    }

    /// The sum of the products of the pairs. It is the linear part of a function whose other terms
    /// are within `remainder`.
    #[track_caller]
    pub(super) fn sum_of_products(
        &self,
        pairs: &[[Multiplicand<'_>; 2]],
        remainder: BigOh,
    ) -> Result<ExtensionElement, Error> {
        self.drifting_sum(pairs, remainder, INFINITY)
    }

    /// A sum of products, with the [`drift`](ExtensionElement::drift) of the function's value.
    #[track_caller]
    fn drifting_sum(
        &self,
        pairs: &[[Multiplicand<'_>; 2]],
        mut remainder: BigOh,
        drift: i64,
    ) -> Result<ExtensionElement, Error> {
        let (Field { table, accuracy, gap, tracked_modulus, .. }, weights) =
            (&*self.0, self.weights());
        let reaching = || pairs.iter().filter(|pair| self.reaches_modulus(pair));
        let floor = reaching()
            .map(|&[x, y]| self.floor_in_q(x) + self.floor_in_q(y))
            .fold(INFINITY, i64::min);
        let (mut linear, mut slope) = (INFINITY, None);
        let mut from_modulus = BigOh::NONE;
        match tracked_modulus {
            Some(modulus) if is_finite(floor) => {
                // Of order two: δ times itself, or times the error of a factor.
                let error = |x: Multiplicand<'_>| weights.least(x.precisions());
                let errors = reaching().map(|&[x, y]| {
                    (error(x) + self.floor_in_q(y)).min(self.floor_in_q(x) + error(y))
                });
                linear = floor + gap.exponent;
                let first_order = errors.fold(linear, i64::min);
                let is_capped = first_order < linear && reaching().flatten().any(|x| x.is_capped());
                remainder =
                    remainder.or(BigOh::remainder(first_order + gap.exponent).capped_if(is_capped));
                let quotients =
                    reaching().map(|pair| self.quotient_by_modulus(pair, &modulus.derivation));
                slope = quotients
                    .reduce(|a, b| a.sum(Sign::Plus, &b))
                    .map(|q| (&modulus.coordinates, q.negated()));
            }
            _ if is_finite(floor + gap.exponent) => {
                from_modulus = BigOh { exponent: floor + gap.exponent, ..*gap }
            }
            _ => {}
        }
        let accuracy = floor + accuracy;
        let left_out = LeftOut { weights, accuracy, linear, remainder, from_modulus, drift };
        let slope = slope
            .as_ref()
            .map(|(delta, q)| [Multiplicand::Variables(delta), Multiplicand::Exact(q)]);
        if slope.is_none()
            && let Some(coordinates) = table.sum_by_block(pairs, &left_out)?
        {
            return Ok(self.with_variables(coordinates));
        }
        Ok(self.with_variables(table.sum_by_steps(pairs, slope, &left_out)?))
    }

    /// Q, at the centres.
    fn quotient_by_modulus(&self, pair: &[Multiplicand<'_>; 2], derivation: &[Centres]) -> Centres {
        let [x, y] = &pair.map(|x| x.centres(self.base_ring()).without_constant());
        let [dx, dy] = &[x, y].map(|factor| factor.mapped(derivation));
        let leibniz = self.product_of(dx, y).sum(Sign::Plus, &self.product_of(x, dy));
        leibniz.sum(Sign::Minus, &self.product_of(x, y).mapped(derivation))
    }
}

impl ExtensionElement {
    /// `self * other`, with one new variable for each coordinate.
    ///
    /// # Errors
    ///
    /// If the fields differ.
    #[track_caller]
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.field, self.checked_mul(other));
        let _charge = self.field.charge_to_caller();
        self.field.require_own(&other.field)?;
        self.field.sum_of_products(&[[self.multiplicand(), other.multiplicand()]], BigOh::NONE)
    }

    /// `self / divisor`.
    ///
    /// # Errors
    ///
    /// If the divisor is indistinguishable from zero, or the fields differ.
    #[track_caller]
    pub fn checked_div(&self, divisor: &Self) -> Result<Self, Error> {
        watched!(self.field, self.checked_div(divisor));
        let _charge = self.field.charge_to_caller();
        self.field.require_own(&divisor.field)?;
        self.quotient_within(divisor, BigOh::NONE)
    }

    /// `self / divisor`, for a caller that adds the `remainder` to it. A sketch then computes its
    /// columns only down to there.
    #[track_caller]
    pub(super) fn quotient_within(&self, divisor: &Self, remainder: BigOh) -> Result<Self, Error> {
        let (field, ring) = (&self.field, self.field.base_ring());
        if divisor.is_doubtful() {
            return Err(divisor.zero_divisor());
        } else if self.is_surely_zero() {
            return Ok(self.clone());
        } else if divisor.multiplicand().last() == 0 {
            return field.build(|k| self.variables[k].checked_div(&divisor.variables[0]));
        }
        // For exact q ≈ x/y and u ≈ 1/y, x/y = q + r·u/(1 − ε), where r = x − q·y and ε = 1 − u·y.
        let Field { one, accuracy, gap, .. } = &*field.0;
        let (x, y) = (self.multiplicand(), divisor.multiplicand());
        let centre = y.centres(ring);
        let u = &field.inverse_of(&centre);
        let q = &field.product_of(&x.centres(ring), u);
        let defect =
            field.floor(Multiplicand::Exact(&one.sum(Sign::Minus, &field.product_of(u, &centre))));
        let relative = field.weights().least(y.precisions()) - divisor.floor();
        let epsilon = (BigOh::remainder(relative).capped_if(divisor.is_precision_capped()))
            .or(BigOh::remainder(gap.exponent))
            .or(BigOh::cap(defect.min(*accuracy)));
        if epsilon.exponent <= 0 {
            return Err(divisor.undecided("inverse", "its first digit"));
        }
        let (one, minus_q) = (field.exact_one(), q.negated());
        let residual = |within: BigOh| {
            field.sum_of_products(&[[x, one], [y, Multiplicand::Exact(&minus_q)]], within)
        };
        let (r, remainder) = if ring.model().is_sound() && ring.0.joint().is_some() {
            // The quotient's own remainder absorbs r from v(r) + v(ε) on. That is tried first for an r
            // whose errors cancel little.
            let errors = field.weights().least(x.precisions()).min(self.floor() + relative);
            let trial = errors + epsilon.exponent + field.weights().e * CANCELLED_DIGITS;
            let trial = BigOh { exponent: trial.min(INFINITY), ..epsilon };
            let given = BigOh { exponent: remainder.exponent + divisor.floor(), ..remainder };
            let r = residual(given.or(trial))?;
            let is_absorbed = given.exponent.min(r.floor() + epsilon.exponent + 1)
                <= trial.exponent
                || !is_finite(trial.exponent);
            (if is_absorbed { r } else { residual(given)? }, remainder)
        } else {
            (residual(BigOh::NONE)?, BigOh::NONE)
        };
        let linear =
            BigOh::remainder(r.floor() - divisor.floor()).capped_if(r.is_precision_capped());
        let pairs = [[Multiplicand::Exact(q), one], [r.multiplicand(), Multiplicand::Exact(u)]];
        let drift =
            self.drift().min(self.floor() - divisor.floor() + divisor.drift()) - divisor.floor();
        field.drifting_sum(&pairs, implicit_remainder(linear, epsilon).or(remainder), drift)
    }

    #[cold]
    fn zero_divisor(&self) -> Error {
        let divisor = match self.is_surely_zero() {
            true => "exactly zero".into(),
            false => format!(
                "{self}; give the inputs more digits, or raise the caps if its precision is capped"
            ),
        };
        let message = format!(
            "cannot divide by something indistinguishable from zero: the divisor is {divisor}"
        );
        self.field.error(ErrorKind::DivisionByZero, message).certain_if(self.is_surely_zero())
    }

    /// A bound on `LatticeFloat`'s roundings that have no generator. A residual such as x − q·y
    /// forgets it, as any difference that vanishes does, so what is made from one is given it back.
    pub(in crate::algebra) fn drift(&self) -> i64 {
        self.field.weights().least(self.variables.iter().map(|c| c.state().ball.bounds.drift()))
    }

    /// The element, as the linear part of a function whose other terms are within `remainder`.
    pub(in crate::algebra) fn with_remainder(
        &self,
        remainder: BigOh,
        drift: i64,
    ) -> Result<Self, Error> {
        self.field.drifting_sum(&[[self.multiplicand(), self.field.exact_one()]], remainder, drift)
    }
}
