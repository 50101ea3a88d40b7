//! One operator in the plain form of a tree (see `attribute::dispatch`), on whichever of the library's
//! types its operands turn out to have.
//!
//! Each function returns `None` or does nothing for other types, and the user's own operator then
//! runs. As in `dispatch`, type ids decide, so inference is that of the operator.

use super::table::combine;
use super::term::{Term, Value, failure, is_value, term};
use crate::attribute::{Form, Leaf, Operands, truncation};
use crate::error::or_panic;
use crate::origin::{Expression, Origin};
use crate::step::{Operation, step};
use crate::{Error, Extension, ExtensionElement, Padic, Polynomial, PolynomialOver};

/// The result of an operator at `site`, if the library has that operator.
#[track_caller]
fn result(
    site: &'static Expression,
    terms: &[Term<'_>; 2],
    operation: Operation,
) -> Option<Result<Value, Error>> {
    match terms.each_ref().map(Term::operand) {
        // The table has no row for two exact values, and its errors would not name the site.
        [Some(x), Some(y)] => {
            let origin = Origin::Expression(site);
            let result = step(origin, x, operation, y).and_then(|z| z.unless_stopped(origin));
            Some(result.map(Value::from))
        }
        _ => combine(terms, Some(operation)),
    }
}

/// An operator whose result has the type `T`, with a quotient of literals as the fraction it is.
#[inline]
#[track_caller]
pub fn exactly<'a, T>(
    site: &'static Expression,
    operation: Operation,
    terms: impl FnOnce() -> [Term<'a>; 2],
) -> Option<T> {
    if !is_value::<T>() {
        return None;
    }
    Some(or_panic!(result(site, &terms(), operation)?).cast())
}

/// Does `target op= fraction` if the target has one of the library's types, and tells whether it did.
#[inline]
#[track_caller]
pub fn assign_exactly<T: ?Sized>(
    site: &'static Expression,
    target: &mut T,
    operation: Operation,
    fraction: Leaf<'_>,
) -> bool {
    if !is_value::<T>() {
        return false;
    }
    let terms = [term(target), Term::Leaf(fraction)];
    let Some(value) = or_panic!(result(site, &terms, operation).transpose()) else { return false };
    value.assign_to(target);
    true
}

/// `value == fraction`, for a number, an element or a polynomial.
#[track_caller]
pub fn equals_exactly<T: ?Sized>(value: &T, fraction: Leaf<'_>) -> Option<bool> {
    let term = term(value);
    macro_rules! compare {
        ($($Type:ty),*) => {$(
            if let Some(value) = term.view::<$Type>() {
                return Some(*value == or_panic!(fraction.operand()?.fraction()));
            }
        )*};
    }
    compare!(Padic, ExtensionElement, Polynomial, PolynomialOver<Extension>);
    None
}

/// An operator whose result has the type `T`, in a tree under `?` whose result has the type `R`.
#[inline]
#[track_caller]
pub fn attempted<'a, T, R>(
    site: &'static Expression,
    operation: Operation,
    terms: impl FnOnce() -> [Term<'a>; 2],
) -> Option<Result<T, R>> {
    let failure = failure().filter(|_| is_value::<T>())?;
    Some(result(site, &terms(), operation)?.map(Value::cast).map_err(failure))
}

/// `(x % y)?`, whose result has the type `R`.
#[inline]
#[track_caller]
pub fn remainder<R>(terms: [Term<'_>; 2]) -> Option<R> {
    let failure = failure()?;
    Some(combine(&terms, None)?.map_or_else(failure, Value::success))
}

/// `form`, after telling the recordings if its tree is p-adic and one of its leaves `truncates`.
#[inline]
pub fn noted<'a, R, const N: usize>(
    site: &'static Expression,
    truncates: bool,
    form: Form<Operands<'a, R, N>>,
) -> Form<Operands<'a, R, N>> {
    if (is_value::<R>() || failure::<R>().is_some()) && truncates {
        truncation::report(site);
    }
    form
}
