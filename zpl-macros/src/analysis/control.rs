//! The walk over branches, loops and jumps.

use syn::{BinOp, Block, Expr, ExprBlock, ExprForLoop, ExprIf, ExprMatch, Label, Lifetime, Pat};

use super::Walk;
use super::context::Context;
use super::flow::Point;
use super::shape::Shape;

/// A construct that a jump can leave.
pub(super) struct Exit {
    kind: ExitKind,
    label: Option<Lifetime>,
    end: Point,
}

enum ExitKind {
    Loop { head: Point },
    Block,
    Closure,
}

impl Exit {
    pub(super) fn of_closure(end: Point) -> Self {
        Self { kind: ExitKind::Closure, label: None, end }
    }
}

/// An expression that does not carry on.
#[derive(Clone, Copy)]
pub(super) enum Jump<'a> {
    Break(Option<&'a Lifetime>),
    Continue(Option<&'a Lifetime>),
    Return,
}

impl Walk {
    pub(super) fn jump(&mut self, jump: Jump<'_>) {
        let target = self.exits.iter().rev().find_map(|exit| {
            let is_named = |label: Option<&Lifetime>| match label {
                Some(label) => exit.label.as_ref().is_some_and(|own| own.ident == label.ident),
                None => matches!(exit.kind, ExitKind::Loop { .. }),
            };
            match (jump, &exit.kind) {
                (Jump::Return, ExitKind::Closure) => Some(exit.end),
                (Jump::Break(label), _) if is_named(label) => Some(exit.end),
                (Jump::Continue(label), ExitKind::Loop { head }) if is_named(label) => Some(*head),
                _ => None,
            }
        });
        if let Some(target) = target {
            self.flow.go_to(target);
        }
        self.flow.diverge();
    }

    /// Carries on where the condition holds, with its bindings in scope, and goes to `otherwise`
    /// where it does not.
    fn condition(&mut self, condition: &Expr, otherwise: Point) {
        match condition {
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                self.condition(&both.left, otherwise);
                self.condition(&both.right, otherwise);
            }
            Expr::Let(test) => {
                let shape = self.scrutinee(&test.expr, [&*test.pat]);
                self.flow.branch(otherwise);
                self.bind_refutable(&test.pat, &shape);
            }
            _ => {
                self.expr(condition, Context::Primitive);
                self.flow.branch(otherwise);
            }
        }
    }

    pub(super) fn if_else(&mut self, choice: &ExprIf, context: Context) -> Shape {
        let (otherwise, end) = (self.flow.point(), self.flow.point());
        let mark = self.scopes.open();
        self.condition(&choice.cond, otherwise);
        let mut shape = self.block(&choice.then_branch, context);
        self.scopes.close(mark);
        self.flow.go_to(end);
        self.flow.here = otherwise;
        if let Some((_, other)) = &choice.else_branch {
            shape = shape.or(self.expr(other, context));
        }
        self.flow.go_to(end);
        shape
    }

    pub(super) fn match_arms(&mut self, choice: &ExprMatch, context: Context) -> Shape {
        let matched = self.scrutinee(&choice.expr, choice.arms.iter().map(|arm| &arm.pat));
        let end = self.flow.point();
        let mut shape = Shape::Unknown;
        for arm in &choice.arms {
            let next = self.flow.point();
            let mark = self.scopes.open();
            self.flow.branch(next);
            self.bind_refutable(&arm.pat, &matched);
            if let Pat::Guard(guarded) = &arm.pat {
                self.condition(&guarded.guard, next);
            }
            shape = shape.or(self.expr(&arm.body, context));
            self.scopes.close(mark);
            self.flow.go_to(end);
            self.flow.here = next;
        }
        self.flow.here = end;
        shape
    }

    pub(super) fn labelled_block(&mut self, block: &ExprBlock, context: Context) -> Shape {
        let end = self.flow.point();
        let label = block.label.as_ref().map(|label| label.name.clone());
        self.exits.push(Exit { kind: ExitKind::Block, label, end });
        let shape = self.block(&block.block, context);
        self.exits.pop();
        self.flow.go_to(end);
        shape
    }

    pub(super) fn for_loop(&mut self, repeat: &ExprForLoop) {
        let item = self.expr(&repeat.expr, Context::Value).item();
        self.repeat(repeat.label.as_ref(), &repeat.body, |walk, end| {
            walk.flow.branch(end);
            walk.bind_cloning(&repeat.pat, &item);
        });
    }

    /// `while condition` or, without one, `loop`.
    pub(super) fn while_loop(
        &mut self,
        label: Option<&Label>,
        condition: Option<&Expr>,
        body: &Block,
    ) {
        self.repeat(label, body, |walk, end| {
            if let Some(condition) = condition {
                walk.condition(condition, end);
            }
        });
    }

    fn repeat(&mut self, label: Option<&Label>, body: &Block, test: impl FnOnce(&mut Self, Point)) {
        let (head, end) = (self.flow.advance(), self.flow.point());
        let label = label.map(|label| label.name.clone());
        let mark = self.scopes.open();
        self.exits.push(Exit { kind: ExitKind::Loop { head }, label, end });
        test(self, end);
        self.block(body, Context::Value);
        self.exits.pop();
        self.scopes.close(mark);
        self.flow.go_to(head);
        self.flow.here = end;
    }
}
