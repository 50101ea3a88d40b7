//! Operations that move or change the coefficients one by one.

use super::coefficients::PolynomialOver;
use crate::algebra::operators::Vector;
use crate::algebra::termwise::{count, over_degrees, shifted};
use crate::error::or_panic;
use crate::limits::check_degree;
use crate::ring::watched;
use crate::{BaseRing, Error, Exponent, RingElement};

impl<R: BaseRing> PolynomialOver<R> {
    /// The product by x^`k`. For a negative `k`, the terms of negative degree are dropped.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let f = Polynomial::from_integers(&Ring::zp(5, Model::LatticeCap).build()?, [1, 4, 9])?;
    /// assert!(f.shift(1)?.coefficients() == [0, 1, 4, 9] && f.shift(-1)?.coefficients() == [4, 9]);
    /// assert!(f.truncate(2).coefficients() == [1, 4] && f.reverse()?.coefficients() == [9, 4, 1]);
    /// assert!(f.integral().coefficients() == [0, 1, 2, 3]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the degree passes the [limit](crate::limits::MAX_DEGREE).
    #[track_caller]
    pub fn shift(&self, k: i64) -> Result<Self, Error> {
        watched!(self.ring(), self.shift(k));
        let _charge = self.ring.charge_to_caller();
        if self.coefficients.is_empty() {
            return Ok(self.clone());
        } else if k > 0 {
            check_degree(self.formal_degree().saturating_add(count(k)))?;
        }
        Ok(self
            .with_coordinates(shifted(&self.coefficients, k, self.ring.checked_zero()?).collect()))
    }

    /// The terms of degree below `n`. It states that the others are zero, and is no guess.
    #[must_use]
    pub fn truncate(&self, n: usize) -> Self {
        self.with_coordinates(self.coefficients.iter().take(n).cloned().collect())
    }

    /// xⁿ·f(1/x), for the [degree](Self::degree) n: the coefficients in the opposite order.
    ///
    /// # Errors
    ///
    /// If the degree is a guess that the ring refuses.
    #[track_caller]
    pub fn reverse(&self) -> Result<Self, Error> {
        watched!(self.ring(), self.reverse());
        let length = self.checked_degree()?.map_or(0, |degree| degree + 1);
        Ok(self.with_coordinates(self.coefficients[..length].iter().rev().cloned().collect()))
    }

    /// The integral with the constant term 0. It may leave Z_p.
    #[must_use]
    #[track_caller]
    pub fn integral(&self) -> Self {
        let _charge = self.ring.charge_to_caller();
        let zero = or_panic!(self.ring.checked_zero());
        self.with_coordinates([vec![zero], or_panic!(over_degrees(&self.coefficients, 1))].concat())
    }

    /// The polynomial with O(p^`precision`) added to each of its [coefficients](Self::coefficients).
    /// For an O-term in x, see [`from_polynomial`](crate::PowerSeriesOver::from_polynomial).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let f = z5.parse_polynomial("6*x + 9")?;
    /// assert!(f.map(Padic::teichmuller)?.coefficients() == [-1, 1]);
    /// assert_eq!(f.add_bigoh(1).to_string(), "(1 + O(5))*x + (4 + O(5))");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// Where [`Padic::add_bigoh`](crate::Padic::add_bigoh) does.
    #[must_use]
    #[track_caller]
    pub fn add_bigoh(&self, precision: impl Into<Exponent>) -> Self {
        let (precision, _charge) = (precision.into(), self.ring.charge_to_caller());
        or_panic!(self.map(|c| c.checked_add_bigoh(precision)))
    }
}
