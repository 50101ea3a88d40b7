//! The extension module `zpl_padic._native`: the runtime's types as Python classes.
//!
//! A method reads its arguments (`operand`), runs the runtime inside a [`call::Call`] that holds the
//! ring's [`gate::Gate`], and turns the result into Python objects (`export`). The doc comments of
//! classes and methods are their docstrings.

mod base;
mod call;
mod element;
mod export;
mod extension;
mod galois;
mod gate;
mod jobs;
mod matrix;
mod multivariate;
mod operand;
mod polynomial;
mod report;
mod residue;
mod ring;
mod series;
mod snapshot;
mod source;
mod univariate;
mod value;

use pyo3::pymodule;

// `gate` relies on the GIL.
#[pymodule(gil_used = true)]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        base::{BaseRing, Random},
        element::{ExtensionElement, Padic, RingElement},
        extension::Extension,
        galois::{Embedding, SplittingField},
        gate::after_fork,
        matrix::Matrix,
        multivariate::{MultivariatePolynomial, MultivariateRing},
        polynomial::{NewtonPolygon, Polynomial},
        report::{Report, Sensitivity},
        residue::{ResidueElement, ResidueField},
        ring::Ring,
        series::{LaurentSeries, PowerSeries, Series},
        snapshot::{PrecisionLattice, Snapshot},
        univariate::Univariate,
        value::Value,
    };

    #[pymodule_init]
    fn init(module: &Bound<PyModule>) -> PyResult<()> {
        // `call` turns each panic into an exception. The hook is that of this module's own copy of
        // the standard library, so other extensions keep theirs.
        std::panic::set_hook(Box::new(|_| {}));
        zpl_runtime::__host::keep_errors_of_panics();
        crate::gate::is_finalizing(module.py())?;
        // The package lists the public names.
        module.delattr("__all__")
    }
}
