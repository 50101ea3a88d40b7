//! A snapshot from text.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use super::data::{Saved, SavedVariable, Snapshot};
use super::lines::{LineReader, Piece};
use super::write::block_name;
use crate::error::{Error, ErrorKind};
use crate::limits::{MAX_EXPONENT, MAX_POWER_BITS, MAX_PRIME_BITS};
use crate::model::{Roundings, Vanishing};
use crate::residue::{INFINITY, Split};
use crate::ring::{Domain, Ring, Settings};
use crate::text::{Fault, Reading, abridged, check_length, from_decimal};
use crate::tracker::{RowEntry, Source};

/// A residue has a word or a digit more than the cap.
const MOST_UNIT_BITS: u64 = MAX_POWER_BITS + MAX_PRIME_BITS;

/// The valuations of an entry, or of a bound. They can lie far beyond the last digit of any number.
const VALUATIONS: RangeInclusive<i64> = -INFINITY / 4..=INFINITY / 2 - 1;

/// Reads what `Display` wrote. An error gives the line and the column.
impl FromStr for Snapshot {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        check_length(text)?;
        Fields::start(text).and_then(Fields::snapshot).map_err(|fault| fault.locate(text))
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Snapshot {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

/// The lines, each a key and its values.
struct Fields<'a> {
    lines: LineReader<'a>,
    next: Piece<'a>,
}

impl<'a> Fields<'a> {
    fn start(text: &'a str) -> Reading<Self> {
        let mut lines = LineReader::start(text)?;
        Ok(Self { next: lines.line()?, lines })
    }

    /// The values of the next line, if it has this key.
    fn values(&mut self, key: &str) -> Reading<Option<Piece<'a>>> {
        let mut values = self.next;
        if values.word().text != key {
            return Ok(None);
        }
        self.next = self.lines.line()?;
        Ok(Some(values))
    }

    fn has(&mut self, key: &str) -> Reading<bool> {
        Ok(self.values(key)?.map(|rest| rest.finish(key)).transpose()?.is_some())
    }

    fn optional(&mut self, key: &str) -> Reading<Option<Piece<'a>>> {
        let Some(mut values) = self.values(key)? else { return Ok(None) };
        let value = values.word();
        values.finish("the value").map(|()| Some(value))
    }

    fn required(&mut self, key: &str) -> Reading<Piece<'a>> {
        self.optional(key)?.ok_or_else(|| self.next.fault(format!("expected the line `{key}`")))
    }

    fn snapshot(mut self) -> Reading<Snapshot> {
        let settings = self.settings()?;
        let guesses = integer(self.required("guesses")?, 0..=usize::MAX)?;
        let mut numbers = Vec::new();
        loop {
            if let Some(centre) = self.optional("centre")? {
                let variable = self.variable(centre, settings.prime.magnitude())?;
                numbers.push(Saved::Variable(Box::new(variable)));
            } else if let Some(value) = self.optional("constant")? {
                numbers.push(Saved::Constant(parsed(value)?));
            } else if !numbers.is_empty()
                && let Some(index) = self.optional("same_as")?
            {
                numbers.push(Saved::Same(integer(index, 0..=numbers.len() - 1)?));
            } else {
                break;
            }
        }
        let key = self.next.word();
        if key.text != "end" {
            return Err(key.fault("expected a number, or the line `end`"));
        }
        self.next.finish("`end`")?;
        self.lines.finish().map(|()| Snapshot { settings, guesses, numbers })
    }

    /// Whether they make a ring is left to `build`, since the test of a large prime is slow.
    fn settings(&mut self) -> Reading<Settings> {
        let domain = match self.required("ring")? {
            Piece { text: "Z_p", .. } => Domain::Integers,
            Piece { text: "Q_p", .. } => Domain::Field,
            other => return Err(other.fault("expected `Z_p` or `Q_p`")),
        };
        let word = self.required("prime")?;
        let prime = natural(word, MAX_PRIME_BITS)?;
        if prime.bits() < 2 {
            return Err(word.fault(format!("{prime} is not prime")));
        }
        let mut builder = Ring::qp(prime, parsed(self.required("model")?)?)
            .relative_cap(integer(self.required("relative_cap")?, 1..=MAX_POWER_BITS as i64)?);
        if let Some(cap) = self.optional("absolute_cap")? {
            builder = builder.absolute_cap(integer(cap, 1..=MAX_EXPONENT)?);
        } else if self.has("no_absolute_cap")? {
            builder = builder.no_absolute_cap();
        }
        builder = builder.print_mode(parsed(self.required("print_mode")?)?);
        if self.has("refuse_guesses")? {
            builder = builder.refuse_guesses();
        }
        if let Some(joint) = self.optional("sketched")? {
            builder = builder.sketched(integer(joint, 1..=usize::MAX)?);
            builder = builder.seed(integer(self.required("seed")?, 0..=u64::MAX)?);
        }
        Ok(Settings { domain, ..builder.0 })
    }

    fn variable(&mut self, word: Piece<'_>, p: &BigUint) -> Reading<SavedVariable> {
        let centre =
            (word.text != "0").then(|| power(word, p, -MAX_EXPONENT..=VALUATIONS.end() / 2));
        let centre = centre.transpose()?;
        let mut column: [Vec<RowEntry>; _] = Default::default();
        for source in Source::ALL.into_iter().rev() {
            if let Some(values) = self.values(block_name(source))? {
                column[source as usize] = entries(values, p)?;
            }
        }
        let mut bound =
            |key| self.optional(key)?.map_or(Ok(INFINITY), |word| integer(word, VALUATIONS));
        let roundings = Roundings { untracked: bound("untracked")?, drift: bound("drift")? };
        let (is_capped, is_exact_zero) = (self.has("capped")?, self.has("exact_zero")?);
        if is_exact_zero && centre.is_some() {
            return Err(word.fault("the centre of an `exact_zero` must be 0"));
        }
        Ok(SavedVariable {
            centre,
            column,
            roundings,
            is_capped,
            vanishing: Vanishing::exact_if(is_exact_zero),
        })
    }
}

fn entries(mut values: Piece<'_>, p: &BigUint) -> Reading<Vec<RowEntry>> {
    let mut rows = std::collections::HashSet::new();
    let entry = |word: Piece<'_>| {
        let [row, value] =
            word.split(":").ok_or_else(|| word.fault("expected an entry such as `0:3*p^5`"))?;
        let row = integer(row, 0..=usize::MAX)?;
        if !rows.insert(row) {
            return Err(word.fault(format!("row {row} has two entries")));
        }
        Ok(RowEntry { row, value: power(value, p, VALUATIONS)? })
    };
    std::iter::repeat_with(|| values.word())
        .take_while(|word| !word.text.is_empty())
        .map(entry)
        .collect()
}

/// A unit times a power of p.
fn power(word: Piece<'_>, p: &BigUint, valuations: RangeInclusive<i64>) -> Reading<Split<BigUint>> {
    let [unit, valuation] =
        word.split("*p^").ok_or_else(|| word.fault("expected a number such as `3*p^5`"))?;
    let unit = natural(unit, MOST_UNIT_BITS)?;
    if unit.mod_floor(p).is_zero() {
        return Err(word.fault("expected a unit, and p divides this"));
    }
    Ok(Split { unit, valuation: integer(valuation, valuations)? })
}

fn natural(word: Piece<'_>, most_bits: u64) -> Reading<BigUint> {
    if word.text.is_empty() || !word.text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(word.fault("expected a positive integer"));
    }
    if (word.text.len() - 1) as f64 * std::f64::consts::LOG2_10 > most_bits as f64 {
        let message = format!("this integer is beyond the limit of {most_bits} bits");
        return Err(Fault::at(word.offset)(Error::new(ErrorKind::LimitExceeded, message)));
    }
    Ok(from_decimal(&word.text.bytes().map(|byte| byte - b'0').collect::<Vec<_>>()))
}

fn integer<T: FromStr + PartialOrd + Display>(
    word: Piece<'_>,
    range: RangeInclusive<T>,
) -> Reading<T> {
    word.text.parse().ok().filter(|n| range.contains(n)).ok_or_else(|| {
        let (text, least, most) = (abridged(word.text), range.start(), range.end());
        word.fault(format!("`{text}` is not an integer from {least} to {most}"))
    })
}

fn parsed<T: FromStr<Err = Error>>(word: Piece<'_>) -> Reading<T> {
    word.text.parse().map_err(Fault::at(word.offset))
}
