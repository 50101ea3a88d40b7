//! The count of a ring's variables, and the end of one.

use super::{Core, Model, Ring};
use crate::number::State;
use crate::tracker::Id;

impl Ring {
    /// The number of variables that still have a handle.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let x = z5.approx(17, 3);
    /// let y = &x * &x + &x; // the product is deleted at once
    /// let same = y.clone();
    /// assert_eq!((z5.live_variables(), z5.created_variables()), (2, 3));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn live_variables(&self) -> usize {
        self.0.live.get()
    }

    /// The number of variables created so far: one for each input, operator and fused expression.
    pub fn created_variables(&self) -> usize {
        self.0.created.get()
    }
}

impl Core {
    /// A name for the next variable of `Interval`, which has no columns to name them by.
    #[inline(always)]
    pub(crate) fn next_serial(&self) -> Id {
        Id(self.created.get() as u64)
    }

    /// Counts a variable that the program now holds.
    #[inline(always)]
    pub(crate) fn admit(&self) {
        self.live.set(self.live.get() + 1);
        self.created.set(self.created.get().wrapping_add(1));
    }

    /// Deletes a variable that was [admitted](Self::admit).
    #[inline(always)]
    pub(crate) fn retire(&self, state: &State) {
        self.live.set(self.live.get() - 1);
        let id = state.id;
        self.notify(move |observer| observer.deleted(id));
        self.discard(state);
    }

    /// Frees what a variable holds in the tracker and in the arithmetic.
    #[inline(always)]
    pub(crate) fn discard(&self, state: &State) {
        self.arithmetic.release(state.ball.centre);
        if self.model != Model::Interval {
            self.tracker.borrow_mut().delete(state.id);
        }
    }
}
