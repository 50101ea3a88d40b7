//! Text, in both directions. `names` has the spellings of a variable, which both need.

pub(crate) mod names;
mod read;
mod write;

pub(crate) use read::*;
pub(crate) use write::{KnownDigits, Style, pad};
pub use write::{Latex, PrintMode};
