//! What polynomials and series do term by term, on lists of coefficients with the lowest degree first.

use std::iter::repeat_n;

use super::base::Coefficient;
use crate::Error;

/// The coefficients times `first`, `first` + 1, and so on.
pub(super) fn times_degrees<C: Coefficient>(list: &[C], first: i64) -> Result<Vec<C>, Error> {
    list.iter().zip(first..).map(|(c, k)| c.mul_integer(k)).collect()
}

/// The coefficients over `first`, `first` + 1, and so on: those of an integral, from the degree `first` on.
pub(super) fn over_degrees<C: Coefficient>(list: &[C], first: i64) -> Result<Vec<C>, Error> {
    list.iter().zip(first..).map(|(c, k)| c.div_integer(k)).collect()
}

pub(super) fn derivative<C: Coefficient>(list: &[C]) -> Result<Vec<C>, Error> {
    times_degrees(list.get(1..).unwrap_or_default(), 1)
}

/// The product by the `k`-th power of the variable, without the terms of negative degree.
pub(super) fn shifted<C: Clone>(list: &[C], k: i64, zero: C) -> impl Iterator<Item = C> {
    repeat_n(zero, count(k)).chain(list.iter().skip(count(k.saturating_neg())).cloned())
}

/// `k` as a number of terms: 0 if it is negative.
pub(super) fn count(k: i64) -> usize {
    usize::try_from(k.max(0)).unwrap_or(usize::MAX)
}
