//! Constants of no ring: making one, and giving it a ring.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use crate::error::{Error, ErrorKind, value_or_panic};
use crate::exponent::Exponent;
use crate::limits::checked_power;
use crate::origin::Origin;
use crate::ring::Ring;
use crate::step::{Exact, Fraction, Padic};
use crate::text::Literal;
use crate::tracker::Source;

/// The constant of no ring with this value.
///
/// # Panics
///
/// If it is a fraction whose denominator is zero.
impl<C: Exact> From<C> for Padic {
    #[track_caller]
    fn from(value: C) -> Self {
        value_or_panic(value.operand().number())
    }
}

/// The constant 0.
impl Default for Padic {
    fn default() -> Self {
        Self::from(0)
    }
}

impl Padic {
    /// The number's ring. For a constant of no ring, the error that it [lacks](Self::lacks_ring) one.
    #[track_caller]
    pub(crate) fn ring_for(&self, wanted: &str) -> Result<&Ring, Error> {
        match self.ring_if_any() {
            Some(ring) => Ok(ring),
            None => Err(self.lacks_ring(wanted).at(Origin::caller())),
        }
    }

    /// The error for a constant of no ring that is asked for what needs a prime: `wanted` names that.
    #[cold]
    pub(crate) fn lacks_ring(&self, wanted: &str) -> Error {
        let message = format!(
            "the constant {self} belongs to no ring, and without a prime it has no {wanted}: make \
             it with `ring.exact` or `ring.fraction`, or multiply it by `ring.one()`"
        );
        Error::new(ErrorKind::Domain, message)
    }

    /// Whether it is the constant 0, which has the same digits for every prime.
    pub(crate) fn is_constant_zero(&self) -> bool {
        self.as_constant().is_some_and(|value| value.numerator.is_zero())
    }
}

impl Ring {
    /// `x` as a variable of this ring: itself, or a new exact one for a constant. That may lie
    /// outside Z_p, as a quotient may.
    ///
    /// # Errors
    ///
    /// If `x` belongs to another ring.
    #[track_caller]
    pub(crate) fn adopt(&self, x: &Padic) -> Result<Padic, Error> {
        match x.as_constant() {
            Some(value) => {
                self.independent(&value.clone().into_literal(Exponent::Infinite), Source::Input)
            }
            None => self.require_operand(x).map(|()| x.clone()),
        }
    }

    /// [Adopts](Self::adopt) each of `xs`.
    #[track_caller]
    pub(crate) fn adopt_all<'a>(
        &self,
        xs: impl IntoIterator<Item = &'a Padic>,
    ) -> Result<Vec<Padic>, Error> {
        // A loop, since a closure would hide the caller's line.
        let mut adopted = Vec::new();
        for x in xs {
            adopted.push(self.adopt(x)?);
        }
        Ok(adopted)
    }

    /// Refuses a variable of another ring. A constant passes.
    #[inline]
    #[track_caller]
    pub(crate) fn require_operand(&self, x: &Padic) -> Result<(), Error> {
        let origin = Origin::caller();
        let same = x.ring_if_any().map_or(Ok(()), |ring| self.require_same(ring));
        same.map_err(|error| self.0.refuse(origin, error))
    }
}

impl Fraction {
    /// This fraction times p^`exponent`. It stays in lowest terms if p divides neither of its own.
    pub(super) fn shifted(mut self, p: &BigUint, exponent: i64) -> Result<Self, Error> {
        if !self.numerator.is_zero() {
            let term = if exponent < 0 { &mut self.denominator } else { &mut self.numerator };
            *term *= BigInt::from(checked_power(p, exponent.abs())?);
        }
        Ok(self)
    }

    /// This fraction, whose denominator is positive, + O(p^`precision`).
    pub(super) fn into_literal(self, precision: Exponent) -> Literal {
        let (numerator, denominator) = (self.numerator, self.denominator.into_parts().1);
        Literal { numerator, denominator, shift: 0, precision }
    }
}
