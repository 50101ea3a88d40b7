//! The parts of an expression tree, which `take` collects.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote_spanned};
use syn::visit::Visit;
use syn::{Expr, ExprAwait};

use super::Rewriter;
use super::code::{Bindings, stand_in};
use super::formula::{Node, Variable};
use super::sites::Site;
use crate::analysis::{Division, Shape};
use crate::syntax::place::Place;
use crate::syntax::source::{Extent, generated};
use crate::syntax::{Operator, is_pure, peel};

/// How deep postponed subtrees may nest. Each level repeats the formula of the one below, so the
/// expansion of a longer chain of calls would grow as the square of its length.
const MAX_POSTPONED_DEPTH: usize = 16;

/// The parts of a tree.
pub(super) struct Tree {
    pub(super) operands: Vec<Operand>,
    pub(super) variables: Vec<Variable>,
    pub(super) site: Site,
    /// The leaves that are evaluated ahead of both forms.
    pub(super) hoisted: Bindings,
    /// The names of the `bool`s that tell whether an integer division in a hoisted leaf dropped a remainder.
    pub(super) flags: Vec<Ident>,
    /// Whether the plain form holds a quotient of literals that is not whole.
    pub(super) has_fraction: bool,
    /// Whether the plain form may leave through the label `'__tree`.
    pub(super) can_fail: bool,
    /// The text of a place that is to become [`Node::Target`].
    pub(super) target: Option<String>,
    pub(super) has_target: bool,
    pub(super) order: Order,
    /// Whether the subtree that is being taken is part of one that may be a fraction.
    pub(super) is_in_fraction: bool,
    /// How many leaves with effects are still to come.
    pub(super) effects_left: usize,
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
    pub(super) key: Option<String>,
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
        site: Site,
        expr: &Expr,
        order: Order,
        target: Option<&Expr>,
    ) -> Self {
        Self {
            operands: Vec::new(),
            variables: Vec::new(),
            site,
            hoisted: Bindings::default(),
            flags: Vec::new(),
            has_fraction: false,
            can_fail: false,
            target: target.and_then(|place| rewriter.key(place)),
            has_target: false,
            order,
            is_in_fraction: false,
            effects_left: rewriter.effects(expr),
        }
    }

    /// Evaluates `expr` ahead of both forms, and puts its new name in its place.
    pub(super) fn hoist(&mut self, expr: &mut Expr) -> Ident {
        let name = self.next_name("t", expr);
        self.hoisted.take(&name, expr);
        name
    }

    /// Hoists `pair`, which is the value of `expr` and one of the [`flags`](Self::flags).
    pub(super) fn hoist_with_flag(&mut self, expr: &mut Expr, pair: &Expr) -> Ident {
        let [name, flag] = ["t", "f"].map(|letter| self.next_name(letter, expr));
        self.hoisted.push(&quote_spanned!(name.span()=> (#name, #flag)), pair);
        self.flags.push(flag);
        *expr = stand_in(Extent::of(expr), &name);
        name
    }

    pub(super) fn next_name(&self, letter: &str, at: &Expr) -> Ident {
        let span = generated(Extent::of(at).first);
        format_ident!("__{letter}{}", self.hoisted.len() + 1, span = span)
    }

    pub(super) fn add(
        &mut self,
        label: Option<&Ident>,
        operand: Operand,
        is_integer: bool,
    ) -> Node {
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
}

impl Rewriter {
    /// The text by which a place is known again in the same tree. There is none where a macro wrote
    /// the function, since hygiene can then tell apart two names that look alike.
    pub(super) fn key(&self, place: &Expr) -> Option<String> {
        self.sites.source.is_as_written.then(|| peel(place).to_token_stream().to_string())
    }

    /// Whether the expression is an operator that may be fused.
    pub(super) fn is_tree(&self, expr: &Expr) -> bool {
        self.facts.is_operation(expr)
            && !matches!(expr, Expr::Binary(binary) if Operator::of(&binary.op).is_none())
    }

    /// Whether this is a leaf of integer arithmetic that holds a quotient of literals.
    pub(super) fn is_fraction(&self, expr: &Expr) -> bool {
        self.facts.division(expr) == Division::Fraction && *self.facts.shape(expr) == Shape::Integer
    }

    /// Whether this is a tree that holds a quotient of literals, and whose other leaves may all be
    /// integers.
    pub(super) fn may_be_fraction(&self, expr: &Expr) -> bool {
        self.is_tree(peel(expr))
            && self.facts.division(expr) == Division::Fraction
            && !self.facts.shape(expr).is_padic()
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
