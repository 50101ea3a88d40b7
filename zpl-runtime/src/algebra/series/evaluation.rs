//! The value of a series where it converges.

use std::iter::successors;

use num_traits::ToPrimitive;

use super::coefficients::PowerSeriesOver;
use super::laurent::LaurentSeriesOver;
use crate::algebra::base::Coefficient;
use crate::limits::MAX_EXPONENT;
use crate::number::Point;
use crate::ring::watched;
use crate::tracker::BigOh;
use crate::{BaseRing, Error, ErrorKind, Padic, PolynomialOver, Ring, RingElement};

/// Your promise about the coefficients aₖ that a series' O(t^n) hides, for
/// [`PowerSeriesOver::evaluate`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tail {
    /// v(aₖ) is at least this. It is 0 for a series over Z_p. Over an extension it is in powers of
    /// the uniformizer.
    Bounded(i64),
    /// a₀ and each k·aₖ are integral, as in the integral of a series over Z_p.
    Logarithmic,
    /// k!·aₖ is integral, as in the exponential of a series over Z_p.
    Exponential,
}

impl Tail {
    /// The least valuation of a point at which every such series converges, where v(p) = `e`.
    fn radius(self, p: i64, e: i64) -> i64 {
        if self == Self::Exponential { e / (p - 1) + 1 } else { 1 }
    }

    /// A floor of the terms aₖ·xᵏ for k ≥ `first`, where v(x) = `v` is at least the radius. The floor of
    /// a term rises with k, except that in a logarithmic tail it drops where k is a power of p.
    fn floor(self, first: i64, v: i64, p: i64, e: i64) -> i64 {
        let term = |k: i64| {
            k.saturating_mul(v).saturating_add(match self {
                Self::Bounded(valuation) => valuation,
                Self::Logarithmic => -e * i64::from(k.abs().max(1).ilog(p)),
                Self::Exponential => -(e.saturating_mul((k - 1).max(0)) / (p - 1)),
            })
        };
        let powers = successors(Some(p), |k| k.checked_mul(p)).filter(|&k| k > first);
        powers.filter(|_| self == Self::Logarithmic).map(term).fold(term(first), i64::min)
    }

    /// The value at `x` of the series with these coefficients from the degree `lowest` ≤ 0 on.
    fn value<R: BaseRing>(
        self,
        ring: &R,
        lowest: i64,
        coefficients: &[R::Element],
        x: &R::Element,
    ) -> Result<R::Element, Error> {
        let (x, e) = (&ring.adopt(x)?, ring.ramification_index() as i64);
        let p = ring.base_ring().prime().to_i64().unwrap_or(i64::MAX);
        let radius = self.radius(p, e);
        if x.valuation() < radius {
            let kind =
                if x.is_doubtful() { ErrorKind::InsufficientPrecision } else { ErrorKind::Domain };
            let message = format!(
                "cannot evaluate a series at {x}: it is known to converge only from the valuation \
                 {radius} on"
            );
            return Err(ring.error(kind, message));
        }
        let mut value = PolynomialOver::new(ring, coefficients.iter().cloned())?.horner(x)?;
        if lowest < 0 {
            value = value.checked_mul(&x.pow(lowest)?)?;
        }
        let first = lowest + coefficients.len() as i64;
        let floor = match x.valuation().finite() {
            None if first > 0 => return Ok(value),
            v => self.floor(first, v.unwrap_or(MAX_EXPONENT), p, e),
        };
        let error = BigOh::input(floor.clamp(-2 * e * MAX_EXPONENT, e * MAX_EXPONENT));
        value.with_error(error.capped_if(x.is_doubtful() && x.is_precision_capped()))
    }
}

/// Where a series over `R` can be evaluated. With one `evaluate` for every ring, a path that names no
/// ring still finds it.
#[diagnostic::on_unimplemented(
    message = "a series over `{R}` cannot be evaluated at `{Self}`",
    note = "over Q_p it takes a `Padic`, an integer or a fraction, and over an extension an element"
)]
pub trait PointOver<R: BaseRing, Via> {
    /// The point, as an element or a constant of no ring.
    fn as_element(&self) -> Result<R::Element, Error>;
}

#[diagnostic::do_not_recommend]
impl<P: Point<Via>, Via> PointOver<Ring, Via> for P {
    fn as_element(&self) -> Result<Padic, Error> {
        self.point().number()
    }
}

impl<R: BaseRing> PowerSeriesOver<R> {
    /// The value at `x`, with an O-term for the unknown terms. Over Q_p, `x` is a number, an integer
    /// or a fraction; over an extension it is an element.
    ///
    /// No known coefficient says how large those are, so `tail` does. It is taken on trust.
    ///
    /// ```
    /// use zpl_runtime::{Extension, PowerSeries, Tail, prelude::*};
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).build()?;
    /// let geometric = (1 - PowerSeries::variable(&z5, 3)?).inverse()?;
    /// let value = geometric.evaluate(&5, Tail::Bounded(0))?;
    /// assert_eq!(value.to_string(), "1 + 5 + 5^2 + O(5^3)");
    ///
    /// let q5 = Ring::qp(5, Model::LatticeProved).build()?;
    /// let k = Extension::new(&q5.parse_polynomial("x^2 - 5")?, "a")?;
    /// let log = (1 + PowerSeries::variable(&q5, 4)?).log()?.change_ring(&k)?;
    /// let value = log.evaluate(&k.generator(), Tail::Logarithmic)?;
    /// assert_eq!(value.to_string(), "a + 2*a^2 + O(a^3)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Unless v(`x`) is known to be positive, or above e/(p − 1) for an exponential tail. Also if `x`
    /// belongs to another ring.
    #[track_caller]
    pub fn evaluate<Via>(
        &self,
        x: &impl PointOver<R, Via>,
        tail: Tail,
    ) -> Result<R::Element, Error> {
        watched!(self.ring(), self.evaluate(x, tail));
        let _charge = self.ring.charge_to_caller();
        tail.value(&self.ring, 0, &self.coefficients, &x.as_element()?)
    }
}

impl<R: BaseRing> LaurentSeriesOver<R> {
    /// The value at `x`, as for a [power series](PowerSeriesOver::evaluate).
    ///
    /// ```
    /// use zpl_runtime::{Tail, prelude::*};
    ///
    /// let f = Ring::qp(5, Model::LatticeProved).build()?.parse_laurent_series("t^-1 + 3 + O(t^2)")?;
    /// assert_eq!(f.evaluate(&5, Tail::Bounded(0))?.to_string(), "5^-1 + 3 + O(5^2)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for a power series. Also if there is a pole, and `x` is indistinguishable from zero.
    #[track_caller]
    pub fn evaluate<Via>(
        &self,
        x: &impl PointOver<R, Via>,
        tail: Tail,
    ) -> Result<R::Element, Error> {
        watched!(self.ring(), self.evaluate(x, tail));
        let _charge = self.ring().charge_to_caller();
        tail.value(self.ring(), self.lowest_degree(), self.coefficients(), &x.as_element()?)
    }
}
