//! Generated code that stands in the place of the user's.
//!
//! Its outermost node has the user's span, from the first token that it replaces to the last. The compiler
//! and Clippy cut their suggestions out of the source by that span, so with any other span they would
//! propose another program. A panic, too, is then reported at the user's line. What is inside is
//! [`generated`](crate::syntax::source::generated), and so exempt from lints.
//!
//! The user's parentheses must never end up where the compiler calls them unnecessary. So a value that is
//! moved into the scrutinee of a `match` goes into a tuple, even alone.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::token::Brace;
use syn::{Arm, Expr, ExprBinary, ExprMatch, Pat, Token};

use crate::syntax::source::{Extent, generated};

/// One arm of a generated `match`.
pub(super) struct Case {
    pub(super) pattern: TokenStream,
    pub(super) body: TokenStream,
}

/// A `match`. As a node and not as bare tokens, it gets parentheses from syn where it would
/// otherwise end a statement.
pub(super) fn match_expression(
    extent: Extent,
    scrutinee: TokenStream,
    cases: impl IntoIterator<Item = Case>,
) -> Expr {
    let span = generated(extent.first);
    let arms = cases.into_iter().map(|Case { pattern, body }| Arm {
        attrs: Vec::new(),
        pat: Pat::Verbatim(pattern),
        fat_arrow_token: Token![=>](span),
        body: Box::new(Expr::Verbatim(body)),
        comma: Some(Token![,](span)),
    });
    Expr::Match(ExprMatch {
        attrs: Vec::new(),
        match_token: Token![match](extent.first),
        expr: Box::new(Expr::Verbatim(scrutinee)),
        brace_token: Brace(extent.last),
        arms: arms.collect(),
    })
}

/// Marks the `match` under a `?` as generated. As the user's it would look like a `Result`, and Clippy
/// would shorten `Ok((a / b)?)` to `a / b`, which is none.
pub(super) fn hide_result(expr: &mut Expr) {
    if let Expr::Match(ExprMatch { match_token, brace_token, .. }) = expr {
        match_token.span = generated(match_token.span);
        *brace_token = Brace(generated(brace_token.span.join()));
    }
}

/// Values that are evaluated ahead, in order, and the patterns that bind them.
#[derive(Default)]
pub(super) struct Bindings {
    patterns: Vec<TokenStream>,
    values: Vec<TokenStream>,
}

impl Bindings {
    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    pub(super) fn push(&mut self, pattern: &impl ToTokens, value: &impl ToTokens) {
        self.patterns.push(pattern.to_token_stream());
        self.values.push(value.to_token_stream());
    }

    /// Binds `expr` to `name`, which takes its place.
    pub(super) fn take(&mut self, name: &impl ToTokens, expr: &mut Expr) {
        self.push(name, expr);
        *expr = stand_in(Extent::of(expr), name);
    }

    /// `match (values) { (patterns) => body }`. The temporaries of the values live to the end of the
    /// statement, as they did, and those of the body end with it.
    pub(super) fn around(self, extent: Extent, body: TokenStream) -> Expr {
        let (Self { patterns, values }, span) = (self, generated(extent.first));
        let case = Case { pattern: quote_spanned!(span=> (#(#patterns,)*)), body };
        match_expression(extent, quote_spanned!(span=> (#(#values,)*)), [case])
    }
}

/// `(value,).0`, which unlike `(value)` has both a first and a last token.
pub(super) fn stand_in(extent: Extent, value: &impl ToTokens) -> Expr {
    let index = Literal::usize_unsuffixed(0);
    spanning(extent, quote_spanned!(extent.first=> (#value,).#index))
}

/// The place `*(pointer)`.
pub(super) fn pointee(extent: Extent, pointer: &impl ToTokens) -> Expr {
    spanning(extent, quote_spanned!(extent.first=> *(#pointer)))
}

/// `'__block: { contents }`. The label is there to be the first token.
pub(super) fn block_expression(extent: Extent, contents: &TokenStream) -> Expr {
    spanning(extent, quote_spanned!(extent.first=> '__block: { #contents }))
}

/// `code`, which starts at the first token of `extent`, made to end at the last.
pub(super) fn spanning(extent: Extent, code: TokenStream) -> Expr {
    let mut tokens: Vec<TokenTree> = code.into_iter().collect();
    tokens.last_mut().expect("code is not empty").set_span(extent.last);
    Expr::Verbatim(quote!(#(#tokens)*))
}

/// Puts the user's parentheses around a `match` on the left of an operator. Those of syn would make
/// the operator panic at the attribute's line.
pub(super) fn bracket_left(binary: &mut ExprBinary) {
    if let Expr::Match(left) = &*binary.left {
        *binary.left = Expr::Verbatim(quote_spanned!(left.match_token.span=> (#left)));
    }
}
