//! Seeded random inputs.

use std::ops::RangeInclusive;

use fastrand::Rng;
use num_traits::Zero;
use zpl_runtime::prelude::*;

use crate::rational::{Ball, Rational, power, rational};
pub use crate::trials::seeds;

pub const PRIMES: [&str; 9] =
    ["2", "2", "2", "3", "3", "5", "7", "101", "618970019642690137449562111"];

pub fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// An integer of this many digits, in which 0, 1 and p − 1 are common, so that sums cancel.
fn digits(rng: &mut Rng, p: &Rational, count: i64) -> Rational {
    (0..count).fold(Rational::zero(), |n, _| {
        let digit = match rng.u8(..8) {
            0 => p - rational(1),
            1 => rational(0),
            2 => rational(1),
            _ => rational(rng.i64(0..1000)) % p,
        };
        n * p + digit
    })
}

pub fn balls(rng: &mut Rng, p: &str, count: usize, known: RangeInclusive<i64>) -> Vec<Ball> {
    let p: Rational = p.parse().unwrap();
    let ball = |_| {
        let (shift, known) = (pick(rng, &[0, 0, 0, 0, 1, 2, -1]), rng.i64(known.clone()));
        let centre = digits(rng, &p, known) * power(&p, shift);
        Ball { p: p.clone(), centre, precision: Some(known + shift) }
    };
    (0..count).map(ball).collect()
}

/// An exact point of the ball.
pub fn point(rng: &mut Rng, ball: &Ball) -> Rational {
    let offset = |n| digits(rng, &ball.p, 3) * power(&ball.p, n);
    &ball.centre + ball.precision.map_or_else(Rational::zero, offset)
}

pub fn numbers(ring: &Ring, balls: &[Ball]) -> Vec<Padic> {
    let text = |Ball { p, centre, precision }: &Ball| match precision {
        Some(n) => format!("{centre} + O({p}^{n})"),
        None => centre.to_string(),
    };
    balls.iter().map(|ball| ring.parse(&text(ball)).unwrap()).collect()
}
