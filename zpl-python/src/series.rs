//! Power series and Laurent series, over a ring or an extension.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use zpl_runtime as zpl;

use crate::call::Reply;
use crate::operand::{Base, Operand, argument, natural};
use crate::univariate::Univariate;
use crate::value::{Value, with};

struct Tail(zpl::Tail);

argument!(Tail, |object| match object.extract::<&str>() {
    Ok("logarithmic") => Ok(Self(zpl::Tail::Logarithmic)),
    Ok("exponential") => Ok(Self(zpl::Tail::Exponential)),
    Ok(other) => Err(PyValueError::new_err(format!(
        "{other:?} is not a tail: use an int, \"logarithmic\" or \"exponential\""
    ))),
    Err(_) => Ok(Self(zpl::Tail::Bounded(object.extract()?))),
});

/// What power series and Laurent series share. Each is known up to an O(t^n).
#[pyclass(module = "zpl_padic", frozen, subclass, extends = Univariate)]
pub struct Series;

#[pymethods]
impl Series {
    /// The degree of the first coefficient that is distinguishable from zero.
    ///
    /// The inexact coefficients before it count as guesses.
    fn valuation(slf: &Bound<Self>) -> Reply {
        with!(Series, slf, |f| f.valuation())
    }

    /// 1 / self.
    fn inverse(slf: &Bound<Self>) -> Reply {
        with!(Series, slf, |f| f.inverse())
    }

    /// A square root.
    fn sqrt(slf: &Bound<Self>) -> Reply {
        with!(Series, slf, |f| f.sqrt())
    }

    /// The series + O(t^degree).
    fn add_bigoh(slf: &Bound<Self>, degree: i64) -> Reply {
        with!(Series, slf, |f| f.add_bigoh(natural(degree)?))
    }

    /// The known terms, padded with exact zeros up to O(t^degree).
    fn lift_to_precision(slf: &Bound<Self>, degree: i64) -> Reply {
        with!(Series, slf, |f| f.lift_to_precision(natural(degree)?))
    }

    /// The value at x, with an O-term for the unknown coefficients a_k.
    ///
    /// `tail` is your promise about those: their least valuation, "logarithmic" if each k*a_k is
    /// integral, or "exponential" if each k!*a_k is.
    fn evaluate(slf: &Bound<Self>, x: Operand, tail: Tail) -> Reply {
        with!(Series, slf, |f, call| f.evaluate(&f.ring().point(&x, call)?, tail.0))
    }
}

/// A power series in t over a ring or an extension, from `R.series` or `R.parse_series`.
#[pyclass(module = "zpl_padic", frozen, extends = Series)]
pub struct PowerSeries;

#[pymethods]
impl PowerSeries {
    /// The solution of y' = g * h(y) with y(0) = 0.
    #[staticmethod]
    fn solve_separable(g: &Bound<Self>, h: &Bound<Value>) -> Reply {
        with!(PowerSeries, g, |g, call| zpl::PowerSeriesOver::solve_separable(g, &call.copy(h)?))
    }

    /// The n of O(t^n): the number of known coefficients.
    fn terms(slf: &Bound<Self>) -> Reply {
        with!(PowerSeries, slf, |f| f.terms())
    }

    /// The polynomial of the known terms of degree below n.
    fn truncate(slf: &Bound<Self>, n: usize) -> Reply {
        with!(PowerSeries, slf, |f| f.truncate(n))
    }

    /// This series at `inner`, whose constant term must be zero.
    fn compose(slf: &Bound<Self>, inner: &Bound<Value>) -> Reply {
        with!(PowerSeries, slf, |f, call| f.compose(&call.copy(inner)?))
    }

    /// The series g with `self.compose(g) == t`.
    fn reverse(slf: &Bound<Self>) -> Reply {
        with!(PowerSeries, slf, |f| f.reverse())
    }

    /// The exponential. It may leave Z_p.
    fn exp(slf: &Bound<Self>) -> Reply {
        with!(PowerSeries, slf, |f| f.exp())
    }

    /// The logarithm, where the constant term is a unit. It may leave Z_p.
    fn log(slf: &Bound<Self>) -> Reply {
        with!(PowerSeries, slf, |f| f.log())
    }

    /// This series as a Laurent series, whose quotients may have a pole.
    fn laurent_series(slf: &Bound<Self>) -> Reply {
        with!(PowerSeries, slf, |f| zpl::LaurentSeriesOver::from(f.clone()))
    }
}

/// A series in t with finitely many terms of negative degree, from `PowerSeries.laurent_series`.
#[pyclass(module = "zpl_padic", frozen, extends = Series)]
pub struct LaurentSeries;

#[pymethods]
impl LaurentSeries {
    /// The degree of the first of the `coefficients`. It is at most 0.
    fn lowest_degree(slf: &Bound<Self>) -> Reply {
        with!(LaurentSeries, slf, |f| f.lowest_degree())
    }

    /// The n of O(t^n).
    fn precision_absolute(slf: &Bound<Self>) -> Reply {
        with!(LaurentSeries, slf, |f| f.precision_absolute())
    }

    /// This series as a power series, if it has no pole.
    fn power_series(slf: &Bound<Self>) -> Reply {
        with!(LaurentSeries, slf, |f| f.power_series())
    }
}
