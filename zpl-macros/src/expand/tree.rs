//! Takes an expression tree apart into its leaves, and leaves behind its plain form.
//!
//! A leaf that only names a variable or a field is borrowed by the fused form and written out by
//! the plain one. Any other is evaluated once, ahead of both, in the scrutinee of a `match`: that
//! keeps its temporaries alive to the end of the statement, as they were.

use std::mem;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{Expr, ExprAwait};

use super::formula::{Node, Variable};
use super::{Case, Rewriter, block_expression, match_expression};
use crate::analysis::{Facts, Shape};
use crate::syntax::place::Place;
use crate::syntax::source::{Extent, generated};
use crate::syntax::{Operator, as_name, integer_literal, is_pure, peel, peel_mut};

/// How deep postponed subtrees may nest. Each level repeats the formula of the one below, so the
/// expansion of a longer chain of calls would grow as the square of its length.
const MAX_POSTPONED_DEPTH: usize = 16;

/// The parts of a tree.
pub(super) struct Tree {
    pub(super) operands: Vec<Operand>,
    pub(super) variables: Vec<Variable>,
    hoisted: Vec<(Ident, Expr)>,
    /// The text of a place that is to become [`Node::Target`].
    target: Option<String>,
    pub(super) has_target: bool,
    order: Order,
    /// How many leaves with effects are still to come.
    effects_left: usize,
}

/// When the operators to the left of a call are applied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// Before the call unless they are p-adic, in which case they wait to be fused. The number is
    /// how many levels may still wait.
    AsWritten(usize),
    /// After every leaf, so that all of them can fail as one.
    LeavesFirst,
}

impl Order {
    /// The order for a whole tree. Nothing waits across an `.await`, since a future that could
    /// hold a `Padic` would not be `Send`.
    pub(super) fn of(tree: &Expr) -> Self {
        Self::AsWritten(if awaits(tree) { 0 } else { MAX_POSTPONED_DEPTH })
    }
}

/// A leaf as the fused form reads it.
pub(super) struct Operand {
    /// An expression of the type `Leaf`.
    pub(super) leaf: TokenStream,
    pub(super) borrows: Borrows,
    /// The text by which a repeated leaf is known.
    key: Option<String>,
}

/// What a `Leaf` may borrow.
pub(super) enum Borrows {
    Nothing,
    /// This variable, which is a number and no reference.
    Number(Ident),
    /// This variable and what it points to.
    Through(Ident),
    Anything,
}

impl Tree {
    /// An empty tree for the leaves of `expr`.
    pub(super) fn new(
        rewriter: &Rewriter,
        expr: &Expr,
        order: Order,
        target: Option<&Expr>,
    ) -> Self {
        Self {
            operands: Vec::new(),
            variables: Vec::new(),
            hoisted: Vec::new(),
            target: target.and_then(|place| rewriter.key(place)),
            has_target: false,
            order,
            effects_left: rewriter.effects(expr),
        }
    }

    /// Adds the operands of `expr`, and turns it into its plain form.
    pub(super) fn take(&mut self, rewriter: &mut Rewriter, expr: &mut Expr) -> Node {
        let expr = peel_mut(expr);
        if !rewriter.is_tree(expr) {
            return self.take_leaf(rewriter, expr);
        }
        match self.order {
            Order::AsWritten(depth) if self.effects_left > rewriter.effects(expr) => {
                self.take_early(rewriter, expr, depth)
            }
            _ => match expr {
                Expr::Unary(negation) => {
                    Node::Negation(self.take(rewriter, &mut negation.expr).into())
                }
                Expr::Binary(binary) => {
                    let operator =
                        Operator::of(&binary.op).expect("a tree's operator is arithmetic");
                    let left = self.take(rewriter, &mut binary.left);
                    Node::Binary(
                        left.into(),
                        operator,
                        self.take(rewriter, &mut binary.right).into(),
                    )
                }
                _ => unreachable!("a tree's root is an operator"),
            },
        }
    }

    /// A subtree to the left of a call: `a * b` in `a * b + f(c)`.
    fn take_early(&mut self, rewriter: &mut Rewriter, expr: &mut Expr, depth: usize) -> Node {
        self.effects_left -= rewriter.effects(expr);
        let extent = Extent::of(expr);
        if depth == 0 {
            rewriter.visit_expr_mut(expr);
            let name = self.hoist(expr, extent);
            return self.add(None, borrowed(&name, false), false);
        }
        let (root, variables) = rewriter.postpone(expr, Order::AsWritten(depth - 1));
        let name = self.hoist(expr, extent);
        *expr = user_operand(extent, &quote_spanned!(extent.first=> #name.value()));
        let offset = self.variables.len();
        for (at, variable) in variables.into_iter().enumerate() {
            let at = Literal::usize_unsuffixed(at);
            let leaf = quote_spanned!(Span::mixed_site()=> #name.leaf(#at));
            let operand = Operand { leaf, borrows: Borrows::Anything, key: None };
            self.add(Some(&variable.name), operand, variable.is_integer);
        }
        root.shifted(offset)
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
                rewriter.operand(expr, user_operand);
                Operand { leaf, borrows, key }
            }
            Reach::Indexed if can_wait => {
                // Nothing can be moved out of an index, so a borrow serves both forms.
                syn::visit_mut::visit_expr_mut(rewriter, expr);
                *expr = Expr::Verbatim(quote_spanned!(generated(extent.first)=> &#expr));
                let name = self.hoist(expr, extent);
                *expr = Expr::Verbatim(quote_spanned!(extent.first=> __zpl::share(#name)));
                let read = reader(is_integer);
                Operand { leaf: quote!(#read(#name)), borrows: Borrows::Anything, key: None }
            }
            _ => {
                rewriter.visit_expr_mut(expr);
                borrowed(&self.hoist(expr, extent), is_integer)
            }
        };
        if is_target { Node::Target } else { self.add(label.as_ref(), operand, is_integer) }
    }

    /// Moves `expr` to the scrutinee, and puts its new name in its place.
    pub(super) fn hoist(&mut self, expr: &mut Expr, extent: Extent) -> Ident {
        let name = format_ident!("__t{}", self.hoisted.len() + 1, span = generated(extent.first));
        self.hoisted.push((name.clone(), mem::replace(expr, user_operand(extent, &name))));
        name
    }

    fn add(&mut self, label: Option<&Ident>, operand: Operand, is_integer: bool) -> Node {
        let repeats = |other: &Operand| operand.key.is_some() && other.key == operand.key;
        if let Some(index) = self.operands.iter().position(repeats) {
            return Node::Variable(index);
        }
        let index = self.operands.len();
        // A formula shows the user's names where they can serve as its own.
        let is_usable = |label: &&Ident| {
            let text = label.to_string();
            text != "self"
                && text.starts_with(|c: char| c.is_ascii_lowercase())
                && self.variables.iter().all(|other| other.name != **label)
        };
        let mut name =
            label.filter(is_usable).cloned().unwrap_or_else(|| format_ident!("__x{}", index + 1));
        name.set_span(Span::mixed_site());
        self.variables.push(Variable { name, is_integer });
        self.operands.push(operand);
        Node::Variable(index)
    }

    /// `body`, after the leaves that are evaluated ahead.
    pub(super) fn around(self, extent: Extent, body: TokenStream) -> Expr {
        if self.hoisted.is_empty() {
            // The scrutinee in `body` must not outlive it: a future that held it would not be `Send`.
            return block_expression(extent, body);
        }
        let (names, values): (Vec<_>, Vec<_>) = self.hoisted.into_iter().unzip();
        let span = generated(extent.first);
        let pattern = quote_spanned!(span=> (#(#names,)*));
        match_expression(extent, quote_spanned!(span=> (#(#values,)*)), [Case { pattern, body }])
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

impl Rewriter {
    /// Rewrites an operand of an operator that stays as the user wrote it.
    pub(super) fn operand(&mut self, operand: &mut Expr, wrap: fn(Extent, &Expr) -> Expr) {
        let extent = self.facts.is_rewritten(operand).then(|| Extent::of(operand));
        self.visit_expr_mut(operand);
        if let Some(extent) = extent
            && matches!(operand, Expr::Match(_) | Expr::Block(_))
        {
            *operand = wrap(extent, operand);
        }
    }

    /// The text by which a place is known again in the same tree. There is none where a macro wrote
    /// the function, since hygiene can then tell apart two names that look alike.
    fn key(&self, place: &Expr) -> Option<String> {
        self.sites.source.is_as_written.then(|| peel(place).to_token_stream().to_string())
    }

    /// Whether the expression is an operator that may be fused.
    pub(super) fn is_tree(&self, expr: &Expr) -> bool {
        self.facts.is_operation(expr)
            && !matches!(expr, Expr::Binary(binary) if Operator::of(&binary.op).is_none())
    }

    /// How many leaves of the tree may do something that the program can see.
    pub(super) fn effects(&self, expr: &Expr) -> usize {
        let expr = peel(expr);
        match expr {
            Expr::Binary(e) if self.is_tree(expr) => self.effects(&e.left) + self.effects(&e.right),
            Expr::Unary(e) if self.is_tree(expr) => self.effects(&e.expr),
            _ => {
                let only_reads = matches!(expr, Expr::Reference(_))
                    || Place::of(expr).is_some()
                    || *self.facts.shape(expr) == Shape::Integer;
                usize::from(!(only_reads && is_pure(expr)))
            }
        }
    }
}

/// Whether the expression holds an `.await`.
fn awaits(expr: &Expr) -> bool {
    struct Finder(bool);
    impl Visit<'_> for Finder {
        fn visit_expr_await(&mut self, _: &ExprAwait) {
            self.0 = true;
        }
    }
    let mut finder = Finder(false);
    finder.visit_expr(expr);
    finder.0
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

/// Generated code as an operand of the user's operator. The parentheses are the user's, since an
/// operator between two generated tokens would panic at the attribute's line.
pub(super) fn user_operand(extent: Extent, code: &impl ToTokens) -> Expr {
    Expr::Verbatim(quote_spanned!(extent.first=> (#code)))
}

/// The same for the right side of `=` or `op=`, where parentheses would raise a warning.
pub(super) fn user_right_side(extent: Extent, code: &impl ToTokens) -> Expr {
    Expr::Verbatim(quote_spanned!(extent.first=> __zpl::identity(#code)))
}
