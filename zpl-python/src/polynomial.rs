//! Polynomials in one variable, over a ring or an extension.

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use zpl_runtime as zpl;
use zpl_runtime::__host::Value as Stored;

use crate::call::{Call, Outcome, Reply};
use crate::element::Padic;
use crate::export::{Export, classes};
use crate::extension::Extension;
use crate::gate::Held;
use crate::operand::{Base, Each, Operand, Precision};
use crate::univariate::Univariate;
use crate::value::{Value, each, with};

/// The value of `f` at `x`, which is no number of Q_p.
fn substitute(f: &Stored, x: &Stored, call: &Call) -> Outcome {
    match (f, x) {
        (Stored::Polynomial(f), Stored::Polynomial(g)) => f.compose(g).export(call),
        (Stored::ExtendedPolynomial(f), Stored::ExtendedPolynomial(g)) => f.compose(g).export(call),
        (Stored::Polynomial(f), _) => {
            each!([Element, Matrix, Series, Laurent], x, |x| f.substitute(x).export(call))
        }
        _ => each!([ExtendedPolynomial], f, |f| {
            each!([Element, ExtendedMatrix, ExtendedSeries, ExtendedLaurent], x, |x| f
                .substitute(x)
                .export(call))
        }),
    }
}

/// A polynomial in x over a ring or an extension, from `R.polynomial` or `R.parse_polynomial`.
///
/// `f(a)` is its value at a number, an element, a matrix, a series or a polynomial. `//`, `%` and
/// `divmod` are the Euclidean division. A leading coefficient that is indistinguishable from zero is
/// kept; what needs the degree takes it to be zero, and counts that as a guess.
#[pyclass(module = "zpl_padic", frozen, extends = Univariate)]
pub struct Polynomial;

#[pymethods]
impl Polynomial {
    /// The degree of the highest coefficient that is distinguishable from zero, or None.
    fn degree(slf: &Bound<Self>) -> Reply {
        with!(Polynomial, slf, |f| f.checked_degree())
    }

    /// The highest coefficient that is distinguishable from zero, or None.
    fn leading_coefficient(slf: &Bound<Self>) -> Reply {
        with!(Polynomial, slf, |f| f.checked_degree()?.map(|degree| f.coefficient(degree)))
    }

    /// The polynomial without the leading coefficients that are indistinguishable from zero.
    fn trimmed(slf: &Bound<Self>) -> Reply {
        with!(Polynomial, slf, |f| f.trimmed())
    }

    /// The quotient by the leading coefficient.
    fn monic(slf: &Bound<Self>) -> Reply {
        with!(Polynomial, slf, |f| f.monic())
    }

    /// The terms of degree below n.
    fn truncate(slf: &Bound<Self>, n: usize) -> Reply {
        with!(Polynomial, slf, |f| f.truncate(n))
    }

    /// The polynomial with the coefficients in the opposite order.
    fn reverse(slf: &Bound<Self>) -> Reply {
        with!(Polynomial, slf, |f| f.reverse())
    }

    /// The polynomial with O(p^precision) added to each coefficient.
    fn add_bigoh(slf: &Bound<Self>, precision: Precision) -> Reply {
        with!(Polynomial, slf, |f| f.add_bigoh(precision.0))
    }

    fn __call__(slf: &Bound<Self>, x: Operand) -> Reply {
        match &x {
            Operand::Value(x) if !x.is_instance_of::<Padic>() => {
                slf.cast::<Value>()?.get().0.call(slf.py(), |f, call| {
                    substitute(&f.borrow(), &call.open(&x.get().0)?.borrow(), call)
                })
            }
            _ => Self::evaluate(slf, x),
        }
    }

    /// The value at an element of the coefficients' ring, an int or a Fraction.
    fn evaluate(slf: &Bound<Self>, x: Operand) -> Reply {
        with!(Polynomial, slf, |f, call| f.evaluate(&f.ring().point(&x, call)?))
    }

    /// The value at an element, a square matrix or a series, which `f(x)` also gives.
    fn substitute(slf: &Bound<Self>, x: Operand) -> Reply {
        Self::__call__(slf, x)
    }

    /// This polynomial at `inner`.
    fn compose(slf: &Bound<Self>, inner: &Bound<Value>) -> Reply {
        with!(Polynomial, slf, |f, call| f.compose(&call.copy(inner)?))
    }

    /// The quotient and the remainder of the Euclidean division.
    fn quo_rem(slf: &Bound<Self>, divisor: &Bound<Value>) -> Reply {
        with!(Polynomial, slf, |f, call| f.quo_rem(&call.copy(divisor)?))
    }

    fn __divmod__(slf: &Bound<Self>, divisor: &Bound<Value>) -> Reply {
        Self::quo_rem(slf, divisor)
    }

    fn __floordiv__(slf: &Bound<Self>, divisor: &Bound<Value>) -> Reply {
        with!(Polynomial, slf, |f, call| f.quo_rem(&call.copy(divisor)?)?.0)
    }

    fn __mod__(slf: &Bound<Self>, divisor: &Bound<Value>) -> Reply {
        with!(Polynomial, slf, |f, call| f.quo_rem(&call.copy(divisor)?)?.1)
    }

    /// The monic common divisor of the highest degree that the digits allow. Unless 1, it is a guess.
    fn gcd(slf: &Bound<Self>, other: &Bound<Value>) -> Reply {
        with!(Polynomial, slf, |f, call| f.gcd(&call.copy(other)?))
    }

    /// The gcd, with the cofactors of least degree.
    fn xgcd(slf: &Bound<Self>, other: &Bound<Value>) -> Reply {
        with!(Polynomial, slf, |f, call| f.xgcd(&call.copy(other)?))
    }

    /// The inverse modulo a polynomial that the digits show to be coprime to this one.
    fn inverse_mod(slf: &Bound<Self>, modulus: &Bound<Value>) -> Reply {
        with!(Polynomial, slf, |f, call| f.inverse_mod(&call.copy(modulus)?))
    }

    /// The determinant of the Sylvester matrix.
    fn resultant(slf: &Bound<Self>, other: &Bound<Value>) -> Reply {
        with!(Polynomial, slf, |f, call| f.resultant(&call.copy(other)?))
    }

    /// The discriminant.
    fn discriminant(slf: &Bound<Self>) -> Reply {
        with!(Polynomial, slf, |f| f.discriminant())
    }

    /// The lowest Newton polygon that the digits allow.
    fn newton_polygon(slf: &Bound<Self>) -> Reply {
        with!(Polynomial, slf, |f| f.newton_polygon())
    }

    /// The roots in the field of the coefficients, which is Q_p even if the ring is Z_p.
    ///
    /// What the digits cannot decide, as at a multiple root, is a cluster and never a root.
    fn roots(slf: &Bound<Self>) -> Reply {
        with!(Polynomial, slf, |f| f.roots())
    }

    /// The roots in an extension, of a polynomial over Q_p.
    fn roots_in(slf: &Bound<Self>, field: &Extension) -> Reply {
        with!([Polynomial], slf, |f, call| f.roots_in(call.open(&field.0)?))
    }

    /// The root that is nearer to `start` than every other.
    fn hensel_root(slf: &Bound<Self>, start: Operand) -> Reply {
        with!(Polynomial, slf, |f, call| f.hensel_root(&f.ring().point(&start, call)?))
    }

    /// The monic factors over the field of the coefficients, irreducible or undecided.
    fn factor(slf: &Bound<Self>) -> Reply {
        with!(Polynomial, slf, |f| f.factor())
    }

    /// The monic factors that are congruent to these coprime ones modulo the uniformizer.
    fn hensel_lift(slf: &Bound<Self>, factors: Each<Bound<Value>>) -> Reply {
        with!(Polynomial, slf, |f, call| f.hensel_lift(&factors.map(|g| call.copy(g))?))
    }

    /// The monic factor whose roots are those of valuation at most h.
    fn slope_factor(slf: &Bound<Self>, h: Operand) -> Reply {
        with!(Polynomial, slf, |f| f.slope_factor(h.exact()?))
    }

    /// The least field that holds all the roots, which must be simple. `name` is its generator's.
    #[pyo3(signature = (name = "b"))]
    fn splitting_field(slf: &Bound<Self>, name: &str) -> Reply {
        with!(Polynomial, slf, |f| f.splitting_field(name))
    }
}

classes!(zpl::NewtonPolygon => NewtonPolygon);

/// The lowest Newton polygon that a polynomial's digits allow.
#[pyclass(module = "zpl_padic", frozen)]
pub struct NewtonPolygon(Held<zpl::NewtonPolygon>);

#[pymethods]
impl NewtonPolygon {
    /// The vertices, lowest degree first.
    fn vertices(&self, py: Python) -> Reply {
        self.0.call(py, |polygon, _| Ok(polygon.vertices().to_vec()))
    }

    /// The valuations of the roots, the highest first. A vertex that is not certain is an error.
    fn root_valuations(&self, py: Python) -> Reply {
        self.0.call(py, |polygon, _| Ok(polygon.root_valuations()))
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        Ok(format!("NewtonPolygon({})", self.vertices(py)?))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.0.traverse(visit)
    }
}
