//! What can be read of a tracker's columns. Questions go through this, so they are compiled once for
//! all kernels and both trackers.

use std::ops::BitOrAssign;

use num_bigint::BigUint;

use super::budget::Shortage;
use super::echelon::Sheet;
use super::lanes::LaneScale;
use super::{BigOh, Id, Source};

/// The columns of the live variables, to read.
pub(crate) trait Readable {
    /// W, the working digits.
    fn digits(&self) -> i64;
    fn head(&self, id: Id) -> Head;
    /// The least valuation of a column's entries in a block, without its generator.
    fn exponent(&self, id: Id, block: Source) -> i64;

    /// The entries of these columns in these blocks, each divided by p^(its exponent), on common rows.
    /// The memory must allow a further row for each column.
    fn spread(
        &self,
        ids: &[Id],
        exponents: &[i64],
        blocks: &[Source],
    ) -> Result<Box<dyn Sheet>, Shortage>;
    /// The column's generator, if it is not yet among the entries that `spread` gives.
    fn unplaced_generator(&self, id: Id) -> BigOh;
    /// Whether the rows are exact or mixed, with what can be read of each kind.
    fn rows(&self) -> Rows<'_>;
}

pub(crate) enum Rows<'a> {
    /// Generators of the module.
    Exact(&'a dyn ExactRows),
    /// Random combinations of the generators.
    Mixed(&'a dyn MixedRows),
}

pub(crate) trait ExactRows {
    /// A column's entries in a block, as `spread` would give them.
    fn copy(&self, id: Id, block: Source) -> Box<dyn Copied>;
    /// A count of the changes to the rows. Two copies number their rows alike if it is the same for both.
    fn changes(&self) -> u64;
}

pub(crate) trait MixedRows {
    /// The rows of a block.
    fn count(&self) -> usize;
    /// The rows depend only on the first so many words of random streams.
    fn drawn(&self) -> u64;
    /// Sets `residues` to a column's entries, as `spread` would give them. The exponent is at most their
    /// valuation.
    fn peek(&self, id: Id, scale: LaneScale<'_>, residues: &mut [u64]);
}

/// An exact column in one block, outside its tracker.
pub(crate) trait Copied {
    /// The entries that are not zero.
    fn entries(&self) -> Vec<Stored>;
    /// The memory that the copy takes.
    fn bytes(&self) -> usize;
}

/// `integer`·p^`exponent`, in a row of some column.
#[derive(Clone)]
pub(crate) struct Stored {
    pub(crate) row: usize,
    pub(crate) integer: BigUint,
    pub(crate) exponent: i64,
}

/// What the chain rule reads of a column before its entries.
#[derive(Clone, Copy)]
pub(crate) struct Head {
    /// The variable's own generator. It costs nothing until another column depends on it.
    pub(crate) generator: BigOh,
    /// The blocks in which the column may have entries.
    pub(crate) error_blocks: ErrorBlocks,
}

impl Head {
    pub(crate) const EMPTY: Self = Self { generator: BigOh::NONE, error_blocks: ErrorBlocks(0) };
}

/// A set of the blocks of caps and of remainders.
#[derive(Clone, Copy, Default)]
pub(crate) struct ErrorBlocks(u8);

impl ErrorBlocks {
    /// Adds `block` to the set, unless it is the inputs' block.
    #[inline]
    pub(crate) fn insert(&mut self, block: Source) {
        self.0 |= 1 << block as u8 & 0b11;
    }

    #[inline]
    pub(crate) fn contains(self, block: Source) -> bool {
        self.0 & 1 << block as u8 != 0
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The blocks of the set, in the order of [`Source::ALL`].
    #[inline]
    pub(crate) fn iter(self) -> impl Iterator<Item = Source> {
        let blocks: &[Source] = match self.0 {
            0b00 => &[],
            0b01 => &[Source::Cap],
            0b10 => &[Source::Remainder],
            _ => &[Source::Cap, Source::Remainder],
        };
        blocks.iter().copied()
    }
}

impl BitOrAssign for ErrorBlocks {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
