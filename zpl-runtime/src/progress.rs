//! How long work shows signs of life, and how it is stopped.
//!
//! A call of the library on a ring that has a watcher is a *watched call*. It is kept in a thread-local
//! cell, so that helper rings and untracked loops reach it with no ring at hand. They report their
//! [`work`], and now and then that calls the watcher. If the watcher says to stop, the stack unwinds to
//! the call, with no panic message. So no code in between can take the interruption for another error, and
//! none needs a `Result` for it.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, Location, catch_unwind, resume_unwind};
use std::rc::Rc;
use std::time::{Duration, Instant};

/// The work between two looks at the clock. An estimate that is a thousand times too low does no harm.
const STRETCH: usize = 1 << 16;

/// If a stretch takes longer, the estimates do not hold, and the next report looks at the clock again.
const LONGEST_STRETCH: Duration = Duration::from_millis(2);

/// A [`Stage`] shows its fraction from this age on. A younger one may be one of many, in a search.
const LEAST_STAGE: Duration = Duration::from_millis(50);

/// The ring of a watched call.
pub(crate) trait Watched {
    /// Calls the watcher if that is due. `Break` if the work must end now.
    fn look(&self, activity: Activity, now: Instant) -> ControlFlow<()>;

    fn count_step(&self);
}

/// What is being done.
#[derive(Clone, Copy)]
pub(crate) struct Activity {
    /// The function that the program called; `None` in its own arithmetic.
    pub(crate) operation: Option<&'static str>,
    pub(crate) fraction: Option<f64>,
    pub(crate) on_error: OnError,
}

/// What the program's call does with an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OnError {
    Return,
    Panic,
}

#[derive(Clone)]
struct Call {
    ring: Rc<dyn Watched>,
    caller: &'static Location<'static>,
    activity: Activity,
    /// When the outermost [`Stage`] began, while there is one.
    stage: Option<Instant>,
}

/// The payload with which the stack unwinds.
struct Stop;

struct Thread {
    /// Whether there is a `call`.
    is_watched: Cell<bool>,
    on_error: Cell<OnError>,
    /// The work that is left in this stretch.
    budget: Cell<usize>,
    last_look: Cell<Option<Instant>>,
    /// No call outlives its thread, and with no destructor this stays usable in those of others.
    call: ManuallyDrop<RefCell<Option<Call>>>,
}

thread_local! {
    static THREAD: Thread = const {
        Thread {
            is_watched: Cell::new(false),
            on_error: Cell::new(OnError::Return),
            budget: Cell::new(0),
            last_look: Cell::new(None),
            call: ManuallyDrop::new(RefCell::new(None)),
        }
    };
}

/// Whether a watched call is running.
#[inline(always)]
pub(crate) fn is_watched() -> bool {
    THREAD.with(|thread| thread.is_watched.get())
}

/// Reports work of about so many nanoseconds.
///
/// The watcher may run here, and may compute in any ring. The stack may unwind from here. So no cell may be
/// borrowed, and whatever outlives the call must be whole. Only the tracker of the watched ring is an
/// exception: while it is borrowed, nothing happens.
#[inline(always)]
pub(crate) fn work(amount: usize) {
    if is_watched() {
        work_in_call(amount);
    }
}

#[cold]
fn work_in_call(amount: usize) {
    let Some(now) = end_of_stretch(amount) else { return };
    let Call { ring, mut activity, stage, .. } = with_call(|call| call.clone());
    activity.fraction.take_if(|_| stage.is_none_or(|start| now - start < LEAST_STAGE));
    if ring.look(activity, now).is_break() {
        resume_unwind(Box::new(Stop));
    }
}

/// Reports a step of any ring, within a watched call.
pub(crate) fn step_in_call(amount: usize) {
    with_call(|call| call.ring.count_step());
    work_in_call(amount);
}

/// Counts work, and returns the time if a stretch is over.
pub(crate) fn end_of_stretch(amount: usize) -> Option<Instant> {
    THREAD.with(|Thread { budget, last_look, .. }| {
        budget.set(budget.get().saturating_sub(amount));
        let now = (budget.get() == 0).then(Instant::now)?;
        if last_look.replace(Some(now)).is_some_and(|last| now - last < LONGEST_STRETCH) {
            budget.set(STRETCH);
        }
        Some(now)
    })
}

/// The program's line that made the watched call, if there is one.
pub(crate) fn caller() -> Option<&'static Location<'static>> {
    is_watched().then(|| with_call(|call| call.caller))
}

fn with_call<T>(code: impl FnOnce(&mut Call) -> T) -> T {
    THREAD.with(|thread| code(thread.call.borrow_mut().as_mut().expect("a call is watched")))
}

/// What the innermost call that has not [said otherwise](Panicking) does with an error.
#[inline]
pub(crate) fn on_error() -> OnError {
    THREAD.with(|thread| thread.on_error.get())
}

/// Runs `code` as a watched call. `Break` if the watcher stopped it.
pub(crate) fn run_watched(
    ring: Rc<dyn Watched>,
    caller: &'static Location<'static>,
    activity: Activity,
    code: &mut dyn FnMut(),
) -> ControlFlow<()> {
    let _outer = Switch::to(Some(Call { ring, caller, activity, stage: None }));
    match catch_unwind(AssertUnwindSafe(code)) {
        Ok(()) => ControlFlow::Continue(()),
        Err(payload) if payload.is::<Stop>() => ControlFlow::Break(()),
        Err(payload) => resume_unwind(payload),
    }
}

/// Catches a panic of the program's `code`, and lets the interruption of an enclosing call pass.
pub(crate) fn catch_panic<T>(code: impl FnOnce() -> T) -> std::thread::Result<T> {
    catch_unwind(AssertUnwindSafe(code))
        .map_err(|payload| if payload.is::<Stop>() { resume_unwind(payload) } else { payload })
}

/// Puts the thread's watched call aside until it is dropped.
#[must_use]
pub(crate) struct Switch {
    outer: Option<Call>,
    _on_error: Panicking,
}

impl Switch {
    /// For code that is no part of the call, as the watcher is, or that must not be stopped.
    pub(crate) fn off() -> Self {
        Self::to(None)
    }

    fn to(call: Option<Call>) -> Self {
        Self { outer: replace_call(call), _on_error: Panicking::set(OnError::Return) }
    }
}

impl Drop for Switch {
    fn drop(&mut self) {
        replace_call(self.outer.take());
    }
}

fn replace_call(call: Option<Call>) -> Option<Call> {
    THREAD.with(|thread| {
        thread.is_watched.set(call.is_some());
        thread.call.replace(call)
    })
}

/// Says that errors will become panics, until it is dropped.
#[must_use]
pub(crate) struct Panicking {
    before: OnError,
}

impl Panicking {
    #[inline(always)]
    pub(crate) fn begin() -> Self {
        Self::set(OnError::Panic)
    }

    #[inline(always)]
    fn set(on_error: OnError) -> Self {
        Self { before: THREAD.with(|thread| thread.on_error.replace(on_error)) }
    }
}

impl Drop for Panicking {
    #[inline(always)]
    fn drop(&mut self) {
        THREAD.with(|thread| thread.on_error.set(self.before));
    }
}

/// A loop that knows how far it has come. Only the outermost one is shown.
pub(crate) struct Stage {
    is_shown: bool,
}

impl Stage {
    #[inline]
    pub(crate) fn begin() -> Self {
        Self { is_shown: is_watched() && Self::claim() }
    }

    #[cold]
    fn claim() -> bool {
        with_call(|call| call.stage.is_none() && call.stage.replace(Instant::now()).is_none())
    }

    /// Says that `done` rounds of `all` are over, where they take equal times.
    #[inline]
    pub(crate) fn reach(&self, done: usize, all: usize) {
        self.reach_growing(done, all, 0);
    }

    /// [`reach`](Self::reach), where the time of round k is as k^`degree`.
    #[inline]
    pub(crate) fn reach_growing(&self, done: usize, all: usize, degree: i32) {
        if self.is_shown {
            Self::show(share(done, all, degree));
        }
    }

    /// [`reach`](Self::reach), where the time of round k is as (`all` − k)^`degree`.
    #[inline]
    pub(crate) fn reach_shrinking(&self, done: usize, all: usize, degree: i32) {
        if self.is_shown {
            Self::show(1.0 - share(all - done, all, degree));
        }
    }

    #[cold]
    fn show(fraction: f64) {
        with_call(|call| call.activity.fraction = Some(fraction));
    }

    #[cold]
    fn end() {
        with_call(|call| (call.stage, call.activity.fraction) = (None, None));
    }
}

/// The share of the first `some` rounds in the time of `all`.
fn share(some: usize, all: usize, degree: i32) -> f64 {
    (some as f64 / all.max(1) as f64).powi(degree + 1)
}

impl Drop for Stage {
    #[inline]
    fn drop(&mut self) {
        if self.is_shown {
            Self::end();
        }
    }
}
