//! Loops without p-adic numbers, with and without the attribute: `cargo bench --bench plain_loops`.
//!
//! The types hide behind aliases and fields. Syntax then proves nothing, every tree gets both of
//! its forms, and the optimiser has to remove the fused one.

use divan::{Bencher, black_box};
use zpl_runtime::track_precision;

type Real = f64;
type Word = i64;

const SIZE: usize = 64;

/// Defines the loops and their benchmarks in a module that has the given attributes.
macro_rules! loops {
    ($(#[$attribute:meta])* $module:ident) => {
        mod $module {
            use super::*;

            $(#[$attribute])*
            #[inline(never)]
            fn horner(coefficients: &[Real], x: Real) -> Real {
                let mut y = Real::default();
                for c in coefficients {
                    y = y * x + c;
                }
                y
            }

            $(#[$attribute])*
            #[inline(never)]
            fn eliminate(m: &mut [Vec<Real>]) {
                for k in 0..m.len() {
                    for i in k + 1..m.len() {
                        let f = m[i][k] / m[k][k];
                        for j in k..m.len() {
                            m[i][j] -= f * m[k][j];
                        }
                    }
                }
            }

            $(#[$attribute])*
            #[inline(never)]
            fn quadratic_form(u: &[Word], v: &[Word], c: Word) -> Word {
                let mut total = Word::default();
                for (a, b) in u.iter().zip(v) {
                    total += a * b + c * a - b.abs();
                }
                total
            }

            #[divan::bench]
            fn float_horner(bencher: Bencher) {
                let coefficients = vec![0.5; SIZE * SIZE];
                bencher.bench(|| horner(black_box(&coefficients), black_box(0.9)));
            }

            #[divan::bench]
            fn float_elimination(bencher: Bencher) {
                bencher.with_inputs(matrix).bench_refs(|m| eliminate(m));
            }

            #[divan::bench]
            fn integer_sum(bencher: Bencher) {
                let u: Vec<Word> = (0..).take(SIZE * SIZE).collect();
                bencher.bench(|| quadratic_form(black_box(&u), black_box(&u), black_box(3)));
            }
        }
    };
}

loops!(plain);
loops!(
    #[track_precision]
    annotated
);

/// Diagonally dominant, so that no pivot vanishes.
fn matrix() -> Vec<Vec<Real>> {
    let row = |i| (0..SIZE).map(|j| if i == j { 100.0 } else { 1.0 }).collect();
    (0..SIZE).map(row).collect()
}

fn main() {
    divan::main();
}
