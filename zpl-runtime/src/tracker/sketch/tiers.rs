//! Up to three widths of entries: part of a word, a word, and the ring's own residues.
//!
//! A sum is computed in one tier. An operand of another is first copied there: as it is if it is
//! narrower, and reduced if it is wider.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::draw::SketchSize;
use super::narrow::{Bits, HalfWords};
use super::pool::{BATCH, Part, Place, Pool, Slot, Slots, Span, Total};
use crate::residue::dense::Modulus;
use crate::residue::{Bank, Kernel, KernelUser, Scalar, on_word_kernel};
use crate::tracker::budget::{Budget, Shortage};
use crate::tracker::echelon::{DenseColumns, Sheet};

struct Tier {
    slots: Box<dyn Slots>,
    count: usize,
    /// The slots that are not in use. The list has room for every slot, so that freeing one never allocates.
    free: Vec<Slot>,
}

/// What the sketch asks of the ring's bank.
trait RingBank {
    fn take_to_word_kernel(&self, parts: &mut [Part]);
    fn residue_bytes(&self) -> usize;
    fn sheet(self: Rc<Self>, columns: usize, height: usize) -> Box<dyn Sheet>;
}

impl<K: Kernel> RingBank for Bank<K> {
    fn take_to_word_kernel(&self, parts: &mut [Part]) {
        for part in parts {
            part.factor = self.in_word_kernel(part.factor);
        }
    }

    fn residue_bytes(&self) -> usize {
        self.kernel.residue_bytes()
    }

    fn sheet(self: Rc<Self>, columns: usize, height: usize) -> Box<dyn Sheet> {
        Box::new(DenseColumns::new(self, columns, height))
    }
}

/// Makes the pool of a kernel, for so many rows.
struct PoolBuilder(usize);

impl KernelUser for PoolBuilder {
    type Output = Box<dyn Slots>;

    fn adopt<K: Kernel>(self, bank: Rc<Bank<K>>) -> Box<dyn Slots> {
        Pool::boxed(bank, self.0)
    }
}

pub(in crate::tracker) struct Tiers {
    /// The tiers, narrowest first. The last has the ring's kernel.
    tiers: Vec<Tier>,
    /// The digits of each tier but the last.
    borders: [i64; 2],
    /// The modulus of the one-word tier, if the ring's kernel is wider.
    word: Option<Modulus>,
    bank: Rc<dyn RingBank>,
    /// The ring's scalar 1.
    pub(super) one: Scalar,
    pub(super) p: BigUint,
    /// A word for each row, on its way between two tiers.
    words: Vec<u64>,
}

/// The entries of a sum, after a division by p^`cancelled` that leaves a unit among them.
pub(super) struct Normal {
    pub(super) place: Place,
    pub(super) cancelled: i64,
}

/// What a sum starts as.
#[derive(Clone, Copy)]
pub(super) enum Start {
    Zero,
    Copy(Place),
    /// Entries that nothing needs any more.
    Take(Place),
}

impl Tiers {
    pub(in crate::tracker) fn new<K: Kernel>(
        bank: Rc<Bank<K>>,
        p: &BigUint,
        size: SketchSize,
    ) -> Self {
        let own = Pool::boxed(Rc::clone(&bank), size.0);
        Self::under(own, K::IS_WORD, bank.unit_one(), bank, p, size)
    }

    /// The ring's `own` tier, and the narrower ones.
    fn under(
        own: Box<dyn Slots>,
        is_word: bool,
        one: Scalar,
        bank: Rc<dyn RingBank>,
        p: &BigUint,
        size: SketchSize,
    ) -> Self {
        let (mut narrower, mut word) = (Vec::new(), None);
        if let Some(small) = p.to_u64().filter(|&p| p < 1 << 63) {
            narrower.extend(match small {
                2 => Some(Pool::boxed(Bits, size.0)),
                _ => HalfWords::new(small).map(|half| Pool::boxed(half, size.0)),
            });
            if !is_word {
                let slots = on_word_kernel(small, PoolBuilder(size.0));
                word = Some(Modulus::new(p, slots.digits()));
                narrower.push(slots);
            }
        }
        let borders = [0, 1].map(|i| narrower.get(i).map_or(i64::MAX, |slots| slots.digits()));
        let tier = |slots| Tier { slots, count: 0, free: Vec::new() };
        let tiers = narrower.into_iter().chain([own]).map(tier).collect();
        Self { tiers, borders, word, bank, one, p: p.clone(), words: vec![0; size.0] }
    }

    pub(super) fn rows(&self) -> usize {
        self.words.len()
    }

    /// W, the working digits.
    pub(super) fn digits(&self) -> i64 {
        self.tiers[self.tiers.len() - 1].slots.digits()
    }

    /// An empty matrix over the ring's kernel, if the memory allows this size.
    pub(super) fn sheet(
        &self,
        budget: &Budget,
        columns: usize,
        height: usize,
    ) -> Result<Box<dyn Sheet>, Shortage> {
        let block = height.min(self.rows() + columns);
        budget.check(block.saturating_mul(columns * self.bank.residue_bytes()))?;
        Ok(Rc::clone(&self.bank).sheet(columns, height))
    }

    /// The narrowest tier that holds so many digits, or else the widest.
    #[inline]
    pub(super) fn holding(&self, digits: i64) -> usize {
        usize::from(digits > self.borders[0]) + usize::from(digits > self.borders[1])
    }

    /// Makes sure that `count` sums can be made in a tier.
    #[inline(always)]
    pub(super) fn reserve(
        &mut self,
        tier: usize,
        count: usize,
        budget: &mut Budget,
    ) -> Result<(), Shortage> {
        let tier = &mut self.tiers[tier];
        while tier.free.len() < count + BATCH {
            tier.grow(budget)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn take(&mut self, tier: usize) -> Slot {
        self.tiers[tier].free.pop().expect("a slot was reserved")
    }

    #[inline(always)]
    pub(super) fn give_back(&mut self, place: Place) {
        self.tiers[place.tier()].free.push(place.slot());
    }

    /// A slot with these integers, of so many `words` each, reduced.
    #[inline]
    pub(super) fn write(&mut self, tier: usize, integers: &[u64], words: usize) -> Place {
        let slot = self.take(tier);
        self.tiers[tier].slots.write(slot, integers, words);
        Place::new(tier, slot)
    }

    /// Sets `residues`, which are zero, to p^`shift` times the entries in a place.
    #[inline]
    pub(super) fn read(&self, place: Place, shift: i64, modulus: &Modulus, residues: &mut [u64]) {
        self.tiers[place.tier()].slots.read(place.slot(), shift, modulus, residues);
    }

    /// Copies entries to a slot of another tier.
    fn convert(&mut self, from: Place, tier: usize, slot: Slot) {
        let source = &self.tiers[from.tier()].slots;
        if !source.copy_to_words(from.slot(), &mut self.words) {
            let word = self.word.as_ref().expect("a narrower tier is a word at most");
            source.read(from.slot(), 0, word, &mut self.words);
        }
        self.tiers[tier].slots.write(slot, &self.words, 1);
    }

    /// The start plus the parts, in a tier that has the span's digits if any has; `None` if that is
    /// zero. The parts are spoilt.
    #[inline(always)]
    pub(super) fn sum(
        &mut self,
        tier: usize,
        span: Span,
        start: Start,
        parts: &mut [Part],
    ) -> Option<Normal> {
        let (slot, start) = match start {
            Start::Zero => (self.take(tier), None),
            Start::Take(own) if own.tier() == tier => (own.slot(), Some(own.slot())),
            Start::Copy(from) if from.tier() == tier => (self.take(tier), Some(from.slot())),
            Start::Copy(from) | Start::Take(from) => {
                let slot = self.take(tier);
                self.convert(from, tier, slot);
                if matches!(start, Start::Take(_)) {
                    self.give_back(from);
                }
                (slot, Some(slot))
            }
        };
        let total = Total { slot, start, span };
        if self.word.is_some() && tier + 1 < self.tiers.len() {
            self.bank.take_to_word_kernel(parts);
        }
        let cancelled = if parts.iter().all(|part| part.place.tier() == tier) {
            self.tiers[tier].slots.finish(&total, parts)
        } else {
            self.finish_with_copies(tier, total, parts)
        };
        let place = Place::new(tier, slot);
        if cancelled.is_none() {
            self.give_back(place);
        }
        Some(Normal { place, cancelled: cancelled? })
    }

    /// Ends a sum of which some parts are in another tier. Those are first copied to this tier's last free slots.
    #[inline(never)]
    fn finish_with_copies(
        &mut self,
        tier: usize,
        mut total: Total,
        parts: &mut [Part],
    ) -> Option<i64> {
        for batch in parts.chunks_mut(BATCH) {
            for (i, part) in batch.iter_mut().enumerate() {
                if part.place.tier() != tier {
                    let free = &self.tiers[tier].free;
                    let copy = free[free.len() - 1 - i];
                    self.convert(part.place, tier, copy);
                    part.place = Place::new(tier, copy);
                }
            }
            self.tiers[tier].slots.add(&total, batch);
            total.start = Some(total.slot);
        }
        self.tiers[tier].slots.finish(&total, &[])
    }

    /// Moves the entries in `places`, which are all that are in use, to the start of their tiers, and
    /// frees the rest. Returns the bytes that are left.
    pub(super) fn compact(&mut self, places: &mut dyn Iterator<Item = &mut Place>) -> usize {
        for tier in &mut self.tiers {
            tier.count -= tier.free.len();
            tier.free.retain(|slot| (slot.0 as usize) < tier.count);
        }
        for place in places {
            if place.slot().0 as usize >= self.tiers[place.tier()].count {
                let (tier, start) = (place.tier(), Some(place.slot()));
                let total =
                    Total { slot: self.take(tier), start, span: Span { least: 0, digits: 0 } };
                self.tiers[tier].slots.add(&total, &[]);
                *place = Place::new(tier, total.slot);
            }
        }
        let bytes = |tier: &mut Tier| {
            tier.free.shrink_to(tier.count);
            tier.slots.shrink(tier.count) + tier.free.capacity() * size_of::<Slot>()
        };
        self.tiers.iter_mut().map(bytes).sum()
    }
}

impl Tier {
    #[cold]
    fn grow(&mut self, budget: &mut Budget) -> Result<(), Shortage> {
        if self.count >= 1 << 30 {
            return Err(Shortage::System);
        }
        budget.reserve(&mut self.free, self.count + 1, size_of::<Slot>())?;
        self.slots.grow(budget)?;
        self.free.insert(0, Slot(self.count as u32));
        self.count += 1;
        Ok(())
    }
}
