//! Square roots, n-th roots and roots of unity, by Newton's iteration from a root modulo p.

use std::borrow::Cow;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::residue_root::residue_root;
use super::{Nonzero, half_square, valuation_of};
use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::origin::Origin;
use crate::residue::{Arithmetic, Radical, Scalar, integer};
use crate::ring::watched;
use crate::step::{Linearization, Padic};

impl Padic {
    /// The square root whose first digit is below p/2; for p = 2, whose unit part is 1 modulo 4.
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, prelude::*};
    ///
    /// let z7 = Ring::zp(7, Model::LatticeCap).build()?;
    /// assert_eq!(z7.approx(2, 3).sqrt()?.to_string(), "3 + 7 + 2*7^2 + O(7^3)");
    /// assert_eq!(z7.approx(3, 3).sqrt().unwrap_err().kind(), ErrorKind::NoRoot);
    /// assert_eq!(z7.approx(0, 4).sqrt().unwrap_err().kind(), ErrorKind::InsufficientPrecision);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the number is not a square in Q_p, or has too few digits to decide: that takes a digit
    /// other than zero, and three digits from there for p = 2. In `LatticeCap` and `LatticeProved`,
    /// `ring.exact(0)` is O(p^(the absolute cap)), so it has too few.
    #[track_caller]
    pub fn sqrt(&self) -> Result<Self, Error> {
        watched!(self, self.sqrt());
        self.nth_root(2)
    }

    /// An `n`-th root. It loses a digit for each factor p of `n`.
    ///
    /// Which root it is depends only on the first digit, and the root of 1 is 1. For even `n` its
    /// sign is as in [`sqrt`](Self::sqrt). For negative `n` it is the inverse of the root for −`n`.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(3, Model::LatticeCap).build()?.approx(125, 5);
    /// assert_eq!(x.nth_root(3)?.to_string(), "2 + 3 + O(3^4)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// For a valuation v and r known digits, the terms of order two and up have a valuation of at least
    /// v/n + 2r if p does not divide n. If it does, the bound is v/n + 2(r − v(n)) − v(2), and r must
    /// exceed v(n) + v(2).
    ///
    /// # Errors
    ///
    /// `Domain` if `n` is zero, `NoRoot` if there is no such root in Q_p, and `InsufficientPrecision` if
    /// there are too few digits to decide. `DivisionByZero` if `n` is negative and the number may be
    /// zero. `LimitExceeded` if the root modulo p passes the [limit](crate::limits::MAX_LOGARITHM_STEPS).
    #[track_caller]
    pub fn nth_root(&self, n: i64) -> Result<Self, Error> {
        watched!(self, self.nth_root(n));
        let name: Cow<'_, str> =
            if n == 2 { "square root".into() } else { format!("root of order {n}").into() };
        if matches!(n, 1 | -1) {
            return self.pow(n);
        }
        if (n > 0 && self.is_constant(0)) || (n != 0 && self.is_constant(1)) {
            return Ok(self.clone());
        }
        self.ring_for(&name)?;
        self.image(|| match (n, self.nonzero()) {
            (0, _) => Err(self.cannot_take(&name, ErrorKind::Domain, "the order must not be 0")),
            (_, Some(x)) => self.root_of_nonzero(&x, n, &name),
            (..0, None) => Err(self.zero_denominator(&name)),
            _ if self.valuation() == Exponent::Infinite => {
                Ok(self.flat(Scalar::ZERO, Exponent::Infinite))
            }
            _ => Err(self.undecided(&name, "its valuation and first digit")),
        })
    }

    /// Whether the number is a square in Q_p. It makes no guess.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z2 = Ring::zp(2, Model::LatticeCap).build()?;
    /// assert!(z2.approx(68, 5).is_square()? && !z2.approx(3, 2).is_square()?);
    /// assert!(z2.approx(1, 2).is_square().is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are too few digits to decide, as for [`sqrt`](Self::sqrt).
    #[inline]
    #[track_caller]
    pub fn is_square(&self) -> Result<bool, Error> {
        const NAME: &str = "square root";
        watched!(self, self.is_square());
        if self.is_surely_zero() || self.is_constant(1) {
            return Ok(true);
        }
        let (ring, origin) = (self.ring_for(NAME)?, Origin::caller());
        let x = self.nonzero().ok_or_else(|| self.undecided(NAME, "its valuation and first digit"));
        match x.and_then(|x| self.first_digit_of_root(&x, 2, NAME)) {
            Err(error) if error.kind() != ErrorKind::NoRoot => Err(ring.0.refuse(origin, error)),
            root => Ok(root.is_ok()),
        }
    }

    /// The Teichmüller representative: the root of unity of order prime to p that has the same first
    /// digit, or 0 for a multiple of p. It is locally constant, so it has as many digits as the caps keep.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).relative_cap(4).build()?;
    /// assert_eq!(z5.approx(2, 1).teichmuller()?.to_string(), "2 + 5 + 2*5^2 + 5^3 + O(5^4)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the number is not in Z_p, or is not known modulo p, or if a large prime passes the
    /// [limit](crate::limits::MAX_POWERING_BITS).
    #[track_caller]
    pub fn teichmuller(&self) -> Result<Self, Error> {
        const NAME: &str = "Teichmüller representative";
        watched!(self, self.teichmuller());
        if self.is_constant(0) || self.is_constant(1) {
            return Ok(self.clone());
        }
        self.ring_for(NAME)?;
        self.image(|| match self.nonzero() {
            _ if self.valuation() > 0 => Ok(self.flat(Scalar::ZERO, Exponent::Infinite)),
            Some(Nonzero { unit, valuation: 0, .. }) => {
                let (arithmetic, order) = (self.arithmetic(), &(self.prime() - 1u8));
                let (radicand, digits) = (arithmetic.one(), arithmetic.digits());
                let value = if arithmetic.first_digit(unit).is_one() {
                    arithmetic.one()
                } else {
                    self.check_powering(NAME, digits)?;
                    arithmetic.solve(&Radical { radicand, order, start: unit }, digits)
                };
                Ok(self.flat(value, Exponent::Infinite).with_accuracy(digits))
            }
            Some(_) => Err(self.cannot_take(NAME, ErrorKind::Domain, "its valuation is negative")),
            None => Err(self.undecided(NAME, "its residue modulo p")),
        })
    }

    fn root_of_nonzero(&self, x: &Nonzero, n: i64, name: &str) -> Result<Linearization, Error> {
        let (p, order) = (self.prime(), n.unsigned_abs());
        let first_digit = self.first_digit_of_root(x, order, name)?;
        let (shift, lost) = (x.valuation / n, valuation_of(order, p));
        // (1 + t)^(1/n) has integral coefficients if p ∤ n. Else C(1/n, k) has the valuation of
        // 1/(n^k·k!).
        let remainder = if lost == 0 { 2 * x.digits } else { half_square(x.digits - lost, p) };

        let digits = self.useful_digits(remainder.into());
        let (own, order) = (self.arithmetic(), &BigUint::from(order));
        // y = u^(−1/|n|) for the unit part u. The iteration needs `lost` more digits than it gives, so it
        // may need a wider arithmetic than the ring's.
        let y = |arithmetic: &Arithmetic, radicand: Scalar| {
            let start = arithmetic.quotient(arithmetic.one(), arithmetic.natural(&first_digit), 1);
            arithmetic.solve(&Radical { radicand, order, start }, digits)
        };
        let y = if digits + lost <= own.digits() {
            y(own, x.unit)
        } else {
            let (wider, ()) = Arithmetic::new(p, digits + lost, ());
            own.unit(&wider.unit_of(y(&wider, wider.unit(&own.unit_of(x.unit)))))
        };

        // The derivative is root/(n·x), and root/x is a power of y.
        let ratio = own.power(y, &n.abs_diff(1).into(), digits);
        let root = if n < 0 { y } else { own.product(ratio, x.unit) };
        let slope = own.quotient(ratio, own.integer(n.into()), digits);
        let (root, slope) = (root.shifted(shift), slope.shifted(shift - x.valuation));
        Ok(self.tangent(root, slope, (shift + remainder).into()).with_accuracy(shift + digits))
    }

    /// The first digit of the root of this `order` that `nth_root` returns. It is an error unless every
    /// point of the ball has such a root.
    fn first_digit_of_root(&self, x: &Nonzero, order: u64, name: &str) -> Result<BigUint, Error> {
        let p = self.prime();
        let no_root = |reason: String| self.cannot_take(name, ErrorKind::NoRoot, &reason);
        let no_power = |digits| {
            let power =
                if order == 2 { "square".into() } else { format!("power of order {order}") };
            let modulus = if digits == 1 { p.to_string() } else { format!("{p}^{digits}") };
            no_root(format!(
                "there is none in Q_{p}, as its unit part is no {power} modulo {modulus}"
            ))
        };
        if !x.valuation.unsigned_abs().is_multiple_of(order) {
            let v = x.valuation;
            return Err(no_root(format!(
                "there is none in Q_{p}, as its valuation {v} is no multiple of {order}"
            )));
        }
        let root = residue_root(&self.arithmetic().first_digit(x.unit), order, p)?;
        let root = root.ok_or_else(|| no_power(1))?;
        let root = if order.is_even() { root.clone().min(p - root) } else { root };

        // The powers of the units with this first digit fill a ball of `needed` digits.
        let needed = valuation_of(order, p) + if p.is_even() && order.is_even() { 2 } else { 1 };
        let known = needed.min(x.digits);
        if known > 1 {
            let modulus = integer::power(p, known);
            if root.modpow(&order.into(), &modulus) != self.arithmetic().unit_of(x.unit) % modulus {
                return Err(no_power(known));
            }
        }
        if known < needed {
            let question = format!("whether there is one: it takes {needed} and has {known}");
            return Err(self.undecided(name, &question));
        }
        Ok(root)
    }
}
