//! What can be read of a tracker's columns. Questions go through this, so they are compiled once for
//! all kernels and both trackers.

use std::ops::BitOrAssign;

use num_bigint::BigUint;

use super::budget::Shortage;
use super::echelon::Sheet;
use super::{BigOh, Id, Source};

/// The columns of the live variables, to read.
pub(super) trait Readable {
    /// W.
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
    ) -> Result<Box<dyn Sheet + '_>, Shortage>;
    /// The column's generator, if it is not yet among the entries that `spread` gives.
    fn unplaced_generator(&self, id: Id) -> BigOh;
    /// How many of the entries that `spread` gives are not zero; `None` if they are random.
    fn stored_count(&self, id: Id, block: Source) -> Option<usize>;
    /// The entries that `stored_count` counts.
    fn stored_entries(&self, id: Id, block: Source) -> Vec<Stored>;
}

/// `integer`·p^`exponent`, in a row of some column.
pub(super) struct Stored {
    pub(super) row: usize,
    pub(super) integer: BigUint,
    pub(super) exponent: i64,
}

/// What the chain rule reads of a column before its entries.
#[derive(Clone, Copy)]
pub(super) struct Head {
    /// The variable's own generator. It costs nothing until another column depends on it.
    pub(super) generator: BigOh,
    /// The blocks in which the column may have entries.
    pub(super) error_blocks: ErrorBlocks,
}

impl Head {
    pub(super) const EMPTY: Self = Self { generator: BigOh::NONE, error_blocks: ErrorBlocks(0) };
}

/// A set of the blocks of caps and of remainders.
#[derive(Clone, Copy, Default)]
pub(super) struct ErrorBlocks(u8);

impl ErrorBlocks {
    /// Does nothing for the inputs' block.
    #[inline]
    pub(super) fn insert(&mut self, block: Source) {
        self.0 |= 1 << block as u8 & 0b11;
    }

    #[inline]
    pub(super) fn contains(self, block: Source) -> bool {
        self.0 & 1 << block as u8 != 0
    }

    #[inline]
    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// In the order of [`Source::ALL`].
    #[inline]
    pub(super) fn iter(self) -> impl Iterator<Item = Source> {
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
