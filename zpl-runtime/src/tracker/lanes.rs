//! Many columns of a sketch at once, for block steps.
//!
//! A differential is linear, so each row of the sketch goes through it alone, as one *lane* of a
//! [`Dense`](crate::residue::dense::Dense). The lanes carry the kernel's fixed unit, as the rows do.

use super::budget::Shortage;
use super::{BigOh, Created, Id, Source};
use crate::residue::dense::Modulus;

/// Where a column's entries in one block are, as residues: p^`exponent` times one for each row.
#[derive(Clone, Copy)]
pub(crate) struct LaneScale<'a> {
    pub(crate) block: Source,
    pub(crate) exponent: i64,
    pub(crate) modulus: &'a Modulus,
}

/// A column's entries in one block.
#[derive(Clone, Copy)]
pub(crate) struct LaneEntries<'a> {
    pub(crate) scale: LaneScale<'a>,
    pub(crate) residues: &'a [u64],
}

/// A tracker whose columns all have the same rows.
pub(crate) trait Lanes {
    /// The rows of a block.
    fn count(&self) -> usize;

    /// Makes all later random choices independent of the first `drawn` words of every seed's stream.
    fn skip_draws(&mut self, drawn: u64);

    /// Sets `residues`, which are zero, to a column's entries with its generator. The exponent is at
    /// most their [floor](super::Tracker::floors). The module stays the same.
    fn read(&mut self, id: Id, scale: LaneScale<'_>, residues: &mut [u64]) -> Result<(), Shortage>;

    /// Appends a column with entries in these blocks, given in the order of [`Source::ALL`], and the
    /// row of its generator, which must absorb what the moduli cut off. On an error the module is unchanged.
    fn append(&mut self, blocks: &[LaneEntries<'_>], generator: BigOh)
    -> Result<Created, Shortage>;
}
