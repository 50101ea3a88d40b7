//! Values and derivatives that are computed with guard digits.
//!
//! A function copies its operands' centres into the [guarded](Ring::guarded) ring, works there on
//! intervals, and comes back with a [`Linearization`] whose accuracy those intervals prove.

use std::borrow::Borrow;

use super::handle::Padic;
use super::linearization::{Linearization, clamped};
use crate::error::Error;
use crate::ring::Ring;
use crate::tracker::BigOh;

impl Ring {
    /// The centres of numbers of any ring with this prime, as exact numbers of this one.
    #[track_caller]
    pub(crate) fn centres_of<'a>(
        &self,
        numbers: impl IntoIterator<Item = &'a Padic>,
    ) -> Result<Vec<Padic>, Error> {
        numbers.into_iter().map(|x| self.point(x.centre())).collect()
    }

    /// An independent input of this ring with the ball of `x`, which is of any ring with this prime.
    #[track_caller]
    pub(crate) fn copy_ball(&self, x: &Padic) -> Result<Padic, Error> {
        self.around(x.centre(), x.precision_absolute(), x.precision().source)
    }

    /// The variable for a function of `operands`, from intervals of the guarded ring that hold its
    /// `value` and `partials` at their centres. `remainder` bounds what that tangent omits.
    #[track_caller]
    pub(crate) fn along<'a>(
        &self,
        operands: impl IntoIterator<Item = &'a Padic>,
        value: &Padic,
        partials: impl IntoIterator<Item = impl Borrow<Padic>>,
        remainder: BigOh,
    ) -> Result<Padic, Error> {
        let _scratch = self.arithmetic().scratch();
        let mut output = Linearization::at(self.centre_from(value));
        let mut accuracy = value.precision_absolute();
        for (operand, partial) in operands.into_iter().zip(partials) {
            let partial = partial.borrow();
            if let [Some(a), Some(b)] = [operand, partial].map(|x| x.precision_absolute().finite())
            {
                accuracy = accuracy.min((a + b).into());
            }
            output.add_slope(operand, self.centre_from(partial));
        }
        self.linearize(&output.with_accuracy(clamped(accuracy)).with_remainder(remainder))
    }
}
