//! Linearizations with many outputs.
//!
//! A block step takes an operation on matrices or polynomials as one function:
//!
//! 1. Its `operands` are divided by powers of p, so that centres and differential are integral.
//! 2. The centres go through the untracked algebra of [`dense`](crate::residue::dense).
//! 3. The rows of a sketch go through the differential, as lanes (`outputs`).
//! 4. Each output gets a generator, from the caps and a bound on the terms of order two and up.
//!
//! `product` is the step for every sum of products, and `quotient` that for series.

mod operands;
mod outputs;
mod product;
mod quotient;

pub(crate) use operands::{Operands, least_floor};
pub(crate) use outputs::Block;
pub(crate) use product::{Grading, Pairing};
pub(crate) use quotient::Series;
