//! Bindings, and the scopes that resolve names to them.

use std::collections::HashSet;
use std::ops::{Index, IndexMut};

use proc_macro2::Ident;

use super::shape::Shape;

/// Identifies a binding. Two bindings with the same name have different ids.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct BindingId(usize);

/// A local variable or a parameter, and what the function does with it.
pub(super) struct Binding {
    pub(super) name: Ident,
    pub(super) shape: Shape,
    pub(super) is_mutable: bool,
    pub(super) is_parameter: bool,
    /// How many closures enclose the declaration.
    pub(super) closure_depth: usize,
    pub(super) is_used: bool,
    /// The binding is an operand of an arithmetic operator somewhere.
    pub(super) is_operand: bool,
    /// A reference or a closure that borrows it may be alive at any of its uses.
    pub(super) is_borrowed: bool,
    /// The binding is the receiver of a method, whose result may borrow it.
    pub(super) is_receiver: bool,
    /// Something may move it, so that only the compiler knows whether it is left to drop.
    pub(super) may_be_moved: bool,
    /// A macro defined in the function names it, so any macro call may use it.
    pub(super) is_in_macro: bool,
}

impl Binding {
    /// Whether this is a parameter that a temporary of the body's last expression may borrow. Before
    /// edition 2024 such a temporary outlives the body, so the parameter gets no `delete`.
    pub(super) fn outlives_body(&self) -> bool {
        self.is_parameter && (self.is_borrowed || self.is_receiver)
    }
}

/// All the bindings so far, and which of them are in scope.
pub(super) struct Scopes {
    bindings: Vec<Binding>,
    visible: Vec<(String, BindingId)>,
    /// The bindings that an earlier walk found not to be p-adic.
    scalars: HashSet<BindingId>,
}

/// The state to which the end of a scope returns.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl Scopes {
    pub(super) fn new(scalars: HashSet<BindingId>) -> Self {
        Self { bindings: Vec::new(), visible: Vec::new(), scalars }
    }

    pub(super) fn declare(
        &mut self,
        name: &Ident,
        shape: Shape,
        closure_depth: usize,
    ) -> BindingId {
        let id = BindingId(self.bindings.len());
        let shape = if self.scalars.contains(&id) { shape.or_scalar() } else { shape };
        self.visible.push((name.to_string(), id));
        self.bindings.push(Binding {
            name: name.clone(),
            shape,
            is_mutable: false,
            is_parameter: false,
            closure_depth,
            is_used: false,
            is_operand: false,
            is_borrowed: false,
            is_receiver: false,
            may_be_moved: false,
            is_in_macro: false,
        });
        id
    }

    /// The bindings in scope that have this name, innermost first.
    pub(super) fn named(&self, name: &str) -> impl Iterator<Item = BindingId> {
        self.visible.iter().rev().filter(move |(text, _)| text == name).map(|(_, id)| *id)
    }

    pub(super) fn resolve(&self, name: &str) -> Option<BindingId> {
        self.named(name).next()
    }

    pub(super) fn open(&self) -> Mark {
        Mark(self.visible.len())
    }

    /// The bindings declared since `mark` that are still in scope.
    pub(super) fn since(&self, mark: Mark) -> Vec<BindingId> {
        self.visible[mark.0..].iter().map(|(_, id)| *id).collect()
    }

    pub(super) fn close(&mut self, mark: Mark) {
        self.visible.truncate(mark.0);
    }

    /// The bindings in scope that a local macro names.
    pub(super) fn in_macros(&self) -> Vec<BindingId> {
        self.since(Mark(0)).into_iter().filter(|&id| self[id].is_in_macro).collect()
    }
}

impl Index<BindingId> for Scopes {
    type Output = Binding;

    fn index(&self, id: BindingId) -> &Binding {
        &self.bindings[id.0]
    }
}

impl IndexMut<BindingId> for Scopes {
    fn index_mut(&mut self, id: BindingId) -> &mut Binding {
        &mut self.bindings[id.0]
    }
}
