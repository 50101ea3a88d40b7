//! Types that log what is done to them, to compare a function with and without the attribute.

use std::cell::RefCell;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

thread_local! {
    static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// Adds a line to this thread's log.
pub fn log(line: impl ToString) {
    LOG.with_borrow_mut(|log| log.push(line.to_string()));
}

/// What `run` logs.
pub fn log_of(run: impl FnOnce()) -> Vec<String> {
    LOG.take();
    run();
    LOG.take()
}

/// Defines a test: the body logs the same with and without the attribute.
macro_rules! same_meaning {
    ($($(#[$attribute:meta])* fn $name:ident() $body:block)*) => {$(
        #[test]
        $(#[$attribute])*
        fn $name() {
            fn plain() $body
            #[zpl_runtime::track_precision]
            fn annotated() $body
            let expected = crate::witness::log_of(plain);
            assert!(!expected.is_empty(), "the body logs nothing");
            assert_eq!(crate::witness::log_of(annotated), expected);
        }
    )*};
}

pub(crate) use same_meaning;

/// A number that logs its making, its clones, its operators and its drop.
#[derive(Debug)]
pub struct Loud(pub i64);

/// Makes a [`Loud`].
pub fn loud(value: i64) -> Loud {
    log(format!("make {value}"));
    Loud(value)
}

impl Clone for Loud {
    fn clone(&self) -> Self {
        log(format!("clone {}", self.0));
        Self(self.0)
    }
}

impl Drop for Loud {
    fn drop(&mut self) {
        log(format!("drop {}", self.0));
    }
}

/// A number that is not `Clone`, and logs its operators.
#[derive(Debug)]
pub struct Unique(pub i64);

macro_rules! operators {
    ($($Op:ident $op:ident),*) => {$(
        operators!($Op $op: Loud => Loud, &Loud => Loud, Unique => Unique);
    )*};
    ($Op:ident $op:ident: $($Type:ty => $Output:ident),*) => {$(
        impl $Op for $Type {
            type Output = $Output;

            fn $op(self, other: Self) -> $Output {
                log(format!("{} {} {}", stringify!($op), self.0, other.0));
                $Output(self.0.$op(other.0))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Loud {
    type Output = Self;

    fn neg(self) -> Self {
        log(format!("neg {}", self.0));
        Self(-self.0)
    }
}

impl AddAssign for Loud {
    fn add_assign(&mut self, other: Self) {
        log(format!("add_assign {} {}", self.0, other.0));
        self.0 += other.0;
    }
}

/// The value, with its type hidden from the attribute.
pub fn opaque<T>(value: T) -> T {
    value
}

/// Takes a value and logs it.
pub fn eat(value: impl std::fmt::Debug) {
    log(format!("eat {value:?}"));
}
