//! Coordinates over Q_p, through which the oracle sees Q_p and its extensions alike.

use zpl_runtime::prelude::*;
use zpl_runtime::{BaseRing, Extension, ExtensionElement};

pub trait Field: BaseRing {
    fn coordinates(z: &Self::Element) -> Vec<Padic>;
    fn with_coordinates(&self, coordinates: Vec<Padic>) -> Self::Element;
}

impl Field for Ring {
    fn coordinates(x: &Padic) -> Vec<Padic> {
        vec![x.clone()]
    }

    fn with_coordinates(&self, mut coordinates: Vec<Padic>) -> Padic {
        coordinates.remove(0)
    }
}

impl Field for Extension {
    fn coordinates(z: &ExtensionElement) -> Vec<Padic> {
        z.coordinates()
    }

    fn with_coordinates(&self, coordinates: Vec<Padic>) -> ExtensionElement {
        self.element(&Polynomial::new(self.base_ring(), coordinates).unwrap()).unwrap()
    }
}
