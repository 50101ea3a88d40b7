//! A snapshot from text.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::BufRead;
use std::ops::RangeInclusive;
use std::str::FromStr;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use super::data::{Saved, SavedVariable, Snapshot};
use super::lines::{LineReader, Piece, Stop, Version};
use super::write::Keys;
use crate::error::{Error, ErrorKind};
use crate::limits::{MAX_EXPONENT, MAX_POWER_BITS, MAX_PRIME_BITS};
use crate::model::{Roundings, Vanishing};
use crate::residue::{INFINITY, Split};
use crate::ring::{Domain, Ring, Settings};
use crate::text::{Fault, Reading, abridged, from_decimal};
use crate::tracker::{Column, MixedEntries, Mixing, RowEntry, SketchSize, Source};

/// No sketch has more rows than this, since its `joint` is at most half of it.
const MOST_MIXED_ROWS: usize = 1 << 17;

/// The bits of the longest unit. A residue has a word or a digit more than the cap.
const MOST_UNIT_BITS: u64 = MAX_POWER_BITS + MAX_PRIME_BITS;

/// The valuations of an entry, or of a bound. They can lie far beyond the last digit of any number.
const VALUATIONS: RangeInclusive<i64> = -INFINITY / 4..=INFINITY / 2 - 1;

/// Reads what `Display` wrote. An error gives the line and the column.
impl FromStr for Snapshot {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        read(&mut text.as_bytes())
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Snapshot {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

pub(super) fn read(input: &mut dyn BufRead) -> Result<Snapshot, Error> {
    let mut fields = Fields { lines: LineReader::new(input), is_taken: true };
    fields.snapshot().map_err(|stop| fields.lines.locate(stop))
}

/// The lines, each a key and its values. A fault is in the line that was looked at last.
struct Fields<'a> {
    lines: LineReader<'a>,
    /// Whether the values of the line that was looked at last were taken.
    is_taken: bool,
}

impl Fields<'_> {
    /// Whether the next line has this key.
    fn is_next(&mut self, key: &str) -> Result<bool, Stop> {
        if std::mem::take(&mut self.is_taken) {
            self.lines.advance()?;
        }
        Ok(self.lines.words().word().text == key.trim_start())
    }

    /// The values of the next line, if it has this key.
    fn values(&mut self, key: &str) -> Result<Option<Piece<'_>>, Stop> {
        self.is_taken = self.is_next(key)?;
        let mut values = self.lines.words();
        Ok(self.is_taken.then(|| values.word()).map(|_| values))
    }

    fn has(&mut self, key: &str) -> Result<bool, Stop> {
        Ok(self.values(key)?.map(|rest| rest.finish(key)).transpose()?.is_some())
    }

    fn optional(&mut self, key: &str) -> Result<Option<Piece<'_>>, Stop> {
        let Some(mut values) = self.values(key)? else { return Ok(None) };
        let value = values.word();
        values.finish("the value")?;
        Ok(Some(value))
    }

    fn required(&mut self, key: &str) -> Result<Piece<'_>, Stop> {
        if !self.is_next(key)? {
            return Err(self.fault(format!("expected the line `{key}`")));
        }
        Ok(self.optional(key)?.expect("the line has the key"))
    }

    fn fault(&self, cause: impl Into<String>) -> Stop {
        self.lines.words().fault(cause).into()
    }

    fn snapshot(&mut self) -> Result<Snapshot, Stop> {
        let version = self.lines.heading()?;
        let settings = self.settings()?;
        let mixing = (version == Version::Mixed).then(|| self.mixing(&settings)).transpose()?;
        let guesses = integer(self.required("guesses")?, 0..=usize::MAX)?;
        let (mut numbers, p) = (Vec::new(), settings.prime.magnitude());
        loop {
            numbers.try_reserve(1).map_err(|_| self.lines.no_memory())?;
            if self.is_next("centre")? {
                numbers.push(Saved::Variable(Box::new(self.variable(p, mixing)?)));
            } else if let Some(value) = self.optional("constant")? {
                numbers.push(Saved::Constant(parsed(value)?));
            } else if !numbers.is_empty()
                && let Some(index) = self.optional("same_as")?
            {
                numbers.push(Saved::Same(integer(index, 0..=numbers.len() - 1)?));
            } else if let Some(rest) = self.values("end")? {
                rest.finish("`end`")?;
                self.lines.finish()?;
                return Ok(Snapshot { settings, mixing, guesses, numbers });
            } else {
                return Err(self.fault("expected a number, or the line `end`"));
            }
        }
    }

    /// Reads the ring's settings. Whether they make a ring is left to `build`, since a test of primality is slow.
    fn settings(&mut self) -> Result<Settings, Stop> {
        let domain = match self.required("ring")? {
            Piece { text: "Z_p", .. } => Domain::Integers,
            Piece { text: "Q_p", .. } => Domain::Field,
            other => return Err(other.fault("expected `Z_p` or `Q_p`").into()),
        };
        let word = self.required("prime")?;
        let prime = natural(word, MAX_PRIME_BITS)?;
        if prime.bits() < 2 {
            return Err(word.fault(format!("{prime} is not prime")).into());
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

    fn mixing(&mut self, settings: &Settings) -> Result<Mixing, Stop> {
        let (true, Some(most)) = (self.is_next("mixed_joint")?, settings.joint) else {
            return Err(
                self.fault("version 2 has the lines `sketched`, `seed` and `mixed_joint` here")
            );
        };
        let joint = integer(self.required("mixed_joint")?, 1..=most.min(MOST_MIXED_ROWS / 2))?;
        let SketchSize(least) = SketchSize::for_joint(settings.prime.magnitude(), joint);
        let rows = integer(self.required("mixed_rows")?, least..=MOST_MIXED_ROWS)?;
        Ok(Mixing { rows, joint, drawn: integer(self.required("drawn")?, 0..=u64::MAX)? })
    }

    fn variable(&mut self, p: &BigUint, mixing: Option<Mixing>) -> Result<SavedVariable, Stop> {
        let word = self.required("centre")?;
        let centre =
            (word.text != "0").then(|| power(word, p, -MAX_EXPONENT..=VALUATIONS.end() / 2));
        let centre = centre.transpose()?;
        let mut column: [Column; _] = Default::default();
        for source in Source::ALL.into_iter().rev() {
            let (Column { entries, mixed }, keys) =
                (&mut column[source as usize], Keys::of(source));
            *entries = self.entries(keys.entries, p)?;
            if let Some(Mixing { rows, .. }) = mixing {
                *mixed = self.mixed(keys.mixed, rows)?;
            }
        }
        let mut bound = |key| -> Result<i64, Stop> {
            Ok(self.optional(key)?.map_or(Ok(INFINITY), |word| integer(word, VALUATIONS))?)
        };
        let roundings = Roundings { untracked: bound("untracked")?, drift: bound("drift")? };
        let (is_capped, is_exact_zero) = (self.has("capped")?, self.has("exact_zero")?);
        if is_exact_zero && centre.is_some() {
            return Err(self.fault("the centre of an `exact_zero` must be 0"));
        }
        Ok(SavedVariable {
            centre,
            column,
            roundings,
            is_capped,
            vanishing: Vanishing::exact_if(is_exact_zero),
        })
    }

    /// The entries in the next lines that have this key.
    fn entries(&mut self, key: &str, p: &BigUint) -> Result<Vec<RowEntry>, Stop> {
        let (mut entries, mut rows) = (Vec::new(), HashSet::new());
        while let Some(values) = self.values(key)? {
            for word in values.words() {
                let expected = || word.fault("expected an entry such as `0:3*p^5`");
                let [row, value] = word.split(":").ok_or_else(expected)?;
                let row = integer(row, 0..=usize::MAX)?;
                if !rows.insert(row) {
                    return Err(word.fault(format!("row {row} has two entries")).into());
                }
                entries.push(RowEntry { row, value: power(value, p, VALUATIONS)? });
            }
        }
        entries.shrink_to_fit();
        Ok(entries)
    }

    /// A power of p and an integer for each of the `rows`, in the next lines that have this key.
    fn mixed(&mut self, key: &str, rows: usize) -> Result<Option<MixedEntries>, Stop> {
        let Some(mut values) = self.values(key)? else { return Ok(None) };
        let scale = values.word();
        let Some([Piece { text: "", .. }, exponent]) = scale.split("p^") else {
            return Err(scale.fault("expected a power such as `p^5`").into());
        };
        let (mut mixed, mut count) = (MixedEntries::new(integer(exponent, VALUATIONS)?), 0);
        let miscounted =
            || format!("`{}` needs {rows} integers, one for each row", key.trim_start());
        loop {
            for word in values.words() {
                if count == rows {
                    return Err(word.fault(miscounted()).into());
                }
                mixed.push(&natural(word, MOST_UNIT_BITS)?);
                count += 1;
            }
            if count == rows {
                return Ok(Some(mixed.finished()));
            }
            let Some(more) = self.values(key)? else { return Err(self.fault(miscounted())) };
            values = more;
        }
    }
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
    let long = |_| from_decimal(&word.text.bytes().map(|byte| byte - b'0').collect::<Vec<_>>());
    Ok(word.text.parse::<u64>().map_or_else(long, BigUint::from))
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
