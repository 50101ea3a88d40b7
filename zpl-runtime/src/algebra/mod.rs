//! Matrices and polynomials, written as a user of the crate would write them.

mod matrix;
mod parse;
mod polynomial;
mod terms;

pub use matrix::Matrix;
pub use polynomial::Polynomial;
