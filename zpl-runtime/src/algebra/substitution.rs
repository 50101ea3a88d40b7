//! The value of a polynomial in an algebra over its coefficients.

use super::base::Coefficient;
use super::operators::{Constants, Vector};
use crate::ring::watched;
use crate::{
    BaseRing, Error, ExtensionElement, LaurentSeriesOver, MatrixOver, Polynomial, PolynomialOver,
    PowerSeriesOver, Ring,
};

impl<R: BaseRing> PolynomialOver<R> {
    /// The value at a square matrix, a power series, a Laurent series or an element, by Horner's rule.
    /// A polynomial over Q_p also takes an element of an extension.
    ///
    /// ```
    /// use zpl_runtime::{Extension, PowerSeries, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeProved).build()?;
    /// let m = Matrix::from_integers(&q5, [[1, 2], [3, 5]])?;
    /// let f = m.charpoly()?;
    /// assert!(f.substitute(&m)?.is_zero());
    /// assert!(f.substitute(&(PowerSeries::variable(&q5, 2)? + 1))?.coefficients() == [-6, -4]);
    /// assert!(f.substitute(&Extension::new(&f, "a")?.generator())? == 0);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `x` is over another ring or is a matrix that is not square, or if a product of series fails.
    #[allow(private_bounds, reason = "the types are listed above")]
    #[track_caller]
    pub fn substitute<T: Argument<R>>(&self, x: &T) -> Result<T, Error> {
        watched!(self.ring(), self.substitute(x));
        let _charge = self.ring().charge_to_caller();
        x.value_of(self)
    }
}

/// What a polynomial over `R` has a value at.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no element, matrix or series over the ring of this polynomial",
    note = "for a value at an integer use `evaluate`, and at a polynomial `compose`"
)]
pub(crate) trait Argument<R: BaseRing>: Sized {
    fn value_of(&self, f: &PolynomialOver<R>) -> Result<Self, Error>;
}

impl<R: BaseRing<Element = C>, C: Coefficient<Parent = R>> Argument<R> for C {
    fn value_of(&self, f: &PolynomialOver<R>) -> Result<C, Error> {
        f.horner(&f.ring().adopt(self)?)
    }
}

impl Argument<Ring> for ExtensionElement {
    #[inline]
    fn value_of(&self, f: &Polynomial) -> Result<Self, Error> {
        f.change_ring(self.parent())?.horner(self)
    }
}

macro_rules! arguments {
    ($($Type:ident),*) => {$(
        impl<R: BaseRing> Argument<R> for $Type<R> {
            fn value_of(&self, f: &PolynomialOver<R>) -> Result<Self, Error> {
                self.require_over(f.ring())?;
                let degree = f.coefficients().len().saturating_sub(1);
                let leading = self.pow(0)?.checked_mul_scalar(&f.coefficient(degree))?;
                let mut lower = f.coefficients()[..degree].iter();
                lower.try_rfold(leading, |value, c| value.checked_mul(self)?.plus(c))
            }
        }
    )*};
}

arguments!(MatrixOver, PowerSeriesOver, LaurentSeriesOver);
