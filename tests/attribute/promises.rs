//! Formulas written as on paper: their digits, and how many variables each creates.

use zpl_runtime::prelude::*;

use crate::support::{MODELS, assert_is, creating, inputs, q7};

#[track_precision]
fn somos4(start: [Padic; 4], n: usize) -> Padic {
    let [mut a, mut b, mut c, mut d] = start;
    for _ in 4..=n {
        (a, b, c, d) = (b, c, d, (b * d + c * c) / a);
    }
    d
}

#[test]
fn somos_keeps_the_digits_of_the_paper() {
    for model in [Model::LatticeCap, Model::LatticeFloat, Model::LatticeProved] {
        let z2 = Ring::zp(2, model).relative_cap(30).print_mode(PrintMode::Digits).build().unwrap();
        let term = somos4([1, 1, 1, 3].map(|u| z2.approx(u, 15)), 100);
        assert_eq!(term.to_string(), "...001001001110001", "{model:?}");
        assert_eq!(z2.live_variables(), 1);
    }
}

#[test]
fn a_quotient_of_sums_of_products() {
    #[track_precision]
    fn step(a: Padic, b: Padic, c: Padic, d: Padic) -> Vec<Padic> {
        let w = (b * d + c * c) / a;
        vec![w, a]
    }
    let (ring, [a, b, c, d]) = inputs([2, 3, 5, 9]);
    assert_is(&creating(&ring, 1, || step(a, b, c, d))[0], 26);
}

#[test]
fn a_row_operation() {
    #[track_precision]
    fn eliminate(m: &mut [Vec<Padic>], f: Padic, i: usize, j: usize, k: usize) {
        m[i][j] -= f * m[k][j];
    }
    let (ring, [a, b, f]) = inputs([50, 4, 3]);
    let mut m = [vec![a], vec![b]];
    creating(&ring, 1, || eliminate(&mut m, f, 0, 0, 1));
    assert_is(&m[0][0], 38);
}

#[test]
fn fields_behind_a_reference() {
    struct Point {
        x: Padic,
        y: Padic,
    }
    #[track_precision]
    impl Point {
        fn area(&self) -> Padic {
            self.x * self.y
        }
    }
    let (ring, [x, y]) = inputs([3, 5]);
    assert_is(&creating(&ring, 1, || Point { x, y }.area()), 15);
}

#[test]
fn the_result_of_a_helper() {
    fn helper(x: Padic) -> Padic {
        x
    }
    #[track_precision]
    fn f(x: Padic) -> Padic {
        let t = helper(x);
        t * t + t
    }
    let (ring, [x]) = inputs([4]);
    assert_is(&creating(&ring, 1, || f(x)), 20);
}

#[test]
fn accumulating_references() {
    #[track_precision]
    fn f(mut s: Padic, a: &Padic, b: &Padic) -> Padic {
        s += a * b;
        s
    }
    let (ring, [s, a, b]) = inputs([1, 3, 5]);
    assert_is(&creating(&ring, 1, || f(s, &a, &b)), 16);
}

#[test]
fn integer_literals() {
    #[track_precision]
    fn f(x: Padic) -> Padic {
        3 * x + 1
    }
    let (ring, [x]) = inputs([4]);
    assert_is(&creating(&ring, 1, || f(x)), 13);
}

#[test]
fn an_integer_expression() {
    #[track_precision]
    fn f(x: Padic, k: usize) -> Padic {
        x / (k as i64 + 1)
    }
    let (ring, [x]) = inputs([12]);
    assert_is(&creating(&ring, 1, || f(x, 2)), 4);
}

#[test]
fn elements_through_iter_mut() {
    #[track_precision]
    fn scale(v: &mut [Padic], x: Padic) {
        for e in v.iter_mut() {
            *e = *e * x;
        }
    }
    let (ring, [a, b, x]) = inputs([2, 4, 3]);
    let mut v = [a, b];
    creating(&ring, 2, || scale(&mut v, x));
    assert_is(&v[0], 6);
    assert_is(&v[1], 12);
}

#[test]
fn a_closure_in_a_chain() {
    #[track_precision]
    fn f(u: &[Padic], v: &[Padic], x: Padic) -> Vec<Padic> {
        u.iter().zip(v).map(|(a, b)| a * b + x).collect()
    }
    let (ring, [a, b, c, d, x]) = inputs([2, 3, 4, 5, 1]);
    let result = creating(&ring, 2, || f(&[a, b], &[c, d], x));
    assert_is(&result[0], 9);
    assert_is(&result[1], 16);
}

#[test]
fn the_last_element() {
    #[track_precision]
    fn f(mut v: Vec<Padic>, x: Padic) -> Vec<Padic> {
        v[v.len() - 1] -= x * x;
        v
    }
    let (ring, [a, b, x]) = inputs([1, 20, 3]);
    assert_is(&creating(&ring, 1, || f(vec![a, b], x))[1], 11);
}

#[test]
fn copies_create_nothing() {
    #[track_precision]
    fn f(x: Padic, v: &[Padic], i: usize) -> Vec<Padic> {
        let y = x;
        let t = v[i];
        let (mut a, mut b) = (x, t);
        let before = vec![a, b];
        (a, b) = (b, a);
        [before, vec![a, b, y]].concat()
    }
    let (ring, [x, e]) = inputs([1, 2]);
    let result = creating(&ring, 0, || f(x, &[e], 0));
    assert_eq!(result.len(), 5);
    for (number, value) in result.iter().zip([1, 2, 2, 1, 1]) {
        assert_is(number, value);
    }
}

#[test]
fn a_copy_is_the_same_variable() {
    #[track_precision]
    fn f(x: Padic) -> Padic {
        let y = x;
        x - y
    }
    for model in MODELS {
        let difference = f(q7(model).approx(3, 5));
        assert_eq!(difference.precision_absolute() > 5, model != Model::Interval, "{model:?}");
    }
}
