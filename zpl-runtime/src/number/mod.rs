//! Numbers: handles to tracked variables, and the operations that create them.

mod adjust;
mod ball;
mod create;
mod formula;
mod job;
mod linearization;
mod operation;
mod operators;
mod partial;
mod query;
mod settle;
mod sums;

use std::fmt;
use std::rc::Rc;

pub(crate) use ball::Ball;
pub use create::Operand;
pub(crate) use create::{create, update};
pub use formula::{Differential, Value};
pub(crate) use linearization::{Centre, Linearization, Slope};
pub(crate) use operation::Operation;
pub use operators::Integer;
pub use partial::Partial;
pub(crate) use query::exponent;

use crate::ring::Ring;
use crate::tracker::{Id, Source};

/// A p-adic number: a handle to a variable of a [`Ring`].
///
/// A clone is a second handle to the same variable, so `&x - &x.clone()` is zero to the cap. The
/// variable is deleted with its last handle.
///
/// `+ - * /`, their assigning forms and `==` take numbers, references to them and integers: any
/// [`Integer`] on the right, and `i64` on the left. `==` means that the difference is
/// indistinguishable from zero, which is not transitive, so there is no `Eq`, `Hash` or `Ord`.
///
/// An operator panics at the caller's line if the operands are from two rings, or if the divisor
/// is indistinguishable from zero; [`checked_div`](Self::checked_div) returns the error.
///
/// ```
/// use zpl_runtime::prelude::*;
///
/// let q5 = Ring::qp(5, Model::LatticeProved).build()?;
/// let x = q5.approx(1, 3);
/// let y = &x + 1 / &x;
/// assert_eq!(y.to_string(), "2 + O(5^6)"); // the derivative vanishes at 1
/// assert!(y == 2);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Padic(Rc<Variable>);

struct Variable {
    ring: Ring,
    state: State,
}

/// All that is known of a variable by itself. None of it changes while the variable lives.
#[derive(Clone, Copy)]
pub(crate) struct State {
    pub(crate) id: Id,
    /// What the variable brings to a formula.
    pub(crate) ball: Ball,
    /// What limits `ball.bounds.precision`.
    source: Source,
}

impl Drop for Variable {
    #[inline]
    fn drop(&mut self) {
        self.ring.0.retire(&self.state);
    }
}

impl Padic {
    #[inline]
    fn new(ring: &Ring, state: State) -> Self {
        Self(Rc::new(Variable { ring: ring.clone(), state }))
    }

    /// Points this handle at a new variable, in the old one's storage if it was the last.
    #[inline]
    fn replace(&mut self, state: State) {
        match Rc::get_mut(&mut self.0) {
            Some(variable) => {
                variable.ring.0.retire(&std::mem::replace(&mut variable.state, state))
            }
            None => *self = Self::new(self.ring(), state),
        }
    }

    #[inline]
    fn is_only_handle(&self) -> bool {
        Rc::strong_count(&self.0) == 1
    }

    #[inline]
    pub(crate) fn state(&self) -> &State {
        &self.0.state
    }

    /// The ring that the number belongs to.
    #[inline]
    pub fn ring(&self) -> &Ring {
        &self.0.ring
    }
}

impl fmt::Display for Padic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::text::pad(f, &self.to_string_in(self.ring().print_mode()))
    }
}

impl fmt::Debug for Padic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
