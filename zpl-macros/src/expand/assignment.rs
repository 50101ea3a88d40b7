//! Assignments, which can reuse the column of the variable that they replace.
//!
//! `m[i][j] -= f * m[k][j]` takes its own handles to the operands that the place may contain, and
//! only then borrows the place. Its plain form evaluates the right side first too. That is Rust's
//! order for primitives but not for other types, so an assignment is fused only where the two
//! orders cannot be told apart.

use proc_macro2::Ident;
use quote::{ToTokens, quote_spanned};
use syn::visit::{self, Visit};
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Expr, ExprAssign, ExprReference, Macro};

use super::Rewriter;
use super::code::{Bindings, pointee};
use super::formula::Node;
use super::fuse::{Action, Fusion};
use super::plain::Exact;
use super::take::Side;
use super::tree::{Borrows, Order, Tree};
use crate::analysis::{Division, Target};
use crate::syntax::place::{Place, indices_mut};
use crate::syntax::source::{Extent, generated};
use crate::syntax::{Operator, as_name, is_assigning, is_pure, peel, peel_mut, words};

impl Rewriter {
    /// Rewrites `place = value`.
    pub(super) fn assignment(&mut self, expr: &mut Expr) {
        let extent = Extent::of(expr);
        let Expr::Assign(ExprAssign { left, right, .. }) = expr else { return };
        if let (Expr::Tuple(places), Expr::Tuple(values)) = (&mut **left, &mut **right)
            && places.elems.len() == values.elems.len()
        {
            for (place, value) in places.elems.iter().zip(&mut values.elems) {
                self.bound(value, &self.sites.source.quote(place));
            }
            return self.visit_expr_mut(left);
        }
        let binding = self.sites.source.quote(left);
        let is_reusable = self.facts.is_variable(left)
            && is_pure(left)
            && self.facts.target(left) != Target::Immutable;
        if !(self.is_tree(peel(right)) && is_reusable) {
            self.bound(right, &binding);
            return self.visit_expr_mut(left);
        }
        let value = peel_mut(right);
        let order = Order::of(value);
        let mut fusion = self.take_apart(value, &binding, order, Some(left));
        if fusion.tree.has_target {
            let action = self.update(&mut fusion.tree, left);
            *expr = Fusion { extent, ..fusion }.finish(expr, action);
        } else {
            *value = fusion.finish(value, Action::Create);
        }
    }

    /// Rewrites `place op= value`.
    pub(super) fn compound_assignment(&mut self, expr: &mut Expr) {
        let extent = Extent::of(expr);
        let Expr::Binary(assignment) = &*expr else { return };
        let operator = Operator::of_assigning(&assignment.op);
        let Some(operator) =
            operator.filter(|_| self.can_reorder(&assignment.left, &assignment.right))
        else {
            if self.is_entangled(expr) {
                return self.disentangle(expr);
            }
            return visit_mut::visit_expr_mut(self, expr);
        };
        let site = self.sites.add(expr, extent, &self.sites.source.quote(&assignment.left));
        self.changes += 1;

        let Expr::Binary(assignment) = expr else { return };
        let (place, value) = (&mut *assignment.left, &mut *assignment.right);
        let mut tree =
            Tree::new(self, site, value, Order::of(value), Some(&*place).filter(|p| is_pure(p)));
        let Side { node, exact } = tree.take_side(self, value);
        let root = Node::Binary(Node::Target.into(), operator, node.into());
        self.sites.set_tree(site, &root);
        self.visit_expr_mut(place);
        let action = self.update(&mut tree, place);

        let span = generated(extent.first);
        let [at, leaf, name] = ["__place", "__exact", "__value"].map(|it| Ident::new(it, span));
        let mut ahead = Bindings::default();
        if let Some(Exact::Surely(code) | Exact::Possibly(code)) = &exact {
            ahead.push(&leaf, code);
        }
        // As integer arithmetic a fraction may divide by zero, so only the user's operator has it.
        if !matches!(exact, Some(Exact::Surely(_))) {
            ahead.take(&name, value);
        }
        let body = if exact.is_some() {
            let place = std::mem::replace(place, pointee(Extent::of(place), &at));
            let call =
                quote_spanned!(extent.first=> __zpl::assign_exactly(#site, #at, #operator, #leaf));
            quote_spanned!(span=> match &mut #place { #at => if !#call { #assignment } })
        } else {
            assignment.to_token_stream()
        };
        let plain = ahead.around(extent, body);
        *expr = Fusion { tree, root, extent }.finish(&plain, action);
    }

    /// Whether it makes no difference which of the two sides is evaluated first.
    fn can_reorder(&self, place: &Expr, value: &Expr) -> bool {
        let Some(parts) = Place::of(place) else { return false };
        let is_static = matches!(parts.base, Expr::Path(_)) && !self.facts.is_variable(place);
        let is_immutable = self.facts.target(place) == Target::Immutable;
        if is_static || is_immutable {
            return false;
        }
        // Only a tree gives a fraction its value, and no other type has a use for such a quotient.
        if self.facts.division(value) == Division::Fraction {
            return true;
        }
        if writes(place) || writes(value) {
            return false;
        }
        let in_value = words(value.to_token_stream());
        let shared_words = |expr: &Expr| {
            words(expr.to_token_stream()).into_iter().filter(|word| in_value.contains(word))
        };
        match (is_pure(place), self.effects(value) == 0) {
            (true, true) => true,
            (false, false) => false,
            // A call in the place could change what the value reads.
            (false, true) => shared_words(place).next().is_none(),
            // A call in the value could change a field or a length that an index reads. If that is
            // a part of the place's own variable, only primitives compile without the attribute.
            (true, false) => (parts.indices().filter(|index| !reads_only_names(index)))
                .flat_map(shared_words)
                .all(|word| as_name(parts.base).is_some_and(|root| *root == word)),
        }
    }

    /// Borrows the place, after making the operands let go of whatever it may be a part of.
    fn update(&self, tree: &mut Tree, place: &mut Expr) -> Action {
        hoist_indices(tree, place);
        let span = generated(Extent::of(place).first);
        let in_place = words(place.to_token_stream());
        let is_elsewhere = |root: &syn::Ident| !in_place.iter().any(|word| root == word);
        for operand in &mut tree.operands {
            let is_apart = match &operand.borrows {
                Borrows::Nothing => true,
                Borrows::Number(root) => is_elsewhere(root),
                Borrows::Through(root) => {
                    self.facts.target(place) == Target::Unaliased && is_elsewhere(root)
                }
                Borrows::Anything => false,
            };
            if !is_apart {
                let leaf = &operand.leaf;
                operand.leaf = quote_spanned!(span=> #leaf.held());
            }
        }
        Action::Update(quote_spanned!(span=> &mut #place))
    }
}

/// Evaluates ahead the indices that read the place's own variable, as in `v[v.len() - 1]`, since
/// they cannot once it is borrowed.
fn hoist_indices(tree: &mut Tree, place: &mut Expr) {
    let root = Place::of(place).and_then(|parts| as_name(parts.base)).filter(|_| is_pure(place));
    let Some(root) = root.map(ToString::to_string) else { return };
    for index in indices_mut(place).into_iter().rev() {
        if words(index.to_token_stream()).contains(&root) {
            tree.hoist(index);
        }
    }
}

fn reads_only_names(index: &Expr) -> bool {
    match peel(index) {
        Expr::Lit(_) | Expr::Path(_) => true,
        Expr::Binary(e) => reads_only_names(&e.left) && reads_only_names(&e.right),
        Expr::Cast(e) => reads_only_names(&e.expr),
        Expr::Array(e) => e.elems.iter().all(reads_only_names),
        Expr::Tuple(e) => e.elems.iter().all(reads_only_names),
        _ => false,
    }
}

/// Whether the expression assigns, borrows mutably, or hides code that may.
fn writes(expr: &Expr) -> bool {
    struct Finder(bool);
    impl Visit<'_> for Finder {
        fn visit_expr(&mut self, expr: &Expr) {
            self.0 |= matches!(
                expr,
                Expr::Assign(_)
                    | Expr::Verbatim(_)
                    | Expr::Reference(ExprReference { mutability: Some(_), .. })
            );
            visit::visit_expr(self, expr);
        }

        fn visit_bin_op(&mut self, op: &BinOp) {
            self.0 |= is_assigning(op);
        }

        fn visit_macro(&mut self, _: &Macro) {
            self.0 = true;
        }
    }
    let mut finder = Finder(false);
    finder.visit_expr(expr);
    finder.0
}
