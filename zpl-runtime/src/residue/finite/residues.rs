//! Finite rings, and the integers modulo a short or a long modulus.

use num_bigint::BigUint;
use num_traits::{One, ToPrimitive, Zero};

use crate::progress;
use crate::residue::dense::{Dense, Modulus};
use crate::residue::integer::word_inverse;

/// A finite commutative ring. Equal elements have one form.
pub(crate) trait Residues {
    type Element: Clone + PartialEq;

    fn zero(&self) -> Self::Element;
    fn one(&self) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn sum(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn difference(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The sum of the products of the pairs.
    fn dot<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>,
    ) -> Self::Element
    where
        Self::Element: 'a;

    fn inverse(&self, unit: &Self::Element) -> Self::Element;

    /// The element with these integer coordinates, which need not be reduced.
    fn element(&self, coordinates: &[BigUint]) -> Self::Element;
    fn coordinates(&self, a: Self::Element) -> Vec<BigUint>;

    fn product(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.dot([(a, b)].into_iter())
    }

    /// `base`^`exponent`, by squaring.
    fn power(&self, base: &Self::Element, exponent: &BigUint) -> Self::Element {
        (0..exponent.bits()).rev().fold(self.one(), |power, bit| {
            progress::work(exponent.bits() as usize);
            let square = self.product(&power, &power);
            if exponent.bit(bit) { self.product(&square, base) } else { square }
        })
    }

    /// How long products are packed; `None` unless these are the integers modulo a power of p.
    fn packing(&self) -> Option<Packing<Self::Element>> {
        None
    }
}

/// How elements go into the lists of [`dense`](crate::residue::dense), and come back.
pub(crate) struct Packing<E> {
    /// The ring's modulus, with the whole power of p as its one digit.
    pub(super) modulus: Modulus,
    write: fn(&Modulus, &E, &mut [u64]),
    read: fn(&[u64]) -> E,
}

impl<E> Packing<E> {
    pub(super) fn pack(&self, f: &[E]) -> Dense {
        let mut list = Dense::zeros(&self.modulus, f.len(), 1);
        f.iter().enumerate().for_each(|(i, c)| (self.write)(&self.modulus, c, list.entry_mut(i)));
        list
    }

    pub(super) fn unpack(&self, list: &Dense) -> Vec<E> {
        list.run().chunks(list.words()).map(self.read).collect()
    }
}

/// The integers modulo a power of p such that the sum of two residues fits in a word.
pub(super) struct ShortModulus(pub(super) u64);

impl ShortModulus {
    pub(super) fn new(modulus: &BigUint) -> Option<Self> {
        modulus.to_u64().filter(|_| modulus.bits() < 64).map(Self)
    }
}

impl Residues for ShortModulus {
    type Element = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    fn sum(&self, a: &u64, b: &u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.0))
    }

    fn difference(&self, a: &u64, b: &u64) -> u64 {
        self.sum(a, &(self.0 - b))
    }

    #[inline]
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a u64, &'a u64)>) -> u64 {
        // Each product is below 2⁴⁸, and no sum has 2¹⁶ terms: long products and divisions are packed.
        if self.0 < 1 << 24 {
            return pairs.map(|(a, b)| a * b).sum::<u64>() % self.0;
        }
        let bound = u128::from(self.0) << 64;
        let sum = pairs.fold(0, |sum, (&a, &b)| {
            let sum = sum + u128::from(a) * u128::from(b);
            if sum < bound { sum } else { sum - bound }
        });
        (sum % u128::from(self.0)) as u64
    }

    fn inverse(&self, unit: &u64) -> u64 {
        word_inverse(*unit, self.0)
    }

    fn element(&self, coordinates: &[BigUint]) -> u64 {
        let remainder = |high: u64, word: u64| {
            ((u128::from(high) << 64 | u128::from(word)) % u128::from(self.0)) as u64
        };
        coordinates[0].iter_u64_digits().rev().fold(0, remainder)
    }

    fn coordinates(&self, a: u64) -> Vec<BigUint> {
        vec![a.into()]
    }

    fn packing(&self) -> Option<Packing<u64>> {
        let modulus = Modulus::new(&self.0.into(), 1);
        Some(Packing { modulus, write: |_, &a, words| words[0] = a, read: |words| words[0] })
    }
}

/// The integers modulo any power of p.
pub(super) struct LongModulus<'a>(pub(super) &'a BigUint);

impl LongModulus<'_> {
    /// Up to this length, allocating each product of a dot product would cost more than making it.
    const MOST_SCHOOLBOOK_WORDS: usize = 8;
}

/// Adds `a`·`b` to the words of `sum`, which have room for the result.
#[inline]
fn add_product(sum: &mut [u64], a: &BigUint, b: &BigUint) {
    for (shift, x) in a.iter_u64_digits().enumerate() {
        let (mut carry, mut others) = (0, b.iter_u64_digits());
        for word in &mut sum[shift..] {
            carry += u128::from(*word) + u128::from(x) * u128::from(others.next().unwrap_or(0));
            *word = carry as u64;
            carry >>= 64;
        }
    }
}

impl Residues for LongModulus<'_> {
    type Element = BigUint;

    fn zero(&self) -> BigUint {
        BigUint::ZERO
    }

    fn one(&self) -> BigUint {
        BigUint::one()
    }

    fn is_zero(&self, a: &BigUint) -> bool {
        a.is_zero()
    }

    fn sum(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let sum = a + b;
        if sum < *self.0 { sum } else { sum - self.0 }
    }

    fn difference(&self, a: &BigUint, b: &BigUint) -> BigUint {
        if a < b { a + self.0 - b } else { a - b }
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a BigUint, &'a BigUint)>) -> BigUint {
        let words = self.0.iter_u64_digits().len();
        if words > Self::MOST_SCHOOLBOOK_WORDS {
            return pairs.map(|(a, b)| a * b).sum::<BigUint>() % self.0;
        }
        let sum = &mut [0; 2 * Self::MOST_SCHOOLBOOK_WORDS + 1][..=2 * words];
        pairs.for_each(|(a, b)| add_product(sum, a, b));
        Modulus::decode(sum) % self.0
    }

    fn inverse(&self, unit: &BigUint) -> BigUint {
        unit.modinv(self.0).expect("it is a unit")
    }

    fn element(&self, coordinates: &[BigUint]) -> BigUint {
        &coordinates[0] % self.0
    }

    fn coordinates(&self, a: BigUint) -> Vec<BigUint> {
        vec![a]
    }

    fn packing(&self) -> Option<Packing<BigUint>> {
        Some(Packing {
            modulus: Modulus::new(self.0, 1),
            write: Modulus::encode,
            read: Modulus::decode,
        })
    }
}
