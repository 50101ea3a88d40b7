//! Choosing and checking a ring's settings.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use num_bigint::{BigInt, BigUint};

use super::{Core, Domain, Model, Ring};
use crate::error::{Error, ErrorKind};
use crate::limits::{MAX_EXPONENT, MAX_POWER_BITS, MAX_PRIME_BITS};
use crate::residue::primality::is_prime;
use crate::residue::{Arithmetic, integer, word_digits};
use crate::text::PrintMode;
use crate::tracker::TrackerBuilder;

const LEAST_DEFAULT_CAP: i64 = 20;

/// The settings of a ring, from [`Ring::zp`] or [`Ring::qp`].
#[derive(Clone, Debug)]
#[must_use = "call `build` to get the ring"]
pub struct RingBuilder {
    prime: BigInt,
    model: Model,
    domain: Domain,
    relative_cap: Option<i64>,
    absolute_cap: Option<i64>,
    print_mode: PrintMode,
}

impl Ring {
    /// Starts to build Z_p. It refuses inputs that are not integral, but quotients may leave it.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z2 = Ring::zp(2, Model::LatticeProved).relative_cap(30).build()?;
    /// assert!(z2.parse("1/2").is_err());
    /// assert_eq!((z2.approx(1, 3) / 2).to_string(), "2^-1 + O(2^2)");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn zp(p: impl Into<BigInt>, model: Model) -> RingBuilder {
        RingBuilder { domain: Domain::Integers, ..Self::qp(p, model) }
    }

    /// Starts to build Q_p.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let q7 = Ring::qp(7, Model::LatticeFloat).build()?;
    /// assert_eq!(q7.parse("3/49")?.valuation(), -2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn qp(p: impl Into<BigInt>, model: Model) -> RingBuilder {
        RingBuilder {
            prime: p.into(),
            model,
            domain: Domain::Field,
            relative_cap: None,
            absolute_cap: None,
            print_mode: PrintMode::default(),
        }
    }

    /// Q_p in `Interval` with twice this ring's working digits, in which to compute centres.
    pub(crate) fn with_guard_digits(&self) -> Self {
        let cap = (2 * self.working_digits()).min(most_digits(self.prime().magnitude()));
        let builder = Self::qp(self.prime().clone(), Model::Interval);
        builder.print_mode(self.print_mode()).assemble(cap, MAX_EXPONENT)
    }
}

impl RingBuilder {
    /// The most digits that a number keeps, counted from its first that is not zero.
    ///
    /// The default is the most that fit in a machine word (64 for p = 2, 39 for 3, 27 for 5, 22
    /// for 7), and at least 20.
    pub fn relative_cap(self, cap: i64) -> Self {
        Self { relative_cap: Some(cap), ..self }
    }

    /// The highest absolute precision of a number; by default twice the relative cap.
    ///
    /// `Interval` and `LatticeFloat` have no absolute cap, and only check this one.
    pub fn absolute_cap(self, cap: i64) -> Self {
        Self { absolute_cap: Some(cap), ..self }
    }

    /// How numbers print; by default [`PrintMode::Series`].
    pub fn print_mode(self, print_mode: PrintMode) -> Self {
        Self { print_mode, ..self }
    }

    /// Makes the ring.
    ///
    /// # Errors
    ///
    /// If p is not prime, a cap is below 1, a [limit](crate::limits) is passed, or the print mode
    /// has no digits for p.
    pub fn build(self) -> Result<Ring, Error> {
        let p = checked_prime(&self.prime)?;
        self.print_mode.require_digits_for(&p)?;
        let relative_cap =
            self.relative_cap.unwrap_or_else(|| word_digits(&p).max(LEAST_DEFAULT_CAP));
        check_cap("relative", relative_cap, most_digits(&p))?;
        let absolute_cap = self.absolute_cap.unwrap_or(2 * relative_cap);
        check_cap("absolute", absolute_cap, MAX_EXPONENT)?;
        Ok(self.assemble(relative_cap, absolute_cap))
    }

    /// For a prime and caps that are known to be valid.
    fn assemble(self, relative_cap: i64, absolute_cap: i64) -> Ring {
        let p = self.prime.magnitude();
        let (arithmetic, tracker) = Arithmetic::new(p, relative_cap, TrackerBuilder);
        Ring(Rc::new(Core {
            arithmetic,
            model: self.model,
            relative_cap,
            absolute_cap,
            prime: self.prime,
            domain: self.domain,
            print_mode: self.print_mode,
            tracker: RefCell::new(tracker),
            live: Cell::new(0),
            created: Cell::new(0),
            watch: Default::default(),
        }))
    }
}

fn most_digits(p: &BigUint) -> i64 {
    (MAX_POWER_BITS as f64 / integer::log2(p)) as i64
}

fn checked_prime(p: &BigInt) -> Result<BigUint, Error> {
    if p.bits() > MAX_PRIME_BITS {
        let message = format!("p has {} bits, and the limit is {MAX_PRIME_BITS}", p.bits());
        return Err(Error::new(ErrorKind::LimitExceeded, message));
    }
    p.to_biguint().filter(is_prime).ok_or_else(|| {
        Error::new(ErrorKind::InvalidRing, format!("{p} is not prime: Z_p and Q_p need a prime p"))
    })
}

fn check_cap(name: &str, cap: i64, most: i64) -> Result<(), Error> {
    if cap < 1 {
        let message = format!("the {name} cap is {cap}, and it must be at least 1");
        return Err(Error::new(ErrorKind::InvalidRing, message));
    }
    if cap > most {
        let message = format!("the {name} cap is {cap}, and the limit for this prime is {most}");
        return Err(Error::new(ErrorKind::LimitExceeded, message));
    }
    Ok(())
}
