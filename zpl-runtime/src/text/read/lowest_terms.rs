//! Reading a rational number that belongs to no ring: `-2/3`, `-2//3` or `-\frac{2}{3}`.

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Zero};

use super::cursor::Cursor;
use super::exact::Calculator;
use super::fault::{Fault, Reading};
use super::lexer::{Bracket, Symbol};
use super::reader::check_length;
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_POWER_BITS;
use crate::residue::integer;

/// The most bits of the shorter term of a fraction, since a gcd costs the square of that length. No
/// fraction from `rational_reconstruction` has more.
const MAX_SHORTER_BITS: u64 = MAX_POWER_BITS / 2;

/// A rational number in lowest terms.
pub(crate) struct LowestTerms {
    pub(crate) numerator: BigInt,
    pub(crate) denominator: BigUint,
}

impl LowestTerms {
    pub(crate) fn read(text: &str) -> Result<Self, Error> {
        check_length(text)?;
        // Only `decimal` is used, which does not depend on the prime.
        let prime = BigUint::from(2u8);
        quotient(&mut Cursor::new(text), &mut Calculator::new(&prime, text))
            .map_err(|f| f.locate(text))
    }
}

fn quotient(cursor: &mut Cursor<'_>, exact: &mut Calculator<'_>) -> Reading<LowestTerms> {
    let is_negative = cursor.is_negated();
    let is_latex = cursor.skip(Symbol::Fraction);
    let mut part = |cursor: &mut Cursor<'_>| {
        if is_latex {
            cursor.expect(Symbol::Open(Bracket::Curly), "`{`")?;
        }
        let sign = if cursor.is_negated() { Sign::Minus } else { Sign::Plus };
        let token = cursor.expect(Symbol::Integer, "an integer")?;
        let magnitude = exact.decimal(token.text).map_err(Fault::at(token.start))?;
        if is_latex {
            cursor.close(Bracket::Curly)?;
        }
        Ok(BigInt::from_biguint(sign, magnitude))
    };
    let numerator = part(cursor)?;
    let has_denominator = is_latex || cursor.skip(Symbol::Slash);
    let start = cursor.next.start;
    let denominator = if has_denominator { part(cursor)? } else { BigInt::one() };
    cursor.finish()?;
    if denominator.is_zero() {
        return Err(Fault::new(start, "the denominator is zero"));
    }
    let common = gcd(numerator.magnitude(), denominator.magnitude()).map_err(Fault::at(start))?;
    let sign = numerator.sign() * denominator.sign();
    let sign = if is_negative { -sign } else { sign };
    let numerator = BigInt::from_biguint(sign, numerator.magnitude() / &common);
    Ok(LowestTerms { numerator, denominator: denominator.magnitude() / common })
}

fn gcd(a: &BigUint, b: &BigUint) -> Result<BigUint, Error> {
    if a.min(b).bits() > MAX_SHORTER_BITS {
        let message = format!(
            "the numerator and the denominator both pass the limit of {MAX_SHORTER_BITS} bits"
        );
        return Err(Error::new(ErrorKind::LimitExceeded, message));
    }
    Ok(integer::gcd(a, b))
}
