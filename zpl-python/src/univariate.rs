//! What polynomials, power series and Laurent series share.

use pyo3::prelude::*;
use pyo3::types::PyIterator;
use zpl_runtime::Error;

use crate::call::{Call, Outcome, Reply};
use crate::extension::Extension;
use crate::operand::{Base, Operand, natural};
use crate::value::{Value, with};

/// The results of the user's function on a list. It runs outside any call, so it may use the ring.
pub fn images<'py>(list: &Py<PyAny>, function: &Bound<'py, PyAny>) -> PyResult<Vec<Operand<'py>>> {
    list.bind(function.py()).try_iter()?.map(|x| function.call1((x?,))?.extract()).collect()
}

/// The argument of the runtime's `map` that gives these images in turn.
pub fn next_image<R: Base>(
    ring: &R,
    images: &[Operand],
    call: &Call,
) -> Outcome<impl FnMut(&R::Element) -> Result<R::Element, Error> + use<R>> {
    let images = images.iter().map(|x| x.element(ring, call)).collect::<Outcome<Vec<_>>>()?;
    let mut images = images.into_iter();
    Ok(move |_: &R::Element| Ok(images.next().expect("each coefficient has an image")))
}

/// A polynomial or a series in one variable. `f[k]` is the coefficient of degree k.
#[pyclass(module = "zpl_padic", frozen, subclass, mapping, extends = Value)]
pub struct Univariate;

#[pymethods]
impl Univariate {
    /// The ring or the extension of the coefficients.
    fn ring(slf: &Bound<Self>) -> Reply {
        with!(Univariate, slf, |f| f.ring().clone())
    }

    /// The coefficients, lowest degree first, with those that are indistinguishable from zero.
    fn coefficients(slf: &Bound<Self>) -> Reply {
        with!(Univariate, slf, |f| f.coefficients().to_vec())
    }

    /// The coefficient of this degree. In a series, one that the O-term hides is an error.
    fn coefficient(slf: &Bound<Self>, degree: i64) -> Reply {
        with!(Univariate, slf, |f| f.coefficient(natural(degree)?))
    }

    fn __getitem__(slf: &Bound<Self>, degree: &Bound<PyAny>) -> Reply {
        Self::coefficient(slf, degree.extract()?)
    }

    fn __iter__<'py>(slf: &Bound<'py, Self>) -> PyResult<Bound<'py, PyIterator>> {
        Self::coefficients(slf)?.into_bound(slf.py()).try_iter()
    }

    /// The value with `function(c)` in the place of each coefficient c, over the same ring.
    fn map(slf: &Bound<Self>, function: &Bound<PyAny>) -> Reply {
        let images = images(&Self::coefficients(slf)?, function)?;
        with!(Univariate, slf, |f, call| f.map(next_image(f.ring(), &images, call)?))
    }

    /// This value over Q_p, as one over an extension. The two stay correlated.
    fn change_ring(slf: &Bound<Self>, field: &Extension) -> Reply {
        with!([Polynomial, Series, Laurent], slf, |f, call| f.change_ring(call.open(&field.0)?))
    }

    /// The product by the k-th power of the variable. Only a Laurent series keeps negative degrees.
    fn shift(slf: &Bound<Self>, k: i64) -> Reply {
        with!(Univariate, slf, |f| f.shift(k))
    }

    /// The derivative.
    fn derivative(slf: &Bound<Self>) -> Reply {
        with!(Univariate, slf, |f| f.derivative())
    }

    /// The integral with the constant term 0. It may leave Z_p.
    fn integral(slf: &Bound<Self>) -> Reply {
        with!(Univariate, slf, |f| f.integral())
    }

    /// The text of this value, with this name for its variable.
    fn in_variable(slf: &Bound<Self>, name: &str) -> Reply {
        with!(Univariate, slf, |f, call| {
            let named = f.in_variable(name)?;
            call.watch("print", || named.to_string())
        })
    }
}
