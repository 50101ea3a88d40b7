//! `(f % g)?`, which is no tree, but returns its error as `(f / g)?` does.
//!
//! ```text
//! match (f, g) { (l, r) => match remainder([l, r]) { None => attempt(l % r).result(), Some(it) => it } }
//! ```

use quote::{format_ident, quote_spanned};
use syn::{BinOp, Expr};

use super::Rewriter;
use super::code::{Bindings, hide_result};
use crate::syntax::peel;
use crate::syntax::source::{Extent, generated};

impl Rewriter {
    /// Whether this is a `%` whose left side may be p-adic.
    pub(super) fn may_be_remainder(&self, expr: &Expr) -> bool {
        matches!(peel(expr), Expr::Binary(binary)
            if matches!(binary.op, BinOp::Rem(_)) && self.facts.shape(&binary.left).may_take_fractions())
    }

    pub(super) fn attempt_remainder(&mut self, expr: &mut Expr) {
        let extent = Extent::of(expr);
        self.visit_sides(expr);
        let Expr::Binary(binary) = expr else { return };
        let span = generated(extent.first);
        let [l, r] = ["__left", "__right"].map(|name| format_ident!("{name}", span = span));
        let mut sides = Bindings::default();
        sides.take(&l, &mut binary.left);
        sides.take(&r, &mut binary.right);
        let terms = quote_spanned!(span=> [__zpl::term(&#l), __zpl::term(&#r)]);
        // The user's span, which an error then names.
        let call = quote_spanned!(extent.first=> __zpl::remainder(#terms));
        let body = quote_spanned! {span=>
            match #call {
                ::core::option::Option::None => __zpl::attempt(#binary).result(),
                ::core::option::Option::Some(__result) => __result,
            }
        };
        *expr = sides.around(extent, body);
        hide_result(expr);
        self.changes += 1;
    }
}
