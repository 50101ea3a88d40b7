//! The basis of an extension, and its products.
//!
//! Write f₀ for the centre of the modulus. The basis is the exact polynomials ζʲ·πⁱ modulo f₀. Their
//! valuations and residues are the same at a root of any modulus with the known digits, so only
//! products depend on the unknown ones.

use num_bigint::BigUint;
use num_integer::Integer;

use crate::algebra::division::Divisor;
use crate::algebra::polynomial::factor::Invariants;
use crate::residue::finite::{FieldElement, FiniteField, Residues};
use crate::residue::{INFINITY, is_finite};
use crate::step::Centre;
use crate::{Error, ErrorKind, Matrix, Padic, Polynomial, Ring};

/// How often the guard digits are doubled before the search for a basis gives up.
const MOST_DOUBLINGS: usize = 6;

/// The valuations of the basis vectors.
#[derive(Clone)]
pub(super) struct Weights {
    pub(super) e: i64,
    of_basis: Vec<i64>,
}

impl Weights {
    /// The least valuation of a vector whose coordinates have these.
    #[inline]
    pub(super) fn least(&self, valuations: impl Iterator<Item = i64>) -> i64 {
        let least = valuations.zip(&self.of_basis).map(|(v, i)| self.e * v.min(INFINITY) + i).min();
        least.filter(|&least| is_finite(least)).unwrap_or(INFINITY)
    }

    /// The least valuation of coordinate `k` of a vector of this valuation.
    #[inline]
    pub(super) fn at(&self, k: usize, valuation: i64) -> i64 {
        match self.e {
            _ if !is_finite(valuation) => INFINITY,
            1 => valuation,
            e => Integer::div_ceil(&(valuation - self.of_basis[k]), &e),
        }
    }

    fn precision(&self, coordinates: &[Padic]) -> i64 {
        self.least(coordinates.iter().map(|c| c.precision().exponent))
    }
}

/// Between the basis and the powers of the generator.
pub(super) struct ChangeOfBasis {
    pub(super) to_powers: Matrix,
    pub(super) from_powers: Matrix,
}

/// Its numbers are in an `Interval` ring with guard digits.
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
    /// By how much their errors are smaller than they.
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
    /// The least that it adds to a valuation.
    pub(super) valuation: i64,
    /// The least that its error adds to a valuation.
    pub(super) precision: i64,
}

/// Whether this polynomial is x.
pub(super) fn is_generator(polynomial: &[Centre]) -> bool {
    let is = |c: &Centre, n: u8| c.integer == n.into() && c.shift == 0;
    matches!(polynomial, [constant, linear] if is(constant, 0) && is(linear, 1))
}

impl Structure {
    /// For the monic modulus with these `lower` coefficients.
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
        let points = |centres: &[Centre]| -> Result<Vec<Padic>, Error> {
            centres.iter().map(|centre| guarded.point(centre.clone())).collect()
        };
        let modulus = guarded.centres_of(lower)?;
        let (pi, zeta) = (points(&invariants.uniformizer)?, points(&invariants.residue_generator)?);

        let zero = guarded.zero();
        let mut monomials = vec![padded(guarded, vec![guarded.exact(1)], n)];
        for cell in 1..(2 * e - 1) * width {
            let (step, factor, centres) = match cell % width {
                0 => (width, &pi, &invariants.uniformizer),
                _ => (1, &zeta, &invariants.residue_generator),
            };
            let earlier = &monomials[cell - step];
            let next = match is_generator(centres) && n > 1 {
                true => times_variable(earlier, &modulus, &zero)?,
                false => Divisor::monic(&modulus).product(guarded, earlier, factor)?,
            };
            monomials.push(next);
        }
        let is_power_basis = n == 1
            || e == 1 && is_generator(&invariants.residue_generator)
            || f == 1 && is_generator(&invariants.uniformizer);
        let mut change = None;
        if !is_power_basis {
            let entry = |m: usize, k: usize| monomials[k / f * width + k % f][m].clone();
            let to_powers = Matrix::from_fn(guarded, n, n, entry)?;
            let from_powers = to_powers.inverse()?;
            for batch in monomials.chunks_mut(n) {
                let columns = Matrix::from_fn(guarded, n, batch.len(), |m, k| batch[k][m].clone())?;
                let rows = from_powers.checked_mul(&columns)?.transpose();
                batch.iter_mut().zip(rows.rows()).for_each(|(m, row)| m.clone_from_slice(row));
            }
            change = Some(ChangeOfBasis { to_powers, from_powers });
        }

        let weights = Weights { e: e as i64, of_basis: (0..n).map(|k| (k / f) as i64).collect() };
        let relative =
            |(cell, m): (usize, &Vec<Padic>)| weights.precision(m) - (cell / width) as i64;
        let accuracy = monomials.iter().enumerate().map(relative).fold(INFINITY, i64::min);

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

    /// `None` if the guard digits do not tell f₀′(θ) from zero.
    pub(super) fn derivation(&self) -> Option<Derivation> {
        let (guarded, n) = (self.guarded(), self.modulus.len());
        let modulus =
            Polynomial::new(guarded, self.modulus.iter().cloned().chain([guarded.exact(1)]))
                .ok()?;
        let inverse = modulus.derivative().inverse_mod(&modulus).ok()?;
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
        let columns = (0..n).map(image).collect::<Result<Vec<_>, Error>>().ok()?;
        let least = |size: &dyn Fn(&[Padic]) -> i64| {
            let gains =
                columns.iter().zip(&self.weights.of_basis).map(|(column, i)| size(column) - i);
            gains.fold(INFINITY, i64::min)
        };
        let valuation =
            least(&|column| self.weights.least(column.iter().map(|c| c.state().valuation())));
        let precision = least(&|column| self.weights.precision(column));
        Some(Derivation { columns, valuation, precision })
    }
}

/// x·`f` modulo the monic polynomial with the `lower` coefficients. It shares the variables that do not
/// change, so the table of a sparse modulus is small.
fn times_variable(f: &[Padic], lower: &[Padic], zero: &Padic) -> Result<Vec<Padic>, Error> {
    let (top, rest) = f.split_last().expect("the modulus is not constant");
    let mut product = [std::slice::from_ref(zero), rest].concat();
    for (target, c) in product.iter_mut().zip(lower) {
        if !top.is_surely_zero() && !c.is_surely_zero() {
            target.sub_product(top, c)?;
        }
    }
    Ok(product)
}

fn padded(ring: &Ring, mut f: Vec<Padic>, length: usize) -> Vec<Padic> {
    f.resize_with(length, || ring.exact(0));
    f
}
