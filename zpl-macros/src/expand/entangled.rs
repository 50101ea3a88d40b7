//! `m[at(1, j)] -= f * m[at(0, j)]`: an assignment whose value reads the place's own variable, and
//! in which the order of the two sides may matter.
//!
//! Rust evaluates the value first for primitive types. For others it borrows the place first, and
//! the value then cannot read it. So a probe picks one of two forms, each in Rust's own order:
//!
//! ```text
//! ValueFirst => m[at(1, j)] -= f * m[at(0, j)],
//! PlaceFirst => match (at(1, j), f * m[at(0, j)]) { (i, value) => m[i] -= value },
//! ```

use quote::{ToTokens, format_ident, quote_spanned};
use syn::Expr;
use syn::visit_mut;

use super::Rewriter;
use super::code::{Bindings, Case, match_expression};
use crate::syntax::place::{Place, indices_mut};
use crate::syntax::source::{Extent, generated};
use crate::syntax::{Operator, as_name, words};

impl Rewriter {
    /// Whether this is `v[i] op= value`, where the value names `v` and the element may not be primitive.
    pub(super) fn is_entangled(&self, expr: &Expr) -> bool {
        let Expr::Binary(assignment) = expr else { return false };
        let (place, value) = (&*assignment.left, &*assignment.right);
        if Operator::of_assigning(&assignment.op).is_none() || !self.facts.is_variable(place) {
            return false;
        }
        let root = Place::of(place).filter(Place::is_indexed).and_then(|it| as_name(it.base));
        self.facts.shape(place).may_take_fractions()
            && root.is_some_and(|root| words(value.to_token_stream()).contains(&root.to_string()))
    }

    pub(super) fn disentangle(&mut self, expr: &mut Expr) {
        let extent = Extent::of(expr);
        let span = generated(extent.first);
        visit_mut::visit_expr_mut(self, expr);
        let Expr::Binary(written) = &*expr else { return };
        let (place, mut reordered) = (&written.left, written.clone());

        let mut ahead = Bindings::default();
        for index in indices_mut(&mut reordered.left) {
            ahead.take(&format_ident!("__i{}", ahead.len() + 1, span = span), index);
        }
        ahead.take(&format_ident!("__value", span = span), &mut reordered.right);

        let arm = |order, code| Case {
            pattern: quote_spanned!(span=> #[allow(unreachable_code)] __zpl::#order(__token)),
            body: quote_spanned!(span=> { __token.go(); #code }),
        };
        let place_first = ahead.around(extent, reordered.to_token_stream()).into_token_stream();
        let arms = [
            arm(quote_spanned!(span=> ValueFirst), written.to_token_stream()),
            arm(quote_spanned!(span=> PlaceFirst), place_first),
        ];
        let probe = quote_spanned! {span=>
            match __zpl::assigned() {
                __probe => {
                    if false {
                        __probe.is_like(&#place)
                    }
                    __probe.order()
                }
            }
        };
        *expr = match_expression(extent, probe, arms);
        self.changes += 1;
    }
}
