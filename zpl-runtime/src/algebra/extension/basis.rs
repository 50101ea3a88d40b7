//! The monomials ζʲ·πⁱ on intervals: in the powers of the generator, and in the basis.
//!
//! A product in the powers costs intervals as many digits as the factors have in their denominators.
//! So a power is made from its two halves, and has lost digits in log n products instead of n. In
//! the basis a product costs none, so only ζᶠ·πⁱ and ζʲ·πᵉ are taken there by the change of basis. The
//! other monomials follow from those.

use crate::algebra::division::Divisor;
use crate::algebra::polynomial::factor::{Invariants, padded};
use crate::step::Centre;
use crate::tracker::BigOh;
use crate::{Error, Matrix, Padic, Ring};

/// Below this degree, scalar steps invert the change of basis soon enough.
const LEAST_FLATTENED_DEGREE: usize = 32;

/// Between the basis and the powers of the generator. Both matrices act on columns.
pub(super) struct ChangeOfBasis {
    pub(super) to_powers: Matrix,
    pub(super) from_powers: Matrix,
}

/// The basis ζʲ·πⁱ, for j < f and i < e, with the monomials just outside it.
pub(super) struct Basis {
    /// `None` if the basis is the powers of the generator.
    pub(super) change: Option<ChangeOfBasis>,
    /// For each i < e, the coordinates of ζᶠ·πⁱ. Empty if f = 1.
    past_zeta: Vec<Vec<Padic>>,
    /// For each j < f, the coordinates of ζʲ·πᵉ. Empty if e = 1.
    past_pi: Vec<Vec<Padic>>,
    e: usize,
    f: usize,
}

/// Whether this polynomial is x.
pub(super) fn is_generator(polynomial: &[Centre]) -> bool {
    let is = |c: &Centre, n: u8| c.integer == n.into() && c.shift == 0;
    matches!(polynomial, [constant, linear] if is(constant, 0) && is(linear, 1))
}

impl Basis {
    /// For a monic `modulus` without its leading 1, whose coefficients are points of the ring.
    pub(super) fn new(
        ring: &Ring,
        modulus: &[Padic],
        invariants: &Invariants,
    ) -> Result<Self, Error> {
        let (n, e) = (modulus.len(), invariants.ramification_index);
        let f = n / e;
        let mut basis = Self { change: None, past_zeta: Vec::new(), past_pi: Vec::new(), e, f };
        let nth_power = || modulus.iter().map(Padic::checked_neg).collect::<Result<_, _>>();
        if f == 1 && is_generator(&invariants.uniformizer) {
            basis.past_pi.push(nth_power()?);
        } else if e == 1 && is_generator(&invariants.residue_generator) {
            basis.past_zeta.push(nth_power()?);
        } else if n > 1 {
            basis.convert(ring, Divisor::monic(modulus), invariants)?;
        }
        Ok(basis)
    }

    /// Finds the change of basis, and with it the monomials just outside the basis.
    fn convert(
        &mut self,
        ring: &Ring,
        modulus: Divisor<'_>,
        invariants: &Invariants,
    ) -> Result<(), Error> {
        let (e, f, n) = (self.e, self.f, self.e * self.f);
        let pis = powers(ring, modulus, &invariants.uniformizer, e)?;
        let zetas = powers(ring, modulus, &invariants.residue_generator, f)?;
        let monomial = |i: usize, j: usize| -> Result<Vec<Padic>, Error> {
            let coefficients = match (i, j) {
                (0, _) => zetas[j].clone(),
                (_, 0) => pis[i].clone(),
                _ => modulus.product(ring, &pis[i], &zetas[j])?,
            };
            Ok(padded(ring, coefficients, n))
        };
        let vectors = (0..n).map(|k| monomial(k / f, k % f)).collect::<Result<_, _>>()?;
        let to_powers = Matrix::from_rows(vectors)?.transpose();
        let from_powers = inverse(&to_powers)?;
        let in_basis = |i, j| from_powers.mul_vector(&monomial(i, j)?);
        if f > 1 {
            self.past_zeta = (0..e).map(|i| in_basis(i, f)).collect::<Result<_, _>>()?;
        }
        if e > 1 {
            self.past_pi = (0..f).map(|j| in_basis(e, j)).collect::<Result<_, _>>()?;
        }
        self.change = Some(ChangeOfBasis { to_powers, from_powers });
        Ok(())
    }

    /// The coordinates of ζʲ·πⁱ at i·(2f − 1) + j, for i < 2e − 1 and j < 2f − 1. They share the
    /// variables that a product only moves, so the table of a sparse modulus is small.
    pub(super) fn monomials(&self, ring: &Ring) -> Result<Vec<Vec<Padic>>, Error> {
        let (e, f, n, width) = (self.e, self.f, self.e * self.f, 2 * self.f - 1);
        let (zero, one) = (ring.exact(0), ring.exact(1));
        let mut monomials: Vec<Vec<Padic>> = Vec::new();
        for cell in 0..(2 * e - 1) * width {
            let (i, j, mut next) = (cell / width, cell % width, vec![zero.clone(); n]);
            if i < e && j < f {
                next[i * f + j] = one.clone();
            } else if j > 0 && (i == 0 || e <= f) {
                let rows = next.chunks_mut(f).zip(monomials[cell - 1].chunks(f));
                rows.for_each(|(next, earlier)| next[1..].clone_from_slice(&earlier[..f - 1]));
                let tops = monomials[cell - 1].chunks(f).map(|row| &row[f - 1]);
                add_combination(ring, &mut next, tops, &self.past_zeta)?;
            } else {
                let (moved, tops) = monomials[cell - width].split_at(n - f);
                next[f..].clone_from_slice(moved);
                add_combination(ring, &mut next, tops.iter(), &self.past_pi)?;
            }
            monomials.push(next);
        }
        Ok(monomials)
    }
}

/// The powers of a polynomial up to the `last`, each in powers of the generator.
fn powers(
    ring: &Ring,
    modulus: Divisor<'_>,
    polynomial: &[Centre],
    last: usize,
) -> Result<Vec<Vec<Padic>>, Error> {
    let first = polynomial.iter().map(|c| ring.point(c.clone())).collect::<Result<_, _>>()?;
    let mut powers = vec![vec![ring.exact(1)], first];
    for k in 2..=last {
        powers.push(modulus.product(ring, &powers[k / 2], &powers[k - k / 2])?);
    }
    Ok(powers)
}

/// The inverse of the matrix from the basis to the powers.
///
/// A large one without many exact zeros gets one precision for each row, at which a block step inverts
/// it. That costs only guard digits, once the exact zeros of the inverse are put back: if the first k
/// basis vectors have degrees below k, then the first k powers are combinations of them.
fn inverse(matrix: &Matrix) -> Result<Matrix, Error> {
    let (ring, n) = (matrix.ring(), matrix.nrows());
    let zeros = matrix.entries().iter().filter(|c| c.is_surely_zero()).count();
    if n < LEAST_FLATTENED_DEGREE || 4 * zeros > n * n {
        return matrix.inverse();
    }
    let flatten = |row: &[Padic]| {
        let least = row.iter().map(Padic::precision).fold(BigOh::NONE, BigOh::or);
        row.iter().map(|c| c.with_error(least)).collect()
    };
    let flat =
        Matrix::from_rows(matrix.rows().map(flatten).collect::<Result<_, _>>()?)?.inverse()?;
    let is_closed = |&k: &usize| (k..n).all(|m| (0..k).all(|j| matrix[(m, j)].is_surely_zero()));
    let k = (1..n).rfind(is_closed).expect("the first vector is 1");
    let corner = Matrix::from_fn(ring, k, k, |m, j| matrix[(m, j)].clone())?.inverse()?;
    Matrix::from_fn(ring, n, n, |j, m| match (j < k, m < k) {
        (_, false) => flat[(j, m)].clone(),
        (true, true) => corner[(j, m)].clone(),
        (false, true) => ring.exact(0),
    })
}

/// Adds to `sum` each of the `vectors` times its weight.
fn add_combination<'a>(
    ring: &Ring,
    sum: &mut [Padic],
    weights: impl Iterator<Item = &'a Padic>,
    vectors: &[Vec<Padic>],
) -> Result<(), Error> {
    let terms: Vec<_> =
        weights.zip(vectors).filter(|(weight, _)| !weight.is_surely_zero()).collect();
    for (k, sum) in sum.iter_mut().enumerate() {
        let pairs = terms.iter().map(|&(weight, vector)| (weight, &vector[k]));
        let mut pairs = pairs.filter(|(_, c)| !c.is_surely_zero()).peekable();
        if pairs.peek().is_some() {
            *sum = sum.checked_add(&ring.dot(pairs)?)?;
        }
    }
    Ok(())
}
