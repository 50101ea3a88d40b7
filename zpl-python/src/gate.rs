//! How the runtime, which is written for one thread, is shared by Python's threads.
//!
//! **Memory.** Rings and numbers are `Rc`s and `Cell`s, so two threads must never touch them at once.
//! All code of this crate runs with the GIL held: it starts no thread, Python calls and frees its
//! objects only under the GIL, and the one closure that runs without it, in [`nap`], captures a
//! duration alone. Handing the GIL over orders the accesses of one thread before those of the next.
//! The package refuses to load where the GIL is off.
//!
//! **Digits.** The GIL is not enough, because any Python code may switch threads or free a number. In
//! the middle of its work the runtime reaches Python through one door, the ring's watcher. A watcher
//! may compute and free numbers, but whatever it starts must end before it returns: two calls on one
//! ring may nest, and never interleave. So a call holds its ring's [`Gate`] from start to end.
//!
//! - Another thread waits at the gate, without the GIL.
//! - The holder's own thread enters again, in a watcher, a signal handler or a finalizer. That nests.
//! - Any thread frees a number without the gate. That runs no watcher, so it nests too.
//! - In the child of a `fork`, another thread's call never resumes. All that follows nests in it, so
//!   the gate is taken over.

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::{PyTraverseError, PyVisit};
use zpl_runtime as zpl;

use crate::call::refusal;
use crate::export::{Plain, record};
use crate::ring::Ring;
use crate::source::Guesses;

/// How often a waiting thread tries the gate.
const RETRY: Duration = Duration::from_millis(1);

/// The number of forks between the first process and this one.
static FORKS: AtomicUsize = AtomicUsize::new(0);

/// Tells the module that this process is the child of a fork.
#[pyfunction]
pub fn after_fork() {
    FORKS.fetch_add(1, Ordering::Relaxed);
}

/// A thread, as it was in this process or in an ancestor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Thread {
    address: usize,
    forks: usize,
}

impl Thread {
    #[inline]
    pub fn current() -> Self {
        thread_local!(static MARK: u8 = const { 0 });
        let address = MARK.with(|mark| std::ptr::from_ref(mark).addr());
        Self { address, forks: FORKS.load(Ordering::Relaxed) }
    }

    /// Whether this is another thread of this process.
    pub fn is_rival(self) -> bool {
        let current = Self::current();
        self.address != current.address && self.forks == current.forks
    }
}

/// The first call must come before the exit, when imports fail.
pub fn is_finalizing(py: Python<'_>) -> PyResult<bool> {
    static IS_FINALIZING: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    IS_FINALIZING.import(py, "sys", "is_finalizing")?.call0()?.is_truthy()
}

/// Lets other threads run.
fn nap(py: Python<'_>, duration: Duration) {
    py.detach(move || std::thread::sleep(duration));
}

/// A ring's lock, and what the binding remembers of the ring.
#[derive(Default)]
pub struct Gate {
    holder: Cell<Option<Thread>>,
    is_awaited: Cell<bool>,
    /// Why the watcher has told the running call to stop.
    interruption: Cell<Option<Box<PyErr>>>,
    pub watcher: RefCell<Option<Py<PyAny>>>,
    /// The thread that is recording the ring.
    pub recorder: Cell<Option<Thread>>,
    pub last_error: Cell<Option<zpl::Error>>,
    pub guesses: Guesses,
}

impl Gate {
    /// Waits a moment if another thread holds the gate, and tells whether one did.
    fn yields_to_rival(&self, py: Python<'_>) -> bool {
        let is_taken = self.holder.get().is_some_and(Thread::is_rival);
        if is_taken {
            self.is_awaited.set(true);
            nap(py, RETRY);
        }
        is_taken
    }

    /// Runs `code` with the gate open, for its holder. What other threads start meanwhile has ended
    /// when this returns.
    pub fn open_during<T>(&self, py: Python<'_>, code: impl FnOnce() -> T) -> T {
        self.holder.set(None);
        let result = code();
        while self.yields_to_rival(py) {}
        self.holder.set(Some(Thread::current()));
        result
    }

    /// Lets other threads run, handles signals, and asks the user's watcher.
    fn watch(&self, py: Python<'_>, progress: &zpl::Progress) -> PyResult<()> {
        nap(py, Duration::ZERO);
        py.check_signals()?;
        let watcher = self.watcher.borrow().as_ref().map(|it| it.bind(py).clone());
        let Some(watcher) = watcher else { return Ok(()) };
        let fields = [
            ("operation", progress.operation().map(String::from).plain(py)?),
            ("steps", progress.steps().plain(py)?),
            ("fraction", progress.fraction().plain(py)?),
        ];
        if watcher.call1((record(py, "Progress", &fields)?,))?.is_truthy()? {
            return Err(refusal(py, "Interrupted", "interrupted by the ring's watcher"));
        }
        Ok(())
    }
}

/// The right to compute in a ring.
pub struct Entry<'py> {
    py: Python<'py>,
    /// `None` if this thread held the gate already.
    gate: Option<Rc<Gate>>,
}

impl Drop for Entry<'_> {
    #[inline]
    fn drop(&mut self) {
        let Some(gate) = &self.gate else { return };
        gate.holder.set(None);
        if gate.is_awaited.take() {
            // Otherwise a loop of long calls would keep the waiting thread out for ever.
            nap(self.py, 2 * RETRY);
        }
    }
}

/// A ring of the runtime, with its gate.
pub struct Gated {
    pub ring: zpl::Ring,
    pub gate: Rc<Gate>,
}

// SAFETY: it is reached and freed only under the GIL; see "Memory" at the top of this file.
unsafe impl Send for Gated {}
// SAFETY: as for `Send`.
unsafe impl Sync for Gated {}

impl Gated {
    pub fn new(ring: zpl::Ring) -> Self {
        let gated = Self { ring, gate: Rc::default() };
        gated.renew_watcher();
        gated
    }

    /// Gives the runtime's ring the gate's watcher, with no `Break` outstanding.
    pub fn renew_watcher(&self) {
        let gate = self.gate.clone();
        self.ring.set_watcher(move |progress| {
            match Python::attach(|py| gate.watch(py, progress)) {
                Ok(()) => ControlFlow::Continue(()),
                Err(error) => {
                    gate.interruption.set(Some(Box::new(error)));
                    ControlFlow::Break(())
                }
            }
        });
    }

    /// The exception for which the watcher has said `Break`, if it has. The next call starts afresh.
    #[inline]
    pub fn take_interruption(&self) -> Option<PyErr> {
        let error = self.gate.interruption.take()?;
        self.renew_watcher();
        Some(*error)
    }

    #[inline]
    pub fn enter<'py>(&self, py: Python<'py>) -> PyResult<Entry<'py>> {
        if self.gate.holder.get().is_some() {
            self.wait(py)?;
        }
        let is_outermost = self.gate.holder.replace(Some(Thread::current())).is_none();
        Ok(Entry { py, gate: is_outermost.then(|| self.gate.clone()) })
    }

    #[cold]
    fn wait(&self, py: Python<'_>) -> PyResult<()> {
        while self.gate.yields_to_rival(py) {
            py.check_signals()?;
            // At its exit the interpreter stops the other threads for good, as a fork does.
            if is_finalizing(py)? {
                after_fork();
            }
        }
        // A fork has left the holder behind, and the runtime's watcher on its stack.
        if self.gate.holder.get().is_some_and(|holder| holder.address != Thread::current().address)
        {
            self.gate.holder.set(None);
            self.renew_watcher();
        }
        Ok(())
    }
}

/// A value of the runtime inside a Python object, with the ring that it lives in.
pub struct Held<T> {
    /// To compute with it, hold the gate of `ring`.
    pub value: T,
    pub ring: Py<Ring>,
}

// SAFETY: it is reached and freed only under the GIL; see "Memory" at the top of this file.
unsafe impl<T> Send for Held<T> {}
// SAFETY: as for `Send`.
unsafe impl<T> Sync for Held<T> {}

impl<T> Held<T> {
    /// Shows the collector the ring, which may refer back to this value through its watcher.
    pub fn traverse(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.ring)
    }
}
