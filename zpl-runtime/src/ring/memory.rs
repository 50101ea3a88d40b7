//! The guard on the memory that a ring's numbers take outside its lattice: their handles, and their
//! residues in the arithmetic's store.

use std::cell::Cell;

use crate::residue::Arithmetic;
use crate::tracker::system::{self, BYTES_PER_CHECK};
use crate::tracker::{Allowance, Shortage};

/// A handle with its allocation, and its place in a list.
const HANDLE_BYTES: usize = 112;

/// The creations between two looks at the memory, in a ring of few numbers.
const FIRST_STRETCH: usize = 64;

#[derive(Default)]
pub(super) struct MemoryGuard {
    /// The creations before the next look.
    countdown: Cell<usize>,
    /// The least that the numbers have taken since the system was last asked.
    least: Cell<usize>,
    /// The most that the system has granted. The allocator may keep what was freed since, and then the
    /// system counts it as used.
    peak: Cell<usize>,
}

impl MemoryGuard {
    /// Counts a creation, unless it is time for a [look](Self::look).
    #[inline(always)]
    pub(super) fn lets_pass(&self) -> bool {
        let left = self.countdown.get().checked_sub(1);
        left.map(|left| self.countdown.set(left)).is_some()
    }

    /// Gets the memory for a stretch of creations, in a ring of `live` numbers.
    pub(super) fn look(
        &self,
        arithmetic: &Arithmetic,
        live: usize,
        allowance: Allowance,
    ) -> Result<(), Shortage> {
        let step = BYTES_PER_CHECK / 2;
        let most = step / (HANDLE_BYTES + arithmetic.stored_bytes());
        let stretch = most.min(FIRST_STRETCH + live).max(1);
        let stored = arithmetic.reserve(stretch).map_err(|_| Shortage::System)?;
        let bytes = live * HANDLE_BYTES + stored;
        self.least.set(self.least.get().min(bytes));
        if bytes >= self.least.get() + step {
            // A list of all the numbers may have to double.
            let headroom = allowance.headroom(live * size_of::<usize>());
            let is_granted = bytes <= self.peak.get();
            if !system::has_addresses(headroom)
                || !(is_granted || system::has_real_memory(headroom))
            {
                return Err(Shortage::System);
            }
            if allowance == Allowance::Usual {
                self.least.set(bytes);
                self.peak.set(self.peak.get().max(bytes));
            }
        }
        if allowance == Allowance::Usual {
            self.countdown.set(stretch - 1);
        }
        Ok(())
    }
}
