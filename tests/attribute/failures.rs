//! Failed operations: `?` returns the error, a panic has the user's line, and both name the source.

use zpl_runtime::ErrorKind;
use zpl_runtime::prelude::*;

use crate::support::{MODELS, assert_is, creating, inputs, panic_message, q7};

#[test]
fn a_question_mark_returns_the_error_of_a_division() {
    const LINE: u32 = line!() + 3;
    #[track_precision]
    fn ratio(a: Padic, b: Padic) -> Result<Padic, Error> {
        let q = (a / b)?;
        Ok(q)
    }
    for model in MODELS {
        let ring = q7(model);
        let error = ratio(ring.approx(1, 5), ring.approx(49, 2)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::DivisionByZero);
        let place = format!("in `a / b` at {}:{LINE}:18", file!());
        assert!(error.to_string().contains(&place), "{error}");
        assert_eq!(ring.live_variables(), 0);
    }
    let (ring, [a, b]) = inputs([12, 4]);
    assert_is(&creating(&ring, 1, || ratio(a, b)).unwrap(), 3);
}

#[test]
fn without_it_the_division_panics() {
    const LINE: u32 = line!() + 3;
    #[track_precision]
    fn ratio(a: Padic, b: Padic) -> Padic {
        (a + 1) / (b - b)
    }
    for model in MODELS {
        let ring = q7(model);
        let message = panic_message(|| ratio(ring.approx(1, 5), ring.approx(2, 5)));
        let place = format!("in `(a + 1) / (b - b)` at {}:{LINE}:9", file!());
        assert!(message.contains(&place), "{message}");
        assert_eq!(ring.live_variables(), 0);
    }
}

#[test]
fn any_division_of_the_tree_may_fail() {
    struct Sizes {
        n: i64,
        k: i64,
    }
    #[track_precision]
    fn f(x: Padic, y: Padic, sizes: &Sizes) -> Result<Padic, Error> {
        let inner = (x / y + x.clone())?;
        Ok((inner / (sizes.n - sizes.k) + x)?)
    }
    let (ring, [x, y, zero]) = inputs([6, 3, 0]);
    for (divisor, k) in [(&zero, 1), (&y, 3)] {
        let error = f(x.clone(), divisor.clone(), &Sizes { n: 3, k }).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::DivisionByZero);
        assert!(error.to_string().contains(file!()), "{error}");
    }
    assert_eq!(ring.live_variables(), 3);
    assert_is(&f(x, y, &Sizes { n: 3, k: 1 }).unwrap(), 10);
}

#[test]
fn operands_from_two_rings_are_an_error() {
    #[track_precision]
    fn f(x: Padic, y: Padic) -> Result<Padic, Box<dyn std::error::Error>> {
        Ok((x * y + 1)?)
    }
    let ([x], [y]) = (inputs([1]).1, inputs([2]).1);
    let error = f(x, y).unwrap_err().downcast::<Error>().unwrap();
    assert_eq!(error.kind(), ErrorKind::MixedRings);
}

#[test]
fn a_failed_assignment_leaves_its_target() {
    #[track_precision]
    fn f(x: &mut Padic, y: Padic) {
        *x /= y * y;
    }
    let (_, [mut x, zero]) = inputs([3, 0]);
    assert!(panic_message(|| f(&mut x, zero)).contains("in `*x /= y * y`"));
    assert_is(&x, 3);
}
