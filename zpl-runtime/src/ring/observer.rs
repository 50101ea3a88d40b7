//! Hooks through which a recording sees a run, and the user's line that each event is charged to.

use std::cell::{Cell, RefCell};
use std::panic::Location;
use std::rc::Rc;

use super::state::State;
use crate::error::Error;
use crate::origin::{Expression, Origin};
use crate::progress::{self, Switch};
use crate::restore::Restore;
use crate::tracker::{BigOh, Id, Term};

/// Sees each event of a ring. It may query the ring, but not create or delete variables.
pub(crate) trait Observer {
    fn created(&mut self, step: &Step<'_>);
    fn deleted(&mut self, id: Id);
    /// A call of `is_zero`, or an `==` with its difference.
    fn tested(&mut self, origin: Origin, number: &State);
    /// An operation that gave an error in place of a number.
    fn refused(&mut self, origin: Origin, error: &Error);
    /// A formula in which a quotient of integers dropped a remainder.
    fn truncated(&mut self, _: Origin) {}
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
    pub(crate) extra: BigOh,
    /// An operand that is deleted next. Its column may be gone already, so no query may name it.
    pub(crate) replaces: Option<Id>,
    pub(crate) result: State,
}

/// A ring's observers.
#[derive(Default)]
pub(crate) struct Observers {
    is_on: Cell<bool>,
    /// One for each recording that is running, the outermost first.
    list: RefCell<Vec<Rc<RefCell<dyn Observer>>>>,
    /// The user's call of the library function that is running, if one is.
    pub(super) caller: Cell<Option<&'static Location<'static>>>,
    /// The expression in another language that is running, if its binding has named one.
    pub(crate) foreign: Cell<Option<&'static Expression>>,
}

/// See [`Observers::observe`].
#[must_use]
pub(crate) struct Observation<'a>(&'a Observers);

impl Drop for Observation<'_> {
    fn drop(&mut self) {
        let mut observers = self.0.list.borrow_mut();
        observers.pop();
        self.0.is_on.set(!observers.is_empty());
    }
}

impl Observers {
    #[inline]
    pub(crate) fn is_on(&self) -> bool {
        self.is_on.get()
    }

    /// Adds an observer until the guard is dropped. Guards are dropped innermost first.
    pub(crate) fn observe(&self, observer: Rc<RefCell<dyn Observer>>) -> Observation<'_> {
        self.list.borrow_mut().push(observer);
        self.is_on.set(true);
        Observation(self)
    }

    /// Runs `code`, whose variables all end with it, out of the observers' sight.
    pub(super) fn unseen<T>(&self, code: impl FnOnce() -> T) -> T {
        let _restore = Restore(&self.is_on, self.is_on.replace(false));
        code()
    }

    /// Runs the program's own `code` from within the library: in the observers' sight, and charged to
    /// its own lines.
    pub(super) fn as_program<T>(&self, code: impl FnOnce() -> T) -> T {
        let _caller = Restore(&self.caller, self.caller.take());
        let _is_on = Restore(&self.is_on, self.is_on.replace(!self.list.borrow().is_empty()));
        code()
    }

    #[inline]
    pub(crate) fn notify(&self, event: impl Fn(&mut dyn Observer)) {
        #[cold]
        fn each(all: &Observers, event: impl Fn(&mut dyn Observer)) {
            let _switch = Switch::off();
            for observer in all.list.borrow().iter() {
                event(&mut *observer.borrow_mut());
            }
        }
        if self.is_on() {
            each(self, event);
        }
    }

    /// Whether a library function is running, whose steps are charged to its caller.
    pub(crate) fn is_in_library(&self) -> bool {
        self.caller.get().is_some()
    }

    /// The user's call of the library. A helper ring learns it from the watched call, whose closure hides
    /// it from `#[track_caller]`.
    pub(super) fn caller(&self) -> Option<&'static Location<'static>> {
        self.caller.get().or_else(progress::caller)
    }

    /// The user's source that an operation at `origin` is charged to.
    pub(crate) fn charged(&self, origin: Origin) -> Origin {
        let in_rust = || self.caller().map_or(origin, Origin::Call);
        self.foreign.get().map_or_else(in_rust, Origin::Expression)
    }
}
