//! Integers modulo a power of p.

use num_bigint::BigUint;
use num_traits::One;

use crate::residue::{Big, Kernel};

/// p^`digits`. It is the big-integer kernel, for operands that need not be reduced.
pub(super) struct Modulus(Big);

impl Modulus {
    pub(super) fn new(p: &BigUint, digits: i64) -> Self {
        Self(Big::new(p, digits))
    }

    pub(super) fn reduce(&self, n: BigUint) -> BigUint {
        self.0.reduce(n)
    }

    /// For a `b` that is reduced.
    pub(super) fn difference(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.0.sub(&self.0.encode(a), b)
    }

    pub(super) fn product(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.0.mul(a, b)
    }

    pub(super) fn inverse(&self, unit: &BigUint) -> BigUint {
        self.0.inverse(unit)
    }

    /// By squaring. `BigUint::modpow` is quadratic in the modulus, and slow for short exponents.
    pub(super) fn power(&self, base: &BigUint, exponent: &BigUint) -> BigUint {
        let base = self.reduce(base.clone());
        (0..exponent.bits()).rev().fold(BigUint::one(), |power, bit| {
            let square = self.product(&power, &power);
            if exponent.bit(bit) { self.product(&square, &base) } else { square }
        })
    }
}
