//! Whole programs: those in `pass` must compile and run, and those in `fail` must give exactly the
//! messages beside them. `TRYBUILD=overwrite cargo test --test ui` rewrites the messages.

#[test]
fn programs() {
    let cases = trybuild::TestCases::new();
    cases.pass("tests/ui/pass/*.rs");
    cases.compile_fail("tests/ui/fail/*.rs");
}
