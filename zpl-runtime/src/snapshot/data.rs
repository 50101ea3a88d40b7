//! What a snapshot holds.

use num_bigint::BigUint;

use crate::model::{Roundings, Vanishing};
use crate::residue::Split;
use crate::ring::{RingBuilder, Settings};
use crate::step::Fraction;
use crate::tracker::{RowEntry, Source};

/// Numbers with their joint precision, as plain data: [`Ring::save`](crate::Ring::save) makes one,
/// and [`Ring::load`](crate::Ring::load) brings the numbers back.
///
/// It can cross threads. It prints as a text that `parse` reads back in every later release, and
/// with the `serde` feature it is serialised as that text.
///
/// ```
/// use zpl_runtime::{Snapshot, prelude::*};
///
/// let z2 = Ring::zp(2, Model::LatticeProved).print_mode(PrintMode::Terse).build()?;
/// let (x, y) = (z2.approx(987, 10), z2.approx(21, 5));
/// let text = z2.save([&(&x + &y), &(&x - &y)])?.to_string();
///
/// let snapshot: Snapshot = text.parse()?;
/// let numbers = snapshot.builder().build()?.load(&snapshot)?;
/// assert_eq!(numbers[0].to_string(), "16 + O(2^5)");
/// assert_eq!((&numbers[0] + &numbers[1]).to_string(), "1974 + O(2^11)");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    /// With a relative cap, no memory limit, and a `joint` only if there was a sketch.
    pub(super) settings: Settings,
    pub(super) guesses: usize,
    pub(super) numbers: Vec<Saved>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Saved {
    Variable(Box<SavedVariable>),
    /// A constant of no ring.
    Constant(Fraction),
    /// Another handle to the earlier number at this index.
    Same(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct SavedVariable {
    /// `None` for zero.
    pub(super) centre: Option<Split<BigUint>>,
    /// Its column in each block, by [`Source`].
    pub(super) column: [Vec<RowEntry>; Source::ALL.len()],
    pub(super) roundings: Roundings,
    pub(super) is_capped: bool,
    pub(super) vanishing: Vanishing,
}

impl Snapshot {
    /// The settings of the ring that was saved, but for its memory limit. Change any, and `build`.
    pub fn builder(&self) -> RingBuilder {
        RingBuilder(self.settings.clone())
    }
}
