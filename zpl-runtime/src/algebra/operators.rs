//! What the operators of matrices, polynomials and series share.

use super::base::{Coefficient, Parent};
use crate::step::{Operand, Operation};
use crate::{BaseRing, Error, ErrorKind, Exponent, Integer, RingElement};

/// Whether `x` prints as 0, and so need not be stored.
pub(super) fn is_exact_zero(x: &impl Coefficient) -> bool {
    x.valuation() == Exponent::Infinite
}

type Coordinate<V> = <<V as Vector>::Base as BaseRing>::Element;

/// A matrix, a polynomial or a series, as a list of *coordinates*: its entries or stored coefficients.
pub(crate) trait Vector: Sized {
    type Base: BaseRing;

    /// The ring of the coordinates.
    fn scalars(&self) -> &Self::Base;

    fn coordinates(&self) -> impl Iterator<Item = &Coordinate<Self>>;

    /// The element of the same shape with other coordinates.
    fn with_coordinates(&self, coordinates: Vec<Coordinate<Self>>) -> Self;

    /// Refuses to combine the element with one over `ring`, unless it and all its coordinates are over `ring`.
    fn require_over(&self, ring: &Self::Base) -> Result<(), Error> {
        self.scalars().require_own(ring)?;
        self.coordinates()
            .filter_map(|x| x.parent_if_any())
            .try_for_each(|own| ring.require_own(own))
    }

    /// Applies `operation` with `scalar` to each coordinate.
    #[track_caller]
    fn map_with(
        &self,
        scalar: &Coordinate<Self>,
        operation: impl Fn(&Coordinate<Self>, &Coordinate<Self>) -> Result<Coordinate<Self>, Error>,
    ) -> Result<Self, Error> {
        self.scalars().require_own(scalar.parent_if_any().unwrap_or(self.scalars()))?;
        self.map_coordinates(|x| operation(x, scalar))
    }

    /// `self * number` or `self / number`.
    #[track_caller]
    fn scaled(&self, operation: Operation, number: Operand<'_>) -> Result<Self, Error> {
        self.map_coordinates(|x| x.before(operation, number))
    }

    #[track_caller]
    fn checked_neg(&self) -> Result<Self, Error> {
        self.scaled(Operation::Mul, Operand::Integer(-1))
    }

    #[track_caller]
    fn map_coordinates(
        &self,
        operation: impl Fn(&Coordinate<Self>) -> Result<Coordinate<Self>, Error>,
    ) -> Result<Self, Error> {
        let _charge = self.scalars().charge_to_caller();
        self.require_over(self.scalars())?;
        if self.coordinates().next().is_none() {
            // A doubtful divisor is refused even if there is nothing to divide.
            operation(&self.scalars().checked_one()?)?;
        }
        Ok(self.with_coordinates(self.coordinates().map(operation).collect::<Result<_, _>>()?))
    }
}

/// A vector to which a constant can be added.
pub(crate) trait Constants: Vector {
    /// The element with `operation` applied to the coordinates in which a constant has its value.
    #[track_caller]
    fn map_constant_term(
        &self,
        operation: impl Fn(&Coordinate<Self>) -> Result<Coordinate<Self>, Error>,
    ) -> Result<Self, Error>;

    /// `self + number` or `self - number`.
    #[track_caller]
    fn offset_by(&self, operation: Operation, number: Operand<'_>) -> Result<Self, Error> {
        self.map_constant_term(|c| c.before(operation, number))
    }

    #[track_caller]
    fn plus(&self, constant: &Coordinate<Self>) -> Result<Self, Error> {
        self.map_constant_term(|c| c.checked_add(constant))
    }

    #[track_caller]
    fn minus(&self, constant: &Coordinate<Self>) -> Result<Self, Error> {
        self.map_constant_term(|c| c.checked_sub(constant))
    }
}

/// A polynomial or a series.
pub(crate) trait ConstantTerm: Vector {
    /// The coefficient of degree 0, if it is stored.
    fn constant_term(&self) -> Option<&Coordinate<Self>>;

    /// The element with another coefficient of degree 0, unless its O-term absorbs that.
    fn with_constant_term(&self, constant: Coordinate<Self>) -> Self;
}

impl<F: ConstantTerm> Constants for F {
    fn map_constant_term(
        &self,
        operation: impl Fn(&Coordinate<Self>) -> Result<Coordinate<Self>, Error>,
    ) -> Result<Self, Error> {
        let _charge = self.scalars().charge_to_caller();
        Ok(self.with_constant_term(match self.constant_term() {
            Some(constant) => operation(constant)?,
            None => operation(&self.scalars().checked_zero()?)?,
        }))
    }
}

/// `base` to a power by repeated squaring. `None` stands for the empty product.
pub(super) fn power_by_squaring<T: Clone>(
    base: &T,
    exponent: u64,
    multiply: impl Fn(&T, &T) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    let Some(top) = exponent.checked_ilog2() else { return Ok(None) };
    let mut power = base.clone();
    for bit in (0..top).rev() {
        power = multiply(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = multiply(&power, base)?;
        }
    }
    Ok(Some(power))
}

/// `n` as the exponent that a type's `pow` takes.
pub(super) fn exponent_of_power<N: TryFrom<crate::BigInt>>(n: &impl Integer) -> Result<N, Error> {
    let n = n.operand().integer().expect("its type is an integer's");
    n.clone().try_into().map_err(|_| {
        if num_traits::Signed::is_negative(&n) && N::try_from((-1).into()).is_err() {
            Error::new(ErrorKind::Domain, format!("a polynomial has no power {n}"))
        } else {
            Error::new(ErrorKind::LimitExceeded, format!("the exponent {n} is too large"))
        }
    })
}
