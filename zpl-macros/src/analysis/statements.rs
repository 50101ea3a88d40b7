//! The walk over blocks, statements and patterns, and which bindings get a `delete`.

use quote::ToTokens;
use syn::visit::Visit;
use syn::{Block, Expr, FnArg, Item, Local, Pat, PatIdent, ReceiverKind, Signature, Stmt};

use super::closures::NamedClosure;
use super::context::Context;
use super::flow::{Event, MovePath};
use super::scope::BindingId;
use super::shape::Shape;
use super::{Declared, Walk};
use crate::syntax::place::Place;
use crate::syntax::{peel, words};

/// A `let` statement.
pub(super) struct Declaration {
    local: *const Local,
    bindings: Vec<BindingId>,
    start: Start,
    shadows: bool,
}

/// How the bindings of a `let` get their values.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Start {
    /// Later, or only in some configurations.
    Uncertain,
    /// From a tree that may be fused.
    Tree,
    Other,
}

/// Where a pattern stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    /// The pattern may fail to match, so a capitalised name in it is a constant or a variant.
    Refutable,
    Irrefutable,
    /// Irrefutable and followed by a body, in which a name under `&` can be cloned.
    BeforeBody,
}

impl Walk {
    pub(super) fn bind_parameters(&mut self, signature: &Signature) -> Vec<BindingId> {
        let mark = self.scopes.open();
        for parameter in &signature.inputs {
            match parameter {
                FnArg::Typed(typed) => {
                    // With `#[cfg]`, another parameter may have the same name.
                    let shape =
                        typed.attrs.is_empty().then(|| Shape::of_type(&typed.ty, &self.this));
                    self.bind(&typed.pat, &shape.unwrap_or_default(), Position::Irrefutable);
                }
                FnArg::Receiver(receiver) => {
                    let shape = match &receiver.kind {
                        ReceiverKind::Value => self.this.clone(),
                        ReceiverKind::Typed(_, ty) => Shape::of_type(ty, &self.this),
                        _ => self.this.clone().reference(),
                    };
                    let id = self.scopes.declare(&receiver.self_token.into(), shape, 0);
                    self.scopes[id].is_mutable = receiver.mutability.is_some();
                }
            }
        }
        let parameters = self.scopes.since(mark);
        parameters.iter().for_each(|&id| self.scopes[id].is_parameter = true);
        parameters
    }

    /// Walks a block whose value goes to `context`.
    pub(super) fn block(&mut self, block: &Block, context: Context) -> Shape {
        let mark = self.scopes.open();
        let mut shape = Shape::Unknown;
        for (at, statement) in block.stmts.iter().enumerate() {
            match statement {
                Stmt::Expr(tail, None) if at + 1 == block.stmts.len() => {
                    shape = self.expr(tail, context);
                }
                Stmt::Expr(expr, _) => {
                    self.expr(expr, Context::Value);
                }
                Stmt::Local(local) => self.local(local),
                Stmt::Macro(call) => {
                    self.macro_call(&call.mac);
                }
                Stmt::Item(Item::Macro(definition)) => {
                    for word in words(definition.mac.tokens.clone()) {
                        if let Some(id) = self.scopes.resolve(&word) {
                            self.scopes[id].is_in_macro = true;
                        }
                    }
                }
                Stmt::Item(_) => {}
            }
        }
        self.scopes.close(mark);
        shape
    }

    fn local(&mut self, local: &Local) {
        let first_read = self.reads.len();
        let (mut shape, mut start) = (Shape::Unknown, Start::Uncertain);
        if let Some(init) = &local.init {
            shape = self.scrutinee(&init.expr, [&local.pat]);
            start =
                if self.facts.is_operation(peel(&init.expr)) { Start::Tree } else { Start::Other };
            if let Some((_, otherwise)) = &init.diverge {
                let matched = self.flow.point();
                self.flow.branch(matched);
                self.expr(otherwise, Context::Value);
                self.flow.here = matched;
            }
        }
        let mark = self.scopes.open();
        let is_refutable = local.init.as_ref().is_some_and(|init| init.diverge.is_some());
        let position = if is_refutable { Position::Refutable } else { Position::Irrefutable };
        self.bind(&local.pat, &shape, position);

        let bindings = self.scopes.since(mark);
        if let (&[name], Some(Expr::Closure(_))) =
            (&bindings[..], local.init.as_ref().map(|init| &*init.expr))
        {
            self.named_closures.push(NamedClosure { name, reads: first_read..self.reads.len() });
        }
        let hidden: Vec<BindingId> = (bindings.iter())
            .filter_map(|&id| self.scopes.named(&self.scopes[id].name.to_string()).nth(1))
            .collect();
        if local.attrs.iter().any(|attribute| attribute.path().is_ident("cfg")) {
            // Later uses of these names may be uses of the bindings that they hide.
            start = Start::Uncertain;
            for &id in bindings.iter().chain(&hidden) {
                self.scopes[id].shape = Shape::Unknown;
                self.scopes[id].may_be_moved = true;
            }
        }
        self.declarations.push(Declaration { local, bindings, start, shadows: !hidden.is_empty() });
    }

    /// Walks an expression that is matched against patterns.
    pub(super) fn scrutinee<'a>(
        &mut self,
        expr: &Expr,
        patterns: impl IntoIterator<Item = &'a Pat>,
    ) -> Shape {
        if Place::of(expr).is_none() {
            return self.expr(expr, Context::Value);
        }
        let mut names = Names::default();
        let mut takes_whole = true;
        for pattern in patterns {
            names.visit_pat(pattern);
            takes_whole &= is_name(pattern);
        }
        let only_moves = names.by_value > 0 && names.by_reference == 0;
        if only_moves && takes_whole {
            return self.expr(expr, Context::Value);
        }
        let located = self.locate(expr);
        if only_moves && located.shape.owns_padics() {
            return self.read_located(peel(expr), located, Context::Value);
        }
        if let Some(path) = &located.path {
            self.scopes[path.binding].is_borrowed |= names.by_reference > 0;
            self.may_mutate(path);
            self.may_move(Some(path));
            self.touch(Some(&path.clone().unnamed_fields()));
        }
        located.shape
    }

    pub(super) fn bind_refutable(&mut self, pattern: &Pat, shape: &Shape) {
        self.bind(pattern, shape, Position::Refutable);
    }

    /// Binds the pattern of a `for` loop or of a closure's parameter.
    pub(super) fn bind_cloning(&mut self, pattern: &Pat, shape: &Shape) {
        self.bind(pattern, shape, Position::BeforeBody);
    }

    fn bind(&mut self, pattern: &Pat, shape: &Shape, position: Position) {
        let mut bind = |pattern: &Pat, shape: &Shape| self.bind(pattern, shape, position);
        match pattern {
            Pat::Ident(name) => {
                self.bind_name(name, shape, position);
            }
            Pat::Reference(reference) => match &*reference.pat {
                Pat::Ident(name) if position == Position::BeforeBody && is_name(&reference.pat) => {
                    let id = self.bind_name(name, &shape.pointee(), position);
                    self.reference_patterns.extend(id.map(|id| (std::ptr::from_ref(name), id)));
                }
                inner => bind(inner, &shape.pointee()),
            },
            Pat::Type(typed) => {
                let shape = Shape::of_type(&typed.ty, &self.this).or(shape.clone());
                self.bind(&typed.pat, &shape, position);
            }
            Pat::Tuple(tuple) => {
                let parts = match shape.referent() {
                    Shape::Tuple(parts) if parts.len() == tuple.elems.len() => &parts[..],
                    _ => &[],
                };
                for (at, element) in tuple.elems.iter().enumerate() {
                    bind(element, &parts.get(at).map(|part| shape.part(part)).unwrap_or_default());
                }
            }
            Pat::Slice(slice) => slice.elems.iter().for_each(|part| bind(part, &shape.item())),
            Pat::TupleStruct(variant) => {
                let unwraps = variant.path.is_ident("Some") || variant.path.is_ident("Ok");
                let inner = if unwraps { shape.unwrapped() } else { Shape::Unknown };
                variant.elems.iter().for_each(|part| bind(part, &inner));
            }
            Pat::Struct(value) => value.fields.iter().for_each(|f| bind(&f.pat, &Shape::Unknown)),
            // Every alternative binds the same names.
            Pat::Or(choice) => choice.cases.iter().take(1).for_each(|case| bind(case, shape)),
            Pat::Paren(paren) => bind(&paren.pat, shape),
            Pat::Guard(guarded) => bind(&guarded.pat, shape),
            Pat::Macro(_) | Pat::Verbatim(_) => self.opaque(pattern.to_token_stream()),
            _ => {}
        }
    }

    fn bind_name(
        &mut self,
        name: &PatIdent,
        shape: &Shape,
        position: Position,
    ) -> Option<BindingId> {
        if position == Position::Refutable && name.ident.to_string().starts_with(char::is_uppercase)
        {
            return None;
        }
        let mut own = shape.clone();
        if let Some((_, inner)) = &name.subpat {
            self.bind(inner, shape, position);
            own = Shape::Unknown;
        }
        let own = if name.by_ref.is_some() { own.reference() } else { own };
        let id = self.scopes.declare(&name.ident, own, self.closures.len());
        self.scopes[id].is_mutable = name.mutability.is_some();
        self.flow.record(Event::Overwrite(MovePath::whole(id)));
        Some(id)
    }

    /// A binding is deleted explicitly if it may be p-adic and surely still holds its value. An
    /// unused one is not, so that the compiler still warns of it.
    pub(super) fn conclude_deletes(&mut self) {
        let is_deleted = |id: BindingId, start: Start| {
            let binding = &self.scopes[id];
            let may_be_padic = match start {
                Start::Uncertain => false,
                Start::Tree => matches!(binding.shape, Shape::Padic | Shape::Unknown),
                Start::Other => binding.shape == Shape::Padic,
            };
            may_be_padic && binding.is_used && !binding.may_be_moved
        };
        let name = |id: BindingId| self.scopes[id].name.clone();
        for declaration in &self.declarations {
            let (deleted, dropped): (Vec<_>, Vec<_>) =
                declaration.bindings.iter().partition(|&&id| is_deleted(id, declaration.start));
            let is_primitive = |&id: &BindingId| self.scopes[id].shape.is_primitive();
            let needs_own_scope = declaration.shadows
                || declaration.bindings.is_empty()
                || !dropped.iter().all(is_primitive);
            let has_unused = dropped.iter().any(|&id| !self.scopes[id].is_used);
            let deleted = deleted.into_iter().map(name).collect();
            self.facts
                .locals
                .insert(declaration.local, Declared { deleted, needs_own_scope, has_unused });
        }
        let deleted = (self.parameters.iter().copied())
            .filter(|&id| is_deleted(id, Start::Other) && !self.scopes[id].outlives_body());
        self.facts.deleted_parameters = deleted.map(name).collect();
    }
}

/// Whether the pattern binds the whole value, by value.
fn is_name(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(name) => name.by_ref.is_none() && name.subpat.is_none(),
        Pat::Type(typed) => is_name(&typed.pat),
        _ => false,
    }
}

/// Counts the names that patterns bind.
#[derive(Default)]
struct Names {
    by_value: usize,
    by_reference: usize,
}

impl Visit<'_> for Names {
    fn visit_pat_ident(&mut self, name: &PatIdent) {
        match name.by_ref {
            Some(_) => self.by_reference += 1,
            None => self.by_value += 1,
        }
        syn::visit::visit_pat_ident(self, name);
    }
}
