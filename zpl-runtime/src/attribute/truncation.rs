//! Integer quotients that drop a remainder in a p-adic formula, which recordings warn of.
//!
//! No ring takes part in such a quotient, so every recording on the thread is told.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::leaf::{Leaf, integer};
use crate::origin::{Expression, Origin};
use crate::ring::Observer;
use crate::step::{Operation, unfused};

thread_local! {
    /// Whether there is a listener. It has no destructor, so reading it costs one load.
    static IS_HEARD: Cell<bool> = const { Cell::new(false) };
    static LISTENERS: RefCell<Vec<Rc<RefCell<dyn Observer>>>> = const { RefCell::new(Vec::new()) };
}

/// The guard of [`listen`]: the observer hears of truncations until it is dropped.
#[must_use]
pub(crate) struct Listening(());

/// Tells `observer` of truncations until the guard is dropped. Guards are dropped innermost first.
pub(crate) fn listen(observer: Rc<RefCell<dyn Observer>>) -> Listening {
    LISTENERS.with_borrow_mut(|listeners| listeners.push(observer));
    IS_HEARD.set(true);
    Listening(())
}

impl Drop for Listening {
    fn drop(&mut self) {
        LISTENERS.with_borrow_mut(|listeners| {
            listeners.pop();
            IS_HEARD.set(!listeners.is_empty());
        });
    }
}

#[inline]
pub(super) fn is_heard() -> bool {
    IS_HEARD.get()
}

#[cold]
pub(crate) fn report(site: &'static Expression) {
    LISTENERS.with_borrow(|listeners| {
        for listener in listeners {
            listener.borrow_mut().truncated(Origin::Expression(site));
        }
    });
}

/// Whether these are integers whose quotient drops a remainder, while a recording runs.
#[inline]
pub fn truncates<X, Y>(dividend: &X, divisor: &Y) -> bool {
    is_heard() && drops_remainder(&integer(dividend), &integer(divisor))
}

#[inline]
fn drops_remainder(dividend: &Leaf<'_>, divisor: &Leaf<'_>) -> bool {
    match (dividend, divisor) {
        // With no call, the optimiser removes the test from a formula that is not p-adic.
        (Leaf::Integer(x), Leaf::Integer(y)) => x.checked_rem(*y).is_some_and(|rest| rest != 0),
        _ => (dividend.operand().zip(divisor.operand()))
            .and_then(|(x, y)| unfused::integer_step(x, Operation::Div, y))
            .is_some_and(|step| step.truncates),
    }
}
