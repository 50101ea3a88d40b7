//! The precision that a trailing `+ ...` stands for: all that is above the last term.

use num_bigint::BigUint;

use super::exact::check_exponent;
use super::fault::{Fault, Reading};
use super::powers::{Powers, check_signed_degree};
use super::scope::{UNIFORMIZER, Variables};
use super::sum::Sum;

/// The exponents of p and of the variable that a term is written with, even if its value is zero as that
/// of `0*5^3` is. In an extension the variable is π.
#[derive(Clone, Copy, Default)]
pub(super) struct WrittenPowers {
    pub(super) valuation: i64,
    pub(super) degree: i64,
}

impl WrittenPowers {
    pub(super) fn of(factor: &Sum, variables: Variables<'_>) -> Self {
        let first = factor.first_term();
        let degree = match variables.field() {
            Some(_) => first.map_or(0, |term| term.powers.exponent(UNIFORMIZER)),
            None => factor.degree(),
        };
        Self { valuation: first.map_or(0, |term| term.coefficient.valuation), degree }
    }

    pub(super) fn times(self, factor: Self) -> Self {
        let valuation = self.valuation.saturating_add(factor.valuation);
        Self { valuation, degree: self.degree.saturating_add(factor.degree) }
    }

    pub(super) fn over(self, divisor: Self) -> Self {
        let valuation = self.valuation.saturating_sub(divisor.valuation);
        Self { valuation, degree: self.degree.saturating_sub(divisor.degree) }
    }
}

/// A term of a sum.
pub(super) struct Summand {
    pub(super) value: Sum,
    pub(super) place: WrittenPowers,
}

/// Whether the exponents of a run of terms rise, and if so the last of them.
#[derive(Clone, Copy, Default)]
enum Ascent {
    #[default]
    Empty,
    To(i64),
    Broken,
}

impl Ascent {
    fn then(self, power: i64) -> Self {
        match self {
            Self::Empty => Self::To(power),
            Self::To(last) if last < power => Self::To(power),
            _ => Self::Broken,
        }
    }
}

/// Whether the terms of a sum so far rise in powers, so that an ellipsis after them has one meaning.
#[derive(Default)]
pub(super) struct Trend {
    /// The exponents of p in the constant terms since the last term with a variable. Each must be a digit
    /// times a power of p.
    digits: Ascent,
    /// The degrees of the terms with a variable.
    degrees: Ascent,
    /// Whether a power of π was written. In an extension, `digits` counts powers of π and not of p.
    has_uniformizer: bool,
}

impl Trend {
    pub(super) fn note(
        &mut self,
        Summand { value, place }: &Summand,
        p: &BigUint,
        variables: Variables<'_>,
    ) {
        let e = variables.field().map(|field| field.ramification_index);
        let position = place.valuation.saturating_mul(e.unwrap_or(1)).saturating_add(place.degree);
        self.has_uniformizer |= e.is_some() && place.degree != 0;
        if place.degree != 0 && e.is_none() {
            self.digits = Ascent::Empty;
            self.degrees = if value.is_homogeneous() {
                self.degrees.then(place.degree)
            } else {
                Ascent::Broken
            };
        } else if !value.is_digit(p) {
            self.digits = Ascent::Broken;
        } else if value.is_zero() && position == 0 && matches!(self.digits, Ascent::To(_)) {
            // A bare `0` holds the place of some power, and does not say which.
        } else {
            self.digits = self.digits.then(position);
        }
    }

    /// Adds the O-term that an ellipsis stands for after these terms.
    pub(super) fn end(&self, sum: &mut Sum, variables: Variables<'_>, at: usize) -> Reading<()> {
        let cause = match (self.digits, self.degrees) {
            (Ascent::To(last), _) if self.has_uniformizer => {
                sum.add_bigoh(0, Powers::of(UNIFORMIZER, last.saturating_add(1)));
                return Ok(());
            }
            (Ascent::To(last), _) => {
                let e = variables.field().map_or(1, |field| field.ramification_index);
                let precision = check_exponent((last / e).saturating_add(1));
                sum.add_bigoh(precision.map_err(Fault::at(at))?, Powers::default());
                return Ok(());
            }
            (Ascent::Broken, _) => {
                "it is ambiguous which digits are known, since the terms before `...` are not \
                 digits times rising powers of p: end with an O-term"
            }
            _ if !variables.are_of_series() => {
                "a polynomial cannot end with `...`: write every term, or use `parse_series`"
            }
            (_, Ascent::To(last)) => {
                let terms = last.saturating_add(1);
                check_signed_degree(terms).map_err(Fault::at(at))?;
                sum.truncate(terms);
                return Ok(());
            }
            _ => {
                "it is ambiguous which terms are known, since the degrees before `...` do not \
                 rise: end with an O-term"
            }
        };
        Err(Fault::new(at, cause))
    }
}
