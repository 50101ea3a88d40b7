//! The branches of the logarithm, p-adic exponents, and the Artin–Hasse exponential.

use std::iter::successors;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::element::ExtensionElement;
use crate::algebra::base::Parent;
use crate::algebra::branch::{log_with_branch, times_ratio};
use crate::algebra::convolution::check_products;
use crate::residue::{INFINITY, Split, integer};
use crate::ring::watched;
use crate::step::{Operand, Operation};
use crate::tracker::BigOh;
use crate::{Error, ErrorKind, Padic};

impl ExtensionElement {
    /// Iwasawa's logarithm: the branch with log p = 0, which is defined on all the field but 0.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeProved).build()?;
    /// let k = Extension::new(&q5.parse_polynomial("x^2 - 10")?, "a")?;
    /// assert!(2 * k.generator().iwasawa_log()? == q5.exact(2).log()?);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the element is indistinguishable from zero.
    #[inline]
    #[track_caller]
    pub fn iwasawa_log(&self) -> Result<Self, Error> {
        const NAME: &str = "logarithm";
        watched!(self.field, self.iwasawa_log());
        let (field, _charge) = (&self.field, self.field.charge_to_caller());
        if self.is_surely_zero() {
            return Err(self.cannot_take(NAME, ErrorKind::Domain, "it is exactly zero"));
        } else if self.is_doubtful() {
            return Err(self.undecided(NAME, "its valuation"));
        }
        // The element is p^q·π^r times a unit, and log π = log(πᵉ/p)/e.
        let e = field.weights().e;
        let (q, r) = self.floor().div_mod_floor(&e);
        let log = self.times_power_of_prime(-q)?.checked_shl(-r)?.log()?;
        if r == 0 {
            return Ok(log);
        }
        let unit = field.uniformizer_power(e)?.times_power_of_prime(-1)?;
        log.checked_add(&times_ratio(&unit.log()?, r, e)?)
    }

    /// The branch of the logarithm whose value at p is `log_p`, as for a
    /// [number](crate::Padic::log_with_branch).
    ///
    /// # Errors
    ///
    /// If the element is indistinguishable from zero, or the fields differ.
    #[inline]
    #[track_caller]
    pub fn log_with_branch(&self, log_p: &Self) -> Result<Self, Error> {
        watched!(self.field, self.log_with_branch(log_p));
        log_with_branch(&self.field, self, log_p)
    }

    /// The power with an exponent in Z_p, of an element that is 1 modulo the uniformizer: the limit of
    /// the powers whose integer exponents tend to `exponent`. A constant of no ring that is an integer
    /// is an exponent for any element.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q2 = Ring::qp(2, Model::LatticeProved).build()?;
    /// let z = 1 + Extension::new(&q2.parse_polynomial("x^4 - 2")?, "a")?.generator();
    /// assert!(z.pow_padic(&q2.fraction(1, 3)?)?.pow(3)? == z);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If either is outside that domain or has too few digits to tell, or if the rings differ.
    #[inline]
    #[track_caller]
    pub fn pow_padic(&self, exponent: &Padic) -> Result<Self, Error> {
        const NAME: &str = "power with a p-adic exponent";
        watched!(self.field, self.pow_padic(exponent));
        let (ring, _charge) = (self.field.base_ring(), self.field.charge_to_caller());
        if let Some(n) = exponent.as_constant().filter(|n| n.denominator == BigInt::ONE) {
            return self.power(&n.numerator);
        }
        let (y, mut excess) =
            (ring.adopt(exponent)?, self.before(Operation::Sub, Operand::Integer(1))?);
        if excess.floor() <= 0 && !excess.is_doubtful() {
            return Err(self.cannot_take(NAME, ErrorKind::Domain, "its residue is not 1"));
        } else if y.valuation() < 0 && !y.is_doubtful() {
            return Err(self.cannot_take(NAME, ErrorKind::Domain, "the exponent is not in Z_p"));
        } else if excess.floor() <= 0 || y.valuation() < 0 {
            return Err(
                self.undecided(NAME, "whether its residue is 1, and the exponent is in Z_p")
            );
        }
        // `excess` is z^(pᵏ) − 1. Once exp converges there, zʸ = zⁿ·exp((y − n)·log z) for n = y mod pᵏ.
        let (e, p) = (self.field.weights().e, self.field.short_prime());
        let (mut k, mut power) = (0, self.clone());
        // Each power multiplies its valuation by p, unless the caps or the modulus stop that.
        while excess.floor() <= e / (p - 1)
            && y.precision_absolute() > k
            && k <= i64::from(e.ilog(p))
        {
            (k, power) = (k + 1, power.pow(p)?);
            excess = power.before(Operation::Sub, Operand::Integer(1))?;
        }
        let n = y.residue(k)?;
        if excess.floor() <= e / (p - 1) {
            let is_capped =
                y.is_precision_capped() || excess.is_doubtful() && excess.is_precision_capped();
            return self
                .power(&n)?
                .with_error(BigOh::remainder(excess.floor()).capped_if(is_capped));
        }
        let rest = y.checked_sub(&n.clone().into())?.checked_shl(-k)?;
        self.power(&n)?
            .checked_mul(&power.log()?.before(Operation::Mul, Operand::Number(&rest))?.exp()?)
    }

    /// The [Artin–Hasse exponential](crate::Padic::artin_hasse_exp). It converges for every positive
    /// valuation, where [`exp`](Self::exp) may not.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q3 = Ring::qp(3, Model::LatticeProved).build()?;
    /// let z = Extension::new(&q3.parse_polynomial("x^4 - 3")?, "a")?.generator().add_bigoh(4);
    /// assert_eq!(z.artin_hasse_exp()?.to_string(), "1 + a + 2*a^2 + 2*a^3 + O(a^4)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the valuation is not known to be positive, or the work passes its
    /// [limit](crate::limits::MAX_COEFFICIENT_PRODUCTS).
    #[inline]
    #[track_caller]
    pub fn artin_hasse_exp(&self) -> Result<Self, Error> {
        const NAME: &str = "Artin–Hasse exponential";
        watched!(self.field, self.artin_hasse_exp());
        let (field, ring, v) = (&self.field, self.field.base_ring(), self.floor());
        let _charge = field.charge_to_caller();
        if self.is_surely_zero() {
            return field.checked_one();
        } else if v <= 0 && self.is_doubtful() {
            return Err(self.undecided(NAME, "whether its valuation is positive"));
        } else if v <= 0 {
            return Err(self.cannot_take(NAME, ErrorKind::Domain, "its valuation is not positive"));
        }
        let (wanted, digits) =
            (field.useful_precision(2 * self.tracked_precision()), ring.working_digits());
        let terms = Integer::div_ceil(&wanted, &v).max(2);
        check_products(field, terms as u64 * (digits as u64 * ring.prime().bits()).div_ceil(64))?;
        let series = artin_hasse_series(ring.prime().magnitude(), terms as usize, digits);
        let mut value = field.checked_zero()?;
        for coefficient in series.into_iter().rev().map(BigInt::from) {
            value = value.checked_mul(self)?.before(Operation::Add, Operand::Big(&coefficient))?;
        }
        let all = field.useful_precision(INFINITY);
        let tail =
            BigOh::remainder(terms * v).capped_if(wanted == all || self.is_precision_capped());
        value.with_error(tail.or(BigOh::cap(all + v)))
    }
}

/// The first coefficients of the Artin–Hasse series E, right to so many `digits`.
///
/// They satisfy n·aₙ = Σ a_(n − pⁱ). Roundings δ in these equations change the solution by
/// E·∫ δ/(x·E), so they cost only logₚ n digits in all.
#[inline]
fn artin_hasse_series(p: &BigUint, terms: usize, digits: i64) -> Vec<BigUint> {
    let base = p.to_usize().unwrap_or(usize::MAX);
    let modulus = integer::power(p, digits + 2 * i64::from(terms.ilog(base)));
    let mut series = vec![BigUint::from(1u8)];
    for n in 1..terms {
        let powers = successors(Some(1_usize), |k| k.checked_mul(base)).take_while(|&k| k <= n);
        let sum: BigUint = powers.map(|k| &series[n - k]).sum();
        let Split { unit, valuation } = integer::split(&n.into(), p);
        let inverse = unit.modinv(&modulus).expect("it is a unit");
        series.push(sum / integer::power(p, valuation) * inverse % &modulus);
    }
    series
}
