//! A snapshot as text.

use std::fmt;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::data::{Saved, SavedVariable, Snapshot};
use super::lines::{LineWriter, Version};
use crate::model::Vanishing;
use crate::progress::Stage;
use crate::residue::{Split, is_finite};
use crate::ring::{AbsoluteCap, Domain, OnGuess};
use crate::tracker::{Column, Mixing, RowEntry, Source};

/// The keys of a block's lines, as they are indented.
pub(super) struct Keys {
    pub(super) entries: &'static str,
    pub(super) mixed: &'static str,
}

impl Keys {
    pub(super) fn of(source: Source) -> Self {
        match source {
            Source::Cap => Self { entries: "  cap", mixed: "  mixed_cap" },
            Source::Remainder => Self { entries: "  remainder", mixed: "  mixed_remainder" },
            Source::Input => Self { entries: "  input", mixed: "  mixed_input" },
        }
    }
}

impl fmt::Display for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f)
    }
}

impl Snapshot {
    pub(super) fn write(&self, out: &mut dyn fmt::Write) -> fmt::Result {
        let version = self.mixing.map_or(Version::Plain, |_| Version::Mixed);
        let (out, settings) = (&mut LineWriter::start(out, version)?, &self.settings);
        out.line("ring", if settings.domain == Domain::Field { "Q_p" } else { "Z_p" })?;
        out.line("prime", &settings.prime)?;
        out.line("model", settings.model)?;
        out.line("relative_cap", settings.relative_cap.unwrap_or_default())?;
        match settings.absolute_cap {
            AbsoluteCap::TwiceRelative => {}
            AbsoluteCap::At(cap) => out.line("absolute_cap", cap)?,
            AbsoluteCap::None => out.line("no_absolute_cap", "")?,
        }
        out.line("print_mode", settings.print_mode)?;
        if settings.on_guess == OnGuess::Refuse {
            out.line("refuse_guesses", "")?;
        }
        if let Some(joint) = settings.joint {
            out.line("sketched", joint)?;
            out.line("seed", settings.seed)?;
        }
        if let Some(Mixing { rows, joint, drawn }) = self.mixing {
            out.line("mixed_joint", joint)?;
            out.line("mixed_rows", rows)?;
            out.line("drawn", drawn)?;
        }
        out.line("guesses", self.guesses)?;
        let stage = Stage::begin();
        for (index, number) in self.numbers.iter().enumerate() {
            stage.reach(index, self.numbers.len());
            match number {
                Saved::Variable(variable) => write_variable(out, variable)?,
                Saved::Constant(value) => out.line("constant", value)?,
                Saved::Same(index) => out.line("same_as", index)?,
            }
        }
        out.line("end", "")
    }
}

fn write_variable(out: &mut LineWriter<'_>, variable: &SavedVariable) -> fmt::Result {
    match &variable.centre {
        Some(centre) => out.line("centre", Word::Power(centre))?,
        None => out.line("centre", 0)?,
    }
    for source in Source::ALL.into_iter().rev() {
        let (Column { entries, mixed }, keys) =
            (&variable.column[source as usize], Keys::of(source));
        out.list(keys.entries, entries.iter().map(Word::Entry))?;
        if let Some(mixed) = mixed {
            let integers = mixed.integers().map(Word::Integer);
            out.list(keys.mixed, [Word::Scale(mixed.exponent)].into_iter().chain(integers))?;
        }
    }
    let roundings = variable.roundings;
    for (key, bound) in [("  untracked", roundings.untracked), ("  drift", roundings.drift)] {
        if is_finite(bound) {
            out.line(key, bound)?;
        }
    }
    let is_exact_zero = variable.vanishing == Vanishing::Exact;
    for (key, holds) in [("  capped", variable.is_capped), ("  exact_zero", is_exact_zero)] {
        if holds {
            out.line(key, "")?;
        }
    }
    Ok(())
}

/// A value in a line.
enum Word<'a> {
    Integer(BigUint),
    /// A power of p.
    Scale(i64),
    Power(&'a Split<BigUint>),
    Entry(&'a RowEntry),
}

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A word prints without an allocation.
        let natural = |n: &BigUint, f: &mut fmt::Formatter<'_>| match n.to_u64() {
            Some(word) => word.fmt(f),
            None => n.fmt(f),
        };
        match self {
            Self::Integer(n) => natural(n, f),
            Self::Scale(exponent) => write!(f, "p^{exponent}"),
            Self::Power(Split { unit, valuation }) => {
                natural(unit, f).and_then(|()| write!(f, "*p^{valuation}"))
            }
            Self::Entry(RowEntry { row, value }) => write!(f, "{row}:{}", Word::Power(value)),
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Snapshot {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
