//! What the text of an element of an extension means: exact terms, and the steps that only the field
//! can take.

use super::literal::Literal;

/// `coefficient`·πⁱ·ζʲ·aᵏ, and perhaps times the value of a step. The coefficient's O-term is one of
/// the field: it hides digits of every coordinate.
pub(crate) struct FieldTerm {
    pub(crate) coefficient: Literal,
    /// The exponents of the uniformizer π, the root of unity ζ and the generator a.
    pub(crate) exponents: [i64; 3],
    /// The index of the earlier step whose value is a factor. No other term uses that step.
    pub(crate) step: Option<usize>,
}

/// An operation on one or two sums, whose terms are in the order of their powers.
pub(crate) struct FieldStep {
    pub(crate) operation: FieldOperation,
    pub(crate) operands: Vec<Vec<FieldTerm>>,
    /// The byte to blame if it fails.
    pub(crate) at: usize,
}

#[derive(Clone, Copy)]
pub(crate) enum FieldOperation {
    Product,
    Quotient,
    Power(i64),
    BigOh,
    /// The first sum, if the second is the field's modulus as a polynomial in the generator.
    Modulo,
}
