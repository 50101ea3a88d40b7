//! Expansions, pretty-printed. Each `NAME.rs` here expands to `NAME.expanded.rs`, and
//! `UPDATE_EXPECT=1 cargo test -p zpl-macros` rewrites those.

use proc_macro2::TokenStream;

/// The expansion of the item that follows the attribute in `source`.
fn expansion(source: &str) -> String {
    let item: TokenStream = source.replacen("#[track_precision]", "", 1).parse().unwrap();
    let file = item.clone().into_iter().next().unwrap().span().file();
    let expanded = syn::parse2(crate::item::expand(TokenStream::new(), item)).unwrap();
    prettyplease::unparse(&expanded).replace(&file, "src/main.rs")
}

macro_rules! snapshots {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let expected = expect_test::expect_file![concat!(stringify!($name), ".expanded.rs")];
            expected.assert_eq(&expansion(include_str!(concat!(stringify!($name), ".rs"))));
        }
    )*};
}

snapshots!(step somos elimination calls fallible sharing untouched);

#[test]
fn the_manual_shows_a_current_expansion() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/attribute.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    assert!(manual.contains(include_str!("step.rs")));
    assert!(manual.contains(&expansion(include_str!("step.rs"))));
}
