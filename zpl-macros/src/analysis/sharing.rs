//! Decides how a place is read where Rust would move it.

use syn::Expr;

use super::flow::{Flow, MovePath, Point};
use super::scope::Binding;
use super::shape::Shape;

/// How to get a value out of a place without moving it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sharing {
    /// Clone it. Its type is p-adic, or would have to be `Copy` without the attribute.
    Clone,
    /// Clone it if its type passes the probe, and otherwise take it as written.
    Probed(Probe),
    /// Clone it, or reborrow it if it is a `&mut`. No branch names it by value, which would make
    /// the enclosing closure capture it by value.
    CloneOrReborrow(Probe),
    /// `*p`: move out of a `Box`, and clone what any other pointer points to.
    Pointee,
    /// `*f()`: a [`Pointee`](Self::Pointee) whose pointer can be evaluated only once.
    TemporaryPointee,
}

/// The types that a probe clones. A type that is not yet inferred passes the probe, and is an error if it
/// later lacks the bound. So each probe is used only where a program without p-adic numbers has it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Probe {
    /// Whatever is `Clone`.
    Cloneable,
    /// Whatever is `Copy`, and the runtime's types, alone or in the standard containers.
    Mathematical,
    /// Numbers and the elements of extensions.
    Number,
}

/// The last step of a place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Variable,
    Field,
    Deref,
    Index,
}

/// Whether Rust lets a value be moved out of a place, apart from any later use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ownership {
    /// The place can be moved out.
    Owned,
    /// The place is behind a reference or an index.
    Borrowed,
    Unknown,
}

/// How often a closure that captures the place's variable may run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Captured {
    No,
    Once,
    Repeatedly,
}

/// What takes the value.
#[derive(Clone, Copy)]
pub(super) enum Reader {
    Expression(*const Expr),
    Closure { closure: *const Expr, is_mutable: bool },
}

/// A use of a place by value.
pub(super) struct Read {
    pub(super) reader: Reader,
    /// `None` for a part of a temporary.
    pub(super) path: Option<MovePath>,
    pub(super) point: Point,
    pub(super) shape: Shape,
    pub(super) form: Form,
    pub(super) ownership: Ownership,
    pub(super) captured: Captured,
    pub(super) is_operand: bool,
    /// The place can be written twice without doing anything twice.
    pub(super) is_pure: bool,
}

impl Read {
    /// How to read the place, whose variable is `root`. `None` leaves the expression as written.
    pub(super) fn sharing(&self, root: Option<&Binding>, flow: &Flow) -> Option<Sharing> {
        if !self.shape.may_be_shared() {
            return None;
        }
        let variable = root.filter(|_| self.form == Form::Variable);
        let is_mathematical =
            self.is_operand || self.shape.owns_padics() || variable.is_some_and(|v| v.is_operand);
        let must_stay = self.ownership == Ownership::Borrowed
            || self.path.as_ref().is_some_and(|path| flow.is_used_after(self.point, path));

        if must_stay {
            let probe = match self.form {
                Form::Index | Form::Deref => Probe::Cloneable,
                Form::Variable | Form::Field => Probe::Mathematical,
            };
            return Some(match self.captured {
                _ if is_mathematical || !self.is_pure => Sharing::Clone,
                Captured::No => Sharing::Probed(probe),
                _ => Sharing::CloneOrReborrow(probe),
            });
        }
        // From here on, this is the last use, and plain Rust may well move the value.
        match (self.captured, self.form) {
            (Captured::Once, _) => None,
            (Captured::Repeatedly, _) if is_mathematical => Some(Sharing::Clone),
            (Captured::Repeatedly, Form::Variable) => Some(Sharing::Probed(Probe::Mathematical)),
            (Captured::Repeatedly, Form::Deref) if self.is_pure => {
                Some(Sharing::CloneOrReborrow(Probe::Cloneable))
            }
            // A probe keeps the move as written, without which Clippy would ask for a reference.
            _ if self.shape == Shape::Padic && variable.is_some_and(Binding::outlives_body) => {
                Some(Sharing::Probed(Probe::Number))
            }
            // A number is cloned even on its last use, so that its binding is still there for its `delete`.
            _ if self.shape == Shape::Padic => Some(Sharing::Clone),
            (_, Form::Variable) => variable
                .is_some_and(|v| v.is_operand && v.is_borrowed)
                .then_some(Sharing::Probed(Probe::Mathematical)),
            (_, Form::Deref) if self.is_pure => Some(Sharing::Pointee),
            (_, Form::Deref) => Some(Sharing::TemporaryPointee),
            _ => (self.ownership == Ownership::Unknown && self.is_pure)
                .then_some(Sharing::Probed(Probe::Number)),
        }
    }
}
