//! Fields and elements as text, in SageMath's forms.

use std::fmt;

use num_bigint::BigInt;
use num_traits::Zero;

use super::basis::is_generator;
use super::element::ExtensionElement;
use super::field::Extension;
use crate::algebra::base::Parent;
use crate::algebra::residues::terms_of_digit;
use crate::residue::finite::FieldElement;
use crate::residue::is_finite;
use crate::step::{Centre, Operand, Operation};
use crate::text::{KnownDigits, Style, names};
use crate::tracker::BigOh;
use crate::{Error, Exponent, PrintMode};

/// How a, π and ζ are written.
pub(super) struct Symbols {
    pub(super) generator: String,
    pub(super) uniformizer: String,
    pub(super) residue_generator: String,
}

impl Extension {
    pub(super) fn symbols(&self, style: Style) -> Symbols {
        let (name, invariants) = (&self.0.name, &self.0.structure.invariants);
        let symbol = |value: &[Centre], usual: &str, spare: &str| match is_generator(value) {
            true => style.name(name),
            false if names::latex(name) == names::latex(usual) => style.name(spare),
            false => style.name(usual),
        };
        let uniformizer = match self.ramification_index() {
            1 => self.base_ring().prime().to_string(),
            _ => symbol(&invariants.uniformizer, "pi", "rho"),
        };
        let residue_generator = symbol(&invariants.residue_generator, "zeta", "xi");
        Symbols { generator: style.name(name), uniformizer, residue_generator }
    }

    /// A polynomial in the generator, lowest degree first. Each integer is a unit ≥ 0, or zero.
    fn exact_terms(&self, coefficients: &[Centre], style: Style) -> Vec<String> {
        let (p, generator) = (self.base_ring().prime().magnitude(), style.name(&self.0.name));
        let term = |(Centre { integer, shift }, k): (&Centre, i64)| {
            let (unit, precision) = (integer.magnitude().clone(), Exponent::Infinite);
            let digits = KnownDigits { unit, valuation: *shift, precision };
            style.term(digits.one_term(p, PrintMode::Terse, style), &generator, k)
        };
        coefficients.iter().zip(0..).filter(|(c, _)| !c.integer.is_zero()).map(term).collect()
    }
}

/// The degrees and the base ring, and the definitions of `pi` and `zeta` if elements print in them.
impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (e, residue_degree, ring) =
            (self.ramification_index(), self.residue_degree(), self.base_ring());
        let Symbols { generator, uniformizer, residue_generator } = self.symbols(Style::Plain);
        write!(
            f,
            "Q_{}({generator}) of degree {} (e = {e}, f = {residue_degree}",
            ring.prime(),
            self.degree()
        )?;
        let invariants = &self.0.structure.invariants;
        for (name, value, index) in [
            (uniformizer, &invariants.uniformizer, e),
            (residue_generator, &invariants.residue_generator, residue_degree),
        ] {
            if index > 1 && name != generator {
                write!(f, ", {name} = {}", self.exact_terms(value, Style::Plain).join(" + "))?;
            }
        }
        write!(f, ") over {ring}")
    }
}

/// The terms of an element, and the exponent of its O-term.
pub(super) struct Written<Term = String> {
    pub(super) terms: Vec<Term>,
    pub(super) precision: i64,
}

impl ExtensionElement {
    pub(in crate::algebra) fn write(&self, style: Style) -> String {
        if !is_finite(self.precision().exponent) {
            return "0".into();
        }
        // At the very limit of the valuations a power of π may pass it. Then no digit is shown.
        let no_digit = |_| Written { terms: Vec::new(), precision: self.floor() };
        let Written { terms, precision } = self.terms(style).unwrap_or_else(no_digit);
        style.sum_to(terms, self.field.symbols(style).uniformizer, precision)
    }

    fn terms(&self, style: Style) -> Result<Written, Error> {
        if self.field.base_ring().print_mode() == PrintMode::Terse {
            return self.as_printed()?.terse(style);
        }
        let Written { terms, precision } = self.as_printed()?.nonzero_digits()?;
        let symbols = self.field.symbols(style);
        let term = |(position, digit): (i64, FieldElement)| {
            let terms = terms_of_digit(&digit, &symbols.residue_generator, style);
            let digit =
                if terms.len() > 1 { format!("({})", terms.join(" + ")) } else { terms.concat() };
            style.term(digit, &symbols.uniformizer, position)
        };
        Ok(Written { terms: terms.into_iter().map(term).collect(), precision })
    }

    /// The element on intervals, with one O-term.
    pub(super) fn as_printed(&self) -> Result<Self, Error> {
        let ball = self.field.on_intervals()?.ball_of(self, crate::Padic::precision_absolute)?;
        ball.with_error(BigOh::input(self.precision().exponent))
    }

    /// Takes one digit after another away, on intervals. So the digits end where those of the
    /// modulus no longer determine the powers of π and of ζ.
    pub(super) fn nonzero_digits(mut self) -> Result<Written<(i64, FieldElement)>, Error> {
        let field = &self.field.clone();
        let (pi, zeta) = (field.checked_uniformizer()?, field.checked_residue_generator()?);
        let mut zetas = vec![field.checked_one()?];
        while zetas.len() < field.residue_degree() {
            zetas.push(zetas[zetas.len() - 1].checked_mul(&zeta)?);
        }
        let (mut terms, mut power, mut position) = (Vec::new(), zetas[0].clone(), 0);
        while !self.is_doubtful() {
            let step = self.floor() - position;
            if step != 0 {
                power = power.checked_mul(&pi.by_squaring(&step.into())?)?;
                position += step;
            }
            let (digit, mut value) = (self.digit(position), field.checked_zero()?);
            for (d, zeta) in digit.iter().zip(&zetas).filter(|(d, _)| !d.is_zero()) {
                value = value.checked_add(
                    &zeta.before(Operation::Mul, Operand::Big(&BigInt::from(d.clone())))?,
                )?;
            }
            self = self.checked_sub(&value.checked_mul(&power)?)?;
            terms.push((position, digit));
        }
        Ok(Written { terms, precision: self.precision().exponent })
    }

    /// The polynomial of the known digits, without those of its coefficients that the O-term hides.
    fn terse(self, style: Style) -> Result<Written, Error> {
        let field = &self.field;
        let (weights, slope) = (field.weights(), field.0.structure.invariants.generator_valuation);
        let known =
            |KnownDigits { unit, valuation, .. }| Centre { integer: unit.into(), shift: valuation };
        let coefficients = field
            .0
            .in_powers(&field.point(|k| known(self.variables[k].known_digits()))?.variables)?;
        let errors = coefficients
            .iter()
            .zip(0..)
            .map(|(c, k)| weights.e * c.precision().exponent + k * slope);
        let precision = errors.fold(self.precision().exponent, i64::min);
        let mut centres = Vec::new();
        for (c, k) in coefficients.iter().zip(0..) {
            centres.push(known(
                c.with_error(BigOh::input(weights.at(0, precision - k * slope)))?.known_digits(),
            ));
        }
        Ok(Written { terms: field.exact_terms(&centres, style), precision })
    }
}
