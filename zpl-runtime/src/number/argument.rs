//! Parameters that take several types.
//!
//! Each trait has one blanket implementation and some for single types, which Rust would hold to
//! overlap. The parameter `Via` keeps them apart, and is always inferred.

use std::ops::Deref;

use num_bigint::BigInt;

use crate::step::{AsOperand, Fraction, Operand, Padic, Rational};

/// The `Via` of a blanket implementation. It wraps the `Via` of the type that the argument converts
/// or dereferences to.
pub struct Converted<Via>(Via);

/// The `Via` of an implementation for one type.
pub struct Itself;

/// The value of an input: whatever converts into a [`BigInt`], or a fraction.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither an integer nor a fraction, so it cannot be an input"
)]
pub trait InputValue<Via> {
    /// The value as a fraction that is not reduced, and whose denominator may be zero.
    fn into_terms(self) -> Fraction;
}

#[diagnostic::do_not_recommend]
impl<T: Into<BigInt>> InputValue<Converted<Itself>> for T {
    fn into_terms(self) -> Fraction {
        Fraction::integer(self.into())
    }
}

impl InputValue<Itself> for Fraction {
    fn into_terms(self) -> Fraction {
        self
    }
}

impl InputValue<Itself> for &Fraction {
    fn into_terms(self) -> Fraction {
        self.terms()
    }
}

/// A number, an integer, a fraction, or a pointer to one.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a `Padic`, an integer or a fraction")]
pub trait Point<Via> {
    /// The number, integer or fraction behind any pointers.
    fn point(&self) -> Operand<'_>;
}

#[diagnostic::do_not_recommend]
impl<P: Deref<Target: Point<Via>>, Via> Point<Converted<Via>> for P {
    fn point(&self) -> Operand<'_> {
        (**self).point()
    }
}

macro_rules! points {
    ($($type:ty)*) => {$(
        impl Point<Itself> for $type {
            fn point(&self) -> Operand<'_> {
                self.operand()
            }
        }
    )*};
}

points!(Padic Fraction BigInt i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
