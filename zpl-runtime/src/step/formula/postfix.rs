//! Walking the tree of an annotated expression, where its formula cannot serve.

use crate::origin::Expression;
use crate::step::handle::Padic;
use crate::step::operand::Operand;
use crate::step::operation::Operation;

/// A leaf of the tree.
#[derive(Clone, Copy)]
pub(super) enum TreeLeaf {
    /// The operand with this index.
    Operand(usize),
    /// The value of the place that the tree is assigned to.
    Old,
    /// What a negated subtree is subtracted from.
    Zero,
}

impl TreeLeaf {
    pub(super) fn operand<'a>(
        self,
        old: Option<&'a Padic>,
        operands: &[Operand<'a>],
    ) -> Operand<'a> {
        match self {
            Self::Operand(index) => operands[index],
            Self::Old => Operand::Number(old.expect("a tree that reads its target has one")),
            Self::Zero => Operand::Integer(0),
        }
    }
}

/// Runs through [`Expression::postfix`].
pub(super) fn fold<T, E>(
    site: &Expression,
    leaf: impl Fn(TreeLeaf) -> T,
    mut combine: impl FnMut(T, Operation, T) -> Result<T, E>,
) -> Result<T, E> {
    let mut stack = Vec::with_capacity(8);
    let pop = |stack: &mut Vec<T>| stack.pop().expect("an operator follows its operands");
    for word in site.postfix.as_bytes().split(|&byte| byte == b' ') {
        let operation = match word {
            b"+" => Operation::Add,
            b"-" => Operation::Sub,
            b"*" => Operation::Mul,
            b"/" => Operation::Div,
            b"neg" => {
                stack.insert(stack.len() - 1, leaf(TreeLeaf::Zero));
                Operation::Sub
            }
            _ => {
                let index = || word.iter().fold(0, |n, digit| 10 * n + usize::from(digit - b'0'));
                stack.push(leaf(if word == b"old" {
                    TreeLeaf::Old
                } else {
                    TreeLeaf::Operand(index())
                }));
                continue;
            }
        };
        let (y, x) = (pop(&mut stack), pop(&mut stack));
        stack.push(combine(x, operation, y)?);
    }
    Ok(pop(&mut stack))
}
