//! Single operations that return an error where an operator would panic: when a valuation passes
//! its limit, as even a sum can if it cancels, or when the lattice passes the ring's memory limit.

use crate::step::Centre;
use crate::{Error, Padic, Ring, track_precision};

#[track_caller]
pub(super) fn zero(ring: &Ring) -> Result<Padic, Error> {
    ring.point(Centre::ZERO)
}

#[track_caller]
pub(super) fn one(ring: &Ring) -> Result<Padic, Error> {
    ring.point(Centre::ONE)
}

#[track_precision]
pub(super) fn mul_integer(x: &Padic, k: i64) -> Result<Padic, Error> {
    Ok((x * k)?)
}

#[track_precision]
pub(super) fn negated_product(x: &Padic, y: &Padic) -> Result<Padic, Error> {
    Ok((-(x * y))?)
}

#[track_precision]
pub(super) fn div_integer(x: &Padic, k: i64) -> Result<Padic, Error> {
    Ok((x / k)?)
}

#[track_precision]
pub(super) fn reciprocal(x: &Padic) -> Result<Padic, Error> {
    Ok((1 / x)?)
}

#[track_precision]
pub(super) fn mul_add(x: &Padic, y: &Padic, c: &Padic) -> Result<Padic, Error> {
    Ok((x * y + c)?)
}

#[track_precision]
pub(super) fn negated_quotient(x: &Padic, divisor: &Padic) -> Result<Padic, Error> {
    Ok((-x / divisor)?)
}

#[track_precision]
pub(super) fn difference_over(x: &Padic, y: &Padic, divisor: &Padic) -> Result<Padic, Error> {
    Ok(((x - y) / divisor)?)
}

#[track_precision]
pub(super) fn half_difference(x: &Padic, y: &Padic) -> Result<Padic, Error> {
    Ok(((x - y) / 2)?)
}
