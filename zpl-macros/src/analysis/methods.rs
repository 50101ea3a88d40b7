//! What the methods of the runtime and of the standard collections take and return.

use super::shape::Shape::{self, Fallible, Integer, Iterator, Matrix, Padic, Plain, Polynomial};
use super::shape::Shape::{Exponent, Float, Ring, RingBuilder, Sequence, Tuple, Unknown};

/// The result of a method of `Padic` that only borrows its receiver. Any other method may come
/// from a trait that takes the number by value.
pub(super) fn of_padic(method: &str) -> Option<Shape> {
    let fallible = || Fallible(Padic.into());
    Some(match method {
        "clone" | "add_bigoh" | "lift_to_precision" | "powi" => Padic,
        "checked_add" | "checked_sub" | "checked_mul" | "checked_div" | "checked_neg" => fallible(),
        "checked_shl" | "checked_add_bigoh" | "checked_lift_to_precision" => fallible(),
        "pow" | "pow_padic" | "sqrt" | "nth_root" | "exp" | "log" | "iwasawa_log" => fallible(),
        "unit_part" | "teichmuller" => fallible(),
        "is_zero" | "is_precision_capped" | "to_string" => Plain,
        _ if gives_exponent(method) => Exponent,
        "to_string_in" | "digits" | "residue" | "ring_if_any" => Unknown,
        "lift" | "lift_to_fraction" | "rational_reconstruction" => Unknown,
        "ring" => Ring.reference(),
        _ => return None,
    })
}

/// Whether the runtime's methods of this name return an `Exponent`.
pub(crate) fn gives_exponent(method: &str) -> bool {
    matches!(method, "precision_absolute" | "precision_relative" | "valuation")
}

/// Whether the first argument is a value or an exponent, for which a user may try a fraction.
pub(super) fn takes_exact_value(receiver: &Shape, method: &str) -> bool {
    matches!(
        (receiver.referent(), method),
        (Ring, "approx" | "checked_approx" | "exact" | "checked_exact")
            | (Padic, "pow" | "powi")
            | (Polynomial, "evaluate")
    )
}

/// The shape of `receiver.method(arguments)`.
pub(super) fn result(receiver: &Shape, method: &str, arguments: &[Shape]) -> Shape {
    let iterator = |item: Shape| Iterator(item.into());
    let fallible = |inner: Shape| Fallible(inner.into());
    let first = arguments.first().unwrap_or(&Unknown);
    match (receiver.referent(), method) {
        (Padic, _) => of_padic(method).unwrap_or_default(),
        (Ring, "approx" | "exact" | "zero" | "one" | "uniformizer") => Padic,
        (Ring, "parse" | "checked_approx" | "checked_exact" | "dot" | "fraction")
        | (Polynomial, "evaluate")
        | (Matrix, "determinant") => fallible(Padic),
        (RingBuilder, "build") => fallible(Ring),
        (RingBuilder, _) => RingBuilder,
        (Matrix, "inverse") => fallible(Matrix),
        (Matrix, "charpoly") => fallible(Polynomial),
        (Polynomial, "coefficient") => Padic,
        (Polynomial, "coefficients") => Sequence(Padic.into()).reference(),
        (Integer, "pow" | "abs" | "min" | "max") => Integer,
        (Exponent, "min" | "max") => Exponent,
        (Float, "sqrt" | "exp" | "ln" | "abs" | "powi" | "powf" | "min" | "max") => Float,

        (Fallible(inner), "unwrap" | "expect") => (**inner).clone(),
        (Sequence(element), "iter" | "iter_mut") => iterator((**element).clone().reference()),
        (Sequence(element), "first" | "last") => fallible((**element).clone().reference()),
        (Sequence(element), "pop") => fallible((**element).clone()),
        (Sequence(_), "into_iter") => iterator(receiver.item()),
        (sequence @ Sequence(_), "clone" | "to_vec") => sequence.clone(),
        (same @ Iterator(_), "rev" | "skip" | "take" | "step_by" | "filter") => same.clone(),
        (Iterator(item), "cloned" | "copied") => iterator(item.pointee()),
        (Iterator(item), "enumerate") => iterator(Tuple(vec![Integer, (**item).clone()])),
        (Iterator(item), "zip") => iterator(Tuple(vec![(**item).clone(), first.item()])),
        (Iterator(item), "next") => fallible((**item).clone()),
        (_, "enumerate") => iterator(Tuple(vec![Integer, Unknown])),
        (_, "len" | "count") if arguments.is_empty() => Integer,
        (_, "to_string") => Plain,
        _ => Unknown,
    }
}

/// The parameters of a closure that is passed to the method.
pub(super) fn closure_parameters(receiver: &Shape, method: &str) -> Vec<Shape> {
    match (receiver, method) {
        (Iterator(item), "map" | "for_each" | "filter_map" | "flat_map" | "all" | "any")
        | (Sequence(item), "map") => vec![(**item).clone()],
        (Iterator(item), "fold") => vec![Unknown, (**item).clone()],
        _ => Vec::new(),
    }
}
