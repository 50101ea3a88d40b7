//! Inverses of series by Newton's iteration, and Euclid's division through them.

use super::product::product;
use crate::residue::dense::{Dense, Modulus};

/// The first `terms` coefficients of 1/`f`, for an `f` of one lane whose constant term is a unit.
pub(crate) fn series_inverse(modulus: &Modulus, f: &Dense, terms: usize) -> Dense {
    if terms <= 1 {
        let mut inverse = f.part(0..1);
        modulus.invert(inverse.run_mut());
        return inverse.part(0..terms);
    }
    // If f·h = 1 + x^known·e, then h − x^known·h·e has twice as many right terms as h.
    let known = terms.div_ceil(2);
    let mut inverse = series_inverse(modulus, f, known);
    let excess = product(modulus, f, &inverse, known..terms);
    let mut step = product(modulus, &inverse, &excess, 0..terms - known);
    modulus.negate(step.run_mut());
    inverse.append(&step);
    inverse
}

/// A polynomial g of one lane and of degree d, whose leading coefficient is a unit, ready to divide.
pub(crate) struct Divisor<'a> {
    modulus: &'a Modulus,
    polynomial: &'a Dense,
    /// The quotient of x^(d + t − 1) by g, which has t terms.
    reciprocal: Dense,
}

impl<'a> Divisor<'a> {
    /// Prepares `polynomial` for quotients of at most `terms` coefficients.
    pub(crate) fn new(modulus: &'a Modulus, polynomial: &'a Dense, terms: usize) -> Self {
        let reciprocal = reversed(series_inverse(modulus, &reversed(polynomial.clone()), terms));
        Self { modulus, polynomial, reciprocal }
    }

    /// The quotient of each lane of `f` by g. It has d fewer coefficients than `f`, or none if `f` is shorter.
    pub(crate) fn quotient(&self, f: &Dense) -> Dense {
        let (degree, most) = (self.polynomial.len() - 1, self.reciprocal.len());
        let terms = f.len().saturating_sub(degree);
        assert!(terms <= most, "the reciprocal is too short for this quotient");
        let start = degree + most.max(1) - 1;
        product(self.modulus, &self.reciprocal, f, start..start + terms)
    }

    /// The d coefficients of `f` − `quotient`·g, in each lane.
    pub(crate) fn remainder(&self, f: &Dense, quotient: &Dense) -> Dense {
        let degrees = 0..self.polynomial.len() - 1;
        let mut remainder = f.part(degrees.clone());
        let multiple = product(self.modulus, self.polynomial, quotient, degrees);
        self.modulus.subtract(remainder.run_mut(), multiple.run());
        remainder
    }
}

/// A polynomial of one lane, from its highest degree down.
fn reversed(mut f: Dense) -> Dense {
    let words = f.words();
    f.run_mut().reverse();
    f.run_mut().chunks_mut(words).for_each(<[u64]>::reverse);
    f
}
