//! Numbers, and the elements of extensions.

use pyo3::prelude::*;

use crate::call::Reply;
use crate::operand::{Operand, Precision};
use crate::value::{Value, with};

/// What numbers and the elements of extensions share.
///
/// Valuations and precisions are in powers of the uniformizer, which is p for a number.
#[pyclass(module = "zpl_padic", frozen, subclass, extends = Value)]
pub struct RingElement;

#[pymethods]
impl RingElement {
    /// The position of the first digit that is not zero, or the precision if none is known.
    fn valuation(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.valuation())
    }

    /// The n of O(p^n). It is `math.inf` for an exact zero.
    fn precision_absolute(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.precision_absolute())
    }

    /// The number of known digits, from the first that is not zero.
    fn precision_relative(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.precision_relative())
    }

    /// Whether the caps limit the precision, so that higher ones may give more digits.
    fn is_precision_capped(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.is_precision_capped())
    }

    /// This element + O(p^precision), still correlated with it.
    fn add_bigoh(slf: &Bound<Self>, precision: Precision) -> Reply {
        with!(RingElement, slf, |x| x.checked_add_bigoh(precision.0))
    }

    /// The known digits, padded with zeros up to the precision or the cap, as a new input.
    fn lift_to_precision(slf: &Bound<Self>, precision: i64) -> Reply {
        with!(RingElement, slf, |x| x.checked_lift_to_precision(precision))
    }

    /// The element divided by the power of the uniformizer that has its valuation.
    fn unit_part(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.unit_part())
    }

    /// The power with an exponent in Z_p, of an element whose first digit is 1.
    pub fn pow_padic(slf: &Bound<Self>, exponent: Operand) -> Reply {
        with!(RingElement, slf, |x, call| x.pow_padic(&exponent.number(call)?))
    }

    /// A square root. For a number it is the one whose first digit is below p/2.
    fn sqrt(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.sqrt())
    }

    /// An n-th root. `x ** Fraction(a, n)` is its a-th power.
    fn nth_root(slf: &Bound<Self>, n: i64) -> Reply {
        with!(RingElement, slf, |x| x.nth_root(n))
    }

    /// Whether it is a square in its field. Too few digits are an error, never a guess.
    fn is_square(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.is_square())
    }

    /// The exponential, where its series converges.
    fn exp(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.exp())
    }

    /// The logarithm of a unit.
    fn log(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.log())
    }

    /// The branch of the logarithm with log p = 0, for any valuation.
    fn iwasawa_log(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.iwasawa_log())
    }

    /// The branch of the logarithm with this value at p.
    fn log_with_branch(slf: &Bound<Self>, log_p: Operand) -> Reply {
        if slf.is_instance_of::<Padic>() {
            with!([Number], slf, |x, call| x.log_with_branch(&log_p.number(call)?))
        } else {
            with!([Element], slf, |z, call| z.log_with_branch(&log_p.element(z.parent(), call)?))
        }
    }

    /// The Artin-Hasse exponential, for a positive valuation.
    fn artin_hasse_exp(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.artin_hasse_exp())
    }

    /// The root of unity of order prime to p that has the same residue, or 0.
    fn teichmuller(slf: &Bound<Self>) -> Reply {
        with!(RingElement, slf, |x| x.teichmuller())
    }

    /// A small integer polynomial of which it seems to be a root, lowest degree first.
    ///
    /// Too few digits to rule out chance are an error.
    fn algebraic_dependency(slf: &Bound<Self>, degree: usize) -> Reply {
        with!(RingElement, slf, |x| x.algebraic_dependency(degree))
    }

    fn __lshift__(slf: &Bound<Self>, k: i64) -> Reply {
        with!(RingElement, slf, |x| x.checked_shl(k))
    }

    fn __rshift__(slf: &Bound<Self>, k: i64) -> Reply {
        with!(RingElement, slf, |x| x.checked_shl(k.saturating_neg()))
    }
}

/// A p-adic number. Call its ring to make one: `R(17, 3)` is 17 + O(p^3).
#[pyclass(module = "zpl_padic", frozen, extends = RingElement)]
pub struct Padic;

#[pymethods]
impl Padic {
    /// The ring that the number belongs to.
    fn ring(slf: &Bound<Self>) -> Reply {
        with!([Number], slf, |x| x.ring().clone())
    }

    /// The ring that the number belongs to, under SageMath's name.
    fn parent(slf: &Bound<Self>) -> Reply {
        with!([Number], slf, |x| x.ring().clone())
    }

    /// The known digits, from the one at the valuation upwards.
    fn digits(slf: &Bound<Self>) -> Reply {
        with!([Number], slf, |x| x.digits())
    }

    /// The number modulo p^digits.
    #[pyo3(signature = (digits = 1))]
    fn residue(slf: &Bound<Self>, digits: i64) -> Reply {
        with!([Number], slf, |x| x.residue(digits))
    }

    /// The least integer >= 0 with the known digits, which `int(x)` also gives.
    fn lift(slf: &Bound<Self>) -> Reply {
        with!([Number], slf, |x| x.lift())
    }

    /// The integer of least absolute value with the known digits.
    fn lift_centered(slf: &Bound<Self>) -> Reply {
        with!([Number], slf, |x| x.lift_centered())
    }

    /// The least fraction >= 0 with the known digits. Its denominator is a power of p.
    fn lift_to_fraction(slf: &Bound<Self>) -> Reply {
        with!([Number], slf, |x| x.lift_to_fraction())
    }

    /// The fraction with the smallest terms that has the known digits.
    fn rational_reconstruction(slf: &Bound<Self>) -> Reply {
        with!([Number], slf, |x| x.rational_reconstruction())
    }

    /// Morita's gamma function, on Z_p.
    fn gamma(slf: &Bound<Self>) -> Reply {
        with!([Number], slf, |x| x.gamma())
    }

    /// The number as it prints in "series", "terse", "val-unit", "digits" or "bars".
    fn to_string_in(slf: &Bound<Self>, mode: &str) -> Reply {
        with!([Number], slf, |x| x.to_string_in(mode.parse()?))
    }

    fn __int__(slf: &Bound<Self>) -> Reply {
        with!([Number], slf, |x| x.lift())
    }
}

/// An element of a finite extension of Q_p.
#[pyclass(module = "zpl_padic", frozen, extends = RingElement)]
pub struct ExtensionElement;

#[pymethods]
impl ExtensionElement {
    /// The field that it belongs to.
    fn parent(slf: &Bound<Self>) -> Reply {
        with!([Element], slf, |z| z.parent().clone())
    }

    /// The known digits from the valuation upwards, each in powers of the residue generator.
    fn digits(slf: &Bound<Self>) -> Reply {
        with!([Element], slf, |z, call| call.watch("digits", || z.digits()))
    }

    /// The image in the residue field, in ascending powers of the residue generator.
    fn residue(slf: &Bound<Self>) -> Reply {
        with!([Element], slf, |z| z.residue())
    }

    /// The coefficients of the powers of the field's generator. They are correlated with it.
    fn coordinates(slf: &Bound<Self>) -> Reply {
        with!([Element], slf, |z| z.coordinates())
    }

    /// The polynomial over Q_p whose value at the generator is this element.
    fn polynomial(slf: &Bound<Self>) -> Reply {
        with!([Element], slf, |z| z.polynomial())
    }

    /// The norm to Q_p.
    fn norm(slf: &Bound<Self>) -> Reply {
        with!([Element], slf, |z| z.norm())
    }

    /// The trace to Q_p.
    fn trace(slf: &Bound<Self>) -> Reply {
        with!([Element], slf, |z| z.trace())
    }

    /// The characteristic polynomial over Q_p.
    fn charpoly(slf: &Bound<Self>) -> Reply {
        with!([Element], slf, |z| z.charpoly())
    }

    /// The minimal polynomial over Q_p. That it lies in a smaller field counts as a guess.
    fn minimal_polynomial(slf: &Bound<Self>) -> Reply {
        with!([Element], slf, |z| z.minimal_polynomial())
    }

    /// The image under Frobenius, in an unramified field.
    fn frobenius(slf: &Bound<Self>) -> Reply {
        with!([Element], slf, |z| z.frobenius())
    }
}
