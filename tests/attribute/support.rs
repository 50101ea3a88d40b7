//! Rings and checks that the other modules share.

use std::panic::{AssertUnwindSafe, catch_unwind};

use zpl_runtime::prelude::*;

/// Every model.
pub const MODELS: [Model; 4] =
    [Model::Interval, Model::LatticeCap, Model::LatticeFloat, Model::LatticeProved];

/// Q_7, printing integers as integers.
pub fn q7(model: Model) -> Ring {
    Ring::qp(7, model).print_mode(PrintMode::Terse).build().unwrap()
}

/// A ring in which a fused tree is always one variable, and these integers in it, to O(7^5).
pub fn inputs<const N: usize>(values: [i64; N]) -> (Ring, [Padic; N]) {
    let ring = q7(Model::LatticeCap);
    let numbers = values.map(|value| ring.approx(value, 5));
    (ring, numbers)
}

/// The result of `run`, which must create `count` variables.
#[track_caller]
pub fn creating<T>(ring: &Ring, count: usize, run: impl FnOnce() -> T) -> T {
    let before = ring.created_variables();
    let result = run();
    assert_eq!(ring.created_variables() - before, count, "variables created");
    result
}

/// Checks that a number is `value + O(7^5)`.
#[track_caller]
pub fn assert_is(number: &Padic, value: i64) {
    assert_eq!(number.to_string(), format!("{} + O(7^5)", value.rem_euclid(7_i64.pow(5))));
}

/// The message with which `run` panics.
pub fn panic_message<T>(run: impl FnOnce() -> T) -> String {
    let Err(payload) = catch_unwind(AssertUnwindSafe(run)) else { panic!("there was no panic") };
    let text = payload.downcast_ref::<&str>().map(ToString::to_string);
    text.or_else(|| payload.downcast_ref::<String>().cloned()).expect("the payload is text")
}
