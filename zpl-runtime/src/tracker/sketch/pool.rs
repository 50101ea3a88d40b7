//! The entries of one tier's columns, in slots of one length.

use std::hint::select_unpredictable;

use super::entries::Entries;
use crate::residue::dense::Modulus;
use crate::residue::{Multiple, Scalar};
use crate::tracker::budget::{Budget, Shortage};

/// The place in its tier of one column's entries in one block.
#[derive(Clone, Copy)]
pub(super) struct Slot(pub(super) u32);

/// Where one column's entries in one block are: a tier in the low two bits, and a slot of it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Place(u32);

impl Place {
    /// A filler, never read.
    pub(super) const NONE: Self = Self(0);

    #[inline]
    pub(super) fn new(tier: usize, slot: Slot) -> Self {
        Self(slot.0 << 2 | tier as u32)
    }

    #[inline]
    pub(super) fn tier(self) -> usize {
        self.0 as usize & 3
    }

    #[inline]
    pub(super) fn slot(self) -> Slot {
        Slot(self.0 >> 2)
    }
}

/// The most terms that are added in one pass.
pub(super) const BATCH: usize = 4;

/// A term of a sum: `factor` times the entries in a place.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub(super) place: Place,
    pub(super) factor: Scalar,
}

/// A sum in one tier.
#[derive(Clone, Copy)]
pub(super) struct Total {
    pub(super) slot: Slot,
    /// The slot whose entries the sum starts as, which may be its own; `None` for zero.
    pub(super) start: Option<Slot>,
    pub(super) span: Span,
}

/// The digits of a sum that must be right: so many, from the valuation `least` on, which its entries
/// leave out. The valuation of each factor is among them.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub(super) least: i64,
    pub(super) digits: i64,
}

/// A [`Pool`], whatever its entries. The methods that [`Entries`] has too are described there.
pub(super) trait Slots {
    fn digits(&self) -> i64;
    /// Appends a slot.
    fn grow(&mut self, budget: &mut Budget) -> Result<(), Shortage>;
    /// Keeps the first `count` slots alone, and returns their bytes.
    fn shrink(&mut self, count: usize) -> usize;

    /// Adds parts of this tier to a sum.
    fn add(&mut self, total: &Total, parts: &[Part]);
    /// Adds the last parts of a sum, and normalises it.
    fn finish(&mut self, total: &Total, parts: &[Part]) -> Option<i64>;
    fn write(&mut self, slot: Slot, integers: &[u64], words: usize);
    fn read(&self, slot: Slot, shift: i64, modulus: &Modulus, residues: &mut [u64]);
    fn copy_to_words(&self, slot: Slot, words: &mut [u64]) -> bool;
}

pub(super) struct Pool<E: Entries> {
    arithmetic: E,
    /// The entries in a slot.
    length: usize,
    entries: Vec<E::Entry>,
}

impl<E: Entries> Pool<E> {
    pub(super) fn boxed(arithmetic: E, rows: usize) -> Box<dyn Slots> {
        Box::new(Self { arithmetic, length: rows.next_multiple_of(E::VECTOR), entries: Vec::new() })
    }

    /// Adds `parts` to a sum. At its end, normalises it and returns the valuation that this takes out.
    #[inline(never)]
    fn sum(&mut self, total: &Total, parts: &[Part], is_end: bool) -> Option<i64> {
        let (arithmetic, length, own) = (&self.arithmetic, self.length, self.range(total.slot));
        let (before, rest) = self.entries.split_at_mut(own.start);
        let (sum, after) = rest.split_at_mut(length);
        let other = |slot: Slot| {
            let start = slot.0 as usize * length;
            let (side, skipped) =
                select_unpredictable(start < own.start, (&*before, 0), (&*after, own.end));
            &side[start - skipped..][..length]
        };
        match total.start {
            None => sum.fill(arithmetic.zero()),
            Some(start) if start.0 != total.slot.0 => sum.clone_from_slice(other(start)),
            Some(_) => {}
        }
        let none = || Multiple { factor: arithmetic.zero(), run: &[][..] };
        let (mut multiples, mut count) = ([none(), none(), none(), none()], 0);
        for (i, &Part { place, factor }) in parts.iter().enumerate() {
            let factor = arithmetic.factor(factor, factor.valuation - total.span.least);
            multiples[count % BATCH] = Multiple { factor, run: other(place.slot()) };
            count = count % BATCH + 1;
            if count == BATCH || i + 1 == parts.len() {
                arithmetic.add(sum, &multiples[..count], total.span.digits);
            }
        }
        if is_end { arithmetic.normalise(sum) } else { None }
    }

    #[inline]
    fn range(&self, slot: Slot) -> std::ops::Range<usize> {
        slot.0 as usize * self.length..(slot.0 as usize + 1) * self.length
    }
}

impl<E: Entries> Slots for Pool<E> {
    fn digits(&self) -> i64 {
        self.arithmetic.digits()
    }

    fn grow(&mut self, budget: &mut Budget) -> Result<(), Shortage> {
        let length = self.entries.len() + self.length;
        budget.reserve(&mut self.entries, length, self.arithmetic.entry_bytes())?;
        self.entries.resize(length, self.arithmetic.zero());
        Ok(())
    }

    fn shrink(&mut self, count: usize) -> usize {
        self.entries.truncate(count * self.length);
        self.entries.shrink_to_fit();
        self.entries.capacity() * self.arithmetic.entry_bytes()
    }

    fn add(&mut self, total: &Total, parts: &[Part]) {
        self.sum(total, parts, false);
    }

    fn finish(&mut self, total: &Total, parts: &[Part]) -> Option<i64> {
        self.sum(total, parts, true)
    }

    fn write(&mut self, slot: Slot, integers: &[u64], words: usize) {
        let range = self.range(slot);
        self.arithmetic.write(&mut self.entries[range], integers, words);
    }

    fn read(&self, slot: Slot, shift: i64, modulus: &Modulus, residues: &mut [u64]) {
        self.arithmetic.read(&self.entries[self.range(slot)], shift, modulus, residues);
    }

    fn copy_to_words(&self, slot: Slot, words: &mut [u64]) -> bool {
        self.arithmetic.copy_to_words(&self.entries[self.range(slot)], words)
    }
}
