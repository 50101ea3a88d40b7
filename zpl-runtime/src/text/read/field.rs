//! What the grammar does in an extension, where any sum may be a factor, a divisor or a base.
//!
//! An operation on anything but exact monomials is not done here. It is noted as a [`FieldStep`] for the
//! field to take, and a new variable stands for its value in the rest of the text.

use super::exact::Factored;
use super::fault::{Fault, Reading, abridged};
use super::formula::{FieldOperation, FieldStep, FieldTerm};
use super::grammar::Parser;
use super::lexer::Symbol;
use super::powers::Powers;
use super::scope::{FIRST_STEP, FieldNames, UNIFORMIZER};
use super::sum::{Sum, WrittenTerm};
use crate::limits::MAX_TEXT_EXPONENT;
use crate::text::names;

/// The most bits, and the largest exponent of a name, in a power that is multiplied out.
const MOST_BITS: f64 = 4096.0;
const MOST_EXPONENT: f64 = (1u64 << 40) as f64;

impl<'a> Parser<'a> {
    /// Reads an element as a list of steps, the last of which gives its value.
    pub(super) fn element(&mut self, field: &FieldNames) -> Reading<Vec<FieldStep>> {
        let mut ahead = self.cursor.clone();
        ahead.skip(Symbol::Quote);
        self.is_only_digits =
            ahead.skip(Symbol::Digits) && matches!(ahead.next.symbol, Symbol::End | Symbol::Quote);
        let start = self.cursor.next.start;
        let sum = self.quoted_sum()?;
        self.cursor.finish()?;
        if let Some(at) = self.first_unbound_name {
            return Err(self.unknown_name(field, at));
        }
        let is_eisenstein =
            field.generator == UNIFORMIZER && field.ramification_index == field.degree as i64;
        if let Some(at) = self.first_terse_term.filter(|_| is_eisenstein && !sum.is_exact()) {
            let cause = "this is how SageMath's terse mode writes a ramified element, with the \
                         generator in place of p in each denominator: write p there, or print in \
                         another mode";
            return Err(Fault::new(at, cause));
        }
        self.step(FieldOperation::Power(1), [sum], start)?;
        Ok(std::mem::take(&mut self.steps))
    }

    /// The variable that a name other than `p` stands for. Besides the field's own names, a text may use
    /// one other for the generator: Magma's `K.1`, or any name inside PARI's `Mod(f, modulus)`.
    pub(super) fn name_in_field(
        &mut self,
        field: &FieldNames,
        name: &'a str,
        at: usize,
    ) -> Reading<usize> {
        let own = names::candidates(name, &field.names).first().copied();
        if let Some(index) = own.filter(|&i| !name.starts_with('$') || field.names[i] == name) {
            return Ok(index);
        } else if *self.first_variable.get_or_insert(name) != name {
            return Err(self.unknown_name(field, self.first_unbound_name.unwrap_or(at)));
        } else if !name.ends_with(".1") {
            self.first_unbound_name.get_or_insert(at);
        }
        Ok(field.generator)
    }

    fn unknown_name(&mut self, field: &FieldNames, at: usize) -> Fault {
        self.cursor.resume_at(at);
        let generator = abridged(&field.names[field.generator]);
        self.cursor.unexpected(&format!("an integer, `{generator}`, an O-term or a bracket"))
    }

    /// The power of `base`, as a step, unless it is a short exact term.
    pub(super) fn power_in_field(&mut self, base: Sum, n: i64, at: usize) -> Reading<Sum> {
        let is_short = |WrittenTerm { coefficient, powers }: &WrittenTerm| {
            let fits = |size: f64, most: f64| size * n.unsigned_abs() as f64 <= most;
            fits(coefficient.bits() - 1.0, MOST_BITS)
                && fits(coefficient.valuation.abs() as f64, MAX_TEXT_EXPONENT as f64)
                && (0..FIRST_STEP).all(|i| fits(powers.exponent(i).abs() as f64, MOST_EXPONENT))
                && fits(1.0, MOST_EXPONENT)
        };
        if base.as_field_term().is_some_and(is_short) {
            return self.raise(base, n, at, "a base");
        }
        self.step(FieldOperation::Power(n), [base], at)
    }

    /// O(`argument`), which is a step unless the argument is a product of powers of p and π.
    pub(super) fn bigoh_in_field(&mut self, argument: Sum, at: usize) -> Reading<Sum> {
        match argument.as_field_term() {
            Some(WrittenTerm { coefficient, powers })
                if coefficient.is_power_of_p() && powers.are_below(UNIFORMIZER + 1) =>
            {
                Ok(Sum::bigoh(coefficient.valuation, powers.clone()))
            }
            _ => self.step(FieldOperation::BigOh, [argument], at),
        }
    }

    /// PARI's `Mod(f, modulus)`, which starts at `start`, for a modulus that is no number.
    pub(super) fn modulo(
        &mut self,
        field: &FieldNames,
        mut sums: [Sum; 2],
        start: usize,
        at: usize,
    ) -> Reading<Sum> {
        self.first_unbound_name.take_if(|name| *name > start);
        for sum in sums.iter_mut().filter(|_| self.has_residue) {
            sum.fill_residues((0..field.degree as i64).map(|k| Powers::of(field.generator, k)));
        }
        self.step(FieldOperation::Modulo, sums, at)
    }

    /// Notes a step, and gives the variable for its value.
    pub(super) fn step<const N: usize>(
        &mut self,
        operation: FieldOperation,
        sums: [Sum; N],
        at: usize,
    ) -> Reading<Sum> {
        let mut operands = Vec::new();
        for sum in sums {
            let mut terms = Vec::new();
            for (powers, coefficient) in sum.coefficients() {
                let exponents = [0, 1, 2].map(|name| powers.exponent(name));
                let coefficient = coefficient.literal(&mut self.exact, self.digits);
                let step = powers.last_variable().and_then(|last| last.checked_sub(FIRST_STEP));
                terms.push(FieldTerm {
                    coefficient: coefficient.map_err(Fault::at(at))?,
                    exponents,
                    step,
                });
            }
            operands.push(terms);
        }
        self.steps.push(FieldStep { operation, operands, at });
        let powers = Powers::of(FIRST_STEP + self.steps.len() - 1, 1);
        Ok(Sum::from_iter([WrittenTerm { coefficient: Factored::power_of_p(0), powers }]))
    }
}
