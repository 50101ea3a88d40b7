//! A valuation or a precision where a number's method takes an `i64`.
//!
//! Were such a parameter generic, `x << k.into()` would not infer. So `x >> x.valuation()` becomes
//! `x >> fitted(x.valuation())`, whose result has the parameter's type.

use quote::quote_spanned;
use syn::{BinOp, Expr, ExprBinary, visit_mut};

use super::Rewriter;
use super::code::spanning;
use crate::analysis::{Shape, gives_exponent};
use crate::syntax::source::Extent;
use crate::syntax::{is_one_of, peel};

/// The runtime's methods whose last parameter is an `i64` for which an `Exponent` may stand.
const METHODS: &[&str] =
    &["approx", "checked_approx", "lift_to_precision", "pow", "random_element", "residue"];

impl Rewriter {
    /// Whether this is a shift or one of the [`METHODS`], and the text shows its argument to be an exponent.
    pub(super) fn takes_exponent(&self, expr: &mut Expr) -> bool {
        parts(expr).is_some_and(|(receiver, argument)| {
            let receiver = self.facts.shape(receiver).referent();
            matches!(receiver, Shape::Padic | Shape::Ring | Shape::Unknown)
                && self.is_exponent(argument)
        })
    }

    pub(super) fn fit_exponent(&mut self, expr: &mut Expr) {
        let Some(extent) = parts(expr).map(|(_, argument)| Extent::of(argument)) else { return };
        visit_mut::visit_expr_mut(self, expr);
        let Some((_, argument)) = parts(expr) else { return };
        let value = peel(argument);
        *argument = spanning(extent, quote_spanned!(extent.first=> __zpl::fitted(#value)));
        self.changes += 1;
    }

    fn is_exponent(&self, expr: &Expr) -> bool {
        *self.facts.shape(expr) == Shape::Exponent
            || match peel(expr) {
                Expr::Binary(e) => self.is_exponent(&e.left) || self.is_exponent(&e.right),
                Expr::Unary(e) => self.is_exponent(&e.expr),
                Expr::MethodCall(e) => gives_exponent(&e.method.to_string()),
                _ => false,
            }
    }
}

/// The two sides of a shift, or the receiver and the last argument of one of the [`METHODS`].
fn parts(expr: &mut Expr) -> Option<(&Expr, &mut Expr)> {
    use BinOp::{Shl, ShlAssign, Shr, ShrAssign};
    match expr {
        Expr::MethodCall(call) if is_one_of(&call.method, METHODS) => {
            Some((&call.receiver, call.args.last_mut()?))
        }
        Expr::Binary(ExprBinary {
            left,
            op: Shl(_) | Shr(_) | ShlAssign(_) | ShrAssign(_),
            right,
            ..
        }) => Some((left, right)),
        _ => None,
    }
}
