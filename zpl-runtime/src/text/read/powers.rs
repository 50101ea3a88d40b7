//! The variables in a term.

use crate::error::Error;
use crate::limits::check_degree;

/// A product of powers of variables. The default is 1.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Powers(Vec<Power>);

/// A power of one variable. [`Powers`] keeps them in order of `variable`, and none with the exponent 0, so
/// that equal products are equal lists.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Power {
    variable: usize,
    /// Negative only in a Laurent series or an extension.
    exponent: i64,
}

impl Powers {
    pub(super) fn of(variable: usize, exponent: i64) -> Self {
        Self(vec![Power { variable, exponent: 1 }]).raised(exponent)
    }

    pub(super) fn exponent(&self, variable: usize) -> i64 {
        self.0.iter().find(|power| power.variable == variable).map_or(0, |power| power.exponent)
    }

    pub(super) fn last_variable(&self) -> Option<usize> {
        self.0.last().map(|power| power.variable)
    }

    /// Whether only the first `count` variables occur.
    pub(super) fn are_below(&self, count: usize) -> bool {
        self.last_variable() < Some(count)
    }

    pub(super) fn degree(&self) -> i64 {
        self.0.iter().map(|power| power.exponent).sum()
    }

    /// The exponent of each of `count` variables.
    pub(crate) fn exponents(&self, count: usize) -> Vec<u32> {
        let mut exponents = vec![0; count];
        self.0.iter().for_each(|power| exponents[power.variable] = power.exponent as u32);
        exponents
    }

    pub(super) fn multiply(&mut self, other: &Self) {
        for &power in &other.0 {
            match self.0.binary_search_by_key(&power.variable, |own| own.variable) {
                Ok(index) => self.0[index].exponent += power.exponent,
                Err(index) => self.0.insert(index, power),
            }
        }
        self.0.retain(|power| power.exponent != 0);
    }

    pub(super) fn raised(mut self, n: i64) -> Self {
        self.0.iter_mut().for_each(|power| power.exponent *= n);
        self.0.retain(|power| power.exponent != 0);
        self
    }
}

/// Refuses a degree, or the order of a pole, that is past the limit.
pub(super) fn check_signed_degree(degree: i64) -> Result<(), Error> {
    check_degree(degree.unsigned_abs().try_into().unwrap_or(usize::MAX))
}
