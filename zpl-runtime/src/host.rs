//! What a binding to another language needs besides the public interface: operators on types that it
//! knows only at run time, and errors and recordings that name its user's source.

use std::sync::atomic::Ordering;

use crate::error::{ERROR_OF_PANIC, KEEPS_ERRORS};
use crate::operators::table::combine;
pub use crate::operators::term::{Term, Value, term};
use crate::origin::Origin;
pub use crate::origin::{Expression, Function};
pub use crate::step::Operation;
use crate::{Error, Ring, RingBuilder};

/// The checked form of an operator, if these two types have it.
pub fn operate(terms: &[Term<'_>; 2], operation: Operation) -> Option<Result<Value, Error>> {
    combine(terms, Some(operation))
}

/// Runs `call` so that the ring's watcher can stop any work in it, also where no error could be returned.
pub fn watch<T>(
    ring: &Ring,
    operation: &'static str,
    call: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    crate::ring::watched!(ring, operation, call());
    call()
}

/// Charges the ring's recorded steps to `site`, or with `None` to their Rust callers again. It
/// returns the site that was charged before.
pub fn charge_to(ring: &Ring, site: Option<&'static Expression>) -> Option<&'static Expression> {
    ring.0.observers.foreign.replace(site)
}

/// The error, with `site` as the source that failed.
pub fn error_at(error: Error, site: &'static Expression) -> Error {
    error.at(Origin::Expression(site))
}

/// From now on, a method that panics in place of an error keeps it for [`take_error_of_panic`].
pub fn keep_errors_of_panics() {
    KEEPS_ERRORS.store(true, Ordering::Relaxed);
}

/// The error behind the panic that this thread has just caught, unless the panic had none.
pub fn take_error_of_panic() -> Option<Error> {
    ERROR_OF_PANIC.take()
}

/// The settings that the ring was built with.
pub fn builder_of(ring: &Ring) -> RingBuilder {
    RingBuilder(ring.0.settings.clone())
}
