//! Simple extensions of F_p on words, which are the residue fields of most extensions.

use num_bigint::BigUint;

use super::polynomials::{LONG_PRODUCT, Polynomials};
use super::residues::{Residues, ShortModulus};
use crate::progress;

/// F_p\[z\]/`modulus`, for a p of one word. An element is a polynomial in z.
pub(super) struct ShortField {
    integers: ShortModulus,
    modulus: Vec<u64>,
    /// The terms of zⁿ, as degrees and coefficients, if they are few and p is so small that a sum of
    /// products needs no reduction on the way.
    top_power: Option<Vec<(usize, u64)>>,
}

/// With more terms than this in the modulus, a division by it is quicker than rewriting zⁿ term by term.
const MOST_TERMS: usize = 128;

impl ShortField {
    /// The field of a monic irreducible `modulus`; `None` if p is 2⁶³ or more.
    pub(super) fn new(p: &BigUint, modulus: &[Vec<BigUint>]) -> Option<Self> {
        let integers = ShortModulus::new(p)?;
        let modulus: Vec<u64> = modulus.iter().map(|c| integers.element(c)).collect();
        let lower = modulus[..modulus.len() - 1].iter().map(|c| integers.difference(&0, c));
        let terms: Vec<_> = lower.enumerate().filter(|&(_, c)| c != 0).collect();
        let top_power = (p.bits() <= 16 && terms.len() <= MOST_TERMS).then_some(terms);
        Some(Self { integers, modulus, top_power })
    }

    /// A sum of products, in which each coefficient is reduced once.
    fn lazy_dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Vec<u64>, &'a Vec<u64>)>,
        top_power: &[(usize, u64)],
    ) -> Vec<u64> {
        let (p, n, mut sum) = (self.integers.0, self.modulus.len() - 1, Vec::new());
        for (a, b) in pairs {
            progress::work(a.len() * b.len());
            sum.resize(sum.len().max(a.len() + b.len() - 1), 0);
            if p == 2 && a == b {
                sum.iter_mut().step_by(2).zip(a).for_each(|(sum, c)| *sum += c);
            } else if a.len().min(b.len()) >= LONG_PRODUCT {
                sum.iter_mut().zip(self.ring().product(a, b)).for_each(|(sum, c)| *sum += c);
            } else {
                let (few, many) = if a.len() < b.len() { (a, b) } else { (b, a) };
                for (i, c) in few.iter().enumerate() {
                    sum[i..].iter_mut().zip(many).for_each(|(sum, d)| *sum += c * d);
                }
            }
        }
        let reduce = |c: u64| if p == 2 { c & 1 } else { c % p };
        for k in (n..sum.len()).rev() {
            let top = reduce(sum[k]);
            top_power.iter().for_each(|&(i, c)| sum[k - n + i] += top * c);
        }
        sum.truncate(n);
        sum.iter_mut().for_each(|c| *c = reduce(*c));
        self.ring().trimmed(sum)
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
        if let Some(top_power) = &self.top_power {
            return self.lazy_dot(present, top_power);
        }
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
