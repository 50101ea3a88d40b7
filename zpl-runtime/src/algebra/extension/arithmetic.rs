//! Sums, operations with numbers, and equality.

use super::element::ExtensionElement;
use crate::algebra::base::Parent;
use crate::origin::Origin;
use crate::ring::watched;
use crate::step::{AsOperand, ExactRightOf, Operand, Operation, step};
use crate::{Error, Padic};

impl ExtensionElement {
    /// `self + other`.
    ///
    /// # Errors
    ///
    /// If the fields differ.
    #[track_caller]
    pub fn checked_add(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.field, self.checked_add(other));
        self.coordinatewise(other, Padic::checked_add)
    }

    /// `self - other`.
    ///
    /// # Errors
    ///
    /// If the fields differ.
    #[track_caller]
    pub fn checked_sub(&self, other: &Self) -> Result<Self, Error> {
        watched!(self.field, self.checked_sub(other));
        self.coordinatewise(other, Padic::checked_sub)
    }

    /// `-self`.
    ///
    /// # Errors
    ///
    /// If the base ring is out of memory.
    #[track_caller]
    pub fn checked_neg(&self) -> Result<Self, Error> {
        watched!(self.field, self.checked_neg());
        self.before(Operation::Mul, Operand::Integer(-1))
    }

    #[track_caller]
    fn coordinatewise(
        &self,
        other: &Self,
        operation: fn(&Padic, &Padic) -> Result<Padic, Error>,
    ) -> Result<Self, Error> {
        let _charge = self.field.charge_to_caller();
        self.field.require_own(&other.field)?;
        self.field.build(|k| operation(&self.variables[k], &other.variables[k]))
    }

    /// `self operation number`.
    #[track_caller]
    pub(crate) fn before(&self, operation: Operation, number: Operand<'_>) -> Result<Self, Error> {
        let (_charge, origin) = (self.field.charge_to_caller(), Origin::caller());
        self.field.build(|k| match operation {
            Operation::Add | Operation::Sub if k > 0 => Ok(self.variables[k].clone()),
            _ => step(origin, self.variables[k].operand(), operation, number),
        })
    }

    /// `number operation self`.
    #[track_caller]
    pub(crate) fn after(&self, number: Operand<'_>, operation: Operation) -> Result<Self, Error> {
        let _charge = self.field.charge_to_caller();
        match operation {
            Operation::Add | Operation::Mul => self.before(operation, number),
            Operation::Sub => self.checked_neg()?.before(Operation::Add, number),
            Operation::Div => self.field.embed(&number.number()?)?.checked_div(self),
        }
    }
}

macro_rules! equality {
    ($(<$($I:ident)?> $Left:ty, $Right:ty: |$a:ident, $b:ident| $difference:expr;)*) => {$(
        impl<$($I: ExactRightOf<ExtensionElement>)?> PartialEq<$Right> for $Left {
            #[track_caller]
            fn eq(&self, $b: &$Right) -> bool {
                let $a = self;
                $difference.is_zero()
            }
        }
    )*};
}

equality! {
    <> ExtensionElement, ExtensionElement: |z, w| z - w;
    <> ExtensionElement, &ExtensionElement: |z, w| z - *w;
    <> &ExtensionElement, ExtensionElement: |z, w| *z - w;
    <> ExtensionElement, Padic: |z, x| z - x;
    <> ExtensionElement, &Padic: |z, x| z - *x;
    <> Padic, ExtensionElement: |x, z| z - x;
    <I> ExtensionElement, I: |z, n| z - n;
    <> &ExtensionElement, i64: |z, n| *z - n;
    <> i64, ExtensionElement: |n, z| z - n;
    <> i64, &ExtensionElement: |n, z| *z - n;
}
