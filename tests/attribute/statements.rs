//! Numbers in every kind of statement.

use zpl_runtime::prelude::*;

use crate::support::{assert_is, creating, inputs};
use crate::witness::opaque;

#[test]
fn loops_and_labelled_breaks() {
    #[track_precision]
    fn f(x: Padic) -> Padic {
        let mut y = x;
        let mut k = 0;
        while k < 2 {
            y = y * x + k;
            k += 1;
        }
        let mut stack = vec![x, x];
        while let Some(top) = stack.pop() {
            y -= top * top;
        }
        'outer: loop {
            let z = y + 1;
            for i in 0..3 {
                let w = z * i;
                if i == 2 {
                    break 'outer w + x;
                }
            }
        }
    }
    assert_is(&f(inputs([2]).1[0].clone()), 6);
}

#[test]
fn matches_and_conditional_bindings() {
    #[track_precision]
    fn f(x: Padic, maybe: Option<Padic>) -> Padic {
        let y = match maybe {
            Some(t) if (t - x).is_zero() => t * t,
            Some(ref t) => t + x,
            None => -x,
        };
        let Some(z) = (!y.is_zero()).then(|| y * y) else { return y };
        if let Ok(q) = x.checked_div(&z) { q * z + z } else { z }
    }
    let (_, [x, y]) = inputs([2, 3]);
    assert_is(&f(x.clone(), Some(x.clone())), 18);
    assert_is(&f(x.clone(), Some(y)), 27);
    assert_is(&f(x, None), 6);
}

#[test]
fn shadowing_and_nested_blocks() {
    #[track_precision]
    fn f(x: Padic) -> (Padic, usize) {
        let x = x * x;
        let y = {
            let x = x + 1;
            let x = x * x;
            x - 1
        } + x;
        let x = "shadow";
        let later;
        (later, _) = (y * 2, y);
        (later, x.len() * 2)
    }
    let (ring, [x]) = inputs([2]);
    let (number, length) = f(x);
    assert_is(&number, 56);
    assert_eq!((length, ring.live_variables()), (12, 1));
}

#[test]
fn recursion_and_calls_inside_a_tree() {
    #[track_precision]
    fn chebyshev(n: u32, x: Padic) -> Padic {
        match n {
            0 => x / x,
            1 => x,
            _ => 2 * x * chebyshev(n - 1, x) - chebyshev(n - 2, x),
        }
    }
    let (ring, [x]) = inputs([3]);
    // T_2 twice and T_0 twice, T_3 and T_4 once.
    assert_is(&creating(&ring, 6, || chebyshev(4, x)), 577);
}

#[test]
#[track_precision]
fn a_long_chain_of_calls() {
    let (ring, [x]) = inputs([2]);
    let f = || opaque(x);
    let chain = || f() * f() + f() * f() - f() / f() + (f() - f() * f()) * -f();
    assert_is(&creating(&ring, 1, chain), 11);
}

#[test]
fn every_assigning_operator() {
    #[track_precision]
    fn f(mut v: Vec<Padic>, x: Padic) -> Vec<Padic> {
        v[0] += 1;
        v[0] *= x + 1;
        v[0] -= x;
        v[0] /= x * 5;
        v[v.len() - 1] = v[v.len() - 1] * v[0] + x;
        *v.last_mut().unwrap() += x * x;
        v
    }
    let (ring, [a, b, x]) = inputs([23, 4, 2]);
    let result = creating(&ring, 6, || f(vec![a, b], x));
    assert!(result[0] == 7);
    assert_is(&result[1], 34);
}

#[test]
fn integers_of_every_type() {
    const TEN: u64 = 10;
    #[track_precision]
    fn f(x: Padic, v: &[u8], big: i128) -> Padic {
        let mut sum = x * v.len() + TEN;
        for (i, byte) in v.iter().enumerate() {
            sum += x * byte - i;
        }
        sum - x * big * -1
    }
    let (ring, [x]) = inputs([2]);
    assert_is(&creating(&ring, 4, || f(x, &[3, 4], 6)), 39);
}

#[test]
fn integers_that_only_their_use_shows() {
    #[track_precision]
    fn f(x: Padic) -> Padic {
        let (n, k) = opaque((7_i64, 2_i64));
        let y = x * (n / k) + x;
        if k < n { y } else { x }
    }
    let (ring, [x]) = inputs([2]);
    assert_is(&creating(&ring, 1, || f(x)), 8);
}

#[test]
fn a_skipped_statement_uses_the_operators() {
    #[track_precision]
    fn f(x: &Padic, mut y: Padic) -> Padic {
        #[track_precision(skip)]
        let z = x * x + x;
        #[track_precision(skip)]
        y += x * x;
        #[track_precision(skip)]
        {
            y += &z * x;
        }
        y * z + z
    }
    let (ring, [x, y]) = inputs([2, 1]);
    assert_is(&creating(&ring, 7, || f(&x, y)), 108);
}
