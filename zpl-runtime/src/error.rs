//! The crate's one error type.

use std::cell::Cell;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::origin::Origin;

/// What went wrong, and what to change.
///
/// ```
/// use zpl_runtime::{ErrorKind, prelude::*};
///
/// let error = Ring::zp(91, Model::LatticeCap).build().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::InvalidRing);
/// assert!(error.to_string().contains("91 is not prime"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    origin: Option<String>,
    /// Whether more digits would change nothing, though the kind leaves that open.
    is_certain: bool,
}

/// The cause of an [`Error`], for programs that act on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The prime or a cap given to the builder is not valid.
    InvalidRing,
    /// The operands belong to different rings.
    MixedRings,
    /// The divisor is indistinguishable from zero.
    DivisionByZero,
    /// The known digits do not decide the answer.
    InsufficientPrecision,
    /// The argument is outside the function's domain.
    Domain,
    /// The argument has no square root, or no n-th root, in Q_p.
    NoRoot,
    /// A p-adic integer was needed.
    NotIntegral,
    /// The matrix is indistinguishable from a singular one.
    Singular,
    /// The shapes or lengths of the operands do not fit together.
    ShapeMismatch,
    /// The operation needs a square matrix.
    NotSquare,
    /// The text is not a number, polynomial or matrix of this ring.
    Parse,
    /// One of the [`limits`](crate::limits) was passed.
    LimitExceeded,
    /// The ring's model cannot do what was asked.
    Unsupported,
    /// The linear system has no solution.
    Inconsistent,
    /// Two polynomials must be coprime, and the known digits do not show that they are.
    NotCoprime,
    /// The ring's [watcher](crate::Ring::set_watcher) said to stop.
    Interrupted,
    /// A file or a stream could not be read or written.
    Io,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details { kind, message, origin: None, is_certain: false }))
    }

    /// Names the source that failed, in place of any named before.
    #[cold]
    pub(crate) fn at(mut self, origin: Origin) -> Self {
        self.0.origin = Some(origin.to_string());
        self
    }

    /// Puts `context` before the message.
    #[cold]
    pub(crate) fn within(mut self, context: &str) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// Says whether the known digits prove the failure, as those of an exact zero divisor do.
    #[cold]
    pub(crate) fn certain_if(mut self, is_certain: bool) -> Self {
        self.0.is_certain = is_certain;
        self
    }

    pub(crate) fn is_certain(&self) -> bool {
        self.0.is_certain
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)?;
        match &self.0.origin {
            Some(origin) => write!(f, " ({origin})"),
            None => Ok(()),
        }
    }
}

// `unwrap` and a failing `main` print this form, so it is the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.0.kind)
    }
}

impl std::error::Error for Error {}

/// The value, or a panic at the caller's line with the error's message. It is for the result of one
/// step; any other call goes through [`or_panic!`].
#[inline]
#[track_caller]
pub(crate) fn value_or_panic<T>(result: Result<T, Error>) -> T {
    match result {
        Ok(value) => value,
        Err(error) => panic_with(error),
    }
}

thread_local! {
    /// Where a binding has asked for it, the error behind this thread's last panic.
    pub(crate) static ERROR_OF_PANIC: Cell<Option<Error>> = const { Cell::new(None) };
}

/// Whether [`ERROR_OF_PANIC`] is kept.
pub(crate) static KEEPS_ERRORS: AtomicBool = AtomicBool::new(false);

#[cold]
#[track_caller]
fn panic_with(error: Error) -> ! {
    if KEEPS_ERRORS.load(Ordering::Relaxed) {
        ERROR_OF_PANIC.set(Some(error.clone()));
    }
    panic!("{error}")
}

/// [`value_or_panic`] of a call, which is told that an interruption would become a panic.
macro_rules! or_panic {
    ($call:expr $(,)?) => {
        $crate::error::value_or_panic({
            let _panicking = $crate::progress::Panicking::begin();
            $call
        })
    };
}

pub(crate) use or_panic;
