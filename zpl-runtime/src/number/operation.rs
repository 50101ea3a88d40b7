//! The four operations, and their derivatives.

use super::formula::{Differential, Value};

/// A binary operator.
#[derive(Clone, Copy)]
pub(crate) enum Operation {
    Add,
    Sub,
    Mul,
    Div,
}

impl Operation {
    /// The formula of a single step.
    #[inline(always)]
    pub(crate) fn differential<'a>(self, x: Value<'a>, y: Value<'a>) -> Differential<'a, 2> {
        let (value, one) = (x.apply(self, y), x.pass.one());
        let [dx, dy] = match self {
            Self::Add => [one, one],
            Self::Sub => [one, -one],
            Self::Mul => [one * y, one * x],
            Self::Div => {
                let reciprocal = one / y;
                [reciprocal, -reciprocal * value]
            }
        };
        Differential { value, partials: [(x, dx), (y, dy)] }
    }
}
