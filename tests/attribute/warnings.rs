//! Code that draws no warning as plain Rust draws none under the attribute. This crate denies them,
//! and `tests/ui/fail/own_warnings.rs` shows that the suggestions for the user's own are right.

#![deny(clippy::unnecessary_semicolon)]

use zpl_runtime::prelude::*;

use crate::support::{assert_is, inputs};
use crate::witness::opaque;

struct Term {
    degree: usize,
    coefficient: Padic,
}

#[test]
fn brackets_that_a_formula_needs() {
    #[track_precision]
    fn f(x: Padic, k: i64, term: &Term, g: &Polynomial) -> Result<Vec<Padic>, Error> {
        let n = term.degree;
        Ok(vec![
            (k + 1 / 2) * x,
            (n + 1 / 2) * x,
            -(k - 5 / 2) * x,
            x * (n + 1 / 2),
            (term.degree + 1 / 2) * x,
            ((k + 1 / 2) * x / (k - 1))?,
            ((n + 1 / 2) * (g + 1)).coefficient(0),
            (k / 2) * (x + term.coefficient) * opaque(x),
            *(opaque(&x)) * (n + 1),
        ])
    }
    let (ring, [x, coefficient]) = inputs([2, 1]);
    let g = Polynomial::new(&ring, [coefficient.clone()]).unwrap();
    let results = f(x, 4, &Term { degree: 2, coefficient }, &g).unwrap();
    let expected = [9, 5, -3, 5, 5, 3, 5, 12, 6];
    assert_eq!(results.len(), expected.len());
    results.iter().zip(expected).for_each(|(number, value)| assert_is(number, value));
}

#[test]
fn brackets_that_a_condition_needs() {
    #[track_precision]
    fn f(x: Padic) -> bool {
        if (Term { degree: 1, coefficient: x }.coefficient * x == 9 / 4) {
            return true;
        }
        x == 0
    }
    let (_, [three]) = inputs([3]);
    assert!(f(&three / 2) && !f(three));
}

#[test]
fn assignments_and_last_uses() {
    #[track_precision]
    #[deny(clippy::needless_pass_by_value)]
    fn f(mut x: Padic, y: Padic) -> Padic {
        x += &y * &y;
        x = &x * &x + 1;
        x * y
    }
    let (_, [x, y]) = inputs([1, 2]);
    assert_is(&f(x, y), 52);
}

#[test]
fn a_question_mark_that_makes_the_result() {
    #[track_precision]
    fn quotient(x: &Padic, y: &Padic) -> Result<Padic, Error> {
        Ok((x / y)?)
    }
    #[track_precision]
    fn remainder(f: &Polynomial, g: &Polynomial) -> Result<Polynomial, Error> {
        Ok((f % g)?)
    }
    let (ring, [x, y]) = inputs([6, 2]);
    assert_is(&quotient(&x, &y).unwrap(), 3);
    let t = Polynomial::variable(&ring);
    assert_is(&remainder(&(&t + x), &t).unwrap().coefficient(0), 6);
}
