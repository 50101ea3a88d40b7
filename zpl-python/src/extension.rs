//! Finite extensions of Q_p.

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use zpl_runtime as zpl;

use crate::base::BaseRing;
use crate::call::{Call, Outcome, Reply, call};
use crate::export::Export;
use crate::gate::Held;
use crate::ring::Ring;
use crate::value::{Value, with};

/// The field that a root of `modulus` generates over Q_p. The root prints as `name`.
///
/// The modulus is any irreducible polynomial. Elements of two extensions never mix, even if the
/// moduli are equal: an `Embedding` takes them from one to the other. Compare fields with `==`.
#[pyclass(module = "zpl_padic", frozen, extends = BaseRing)]
pub struct Extension(pub Held<zpl::Extension>);

impl Export for zpl::Extension {
    fn export(self, call: &Call) -> Outcome {
        let field = PyClassInitializer::from(BaseRing).add_subclass(Extension(call.hold(self)));
        Ok(Py::new(call.py(), field)?.into_any())
    }
}

#[pymethods]
impl Extension {
    #[new]
    #[pyo3(signature = (modulus, name = "a"))]
    fn new(modulus: &Bound<Value>, name: &str) -> PyResult<Py<Self>> {
        let field = with!([Polynomial], modulus, |f| zpl::Extension::new(f, name))?;
        Ok(field.into_bound(modulus.py()).cast_into()?.unbind())
    }

    /// The unramified extension of this degree. Its modulus is not a Conway polynomial.
    #[staticmethod]
    #[pyo3(signature = (ring, degree, name = "a"))]
    fn unramified(ring: &Bound<Ring>, degree: usize, name: &str) -> Reply {
        call(ring, |call| Ok(zpl::Extension::unramified(call.ring(), degree, name)))
    }

    /// The ring of the modulus, and of the elements' coordinates.
    fn base_ring(&self, py: Python) -> Reply {
        self.0.call(py, |k, _| Ok(k.base_ring().clone()))
    }

    /// The degree over Q_p.
    fn degree(&self, py: Python) -> Reply {
        self.0.call(py, |k, _| Ok(k.degree()))
    }

    /// e: the valuation of p.
    fn ramification_index(&self, py: Python) -> Reply {
        self.0.call(py, |k, _| Ok(k.ramification_index()))
    }

    /// f: the residue field has p^f elements.
    fn residue_degree(&self, py: Python) -> Reply {
        self.0.call(py, |k, _| Ok(k.residue_degree()))
    }

    /// The valuation in Q_p of the discriminant of the field's integers.
    fn discriminant_exponent(&self, py: Python) -> Reply {
        self.0.call(py, |k, _| Ok(k.discriminant_exponent()))
    }

    /// The modulus, made monic.
    fn modulus(&self, py: Python) -> Reply {
        self.0.call(py, |k, _| Ok(k.modulus()))
    }

    /// The root of the modulus.
    fn generator(&self, py: Python) -> Reply {
        self.0.call(py, |k, _| Ok(k.generator()))
    }

    /// A unit whose residue generates the residue field over F_p.
    fn residue_generator(&self, py: Python) -> Reply {
        self.0.call(py, |k, _| Ok(k.residue_generator()))
    }

    /// The value at the generator of a polynomial over Q_p.
    fn element(&self, py: Python, polynomial: &Bound<Value>) -> Reply {
        self.0.call(py, |k, call| Ok(k.element(&call.copy(polynomial)?)))
    }

    /// How many roots of unity the field has.
    fn number_of_roots_of_unity(&self, py: Python) -> Reply {
        self.0.call(py, |k, _| Ok(k.number_of_roots_of_unity()))
    }

    /// A root of unity of exactly this order.
    fn primitive_root_of_unity(&self, py: Python, order: u32) -> Reply {
        self.0.call(py, |k, _| Ok(k.primitive_root_of_unity(order)))
    }

    /// The field that a root of g generates, where g is irreducible over this one.
    #[pyo3(signature = (g, name = "b"))]
    fn adjoin(&self, py: Python, g: &Bound<Value>, name: &str) -> Reply {
        self.0.call(py, |k, call| Ok(k.adjoin(&call.copy(g)?, name)))
    }

    /// All the embeddings in `target` that fix Q_p.
    fn embeddings_into(&self, py: Python, target: &Self) -> Reply {
        self.0.call(py, |k, call| Ok(k.embeddings_into(call.open(&target.0)?)))
    }

    /// All the automorphisms that fix Q_p, the identity first.
    fn automorphisms(&self, py: Python) -> Reply {
        self.0.call(py, |k, _| Ok(k.automorphisms()))
    }

    /// The n-th power of Frobenius, in an unramified field.
    #[pyo3(signature = (n = 1))]
    fn frobenius_endomorphism(&self, py: Python, n: i64) -> Reply {
        self.0.call(py, |k, _| Ok(k.frobenius_endomorphism(n)))
    }

    fn __repr__(&self, py: Python) -> Reply {
        self.0.call(py, |k, call| Ok(call.watch("print", || k.to_string())))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0.value == other.0.value
    }

    fn __hash__(&self) -> usize {
        self.0.ring.as_ptr().addr() ^ self.0.value.degree()
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.0.traverse(visit)
    }
}
