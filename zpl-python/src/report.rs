//! Reports of recordings, and the sensitivity of outputs to inputs.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use pyo3::types::{PyMapping, PyType};
use zpl_runtime::Exponent;
use zpl_runtime::diagnose::{self, Derivative, WarningKind};

use crate::call::{Call, Outcome, Reply, attempt, exception};
use crate::export::{Export, Plain, plain_records, record};
use crate::operand::Each;
use crate::value::Value;

plain_records! {
    diagnose::Place => Place { file, line, column, expression }
    diagnose::Loss => Loss { runs, total, worst }
    diagnose::Limits => Limits { inputs, cap, remainder }
    diagnose::ZeroTests => ZeroTests { runs, undecided, least_precision }
    diagnose::Site => Site {
        place, runs, least_precision, last_precision, last_interval_precision, interval_loss,
        inner_loss, precision_drop, limits, zero_tests, refusals, last_refusal
    }
    diagnose::Warning<'_> => SiteWarning { kind, site, title, label, notes, help }
    diagnose::OutputSensitivity => OutputSensitivity { precision, derivatives, limiting_inputs, ceiling }
}

impl Plain for WarningKind {
    fn plain(&self, py: Python) -> Reply {
        format!("{self:?}").plain(py)
    }
}

impl Plain for Derivative {
    fn plain(&self, py: Python) -> Reply {
        let valuation = match *self {
            Self::Exactly(n) | Self::AtLeast(n) => n.into(),
            _ => Exponent::Infinite,
        };
        let is_exact = !matches!(self, Self::AtLeast(_));
        record(
            py,
            "Derivative",
            &[("valuation", valuation.plain(py)?), ("is_exact", is_exact.plain(py)?)],
        )
    }
}

impl Export for diagnose::Report {
    fn export(self, call: &Call) -> Outcome {
        Ok(Py::new(call.py(), Report(Mutex::new(Arc::new(self))))?.into_any())
    }
}

/// What each expression of a recorded run did to the precision, from `R.record`.
///
/// It prints as its warnings and a table, shows as a page in Jupyter, and pickles. `Report(json)`
/// reads what `to_json` wrote.
#[pyclass(module = "zpl_padic", frozen)]
pub struct Report(Mutex<Arc<diagnose::Report>>);

impl Report {
    /// No Python code may run while the guard lives.
    fn lock(&self) -> MutexGuard<'_, Arc<diagnose::Report>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn get(&self) -> Arc<diagnose::Report> {
        self.lock().clone()
    }
}

#[pymethods]
impl Report {
    #[new]
    fn new(py: Python, json: &str) -> PyResult<Self> {
        let refuse = |error| exception(py, "Parse", &format!("this is not a report: {error}"));
        Ok(Self(Mutex::new(Arc::new(serde_json::from_str(json).map_err(refuse)?))))
    }

    /// The number of variables created.
    #[getter]
    fn steps(&self) -> u64 {
        self.get().steps
    }

    /// The most variables alive at once.
    #[getter]
    fn most_alive(&self) -> usize {
        self.get().most_alive
    }

    /// Each expression that made a variable, tested one or failed, in the order first met.
    #[getter]
    fn sites(&self, py: Python) -> Reply {
        self.get().sites.plain(py)
    }

    /// The sites that need attention, the worst first.
    fn warnings(&self, py: Python) -> Reply {
        attempt(py, || Ok(self.get().warnings().plain(py)?))
    }

    /// Adds a heat map of the precision lattice of some labelled numbers, such as the outputs.
    fn add_lattice(&self, title: &str, numbers: &Bound<PyMapping>) -> PyResult<()> {
        let items: Each<(String, Bound<Value>)> = numbers.items()?.extract()?;
        let Some((_, first)) = items.0.first() else { return Ok(()) };
        let added = first.get().0.call(numbers.py(), |_, call| {
            let numbers = items.map(|(label, x)| Ok((label.clone(), call.copy(x)?)))?;
            let mut copy = (*self.get()).clone();
            copy.add_lattice(title, numbers.iter().map(|(label, x)| (label, x)))?;
            Arc::make_mut(&mut self.lock()).lattices.extend(copy.lattices.pop());
            Ok(())
        });
        added.map(drop)
    }

    /// The ten worst warnings, each with its expression underlined, and the table of sites.
    fn to_text(&self, py: Python) -> PyResult<String> {
        attempt(py, || Ok(self.get().to_text()))
    }

    /// A self-contained web page. It holds the source text around the sites.
    #[pyo3(signature = (title = "Precision report"))]
    fn to_html(&self, py: Python, title: &str) -> PyResult<String> {
        attempt(py, || Ok(self.get().to_html(title)))
    }

    /// All the figures, in a form that later releases read.
    fn to_json(&self, py: Python) -> PyResult<String> {
        serde_json::to_string(&*self.get())
            .map_err(|error| exception(py, "Internal", &error.to_string()))
    }

    /// What Jupyter shows: the page in a frame, so that its styles leave the notebook alone.
    fn _repr_html_(&self, py: Python) -> PyResult<String> {
        let page =
            self.to_html(py, "Precision report")?.replace('&', "&amp;").replace('"', "&quot;");
        let style = "width:100%;height:48em;border:0;resize:vertical";
        Ok(format!(
            r#"<iframe title="Precision report" sandbox style="{style}" srcdoc="{page}"></iframe>"#
        ))
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        self.to_text(py)
    }

    /// Pickles as its JSON.
    fn __reduce__<'py>(slf: &Bound<'py, Self>) -> PyResult<(Bound<'py, PyType>, (String,))> {
        Ok((slf.get_type(), (slf.get().to_json(slf.py())?,)))
    }
}

impl Export for diagnose::Sensitivity {
    fn export(self, call: &Call) -> Outcome {
        Ok(Py::new(call.py(), Sensitivity(self))?.into_any())
    }
}

/// How some outputs depend on some inputs, to first order, from `R.sensitivity`.
#[pyclass(module = "zpl_padic", frozen)]
pub struct Sensitivity(diagnose::Sensitivity);

#[pymethods]
impl Sensitivity {
    /// For each output, its derivatives and the inputs that limit it.
    #[getter]
    fn outputs(&self, py: Python) -> Reply {
        self.0.outputs.plain(py)
    }

    /// The precision that each input needs for every output to have `wanted`; None if any will do.
    fn digits_needed(&self, py: Python, wanted: i64) -> PyResult<Vec<Option<i64>>> {
        attempt(py, || Ok(self.0.digits_needed(wanted)))
    }

    fn __repr__(&self) -> String {
        self.0.to_string()
    }
}
