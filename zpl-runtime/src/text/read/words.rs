//! Reading the types that print as one word.

use std::fmt::Debug;
use std::str::FromStr;

use super::cursor::Cursor;
use super::fault::abridged;
use super::lexer::{Symbol, is_space};
use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::model::Model;
use crate::text::write::PrintMode;

/// The one of `choices` that `text` names, whatever its case, hyphens and underscores. `what` is
/// their type, in words.
pub(crate) fn choice<T: Copy + Debug>(text: &str, what: &str, choices: &[T]) -> Result<T, Error> {
    let text = text.trim_matches(is_space);
    let word = text.replace(['-', '_'], "");
    let is_named = |choice: &T| format!("{choice:?}").eq_ignore_ascii_case(&word);
    choices.iter().copied().find(is_named).ok_or_else(|| {
        let message = format!("`{}` is not {what}: use one of {choices:?}", abridged(text));
        Error::new(ErrorKind::Parse, message)
    })
}

/// Reads a model's name, in any case: `LatticeCap` or `lattice-cap`.
///
/// ```
/// use zpl_runtime::prelude::*;
///
/// assert_eq!("lattice-cap".parse::<Model>()?, Model::LatticeCap);
/// # Ok::<(), Error>(())
/// ```
impl FromStr for Model {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        choice(text, "a model", Self::ALL)
    }
}

/// Reads a mode's name, in any case: `ValUnit`, or SageMath's `val-unit`.
impl FromStr for PrintMode {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let modes = [Self::Series, Self::Terse, Self::ValUnit, Self::Digits, Self::Bars];
        choice(text, "a print mode", &modes)
    }
}

/// Reads an integer, or infinity as we, SageMath, PARI/GP, Magma and LaTeX write it.
///
/// ```
/// use zpl_runtime::{Error, Exponent};
///
/// assert_eq!("-3".parse::<Exponent>()?, -3);
/// assert_eq!("+oo".parse::<Exponent>()?, Exponent::Infinite);
/// # Ok::<(), Error>(())
/// ```
impl FromStr for Exponent {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut cursor = Cursor::new(text);
        let sign = if cursor.is_negated() { "-" } else { "" };
        let word = cursor.next;
        let exponent = match word.text {
            _ if word.symbol == Symbol::Integer => {
                format!("{sign}{}", word.text).parse().ok().map(Self::Finite)
            }
            "Infinity" | "Infinite" | "oo" | "inf" | "∞" | r"\infty" if sign.is_empty() => {
                Some(Self::Infinite)
            }
            _ => None,
        };
        let exponent = exponent.ok_or_else(|| {
            cursor.unexpected("an integer of 64 bits or `+Infinity`").locate(text)
        })?;
        cursor.take();
        cursor.finish().map_err(|fault| fault.locate(text))?;
        Ok(exponent)
    }
}
