//! Rewrites the arguments of the standard macros, and keeps the text that they print.

use std::ptr;

use quote::{ToTokens, quote, quote_spanned};
use syn::visit_mut::VisitMut;
use syn::{Expr, Macro, parse_quote_spanned};

use super::Rewriter;
use crate::syntax::source::{Extent, generated};
use crate::syntax::std_macro::Kind;

impl Rewriter {
    pub(super) fn std_macro(&mut self, call: &mut Macro) {
        let Some(mut parsed) = self.facts.macros.remove(&ptr::from_ref(call)) else { return };
        let is_quoted = matches!(parsed.kind, Kind::Assert | Kind::Dbg);
        let quoted = parsed.arguments.iter().filter(|_| is_quoted);
        let texts: Vec<String> =
            quoted.map(|argument| self.sites.source.quote_on_one_line(argument)).collect();

        let before = self.changes;
        for argument in &mut parsed.arguments {
            match argument {
                Expr::Assign(named) => self.visit_expr_mut(&mut named.right),
                _ => self.visit_expr_mut(argument),
            }
        }
        if before == self.changes && !parsed.has_marker {
            return;
        }

        let user = Extent::of(&call.path).first;
        call.tokens = match (parsed.kind, &parsed.arguments[..]) {
            (Kind::Assert, [condition]) => {
                let message = format!("assertion failed: {}", texts[0]);
                quote_spanned!(generated(user)=> #condition, "{}", #message)
            }
            (Kind::Dbg, values) => {
                // `line!()` is that of the outermost call, so the path keeps the user's span.
                call.path = parse_quote_spanned!(user=> __zpl::dbg);
                self.changes += 1;
                quote!(#(#texts => #values),*)
            }
            _ => parsed.into_token_stream(),
        };
    }
}
