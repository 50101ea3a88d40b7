//! What a text means: a sum of exact terms and O-terms, each times powers of the variables.

use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use super::exact::{Calculator, Factored};
use super::literal::Literal;
use super::powers::Powers;
use super::scope::{FIRST_STEP, OTHER_GENERATOR, UNIFORMIZER};
use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::limits::MAX_TEXT_TERMS;
use crate::sort::SortShared;

/// `coefficient`·`powers`.
pub(super) struct WrittenTerm {
    pub(super) coefficient: Factored,
    pub(super) powers: Powers,
}

/// The value of a text. Its terms are not added up until the end, when it is known which digits matter.
#[derive(Default)]
pub(super) struct Sum {
    terms: Vec<WrittenTerm>,
    /// For each coefficient that has O-terms, the exponent of the coarsest.
    precisions: BTreeMap<Powers, i64>,
    /// The least n of the terms O(t^n).
    truncation: Option<i64>,
}

/// One coefficient of a [`Sum`].
#[derive(Default)]
pub(super) struct Coefficient {
    terms: Vec<Factored>,
    precision: Option<i64>,
}

impl FromIterator<WrittenTerm> for Sum {
    fn from_iter<I: IntoIterator<Item = WrittenTerm>>(terms: I) -> Self {
        Self { terms: terms.into_iter().collect(), ..Self::default() }
    }
}

impl Sum {
    /// A constant; `None` is zero.
    pub(super) fn constant(value: Option<Factored>) -> Self {
        Self::from_iter(
            value.map(|coefficient| WrittenTerm { coefficient, powers: Powers::default() }),
        )
    }

    /// O(p^`precision`)·`powers`.
    pub(super) fn bigoh(precision: i64, powers: Powers) -> Self {
        Self { precisions: [(powers, precision)].into(), ..Self::default() }
    }

    /// This sum + O(p^`precision`)·`powers`.
    pub(super) fn add_bigoh(&mut self, precision: i64, powers: Powers) {
        let least = self.precisions.entry(powers).or_insert(precision);
        *least = precision.min(*least);
    }

    /// If every coefficient has an O-term, gives the coarsest to those of `all` that are missing:
    /// PARI does not print a coefficient `Mod(0, m)`.
    pub(super) fn fill_residues(&mut self, all: impl Iterator<Item = Powers>) {
        let are_residues = self.terms.iter().all(|term| self.precisions.contains_key(&term.powers));
        if let Some(coarsest) = self.precisions.values().copied().min().filter(|_| are_residues) {
            all.for_each(|powers| _ = self.precisions.entry(powers).or_insert(coarsest));
        }
    }

    /// This sum + O(t^`terms`).
    pub(super) fn truncate(&mut self, terms: i64) {
        self.truncation = Some(self.truncation.map_or(terms, |own| own.min(terms)));
    }

    pub(super) fn truncation(&self) -> Option<i64> {
        self.truncation
    }

    pub(super) fn powers(&self) -> impl Iterator<Item = &Powers> {
        self.terms.iter().map(|term| &term.powers).chain(self.precisions.keys())
    }

    /// The highest degree that is written.
    pub(super) fn degree(&self) -> i64 {
        self.powers().map(Powers::degree).chain(self.truncation).max().unwrap_or(0)
    }

    pub(super) fn first_term(&self) -> Option<&WrittenTerm> {
        self.terms.first()
    }

    /// In an extension: the term of an exact sum of one, unless the value of a step is in it.
    pub(super) fn as_field_term(&self) -> Option<&WrittenTerm> {
        let is_alone = self.terms.len() == 1 && self.is_exact();
        self.first_term().filter(|term| is_alone && term.powers.are_below(FIRST_STEP))
    }

    pub(super) fn is_constant(&self) -> bool {
        self.powers().all(|powers| powers.are_below(0))
    }

    pub(super) fn is_homogeneous(&self) -> bool {
        let degree = self.degree();
        self.truncation.is_none() && self.powers().all(|powers| powers.degree() == degree)
    }

    pub(super) fn is_exact(&self) -> bool {
        self.precisions.is_empty() && self.truncation.is_none()
    }

    /// Whether this is written without any term.
    pub(super) fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.is_exact()
    }

    /// Whether this constant is d·p^k with an integer |d| < p. In an extension there may be a power
    /// of π too, and d may be a polynomial in ζ with such coefficients.
    pub(super) fn is_digit(&self, p: &BigUint) -> bool {
        let place =
            |term: &WrittenTerm| (term.coefficient.valuation, term.powers.exponent(UNIFORMIZER));
        let is_digit = |WrittenTerm { coefficient: c, powers }: &WrittenTerm| {
            c.denominator.is_one()
                && c.numerator.magnitude() < p
                && powers.are_below(OTHER_GENERATOR)
        };
        self.is_exact()
            && self.terms.iter().all(is_digit)
            && self
                .terms
                .windows(2)
                .all(|t| place(&t[0]) == place(&t[1]) && t[0].powers != t[1].powers)
    }

    pub(super) fn add(&mut self, other: Self) -> Result<(), Error> {
        check_term_count(self.terms.len() + other.terms.len())?;
        self.terms.extend(other.terms);
        if let Some(terms) = other.truncation {
            self.truncate(terms);
        }
        for (powers, precision) in other.precisions {
            self.add_bigoh(precision, powers);
        }
        Ok(())
    }

    pub(super) fn negate(&mut self) {
        for WrittenTerm { coefficient, .. } in &mut self.terms {
            coefficient.numerator = -std::mem::take(&mut coefficient.numerator);
        }
    }

    /// Whether this is exact and its terms are alike, so that it can be [collapsed](Self::collapse).
    pub(super) fn is_monomial(&self) -> bool {
        self.is_exact() && self.terms.windows(2).all(|t| t[0].powers == t[1].powers)
    }

    /// Whether a product of `self` and `other` should [collapse](Self::collapse) `self` into one term, and
    /// multiply the terms of `other` by that.
    pub(super) fn is_simpler_than(&self, other: &Self) -> bool {
        self.is_monomial() && (self.terms.len() <= other.terms.len() || !other.is_monomial())
    }

    /// The value of a sum that [is a monomial](Self::is_monomial); `None` is zero.
    pub(super) fn collapse(
        mut self,
        exact: &mut Calculator<'_>,
    ) -> Result<Option<WrittenTerm>, Error> {
        if self.terms.len() <= 1 {
            return Ok(self.terms.pop());
        }
        let powers = self.terms[0].powers.clone();
        let terms = self.terms.into_iter().map(|term| term.coefficient).collect();
        let total = Coefficient { terms, precision: None }.total(exact, i64::MAX)?;
        Ok(total.map(|coefficient| WrittenTerm { coefficient, powers }))
    }

    pub(super) fn times(
        mut self,
        factor: &WrittenTerm,
        exact: &mut Calculator<'_>,
    ) -> Result<Self, Error> {
        for term in &mut self.terms {
            term.coefficient = exact.product(&term.coefficient, &factor.coefficient)?;
            term.powers.multiply(&factor.powers);
        }
        for (mut powers, precision) in std::mem::take(&mut self.precisions) {
            let bigoh = exact.product(&Factored::power_of_p(precision), &factor.coefficient)?;
            powers.multiply(&factor.powers);
            self.add_bigoh(bigoh.valuation, powers);
        }
        if let Some(terms) = &mut self.truncation {
            *terms += factor.powers.degree();
        }
        Ok(self)
    }

    /// The terms and O-terms, collected by their powers of the variables, in the order of those.
    pub(super) fn coefficients(mut self) -> Vec<(Powers, Coefficient)> {
        self.terms.order_with(|a, b| a.powers.cmp(&b.powers));
        let mut coefficients = Vec::<(Powers, Coefficient)>::new();
        for WrittenTerm { coefficient, powers } in self.terms {
            match coefficients.last_mut().filter(|last| last.0 == powers) {
                Some((_, last)) => last.terms.push(coefficient),
                None => {
                    let precision = self.precisions.get(&powers).copied();
                    coefficients
                        .push((powers, Coefficient { terms: vec![coefficient], precision }));
                }
            }
        }
        let written = coefficients.len();
        for (powers, precision) in self.precisions {
            if coefficients[..written].binary_search_by(|own| own.0.cmp(&powers)).is_err() {
                coefficients
                    .push((powers, Coefficient { terms: Vec::new(), precision: Some(precision) }));
            }
        }
        coefficients.order_with(|a, b| a.0.cmp(&b.0));
        coefficients
    }
}

impl Coefficient {
    /// The coefficient, right to its precision or to `digits` significant digits.
    pub(super) fn literal(self, exact: &mut Calculator<'_>, digits: i64) -> Result<Literal, Error> {
        let precision = self.precision.map_or(Exponent::Infinite, Exponent::Finite);
        Ok(match self.total(exact, digits)? {
            Some(Factored { numerator, denominator, valuation }) if valuation < precision => {
                Literal { numerator, denominator, shift: valuation, precision }
            }
            _ => Literal::integer(BigInt::ZERO, precision),
        })
    }

    fn total(mut self, exact: &mut Calculator<'_>, digits: i64) -> Result<Option<Factored>, Error> {
        self.terms.retain(|term| self.precision.is_none_or(|n| term.valuation < n));
        self.terms.order_by(|term| term.valuation);
        exact.sum(&self.terms, digits)
    }
}

pub(super) fn check_term_count(count: usize) -> Result<(), Error> {
    if count <= MAX_TEXT_TERMS {
        return Ok(());
    }
    let message = format!("there are more terms or digits than the limit of {MAX_TEXT_TERMS}");
    Err(Error::new(ErrorKind::LimitExceeded, message))
}
