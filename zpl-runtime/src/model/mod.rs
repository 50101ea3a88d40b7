//! What the four models mean. No other module tests which model a ring has.
//!
//! - `questions`: [`Model`], and what other code may ask of one.
//! - `ball`: a value with bounds on its errors.
//! - `float`: the four rules by which `LatticeFloat` treats its roundings.
//! - `rules`: each operation, with the four models side by side.
//! - `lists`: the rules for many balls at once, in a block step.
//! - `transfer`: the rules for a number that moves from one ring to another.

mod ball;
mod float;
mod lists;
mod questions;
mod rules;
mod transfer;

pub(crate) use ball::{Ball, Dependence, Draft, ErrorBounds, Node, Vanishing, Verdict};
pub(crate) use lists::{ListBounds, Profile};
pub use questions::Model;
pub(crate) use questions::UnboundedRemainder;
pub(crate) use rules::{Applied, Rules};
pub(crate) use transfer::{Arrival, Roundings};
