//! The four models, and the questions that other code asks of them.

use std::fmt;

/// How a ring tracks precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// Each number has its own O(p^n). Its digits are always right, but many are lost.
    Interval,
    /// One lattice for all live variables, with a generator at the cap for each rounding.
    /// Its digits are right where the first-order approximation holds.
    LatticeCap,
    /// A module of any rank with floating-point entries, in which inputs may be exact. Its digits
    /// are right where `LatticeCap`'s are, unless the number
    /// [is capped](crate::Padic::is_precision_capped).
    ///
    /// False digits are common when the inputs nearly fill the cap. In Euclid's algorithm with monic
    /// remainders, on random polynomials of degree 10 over Z_2 at the default cap of 64:
    ///
    /// | Digits of the inputs | Runs with a false digit | Runs with a capped number | False digits that were not capped |
    /// | --- | --- | --- | --- |
    /// | 60 | 28% | 91% | none |
    /// | 50 | 1.5% | 31% | none |
    /// | 30 | none | 1.5% | none |
    ///
    /// These are 1,000 runs against exact rationals:
    /// `ZPL_TRIALS=50 cargo test --release --test scalars false_digits_in_euclid -- --nocapture`. The bound behind
    /// the flag is an interval one, so in a long run it calls many numbers capped that are right.
    LatticeFloat,
    /// `LatticeCap` with a bound on what the differential leaves out. Its digits are always right.
    LatticeProved,
}

/// What to do with a user's function that comes with no bound on its terms of order two and up.
pub(crate) enum UnboundedRemainder {
    /// Bound them by evaluating the function on the whole balls.
    Enclose,
    Ignore,
    Refuse,
}

impl Model {
    /// Every model, to compare them in a loop.
    pub const ALL: &[Self] =
        &[Self::Interval, Self::LatticeCap, Self::LatticeFloat, Self::LatticeProved];

    /// Whether a tracker holds the joint precision of the live variables.
    #[inline(always)]
    pub(crate) fn has_lattice(self) -> bool {
        self != Self::Interval
    }

    /// Whether every printed digit holds at every point of the inputs' balls.
    #[inline(always)]
    pub(crate) fn is_sound(self) -> bool {
        matches!(self, Self::Interval | Self::LatticeProved)
    }

    /// Whether the absolute cap applies.
    #[inline(always)]
    pub(crate) fn takes_absolute_cap(self) -> bool {
        matches!(self, Self::LatticeCap | Self::LatticeProved)
    }

    /// The model with the same lattice of the inputs' errors in which every rounding is tracked.
    pub(crate) fn with_tracked_roundings(self) -> Self {
        if self == Self::LatticeFloat { Self::LatticeCap } else { self }
    }

    pub(crate) fn unbounded_remainder(self) -> UnboundedRemainder {
        match self {
            Self::Interval => UnboundedRemainder::Enclose,
            Self::LatticeCap | Self::LatticeFloat => UnboundedRemainder::Ignore,
            Self::LatticeProved => UnboundedRemainder::Refuse,
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}"))
    }
}
