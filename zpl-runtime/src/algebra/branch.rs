//! The logarithm with any value at p.

use super::base::Coefficient;
use crate::ring::watched;
use crate::step::{AsOperand, Operation};
use crate::{BaseRing, Error, Fraction, Padic, RingElement};

impl Padic {
    /// The branch of the logarithm whose value at p is `log_p`. It is correlated with both.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// // The branch that vanishes at a Tate parameter.
    /// let q = Ring::qp(5, Model::LatticeProved).build()?.approx(175, 10);
    /// let log_p = -q.iwasawa_log()? / 2;
    /// assert_eq!(q.log_with_branch(&log_p)?.to_string(), "O(5^16)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`iwasawa_log`](Self::iwasawa_log). Also if the rings differ.
    #[inline]
    #[track_caller]
    pub fn log_with_branch(&self, log_p: &Self) -> Result<Self, Error> {
        watched!(self, self.log_with_branch(log_p));
        match self.ring_if_any().or(log_p.ring_if_any()) {
            Some(ring) => log_with_branch(ring, self, log_p),
            None => self.log(),
        }
    }
}

#[track_caller]
pub(super) fn log_with_branch<R: BaseRing>(
    ring: &R,
    x: &R::Element,
    log_p: &R::Element,
) -> Result<R::Element, Error> {
    let _charge = ring.charge_to_caller();
    let (x, log_p) = (ring.adopt(x)?, ring.adopt(log_p)?);
    let (log, e) = (x.iwasawa_log()?, ring.ramification_index() as i64);
    log.checked_add(&times_ratio(&log_p, x.valuation().try_into()?, e)?)
}

/// `x`·`numerator`/`denominator`, in one step.
pub(super) fn times_ratio<C: Coefficient>(
    x: &C,
    numerator: i64,
    denominator: i64,
) -> Result<C, Error> {
    x.before(Operation::Mul, Fraction::new(numerator, denominator)?.operand())
}
