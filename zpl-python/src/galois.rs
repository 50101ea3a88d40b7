//! Embeddings and splitting fields.

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use zpl_runtime as zpl;
use zpl_runtime::__host::Value as Stored;

use crate::call::{Call, Outcome, Reply};
use crate::export::{Export, classes};
use crate::gate::Held;
use crate::operand::Operand;

classes!(zpl::Embedding => Embedding, zpl::SplittingField => SplittingField);

fn image(map: &zpl::Embedding, z: &Operand, call: &Call) -> Outcome {
    if let Operand::Value(value) = z {
        match &*call.open(&value.get().0)?.borrow() {
            Stored::ExtendedMatrix(m) => return map.apply_to_matrix(m).export(call),
            Stored::ExtendedPolynomial(f) => return map.apply_to_polynomial(f).export(call),
            Stored::ExtendedSeries(f) => return map.apply_to_series(f).export(call),
            Stored::ExtendedLaurent(f) => return map.apply_to_laurent_series(f).export(call),
            Stored::Polynomial(f) => return f.change_ring(map.target()).export(call),
            _ => {}
        }
    }
    map.apply(&z.element(map.source(), call)?).export(call)
}

/// A homomorphism from one extension into another, or into itself, that fixes Q_p.
///
/// Calling it is `apply`. Images are correlated with their arguments.
#[pyclass(module = "zpl_padic", frozen)]
pub struct Embedding(Held<zpl::Embedding>);

#[pymethods]
impl Embedding {
    /// The field that it takes elements from.
    fn source(&self, py: Python) -> Reply {
        self.0.call(py, |map, _| Ok(map.source().clone()))
    }

    /// The field that it takes them to.
    fn target(&self, py: Python) -> Reply {
        self.0.call(py, |map, _| Ok(map.target().clone()))
    }

    /// The image of an element of the source, or of a matrix, a polynomial or a series over it.
    fn apply(&self, py: Python, z: Operand) -> Reply {
        self.0.call(py, |map, call| image(map, &z, call))
    }

    fn __call__(&self, py: Python, z: Operand) -> Reply {
        self.apply(py, z)
    }

    /// The embedding that applies `inner`, and then this one.
    fn compose(&self, py: Python, inner: &Self) -> Reply {
        self.0.call(py, |map, call| Ok(map.compose(call.open(&inner.0)?)))
    }

    /// The element whose image is w. That an inexact w lies in a smaller field counts as a guess.
    fn preimage(&self, py: Python, w: Operand) -> Reply {
        self.0.call(py, |map, call| Ok(map.preimage(&w.element(map.target(), call)?)))
    }

    /// The norm from the target to the source.
    fn norm(&self, py: Python, w: Operand) -> Reply {
        self.0.call(py, |map, call| Ok(map.norm(&w.element(map.target(), call)?)))
    }

    /// The trace from the target to the source.
    fn trace(&self, py: Python, w: Operand) -> Reply {
        self.0.call(py, |map, call| Ok(map.trace(&w.element(map.target(), call)?)))
    }

    fn __repr__(&self, py: Python) -> Reply {
        self.0.call(py, |map, call| Ok(call.watch("print", || map.to_string())))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.0.traverse(visit)
    }
}

/// The least field that holds all the roots of a polynomial.
#[pyclass(module = "zpl_padic", frozen)]
pub struct SplittingField(Held<zpl::SplittingField>);

#[pymethods]
impl SplittingField {
    /// The field, as an extension of Q_p.
    #[getter]
    fn field(&self, py: Python) -> Reply {
        self.0.call(py, |split, _| Ok(split.field.clone()))
    }

    /// All the roots. They are correlated with the polynomial's coefficients.
    #[getter]
    fn roots(&self, py: Python) -> Reply {
        self.0.call(py, |split, _| Ok(split.roots.clone()))
    }

    /// The embedding in `field` of the field of the coefficients.
    fn embedding(&self, py: Python) -> Reply {
        self.0.call(py, |split, _| Ok(split.embedding().clone()))
    }

    /// Every automorphism, as a permutation s that takes roots[i] to roots[s[i]]. The identity is first.
    fn galois_group(&self, py: Python) -> Reply {
        self.0.call(py, |split, _| Ok(split.galois_group()))
    }

    fn __repr__(&self, py: Python) -> Reply {
        self.0.call(py, |split, _| Ok(format!("the splitting field {}", split.field)))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.0.traverse(visit)
    }
}
