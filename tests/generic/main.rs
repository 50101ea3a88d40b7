//! p-adic numbers as ordinary Rust numbers: constants of no ring, fractions, and generic code.

#![deny(warnings)]

#[expect(dead_code, reason = "only balls are needed here")]
#[path = "../support/rational.rs"]
mod rational;

#[path = "../support/trials.rs"]
mod trials;

mod constants;
#[cfg(feature = "optional")]
mod containers;
mod exponents;
#[cfg(feature = "optional")]
mod fractions;
mod other_crates;
mod powers;
mod released;

use std::panic::{AssertUnwindSafe, catch_unwind};

use zpl_runtime::prelude::*;

use rational::{Ball, Rational};

fn ring(p: i64, model: Model) -> Ring {
    Ring::qp(p, model).print_mode(PrintMode::Terse).build().unwrap()
}

/// Q_7 in each model.
fn rings() -> impl Iterator<Item = Ring> {
    Model::ALL.iter().map(|&model| ring(7, model))
}

/// Checks that a number is the fraction `value` + O(p^`precision`).
#[track_caller]
fn assert_is(number: &Padic, value: &str, precision: i64) {
    let ball = Ball::of(number);
    assert!(ball.contains(&value.parse::<Rational>().unwrap()), "{number} is not {value}");
    assert_eq!(ball.precision, Some(precision), "{number} in {}", number.ring());
}

/// Checks that numbers hold these fractions, with at least five digits.
#[track_caller]
fn assert_hold(numbers: &[Padic], values: &str) {
    assert_eq!(numbers.len(), values.split(' ').count(), "{numbers:?} are not {values}");
    for (number, value) in numbers.iter().zip(values.split(' ')) {
        let is_near = Ball::of(number).contains(&value.parse().unwrap());
        assert!(is_near && number.precision_absolute() >= 5, "{numbers:?} are not {values}");
    }
}

/// The message with which `run` panics.
fn panic_message<T>(run: impl FnOnce() -> T) -> String {
    let Err(payload) = catch_unwind(AssertUnwindSafe(run)) else { panic!("there was no panic") };
    let text = payload.downcast_ref::<&str>().map(ToString::to_string);
    text.or_else(|| payload.downcast_ref::<String>().cloned()).expect("the payload is text")
}
