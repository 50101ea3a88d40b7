//! A panic is reported at the user's line, whichever form of a tree raises it.

use std::cell::Cell;
use std::panic;
use std::sync::Once;

use zpl_runtime::prelude::*;

use crate::support::{inputs, panic_message};
use crate::witness::opaque;

thread_local! {
    static LINE: Cell<Option<u32>> = const { Cell::new(None) };
}

/// The line of this file at which `run` panics.
fn panic_line<T>(run: impl FnOnce() -> T) -> Option<u32> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            LINE.set(info.location().filter(|at| at.file() == file!()).map(|at| at.line()));
            previous(info);
        }));
    });
    panic_message(run);
    LINE.take()
}

#[test]
#[track_precision]
fn fused_forms() {
    let (_, [mut x, zero]) = inputs([1, 0]);
    assert_eq!(panic_line(|| x / zero), Some(line!()));
    assert_eq!(panic_line(|| opaque(x) / opaque(zero) + opaque(x)), Some(line!()));
    assert_eq!(panic_line(|| x /= zero * x), Some(line!()));
    assert_eq!(panic_line(|| x = x / zero), Some(line!()));
    let (_, [foreign]) = inputs([1]);
    assert_eq!(panic_line(|| x - zero == foreign), Some(line!()));
    assert_eq!(panic_line(|| assert!(x * x == zero)), Some(line!()));
}

#[test]
#[track_precision]
fn plain_forms() {
    let (_, [x]) = inputs([1]);
    let (mut v, zero) = (opaque(vec![1, 0]), opaque(0));
    let pair = opaque((1, &zero));
    assert_eq!(panic_line(|| x / (zero * zero)), Some(line!()));
    assert_eq!(panic_line(|| opaque(1) / opaque(0) + opaque(1)), Some(line!()));
    assert_eq!(panic_line(|| v[0] / v[1]), Some(line!()));
    assert_eq!(panic_line(|| v[0] * v[2]), Some(line!()));
    assert_eq!(panic_line(|| v[0] /= zero), Some(line!()));
    assert_eq!(panic_line(|| v[2] += zero), Some(line!()));
    assert_eq!(panic_line(move || pair.0 / *pair.1), Some(line!()));
}

#[test]
fn an_expression_is_quoted_as_written() {
    const LINE: u32 = line!() + 4;
    #[rustfmt::skip]
    #[track_precision]
    fn f<'a>(a: &'a Padic, b: &'a Padic) -> Padic {
        let _é = "∞"; a*a /* apart */
            /b
    }
    let (_, [a, b]) = inputs([1, 0]);
    let place = format!("in `a*a /* apart */\n            /b` at {}:{LINE}:23", file!());
    let message = panic_message(|| f(&a, &b));
    assert!(message.contains(&place), "{message}");
}
