//! The five print modes, which are SageMath's.

use std::fmt;

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::style::Style;
use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::limits::power_fits;
use crate::progress;
use crate::residue::integer;

/// How numbers print. The examples are 85 + O(5^4).
///
/// An exact zero is `0` in every mode. Where `Terse`, `Digits` or `Bars` would have to write out a
/// power of p past the [limit](crate::limits::MAX_POWER_BITS), the number prints as in `ValUnit`.
///
/// An unknown digit between the point and the known digits is a `?`: 5⁻³ + O(5⁻¹) is `...?.?01`. A width
/// such as `{x:>20}` pads a number, and nothing cuts it short.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PrintMode {
    /// `2*5 + 3*5^2 + O(5^4)`
    #[default]
    Series,
    /// `85 + O(5^4)`
    Terse,
    /// `5 * 17 + O(5^4)`
    ValUnit,
    /// `...0320`, with the digits `0`–`9`, `A`–`Z` and `a`–`z`, so for p up to 61.
    Digits,
    /// `...0|3|2|0`
    Bars,
}

/// The digits of [`PrintMode::Digits`].
pub(in crate::text) const ALPHABET: &[u8] =
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

pub(in crate::text) fn has_alphabet(p: &BigUint) -> bool {
    *p <= ALPHABET.len().into()
}

impl fmt::Display for PrintMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}"))
    }
}

impl PrintMode {
    pub(crate) fn require_digits_for(self, p: &BigUint) -> Result<(), Error> {
        if self == Self::Digits && !has_alphabet(p) {
            let message = format!(
                "`PrintMode::Digits` has digits for p up to 61, not {p}: use `PrintMode::Bars`"
            );
            return Err(Error::new(ErrorKind::InvalidRing, message));
        }
        Ok(())
    }
}

/// `unit`·p^`valuation` + O(p^`precision`), with no digit beyond the precision.
///
/// If no digit is known to be other than zero, the unit is zero and the valuation is the precision.
pub(crate) struct KnownDigits {
    pub(crate) unit: BigUint,
    pub(crate) valuation: i64,
    pub(crate) precision: Exponent,
}

impl KnownDigits {
    /// The digits from the valuation up to the precision.
    pub(crate) fn digits(&self, p: &BigUint) -> Vec<BigUint> {
        let count = self.precision.finite().map_or(0, |precision| precision - self.valuation);
        integer::digits(self.unit.clone(), p, count)
    }

    pub(crate) fn write(&self, p: &BigUint, mode: PrintMode, style: Style) -> String {
        progress::work(100 * (1 + self.unit.bits() as usize));
        let Some(precision) = self.precision.finite() else { return "0".into() };
        let terms = match mode {
            PrintMode::Digits | PrintMode::Bars if power_fits(p, self.valuation.abs()) => {
                return self.positional(p, mode, precision, style);
            }
            _ if self.unit.is_zero() => Vec::new(),
            PrintMode::Series => {
                let digits = self.digits(p).into_iter().zip(self.valuation..);
                let term = |(digit, k): (BigUint, i64)| style.term(digit.to_string(), p, k);
                digits.filter(|(digit, _)| !digit.is_zero()).map(term).collect()
            }
            _ => vec![self.one_term(p, mode, style)],
        };
        style.sum_to(terms, p, precision)
    }

    /// The digits without their O-term: as in `Terse` if that is the mode, and else as in `ValUnit`.
    pub(crate) fn one_term(&self, p: &BigUint, mode: PrintMode, style: Style) -> String {
        let is_terse = mode == PrintMode::Terse && power_fits(p, self.valuation.abs());
        match self.valuation {
            0 => self.unit.to_string(),
            v if !is_terse => style.product([style.power(p, v), self.unit.to_string()]),
            v @ ..0 => style.quotient(&self.unit, style.power(p, -v)),
            v => (&self.unit * integer::power(p, v)).to_string(),
        }
    }

    /// The number in the mode `Digits` or `Bars`.
    fn positional(&self, p: &BigUint, mode: PrintMode, precision: i64, style: Style) -> String {
        let is_lettered = mode == PrintMode::Digits && has_alphabet(p);
        let symbol = |digit: &BigUint| match digit.to_usize() {
            Some(index) if is_lettered => char::from(ALPHABET[index]).to_string(),
            _ => digit.to_string(),
        };
        let digits = self.digits(p);
        let digit_at = |k: i64| match usize::try_from(k - self.valuation) {
            Ok(index) => digits.get(index).map_or("?".into(), symbol),
            Err(_) => "0".into(),
        };
        let mut cells: Vec<String> = (0..precision).rev().map(digit_at).collect();
        if cells.is_empty() {
            cells.push(if is_lettered { "?" } else { "" }.into());
        }
        // One known digit at least is shown, even if it is a zero.
        let lowest = self.valuation.min(precision - 1);
        if lowest < 0 {
            cells.push(".".into());
            cells.extend((lowest..0).rev().map(digit_at));
        }
        let start = match &cells[..] {
            _ if style == Style::Plain => "...",
            // Without a bar, a lone digit such as 12 would look like two.
            [digit] if digit.len() > 1 => r"\ldots|",
            // Without the braces, a digit that is a letter would become a part of the command's name.
            [first, ..] if first.starts_with(char::is_alphabetic) => r"\ldots{}",
            _ => r"\ldots",
        };
        format!("{start}{}", cells.join(if is_lettered { "" } else { "|" }))
    }
}
