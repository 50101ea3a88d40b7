//! The exponential and the logarithm.

use num_traits::One;

use super::{Nonzero, half_square, valuation_of};
use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::residue::Scalar;
use crate::ring::watched;
use crate::step::{Linearization, Padic};

const LOGARITHM: &str = "logarithm";

impl Padic {
    /// The exponential of a multiple of p; for p = 2, of a multiple of 4.
    ///
    /// For an absolute precision e, the terms of order two and up have a valuation of at least 2e − v(2).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(5, Model::LatticeCap).build()?.approx(5, 3);
    /// assert_eq!(x.exp()?.to_string(), "1 + 5 + 3*5^2 + O(5^3)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the valuation is too low for the series to converge, or too few digits are known to tell.
    #[track_caller]
    pub fn exp(&self) -> Result<Self, Error> {
        const NAME: &str = "exponential";
        watched!(self, self.exp());
        if self.is_constant(0) {
            return Ok(1.into());
        }
        self.ring_for(NAME)?;
        let least = 1 + valuation_of(2, self.prime());
        self.image(|| match self.nonzero() {
            _ if self.valuation() >= least => Ok(self.exponential()),
            Some(Nonzero { valuation, .. }) => {
                let reason = format!(
                    "its valuation is {valuation}, and the series converges only from {least} on"
                );
                Err(self.cannot_take(NAME, ErrorKind::Domain, &reason))
            }
            None => {
                Err(self.undecided(NAME, &format!("whether its valuation is at least {least}")))
            }
        })
    }

    /// The logarithm of a unit. Roots of unity have the logarithm 0.
    ///
    /// [`iwasawa_log`](Self::iwasawa_log) takes any valuation. For both, with r known digits, the terms
    /// of order two and up have a valuation of at least 2r − v(2).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(5, Model::LatticeCap).print_mode(PrintMode::Terse).build()?.approx(2, 5);
    /// assert_eq!(x.log()?.to_string(), "2835 + O(5^5)");
    /// assert_eq!((x.pow(2)?.log()? - 2 * x.log()?).to_string(), "O(5^27)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the valuation is not 0, if too few digits are known to tell, or if a large prime passes
    /// the [limit](crate::limits::MAX_POWERING_BITS).
    #[track_caller]
    pub fn log(&self) -> Result<Self, Error> {
        watched!(self, self.log());
        if self.is_constant(1) {
            return Ok(0.into());
        }
        self.ring_for(LOGARITHM)?;
        self.image(|| match self.nonzero() {
            Some(x) if x.valuation == 0 => self.logarithm(&x),
            None if self.valuation() <= 0 => Err(self.undecided(LOGARITHM, "whether it is a unit")),
            _ => {
                let reason = "it is not a unit; for the branch with log p = 0, which is the logarithm \
                              of its `unit_part`, use `iwasawa_log`";
                Err(self.cannot_take(LOGARITHM, ErrorKind::Domain, reason))
            }
        })
    }

    /// Iwasawa's logarithm: the branch with log p = 0, which is defined on all of Q_p but 0.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::qp(11, Model::LatticeCap).build()?.approx(132, 3);
    /// assert_eq!(x.iwasawa_log()?.to_string(), "11 + O(11^2)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the number is indistinguishable from zero, and at the limit of [`log`](Self::log).
    #[track_caller]
    pub fn iwasawa_log(&self) -> Result<Self, Error> {
        watched!(self, self.iwasawa_log());
        if self.as_constant().is_some() {
            return self.log();
        }
        self.image(|| match self.nonzero() {
            Some(x) => self.logarithm(&x),
            None if self.is_surely_zero() => {
                Err(self.cannot_take(LOGARITHM, ErrorKind::Domain, "it is exactly zero"))
            }
            None => Err(self.undecided(LOGARITHM, "its valuation")),
        })
    }

    fn exponential(&self) -> Linearization {
        let p = self.prime();
        // exp(c + h) = exp(c)·(1 + h + Σ h^k/k!), and exp(c) is a unit.
        let precision = self.precision_absolute().finite();
        let remainder = precision.map_or(Exponent::Infinite, |e| half_square(e, p).into());
        let digits = self.useful_digits(remainder);
        let value = self.arithmetic().exp(self.state().ball.centre, digits);
        self.tangent(value, value, remainder).with_accuracy(digits)
    }

    fn logarithm(&self, x: &Nonzero) -> Result<Linearization, Error> {
        let (p, arithmetic) = (self.prime(), self.arithmetic());
        if x.digits == 1 && valuation_of(2, p) == 1 {
            // The square term cancels a digit of the linear one: log(−1) = 0, and log(1 + 4Z₂) = 4Z₂.
            return Ok(self.flat(Scalar::ZERO, 2.into()));
        }
        // log(c + h) = log(c) + h/c − Σ (−h/c)^k/k.
        let remainder = half_square(x.digits, p).into();
        let digits = self.useful_digits(remainder);
        let value = if arithmetic.first_digit(x.unit).is_one() {
            arithmetic.log(x.unit, digits)
        } else {
            // log u = log(u^(p − 1))/(p − 1): the power is 1 modulo p, and the quotient loses no digit.
            self.check_powering(LOGARITHM, digits)?;
            let exponent = p - 1u8;
            let multiple = arithmetic.log(arithmetic.power(x.unit, &exponent, digits), digits);
            arithmetic.quotient(multiple, arithmetic.natural(&exponent), digits)
        };
        let slope = arithmetic.quotient(arithmetic.one(), x.unit.shifted(x.valuation), digits);
        Ok(self.tangent(value, slope, remainder).with_accuracy(digits))
    }
}
