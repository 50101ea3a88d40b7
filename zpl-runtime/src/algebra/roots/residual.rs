//! Roots of polynomials modulo a prime, in time polynomial in its length.
//!
//! A polynomial is its reduced coefficients, lowest degree first, with no leading zero.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

/// Up to this prime it is quicker to try every residue. Splitting needs an odd one.
const SMALL_PRIME: u32 = 100;

pub(super) struct Root {
    pub(super) residue: BigUint,
    pub(super) multiplicity: usize,
}

/// The roots modulo `p`, in ascending order, of a polynomial that is not zero.
pub(super) fn roots(f: &[BigUint], p: &BigUint) -> Vec<Root> {
    let field = Field(p);
    let mut candidates = match p.to_u32() {
        Some(p) if p <= SMALL_PRIME => (0..p).map(BigUint::from).collect(),
        _ => field.distinct_roots(&field.monic(f.to_vec())),
    };
    candidates.sort();
    (candidates.into_iter())
        .map(|residue| Root { multiplicity: field.multiplicity(f, &residue), residue })
        .filter(|root| root.multiplicity > 0)
        .collect()
}

struct Field<'a>(&'a BigUint);

struct Division {
    quotient: Vec<BigUint>,
    remainder: Vec<BigUint>,
}

impl Field<'_> {
    /// The Cantor–Zassenhaus algorithm, for a monic `f`: gcd(f, x^p − x) is the product of its
    /// distinct linear factors, and (x + a)^((p − 1)/2) = 1 at about half of their roots.
    fn distinct_roots(&self, f: &[BigUint]) -> Vec<BigUint> {
        let p = self.0;
        let linear_part = match f.len() {
            ..=2 => f.to_vec(),
            _ => self.gcd(f.to_vec(), self.minus_monomial(self.power(0, p, f), 1)),
        };
        let (mut factors, mut roots, mut a) = (vec![linear_part], Vec::new(), 0);
        while let Some(g) = factors.pop() {
            match &g[..] {
                [] | [_] => {}
                [constant, _] => roots.push((p - constant) % p),
                _ => {
                    a += 1;
                    let half = self.minus_monomial(self.power(a, &(p >> 1u8), &g), 0);
                    let part = self.gcd(g.clone(), half);
                    factors.extend([self.divide(g, &part).quotient, part]);
                }
            }
        }
        roots
    }

    fn multiplicity(&self, f: &[BigUint], root: &BigUint) -> usize {
        let factor = [(self.0 - root) % self.0, BigUint::one()];
        let exact_quotient = |f: &Vec<BigUint>| {
            let Division { quotient, remainder } = self.divide(f.clone(), &factor);
            remainder.is_empty().then_some(quotient)
        };
        std::iter::successors(Some(f.to_vec()), exact_quotient).count() - 1
    }

    /// (x + `a`)^`exponent` modulo the monic `f`.
    fn power(&self, a: u64, exponent: &BigUint, f: &[BigUint]) -> Vec<BigUint> {
        let base = [a.into(), BigUint::one()];
        (0..exponent.bits()).rev().fold(vec![BigUint::one()], |power, bit| {
            let square = product(&power, &power);
            self.divide(if exponent.bit(bit) { product(&square, &base) } else { square }, f)
                .remainder
        })
    }

    /// `f` − x^`degree`.
    fn minus_monomial(&self, mut f: Vec<BigUint>, degree: usize) -> Vec<BigUint> {
        f.resize(f.len().max(degree + 1), BigUint::ZERO);
        f[degree] += self.0 - 1u8;
        self.reduced(f)
    }

    /// The monic greatest common divisor, for a monic `f`.
    fn gcd(&self, mut f: Vec<BigUint>, mut g: Vec<BigUint>) -> Vec<BigUint> {
        while !g.is_empty() {
            let divisor = self.monic(g);
            g = self.divide(f, &divisor).remainder;
            f = divisor;
        }
        f
    }

    fn monic(&self, f: Vec<BigUint>) -> Vec<BigUint> {
        let inverse = f.last().and_then(|leading| leading.modinv(self.0));
        let inverse = inverse.expect("a leading coefficient is a unit");
        f.into_iter().map(|c| c * &inverse % self.0).collect()
    }

    /// Divides any integer coefficients by a monic polynomial.
    fn divide(&self, mut f: Vec<BigUint>, divisor: &[BigUint]) -> Division {
        let lower = &divisor[..divisor.len() - 1];
        let mut quotient = vec![BigUint::ZERO; f.len().saturating_sub(lower.len())];
        for (shift, q) in quotient.iter_mut().enumerate().rev() {
            *q = f.pop().unwrap_or_default() % self.0;
            let minus_q = self.0 - &*q;
            f[shift..].iter_mut().zip(lower).for_each(|(c, d)| *c += &minus_q * d);
        }
        Division { quotient, remainder: self.reduced(f) }
    }

    fn reduced(&self, mut f: Vec<BigUint>) -> Vec<BigUint> {
        f.iter_mut().for_each(|c| *c %= self.0);
        while f.pop_if(|c| c.is_zero()).is_some() {}
        f
    }
}

/// The product over the integers.
fn product(f: &[BigUint], g: &[BigUint]) -> Vec<BigUint> {
    let mut product = vec![BigUint::ZERO; (f.len() + g.len()).saturating_sub(1)];
    for (i, a) in f.iter().enumerate() {
        product[i..].iter_mut().zip(g).for_each(|(c, b)| *c += a * b);
    }
    product
}
