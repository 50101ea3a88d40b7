//! The digits after an ellipsis: `...032.1` and `...0|3|2|.|1`.

use num_bigint::{BigInt, BigUint};

use super::cursor::Cursor;
use super::exact::Calculator;
use super::fault::{Fault, Reading, abridged};
use super::lexer::{Symbol, Token};
use super::powers::Powers;
use super::sum::{Sum, WrittenTerm, check_term_count};
use crate::text::write::{ALPHABET, PrintMode, has_alphabet};

/// How the digits are told apart.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    /// One character each.
    Letters,
    /// In decimal, between bars.
    Bars,
}

/// Whether a text may have lost the bars between its digits, as SageMath's LaTeX of a polynomial or
/// a series does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bars {
    Kept,
    /// Nothing shows whether the text is LaTeX.
    Unsure,
    /// The text is LaTeX and has none.
    Dropped,
}

impl Bars {
    /// Judges the text of a polynomial or a series in one variable. SageMath's LaTeX has no `*` between
    /// digits and the variable, and its plain text has one.
    pub(super) fn in_polynomial(text: &str, mut cursor: Cursor<'_>) -> Self {
        if text.contains('|') {
            return Self::Kept;
        }
        let mut bars = if text.contains('{') { Self::Dropped } else { Self::Unsure };
        loop {
            match (cursor.take().symbol, cursor.next.symbol) {
                (Symbol::End, _) => return bars,
                (Symbol::Digits, Symbol::Times) => return Self::Kept,
                (Symbol::Digits, Symbol::Name) => bars = Self::Dropped,
                _ => {}
            }
        }
    }
}

/// The digits that `text` starts with, without the bars that subdivide a matrix: those at its end,
/// and those before zeros if the digits themselves cannot have bars, as in `...011|0`.
pub(super) fn before_subdivision<'a>(text: &'a str, p: &BigUint) -> &'a str {
    let text = text.trim_end_matches('|');
    let Some((first, rest)) = text.split_once('|') else { return text };
    let are_zeros = rest.split('|').all(|cell| matches!(cell, "" | "0"));
    let is_decimal = first.is_empty() || first.starts_with('-') || is_decimal_digit(first, p);
    if are_zeros && has_alphabet(p) && !is_decimal { first } else { text }
}

/// Whether `text` is one digit as `Bars` prints it.
fn is_decimal_digit(text: &str, p: &BigUint) -> bool {
    // A text with more characters than p has bits is too large, and is not converted.
    (text.len() == 1 || !text.starts_with('0'))
        && text.len() as u64 <= p.bits()
        && text.parse::<BigUint>().is_ok_and(|digit| digit < *p)
}

/// The number that a [`Digits`](Symbol::Digits) token shows, in a ring that prints in `mode`.
/// `place` gives the power of the base at a position, as an exponent of p and variables.
pub(super) fn read(
    token: &Token<'_>,
    mode: PrintMode,
    bars: Bars,
    place: impl Fn(i64) -> (i64, Powers),
    exact: &mut Calculator<'_>,
) -> Reading<Sum> {
    if token.text.is_empty() {
        let cause = "`...` must be followed by digits, as in `...011`, or end a sum";
        return Err(Fault::new(token.start, cause));
    }
    if may_have_lost_bars(token.text, mode, bars, exact.p) {
        let cause = "these digits are ambiguous, since SageMath's LaTeX drops the bars of a \
                     polynomial or a series: paste its plain text, or write the bars";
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
        let (shift, powers) = place(position);
        let digit = exact.integer(digit, shift).map_err(Fault::at(cell.start))?;
        terms.extend(digit.map(|coefficient| WrittenTerm { coefficient, powers }));
    }
    let Some(precision) = precision.filter(|_| !token.text.ends_with('.')) else {
        return Err(Fault::new(token.end - 1, "the number must end with a digit"));
    };
    let (mut sum, (precision, powers)) = (Sum::from_iter(terms), place(precision));
    sum.add_bigoh(precision, powers);
    Ok(sum)
}

/// Whether `text` could be the digits of more than one number, had their bars been dropped.
fn may_have_lost_bars(text: &str, mode: PrintMode, bars: Bars, p: &BigUint) -> bool {
    let is_barred = mode == PrintMode::Bars || !has_alphabet(p);
    let is_lettered = text.contains(|c: char| c.is_ascii_alphabetic());
    if bars == Bars::Kept || !is_barred || is_lettered {
        return false;
    }
    // A lone digit is what a ring prints itself.
    let is_own = bars == Bars::Unsure && is_decimal_digit(text, p);
    let may_be_joined = |pair: &str| !has_alphabet(p) || is_decimal_digit(pair, p);
    !is_own && (2..=text.len()).any(|end| may_be_joined(&text[end - 2..end]))
}

/// The notation of a token's digits. The ring's `mode` decides only for p from 11 to 61, where `...10` is
/// two digits as `Digits` prints them and one as `Bars` does.
fn notation(token: &Token<'_>, mode: PrintMode, p: &BigUint) -> Reading<Notation> {
    let text = token.text;
    if text.contains(['|', '-']) || !has_alphabet(p) {
        return Ok(Notation::Bars);
    }
    let is_one_digit_too = text.len() == 2 && is_decimal_digit(text, p);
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
    fn digit(&self, notation: Notation, exact: &mut Calculator<'_>) -> Reading<BigInt> {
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
