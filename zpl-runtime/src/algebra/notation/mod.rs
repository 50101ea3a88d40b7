//! Matrices, polynomials and series as text.

mod latex;
mod parse;
mod print;
mod terms;
mod variable;

pub use variable::InVariable;
