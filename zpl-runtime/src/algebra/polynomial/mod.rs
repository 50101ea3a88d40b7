//! Polynomials in one variable.

use std::fmt;

use super::terms::{is_exact_zero, power, term, write_sum};
use crate::{Error, Padic, Ring};

/// A polynomial in x with p-adic coefficients.
///
/// ```
/// use zpl_runtime::prelude::*;
///
/// let z5 = Ring::zp(5, Model::LatticeCap).print_mode(PrintMode::Terse).build()?;
/// let f = Polynomial::new(&z5, [2, 0, 1].map(|c| z5.approx(c, 3)))?;
/// assert_eq!(f.to_string(), "(1 + O(5^3))*x^2 + O(5^3)*x + (2 + O(5^3))");
/// assert_eq!(f.evaluate(&z5.exact(3))?.to_string(), "11 + O(5^3)");
/// # Ok::<(), Error>(())
/// ```
///
/// # Doubtful leading coefficients
///
/// A leading coefficient that is indistinguishable from zero is kept, since it limits the precision
/// of sums, products and values. Only exact zeros are dropped.
#[derive(Clone)]
pub struct Polynomial {
    ring: Ring,
    /// Lowest degree first. All are in `ring`, and the last is not an exact zero.
    coefficients: Vec<Padic>,
}

impl Polynomial {
    /// The polynomial with these coefficients, lowest degree first. With none it is zero.
    ///
    /// # Errors
    ///
    /// If a coefficient belongs to another ring.
    #[track_caller]
    pub fn new(ring: &Ring, coefficients: impl IntoIterator<Item = Padic>) -> Result<Self, Error> {
        let coefficients: Vec<Padic> = coefficients.into_iter().collect();
        coefficients.iter().try_for_each(|c| ring.require_same(c.ring()))?;
        Ok(Self::from_coefficients(ring, coefficients))
    }

    /// For coefficients that are known to be in `ring`.
    fn from_coefficients(ring: &Ring, mut coefficients: Vec<Padic>) -> Self {
        while coefficients.pop_if(|c| is_exact_zero(c)).is_some() {}
        Self { ring: ring.clone(), coefficients }
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The coefficients, lowest degree first, with any doubtful leading ones.
    pub fn coefficients(&self) -> &[Padic] {
        &self.coefficients
    }

    /// The degree of the highest coefficient that is distinguishable from zero, if there is one.
    #[track_caller]
    pub fn degree(&self) -> Option<usize> {
        let _charge = self.ring.charge_to_caller();
        self.coefficients.iter().rposition(|c| !c.is_zero())
    }

    /// The value at `x`, by Horner's rule.
    ///
    /// # Errors
    ///
    /// If `x` belongs to another ring.
    #[track_caller]
    pub fn evaluate(&self, x: &Padic) -> Result<Padic, Error> {
        let _charge = self.ring.charge_to_caller();
        self.ring.require_same(x.ring())?;
        let Some((leading, lower)) = self.coefficients.split_last() else {
            return Ok(self.ring.exact(0));
        };
        Ok(lower.iter().rfold(leading.clone(), |value, c| value * x + c))
    }

    /// The derivative.
    #[must_use]
    #[track_caller]
    pub fn derivative(&self) -> Self {
        let _charge = self.ring.charge_to_caller();
        let terms = self.coefficients.iter().enumerate().skip(1);
        Self::from_coefficients(&self.ring, terms.map(|(k, c)| c * k).collect())
    }
}

/// Highest degree first, without the terms that are exactly zero.
impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.coefficients.iter().enumerate().rev().filter(|(_, c)| !is_exact_zero(c));
        write_sum(f, terms.map(|(k, c)| term(c, &power("x", k))))
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
