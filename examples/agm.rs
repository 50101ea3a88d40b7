//! Counts the points of y² + xy = x³ + c over the field of 2¹⁶³ elements, by Mestre's
//! arithmetic-geometric mean: `cargo run --release --example agm`.
//!
//! Only the residue of c is given. Each step of the mean then gains a digit, and the lattice proves
//! it. Intervals would lose one.

use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, Extension, ExtensionElement};

const DEGREE: i64 = 163;

/// What PARI/GP prints for `ellcard(ellinit([1, 0, 0, 0, a^150 + a^20 + a^7 + a + 1], a))`, where
/// `a = ffgen(Mod(1, 2) * (x^163 + x^7 + x^6 + x^3 + 1))`.
const POINTS: &str = "11692013098647223345629475232104380090526777540140";

/// The trace of Frobenius, to `digits` digits at least.
#[track_precision]
fn trace_of_frobenius(c: ExtensionElement, digits: i64) -> Result<Padic, Error> {
    // The mean sends (a, b) to ((a + b)/2, √(ab)). This is b/a.
    let mut ratio = 1 + 8 * c;
    for step in 1..=digits - 3 {
        ratio = (2 * ratio.sqrt()? / (1 + ratio))?;
        println!("step {step:2}: b/a is known modulo 2^{}", ratio.precision_absolute());
    }
    (2 / (1 + ratio))?.norm()
}

fn main() -> Result<(), Error> {
    let z2 = Ring::zp(2, Model::LatticeProved).relative_cap(90).sketched(1).build()?;
    let field = Extension::new(&z2.parse_polynomial("x^163 + x^7 + x^6 + x^3 + 1")?, "a")?;
    let c = field.parse("a^150 + a^20 + a^7 + a + 1 + O(2)")?;

    // By Hasse's bound, the trace is less than half of 2^digits in absolute value.
    let digits = DEGREE / 2 + 3;
    let half = BigInt::from(1) << (digits - 1);
    let trace = (trace_of_frobenius(c, digits)? + &half).residue(digits)? - half;
    let points: BigInt = (BigInt::from(1) << DEGREE) + 1 - trace;

    println!("The curve has {points} points.");
    assert_eq!(points.to_string(), POINTS);
    Ok(())
}
