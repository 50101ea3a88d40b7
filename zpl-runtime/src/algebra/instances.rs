//! The public methods that all [`Vector`]s have, and the types that the attribute takes as [`Mathematical`].

use super::base::Parent;
use super::operators::{Vector, exponent_of_power};
use crate::attribute::{Element, Mathematical};
use crate::error::or_panic;
use crate::ring::watched;
use crate::{
    BaseRing, Error, Integer, LaurentSeriesOver, MatrixOver, MultivariatePolynomial, Padic,
    PolynomialOver, PowerSeriesOver, RingElement,
};

macro_rules! instances {
    ($(<$($R:ident)?> $Type:ty, over $Scalar:ty;)*) => {$(
        impl<$($R: BaseRing)?> $Type {
            /// `self * scalar`.
            ///
            /// # Errors
            ///
            /// If the scalar belongs to another ring.
            #[track_caller]
            pub fn checked_mul_scalar(&self, scalar: &$Scalar) -> Result<Self, Error> {
                watched!(self.scalars(), self.checked_mul_scalar(scalar));
                self.map_with(scalar, RingElement::checked_mul)
            }

            /// `self / scalar`.
            ///
            /// # Errors
            ///
            /// If the scalar is indistinguishable from zero or belongs to another ring.
            #[track_caller]
            pub fn checked_div_scalar(&self, scalar: &$Scalar) -> Result<Self, Error> {
                watched!(self.scalars(), self.checked_div_scalar(scalar));
                self.map_with(scalar, RingElement::checked_div)
            }

            /// The result of `function` in the place of each entry or stored coefficient.
            ///
            /// # Errors
            ///
            /// Those of `function`. Also if it returns an element of another ring.
            #[track_caller]
            pub fn map(
                &self,
                function: impl FnMut(&$Scalar) -> Result<$Scalar, Error>,
            ) -> Result<Self, Error> {
                watched!(self.scalars(), self.map(function));
                let images = self.coordinates().map(function).collect::<Result<Vec<_>, _>>()?;
                Ok(self.with_coordinates(Parent::adopt_all(self.scalars(), &images)?))
            }

            /// [`pow`](Self::pow) for use in a formula, with an exponent of any integer type.
            ///
            /// # Panics
            ///
            /// Where `pow` returns an error, or cannot take the exponent.
            #[must_use]
            #[track_caller]
            pub fn powi(&self, n: impl Integer) -> Self {
                or_panic!(self.pow(or_panic!(exponent_of_power(&n))))
            }
        }

        impl<$($R: BaseRing)?> Element for $Type {}
        impl<$($R: BaseRing)?> Mathematical for $Type {}
    )*};
}

instances! {
    <R> MatrixOver<R>, over R::Element;
    <R> PolynomialOver<R>, over R::Element;
    <R> PowerSeriesOver<R>, over R::Element;
    <R> LaurentSeriesOver<R>, over R::Element;
    <> MultivariatePolynomial, over Padic;
}

impl<R: BaseRing> Mathematical for crate::Bezout<R> {}
impl<R: BaseRing> Mathematical for crate::Cluster<R> {}
impl<R: BaseRing> Mathematical for crate::Eigenpair<R> {}
impl<R: BaseRing> Mathematical for crate::Eigenvectors<R> {}
impl<R: BaseRing> Mathematical for crate::ResidueField<R> {}
impl<R: BaseRing> Mathematical for crate::Roots<R> {}
impl<R: BaseRing> Mathematical for crate::Smith<R> {}
impl Mathematical for crate::MultivariateRing {}
impl Mathematical for crate::NewtonPolygon {}
