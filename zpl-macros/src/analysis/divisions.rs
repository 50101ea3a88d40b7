//! Divisions of integers, which a p-adic formula must not take in silence.

use syn::spanned::Spanned;
use syn::{BinOp, Block, Expr, ExprBinary, Stmt};

use super::Walk;
use super::shape::Shape;
use crate::syntax::literal::Quotient;
use crate::syntax::{integer_literal, peel};

/// The divisions of integers in a piece of arithmetic that is not known to be p-adic.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Division {
    #[default]
    None,
    /// A division such as `k / 3`, which has a variable and so stays integer arithmetic.
    Truncating,
    /// A division such as `1 / 2`, of literals and with a remainder, which in a p-adic formula is a fraction.
    Fraction,
}

/// Whether a quotient of literals is a fraction where it stands, as in `x + 1 / 2`, or is truncated, as in
/// `ring.exact(1 / 2)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Literals {
    AreFractions,
    Truncate,
}

impl Walk {
    /// Notes the divisions in `left op right`, which has been walked and has this shape. Where they
    /// may meet a p-adic value the operator becomes a tree, even if it cannot be fused.
    pub(super) fn divisions(&mut self, expr: &Expr, binary: &ExprBinary, shape: &Shape) {
        let ExprBinary { left, op, right, .. } = binary;
        self.note_mistakes_between([left, right], Literals::AreFractions);
        let below = self.facts.division(left).max(self.facts.division(right));
        let own = match (op, shape.is_integer()) {
            (BinOp::Div(_), true) => match Quotient::of(expr) {
                Some(quotient) if quotient.is_integer() => Division::None,
                Some(_) => Division::Fraction,
                None => Division::Truncating,
            },
            _ => Division::None,
        };
        let is_tree = match below {
            Division::None => false,
            Division::Truncating => {
                [left, right].iter().any(|it| self.facts.shape(it).is_algebra())
            }
            Division::Fraction => shape.may_take_fractions() || *shape == Shape::BigInt,
        };
        if is_tree {
            self.facts.operations.insert(expr);
        }
        let passed_on = match below {
            Division::Fraction if *shape != Shape::Padic => below,
            _ if shape.is_integer() => own.max(below),
            _ => Division::None,
        };
        self.set_division(expr, passed_on);
    }

    /// Notes the divisions in `expr`, which is `-inner`.
    pub(super) fn negated_divisions(&mut self, expr: &Expr, inner: &Expr) {
        let division = self.facts.division(inner);
        if division == Division::Fraction && self.facts.is_operation(peel(inner)) {
            self.facts.operations.insert(expr);
        }
        self.set_division(expr, division);
    }

    /// Notes the divisions in `expr` that are surely mistakes, given that it meets something
    /// p-adic. `1 / n` is one, since it is 0 for every n but ±1; other quotients may be exact.
    pub(super) fn note_mistakes(&mut self, expr: &Expr, literals: Literals) {
        let is_integer = matches!(self.facts.shape(expr), Shape::Integer | Shape::BigInt);
        let tails = match peel(expr) {
            Expr::Binary(binary) if is_integer && self.facts.division(expr) != Division::None => {
                let is_mistake = match Quotient::of(expr) {
                    Some(_) => literals == Literals::Truncate,
                    None => {
                        matches!(binary.op, BinOp::Div(_))
                            && matches!(integer_literal(&binary.left), Some(1 | -1))
                    }
                };
                if is_mistake {
                    return self.facts.mistaken_divisions.push(binary.op.span());
                }
                self.note_mistakes(&binary.left, literals);
                return self.note_mistakes(&binary.right, literals);
            }
            Expr::Unary(negation) => return self.note_mistakes(&negation.expr, literals),
            Expr::Reference(borrow) => vec![Some(&*borrow.expr)],
            Expr::Block(block) => vec![tail(&block.block)],
            Expr::If(choice) => {
                vec![tail(&choice.then_branch), choice.else_branch.as_ref().map(|it| &*it.1)]
            }
            Expr::Match(choice) => choice.arms.iter().map(|arm| Some(&*arm.body)).collect(),
            _ => return,
        };
        tails.into_iter().flatten().for_each(|it| self.note_mistakes(it, Literals::Truncate));
    }

    /// Notes the [mistakes](Self::note_mistakes) in each of two sides, if the other is p-adic.
    pub(super) fn note_mistakes_between(&mut self, sides: [&Expr; 2], literals: Literals) {
        for (side, other) in [(sides[0], sides[1]), (sides[1], sides[0])] {
            if self.facts.shape(other).is_padic() {
                self.note_mistakes(side, literals);
            }
        }
    }

    fn set_division(&mut self, expr: &Expr, division: Division) {
        if division != Division::None {
            self.facts.divisions.insert(peel(expr), division);
        }
    }
}

fn tail(block: &Block) -> Option<&Expr> {
    match block.stmts.last()? {
        Stmt::Expr(value, None) => Some(value),
        _ => None,
    }
}
