//! A fused expression against the same expression with plain operators.

use zpl_runtime::prelude::*;

use crate::cases;
use crate::draw::{self, PRIMES, pick, seeds};
use crate::rational::{Ball, Rational};

type Formula = fn(&Padic, &Padic, &Padic, &Padic) -> Padic;

struct Pair {
    text: &'static str,
    annotated: Formula,
    plain: Formula,
}

/// Writes each body twice, with the attribute and without.
macro_rules! pairs {
    (|$a:ident, $b:ident, $c:ident, $d:ident| $({ $($body:tt)* })*) => {
        [$({
            #[track_precision]
            #[allow(unused_variables)]
            fn annotated($a: &Padic, $b: &Padic, $c: &Padic, $d: &Padic) -> Padic { $($body)* }
            #[allow(unused_variables)]
            fn plain($a: &Padic, $b: &Padic, $c: &Padic, $d: &Padic) -> Padic { $($body)* }
            Pair { text: stringify!($($body)*), annotated, plain }
        }),*]
    };
}

#[allow(clippy::eq_op)]
fn pairs() -> Vec<Pair> {
    pairs!(|a, b, c, d|
        { (b * d + c * c) / a }
        { a * b - c * d }
        { a * b * c + d }
        { (a + b) * (c - d) }
        { (a - b) * c - (a * c - b * c) }
        { a / (b - c) + d }
        { a / (b + c - c) }
        { a + 1 / a }
        { 3 * a * b + 4 * c - 6 }
        { (a + 1) * (b - 1) / (2 * c + 1) }
        { -(a * b) / 12 + a * a }
        { (a - b) / (a - b) - c + c }
        { a - a + b }
        { (a / b) * (b / a) * c }
    )
    .into()
}

/// The result, or `None` where a division is refused.
fn attempt(formula: Formula, [a, b, c, d]: &[Padic; 4]) -> Option<Padic> {
    std::panic::catch_unwind(|| formula(a, b, c, d)).ok()
}

#[test]
fn annotated_and_plain_agree_also_when_the_cap_limits() {
    let pairs = pairs();
    let (mut capped, mut refused) = (0, 0);
    for (seed, mut rng) in seeds(500) {
        let p = pick(&mut rng, &PRIMES[..8]);
        let cap = pick(&mut rng, &[2, 3, 6, 9, 20, 22, 39, 64]);
        let known = pick(&mut rng, &[1, cap / 2 + 1, cap, cap + 2]);
        let balls = draw::balls(&mut rng, p, 4, known..=known + 2);
        let chosen: Vec<&Pair> = (0..3).map(|_| &pairs[rng.usize(..pairs.len())]).collect();
        for &model in Model::ALL {
            let ring = cases::ring(p, Some(cap), model);
            let mut fused: [Padic; 4] = draw::numbers(&ring, &balls).try_into().unwrap();
            let mut plain = fused.clone();
            for pair in &chosen {
                let context = format!("seed {seed}, {ring}, {}", pair.text);
                let (x, y) = (attempt(pair.annotated, &fused), attempt(pair.plain, &plain));
                assert_eq!(
                    x.as_ref().map(Padic::to_string),
                    y.as_ref().map(Padic::to_string),
                    "{context}"
                );
                let (Some(x), Some(y)) = (x, y) else {
                    refused += 1;
                    break;
                };
                assert_eq!(x.is_precision_capped(), y.is_precision_capped(), "{context}");
                capped += usize::from(x.is_precision_capped());
                (fused[0], plain[0]) = (x, y);
                if model == Model::LatticeFloat {
                    // It drops the roundings that do not show, and a tree has fewer results for
                    // them to show in. So the digits agree, but not the modules beyond the cap.
                    plain = fused.clone();
                } else {
                    assert_eq!(
                        ring.precision_lattice(&fused),
                        ring.precision_lattice(&plain),
                        "{context}"
                    );
                }
                fused.rotate_left(1);
                plain.rotate_left(1);
            }
        }
    }
    assert!(capped > 1000 && refused > 50, "{capped} capped, {refused} refused");
}

#[test]
fn a_dot_product_is_its_sum_of_products() {
    for (seed, mut rng) in seeds(150) {
        let (p, cap) = (pick(&mut rng, &PRIMES), pick(&mut rng, &[2, 5, 22, 64]));
        let balls = draw::balls(&mut rng, p, 6, 1..=8);
        let point: Vec<Rational> = balls.iter().map(|ball| draw::point(&mut rng, ball)).collect();
        let truth: Rational = point.iter().zip(point.iter().rev()).map(|(x, y)| x * y).sum();
        for &model in Model::ALL {
            let ring = cases::ring(p, Some(cap), model);
            let xs = draw::numbers(&ring, &balls);
            let fused = ring.dot(xs.iter().zip(xs.iter().rev())).unwrap();
            assert_eq!(ring.created_variables(), 7);
            let plain: Padic = xs.iter().zip(xs.iter().rev()).map(|(x, y)| x * y).sum();
            assert_eq!(fused.to_string(), plain.to_string(), "seed {seed}, {model}");
            let is_proved = matches!(model, Model::Interval | Model::LatticeProved);
            assert!(!is_proved || Ball::of(&fused).contains(&truth), "seed {seed}, {model}");
        }
    }
}
