//! Residue fields.

use std::hash::{DefaultHasher, Hash, Hasher};

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use zpl_runtime as zpl;

use crate::call::{Call, Outcome, Reply};
use crate::export::Export;
use crate::gate::Held;
use crate::operand::{Each, Integer, Operand};
use crate::value::{Value, with};

/// The most elements in the list of a whole field.
const MOST_ELEMENTS: u32 = 1 << 20;

/// A residue field, with the ring or the extension that it belongs to.
pub enum Field {
    OfRing(zpl::ResidueField, zpl::Ring),
    OfExtension(zpl::ResidueField<zpl::Extension>, zpl::Extension),
}

/// The residue field of a ring or an extension, as a result.
pub struct ResidueFieldOf<R>(pub R);

impl Export for ResidueFieldOf<zpl::Ring> {
    fn export(self, call: &Call) -> Outcome {
        let field = call.hold(Field::OfRing(self.0.residue_field(), self.0));
        Ok(Py::new(call.py(), ResidueField(field))?.into_any())
    }
}

impl Export for ResidueFieldOf<zpl::Extension> {
    fn export(self, call: &Call) -> Outcome {
        let field = call.hold(Field::OfExtension(self.0.residue_field(), self.0));
        Ok(Py::new(call.py(), ResidueField(field))?.into_any())
    }
}

/// The body of a method: an expression in the field, and in the ring that it belongs to.
macro_rules! field {
    ($self:expr, $py:expr, |$field:ident| $body:expr) => {
        field!($self, $py, |$field, _ring, call| $body)
    };
    ($self:expr, $py:expr, |$field:ident, $ring:ident, $call:ident| $body:expr) => {
        $self.0.call($py, |field, $call| match field {
            Field::OfRing($field, $ring) => $body.export($call),
            Field::OfExtension($field, $ring) => $body.export($call),
        })
    };
}

/// The integers of a ring or an extension, modulo its uniformizer.
#[pyclass(module = "zpl_padic", frozen, generic)]
pub struct ResidueField(Held<Field>);

#[pymethods]
impl ResidueField {
    /// The prime p.
    fn characteristic(&self, py: Python) -> Reply {
        field!(self, py, |field| field.characteristic().clone())
    }

    /// The degree over F_p.
    fn degree(&self, py: Python) -> Reply {
        field!(self, py, |field| field.degree())
    }

    /// The number of elements.
    fn order(&self, py: Python) -> Reply {
        field!(self, py, |field| field.order())
    }

    /// The minimal polynomial of the generator over F_p, lowest degree first.
    fn modulus(&self, py: Python) -> Reply {
        field!(self, py, |field| field.modulus().to_vec())
    }

    /// The element that generates the field over F_p. It need not generate the units.
    fn generator(&self, py: Python) -> Reply {
        field!(self, py, |field| field.generator())
    }

    /// The value at the generator of the polynomial with these coefficients, lowest degree first.
    fn element(&self, py: Python, coefficients: Each<Integer>) -> Reply {
        field!(self, py, |field| field.element(coefficients.0.into_iter().map(|n| n.0)))
    }

    /// Every element, of a field that has at most 2^20.
    fn elements(&self, py: Python) -> Reply {
        field!(self, py, |field, _ring, call| {
            if field.order() > MOST_ELEMENTS.into() {
                let message = format!("the field has more than {MOST_ELEMENTS} elements to list");
                return Err(call.refuse("LimitExceeded", &message));
            }
            field.elements().collect::<Vec<_>>()
        })
    }

    /// The residue of an integral element.
    fn reduce(&self, py: Python, x: Operand) -> Reply {
        field!(self, py, |field, ring, call| field.reduce(&x.element(ring, call)?))
    }

    /// The element with the coordinates of this residue, and as many digits as the caps keep.
    fn lift(&self, py: Python, residue: &Bound<Value>) -> Reply {
        field!(self, py, |field, _ring, call| field.lift(&call.copy(residue)?))
    }

    /// The roots in this field of the reduction of a polynomial, each once.
    fn roots(&self, py: Python, polynomial: &Bound<Value>) -> Reply {
        field!(self, py, |field, _ring, call| field.roots(&call.copy(polynomial)?))
    }

    fn __repr__(&self, py: Python) -> Reply {
        field!(self, py, |field| field.to_string())
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.0.traverse(visit)
    }
}

/// An element of a `ResidueField`. It is exact, and has a hash.
#[pyclass(module = "zpl_padic", frozen, extends = Value)]
pub struct ResidueElement;

#[pymethods]
impl ResidueElement {
    /// The coefficients of the powers of the field's generator.
    fn coordinates(slf: &Bound<Self>) -> Reply {
        with!([Residue], slf, |r| r.coordinates())
    }

    /// Whether it is a square. 0 is one.
    fn is_square(slf: &Bound<Self>) -> Reply {
        with!([Residue], slf, |r, call| call.watch("is_square", || r.is_square()))
    }

    /// The square root whose coordinates come first in lexicographic order.
    fn sqrt(slf: &Bound<Self>) -> Reply {
        with!([Residue], slf, |r, call| call.watch("sqrt", || r.sqrt()))
    }

    /// The p-th power.
    fn frobenius(slf: &Bound<Self>) -> Reply {
        with!([Residue], slf, |r, call| call.watch("frobenius", || r.frobenius()))
    }

    /// The trace to F_p.
    fn trace(slf: &Bound<Self>) -> Reply {
        with!([Residue], slf, |r, call| call.watch("trace", || r.trace()))
    }

    /// The norm to F_p.
    fn norm(slf: &Bound<Self>) -> Reply {
        with!([Residue], slf, |r, call| call.watch("norm", || r.norm()))
    }

    // A class that has its own hash inherits no `==`.
    fn __eq__(slf: &Bound<Self>, other: &Bound<PyAny>) -> Reply {
        slf.as_super().get().equals(other)
    }

    fn __hash__(slf: &Bound<Self>) -> PyResult<u64> {
        let hash = with!([Residue], slf, |r| {
            let mut hasher = DefaultHasher::new();
            r.hash(&mut hasher);
            hasher.finish()
        });
        hash?.extract(slf.py())
    }
}
