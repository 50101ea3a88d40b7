//! A change to a cell that lasts for one scope.

use std::cell::Cell;

/// Puts the value back in the cell when it is dropped, also if the stack unwinds.
pub(crate) struct Restore<'a, T: Copy>(pub(crate) &'a Cell<T>, pub(crate) T);

impl<T: Copy> Drop for Restore<'_, T> {
    fn drop(&mut self) {
        self.0.set(self.1);
    }
}
