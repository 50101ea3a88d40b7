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

    /// Whether it is indistinguishable from zero, for a caller that does not take it to be zero.
    #[inline]
    pub(crate) fn is_doubtful(&self) -> bool {
        if self.as_constant().is_some() {
            self.is_constant_zero()
        } else {
            self.state().is_doubtful()
        }
    }

    /// [`is_doubtful`](Self::is_doubtful), as a test that recordings show.
    #[track_caller]
    pub(crate) fn tests_zero(&self) -> bool {
        match self.ring_if_any() {
            Some(ring) => ring.0.test_for_zero(self.state()),
            None => self.is_constant_zero(),
        }
    }

    /// Whether it is zero, whatever the unknown digits of the inputs are.
    pub(crate) fn is_surely_zero(&self) -> bool {
        if self.as_constant().is_some() {
            self.is_constant_zero()
        } else {
            self.state().is_surely_zero()
        }
    }
}
