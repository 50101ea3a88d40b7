//! A page of the manual, as the documentation of a module of the runtime.

use std::path::Path;

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

/// The text of `docs/NAME.md` as a string literal.
pub(crate) fn page(name: TokenStream) -> syn::Result<TokenStream> {
    let name: Ident = syn::parse2(name)?;
    let root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    // A package has its own copy. A checkout has a symbolic link, or on Windows may not.
    let read =
        |folder| std::fs::read_to_string(Path::new(&root).join(format!("{folder}/{name}.md")));
    let text = read("docs").or_else(|_| read("../docs"));
    let text = text.map_err(|error| syn::Error::new(name.span(), error))?;
    Ok(for_rustdoc(&text).to_token_stream())
}

/// Points the links between pages at their modules, and drops the pictures, which rustdoc does not copy.
fn for_rustdoc(text: &str) -> String {
    let lines: Vec<&str> = text.lines().filter(|line| !line.starts_with("![")).collect();
    let relinked = |piece: &str| match piece.split_once(".md") {
        Some((page, rest)) if page.chars().all(|c| c.is_ascii_lowercase() || c == '_') => {
            format!("crate::manual::{page}{rest}")
        }
        _ => piece.to_owned(),
    };
    lines.join("\n").split("](").map(relinked).collect::<Vec<_>>().join("](")
}

#[cfg(test)]
mod tests {
    #[test]
    fn links_point_at_modules_and_pictures_go() {
        let page = "![A report](report.png)\nSee [caps](models.md#caps), `f[i](x)` and [this](#limits) in a.md.";
        let expected =
            "See [caps](crate::manual::models#caps), `f[i](x)` and [this](#limits) in a.md.";
        assert_eq!(super::for_rustdoc(page), expected);
    }
}
