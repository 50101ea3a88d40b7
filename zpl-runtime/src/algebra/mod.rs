//! Matrices and polynomials, written as a user of the crate would write them.

mod matrix;
mod polynomial;
mod terms;

pub use matrix::Matrix;
pub use polynomial::Polynomial;
