//! The precision module of all live variables, as a matrix.
//!
//! There is one column for each variable, and the rows generate the module. The rows fall in three
//! blocks, by their [`Source`], which no row operation mixes.
//!
//! Write e(w) for the least valuation in w's column and W for the working digits. Each generator
//! that callers give is at most W + the least v(partial derivative) + e(operand). Hence the lattice
//! holds p^(W + e(w)) times the basis vector of w, for every live w, and W digits of each column
//! describe it exactly. (`LatticeFloat` omits most generators, so there this is a rounding.)
//!
//! `chain` is the chain rule. It runs on the columns of `exact`, which has a row for each generator,
//! or on those of `sketch`, which has a fixed number of random combinations of them. `hermite` and
//! `export` answer questions about either, through `readable`.

mod budget;
mod builder;
mod chain;
mod echelon;
mod exact;
mod export;
mod hermite;
mod lanes;
mod readable;
mod roster;
mod sketch;
pub(crate) mod system;

pub(crate) use budget::{Allowance, Meter, Shortage};
pub(crate) use builder::{Tracker, TrackerBuilder};
pub(crate) use chain::cutoff;
pub(crate) use export::{Column, Export, Exported, MixedEntries, Mixing, RowEntry};
pub(crate) use hermite::{Echelon, EchelonRow, ModuleKind, Spread};
pub(crate) use lanes::{LaneEntries, LaneScale, Lanes};
pub(crate) use sketch::SketchSize;

use crate::residue::{INFINITY, Scalar, is_finite};

/// Names a live variable. A deleted variable's name may be given out again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Id(pub(crate) u64);

impl Id {
    #[inline(always)]
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a row of the matrix stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u32)] // A byte is copied with its padding, which stalls the load.
pub(crate) enum Source {
    /// The rounding of a value at the cap.
    Cap,
    /// The terms of order two and up that a differential leaves out.
    Remainder,
    /// The O(p^n) of an input.
    Input,
}

impl Source {
    /// If several limit a variable equally, the first of them here is said to.
    pub(crate) const ALL: [Self; 3] = [Self::Cap, Self::Remainder, Self::Input];

    /// The source of a second-order bound: the cap, if it is made from a capped precision.
    pub(crate) fn of_remainder(is_capped: bool) -> Self {
        if is_capped { Self::Cap } else { Self::Remainder }
    }
}

/// An uncertainty O(p^`exponent`), and where it comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BigOh {
    pub(crate) exponent: i64,
    pub(crate) source: Source,
}

impl BigOh {
    pub(crate) const NONE: Self = Self::input(INFINITY);

    #[inline]
    pub(crate) const fn input(exponent: i64) -> Self {
        Self { exponent, source: Source::Input }
    }

    #[inline]
    pub(crate) const fn cap(exponent: i64) -> Self {
        Self { exponent, source: Source::Cap }
    }

    #[inline]
    pub(crate) const fn remainder(exponent: i64) -> Self {
        Self { exponent, source: Source::Remainder }
    }

    #[inline]
    pub(crate) fn capped_if(self, is_capped: bool) -> Self {
        if is_capped { Self::cap(self.exponent) } else { self }
    }

    /// Whether higher caps may shrink it.
    #[inline]
    pub(crate) fn is_capped(self) -> bool {
        self.source == Source::Cap && is_finite(self.exponent)
    }

    /// The larger uncertainty; `self` if they are equal.
    #[inline]
    pub(crate) fn or(self, other: Self) -> Self {
        if other.exponent < self.exponent { other } else { self }
    }
}

/// An operand of a new variable, and the partial derivative with respect to it.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    /// `None` for a constant.
    pub(crate) operand: Option<Id>,
    pub(crate) partial: Scalar,
    /// The operand's absolute precision.
    pub(crate) precision: i64,
}

/// The generator that a new variable adds along its own axis.
#[derive(Clone, Copy)]
pub(crate) enum Generator {
    /// This generator, whatever the column.
    Fixed(BigOh),
    /// The larger of `bound` and the remainder of a quotient, which lies `gap` digits beyond the precision
    /// that the differential gives. The remainder counts as a cap if `gap` or that precision does.
    Quotient { bound: BigOh, gap: BigOh },
    /// This generator, unless the errors of the inputs are larger and hide it.
    IfLimiting(BigOh),
    /// This generator, if the rows of caps limit the variable.
    IfCapped(BigOh),
}

impl Generator {
    /// The part of the generator that is certain before the column is computed.
    #[inline]
    pub(crate) fn at_most(self) -> BigOh {
        match self {
            Self::Fixed(bound) | Self::Quotient { bound, .. } => bound,
            Self::IfLimiting(_) | Self::IfCapped(_) => BigOh::NONE,
        }
    }

    /// The generator of a column whose least valuation is `linear`.
    #[inline]
    fn given(self, linear: BigOh) -> BigOh {
        match self {
            Self::Fixed(bound) => bound,
            Self::Quotient { bound, gap } => {
                let source = if linear.source == Source::Cap { Source::Cap } else { gap.source };
                bound.or(BigOh { exponent: linear.exponent + gap.exponent, source })
            }
            Self::IfLimiting(bound)
                if bound.exponent <= linear.exponent || linear.source != Source::Input =>
            {
                bound
            }
            Self::IfCapped(bound) if linear.is_capped() => bound,
            Self::IfLimiting(_) | Self::IfCapped(_) => BigOh::NONE,
        }
    }
}

/// A new variable, as the chain rule describes it.
pub(crate) struct Creation<'a> {
    pub(crate) terms: &'a [Term],
    pub(crate) generator: Generator,
    /// The operand of just one term, which the caller deletes next: its storage may be taken.
    pub(crate) replaces: Option<Id>,
}

/// What [`Tracker::create`] made. A variable's precision never changes afterwards.
pub(crate) struct Created {
    pub(crate) id: Id,
    pub(crate) precision: BigOh,
    /// The exponent of its generator; infinite if it has none.
    pub(crate) generator: i64,
    /// Whether the error of any input entered it.
    pub(crate) meets_inputs: bool,
}

impl Created {
    /// A variable of no lattice, whose generator is its whole precision.
    #[inline(always)]
    pub(crate) fn alone(id: Id, generator: Generator) -> Self {
        let precision = generator.at_most();
        Self { id, precision, generator: precision.exponent, meets_inputs: false }
    }
}
