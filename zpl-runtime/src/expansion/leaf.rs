//! Reads a value of any type as a leaf of a tree.

use num_bigint::BigInt;

use super::cast::Erased;
use crate::number::{Operand, Padic};

/// A leaf of a tree, as far as fusing goes.
pub enum Leaf<'a> {
    /// A number that stays where it is.
    Number(&'a Padic),
    /// A number whose place may be borrowed or changed before the tree is done.
    Held(Padic),
    /// A primitive integer.
    Integer(i128),
    /// A big integer.
    Big(&'a BigInt),
    /// Anything else: the tree takes its plain form.
    Other,
}

impl Leaf<'_> {
    /// The same leaf, borrowing nothing.
    #[inline]
    #[must_use]
    pub fn held(self) -> Leaf<'static> {
        match self {
            Self::Number(number) => Leaf::Held(number.clone()),
            Self::Held(number) => Leaf::Held(number),
            Self::Integer(value) => Leaf::Integer(value),
            Self::Big(_) | Self::Other => Leaf::Other,
        }
    }

    #[inline]
    pub(super) fn is_number(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Held(_))
    }

    #[inline]
    pub(super) fn operand(&self) -> Option<Operand<'_>> {
        match self {
            Self::Number(number) => Some(Operand::Number(number)),
            Self::Held(number) => Some(Operand::Number(number)),
            Self::Integer(value) => Some(Operand::Integer(*value)),
            Self::Big(value) => Some(Operand::Big(value)),
            Self::Other => None,
        }
    }
}

/// Reads a number, an integer, or a reference to either.
#[inline]
pub fn leaf<T: ?Sized>(value: &T) -> Leaf<'_> {
    let value = Erased::new(value);
    match value.view() {
        Some(number) => Leaf::Number(number),
        None => erased_integer(value),
    }
}

/// Reads an integer, or a reference to one.
#[inline]
pub fn integer<T: ?Sized>(value: &T) -> Leaf<'_> {
    erased_integer(Erased::new(value))
}

// Only once it is inlined do all the comparisons but one fold away.
#[cfg_attr(not(debug_assertions), inline(always))]
fn erased_integer(value: Erased<'_>) -> Leaf<'_> {
    macro_rules! primitives {
        ($($type:ty)*) => {$(
            if let Some(&integer) = value.view::<$type>() {
                return Leaf::Integer(integer as i128);
            }
        )*};
    }
    primitives!(i64 i32 usize u64 u32 isize i128 i16 u16 i8 u8);
    value.view().map_or(Leaf::Other, Leaf::Big)
}
