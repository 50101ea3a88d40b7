//! Hensel lifting of a factorisation over the residue field that the user gives.

use super::chain::{Chain, Valuation, monic};
use super::floor::{Floor, rational};
use super::lifter::{Lift, Lifter};
use super::local::ring_of;
use super::newton::guarded_centres;
use super::search::Branch;
use crate::algebra::base::Coefficient;
use crate::residue::finite::{FieldElement, FiniteField, Polynomials, Residues};
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, PolynomialOver, RingElement};

impl<R: BaseRing> PolynomialOver<R> {
    /// The monic factors that are congruent modulo p to `factors`. Over an extension, read its
    /// uniformizer for p.
    ///
    /// Those are monic and integral, and only their first digits count. Modulo p they are coprime,
    /// and their product is this polynomial up to a constant. The results are correlated with it.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z7 = Ring::zp(7, Model::LatticeProved).build()?;
    /// let x = &Polynomial::variable(&z7);
    /// let lifts = (x * x - z7.approx(2, 4)).hensel_lift(&[x + 3, x + 4])?;
    /// assert_eq!(lifts[0].coefficients()[0].to_string(), "3 + 7 + 2*7^2 + 6*7^3 + O(7^4)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the factors are not as described, if a polynomial is not known modulo p, if the rings
    /// differ, or if the degree passes the [limit](crate::limits::MAX_FACTOR_DEGREE).
    #[track_caller]
    pub fn hensel_lift(&self, factors: &[Self]) -> Result<Vec<Self>, Error> {
        watched!(self.ring(), self.hensel_lift(factors));
        let _charge = self.ring().charge_to_caller();
        R::lifts_of(self, factors)
    }
}

/// [`hensel_lift`](PolynomialOver::hensel_lift).
pub(in crate::algebra) fn lifts<R: Lift>(
    polynomial: &PolynomialOver<R>,
    factors: &[PolynomialOver<R>],
) -> Result<Vec<PolynomialOver<R>>, Error> {
    let (ring, f, p) =
        (polynomial.ring(), polynomial.coefficients(), prime_name(polynomial.ring()));
    factors.iter().try_for_each(|g| ring.require_own(g.ring()))?;
    let known = f.iter().filter(|c| !c.is_doubtful());
    let content = known.filter_map(|c| c.valuation().finite()).min();
    let Some(content) = content.filter(|&v| f.iter().all(|c| c.precision_absolute() > v)) else {
        let message = "too few digits to lift a factorisation: every coefficient must be known \
                           past the first digit of the largest";
        let is_zero = f.iter().all(Coefficient::is_surely_zero);
        return Err(ring.error(ErrorKind::InsufficientPrecision, message).certain_if(is_zero));
    };
    let centres = guarded_centres(ring, f)?;
    let field = ring.residues();
    let residues =
        factors.iter().map(|g| monic_residue(g, &field)).collect::<Result<Vec<_>, _>>()?;
    let modulo_p = Polynomials(&field);
    let product = residues.iter().fold(vec![field.one()], |f, g| modulo_p.product(&f, g));
    if product != modulo_p.monic(f.iter().map(|c| R::residue_at(c, content)).collect()) {
        let message =
            format!("cannot lift these factors: modulo {p}, their product is not the polynomial");
        return Err(ring.error(ErrorKind::Domain, message));
    }

    let outer = Valuation { chain: Chain::start(ring_of(&centres)), slope: rational(0) };
    let (inner, cofactor) = (outer.slope, rational(content));
    let gap = Floor::of_errors(f, inner) - cofactor;
    let lift = |(index, g): (usize, &Vec<FieldElement>)| {
        let multiplicity = g.len() - 1;
        if multiplicity == 0 {
            return monic(ring, Vec::new());
        }
        let branch = Branch { outer: outer.clone(), inner, multiplicity, cofactor, gap };
        let Some(lower) = R::factor_from_residue(&Lifter::new(f, &centres, &branch), g)? else {
            let message = format!(
                "cannot lift these factors: modulo {p}, the one at index {index} is not coprime \
                     to the others; `factor` needs no such start"
            );
            return Err(ring.error(ErrorKind::NotCoprime, message).certain_if(true));
        };
        monic(ring, lower)
    };
    residues.iter().enumerate().map(lift).collect()
}

/// How messages name the generator of the maximal ideal.
fn prime_name(ring: &impl BaseRing) -> &'static str {
    if ring.ramification_index() == 1 { "p" } else { "the uniformizer" }
}

/// The residue of a polynomial that must be integral and monic.
fn monic_residue<R: Lift>(
    g: &PolynomialOver<R>,
    field: &FiniteField,
) -> Result<Vec<FieldElement>, Error> {
    let p = prime_name(g.ring());
    let refuse = |kind, reason: &str| {
        Err(g.ring().error(kind, format!("cannot lift the factor {g}: it {reason}")))
    };
    let any = |test: fn(&R::Element) -> bool| g.coefficients().iter().any(test);
    if any(|c| !c.is_doubtful() && c.valuation() < 0) {
        return refuse(ErrorKind::NotIntegral, "is not integral");
    }
    if any(|c| c.precision_absolute() < 1) {
        return refuse(
            ErrorKind::InsufficientPrecision,
            &format!("has too few digits to reduce modulo {p}"),
        );
    }
    let mut residue: Vec<FieldElement> =
        g.coefficients().iter().map(|c| R::residue_at(c, 0)).collect();
    while residue.pop_if(|c| field.is_zero(c)).is_some() {}
    if residue.last() != Some(&field.one()) {
        return refuse(ErrorKind::Domain, &format!("is not monic modulo {p}"));
    }
    Ok(residue)
}
