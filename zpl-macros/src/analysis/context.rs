//! Where an expression stands.

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Value,
    /// An arithmetic operator takes the value.
    Operand,
    /// The function returns the value.
    Returned,
    /// The value is not p-adic: an index, a condition, the bound of a range, the subject of a cast,
    /// or the result of a function that returns a primitive.
    Primitive,
}

impl Context {
    /// The context of an operand of an expression in this context.
    pub(super) fn of_operand(self) -> Self {
        if self == Self::Primitive { self } else { Self::Operand }
    }
}
