//! Division with remainder.

use super::coefficients::PolynomialOver;
use crate::algebra::base::Coefficient;
use crate::algebra::division::{Division, Divisor};
use crate::algebra::operators::Vector;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, RingElement};

impl<R: BaseRing> PolynomialOver<R> {
    /// The quotient and the remainder of the Euclidean division by `divisor`.
    ///
    /// The divisor's doubtful leading coefficients are taken to be zero. Those of `self` are kept.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let x = &Polynomial::variable(&z5);
    /// let (quotient, remainder) = (x * x + 1).quo_rem(&(x - 3))?;
    /// assert!(quotient == x + 3);
    /// assert!(remainder.coefficients() == [10]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the divisor is indistinguishable from zero, if its degree is a guess that the ring refuses,
    /// if the rings differ, or if the work passes its [limit](crate::limits).
    #[track_caller]
    pub fn quo_rem(&self, divisor: &Self) -> Result<(Self, Self), Error> {
        watched!(self.ring(), self.quo_rem(divisor));
        let _charge = self.ring.charge_to_caller();
        self.ring.require_own(&divisor.ring)?;
        let (leading, lower) = divisor.split_leading("divide by")?;
        let Division { quotient, remainder } =
            Divisor { leading: Some(leading), lower }.divide(&self.ring, &self.coefficients)?;
        Ok((self.with_coordinates(quotient), self.with_coordinates(remainder)))
    }

    #[track_caller]
    pub(crate) fn quotient(&self, divisor: &Self) -> Result<Self, Error> {
        Ok(self.quo_rem(divisor)?.0)
    }

    #[track_caller]
    pub(crate) fn remainder(&self, divisor: &Self) -> Result<Self, Error> {
        Ok(self.quo_rem(divisor)?.1)
    }

    /// The quotient by the [leading coefficient](Self::leading_coefficient), which becomes a 1
    /// known to the cap. Doubtful coefficients above it are taken to be zero.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let f = Polynomial::new(&z5, [6, 3, 0].map(|c| z5.approx(c, 4)))?;
    /// assert!(f.monic()?.coefficients() == [2, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the polynomial is indistinguishable from zero, or its degree is a guess that the ring refuses.
    #[track_caller]
    pub fn monic(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.monic());
        let _charge = self.ring.charge_to_caller();
        let (leading, lower) = self.split_leading("make monic")?;
        let coefficients = lower.iter().map(|c| c.checked_div(leading));
        let one = self.ring.checked_one();
        Ok(self.with_coordinates(coefficients.chain([one]).collect::<Result<_, _>>()?))
    }

    /// The highest coefficient that is distinguishable from zero, and those below it. `action` says
    /// what cannot be done with zero.
    pub(in crate::algebra) fn split_leading(
        &self,
        action: &str,
    ) -> Result<(&R::Element, &[R::Element]), Error> {
        let Some(degree) = self.known_length().checked_sub(1) else {
            let message = format!(
                "cannot {action} a polynomial that is indistinguishable from zero: if it is not \
                 zero, give the inputs more digits"
            );
            let is_zero = self.coefficients.iter().all(R::Element::is_surely_zero);
            return Err(self.ring.error(ErrorKind::DivisionByZero, message).certain_if(is_zero));
        };
        self.ring.take_as_zero(&self.coefficients[degree + 1..], "the degree of a polynomial")?;
        Ok((&self.coefficients[degree], &self.coefficients[..degree]))
    }
}
