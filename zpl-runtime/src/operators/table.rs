//! Which types combine, and what each operator computes.
//!
//! A row reads `left, right -> output { operators => checked form }`. The output `Self` is the left type,
//! and adds the assigning operators such as `+=`. So does `InPlace`, with which an assignment, or an
//! operator that owns its left side, reuses that side's column in the tracker.
//!
//! | Side | Stands for | In the checked form |
//! | --- | --- | --- |
//! | `(T)` | `T` and `&T` | `&T` |
//! | `[C]` | a vector, an array or a slice of `C` | `&[C]` |
//! | `Exact` | the exact types that may stand on the left | `Operand` |
//! | `Number` | `Exact` and `(Padic)` | `Operand` |
//! | `AnyNumber` | every exact type, and `(Padic)` | `Operand` |

use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

use super::forms::{forms, impls, negations, operation, operator, side};
use super::mixed::{Series, element_minus, element_over, number_minus, number_over};
use super::mixed::{polynomial_with_series, row_times, series_with_polynomial};
use super::term::{Term, Value, look_up};
use crate::algebra::{Constants, Vector};
use crate::error::or_panic;
use crate::origin::Origin;
use crate::step::{AsOperand, ExactRightOf, IntegerLeftOf, Operation, step};
use crate::{
    BaseRing, BigInt, Error, Extension, ExtensionElement, Fraction, LaurentSeriesOver, MatrixOver,
    MultivariatePolynomial, Padic, PolynomialOver, PowerSeriesOver, ResidueElement, Ring,
};

type ElementOf<R> = <R as BaseRing>::Element;

macro_rules! table {
    ($names:tt over_any_ring { $($generic:tt)* } concrete { $($concrete:tt)* }) => {
        impls!([R: BaseRing,] $names $($generic)*);
        impls!([] $names $($concrete)*);

        /// Applies the operator `wanted`, where `None` stands for `%`, if a row has it for the types of
        /// `terms`.
        #[track_caller]
        pub(crate) fn combine(
            terms: &[Term<'_>; 2],
            wanted: Option<Operation>,
        ) -> Option<Result<Value, Error>> {
            look_up!(terms wanted $names $($concrete)*);
            {
                type R = Ring;
                look_up!(terms wanted $names $($generic)*);
            }
            type R = Extension;
            look_up!(terms wanted $names $($generic)*);
            None
        }
    };
}

table! {
    (x, operation, y)

    over_any_ring {
        (MatrixOver<R>), (MatrixOver<R>) -> Self {
            Add => x.checked_add(y), Sub => x.checked_sub(y), Mul => x.checked_mul(y)
        }
        (MatrixOver<R>), AnyNumber -> Self {
            Add Sub => x.offset_by(operation, y), Mul Div => x.scaled(operation, y)
        }
        Number, (MatrixOver<R>) -> (MatrixOver<R>) {
            Add => y.offset_by(operation, x), Sub => number_minus(x, y), Mul => y.scaled(operation, x)
        }
        (MatrixOver<R>), [ElementOf<R>] -> (Vec<ElementOf<R>>) { Mul => x.mul_vector(y) }
        [ElementOf<R>], (MatrixOver<R>) -> (Vec<ElementOf<R>>) { Mul => row_times(x, y) }

        (PolynomialOver<R>), (PolynomialOver<R>) -> Self {
            Add => x.checked_add(y), Sub => x.checked_sub(y), Mul => x.checked_mul(y),
            Div => x.quotient(y), Rem => x.remainder(y)
        }
        (PolynomialOver<R>), AnyNumber -> Self {
            Add Sub => x.offset_by(operation, y), Mul Div => x.scaled(operation, y)
        }
        Number, (PolynomialOver<R>) -> (PolynomialOver<R>) {
            Add => y.offset_by(operation, x), Sub => number_minus(x, y), Mul => y.scaled(operation, x)
        }

        (PowerSeriesOver<R>), (PowerSeriesOver<R>) -> Self {
            Add Sub Mul Div => Series::combined(x, operation, y)
        }
        (PowerSeriesOver<R>), AnyNumber -> Self {
            Add Sub => x.offset_by(operation, y), Mul Div => x.scaled(operation, y)
        }
        Number, (PowerSeriesOver<R>) -> (PowerSeriesOver<R>) {
            Add => y.offset_by(operation, x), Sub => number_minus(x, y),
            Mul => y.scaled(operation, x), Div => number_over(x, y.inverse())
        }
        (PowerSeriesOver<R>), (PolynomialOver<R>) -> Self {
            Add Sub Mul Div => series_with_polynomial(x, operation, y)
        }
        (PolynomialOver<R>), (PowerSeriesOver<R>) -> (PowerSeriesOver<R>) {
            Add Sub Mul Div => polynomial_with_series(x, operation, y)
        }

        (LaurentSeriesOver<R>), (LaurentSeriesOver<R>) -> Self {
            Add Sub Mul Div => Series::combined(x, operation, y)
        }
        (LaurentSeriesOver<R>), AnyNumber -> Self {
            Add Sub => x.offset_by(operation, y), Mul Div => x.scaled(operation, y)
        }
        Number, (LaurentSeriesOver<R>) -> (LaurentSeriesOver<R>) {
            Add => y.offset_by(operation, x), Sub => number_minus(x, y),
            Mul => y.scaled(operation, x), Div => number_over(x, y.inverse())
        }
        (LaurentSeriesOver<R>), (PowerSeriesOver<R>) -> Self {
            Add Sub Mul Div => Series::combined(x, operation, &y.clone().into())
        }
        (PowerSeriesOver<R>), (LaurentSeriesOver<R>) -> (LaurentSeriesOver<R>) {
            Add Sub Mul Div => LaurentSeriesOver::from(x.clone()).combined(operation, y)
        }
        (LaurentSeriesOver<R>), (PolynomialOver<R>) -> Self {
            Add Sub Mul Div => series_with_polynomial(x, operation, y)
        }
        (PolynomialOver<R>), (LaurentSeriesOver<R>) -> (LaurentSeriesOver<R>) {
            Add Sub Mul Div => polynomial_with_series(x, operation, y)
        }
    }

    concrete {
        (Padic), AnyNumber -> InPlace {
            Add Sub Mul Div => step(Origin::caller(), x.operand(), operation, y)
        }
        Exact, (Padic) -> (Padic) {
            Add Sub Mul Div => step(Origin::caller(), x, operation, y.operand())
        }
        (Padic), (Padic) -> Self { Rem => x.remainder(y) }

        (ExtensionElement), (ExtensionElement) -> Self {
            Add => x.checked_add(y), Sub => x.checked_sub(y),
            Mul => x.checked_mul(y), Div => x.checked_div(y)
        }
        (ExtensionElement), AnyNumber -> Self { Add Sub Mul Div => x.before(operation, y) }
        Number, (ExtensionElement) -> (ExtensionElement) { Add Sub Mul Div => y.after(x, operation) }

        (MatrixOver<Extension>), (ExtensionElement) -> Self {
            Add => x.plus(y), Sub => x.minus(y),
            Mul => x.checked_mul_scalar(y), Div => x.checked_div_scalar(y)
        }
        (ExtensionElement), (MatrixOver<Extension>) -> (MatrixOver<Extension>) {
            Add => y.plus(x), Sub => element_minus(x, y), Mul => y.checked_mul_scalar(x)
        }
        (PolynomialOver<Extension>), (ExtensionElement) -> Self {
            Add => x.plus(y), Sub => x.minus(y),
            Mul => x.checked_mul_scalar(y), Div => x.checked_div_scalar(y)
        }
        (ExtensionElement), (PolynomialOver<Extension>) -> (PolynomialOver<Extension>) {
            Add => y.plus(x), Sub => element_minus(x, y), Mul => y.checked_mul_scalar(x)
        }
        (PowerSeriesOver<Extension>), (ExtensionElement) -> Self {
            Add => x.plus(y), Sub => x.minus(y),
            Mul => x.checked_mul_scalar(y), Div => x.checked_div_scalar(y)
        }
        (ExtensionElement), (PowerSeriesOver<Extension>) -> (PowerSeriesOver<Extension>) {
            Add => y.plus(x), Sub => element_minus(x, y),
            Mul => y.checked_mul_scalar(x), Div => element_over(x, y.inverse())
        }
        (LaurentSeriesOver<Extension>), (ExtensionElement) -> Self {
            Add => x.plus(y), Sub => x.minus(y),
            Mul => x.checked_mul_scalar(y), Div => x.checked_div_scalar(y)
        }
        (ExtensionElement), (LaurentSeriesOver<Extension>) -> (LaurentSeriesOver<Extension>) {
            Add => y.plus(x), Sub => element_minus(x, y),
            Mul => y.checked_mul_scalar(x), Div => element_over(x, y.inverse())
        }

        (ResidueElement), (ResidueElement) -> Self { Add Sub Mul Div => x.combined(operation, y) }
        (ResidueElement), AnyNumber -> Self { Add Sub Mul Div => x.before(operation, y) }
        Number, (ResidueElement) -> (ResidueElement) { Add Sub Mul Div => y.after(x, operation) }

        (MultivariatePolynomial), (MultivariatePolynomial) -> Self {
            Add => x.checked_add(y), Sub => x.checked_sub(y), Mul => x.checked_mul(y)
        }
        (MultivariatePolynomial), AnyNumber -> Self {
            Add Sub => x.offset_by(operation, y), Mul Div => x.scaled(operation, y)
        }
        Number, (MultivariatePolynomial) -> (MultivariatePolynomial) {
            Add => y.offset_by(operation, x), Sub => number_minus(x, y), Mul => y.scaled(operation, x)
        }
    }
}

negations!([R: BaseRing] MatrixOver<R>, PolynomialOver<R>, PowerSeriesOver<R>, LaurentSeriesOver<R>);
negations!([] Padic, ExtensionElement, ResidueElement, MultivariatePolynomial);
