//! The joint precision of several numbers.

use std::fmt;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

use crate::error::Error;
use crate::exponent::Exponent;
use crate::progress;
use crate::residue::{Split, integer, is_finite};
use crate::ring::{Ring, watched};
use crate::step::{Centre, Fraction, Padic};
use crate::tracker::{Echelon, EchelonRow, Id};

/// Generators of the joint precision of some numbers, one in each row, in Hermite form.
///
/// There is a column for each number. In `LatticeFloat` there may be fewer rows than columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrecisionLattice {
    rows: Vec<Vec<LatticeEntry>>,
}

/// An entry of a [`PrecisionLattice`]. The value is in lowest terms, over a power of p.
#[derive(Clone, Debug, PartialEq, Eq)]
struct LatticeEntry {
    value: Fraction,
    valuation: Exponent,
}

impl Ring {
    /// The lattice in which the errors of `xs` lie together.
    ///
    /// `Interval` knows no correlations, so its lattice is diagonal.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z2 = Ring::zp(2, Model::LatticeCap).build()?;
    /// let (x, y) = (z2.approx(987, 10), z2.approx(21, 5));
    /// let (u, v) = (&x + &y, &x - &y);
    /// assert_eq!(z2.precision_lattice([&u, &v])?.to_string(), "[  32 2016]\n[   0 2048]");
    /// assert_eq!(z2.number_of_diffused_digits([&u, &v])?, 6);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a number belongs to another ring, there are more than the `joint` of a sketched ring, or
    /// an entry is too long to write out.
    #[track_caller]
    pub fn precision_lattice<'a>(
        &self,
        xs: impl IntoIterator<Item = &'a Padic>,
    ) -> Result<PrecisionLattice, Error> {
        watched!(self, self.precision_lattice(xs));
        let p = self.arithmetic().prime();
        let Echelon { exponents, rows } = self.echelon(xs)?.hermite(p, self.working_digits());
        let write_row = |row: EchelonRow| {
            progress::work(100 * exponents.len());
            let leading = (0..row.pivot).map(|_| BigUint::ZERO);
            let entries = leading.chain([integer::power(p, row.excess)]).chain(row.tail);
            entries
                .zip(&exponents)
                .map(|(entry, &exponent)| LatticeEntry::new(&entry, p, exponent))
                .collect()
        };
        Ok(PrecisionLattice { rows: rows.into_iter().map(write_row).collect::<Result<_, _>>()? })
    }

    /// How many more digits `xs` have together than their own precisions show.
    ///
    /// It is the length of H₀/H, where H is their [lattice](Self::precision_lattice) and H₀ the
    /// least diagonal one that holds it: infinite in `LatticeFloat` if the numbers are dependent.
    ///
    /// # Errors
    ///
    /// If a number belongs to another ring, or there are more than the `joint` of a sketched ring.
    #[track_caller]
    pub fn number_of_diffused_digits<'a>(
        &self,
        xs: impl IntoIterator<Item = &'a Padic>,
    ) -> Result<Exponent, Error> {
        watched!(self, self.number_of_diffused_digits(xs));
        Ok(self.echelon(xs)?.diffused_digits())
    }

    /// Whether the digits allow all of `xs` to be zero at once, in a ring of full rank.
    pub(crate) fn may_all_be_zero(&self, xs: &[Padic]) -> Result<bool, Error> {
        if !xs.iter().all(Padic::is_doubtful) {
            return Ok(false);
        }
        let p = self.arithmetic().prime();
        let Echelon { exponents, rows } = self.echelon(xs)?;
        let scaled = |(x, exponent): (&Padic, &i64)| {
            let Centre { integer: unit, shift } = x.centre();
            let gap = (shift - exponent).clamp(0, self.working_digits());
            unit * BigInt::from(integer::power(p, gap))
        };
        // All can be zero if and only if the vector of the centres lies in the lattice.
        let mut rest: Vec<BigInt> = xs.iter().zip(&exponents).map(scaled).collect();
        for EchelonRow { pivot, excess, tail } in rows {
            let (multiple, remainder) = rest[pivot].div_rem(&integer::power(p, excess).into());
            if !remainder.is_zero() {
                return Ok(false);
            }
            for (rest, entry) in rest[pivot + 1..].iter_mut().zip(tail) {
                *rest -= &multiple * BigInt::from(entry);
            }
        }
        Ok(true)
    }

    /// Generators of the joint precision of `xs`.
    #[track_caller]
    pub(crate) fn echelon<'a>(
        &self,
        xs: impl IntoIterator<Item = &'a Padic>,
    ) -> Result<Echelon, Error> {
        let xs = self.adopt_all(xs)?;
        if self.model().has_lattice() {
            let ids: Vec<Id> = xs.iter().map(|x| x.state().id).collect();
            return self.0.echelon(&ids);
        }
        let exponents: Vec<i64> = xs.iter().map(|x| x.state().ball.bounds.precision).collect();
        let axis = |pivot| EchelonRow {
            pivot,
            excess: 0,
            tail: vec![BigUint::ZERO; xs.len() - pivot - 1],
        };
        let rows = (0..xs.len()).filter(|&j| is_finite(exponents[j])).map(axis).collect();
        Ok(Echelon { exponents, rows })
    }
}

impl LatticeEntry {
    /// `integer`·p^`exponent`.
    fn new(integer: &BigUint, p: &BigUint, exponent: i64) -> Result<Self, Error> {
        if integer.is_zero() {
            let value = Fraction::integer(BigInt::ZERO);
            return Ok(Self { value, valuation: Exponent::Infinite });
        }
        let Split { unit, valuation } = integer::split(integer, p);
        let valuation = valuation + exponent;
        let value = Fraction::integer(unit.into()).shifted(p, valuation)?;
        Ok(Self { value, valuation: valuation.into() })
    }
}

impl PrecisionLattice {
    /// The entries, row by row. Each is exact, and its denominator is a power of p.
    ///
    /// ```
    /// use zpl_runtime::{Fraction, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
    /// let x = q5.approx(1, 1);
    /// let entries = q5.precision_lattice([&x, &(&x * 3 / 25)])?.entries();
    /// assert_eq!(entries[0], [Fraction::new(5, 1)?, Fraction::new(3, 5)?]);
    /// assert_eq!(q5.exact(entries[0][1].clone()).valuation(), -1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn entries(&self) -> Vec<Vec<Fraction>> {
        self.map(|entry| entry.value.clone())
    }

    /// The entries as they print.
    pub(crate) fn cells(&self) -> Vec<Vec<String>> {
        self.map(|entry| entry.value.to_string())
    }

    fn map<T>(&self, f: fn(&LatticeEntry) -> T) -> Vec<Vec<T>> {
        self.rows.iter().map(|row| row.iter().map(f).collect()).collect()
    }

    /// The valuations of the entries, row by row.
    pub fn valuations(&self) -> Vec<Vec<Exponent>> {
        self.map(|entry| entry.valuation)
    }
}

impl fmt::Display for PrecisionLattice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cells = self.cells();
        let width = cells.iter().flatten().map(String::len).max().unwrap_or(0);
        let pad = |cell: &String| " ".repeat(width - cell.len()) + cell;
        let lines: Vec<String> =
            cells.iter().map(|row| row.iter().map(pad).collect::<Vec<_>>().join(" ")).collect();
        write!(f, "[{}]", lines.join("]\n["))
    }
}
