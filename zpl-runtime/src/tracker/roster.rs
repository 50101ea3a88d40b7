//! Which places in a tracker's table of columns are taken.

use super::Id;
use super::budget::{Budget, Shortage};

/// A permutation of the places, with those of the live variables first.
pub(super) struct Roster {
    order: Vec<u32>,
    positions: Vec<u32>,
    live: usize,
    /// Whether new variables avoid the places far beyond the number of live ones. The table can
    /// shrink only to its last live place, which matters under a memory limit.
    stays_low: bool,
    /// Where the search for a low place goes on.
    cursor: usize,
}

impl Roster {
    pub(super) fn new(budget: &Budget) -> Self {
        let stays_low = budget.has_limit();
        Self { order: Vec::new(), positions: Vec::new(), live: 0, stays_low, cursor: 0 }
    }

    #[inline]
    pub(super) fn live(&self) -> &[u32] {
        &self.order[..self.live]
    }

    pub(super) fn vacant(&self) -> &[u32] {
        &self.order[self.live..]
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.live == self.order.len()
    }

    pub(super) fn bytes(&self) -> usize {
        (self.order.capacity() + self.positions.capacity()) * size_of::<u32>()
    }

    /// Appends a vacant place, and an `empty` column for it to the tracker's `table`.
    #[cold]
    pub(super) fn grow<T>(
        &mut self,
        table: &mut Vec<T>,
        empty: fn() -> T,
        budget: &mut Budget,
    ) -> Result<(), Shortage> {
        budget.reserve(table, table.len() + 1, size_of::<T>())?;
        self.add_place(budget).map(|()| table.push(empty()))
    }

    fn add_place(&mut self, budget: &mut Budget) -> Result<(), Shortage> {
        let count = self.order.len();
        let place = count.try_into().map_err(|_| Shortage::System)?;
        budget.reserve(&mut self.order, count + 1, size_of::<u32>())?;
        budget.reserve(&mut self.positions, count + 1, size_of::<u32>())?;
        self.order.push(place);
        self.positions.push(place);
        Ok(())
    }

    /// A vacant place: usually the one that was given back last, whose column is still in the cache.
    #[inline(always)]
    pub(super) fn take(&mut self) -> Id {
        if self.stays_low {
            self.bring_low_place_forward();
        }
        self.live += 1;
        Id(self.order[self.live - 1].into())
    }

    /// Makes the next vacant place one below 9/8 of the live count. A ninth of those places are vacant, so the
    /// search takes nine steps on average.
    fn bring_low_place_forward(&mut self) {
        let end = self.live + self.live / 8 + 1;
        if (self.order[self.live] as usize) < end {
            return;
        }
        while self.cursor >= end || (self.positions[self.cursor] as usize) < self.live {
            self.cursor = if self.cursor + 1 < end { self.cursor + 1 } else { 0 };
        }
        self.move_to_border(self.cursor);
    }

    #[inline(always)]
    pub(super) fn give_back(&mut self, id: Id) {
        self.live -= 1;
        self.move_to_border(id.index());
    }

    /// Makes `place` the first after the live ones.
    #[inline(always)]
    fn move_to_border(&mut self, place: usize) {
        let (position, other) = (self.positions[place], self.order[self.live]);
        (self.order[position as usize], self.positions[other as usize]) = (other, position);
        (self.order[self.live], self.positions[place]) = (place as u32, self.live as u32);
    }

    /// Drops the places after the last live one, and returns how many are left.
    pub(super) fn shrink(&mut self) -> usize {
        let count = self.live().iter().max().map_or(0, |&last| last as usize + 1);
        self.order.retain(|&place| (place as usize) < count);
        self.positions.truncate(count);
        for (position, &place) in self.order.iter().enumerate() {
            self.positions[place as usize] = position as u32;
        }
        self.order.shrink_to_fit();
        self.positions.shrink_to_fit();
        count
    }
}
