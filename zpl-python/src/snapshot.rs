//! The joint precision of some numbers: to look at, and to store.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyType;
use pyo3::{PyTraverseError, PyVisit};
use zpl_runtime::{self as zpl, Latex};

use crate::call::{Call, Outcome, Reply, watch_without_ring};
use crate::export::{Export, classes};
use crate::gate::Held;
use crate::ring::Ring;

classes!(zpl::PrecisionLattice => PrecisionLattice);

/// Generators of the joint precision of some numbers, one in each row, in Hermite form.
#[pyclass(module = "zpl_padic", frozen)]
pub struct PrecisionLattice(Held<zpl::PrecisionLattice>);

#[pymethods]
impl PrecisionLattice {
    /// The entries, row by row, as Fractions. There is a column for each number.
    fn entries(&self, py: Python) -> Reply {
        self.0.call(py, |lattice, call| Ok(call.watch("entries", || lattice.entries())))
    }

    /// The valuations of the entries, row by row.
    fn valuations(&self, py: Python) -> Reply {
        self.0.call(py, |lattice, _| Ok(lattice.valuations()))
    }

    /// The matrix in LaTeX, without dollar signs.
    fn latex(&self, py: Python) -> Reply {
        self.0.call(py, |lattice, call| Ok(call.watch("latex", || lattice.latex())))
    }

    /// What Jupyter shows.
    fn _repr_latex_(&self, py: Python) -> PyResult<String> {
        Ok(format!("$\\displaystyle {}$", self.latex(py)?))
    }

    fn __repr__(&self, py: Python) -> Reply {
        self.0.call(py, |lattice, call| Ok(call.watch("print", || lattice.to_string())))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        self.0.traverse(visit)
    }
}

impl Export for zpl::Snapshot {
    fn export(self, call: &Call) -> Outcome {
        Ok(Py::new(call.py(), Snapshot(self))?.into_any())
    }
}

/// Numbers with their joint precision, as plain data, from `R.save`.
///
/// It pickles. `str(snapshot)` is a text that `Snapshot(text)` reads in every later release, and
/// that the Rust library reads too.
#[pyclass(module = "zpl_padic", frozen)]
pub struct Snapshot(pub zpl::Snapshot);

#[pymethods]
impl Snapshot {
    #[new]
    fn new(py: Python, text: &str) -> PyResult<Self> {
        watch_without_ring(py, || text.parse()).map(Self)
    }

    /// The snapshot in a file.
    #[staticmethod]
    fn read_file(py: Python, path: PathBuf) -> PyResult<Self> {
        watch_without_ring(py, || zpl::Snapshot::read_file(path)).map(Self)
    }

    /// Writes the snapshot to a file, which is never left half written.
    fn write_file(&self, py: Python, path: PathBuf) -> PyResult<()> {
        watch_without_ring(py, || self.0.write_file(path))
    }

    /// The numbers, in a new ring with the saved settings. `R.load` puts them in a ring of yours.
    fn load(&self, py: Python) -> Reply {
        let ring = watch_without_ring(py, || self.0.builder().build())?;
        Ring::load(&Ring::wrap(py, ring)?, self)
    }

    fn __str__(&self, py: Python) -> PyResult<String> {
        watch_without_ring(py, || Ok(self.0.to_string()))
    }

    /// Pickles as its text.
    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> PyResult<(Bound<'py, PyType>, (String,))> {
        Ok((slf.get_type(), (slf.get().__str__(slf.py())?,)))
    }
}
