//! The digits after an ellipsis: `...032.1` and `...0|3|2|.|1`.

use num_bigint::{BigInt, BigUint};

use super::exact::Exact;
use super::fault::{Fault, Reading, abridged};
use super::lexer::Token;
use super::powers::Powers;
use super::print::{ALPHABET, PrintMode, has_alphabet};
use super::sum::{Monomial, Sum, check_term_count};

/// How the digits are told apart.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    /// One character each.
    Letters,
    /// In decimal, between bars.
    Bars,
}

/// The number that a [`Digits`](super::lexer::Symbol::Digits) token shows, in a ring that prints
/// in `mode`.
pub(super) fn read(token: &Token<'_>, mode: PrintMode, exact: &mut Exact<'_>) -> Reading<Sum> {
    if token.text.is_empty() {
        let cause = "`...` must be followed by digits, as in `...011`: \
                     in a series, write every term and end with an O-term";
        return Err(Fault::new(token.start, cause));
    }
    let notation = notation(token, mode, exact.p)?;
    let cells = || cells(token, notation);
    check_term_count(cells().count()).map_err(Fault::at(token.start))?;
    let places = cells().take_while(|cell| cell.text != ".").count();

    let mut position = places as i64;
    let mut precision = None;
    let mut terms = Vec::new();
    for (index, cell) in cells().enumerate() {
        if index == places {
            continue;
        }
        position -= 1;
        // SageMath writes `?` for the unknown digits between the point and the known ones.
        if cell.text == "?" && precision.is_none() {
            continue;
        }
        precision.get_or_insert(position + 1);
        let digit = cell.digit(notation, exact)?;
        terms.extend(exact.integer(digit, position).map_err(Fault::at(cell.start))?);
    }
    let Some(precision) = precision.filter(|_| !token.text.ends_with('.')) else {
        return Err(Fault::new(token.end - 1, "the number must end with a digit"));
    };
    let mut sum: Sum = terms.into_iter().map(Monomial::constant).collect();
    sum.add_bigoh(precision, Powers::default());
    Ok(sum)
}

/// For p from 11 to 61, `...10` is two digits as `Digits` prints them and one as `Bars` does.
fn notation(token: &Token<'_>, mode: PrintMode, p: &BigUint) -> Reading<Notation> {
    let text = token.text;
    if text.contains(['|', '-']) || !has_alphabet(p) {
        return Ok(Notation::Bars);
    }
    let is_one_digit_too =
        text.len() == 2 && text.parse::<u8>().is_ok_and(|n| n >= 10 && BigUint::from(n) < *p);
    match mode {
        _ if !is_one_digit_too => Ok(Notation::Letters),
        PrintMode::Digits => Ok(Notation::Letters),
        PrintMode::Bars => Ok(Notation::Bars),
        _ => {
            let (high, low) = text.split_at(1);
            let cause = format!(
                "for p = {p} this is ambiguous: write `...{high}|{low}` for two digits, \
                 or `...|{text}` for one"
            );
            Err(Fault::new(token.start, cause))
        }
    }
}

/// A digit, the point or a `?`.
struct Cell<'a> {
    text: &'a str,
    start: usize,
}

/// The token's cells, from the left. Its text is ASCII.
fn cells<'a>(token: &Token<'a>, notation: Notation) -> impl Iterator<Item = Cell<'a>> {
    let body = token.text.strip_prefix('|').unwrap_or(token.text);
    let mut start = token.end - body.len();
    let mut rest = Some(body);
    std::iter::from_fn(move || {
        let cell = rest?;
        let (text, after) = match notation {
            Notation::Letters => (&cell[..1], Some(&cell[1..]).filter(|after| !after.is_empty())),
            Notation::Bars => cell.split_once('|').map_or((cell, None), |(a, b)| (a, Some(b))),
        };
        let cell = Cell { text, start };
        start += text.len() + usize::from(notation == Notation::Bars);
        rest = after;
        Some(cell)
    })
}

impl Cell<'_> {
    fn digit(&self, notation: Notation, exact: &mut Exact<'_>) -> Reading<BigInt> {
        let p = exact.p;
        let fault = |cause: String| Fault::new(self.start, cause);
        let magnitude = self.text.strip_prefix('-').unwrap_or(self.text);
        let value = match (notation, magnitude.as_bytes()) {
            (_, []) => return Err(fault("a digit is missing after the bar".into())),
            (Notation::Letters, [letter]) => {
                ALPHABET.iter().position(|digit| digit == letter).map(BigUint::from)
            }
            // Leading zeros mean that the bars were left out.
            (_, [b'0', _, ..]) => None,
            (_, bytes) if bytes.iter().all(u8::is_ascii_digit) => {
                Some(exact.decimal(magnitude).map_err(Fault::at(self.start))?)
            }
            _ => None,
        };
        let shown = || abridged(self.text);
        match value {
            Some(value) if value >= *p => {
                Err(fault(format!("the digit `{}` is too large for p = {p}", shown())))
            }
            Some(value) if self.text.starts_with('-') => Ok(-BigInt::from(value)),
            Some(value) => Ok(value.into()),
            None if notation == Notation::Bars => Err(fault(format!(
                "`{}` is not a digit: write each in decimal between bars, as in `...0|1|.|1`",
                shown()
            ))),
            None => Err(fault(format!("expected a digit, found `{}`", shown()))),
        }
    }
}
