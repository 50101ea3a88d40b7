//! Lists of bare residues, and the untracked algebra on them that block steps run.
//!
//! Nothing here is generic over the kernel: a step chooses its own [`Modulus`], from two digits for
//! the rows of a sketch to more than the ring's working digits for uneven centres.

mod algebra;
mod list;
pub(crate) mod matrix;
mod min_plus;
mod modulus;
pub(crate) mod polynomial;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use algebra::{Algebra, Grid};
pub(crate) use list::Dense;
pub(crate) use min_plus::lower_to_min_plus;
pub(crate) use modulus::Modulus;
