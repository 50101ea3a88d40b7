//! Powers and n-th roots in a finite field.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::field::{FieldElement, FiniteField};
use super::residues::Residues;

impl FiniteField {
    /// The number of `n`-th roots of unity, for an `n` other than 0.
    #[inline]
    pub(crate) fn count_roots_of_unity(&self, n: u64) -> u64 {
        n.gcd(&((self.order() - 1u8) % n).to_u64().expect("it is below n"))
    }

    /// Whether `a` has an `n`-th root.
    #[inline]
    pub(crate) fn is_power(&self, a: &FieldElement, n: u64) -> bool {
        let count = self.count_roots_of_unity(n);
        count == 1
            || self.is_zero(a)
            || self.power(a, &((self.order() - 1u8) / count)) == self.one()
    }

    /// An `n`-th root of an `a` that has one; of the square roots, the first in lexicographic order.
    /// Unless `a` is 0 or 1, it solves an equation of the [degree](Self::count_roots_of_unity) g.
    #[inline]
    pub(crate) fn nth_root(&self, a: &FieldElement, n: u64) -> FieldElement {
        if self.is_zero(a) || *a == self.one() {
            return a.clone();
        }
        let g = self.count_roots_of_unity(n);
        let mut equation = vec![self.zero(); g as usize];
        equation[0] = self.difference(&self.zero(), a);
        equation.push(self.one());
        let root = self.roots(&equation).into_iter().map(|root| root.residue).min();
        // If s·n = g modulo the order of the units, then the s-th power of a g-th root is an n-th one.
        let s = BigUint::from(n / g).modinv(&((self.order() - 1u8) / g));
        self.power(&root.expect("it is a power"), &s.expect("g is the whole common factor"))
    }
}
