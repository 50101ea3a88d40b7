//! Hooks through which a recording sees a run.

use std::cell::{Cell, RefCell};
use std::panic::Location;
use std::rc::Rc;

use super::{Core, Ring};
use crate::error::Error;
use crate::number::State;
use crate::site::Origin;
use crate::tracker::{Bound, Id, Term};

/// Sees each event of a ring. It may query the ring, but not create or delete variables.
pub(crate) trait Observer {
    fn created(&mut self, step: &Step<'_>);
    fn deleted(&mut self, id: Id);
    /// A call of `is_zero`, or an `==` with its difference.
    fn tested(&mut self, origin: Origin, number: &State);
    /// An operation that gave an error in place of a number.
    fn refused(&mut self, origin: Origin, error: &Error);
}

/// The creation of a variable.
#[derive(Clone, Copy)]
pub(crate) struct Step<'a> {
    pub(crate) origin: Origin,
    /// Empty for an input. One variable may be the operand of several terms.
    pub(crate) terms: &'a [Term],
    /// The precision that the operands give the result, one operator at a time.
    pub(crate) stepwise: i64,
    /// An error that the step adds by itself, such as the O(p^n) of an input.
    pub(crate) extra: Bound,
    /// An operand that is deleted next. Its column may be gone already, so no query may name it.
    pub(crate) replaces: Option<Id>,
    pub(crate) result: State,
}

#[derive(Default)]
pub(super) struct Watch {
    is_on: Cell<bool>,
    /// One for each recording that is running, the outermost first.
    observers: RefCell<Vec<Rc<RefCell<dyn Observer>>>>,
    /// The user's call of the library function that is running, if one is.
    caller: Cell<Option<&'static Location<'static>>>,
}

/// See [`Core::observe`].
#[must_use]
pub(crate) struct Observation<'a>(&'a Watch);

impl Drop for Observation<'_> {
    fn drop(&mut self) {
        let mut observers = self.0.observers.borrow_mut();
        observers.pop();
        self.0.is_on.set(!observers.is_empty());
    }
}

impl Core {
    #[inline]
    pub(crate) fn is_observed(&self) -> bool {
        self.watch.is_on.get()
    }

    /// Adds an observer until the guard is dropped. Guards are dropped innermost first.
    pub(crate) fn observe(&self, observer: Rc<RefCell<dyn Observer>>) -> Observation<'_> {
        self.watch.observers.borrow_mut().push(observer);
        self.watch.is_on.set(true);
        Observation(&self.watch)
    }

    #[inline]
    pub(crate) fn notify(&self, event: impl Fn(&mut dyn Observer)) {
        #[cold]
        fn each(watch: &Watch, event: impl Fn(&mut dyn Observer)) {
            for observer in watch.observers.borrow().iter() {
                event(&mut *observer.borrow_mut());
            }
        }
        if self.is_observed() {
            each(&self.watch, event);
        }
    }

    /// Names the user's source in the error of an operation at `origin`, and lets observers see it.
    #[cold]
    pub(crate) fn refuse(&self, origin: Origin, error: Error) -> Error {
        let origin = self.blame(origin);
        self.notify(|observer| observer.refused(origin, &error));
        error.at(origin)
    }

    /// Whether a library function is running, whose steps are charged to its caller.
    pub(crate) fn is_in_library(&self) -> bool {
        self.watch.caller.get().is_some()
    }

    /// The user's source that is responsible for an operation at `origin`.
    pub(crate) fn blame(&self, origin: Origin) -> Origin {
        self.watch.caller.get().map_or(origin, Origin::Call)
    }
}

impl Ring {
    /// Charges errors and recorded steps to the caller of the enclosing `#[track_caller]`
    /// function, until the guard is dropped. The outermost such call wins.
    #[track_caller]
    pub(crate) fn charge_to_caller(&self) -> Charge {
        let before = self.0.watch.caller.get();
        self.0.watch.caller.set(before.or(Some(Location::caller())));
        Charge { ring: self.clone(), before }
    }
}

/// See [`Ring::charge_to_caller`].
#[must_use]
pub(crate) struct Charge {
    ring: Ring,
    before: Option<&'static Location<'static>>,
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.ring.0.watch.caller.set(self.before);
    }
}
