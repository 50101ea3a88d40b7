//! From numbers to the residue field.

use num_bigint::BigUint;

use crate::Padic;
use crate::residue::finite::FieldElement;

impl Padic {
    /// The digit at `position` of the centre, which has none below it, in F_p.
    pub(super) fn residue_at(&self, position: i64) -> FieldElement {
        let digit = || self.centre().integer.magnitude() % self.ring().prime().magnitude();
        vec![if self.valuation() == position { digit() } else { BigUint::ZERO }]
    }
}
