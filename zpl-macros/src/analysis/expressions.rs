//! The walk over operators, calls and macros.

use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{BinOp, Expr, ExprBinary, ExprCall, ExprMethodCall, Macro, Token, UnOp};

use super::closures::Setting;
use super::control::Jump;
use super::flow::MovePath;
use super::shape::Shape;
use super::{Walk, methods};
use crate::syntax::place::Place;
use crate::syntax::std_macro::{Kind, StdMacro};
use crate::syntax::{Operator, as_name, format_captures, is_assigning, is_one_of, last_name, peel};

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Value,
    /// An arithmetic operator takes it.
    Operand,
    /// The function returns it.
    Returned,
    /// It is not p-adic: an index, a condition, the bound of a range, the subject of a cast, or
    /// the result of a function that returns a primitive.
    Primitive,
}

impl Context {
    /// The context of an operand of an expression in this context.
    fn of_operand(self) -> Self {
        if self == Self::Primitive { self } else { Self::Operand }
    }
}

/// Functions of the standard library that run a closure at most once.
const RUN_ONCE: &[&str] = &[
    "spawn",
    "scope",
    "catch_unwind",
    "and_then",
    "or_else",
    "map_err",
    "map_or",
    "map_or_else",
    "ok_or_else",
    "unwrap_or_else",
    "then",
    "or_insert_with",
    "get_or_insert_with",
    "get_or_init",
];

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
                }
                operand.combined(&operand)
            }
            Expr::Call(call) => self.call(call, context),
            Expr::MethodCall(call) => self.method_call(call),
            Expr::Macro(call) => self.macro_call(&call.mac),
            Expr::Reference(reference) => self.reference(&reference.expr),
            Expr::RawAddr(address) => self.reference(&address.expr),
            Expr::Try(attempt) => self.expr(&attempt.expr, Context::Value).unwrapped(),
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

    /// The expressions of which no shape is known.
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

    fn sequence<'a>(&mut self, elements: impl IntoIterator<Item = &'a Expr>) -> Shape {
        let shapes: Vec<_> = elements.into_iter().map(|e| self.expr(e, Context::Value)).collect();
        Shape::Sequence(shapes.into_iter().fold(Shape::Unknown, Shape::or).into())
    }

    /// `[element; N]`, which can repeat what is not `Copy` only if that is known to be p-adic.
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
                }
                Shape::Plain
            }
            _ if is_assigning(op) => {
                let value = self.expr(right, Context::Operand);
                let target = self.target(left);
                self.touch(target.path.as_ref());
                // A counter gains nothing from a formula.
                let is_count = target.shape != Shape::Padic && value.is_integer();
                if Operator::of_assigning(op).is_some() && !is_count && !target.shape.is_integer() {
                    self.operation(expr, &target.shape, &value);
                }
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
                }
                first.combined(&second)
            }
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

    fn forget_tree(&mut self, expr: &Expr) {
        let expr = peel(expr);
        if self.facts.operations.remove(&std::ptr::from_ref(expr)) {
            match expr {
                Expr::Binary(binary) => [&binary.left, &binary.right]
                    .into_iter()
                    .for_each(|side| self.forget_tree(side)),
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

    fn call(&mut self, call: &ExprCall, context: Context) -> Shape {
        let name = last_name(&call.func);
        let is_named = |names: &[&str]| name.is_some_and(|name| is_one_of(name, names));
        let callee = self.inspect(&call.func).path;
        callee.iter().for_each(|path| self.may_mutate(path));
        if is_named(&["drop", "forget"]) {
            for argument in &call.args {
                self.inspect(argument);
            }
            return Shape::Plain;
        }
        if context == Context::Returned && is_named(&["new", "Some", "Ok"]) && call.args.len() == 1
        {
            self.expr(&call.args[0], context);
            return Shape::Unknown;
        }
        let setting = Setting { runs_once: is_named(RUN_ONCE), ..Setting::default() };
        self.arguments(&call.args, setting);
        if is_named(&["exit", "abort"])
            && call.func.to_token_stream().to_string().contains("process")
        {
            self.flow.diverge();
        }
        let Expr::Path(function) = &*call.func else { return Shape::Unknown };
        match (function.path.segments.iter().nth_back(1), name) {
            (Some(owner), Some(name)) => {
                Shape::constructed(&owner.ident.to_string(), &name.to_string())
            }
            _ => Shape::Unknown,
        }
    }

    fn method_call(&mut self, call: &ExprMethodCall) -> Shape {
        let method = call.method.to_string();
        let receiver = self.borrow(&call.receiver);
        if let Some(path) = &receiver.path
            && (receiver.shape != Shape::Padic || methods::of_padic(&method).is_none())
        {
            self.scopes[path.binding].is_receiver = true;
            self.may_move(Some(path));
            self.may_mutate(path);
        }
        let setting = Setting {
            parameters: &methods::closure_parameters(&receiver.shape, &method),
            runs_once: RUN_ONCE.contains(&method.as_str()),
            precedes_arguments: false,
        };
        let arguments = self.arguments(&call.args, setting);
        // The receiver stays borrowed while the arguments are evaluated.
        if !arguments.is_empty() {
            self.touch(receiver.path.as_ref());
        }
        methods::result(&receiver.shape, &method, &arguments)
    }

    fn arguments(
        &mut self,
        arguments: &Punctuated<Expr, Token![,]>,
        setting: Setting<'_>,
    ) -> Vec<Shape> {
        let walk_one = |(at, argument): (usize, &Expr)| match argument {
            Expr::Closure(closure) => {
                let precedes_arguments = at + 1 < arguments.len();
                self.closure(argument, closure, Setting { precedes_arguments, ..setting });
                Shape::Plain
            }
            _ => self.expr(argument, Context::Value),
        };
        arguments.iter().enumerate().map(walk_one).collect()
    }

    pub(super) fn macro_call(&mut self, call: &Macro) -> Shape {
        let Some(parsed) = StdMacro::parse(call) else {
            self.opaque(call.tokens.clone());
            return Shape::Unknown;
        };
        let shape = match (parsed.kind, &parsed.arguments[..]) {
            (Kind::Vec, [element, length]) if parsed.is_repetition() => {
                let shape = self.sequence([element]);
                self.expr(length, Context::Primitive);
                shape
            }
            (Kind::Vec, elements) => self.sequence(elements),
            (Kind::Dbg, [value]) => self.expr(value, Context::Value),
            (Kind::Dbg, values) => {
                Shape::Tuple(values.iter().map(|v| self.expr(v, Context::Value)).collect())
            }
            (Kind::Matches, matched) => {
                for expr in matched {
                    self.inspect(expr);
                }
                self.opaque(parsed.rest.clone());
                Shape::Plain
            }
            (Kind::Panic, arguments) => {
                self.format_arguments(arguments);
                self.flow.diverge();
                Shape::Unknown
            }
            (Kind::Format | Kind::Assert, arguments) => {
                self.format_arguments(arguments);
                Shape::Plain
            }
        };
        self.facts.macros.insert(call, parsed);
        shape
    }

    fn format_arguments(&mut self, arguments: &[Expr]) {
        self.borrow_together(arguments.iter().map(|argument| match argument {
            Expr::Assign(named) => &named.right,
            _ => argument,
        }));
        for literal in arguments.iter().filter(|argument| matches!(argument, Expr::Lit(_))) {
            for name in format_captures(&literal.to_token_stream().to_string()) {
                let path = self.scopes.resolve(&name).map(MovePath::whole);
                self.touch(path.as_ref());
            }
        }
    }
}
