//! Centres apart from their ring.

use num_bigint::BigInt;

use super::handle::Padic;
use crate::residue::Scalar;
use crate::ring::Ring;

/// `integer`·p^`shift`, exactly.
#[derive(Clone, Debug)]
pub(crate) struct Centre {
    pub(crate) integer: BigInt,
    pub(crate) shift: i64,
}

impl Centre {
    pub(crate) const ZERO: Self = Self { integer: BigInt::ZERO, shift: 0 };
    pub(crate) const ONE: Self = Self { integer: BigInt::ONE, shift: 0 };
}

impl Padic {
    /// The point of the number's ball at which derivatives are taken. Its integer is zero or a
    /// unit in [0, p^W), and has more digits than are known: they belong to the lattice's centre.
    pub(crate) fn centre(&self) -> Centre {
        self.ring().written_out(self.state().ball.centre)
    }
}

impl Ring {
    /// The scalar of a centre.
    pub(crate) fn scalar(&self, Centre { integer, shift }: &Centre) -> Scalar {
        self.arithmetic().big_integer(integer).shifted(*shift)
    }

    /// The scalar of the centre of another ring's number.
    pub(crate) fn centre_from(&self, x: &Padic) -> Scalar {
        match x.state().ball.centre {
            centre if centre.is_zero() => Scalar::ZERO,
            centre => {
                let unit = x.ring().arithmetic().unit_of(centre);
                self.arithmetic().unit(&unit).shifted(centre.valuation)
            }
        }
    }

    /// The inverse of [`scalar`](Self::scalar).
    pub(crate) fn written_out(&self, scalar: Scalar) -> Centre {
        let shift = if scalar.is_zero() { 0 } else { scalar.valuation };
        Centre { integer: self.arithmetic().unit_of(scalar).into(), shift }
    }
}
