//! Choosing and checking a ring's settings.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use num_bigint::{BigInt, BigUint};

use super::core::Core;
use super::guesses::Guesses;
use super::handle::Ring;
use super::memory::MemoryGuard;
use super::observer::Observers;
use super::settings::{AbsoluteCap, Domain, OnGuess, Settings};
use super::watcher::Watching;
use crate::error::{Error, ErrorKind};
use crate::limits::{MAX_EXPONENT, MAX_POWER_BITS, MAX_PRIME_BITS};
use crate::model::{Model, Rules};
use crate::residue::primality::is_prime;
use crate::residue::{Arithmetic, integer, word_digits};
use crate::text::PrintMode;
use crate::tracker::{SketchSize, TrackerBuilder};

const LEAST_DEFAULT_CAP: i64 = 20;

const MAX_JOINT: usize = 1 << 16;

/// The settings of a ring, from [`Ring::zp`] or [`Ring::qp`].
#[derive(Clone, Debug)]
#[must_use = "call `build` to get the ring"]
pub struct RingBuilder(pub(crate) Settings);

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
        RingBuilder(Settings { domain: Domain::Integers, ..Self::qp(p, model).0 })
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
        RingBuilder(Settings {
            prime: p.into(),
            model,
            domain: Domain::Field,
            relative_cap: None,
            absolute_cap: AbsoluteCap::TwiceRelative,
            print_mode: PrintMode::default(),
            on_guess: OnGuess::Count,
            joint: None,
            seed: 0,
            memory_limit: None,
        })
    }

    /// Q_p in `Interval` with twice this ring's working digits, in which to compute centres.
    /// Its guesses count as this ring's.
    pub(crate) fn guarded(&self) -> Self {
        let cap = || (2 * self.working_digits()).min(most_digits(self.prime().magnitude()));
        Self(Rc::clone(self.0.guarded.get_or_init(|| self.intervals(cap()).0)))
    }

    /// A new Q_p in `Interval` with this relative cap. Its guesses count as this ring's.
    pub(crate) fn intervals(&self, cap: i64) -> Self {
        let Settings { print_mode, on_guess, .. } = self.0.settings;
        let plain = Self::qp(self.prime().clone(), Model::Interval).absolute_cap(MAX_EXPONENT);
        let builder = RingBuilder(Settings { print_mode, on_guess, ..plain.0 });
        builder.assemble(cap, self.0.guesses.clone())
    }

    /// [`intervals`](Self::intervals) at the default cap.
    pub(crate) fn short_intervals(&self) -> Self {
        self.intervals(word_digits(self.prime().magnitude()).max(LEAST_DEFAULT_CAP))
    }

    /// Q_p in `LatticeProved` with this ring's working digits, in which to check a result.
    pub(crate) fn with_proved_lattice(&self) -> Self {
        let builder = Self::qp(self.prime().clone(), Model::LatticeProved).no_absolute_cap();
        builder.assemble(self.working_digits(), Rc::default())
    }

    /// A new ring with the same settings but twice the caps, or the highest that are allowed.
    pub(crate) fn with_doubled_caps(&self) -> Result<Self, Error> {
        let (cap, most) = (self.relative_cap(), most_digits(self.prime().magnitude()));
        let relative_cap = Some(if cap < most { most.min(2 * cap) } else { 2 * cap });
        let absolute_cap = match self.0.settings.absolute_cap {
            AbsoluteCap::At(cap) => AbsoluteCap::At(MAX_EXPONENT.min(2 * cap)),
            other => other,
        };
        RingBuilder(Settings { relative_cap, absolute_cap, ..self.0.settings.clone() }).build()
    }
}

impl RingBuilder {
    /// The most digits that a number keeps, counted from its first that is not zero.
    ///
    /// The default is the most that fit in a machine word (64 for p = 2, 39 for 3, 27 for 5, 22
    /// for 7), and at least 20.
    pub fn relative_cap(self, cap: i64) -> Self {
        Self(Settings { relative_cap: Some(cap), ..self.0 })
    }

    /// The highest absolute precision of a number; by default twice the relative cap.
    ///
    /// `Interval` and `LatticeFloat` have no absolute cap, and only check this one.
    pub fn absolute_cap(self, cap: i64) -> Self {
        Self(Settings { absolute_cap: AbsoluteCap::At(cap), ..self.0 })
    }

    /// Removes the absolute cap. Numbers of any valuation then keep their digits, and zero is exact.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let q5 = Ring::qp(5, Model::LatticeProved).no_absolute_cap().build()?;
    /// assert_eq!((1 / (q5.approx(1, 5) << 60)).to_string(), "5^-60 + O(5^-55)");
    /// assert_eq!(q5.exact(0).to_string(), "0");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn no_absolute_cap(self) -> Self {
        Self(Settings { absolute_cap: AbsoluteCap::None, ..self.0 })
    }

    /// Makes it an [`InsufficientPrecision`](ErrorKind::InsufficientPrecision) error for the library
    /// to take a number to be zero for lack of digits.
    ///
    /// Your own `is_zero`, `==` and `trimmed` still answer, and are
    /// [counted](Ring::number_of_guesses).
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, prelude::*};
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).refuse_guesses().build()?;
    /// let f = z5.parse_polynomial("O(5^3)*x^2 + x + 1")?;
    /// assert_eq!(f.monic().unwrap_err().kind(), ErrorKind::InsufficientPrecision);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn refuse_guesses(self) -> Self {
        Self(Settings { on_guess: OnGuess::Refuse, ..self.0 })
    }

    /// Keeps a fixed number of random combinations of the lattice's generators, so that a step costs
    /// the same whatever the number of inputs.
    ///
    /// The digits are those of the exact lattice, except with a probability of at most 2⁻⁶⁴ for each
    /// step: a Monte Carlo result, not a proof. `joint` is the most numbers whose joint precision
    /// will be asked for at once; 1 if you only print and save digits.
    /// `Interval` has no lattice, and only checks this setting.
    ///
    /// `precision_lattice`, `number_of_diffused_digits` and a report's `add_lattice` need a `joint` of at
    /// least their number of numbers, and `diagnose::sensitivity` the number of inputs + 1. Otherwise their
    /// `Unsupported` error names the value to use. A recording samples diffused digits only while at most
    /// `joint` variables are alive. The ring and its reports print that they are sketched.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z7 = Ring::zp(7, Model::LatticeProved).sketched(1).build()?;
    /// let (x, y) = (z7.approx(3, 10), z7.approx(5, 2));
    /// assert_eq!(((&x + &y) + (&x - &y)).to_string(), "6 + O(7^10)");
    /// assert!(z7.precision_lattice([&x, &y]).is_err()); // that takes `sketched(2)`
    /// # Ok::<(), Error>(())
    /// ```
    pub fn sketched(self, joint: usize) -> Self {
        Self(Settings { joint: Some(joint), ..self.0 })
    }

    /// The seed of a [sketch](Self::sketched)'s random choices; by default 0. A run repeats for one
    /// seed, and another gives a second opinion. Other rings ignore it. [`Random`](crate::Random) has another
    /// generator, so the two may have any seeds.
    pub fn seed(self, seed: u64) -> Self {
        Self(Settings { seed, ..self.0 })
    }

    /// The most memory that the lattice may take. A step that needs more fails with
    /// [`LimitExceeded`](ErrorKind::LimitExceeded), and the ring and its numbers stay as they were.
    ///
    /// The numbers' own digits do not count. The limit's last sixteenth is kept for steps of the library that
    /// could not return an error. The memory of numbers that are dropped can be used again.
    ///
    /// With or without a limit, a step fails likewise when the system is about to run out. That guard counts the
    /// lattice, the numbers and the large buffers of a step. It reads the process's control group and its
    /// ancestors, of version 1 or 2. It leaves the rest of the program 16 MiB and a share of what the ring holds;
    /// if `RUST_BACKTRACE` is set, 64 MiB more and twice the program's file, so that a panic can print its backtrace.
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, Random, prelude::*};
    ///
    /// let z7 = Ring::zp(7, Model::LatticeProved).memory_limit(1 << 20).build()?;
    /// let random = &mut Random::new(1);
    /// let m = Matrix::from_fn(&z7, 30, 30, |_, _| z7.random_element(random, 10))?;
    /// assert_eq!(m.inverse().unwrap_err().kind(), ErrorKind::LimitExceeded);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self(Settings { memory_limit: Some(bytes), ..self.0 })
    }

    /// How numbers print; by default [`PrintMode::Series`].
    pub fn print_mode(self, print_mode: PrintMode) -> Self {
        Self(Settings { print_mode, ..self.0 })
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.0
    }

    pub(crate) fn model(self, model: Model) -> Self {
        Self(Settings { model, ..self.0 })
    }

    /// Makes the ring.
    ///
    /// # Errors
    ///
    /// If p is not prime, a cap is below 1, the `joint` of a sketch is not from 1 to 65,536, a
    /// [limit](crate::limits) is passed, or the print mode has no digits for p. The test for primes is
    /// Baillie–PSW: it is exact below 2⁶⁴, and no composite is known to pass it.
    pub fn build(self) -> Result<Ring, Error> {
        let Settings { prime, relative_cap, absolute_cap, print_mode, .. } = &self.0;
        let p = checked_prime(prime)?;
        print_mode.require_digits_for(&p)?;
        let relative_cap = relative_cap.unwrap_or_else(|| word_digits(&p).max(LEAST_DEFAULT_CAP));
        check_cap("relative", relative_cap, most_digits(&p))?;
        if let Some(cap) = absolute_cap.given(relative_cap) {
            check_cap("absolute", cap, MAX_EXPONENT)?;
        }
        self.0.joint.map_or(Ok(()), check_joint)?;
        Ok(self.assemble(relative_cap, Rc::default()))
    }

    /// For a prime and caps that are known to be valid.
    fn assemble(self, relative_cap: i64, guesses: Rc<Guesses>) -> Ring {
        let Self(settings) = self;
        let (p, model) = (settings.prime.magnitude(), settings.model);
        let Settings { joint, seed, memory_limit, .. } = settings;
        let sketch =
            joint.filter(|_| model.has_lattice()).map(|joint| SketchSize::for_joint(p, joint));
        let builder = TrackerBuilder { p, sketch, seed, memory_limit };
        let (arithmetic, tracker) = Arithmetic::new(p, relative_cap, builder);
        let absolute_cap = settings.absolute_cap.given(relative_cap);
        Ring(Rc::new(Core {
            rules: Rules::new(arithmetic, model, relative_cap, absolute_cap),
            settings,
            tracker: model.has_lattice().then(|| RefCell::new(tracker)),
            observers: Observers::default(),
            watching: Watching::default(),
            guesses,
            guarded: OnceCell::new(),
            memory: MemoryGuard::default(),
            loaded_joint: Cell::new(usize::MAX),
            live: Cell::new(0),
            created: Cell::new(0),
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

fn check_joint(joint: usize) -> Result<(), Error> {
    if joint < 1 {
        let message = "`sketched(0)` could tell no precision: `joint` must be at least 1";
        return Err(Error::new(ErrorKind::InvalidRing, message));
    }
    if joint > MAX_JOINT {
        let message = format!("`sketched({joint})` is beyond the limit of {MAX_JOINT} for `joint`");
        return Err(Error::new(ErrorKind::LimitExceeded, message));
    }
    Ok(())
}
