//! The valuations of a precision lattice, kept for a report.

use num_bigint::BigUint;

use crate::exponent::Exponent;
use crate::residue::integer;
use crate::tracker::{Echelon, EchelonRow};

/// The valuations in an echelon basis of the joint precision of some numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct HeatMap {
    /// A caption that says which numbers the lattice is of.
    pub title: String,
    /// A name for each column.
    pub labels: Vec<String>,
    /// A row for each generator, and a column for each number.
    pub valuations: Vec<Vec<Exponent>>,
    /// See [`Ring::number_of_diffused_digits`](crate::Ring::number_of_diffused_digits).
    pub diffused_digits: Exponent,
}

impl crate::attribute::Mathematical for HeatMap {}

impl HeatMap {
    pub(super) fn of_echelon(
        title: String,
        labels: Vec<String>,
        echelon: &Echelon,
        p: &BigUint,
    ) -> Self {
        let row = |row: &EchelonRow| {
            let tail = row.tail.iter().map(|entry| integer::valuation(entry, p));
            let leading = std::iter::repeat_n(None, row.pivot);
            let excesses = leading.chain([Some(row.excess)]).chain(tail);
            let valuation = |(excess, exponent): (Option<i64>, &i64)| {
                excess.map_or(Exponent::Infinite, |excess| (excess + exponent).into())
            };
            excesses.zip(&echelon.exponents).map(valuation).collect()
        };
        let valuations = echelon.rows.iter().map(row).collect();
        Self { title, labels, valuations, diffused_digits: echelon.diffused_digits() }
    }
}
