//! Seeded random inputs and programs.

use std::ops::RangeInclusive;

use fastrand::Rng;
use num_traits::Zero;
use zpl_runtime::prelude::*;

use crate::program::{Operation, Step, run};
use crate::rational::{Ball, Rational, power, rational};

pub const PRIMES: [&str; 9] =
    ["2", "2", "2", "3", "3", "5", "7", "101", "618970019642690137449562111"];

/// Seeds for `count` trials, times the variable `ZPL_TRIALS` if it is set.
pub fn seeds(count: u64) -> impl Iterator<Item = (u64, Rng)> {
    let factor = std::env::var("ZPL_TRIALS").map_or(1, |text| text.parse().unwrap());
    (0..count * factor).map(|seed| (seed, Rng::with_seed(seed)))
}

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

/// A program of `length` operations that keeps at most `most_live` values, and whose values at the
/// centres stay short enough for exact arithmetic.
pub fn program(rng: &mut Rng, inputs: &[Ball], length: usize, most_live: usize) -> Vec<Step> {
    use Operation::{Add, Div, Drop, Mul, Scale, Shift, Sub};
    let size = |x: &Rational| x.numer().bits() + x.denom().bits();
    let mut values: Vec<Rational> = inputs.iter().map(|ball| ball.centre.clone()).collect();
    let most_bits = 60 + 4 * values.iter().map(size).max().unwrap();
    let mut degrees = vec![1; inputs.len()];
    let mut live: Vec<usize> = (0..inputs.len()).collect();
    let mut steps = Vec::new();
    while values.len() < inputs.len() + length {
        let operation = pick(rng, &[Add, Add, Sub, Sub, Sub, Mul, Mul, Div, Div, Scale, Shift]);
        let (a, b, k) = (pick(rng, &live), pick(rng, &live), rng.i64(-9..=9));
        let is_unary = matches!(operation, Scale | Shift);
        let trial = Step(operation, 0, if is_unary { k } else { 1 });
        let Some(value) = run::<Rational>(vec![values[a].clone(), values[b].clone()], &[trial])
        else {
            continue;
        };
        let value = value[2].clone().unwrap();
        let degree = if matches!(operation, Mul | Div) {
            degrees[a] + degrees[b]
        } else {
            degrees[a].max(degrees[b])
        };
        if !is_unary && (size(&value) > most_bits || degree > 24) {
            continue;
        }
        steps.push(Step(operation, a, if is_unary { k } else { b as i64 }));
        live.push(values.len());
        values.push(value);
        degrees.push(degree);
        if live.len() > most_live {
            steps.push(Step(Drop, live.remove(rng.usize(..live.len() - 1)), 0));
        }
    }
    steps
}
