//! The `#[track_precision]` attribute. Depend on `zpl-runtime`, which re-exports it.
//!
//! `item` finds the functions. For each, `analysis` resolves names and learns what syntax can tell
//! about types and moves, and `expand` rewrites the body. `syntax` holds what both need.

mod analysis;
mod expand;
mod item;
mod manual;
mod options;
#[cfg(test)]
mod snapshots;
mod syntax;

use proc_macro::TokenStream;

/// Use it through `zpl-runtime`, which its expansions call.
#[proc_macro_attribute]
pub fn track_precision(arguments: TokenStream, item: TokenStream) -> TokenStream {
    item::expand(arguments.into(), item.into()).into()
}

/// For the documentation of `zpl-runtime` alone.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    manual::page(name.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}
