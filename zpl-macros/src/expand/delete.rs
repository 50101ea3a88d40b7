//! Ends each p-adic binding's scope with a `delete`.
//!
//! `{ let w = ..; REST; tail }` becomes `{ let w = ..; REST; then({ tail }, [delete(w)]) }`: as an
//! argument the tail keeps its expected type, and so its coercions. Where `REST` leaves bindings to
//! `Drop`, it goes in a block of its own, so that they are still dropped first.

use std::collections::VecDeque;
use std::{mem, ptr};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::token::Brace;
use syn::visit_mut::VisitMut;
use syn::{Block, Expr, ExprBlock, Stmt};

use super::Rewriter;
use crate::analysis::Declared;
use crate::syntax::prepare::attributes;
use crate::syntax::{is_one_of, last_name};

/// The end of a block, built from its last statement backwards.
struct Ending {
    statements: VecDeque<Stmt>,
    /// The last statement is the block's value.
    has_tail: bool,
    /// What is to be deleted after `statements`, in order.
    pending: Vec<Ident>,
    /// The user's braces, whose edition decides when the tail's temporaries are dropped.
    brace: Brace,
}

impl Rewriter {
    /// Rewrites a block, at whose end `parameters` go out of scope too.
    pub(super) fn block(&mut self, block: &mut Block, parameters: &[Ident]) {
        let can_wrap = can_wrap(block);
        let has_tail = has_tail(block);
        let mut declarations: Vec<_> = block.stmts.iter().map(|s| self.declared(s)).collect();
        block.stmts.iter_mut().for_each(|statement| self.visit_stmt_mut(statement));
        if !can_wrap {
            return;
        }

        let mut ending = Ending {
            statements: VecDeque::new(),
            has_tail,
            pending: Vec::new(),
            brace: block.brace_token,
        };
        let (mut has_drops, mut has_items) = (false, false);
        loop {
            let statement = block.stmts.pop();
            let outermost = || Declared { deleted: parameters.to_vec(), ..Declared::default() };
            let declared = declarations.pop().unwrap_or_else(outermost);
            // An inner block would hide an item from the statements before it.
            let hides_items = has_drops && has_items && statement.is_some();
            if !declared.deleted.is_empty() && !hides_items {
                if mem::take(&mut has_drops) {
                    ending.nest();
                }
                ending.pending.extend(declared.deleted.into_iter().rev());
                self.changes += 1;
            }
            let Some(statement) = statement else { break };
            has_drops |= declared.needs_own_scope;
            has_items |= matches!(statement, Stmt::Item(_));
            ending.statements.push_front(statement);
        }
        ending.flush();
        block.stmts = ending.statements.into();
    }

    fn declared(&self, statement: &Stmt) -> Declared {
        let may_declare = match statement {
            Stmt::Local(local) => match self.facts.locals.get(&ptr::from_ref(local)) {
                Some(declared) => return declared.clone(),
                None => true,
            },
            Stmt::Macro(call) => !self.facts.macros.contains_key(&ptr::from_ref(&call.mac)),
            Stmt::Expr(expr, _) => matches!(expr, Expr::Verbatim(_)),
            Stmt::Item(_) => false,
        };
        Declared { needs_own_scope: may_declare, ..Declared::default() }
    }
}

impl Ending {
    /// Puts the statements in a block of their own.
    fn nest(&mut self) {
        self.flush();
        let block =
            Block { brace_token: self.brace, stmts: mem::take(&mut self.statements).into() };
        let block = Expr::Block(ExprBlock { attrs: Vec::new(), label: None, block });
        self.statements.push_back(Stmt::Expr(block, None));
    }

    /// Writes the pending deletes.
    fn flush(&mut self) {
        let span = Span::mixed_site();
        let deletes: Vec<_> = self
            .pending
            .drain(..)
            .map(|name| quote_spanned!(span=> __zpl::delete(#name)))
            .collect();
        if deletes.is_empty() {
            return;
        }
        let allow = quote_spanned!(span=> #[allow(unreachable_code)]);
        let ending = match self.statements.pop_back() {
            Some(tail) if self.has_tail => {
                let tail = self.braced(tail);
                quote_spanned!(span=> __zpl::then(#tail, #allow [#(#deletes),*]))
            }
            last => {
                self.statements.extend(last);
                quote_spanned!(span=> #allow #(#deletes;)*)
            }
        };
        self.statements.push_back(Stmt::Expr(Expr::Verbatim(ending), None));
    }

    fn braced(&self, tail: Stmt) -> TokenStream {
        let block = match tail {
            Stmt::Expr(Expr::Block(ExprBlock { attrs, label: None, block }), None)
                if attrs.is_empty() =>
            {
                block
            }
            tail => Block { brace_token: self.brace, stmts: vec![tail] },
        };
        // `unused_braces` looks only at braces that were written on one line.
        let span = block.brace_token.span.join();
        if span.start().line == span.end().line {
            quote!(#[allow(unused_braces)] #block)
        } else {
            block.into_token_stream()
        }
    }
}

fn has_tail(block: &Block) -> bool {
    match block.stmts.last() {
        Some(Stmt::Expr(tail, None)) => !matches!(tail, Expr::ForLoop(_) | Expr::While(_)),
        Some(Stmt::Macro(call)) => call.semi_token.is_none(),
        _ => false,
    }
}

/// Whether the block's value keeps its meaning as the argument of a call.
fn can_wrap(block: &mut Block) -> bool {
    // With `#[cfg]`, any of these may turn out to be the tail.
    let may_be_tail = |statement: &mut Stmt| match statement {
        Stmt::Expr(expr, None) => {
            attributes(expr).is_some_and(|all| all.iter().any(|a| a.path().is_ident("cfg")))
        }
        _ => false,
    };
    !block.stmts.iter_mut().any(may_be_tail) && !tail_needs_its_place(block)
}

fn tail_needs_its_place(block: &Block) -> bool {
    matches!(block.stmts.last(), Some(Stmt::Expr(tail, None)) if needs_its_place(tail))
}

/// Whether a block's value must stay its last expression: a borrow there may extend a temporary's life,
/// and a closure may take its signature from there.
fn needs_its_place(tail: &Expr) -> bool {
    let is_constructor = |function: &Expr| {
        last_name(function).is_some_and(|name| name.to_string().starts_with(char::is_uppercase))
    };
    match tail {
        Expr::Reference(_) | Expr::RawAddr(_) | Expr::Closure(_) | Expr::Verbatim(_) => true,
        Expr::Macro(call) => call
            .mac
            .path
            .segments
            .last()
            .is_some_and(|last| is_one_of(&last.ident, &["pin", "format_args"])),
        Expr::Call(call) if is_constructor(&call.func) => call.args.iter().any(needs_its_place),
        Expr::Call(call) => matches!(call.args.first(), Some(Expr::Closure(_))),
        Expr::Array(array) => array.elems.iter().any(needs_its_place),
        Expr::Tuple(tuple) => tuple.elems.iter().any(needs_its_place),
        Expr::Struct(value) => value.fields.iter().any(|field| needs_its_place(&field.expr)),
        Expr::Cast(cast) => needs_its_place(&cast.expr),
        Expr::Paren(paren) => needs_its_place(&paren.expr),
        Expr::Block(inner) => tail_needs_its_place(&inner.block),
        Expr::Unsafe(inner) => tail_needs_its_place(&inner.block),
        Expr::Match(choice) => choice.arms.iter().any(|arm| needs_its_place(&arm.body)),
        Expr::If(choice) => {
            tail_needs_its_place(&choice.then_branch)
                || choice.else_branch.as_ref().is_some_and(|(_, other)| needs_its_place(other))
        }
        _ => false,
    }
}
