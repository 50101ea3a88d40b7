//! The three ways to make a variable: as an `input`, by a `formula`, or by a `linearization`.
//!
//! A step takes operands and returns a `handle`. A linearization with many outputs is a `block`.
//! `guard` and `implicit` help to make linearizations.

mod block;
mod centre;
mod formula;
mod fraction;
mod guard;
mod handle;
mod implicit;
mod input;
mod linearization;
mod operand;
mod operation;

pub(crate) use block::{Block, Grading, Operands, Pairing, Series, least_floor};
pub(crate) use centre::Centre;
pub use formula::{Differential, Partial, Value};
pub(crate) use formula::{create, step, unfused, update};
pub use fraction::Fraction;
pub use handle::Padic;
pub(crate) use implicit::implicit_remainder;
pub(crate) use input::input_bound;
pub(crate) use linearization::{Linearization, clamped, remainder_from};
pub(crate) use operand::{AsOperand, ExactRightOf, IntegerLeftOf, Rational};
pub use operand::{Exact, Integer, Operand};
pub use operation::Operation;
