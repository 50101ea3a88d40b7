//! Integer powers.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

use super::modulus::Modulus;
use super::{Nonzero, valuation_of};
use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::limits::check_exponent;
use crate::number::{Centre, Linearization, Padic};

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
    /// # Errors
    ///
    /// If `n` is negative and the number is indistinguishable from zero, or the power's valuation
    /// passes the [limit](crate::limits::MAX_EXPONENT).
    #[track_caller]
    pub fn pow(&self, n: i64) -> Result<Self, Error> {
        self.image(match (n, self.nonzero()) {
            (0, _) => Ok(self.flat(Centre::ONE, Exponent::Infinite)),
            (1, _) => return Ok(self.clone()),
            (_, Some(x)) => self.power_of_nonzero(&x, n),
            (..0, None) => Err(self.zero_denominator(&format!("power {n}"))),
            (_, None) => {
                let precision = self.precision_absolute().finite();
                let least = precision.map_or(Exponent::Infinite, |e| e.saturating_mul(n).into());
                Ok(self.flat(Centre::ZERO, least))
            }
        })
    }

    /// The error for a negative power or root of something that may be zero.
    pub(super) fn zero_denominator(&self, function: &str) -> Error {
        let reason = "that divides by something indistinguishable from zero";
        self.cannot_take(function, ErrorKind::DivisionByZero, reason)
    }

    fn power_of_nonzero(&self, x: &Nonzero, n: i64) -> Result<Linearization<'_>, Error> {
        let shift = check_exponent("valuation", x.valuation.saturating_mul(n))?;
        if self.prime().is_even() && n.is_even() && x.digits == 1 {
            // The square term cancels a digit of the linear one: every odd square is 1 modulo 8.
            let digits = i64::from(n.trailing_zeros()) + 2;
            return Ok(self.flat(Centre { shift, ..Centre::ONE }, (shift + digits).into()));
        }
        let digits = self.ring().working_digits();
        let modulus = Modulus::new(self.prime(), digits);
        let steps = n.abs_diff(1).into();
        let lower = if n > 0 {
            modulus.power(&x.unit, &steps)
        } else {
            modulus.power(&modulus.inverse(&x.unit), &steps)
        };
        let value = Centre { integer: modulus.product(&lower, &x.unit).into(), shift };
        let partial = Centre { integer: BigInt::from(lower) * n, shift: shift - x.valuation };
        Ok(Linearization {
            value,
            accuracy: (shift + digits).into(),
            slopes: self.slope(partial),
            remainder: (shift + binomial_remainder(n, x.digits, self.prime())).into(),
        })
    }
}

/// The least valuation of C(n, k)·t^k over k ≥ 2, for v(t) = `digits` ≥ 1 and n other than 0 and 1.
fn binomial_remainder(n: i64, digits: i64, p: &BigUint) -> i64 {
    let mut binomial = valuation_of(n.unsigned_abs(), p);
    let mut least = i64::MAX;
    for k in 2.. {
        let factor = n.abs_diff(k - 1);
        // Later coefficients are zero, or are integers and so cannot make up for t^k.
        if factor == 0 || k * digits >= least {
            break;
        }
        binomial += valuation_of(factor, p) - valuation_of(k.unsigned_abs(), p);
        least = least.min(binomial + k * digits);
    }
    least
}
