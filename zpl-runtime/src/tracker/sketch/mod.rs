//! The sketched tracker: a fixed number k of random combinations of the generators.
//!
//! If G is the exact tracker's matrix, this one stores S·G for a matrix S whose entries are
//! independent and uniform modulo p. `docs/sketch.md` proves the odds.
//!
//! An entry is an integer. A column is computed only down to its generator, which absorbs any error
//! beyond, and is stored in the narrowest of the `tiers` that holds those digits.

mod columns;
mod draw;
mod entries;
mod narrow;
mod pool;
#[cfg(test)]
mod tests;
mod tiers;

pub(super) use columns::SketchedColumns;
pub(crate) use draw::SketchSize;
pub(super) use tiers::Tiers;
