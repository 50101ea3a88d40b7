//! Gives a tree two forms, between which the types of its leaves choose.
//!
//! ```text
//! match dispatch(SITE, &[[0, 1]], || [leaf(&a), leaf(&b), leaf(&c)]) {
//!     Plain => a * b + c,
//!     Fused(operands) => operands.create(|[a, b, c], one| /* value and partials */),
//! }
//! ```
//!
//! The plain form is the user's own expression, so it alone fixes the types and raises the errors.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Expr;

use super::Rewriter;
use super::code::hide_result;
use super::formula::{self, Node, Variable};
use super::plain::allow_fractions;
use super::tree::{Order, Tree};
use crate::syntax::source::{Extent, generated};

/// A tree that has been taken apart, and where it stood.
pub(super) struct Fusion {
    pub(super) tree: Tree,
    pub(super) root: Node,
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
        let Self { tree, root, extent } = self;
        let site = tree.site;
        let span = generated(extent.first);
        let pairs = root.lowest_pairs().into_iter().map(|pair| pair.map(Literal::usize_unsuffixed));
        let pairs = pairs.map(|[i, j]| quote!([#i, #j]));
        let leaves = tree.operands.iter().map(|operand| &operand.leaf);
        let formula = formula::closure(&root, &tree.variables);
        // The user's span, at which a panic is then reported.
        let call = match action {
            Action::Create => quote_spanned!(extent.first=> create(#formula)),
            Action::Postpone => quote_spanned!(extent.first=> postpone(#formula)),
            Action::Update(target) => {
                quote_spanned!(extent.first=> update(#target, #formula))
            }
        };
        let mut form =
            quote_spanned!(span=> __zpl::dispatch(#site, &[#(#pairs),*], || [#(#leaves),*]));
        if let flags @ [_, ..] = &tree.flags[..] {
            form = quote_spanned!(span=> __zpl::noted(#site, #(#flags)|*, #form));
        }
        let allowance = tree.has_fraction.then(allow_fractions);
        let body = quote_spanned! {span=>
            match #form {
                #allowance __zpl::Plain => #plain,
                __zpl::Fused(__operands) => __operands.#call,
            }
        };
        // This `match` is needed even with nothing hoisted. It ends the temporaries of `body`, and a future
        // that held those across an `.await` would not be `Send`.
        tree.hoisted.around(extent, body)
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
        let mut tree = Tree::new(self, site, expr, order, target);
        let root = tree.take(self, expr);
        self.sites.set_tree(site, &root);
        self.changes += 1;
        Fusion { tree, root, extent }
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

    /// Rewrites the tree in `(tree)?`. A p-adic value becomes a `Result`, and any other stays as it is.
    pub(super) fn fuse_fallible(&mut self, expr: &mut Expr, binding: &str) {
        let fusion = self.take_apart(expr, binding, Order::LeavesFirst, None);
        let span = generated(fusion.extent.first);
        let mut plain = quote_spanned!(span=> __zpl::attempt(#expr).result());
        if fusion.tree.can_fail {
            plain = quote_spanned!(Span::mixed_site()=> '__tree: { #plain });
        }
        *expr = fusion.finish(&plain, Action::Create);
        hide_result(expr);
    }
}
