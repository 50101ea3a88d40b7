//! Where a simpler rewrite would give false digits or another meaning. The traps that need no
//! p-adic number are in `order` and `moves`.

use std::cell::RefCell;

use zpl_runtime::BigInt;
use zpl_runtime::prelude::*;

use crate::support::{MODELS, assert_is, creating, inputs, panic_message};
use crate::witness::{Unique, opaque};

#[test]
fn a_cancellation_inside_a_tree_gives_no_false_digit() {
    #[track_precision]
    fn fused(b: Padic, d: Padic, c: Padic) -> Padic {
        b * d + c * c
    }
    // The sum is 7^3 + 7^4. Its factors have four digits each, and so it has only one.
    for model in [Model::Interval, Model::LatticeCap, Model::LatticeProved] {
        let ring = Ring::zp(7, model).relative_cap(4).absolute_cap(12).build().unwrap();
        let [b, d, c] = [1, 343 + 2401 - 2500, 50].map(|value| ring.exact(value));
        assert_eq!(fused(b, d, c).to_string(), "7^3 + O(7^4)", "{model:?}");
    }
}

#[test]
fn integer_subtrees_truncate() {
    struct Settings {
        k: i64,
        three: i64,
    }
    #[track_precision]
    fn f(x: Padic, k: i64, hidden: &Settings) -> [Padic; 4] {
        let Settings { k: unknown, three } = hidden;
        [x * (k / 3), x * (hidden.k / 3) + x, x * (unknown / three), x * (-hidden.k / 3)]
    }
    let (_, [x]) = inputs([5]);
    let results = f(x, 8, &Settings { k: 8, three: 3 });
    for (number, value) in results.iter().zip([10, 15, 10, -10]) {
        assert_is(number, value);
    }
}

#[test]
#[cfg(debug_assertions)]
fn integer_subtrees_overflow() {
    #[track_precision]
    fn f(x: Padic, k: u8) -> Padic {
        let hidden = opaque(k);
        x * (hidden * hidden) + x
    }
    let (_, [x]) = inputs([5]);
    assert!(panic_message(|| f(x, 16)).contains("overflow"));
}

#[test]
fn a_literal_on_the_left_infers() {
    #[track_precision]
    fn f(x: Padic) -> bool {
        (3 * x + 1).valuation() == 1 && (10_000_000_000 * x).valuation() == 0
    }
    assert!(f(inputs([2]).1[0].clone()));
}

#[test]
fn the_place_may_be_among_the_operands() {
    #[track_precision]
    fn f(v: &mut [Padic], x: Padic, i: usize, j: usize) {
        v[i] += v[j] * x;
    }
    let (ring, [a, b, x]) = inputs([1, 2, 3]);
    let mut v = [a, b];
    creating(&ring, 2, || {
        f(&mut v, x.clone(), 0, 1);
        f(&mut v, x.clone(), 1, 1);
    });
    assert_is(&v[0], 7);
    assert_is(&v[1], 8);
}

#[test]
fn a_number_behind_a_guard() {
    #[track_precision]
    fn f(cell: &RefCell<Padic>, k: Padic) -> Padic {
        *cell.borrow_mut() += k * k;
        *cell.borrow() + k
    }
    let (ring, [x, k]) = inputs([1, 3]);
    assert_is(&creating(&ring, 2, || f(&RefCell::new(x), k)), 13);
}

#[test]
fn a_tail_may_extend_a_temporary() {
    #[track_precision]
    fn f(x: Padic) -> Padic {
        let (text, sum) = {
            let z = x * x;
            (&z.to_string(), z + 1)
        };
        assert_eq!(text, "9 + O(7^5)");
        sum
    }
    assert_is(&f(inputs([3]).1[0].clone()), 10);
}

#[test]
fn a_polynomial_times_a_tree() {
    #[track_precision]
    fn declared(poly: &Polynomial, x: Padic, y: Padic) -> Polynomial {
        poly * (x * y + x)
    }
    #[track_precision]
    fn hidden(poly: &Polynomial, x: Padic, y: Padic) -> Polynomial {
        opaque(poly) * (x * y + x)
    }
    let (ring, [c, x, y]) = inputs([2, 3, 4]);
    let poly = Polynomial::new(&ring, vec![c]).unwrap();
    let before = ring.created_variables();
    drop(&poly * &x);
    let scaling = ring.created_variables() - before;
    let product = creating(&ring, scaling + 1, || declared(&poly, x.clone(), y.clone()));
    assert_is(&product.coefficients()[0], 30);
    assert_is(&hidden(&poly, x, y).coefficients()[0], 30);
}

#[test]
fn a_big_integer_is_an_exact_constant() {
    #[track_precision]
    fn f(x: Padic, big: &BigInt) -> Padic {
        x * big + x / big
    }
    for model in MODELS {
        let ring = crate::support::q7(model);
        let big = BigInt::from(7).pow(50) + 1;
        assert_is(&f(ring.approx(3, 5), &big), 6);
    }
}

#[test]
fn the_opt_out_serves_what_cannot_be_borrowed_or_cloned() {
    #[repr(C, packed)]
    struct Packed {
        tag: u8,
        value: i64,
    }
    #[track_precision]
    fn f(packed: &Packed, x: Padic) -> (Padic, Unique) {
        let token = Unique(1);
        #[track_precision(skip)]
        let later = || token + Unique(2);
        #[track_precision(skip)]
        let value = packed.value + i64::from(packed.tag);
        (
            x * value
                + #[track_precision(skip)]
                (packed.value * 2),
            later(),
        )
    }
    let (ring, [x]) = inputs([3]);
    let (number, token) = creating(&ring, 1, || f(&Packed { tag: 1, value: 4 }, x));
    assert_is(&number, 23);
    assert_eq!(token.0, 3);
}
