//! Numbers as text.

mod parse;
mod print;

pub use print::PrintMode;
pub(crate) use print::{Expansion, pad};
