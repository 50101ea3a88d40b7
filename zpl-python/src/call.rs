//! The one way into the runtime, where errors and panics become exceptions.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::prelude::*;
use zpl_runtime::{self as zpl, __host as host};

use crate::export::Export;
use crate::gate::Held;
use crate::ring::Ring;
use crate::source;

/// What a method returns to Python.
pub type Reply = PyResult<Py<PyAny>>;

/// What the code inside a call returns.
pub type Outcome<T = Py<PyAny>> = Result<T, Failure>;

pub enum Failure {
    Runtime(zpl::Error),
    /// Boxed, so that an `Outcome` fits in registers.
    Python(Box<PyErr>),
}

impl From<zpl::Error> for Failure {
    fn from(error: zpl::Error) -> Self {
        Self::Runtime(error)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(Box::new(error))
    }
}

/// A running call, which holds the gate of `owner`.
pub struct Call<'a, 'py> {
    pub owner: &'a Bound<'py, Ring>,
}

impl<'py> Call<'_, 'py> {
    #[inline]
    pub fn py(&self) -> Python<'py> {
        self.owner.py()
    }

    #[inline]
    pub fn ring(&self) -> &zpl::Ring {
        &self.owner.get().0.ring
    }

    #[inline]
    pub fn hold<T>(&self, value: T) -> Held<T> {
        Held { value, ring: self.owner.clone().unbind() }
    }

    /// Lets Ctrl-C stop a method of the runtime that returns no `Result`. `code` must not call Python.
    pub fn watch<T>(
        &self,
        operation: &'static str,
        code: impl FnOnce() -> T,
    ) -> Result<T, zpl::Error> {
        host::watch(self.ring(), operation, || Ok(code()))
    }

    /// The value of an argument, which must be of this call's ring: no other gate is held.
    #[inline]
    pub fn open<'a, T>(&self, held: &'a Held<T>) -> Outcome<&'a T> {
        if held.ring.is(self.owner) {
            Ok(&held.value)
        } else {
            Err(self.mixed_with(held.ring.get()))
        }
    }

    #[cold]
    fn mixed_with(&self, other: &Ring) -> Failure {
        self.refuse(
            "MixedRings",
            &format!(
                "cannot mix numbers of two rings, {} and {}: each call of `Zp` or `Qp` makes a ring \
                 with its own tracker, so make all the numbers of a computation from one",
                self.ring(),
                other.0.ring
            ),
        )
    }

    #[cold]
    pub fn refuse(&self, kind: &str, message: &str) -> Failure {
        refusal(self.py(), kind, message).into()
    }
}

/// An error of the binding's own, with the user's line.
#[cold]
pub fn refusal(py: Python<'_>, kind: &str, message: &str) -> PyErr {
    match source::current(py) {
        Ok(host::Expression { file, line, column, .. }) => {
            exception(py, kind, &format!("{message} (at {file}:{line}:{column})"))
        }
        Err(error) => error,
    }
}

/// Runs `code` in a ring, and gives its result to Python.
#[inline]
pub fn call<T: Export>(ring: &Bound<'_, Ring>, code: impl FnOnce(&Call) -> Outcome<T>) -> Reply {
    // One copy of `run` serves every method, which keeps the build short.
    let mut code = Some(code);
    run(ring, &mut |call| code.take().expect("it runs once")(call)?.export(call))
}

impl<T> Held<T> {
    /// Runs `code` on the value, in its ring.
    #[inline]
    pub fn call<U: Export>(
        &self,
        py: Python<'_>,
        code: impl FnOnce(&T, &Call) -> Outcome<U>,
    ) -> Reply {
        call(self.ring.bind(py), |call| code(&self.value, call))
    }
}

fn run(owner: &Bound<'_, Ring>, code: &mut dyn FnMut(&Call) -> Outcome) -> Reply {
    let (py, ring, gate) = (owner.py(), &owner.get().0.ring, &owner.get().0.gate);
    let _entry = owner.get().0.enter(py)?;
    let outer_site = match gate.recorder.get() {
        Some(_) => Some(host::charge_to(ring, Some(source::current(py)?))),
        None => None,
    };
    // The runtime raises every error before it changes a ring, so the ring is whole after a panic.
    let outcome = catch_unwind(AssertUnwindSafe(|| code(&Call { owner })));
    if let Some(site) = outer_site {
        host::charge_to(ring, site);
    }
    let outcome = outcome.unwrap_or_else(|panic| Err(failure_of(py, &*panic)));
    let interruption = owner.get().0.take_interruption();
    gate.guesses.update(py, ring.number_of_guesses())?;
    match (interruption, outcome) {
        (Some(error), _) => Err(error),
        (None, Err(Failure::Python(error))) => Err(*error),
        (None, Ok(result)) => Ok(result),
        (None, Err(Failure::Runtime(error))) => {
            let error = source::name_in(py, error)?;
            gate.last_error.set(Some(error.clone()));
            Err(exception_of(py, &error))
        }
    }
}

/// Runs long work that has no ring, under the watcher of a spare one. `code` must not call Python.
pub fn watch_without_ring<T>(
    py: Python<'_>,
    code: impl FnOnce() -> Result<T, zpl::Error>,
) -> PyResult<T> {
    let spare = attempt(py, || Ok(zpl::Ring::zp(2, zpl::Model::Interval).build()?))?;
    let mut result = None;
    call(&Ring::wrap(py, spare)?, |call| {
        result = Some(call.watch("", code)??);
        Ok(())
    })?;
    Ok(result.expect("the call has succeeded"))
}

/// Runs short work that needs no ring's gate.
pub fn attempt<T>(py: Python<'_>, code: impl FnOnce() -> Outcome<T>) -> PyResult<T> {
    let outcome = catch_unwind(AssertUnwindSafe(code));
    outcome.unwrap_or_else(|panic| Err(failure_of(py, &*panic))).map_err(|failure| match failure {
        Failure::Runtime(error) => {
            source::name_in(py, error).map_or_else(|error| error, |error| exception_of(py, &error))
        }
        Failure::Python(error) => *error,
    })
}

/// The failure behind a panic. That is an error of the runtime if a method has no checked form.
#[cold]
fn failure_of(py: Python<'_>, panic: &(dyn Any + Send)) -> Failure {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
    match host::take_error_of_panic().filter(|error| error.to_string() == text) {
        Some(error) => error.into(),
        None => exception(py, "Internal", &format!("a fault in zpl_padic: {text}")).into(),
    }
}

pub fn exception_of(py: Python<'_>, error: &zpl::Error) -> PyErr {
    exception(py, &format!("{:?}", error.kind()), &error.to_string())
}

/// The exception of `_errors.py` whose name is `kind` followed by `Error`.
#[cold]
pub fn exception(py: Python<'_>, kind: &str, message: &str) -> PyErr {
    let made =
        py.import("zpl_padic._errors").and_then(|it| it.call_method1("exception", (kind, message)));
    made.map_or_else(|error| error, PyErr::from_value)
}
