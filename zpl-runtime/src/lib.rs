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
/// no `&` and no `.clone()`, `(a / b)?` returns the error of a failed division, a quotient of literals
/// in a p-adic formula is a fraction, and everything else keeps its meaning. The
/// [manual](crate::manual::attribute) introduces it; the sections below hold the corner cases.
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
///
/// # Where it goes
///
/// It rewrites a function's body with its closures and async blocks. A `const fn` is left alone, and a
/// function that is defined inside a function needs an attribute of its own. Editions 2021 and 2024 both
/// work. `#[track_precision(crate = path)]` names this crate if it was renamed.
///
/// `#[track_precision(skip)]` leaves a statement, an expression or an item as written. An attribute on
/// an expression binds tightly, so write `#[track_precision(skip)] (a * b)`.
///
/// # Formulas that take more than one variable
///
/// A formula is made of `+`, `-`, `*`, `/`, negation and parentheses, and anything else in it is a
/// *leaf*. In these cases it gives the same digits as if it were one variable, but more slowly:
///
/// - A leaf is neither a number, an integer nor a fraction. If its declaration shows that, as
///   `poly: &Polynomial` does in `poly * (x * y + x)`, the rest is still one variable. If not, each
///   operator makes one.
/// - A leaf is a [constant of no ring](Padic#constants-of-no-ring).
/// - An operator stands between two integers that the function's text does not show to be integers, as in
///   `x * (self.n - self.k) + y`. It does show that of literals, casts, constants and `len()`, and of
///   variables that have a written type, come from a range, or meet `<`, `%` or `as` somewhere.
/// - In `place op= value` the order of the two sides could matter: either side assigns, borrows mutably
///   or calls a macro, or both make calls, or a call on one side names what the other reads. The right
///   side is then a formula of its own.
/// - An operator stands to the left of an `.await`, or is followed by more than 16 further calls.
/// - The formula is an argument of a macro other than `vec!`, `dbg!`, `matches!` and the standard ones
///   that format, assert or panic. It is left as written, so its numbers need their `&`.
///
/// # Integers
///
/// A primitive integer of any type may stand on the left of an operator, if the function's text shows
/// that the left side is an integer or that the right side is p-adic. So `v.len() * self.x` compiles,
/// and so does `self.n * x` for a parameter `x: Padic`. For `self.n * self.x`, write `self.n as i64` or put
/// it on the right. Code that is generic over a [`BaseRing`] has
/// [rules of its own](crate::manual::extensions).
///
/// The warning for `1 / n * x` is that of a deprecated item, since a macro can raise no other kind. It
/// needs the text to show both types. Likewise `ring.exact(1 / 2)`, `x.powi(1 / 2)`,
/// `assert_eq!(x, 1 / 2)` and `x * if c { 1 / 2 } else { 1 }`, which are all integer divisions, get the
/// warning if the text shows the type of `ring` or `x`. The attribute adds no other warning, and
/// `cargo fix` and Clippy make their suggestions from your own text.
///
/// # What is cloned
///
/// Where Rust would move a value that is used again later, or that lies behind a reference or an index,
/// the attribute clones it if it is
///
/// - an operand of an operator, or a variable that is an operand somewhere in the function;
/// - one of the library's values, such as a [`Padic`], a [`PowerSeries`], a [`Ring`], a [`BigInt`] or the
///   [`Roots`] of a polynomial, or a vector, array, option, pair or triple of those;
/// - an element `v[i]` or a pointee `*p`; or the `c` of a pattern `&c` in a `for` loop or a closure, if `c`
///   is an operand.
///
/// Without the attribute such code compiles only for `Copy` types, so no working program changes. On its
/// last use a value is moved as written, so a `BigInt` or a `String` keeps its buffer, and a channel
/// closes on time. A `move` closure gets its own handle to the numbers that are still needed outside.
///
/// An assignment to an element may read its own container, as it may for `f64`:
/// `a[[1, 1]] -= a[[1, 0]] * a[[0, 1]]` and `m[at(1, j)] -= f * m[at(0, j)]` compile.
///
/// # What is deleted
///
/// A variable of the lattice goes with its last handle. A `let` binding or a parameter gives up its
/// handle by an explicit `delete` at the end of its scope, if the function's text shows it to be a
/// `Padic`: by its type, by a constructor such as `ring.approx`, or as a formula or an element of such
/// numbers. So does any other `let` of a formula, if nothing moves it.
///
/// `Drop` does the same work at the same point on an early exit or a panic, for numbers in containers,
/// and for a binding that
///
/// - is unused, is initialised later, has `#[cfg]`, or comes from the pattern of a loop, a `match` or a
///   closure;
/// - may be moved: by `drop`, an unknown macro or method, a skipped statement, or a closure that runs
///   once;
/// - is a parameter that something borrows;
/// - is in a block whose value is a closure, or may extend the life of a temporary as `(&f(), y)` does;
/// - is followed both by an item and by a binding that is left to `Drop`.
///
/// # Order of evaluation
///
/// Operators on other types than numbers run in the order written, also between calls. Two things can
/// come earlier than written. An index or a piece of integer arithmetic is evaluated before the operators
/// to its left, if no call lies between. And under `?`, or beside a quotient of literals that is not
/// whole, all the leaves are evaluated before any operator.
///
/// # Limits
///
/// | Code | What happens | What to do |
/// | --- | --- | --- |
/// | An operand that a closure captures, unless the closure goes to `spawn`, `unwrap_or_else` or the like | It is cloned, since the closure may run again. That is an error if it is not `Clone`. | Skip the statement. |
/// | A field of a `#[repr(packed)]` struct, by value | An error, since the expansion borrows it | Skip the statement. |
/// | A quotient of literals beside another crate's container of numbers, as in `array * (1 / 2)` | An integer division, with no warning | Write `array / 2`. |
/// | `match`, `if let` or a destructuring `let` on numbers that are used again; `option.unwrap()` twice | A move error, as without the attribute, except for declared arrays and tuples | Match on `&value`. |
/// | A field, or a variable in a closure, whose type is not inferred yet | Rarely, a type error | Write the type. |
/// | A function that takes a number by value, and only borrows it or uses it in a closure | Clippy's pedantic `needless_pass_by_value` may fire. | Take `&Padic`. |
/// | An `assert!` whose condition is rewritten | Its message has the source's spacing. | |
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
