//! What the search for factors asks of a field, and Q_p's answers.

use crate::algebra::base::Coefficient;
use crate::residue::finite::{FieldElement, FiniteField};
use crate::{BaseRing, Error, Exponent, Padic, Ring};

/// Q_p or an extension, with its uniformizer π.
pub(in crate::algebra) trait LocalField: BaseRing {
    /// This field on intervals with guard digits. Its results hold whatever the unknown digits of
    /// the modulus are.
    fn guarded_field(&self) -> Result<Self, Error>;

    /// The residue field.
    fn residues(&self) -> FiniteField;

    /// The residue of `x`/π^`position`, which is integral and known modulo π.
    fn residue_at(x: &Self::Element, position: i64) -> FieldElement;

    /// How a message names the field.
    fn short_name(&self) -> String;

    /// The centres of elements of this field over any ring, as points over its own.
    fn centres_of(&self, elements: &[Self::Element]) -> Result<Vec<Self::Element>, Error> {
        elements.iter().map(|x| self.ball_of(x, |_| Exponent::Infinite)).collect()
    }
}

/// The field of one or more variables.
pub(super) fn ring_of<C: Coefficient>(elements: &[C]) -> &C::Parent {
    elements[0].parent_if_any().expect("it is no constant")
}

impl LocalField for Ring {
    fn guarded_field(&self) -> Result<Self, Error> {
        Ok(self.guarded())
    }

    fn residues(&self) -> FiniteField {
        FiniteField::prime(self.prime().magnitude())
    }

    fn residue_at(x: &Padic, position: i64) -> FieldElement {
        x.residue_at(position)
    }

    fn short_name(&self) -> String {
        format!("Q_{}", self.prime())
    }
}
