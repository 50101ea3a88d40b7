//! Polynomials in several variables, and Gröbner bases.

use pyo3::prelude::*;
use pyo3::types::{PyMapping, PyTuple};
use pyo3::{PyTraverseError, PyVisit};
use zpl_runtime as zpl;

use crate::call::{Call, Outcome, Reply, call};
use crate::export::{Export, classes, record};
use crate::gate::Held;
use crate::operand::{Each, Operand};
use crate::ring::Ring;
use crate::value::{Value, with};

classes!(zpl::MultivariateRing => MultivariateRing);

fn term((coefficient, exponents): (&zpl::Padic, &[u32]), call: &Call) -> Outcome {
    let exponents = PyTuple::new(call.py(), exponents)?.into_any().unbind();
    let fields = [("coefficient", coefficient.clone().export(call)?), ("exponents", exponents)];
    Ok(record(call.py(), "Term", &fields)?)
}

/// The polynomials over a ring in some named variables. The order is "lex", "invlex" or "degrevlex".
#[pyclass(module = "zpl_padic", frozen)]
pub struct MultivariateRing(Held<zpl::MultivariateRing>);

#[pymethods]
impl MultivariateRing {
    #[new]
    #[pyo3(signature = (base, names, order = "degrevlex"))]
    fn new(base: &Bound<Ring>, names: Each<String>, order: &str) -> PyResult<Py<Self>> {
        let ring = call(base, |call| {
            Ok(zpl::MultivariateRing::new(call.ring(), &names.0, order.parse()?))
        })?;
        Ok(ring.into_bound(base.py()).cast_into()?.unbind())
    }

    /// The ring of the coefficients.
    fn base_ring(&self, py: Python) -> Reply {
        self.0.call(py, |ring, _| Ok(ring.base_ring().clone()))
    }

    /// The names of the variables.
    fn variable_names(&self, py: Python) -> Reply {
        self.0.call(py, |ring, _| Ok(ring.variable_names().to_vec()))
    }

    /// The order on the monomials.
    fn term_order(&self, py: Python) -> Reply {
        self.0.call(py, |ring, _| Ok(ring.term_order().to_string().to_lowercase()))
    }

    /// The variable with this name.
    fn variable(&self, py: Python, name: &str) -> Reply {
        self.0.call(py, |ring, _| Ok(ring.variable(name)))
    }

    /// The polynomial with these terms: `{(2, 1): 3}` is 3*x^2*y.
    fn polynomial(&self, terms: &Bound<PyMapping>) -> Reply {
        let items: Each<(Vec<u32>, Operand)> = terms.items()?.extract()?;
        self.0.call(terms.py(), |ring, call| {
            let terms = items
                .map(|(exponents, c)| Ok((c.element(call.ring(), call)?, exponents.clone())))?;
            Ok(ring.polynomial(terms))
        })
    }

    /// Reads a polynomial in this ring's variables.
    fn parse(&self, py: Python, text: &str) -> Reply {
        self.0.call(py, |ring, _| Ok(ring.parse(text)))
    }

    /// The reduced Gröbner basis over Q_p, by increasing leading monomial.
    ///
    /// That a doubtful coefficient does not lead counts as a guess.
    fn groebner_basis(&self, py: Python, generators: Each<Bound<Value>>) -> Reply {
        self.0.call(py, |ring, call| Ok(ring.groebner_basis(&generators.map(|f| call.copy(f))?)))
    }

    fn __repr__(&self, py: Python) -> Reply {
        self.0.call(py, |ring, _| Ok(ring.to_string()))
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.0.value == other.0.value
    }

    fn __hash__(&self) -> usize {
        self.0.ring.as_ptr().addr()
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.0.traverse(visit)
    }
}

/// An element of a `MultivariateRing`.
#[pyclass(module = "zpl_padic", frozen, extends = Value)]
pub struct MultivariatePolynomial;

#[pymethods]
impl MultivariatePolynomial {
    /// The ring of polynomials that this one belongs to.
    fn parent(slf: &Bound<Self>) -> Reply {
        with!([Multivariate], slf, |f| f.parent().clone())
    }

    /// The terms from the highest monomial down, with those that are indistinguishable from zero.
    fn terms(slf: &Bound<Self>) -> Reply {
        with!([Multivariate], slf, |f, call| f
            .terms()
            .map(|it| term(it, call))
            .collect::<Outcome<Vec<_>>>()?)
    }

    /// The highest term that is distinguishable from zero, or None. Those above it count as guesses.
    fn leading_term(slf: &Bound<Self>) -> Reply {
        with!([Multivariate], slf, |f, call| f
            .leading_term()
            .map(|it| term(it, call))
            .transpose()?)
    }

    /// The coefficient of the monomial with these exponents, or None.
    fn coefficient(slf: &Bound<Self>, exponents: Each<u32>) -> Reply {
        with!([Multivariate], slf, |f| f.coefficient(&exponents.0).cloned())
    }

    /// The value at a point, which has a coordinate for each variable.
    fn evaluate(slf: &Bound<Self>, point: Each<Operand>) -> Reply {
        with!([Multivariate], slf, |f, call| f.evaluate(&point.map(|x| x.number(call))?))
    }

    /// The partial derivative with respect to the variable with this name.
    fn derivative(slf: &Bound<Self>, name: &str) -> Reply {
        with!([Multivariate], slf, |f| f.derivative(name))
    }

    /// The remainder of the division by these polynomials: the normal form, for a Gröbner basis.
    fn reduce(slf: &Bound<Self>, divisors: Each<Bound<Value>>) -> Reply {
        with!([Multivariate], slf, |f, call| f.reduce(&divisors.map(|g| call.copy(g))?))
    }
}
