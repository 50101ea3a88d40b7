//! The walk over places: what is read, borrowed and assigned.

use std::ptr;

use proc_macro2::TokenStream;
use syn::{Expr, Member};

use super::Walk;
use super::context::Context;
use super::flow::{Event, MovePath};
use super::scope::BindingId;
use super::shape::Shape;
use super::sharing::{Captured, Form, Ownership, Read, Reader};
use crate::syntax::place::{Place, Step};
use crate::syntax::{as_name, is_one_of, is_pure, peel, words};

/// A place whose base and indices have been walked.
pub(super) struct Located {
    pub(super) shape: Shape,
    /// `None` unless the base is a variable.
    pub(super) path: Option<MovePath>,
    ownership: Ownership,
}

impl Walk {
    /// Evaluates an expression as a place, and does nothing to it yet.
    pub(super) fn locate(&mut self, expr: &Expr) -> Located {
        let Some(place) = Place::of(expr) else {
            let shape = self.expr(expr, Context::Value);
            return Located { shape, path: None, ownership: Ownership::Owned };
        };
        let root = as_name(place.base).and_then(|name| self.scopes.resolve(&name.to_string()));
        let mut shape = match (root, place.base) {
            (Some(id), _) => self.scopes[id].shape.clone(),
            (None, Expr::Path(path)) if place.steps.is_empty() => shape_of_item(&path.path),
            (None, Expr::Path(_)) => Shape::Unknown,
            (None, base) => self.expr(base, Context::Value),
        };
        let mut ownership = Ownership::Owned;
        for step in &place.steps {
            ownership = match (ownership, &shape, step) {
                (Ownership::Borrowed, ..) | (_, Shape::Reference(_), _) | (.., Step::Index(_)) => {
                    Ownership::Borrowed
                }
                (Ownership::Owned, Shape::Tuple(_), _) => Ownership::Owned,
                _ => Ownership::Unknown,
            };
            shape = match step {
                Step::Field(member) => shape.field(member),
                Step::Deref => shape.pointee(),
                Step::Index(index) => {
                    self.note_index(index);
                    shape.indexed(&self.expr(index, Context::Primitive))
                }
            };
        }
        self.facts.shapes.insert(peel(expr), shape.clone());
        if root.is_some() {
            self.facts.variables.insert(peel(expr));
        }
        Located { shape, path: root.map(|id| move_path(id, &place)), ownership }
    }

    /// Notes that a place is taken by value.
    pub(super) fn read_located(
        &mut self,
        expr: &Expr,
        located: Located,
        context: Context,
    ) -> Shape {
        let Located { shape, path, mut ownership } = located;
        let Some(place) = Place::of(expr) else { return shape };
        self.touch(path.as_ref());
        let is_operand = context == Context::Operand;
        let form = match place.steps.last() {
            None => Form::Variable,
            Some(Step::Field(_)) => Form::Field,
            Some(Step::Deref) => Form::Deref,
            Some(Step::Index(_)) => Form::Index,
        };
        match &path {
            Some(path) => {
                self.scopes[path.binding].is_operand |= is_operand && form == Form::Variable
            }
            // No constant or static is p-adic.
            None if matches!(place.base, Expr::Path(_)) => return shape,
            None if is_operand && is_std_borrow(place.base) => ownership = Ownership::Borrowed,
            None => {}
        }
        let may_be_raw = self.is_unsafe
            && ownership != Ownership::Borrowed
            && place.steps.iter().any(|step| matches!(step, Step::Deref));
        if may_be_raw || has_attributes(expr) {
            self.may_move(path.as_ref());
            return shape;
        }
        self.reads.push(Read {
            reader: Reader::Expression(ptr::from_ref(expr)),
            captured: path.as_ref().map_or(Captured::No, |path| self.captured(path.binding)),
            path,
            point: self.flow.here,
            shape: shape.clone(),
            form,
            ownership,
            is_operand,
            is_pure: is_pure(expr),
        });
        shape
    }

    /// Notes that the place is needed here.
    pub(super) fn touch(&mut self, path: Option<&MovePath>) {
        if let Some(path) = path {
            self.scopes[path.binding].is_used = true;
            self.capture(path);
            self.flow.record(Event::Use(path.clone()));
        }
    }

    /// Notes that something out of sight may move the place.
    pub(super) fn may_move(&mut self, path: Option<&MovePath>) {
        if let Some(path) = path {
            self.scopes[path.binding].may_be_moved = true;
        }
    }

    /// Walks a place that is not to be rewritten, and that may be moved.
    pub(super) fn inspect(&mut self, expr: &Expr) -> Located {
        let located = self.borrow(expr);
        self.may_move(located.path.as_ref());
        located
    }

    /// Walks expressions that are all borrowed at once, such as the sides of `==`.
    pub(super) fn borrow_together<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        let paths: Vec<_> = exprs.into_iter().map(|expr| self.borrow(expr).path).collect();
        paths.iter().for_each(|path| self.touch(path.as_ref()));
    }

    /// Walks a place that is borrowed for a moment.
    pub(super) fn borrow(&mut self, expr: &Expr) -> Located {
        let located = self.locate(expr);
        self.touch(located.path.as_ref());
        located
    }

    /// Walks the left side of `=`, which may destructure.
    pub(super) fn assign(&mut self, target: &Expr) {
        match peel(target) {
            Expr::Tuple(tuple) => tuple.elems.iter().for_each(|part| self.assign(part)),
            Expr::Array(array) => array.elems.iter().for_each(|part| self.assign(part)),
            Expr::Call(call) => call.args.iter().for_each(|part| self.assign(part)),
            Expr::Struct(value) => value.fields.iter().for_each(|field| self.assign(&field.expr)),
            target => {
                let Some(path) = self.target(target).path else { return };
                if Place::of(target).is_some_and(|place| place.is_indexed()) {
                    self.touch(Some(&path));
                } else {
                    self.capture(&path);
                    self.flow.record(Event::Overwrite(path));
                }
            }
        }
    }

    /// Walks a place that is about to be changed.
    pub(super) fn target(&mut self, target: &Expr) -> Located {
        let located = self.locate(target);
        if let Some(path) = &located.path {
            self.may_mutate(path);
            if as_name(target).is_some() {
                self.targets.push((peel(target), path.binding));
            }
        }
        located
    }

    /// Notes tokens that cannot be parsed: any variable that they name may be used in any way.
    pub(super) fn opaque(&mut self, tokens: TokenStream) {
        let mut named: Vec<_> =
            words(tokens).iter().filter_map(|w| self.scopes.resolve(w)).collect();
        named.extend(self.scopes.in_macros());
        for id in named {
            let path = MovePath::whole(id);
            self.touch(Some(&path));
            self.may_move(Some(&path));
            self.may_mutate(&path);
            self.scopes[id].is_borrowed = true;
        }
    }
}

fn move_path(binding: BindingId, place: &Place<'_>) -> MovePath {
    let parts = place.steps.iter().map_while(|step| match step {
        Step::Field(Member::Named(name)) => Some(name.to_string()),
        Step::Field(Member::Unnamed(at)) => Some(at.index.to_string()),
        Step::Deref => Some("*".to_owned()),
        Step::Index(_) => None,
    });
    MovePath { binding, parts: parts.collect() }
}

/// The shape of a path that is no known variable: a constant, a function, a unit struct or variant,
/// or a variable that a macro declared.
fn shape_of_item(path: &syn::Path) -> Shape {
    let names: Vec<String> =
        path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    if names.iter().any(|name| Shape::named(name) == Shape::Float) {
        Shape::Float
    } else if names.last().is_some_and(|name| !name.contains(char::is_lowercase)) {
        Shape::Integer
    } else {
        Shape::Unknown
    }
}

/// Whether this is a call, such as `v.last().unwrap()`, that by convention returns a borrow.
fn is_std_borrow(expr: &Expr) -> bool {
    match peel(expr) {
        Expr::Try(attempt) => is_std_borrow(&attempt.expr),
        Expr::MethodCall(call) if is_one_of(&call.method, &["unwrap", "expect"]) => {
            is_std_borrow(&call.receiver)
        }
        Expr::MethodCall(call) => is_one_of(
            &call.method,
            &["borrow", "borrow_mut", "as_ref", "first", "last", "get", "front", "back", "peek"],
        ),
        _ => false,
    }
}

/// Whether a place has an attribute. It is then not rewritten, since `#[cfg]` must stay on the whole of it.
fn has_attributes(place: &Expr) -> bool {
    match place {
        Expr::Path(e) => !e.attrs.is_empty(),
        Expr::Field(e) => !e.attrs.is_empty(),
        Expr::Index(e) => !e.attrs.is_empty(),
        Expr::Unary(e) => !e.attrs.is_empty(),
        _ => false,
    }
}
