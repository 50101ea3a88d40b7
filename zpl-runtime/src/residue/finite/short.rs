//! Simple extensions of F_p on words, which are the residue fields of most extensions.

use num_bigint::BigUint;

use super::polynomials::Polynomials;
use super::residues::{Residues, ShortModulus};

/// F_p\[z\]/`modulus`, for a p of one word. An element is a polynomial in z.
pub(super) struct ShortField {
    integers: ShortModulus,
    modulus: Vec<u64>,
}

impl ShortField {
    /// `None` if p is too long. The `modulus` is monic and irreducible.
    pub(super) fn new(p: &BigUint, modulus: &[Vec<BigUint>]) -> Option<Self> {
        let integers = ShortModulus::new(p)?;
        Some(Self { modulus: modulus.iter().map(|c| integers.element(c)).collect(), integers })
    }

    fn ring(&self) -> Polynomials<'_, ShortModulus> {
        Polynomials(&self.integers)
    }

    pub(super) fn power(&self, base: &[u64], exponent: &BigUint) -> Vec<u64> {
        self.ring().power_modulo(base, exponent, &self.modulus)
    }
}

impl Residues for ShortField {
    type Element = Vec<u64>;

    fn zero(&self) -> Vec<u64> {
        Vec::new()
    }

    fn one(&self) -> Vec<u64> {
        vec![1]
    }

    fn is_zero(&self, a: &Vec<u64>) -> bool {
        a.is_empty()
    }

    fn sum(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        self.ring().sum(a.clone(), b)
    }

    fn difference(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        self.ring().difference(a.clone(), b)
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Vec<u64>, &'a Vec<u64>)>) -> Vec<u64> {
        let ring = self.ring();
        let present = pairs.filter(|(a, b)| !a.is_empty() && !b.is_empty());
        match present.map(|(a, b)| ring.product(a, b)).reduce(|sum, term| ring.sum(sum, &term)) {
            Some(sum) if sum.len() >= self.modulus.len() => {
                ring.divide(sum, &self.modulus).remainder
            }
            sum => sum.unwrap_or_default(),
        }
    }

    fn inverse(&self, unit: &Vec<u64>) -> Vec<u64> {
        self.ring().inverse_modulo(unit.clone(), &self.modulus).expect("it is not zero")
    }

    fn element(&self, coordinates: &[BigUint]) -> Vec<u64> {
        self.ring().trimmed(coordinates.chunks(1).map(|c| self.integers.element(c)).collect())
    }

    fn coordinates(&self, mut a: Vec<u64>) -> Vec<BigUint> {
        a.resize(self.modulus.len() - 1, 0);
        a.into_iter().map(BigUint::from).collect()
    }
}
