//! The floating-point numbers that centres and partial derivatives are.

/// The valuation of zero, and the precision of an exact value.
///
/// It is small enough that a few thousand may be added, and so large that a finite exponent never
/// comes near it; [`is_finite`] tells them apart after such sums.
pub(crate) const INFINITY: i64 = 1 << 48;

#[inline]
pub(crate) fn is_finite(exponent: i64) -> bool {
    exponent < INFINITY / 2
}

/// The least of the exponents, or [`INFINITY`] if there are none.
#[inline]
pub(crate) fn least(exponents: &[i64]) -> i64 {
    exponents.iter().copied().fold(INFINITY, i64::min)
}

/// `unit`·p^`valuation`, or zero if the valuation is [`INFINITY`].
///
/// The unit is the residue itself in a word kernel, and its place in the [`Bank`](super::Bank) in
/// the others. So one concrete type serves every kernel, and the code that the attribute writes needs no generics.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scalar {
    pub(super) unit: u64,
    pub(crate) valuation: i64,
}

impl Scalar {
    pub(crate) const ZERO: Self = Self { unit: 0, valuation: INFINITY };

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.valuation == INFINITY
    }

    /// The unit, for a scalar of a one-word kernel.
    #[inline]
    pub(crate) fn word(self) -> u64 {
        self.unit
    }

    /// Whether two scalars of one bank surely have the same unit.
    #[inline]
    pub(crate) fn has_unit_of(self, other: Self) -> bool {
        self.unit == other.unit
    }

    /// The product by p^k.
    #[inline]
    pub(crate) fn shifted(self, k: i64) -> Self {
        if self.is_zero() { self } else { Self { valuation: self.valuation + k, ..self } }
    }

    /// A stand-in for rules that read only a valuation, which may be a sum with infinite ones.
    #[inline]
    pub(crate) fn of_valuation(valuation: i64) -> Self {
        Self { unit: 0, valuation }
    }
}

/// Whether a term is added or subtracted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

/// `unit`·p^`valuation`, where p does not divide the unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Split<T> {
    pub(crate) unit: T,
    pub(crate) valuation: i64,
}
