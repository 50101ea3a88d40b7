//! The checked forms of the operators between two types that are no method of either.

use crate::algebra::{Constants, Vector};
use crate::limits::MAX_SERIES_TERMS;
use crate::step::{Operand, Operation};
use crate::{
    BaseRing, Error, Extension, ExtensionElement, LaurentSeriesOver, MatrixOver, PolynomialOver,
    PowerSeriesOver,
};

#[track_caller]
pub(super) fn number_minus<F: Constants>(number: Operand<'_>, f: &F) -> Result<F, Error> {
    f.checked_neg()?.offset_by(Operation::Add, number)
}

#[track_caller]
pub(super) fn element_minus<F: Constants<Base = Extension>>(
    z: &ExtensionElement,
    f: &F,
) -> Result<F, Error> {
    f.checked_neg()?.plus(z)
}

/// `number` over the series that has this `inverse`.
#[track_caller]
pub(super) fn number_over<F: Vector>(
    number: Operand<'_>,
    inverse: Result<F, Error>,
) -> Result<F, Error> {
    let numerator = number.number()?;
    if numerator.as_constant().is_some() && numerator == 1 {
        return inverse;
    }
    inverse?.scaled(Operation::Mul, number)
}

/// `z` over the series that has this `inverse`.
#[track_caller]
pub(super) fn element_over<F: Vector<Base = Extension>>(
    z: &ExtensionElement,
    inverse: Result<F, Error>,
) -> Result<F, Error> {
    inverse?.map_with(z, ExtensionElement::checked_mul)
}

#[track_caller]
pub(super) fn row_times<R: BaseRing>(
    row: &[R::Element],
    matrix: &MatrixOver<R>,
) -> Result<Vec<R::Element>, Error> {
    let _charge = matrix.ring().charge_to_caller();
    let row = MatrixOver::from_fn(matrix.ring(), 1, row.len(), |_, j| row[j].clone())?;
    Ok(row.checked_mul(matrix)?.entries().to_vec())
}

#[track_caller]
pub(super) fn series_with_polynomial<R: BaseRing>(
    series: &PowerSeriesOver<R>,
    operation: Operation,
    polynomial: &PolynomialOver<R>,
) -> Result<PowerSeriesOver<R>, Error> {
    of_two_series(series, operation, &beside(polynomial, series.terms())?)
}

#[track_caller]
pub(super) fn polynomial_with_series<R: BaseRing>(
    polynomial: &PolynomialOver<R>,
    operation: Operation,
    series: &PowerSeriesOver<R>,
) -> Result<PowerSeriesOver<R>, Error> {
    of_two_series(&beside(polynomial, series.terms())?, operation, series)
}

#[track_caller]
fn of_two_series<R: BaseRing>(
    f: &PowerSeriesOver<R>,
    operation: Operation,
    g: &PowerSeriesOver<R>,
) -> Result<PowerSeriesOver<R>, Error> {
    match operation {
        Operation::Add => f.checked_add(g),
        Operation::Sub => f.checked_sub(g),
        Operation::Mul => f.checked_mul(g),
        Operation::Div => f.checked_div(g),
    }
}

#[track_caller]
pub(super) fn laurent_with_polynomial<R: BaseRing>(
    series: &LaurentSeriesOver<R>,
    operation: Operation,
    polynomial: &PolynomialOver<R>,
) -> Result<LaurentSeriesOver<R>, Error> {
    of_two_laurent_series(
        series,
        operation,
        &beside(polynomial, series.coefficients().len())?.into(),
    )
}

#[track_caller]
pub(super) fn polynomial_with_laurent<R: BaseRing>(
    polynomial: &PolynomialOver<R>,
    operation: Operation,
    series: &LaurentSeriesOver<R>,
) -> Result<LaurentSeriesOver<R>, Error> {
    of_two_laurent_series(
        &beside(polynomial, series.coefficients().len())?.into(),
        operation,
        series,
    )
}

#[track_caller]
pub(super) fn of_two_laurent_series<R: BaseRing>(
    f: &LaurentSeriesOver<R>,
    operation: Operation,
    g: &LaurentSeriesOver<R>,
) -> Result<LaurentSeriesOver<R>, Error> {
    match operation {
        Operation::Add => f.checked_add(g),
        Operation::Sub => f.checked_sub(g),
        Operation::Mul => f.checked_mul(g),
        Operation::Div => f.checked_div(g),
    }
}

/// `polynomial` as a series whose O-term limits no operation with one of so many `terms`.
#[track_caller]
fn beside<R: BaseRing>(
    polynomial: &PolynomialOver<R>,
    terms: usize,
) -> Result<PowerSeriesOver<R>, Error> {
    let terms = terms + polynomial.coefficients().len();
    PowerSeriesOver::from_polynomial(polynomial, terms.min(MAX_SERIES_TERMS))
}
