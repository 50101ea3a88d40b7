#![doc = include_str!("../README.md")]
//!
//! | To | See |
//! | --- | --- |
//! | learn by example | [`manual`] |
//! | choose how precision is tracked | [`Model`], [`RingBuilder`] |
//! | make and read numbers | [`Ring::approx`], [`Ring::parse`], [`Padic`], [`Ring::precision_lattice`] |
//! | write formulas with no `&` or `clone`, one variable for each | [`track_precision`] |
//! | use generic code written for num-traits | [constants of no ring](Padic#constants-of-no-ring) |
//! | do algebra | [`Matrix`], [`Polynomial`], [`PowerSeries`], [`MultivariateRing`] |
//! | work in a finite extension of Q_p | [`Extension`], [`ExtensionElement`], [`ResidueField`] |
//! | build towers, and find Galois groups | [`Extension::adjoin`], [`Embedding`], [`SplittingField`] |
//! | write one algorithm for Q_p and its extensions | [`BaseRing`], [`RingElement`] |
//! | store numbers, or move them to another thread | [`Ring::save`], [`Snapshot`] |
//! | watch a long run, or stop it | [`Ring::set_watcher`] |
//! | find where digits are lost | [`Ring::record`], [`diagnose`] |
//!
//! The Cargo feature `terminal` prints reports in the style of rustc's messages and draws progress bars,
//! and `serde` makes reports and snapshots serialisable. With `num-rational`, that crate's fractions are
//! operands and inputs.

// Lets the attribute's expansions, which name this crate, compile inside it.
extern crate self as zpl_runtime;

mod algebra;
mod attribute;
pub mod diagnose;
mod error;
mod exponent;
mod host;
pub mod limits;
#[cfg(all(doc, not(doctest)))]
pub mod manual;
mod model;
mod number;
mod operators;
mod origin;
mod progress;
mod residue;
mod restore;
mod ring;
mod snapshot;
mod sort;
mod step;
mod text;
mod tracker;

pub use algebra::{
    Adjoined, BaseRing, Bezout, Cluster, Eigenpair, Eigenvectors, Embedding, Extension,
    ExtensionElement, Factorization, FactorizationOver, InVariable, LaurentSeries,
    LaurentSeriesOver, Matrix, MatrixOver, MultivariatePolynomial, MultivariateRing, NewtonPolygon,
    Polynomial, PolynomialOver, PowerSeries, PowerSeriesOver, ResidueElement, ResidueField,
    RingElement, Roots, Smith, SplittingField, Tail, TermOrder, Vertex,
};
pub use error::{Error, ErrorKind};
pub use exponent::Exponent;
pub use model::Model;
pub use num_bigint::BigInt;
pub use number::{PrecisionLattice, Random, Tangent};
pub use ring::{Progress, Ring, RingBuilder};
pub use snapshot::Snapshot;
pub use step::{Exact, Fraction, Integer, Padic};
pub use text::{Latex, PrintMode};
/// Lets a function use p-adic numbers as on paper, and makes each formula one variable.
///
/// It goes on a function, a method, an `impl` block, a trait or an inline module. Numbers then need
/// no `&` and no `.clone()`, `(a / b)?` returns the error of a failed division, and everything else
/// keeps its meaning. `#[track_precision(skip)]` leaves a statement, an expression or an item as
/// written, and `#[track_precision(crate = path)]` names this crate if it was renamed.
/// `docs/attribute.md` lists what is fused, and the limits.
///
/// ```
/// use zpl_runtime::prelude::*;
///
/// #[track_precision]
/// fn newton(a: Padic, mut x: Padic) -> Result<Padic, Error> {
///     for _ in 0..4 {
///         x = ((x * x + a) / (2 * x))?;
///     }
///     Ok(x)
/// }
///
/// let z7 = Ring::zp(7, Model::LatticeCap).build()?;
/// let root = newton(z7.approx(2, 4), z7.exact(3))?;
/// assert_eq!(root.to_string(), "3 + 7 + 2*7^2 + 6*7^3 + O(7^4)");
/// # Ok::<(), Error>(())
/// ```
pub use zpl_macros::track_precision;

/// What the expansions of `#[track_precision]` call. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use crate::attribute::*;
    pub use crate::operators::*;
}

/// What the Python package calls. None of it is stable.
#[doc(hidden)]
pub mod __host {
    pub use crate::host::*;
}

/// What most programs need: `use zpl_runtime::prelude::*;`.
pub mod prelude {
    pub use crate::{Error, Matrix, Model, Padic, Polynomial, PrintMode, Ring, track_precision};
}
