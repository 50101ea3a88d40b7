//! The manual, for a reader who knows the paper. Start with the [`tutorial`].

macro_rules! pages {
    ($($name:ident)*) => {$(
        #[doc = zpl_macros::manual_page!($name)]
        pub mod $name {}
    )*};
}

pages! {
    tutorial models sketch attribute numbers functions algebra series extensions towers diagnosing text
    long_runs saving upgrading limits performance python sagemath architecture
}
