//! Sums and products of iterators.

use std::borrow::Borrow;
use std::iter::{Product, Sum};

use crate::step::{Operand, Operation, Padic};

/// Folds with `+` or `*`, from the first item.
#[track_caller]
fn fold(mut items: impl Iterator<Item = impl Borrow<Padic>>, operation: Operation) -> Padic {
    let Some(first) = items.next() else {
        return Padic::from(u8::from(operation == Operation::Mul));
    };
    let mut total = first.borrow().clone();
    drop(first);
    for item in items {
        total.assign(operation, Operand::Number(item.borrow()));
    }
    total
}

/// The sum of no items is the [constant](Padic#constants-of-no-ring) 0.
impl<T: Borrow<Padic>> Sum<T> for Padic {
    #[track_caller]
    fn sum<I: Iterator<Item = T>>(items: I) -> Self {
        fold(items, Operation::Add)
    }
}

/// The product of no items is the [constant](Padic#constants-of-no-ring) 1.
impl<T: Borrow<Padic>> Product<T> for Padic {
    #[track_caller]
    fn product<I: Iterator<Item = T>>(items: I) -> Self {
        fold(items, Operation::Mul)
    }
}
