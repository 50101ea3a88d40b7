//! Gives a tree two forms, between which the types of its leaves choose.
//!
//! ```text
//! match dispatch(&[[0, 1]], || [leaf(&a), leaf(&b), leaf(&c)]) {
//!     Plain => a * b + c,
//!     Fused(operands) => operands.create(SITE, |[a, b, c], one| /* value and partials */),
//! }
//! ```
//!
//! The plain form is the user's own expression, so it alone fixes the types and raises the errors.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::VisitMut;
use syn::{BinOp, Expr};

use super::formula::{self, Node, Variable};
use super::tree::{Order, Tree, user_operand};
use super::{Case, Rewriter, match_expression};
use crate::syntax::source::{Extent, generated};

/// A tree that has been taken apart, and where it stood.
pub(super) struct Fusion {
    pub(super) tree: Tree,
    pub(super) root: Node,
    pub(super) site: TokenStream,
    pub(super) extent: Extent,
}

/// What the fused form does with its operands.
pub(super) enum Action {
    Create,
    Postpone,
    /// Assigns through this `&mut`.
    Update(TokenStream),
}

impl Fusion {
    /// The whole expansion.
    pub(super) fn finish(self, plain: &impl ToTokens, action: Action) -> Expr {
        let Self { tree, root, site, extent } = self;
        let span = generated(extent.first);
        let pairs = root.lowest_pairs().into_iter().map(|pair| pair.map(Literal::usize_unsuffixed));
        let pairs = pairs.map(|[i, j]| quote!([#i, #j]));
        let leaves = tree.operands.iter().map(|operand| &operand.leaf);
        let formula = formula::closure(&root, &tree.variables);
        // The user's span, at which a panic is then reported.
        let call = match action {
            Action::Create => quote_spanned!(extent.first=> create(#site, #formula)),
            Action::Postpone => quote_spanned!(extent.first=> postpone(#site, #formula)),
            Action::Update(target) => {
                quote_spanned!(extent.first=> update(#site, #target, #formula))
            }
        };
        let body = quote_spanned! {span=>
            match __zpl::dispatch(&[#(#pairs),*], || [#(#leaves),*]) {
                __zpl::Plain => #plain,
                __zpl::Fused(__operands) => __operands.#call,
            }
        };
        tree.around(extent, body)
    }
}

impl Rewriter {
    /// Takes `expr` apart, and leaves its plain form in its place. Leaves that are the place
    /// `target` become [`Node::Target`].
    pub(super) fn take_apart(
        &mut self,
        expr: &mut Expr,
        binding: &str,
        order: Order,
        target: Option<&Expr>,
    ) -> Fusion {
        let extent = Extent::of(expr);
        let site = self.sites.add(expr, extent, binding);
        let mut tree = Tree::new(self, expr, order, target);
        let root = tree.take(self, expr);
        self.changes += 1;
        Fusion { tree, root, site, extent }
    }

    pub(super) fn fuse(&mut self, expr: &mut Expr, binding: &str) {
        let order = Order::of(expr);
        *expr = self.take_apart(expr, binding, order, None).finish(expr, Action::Create);
    }

    /// Turns a subtree into an `Early`: its plain value, or its operands kept for the whole tree.
    pub(super) fn postpone(&mut self, expr: &mut Expr, order: Order) -> (Node, Vec<Variable>) {
        let fusion = self.take_apart(expr, "", order, None);
        let parts = (fusion.root.clone(), fusion.tree.variables.clone());
        let plain = quote_spanned!(Span::mixed_site()=> __zpl::Early::Done(#expr));
        *expr = fusion.finish(&plain, Action::Postpone);
        parts
    }

    /// The tree in `(tree)?`. A p-adic value becomes a `Result`, and any other stays as it is.
    pub(super) fn fuse_fallible(&mut self, expr: &mut Expr, binding: &str) {
        let fusion = self.take_apart(expr, binding, Order::LeavesFirst, None);
        let span = generated(fusion.extent.first);
        let mut guard = DivisionGuard { site: &fusion.site, extent: fusion.extent, count: 0 };
        guard.visit_expr_mut(expr);
        let mut plain = quote_spanned!(span=> __zpl::attempt(#expr).result());
        if guard.count > 0 {
            plain = quote_spanned!(Span::mixed_site()=> '__tree: { #plain });
        }
        *expr = fusion.finish(&plain, Action::Create);
    }
}

/// Makes the divisions of a plain form leave the tree with their error. The plain form is p-adic
/// too when a tree holds integer arithmetic that syntax did not show, as in `x / (self.n - k)`.
struct DivisionGuard<'a> {
    site: &'a TokenStream,
    extent: Extent,
    count: usize,
}

impl VisitMut for DivisionGuard<'_> {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        syn::visit_mut::visit_expr_mut(self, expr);
        let Expr::Binary(division) = expr else { return };
        if !matches!(division.op, BinOp::Div(_)) {
            return;
        }
        let Self { site, extent, .. } = *self;
        let [x, y] =
            ["__dividend", "__divisor"].map(|name| Ident::new(name, generated(extent.first)));
        let left = std::mem::replace(&mut *division.left, user_operand(extent, &x));
        let right = std::mem::replace(&mut *division.right, user_operand(extent, &y));
        let body = quote_spanned! {Span::mixed_site()=>
            match __zpl::refusal(#site, &#x, &#y) {
                ::core::option::Option::Some(__error) => break '__tree __error,
                ::core::option::Option::None => #division,
            }
        };
        *expr = match_expression(
            extent,
            quote!((#left, #right)),
            [Case { pattern: quote!((#x, #y)), body }],
        );
        self.count += 1;
    }
}
