//! Sums, products and powers of polynomials in several variables.

use std::collections::BTreeMap;

use super::MultivariatePolynomial;
use super::monomial::OrderedMonomial;
use super::polynomial::{Terms, add_term, terms_of};
use crate::algebra::operators::{ConstantTerm, Vector, power_by_squaring};
use crate::limits::{MAX_TERM_PRODUCTS, check_degree};
use crate::progress;
use crate::ring::watched;
use crate::{Error, ErrorKind, Padic};

impl MultivariatePolynomial {
    /// `self + other`.
    ///
    /// # Errors
    ///
    /// If the [parents](Self::parent) differ.
    #[track_caller]
    pub fn checked_add(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.parent.base, self.checked_add(other));
        let _charge = self.parent.base.charge_to_caller();
        self.parent.require_same(&other.parent)?;
        let mut sum = self.terms.clone();
        for (monomial, c) in &other.terms {
            add_term(&mut sum, monomial.clone(), c.clone())?;
        }
        Ok(Self::new(&self.parent, sum))
    }

    /// `self - other`.
    ///
    /// # Errors
    ///
    /// If the [parents](Self::parent) differ.
    #[track_caller]
    pub fn checked_sub(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.parent.base, self.checked_sub(other));
        let _charge = self.parent.base.charge_to_caller();
        let negated = other.terms.values().map(Padic::checked_neg).collect::<Result<_, _>>()?;
        self.checked_add(&other.with_coordinates(negated))
    }

    /// `self * other`, with one new variable for each coefficient.
    ///
    /// # Errors
    ///
    /// If the [parents](Self::parent) differ, or the degree or the number of terms passes its
    /// [limit](crate::limits).
    #[track_caller]
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.parent.base, self.checked_mul(other));
        let ring = &self.parent.base;
        let _charge = ring.charge_to_caller();
        self.parent.require_same(&other.parent)?;
        let (m, n) = (self.terms.len(), other.terms.len());
        if m.saturating_mul(n) > MAX_TERM_PRODUCTS {
            let message = format!(
                "a product of {m} terms by {n} terms is beyond the limit of {MAX_TERM_PRODUCTS} pairs"
            );
            return Err(ring.error(ErrorKind::LimitExceeded, message));
        }
        let mut factors = BTreeMap::<OrderedMonomial, Vec<_>>::new();
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                progress::work(100);
                factors.entry(left.times(right)?).or_default().push((a, b));
            }
        }
        let terms = factors.into_iter().map(|(monomial, pairs)| Ok((monomial, ring.dot(pairs)?)));
        Ok(Self::new(&self.parent, terms_of(terms.collect::<Result<_, Error>>()?)))
    }

    /// The power, by repeated squaring.
    ///
    /// # Errors
    ///
    /// If the degree, the number of terms or a valuation passes its [limit](crate::limits).
    #[track_caller]
    pub fn pow(&self, exponent: u32) -> Result<Self, Error> {
        watched!(self.parent.base, self.pow(exponent));
        let parent = &self.parent;
        let _charge = parent.base.charge_to_caller();
        let degree = self.terms.keys().map(OrderedMonomial::degree).max().unwrap_or(0);
        check_degree(degree.saturating_mul(exponent as usize))?;
        let power = power_by_squaring(self, exponent.into(), Self::checked_mul)?;
        power.map_or_else(|| Self::monic(parent, parent.one_monomial(), Terms::new()), Ok)
    }
}

impl ConstantTerm for MultivariatePolynomial {
    fn constant_term(&self) -> Option<&Padic> {
        self.terms.get(&self.parent.one_monomial())
    }

    fn with_constant_term(&self, value: Padic) -> Self {
        let mut terms = self.terms.clone();
        terms.insert(self.parent.one_monomial(), value);
        Self::new(&self.parent, terms)
    }
}

impl PartialEq for MultivariatePolynomial {
    #[track_caller]
    fn eq(&self, other: &Self) -> bool {
        (self - other).is_zero()
    }
}
