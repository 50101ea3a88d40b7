//! What a program does with numbers: inputs, queries, operators and functions.

mod adjust;
mod argument;
mod constant;
mod functions;
mod generic;
mod input;
mod lattice;
mod operators;
mod parse;
mod query;
mod random;
#[cfg(feature = "num-rational")]
mod ratio;
mod sums;
mod zero;

pub(crate) use argument::Point;
pub use functions::Tangent;
pub use lattice::PrecisionLattice;
pub(crate) use query::exponent;
pub use random::Random;
