//! The checked forms of the operators, and equality.

use crate::error::Error;
use crate::origin::Origin;
use crate::step::{AsOperand, ExactRightOf, Operand, Operation, Padic, step};

#[inline]
#[track_caller]
fn binary(x: Operand<'_>, operation: Operation, y: Operand<'_>) -> Result<Padic, Error> {
    let origin = Origin::caller();
    step(origin, x, operation, y)?.unless_stopped(origin)
}

impl Padic {
    /// `self + other`.
    ///
    /// # Errors
    ///
    /// If the rings differ, or a [limit](crate::limits) on valuations or on memory is passed.
    #[track_caller]
    pub fn checked_add(&self, other: &Self) -> Result<Self, Error> {
        binary(self.operand(), Operation::Add, other.operand())
    }

    /// `self - other`.
    ///
    /// # Errors
    ///
    /// If the rings differ, or a [limit](crate::limits) on valuations or on memory is passed.
    #[track_caller]
    pub fn checked_sub(&self, other: &Self) -> Result<Self, Error> {
        binary(self.operand(), Operation::Sub, other.operand())
    }

    /// `self * other`.
    ///
    /// # Errors
    ///
    /// If the rings differ, or a [limit](crate::limits) on valuations or on memory is passed.
    #[track_caller]
    pub fn checked_mul(&self, other: &Self) -> Result<Self, Error> {
        binary(self.operand(), Operation::Mul, other.operand())
    }

    /// `-self`.
    ///
    /// # Errors
    ///
    /// If the ring is out of memory.
    #[track_caller]
    pub fn checked_neg(&self) -> Result<Self, Error> {
        binary(Operand::Integer(0), Operation::Sub, self.operand())
    }

    /// `self / divisor`.
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, prelude::*};
    ///
    /// let z2 = Ring::zp(2, Model::Interval).build()?;
    /// let error = z2.exact(1).checked_div(&z2.approx(8, 3)).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::DivisionByZero);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the divisor is indistinguishable from zero or belongs to another ring.
    #[track_caller]
    pub fn checked_div(&self, divisor: &Self) -> Result<Self, Error> {
        binary(self.operand(), Operation::Div, divisor.operand())
    }

    /// `self % divisor`, which `num_traits::Num` asks for: exactly 0, as in any field.
    #[track_caller]
    pub(crate) fn remainder(&self, divisor: &Self) -> Result<Self, Error> {
        let quotient = self.checked_div(divisor)?;
        match quotient.ring_if_any() {
            Some(ring) => ring.checked_exact(0),
            None => Ok(Self::from(0)),
        }
    }
}

macro_rules! equality {
    ($(<$($I:ident)?> $Left:ty, $Right:ty;)*) => {$(
        impl<$($I: ExactRightOf<Padic>)?> PartialEq<$Right> for $Left {
            #[track_caller]
            fn eq(&self, other: &$Right) -> bool {
                self.agrees_with(other.operand())
            }
        }
    )*};
}

equality! {
    <> Padic, Padic;
    <> Padic, &Padic;
    <> &Padic, Padic;
    <I> Padic, I;
    <> &Padic, i64;
}

impl PartialEq<Padic> for i64 {
    #[track_caller]
    fn eq(&self, other: &Padic) -> bool {
        other == self
    }
}

impl PartialEq<&Padic> for i64 {
    #[track_caller]
    fn eq(&self, other: &&Padic) -> bool {
        *other == self
    }
}
