//! Finite extensions of Q_p.
//!
//! An element is its coordinates in a basis ζʲ·πⁱ, where π is a uniformizer and the residue of ζ
//! generates the residue field. They are variables of the base ring, whose tracker follows their
//! joint precision. Valuations are in powers of π, so that of an element is the least e·v + i of
//! its coordinates.
//!
//! `basis` and `structure` find the basis and its products with guard digits, and `field` brings them
//! into a ring. `product` is the one operation that is not linear; the rest is built on it.
//!
//! A `tower` is an extension of Q_p like any other, with an `embedding` of the field below it.

mod adjust;
mod arithmetic;
mod basis;
mod block;
mod coefficient;
mod conjugates;
mod convert;
mod coordinates;
mod degree;
mod element;
mod embedding;
mod field;
mod functions;
mod galois;
mod minimal;
mod parse;
mod points;
mod print;
mod product;
mod radical;
mod roots;
mod series;
mod special;
mod splitting;
mod structure;
mod table;
mod tower;
mod unity;

pub use element::ExtensionElement;
pub use embedding::Embedding;
pub use field::Extension;
pub use splitting::SplittingField;
pub use tower::Adjoined;
