//! Reading numbers.

use num_bigint::BigUint;

use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::number::Padic;
use crate::ring::{Literal, Ring};

impl Ring {
    /// Reads a number in terse form.
    #[track_caller]
    pub fn parse(&self, text: &str) -> Result<Padic, Error> {
        let literal = terse(text)
            .ok_or_else(|| Error::new(ErrorKind::Parse, format!("cannot read `{text}`")))?;
        self.input(&literal)
    }
}

fn terse(text: &str) -> Option<Literal> {
    let (value, precision) = match text.split_once("O(") {
        Some((value, rest)) => {
            let exponent = rest.strip_suffix(')')?.split_once('^').map_or("1", |(_, k)| k);
            (value.trim_end_matches([' ', '+']), Exponent::Finite(exponent.parse().ok()?))
        }
        None => (text, Exponent::Infinite),
    };
    let (numerator, denominator) = value.split_once('/').unwrap_or((value, "1"));
    let (base, k) = denominator.split_once('^').unwrap_or((denominator, "1"));
    let denominator =
        base.parse::<BigUint>().ok().filter(|base| base.bits() > 0)?.pow(k.parse().ok()?);
    let numerator = if numerator.is_empty() { 0.into() } else { numerator.parse().ok()? };
    Some(Literal { numerator, denominator, shift: 0, precision })
}
