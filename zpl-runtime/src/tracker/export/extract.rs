//! What an export takes out of the tracker. It borrows the tracker only for moments, so that a watcher may
//! run, and even take steps.

use std::cell::RefCell;

use num_bigint::BigUint;

use crate::progress::{self, Switch};
use crate::residue::{INFINITY, is_finite};
use crate::tracker::budget::{Meter, Shortage};
use crate::tracker::chain::cutoff;
use crate::tracker::hermite::Spread;
use crate::tracker::readable::{Copied, Readable, Rows};
use crate::tracker::{BigOh, Id, Source, Tracker};

/// Up to this many exact columns are brought to Hermite form.
const FEW_COLUMNS: usize = 32;

/// What to export.
pub(crate) struct Export<'a> {
    pub(crate) tracker: &'a RefCell<Box<dyn Tracker>>,
    /// The variables, of which no two are the same.
    pub(crate) ids: &'a [Id],
    pub(crate) p: &'a BigUint,
    /// The most columns whose module a sketch can tell.
    pub(crate) joint: usize,
}

/// What is known of the random matrix behind [`MixedEntries`](super::MixedEntries).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mixing {
    /// The rows of each block.
    pub(crate) rows: usize,
    /// The most columns whose module those rows can tell.
    pub(crate) joint: usize,
    /// The matrix depends only on the first so many words of random streams.
    pub(crate) drawn: u64,
}

/// The columns of an [`Export`], as they were at one moment.
pub(crate) struct Extract {
    /// For each column, its generator if no other column depends on that.
    pub(super) generators: Vec<BigOh>,
    /// The three blocks. That of the inputs comes first, since it most often absorbs the others.
    pub(super) blocks: Vec<ExtractedBlock>,
}

pub(super) struct ExtractedBlock {
    pub(super) block: Source,
    pub(super) members: Vec<Member>,
    pub(super) entries: Entries,
}

/// A column that has entries in a block.
#[derive(Clone, Copy)]
pub(super) struct Member {
    /// Its place among the exported columns.
    pub(super) place: usize,
    /// Its place among the block's members.
    pub(super) index: usize,
    /// The least valuation of its entries.
    pub(super) floor: i64,
    /// How many digits from `floor` on are not absorbed: at least 1, and at most W.
    pub(super) digits: i64,
}

impl Member {
    /// This member without its digits from the valuation `end` on; `None` if none is left.
    pub(super) fn up_to(self, end: i64) -> Option<Self> {
        (self.floor < end).then(|| Self { digits: self.digits.min(end - self.floor), ..self })
    }
}

/// The members' entries in a block.
pub(super) enum Entries {
    /// The entries and generators of a few members, for a Hermite form.
    Few(Spread),
    /// A copy of each member's exact column.
    Exact(Vec<Box<dyn Copied>>),
    /// Entries in the rows of a sketch. They are read later, since no step changes a member's digits there.
    Mixed(Mixing),
}

impl Export<'_> {
    /// Copies out of the tracker all that a later step could change.
    pub(crate) fn extract(&self) -> Result<Extract, Shortage> {
        let changes = || match self.tracker.borrow().readable().rows() {
            Rows::Exact(rows) => rows.changes(),
            Rows::Mixed(_) => 0,
        };
        let before = changes();
        let mut extract = plan(self.tracker.borrow().readable(), self)?;
        let mut meter = Meter::default();
        for ExtractedBlock { block, members, entries } in &mut extract.blocks {
            let Entries::Exact(copies) = entries else { continue };
            for member in members {
                let copy = match self.tracker.borrow().readable().rows() {
                    Rows::Exact(rows) => rows.copy(self.ids[member.place], *block),
                    Rows::Mixed(_) => unreachable!("the rows were exact"),
                };
                meter.add(copy.bytes())?;
                progress::work(copy.bytes());
                copies.push(copy);
            }
        }
        if changes() == before {
            return Ok(extract);
        }
        // A watcher's steps may have renumbered the rows.
        drop(extract);
        let _unwatched = Switch::off();
        self.extract()
    }
}

/// The extract, but for its copies of exact columns.
fn plan(
    tracker: &dyn Readable,
    &Export { ids, joint, .. }: &Export<'_>,
) -> Result<Extract, Shortage> {
    let generators: Vec<BigOh> = ids.iter().map(|&id| tracker.unplaced_generator(id)).collect();
    let mut blocks = Vec::new();
    for block in Source::ALL.into_iter().rev() {
        let mut members = Vec::new();
        for (place, (&id, &unplaced)) in ids.iter().zip(&generators).enumerate() {
            let own = tracker.head(id).generator;
            let is_placed = own.source == block && !is_finite(unplaced.exponent);
            let floor =
                tracker.exponent(id, block).min(if is_placed { own.exponent } else { INFINITY });
            let member = Member { place, index: members.len(), floor, digits: tracker.digits() };
            members.extend(member.up_to(cutoff(block, unplaced)));
        }
        let ids: Vec<Id> = members.iter().map(|member| ids[member.place]).collect();
        let entries = match tracker.rows() {
            Rows::Mixed(rows) if ids.len() > joint => {
                Entries::Mixed(Mixing { rows: rows.count(), joint, drawn: rows.drawn() })
            }
            Rows::Mixed(_) => Entries::Few(Spread::of(tracker, &ids, &[block])?),
            // Copies of sparse columns take less memory than a spread, and the user's limit leaves them out.
            Rows::Exact(_) => (ids.len() <= FEW_COLUMNS)
                .then(|| Spread::of(tracker, &ids, &[block]).ok())
                .flatten()
                .map_or(Entries::Exact(Vec::new()), Entries::Few),
        };
        blocks.push(ExtractedBlock { block, members, entries });
    }
    Ok(Extract { generators, blocks })
}
