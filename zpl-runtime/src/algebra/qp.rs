//! Q_p as a base ring, and its numbers as coefficients.

use super::base::{Coefficient, Parent, base_ring, inherent_methods};
use super::checked;
use super::element::forward;
use super::polynomial::factor;
use super::polynomial::roots::{GuardedExpander, Nearest, nearest, search};
use crate::error::or_panic;
use crate::origin::Origin;
use crate::residue::finite::FieldElement;
use crate::step::{Centre, Operand, Operation, step};
use crate::tracker::Source;
use crate::{Error, Exponent, Padic, PolynomialOver, Ring, Roots};

base_ring!(Ring, Padic);

impl Ring {
    /// The prime p, with as many digits as the caps keep.
    #[track_caller]
    pub fn uniformizer(&self) -> Padic {
        or_panic!(self.checked_exact(self.prime()))
    }
}

impl Parent<Padic> for Ring {
    #[inline]
    fn base_ring(&self) -> &Self {
        self
    }

    fn degree(&self) -> usize {
        1
    }

    fn ramification_index(&self) -> usize {
        1
    }

    #[inline]
    fn require_own(&self, other: &Self) -> Result<(), Error> {
        Self::require_own(self, other)
    }

    #[inline]
    fn embed(&self, x: &Padic) -> Result<Padic, Error> {
        Self::adopt(self, x)
    }

    #[inline]
    fn adopt(&self, x: &Padic) -> Result<Padic, Error> {
        Self::adopt(self, x)
    }

    #[inline]
    fn dot<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a Padic, &'a Padic)>,
    ) -> Result<Padic, Error> {
        Self::dot(self, pairs)
    }

    fn uniformizer_power(&self, exponent: i64) -> Result<Padic, Error> {
        self.point(Centre { shift: exponent, ..Centre::ONE })
    }

    #[inline]
    fn point_above(&self, mut residue: FieldElement, position: i64) -> Result<Padic, Error> {
        self.point(Centre { integer: residue.remove(0).into(), shift: position })
    }

    fn with_proved_lattice(&self) -> Result<Self, Error> {
        Ok(Self::with_proved_lattice(self))
    }

    fn ball_of(&self, x: &Padic, precision: fn(&Padic) -> Exponent) -> Result<Padic, Error> {
        self.around(x.centre(), precision(x), Source::Input)
    }

    fn as_numbers(coefficients: &[Padic]) -> Option<&[Padic]> {
        Some(coefficients)
    }

    fn from_numbers(outputs: Vec<Padic>) -> Vec<Padic> {
        outputs
    }

    factor::entry_points!();

    fn roots_of(polynomial: &PolynomialOver<Self>) -> Result<Roots, Error> {
        search(&GuardedExpander::new(polynomial)?, polynomial.coefficients(), usize::MAX)
    }

    #[inline]
    fn nearest_root(f: &PolynomialOver<Self>, start: &Padic) -> Result<Nearest<Padic>, Error> {
        let expander = GuardedExpander::new(f)?;
        nearest::<Self>(&expander, &expander.exact(start.centre())?, f.coefficients().len())
    }
}

impl Coefficient for Padic {
    type Parent = Ring;

    #[inline]
    fn parent_if_any(&self) -> Option<&Ring> {
        self.ring_if_any()
    }

    fn variables(&self) -> &[Self] {
        std::slice::from_ref(self)
    }

    #[inline]
    fn tracked_precision(&self) -> i64 {
        self.state().ball.bounds.precision
    }

    #[inline]
    fn untracked(&self) -> i64 {
        self.state().ball.bounds.untracked()
    }

    inherent_methods!();

    forward! { checked:
        mul_integer(k: i64) -> Result<Self, Error>;
        div_integer(k: i64) -> Result<Self, Error>;
        reciprocal() -> Result<Self, Error>;
        mul_add(x: &Self, c: &Self) -> Result<Self, Error>;
        negated_product(y: &Self) -> Result<Self, Error>;
        negated_quotient(divisor: &Self) -> Result<Self, Error>;
        difference_over(y: &Self, divisor: &Self) -> Result<Self, Error>;
        half_difference(y: &Self) -> Result<Self, Error>;
    }

    #[inline]
    fn before(&self, operation: Operation, number: Operand<'_>) -> Result<Self, Error> {
        step(Origin::caller(), Operand::Number(self), operation, number)
    }

    #[inline]
    fn sub_product(&mut self, x: &Self, y: &Self) -> Result<(), Error> {
        Self::sub_product(self, x, y)
    }
}
