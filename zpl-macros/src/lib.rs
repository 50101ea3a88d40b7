//! The `#[track_precision]` attribute. Depend on `zpl-runtime`, which re-exports it.
//!
//! `item` finds the functions. For each, `analysis` resolves names and learns what syntax can tell
//! about types and moves, and `expand` rewrites the body. `syntax` holds what both need, and
//! `snapshots` has whole expansions.
//!
//! | Word | Meaning |
//! | --- | --- |
//! | tree, leaf | An expression of `+ - * /` and negation; anything else in it is a leaf. |
//! | fused form | A tree as one variable of the lattice, with its derivatives |
//! | plain form | A tree as the user's own operators. The types of the leaves choose between the two. |
//! | place | What can be assigned to: a variable, with any fields, indices and dereferences |
//! | share | A clone that is read from a place, where Rust would move the value out |
//! | hoist | To evaluate a leaf once, ahead of both forms |
//! | shape | What the syntax tells about a type |
//! | probe | A choice by type that the runtime makes through method resolution |
//! | site | Where a tree stands in the source, for errors and reports |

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
