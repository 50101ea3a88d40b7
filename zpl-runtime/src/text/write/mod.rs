//! The one writer: `style` writes terms, as plain text or as LaTeX, and `digits` a number in them.

mod digits;
mod style;

pub(crate) use digits::KnownDigits;
pub use digits::PrintMode;
pub(super) use digits::{ALPHABET, has_alphabet};
pub use style::Latex;
pub(crate) use style::{Style, pad};
