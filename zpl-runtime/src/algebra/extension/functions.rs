//! Powers, exp, log and Teichmüller lifts.
//!
//! Each is made of products, so it is correlated with the argument and with the modulus. Where that
//! would cost the sound models digits, the argument is written as x₀·(1 + t) for its centre x₀, and
//! only the first term in t is computed.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::element::ExtensionElement;
use super::field::Extension;
use crate::algebra::base::{Coefficient, Parent};
use crate::error::or_panic;
use crate::residue::finite::Residues;
use crate::residue::{INFINITY, integer, is_finite};
use crate::ring::watched;
use crate::step::{Operand, Operation};
use crate::tracker::BigOh;
use crate::{Error, ErrorKind, Integer};

impl Extension {
    /// p, or `i64::MAX` if it is larger.
    pub(super) fn short_prime(&self) -> i64 {
        self.base_ring().prime().to_i64().unwrap_or(i64::MAX)
    }

    /// The order of the residue field's group of units.
    fn units(&self) -> BigInt {
        BigInt::from(self.0.structure.residue_field.order()) - 1
    }

    /// The precision to which a value is worth computing, if its remainder starts there.
    pub(super) fn useful_precision(&self, remainder: i64) -> i64 {
        let e = self.weights().e;
        e * self.base_ring().rules().useful_digits(self.weights().at(0, remainder))
    }

    /// The least k·`valuation` + e·`weight`(⌊logₚ k⌋) for k ≥ `first`. The valuation is positive and
    /// the weight does not rise, so that is at `first` or at a power of p.
    fn least_term(&self, first: i64, valuation: i64, weight: impl Fn(i64) -> i64) -> i64 {
        let p = self.short_prime();
        let powers = std::iter::successors(Some(p), |k| k.checked_mul(p)).filter(|&k| k > first);
        let term = |k: i64| {
            k.saturating_mul(valuation).min(INFINITY) + self.weights().e * weight(k.ilog(p).into())
        };
        powers.map(term).fold(term(first), i64::min)
    }
}

impl ExtensionElement {
    /// The `n`-th power; that of the inverse if `n` is negative. A p-th power gains digits.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(5, Model::Interval).build()?, 2, "a")?;
    /// assert_eq!(k.generator().add_bigoh(3).pow(-25)?.precision_absolute(), 5);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `n` is negative and the element is indistinguishable from zero, or a valuation passes the
    /// [limit](crate::limits::MAX_EXPONENT).
    #[track_caller]
    pub fn pow(&self, n: i64) -> Result<Self, Error> {
        self.power(&n.into())
    }

    /// [`pow`](Self::pow) for use in a formula, with an exponent of any integer type.
    ///
    /// # Panics
    ///
    /// Where `pow` returns an error.
    #[must_use]
    #[track_caller]
    pub fn powi(&self, n: impl Integer) -> Self {
        or_panic!(self.power(&n.operand().integer().expect("its type is an integer's")))
    }

    #[track_caller]
    pub(super) fn power(&self, n: &BigInt) -> Result<Self, Error> {
        watched!(self.field, "pow", self.power(n));
        let (field, ring) = (&self.field, self.field.base_ring());
        let _charge = field.charge_to_caller();
        if n.is_zero() {
            return field.checked_one();
        } else if !n.is_multiple_of(ring.prime()) || !ring.model().is_sound() || self.is_doubtful()
        {
            return self.by_squaring(n);
        }
        // (1 + t)ⁿ = 1 + n·t + Σ C(n, k)·tᵏ, and v(C(n, k)) ≥ v(n) − v(k).
        let (centre, t) = self.about_centre()?;
        let gain = integer::split(n.magnitude(), ring.prime().magnitude()).valuation;
        let rest = field.least_term(2, t.floor(), |lost| (gain - lost).max(0));
        let (value, linear) = (centre.by_squaring(n)?, t.before(Operation::Mul, Operand::Big(n))?);
        let remainder = BigOh::remainder(value.floor() + rest).capped_if(t.is_precision_capped());
        let value = value.multiplicand();
        field.sum_of_products(
            &[[value, field.exact_one()], [value, linear.multiplicand()]],
            remainder,
        )
    }

    /// The `n`-th power by tracked products, for an `n` other than 0.
    pub(super) fn by_squaring(&self, n: &BigInt) -> Result<Self, Error> {
        let base = if n.is_negative() { &self.reciprocal()? } else { self };
        let mut power = base.clone();
        for bit in (0..n.bits() - 1).rev() {
            power = power.checked_mul(&power)?;
            if n.magnitude().bit(bit) {
                power = power.checked_mul(base)?;
            }
        }
        Ok(power)
    }

    /// The centre x₀, and the t for which this element is x₀·(1 + t). The element must have a digit, so
    /// that t has a positive valuation.
    fn about_centre(&self) -> Result<(Self, Self), Error> {
        let centre = self.centre()?;
        let t = self.checked_sub(&centre)?.checked_div(&centre)?;
        Ok((centre, t))
    }

    /// The exponential, for a valuation above e/(p − 1), where e is the ramification index.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeProved).build()?;
    /// let z = Extension::new(&q5.parse_polynomial("x^2 - 5")?, "a")?.generator().add_bigoh(4);
    /// assert_eq!(z.exp()?.to_string(), "1 + a + 3*a^2 + O(a^4)");
    /// assert!(z.exp()?.log()? == z);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the valuation is not known to be that high.
    #[track_caller]
    pub fn exp(&self) -> Result<Self, Error> {
        const NAME: &str = "exponential";
        watched!(self.field, self.exp());
        let (field, _charge) = (&self.field, self.field.charge_to_caller());
        let (e, p, v) = (field.weights().e, field.short_prime(), self.floor());
        let least = e / (p - 1) + 1;
        if self.is_surely_zero() {
            return field.checked_one();
        } else if v < least && self.is_doubtful() {
            return Err(self.undecided(NAME, "whether the series converges"));
        } else if v < least {
            let reason = format!("the series converges only from the valuation {least} on");
            return Err(self.cannot_take(NAME, ErrorKind::Domain, &reason));
        }
        // v(k!) ≤ e·(k − 1)/(p − 1), so no later term is larger than this.
        let tail = |k: i64| k * v - e * (k - 1) / (p - 1);
        let wanted = field.useful_precision(2 * self.tracked_precision());
        let (mut sum, mut term, mut k) =
            (self.before(Operation::Add, Operand::Integer(1))?, self.clone(), 2);
        while tail(k) < wanted {
            term = term.checked_mul(self)?.div_integer(k)?;
            sum = sum.checked_add(&term)?;
            k += 1;
        }
        let is_capped = wanted == field.useful_precision(INFINITY) || self.is_precision_capped();
        sum.with_error(BigOh::remainder(tail(k)).capped_if(is_capped))
    }

    /// The logarithm of a unit. It is 0 at the roots of unity. In a field with e ≥ p it has fewer digits
    /// than the relative cap, and is flagged as capped.
    ///
    /// # Errors
    ///
    /// If the element is not known to be a unit.
    #[track_caller]
    pub fn log(&self) -> Result<Self, Error> {
        const NAME: &str = "logarithm";
        watched!(self.field, self.log());
        let (field, _charge) = (&self.field, self.field.charge_to_caller());
        if self.floor() <= 0 && self.is_doubtful() {
            return Err(self.undecided(NAME, "whether it is a unit"));
        } else if self.floor() != 0 {
            return Err(self.cannot_take(NAME, ErrorKind::Domain, "it is not a unit"));
        }
        let (centre, t) = self.about_centre()?;
        let is_principal = self.digit(0) == field.0.structure.residue_field.one();
        let order = if is_principal { BigInt::one() } else { field.units() };
        let y = centre.by_squaring(&order)?.sub_exact(Operand::Integer(1))?;
        if y.floor().min(t.floor()) <= 0 {
            return Err(self.undecided(NAME, "its first digit"));
        }
        let value = y.log_of_successor(field.useful_precision(2 * t.floor()))?;
        let value = value.before(Operation::Div, Operand::Big(&order))?.checked_add(&t)?;
        let remainder = BigOh::remainder(field.least_term(2, t.floor(), |lost| -lost));
        value.with_remainder(remainder.capped_if(t.is_precision_capped()), self.drift())
    }

    /// log(1 + `self`) to this precision, for a positive valuation.
    fn log_of_successor(&self, wanted: i64) -> Result<Self, Error> {
        let tail = |k: i64| self.field.least_term(k, self.floor(), |lost| -lost);
        let (mut sum, mut power, mut k) = (self.clone(), self.clone(), 2);
        while tail(k) < wanted {
            power = power.checked_mul(self)?;
            sum = sum.checked_add(&power.div_integer(if k % 2 == 0 { -k } else { k })?)?;
            k += 1;
        }
        sum.with_error(BigOh::cap(tail(k)))
    }

    /// The Teichmüller representative: the root of unity of order prime to p that has the same
    /// residue, or 0 if that is 0. It has as many digits as the caps and the modulus give.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(5, Model::LatticeCap).build()?, 2, "a")?;
    /// assert!((k.generator() + 2).add_bigoh(1).teichmuller()?.pow(24)? == 1);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the valuation is negative, or the element is not known modulo the uniformizer.
    #[track_caller]
    pub fn teichmuller(&self) -> Result<Self, Error> {
        watched!(self.field, self.teichmuller());
        let (field, _charge) = (&self.field, self.field.charge_to_caller());
        self.require_residue("Teichmüller representative", ErrorKind::Domain)?;
        if self.floor() > 0 {
            return field.checked_zero();
        }
        let centres = field.teichmuller_of(&self.digit(0));
        let (point, order) = (field.point_at(&centres)?, &field.units());
        // Only tracked products show that a coordinate is exactly zero, or that one of a sparse
        // residue has more digits than the others.
        let units = centres.scalars.iter().filter(|c| c.valuation == 0).count();
        if (field.has_long_points() || 2 * units > field.degree().max(2))
            && field.ramification_index() == 1
            && field.base_ring().rules().takes_blocks()
            && !is_finite(field.0.gap.exponent)
            && centres.scalars.iter().all(|c| !c.is_zero())
        {
            let cap = field.base_ring().relative_cap();
            return point.with_error(BigOh::cap(field.0.accuracy.min(cap)));
        }
        // With xᵐ = 1 + y, it is x·(1 + y)^(−1/m) = x − x·y/m + O(y²), since 1/m is integral.
        let y = point.by_squaring(order)?.sub_exact(Operand::Integer(1))?;
        let last = point.checked_mul(&y)?.before(Operation::Div, Operand::Big(order))?;
        let remainder = BigOh::remainder(2 * last.floor()).capped_if(last.is_precision_capped());
        point.checked_sub(&last)?.with_remainder(remainder, INFINITY)
    }
}
