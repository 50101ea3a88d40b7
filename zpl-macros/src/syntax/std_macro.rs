//! The standard macros, whose arguments are known to be expressions.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::visit_mut::VisitMut;
use syn::{Expr, Macro, Token};

use super::is_one_of;
use super::prepare::Prepare;

/// What a macro does with its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Takes them by value.
    Vec,
    /// Takes them by value and prints their text.
    Dbg,
    /// Borrows them.
    Format,
    /// Borrows them and does not return.
    Panic,
    /// Borrows them, and prints the text of the first unless there are more.
    Assert,
    /// Matches the first against a pattern.
    Matches,
}

/// A call of a standard macro.
pub(crate) struct StdMacro {
    pub(crate) kind: Kind,
    pub(crate) arguments: Vec<Expr>,
    /// The comma or semicolon after each argument.
    separators: Vec<TokenStream>,
    /// What follows the arguments: the pattern of `matches!`.
    pub(crate) rest: TokenStream,
    /// The tokens hold our attribute, which the compiler must not see.
    pub(crate) has_marker: bool,
}

impl StdMacro {
    /// `None` for any other macro, and for arguments that do not parse.
    pub(crate) fn parse(call: &Macro) -> Option<Self> {
        let segments = &call.path.segments;
        if segments.len() > 1 && !is_one_of(&segments[0].ident, &["std", "core", "alloc"]) {
            return None;
        }
        let kind = match segments.last()?.ident.to_string().as_str() {
            "vec" => Kind::Vec,
            "dbg" => Kind::Dbg,
            "format" | "format_args" | "print" | "println" | "eprint" | "eprintln" | "write"
            | "writeln" | "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => {
                Kind::Format
            }
            "panic" | "todo" | "unimplemented" | "unreachable" => Kind::Panic,
            "assert" | "debug_assert" => Kind::Assert,
            "matches" => Kind::Matches,
            _ => return None,
        };
        call.parse_body_with(|input: ParseStream<'_>| Self::parse_arguments(kind, input)).ok()
    }

    /// Whether this is `vec![element; length]`.
    pub(crate) fn is_repetition(&self) -> bool {
        self.separators.first().is_some_and(|separator| separator.to_string() == ";")
    }

    fn parse_arguments(kind: Kind, input: ParseStream<'_>) -> syn::Result<Self> {
        let has_marker =
            super::words(input.cursor().token_stream()).iter().any(|w| w == "track_precision");
        let (mut arguments, mut separators) = (Vec::new(), Vec::new());
        while !input.is_empty() && (kind != Kind::Matches || arguments.is_empty()) {
            let mut argument = input.parse()?;
            Prepare.visit_expr_mut(&mut argument);
            arguments.push(argument);
            separators.push(if input.is_empty() {
                TokenStream::new()
            } else if kind == Kind::Vec && input.peek(Token![;]) {
                input.parse::<Token![;]>()?.into_token_stream()
            } else {
                input.parse::<Token![,]>()?.into_token_stream()
            });
        }
        Ok(Self { kind, arguments, separators, rest: input.parse()?, has_marker })
    }
}

impl ToTokens for StdMacro {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { arguments, separators, rest, .. } = self;
        tokens.extend(quote!(#(#arguments #separators)* #rest));
    }
}
