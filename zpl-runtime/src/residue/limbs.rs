//! Unsigned integers of N words, least significant first.

use num_bigint::BigUint;

pub(super) type Limbs<const N: usize> = [u64; N];

/// A result modulo 2^(64·N), and whether it wrapped.
pub(super) struct Wrapped<const N: usize> {
    pub(super) value: Limbs<N>,
    pub(super) wrapped: bool,
}

#[inline]
pub(super) fn from_word<const N: usize>(word: u64) -> Limbs<N> {
    let mut limbs = [0; N];
    limbs[0] = word;
    limbs
}

/// The low N words of `n`.
pub(super) fn from_big<const N: usize>(n: &BigUint) -> Limbs<N> {
    fn write(limbs: &mut [u64], n: &BigUint) {
        limbs.iter_mut().zip(n.iter_u64_digits()).for_each(|(limb, word)| *limb = word);
    }
    let mut limbs = [0; N];
    write(&mut limbs, n);
    limbs
}

/// `a + b` modulo 2^(64·N).
#[inline]
pub(super) fn add<const N: usize>(a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
    let mut sum = [0; N];
    let mut carry = false;
    for i in 0..N {
        let (word, first) = a[i].overflowing_add(b[i]);
        let (word, second) = word.overflowing_add(carry.into());
        (sum[i], carry) = (word, first | second);
    }
    sum
}

#[inline]
pub(super) fn sub<const N: usize>(a: &Limbs<N>, b: &Limbs<N>) -> Wrapped<N> {
    let mut value = [0; N];
    let mut wrapped = false;
    for i in 0..N {
        let (word, first) = a[i].overflowing_sub(b[i]);
        let (word, second) = word.overflowing_sub(wrapped.into());
        (value[i], wrapped) = (word, first | second);
    }
    Wrapped { value, wrapped }
}

/// The low word of `a·b + c + *carry`; the high word goes to `carry`.
#[inline]
pub(super) fn multiply_add(a: u64, b: u64, c: u64, carry: &mut u64) -> u64 {
    let wide = u128::from(a) * u128::from(b) + u128::from(c) + u128::from(*carry);
    *carry = (wide >> 64) as u64;
    wide as u64
}

/// `a·b` modulo 2^(64·N).
#[inline]
pub(super) fn mul_low<const N: usize>(a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
    let mut product = [0; N];
    for i in 0..N {
        let mut carry = 0;
        for j in 0..N - i {
            product[i + j] = multiply_add(a[i], b[j], product[i + j], &mut carry);
        }
    }
    product
}

/// Whether the odd word `divisor` divides `a`, by exact division from the low end. `inverse` is its
/// inverse modulo 2^64.
#[inline]
pub(super) fn is_multiple(a: &[u64], divisor: u64, inverse: u64) -> bool {
    let owed = a.iter().fold(0, |owed: u64, limb| {
        let (rest, wrapped) = limb.overflowing_sub(owed);
        let product = u128::from(rest.wrapping_mul(inverse)) * u128::from(divisor);
        (product >> 64) as u64 + u64::from(wrapped)
    });
    owed == 0
}
