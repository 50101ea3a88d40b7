//! Integers modulo a power of p.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use crate::residue::integer;

/// p^`digits`.
pub(super) struct Modulus<'a> {
    p: &'a BigUint,
    digits: i64,
    value: BigUint,
}

impl<'a> Modulus<'a> {
    pub(super) fn new(p: &'a BigUint, digits: i64) -> Self {
        Self { p, digits, value: integer::power(p, digits) }
    }

    pub(super) fn reduce(&self, n: BigUint) -> BigUint {
        if self.p.is_even() { n & (&self.value - 1u8) } else { n % &self.value }
    }

    /// For a `b` that is reduced.
    pub(super) fn difference(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.reduce(a + &self.value - b)
    }

    pub(super) fn product(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.reduce(a * b)
    }

    pub(super) fn inverse(&self, unit: &BigUint) -> BigUint {
        integer::inverse(unit, self.p, self.digits)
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
