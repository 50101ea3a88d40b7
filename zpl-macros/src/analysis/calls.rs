//! The walk over calls of functions, methods and macros.

use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Expr, ExprCall, ExprMethodCall, Macro, Token};

use super::closures::Setting;
use super::context::Context;
use super::divisions::Literals;
use super::flow::MovePath;
use super::places::Located;
use super::shape::Shape;
use super::{Walk, methods};
use crate::syntax::std_macro::{Kind, StdMacro};
use crate::syntax::{format_captures, is_one_of, last_name, peel};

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

/// The standard macros that compare their first two arguments.
const COMPARISONS: &[&str] = &["assert_eq", "assert_ne", "debug_assert_eq", "debug_assert_ne"];

impl Walk {
    pub(super) fn call(&mut self, call: &ExprCall, context: Context) -> Shape {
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
                if let Some(value) = call.args.first().filter(|_| owner.ident == "Padic") {
                    self.note_mistakes(value, Literals::Truncate);
                }
                Shape::constructed(&owner.ident.to_string(), &name.to_string())
            }
            _ => Shape::Unknown,
        }
    }

    pub(super) fn method_call(&mut self, call: &ExprMethodCall, context: Context) -> Shape {
        let method = call.method.to_string();
        let receiver = self.locate(&call.receiver);
        if self.consumes_number(&receiver, &method, context) {
            self.read_located(peel(&call.receiver), receiver, Context::Value);
            self.arguments(&call.args, Setting::default());
            return Shape::Unknown;
        }
        self.touch(receiver.path.as_ref());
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
        if let Some(value) = call.args.first()
            && methods::takes_exact_value(&receiver.shape, &method)
        {
            self.note_mistakes(value, Literals::Truncate);
        }
        methods::result(&receiver.shape, &method, &arguments)
    }

    /// Whether this is one of the methods of num-traits that take a number by value, so that the receiver
    /// may be cloned. A user's own method of that name might change its receiver, and a clone would lose
    /// the change. So the call must be an operand, or its receiver an immutable variable.
    fn consumes_number(&self, receiver: &Located, method: &str, context: Context) -> bool {
        let is_immutable =
            |path: &MovePath| path.parts.is_empty() && !self.scopes[path.binding].is_mutable;
        receiver.shape == Shape::Padic
            && matches!(method, "inv" | "mul_add")
            && (context == Context::Operand || receiver.path.as_ref().is_some_and(is_immutable))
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
                let is_comparison =
                    call.path.segments.last().is_some_and(|it| is_one_of(&it.ident, COMPARISONS));
                if let (true, [left, right, ..]) = (is_comparison, arguments) {
                    self.note_mistakes_between([left, right], Literals::Truncate);
                }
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
