//! Runs the code in the README and the manual as doctests, which may cause no warning. The tutorial
//! has an example instead.

#![cfg(doctest)]
#![doc(test(attr(deny(warnings))))]

macro_rules! pages {
    ($($(#[$condition:meta])? $name:ident: $path:literal,)*) => {$(
        $(#[$condition])?
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme: "../README.md",
    algebra: "algebra.md",
    attribute: "attribute.md",
    #[cfg(feature = "optional")]
    diagnosing: "diagnosing.md",
    extensions: "extensions.md",
    functions: "functions.md",
    limits: "limits.md",
    long_runs: "long_runs.md",
    models: "models.md",
    numbers: "numbers.md",
    saving: "saving.md",
    series: "series.md",
    sketch: "sketch.md",
    text: "text.md",
    towers: "towers.md",
    upgrading: "upgrading.md",
}
