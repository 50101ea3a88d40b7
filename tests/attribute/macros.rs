//! The arguments of the standard macros are rewritten, and their messages are not.

use std::fmt::Write;

use zpl_runtime::prelude::*;

use crate::support::{assert_is, creating, inputs, panic_message};
use crate::witness::opaque;

#[test]
fn arguments_are_fused() {
    #[track_precision]
    fn f(x: Padic, y: Padic) -> String {
        let v = opaque(vec![x * y + x, x]);
        assert!(v[0] == x * (y + 1));
        assert_eq!(x * y + 1, 7, "not {}", x * y);
        assert!(matches!((x * y - 1).digits()[..], [_, ..] if y != x));
        let mut text = format!("{} {named} {y:>width$}", x * x + 1, named = y * y - 1, width = 3);
        write!(text, " {}", dbg!(x * y + y)).unwrap();
        text
    }
    let (ring, [x, y]) = inputs([2, 3]);
    let text = creating(&ring, 7, || f(x, y));
    assert_eq!(text, "5 + O(7^5) 8 + O(7^5) 3 + O(7^5) 9 + O(7^5)");
}

#[test]
fn a_failed_assertion_quotes_the_source() {
    #[track_precision]
    fn f(x: Padic, v: &[Padic]) {
        assert!((-x * v[0] + { x }).is_zero());
    }
    let (_, [x]) = inputs([2]);
    let message = panic_message(|| f(x.clone(), std::slice::from_ref(&x)));
    assert_eq!(message, "assertion failed: (-x * v[0] + { x }).is_zero()");
}

#[test]
fn an_unknown_macro_gets_its_tokens_as_written() {
    macro_rules! text_and_value {
        ($value:expr) => {
            (stringify!($value), $value)
        };
    }
    #[track_precision]
    fn f(x: Padic) -> (&'static str, Padic) {
        let y = x * x + x;
        text_and_value!(y + x)
    }
    let (ring, [x]) = inputs([2]);
    let (text, value) = f(x);
    assert_eq!((text, ring.live_variables()), ("y + x", 1));
    assert_is(&value, 8);
}
