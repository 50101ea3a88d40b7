//! Finite fields, and the factors of polynomials over them.
//!
//! A polynomial is its reduced coefficients, lowest degree first, with no leading zero.

mod factors;
mod field;
mod lifting;
mod polynomials;
mod radical;
mod residues;
mod short;

pub(crate) use factors::{Factor, ResidueRoot};
pub(crate) use field::{FieldElement, FiniteField};
pub(crate) use lifting::{Lift, lift_factor};
pub(crate) use polynomials::{Division, Polynomials};
pub(crate) use residues::Residues;
