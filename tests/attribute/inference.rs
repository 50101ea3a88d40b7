//! Code without p-adic numbers infers, coerces and computes as it did.

use std::collections::HashMap;
use std::fmt::Display;
use std::ops::{Add, Div, Mul};
use std::time::Duration;

use zpl_runtime::{BigInt, track_precision};

use crate::witness::{eat, log, opaque, same_meaning};

/// Its division returns an `Option`.
#[derive(Clone, Copy, Debug)]
struct Checked(i32);

impl Div for Checked {
    type Output = Option<Self>;

    fn div(self, other: Self) -> Option<Self> {
        self.0.checked_div(other.0).map(Self)
    }
}

fn apply<T, R>(f: impl Fn(T) -> R, value: T) -> R {
    f(value)
}

same_meaning! {
    fn literals_take_the_type_of_their_use() {
        let (a, b) = (opaque(200), opaque(55));
        let sum: u8 = a + b;
        let wide = opaque(1_u64) * (1 << 40) + 10_000_000_000;
        let half: f32 = opaque(1.0) / opaque(2.0);
        eat((sum, wide, half, -opaque(3) * -2, (a - b) as f64, (opaque(2_i32) * opaque(3)).pow(2)));
    }

    fn types_that_are_inferred_later() {
        let mut best = Default::default();
        let mut seen = Vec::new();
        for k in 0..3_u8 {
            if let Some(last) = seen.last() {
                best = *last;
            }
            let copy = best;
            seen.push(k);
            eat((copy, best));
        }
        let add = |a, b| a * b + a;
        let sum: i32 = add(2, 3);
        log(sum);
        let parsed = "4".parse().unwrap();
        let twice = (parsed, parsed);
        let _: (u16, u16) = twice;
        eat(twice);
    }

    fn folds_move_their_tuples() {
        let (all, longest) = ["a", "bc"].iter().fold((Vec::new(), None), |state, word| {
            let (mut all, longest) = (state.0, state.1);
            all.push(word.len());
            (all, std::cmp::max(longest, Some(word.to_string())))
        });
        eat((all, longest));
    }

    fn coercions_still_apply() {
        let numbers = opaque(&[1, 2, 3]);
        let slice: &[i32] = numbers;
        let shown: Box<dyn Display> = {
            let product = numbers[0] * numbers[1];
            log(product);
            if product > 1 { Box::new(format!("{product}")) } else { Box::new('x') }
        };
        let function: fn(i32) -> i32 = |k| k * k + 1;
        log(format!("{slice:?} {shown} {}", function(numbers[2])));
    }

    fn a_closure_learns_its_parameter_from_a_later_argument() {
        let n = opaque(2_i32);
        log(apply::<i32, _>(move |k| k.pow(2) + n, 3) + n);
    }

    fn maps_count() {
        let mut counts = HashMap::new();
        for (word, weight) in [("a", 1), ("b", 2), ("a", 3)] {
            *counts.entry(word).or_insert(0) += weight * weight;
        }
        log(counts["a"] - counts["b"]);
    }

    fn reference_patterns_copy() {
        let v = opaque(vec![1, 2, 3]);
        let mut total = opaque(0);
        for &k in &v {
            total += k * k;
        }
        log(total + v.iter().map(|&k| k + 1).filter(|&k| k * 2 > 4).sum::<i32>());
    }

    fn big_integers_and_durations() {
        let (a, b) = (BigInt::from(3).pow(50), BigInt::from(7));
        log(&a * &b + &a / 2 - b % 4 + a);
        eat(opaque(Duration::from_secs(3)) * 2 + Duration::from_millis(5) / 5);
    }

    fn an_operator_may_return_an_option_to_a_question_mark() {
        let chain = |a: Checked, b: Checked| -> Option<Checked> { (a / b)? / b };
        eat((chain(Checked(12), Checked(2)), chain(Checked(1), Checked(0))));
    }

    fn a_type_may_share_a_name_with_the_runtime() {
        struct Matrix([f64; 4]);
        impl std::ops::Index<(usize, usize)> for Matrix {
            type Output = f64;
            fn index(&self, (i, j): (usize, usize)) -> &f64 { &self.0[2 * i + j] }
        }
        let m: Matrix = Matrix([1.0, 2.0, 3.0, 4.0]);
        let determinant = m[(0, 0)] * m[(1, 1)] - m[(0, 1)] * m[(1, 0)];
        eat([determinant * 0.5; 2]);
    }

    fn constant_contexts_are_left_alone() {
        const N: usize = 2;
        static TABLE: [usize; N * N + 1] = [N + 1; N * N + 1];
        let promoted: &'static usize = &(N * 3 + 1);
        let zeros = [0_u8; N * N - 1];
        eat((TABLE[N] * promoted, zeros, const { N * N }));
    }

    fn a_tree_may_start_a_statement() {
        let (a, b) = (opaque(2), opaque(3));
        let holds = { a * b == 6 };
        let range = { a + b..a * b };
        let shifted = match a { 2 => (a * b) << 1, _ => -a % b };
        eat((holds, range, shifted));
    }

    fn configured_statements_come_and_go() {
        let x = opaque(2);
        #[cfg(any())]
        let x = x * missing;
        let y = {
            let z = x * x;
            log(z);
            #[cfg(all())]
            { z + x }
            #[cfg(any())]
            { missing }
        };
        log(y);
    }
}

#[test]
fn generic_functions_serve_numbers_and_integers() {
    #[track_precision]
    fn quadratic<T: Clone + Add<Output = T> + Mul<Output = T>>(x: T) -> T {
        x * x + x
    }
    assert_eq!(quadratic(3), 12);
    assert_eq!(quadratic(BigInt::from(3)), BigInt::from(12));
    let (ring, [x]) = crate::support::inputs([2]);
    crate::support::assert_is(&crate::support::creating(&ring, 1, || quadratic(x)), 6);
}

#[test]
fn a_future_without_numbers_is_still_send() {
    async fn same<T>(value: T) -> T {
        value
    }
    #[track_precision]
    async fn formula<T: Copy + Add<Output = T> + Mul<Output = T>>(a: T, b: T) -> T {
        same(a * b).await * b + same(a).await
    }
    fn run<T>(future: impl std::future::Future<Output = T> + Send) -> Poll<T> {
        std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop()))
    }
    use std::task::{Context, Poll, Waker};
    assert_eq!(run(formula(2, 3)), Poll::Ready(20));
}
