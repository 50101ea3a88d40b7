//! A ring as its users hold it.

use std::fmt;
use std::panic::Location;
use std::rc::Rc;

use num_bigint::BigInt;

use super::core::Core;
use super::settings::{Domain, Settings};
use crate::error::{Error, ErrorKind};
use crate::model::{Model, Rules};
use crate::residue::Arithmetic;
use crate::text::PrintMode;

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

impl Ring {
    /// The prime p.
    pub fn prime(&self) -> &BigInt {
        &self.0.settings.prime
    }

    /// The precision model.
    pub fn model(&self) -> Model {
        self.0.rules.model()
    }

    /// The most digits that a number keeps, counted from its first that is not zero.
    pub fn relative_cap(&self) -> i64 {
        self.0.rules.relative_cap
    }

    /// The highest absolute precision of a number in `LatticeCap` and `LatticeProved`; `i64::MAX`
    /// if the ring was built with [`no_absolute_cap`](crate::RingBuilder::no_absolute_cap).
    pub fn absolute_cap(&self) -> i64 {
        self.0.settings.absolute_cap.given(self.relative_cap()).unwrap_or(i64::MAX)
    }

    /// How numbers print.
    pub fn print_mode(&self) -> PrintMode {
        self.0.settings.print_mode
    }

    /// Whether this is Q_p, which takes inputs of negative valuation.
    pub fn is_field(&self) -> bool {
        self.0.settings.domain == Domain::Field
    }

    /// The number of variables that still have a handle.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let x = z5.approx(17, 3);
    /// let y = &x * &x + &x; // the product is deleted at once
    /// let same = y.clone();
    /// assert_eq!((z5.live_variables(), z5.created_variables()), (2, 3));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn live_variables(&self) -> usize {
        self.0.live.get()
    }

    /// The number of variables created so far: one for each input, operator and fused expression.
    pub fn created_variables(&self) -> usize {
        self.0.created.get()
    }

    /// How often a number was taken to be zero for lack of digits.
    ///
    /// That counts the program's `is_zero` and `==` that were true of something not known to be
    /// exactly zero, and the library's own guesses, such as the degree of a divisor whose leading
    /// coefficient is an O(p^n). While it is 0, the digits of `Interval` and `LatticeProved` hold
    /// at every point of the inputs' balls.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).build()?;
    /// assert!(z5.exact(0).is_zero() && !z5.approx(25, 3).is_zero());
    /// assert_eq!(z5.number_of_guesses(), 0);
    /// assert!(z5.approx(125, 3).is_zero());
    /// assert_eq!(z5.number_of_guesses(), 1);
    /// assert_eq!(z5.guess_locations()[0].line(), line!() - 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn number_of_guesses(&self) -> usize {
        self.0.guesses.count()
    }

    /// The first eight places in your program that made a [guess](Self::number_of_guesses), or
    /// called a function of the library that did. Each prints as `file:line:column`.
    pub fn guess_locations(&self) -> Vec<&'static Location<'static>> {
        self.0.guesses.locations()
    }

    #[inline(always)]
    pub(crate) fn rules(&self) -> &Rules {
        &self.0.rules
    }

    #[inline(always)]
    pub(crate) fn arithmetic(&self) -> &Arithmetic {
        &self.0.rules.arithmetic
    }

    /// W: the digits of a value or a derivative that the ring can use. At least the relative cap.
    pub(crate) fn working_digits(&self) -> i64 {
        self.arithmetic().digits()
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
        let Settings { prime, model, absolute_cap, .. } = &self.0.settings;
        let letter = if self.is_field() { 'Q' } else { 'Z' };
        write!(f, "{letter}_{prime} ({model}, relative cap {}", self.relative_cap())?;
        if model.takes_absolute_cap() {
            match absolute_cap.given(self.relative_cap()) {
                Some(cap) => write!(f, ", absolute cap {cap}")?,
                None => f.write_str(", no absolute cap")?,
            }
        }
        if let Some(joint) = self.0.joint() {
            write!(f, ", sketched with joint {joint} and seed {}", self.0.settings.seed)?;
        }
        f.write_str(")")
    }
}

impl fmt::Debug for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Ring {
    /// Charges errors and recorded steps to the caller of the enclosing `#[track_caller]`
    /// function, until the guard is dropped. The outermost such call wins.
    #[track_caller]
    pub(crate) fn charge_to_caller(&self) -> Charge {
        let before = self.0.observers.caller.get();
        self.0.observers.caller.set(self.0.observers.caller().or(Some(Location::caller())));
        Charge { ring: self.clone(), before }
    }
}

/// See [`Ring::charge_to_caller`].
#[must_use]
pub(crate) struct Charge {
    ring: Ring,
    before: Option<&'static Location<'static>>,
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.ring.0.observers.caller.set(self.before);
    }
}
