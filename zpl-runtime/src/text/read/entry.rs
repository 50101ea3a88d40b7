//! The exact coefficients of a sum in a text.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::Zero;

use super::fault::{Fault, Reading};
use super::grammar::Parser;
use super::lexer::{Bracket, Symbol};
use super::literal::Literal;
use super::powers::Powers;
use super::sum::Sum;
use crate::exponent::Exponent;

/// A number in a text.
pub(super) struct Entry {
    pub(super) literal: Literal,
    /// The byte at which it starts, or its polynomial does.
    pub(super) start: usize,
}

impl Entry {
    fn zero(start: usize, precision: Exponent) -> Self {
        Self { literal: Literal::integer(BigInt::ZERO, precision), start }
    }

    fn is_exact_zero(&self) -> bool {
        self.literal.numerator.is_zero() && self.literal.precision == Exponent::Infinite
    }
}

/// Reads a sum, and evaluates its coefficients, but for those that are exactly zero.
pub(super) fn terms(parser: &mut Parser<'_>) -> Reading<Vec<(Powers, Entry)>> {
    let start = parser.cursor.next.start;
    let sum = parser.quoted_sum()?;
    evaluate(sum, start, parser)
}

/// The known coefficients of a series.
pub(crate) struct KnownTerms<T> {
    /// The degree of the first coefficient. It is at most 0.
    pub(crate) lowest_degree: i64,
    pub(crate) coefficients: Vec<T>,
}

/// Reads a series, and evaluates its known coefficients.
pub(super) fn series(parser: &mut Parser<'_>) -> Reading<KnownTerms<Entry>> {
    let start = parser.cursor.next.start;
    let sum = parser.quoted_sum()?;
    parser.cursor.finish()?;
    let Some(end) = sum.truncation() else {
        let cause = "this does not say how many terms are known: end it as in `+ O(t^4)`, \
                     or use `parse_polynomial` and `PowerSeries::from_polynomial`";
        return Err(Fault::new(parser.cursor.next.start, cause));
    };
    let terms = evaluate(sum, start, parser)?;
    let lowest_degree = terms.iter().map(|(powers, _)| powers.degree()).fold(end.min(0), i64::min);
    Ok(KnownTerms { lowest_degree, coefficients: dense(terms, lowest_degree..end, start, parser) })
}

/// Reads a polynomial in one variable, and evaluates its coefficients, lowest degree first.
pub(super) fn polynomial(parser: &mut Parser<'_>) -> Reading<Vec<Entry>> {
    let start = parser.cursor.next.start;
    if parser.cursor.sees(Symbol::Open(Bracket::Square)) {
        let cause = "a list of coefficients is ambiguous, since tables of fields start from degree 0 \
                     and PARI from the top: give `parse_vector` of it to `Polynomial::new` for the \
                     first order, and reverse it in between for PARI's";
        return Err(Fault::new(start, cause));
    }
    let terms = terms(parser)?;
    parser.cursor.finish()?;
    let count = terms.last().map_or(0, |(powers, _)| powers.degree() + 1);
    Ok(dense(terms, 0..count, start, parser))
}

/// The coefficients of these powers of one variable. A missing one is an exact zero,
/// except among residues: PARI does not print a coefficient `Mod(0, m)`.
fn dense(
    terms: Vec<(Powers, Entry)>,
    degrees: Range<i64>,
    start: usize,
    parser: &Parser<'_>,
) -> Vec<Entry> {
    let precisions = || terms.iter().map(|(_, entry)| entry.literal.precision);
    let are_residues = parser.has_residue && precisions().all(|n| n != Exponent::Infinite);
    let missing = precisions().min().filter(|_| are_residues).unwrap_or(Exponent::Infinite);
    let mut entries: Vec<_> = degrees.clone().map(|_| Entry::zero(start, missing)).collect();
    for (powers, entry) in
        terms.into_iter().filter(|(powers, _)| degrees.contains(&powers.degree()))
    {
        entries[(powers.degree() - degrees.start) as usize] = entry;
    }
    entries
}

fn evaluate(sum: Sum, start: usize, parser: &mut Parser<'_>) -> Reading<Vec<(Powers, Entry)>> {
    let mod_operator = parser.first_mod_operator.take();
    let mut terms = Vec::new();
    for (powers, coefficient) in sum.coefficients() {
        let literal = coefficient.literal(&mut parser.exact, parser.digits);
        let entry = Entry { literal: literal.map_err(Fault::at(start))?, start };
        if entry.is_exact_zero() {
            continue;
        }
        if let (Some(at), Exponent::Infinite) = (mod_operator, entry.literal.precision) {
            let cause = "it is ambiguous whether this reduces one coefficient or all: \
                         write `Mod(a, m)` for each that it does";
            return Err(Fault::new(at, cause));
        }
        terms.push((powers, entry));
    }
    Ok(terms)
}

/// Reads a sum, in a text that has no variables.
pub(super) fn entry(parser: &mut Parser<'_>) -> Reading<Entry> {
    let start = parser.cursor.next.start;
    let zero = || Entry::zero(start, Exponent::Infinite);
    Ok(terms(parser)?.into_iter().next().map_or_else(zero, |(_, entry)| entry))
}
