//! The attribute's arguments.

use proc_macro2::TokenStream;
use syn::meta::ParseNestedMeta;
use syn::parse::Parser;
use syn::{Attribute, LitStr, Meta, Path, Result, Token, parse_quote};

/// What stands between the parentheses of `#[track_precision(..)]`.
pub(crate) struct Options {
    /// Where the user's crate finds `zpl-runtime`.
    pub(crate) runtime: Path,
    /// Whether the annotated code is to be left as written.
    pub(crate) skip: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { runtime: parse_quote!(::zpl_runtime), skip: false }
    }
}

impl Options {
    /// Reads arguments, keeping those that come before a mistake.
    pub(crate) fn read(&mut self, arguments: TokenStream) -> Result<()> {
        syn::meta::parser(|argument| self.read_one(&argument)).parse2(arguments)
    }

    fn read_one(&mut self, argument: &ParseNestedMeta<'_>) -> Result<()> {
        if argument.path.is_ident("skip") {
            self.skip = true;
        } else if argument.path.is_ident("crate") {
            if !argument.input.peek(Token![=]) {
                return Err(argument.error("expected the path of `zpl-runtime`: `crate = path`"));
            }
            let value = argument.value()?;
            self.runtime = match value.parse::<Option<LitStr>>()? {
                Some(text) => text.parse_with(Path::parse_mod_style)?,
                None => value.call(Path::parse_mod_style)?,
            };
        } else {
            return Err(argument.error(
                "unknown argument: `#[track_precision]` takes only `crate = path` and `skip`; \
                 the prime, the model and the caps belong to the `Ring`",
            ));
        }
        Ok(())
    }
}

/// Whether this is `#[track_precision]`, under any path and with any arguments.
pub(crate) fn is_ours(attribute: &Attribute) -> bool {
    attribute.path().segments.last().is_some_and(|last| last.ident == "track_precision")
}

/// Whether this is `#[track_precision(skip)]`.
pub(crate) fn is_skip(attribute: &Attribute) -> bool {
    is_ours(attribute)
        && matches!(&attribute.meta, Meta::List(list) if list.tokens.to_string() == "skip")
}
