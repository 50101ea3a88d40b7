//! The grammar that numbers, polynomials and the entries of matrices share.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = factor { ("*" | "/") factor | letter [exponent] }
//! factor  = ["+" | "-"] atom [exponent]
//! atom    = integer | "..." digits | name | "O(" sum ")" | "(" sum ")" | "\frac{" sum "}{" sum "}"
//! ```
//!
//! A product has at most one factor that is not an exact monomial, and a divisor or a base has to
//! be one. So a text denotes one ball for each coefficient, and no model has a say in it.

use std::num::IntErrorKind::{NegOverflow, PosOverflow};

use super::cursor::Cursor;
use super::exact::{Exact, Fraction, check_exponent};
use super::fault::{Fault, Reading, abridged};
use super::lexer::{Bracket, SUBSCRIPTS, SUPERSCRIPTS, Symbol, Token};
use super::positional;
use super::powers::Powers;
use super::print::PrintMode;
use super::sum::{Monomial, Sum};
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_TEXT_NESTING;

/// The brackets that group. Square ones belong to matrices.
const GROUPS: &[Bracket] = &[Bracket::Round, Bracket::Curly];

/// The names that stand for variables.
#[derive(Clone, Copy)]
pub(super) enum Variables<'a> {
    /// These, of which a number has none.
    Listed(&'a [String]),
    /// The first name in the text other than `p`, once it has been seen.
    One(Option<&'a str>),
}

/// What ends a sum outside brackets, besides a token that cannot continue it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    Ignored,
    /// A space before a name or before a minus sign that clings to its operand, as in `[1 -2]`.
    Separates,
}

pub(super) struct Parser<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) exact: Exact<'a>,
    variables: Variables<'a>,
    pub(super) spacing: Spacing,
    mode: PrintMode,
    depth: usize,
    is_in_bigoh: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        text: &'a str,
        variables: Variables<'a>,
        exact: Exact<'a>,
        mode: PrintMode,
    ) -> Self {
        let (cursor, spacing) = (Cursor::new(text), Spacing::Ignored);
        Self { cursor, exact, variables, spacing, mode, depth: 0, is_in_bigoh: false }
    }

    pub(super) fn sum(&mut self) -> Reading<Sum> {
        let mut sum = self.product()?;
        loop {
            let Token { symbol, start, .. } = self.cursor.next;
            let continues = match symbol {
                Symbol::Plus => true,
                Symbol::Minus => !self.is_separated() || self.cursor.second().follows_space(),
                _ => false,
            };
            if !continues {
                return Ok(sum);
            }
            self.cursor.take();
            let mut term = self.product()?;
            if symbol == Symbol::Minus {
                term.negate();
            }
            sum.add(term).map_err(Fault::at(start))?;
        }
    }

    /// Whether a space before the next token may end an entry of a matrix.
    fn is_separated(&self) -> bool {
        self.spacing == Spacing::Separates && self.depth == 0 && self.cursor.next.follows_space()
    }

    fn product(&mut self) -> Reading<Sum> {
        let mut product = self.factor()?;
        let mut was_quotient = false;
        loop {
            let Token { symbol, start, .. } = self.cursor.next;
            if !self.cursor.skip(Symbol::Times) && !self.cursor.skip(Symbol::Slash) {
                if !self.sees_implicit_factor() {
                    return Ok(product);
                }
                if was_quotient {
                    return Err(Fault::new(start, "`a/bx` is ambiguous: write `a/b*x`"));
                }
            }
            was_quotient = symbol == Symbol::Slash;
            let factor_start = self.cursor.next.start;
            let factor = self.factor()?;
            product = if was_quotient {
                self.divide(product, factor, factor_start)?
            } else {
                self.multiply(product, factor, start)?
            };
        }
    }

    /// Whether a letter follows that multiplies without a sign, as in `3x`. The `e` of `1e-5` is
    /// not one.
    fn sees_implicit_factor(&self) -> bool {
        let Token { symbol, text, .. } = self.cursor.next;
        let is_variable = !matches!(self.variables, Variables::Listed([]))
            && text.chars().nth(1).is_none()
            && !text.eq_ignore_ascii_case("e");
        symbol == Symbol::Name && (is_variable || is_prime_name(text)) && !self.is_separated()
    }

    fn multiply(&mut self, a: Sum, b: Sum, at: usize) -> Reading<Sum> {
        let (sum, factor) = if b.is_simpler_than(&a) { (a, b) } else { (b, a) };
        match self.monomial(factor, at, "one factor of a product")? {
            Some(factor) => sum.times(&factor, &mut self.exact).map_err(Fault::at(at)),
            None => Ok(Sum::default()),
        }
    }

    fn divide(&mut self, dividend: Sum, divisor: Sum, at: usize) -> Reading<Sum> {
        let divisor = self.monomial(divisor, at, "a denominator")?;
        let inverse = self.raise(divisor, -1, at)?;
        self.multiply(dividend, inverse, at)
    }

    /// The value of `sum`, which has this `role` and so must be exact; `None` is zero.
    fn monomial(&mut self, sum: Sum, at: usize, role: &str) -> Reading<Option<Monomial>> {
        if sum.is_monomial() {
            return sum.collapse(&mut self.exact).map_err(Fault::at(at));
        }
        let cause = format!(
            "{role} must be an exact number or monomial: \
             expand the expression, or parse its parts and compute with them"
        );
        Err(Fault::new(at, cause))
    }

    fn raise(&mut self, base: Option<Monomial>, exponent: i64, at: usize) -> Reading<Sum> {
        let Some(Monomial { coefficient, powers }) = base else {
            return match exponent {
                ..0 => Err(Fault::new(at, "the denominator is zero")),
                0 => Ok(Sum::constant(Some(Fraction::power_of_p(0)))),
                _ => Ok(Sum::default()),
            };
        };
        if exponent < 0 && powers.degree() > 0 {
            return Err(Fault::new(at, "a polynomial has no negative power of a variable"));
        }
        let powers = powers.raised(exponent.unsigned_abs() as usize).map_err(Fault::at(at))?;
        let coefficient = self.exact.power(coefficient, exponent).map_err(Fault::at(at))?;
        Ok(Sum::from_iter([Monomial { coefficient, powers }]))
    }

    fn factor(&mut self) -> Reading<Sum> {
        let is_negative = self.is_negated();
        let start = self.cursor.next.start;
        let mut factor = self.atom()?;
        if let Some(exponent) = self.exponent()? {
            let base = self.monomial(factor, start, "the base of a power")?;
            factor = self.raise(base, exponent, start)?;
        }
        if is_negative {
            factor.negate();
        }
        Ok(factor)
    }

    /// Takes a sign if there is one, and tells whether it is a minus.
    fn is_negated(&mut self) -> bool {
        !self.cursor.skip(Symbol::Plus) && self.cursor.skip(Symbol::Minus)
    }

    fn exponent(&mut self) -> Reading<Option<i64>> {
        let Token { symbol, text, start, .. } = self.cursor.next;
        let written = match symbol {
            Symbol::Superscript => in_ascii(self.cursor.take().text, SUPERSCRIPTS),
            Symbol::Caret => self.script("an integer exponent")?,
            _ => return Ok(None),
        };
        let exponent = match written.parse::<i64>() {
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
        let sign = self.is_negated().then_some('-');
        let digits = self.cursor.expect(Symbol::Integer, wanted)?.text;
        bracket.map_or(Ok(()), |bracket| self.cursor.close(bracket))?;
        Ok(sign.into_iter().chain(digits.chars().filter(char::is_ascii_digit)).collect())
    }

    fn atom(&mut self) -> Reading<Sum> {
        match self.cursor.next.symbol {
            Symbol::Integer => self.integer(),
            Symbol::Digits => self.digits(),
            Symbol::Name => self.name(),
            Symbol::BigOh => self.bigoh(),
            Symbol::Fraction => {
                self.cursor.take();
                let numerator = self.group(&[Bracket::Curly], "`{`")?;
                let start = self.cursor.next.start;
                let denominator = self.group(&[Bracket::Curly], "`{`")?;
                self.divide(numerator, denominator, start)
            }
            _ => self.group(GROUPS, "a number"),
        }
    }

    /// A sum in one of these brackets. All recursion passes through here.
    fn group(&mut self, brackets: &[Bracket], wanted: &str) -> Reading<Sum> {
        let start = self.cursor.next.start;
        let bracket = self.cursor.open(brackets).ok_or_else(|| self.cursor.unexpected(wanted))?;
        if self.depth == MAX_TEXT_NESTING {
            let message = format!("brackets nest deeper than the limit of {MAX_TEXT_NESTING}");
            return Err(Fault::at(start)(Error::new(ErrorKind::LimitExceeded, message)));
        }
        self.depth += 1;
        let sum = self.sum()?;
        self.depth -= 1;
        self.cursor.close(bracket)?;
        Ok(sum)
    }

    fn integer(&mut self) -> Reading<Sum> {
        let Token { text, start, .. } = self.cursor.take();
        let n = self.exact.decimal(text).map_err(Fault::at(start))?;
        let value = self.exact.integer(n.into(), 0).map_err(Fault::at(start))?;
        // Checked before any power is taken, since 7^0 is a power of 5 too.
        if self.is_in_bigoh && !value.as_ref().is_some_and(Fraction::is_power_of_p) {
            return Err(self.not_a_power_of_p(start, &abridged(text)));
        }
        Ok(Sum::constant(value))
    }

    /// Digits, and the base that papers may write below them.
    fn digits(&mut self) -> Reading<Sum> {
        let token = self.cursor.take();
        if self.spacing == Spacing::Separates && !token.inner_gap.is_empty() {
            let cause =
                "this ellipsis may stand for entries: write them all, or join it to its digits";
            return Err(Fault::new(token.start, cause));
        }
        let sum = positional::read(&token, self.mode, &mut self.exact)?;
        let Token { symbol, start, .. } = self.cursor.next;
        let base = match symbol {
            Symbol::Subscript => in_ascii(self.cursor.take().text, SUBSCRIPTS),
            Symbol::Underscore => self.script("the base")?,
            _ => return Ok(sum),
        };
        let p = self.exact.p;
        if base == p.to_string() {
            return Ok(sum);
        }
        let cause = format!("the base is {}, but the ring's prime is {p}", abridged(&base));
        Err(Fault::new(start, cause))
    }

    fn name(&mut self) -> Reading<Sum> {
        let Token { text, start, .. } = self.cursor.take();
        let listed = match self.variables {
            Variables::Listed(names) => names.iter().position(|name| name == text),
            Variables::One(_) => None,
        };
        if listed.is_none() && is_prime_name(text) {
            return Ok(Sum::constant(Some(Fraction::power_of_p(1))));
        }
        if self.is_in_bigoh {
            return Err(self.not_a_power_of_p(start, &abridged(text)));
        }
        let refuse = |cause: String| Fault::new(start, format!("`{}` is {cause}", abridged(text)));
        let index = match self.variables {
            Variables::Listed([]) => return Err(refuse("not a number".into())),
            Variables::Listed(names) => {
                listed.ok_or_else(|| refuse(format!("not one of the variables {names:?}")))?
            }
            Variables::One(Some(name)) if name != text => {
                return Err(refuse(format!("a second variable, after `{}`", abridged(name))));
            }
            Variables::One(_) => {
                self.variables = Variables::One(Some(text));
                0
            }
        };
        let (coefficient, powers) = (Fraction::power_of_p(0), Powers::variable(index));
        Ok(Sum::from_iter([Monomial { coefficient, powers }]))
    }

    fn bigoh(&mut self) -> Reading<Sum> {
        let start = self.cursor.take().start;
        let was_in_bigoh = std::mem::replace(&mut self.is_in_bigoh, true);
        let argument = self.group(&[Bracket::Round], "`(` after `O`")?;
        self.is_in_bigoh = was_in_bigoh;
        let power = (self.monomial(argument, start, "the argument of `O`")?)
            .filter(|power| power.coefficient.is_power_of_p())
            .ok_or_else(|| self.not_a_power_of_p(start, "its argument"))?;
        let mut sum = Sum::default();
        sum.add_bigoh(power.coefficient.valuation, Powers::default());
        Ok(sum)
    }

    fn not_a_power_of_p(&self, at: usize, found: &str) -> Fault {
        let p = self.exact.p;
        Fault::new(at, format!("in the O-term, {found} is not a power of the ring's prime {p}"))
    }
}

fn is_prime_name(name: &str) -> bool {
    matches!(name, "p" | "𝑝")
}

/// Raised or lowered characters on the line. `script` lists the ten digits and then the signs.
fn in_ascii(text: &str, script: &str) -> String {
    let plain = |c| script.chars().zip("0123456789-+".chars()).find(|pair| pair.0 == c);
    text.chars().filter_map(plain).map(|(_, plain)| plain).collect()
}
