//! p-adic numbers that keep every digit their inputs determine.

// Lets the attribute's expansions, which name this crate, compile inside it.
extern crate self as zpl_runtime;

#[doc(hidden)]
#[path = "expansion/mod.rs"]
pub mod __private;
mod algebra;
pub mod diagnose;
mod error;
mod exponent;
mod functions;
pub mod limits;
mod number;
mod residue;
mod ring;
mod site;
mod text;
mod tracker;

pub use algebra::{
    Cluster, Matrix, MultivariatePolynomial, MultivariateRing, Polynomial, PowerSeries, Roots,
    TermOrder,
};
pub use error::{Error, ErrorKind};
pub use exponent::Exponent;
pub use functions::{Fraction, Tangent};
pub use num_bigint::BigInt;
pub use number::{Integer, Padic};
pub use ring::{Model, PrecisionLattice, Random, Ring, RingBuilder};
pub use text::PrintMode;
pub use zpl_macros::track_precision;

/// What most programs need: `use zpl_runtime::prelude::*;`.
pub mod prelude {
    pub use crate::{Error, Matrix, Model, Padic, Polynomial, PrintMode, Ring, track_precision};
}
