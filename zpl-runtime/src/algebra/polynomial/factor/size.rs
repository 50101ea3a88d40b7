//! Valuations of polynomials whose coefficients are imprecise.

use std::ops::{Add, Sub};

use num_rational::Ratio;

use crate::Exponent;
use crate::algebra::base::Coefficient;

/// A valuation in an algebraic closure of the coefficients' field, whose uniformizer has 1.
pub(super) type Height = Ratio<i128>;

pub(super) fn height(n: i64) -> Height {
    Height::from_integer(n.into())
}

/// `count`·`height`.
pub(super) fn times(count: usize, height: Height) -> Height {
    height * count as i128
}

/// A valuation that something is at least.
#[derive(Clone, Copy)]
pub(super) struct Floor {
    /// `None` is infinite.
    pub(super) height: Option<Height>,
    /// Whether higher caps may raise it.
    pub(super) is_capped: bool,
}

impl Floor {
    pub(super) const INFINITE: Self = Self { height: None, is_capped: false };

    pub(super) fn at(height: Height) -> Self {
        Self { height: Some(height), is_capped: false }
    }

    pub(super) fn capped(height: Height) -> Self {
        Self { height: Some(height), is_capped: true }
    }

    /// The floor of the error of `x`.
    pub(super) fn of_error(x: &impl Coefficient) -> Self {
        let height = x.precision_absolute().finite().map(height);
        Self { height, is_capped: x.is_precision_capped() }
    }

    /// The floor of the error of a polynomial, if its variable has the valuation `slope`.
    pub(super) fn of_errors(coefficients: &[impl Coefficient], slope: Height) -> Self {
        let terms = coefficients.iter().enumerate();
        terms.map(|(k, c)| Self::of_error(c) + times(k, slope)).fold(Self::INFINITE, Self::min)
    }

    pub(super) fn exceeds(self, height: Height) -> bool {
        self.height.is_none_or(|own| own > height)
    }

    pub(super) fn is_below(self, other: Self) -> bool {
        self.height.is_some_and(|own| other.exceeds(own))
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
        let Some(height) = self.height else { return Exponent::Infinite };
        let most = i128::from(i32::MAX);
        Exponent::Finite(height.ceil().to_integer().clamp(-most, most) as i64)
    }
}

impl Add<Height> for Floor {
    type Output = Self;

    fn add(self, shift: Height) -> Self {
        Self { height: self.height.map(|height| height + shift), ..self }
    }
}

impl Sub<Height> for Floor {
    type Output = Self;

    fn sub(self, shift: Height) -> Self {
        self + -shift
    }
}

/// The floor of a product.
impl Add for Floor {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let height = self.height.zip(other.height).map(|(a, b)| a + b);
        Self { height, is_capped: self.is_capped || other.is_capped }
    }
}

/// What is known of the valuation of a polynomial.
#[derive(Clone, Copy)]
pub(super) struct Size {
    /// The valuation of its known digits.
    known: Floor,
    /// The floor of its error.
    pub(super) noise: Floor,
}

impl Size {
    /// The size of a combination of basis vectors, from each coordinate and its vector's valuation.
    pub(super) fn of<'a, C: Coefficient + 'a>(
        terms: impl Iterator<Item = (&'a C, Height)>,
    ) -> Self {
        let mut size = Self { known: Floor::INFINITE, noise: Floor::INFINITE };
        for (c, weight) in terms {
            size.noise = size.noise.min(Floor::of_error(c) + weight);
            if let Some(valuation) = c.valuation().finite().filter(|_| !c.is_doubtful()) {
                size.known = size.known.min(Floor::at(weight + i128::from(valuation)));
            }
        }
        size
    }

    /// Whether the valuation, and the residue there, are the same whatever the unknown digits are.
    pub(super) fn is_certain(self) -> bool {
        self.known.is_below(self.noise)
    }

    pub(super) fn floor(self) -> Floor {
        self.noise.min(self.known)
    }
}
