//! Tests for zero, and the guesses that they make.

use crate::step::Padic;

impl Padic {
    /// Whether the number is indistinguishable from zero: all its known digits are zero.
    ///
    /// Unless it is exactly zero, a `true` [counts as a guess](crate::Ring::number_of_guesses). To ask
    /// only whether a digit is known, compare [`precision_relative`](Self::precision_relative)
    /// with 0.
    #[track_caller]
    pub fn is_zero(&self) -> bool {
        match self.ring_if_any() {
            Some(ring) => ring.0.answer_zero_test(self.state()),
            None => self.is_constant_zero(),
        }
    }

    /// Whether the number is indistinguishable from zero. It counts no guess, so the caller must not go
    /// on as if the number were zero.
    #[inline]
    pub(crate) fn is_doubtful(&self) -> bool {
        self.as_constant().map_or_else(|| self.state().is_doubtful(), |_| self.is_constant_zero())
    }

    /// Whether the number is indistinguishable from zero. It counts no guess, but a recording shows the
    /// test at the caller's line.
    #[track_caller]
    pub(crate) fn tests_zero(&self) -> bool {
        match self.ring_if_any() {
            Some(ring) => ring.0.test_for_zero(self.state()),
            None => self.is_constant_zero(),
        }
    }

    /// Whether the number is zero, whatever the unknown digits of the inputs are.
    pub(crate) fn is_surely_zero(&self) -> bool {
        self.as_constant()
            .map_or_else(|| self.state().is_surely_zero(), |_| self.is_constant_zero())
    }
}
