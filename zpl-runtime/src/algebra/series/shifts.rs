//! Powers of t: the valuation, shifts and padding.

use std::iter::repeat_n;

use super::coefficients::PowerSeriesOver;
use crate::algebra::base::Coefficient;
use crate::algebra::operators::Vector;
use crate::algebra::termwise::shifted;
use crate::ring::watched;
use crate::{BaseRing, Error};

impl<R: BaseRing> PowerSeriesOver<R> {
    /// The degree of the first coefficient that is distinguishable from zero, or the number of
    /// [terms](Self::terms) if there is none.
    ///
    /// The coefficients before it [count as guesses](crate::Ring::number_of_guesses), unless they
    /// are exact zeros.
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let t = PowerSeries::variable(&Ring::zp(5, Model::LatticeCap).build()?, 6)?;
    /// assert_eq!((5 * t.pow(2)? + t.pow(3)?).valuation()?, 2);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the ring refuses a guess.
    #[track_caller]
    pub fn valuation(&self) -> Result<usize, Error> {
        let _charge = self.ring.charge_to_caller();
        let zeros = self.coefficients.iter().take_while(|c| c.tests_zero()).count();
        self.ring.take_as_zero(&self.coefficients[..zeros], "the valuation of a series")?;
        Ok(zeros)
    }

    /// The product by t^`k`. For a negative `k`, the terms of negative degree are dropped.
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let f = 3 + PowerSeries::variable(&Ring::zp(5, Model::LatticeCap).build()?, 3)?;
    /// assert!(f.shift(2)?.coefficients() == [0, 0, 3, 1, 0]);
    /// assert!(f.shift(-1)?.coefficients() == [1, 0]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the terms pass the [limit](crate::limits::MAX_SERIES_TERMS).
    #[track_caller]
    pub fn shift(&self, k: i64) -> Result<Self, Error> {
        watched!(self.ring(), self.shift(k));
        let _charge = self.ring.charge_to_caller();
        Self::new(&self.ring, shifted(&self.coefficients, k, self.ring.checked_zero()?))
    }

    /// The known terms, padded with exact zeros up to O(t^`terms`), as a Newton step needs.
    ///
    /// A series that has that many terms already is unchanged.
    ///
    /// ```
    /// use zpl_runtime::{PowerSeries, prelude::*};
    ///
    /// let f = 1 - PowerSeries::variable(&Ring::zp(5, Model::LatticeCap).build()?, 4)?;
    /// let u = f.add_bigoh(2).inverse()?.lift_to_precision(4)?;
    /// assert!((&u * (2 - &f * &u)).coefficients() == [1, 1, 1, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `terms` passes the [limit](crate::limits::MAX_SERIES_TERMS).
    #[track_caller]
    pub fn lift_to_precision(&self, terms: usize) -> Result<Self, Error> {
        watched!(self.ring(), self.lift_to_precision(terms));
        Self::padded(&self.ring, &self.coefficients, terms.max(self.terms()))
    }

    /// How many coefficients at the start are zero whatever the unknown digits are.
    pub(super) fn leading_zeros(&self) -> usize {
        self.coefficients.iter().take_while(|c| c.is_surely_zero()).count()
    }

    /// The coefficients after the [leading zeros](Self::leading_zeros).
    pub(super) fn after_zeros(&self) -> &[R::Element] {
        &self.coefficients[self.leading_zeros()..]
    }

    /// t^`k` times the series with these coefficients.
    pub(super) fn times_power(
        &self,
        k: usize,
        coefficients: Vec<R::Element>,
    ) -> Result<Self, Error> {
        let zero = (k > 0).then(|| self.ring.checked_zero()).transpose()?;
        Ok(self.with_coordinates(repeat_n(zero, k).flatten().chain(coefficients).collect()))
    }
}
