//! The walk over values and operators.

use quote::ToTokens;
use syn::{BinOp, Expr, ExprBinary, UnOp};

use super::Walk;
use super::closures::Setting;
use super::context::Context;
use super::control::Jump;
use super::divisions::{Division, Literals};
use super::shape::Shape;
use crate::syntax::literal::Quotient;
use crate::syntax::place::Place;
use crate::syntax::{Operator, as_name, is_assigning, peel};

impl Walk {
    /// Walks an expression that is taken by value.
    pub(super) fn expr(&mut self, expr: &Expr, context: Context) -> Shape {
        let shape = match expr {
            Expr::Paren(paren) => self.expr(&paren.expr, context),
            _ if Place::of(expr).is_none() => self.value(expr, context),
            _ if context == Context::Primitive => self.inspect(expr).shape,
            _ => {
                let located = self.locate(expr);
                self.read_located(expr, located, context)
            }
        };
        self.facts.shapes.insert(expr, shape.clone());
        shape
    }

    fn value(&mut self, expr: &Expr, context: Context) -> Shape {
        match expr {
            Expr::Lit(literal) => Shape::of_literal(&literal.lit),
            Expr::Binary(binary) => self.binary(expr, binary, context),
            Expr::Unary(unary) => {
                let operand = self.expr(&unary.expr, context.of_operand());
                if matches!(unary.op, UnOp::Neg(_))
                    && unary.attrs.is_empty()
                    && context != Context::Primitive
                {
                    self.operation(expr, &operand, &operand);
                    self.negated_divisions(expr, &unary.expr);
                }
                operand.combined(&operand)
            }
            Expr::Call(call) => self.call(call, context),
            Expr::MethodCall(call) => self.method_call(call, context),
            Expr::Macro(call) => self.macro_call(&call.mac),
            Expr::Reference(reference) => self.reference(&reference.expr),
            Expr::RawAddr(address) => self.reference(&address.expr),
            Expr::Try(attempt) => {
                let shape = self.expr(&attempt.expr, Context::Value);
                self.attempted(&attempt.expr);
                shape.unwrapped()
            }
            Expr::Cast(cast) => {
                self.expr(&cast.expr, Context::Primitive);
                self.rule_out(&cast.expr);
                Shape::of_type(&cast.ty, &self.this).or(Shape::Plain)
            }
            Expr::Range(range) => {
                for bound in range.start.iter().chain(&range.end) {
                    self.expr(bound, Context::Primitive);
                }
                Shape::Iterator(Shape::Integer.into())
            }
            Expr::Tuple(tuple) => {
                let inner = if context == Context::Primitive { context } else { Context::Value };
                Shape::Tuple(tuple.elems.iter().map(|part| self.expr(part, inner)).collect())
            }
            Expr::Array(array) => self.sequence(&array.elems),
            Expr::Repeat(repeat) => self.repetition(&repeat.expr),
            Expr::If(choice) => self.if_else(choice, context),
            Expr::Match(choice) => self.match_arms(choice, context),
            Expr::Block(block) => self.labelled_block(block, context),
            Expr::Unsafe(block) => {
                let outer = std::mem::replace(&mut self.is_unsafe, true);
                let shape = self.block(&block.block, context);
                self.is_unsafe = outer;
                shape
            }
            Expr::Closure(closure) => {
                // A closure can be returned without `move` only if it consumes what it captures.
                let runs_once = context == Context::Returned && closure.capture.is_none();
                self.closure(expr, closure, Setting { runs_once, ..Setting::default() });
                Shape::Plain
            }
            _ => {
                self.shapeless(expr);
                Shape::Unknown
            }
        }
    }

    /// Walks the kinds of expression whose value has no known shape.
    fn shapeless(&mut self, expr: &Expr) {
        match expr {
            Expr::Assign(assign) => {
                self.expr(&assign.right, Context::Value);
                self.assign(&assign.left);
            }
            Expr::Struct(value) => {
                for field in &value.fields {
                    self.expr(&field.expr, Context::Value);
                }
                if let Some(path) = value.rest.as_ref().and_then(|rest| self.locate(rest).path) {
                    self.may_move(Some(&path));
                    self.touch(Some(&path.unnamed_fields()));
                }
            }
            Expr::Await(wait) => {
                self.inspect(&wait.base);
            }
            Expr::Async(block) => self.async_block(expr, block),
            Expr::ForLoop(repeat) => self.for_loop(repeat),
            Expr::While(e) => self.while_loop(e.label.as_ref(), Some(&e.cond), &e.body),
            Expr::Loop(e) => self.while_loop(e.label.as_ref(), None, &e.body),
            Expr::Continue(jump) => self.jump(Jump::Continue(jump.label.as_ref())),
            Expr::Break(jump) => {
                if let Some(value) = &jump.expr {
                    self.expr(value, Context::Value);
                }
                self.jump(Jump::Break(jump.label.as_ref()));
            }
            Expr::Return(jump) => {
                if let Some(value) = &jump.expr {
                    self.expr(value, Context::Returned);
                }
                self.jump(Jump::Return);
            }
            Expr::Const(_) | Expr::Infer(_) => {}
            _ => self.opaque(expr.to_token_stream()),
        }
    }

    pub(super) fn sequence<'a>(&mut self, elements: impl IntoIterator<Item = &'a Expr>) -> Shape {
        let shapes: Vec<_> = elements.into_iter().map(|e| self.expr(e, Context::Value)).collect();
        Shape::Sequence(shapes.into_iter().fold(Shape::Unknown, Shape::or).into())
    }

    /// Walks `[element; N]`. An element that is not `Copy` is cloned only if it is known to be p-adic.
    fn repetition(&mut self, element: &Expr) -> Shape {
        let located = self.locate(element);
        let shape = if located.shape.owns_padics() {
            self.read_located(peel(element), located, Context::Value)
        } else {
            self.touch(located.path.as_ref());
            self.may_move(located.path.as_ref());
            located.shape
        };
        Shape::Sequence(shape.into())
    }

    fn reference(&mut self, place: &Expr) -> Shape {
        let located = self.borrow(place);
        if let Some(path) = &located.path {
            self.scopes[path.binding].is_borrowed = true;
            self.may_mutate(path);
        }
        located.shape.reference()
    }

    fn binary(&mut self, expr: &Expr, binary: &ExprBinary, context: Context) -> Shape {
        let ExprBinary { left, op, right, .. } = binary;
        match op {
            BinOp::And(_) | BinOp::Or(_) => {
                let end = self.flow.point();
                self.expr(left, Context::Primitive);
                self.flow.branch(end);
                self.expr(right, Context::Primitive);
                self.flow.go_to(end);
                Shape::Plain
            }
            BinOp::Eq(_)
            | BinOp::Ne(_)
            | BinOp::Lt(_)
            | BinOp::Le(_)
            | BinOp::Gt(_)
            | BinOp::Ge(_) => {
                self.borrow_together([&**left, &**right]);
                if !matches!(op, BinOp::Eq(_) | BinOp::Ne(_)) {
                    self.rule_out(left);
                    self.rule_out(right);
                } else if Quotient::of(left).or(Quotient::of(right)).is_none() {
                    self.note_mistakes_between([left, right], Literals::Truncate);
                }
                Shape::Plain
            }
            _ if is_assigning(op) => {
                self.compound_assignment(expr, binary);
                Shape::Plain
            }
            _ => {
                let first = self.expr(left, context.of_operand());
                let second = self.expr(right, context.of_operand());
                let is_foreign = matches!(
                    op,
                    BinOp::Rem(_) | BinOp::BitAnd(_) | BinOp::BitOr(_) | BinOp::BitXor(_)
                );
                if is_foreign || first == Shape::Float || second == Shape::Float {
                    self.rule_out(left);
                    self.rule_out(right);
                } else if Operator::of(op).is_some() && context != Context::Primitive {
                    self.operation(expr, &first, &second);
                    self.divisions(expr, binary, &first.combined(&second));
                    if first == Shape::Integer && second.is_padic() {
                        self.note_factor(expr, left);
                    }
                }
                first.combined(&second)
            }
        }
    }

    fn compound_assignment(&mut self, expr: &Expr, binary: &ExprBinary) {
        let value = self.expr(&binary.right, Context::Operand);
        let target = self.target(&binary.left);
        self.touch(target.path.as_ref());
        if Operator::of_assigning(&binary.op).is_none() {
            return;
        }
        let (shape, division) = (target.shape, self.facts.division(&binary.right));
        if shape.is_padic() {
            self.note_mistakes(&binary.right, Literals::AreFractions);
        }
        // A counter gains nothing from a formula.
        let is_count = shape.is_integer() || (shape != Shape::Padic && value.is_integer());
        let needs_tree = match division {
            Division::None => false,
            Division::Truncating => shape.may_take_fractions() && !shape.is_integer(),
            Division::Fraction => shape.may_take_fractions(),
        };
        if needs_tree {
            self.facts.operations.insert(expr);
        } else if !is_count {
            self.operation(expr, &shape, &value);
        }
    }

    /// Makes a tree of the operators on matrices, polynomials and series under a `?`, so that their
    /// errors can leave it.
    fn attempted(&mut self, expr: &Expr) {
        let expr = peel(expr);
        let sides = match expr {
            Expr::Binary(binary) if Operator::of(&binary.op).is_some() => {
                [&binary.left, &binary.right]
            }
            Expr::Unary(negation) if matches!(negation.op, UnOp::Neg(_)) => [&negation.expr; 2],
            _ => return,
        };
        self.attempted(sides[0]);
        if !std::ptr::eq(sides[0], sides[1]) {
            self.attempted(sides[1]);
        }
        let is_algebraic = |side: &Expr| {
            let shape = self.facts.shape(side);
            // An operand of `%` has the shape `Scalar`, and may yet be a polynomial.
            shape.is_algebra() || matches!(shape.referent(), Shape::Sequence(_) | Shape::Scalar)
        };
        if sides.iter().any(|side| is_algebraic(side)) {
            self.facts.operations.insert(expr);
        }
    }

    /// Notes that an expression, which has been walked, stands where no `Padic` can.
    fn rule_out(&mut self, expr: &Expr) {
        let expr = peel(expr);
        match expr {
            Expr::Unary(deref) if matches!(deref.op, UnOp::Deref(_)) => self.rule_out(&deref.expr),
            Expr::Path(_) if *self.facts.shape(expr).referent() == Shape::Unknown => {
                self.scalars
                    .extend(as_name(expr).and_then(|name| self.scopes.resolve(&name.to_string())));
            }
            _ => self.forget_tree(expr),
        }
    }

    /// Notes that the operators of this tree are not p-adic after all.
    fn forget_tree(&mut self, expr: &Expr) {
        let expr = peel(expr);
        if self.facts.operations.remove(&std::ptr::from_ref(expr)) {
            match expr {
                Expr::Binary(binary) => {
                    self.forget_tree(&binary.left);
                    self.forget_tree(&binary.right);
                }
                Expr::Unary(negation) => self.forget_tree(&negation.expr),
                _ => {}
            }
        }
    }

    /// Notes an arithmetic operator whose operands have these shapes.
    fn operation(&mut self, expr: &Expr, first: &Shape, second: &Shape) {
        if first.may_be_leaf()
            && second.may_be_leaf()
            && !(first.is_integer() && second.is_integer())
        {
            self.facts.operations.insert(expr);
        }
    }
}
