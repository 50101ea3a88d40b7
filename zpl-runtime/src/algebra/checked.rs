//! Single operations that return an error where an operator would panic: when a valuation passes
//! its limit. Even a sum can, if it cancels.

use crate::limits::MAX_EXPONENT;
use crate::{Error, Padic, track_precision};

#[track_precision]
pub(super) fn add(x: &Padic, y: &Padic) -> Result<Padic, Error> {
    Ok((x + y)?)
}

#[track_precision]
pub(super) fn sub(x: &Padic, y: &Padic) -> Result<Padic, Error> {
    Ok((x - y)?)
}

#[track_precision]
pub(super) fn mul(x: &Padic, y: &Padic) -> Result<Padic, Error> {
    Ok((x * y)?)
}

#[track_precision]
pub(super) fn mul_integer(x: &Padic, k: i64) -> Result<Padic, Error> {
    Ok((x * k)?)
}

#[track_precision]
pub(super) fn negated_product(x: &Padic, y: &Padic) -> Result<Padic, Error> {
    Ok((-(x * y))?)
}

/// `target -= x * y`. That form is the faster, as it reuses the column, but it returns no error.
#[track_precision]
pub(super) fn sub_product(target: &mut Padic, x: &Padic, y: &Padic) -> Result<(), Error> {
    if is_far_from_limit(target) && is_far_from_limit(x) && is_far_from_limit(y) {
        *target -= x * y;
    } else {
        *target = (*target - x * y)?;
    }
    Ok(())
}

/// A product of two such numbers, less a third, is within half the limit plus the digits of a cap.
fn is_far_from_limit(x: &Padic) -> bool {
    x.precision_relative() > 0 && x.valuation().finite().is_some_and(|v| v.abs() < MAX_EXPONENT / 4)
}
