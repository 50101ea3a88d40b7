//! The entry that was last lent out to be assigned, which may have become a constant of no ring.

use std::cell::OnceCell;
use std::panic::RefUnwindSafe;

use crate::algebra::base::{Coefficient, Parent};
use crate::error::or_panic;

/// `IndexMut` cannot see what is assigned. So a constant there is shown as a variable to readers,
/// and is replaced by that variable before the next entry is lent out.
#[derive(Clone)]
pub(super) struct LentEntry<C> {
    offset: usize,
    variable: OnceCell<C>,
    /// A copy of the entries with `variable`, made only for a reader of slices.
    entries: OnceCell<Vec<C>>,
}

// A cell is either empty or has its final value.
impl<C> RefUnwindSafe for LentEntry<C> {}

impl<C> Default for LentEntry<C> {
    fn default() -> Self {
        Self { offset: 0, variable: OnceCell::new(), entries: OnceCell::new() }
    }
}

impl<C: Coefficient> LentEntry<C> {
    /// The entry at `offset` of `stored`, as a variable if it is a constant.
    #[inline]
    pub(super) fn entry<'a>(
        &'a self,
        ring: &impl Parent<C>,
        stored: &'a [C],
        offset: usize,
    ) -> &'a C {
        let entry = &stored[offset];
        if offset != self.offset || entry.parent_if_any().is_some() {
            return entry;
        }
        self.variable.get_or_init(|| or_panic!(ring.adopt(entry)))
    }

    /// The `stored` entries, with a variable in place of a constant.
    #[inline]
    pub(super) fn entries<'a>(&'a self, ring: &impl Parent<C>, stored: &'a [C]) -> &'a [C] {
        if stored.get(self.offset).is_none_or(|entry| entry.parent_if_any().is_some()) {
            return stored;
        }
        let entry = |offset| self.entry(ring, stored, offset).clone();
        self.entries.get_or_init(|| (0..stored.len()).map(entry).collect())
    }

    /// Lends out the entry at `offset`.
    #[inline]
    pub(super) fn lend<'a>(
        &mut self,
        ring: &impl Parent<C>,
        stored: &'a mut [C],
        offset: usize,
    ) -> &'a mut C {
        if stored[self.offset].parent_if_any().is_none() {
            stored[self.offset] = self.entry(ring, stored, self.offset).clone();
            *self = Self::default();
        }
        self.offset = offset;
        &mut stored[offset]
    }
}
