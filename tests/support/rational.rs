//! Exact rationals with p-adic valuations: the oracle's arithmetic, which shares no code with the
//! library.

use num_traits::{Pow, Zero};
use zpl_runtime::prelude::*;

pub type Rational = num_rational::BigRational;

pub fn rational(n: i64) -> Rational {
    Rational::from_integer(n.into())
}

/// p^k.
pub fn power(p: &Rational, k: i64) -> Rational {
    Pow::pow(p, k)
}

/// `None` for zero.
pub fn valuation(x: &Rational, p: &Rational) -> Option<i64> {
    let count = |x: Rational| {
        let quotients = std::iter::successors(Some(x.to_integer()), |n| Some(n / p.numer()));
        quotients.take_while(|n| (n % p.numer()).is_zero()).count() as i64
    };
    (!x.is_zero()).then(|| count(x.numer().clone().into()) - count(x.denom().clone().into()))
}

/// `centre` + O(p^`precision`); exact if there is no precision.
#[derive(Clone, Debug, PartialEq)]
pub struct Ball {
    pub p: Rational,
    pub centre: Rational,
    pub precision: Option<i64>,
}

impl Ball {
    /// Reads the terse form, such as `17/3^2 + O(3)`.
    pub fn read(p: &str, text: &str) -> Self {
        let p: Rational = p.parse().unwrap();
        let exponent = |power: &str| power.split_once('^').map_or(1, |(_, k)| k.parse().unwrap());
        let (value, precision) = match text.split_once("O(") {
            Some((value, rest)) => {
                (value.trim_end_matches(" + "), Some(exponent(&rest[..rest.len() - 1])))
            }
            None => (text, None),
        };
        let centre = match value.split_once('/') {
            _ if value.is_empty() => Rational::zero(),
            Some((numerator, below)) => {
                numerator.parse::<Rational>().unwrap() / power(&p, exponent(below))
            }
            None => value.parse().unwrap(),
        };
        Self { p, centre, precision }
    }

    /// What a number claims when it is printed.
    pub fn of(x: &Padic) -> Self {
        Self::read(&x.ring().prime().to_string(), &x.to_string_in(PrintMode::Terse))
    }

    pub fn contains(&self, x: &Rational) -> bool {
        valuation(&(x - &self.centre), &self.p)
            .is_none_or(|v| self.precision.is_some_and(|n| v >= n))
    }
}
