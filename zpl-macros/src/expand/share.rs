//! Reads places without moving them.

use std::ptr;

use proc_macro2::Ident;
use quote::{quote, quote_spanned};
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, ExprRepeat, ExprUnary, Pat, PatReference, Stmt, Token};

use super::Rewriter;
use super::code::{Bindings, Case, block_expression, match_expression, spanning};
use crate::analysis::{Facts, Probe, Sharing};
use crate::syntax::peel;
use crate::syntax::source::{Extent, generated};

impl Rewriter {
    /// Replaces a place by a share of it, if the analysis asks for one.
    pub(super) fn share(&mut self, place: &mut Expr) {
        if let Some(sharing) = self.facts.sharing.remove(&ptr::from_ref(place)) {
            *place = shared(place, sharing);
            self.changes += 1;
        }
    }

    /// `[x; N]` becomes `repeat::<_, { N }>(share(&x))`.
    pub(super) fn repetition(&mut self, expr: &mut Expr) {
        let Expr::Repeat(ExprRepeat { expr: element, len, bracket_token, .. }) = expr else {
            return;
        };
        self.visit_expr_mut(element);
        let user = bracket_token.span.join();
        let len = quote_spanned!(generated(user)=> { #len });
        *expr = Expr::Verbatim(quote_spanned!(user=> __zpl::repeat::<_, #len>(#element)));
        self.changes += 1;
    }

    /// `move || x` becomes `{ let x = share(&x); move || x }`.
    pub(super) fn share_captures(&mut self, closure: &mut Expr) {
        let Some(captures) = self.facts.captures.remove(&ptr::from_ref(closure)) else { return };
        let extent = Extent::of(closure);
        let span = generated(extent.first);
        let shares = captures.iter().map(|capture| {
            let name = &capture.name;
            let value = shared(&Expr::Verbatim(quote!(#name)), capture.sharing);
            if capture.is_mutable {
                // The borrow stands for the closure's own, without which `mut` would be unused.
                quote_spanned!(span=> let _ = &mut #name; #[allow(unused_mut)] let mut #name = #value;)
            } else {
                quote_spanned!(span=> let #name = #value;)
            }
        });
        *closure = block_expression(extent, &quote!(#(#shares)* #closure));
        self.changes += 1;
    }

    /// `for &c in v { .. }` becomes `for &ref c in v { let c = share(c); .. }`, and so for the
    /// parameters of a closure.
    pub(super) fn rewrite_patterns(&mut self, expr: &mut Expr) {
        let mut patterns = ClonedPatterns { facts: &self.facts, shares: Vec::new() };
        match expr {
            Expr::ForLoop(repeat) => {
                patterns.visit_pat_mut(&mut repeat.pat);
                self.changes += patterns.shares.len();
                repeat.body.stmts.splice(0..0, patterns.shares);
            }
            Expr::Closure(closure) => {
                closure.inputs.iter_mut().for_each(|input| patterns.visit_pat_mut(input));
                let shares = patterns.shares;
                self.changes += shares.len();
                match &mut *closure.body {
                    _ if shares.is_empty() => {}
                    Expr::Block(body) => drop(body.block.stmts.splice(0..0, shares)),
                    body => {
                        let (extent, tail) = (Extent::of(body), Stmt::Expr(body.clone(), None));
                        let block = quote_spanned!(generated(extent.first)=> { #(#shares)* #tail });
                        *body = Bindings::default().around(extent, block);
                    }
                }
            }
            _ => {}
        }
    }
}

struct ClonedPatterns<'a> {
    facts: &'a Facts,
    shares: Vec<Stmt>,
}

impl VisitMut for ClonedPatterns<'_> {
    fn visit_pat_reference_mut(&mut self, reference: &mut PatReference) {
        let Pat::Ident(pattern) = &mut *reference.pat else {
            return visit_mut::visit_pat_reference_mut(self, reference);
        };
        if self.facts.cloned_patterns.contains(&ptr::from_ref(pattern)) {
            let (name, mutability) = (&pattern.ident, pattern.mutability.take());
            let span = generated(name.span());
            let share = quote_spanned!(span=> let #mutability #name = __zpl::share(#name););
            self.shares.push(Stmt::Expr(Expr::Verbatim(share), None));
            pattern.by_ref = Some(Token![ref](span));
            reference.and_token.span = span;
        }
    }
}

/// Reads `place` in the way of `sharing`.
fn shared(place: &Expr, sharing: Sharing) -> Expr {
    let extent = Extent::of(place);
    let span = generated(extent.first);
    // An error about this borrow is shown at the user's tokens only if `&` is one of them, but Clippy
    // objects to a `&*` of the user's.
    let is_deref = matches!(place, Expr::Unary(_));
    let borrowed = quote_spanned!(if is_deref { span } else { extent.first }=> &#place);
    let probed = |probe: Probe| {
        let method = match probe {
            Probe::Cloneable => "if_cloneable",
            Probe::Mathematical => "if_mathematical",
            Probe::Number => "if_number",
        };
        let method = Ident::new(method, span);
        quote_spanned!(span=> __zpl::place(#borrowed).#method())
    };
    // Where the probe clones, `go` does not return, and so the borrow checker ignores the move.
    let as_written = quote_spanned!(span=> { __fallback.go(); #place });
    let (probe, fallback) = match (sharing, place) {
        (Sharing::Probed(probe), _) => (probed(probe), as_written),
        (Sharing::CloneOrReborrow(probe), _) => {
            let reborrow = quote_spanned! {span=>
                { use __zpl::Reborrow as _; __fallback.reborrowed((#place).__zpl_reborrow()) }
            };
            (probed(probe), reborrow)
        }
        (Sharing::Pointee, Expr::Unary(ExprUnary { expr: pointer, .. })) => {
            (quote_spanned!(span=> __zpl::place(&#pointer).pointee()), as_written)
        }
        (Sharing::TemporaryPointee, Expr::Unary(ExprUnary { expr: pointer, .. })) => {
            let pointer = peel(pointer);
            return spanning(
                extent,
                quote_spanned!(extent.first=> __zpl::temporary(#pointer).take_pointee()),
            );
        }
        _ => return spanning(extent, quote_spanned!(extent.first=> __zpl::share(#borrowed))),
    };
    let clones = Case {
        pattern: quote_spanned!(span=> __zpl::Shared(__share)),
        body: quote_spanned!(span=> __share),
    };
    let pattern = quote_spanned!(span=> #[allow(unreachable_code)] __zpl::Unshared(__fallback));
    match_expression(extent, probe, [clones, Case { pattern, body: fallback }])
}
