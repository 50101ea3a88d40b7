//! Powers.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use super::{Nonzero, valuation_of};
use crate::error::{Error, ErrorKind, or_panic};
use crate::exponent::Exponent;
use crate::limits::{MAX_POWER_BITS, check_exponent};
use crate::origin::Origin;
use crate::residue::{Scalar, integer};
use crate::ring::watched;
use crate::step::{Fraction, Linearization, Operand, Operation, Padic, step};
use crate::tracker::{BigOh, Source};

const P_ADIC_POWER: &str = "power with a p-adic exponent";

impl Padic {
    /// The `n`-th power. It gains a digit for each factor p of `n`, and the 0th power is exactly 1.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(5, Model::Interval).build()?.approx(2, 2);
    /// assert_eq!(x.pow(5)?.to_string(), "2 + 5 + 5^2 + O(5^3)");
    /// assert_eq!(x.pow(-1)?.to_string(), "3 + 2*5 + O(5^2)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// For a valuation v and r known digits, the precision is n·v + r + v(n). The terms of order two and up
    /// have a valuation of at least n·v + the least v(C(n, k)) + k·r over k ≥ 2. There are two exceptions:
    /// for p = 2, r = 1 and even n, the precision and that bound are both n·v + 2 + v(n); and for n > 0, the
    /// power of O(p^e) is O(p^(n·e)).
    ///
    /// # Errors
    ///
    /// `DivisionByZero` if `n` is negative and the number is indistinguishable from zero.
    /// `LimitExceeded` if the power's valuation passes the [limit](crate::limits::MAX_EXPONENT).
    #[track_caller]
    pub fn pow(&self, n: i64) -> Result<Self, Error> {
        self.power(&n.into())
    }

    /// [`pow`](Self::pow) for use in a formula, with an exponent of any integer type.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(5, Model::LatticeCap).build()?.approx(2, 4);
    /// assert!(x.powi(3) + 4 * &x == 16);
    /// assert!((0..4_usize).map(|i| x.powi(i)).sum::<Padic>() == 15);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// Where `pow` returns an error.
    #[must_use]
    #[track_caller]
    pub fn powi(&self, n: impl crate::Integer) -> Self {
        or_panic!(self.power(&n.operand().integer().expect("its type is an integer's")))
    }

    /// The power with a p-adic exponent, exp(`exponent`·log(`self`)).
    ///
    /// The number must be 1 modulo p, and the exponent must be in Z_p. It is then the limit of the
    /// powers whose integer exponents tend to `exponent`, so for p = 2 and a number that is 3 modulo 4
    /// it has the sign (−1)^`exponent`. Its precision and its terms of higher order are those of the
    /// three steps. A constant of no ring that is an integer is an exponent for any number.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).print_mode(PrintMode::Terse).build()?;
    /// let root = z5.approx(6, 10).pow_padic(&z5.parse("1/3 + O(5^10)")?)?;
    /// assert_eq!(root.to_string(), "3371111 + O(5^10)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If either is outside that domain or has too few digits to tell, or if they belong to two
    /// rings.
    #[track_caller]
    pub fn pow_padic(&self, exponent: &Self) -> Result<Self, Error> {
        watched!(self, self.pow_padic(exponent));
        if let Some(Fraction { numerator, denominator }) = exponent.as_constant()
            && denominator.is_one()
        {
            return self.power(numerator);
        }
        let ring = match exponent.ring_if_any().filter(|_| self.as_constant().is_some()) {
            Some(ring) => ring,
            None => self.ring_for(P_ADIC_POWER)?,
        };
        let _charge = ring.charge_to_caller();
        let (x, y) = (ring.adopt(self)?, ring.adopt(exponent)?);
        let base = x.base_of_power(&y).map_err(|error| ring.0.refuse(Origin::caller(), error))?;
        let product = |a: &Self, b: &Self| {
            step(Origin::caller(), Operand::Number(a), Operation::Mul, Operand::Number(b))
        };
        // log(−1) = 0, so for p = 2 the sign needs the exponent's parity, unless x is 1 modulo 4.
        let has_sign = x.prime().is_even() && (base.digits == 1 || x.centre().integer.bit(1));
        if !has_sign || y.valuation() > 0 {
            product(&y, &x.log()?)?.exp()
        } else if y.is_doubtful() {
            let source = Source::of_remainder(y.is_precision_capped());
            ring.one().with_error(BigOh { exponent: 1, source })
        } else {
            product(&x, &product(&(y - 1), &x.log()?)?.exp()?)
        }
    }

    /// Checks that this base and `exponent` are in the domain of [`pow_padic`](Self::pow_padic), and
    /// returns the parts of the base.
    fn base_of_power(&self, exponent: &Self) -> Result<Nonzero, Error> {
        let outside = |reason: &str| self.cannot_take(P_ADIC_POWER, ErrorKind::Domain, reason);
        let base = match self.nonzero() {
            Some(x) if x.valuation == 0 && self.arithmetic().first_digit(x.unit).is_one() => x,
            None if self.valuation() <= 0 => {
                return Err(self.undecided(P_ADIC_POWER, "whether it is 1 modulo p"));
            }
            _ => {
                return Err(outside(
                    "it is not 1 modulo p; divide a unit by its `teichmuller` first, or use \
                     `powi` or `nth_root`",
                ));
            }
        };
        if exponent.valuation() >= 0 {
            Ok(base)
        } else if exponent.is_doubtful() {
            let question = format!("whether the exponent {exponent} is in Z_p");
            Err(self.undecided(P_ADIC_POWER, &question))
        } else {
            Err(outside(&format!("the exponent {} is not in Z_p", exponent.quoted())))
        }
    }

    #[track_caller]
    fn power(&self, n: &BigInt) -> Result<Self, Error> {
        watched!(self, "pow", self.power(n));
        if let Some(value) = self.as_constant() {
            let origin = Origin::caller();
            return power_of_constant(value, n).map(Self::constant).map_err(|e| e.at(origin));
        }
        if n.is_one() {
            return Ok(self.clone());
        }
        self.image(|| match (saturated(n), self.nonzero()) {
            (0, _) => Ok(self.flat(self.arithmetic().one(), Exponent::Infinite)),
            (_, Some(x)) => self.power_of_nonzero(&x, n),
            (..0, None) => Err(self.zero_denominator(&format!("power {n}"))),
            (n, None) => {
                let precision = self.precision_absolute().finite();
                let least = precision.map_or(Exponent::Infinite, |e| e.saturating_mul(n).into());
                Ok(self.flat(Scalar::ZERO, least))
            }
        })
    }

    /// The error for a negative power or root of something that may be zero.
    pub(super) fn zero_denominator(&self, function: &str) -> Error {
        let reason = "that divides by something indistinguishable from zero";
        self.cannot_take(function, ErrorKind::DivisionByZero, reason)
            .certain_if(self.is_surely_zero())
    }

    fn power_of_nonzero(&self, x: &Nonzero, n: &BigInt) -> Result<Linearization, Error> {
        let shift = check_exponent("valuation", x.valuation.saturating_mul(saturated(n)))?;
        if self.prime().is_even() && n.is_even() && x.digits == 1 {
            // The square term cancels a digit of the linear one: every odd square is 1 modulo 8.
            let digits = integer::split(n.magnitude(), self.prime()).valuation + 2;
            return Ok(self.flat(self.arithmetic().one().shifted(shift), (shift + digits).into()));
        }
        let (arithmetic, digits) = (self.arithmetic(), self.ring().working_digits());
        let base = if n.is_positive() {
            x.unit
        } else {
            arithmetic.quotient(arithmetic.one(), x.unit, digits)
        };
        let lower = arithmetic.power(base, (n - 1u8).magnitude(), digits);
        let value = arithmetic.product(lower, x.unit).shifted(shift);
        let partial =
            arithmetic.product(lower, arithmetic.big_integer(n)).shifted(shift - x.valuation);
        let remainder = shift + binomial_remainder(n, x.digits, self.prime());
        Ok(self.tangent(value, partial, remainder.into()).with_accuracy(shift + digits))
    }
}

/// [`Padic::powi`]. It is only for references: on a `Padic` itself the method of this trait would
/// hide [`Padic::pow`] wherever the trait is imported.
impl<I: crate::Integer> Pow<I> for &Padic {
    type Output = Padic;

    #[track_caller]
    fn pow(self, n: I) -> Padic {
        self.powi(n)
    }
}

/// [`Padic::pow_padic`], which panics in place of an error.
impl Pow<&Padic> for &Padic {
    type Output = Padic;

    #[track_caller]
    fn pow(self, exponent: &Padic) -> Padic {
        or_panic!(self.pow_padic(exponent))
    }
}

/// The nearest `i64`.
fn saturated(n: &BigInt) -> i64 {
    n.to_i64().unwrap_or(if n.is_negative() { i64::MIN } else { i64::MAX })
}

fn power_of_constant(value: &Fraction, n: &BigInt) -> Result<Fraction, Error> {
    let one = Fraction::integer(BigInt::ONE);
    let base = if n.is_negative() { &one.combined(Operation::Div, value)? } else { value };
    let largest = base.numerator.magnitude().max(base.denominator.magnitude());
    if integer::log2(largest) * saturated(n).unsigned_abs() as f64 > MAX_POWER_BITS as f64 {
        let message = format!(
            "this power of a constant of no ring has more than {MAX_POWER_BITS} bits: take it in a \
             ring, from `ring.exact` or `ring.fraction`"
        );
        return Err(Error::new(ErrorKind::LimitExceeded, message));
    }
    let power = |term: &BigInt| Pow::pow(term, n.magnitude());
    Ok(Fraction { numerator: power(&base.numerator), denominator: power(&base.denominator) })
}

/// The least valuation of C(n, k)·t^k over k ≥ 2, for v(t) = `digits` ≥ 1 and n other than 0 and 1.
fn binomial_remainder(n: &BigInt, digits: i64, p: &BigUint) -> i64 {
    // `binomial` is the valuation of C(n, k) = C(n, k − 1)·(n − k + 1)/k.
    let mut binomial = integer::split(n.magnitude(), p).valuation;
    let mut least = i64::MAX;
    for k in 2_i64.. {
        let factor = (n - (k - 1)).into_parts().1;
        // From this k on, C(n, k) is zero or the term has a valuation of at least k·`digits` ≥ `least`.
        if factor.is_zero() || k * digits >= least {
            break;
        }
        binomial += integer::split(&factor, p).valuation - valuation_of(k.unsigned_abs(), p);
        least = least.min(binomial + k * digits);
    }
    least
}
