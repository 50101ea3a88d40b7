//! The leaves of a tree that are integer arithmetic with a division in it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::visit_mut::VisitMut;
use syn::{BinOp, Expr};

use super::Rewriter;
use super::code::{Bindings, bracket_left};
use super::formula::Node;
use super::plain::Exact;
use super::sites::Site;
use super::tree::Tree;
use crate::analysis::Division;
use crate::syntax::literal::Quotient;
use crate::syntax::source::{Extent, generated};
use crate::syntax::{Operator, peel_mut};

impl Tree {
    /// A side that is integer arithmetic with a quotient of literals, as one leaf. Its other parts
    /// are hoisted, and it is left as its plain form.
    pub(super) fn exact_value(&mut self, rewriter: &mut Rewriter, side: &mut Expr) -> TokenStream {
        if let Some(quotient) = Quotient::of(side) {
            return quotient.to_token_stream();
        }
        let (site, mut leaves) = (rewriter.sites.add(side, Extent::of(side), ""), Vec::new());
        let root = self.take_integers(rewriter, side, &mut leaves);
        rewriter.exact_call(site, &root, &leaves)
    }

    fn take_integers(
        &mut self,
        rewriter: &mut Rewriter,
        expr: &mut Expr,
        leaves: &mut Vec<TokenStream>,
    ) -> Node {
        let expr = peel_mut(expr);
        let is_fraction = rewriter.facts.division(expr) == Division::Fraction;
        let leaf = match (Quotient::of(expr).filter(|_| is_fraction), expr) {
            (Some(quotient), _) => quotient.to_token_stream(),
            (None, Expr::Binary(binary)) if is_fraction => {
                let operator =
                    Operator::of(&binary.op).expect("only arithmetic passes on a fraction");
                let left = self.take_integers(rewriter, &mut binary.left, leaves);
                let right = self.take_integers(rewriter, &mut binary.right, leaves);
                return Node::Binary(left.into(), operator, right.into());
            }
            (None, Expr::Unary(negation)) if is_fraction => {
                return Node::Negation(
                    self.take_integers(rewriter, &mut negation.expr, leaves).into(),
                );
            }
            (None, expr) => {
                let name = self.hoist_computed(rewriter, expr);
                quote_spanned!(Span::mixed_site()=> __zpl::integer(&#name))
            }
        };
        leaves.push(leaf);
        Node::Variable(leaves.len() - 1)
    }

    /// The value on paper of a subtree at `site` that has been taken, if its leaves are all integers.
    pub(super) fn possible_value(
        &self,
        rewriter: &mut Rewriter,
        site: Site,
        node: &Node,
    ) -> Option<Exact> {
        let mut leaves = Vec::new();
        let root = node.renumbered(&mut |index| {
            leaves.push(self.operands[index].leaf.clone());
            leaves.len() - 1
        })?;
        Some(Exact::Possibly(rewriter.exact_call(site, &root, &leaves)))
    }

    /// Rewrites a leaf and hoists it. If a division in it may truncate, its value is paired with a
    /// flag that tells: `k / 3` becomes
    /// `match (false,) { (mut t,) => (match (k, 3) { (x, y) => { t |= truncates(&x, &y); x / y } }, t) }`.
    pub(super) fn hoist_computed(&mut self, rewriter: &mut Rewriter, expr: &mut Expr) -> Ident {
        let extent = Extent::of(expr);
        if rewriter.facts.division(expr) != Division::Truncating {
            rewriter.visit_expr_mut(expr);
            return self.hoist(expr);
        }
        let span = generated(extent.first);
        let flag = Ident::new("__truncates", span);
        watch_divisions(rewriter, expr, &flag);
        let mut start = Bindings::default();
        start.push(&quote_spanned!(span=> mut #flag), &quote_spanned!(span=> false));
        let pair = start.around(extent, quote_spanned!(span=> (#expr, #flag)));
        self.hoist_with_flag(expr, &pair)
    }
}

impl Rewriter {
    fn exact_call(&mut self, site: Site, root: &Node, leaves: &[TokenStream]) -> TokenStream {
        self.sites.set_tree(site, root);
        quote_spanned!(Span::mixed_site()=> __zpl::exact(#site, [#(#leaves),*]))
    }
}

/// Items that make the compiler warn at these places. On stable Rust a macro can do that only by
/// naming something deprecated.
pub(super) fn warnings(divisions: &[Span]) -> TokenStream {
    let warning = |&span: &Span| quote_spanned!(span=> const _: () = __zpl::INTEGER_DIVISION;);
    divisions.iter().map(warning).collect()
}

fn watch_divisions(rewriter: &mut Rewriter, expr: &mut Expr, flag: &Ident) {
    let expr = peel_mut(expr);
    if rewriter.facts.division(expr) != Division::Truncating {
        return rewriter.visit_expr_mut(expr);
    }
    let extent = Extent::of(expr);
    match expr {
        Expr::Unary(negation) => watch_divisions(rewriter, &mut negation.expr, flag),
        Expr::Binary(binary) => {
            watch_divisions(rewriter, &mut binary.left, flag);
            watch_divisions(rewriter, &mut binary.right, flag);
            if matches!(binary.op, BinOp::Div(_)) {
                let span = generated(extent.first);
                let [x, y] = ["__dividend", "__divisor"].map(|name| Ident::new(name, span));
                let mut sides = Bindings::default();
                sides.take(&x, &mut binary.left);
                sides.take(&y, &mut binary.right);
                let body = quote_spanned!(span=> { #flag |= __zpl::truncates(&#x, &#y); #binary });
                *expr = sides.around(extent, body);
            } else {
                bracket_left(binary);
            }
        }
        _ => {}
    }
}
