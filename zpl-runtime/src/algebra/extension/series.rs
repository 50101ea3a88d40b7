//! The values of series over an extension.

use super::element::ExtensionElement;
use super::field::Extension;
use crate::algebra::series::PointOver;
use crate::ring::watched;
use crate::{Error, LaurentSeries, LaurentSeriesOver};

impl PointOver<Extension, ()> for ExtensionElement {
    fn as_element(&self) -> Result<Self, Error> {
        Ok(self.clone())
    }
}

impl PointOver<Extension, ()> for &ExtensionElement {
    fn as_element(&self) -> Result<ExtensionElement, Error> {
        Ok(ExtensionElement::clone(self))
    }
}

impl LaurentSeries {
    /// This series over an extension. The two stay correlated.
    ///
    /// # Errors
    ///
    /// If the extension is of another ring.
    #[inline]
    #[track_caller]
    pub fn change_ring(&self, field: &Extension) -> Result<LaurentSeriesOver<Extension>, Error> {
        watched!(self.ring(), self.change_ring(field));
        let numerator = self.numerator().change_ring(field)?;
        LaurentSeriesOver::from(numerator).shift(self.lowest_degree())
    }
}
