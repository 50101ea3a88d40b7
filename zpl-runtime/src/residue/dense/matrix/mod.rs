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

pub(crate) use charpoly::{RowWeights, slopes};
pub(crate) use decomposition::{Decomposition, Solution, shift_by};
pub(crate) use factor::{Factor, transposed};
pub(crate) use min_plus::{least_in_columns, least_in_rows, least_sums, min_plus};
pub(crate) use product::{add_product, product, work};
