//! Matrices of bare residues, and of exponents.

mod charpoly;
mod decomposition;
mod dot;
mod factor;
mod min_plus;
mod product;
mod square;
#[cfg(test)]
mod tests;
mod tile;

pub(crate) use charpoly::{Grading, least_sums, slopes};
pub(crate) use decomposition::{Decomposition, Solution, shift_by};
pub(crate) use factor::{Factor, transposed};
pub(crate) use min_plus::min_plus;
pub(crate) use product::{add_product, product, work};
