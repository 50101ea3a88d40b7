//! A number as it is written, before it belongs to a ring.

use num_bigint::{BigInt, BigUint};
use num_traits::One;

use crate::exponent::Exponent;

/// `numerator`/`denominator` · p^`shift` + O(p^`precision`). The denominator is not zero.
#[derive(Clone)]
pub(crate) struct Literal {
    pub(crate) numerator: BigInt,
    pub(crate) denominator: BigUint,
    pub(crate) shift: i64,
    pub(crate) precision: Exponent,
}

impl Literal {
    pub(crate) fn integer(value: BigInt, precision: Exponent) -> Self {
        Self { numerator: value, denominator: BigUint::one(), shift: 0, precision }
    }
}
