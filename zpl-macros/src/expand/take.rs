//! Takes an expression tree apart into its leaves, and leaves behind its plain form.
//!
//! A leaf that only names a variable or a field is borrowed by the fused form and written out by
//! the plain one. Any other is evaluated once, ahead of both, in the scrutinee of a `match`: that
//! keeps its temporaries alive to the end of the statement, as they were.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::VisitMut;
use syn::{BinOp, Expr};

use super::Rewriter;
use super::code::{bracket_left, spanning, stand_in};
use super::formula::Node;
use super::plain::{Exact, Needs, probe_negated};
use super::tree::{Borrows, Operand, Order, Tree};
use crate::analysis::{Facts, Shape};
use crate::syntax::place::Place;
use crate::syntax::source::{Extent, generated};
use crate::syntax::{Operator, as_name, integer_literal, peel, peel_mut};

/// A side of an operator.
pub(super) struct Side {
    pub(super) node: Node,
    pub(super) exact: Option<Exact>,
}

impl Tree {
    /// Adds the operands of `expr`, and turns it into its plain form.
    pub(super) fn take(&mut self, rewriter: &mut Rewriter, expr: &mut Expr) -> Node {
        let expr = peel_mut(expr);
        if !rewriter.is_tree(expr) {
            return self.take_leaf(rewriter, expr);
        }
        // Only the whole tree can tell whether a fraction is in a p-adic formula, and it then needs
        // every integer that the fraction meets.
        let outer = self.is_in_fraction;
        self.is_in_fraction |= rewriter.may_be_fraction(expr);
        let node = match (self.order, &mut *expr) {
            (Order::AsWritten(depth), expr)
                if self.effects_left > rewriter.effects(expr) && !self.is_in_fraction =>
            {
                self.take_early(rewriter, expr, depth)
            }
            (_, Expr::Unary(negation)) => {
                let may_be_reference = rewriter.may_be_generic(&negation.expr);
                let node = self.take(rewriter, &mut negation.expr);
                if may_be_reference {
                    probe_negated(&mut negation.expr);
                }
                Node::Negation(node.into())
            }
            (_, expr) => self.take_binary(rewriter, expr),
        };
        self.is_in_fraction = outer;
        node
    }

    fn take_binary(&mut self, rewriter: &mut Rewriter, expr: &mut Expr) -> Node {
        let needs = self.needs(rewriter, expr);
        let Expr::Binary(binary) = expr else { unreachable!("a tree's root is an operator") };
        let operator = Operator::of(&binary.op).expect("a tree's operator is arithmetic");
        let left = self.take_side(rewriter, &mut binary.left);
        let right = self.take_side(rewriter, &mut binary.right);
        if let Some(needs) = needs {
            self.can_fail |= needs.is_attempted;
            needs.meet(expr, [left.exact, right.exact], &self.site);
        } else {
            bracket_left(binary);
        }
        Node::Binary(left.node.into(), operator, right.node.into())
    }

    /// What the plain form of an operator needs, unless it stays as written.
    fn needs(&self, rewriter: &Rewriter, expr: &Expr) -> Option<Needs> {
        let Expr::Binary(binary) = expr else { return None };
        let conversion = rewriter.conversion(expr);
        // Numbers take the plain form only around integer arithmetic that syntax did not show, as in
        // `x / (self.n - k)`, so of their operators only a division is guarded.
        let is_attempted = self.order == Order::LeavesFirst
            && (matches!(binary.op, BinOp::Div(_)) || *rewriter.facts.shape(expr) != Shape::Padic);
        let has_fraction = [&binary.left, &binary.right]
            .iter()
            .any(|side| rewriter.is_fraction(side) || rewriter.may_be_fraction(side));
        (conversion.is_some() || is_attempted || has_fraction).then(|| Needs {
            extent: Extent::of(expr),
            conversion,
            is_attempted,
        })
    }

    /// Takes a side of an operator, which may be a fraction.
    pub(super) fn take_side(&mut self, rewriter: &mut Rewriter, side: &mut Expr) -> Side {
        if !rewriter.is_fraction(side) {
            let site = rewriter
                .may_be_fraction(side)
                .then(|| rewriter.sites.add(side, Extent::of(side), ""));
            let node = self.take(rewriter, side);
            let exact = site.and_then(|site| self.possible_value(rewriter, site, &node));
            return Side { node, exact };
        }
        self.effects_left -= rewriter.effects(side);
        self.has_fraction = true;
        let leaf = self.exact_value(rewriter, side);
        let operand = Operand { leaf: leaf.clone(), borrows: Borrows::Nothing, key: None };
        Side { node: self.add(None, operand, true), exact: Some(Exact::Surely(leaf)) }
    }

    /// Takes a subtree to the left of a call, such as `a * b` in `a * b + f(c)`. Its leaves are read before
    /// the call. At `depth` 0 it is evaluated there too, and is one leaf of the whole.
    fn take_early(&mut self, rewriter: &mut Rewriter, expr: &mut Expr, depth: usize) -> Node {
        self.effects_left -= rewriter.effects(expr);
        let extent = Extent::of(expr);
        if depth == 0 {
            rewriter.visit_expr_mut(expr);
            let name = self.hoist(expr);
            return self.add(None, borrowed(&name, false), false);
        }
        let (root, variables) = rewriter.postpone(expr, Order::AsWritten(depth - 1));
        let name = self.hoist(expr);
        *expr = stand_in(extent, &quote_spanned!(extent.first=> #name.value()));
        let offset = self.variables.len();
        for (at, variable) in variables.into_iter().enumerate() {
            let at = Literal::usize_unsuffixed(at);
            let leaf = quote_spanned!(Span::mixed_site()=> #name.leaf(#at));
            let operand = Operand { leaf, borrows: Borrows::Anything, key: None };
            self.add(Some(&variable.name), operand, variable.is_integer);
        }
        root.renumbered(&mut |index| index + offset).expect("a postponed subtree has no target")
    }

    fn take_leaf(&mut self, rewriter: &mut Rewriter, expr: &mut Expr) -> Node {
        if let Some(value) = integer_literal(expr) {
            let value = Literal::i128_unsuffixed(value);
            let leaf = quote_spanned!(Span::mixed_site()=> __zpl::Leaf::Integer(#value));
            return self.add(None, Operand { leaf, borrows: Borrows::Nothing, key: None }, true);
        }
        let shape = rewriter.facts.shape(expr).clone();
        let is_integer = shape.is_integer();
        let extent = Extent::of(expr);
        let label = as_name(expr).filter(|_| rewriter.facts.is_variable(expr)).cloned();
        self.effects_left -= rewriter.effects(expr);
        let can_wait = self.effects_left == 0;
        let key = rewriter.key(expr);
        let is_target = can_wait && key.is_some() && key == self.target;
        self.has_target |= is_target;

        let operand = match Reach::of(expr, &rewriter.facts) {
            Reach::Named { place, root } if can_wait => {
                let leaf = leaf(place, is_integer);
                let is_number = label.is_some() && shape == Shape::Padic;
                let borrows = if is_number {
                    Borrows::Number(root.clone())
                } else {
                    Borrows::Through(root.clone())
                };
                rewriter.visit_expr_mut(expr);
                Operand { leaf, borrows, key }
            }
            Reach::Indexed if can_wait => {
                // Nothing can be moved out of an index, so a borrow serves both forms.
                syn::visit_mut::visit_expr_mut(rewriter, expr);
                let name = self.next_name("t", expr);
                self.hoisted.push(&name, &quote_spanned!(generated(extent.first)=> &#expr));
                *expr = spanning(extent, quote_spanned!(extent.first=> __zpl::share(#name)));
                let read = reader(is_integer);
                Operand { leaf: quote!(#read(#name)), borrows: Borrows::Anything, key: None }
            }
            _ => borrowed(&self.hoist_computed(rewriter, expr), is_integer),
        };
        if is_target { Node::Target } else { self.add(label.as_ref(), operand, is_integer) }
    }
}

/// How a leaf gets at its value.
enum Reach<'a> {
    /// A name with fields and dereferences, perhaps under `&`.
    Named {
        place: &'a Expr,
        root: &'a Ident,
    },
    Indexed,
    Computed,
}

impl<'a> Reach<'a> {
    fn of(leaf: &'a Expr, facts: &Facts) -> Self {
        let place = match leaf {
            Expr::Reference(reference) if reference.mutability.is_none() => peel(&reference.expr),
            _ => leaf,
        };
        match Place::of(place) {
            Some(parts) if !parts.is_indexed() && facts.is_variable(place) => {
                as_name(parts.base).map_or(Self::Computed, |root| Self::Named { place, root })
            }
            // A `static mut` must not be borrowed.
            Some(parts) if matches!(parts.base, Expr::Path(_)) && !facts.is_variable(place) => {
                Self::Computed
            }
            Some(parts) if parts.is_indexed() && std::ptr::eq(place, leaf) => Self::Indexed,
            _ => Self::Computed,
        }
    }
}

/// The function that reads a leaf. One that is taken for an integer has no partial derivative, so
/// its reader accepts nothing else.
fn reader(is_integer: bool) -> TokenStream {
    let name = Ident::new(if is_integer { "integer" } else { "leaf" }, Span::mixed_site());
    quote_spanned!(Span::mixed_site()=> __zpl::#name)
}

fn leaf(place: &impl ToTokens, is_integer: bool) -> TokenStream {
    let read = reader(is_integer);
    quote_spanned!(Span::mixed_site()=> #read(&#place))
}

fn borrowed(name: &Ident, is_integer: bool) -> Operand {
    Operand { leaf: leaf(name, is_integer), borrows: Borrows::Anything, key: None }
}
