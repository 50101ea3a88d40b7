//! The walk over closures and async blocks, and what they capture.

use std::ops::Range;

use syn::{Expr, ExprAsync, ExprClosure};

use super::Walk;
use super::context::Context;
use super::control::Exit;
use super::flow::{Event, MovePath, Point};
use super::scope::BindingId;
use super::shape::Shape;
use super::sharing::{Captured, Form, Ownership, Read, Reader};

/// A closure or an async block that is being walked.
pub(super) struct Closure {
    runs: Captured,
    entry: Point,
    captures: Vec<CapturedVariable>,
}

struct CapturedVariable {
    binding: BindingId,
    /// Whether the whole variable is captured, and not only fields of it.
    is_whole: bool,
    may_be_mutated: bool,
}

/// A closure that `let` gives a name.
pub(super) struct NamedClosure {
    pub(super) name: BindingId,
    /// The reads in the closure's body, as indices into `Walk::reads`.
    pub(super) reads: Range<usize>,
}

/// What the surroundings tell about a closure.
#[derive(Clone, Copy, Default)]
pub(super) struct Setting<'a> {
    pub(super) parameters: &'a [Shape],
    /// The closure runs at most once, so it may move what it captures.
    pub(super) runs_once: bool,
    /// Further arguments follow the closure, and the compiler may infer its parameters from them. That
    /// fails once the closure is put in a block.
    pub(super) precedes_arguments: bool,
}

impl Walk {
    pub(super) fn closure(&mut self, expr: &Expr, closure: &ExprClosure, setting: Setting<'_>) {
        let runs = if setting.runs_once { Captured::Once } else { Captured::Repeatedly };
        let captures = self.enclose(runs, |walk| {
            for (at, pattern) in closure.inputs.iter().enumerate() {
                let shape = setting.parameters.get(at).cloned().unwrap_or_default();
                walk.bind_cloning(pattern, &shape);
            }
            walk.expr(&closure.body, Context::Value);
        });
        self.hand_over(expr, &captures, closure.capture, setting);
    }

    pub(super) fn async_block(&mut self, expr: &Expr, block: &ExprAsync) {
        let captures = self.enclose(Captured::Once, |walk| {
            walk.block(&block.block, Context::Value);
        });
        self.hand_over(expr, &captures, block.capture, Setting::default());
    }

    /// Walks the body of a closure or an async block as a branch that may run where it is written, and
    /// returns what it captures.
    fn enclose(&mut self, runs: Captured, body: impl FnOnce(&mut Self)) -> Vec<CapturedVariable> {
        let entry = self.flow.advance();
        let end = self.flow.point();
        self.flow.branch(end);
        let mark = self.scopes.open();
        self.closures.push(Closure { runs, entry, captures: Vec::new() });
        self.exits.push(Exit::of_closure(end));
        body(self);
        self.exits.pop();
        self.scopes.close(mark);
        self.flow.go_to(end);
        self.closures.pop().map(|closure| closure.captures).unwrap_or_default()
    }

    /// Notes how a closure takes its `captures`: by value if it has `move`, and else by reference.
    fn hand_over(
        &mut self,
        closure: &Expr,
        captures: &[CapturedVariable],
        moves: Option<syn::Token![move]>,
        setting: Setting<'_>,
    ) {
        for captured in captures {
            let binding = &mut self.scopes[captured.binding];
            if moves.is_none() {
                binding.is_borrowed = true;
                continue;
            }
            let can_rebind = binding.name != "self"
                && (binding.shape.owns_padics()
                    || (captured.is_whole && !setting.precedes_arguments));
            if !can_rebind {
                binding.may_be_moved = true;
                continue;
            }
            let is_mutable = binding.is_mutable && captured.may_be_mutated;
            let shape = binding.shape.clone();
            self.reads.push(Read {
                reader: Reader::Closure { closure, is_mutable },
                path: Some(MovePath::whole(captured.binding)),
                point: self.flow.here,
                shape,
                form: Form::Variable,
                ownership: Ownership::Owned,
                captured: self.captured(captured.binding),
                is_operand: false,
                is_pure: true,
            });
        }
    }

    /// The compiler takes a named closure for `FnOnce` as soon as it names a capture by value. One
    /// that is used again must therefore leave all its captures in place.
    pub(super) fn conclude_named_closures(&mut self) {
        for NamedClosure { name, reads } in &self.named_closures {
            if !self.flow.is_used_twice(*name) {
                continue;
            }
            let depth = self.scopes[*name].closure_depth;
            for read in &mut self.reads[reads.clone()] {
                let is_capture = read
                    .path
                    .as_ref()
                    .is_some_and(|path| self.scopes[path.binding].closure_depth <= depth);
                if is_capture && matches!(read.reader, Reader::Expression(_)) {
                    read.ownership = Ownership::Borrowed;
                }
            }
        }
    }

    /// How often the closures between a binding's declaration and here may run.
    pub(super) fn captured(&self, binding: BindingId) -> Captured {
        let between = &self.closures[self.scopes[binding].closure_depth..];
        between.iter().map(|closure| closure.runs).max().unwrap_or(Captured::No)
    }

    /// Notes that the closures between the variable's declaration and here capture the place.
    pub(super) fn capture(&mut self, path: &MovePath) {
        let binding = path.binding;
        for closure in &mut self.closures[self.scopes[binding].closure_depth..] {
            self.flow.record_at(closure.entry, Event::Use(path.clone()));
            closure.variable(binding).is_whole |= path.parts.is_empty();
        }
    }

    /// Notes that the place may be changed here.
    pub(super) fn may_mutate(&mut self, path: &MovePath) {
        for closure in &mut self.closures[self.scopes[path.binding].closure_depth..] {
            closure.variable(path.binding).may_be_mutated = true;
        }
    }
}

impl Closure {
    fn variable(&mut self, binding: BindingId) -> &mut CapturedVariable {
        let at = self.captures.iter().position(|c| c.binding == binding).unwrap_or_else(|| {
            self.captures.push(CapturedVariable {
                binding,
                is_whole: false,
                may_be_mutated: false,
            });
            self.captures.len() - 1
        });
        &mut self.captures[at]
    }
}
