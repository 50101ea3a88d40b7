//! Rewrites a function's body from the facts of its analysis.

mod assignment;
mod code;
mod delete;
mod entangled;
mod exponents;
mod formula;
mod fuse;
mod macros;
mod plain;
mod quotient;
mod remainder;
mod share;
mod sites;
mod take;
mod tree;

use std::ptr;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::token::Paren;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprBinary, ExprParen, FieldValue, Item, Local, Macro, Pat, Path};
use syn::{Signature, Stmt, Token, Type};

use self::code::{bracket_left, stand_in};
use self::sites::Sites;
use crate::analysis::Facts;
use crate::syntax::prepare::Prepare;
use crate::syntax::source::{Extent, Source, generated};
use crate::syntax::{peel, peel_mut};

/// The `impl` block or the trait that holds a function, if the attribute is on that.
#[derive(Default)]
pub(crate) struct Owner<'a> {
    pub(crate) self_type: Option<&'a Type>,
    /// Its generic parameters and bounds.
    pub(crate) bounds: TokenStream,
}

impl Owner<'_> {
    /// Whether the function may compute with the elements of a generic ring.
    fn has_generic_ring(&self, signature: &Signature) -> bool {
        let bounds = &self.bounds;
        let text = quote!(#bounds #signature).to_string().replace(":: ", "::");
        ["BaseRing", "RingElement", "::Element"].iter().any(|name| text.contains(name))
    }
}

/// Rewrites `body` in place. `runtime` is the path of `zpl-runtime`.
pub(crate) fn function(signature: &Signature, body: &mut Block, owner: &Owner<'_>, runtime: &Path) {
    let sites = Sites::new(&signature.ident, Source::of_function(signature, body));

    Prepare.visit_block_mut(body);
    let mut facts = Facts::of(signature, body, owner.self_type);
    let parameters = std::mem::take(&mut facts.deleted_parameters);
    let has_generic_ring = owner.has_generic_ring(signature);
    let mut rewriter = Rewriter { facts, sites, has_generic_ring, changes: 0 };
    rewriter.block(body, &parameters);

    let warnings = quotient::warnings(&rewriter.facts.mistaken_divisions);
    if rewriter.changes > 0 || !warnings.is_empty() {
        let sites = rewriter.sites;
        let header =
            quote_spanned!(Span::mixed_site()=> use #runtime::__private as __zpl; #sites #warnings);
        body.stmts.insert(0, Stmt::Item(Item::Verbatim(header)));
    }
}

/// The visitor that rewrites. Each neighbouring module adds one kind of rewrite to it.
struct Rewriter {
    facts: Facts,
    sites: Sites,
    /// A value of unknown shape may be an element that has only the operators of its bounds.
    has_generic_ring: bool,
    /// How many rewrites so far call the runtime.
    changes: usize,
}

impl Rewriter {
    /// Rewrites an expression whose value goes to the name or place with the text `binding`.
    fn bound(&mut self, expr: &mut Expr, binding: &str) {
        match expr {
            Expr::Paren(paren) => return self.parenthesized(paren, binding),
            Expr::Try(attempt) if self.is_tree(peel(&attempt.expr)) => {
                return self.fuse_fallible(peel_mut(&mut attempt.expr), binding);
            }
            Expr::Try(attempt) if self.may_be_remainder(&attempt.expr) => {
                return self.attempt_remainder(peel_mut(&mut attempt.expr));
            }
            Expr::Assign(_) => return self.assignment(expr),
            Expr::Repeat(repeat) if self.facts.shape(&repeat.expr).owns_padics() => {
                return self.repetition(expr);
            }
            _ => {}
        }
        if self.is_tree(expr) {
            self.fuse(expr, binding);
        } else if self.facts.is_operation(expr) {
            self.compound_assignment(expr);
        } else if self.converts_left_of_algebra(expr) {
            self.convert_left(expr);
        } else if self.is_entangled(expr) {
            self.disentangle(expr);
        } else if self.is_exact_comparison(expr) {
            self.compare_exactly(expr);
        } else if self.takes_exponent(expr) {
            self.fit_exponent(expr);
        } else {
            visit_mut::visit_expr_mut(self, expr);
            self.share(expr);
            self.rewrite_patterns(expr);
            self.share_captures(expr);
        }
    }

    fn parenthesized(&mut self, paren: &mut ExprParen, binding: &str) {
        let is_brace =
            |token| matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
        let has_braces = |expr: &Expr| expr.to_token_stream().into_iter().any(is_brace);
        // `if (Point { x }.x * y == z)` needs its parentheses, but not once the braces are in a `match`.
        let may_be_needed = matches!(*paren.expr, Expr::Binary(_)) && has_braces(&paren.expr);
        let before = self.changes;
        self.bound(&mut paren.expr, binding);
        if may_be_needed && self.changes > before {
            paren.paren_token = Paren(generated(paren.paren_token.span.join()));
        }
    }

    /// The text of a pattern, without `mut` and without a type.
    fn binding_text(&self, pattern: &Pat) -> String {
        match pattern {
            Pat::Ident(name) => name.ident.to_string(),
            Pat::Type(typed) => self.binding_text(&typed.pat),
            _ => self.sites.source.quote(pattern),
        }
    }
}

impl VisitMut for Rewriter {
    fn visit_item_mut(&mut self, _: &mut Item) {}

    fn visit_block_mut(&mut self, block: &mut Block) {
        self.block(block, &[]);
    }

    fn visit_stmt_mut(&mut self, statement: &mut Stmt) {
        let Stmt::Expr(
            expr @ (Expr::Assign(_) | Expr::Binary(_) | Expr::Unary(_)),
            Some(semicolon),
        ) = statement
        else {
            return visit_mut::visit_stmt_mut(self, statement);
        };
        let before = self.changes;
        if self.is_tree(expr) {
            // `a * b;` stays, so that the compiler still warns that its value is unused.
            visit_mut::visit_expr_mut(self, expr);
        } else {
            self.visit_expr_mut(expr);
        }
        if self.changes > before {
            // Clippy objects to the user's semicolon after a `match`.
            semicolon.span = generated(semicolon.span);
        }
    }

    fn visit_local_mut(&mut self, local: &mut Local) {
        let has_unused =
            self.facts.locals.get(&ptr::from_ref(local)).is_some_and(|it| it.has_unused);
        let Some(init) = &mut local.init else { return };
        // With an assignment in each arm, the compiler would warn twice of an unused variable.
        let wrapped =
            (has_unused && self.facts.is_rewritten(&init.expr)).then(|| Extent::of(&init.expr));
        self.bound(&mut init.expr, &self.binding_text(&local.pat));
        if let Some(extent) = wrapped {
            *init.expr = stand_in(extent, &init.expr);
        }
        if let Some((_, otherwise)) = &mut init.diverge {
            self.visit_expr_mut(otherwise);
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.bound(expr, "");
    }

    fn visit_expr_binary_mut(&mut self, binary: &mut ExprBinary) {
        visit_mut::visit_expr_binary_mut(self, binary);
        bracket_left(binary);
    }

    fn visit_field_value_mut(&mut self, field: &mut FieldValue) {
        self.bound(&mut field.expr, &field.member.to_token_stream().to_string());
        // `Point { x }` may have become `Point { x: share(&x) }`.
        if !matches!(field.expr, Expr::Path(_)) {
            field.colon_token.get_or_insert_with(<Token![:]>::default);
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        self.std_macro(call);
    }
}
