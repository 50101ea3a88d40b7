//! The pass before analysis: honours `#[track_precision(skip)]` and removes invisible groups.
//!
//! What is skipped becomes `Expr::Verbatim`, into which no later pass looks.

use std::mem;

use quote::ToTokens;
use syn::token::Paren;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Error, Expr, Item, Stmt};

use super::source::generated;
use crate::options::{is_ours, is_skip};

/// The visitor that prepares a function's body or a macro's arguments.
pub(crate) struct Prepare;

impl VisitMut for Prepare {
    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        let attributes = match statement {
            Stmt::Local(local) => Some(&mut local.attrs),
            Stmt::Macro(call) => Some(&mut call.attrs),
            Stmt::Expr(expr, _) => attributes(leftmost(expr)),
            Stmt::Item(_) => None,
        };
        match (attributes.map_or(Marker::None, take_marker), &mut *statement) {
            (Marker::Misplaced(error), _) => {
                let error = error.into_compile_error();
                *statement = Stmt::Expr(Expr::Verbatim(quote::quote!(#error #statement)), None);
            }
            (Marker::Skip, Stmt::Expr(expr, _)) => seal(expr),
            (Marker::Skip, Stmt::Local(local)) => {
                if let Some(init) = &mut local.init {
                    seal(&mut init.expr);
                    init.diverge.iter_mut().for_each(|(_, otherwise)| seal(otherwise));
                }
            }
            (Marker::Skip, _) => {
                *statement = Stmt::Expr(Expr::Verbatim(statement.to_token_stream()), None);
            }
            (Marker::None, _) => visit_mut::visit_stmt_mut(self, statement),
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        // The compiler ignores an invisible group that comes out of a procedural macro. Without
        // it, syn prints parentheses where precedence needs them.
        while let Expr::Group(group) = expr
            && group.attrs.is_empty()
        {
            *expr = mem::replace(&mut *group.expr, Expr::PLACEHOLDER);
        }
        match attributes(expr).map_or(Marker::None, take_marker) {
            Marker::None => visit_mut::visit_expr_mut(self, expr),
            Marker::Skip => seal(expr),
            Marker::Misplaced(error) => *expr = Expr::Verbatim(error.into_compile_error()),
        }
    }
}

/// What our attribute says on a statement or an expression.
enum Marker {
    None,
    Skip,
    Misplaced(Error),
}

fn take_marker(attributes: &mut Vec<Attribute>) -> Marker {
    match attributes.iter().position(is_ours).map(|at| attributes.remove(at)) {
        None => Marker::None,
        Some(attribute) if is_skip(&attribute) => Marker::Skip,
        Some(attribute) => Marker::Misplaced(Error::new_spanned(
            attribute,
            "this function is already tracked; a statement or an expression takes only \
             `#[track_precision(skip)]`",
        )),
    }
}

/// Makes an expression `Verbatim`, so that it stays as written.
fn seal(expr: &mut Expr) {
    // The parentheses may be there only to carry the attribute. As ours, they raise no warning.
    if let Expr::Paren(paren) = expr {
        paren.paren_token = Paren(generated(paren.paren_token.span.join()));
    }
    *expr = Expr::Verbatim(expr.to_token_stream());
}

/// The operand to which the parser gives a statement's attributes.
fn leftmost(expr: &mut Expr) -> &mut Expr {
    match expr {
        Expr::Assign(assign) => leftmost(&mut assign.left),
        Expr::Binary(binary) => leftmost(&mut binary.left),
        Expr::Cast(cast) => leftmost(&mut cast.expr),
        _ => expr,
    }
}

/// The attributes of an expression.
pub(crate) fn attributes(expr: &mut Expr) -> Option<&mut Vec<Attribute>> {
    macro_rules! of {
        ($($variant:ident)*) => {
            match expr {
                $(Expr::$variant(inner) => Some(&mut inner.attrs),)*
                _ => None,
            }
        };
    }
    of!(Array Assign Async Await Binary Block Break Call Cast Closure Const Continue Field ForLoop
        Group If Index Let Lit Loop Macro Match MethodCall Paren Path Range RawAddr Reference
        Repeat Return Struct Try Tuple Unary Unsafe While)
}
