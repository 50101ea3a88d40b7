//! The basis of an extension, and its products.
//!
//! Write f₀ for the centre of the modulus. The basis is the exact polynomials ζʲ·πⁱ modulo f₀. Their
//! valuations and residues are the same at a root of any modulus with the known digits, so only
//! products depend on the unknown ones.

use num_bigint::BigUint;
use num_integer::Integer;

use super::basis::{Basis, ChangeOfBasis};
use crate::algebra::division::Divisor;
use crate::algebra::polynomial::factor::{Invariants, padded};
use crate::residue::finite::{FieldElement, FiniteField, Residues};
use crate::residue::{INFINITY, is_finite};
use crate::{Error, ErrorKind, Padic, Polynomial, Ring};

/// How often the guard digits are doubled before the search for a basis gives up.
const MOST_DOUBLINGS: usize = 6;

/// The valuations of the basis vectors.
#[derive(Clone)]
pub(super) struct Weights {
    pub(super) e: i64,
    of_basis: Vec<i64>,
}

impl Weights {
    /// The least valuation of a vector whose coordinates have these `valuations`.
    #[inline]
    pub(super) fn least(&self, valuations: impl Iterator<Item = i64>) -> i64 {
        let least = valuations.zip(&self.of_basis).map(|(v, i)| self.e * v.min(INFINITY) + i).min();
        least.filter(|&least| is_finite(least)).unwrap_or(INFINITY)
    }

    /// The least valuation of coordinate `k` of a vector of this valuation.
    #[inline(always)]
    pub(super) fn at(&self, k: usize, valuation: i64) -> i64 {
        match self.e {
            _ if !is_finite(valuation) => INFINITY,
            1 => valuation,
            e => Integer::div_ceil(&(valuation - self.of_basis[k]), &e),
        }
    }

    fn floor(&self, coordinates: &[Padic]) -> i64 {
        self.least(coordinates.iter().map(|c| c.state().valuation()))
    }

    fn precision(&self, coordinates: &[Padic]) -> i64 {
        self.least(coordinates.iter().map(|c| c.precision().exponent))
    }

    /// By how much the error of a basis vector is smaller than it, after going to the powers and back.
    fn accuracy_of(&self, ChangeOfBasis { to_powers, from_powers }: &ChangeOfBasis) -> i64 {
        let mut accuracy = INFINITY;
        for (power, coefficients) in from_powers.transpose().rows().zip(to_powers.rows()) {
            let (floor, precision) = (self.floor(power), self.precision(power));
            for (c, weight) in coefficients.iter().zip(&self.of_basis) {
                let [v, error] = [c.state().valuation(), c.precision().exponent];
                if is_finite(v) {
                    let error = (precision + self.e * v).min(floor + self.e * error);
                    accuracy = accuracy.min(error - weight);
                }
            }
        }
        accuracy
    }
}

/// What a field keeps of its basis, for any ring. The numbers are intervals with guard digits.
pub(super) struct Structure {
    pub(super) invariants: Invariants,
    pub(super) weights: Weights,
    pub(super) residue_degree: usize,
    /// f₀, without its leading 1.
    modulus: Vec<Padic>,
    /// `None` if the basis is the powers of the generator.
    pub(super) change: Option<ChangeOfBasis>,
    /// The coordinates of ζʲ·πⁱ at i·(2f − 1) + j, for i < 2e − 1 and j < 2f − 1.
    pub(super) monomials: Vec<Vec<Padic>>,
    /// By how much the errors of the monomials and of the change of basis are smaller than their values.
    pub(super) accuracy: i64,
    /// F_p\[ζ\].
    pub(super) residue_field: FiniteField,
    /// The residue of πᵉ/p.
    pub(super) unit: FieldElement,
}

/// The map X(θ) ↦ X′(θ)/f₀′(θ), on polynomials X of lower degree than f₀.
pub(super) struct Derivation {
    /// The image of each basis vector.
    pub(super) columns: Vec<Vec<Padic>>,
    /// The least that the map adds to a valuation.
    pub(super) valuation: i64,
    /// The least that the map's error adds to a valuation.
    pub(super) precision: i64,
}

impl Structure {
    /// The structure of the monic modulus with these `lower` coefficients.
    pub(super) fn new(ring: &Ring, lower: &[Padic]) -> Result<Self, Error> {
        let invariants = Invariants::of(ring, lower)?;
        let wanted = invariants.ramification_index as i64 * ring.working_digits();
        let mut guarded = ring.clone();
        // f₀ is exact, so enough guard digits always make up for a generator with a large index.
        for _ in 0..MOST_DOUBLINGS {
            guarded = guarded.guarded();
            match Self::with_digits(&guarded, lower, invariants.clone()) {
                Ok(structure) if structure.accuracy >= wanted => return Ok(structure),
                Err(error) if error.kind() != ErrorKind::Singular => return Err(error),
                _ => {}
            }
        }
        let message =
            "too few digits to find an integral basis for this modulus: raise the relative cap";
        Err(ring.error(ErrorKind::InsufficientPrecision, message))
    }

    fn with_digits(guarded: &Ring, lower: &[Padic], invariants: Invariants) -> Result<Self, Error> {
        let (n, e) = (lower.len(), invariants.ramification_index);
        let (f, width) = (n / e, 2 * (n / e) - 1);
        let modulus = guarded.centres_of(lower)?;
        let basis = Basis::new(guarded, &modulus, &invariants)?;
        let (monomials, change) = (basis.monomials(guarded)?, basis.change);

        let weights = Weights { e: e as i64, of_basis: (0..n).map(|k| (k / f) as i64).collect() };
        let relative =
            |(cell, m): (usize, &Vec<Padic>)| weights.precision(m) - (cell / width) as i64;
        let of_change = change.as_ref().map_or(INFINITY, |change| weights.accuracy_of(change));
        let accuracy = monomials.iter().enumerate().map(relative).fold(of_change, i64::min);

        let prime = FiniteField::prime(guarded.prime().magnitude());
        let digits =
            |cell: usize, position| monomials[cell][..f].iter().map(move |c| (c, position));
        let digit = |(c, position): (&Padic, i64)| c.residue_at(position);
        let mut residue_field = prime.clone();
        if f > 1 {
            let lower = digits(f, 0).map(|c| prime.difference(&prime.zero(), &digit(c)));
            residue_field = prime.extended(lower.chain([vec![BigUint::from(1u8)]]).collect());
        }
        let unit = if e > 1 {
            digits(e * width, 1).flat_map(digit).collect()
        } else {
            residue_field.one()
        };
        Ok(Self {
            invariants,
            weights,
            residue_degree: f,
            modulus,
            change,
            monomials,
            accuracy,
            residue_field,
            unit,
        })
    }

    pub(super) fn guarded(&self) -> &Ring {
        self.modulus[0].ring()
    }

    /// The derivation, with more guard digits until its errors are smaller than it by `accuracy`.
    /// `None` if they never tell f₀′(θ) from zero.
    pub(super) fn derivation(&self, accuracy: i64) -> Result<Option<Derivation>, Error> {
        let (mut derivation, mut guarded) = (self.own_derivation()?, self.guarded().clone());
        for _ in 0..MOST_DOUBLINGS {
            if derivation.as_ref().is_some_and(|it| it.precision - it.valuation >= accuracy) {
                break;
            }
            guarded = guarded.guarded();
            let finer = Self::with_digits(&guarded, &self.modulus, self.invariants.clone())?;
            derivation = finer.own_derivation()?;
        }
        Ok(derivation)
    }

    /// The derivation with this structure's guard digits, if they tell f₀′(θ) from zero.
    fn own_derivation(&self) -> Result<Option<Derivation>, Error> {
        let (guarded, n) = (self.guarded(), self.modulus.len());
        let modulus =
            Polynomial::new(guarded, self.modulus.iter().cloned().chain([guarded.exact(1)]))?;
        let inverse = match modulus.derivative().inverse_mod(&modulus) {
            Err(error) if error.kind() == ErrorKind::NotCoprime => return Ok(None),
            inverse => inverse?,
        };
        let image = |k: usize| {
            let coefficient = |m: usize| match &self.change {
                Some(change) => change.to_powers[(m, k)].clone(),
                None => guarded.exact(u8::from(m == k)),
            };
            let slope = Polynomial::new(guarded, (0..n).map(coefficient))?.derivative();
            let image = Divisor::monic(&self.modulus).product(
                guarded,
                slope.coefficients(),
                inverse.coefficients(),
            )?;
            let image = padded(guarded, image, n);
            self.change
                .as_ref()
                .map_or(Ok(image.clone()), |change| change.from_powers.mul_vector(&image))
        };
        let columns = (0..n).map(image).collect::<Result<Vec<_>, Error>>()?;
        let least = |floor: fn(&Weights, &[Padic]) -> i64| {
            let pairs = columns.iter().zip(&self.weights.of_basis);
            pairs.map(|(column, i)| floor(&self.weights, column) - i).fold(INFINITY, i64::min)
        };
        let (valuation, precision) = (least(Weights::floor), least(Weights::precision));
        Ok(Some(Derivation { columns, valuation, precision }))
    }
}
