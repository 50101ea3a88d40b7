//! Digits, and changes of precision and of valuation.

use num_bigint::BigInt;

use super::element::{ExtensionElement, bounded};
use crate::Error;
use crate::algebra::base::Parent;
use crate::error::or_panic;
use crate::ring::watched;

impl ExtensionElement {
    /// The digits that print, from the one at the [valuation](Self::valuation) upwards. Each is a
    /// polynomial in the [residue generator](crate::Extension::residue_generator), given as a
    /// [residue](Self::residue) is, and is the coefficient of a power of the uniformizer.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(5, Model::LatticeCap).build()?, 2, "a")?;
    /// let z = k.parse("(a + 2)*5 + 3*a*5^3 + O(5^4)")?;
    /// assert_eq!(z.digits(), [[2, 1], [0, 0], [0, 3]].map(|digit| digit.map(Into::into)));
    /// # Ok::<(), Error>(())
    /// ```
    #[inline]
    #[track_caller]
    pub fn digits(&self) -> Vec<Vec<BigInt>> {
        if self.is_doubtful() {
            return Vec::new();
        }
        let known = or_panic!(self.as_printed().and_then(Self::nonzero_digits));
        let zero = vec![BigInt::ZERO; self.field.residue_degree()];
        let mut digits = vec![zero; (known.precision - self.floor()).max(0) as usize];
        for (position, digit) in known.terms {
            digits[(position - self.floor()) as usize] =
                digit.into_iter().map(Into::into).collect();
        }
        digits
    }

    /// The element with its coordinates in the basis ζʲ·πⁱ padded with zeros, up to O(π^`precision`)
    /// or the cap. Each that is padded is a new input, independent of every other number.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
    /// let z = Extension::new(&q5.parse_polynomial("x^2 - 5")?, "a")?.parse("2*a + a^2 + O(a^3)")?;
    /// assert_eq!(z.lift_to_precision(6).to_string(), "2*a + a^2 + O(a^6)");
    /// assert_eq!(z.unit_part()?.to_string(), "2 + a + O(a^2)");
    /// assert_eq!(z.checked_shl(2)?.to_string(), "2*a^3 + a^4 + O(a^5)");
    /// # Ok::<(), Error>(())
    /// ```
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn lift_to_precision(&self, precision: i64) -> Self {
        or_panic!(self.checked_lift_to_precision(precision))
    }

    /// [`lift_to_precision`](Self::lift_to_precision), with an error in place of a panic.
    ///
    /// # Errors
    ///
    /// If the base ring is out of memory.
    #[inline]
    #[track_caller]
    pub fn checked_lift_to_precision(&self, precision: i64) -> Result<Self, Error> {
        watched!(self.field, self.checked_lift_to_precision(precision));
        let (weights, _charge) = (self.field.weights(), self.field.charge_to_caller());
        self.field.build(|k| {
            self.variables[k].checked_lift_to_precision(weights.at(k, bounded(precision)))
        })
    }

    /// The element divided by π^(its valuation), for the [uniformizer](crate::Extension::uniformizer) π.
    ///
    /// # Errors
    ///
    /// If the element is indistinguishable from zero.
    #[inline]
    #[track_caller]
    pub fn unit_part(&self) -> Result<Self, Error> {
        watched!(self.field, self.unit_part());
        let _charge = self.field.charge_to_caller();
        if self.is_doubtful() {
            let error = self.undecided("unit part", "its valuation");
            return Err(error.certain_if(self.is_surely_zero()));
        }
        self.checked_shl(-self.floor())
    }

    /// The product by π^`k`, for a `k` of either sign.
    ///
    /// # Errors
    ///
    /// If a valuation would pass its [limit](crate::limits::MAX_EXPONENT).
    #[inline]
    #[track_caller]
    pub fn checked_shl(&self, k: i64) -> Result<Self, Error> {
        watched!(self.field, self.checked_shl(k));
        let (field, _charge) = (&self.field, self.field.charge_to_caller());
        match k {
            _ if field.ramification_index() == 1 => self.times_power_of_prime(k),
            0 => Ok(self.clone()),
            1.. => self.checked_mul(&field.uniformizer_power(k)?),
            ..0 => self.checked_div(&field.uniformizer_power(k.saturating_neg())?),
        }
    }

    #[inline]
    pub(super) fn times_power_of_prime(&self, k: i64) -> Result<Self, Error> {
        self.field.build(|index| self.variables[index].checked_shl(k))
    }
}
