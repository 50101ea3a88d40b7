//! From the runtime's results to Python objects.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyDict, PyInt, PyList, PyTuple};
use pyo3::{IntoPyObjectExt, intern};
use zpl_runtime::{self as zpl, __host as host, BigInt, Exponent};

use crate::call::{Call, Outcome};

/// A result that may hold numbers of the ring of `call`.
pub trait Export {
    fn export(self, call: &Call) -> Outcome;
}

/// A result that holds no number, so that it needs no ring.
pub trait Plain {
    fn plain(&self, py: Python<'_>) -> PyResult<Py<PyAny>>;
}

/// Implements [`Export`] for types that are [`Plain`].
macro_rules! plain {
    ($($Type:ty),*) => {$(
        impl $crate::export::Export for $Type {
            #[inline]
            fn export(self, call: &$crate::call::Call) -> $crate::call::Outcome {
                Ok($crate::export::Plain::plain(&self, call.py())?)
            }
        }
    )*};
}

macro_rules! natives {
    ($($Type:ty),*) => {$(
        impl Plain for $Type {
            #[inline]
            fn plain(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
                self.into_py_any(py)
            }
        }
        plain!($Type);
    )*};
}

natives!(bool, f64, i64, u32, u64, usize, String);
plain!(BigInt, zpl::Fraction, Exponent, zpl::Vertex, &host::Expression);

impl Plain for BigInt {
    fn plain(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        if let Ok(small) = i64::try_from(self) {
            return small.into_py_any(py);
        }
        let bytes = PyBytes::new(py, &self.magnitude().to_bytes_le());
        let size =
            py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (bytes, "little"))?;
        Ok(if *self < BigInt::ZERO { size.neg()? } else { size }.unbind())
    }
}

pub fn fraction_class(py: Python<'_>) -> PyResult<&Bound<'_, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    FRACTION.import(py, "fractions", "Fraction")
}

impl Plain for zpl::Fraction {
    fn plain(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let terms = (self.numerator.plain(py)?, self.denominator.plain(py)?);
        Ok(fraction_class(py)?.call1(terms)?.unbind())
    }
}

impl Plain for Exponent {
    #[inline]
    fn plain(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.finite().map_or_else(|| f64::INFINITY.into_py_any(py), |n| n.into_py_any(py))
    }
}

impl Plain for &host::Expression {
    fn plain(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        let expression = Some(self.expression).filter(|text| !text.is_empty());
        Ok(record_class(py, "Place")?
            .call1((self.file, self.line, self.column, expression))?
            .unbind())
    }
}

impl<T: Plain> Plain for Option<T> {
    fn plain(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.as_ref().map_or_else(|| Ok(py.None()), |value| value.plain(py))
    }
}

impl<T: Plain> Plain for Vec<T> {
    fn plain(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.iter().map(|item| item.plain(py)).collect::<PyResult<Vec<_>>>()?.into_py_any(py)
    }
}

impl Export for Py<PyAny> {
    #[inline]
    fn export(self, _: &Call) -> Outcome {
        Ok(self)
    }
}

impl Export for () {
    fn export(self, call: &Call) -> Outcome {
        Ok(call.py().None())
    }
}

impl<T: Export> Export for Result<T, zpl::Error> {
    #[inline]
    fn export(self, call: &Call) -> Outcome {
        self?.export(call)
    }
}

impl<T: Export> Export for Option<T> {
    fn export(self, call: &Call) -> Outcome {
        self.map_or_else(|| ().export(call), |value| value.export(call))
    }
}

impl<T: Export> Export for Vec<T> {
    fn export(self, call: &Call) -> Outcome {
        let list = PyList::empty(call.py());
        for item in self {
            call.py().check_signals()?;
            list.append(item.export(call)?)?;
        }
        Ok(list.into_any().unbind())
    }
}

impl<A: Export, B: Export> Export for (A, B) {
    fn export(self, call: &Call) -> Outcome {
        let items = [self.0.export(call)?, self.1.export(call)?];
        Ok(PyTuple::new(call.py(), items)?.into_any().unbind())
    }
}

/// A class of `_records.py`.
pub fn record_class<'py>(py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
    static RECORDS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    RECORDS.import(py, "zpl_padic", "_records")?.getattr(name)
}

/// An instance of a class of `_records.py`.
pub fn record(py: Python<'_>, name: &str, fields: &[(&str, Py<PyAny>)]) -> PyResult<Py<PyAny>> {
    let arguments = PyDict::new(py);
    for (field, value) in fields {
        arguments.set_item(field, value)?;
    }
    Ok(record_class(py, name)?.call((), Some(&arguments))?.unbind())
}

/// Gives structs that hold no number to Python, as the records with the same fields.
macro_rules! plain_records {
    ($($Type:ty => $name:ident { $($field:ident),* })*) => {$(
        impl $crate::export::Plain for $Type {
            fn plain(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
                let fields = [$((stringify!($field), self.$field.plain(py)?)),*];
                $crate::export::record(py, stringify!($name), &fields)
            }
        }
    )*};
}

/// Gives structs of numbers to Python, as the records with the same fields.
macro_rules! records {
    ($($($Type:ty),+ => $name:ident $fields:tt)*) => {$($(records!(@one $Type, $name $fields);)+)*};
    (@one $Type:ty, $name:ident { $($field:ident),* }) => {
        impl Export for $Type {
            fn export(self, call: &Call) -> Outcome {
                let fields = [$((stringify!($field), self.$field.export(call)?)),*];
                Ok(record(call.py(), stringify!($name), &fields)?)
            }
        }
    };
}

pub(crate) use plain_records;

plain_records!(zpl::Vertex => Vertex { degree, valuation, is_certain });

records! {
    zpl::Smith, zpl::Smith<zpl::Extension> => Smith { diagonal, left, right }
    zpl::Bezout, zpl::Bezout<zpl::Extension> => Bezout { gcd, u, v }
    zpl::Cluster, zpl::Cluster<zpl::Extension> => Cluster { ball, multiplicity }
    zpl::Roots, zpl::Roots<zpl::Extension> => Roots { simple, clusters, unbounded }
    zpl::Eigenpair, zpl::Eigenpair<zpl::Extension> => Eigenpair { value, vector }
    zpl::Eigenvectors, zpl::Eigenvectors<zpl::Extension> => Eigenvectors { simple, clusters }
    zpl::Factorization, zpl::FactorizationOver<zpl::Extension>
        => Factorization { leading, irreducible, undecided }
    zpl::Adjoined => Adjoined { field, embedding, root }
}

/// Gives types of the runtime to Python, each inside a class that holds it and nothing else.
macro_rules! classes {
    ($($Type:ty => $Class:ident),*) => {$(
        impl $crate::export::Export for $Type {
            fn export(self, call: &$crate::call::Call) -> $crate::call::Outcome {
                Ok(Py::new(call.py(), $Class(call.hold(self.into())))?.into_any())
            }
        }
    )*};
}

pub(crate) use classes;
