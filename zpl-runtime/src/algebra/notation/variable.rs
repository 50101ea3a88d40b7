//! Printing in a variable of the user's choice.

use std::panic::AssertUnwindSafe;

use crate::text::{Style, require_variable_name};
use crate::{BaseRing, Error, LaurentSeriesOver, PolynomialOver, PowerSeriesOver};

/// A polynomial or a series with a name for its variable, to print with `{}` or as
/// [LaTeX](crate::Latex). It comes from [`PolynomialOver::in_variable`] or
/// [`PowerSeriesOver::in_variable`].
pub struct InVariable<'a> {
    /// Every type behind it is unwind safe.
    value: AssertUnwindSafe<&'a dyn Univariate>,
    name: String,
}

impl Clone for InVariable<'_> {
    fn clone(&self) -> Self {
        Self { value: AssertUnwindSafe(self.value.0), name: self.name.clone() }
    }
}

/// What prints in one variable.
pub(super) trait Univariate {
    fn write(&self, style: Style, variable: &str) -> String;
}

impl<R: BaseRing> Univariate for PolynomialOver<R> {
    fn write(&self, style: Style, variable: &str) -> String {
        style.polynomial(self, variable)
    }
}

impl<R: BaseRing> Univariate for PowerSeriesOver<R> {
    fn write(&self, style: Style, variable: &str) -> String {
        style.series(0, self.coefficients(), variable)
    }
}

impl<R: BaseRing> Univariate for LaurentSeriesOver<R> {
    fn write(&self, style: Style, variable: &str) -> String {
        style.series(self.lowest_degree(), self.coefficients(), variable)
    }
}

impl<'a> InVariable<'a> {
    fn new(value: &'a dyn Univariate, name: &str) -> Result<Self, Error> {
        require_variable_name(name)?;
        Ok(Self { value: AssertUnwindSafe(value), name: name.into() })
    }

    pub(super) fn write(&self, style: Style) -> String {
        self.value.write(style, &style.name(&self.name))
    }
}

impl<R: BaseRing> PolynomialOver<R> {
    /// The polynomial as it prints in the variable `name`, in place of x.
    ///
    /// ```
    /// use zpl_runtime::{Latex, prelude::*};
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let f = z5.parse_polynomial("(1 + O(5))*x + O(5^2)")?;
    /// assert_eq!(f.in_variable("theta")?.to_string(), "(1 + O(5))*theta + O(5^2)");
    /// assert_eq!(f.in_variable("theta")?.latex(), r"\left(1 + O(5)\right) \theta + O(5^{2})");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text would not be read back: `name` is `p`, `O`, or not one name.
    pub fn in_variable(&self, name: &str) -> Result<InVariable<'_>, Error> {
        InVariable::new(self, name)
    }
}

impl<R: BaseRing> PowerSeriesOver<R> {
    /// The series as it prints in the variable `name`, in place of t.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let s = z5.parse_series("O(5) + (1 + O(5))*t + O(t^2)")?;
    /// assert_eq!(s.in_variable("q")?.to_string(), "O(5) + (1 + O(5))*q + O(q^2)");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`PolynomialOver::in_variable`].
    pub fn in_variable(&self, name: &str) -> Result<InVariable<'_>, Error> {
        InVariable::new(self, name)
    }
}

impl<R: BaseRing> LaurentSeriesOver<R> {
    /// The series as it prints in the variable `name`, in place of t.
    ///
    /// # Errors
    ///
    /// As [`PolynomialOver::in_variable`].
    pub fn in_variable(&self, name: &str) -> Result<InVariable<'_>, Error> {
        InVariable::new(self, name)
    }
}
