//! Morita's gamma function and the Artin–Hasse exponential.

use num_traits::ToPrimitive;

use super::custom::Tangent;
use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::limits::MAX_GAMMA_STEPS;
use crate::origin::Origin;
use crate::progress::Stage;
use crate::residue::Sign;
use crate::ring::watched;
use crate::step::{Linearization, Padic};

const GAMMA: &str = "gamma function";

impl Padic {
    /// Morita's gamma function on Z_p: the continuous one whose value at an integer n > 0 is (−1)ⁿ
    /// times the product of the integers below n that are prime to p.
    ///
    /// It takes about p products for each digit. For an absolute precision e, the terms of order two and
    /// up have a valuation of at least 2e − v(2), but only 1 if pᵉ is 3 or 4. For p = 2 and e = 2 the value
    /// has one digit.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).build()?;
    /// assert!(z5.exact(7).gamma()? == -144);
    /// assert!(z5.fraction(1, 2)?.gamma()?.pow(2)? == -1);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the number is not known to be in Z_p, or the work passes its [limit](MAX_GAMMA_STEPS).
    #[inline]
    #[track_caller]
    pub fn gamma(&self) -> Result<Self, Error> {
        watched!(self, self.gamma());
        let ring = self.ring_for(GAMMA)?;
        let (_charge, origin) = (ring.charge_to_caller(), Origin::caller());
        let remainder = self.remainder_of_gamma();
        let nodes = self.nodes(remainder).map_err(|error| ring.0.refuse(origin, error))?;
        ring.apply([self], |[x]| Ok(nodes.interpolate(x)?.with_remainder(remainder)))
    }

    /// A floor of the terms of order two and up of Γ on this number's ball, whose precision is e.
    ///
    /// The n-th Taylor coefficient of log Γ at c is ±∫ (c + t)¹⁻ⁿ dt/(n·(n − 1)), a Volkenborn integral
    /// over the units c + t. Its valuation is at least −v(n), but −1 − v(n·(n − 1)) for an odd n with
    /// (p − 1) | (n − 1). That series holds for e ≥ 1, and for e ≥ 3 over Z₂, where Γ(x + 4) ≡ −Γ(x)
    /// modulo 4. On a larger ball the values are units.
    #[inline]
    fn remainder_of_gamma(&self) -> Exponent {
        let Some(e) = self.precision_absolute().finite() else { return Exponent::Infinite };
        Exponent::Finite(match (self.prime().to_u8(), e) {
            (Some(2), 3..) => 2 * e - 1,
            (Some(2), _) | (Some(3), 1) => e.min(1),
            _ => 2 * e,
        })
    }

    /// The fewest nodes that give the useful digits of Γ, if this number is in its domain.
    #[inline]
    fn nodes(&self, remainder: Exponent) -> Result<Nodes, Error> {
        if self.valuation() < 0 {
            return Err(match self.is_doubtful() {
                true => self.undecided(GAMMA, "whether it is in Z_p"),
                false => self.cannot_take(GAMMA, ErrorKind::Domain, "it is not in Z_p"),
            });
        }
        let digits = self.useful_digits(remainder);
        let mut nodes =
            Nodes { p: self.prime().to_u64().unwrap_or(u64::MAX), count: digits as u64 };
        while nodes.accuracy() < digits {
            nodes.count += 1;
        }
        let words = (self.prime().bits() * self.arithmetic().digits() as u64).div_ceil(64);
        if nodes.p.saturating_add(words).saturating_mul(nodes.count * words) > MAX_GAMMA_STEPS {
            let reason = format!(
                "it takes p products for each of {digits} digits, which is beyond the limit; use a \
                 smaller prime, or a lower relative cap"
            );
            return Err(self.cannot_take(GAMMA, ErrorKind::LimitExceeded, &reason));
        }
        Ok(nodes)
    }

    /// The Artin–Hasse exponential of a multiple of p: the value of the series
    /// exp(x + xᵖ/p + x^(p²)/p² + …), whose coefficients are in Z_p. So for an absolute precision e, the
    /// terms of order two and up have a valuation of at least 2e.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::zp(2, Model::LatticeProved).build()?.approx(2, 5);
    /// assert_eq!(x.artin_hasse_exp()?.to_string(), "1 + 2 + 2^2 + 2^4 + O(2^5)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the valuation is not known to be positive.
    #[inline]
    #[track_caller]
    pub fn artin_hasse_exp(&self) -> Result<Self, Error> {
        const NAME: &str = "Artin–Hasse exponential";
        watched!(self, self.artin_hasse_exp());
        if self.is_constant(0) {
            return Ok(1.into());
        }
        self.ring_for(NAME)?;
        self.image(|| match self.is_doubtful() {
            _ if self.valuation() > 0 => Ok(self.artin_hasse()),
            true => Err(self.undecided(NAME, "whether its valuation is positive")),
            false => {
                Err(self.cannot_take(NAME, ErrorKind::Domain, "its valuation is not positive"))
            }
        })
    }

    #[inline]
    fn artin_hasse(&self) -> Linearization {
        let (arithmetic, x) = (self.arithmetic(), self.state().ball.centre);
        // The Taylor coefficients at any point are integral.
        let remainder = 2 * self.precision_absolute();
        let (digits, p) =
            (self.useful_digits(remainder), self.prime().to_i64().unwrap_or(i64::MAX));
        // `power` is x^(pⁱ), `sum` is Σ x^(pⁱ)/pⁱ, and `slope` is the derivative of that.
        let (mut power, mut sum, mut slope) = (x, x, arithmetic.one());
        for i in 1.. {
            let valuation = power.valuation.saturating_mul(p);
            if x.is_zero() || valuation - x.valuation.max(i) >= digits {
                break;
            }
            let (unit, all) = (power.shifted(-power.valuation), arithmetic.digits());
            power = arithmetic.power(unit, self.prime(), all).shifted(valuation);
            sum = arithmetic.sum(sum, Sign::Plus, power.shifted(-i));
            slope = arithmetic.sum(slope, Sign::Plus, arithmetic.quotient(power, x, all));
        }
        // Over Z₂ the value is 1 + x modulo 4, while exp(`sum`) is 1 modulo 4. So for v(x) = 1 the two
        // differ by a sign.
        let value = match arithmetic.exp(sum, digits) {
            value if p == 2 && x.valuation == 1 => arithmetic.negative(value),
            value => value,
        };
        self.tangent(value, arithmetic.product(value, slope), remainder).with_accuracy(digits)
    }
}

/// The points y = 0, …, `count` − 1, at which Γ(a + p·y) is a product of integers.
#[derive(Clone, Copy)]
struct Nodes {
    p: u64,
    count: u64,
}

impl Nodes {
    /// A floor of the error of the interpolating polynomial on Z_p, and of its derivative in x.
    ///
    /// By Dwork's series for Γ, Mahler's coefficient k has a valuation of at least
    /// k·(1 − 1/p) − logₚ k − 2. The derivative of C(y, k) in x = a + p·y loses 1 + logₚ k more. The
    /// difference rises with k wherever it is positive.
    #[inline]
    fn accuracy(self) -> i64 {
        let Self { p, count } = self;
        (count - count.div_ceil(p)) as i64 - 2 * i64::from(count.ilog(p) + 1) - 3
    }

    /// Γ and its derivative at `x`, which is an interval, by Lagrange's formula.
    #[inline]
    fn interpolate(self, x: &Padic) -> Result<Tangent, Error> {
        let (Self { p, count }, ring) = (self, x.ring());
        let a = x.residue(1)?.to_u64().filter(|&a| a > 0).unwrap_or(p);
        let y = (x - a) / p;
        // `weight` is ±C(count − 1, m) times the product of the integers up to `last` that are prime
        // to p. `product` is that of the y − j so far. Each pair has a value and its derivative.
        let (mut weight, mut last, mut scale) = (ring.one(), 0, ring.one());
        let (mut sum, mut product) = ([ring.zero(), ring.zero()], [ring.one(), ring.zero()]);
        let stage = Stage::begin();
        for m in 0..count {
            stage.reach(m as usize, count as usize);
            let (n, mut word) = (a + p * m, 1_i64);
            for j in (last + 1..n).filter(|j| j % p != 0) {
                word = word.checked_mul(j as i64).unwrap_or_else(|| {
                    weight *= word;
                    j as i64
                });
            }
            (weight, last) = (weight * word, n - 1);
            if m > 0 {
                (weight, scale) = (-weight * (count - m) / m, -scale * m);
            }
            let (term, factor) = (if n % 2 == 0 { weight.clone() } else { -&weight }, &y - m);
            let times = |[value, slope]: [Padic; 2]| [&value * &factor, slope * &factor + value];
            let [value, slope] = times(sum);
            sum = [value + &term * &product[0], slope + &term * &product[1]];
            product = times(product);
        }
        let [value, slope] = sum.map(|sum| sum / &scale);
        Ok(Tangent::new(value.add_bigoh(self.accuracy()), [(slope / p).add_bigoh(self.accuracy())]))
    }
}
