//! The coefficients of a factor over an extension, by a last step of Newton's in the field itself.
//! Its products make them correlated with the modulus too.
//!
//! Let μ be the outer valuation, and g₀ and u be points near the factor g and the inverse of its
//! cofactor h. Write F = g₀·q + r and g = g₀ + a. Modulo g₀, a·h = r, so a = u·r + a·(1 − u·h). If g₀
//! is equivalent to g, a reduction modulo g₀ never lowers μ, and μ(h − q) − μ(h) ≥ μ(r) − μ(F). So
//! the second term has more digits than a by the lesser of that and of μ(1 − u·q).

use super::chain::{difference, padded};
use super::floor::{Floor, rational, times};
use super::lifter::{Lift, Lifter};
use super::local::{LocalField, ring_of};
use super::newton::{Approximation, Refined, defect};
use super::search::Branch;
use crate::algebra::base::Parent;
use crate::algebra::division::{Division, Divisor};
use crate::residue::finite::{FieldElement, Polynomials};
use crate::residue::is_finite;
use crate::step::{clamped, remainder_from};
use crate::tracker::BigOh;
use crate::{Error, Extension, ExtensionElement};

type Coefficients = Vec<ExtensionElement>;

impl Lift for Extension {
    fn factor(lifter: &Lifter<'_, Self>) -> Result<Coefficients, Error> {
        let (field, branch) = (lifter.ring(), lifter.branch);
        let mut refined = lifter.refined_from_key(&field.at_centre()?.centres_of(lifter.f)?)?;
        if let Some(Refined { defect, .. }) = &mut refined {
            // In degrees below g's, the inner valuation exceeds the outer one by at most this.
            *defect = *defect - times(branch.multiplicity - 1, branch.inner - branch.outer.slope);
        }
        let start = branch.outer.chain.key_power(field, branch.multiplicity)?;
        let outer = Branch { inner: branch.outer.slope, ..branch.clone() };
        Lifter::new(lifter.f, lifter.centres, &outer).elements(&start, refined)
    }

    fn factor_from_residue(
        lifter: &Lifter<'_, Self>,
        residue: &[FieldElement],
    ) -> Result<Option<Coefficients>, Error> {
        let (field, degree) = (lifter.ring(), lifter.branch.degree());
        let (residues, content) = (field.residues(), lifter.branch.cofactor.to_integer() as i64);
        let (modulo_pi, f) = (Polynomials(&residues), lifter.f.iter());
        let f = modulo_pi.trimmed(f.map(|c| Self::residue_at(c, content)).collect());
        let cofactor = modulo_pi.divide(f, residue).quotient;
        let Some(inverse) = modulo_pi.inverse_modulo(cofactor, residue) else { return Ok(None) };

        let centres = field.at_centre()?.centres_of(lifter.f)?;
        let points = |f: &[FieldElement], position| {
            let points = f.iter().map(|c| ring_of(&centres).point_above(c.clone(), position));
            Ok::<_, Error>(padded(ring_of(&centres), points.collect::<Result<_, _>>()?, degree))
        };
        let (factor, inverse) = (points(&residue[..degree], 0)?, points(&inverse, -content)?);
        let start = field.centres_of(&factor)?;
        let refined = lifter.refined(&centres, Approximation { factor, inverse })?;
        lifter.elements(&start, refined).map(Some)
    }
}

// These methods need a branch whose inner valuation is its outer one.
impl Lifter<'_, Extension> {
    /// The factor g, which is equivalent to `start`: μ(g − `start`) > μ(g). Where the digits do not
    /// prove a step from the `refined` approximation, the result is the ball of that inequality.
    fn elements(
        &self,
        start: &[ExtensionElement],
        refined: Option<Refined<Extension>>,
    ) -> Result<Coefficients, Error> {
        let (field, Branch { outer, multiplicity, cofactor, .. }) = (self.ring(), self.branch);
        let own = times(*multiplicity, outer.slope);
        let within = |is_capped| self.ball(start, Floor { value: Some(own), is_capped });
        let Some(refined) = refined else { return within(true) };
        let g = field.centres_of(&refined.approximation.factor)?;
        let (u, divisor) = (field.centres_of(&refined.approximation.inverse)?, Divisor::monic(&g));
        let Division { quotient, remainder } = divisor.divide(field, self.f)?;
        let floor = |f: &[ExtensionElement]| outer.floors(f).map(|floors| floors.least());

        let residual = floor(&remainder)?;
        let error = defect(field, divisor, &u, &divisor.divide(field, &quotient)?.remainder)?;
        let gap = floor(&error)?.min(residual - self.branch.total());
        let margin = gap.min(floor(&difference(&g, start)?)? - own);
        if !margin.exceeds(rational(0)) {
            return within(margin.is_capped);
        }
        let step = divisor.product(field, &remainder, &u)?;
        let a = floor(&step)?.max(residual - *cofactor);
        let (second_order, drift) = (a + gap, self.drift() - *cofactor);
        // The iteration's own error is a rounding, which the first-order models count too.
        let accuracy = a + refined.defect.max(gap);
        let coefficient = |i: usize| {
            let at = |floor| self.at_coefficient(floor, i).exponent();
            let remainder = remainder_from(at(second_order), second_order.is_capped);
            let linear =
                g[i].checked_add(&step[i])?.with_error(BigOh::cap(clamped(at(accuracy))))?;
            linear.with_remainder(remainder, clamped(at(drift)))
        };
        (0..g.len()).map(coefficient).collect()
    }

    /// `start` + a polynomial whose valuation exceeds `floor`, which is finite.
    fn ball(&self, start: &[ExtensionElement], floor: Floor) -> Result<Coefficients, Error> {
        let coefficient = |(i, c): (usize, &ExtensionElement)| {
            let below = self.at_coefficient(floor, i).value.expect("it is finite").floor();
            c.with_error(BigOh::input(below.to_integer() as i64 + 1).capped_if(floor.is_capped))
        };
        start.iter().enumerate().map(coefficient).collect()
    }

    /// μ of the roundings of a float that the coefficients carry outside its lattice.
    fn drift(&self) -> Floor {
        let drifts = self.f.iter().map(ExtensionElement::drift).enumerate();
        let terms = drifts.filter(|&(_, drift)| is_finite(drift));
        let floors = terms.map(|(k, drift)| Floor::capped(rational(drift) + times(k, self.slope)));
        floors.fold(Floor::INFINITE, Floor::min)
    }
}
