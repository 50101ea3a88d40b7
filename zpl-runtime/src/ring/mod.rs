//! Rings of p-adic numbers, each with its own tracker.

mod builder;
mod input;
mod lattice;
mod observer;
mod random;
mod variables;

use std::cell::{Cell, RefCell};
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;

use num_bigint::BigInt;

pub use builder::RingBuilder;
pub(crate) use input::{Literal, input_bound};
pub use lattice::PrecisionLattice;
pub(crate) use observer::{Observer, Step};
pub use random::Random;

use crate::error::{Error, ErrorKind};
use crate::residue::Arithmetic;
use crate::text::PrintMode;
use crate::tracker::Tracker;

/// How a ring tracks precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// Each number has its own O(p^n). Its digits are always right, but many are lost.
    Interval,
    /// One lattice for all live variables, with a generator at the cap for each rounding.
    /// Its digits are right where the first-order approximation holds.
    LatticeCap,
    /// A module of any rank with floating-point entries, in which inputs may be exact. The fastest
    /// lattice model; its digits are right where `LatticeCap`'s are, and up to rounding.
    LatticeFloat,
    /// `LatticeCap` with a bound on what the differential leaves out. Its digits are always right.
    LatticeProved,
}

impl Model {
    /// Every model, to compare them in a loop.
    pub const ALL: &[Self] =
        &[Self::Interval, Self::LatticeCap, Self::LatticeFloat, Self::LatticeProved];
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}"))
    }
}

/// Which inputs a ring takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    Integers,
    Field,
}

/// Z_p or Q_p in one [`Model`], with the tracker that its numbers share.
///
/// A clone is a second handle to the same ring, and `==` tells whether two handles are. Numbers
/// from two `build` calls never mix, even if the settings are equal. A ring and its numbers stay on
/// one thread; give each thread its own.
///
/// ```
/// use zpl_runtime::prelude::*;
///
/// let z3 = Ring::zp(3, Model::LatticeCap).print_mode(PrintMode::Digits).build()?;
/// let x = z3.approx(121, 5);
/// assert_eq!((&x + &x + &x).to_string(), "...111110"); // one digit more than x
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Ring(pub(crate) Rc<Core>);

/// What the handles of a ring share.
pub(crate) struct Core {
    pub(crate) arithmetic: Arithmetic,
    pub(crate) model: Model,
    pub(crate) relative_cap: i64,
    pub(crate) absolute_cap: i64,
    prime: BigInt,
    domain: Domain,
    print_mode: PrintMode,
    /// Unused in `Interval`.
    pub(crate) tracker: RefCell<Box<dyn Tracker>>,
    live: Cell<usize>,
    created: Cell<usize>,
    watch: observer::Watch,
}

// No user code runs while the tracker is being changed, and every error is raised before a change
// starts, so a panic leaves the ring whole.
impl UnwindSafe for Core {}
impl RefUnwindSafe for Core {}

impl Ring {
    /// The prime p.
    pub fn prime(&self) -> &BigInt {
        &self.0.prime
    }

    /// The precision model.
    pub fn model(&self) -> Model {
        self.0.model
    }

    /// The most digits that a number keeps, counted from its first that is not zero.
    pub fn relative_cap(&self) -> i64 {
        self.0.relative_cap
    }

    /// The highest absolute precision of a number in `LatticeCap` and `LatticeProved`.
    pub fn absolute_cap(&self) -> i64 {
        self.0.absolute_cap
    }

    /// How numbers print.
    pub fn print_mode(&self) -> PrintMode {
        self.0.print_mode
    }

    /// Whether this is Q_p, which takes inputs of negative valuation.
    pub fn is_field(&self) -> bool {
        self.0.domain == Domain::Field
    }

    /// Refuses a number of the ring `other`, unless that is this ring.
    #[inline]
    pub(crate) fn require_same(&self, other: &Self) -> Result<(), Error> {
        if self == other { Ok(()) } else { Err(self.mixed_with(other)) }
    }

    #[cold]
    fn mixed_with(&self, other: &Self) -> Error {
        let message = format!(
            "cannot mix numbers of two rings, {self} and {other}: each `build` makes a ring with \
             its own tracker, so make all the numbers of a computation from one"
        );
        Error::new(ErrorKind::MixedRings, message)
    }
}

impl PartialEq for Ring {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Ring {}

impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Core { prime, model, relative_cap, absolute_cap, .. } = &*self.0;
        let letter = if self.is_field() { 'Q' } else { 'Z' };
        write!(f, "{letter}_{prime} ({model}, relative cap {relative_cap}")?;
        if matches!(model, Model::LatticeCap | Model::LatticeProved) {
            write!(f, ", absolute cap {absolute_cap}")?;
        }
        f.write_str(")")
    }
}

impl fmt::Debug for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
