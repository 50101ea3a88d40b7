//! The calls that run a function of the user's: recordings, and the searches for a cap.

use pyo3::exceptions::PyArithmeticError;
use pyo3::prelude::*;
use zpl_runtime::diagnose::{self, CapAdvice};
use zpl_runtime::{self as zpl, __host as host};

use crate::call::{Reply, attempt, call, exception_of};
use crate::export::{self, Export, Plain, plain_records};
use crate::gate::{Entry, Thread};
use crate::operand::{Each, Operand};
use crate::ring::Ring;

plain_records!(CapAdvice => CapAdvice { relative_cap, precisions, ignored });

/// Whether an exception is a failure of the computation, and no mistake in the user's program.
fn ends_a_run(py: Python, error: &PyErr) -> PyResult<bool> {
    let own = py.import("zpl_padic._errors")?.getattr("Error")?;
    Ok(error.is_instance(py, &own) || error.is_instance_of::<PyArithmeticError>(py))
}

pub fn record(ring: &Bound<Ring>, code: &Bound<PyAny>) -> Reply {
    let (py, gate) = (ring.py(), &ring.get().0.gate);
    call(ring, |call| {
        // The runtime ends recordings innermost first, which two threads would not.
        let outer = gate.recorder.get();
        if outer.is_some_and(Thread::is_rival) {
            return Err(call.refuse("Busy", "another thread is recording this ring"));
        }
        let recording = call.ring().record(|| {
            gate.recorder.set(Some(Thread::current()));
            let outcome = gate.open_during(py, || code.call0());
            gate.recorder.set(outer);
            outcome
        });
        let mut report = recording.report;
        let (outcome, error) = match recording.outcome {
            Ok(Ok(outcome)) => (outcome.unbind(), py.None()),
            Ok(Err(error)) if ends_a_run(py, &error)? => {
                report.panic = Some(error.to_string());
                (py.None(), error.into_value(py).into_any())
            }
            Ok(Err(error)) => return Err(error.into()),
            Err(panic) => return Err(call.refuse("Internal", &panic.to_string())),
        };
        let fields = [("outcome", outcome), ("error", error), ("report", report.export(call)?)];
        Ok(export::record(py, "Recording", &fields)?)
    })
}

/// A Python function as the job of a search, which runs it in one new ring after another.
struct Job<'a, 'py> {
    origin: &'a Bound<'py, Ring>,
    function: &'a Bound<'py, PyAny>,
    /// The gate of the last ring, held while the search looks at the outputs.
    entry: Option<Entry<'py>>,
    ring: Option<Bound<'py, Ring>>,
    /// The runtime's error that ended the last run, and the exception that the user saw for it.
    error: Option<(zpl::Error, PyErr)>,
    /// An exception that the runtime knows nothing of. It ends the search.
    foreign: Option<PyErr>,
}

impl<'a, 'py> Job<'a, 'py> {
    fn new(origin: &'a Bound<'py, Ring>, function: &'a Bound<'py, PyAny>) -> Self {
        Self { origin, function, entry: None, ring: None, error: None, foreign: None }
    }

    /// After a foreign exception it returns no outputs, which ends a search quickly.
    fn run(&mut self, ring: &zpl::Ring) -> Result<Vec<zpl::Padic>, zpl::Error> {
        self.leave_ring();
        if self.foreign.is_some() {
            return Ok(Vec::new());
        }
        let raised = match self.outputs(ring) {
            Ok(outputs) => return Ok(outputs),
            Err(raised) => raised,
        };
        let py = self.origin.py();
        let last = self.ring.as_ref().and_then(|ring| ring.get().0.gate.last_error.take());
        match last.filter(|error| exception_of(py, error).to_string() == raised.to_string()) {
            Some(error) => {
                self.error = Some((error.clone(), raised));
                Err(error)
            }
            None => {
                self.foreign = Some(raised);
                Ok(Vec::new())
            }
        }
    }

    fn outputs(&mut self, ring: &zpl::Ring) -> PyResult<Vec<zpl::Padic>> {
        let py = self.origin.py();
        let ring = self.ring.insert(Ring::wrap(py, ring.clone())?);
        let watcher = self.origin.get().0.gate.watcher.borrow().as_ref().map(|it| it.clone_ref(py));
        ring.get().0.gate.watcher.replace(watcher);
        let outputs: Each<Operand> = self.function.call1((&*ring,))?.extract()?;
        self.entry = Some(ring.get().0.enter(py)?);
        let mut numbers = Vec::new();
        call(ring, |call| outputs.map(|x| x.number(call)).map(|all| numbers = all))?;
        Ok(numbers)
    }

    /// Notes a Ctrl-C that came while the search looked at the outputs, and opens the gate.
    fn leave_ring(&mut self) {
        if let Some(ring) = &self.ring {
            self.foreign = self.foreign.take().or(ring.get().0.take_interruption());
            // The search has handed the watcher on to its next ring.
            ring.get().0.renew_watcher();
        }
        self.entry = None;
    }

    /// Runs a search, and raises the job's own exception where the search passes that on.
    fn search<T>(
        &mut self,
        search: impl FnOnce(&mut Self) -> Result<T, zpl::Error>,
    ) -> PyResult<T> {
        let py = self.origin.py();
        attempt(py, || {
            let result = search(self);
            if result.is_err() {
                self.leave_ring();
            }
            match (self.foreign.take(), result, self.error.take()) {
                (Some(raised), ..) => Err(raised.into()),
                (_, Err(error), Some((last, raised))) if error == last => Err(raised.into()),
                (_, result, _) => Ok(result?),
            }
        })
    }
}

pub fn run_to_precision(ring: &Bound<Ring>, wanted: i64, function: &Bound<PyAny>) -> Reply {
    let (settings, mut job) = (host::builder_of(&ring.get().0.ring), Job::new(ring, function));
    let outputs = job.search(|job| settings.run_to_precision(wanted, |ring| job.run(ring)))?;
    call(job.ring.as_ref().unwrap_or(ring), |_| Ok(outputs))
}

pub fn least_relative_cap(ring: &Bound<Ring>, highest: i64, function: &Bound<PyAny>) -> Reply {
    let (settings, mut job) = (host::builder_of(&ring.get().0.ring), Job::new(ring, function));
    let advice =
        job.search(|job| diagnose::least_relative_cap(&settings, highest, |ring| job.run(ring)))?;
    advice.plain(ring.py())
}
