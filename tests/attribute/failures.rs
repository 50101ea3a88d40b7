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
