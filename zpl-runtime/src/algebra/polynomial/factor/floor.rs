//! Floors of the valuations of polynomials whose coefficients are imprecise. They are rational.

use std::ops::{Add, Sub};

use num_rational::Ratio;

use crate::Exponent;
use crate::algebra::base::Coefficient;

/// A valuation in an algebraic closure of the coefficients' field, whose uniformizer has 1.
pub(super) type Rational = Ratio<i128>;

pub(super) fn rational(n: i64) -> Rational {
    Rational::from_integer(n.into())
}

/// `count`·`value`.
pub(super) fn times(count: usize, value: Rational) -> Rational {
    value * count as i128
}

/// A lower bound on a valuation.
#[derive(Clone, Copy)]
pub(super) struct Floor {
    /// `None` is infinite.
    pub(super) value: Option<Rational>,
    /// Whether higher caps may raise it.
    pub(super) is_capped: bool,
}

impl Floor {
    pub(super) const INFINITE: Self = Self { value: None, is_capped: false };

    pub(super) fn at(value: Rational) -> Self {
        Self { value: Some(value), is_capped: false }
    }

    pub(super) fn capped(value: Rational) -> Self {
        Self { value: Some(value), is_capped: true }
    }

    /// The floor of the error of `x`.
    pub(super) fn of_error(x: &impl Coefficient) -> Self {
        let value = x.precision_absolute().finite().map(rational);
        Self { value, is_capped: x.is_precision_capped() }
    }

    /// The floor of the error of a polynomial, if its variable has the valuation `slope`.
    pub(super) fn of_errors(coefficients: &[impl Coefficient], slope: Rational) -> Self {
        let terms = coefficients.iter().enumerate();
        terms.map(|(k, c)| Self::of_error(c) + times(k, slope)).fold(Self::INFINITE, Self::min)
    }

    pub(super) fn exceeds(self, value: Rational) -> bool {
        self.value.is_none_or(|own| own > value)
    }

    pub(super) fn is_below(self, other: Self) -> bool {
        self.value.is_some_and(|own| other.exceeds(own))
    }

    pub(super) fn min(self, other: Self) -> Self {
        if other.is_below(self) { other } else { self }
    }

    pub(super) fn max(self, other: Self) -> Self {
        let higher = if self.is_below(other) { other } else { self };
        Self { is_capped: self.is_capped || other.is_capped, ..higher }
    }

    /// The floor of a coefficient, whose valuation is an integer.
    pub(super) fn exponent(self) -> Exponent {
        let Some(value) = self.value else { return Exponent::Infinite };
        let most = i128::from(i32::MAX);
        Exponent::Finite(value.ceil().to_integer().clamp(-most, most) as i64)
    }
}

impl Add<Rational> for Floor {
    type Output = Self;

    fn add(self, shift: Rational) -> Self {
        Self { value: self.value.map(|value| value + shift), ..self }
    }
}

impl Sub<Rational> for Floor {
    type Output = Self;

    fn sub(self, shift: Rational) -> Self {
        self + -shift
    }
}

/// The floor of a product.
impl Add for Floor {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let value = self.value.zip(other.value).map(|(a, b)| a + b);
        Self { value, is_capped: self.is_capped || other.is_capped }
    }
}

/// What is known of the valuation of a polynomial.
#[derive(Clone, Copy)]
pub(super) struct Floors {
    /// The valuation of its known digits.
    known: Floor,
    /// The floor of its error.
    pub(super) noise: Floor,
}

impl Floors {
    /// The floors of a combination of basis vectors, from each coordinate and its vector's valuation.
    pub(super) fn of<'a, C: Coefficient + 'a>(
        terms: impl Iterator<Item = (&'a C, Rational)>,
    ) -> Self {
        let mut floors = Self { known: Floor::INFINITE, noise: Floor::INFINITE };
        for (c, weight) in terms {
            floors.noise = floors.noise.min(Floor::of_error(c) + weight);
            if let Some(valuation) = c.valuation().finite().filter(|_| !c.is_doubtful()) {
                floors.known = floors.known.min(Floor::at(weight + i128::from(valuation)));
            }
        }
        floors
    }

    /// Whether the valuation, and the residue there, are the same whatever the unknown digits are.
    pub(super) fn is_certain(self) -> bool {
        self.known.is_below(self.noise)
    }

    /// The floor of the polynomial, whatever its unknown digits are.
    pub(super) fn least(self) -> Floor {
        self.noise.min(self.known)
    }
}
