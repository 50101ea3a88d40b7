//! The ways to write a precision: `O(5^3)`, `O(t^4)`, `Mod(17, 125)` and `17 mod 125`.

use super::exact::Factored;
use super::fault::{Fault, Reading, abridged};
use super::grammar::{GROUPS, Parser};
use super::lexer::{Bracket, Symbol, Token, is_mod_operator};
use super::powers::Powers;
use super::scope::Variables;
use super::sum::{Sum, WrittenTerm};
use crate::text::names::is_prime_name;

const OPEN: Symbol = Symbol::Open(Bracket::Round);

/// Whether `token` is the `Mod` of PARI, or the `mod` of SageMath, if a bracket follows it.
pub(super) fn is_mod_function(token: &Token<'_>) -> bool {
    matches!(token.text, "Mod" | "mod") && token.symbol == Symbol::Name
}

impl Parser<'_> {
    pub(super) fn bigoh(&mut self) -> Reading<Sum> {
        let start = self.cursor.take().start;
        let inner = self.cursor.second();
        if self.variables.are_of_series()
            && self.cursor.sees(OPEN)
            && inner.symbol == Symbol::Name
            && !is_prime_name(inner.text)
        {
            return self.truncation();
        }
        if self.variables.field().is_some() {
            let argument = self.group(GROUPS, "`(` after `O`")?;
            return self.bigoh_in_field(argument, start);
        }
        let was_in_bigoh = std::mem::replace(&mut self.is_in_bigoh, true);
        let argument = self.group(&[Bracket::Round], "`(` after `O`")?;
        self.is_in_bigoh = was_in_bigoh;
        let power = (self.monomial(argument, start, "the argument of `O`")?)
            .filter(|power| power.coefficient.is_power_of_p())
            .ok_or_else(|| self.not_a_power_of_p(start, "its argument"))?;
        Ok(Sum::bigoh(power.coefficient.valuation, Powers::default()))
    }

    /// Reads the `(t^4)` of `O(t^4)`.
    fn truncation(&mut self) -> Reading<Sum> {
        self.cursor.take();
        let start = self.cursor.next.start;
        self.name()?;
        let terms = self.exponent()?.unwrap_or(1);
        self.check_degree(terms, start)?;
        self.cursor.close(Bracket::Round)?;
        let mut sum = Sum::default();
        sum.truncate(terms);
        Ok(sum)
    }

    pub(super) fn not_a_power_of_p(&self, at: usize, found: &str) -> Fault {
        let p = self.exact.p;
        Fault::new(at, format!("in the O-term, {found} is not a power of the ring's prime {p}"))
    }

    pub(super) fn variable_in_bigoh(&self, at: usize, name: &str) -> Fault {
        let fault = self.not_a_power_of_p(at, &abridged(name));
        match self.variables {
            Variables::OfSeries | Variables::OfLaurentSeries => {
                fault.with_hint("that of a series is written as in `O(t^4)`")
            }
            _ => fault.with_hint("read a power series with `parse_series`"),
        }
    }

    pub(super) fn sees_mod_function(&self) -> bool {
        is_mod_function(&self.cursor.next) && self.cursor.second().symbol == OPEN
    }

    /// Reads a residue such as `Mod(17, 125)`.
    pub(super) fn mod_function(&mut self) -> Reading<Sum> {
        self.cursor.take();
        let start = self.cursor.take().start;
        let residue_start = self.cursor.next.start;
        let residue = self.nested_sum(start)?;
        self.cursor.expect(Symbol::Comma, "`,` and a modulus")?;
        let modulus_start = self.cursor.next.start;
        let modulus = self.nested_sum(start)?;
        self.cursor.close(Bracket::Round)?;
        if let Some(field) = self.variables.field().filter(|_| !modulus.is_constant()) {
            return self.modulo(field, [residue, modulus], start, modulus_start);
        }
        let precision = self.modulus(modulus, modulus_start)?;
        self.residue_class(residue, precision, residue_start)
    }

    /// Whether an integer and `mod` follow, as PARI's LaTeX has them, or `%` as pyadic does.
    pub(super) fn sees_mod_operator(&self) -> bool {
        let is_operator =
            |token: Token<'_>| token.symbol != Symbol::Digits && is_mod_operator(token.text);
        self.cursor.sees(Symbol::Integer) && is_operator(self.cursor.second())
    }

    /// Reads a residue such as `17 mod 125`.
    pub(super) fn mod_operator(&mut self) -> Reading<Sum> {
        let start = self.cursor.next.start;
        let residue = self.integer()?;
        let operator = self.cursor.take().start;
        self.first_mod_operator.get_or_insert(operator);
        let modulus_start = self.cursor.next.start;
        let modulus = self.factor()?;
        let is_continued = match self.cursor.next.symbol {
            Symbol::Times => {
                let factor = self.cursor.second();
                factor.symbol != Symbol::Name || is_prime_name(factor.text)
            }
            Symbol::Name => is_prime_name(self.cursor.next.text),
            symbol => symbol == Symbol::Slash,
        };
        if is_continued {
            let cause = "it is ambiguous where the modulus ends: write `Mod(a, m)`";
            return Err(Fault::new(self.cursor.next.start, cause));
        }
        let precision = self.modulus(modulus, modulus_start)?;
        self.residue_class(residue, precision, start)
    }

    /// The n of a modulus p^n.
    fn modulus(&mut self, modulus: Sum, at: usize) -> Reading<i64> {
        if !modulus.is_constant() {
            let cause = "the modulus is a polynomial, so this lies in an extension: \
                         give `Mod(f, modulus)` to its `parse`";
            return Err(Fault::new(at, cause));
        }
        let p = self.exact.p;
        (self.monomial(modulus, at, "a modulus")?.map(|power| power.coefficient))
            .filter(|power| power.is_power_of_p() && power.valuation >= 0)
            .map(|power| power.valuation)
            .ok_or_else(|| {
                Fault::new(at, format!("the modulus is not a power of the ring's prime {p}"))
            })
    }

    /// `residue` + O(p^`precision`).
    fn residue_class(&mut self, residue: Sum, precision: i64, at: usize) -> Reading<Sum> {
        if !residue.is_constant() {
            return Err(Fault::new(at, "`Mod` takes a number: put it round each coefficient"));
        }
        let residue = self.monomial(residue, at, "a residue")?;
        if let Some(WrittenTerm { coefficient: Factored { valuation: ..0, .. }, .. }) = residue {
            let p = self.exact.p;
            return Err(Fault::new(at, format!("a residue cannot have {p} in its denominator")));
        }
        self.has_residue = true;
        let mut sum = Sum::from_iter(residue);
        sum.add_bigoh(precision, Powers::default());
        Ok(sum)
    }
}
