//! Hensel's lifting of a factor modulo p, on integers.
//!
//! Let g be a factor of f modulo p^k, write f = g·q + r, and let u·q = 1 modulo g and p^k. Then
//! g + u·r is a factor modulo p^2k. Only the division needs that higher modulus.

use std::iter::successors;

use num_bigint::BigUint;

use super::polynomials::{Division, Polynomials};
use super::residues::{LongModulus, Residues, ShortModulus};
use crate::residue::integer;

/// A monic factor to the digits that were asked for, and the inverse of its cofactor modulo it.
pub(crate) struct Lift {
    pub(crate) factor: Vec<BigUint>,
    pub(crate) inverse: Vec<BigUint>,
    /// The digits of `inverse`: at least half of those of `factor`.
    pub(crate) inverse_digits: i64,
}

/// Evaluates `$body` with the polynomials modulo `$modulus`, in the quickest form that holds them.
macro_rules! modulo {
    ($modulus:expr, |$ring:ident| $body:expr) => {
        match ShortModulus::new($modulus) {
            Some(short) => {
                let $ring = Polynomials(&short);
                $body
            }
            None => {
                let $ring = Polynomials(&LongModulus($modulus));
                $body
            }
        }
    };
}

/// Lifts a monic `factor` of `f` from one digit to `digits`. `None` if it is not coprime to its
/// cofactor modulo `p`.
pub(crate) fn lift_factor(
    p: &BigUint,
    f: &[BigUint],
    factor: &[BigUint],
    digits: i64,
) -> Option<Lift> {
    let inverse = modulo!(p, |ring| {
        let g = ring.reduced(factor);
        ring.integers(ring.inverse_modulo(ring.divide(ring.reduced(f), &g).quotient, &g)?)
    });
    let mut lift = Lift { factor: factor.to_vec(), inverse, inverse_digits: 1 };
    let stages: Vec<i64> = successors(Some(digits), |&k| (k > 1).then_some((k + 1) / 2)).collect();
    for stage in stages.windows(2).rev() {
        let [high, low] = [stage[0], stage[1]].map(|k| integer::power(p, k));
        let [quotient, remainder] = modulo!(&high, |ring| {
            let Division { quotient, remainder } =
                ring.divide(ring.reduced(f), &ring.reduced(&lift.factor));
            [ring.integers(quotient), ring.integers(remainder)]
        });
        let remainder: Vec<BigUint> = remainder.into_iter().map(|c| c / &low).collect();
        let step = modulo!(&low, |ring| {
            let g = ring.reduced(&lift.factor);
            let u = ring.improved_inverse(ring.reduced(&lift.inverse), ring.reduced(&quotient), &g);
            let step = ring.product_modulo(&u, &ring.reduced(&remainder), &g);
            lift.inverse = ring.integers(u);
            ring.integers(step)
        });
        lift.factor.iter_mut().zip(step).for_each(|(c, step)| *c = (&*c + step * &low) % &high);
        lift.inverse_digits = stage[1];
    }
    Some(lift)
}

impl<E: Clone + PartialEq, R: Residues<Element = E>> Polynomials<'_, R> {
    fn reduced(&self, f: &[BigUint]) -> Vec<E> {
        self.trimmed(f.chunks(1).map(|c| self.0.element(c)).collect())
    }

    fn integers(&self, f: Vec<E>) -> Vec<BigUint> {
        f.into_iter().flat_map(|c| self.0.coordinates(c)).collect()
    }

    /// Newton's step from `u` towards the inverse of `q` modulo `g`.
    fn improved_inverse(&self, u: Vec<E>, q: Vec<E>, g: &[E]) -> Vec<E> {
        let one = self.product_modulo(&u, &self.divide(q, g).remainder, g);
        let step = self.product_modulo(&u, &self.difference(one, &[self.0.one()]), g);
        self.difference(u, &step)
    }
}
