//! The grammar that numbers, polynomials, the entries of matrices and elements of extensions share.
//!
//! ```text
//! sum     = product { ("+" | "-") product } [ ("+" | "-") "..." ]
//! product = (factor | integer "mod" factor) { ("*" | "/") factor | name [exponent] }
//! factor  = ["+" | "-"] atom [exponent]
//! atom    = integer | "..." digits | name | "O(" sum ")" | "Mod(" sum "," sum ")"
//!         | "(" sum ")" | "\frac{" sum "}{" sum "}"
//! ```
//!
//! A product has at most one factor that is not an exact monomial, and a divisor or a base has to
//! be one. So a text denotes one ball for each coefficient, and no model has a say in it. Only
//! an extension has no such rule: see `field`.

use std::num::IntErrorKind::{NegOverflow, PosOverflow};

use num_bigint::BigUint;

use super::cursor::Cursor;
use super::ellipsis::{Summand, Trend, WrittenPowers};
use super::exact::{Calculator, Factored, check_exponent};
use super::fault::{Fault, Reading, abridged};
use super::formula::{FieldOperation, FieldStep};
use super::lexer::{Bracket, SUPERSCRIPTS, Symbol, Token};
use super::positional::{self, Bars};
use super::powers::{Powers, check_signed_degree};
use super::scope::{UNIFORMIZER, Variables};
use super::sum::{Sum, WrittenTerm};
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_TEXT_NESTING;
use crate::text::names::SUBSCRIPTS;
use crate::text::write::PrintMode;

/// The brackets that group. Square ones belong to matrices.
pub(super) const GROUPS: &[Bracket] = &[Bracket::Round, Bracket::Curly];

/// What ends a sum outside brackets, besides a token that cannot continue it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    Ignored,
    /// A space before a name or before a minus sign that clings to its operand, as in `[1 -2]`.
    Separates,
}

pub(super) struct Parser<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) exact: Calculator<'a>,
    /// The most digits of a number that the ring can use.
    pub(super) digits: i64,
    pub(super) variables: Variables<'a>,
    /// The name of the one variable, once it has been seen.
    pub(super) first_variable: Option<&'a str>,
    /// Where the sum that is being read first has `mod` between two numbers.
    pub(super) first_mod_operator: Option<usize>,
    /// Whether there has been a residue, written with `Mod` or `mod`.
    pub(super) has_residue: bool,
    pub(super) spacing: Spacing,
    pub(super) mode: PrintMode,
    bars: Bars,
    depth: usize,
    pub(super) is_in_bigoh: bool,
    /// Whether a bar may end an entry.
    pub(super) is_in_table: bool,
    /// In an extension, the operations that are left to the field.
    pub(super) steps: Vec<FieldStep>,
    /// The first place where a name that the extension does not know stands outside `Mod(f, modulus)`.
    pub(super) first_unbound_name: Option<usize>,
    /// The first term outside brackets with the shape `7/a^2*a`, which betrays SageMath's terse mode.
    pub(super) first_terse_term: Option<usize>,
    /// Whether the text of an element is an ellipsis and its digits, and no more.
    pub(super) is_only_digits: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        text: &'a str,
        variables: Variables<'a>,
        p: &'a BigUint,
        digits: i64,
        mode: PrintMode,
    ) -> Self {
        let cursor = Cursor::new(text);
        let bars = match variables {
            Variables::Listed(_) | Variables::OfField(_) => Bars::Kept,
            _ => Bars::in_polynomial(text, cursor.clone()),
        };
        Self {
            cursor,
            exact: Calculator::new(p, text),
            digits,
            variables,
            first_variable: None,
            first_mod_operator: None,
            has_residue: false,
            spacing: Spacing::Ignored,
            mode,
            bars,
            depth: 0,
            is_in_bigoh: false,
            is_in_table: false,
            steps: Vec::new(),
            first_unbound_name: None,
            first_terse_term: None,
            is_only_digits: false,
        }
    }

    /// A sum, which may be in quotes as in JSON.
    pub(super) fn quoted_sum(&mut self) -> Reading<Sum> {
        if !self.cursor.skip(Symbol::Quote) {
            return self.sum();
        }
        let spacing = std::mem::replace(&mut self.spacing, Spacing::Ignored);
        let sum = self.sum()?;
        self.spacing = spacing;
        self.cursor.expect(Symbol::Quote, "a closing quote").map(|_| sum)
    }

    fn sum(&mut self) -> Reading<Sum> {
        let mut trend = Trend::default();
        let first = self.product()?;
        trend.note(&first, self.exact.p, self.variables);
        let mut sum = first.value;
        while self.sees_term() {
            let Token { symbol, start, .. } = self.cursor.take();
            if let Some(at) = self.trailing_ellipsis()? {
                trend.end(&mut sum, self.variables, at)?;
                break;
            }
            let mut term = self.product()?;
            trend.note(&term, self.exact.p, self.variables);
            if symbol == Symbol::Minus {
                term.value.negate();
            }
            sum.add(term.value).map_err(Fault::at(start))?;
        }
        Ok(sum)
    }

    /// Whether a sign follows that continues the sum.
    fn sees_term(&self) -> bool {
        match self.cursor.next.symbol {
            Symbol::Plus => true,
            Symbol::Minus => !self.is_separated() || self.cursor.second().follows_space(),
            _ => false,
        }
    }

    /// Takes an ellipsis that has no digits, and gives its position.
    fn trailing_ellipsis(&mut self) -> Reading<Option<usize>> {
        let Token { symbol, text, start, end, inner_gap, .. } = self.cursor.next;
        let is_before_entry = self.spaces_separate() && !inner_gap.is_empty();
        if symbol != Symbol::Digits || !(text.is_empty() || is_before_entry) {
            return Ok(None);
        }
        self.cursor.resume_at(end - text.len() - inner_gap.len());
        if self.sees_term() {
            return Err(Fault::new(start, "`...` leaves out terms here: write every term"));
        }
        Ok(Some(start))
    }

    fn spaces_separate(&self) -> bool {
        self.spacing == Spacing::Separates && self.depth == 0
    }

    /// Whether a space before the next token may end an entry of a matrix.
    pub(super) fn is_separated(&self) -> bool {
        self.spaces_separate() && self.cursor.next.follows_space()
    }

    fn product(&mut self) -> Reading<Summand> {
        let (first, variables) = (self.cursor.next, self.variables);
        let place_of = |factor: &Sum| WrittenPowers::of(factor, variables);
        let mut product =
            if self.sees_mod_operator() { self.mod_operator() } else { self.factor() }?;
        let mut place = place_of(&product);
        let mut was_quotient = false;
        loop {
            let Token { symbol, start, .. } = self.cursor.next;
            if !self.cursor.skip(Symbol::Times) && !self.cursor.skip(Symbol::Slash) {
                if !self.sees_implicit_factor() {
                    return Ok(Summand { value: product, place });
                }
                if was_quotient {
                    return Err(Fault::new(start, "`a/bx` is ambiguous: write `a/b*x`"));
                }
            }
            let is_over_name = place.degree < 0
                && self.depth == 0
                && (first.symbol == Symbol::Fraction
                    || first.symbol == Symbol::Integer && was_quotient);
            was_quotient = symbol == Symbol::Slash;
            let next = self.cursor.next;
            let factor = self.factor()?;
            product = if was_quotient {
                place = place.over(place_of(&factor));
                let at = if variables.field().is_some() { start } else { next.start };
                self.divide(product, factor, at)?
            } else {
                if is_over_name && next.symbol == Symbol::Name && place_of(&factor).degree > 0 {
                    self.first_terse_term.get_or_insert(first.start);
                }
                place = place.times(place_of(&factor));
                self.multiply(product, factor, start)?
            };
        }
    }

    fn multiply(&mut self, a: Sum, b: Sum, at: usize) -> Reading<Sum> {
        let (sum, factor) = match self.variables.field() {
            None if b.is_simpler_than(&a) => (a, b),
            Some(_) if b.as_field_term().is_some() => (a, b),
            Some(_) if a.as_field_term().is_none() => {
                return self.step(FieldOperation::Product, [a, b], at);
            }
            _ => (b, a),
        };
        let Some(factor) = self.monomial(factor, at, "one factor of a product")? else {
            return Ok(Sum::default());
        };
        let product = sum.times(&factor, &mut self.exact).map_err(Fault::at(at))?;
        let degrees = product.powers().map(Powers::degree).chain(product.truncation());
        self.check_degree(degrees.map(i64::abs).max().unwrap_or(0), at)?;
        Ok(product)
    }

    fn divide(&mut self, dividend: Sum, divisor: Sum, at: usize) -> Reading<Sum> {
        if self.variables.field().is_some() && divisor.as_field_term().is_none() {
            return self.step(FieldOperation::Quotient, [dividend, divisor], at);
        }
        let inverse = self.raise(divisor, -1, at, "a denominator")?;
        self.multiply(dividend, inverse, at)
    }

    /// The value of `sum` as one exact term, where `None` is zero. If it is no monomial, the error calls it
    /// `role`, as in "a denominator".
    pub(super) fn monomial(
        &mut self,
        sum: Sum,
        at: usize,
        role: &str,
    ) -> Reading<Option<WrittenTerm>> {
        if sum.is_monomial() {
            return sum.collapse(&mut self.exact).map_err(Fault::at(at));
        }
        let cause = format!(
            "{role} must be an exact number or monomial: \
             expand the expression, or parse its parts and compute with them"
        );
        Err(Fault::new(at, cause))
    }

    /// `base`^`exponent`. The base must be a [monomial](Self::monomial), and an error calls it `role`.
    pub(super) fn raise(
        &mut self,
        base: Sum,
        exponent: i64,
        at: usize,
        role: &str,
    ) -> Reading<Sum> {
        let Some(WrittenTerm { coefficient, powers }) = self.monomial(base, at, role)? else {
            return match exponent {
                ..0 => Err(Fault::new(at, "the denominator is zero")),
                0 => Ok(Sum::constant(Some(Factored::power_of_p(0)))),
                _ => Ok(Sum::default()),
            };
        };
        self.check_degree(exponent.saturating_mul(powers.degree()), at)?;
        let coefficient = self.exact.power(coefficient, exponent).map_err(Fault::at(at))?;
        Ok(Sum::from_iter([WrittenTerm { coefficient, powers: powers.raised(exponent) }]))
    }

    /// Refuses a degree that is past the limit, or is negative where none may be.
    pub(super) fn check_degree(&self, degree: i64, at: usize) -> Reading<()> {
        let cause = match self.variables {
            Variables::OfField(_) => return Ok(()),
            variables if degree >= 0 || variables == Variables::OfLaurentSeries => {
                return check_signed_degree(degree).map_err(Fault::at(at));
            }
            Variables::OfSeries => {
                "a power series has no negative power of a variable: use `parse_laurent_series`"
            }
            _ => "a polynomial has no negative power of a variable",
        };
        Err(Fault::new(at, cause))
    }

    pub(super) fn factor(&mut self) -> Reading<Sum> {
        let is_negative = self.cursor.is_negated();
        let start = self.cursor.next.start;
        let mut factor = self.atom()?;
        if let Some(exponent) = self.exponent()? {
            factor = match self.variables.field() {
                Some(_) => self.power_in_field(factor, exponent, start),
                None => self.raise(factor, exponent, start, "the base of a power"),
            }?;
        }
        if is_negative {
            factor.negate();
        }
        Ok(factor)
    }

    pub(super) fn exponent(&mut self) -> Reading<Option<i64>> {
        let Token { symbol, text, start, .. } = self.cursor.next;
        let written = match symbol {
            Symbol::Superscript => in_ascii(self.cursor.take().text, SUPERSCRIPTS),
            Symbol::Caret => self.script("an integer exponent")?,
            _ => return Ok(None),
        };
        let exponent = match written.parse::<i64>() {
            Ok(exponent) if self.variables.field().is_some() => return Ok(Some(exponent)),
            Ok(exponent) => exponent,
            Err(error) if matches!(error.kind(), NegOverflow | PosOverflow) => i64::MAX,
            Err(_) => {
                return Err(Fault::new(start, format!("`{}` is not an exponent", abridged(text))));
            }
        };
        check_exponent(exponent).map(Some).map_err(Fault::at(start))
    }

    /// Takes a `^` or `_` and the integer after it, which may have a sign and brackets.
    fn script(&mut self, wanted: &str) -> Reading<String> {
        self.cursor.take();
        let bracket = self.cursor.open(GROUPS);
        let sign = self.cursor.is_negated().then_some('-');
        let digits = self.cursor.expect(Symbol::Integer, wanted)?.text;
        bracket.map_or(Ok(()), |bracket| self.cursor.close(bracket))?;
        Ok(sign.into_iter().chain(digits.chars().filter(char::is_ascii_digit)).collect())
    }

    fn atom(&mut self) -> Reading<Sum> {
        match self.cursor.next.symbol {
            Symbol::Integer => self.integer(),
            Symbol::Digits => self.digits(),
            Symbol::Name if self.sees_mod_function() => self.mod_function(),
            Symbol::Name => self.name(),
            Symbol::BigOh if self.sees_variable_named_o() => self.name(),
            Symbol::BigOh => self.bigoh(),
            Symbol::Fraction => {
                self.cursor.take();
                let numerator = self.group(GROUPS, "`{`")?;
                let start = self.cursor.next.start;
                let denominator = self.group(GROUPS, "`{`")?;
                self.divide(numerator, denominator, start)
            }
            _ => self.group(GROUPS, "a number"),
        }
    }

    /// A sum in one of these brackets.
    pub(super) fn group(&mut self, brackets: &[Bracket], wanted: &str) -> Reading<Sum> {
        let start = self.cursor.next.start;
        let bracket = self.cursor.open(brackets).ok_or_else(|| self.cursor.unexpected(wanted))?;
        let sum = self.nested_sum(start)?;
        self.cursor.close(bracket)?;
        Ok(sum)
    }

    /// A sum inside the bracket at `start`. All recursion passes through here.
    pub(super) fn nested_sum(&mut self, start: usize) -> Reading<Sum> {
        if self.depth == MAX_TEXT_NESTING {
            let message =
                format!("brackets are nested deeper than the limit of {MAX_TEXT_NESTING}");
            return Err(Fault::at(start)(Error::new(ErrorKind::LimitExceeded, message)));
        }
        self.depth += 1;
        let sum = self.sum()?;
        self.depth -= 1;
        Ok(sum)
    }

    pub(super) fn integer(&mut self) -> Reading<Sum> {
        let Token { text, start, .. } = self.cursor.take();
        let n = self.exact.decimal(text).map_err(Fault::at(start))?;
        let value = self.exact.integer(n.into(), 0).map_err(Fault::at(start))?;
        // An O-term's base is checked before its power is taken, or `O(7^0)` would pass for p = 5.
        if self.is_in_bigoh && !value.as_ref().is_some_and(Factored::is_power_of_p) {
            return Err(self.not_a_power_of_p(start, &abridged(text)));
        }
        Ok(Sum::constant(value))
    }

    /// Reads an ellipsis, its digits, and the base that papers may write below them. In a ramified field,
    /// digits without a base are those of a series in the uniformizer.
    fn digits(&mut self) -> Reading<Sum> {
        let mut token = self.cursor.take();
        if self.is_in_table {
            let kept = positional::before_subdivision(token.text, self.exact.p);
            token = Token { text: kept, end: token.end - (token.text.len() - kept.len()), ..token };
            self.cursor.resume_at(token.end);
        }
        if self.spacing == Spacing::Separates && !token.inner_gap.is_empty() {
            let cause =
                "this ellipsis may stand for entries: write them all, or join it to its digits";
            return Err(Fault::new(token.start, cause));
        }
        let Token { symbol, start, .. } = self.cursor.next;
        let base = match symbol {
            Symbol::Subscript => Some(in_ascii(self.cursor.take().text, SUBSCRIPTS)),
            Symbol::Underscore => Some(self.script("the base")?),
            _ => None,
        };
        let p = self.exact.p;
        if let Some(base) = base.as_ref().filter(|&base| *base != p.to_string()) {
            let cause = format!("the base is {}, but the ring's prime is {p}", abridged(base));
            return Err(Fault::new(start, cause));
        }
        let is_in_uniformizer = base.is_none()
            && self.variables.field().is_some_and(|field| field.ramification_index > 1);
        if is_in_uniformizer && !self.is_only_digits {
            let cause = format!(
                "it is ambiguous whether the base of these digits is p or the uniformizer: write \
                 `_{p}` after them for p, or read them alone"
            );
            return Err(Fault::new(token.start, cause));
        }
        let place = |k| {
            if is_in_uniformizer { (0, Powers::of(UNIFORMIZER, k)) } else { (k, Powers::default()) }
        };
        positional::read(&token, self.mode, self.bars, place, &mut self.exact)
    }
}

/// Superscripts or subscripts in ASCII: `⁻¹²` gives `-12`. `script` lists its ten digits and then its signs.
fn in_ascii(text: &str, script: &str) -> String {
    let plain = |c| script.chars().zip("0123456789-+".chars()).find(|pair| pair.0 == c);
    text.chars().filter_map(plain).map(|(_, plain)| plain).collect()
}
