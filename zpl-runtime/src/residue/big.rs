//! The kernel of big integers, for the primes and caps that no quicker kernel holds.

use std::borrow::Cow;
use std::cell::OnceCell;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::dense::Modulus;
use super::{Kernel, integer, newton};

/// Z/p^W, for any p and W.
pub(crate) struct Big {
    p: BigUint,
    /// p^W, p^⌈W/2⌉ and so on down to p. A product that is wanted to fewer digits takes the least
    /// that has them.
    moduli: Vec<LazyPower>,
}

/// p^`digits`, computed when it is first needed.
struct LazyPower {
    digits: i64,
    power: OnceCell<BigUint>,
}

impl Big {
    pub(crate) fn new(p: &BigUint, digits: i64) -> Self {
        let halves = std::iter::successors(Some(digits), |&k| (k > 1).then_some((k + 1) / 2));
        let moduli = halves.map(|digits| LazyPower { digits, power: OnceCell::new() }).collect();
        Self { p: p.clone(), moduli }
    }

    /// A power of p with at least so many digits, or all W.
    fn modulus(&self, digits: i64) -> &BigUint {
        let enough = self.moduli.iter().take_while(|modulus| modulus.digits >= digits);
        let LazyPower { digits, power } = enough.last().unwrap_or(&self.moduli[0]);
        power.get_or_init(|| self.power(*digits))
    }

    /// See [`Kernel::dot`].
    fn sum_of_products(&self, a: &[&BigUint], b: &[&BigUint], digits: i64) -> BigUint {
        let modulus = self.modulus(digits);
        let short = |n| self.reduce(Cow::Borrowed(n), modulus);
        let products = a.iter().zip(b).map(|(&a, &b)| &*short(a) * &*short(b));
        let sum = products.reduce(|sum, product| sum + product).unwrap_or_default();
        self.reduce(Cow::Owned(sum), modulus).into_owned()
    }

    fn reduce<'a>(&self, n: Cow<'a, BigUint>, modulus: &BigUint) -> Cow<'a, BigUint> {
        match n {
            n if *n < *modulus => n,
            n if self.p.is_even() => Cow::Owned((modulus - 1u8) & &*n),
            n => Cow::Owned(&*n % modulus),
        }
    }
}

impl Kernel for Big {
    type Residue = BigUint;

    const IS_FIXED: bool = false;

    fn digits(&self) -> i64 {
        self.moduli[0].digits
    }

    fn zero(&self) -> BigUint {
        BigUint::ZERO
    }

    fn is_zero(&self, a: &BigUint) -> bool {
        a.is_zero()
    }

    fn power(&self, k: i64) -> BigUint {
        if self.p.is_even() { BigUint::ONE << k } else { integer::power(&self.p, k) }
    }

    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let (sum, modulus) = (a + b, self.modulus(self.digits()));
        if sum < *modulus { sum } else { sum - modulus }
    }

    fn sub(&self, a: &BigUint, b: &BigUint) -> BigUint {
        if a < b { self.modulus(self.digits()) - b + a } else { a - b }
    }

    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        self.dot([a], [b], self.digits())
    }

    fn dot<const N: usize>(&self, a: [&BigUint; N], b: [&BigUint; N], digits: i64) -> BigUint {
        self.sum_of_products(&a, &b, digits)
    }

    fn partial_inverse(&self, unit: &BigUint, digits: i64) -> BigUint {
        let start = (unit % &self.p).modinv(&self.p).unwrap_or_default();
        newton::inverse(self, unit, &start, 1, digits)
    }

    fn divides(&self, k: i64, a: &BigUint) -> bool {
        a.is_zero() || self.valuation(a) >= k
    }

    fn shift_down(&self, a: &BigUint, k: i64) -> BigUint {
        if self.p.is_even() { a >> k } else { a / self.power(k) }
    }

    fn truncated(&self, a: &BigUint, digits: i64) -> BigUint {
        self.reduce(Cow::Borrowed(a), self.modulus(digits)).into_owned()
    }

    fn encode(&self, n: &BigUint) -> BigUint {
        self.truncated(n, self.digits())
    }

    fn decode(&self, a: &BigUint) -> BigUint {
        a.clone()
    }

    fn write_words(&self, a: &BigUint, modulus: &Modulus, words: &mut [u64]) {
        modulus.encode(a, words);
    }

    fn read_words(&self, words: &[u64]) -> BigUint {
        self.encode(&Modulus::decode(words))
    }

    fn word_residue(&self, a: &BigUint) -> u64 {
        let p = self.p.to_u64().expect("a word holds p");
        if p == 2 {
            return a.iter_u64_digits().next().unwrap_or(0);
        }
        ((a << 64u8) % p.pow((u64::MAX >> 1).ilog(p))).to_u64().expect("it is below a word")
    }

    fn residue_bytes(&self) -> usize {
        // A remainder keeps the buffer of the product that it came from.
        size_of::<BigUint>() + 16 + self.modulus(self.digits()).bits() as usize / 4
    }

    fn valuation(&self, a: &BigUint) -> i64 {
        integer::split(a, &self.p).valuation
    }
}
