//! Closures and async blocks over numbers.

use std::task::{Context, Poll, Waker};

use zpl_runtime::prelude::*;

use crate::support::{assert_is, creating, inputs};
use crate::witness::opaque;

fn second(_: Padic, kept: Padic) -> Padic {
    kept
}

#[test]
#[track_precision]
fn a_closure_runs_many_times() {
    let (ring, [x, y]) = inputs([2, 3]);
    let f = |t: Padic| t * x + x;
    assert_is(&creating(&ring, 2, || f(f(y))), 18);
    assert_is(&f(x), 6);
}

#[test]
#[track_precision]
fn a_closure_passes_on_what_it_captures() {
    let (_, [x, y, z]) = inputs([2, 3, 4]);
    let v = opaque(vec![x]);
    let copies: Vec<_> = (0..2).map(|_| second(v[0], y)).chain((0..2).map(|_| opaque(z))).collect();
    assert_is(&copies[1], 3);
    assert_is(&copies[3], 4);
    assert_is(&y, 3);
}

#[test]
#[track_precision]
fn a_named_closure_hands_out_its_capture_twice() {
    let (_, [x]) = inputs([2]);
    let get = || opaque(x);
    assert_is(&second(get(), get()), 2);
}

#[test]
#[track_precision]
fn a_closure_changes_what_it_captures() {
    let (_, [mut total, x]) = inputs([1, 2]);
    (1..=3).for_each(|k| total = total * x + k);
    let mut add = |t: Padic| total += t * t;
    add(x);
    add(x);
    assert_is(&total, 27);
}

#[test]
fn a_move_closure_gets_its_own_handle() {
    #[track_precision]
    fn affine(a: Padic, b: Padic) -> (impl Fn(Padic) -> Padic, Padic) {
        let f = move |t| t * a + b;
        (f, a * b)
    }
    #[track_precision]
    fn powers(x: Padic) -> impl FnMut() -> Padic {
        let mut power = x;
        move || {
            power *= x;
            power
        }
    }
    let (ring, [a, b]) = inputs([2, 3]);
    let (f, product) = affine(a.clone(), b.clone());
    assert_is(&f(f(product)), 33);
    let mut next = powers(b);
    assert_is(&next(), 9);
    assert_is(&next(), 27);
    drop((f, next, a));
    assert_eq!(ring.live_variables(), 0);
}

#[test]
#[track_precision]
fn move_closures_nest() {
    let (_, [x]) = inputs([2]);
    let table: Vec<_> = (1..3).flat_map(|i| (1..3).map(move |j| x * i + j)).collect();
    for (number, value) in table.iter().zip([3, 4, 5, 6]) {
        assert_is(number, value);
    }
}

#[test]
fn a_returned_closure_takes_its_signature_from_the_function() {
    #[track_precision]
    fn test(x: Padic) -> Box<dyn Fn(&Padic) -> bool> {
        let square = x * x;
        Box::new(move |t| t.valuation() == 0 && (t - square).is_zero())
    }
    let (_, [x, nine]) = inputs([3, 9]);
    assert!(test(x)(&nine));
}

#[test]
fn async_functions_and_blocks() {
    #[track_precision]
    async fn f(x: Padic) -> Padic {
        let square = async move { x * x };
        let cube = async { x * x * x };
        x * 2 + square.await + cube.await
    }
    let (ring, [x]) = inputs([2]);
    let polled =
        std::future::Future::poll(std::pin::pin!(f(x)), &mut Context::from_waker(Waker::noop()));
    let Poll::Ready(result) = polled else { panic!("nothing waits") };
    assert_is(&result, 16);
    assert_eq!(ring.live_variables(), 1);
}
