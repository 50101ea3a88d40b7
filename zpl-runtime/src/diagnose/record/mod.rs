//! Recording a run.

mod measure;
mod recorder;
mod timeline;
mod variables;

use std::any::Any;
use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use super::report::Report;
use crate::attribute::truncation;
use crate::progress::catch_panic;
use crate::ring::Ring;
use recorder::Recorder;

/// What [`Ring::record`] returns.
#[derive(Debug)]
#[must_use = "a panic of the recorded code shows only in `outcome`"]
#[non_exhaustive]
pub struct Recording<T> {
    /// What the code returned, or its panic.
    pub outcome: Result<T, Panicked>,
    /// The figures of the run, up to its end or its panic.
    pub report: Report,
}

/// A panic that ended a recorded run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Panicked {
    message: String,
}

impl Ring {
    /// Runs `code`, and reports what each line did to the precision of this ring's numbers.
    ///
    /// Recording changes no digit, and its memory does not grow with the length of the run. A
    /// panic is caught, so that a run which fails for lack of digits has a report too. Recordings
    /// nest: the outer one sees every step of the inner.
    ///
    /// A report's interval figures bound the precision from above. They start from the precision that
    /// numbers had when the recording began, so make the inputs inside it if you can.
    ///
    /// The source of annotated functions is in the program. For other sites the report takes a few
    /// lines from the file, if its path leads to it from the working directory, and guesses where their
    /// underline ends. The web page and the JSON hold this source text.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::Interval).build()?;
    /// let x = z5.approx(26, 2);
    /// let recording = z5.record(|| &x / (&x - 1));
    /// assert!(recording.outcome.is_err()); // x - 1 = O(5^2)
    /// let division = recording.report.sites.last().unwrap();
    /// assert_eq!((division.runs, division.refusals), (0, 1));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn record<T>(&self, code: impl FnOnce() -> T) -> Recording<T> {
        let recorder = Rc::new(RefCell::new(Recorder::new(self)));
        let observation = self.0.observers.observe(recorder.clone());
        let listening = truncation::listen(recorder.clone());
        let outcome = catch(code);
        drop((listening, observation));
        let panic = outcome.as_ref().err().map(ToString::to_string);
        let report = recorder.borrow().report(panic);
        Recording { outcome, report }
    }
}

/// Runs the user's code. A ring is whole after a panic; the caller is told of it, and can judge
/// its own state.
pub(super) fn catch<T>(code: impl FnOnce() -> T) -> Result<T, Panicked> {
    catch_panic(code).map_err(|payload| Panicked::new(&*payload))
}

impl Panicked {
    fn new(payload: &(dyn Any + Send)) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Self { message: text.unwrap_or("a panic without a message").into() }
    }
}

impl fmt::Display for Panicked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Panicked {}
