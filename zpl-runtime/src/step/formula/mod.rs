//! Variables that are values of expression trees.
//!
//! `forward` and `reverse` are a formula's two passes, and `job` runs both to create the variable.
//! The formula comes from the attribute (`fused`), from an operator (`single`) or from the library
//! (`dot`). A constant of no ring enters it as a fraction, and `unfused` takes the trees in which two
//! may meet.

mod dot;
mod forward;
mod fused;
mod job;
mod postfix;
mod reverse;
mod single;
pub(crate) mod unfused;

pub use forward::Value;
pub(crate) use fused::{create, update};
pub use reverse::{Differential, Partial};
pub(crate) use single::step;
