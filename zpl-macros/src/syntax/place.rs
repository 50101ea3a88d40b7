//! Place expressions, such as `self.rows[i].x`.

use syn::{Expr, Member, UnOp};

use super::peel;

/// A base and the projections applied to it.
pub(crate) struct Place<'a> {
    /// A path, or the expression that yields a temporary.
    pub(crate) base: &'a Expr,
    /// From the base outwards.
    pub(crate) steps: Vec<Step<'a>>,
}

/// One projection.
#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    Field(&'a Member),
    Deref,
    Index(&'a Expr),
}

impl<'a> Place<'a> {
    /// Splits a path or a projection; any other expression is a value.
    pub(crate) fn of(expr: &'a Expr) -> Option<Self> {
        let mut base = peel(expr);
        let mut steps = Vec::new();
        loop {
            let (step, inner) = match base {
                Expr::Field(field) => (Step::Field(&field.member), &field.base),
                Expr::Index(index) => (Step::Index(&index.index), &index.expr),
                Expr::Unary(unary) if matches!(unary.op, UnOp::Deref(_)) => {
                    (Step::Deref, &unary.expr)
                }
                _ => break,
            };
            steps.push(step);
            base = peel(inner);
        }
        steps.reverse();
        (!steps.is_empty() || matches!(base, Expr::Path(_))).then_some(Self { base, steps })
    }

    /// The expressions between square brackets.
    pub(crate) fn indices(&self) -> impl Iterator<Item = &'a Expr> {
        self.steps.iter().filter_map(|step| match step {
            Step::Index(index) => Some(*index),
            _ => None,
        })
    }

    /// Whether some step is an index.
    pub(crate) fn is_indexed(&self) -> bool {
        self.indices().next().is_some()
    }
}
