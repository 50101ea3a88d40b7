//! The source keeps the layout of `docs/architecture.md`.

mod source;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Delimiter, TokenTree};
use source::{Crate, Path, is};

/// Each may use those before it.
const LAYERS: &[&str] = &[
    "sort",
    "restore",
    "origin",
    "progress",
    "error",
    "exponent",
    "residue",
    "limits",
    "tracker",
    "model",
    "text",
    "ring",
    "step",
    "number",
    "snapshot",
    "attribute",
    "algebra",
    "operators",
    "diagnose",
    "manual",
    "host",
];

/// The files that may close a circle, each by its use of a folder. A base ring names its own search for
/// roots, and the search for factors has its steps over an extension beside those over Q_p.
const HOOKS: [[&str; 2]; 4] = [
    ["algebra/base", "algebra/polynomial"],
    ["algebra/polynomial/factor/elements", "algebra/extension"],
    ["algebra/polynomial/factor/stem", "algebra/extension"],
    ["algebra/polynomial/factor/stem", "algebra/matrix"],
];

const MODELS: [&str; 4] = ["Interval", "LatticeCap", "LatticeFloat", "LatticeProved"];

/// The calls that choose the model of a new ring.
const CHOICES: [&str; 3] = ["qp", "zp", "model"];

/// The files that are in no layer, or that use a later one.
fn layer_faults(source: &Crate) -> BTreeSet<String> {
    let rank = |module: &Path| LAYERS.iter().position(|layer| module[0] == *layer);
    let mut faults = BTreeSet::new();
    for module in source.modules.keys().filter(|module| !module.is_empty()) {
        let name = module.join("/");
        if rank(module).is_none() {
            faults.insert(format!("{name} is in no layer"));
        }
        let later =
            source.used_by(module).filter(|used| !used.is_empty() && rank(used) > rank(module));
        faults.extend(later.map(|used| format!("{name} uses {}", used[0])));
    }
    faults
}

/// The uses that lie on circles among the files of a folder. A subfolder counts as one file.
fn circles(source: &Crate) -> BTreeSet<String> {
    let mut uses = BTreeMap::<Path, BTreeSet<Path>>::new();
    for module in source.modules.keys() {
        for used in source.used_by(module) {
            let fork = module.iter().zip(&used).position(|(own, other)| own != other);
            let Some([user, used]) = fork.map(|k| [&module[..=k], &used[..=k]]) else { continue };
            if !HOOKS.contains(&[&module.join("/"), &used.join("/")]) {
                uses.entry(user.to_vec()).or_default().insert(used.to_vec());
            }
        }
    }
    let leads_to = |start: &Path, end: &Path| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(next) = pending.pop() {
            pending.extend(uses.get(next).into_iter().flatten().filter(|&used| seen.insert(used)));
        }
        seen.contains(end)
    };
    let pairs = uses.iter().flat_map(|(user, all)| all.iter().map(move |used| (user, used)));
    let circular = pairs.filter(|(user, used)| leads_to(used, user));
    circular.map(|(user, used)| format!("{} uses {}", user.join("/"), used.join("/"))).collect()
}

/// The files outside `model` that name a model, other than to choose it for a new ring.
fn tests_of_models(source: &Crate) -> BTreeSet<String> {
    fn names_a_model(tokens: &[TokenTree], is_choice: bool) -> bool {
        tokens.iter().enumerate().any(|(i, token)| match token {
            TokenTree::Ident(name) => !is_choice && MODELS.iter().any(|model| name == model),
            TokenTree::Group(_) if i > 1 && is(&tokens[i - 2], "enum") => false,
            TokenTree::Group(group) => {
                let is_called = i > 0 && CHOICES.iter().any(|call| is(&tokens[i - 1], call));
                let is_choice = is_called && group.delimiter() == Delimiter::Parenthesis;
                names_a_model(&Vec::from_iter(group.stream()), is_choice)
            }
            _ => false,
        })
    }
    let outside = source.modules.iter().filter(|(path, _)| !path.starts_with(&["model".into()]));
    let faulty = outside.filter(|(_, module)| names_a_model(&module.tokens, false));
    faulty.map(|(path, _)| path.join("/")).collect()
}

#[track_caller]
fn assert_finds(found: BTreeSet<String>, expected: &[&str]) {
    assert!(found.iter().eq(expected), "{found:#?}");
}

#[test]
fn a_layer_uses_only_those_before_it() {
    assert_finds(layer_faults(&Crate::read("zpl-runtime")), &[]);
}

#[test]
fn the_files_of_a_folder_form_no_circle() {
    assert_finds(circles(&Crate::read("zpl-runtime")), &[]);
}

#[test]
fn the_files_of_the_macro_form_no_circle() {
    assert_finds(circles(&Crate::read("zpl-macros")), &[]);
}

#[test]
fn only_the_models_own_folder_tests_which_model_a_ring_has() {
    assert_finds(tests_of_models(&Crate::read("zpl-runtime")), &[]);
}

#[test]
fn a_later_layer_is_found_however_it_is_named() {
    let faults = |code| {
        layer_faults(&Crate::new([
            [
                "lib",
                "pub use step::{Exact, Padic}; pub mod __private { pub use crate::attribute::*; }",
            ],
            ["attribute", "pub fn call() {}"],
            ["error", "pub struct Error;"],
            ["step/mod", "pub use handle::Padic;"],
            ["step/handle", "pub struct Padic;"],
            ["ring/core", code],
        ]))
    };
    for code in [
        "use crate::step::Padic;",
        "use crate::{error::Error, step::{self, Padic as Number}};",
        "use crate::Padic;",
        "use crate::{error::Error, Exact};",
        "use super::super::step::*;",
        "fn f() { g(crate::Padic::new()) }",
        "macro_rules! m { () => { $crate::step::Padic } }",
    ] {
        assert_finds(faults(code), &["ring/core uses step"]);
    }
    assert_finds(faults("use crate::__private::call;"), &["ring/core uses attribute"]);
    assert_finds(faults("/// [`crate::Padic`]\nuse crate::error::Error; // crate::step"), &[]);
    assert_finds(layer_faults(&Crate::new([["attic/old", ""]])), &["attic/old is in no layer"]);
}

#[test]
fn a_circle_is_found_however_it_is_closed() {
    let found = |code| {
        circles(&Crate::new([
            ["lib", "pub use f::A;"],
            ["f/mod", "pub use a::A; pub use self::c::C;"],
            ["f/a", "use super::{b::B, d}; pub struct A;"],
            ["f/b/mod", ""],
            ["f/b/inner", "use crate::f::C;"],
            ["f/c", code],
            ["f/d", ""],
        ]))
    };
    for code in ["use super::a::A;", "use super::{A, d};", "use crate::f::a;", "type T = crate::A;"]
    {
        assert_finds(found(code), &["f/a uses f/b", "f/b uses f/c", "f/c uses f/a"]);
    }
    assert_finds(found("use super::d; pub(in crate::f::a) struct C;"), &[]);
}

#[test]
fn a_test_of_the_model_is_found_however_it_is_written() {
    let found = |code| tests_of_models(&Crate::new([["model/rules", code], ["ring/core", code]]));
    for code in [
        "fn f() -> bool { model == Model::Interval }",
        "fn f() -> bool { matches!(ring.model(), Model::LatticeCap) }",
        "fn f() { if let Model::LatticeFloat = model {} }",
        "use crate::Model::{self, LatticeProved as Proved};",
    ] {
        assert_finds(found(code), &["ring/core"]);
    }
    assert_finds(found("fn f() { Ring::qp(p, Model::Interval); \"Interval\"; }"), &[]);
}
