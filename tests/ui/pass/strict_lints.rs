#![forbid(unsafe_code)]
#![deny(warnings, unused, future_incompatible, nonstandard_style, rust_2018_idioms)]
#![deny(trivial_casts, unused_qualifications, unused_results, let_underscore_drop)]

use zpl_runtime::prelude::*;

#[track_precision]
fn horner(coefficients: &[Padic], x: Padic) -> Result<Padic, Error> {
    let mut y = coefficients[0];
    for &c in &coefficients[1..] {
        y = y * x + c;
    }
    let mut step = move || y *= x;
    step();
    let ratio = (y / x)?;
    return Ok(ratio * ratio + x.pow(2)?);
}

#[rustfmt::skip]
#[track_precision]
fn on_one_line(x: Padic) -> Padic { let y = x * x; y + x }

fn main() -> Result<(), Error> {
    let ring = Ring::zp(7, Model::LatticeCap).build()?;
    let [a, b, x] = [1, 4, 2].map(|value| ring.approx(value, 5));
    assert!(on_one_line(horner(&[a, b], x)?) == 182);
    Ok(())
}
