//! How a ring's steps and calls come before its watcher. [`progress`] has the part that needs no ring.

use std::ops::ControlFlow;
use std::panic::Location;
use std::time::Instant;

use super::core::Core;
use super::handle::Ring;
use super::watcher::Progress;
use crate::error::{Error, ErrorKind};
use crate::origin::Origin;
use crate::progress::{self, Activity, OnError, Switch, Watched};

/// The work that a step reports for each term and each word. It is high, since a step of an exact
/// lattice can be a thousand times slower than most.
const WORK_OF_TERM: usize = 1 << 10;

impl Core {
    /// Reports a step with so many terms, in a watched call or on a ring that has a watcher.
    #[cold]
    pub(super) fn report_step(&self, terms: usize) -> Result<(), Error> {
        let work = WORK_OF_TERM * (1 + terms) * (1 + self.rules.arithmetic.stored_bytes() / 8);
        if progress::is_watched() {
            progress::step_in_call(work);
        } else {
            self.count_step();
            self.report_work(work)?;
        }
        // The watcher could not run during the step's own reductions, which can take minutes.
        let Some(tracker) = &self.tracker else { return Ok(()) };
        let reduce = || tracker.borrow_mut().reduce_ahead(self.watching.has_break_waiting());
        std::iter::from_fn(reduce).try_for_each(|work| self.report_work(work))
    }

    fn report_work(&self, work: usize) -> Result<(), Error> {
        if progress::is_watched() {
            progress::work(work);
            return Ok(());
        }
        let Some(now) = progress::end_of_stretch(work) else { return Ok(()) };
        // A step that can return its error is in a watched call, or asks `stop_if_asked` next.
        let activity = Activity { operation: None, fraction: None, on_error: OnError::Panic };
        if self.look(activity, now).is_break() { Err(interrupted()) } else { Ok(()) }
    }
}

impl Watched for Core {
    fn look(&self, activity: Activity, now: Instant) -> ControlFlow<()> {
        let is_busy = self.tracker.as_ref().is_some_and(|it| it.try_borrow_mut().is_err());
        if is_busy || std::thread::panicking() {
            return ControlFlow::Continue(());
        }
        if let Some(progress) = self.watching.due(activity, now) {
            // The watcher is the program's code: outside any call of the library, and in the ring's own model.
            let _switch = Switch::off();
            let call = || self.watching.call(&progress);
            self.observers.as_program(|| self.rules.while_in(self.settings.model, call));
        }
        if cfg!(panic = "abort") && progress::is_watched() {
            return ControlFlow::Continue(());
        }
        self.watching.answer(activity.on_error)
    }

    fn count_step(&self) {
        self.watching.count_step();
    }
}

#[cold]
fn interrupted() -> Error {
    Error::new(ErrorKind::Interrupted, "interrupted by the ring's watcher")
}

impl Ring {
    /// Calls `watcher` about ten times a second during any long work in this ring, in place of the
    /// watcher that it had.
    ///
    /// If it returns `Break`, the work ends with an error of kind
    /// [`Interrupted`](ErrorKind::Interrupted). The ring and its numbers stay right, and the watcher
    /// stays too. An operator cannot return an error, so it leaves the `Break` to the next call that
    /// can, such as `checked_mul` or `(a / b)?`, and panics if none comes in a tenth of a second.
    ///
    /// The watcher may compute with the ring's numbers, drop them, and set or clear the watcher. If it
    /// holds numbers, the ring lives until it is [cleared](Self::clear_watcher). In a program that is built
    /// with `panic = "abort"`, a function of the library runs to its end before it returns the error.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use zpl_runtime::{ErrorKind, prelude::*};
    ///
    /// let z7 = Ring::zp(7, Model::LatticeProved).build()?;
    /// z7.set_watcher(|progress| {
    ///     println!("{} steps", progress.steps());
    ///     ControlFlow::Break(())
    /// });
    /// let x = z7.approx(3, 10);
    /// let error = loop {
    ///     if let Err(error) = x.checked_mul(&x) {
    ///         break error;
    ///     }
    /// };
    /// assert_eq!(error.kind(), ErrorKind::Interrupted);
    /// z7.clear_watcher();
    /// assert_eq!((&x * &x).to_string(), "2 + 7 + O(7^10)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn set_watcher(&self, watcher: impl FnMut(&Progress) -> ControlFlow<()> + 'static) {
        self.0.watching.set(Some(Box::new(watcher)));
    }

    /// Drops the [watcher](Self::set_watcher), and a `Break` of it that has not yet ended any work.
    pub fn clear_watcher(&self) {
        self.0.watching.set(None);
    }

    pub(crate) fn pass_watcher_to(&self, next: &Self) {
        self.0.watching.pass_to(&next.0.watching);
    }

    /// The error of an interruption, if a watcher of this ring has ever said `Break`.
    pub(crate) fn require_no_break(&self) -> Result<(), Error> {
        if self.0.watching.has_said_break() { Err(interrupted()) } else { Ok(()) }
    }

    /// After a step of the program's that can return an error, but is no watched call.
    #[inline]
    pub(crate) fn stop_if_asked(&self, origin: Origin) -> Result<(), Error> {
        let watching = &self.0.watching;
        if watching.is_on()
            && !progress::is_watched()
            && watching.answer(progress::on_error()).is_break()
        {
            return Err(self.0.refuse(origin, interrupted()));
        }
        Ok(())
    }

    /// This ring, if a call on it is to be watched and none is yet. See [`watched!`].
    #[inline]
    pub(crate) fn to_watch(&self) -> Option<Self> {
        (self.0.watching.is_on() && !progress::is_watched()).then(|| self.clone())
    }

    /// Runs `call` as a watched call.
    #[inline]
    #[track_caller]
    pub(crate) fn watch<T>(
        &self,
        operation: &'static str,
        call: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (mut call, mut result) = (Some(call), None);
        self.run_watched(operation, &mut || result = call.take().map(|call| call()))?;
        result.expect("the call has ended")
    }

    #[track_caller]
    fn run_watched(&self, operation: &'static str, call: &mut dyn FnMut()) -> Result<(), Error> {
        let (_charge, watching) = (self.charge_to_caller(), &self.0.watching);
        let (on_error, calls) = (progress::on_error(), watching.calls());
        let caller = self.0.observers.caller().unwrap_or(Location::caller());
        let activity = Activity { operation: Some(operation), fraction: None, on_error };
        let is_stopped = watching.answer(on_error).is_break()
            || progress::run_watched(self.0.clone(), caller, activity, call).is_break()
            || watching.answer(on_error).is_break();
        if watching.calls() > calls + 1 {
            watching.lend(|watcher| watcher.rest());
        }
        if is_stopped { Err(self.0.refuse(Origin::caller(), interrupted())) } else { Ok(()) }
    }
}

/// The first line of a public function that returns a `Result`: its ring, and then the function's own call.
///
/// If the ring has a watcher, that call is made again as a [watched call](crate::progress), and returned.
/// Otherwise, and within a watched call, the function just goes on.
macro_rules! watched {
    ($ring:expr, $receiver:tt.$name:ident($($argument:expr),*)) => {
        watched!($ring, stringify!($name), $receiver.$name($($argument),*))
    };
    ($ring:expr, $Type:ident::$name:ident($($argument:expr),*)) => {
        watched!($ring, concat!(stringify!($Type), "::", stringify!($name)), Self::$name($($argument),*))
    };
    ($ring:expr, $name:expr, $call:expr) => {
        if let Some(ring) = $ring.to_watch() {
            return ring.watch($name, || $call);
        }
    };
}

pub(crate) use watched;
