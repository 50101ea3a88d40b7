//! Dense matrices.

mod arithmetic;
mod blocks;
mod charpoly;
mod eigenvectors;
mod entries;
mod kernel;
mod normal_forms;
mod systems;

pub use eigenvectors::{Eigenpair, Eigenvectors};
pub use entries::{Matrix, MatrixOver};
pub use normal_forms::Smith;
