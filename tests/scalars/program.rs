//! Straight-line programs, run on any kind of number.

use std::ops::{Add, Mul, Sub};

use num_traits::Zero;
use serde::Deserialize;
use zpl_runtime::Padic;

use crate::rational::{Rational, rational};

/// `["add", a, b]` and the like: each appends a value, except `["drop", a]`, which deletes one.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Step(pub Operation, pub usize, #[serde(default)] pub i64);

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    /// Times an integer.
    Scale,
    /// Plus an integer.
    Shift,
    Drop,
}

/// What a program needs beyond `+ - *` on references.
pub trait Number: Sized {
    /// `None` if the division is refused.
    fn divide(&self, divisor: &Self) -> Option<Self>;
    fn scale(&self, k: i64) -> Self;
    fn shift(&self, k: i64) -> Self;
}

impl Number for Padic {
    fn divide(&self, divisor: &Self) -> Option<Self> {
        self.checked_div(divisor).ok()
    }

    fn scale(&self, k: i64) -> Self {
        self * k
    }

    fn shift(&self, k: i64) -> Self {
        self + k
    }
}

impl Number for Rational {
    fn divide(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| self / divisor)
    }

    fn scale(&self, k: i64) -> Self {
        self * rational(k)
    }

    fn shift(&self, k: i64) -> Self {
        self + rational(k)
    }
}

/// The values after the steps, the dropped ones as `None`. `None` if a division is refused.
pub fn run<T: Number>(inputs: Vec<T>, steps: &[Step]) -> Option<Vec<Option<T>>>
where
    for<'a> &'a T: Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    let mut values: Vec<Option<T>> = inputs.into_iter().map(Some).collect();
    for &Step(operation, a, b) in steps {
        let x = values[a].as_ref().unwrap();
        let y = || values[b as usize].as_ref().unwrap();
        let value = match operation {
            Operation::Add => x + y(),
            Operation::Sub => x - y(),
            Operation::Mul => x * y(),
            Operation::Div => x.divide(y())?,
            Operation::Scale => x.scale(b),
            Operation::Shift => x.shift(b),
            Operation::Drop => {
                values[a] = None;
                continue;
            }
        };
        values.push(Some(value));
    }
    Some(values)
}
