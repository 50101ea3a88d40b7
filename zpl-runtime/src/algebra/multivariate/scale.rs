//! When a doubtful coefficient may be taken to be zero.

use crate::{Error, ErrorKind, Exponent, Padic};

/// The least valuation of a polynomial's known coefficients before any cancel, if it has one.
#[derive(Clone, Copy)]
pub(super) struct Scale(Option<Exponent>);

impl Scale {
    /// That of a leading 1.
    pub(super) const UNIT: Self = Self(Some(Exponent::Finite(0)));

    pub(super) fn of<'a>(coefficients: impl Iterator<Item = &'a Padic>) -> Self {
        Self(coefficients.filter(|c| c.precision_relative() > 0).map(Padic::valuation).min())
    }

    /// The scale with a further coefficient 1, which a monic polynomial does not store.
    pub(super) fn with_leading_one(self) -> Self {
        Self(self.0.into_iter().chain(Self::UNIT.0).min())
    }

    /// Refuses to take a doubtful coefficient to be zero, unless at least one digit says so.
    pub(super) fn neglect(self, c: &Padic) -> Result<(), Error> {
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
