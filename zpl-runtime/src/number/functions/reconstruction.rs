//! The small fraction that a number's digits stand for.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Signed;

use super::Nonzero;
use crate::error::Error;
use crate::origin::Origin;
use crate::progress;
use crate::residue::integer;
use crate::ring::watched;
use crate::step::{Fraction, Padic};

impl Padic {
    /// The fraction p^v·a/b with the known digits and with |a|, b ≤ √(p^r/2), where v is the
    /// valuation and r the relative precision. It is 0 if no digit is known.
    ///
    /// No other fraction is that small, but any digits may have one by chance: it is evidence that
    /// the number is rational only if a and b are far below the bound.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let x = Ring::qp(5, Model::LatticeCap).build()?.approx(-22, 8) / 35;
    /// assert_eq!(x.rational_reconstruction()?.to_string(), "-22/35");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there is no such fraction, or p^v passes the [limit](crate::limits::MAX_POWER_BITS).
    #[track_caller]
    pub fn rational_reconstruction(&self) -> Result<Fraction, Error> {
        watched!(self, self.rational_reconstruction());
        if let Some(value) = self.as_constant() {
            return Ok(value.clone());
        }
        let Some(x) = self.nonzero() else {
            return Ok(Fraction::integer(BigInt::ZERO));
        };
        let origin = Origin::caller();
        self.fraction(&x).map_err(|error| self.ring().0.refuse(origin, error))
    }

    fn fraction(&self, x: &Nonzero) -> Result<Fraction, Error> {
        let unit = self.arithmetic().unit_of(x.unit);
        small_fraction(&unit, integer::power(self.prime(), x.digits))
            .filter(|fraction| !fraction.denominator.is_multiple_of(self.ring().prime()))
            .ok_or_else(|| self.undecided("rational reconstruction", "which fraction it is"))?
            .shifted(self.prime(), x.valuation)
    }
}

/// Integers with a = b·`unit` modulo `modulus` and |a|, b ≤ √(`modulus`/2), by Wang's algorithm:
/// Euclid's, stopped half way.
fn small_fraction(unit: &BigUint, modulus: BigUint) -> Option<Fraction> {
    let bound = BigInt::from((&modulus >> 1u8).sqrt());
    let unit = unit % &modulus;
    let mut euclid = Euclid::new(modulus.into(), unit.into());
    euclid.advance(bound.bits());
    while euclid.last.remainder > bound {
        euclid.push(euclid.next_row());
    }
    let Remainder { remainder: a, cofactors: [_, b] } = euclid.last;
    (b.abs() <= bound).then(|| Fraction { numerator: a * b.signum(), denominator: b.abs() })
}

/// A row of the extended Euclidean algorithm on a and b: `remainder` = s·a + t·b for the `cofactors` s, t.
struct Remainder {
    remainder: BigInt,
    cofactors: [BigInt; 2],
}

/// The last two rows of the extended Euclidean algorithm.
struct Euclid {
    before: Remainder,
    last: Remainder,
}

impl Euclid {
    /// The first two rows of the algorithm on `a` ≥ `b` ≥ 0.
    fn new(a: BigInt, b: BigInt) -> Self {
        let before = Remainder { remainder: a, cofactors: [BigInt::ONE, BigInt::ZERO] };
        Self { before, last: Remainder { remainder: b, cofactors: [BigInt::ZERO, BigInt::ONE] } }
    }

    /// s·`before` + t·`last`.
    fn combination(&self, [s, t]: &[BigInt; 2]) -> Remainder {
        let Self { before, last } = self;
        progress::work(before.remainder.bits() as usize);
        Remainder {
            remainder: s * &before.remainder + t * &last.remainder,
            cofactors: [0, 1].map(|i| s * &before.cofactors[i] + t * &last.cofactors[i]),
        }
    }

    fn next_row(&self) -> Remainder {
        self.combination(&[BigInt::ONE, -(&self.before.remainder / &self.last.remainder)])
    }

    fn push(&mut self, row: Remainder) {
        self.before = std::mem::replace(&mut self.last, row);
    }

    /// Takes the steps after which the last remainder, and its gap to the one before, have more
    /// than `bits` bits.
    ///
    /// This is the half-gcd algorithm: the steps that shed nearly k bits are found from the top 2k.
    /// Their cofactors are below 2^(k − `MARGIN`), so the low bits cannot change a quotient.
    fn advance(&mut self, bits: u64) {
        const MARGIN: u64 = 4;
        const LEAST_BATCH: u64 = 64;
        while self.last.remainder.bits() > bits {
            let length = self.before.remainder.bits();
            let k = (length - bits).min(length / 4);
            if k >= LEAST_BATCH {
                let [a, b] =
                    [&self.before, &self.last].map(|row| &row.remainder >> (length - 2 * k));
                let mut top = Self::new(a, b);
                top.advance(k + MARGIN);
                let [before, last] =
                    [top.before, top.last].map(|row| self.combination(&row.cofactors));
                *self = Self { before, last };
            }
            let row = self.next_row();
            if row.remainder.bits().min((&self.last.remainder - &row.remainder).bits()) <= bits {
                return;
            }
            self.push(row);
        }
    }
}
