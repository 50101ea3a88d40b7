//! When a doubtful coefficient may be taken to be zero.

use super::polynomial::{Terms, terms_of};
use crate::step::Centre;
use crate::{Error, ErrorKind, Exponent, Padic, Random, Ring};

/// The least valuation of a polynomial's known coefficients before any cancel, if it has one.
#[derive(Clone, Copy)]
pub(super) struct Scale(Option<Exponent>);

impl Scale {
    /// The scale of a leading 1.
    pub(super) const UNIT: Self = Self(Some(Exponent::Finite(0)));

    pub(super) fn of<'a>(coefficients: impl Iterator<Item = &'a Padic>) -> Self {
        Self(coefficients.filter(|c| !c.is_doubtful()).map(Padic::valuation).min())
    }

    /// The scale with a further coefficient 1, which a monic polynomial does not store.
    pub(super) fn with_leading_one(self) -> Self {
        Self(self.0.into_iter().chain(Self::UNIT.0).min())
    }

    /// Refuses to take a doubtful coefficient to be zero, unless at least one digit says so.
    pub(super) fn require_negligible(self, c: &Padic) -> Result<(), Error> {
        if Some(c.precision_absolute()) > self.0 {
            return Ok(());
        }
        let message = format!(
            "too few digits to decide the Gröbner basis: a coefficient that may vanish is {c}, which \
             is no smaller than the terms it came from; give the inputs more digits, or raise the caps"
        );
        Err(c.ring().error(ErrorKind::InsufficientPrecision, message))
    }
}

/// The coefficients that one attempt at a basis took to be zero. They are guesses only if its
/// result is used.
#[derive(Default)]
pub(super) struct Neglected {
    count: usize,
    first: Option<String>,
}

impl Neglected {
    pub(super) fn add(&mut self, c: &Padic, scale: Scale) -> Result<(), Error> {
        scale.require_negligible(c)?;
        if !c.is_surely_zero() {
            self.count += 1;
            self.first.get_or_insert_with(|| c.to_string());
        }
        Ok(())
    }

    pub(super) fn guess(&self, ring: &Ring) -> Result<(), Error> {
        let Some(first) = &self.first else { return Ok(()) };
        ring.0.guess(self.count, || format!("the Gröbner basis: it takes {first} to be zero"))
    }
}

/// The polynomials with random further digits in their inexact coefficients.
pub(super) fn random_point(polynomials: &[Terms]) -> Result<Vec<Terms>, Error> {
    let Some(first) = polynomials.iter().flat_map(Terms::values).next() else {
        return Ok(Vec::new());
    };
    let (guarded, mut random) = (first.ring().guarded(), Random::new(0));
    let mut refine = |c: &Padic| {
        let precision = c.precision();
        if precision.is_capped() || c.is_surely_zero() {
            return guarded.copy_ball(c);
        }
        let digits = guarded.random_element(&mut random, guarded.relative_cap());
        let place = guarded.point(Centre { shift: precision.exponent, ..Centre::ONE })?;
        guarded.point(c.centre())?.checked_add(&digits.checked_mul(&place)?)
    };
    let polynomial = |terms: &Terms| {
        let terms = terms.iter().map(|(m, c)| Ok((m.clone(), refine(c)?)));
        terms.collect::<Result<_, _>>().map(terms_of)
    };
    polynomials.iter().map(polynomial).collect()
}
