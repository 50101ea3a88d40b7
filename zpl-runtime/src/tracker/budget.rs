//! How much memory a tracker may take.
//!
//! Without a limit from the user, it may take what the system can spare. That is asked anew every
//! few megabytes, so other rings and other processes are allowed for.

use std::ops::Range;

use super::system::{self, BYTES_PER_CHECK};

const LEAST_HEADROOM: usize = 16 << 20;

/// A request for memory was refused.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shortage {
    /// By the user's limit, in bytes.
    Limit(u64),
    System,
}

/// How much of its memory a step may use.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Allowance {
    #[default]
    Usual,
    /// The usual memory, and a reserve that the usual steps leave.
    Reserve,
}

impl Allowance {
    /// What a step leaves to the rest of the program, which may need `share` for its own lists.
    pub(crate) fn headroom(self, share: usize) -> usize {
        (LEAST_HEADROOM + share) / if self == Self::Usual { 1 } else { 2 }
    }
}

/// Guards the memory of data that leaves the lattice, which the user's limit does not count.
#[derive(Default)]
pub(crate) struct Meter {
    /// The bytes since the system was last asked.
    unchecked: usize,
}

impl Meter {
    /// Counts `bytes` that were just taken, or are about to be.
    pub(crate) fn add(&mut self, bytes: usize) -> Result<(), Shortage> {
        self.unchecked = self.unchecked.saturating_add(bytes);
        if self.unchecked > BYTES_PER_CHECK {
            self.unchecked = 0;
            return Self::check(bytes.max(BYTES_PER_CHECK + 1));
        }
        Ok(())
    }

    /// Whether the system can spare `bytes` at once.
    pub(crate) fn check(bytes: usize) -> Result<(), Shortage> {
        let wanted = bytes.saturating_add(Allowance::Usual.headroom(0));
        (bytes <= BYTES_PER_CHECK || system::can_spare(wanted))
            .then_some(())
            .ok_or(Shortage::System)
    }
}

pub(super) struct Budget {
    limit: Option<u64>,
    pub(super) allowance: Allowance,
    /// The bytes in the tracker's buffers.
    pub(super) used: usize,
    /// The system need not be asked while `used` stays within this.
    granted: usize,
}

impl Budget {
    pub(super) fn new(limit: Option<u64>) -> Self {
        Self { limit, allowance: Allowance::Usual, used: 0, granted: BYTES_PER_CHECK }
    }

    pub(super) fn has_limit(&self) -> bool {
        self.limit.is_some()
    }

    /// How many more bytes the user's limit allows.
    fn room(&self) -> usize {
        let Some(limit) = self.limit else { return usize::MAX };
        let reserve = if self.allowance == Allowance::Usual { limit / 16 } else { 0 };
        usize::try_from(limit - reserve).unwrap_or(usize::MAX).saturating_sub(self.used)
    }

    /// Whether the tracker may hold `bytes` more.
    pub(super) fn check(&self, bytes: usize) -> Result<(), Shortage> {
        if let Some(limit) = self.limit.filter(|_| bytes > self.room()) {
            return Err(Shortage::Limit(limit));
        }
        let wanted = || bytes.saturating_add(self.allowance.headroom(self.used / 64));
        let is_granted = self.used.saturating_add(bytes) <= self.granted;
        (is_granted || system::can_spare(wanted())).then_some(()).ok_or(Shortage::System)
    }

    /// Makes room in `buffer` for `length` items, each of which costs `item_bytes`.
    #[inline(always)]
    pub(super) fn reserve<T>(
        &mut self,
        buffer: &mut Vec<T>,
        length: usize,
        item_bytes: usize,
    ) -> Result<(), Shortage> {
        if length <= buffer.capacity() { Ok(()) } else { self.grow(buffer, length, item_bytes) }
    }

    #[cold]
    fn grow<T>(
        &mut self,
        buffer: &mut Vec<T>,
        length: usize,
        item_bytes: usize,
    ) -> Result<(), Shortage> {
        let (old, present) = (buffer.capacity(), buffer.len());
        self.enlarge(old..length, item_bytes, &mut |new| {
            buffer.try_reserve_exact(new - present).is_ok()
        })
    }

    /// Takes a capacity from the start of `needed` to its end at least, by calling `allocate`.
    ///
    /// It grows by half, so that repeated growth takes linear time. Near a limit it grows by less, and
    /// leaves room for the other buffers of the step.
    fn enlarge(
        &mut self,
        needed: Range<usize>,
        item_bytes: usize,
        allocate: &mut dyn FnMut(usize) -> bool,
    ) -> Result<(), Shortage> {
        let (old, most) = (needed.start, self.room() / 4 / item_bytes);
        let mut grow_by = |step: usize| {
            let new = needed.end.max(old + step.max(4).min(most));
            let bytes = (new - old).saturating_mul(item_bytes);
            self.check(bytes)?;
            allocate(new).then_some(()).ok_or(Shortage::System)?;
            self.used += bytes;
            if self.used > self.granted && self.allowance == Allowance::Usual {
                self.granted = self.used + BYTES_PER_CHECK;
            }
            Ok(())
        };
        grow_by(old / 2).or_else(|_: Shortage| grow_by(old / 64))
    }
}

/// Cuts a tracker's table to `length` columns, and returns its bytes. Moving it takes its size again for
/// a moment, so a little idle room stays.
pub(super) fn cut_table<T>(table: &mut Vec<T>, length: usize) -> usize {
    table.truncate(length);
    if table.capacity() > length + length / 6 {
        table.shrink_to_fit();
    }
    table.capacity() * size_of::<T>()
}
