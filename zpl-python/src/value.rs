//! The base class of everything that has operators. The runtime's table says which types combine.

use std::cell::RefCell;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use zpl_runtime::__host::{self as host, Operation, Term, Value as Stored, term};
use zpl_runtime::{self as zpl, Latex};

use crate::call::{Call, Outcome, Reply, call};
use crate::element::{ExtensionElement, Padic, RingElement};
use crate::export::Export;
use crate::gate::Held;
use crate::matrix::Matrix;
use crate::multivariate::MultivariatePolynomial;
use crate::operand::{Operand, wrong_type};
use crate::polynomial::Polynomial;
use crate::residue::ResidueElement;
use crate::series::{LaurentSeries, PowerSeries, Series};
use crate::univariate::Univariate;

/// Evaluates an expression on the value inside `$stored`, whichever of the listed types it has. A
/// class's name stands for its types over Q_p and over an extension.
macro_rules! each {
    (RingElement, $($rest:tt)*) => { $crate::value::each!([Number, Element], $($rest)*) };
    (Matrix, $($rest:tt)*) => { $crate::value::each!([Matrix, ExtendedMatrix], $($rest)*) };
    (Polynomial, $($rest:tt)*) => { $crate::value::each!([Polynomial, ExtendedPolynomial], $($rest)*) };
    (PowerSeries, $($rest:tt)*) => { $crate::value::each!([Series, ExtendedSeries], $($rest)*) };
    (LaurentSeries, $($rest:tt)*) => { $crate::value::each!([Laurent, ExtendedLaurent], $($rest)*) };
    (Series, $($rest:tt)*) => {
        $crate::value::each!([Series, ExtendedSeries, Laurent, ExtendedLaurent], $($rest)*)
    };
    (Univariate, $($rest:tt)*) => {
        $crate::value::each!(
            [Polynomial, ExtendedPolynomial, Series, ExtendedSeries, Laurent, ExtendedLaurent],
            $($rest)*
        )
    };
    (Value, $($rest:tt)*) => {
        $crate::value::each!(
            [
                Number, Element, Matrix, ExtendedMatrix, Polynomial, ExtendedPolynomial, Series,
                ExtendedSeries, Laurent, ExtendedLaurent, Multivariate, Residue
            ],
            $($rest)*
        )
    };
    ([$($Variant:ident),+], $stored:expr, |$x:ident| $body:expr) => {
        match $stored {
            $(zpl_runtime::__host::Value::$Variant($x) => $body,)+
            _ => return Err($crate::value::not_for_this_value()),
        }
    };
}

/// The body of a method: [`each`] on the value of `$slf`, inside a call.
macro_rules! with {
    ($types:tt, $slf:expr, |$x:ident| $body:expr) => {
        $crate::value::with!($types, $slf, |$x, call| $body)
    };
    ($types:tt, $slf:expr, |$x:ident, $call:ident| $body:expr) => {
        $slf.cast::<$crate::value::Value>()?.get().0.call($slf.py(), |stored, $call| {
            $crate::value::each!($types, &*stored.borrow(), |$x| $crate::export::Export::export(
                $body, $call
            ))
        })
    };
}

pub(crate) use {each, with};

pub fn not_for_this_value() -> crate::call::Failure {
    PyTypeError::new_err("this call does not take a value of this type, or over this ring").into()
}

/// A type of the runtime that a [`Value`] can hold.
pub trait Kind: Clone {
    const NAME: &str;

    fn inside(stored: &Stored) -> Option<&Self>;
}

/// Lists each type with its name in messages, and with its Python classes from the base down.
macro_rules! kinds {
    ($($Variant:ident($Type:ty), $name:literal: $($Class:ident)+;)*) => {
        $(impl Kind for $Type {
            const NAME: &str = $name;

            fn inside(stored: &Stored) -> Option<&Self> {
                if let Stored::$Variant(value) = stored { Some(value) } else { None }
            }
        }

        impl Export for $Type {
            fn export(self, call: &Call) -> Outcome {
                let base = PyClassInitializer::from(Value(call.hold(RefCell::new(self.into()))));
                Ok(Py::new(call.py(), base$(.add_subclass($Class))+)?.into_any())
            }
        })*

        impl Export for Stored {
            #[inline]
            fn export(self, call: &Call) -> Outcome {
                match self {
                    $(Self::$Variant(value) => value.export(call),)*
                    Self::Vector(values) => values.export(call),
                    Self::ExtendedVector(values) => values.export(call),
                }
            }
        }
    };
}

type K = zpl::Extension;

kinds! {
    Number(zpl::Padic), "a number of Z_p or Q_p": RingElement Padic;
    Element(zpl::ExtensionElement), "an element of an extension": RingElement ExtensionElement;
    Matrix(zpl::Matrix), "a matrix over Z_p or Q_p": Matrix;
    ExtendedMatrix(zpl::MatrixOver<K>), "a matrix over an extension": Matrix;
    Polynomial(zpl::Polynomial), "a polynomial over Z_p or Q_p": Univariate Polynomial;
    ExtendedPolynomial(zpl::PolynomialOver<K>), "a polynomial over an extension": Univariate Polynomial;
    Series(zpl::PowerSeries), "a power series over Z_p or Q_p": Univariate Series PowerSeries;
    ExtendedSeries(zpl::PowerSeriesOver<K>), "a power series over an extension": Univariate Series PowerSeries;
    Laurent(zpl::LaurentSeries), "a Laurent series over Z_p or Q_p": Univariate Series LaurentSeries;
    ExtendedLaurent(zpl::LaurentSeriesOver<K>), "a Laurent series over an extension": Univariate Series LaurentSeries;
    Multivariate(zpl::MultivariatePolynomial), "a polynomial in several variables": MultivariatePolynomial;
    Residue(zpl::ResidueElement), "an element of a residue field": ResidueElement;
}

impl Call<'_, '_> {
    /// The value of an argument, which shares its variables.
    pub fn copy<T: Kind>(&self, value: &Bound<'_, Value>) -> Outcome<T> {
        let stored = self.open(&value.get().0)?.borrow();
        match T::inside(&stored) {
            Some(value) => Ok(value.clone()),
            None => Err(self.wrong_kind(T::NAME, &stored)?.into()),
        }
    }

    #[cold]
    fn wrong_kind(&self, wanted: &str, stored: &Stored) -> Outcome<PyErr> {
        Ok(PyTypeError::new_err(format!("expected {wanted}, not {}", name_of(stored)?)))
    }
}

fn name_of(stored: &Stored) -> Outcome<&'static str> {
    fn name<T: Kind>(_: &T) -> &'static str {
        T::NAME
    }
    Ok(each!(Value, stored, |x| name(x)))
}

/// Runs `code` on an operand as the runtime's table reads it.
#[inline]
fn with_term<T>(x: &Operand, call: &Call, code: impl FnOnce(Term) -> Outcome<T>) -> Outcome<T> {
    let stored;
    code(match x {
        Operand::Small(n) => term(n),
        Operand::Exact(value) => term(value),
        Operand::Value(value) => {
            stored = call.open(&value.get().0)?.borrow();
            each!(Value, &*stored, |x| term(x))
        }
    })
}

/// The side of an operator on which a method's own value stands.
#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

/// `None` if the two types have no such operator.
#[inline]
fn operate(
    own: &Stored,
    side: Side,
    operation: Operation,
    other: &Operand,
    call: &Call,
) -> Outcome<Option<Stored>> {
    let own = each!(Value, own, |x| term(x));
    with_term(other, call, |other| {
        let terms = match side {
            Side::Left => [own, other],
            Side::Right => [other, own],
        };
        Ok(host::operate(&terms, operation).transpose()?)
    })
}

fn equals(own: &Stored, other: &Operand, call: &Call) -> Outcome<bool> {
    let value = match other {
        Operand::Value(value) => Some(call.open(&value.get().0)?.borrow()),
        _ => None,
    };
    Ok(match (own, value.as_deref(), other) {
        (Stored::Number(x), Some(Stored::Number(y)), _) => x == y,
        (Stored::Number(x), _, Operand::Small(n)) => x == n,
        (Stored::Matrix(x), Some(Stored::Matrix(y)), _) => x == y,
        (Stored::ExtendedMatrix(x), Some(Stored::ExtendedMatrix(y)), _) => x == y,
        (_, _, Operand::Small(0)) => each!(Value, own, |x| x.is_zero()),
        _ => match operate(own, Side::Left, Operation::Sub, other, call)? {
            Some(difference) => each!(Value, &difference, |x| x.is_zero()),
            None => return Err(no_operator(own, other, call)?.into()),
        },
    })
}

#[cold]
fn no_operator(own: &Stored, other: &Operand, call: &Call) -> Outcome<PyErr> {
    let other = match other {
        Operand::Value(value) => name_of(&call.open(&value.get().0)?.borrow())?,
        _ => "an exact value",
    };
    Ok(PyTypeError::new_err(format!(
        "{} and {other} do not combine in this way; `change_ring` takes a value over Q_p to an \
         extension",
        name_of(own)?
    )))
}

fn is_polynomial(stored: &Stored) -> bool {
    matches!(stored, Stored::Polynomial(_) | Stored::ExtendedPolynomial(_))
}

/// A number, an element, a matrix, a polynomial or a series.
///
/// `+ - * / **` take other values of the same ring, ints and Fractions. `==` means that the
/// difference is indistinguishable from zero, which is not transitive, so there is no hash.
#[pyclass(module = "zpl_padic", frozen, subclass, generic)]
pub struct Value(pub Held<RefCell<Stored>>);

impl Value {
    fn binary(&self, side: Side, operation: Operation, other: &Bound<'_, PyAny>) -> Reply {
        let py = other.py();
        // Two numbers are by far the commonest operands, so they pass by the table.
        if let Ok(y) = other.cast_exact::<Padic>() {
            let y = &y.as_super().as_super().get().0;
            if let (true, Ok(x)) = (y.ring.is(&self.0.ring), self.0.value.try_borrow())
                && let (Stored::Number(x), Stored::Number(y), Side::Left) =
                    (&*x, &*y.value.borrow(), side)
            {
                return call(self.0.ring.bind(py), |_| {
                    Ok(match operation {
                        Operation::Add => x.checked_add(y),
                        Operation::Sub => x.checked_sub(y),
                        Operation::Mul => x.checked_mul(y),
                        Operation::Div => x.checked_div(y),
                    })
                });
            }
        }
        let Some(operand) = Operand::of(other)? else { return Ok(py.NotImplemented()) };
        self.0.call(py, |own, call| {
            let own = &*own.borrow();
            if is_polynomial(own)
                && operation == Operation::Div
                && other.is_instance_of::<Polynomial>()
            {
                let message = "polynomials have no `/`: the Euclidean quotient is `f // g`";
                return Err(PyTypeError::new_err(message).into());
            }
            match operate(own, side, operation, &operand, call)? {
                Some(result) => result.export(call),
                None => Err(no_operator(own, &operand, call)?.into()),
            }
        })
    }

    pub fn equals(&self, other: &Bound<'_, PyAny>) -> Reply {
        let py = other.py();
        let Some(other) = Operand::of(other)? else { return Ok(py.NotImplemented()) };
        self.0.call(py, |own, call| equals(&own.borrow(), &other, call))
    }
}

#[pymethods]
impl Value {
    fn __add__(&self, other: &Bound<PyAny>) -> Reply {
        self.binary(Side::Left, Operation::Add, other)
    }

    fn __radd__(&self, other: &Bound<PyAny>) -> Reply {
        self.binary(Side::Right, Operation::Add, other)
    }

    fn __sub__(&self, other: &Bound<PyAny>) -> Reply {
        self.binary(Side::Left, Operation::Sub, other)
    }

    fn __rsub__(&self, other: &Bound<PyAny>) -> Reply {
        self.binary(Side::Right, Operation::Sub, other)
    }

    fn __mul__(&self, other: &Bound<PyAny>) -> Reply {
        self.binary(Side::Left, Operation::Mul, other)
    }

    fn __rmul__(&self, other: &Bound<PyAny>) -> Reply {
        self.binary(Side::Right, Operation::Mul, other)
    }

    fn __truediv__(&self, other: &Bound<PyAny>) -> Reply {
        self.binary(Side::Left, Operation::Div, other)
    }

    fn __rtruediv__(&self, other: &Bound<PyAny>) -> Reply {
        self.binary(Side::Right, Operation::Div, other)
    }

    fn __pow__(
        slf: &Bound<Self>,
        exponent: &Bound<PyAny>,
        modulus: Option<&Bound<PyAny>>,
    ) -> Reply {
        let (Some(operand), None) = (Operand::of(exponent)?, modulus) else {
            return Ok(slf.py().NotImplemented());
        };
        match (&operand, slf.is_instance_of::<RingElement>()) {
            (&Operand::Small(n), true) => with!(RingElement, slf, |x| x.pow(n)),
            (Operand::Value(_), true) => RingElement::pow_padic(slf.cast()?, operand),
            (_, is_element) => match operand.exact()? {
                n if n.denominator == 1.into() => {
                    with!(Value, slf, |x, call| call.watch("pow", || x.powi(&n.numerator)))
                }
                n if is_element => {
                    let order = i64::try_from(&n.denominator).map_err(|_| {
                        wrong_type("an exponent with a denominator of 63 bits", exponent)
                    })?;
                    with!(RingElement, slf, |x| x.nth_root(order)?.powi(&n.numerator))
                }
                _ => Err(wrong_type("an integer exponent", exponent)),
            },
        }
    }

    fn __rpow__(slf: &Bound<Self>, base: &Bound<PyAny>, modulus: Option<&Bound<PyAny>>) -> Reply {
        let (Some(base), None, true) = (Operand::of(base)?, modulus, slf.is_instance_of::<Padic>())
        else {
            return Ok(slf.py().NotImplemented());
        };
        with!([Number], slf, |x, call| base.element(x.ring(), call)?.pow_padic(x))
    }

    /// `self ** n`.
    fn pow(slf: &Bound<Self>, n: Bound<PyAny>) -> Reply {
        Ok(slf.as_any().pow(n, slf.py().None())?.unbind())
    }

    fn __neg__(&self, py: Python) -> Reply {
        self.0.call(py, |own, call| match &*own.borrow() {
            Stored::Number(x) => x.checked_neg().export(call),
            own => {
                operate(own, Side::Left, Operation::Mul, &Operand::Small(-1), call)?.export(call)
            }
        })
    }

    fn __pos__(slf: &Bound<Self>) -> Reply {
        Self::__copy__(slf)
    }

    fn __eq__(&self, other: &Bound<PyAny>) -> Reply {
        self.equals(other)
    }

    fn __bool__(slf: &Bound<Self>) -> PyResult<bool> {
        Ok(!Self::is_zero(slf)?.is_truthy(slf.py())?)
    }

    /// Whether every known digit is zero. Unless the value is exactly zero, True counts as a guess.
    fn is_zero(slf: &Bound<Self>) -> Reply {
        with!(Value, slf, |x| x.is_zero())
    }

    fn __repr__(slf: &Bound<Self>) -> Reply {
        with!(Value, slf, |x, call| call.watch("print", || x.to_string()))
    }

    /// The text of the value, padded or aligned as a string would be.
    #[pyo3(signature = (spec, /))]
    fn __format__(slf: &Bound<Self>, spec: &str) -> Reply {
        Self::__repr__(slf)?.call_method1(slf.py(), "__format__", (spec,))
    }

    /// The value in LaTeX, without dollar signs.
    fn latex(slf: &Bound<Self>) -> Reply {
        with!(Value, slf, |x, call| call.watch("latex", || x.latex()))
    }

    /// What Jupyter shows.
    fn _repr_latex_(slf: &Bound<Self>) -> PyResult<String> {
        Ok(format!("$\\displaystyle {}$", Self::latex(slf)?))
    }

    /// A value with the same variables, so that it is correlated with this one.
    fn __copy__(slf: &Bound<Self>) -> Reply {
        slf.get().0.call(slf.py(), |own, _| Ok(own.borrow().clone()))
    }

    /// A value with the same variables, as for `copy.copy`.
    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__(slf: &Bound<Self>, _memo: &Bound<PyAny>) -> Reply {
        Self::__copy__(slf)
    }

    /// Refuses to pickle, since that would lose the correlations with other numbers.
    fn __reduce__(&self) -> PyResult<()> {
        Err(PyTypeError::new_err(
            "a p-adic value does not pickle alone, since it would lose its correlations: pickle \
             `ring.save(numbers)`, and call `load()` on that snapshot",
        ))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.0.traverse(visit)
    }
}
