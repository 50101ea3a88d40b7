//! Trees that are taken one operator at a time, because exact values may meet in them.

use std::convert::Infallible;

use num_bigint::BigInt;
use num_traits::Zero;

use super::postfix::{TreeLeaf, fold};
use super::single::step;
use crate::error::Error;
use crate::origin::{Expression, Origin};
use crate::step::handle::Padic;
use crate::step::operand::{Operand, ring_of_variables};
use crate::step::operation::Operation;

/// The value of a subtree.
enum Part<'a> {
    Leaf(Operand<'a>),
    /// The result of the user's integer arithmetic.
    Integer(BigInt),
    Number(Padic),
}

impl Part<'_> {
    fn operand(&self) -> Operand<'_> {
        match self {
            Self::Leaf(operand) => *operand,
            Self::Integer(n) => Operand::Big(n),
            Self::Number(number) => Operand::Number(number),
        }
    }
}

/// The value of the tree at `site`, as the operators give it. `old` is its target's value.
#[cold]
pub(crate) fn evaluate(
    site: &'static Expression,
    old: Option<&Padic>,
    operands: &[Operand<'_>],
) -> Result<Padic, Error> {
    let origin = Origin::Expression(site);
    let numbers = old.map(Operand::Number).into_iter().chain(operands.iter().copied());
    ring_of_variables(origin, &numbers.collect::<Vec<_>>())?;
    let leaf = |leaf: TreeLeaf| Part::Leaf(leaf.operand(old, operands));
    let root = fold(site, leaf, |x, operation, y| {
        let (x, y) = (x.operand(), y.operand());
        match integer_step(x, operation, y) {
            Some(IntegerStep { value, .. }) => Ok(Part::Integer(value)),
            None => step(origin, x, operation, y).map(Part::Number),
        }
    });
    root?.operand().number()
}

/// Whether a quotient of two integers in the tree at `site` drops a remainder.
#[cold]
pub(crate) fn truncates(site: &Expression, operands: &[Option<Operand<'_>>]) -> bool {
    let mut truncates = false;
    let leaf = |leaf| match leaf {
        TreeLeaf::Operand(index) => operands[index]?.integer(),
        TreeLeaf::Old => None,
        TreeLeaf::Zero => Some(BigInt::ZERO),
    };
    let mut step = |x: Option<BigInt>, operation, y: Option<BigInt>| {
        let step = integer_step(Operand::Big(&x?), operation, Operand::Big(&y?))?;
        truncates |= step.truncates;
        Some(step.value)
    };
    let Ok(_) = fold(site, leaf, |x, operation, y| Ok::<_, Infallible>(step(x, operation, y)));
    truncates
}

/// An operator between two integers.
pub(crate) struct IntegerStep {
    pub(crate) value: BigInt,
    pub(crate) truncates: bool,
}

/// `None` unless both types are integers', and for a division by zero.
pub(crate) fn integer_step(
    x: Operand<'_>,
    operation: Operation,
    y: Operand<'_>,
) -> Option<IntegerStep> {
    let (x, y) = (x.integer()?, y.integer()?);
    let (value, truncates) = match operation {
        Operation::Add => (x + y, false),
        Operation::Sub => (x - y, false),
        Operation::Mul => (x * y, false),
        Operation::Div => (x.checked_div(&y)?, !(x % y).is_zero()),
    };
    Some(IntegerStep { value, truncates })
}
