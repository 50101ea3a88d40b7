//! Hooks through which a recording sees a run.

use std::cell::{Cell, RefCell};
use std::panic::Location;

use super::{Core, Ring};
use crate::number::State;
use crate::site::Origin;
use crate::tracker::{Id, Term};

/// Sees each event of a ring. It may query the ring, but not create or delete variables.
pub(crate) trait Observer {
    fn created(&mut self, step: &Step<'_>);
    fn deleted(&mut self, id: Id);
    fn tested(&mut self, test: &ZeroTest<'_>);
}

/// The creation of a variable.
pub(crate) struct Step<'a> {
    pub(crate) ring: &'a Core,
    pub(crate) origin: Origin,
    /// Empty for an input. One variable may be the operand of several terms.
    pub(crate) terms: &'a [Term],
    pub(crate) result: &'a State,
}

/// A call of `is_zero`, or an `==` with its difference.
pub(crate) struct ZeroTest<'a> {
    pub(crate) ring: &'a Core,
    pub(crate) origin: Origin,
    pub(crate) number: &'a State,
}

#[derive(Default)]
pub(super) struct Watch {
    is_on: Cell<bool>,
    observer: RefCell<Option<Box<dyn Observer>>>,
    /// The user's call of the library function that is running, if one is.
    caller: Cell<Option<&'static Location<'static>>>,
}

impl Core {
    #[inline]
    pub(crate) fn is_observed(&self) -> bool {
        self.watch.is_on.get()
    }

    /// Installs an observer or none, and returns the one before.
    pub(crate) fn replace_observer(
        &self,
        observer: Option<Box<dyn Observer>>,
    ) -> Option<Box<dyn Observer>> {
        self.watch.is_on.set(observer.is_some());
        self.watch.observer.replace(observer)
    }

    #[inline]
    pub(crate) fn notify(&self, event: impl FnOnce(&mut dyn Observer)) {
        if self.is_observed()
            && let Some(observer) = self.watch.observer.borrow_mut().as_deref_mut()
        {
            event(observer);
        }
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
