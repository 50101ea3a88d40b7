//! Exact differentials and lattices, on rationals.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Sub};

use num_integer::Integer;
use num_traits::{One, Zero};

use crate::program::Number;
use crate::rational::{Ball, Rational, power, rational, valuation};

/// A value, and the image under its differential of each generator of the inputs' lattice.
#[derive(Clone, Debug)]
pub struct Dual {
    pub value: Rational,
    pub column: BTreeMap<usize, Rational>,
}

impl Dual {
    pub fn input(index: usize, ball: &Ball) -> Self {
        let column = ball.precision.map(|n| (index, power(&ball.p, n))).into_iter().collect();
        Self { value: ball.centre.clone(), column }
    }

    fn chain(value: Rational, terms: &[(&Self, Rational)]) -> Self {
        let mut column: BTreeMap<usize, Rational> = BTreeMap::new();
        for (operand, partial) in terms {
            for (&row, entry) in &operand.column {
                *column.entry(row).or_default() += partial * entry;
            }
        }
        Self { value, column }
    }

    /// The least valuation in the rows that `keep` selects.
    pub fn precision_in(&self, p: &Rational, keep: impl Fn(usize) -> bool) -> Option<i64> {
        self.column
            .iter()
            .filter(|&(&row, _)| keep(row))
            .filter_map(|(_, entry)| valuation(entry, p))
            .min()
    }

    pub fn precision(&self, p: &Rational) -> Option<i64> {
        self.precision_in(p, |_| true)
    }
}

impl Add for &Dual {
    type Output = Dual;

    fn add(self, other: Self) -> Dual {
        Dual::chain(&self.value + &other.value, &[(self, rational(1)), (other, rational(1))])
    }
}

impl Sub for &Dual {
    type Output = Dual;

    fn sub(self, other: Self) -> Dual {
        Dual::chain(&self.value - &other.value, &[(self, rational(1)), (other, rational(-1))])
    }
}

impl Mul for &Dual {
    type Output = Dual;

    fn mul(self, other: Self) -> Dual {
        Dual::chain(
            &self.value * &other.value,
            &[(self, other.value.clone()), (other, self.value.clone())],
        )
    }
}

impl Number for Dual {
    fn divide(&self, divisor: &Self) -> Option<Self> {
        let quotient = self.value.divide(&divisor.value)?;
        let terms = [(self, divisor.value.recip()), (divisor, -&quotient / &divisor.value)];
        Some(Self::chain(quotient, &terms))
    }

    fn scale(&self, k: i64) -> Self {
        Self::chain(self.value.scale(k), &[(self, rational(k))])
    }

    fn shift(&self, k: i64) -> Self {
        Self::chain(self.value.shift(k), &[(self, rational(1))])
    }
}

/// The Hermite form of the lattice of these columns, unless its rank is not full.
pub fn hermite(p: &Rational, columns: &[&Dual]) -> Option<Vec<Vec<Rational>>> {
    let mut generators: BTreeMap<usize, Vec<Rational>> = BTreeMap::new();
    for (j, dual) in columns.iter().enumerate() {
        for (&row, entry) in &dual.column {
            generators.entry(row).or_insert_with(|| vec![Rational::zero(); columns.len()])[j] =
                entry.clone();
        }
    }
    let mut rest: Vec<Vec<Rational>> = generators.into_values().collect();
    let mut basis: Vec<Vec<Rational>> = Vec::new();
    for j in 0..columns.len() {
        let (v, i) = rest
            .iter()
            .enumerate()
            .filter_map(|(i, row)| Some((valuation(&row[j], p)?, i)))
            .min()?;
        let pivot = rest.swap_remove(i);
        let pivot: Vec<Rational> =
            pivot.iter().map(|entry| entry / &pivot[j] * power(p, v)).collect();
        let subtract = |row: &mut Vec<Rational>, keep: Rational| {
            let multiple = (&row[j] - keep) / &pivot[j];
            row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= &multiple * other);
        };
        for row in &mut rest {
            subtract(row, Rational::zero());
        }
        for row in &mut basis {
            subtract(row, truncate(&row[j], p, v));
        }
        basis.push(pivot);
    }
    Some(basis)
}

/// The digits of `x` below p^`precision`.
pub fn truncate(x: &Rational, p: &Rational, precision: i64) -> Rational {
    let Some(v) = valuation(x, p).filter(|&v| v < precision) else { return Rational::zero() };
    let unit = x / power(p, v);
    let modulus = power(p, precision - v).to_integer();
    let bezout = unit.denom().extended_gcd(&modulus);
    assert!(bezout.gcd.is_one());
    power(p, v) * (unit.numer() * bezout.x).mod_floor(&modulus)
}
