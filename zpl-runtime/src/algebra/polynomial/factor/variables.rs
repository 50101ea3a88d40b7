//! The coefficients of a factor over Q_p as variables, by implicit differentiation.
//!
//! Write F = g·h for the centres, and F + δ = (g + a)(h + b). Then modulo g, a = δ/h − a·b/h. The
//! first term is the differential. No term of g has a lower valuation μ than its leading one, so a
//! reduction modulo g never lowers μ, and the second term has μ(a) + μ(b) − μ(h) at least. Lastly
//! g·b = δ − a·(h + b) gives μ(b) − μ(h) ≥ μ(δ) − μ(F), which is the branch's gap.

use super::floor::{Floor, rational};
use super::lifter::{Lift, Lifter};
use super::newton::{Approximation, Refined};
use super::search::Branch;
use crate::algebra::checked;
use crate::algebra::division::Divisor;
use crate::residue::finite::FieldElement;
use crate::step::{Linearization, clamped, remainder_from};
use crate::tracker::BigOh;
use crate::{Error, ErrorKind, Padic, Ring};

impl Lift for Ring {
    fn factor(lifter: &Lifter<'_, Self>) -> Result<Vec<Padic>, Error> {
        let Branch { outer, multiplicity, .. } = lifter.branch;
        let factor = if *multiplicity == 1 && [outer.slope, lifter.slope] == [rational(0); 2] {
            let key = outer.chain.key().iter().map(|c| c.residue_at(0));
            Self::factor_from_residue(lifter, &key.chain([vec![1u8.into()]]).collect::<Vec<_>>())?
        } else {
            lifter
                .refined_from_key(lifter.centres)?
                .map(|refined| lifter.variables(refined))
                .transpose()?
        };
        factor.ok_or_else(|| {
            let message = "too few digits to compute a factor: raise the relative cap";
            lifter.ring().error(ErrorKind::InsufficientPrecision, message)
        })
    }

    fn factor_from_residue(
        lifter: &Lifter<'_, Self>,
        residue: &[FieldElement],
    ) -> Result<Option<Vec<Padic>>, Error> {
        let (content, most) = (lifter.branch.cofactor, lifter.centres[0].ring().relative_cap());
        // The first deg g errors alone reach every coefficient of g.
        let wanted = lifter.digits_wanted(lifter.branch.degree());
        let digits = wanted.map_or(most, |wanted| most.min(wanted.to_integer() as i64 + 1));
        let refined = Refined::from_residue(
            lifter.centres,
            content.to_integer() as i64,
            &residue.concat(),
            digits,
        )?;
        refined.map(|refined| lifter.variables(refined)).transpose()
    }
}

impl Lifter<'_, Ring> {
    /// The coefficients of the factor: its linear parts, with the remainder and the iteration's error.
    fn variables(&self, refined: Refined<Ring>) -> Result<Vec<Padic>, Error> {
        let Branch { cofactor, gap, .. } = self.branch;
        let Refined { approximation, values, residual, defect } = refined;
        let (total, linear) = (self.branch.total(), self.linear_parts(values, approximation)?);

        let a = self.inner.floors(&linear)?.noise.max(*gap + (total - cofactor));
        let a = a.min(Floor { is_capped: true, ..residual - *cofactor });
        let second_order = a + self.cofactor_gap(&linear)?;
        let with_errors = |(i, x): (usize, &Padic)| {
            let [accuracy, remainder] =
                [a + defect, second_order].map(|floor| self.at_coefficient(floor, i).exponent());
            let output = Linearization::at(x.state().ball.centre)
                .with_slope(x, self.ring().arithmetic().one())
                .with_accuracy(clamped(accuracy))
                .with_remainder(remainder_from(remainder, second_order.is_capped));
            self.ring().linearize(&output)
        };
        linear.iter().enumerate().map(with_errors).collect()
    }

    /// `values` + δ·`inverse` modulo `factor`.
    fn linear_parts(
        &self,
        values: Vec<Padic>,
        Approximation { factor, inverse }: Approximation<Ring>,
    ) -> Result<Vec<Padic>, Error> {
        let mut columns = vec![inverse];
        let mut precisions = vec![Floor::INFINITE; factor.len()];
        let least = self.errors().fold(Floor::INFINITE, Floor::min) - self.branch.cofactor;
        let lowest: Vec<_> =
            (0..factor.len()).map(|i| self.at_coefficient(least, i).exponent()).collect();
        while columns.len() < self.f.len() {
            let column = &columns[columns.len() - 1];
            if !self.ring().model().has_lattice() {
                // Intervals that are as wide as any column could make them need no further one.
                let error = Floor::of_error(&self.f[columns.len() - 1]);
                for (precision, partial) in precisions.iter_mut().zip(column) {
                    let valuation = partial.valuation().finite().filter(|_| !partial.is_doubtful());
                    *precision =
                        valuation.map_or(*precision, |v| precision.min(error + rational(v)));
                }
                if precisions.iter().zip(&lowest).all(|(own, lowest)| own.exponent() <= *lowest) {
                    break;
                }
            }
            columns.push(times_x(column, &factor)?);
        }
        let variable = |(i, value)| {
            self.ring().along(self.f, value, columns.iter().map(|column| &column[i]), BigOh::NONE)
        };
        values.iter().enumerate().map(variable).collect()
    }

    /// μ(b) − μ(h). A lattice may know the cofactor better than the gap says, and the part of b
    /// that is not linear is smaller than b.
    fn cofactor_gap(&self, linear: &[Padic]) -> Result<Floor, Error> {
        let Branch { outer, cofactor, gap, .. } = self.branch;
        if !self.ring().model().has_lattice() {
            return Ok(*gap);
        }
        let quotient = Divisor::monic(linear).divide(self.ring(), self.f)?.quotient;
        Ok(gap.max(Floor::of_errors(&quotient, outer.of_x()) - *cofactor))
    }
}

/// x·`a` modulo the monic polynomial with the `lower` coefficients, as many as `a` has.
fn times_x(a: &[Padic], lower: &[Padic]) -> Result<Vec<Padic>, Error> {
    let (top, rest) = a.split_last().expect("a factor is not constant");
    let mut product = vec![checked::negated_product(top, &lower[0])?];
    product.extend_from_slice(rest);
    for (target, c) in product.iter_mut().zip(lower).skip(1) {
        target.sub_product(top, c)?;
    }
    Ok(product)
}
