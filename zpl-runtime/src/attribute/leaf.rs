//! Reads a value of any type as a leaf of a tree.

use num_bigint::BigInt;

use super::cast::Erased;
use crate::origin::Expression;
use crate::step::{Fraction, Operand, Padic, Rational, unfused};

/// A leaf of a tree, as far as fusing goes.
pub enum Leaf<'a> {
    /// A number that stays where it is.
    Number(&'a Padic),
    /// A handle of the leaf's own. It is the only variant to drop, so that dropping is inlined.
    Owned(Padic, Reason),
    /// A primitive integer.
    Integer(i128),
    /// A big integer.
    Big(&'a BigInt),
    /// An exact value of another type.
    Rational(&'a dyn Rational),
    /// A quotient of literals, as its numerator and denominator.
    Quotient(&'static [i128; 2]),
    /// Anything else: the tree takes its plain form.
    Other,
}

/// Why a leaf has a handle of its own.
#[derive(Clone, Copy)]
pub enum Reason {
    /// The number's place may be borrowed or changed before the tree is done.
    Held,
    /// The leaf is the constant that arithmetic on a quotient of literals and on integers gave.
    Computed,
}

impl Leaf<'_> {
    /// This leaf in a form that borrows nothing.
    #[inline]
    #[must_use]
    pub fn held(self) -> Leaf<'static> {
        match self {
            Self::Number(number) => Leaf::Owned(number.clone(), Reason::Held),
            Self::Owned(number, reason) => Leaf::Owned(number, reason),
            Self::Integer(value) => Leaf::Integer(value),
            Self::Quotient(terms) => Leaf::Quotient(terms),
            Self::Big(_) | Self::Rational(_) | Self::Other => Leaf::Other,
        }
    }

    #[inline]
    pub(super) fn is_number(&self) -> bool {
        matches!(self, Self::Number(_) | Self::Owned(_, Reason::Held))
    }

    /// Whether the leaf comes from a quotient of literals, which the plain form would truncate.
    #[inline]
    pub(super) fn is_from_quotient(&self) -> bool {
        matches!(self, Self::Quotient(_) | Self::Owned(_, Reason::Computed))
    }

    #[inline]
    pub(crate) fn operand(&self) -> Option<Operand<'_>> {
        match self {
            Self::Number(number) => Some(Operand::Number(number)),
            Self::Owned(number, Reason::Held) => Some(Operand::Number(number)),
            Self::Integer(value) => Some(Operand::Integer(*value)),
            Self::Big(value) => Some(Operand::Big(value)),
            Self::Rational(value) => Some(Operand::Rational(*value)),
            Self::Quotient(terms) => Some(Operand::Rational(*terms)),
            Self::Owned(value, Reason::Computed) => Some(Operand::Rational(value.as_constant()?)),
            Self::Other => None,
        }
    }
}

/// The value of the subtree at `site`, in which a quotient of literals is a fraction, if all its
/// leaves are exact. A division by zero gives a zero denominator, which the next operator refuses.
#[inline]
pub fn exact<const N: usize>(site: &'static Expression, leaves: [Leaf<'_>; N]) -> Leaf<'static> {
    exact_value(site, &leaves)
}

fn exact_value(site: &'static Expression, leaves: &[Leaf<'_>]) -> Leaf<'static> {
    let operands = leaves.iter().map(|leaf| leaf.operand().filter(|_| !leaf.is_number()));
    let Some(operands) = operands.collect::<Option<Vec<_>>>() else { return Leaf::Other };
    match unfused::evaluate(site, None, &operands) {
        Ok(value) => Leaf::Owned(value, Reason::Computed),
        Err(_) => Leaf::Quotient(&[1, 0]),
    }
}

/// Reads a number, an exact value, or a reference to either.
#[inline]
pub fn leaf<T: ?Sized>(value: &T) -> Leaf<'_> {
    let value = Erased::new(value);
    match value.view() {
        Some(number) => Leaf::Number(number),
        None => erased_integer(value),
    }
}

/// Reads an exact value, or a reference to one.
#[inline]
pub fn integer<T: ?Sized>(value: &T) -> Leaf<'_> {
    erased_integer(Erased::new(value))
}

/// Reads an exact value by its type id. Only once this is inlined do all the comparisons but one fold away.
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
    macro_rules! others {
        ($($type:ty),*) => {$(
            if let Some(value) = value.view::<$type>() {
                return Leaf::Rational(value);
            }
        )*};
    }
    others!(Fraction, u128);
    #[cfg(feature = "num-rational")]
    {
        use num_rational::{BigRational, Ratio};
        others!(num_bigint_04::BigInt, BigRational, Ratio<i32>, Ratio<i64>, Ratio<i128>);
        others!(Ratio<isize>, Ratio<u32>, Ratio<u64>, Ratio<usize>);
    }
    value.view().map_or(Leaf::Other, Leaf::Big)
}
