//! The table of a function's fused expressions, for errors and reports.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::Expr;
use syn::ext::IdentExt;

use super::formula::Node;
use crate::syntax::source::{Extent, Source};

/// Prints as the two statics that describe the function and its sites.
pub(super) struct Sites {
    name: String,
    pub(super) source: Source,
    entries: Vec<Entry>,
}

struct Entry {
    /// The fields of an `Expression` that the text gives.
    fields: TokenStream,
    postfix: String,
}

/// Prints as a reference to its `Expression`.
#[derive(Clone, Copy)]
pub(super) struct Site(usize);

impl ToTokens for Site {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let index = Literal::usize_unsuffixed(self.0);
        tokens.extend(quote_spanned!(Span::mixed_site()=> &__ZPL_SITES[#index]));
    }
}

impl ToTokens for Entry {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { fields, postfix } = self;
        tokens.extend(quote_spanned! {Span::mixed_site()=>
            __zpl::Expression { #fields postfix: #postfix, function: &__ZPL_FUNCTION }
        });
    }
}

impl Sites {
    pub(super) fn new(name: &Ident, source: Source) -> Self {
        Self { name: name.unraw().to_string(), source, entries: Vec::new() }
    }

    /// Adds the site of an expression that is still as written.
    pub(super) fn add(&mut self, expr: &Expr, extent: Extent, binding: &str) -> Site {
        let start = extent.first.start();
        let file = extent.first.file();
        let [line, column] = [start.line, start.column + 1].map(Literal::usize_unsuffixed);
        let expression = self.source.quote(expr);
        let fields = quote_spanned! {Span::mixed_site()=>
            file: #file, line: #line, column: #column, expression: #expression, binding: #binding,
        };
        self.entries.push(Entry { fields, postfix: String::new() });
        Site(self.entries.len() - 1)
    }

    /// Gives a site its tree, once the expression has been taken apart.
    pub(super) fn set_tree(&mut self, site: Site, root: &Node) {
        self.entries[site.0].postfix = root.postfix();
    }
}

impl ToTokens for Sites {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { name, source, entries } = self;
        if entries.is_empty() {
            return;
        }
        let [line, count] = [source.line, entries.len()].map(Literal::usize_unsuffixed);
        let text = source.text();
        tokens.extend(quote_spanned! {Span::mixed_site()=>
            static __ZPL_FUNCTION: __zpl::Function =
                __zpl::Function { name: #name, line: #line, text: #text };
            static __ZPL_SITES: [__zpl::Expression; #count] = [#(#entries),*];
        });
    }
}
