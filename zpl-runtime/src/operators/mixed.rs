//! The checked forms of those operators between two types for which neither type has a method.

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

/// A power series or a Laurent series. A polynomial or a power series that meets one is converted to it.
pub(super) trait Series<R: BaseRing>: From<PowerSeriesOver<R>> {
    /// How many coefficients are known.
    fn length(&self) -> usize;

    /// The checked form of an operator between two of them.
    #[track_caller]
    fn combined(&self, operation: Operation, other: &Self) -> Result<Self, Error>;
}

macro_rules! series {
    ($($Series:ident),*) => {$(
        impl<R: BaseRing> Series<R> for $Series<R> {
            fn length(&self) -> usize {
                self.coefficients().len()
            }

            fn combined(&self, operation: Operation, other: &Self) -> Result<Self, Error> {
                match operation {
                    Operation::Add => self.checked_add(other),
                    Operation::Sub => self.checked_sub(other),
                    Operation::Mul => self.checked_mul(other),
                    Operation::Div => self.checked_div(other),
                }
            }
        }
    )*};
}

series!(PowerSeriesOver, LaurentSeriesOver);

#[track_caller]
pub(super) fn series_with_polynomial<R: BaseRing, S: Series<R>>(
    series: &S,
    operation: Operation,
    polynomial: &PolynomialOver<R>,
) -> Result<S, Error> {
    series.combined(operation, &beside(polynomial, series)?)
}

#[track_caller]
pub(super) fn polynomial_with_series<R: BaseRing, S: Series<R>>(
    polynomial: &PolynomialOver<R>,
    operation: Operation,
    series: &S,
) -> Result<S, Error> {
    beside(polynomial, series)?.combined(operation, series)
}

/// `polynomial` as a series with so many terms that its O-term limits no operation with `series`.
#[track_caller]
fn beside<R: BaseRing, S: Series<R>>(
    polynomial: &PolynomialOver<R>,
    series: &S,
) -> Result<S, Error> {
    let terms = series.length() + polynomial.coefficients().len();
    PowerSeriesOver::from_polynomial(polynomial, terms.min(MAX_SERIES_TERMS)).map(S::from)
}
