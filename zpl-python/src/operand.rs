//! From Python objects to the runtime's arguments.
//!
//! Reading an argument may run any Python code, so it is done before the call.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyComplex, PyFloat, PyInt, PyString};
use zpl_runtime::__host::Value as Stored;
use zpl_runtime::{self as zpl, BigInt, Exponent, Fraction};

use crate::call::{Call, Failure, Outcome};
use crate::export::fraction_class;
use crate::value::Value;

pub fn wrong_type(wanted: &str, object: &Bound<'_, PyAny>) -> PyErr {
    let name = object.get_type().name().map(|name| name.to_string()).unwrap_or_default();
    PyTypeError::new_err(format!("expected {wanted}, not `{name}`"))
}

/// A count or a degree, as the type that a method takes.
pub fn natural<T: TryFrom<i64>>(n: i64) -> PyResult<T> {
    n.try_into().map_err(|_| PyValueError::new_err(format!("{n} is negative or too large here")))
}

/// Implements `FromPyObject` by a function of a `&Bound<PyAny>`.
macro_rules! argument {
    ($Type:ty, $read:expr) => {
        impl<'py> FromPyObject<'_, 'py> for $Type {
            type Error = PyErr;

            fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
                let read: fn(&Bound<'py, PyAny>) -> PyResult<Self> = $read;
                read(&object)
            }
        }
    };
}

pub(crate) use argument;

/// Any object with `__index__`.
pub struct Integer(pub BigInt);

argument!(Integer, |object| {
    static INDEX: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = object.py();
    let n = INDEX.import(py, "operator", "index")?.call1((object,))?;
    let bits: usize = n.call_method0(intern!(py, "bit_length"))?.extract()?;
    if bits < 64 {
        return Ok(Self(n.extract::<i64>()?.into()));
    }
    let bytes = n.abs()?.call_method1(intern!(py, "to_bytes"), (bits / 8 + 1, "little"))?;
    let size = BigInt::from_signed_bytes_le(bytes.cast::<PyBytes>()?.as_bytes());
    Ok(Self(if n.lt(0)? { -size } else { size }))
});

/// An integer, or `math.inf`.
pub struct Precision(pub Exponent);

argument!(Precision, |object| match object.extract::<i64>() {
    Ok(n) => Ok(Self(n.into())),
    Err(_) if object.extract::<f64>().is_ok_and(|x| x == f64::INFINITY) =>
        Ok(Self(Exponent::Infinite)),
    Err(error) => Err(error),
});

/// The items of any iterable but a string.
pub struct Each<T>(pub Vec<T>);

impl<'py, T: FromPyObjectOwned<'py>> FromPyObject<'_, 'py> for Each<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if object.is_instance_of::<PyString>() {
            return Err(wrong_type("a list or another iterable", &object));
        }
        let read = |item: PyResult<Bound<'py, PyAny>>| {
            object.py().check_signals()?;
            item?.extract::<T>().map_err(Into::into)
        };
        object.try_iter()?.map(read).collect::<PyResult<_>>().map(Self)
    }
}

impl<T> Each<T> {
    pub fn map<U>(&self, function: impl FnMut(&T) -> Outcome<U>) -> Outcome<Vec<U>> {
        self.0.iter().map(function).collect()
    }
}

/// What may stand beside an operator.
pub enum Operand<'py> {
    Small(i64),
    Exact(Fraction),
    Value(Bound<'py, Value>),
}

argument!(Operand<'py>, |object| {
    Self::of(object)?.ok_or_else(|| wrong_type("a p-adic value, an int or a Fraction", object))
});

impl<'py> Operand<'py> {
    /// `None` for an object of an unknown type, whose own operator may then be tried.
    #[inline]
    pub fn of(object: &Bound<'py, PyAny>) -> PyResult<Option<Self>> {
        if object.is_exact_instance_of::<PyInt>() {
            if let Ok(n) = object.extract() {
                return Ok(Some(Self::Small(n)));
            }
        } else if let Ok(value) = object.cast::<Value>() {
            return Ok(Some(Self::Value(value.clone())));
        }
        Self::of_another_type(object)
    }

    fn of_another_type(object: &Bound<'py, PyAny>) -> PyResult<Option<Self>> {
        static RATIONAL: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let py = object.py();
        if object.is_instance_of::<PyFloat>() || object.is_instance_of::<PyComplex>() {
            return Err(PyTypeError::new_err(format!(
                "the float {object} has no p-adic meaning: use an int or a Fraction, as in \
                 `Fraction(1, 2)` or `x / 2`"
            )));
        }
        if !object.get_type().is(fraction_class(py)?) {
            // SageMath's integers modulo n have an `__index__`, which would pass them off as exact.
            if object.get_type().hasattr(intern!(py, "modulus"))? {
                return Ok(None);
            }
            if let Ok(n) = object.extract() {
                return Ok(Some(Self::Small(n)));
            }
            if let Ok(Integer(numerator)) = object.extract() {
                return Ok(Some(Self::Exact(Fraction { numerator, denominator: 1.into() })));
            }
            if !object.is_instance(RATIONAL.import(py, "numbers", "Rational")?)? {
                return Ok(None);
            }
        }
        // In SageMath the terms are methods.
        let term = |name| {
            let term = object.getattr(name)?;
            let term = if term.is_callable() { term.call0()? } else { term };
            term.extract::<i64>().map(BigInt::from).or_else(|_| term.extract().map(|Integer(n)| n))
        };
        let numerator = term(intern!(py, "numerator"))?;
        Ok(Some(Self::Exact(Fraction {
            numerator,
            denominator: term(intern!(py, "denominator"))?,
        })))
    }

    /// The value of an operand that must be an integer or a fraction.
    pub fn exact(&self) -> PyResult<Fraction> {
        match self {
            Self::Small(n) => Ok(Fraction { numerator: (*n).into(), denominator: 1.into() }),
            Self::Exact(value) => Ok(value.clone()),
            Self::Value(value) => Err(wrong_type("an int or a Fraction", value)),
        }
    }

    /// A number of the call's ring, or for an exact value a constant of no ring.
    pub fn number(&self, call: &Call) -> Outcome<zpl::Padic> {
        match self {
            Self::Value(value) => call.copy(value),
            _ => Ok(self.exact()?.into()),
        }
    }

    /// An element of `ring`.
    pub fn element<R: Base>(&self, ring: &R, call: &Call) -> Outcome<R::Element> {
        match self {
            Self::Small(n) => Ok(ring.checked_exact(*n)?),
            Self::Exact(value) => Ok(ring.checked_exact(value)?),
            Self::Value(value) => ring.own(value, call),
        }
    }
}

/// An operand, or the text of one.
pub enum Entry<'py> {
    Operand(Operand<'py>),
    Text(String),
}

argument!(Entry<'py>, |object| match object.cast::<PyString>() {
    Ok(text) => Ok(Self::Text(text.to_str()?.into())),
    Err(_) => object.extract().map(Self::Operand),
});

impl Entry<'_> {
    pub fn element<R: Base>(&self, ring: &R, call: &Call) -> Outcome<R::Element> {
        match self {
            Self::Operand(operand) => operand.element(ring, call),
            Self::Text(text) => Ok(ring.read(text)?),
        }
    }
}

/// A ring or an extension, as it takes arguments.
pub trait Base: zpl::BaseRing {
    /// The element that a value stands for.
    fn own(&self, value: &Bound<'_, Value>, call: &Call) -> Outcome<Self::Element>;

    fn read(&self, text: &str) -> Result<Self::Element, zpl::Error>;

    /// A point to evaluate at. Over Q_p an exact value stays exact, and need not be integral.
    fn point(&self, x: &Operand, call: &Call) -> Outcome<Self::Element> {
        x.element(self, call)
    }
}

impl Base for zpl::Ring {
    fn own(&self, value: &Bound<'_, Value>, call: &Call) -> Outcome<zpl::Padic> {
        call.copy(value)
    }

    fn read(&self, text: &str) -> Result<zpl::Padic, zpl::Error> {
        self.parse(text)
    }

    fn point(&self, x: &Operand, call: &Call) -> Outcome<zpl::Padic> {
        x.number(call)
    }
}

impl Base for zpl::Extension {
    fn own(&self, value: &Bound<'_, Value>, call: &Call) -> Outcome<zpl::ExtensionElement> {
        match &*call.open(&value.get().0)?.borrow() {
            Stored::Element(z) if z.parent() == self => Ok(z.clone()),
            Stored::Element(z) => Err(another_field(self, z.parent(), call)),
            Stored::Number(x) => Ok(self.one() * x),
            Stored::Polynomial(f) => Ok(self.element(f)?),
            _ => Err(wrong_type("an element of the extension", value).into()),
        }
    }

    fn read(&self, text: &str) -> Result<zpl::ExtensionElement, zpl::Error> {
        self.parse(text)
    }
}

fn another_field(field: &zpl::Extension, other: &zpl::Extension, call: &Call) -> Failure {
    let message = format!("an element of {other} is not in {field}: apply an embedding to it");
    call.refuse("MixedRings", &message)
}
