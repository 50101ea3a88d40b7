//! A ring's watcher: when it is called, and what becomes of its `Break`.

use std::cell::Cell;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use crate::progress::{Activity, OnError};

/// From the end of one call of the watcher to the next.
const INTERVAL: Duration = Duration::from_millis(100);

/// For so long a `Break` waits for a call that can return an error, before an operator panics.
const PATIENCE: Duration = Duration::from_millis(100);

/// What a [watcher](crate::Ring::set_watcher) is told.
#[derive(Clone, Debug)]
pub struct Progress {
    operation: Option<&'static str>,
    steps: u64,
    fraction: Option<f64>,
}

impl Progress {
    /// The function of the library that the program is waiting for, such as `determinant`, or `mul`
    /// for a product. `None` in the program's own arithmetic on numbers.
    pub fn operation(&self) -> Option<&'static str> {
        self.operation
    }

    /// The steps since the watcher was set, those in the library's helper rings included. A step makes
    /// one variable, so the count stands still during work modulo p, and then leaps in a block step.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// How much of the present stage is done, from 0 to 1, where that is known.
    ///
    /// A determinant has one long stage, and an inverse or a block step a few. A search, as for
    /// factors, has none.
    pub fn fraction(&self) -> Option<f64> {
        self.fraction
    }
}

pub(super) trait Watcher {
    fn look(&mut self, progress: &Progress) -> ControlFlow<()>;

    /// A call of the library, during which it looked twice, has ended.
    fn rest(&mut self) {}
}

impl<F: FnMut(&Progress) -> ControlFlow<()>> Watcher for F {
    fn look(&mut self, progress: &Progress) -> ControlFlow<()> {
        self(progress)
    }
}

/// A ring's watcher, and what it has said.
#[derive(Default)]
pub(crate) struct Watching {
    /// Whether there is a `watcher` or an `asked`.
    is_on: Cell<bool>,
    /// `None` while it runs, so that it may compute.
    watcher: Cell<Option<Box<dyn Watcher>>>,
    /// Whether the watcher that is running has been replaced or cleared.
    is_replaced: Cell<bool>,
    due: Cell<Option<Instant>>,
    steps: Cell<u64>,
    calls: Cell<u64>,
    /// The time of a `Break` that has ended no work yet.
    asked: Cell<Option<Instant>>,
    has_said_break: Cell<bool>,
}

impl Watching {
    #[inline(always)]
    pub(super) fn is_on(&self) -> bool {
        self.is_on.get()
    }

    /// Whether a `Break` has ended no work yet.
    pub(super) fn has_break_waiting(&self) -> bool {
        self.asked.get().is_some()
    }

    pub(super) fn set(&self, watcher: Option<Box<dyn Watcher>>) {
        self.is_replaced.set(true);
        self.steps.set(0);
        self.due.set(Some(Instant::now() + INTERVAL));
        self.asked.set(None);
        self.hold(watcher);
    }

    fn hold(&self, watcher: Option<Box<dyn Watcher>>) {
        self.is_on.set(watcher.is_some() || self.asked.get().is_some());
        self.watcher.set(watcher);
    }

    fn set_asked(&self, asked: Option<Instant>) {
        self.asked.set(asked);
        self.hold(self.watcher.take());
    }

    /// Lends the watcher to `code`, and keeps it afterwards, also after a panic.
    pub(super) fn lend<T>(
        &self,
        code: impl FnOnce(&mut (dyn Watcher + 'static)) -> T,
    ) -> Option<T> {
        struct Loan<'a>(&'a Watching, Option<Box<dyn Watcher>>);
        impl Drop for Loan<'_> {
            fn drop(&mut self) {
                if !self.0.is_replaced.replace(true) {
                    self.0.hold(self.1.take());
                }
            }
        }
        let watcher = self.watcher.take()?;
        self.is_on.set(false);
        self.is_replaced.set(false);
        Loan(self, Some(watcher)).1.as_deref_mut().map(code)
    }

    #[inline]
    pub(super) fn count_step(&self) {
        self.steps.set(self.steps.get() + 1);
    }

    /// How often the watcher has been called.
    pub(super) fn calls(&self) -> u64 {
        self.calls.get()
    }

    pub(super) fn has_said_break(&self) -> bool {
        self.has_said_break.get()
    }

    /// What to tell the watcher, if its call is due.
    pub(super) fn due(&self, activity: Activity, now: Instant) -> Option<Progress> {
        let is_due = self.asked.get().is_none() && self.due.get().is_some_and(|due| now >= due);
        is_due.then(|| Progress {
            operation: activity.operation.map(|name| name.trim_start_matches("checked_")),
            steps: self.steps.get(),
            fraction: activity.fraction,
        })
    }

    /// Calls the watcher, and keeps its `Break` until it is [answered](Self::answer).
    pub(super) fn call(&self, progress: &Progress) {
        let said = self.lend(|watcher| watcher.look(progress));
        self.due.set(Some(Instant::now() + INTERVAL));
        self.calls.set(self.calls.get() + 1);
        if said.is_some_and(|it| it.is_break()) {
            self.has_said_break.set(true);
            self.set_asked(Some(Instant::now()));
        }
    }

    /// Hands the watcher on to the ring that takes up this one's work.
    pub(super) fn pass_to(&self, next: &Self) {
        next.hold(self.watcher.take());
        next.due.set(self.due.get());
        next.steps.set(self.steps.get());
        self.hold(None);
    }

    /// Uses up a `Break`, if there is one that is to end this work.
    pub(super) fn answer(&self, on_error: OnError) -> ControlFlow<()> {
        let is_due = |asked: Instant| on_error == OnError::Return || asked.elapsed() >= PATIENCE;
        if !self.asked.get().is_some_and(is_due) {
            return ControlFlow::Continue(());
        }
        self.set_asked(None);
        ControlFlow::Break(())
    }
}
