//! The primes q below 2³⁰ modulo which transforms run, and products modulo them in vectors.

use std::sync::OnceLock;

use num_modular::{ModularCoreOps, ModularPow};

use super::vector::Vector;

/// Each prime has the roots of unity of this order.
pub(super) const ORDER: usize = 1 << 17;

/// The most primes that a product may use. More than this lie between 2²⁹ and 2³⁰.
pub(super) const MOST_PRIMES: usize = 224;

#[derive(Clone, Copy)]
pub(super) struct Prime {
    pub(super) q: u32,
    /// −1/q modulo 2³².
    reducer: u32,
    /// A root of unity of order [`ORDER`].
    pub(super) root: u32,
}

/// A residue, ready for Shoup's product.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    pub(super) value: u32,
    /// ⌊`value`·2³²/q⌋.
    ratio: u32,
}

impl Factor {
    pub(super) fn new(value: u32, modulus: u32) -> Self {
        Self { value, ratio: ((u64::from(value) << 32) / u64::from(modulus)) as u32 }
    }

    /// The product by any half words, below twice the modulus `q`.
    #[inline(always)]
    pub(super) fn times<V: Vector>(self, a: V, q: V) -> V {
        a.mul_low(V::splat(self.value)).sub(a.mul_high(V::splat(self.ratio)).mul_low(q))
    }
}

impl Prime {
    /// The primes from the largest down, each found when it is first needed.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        static FOUND: [OnceLock<Prime>; MOST_PRIMES] = [const { OnceLock::new() }; MOST_PRIMES];
        FOUND.iter().scan((1 << 30) + 1, |last, found| {
            let mut candidates = (1..).map(|k| *last - k * ORDER as u32);
            let prime =
                *found.get_or_init(|| candidates.find_map(Self::new).expect("it is endless"));
            *last = prime.q;
            Some(prime)
        })
    }

    /// By Proth's theorem q is prime if some a^((q − 1)/2) is −1, and by Euler's criterion it is not
    /// if that power is not ±1.
    fn new(q: u32) -> Option<Self> {
        let (base, sign) = (3..q).map(|a| (a, a.powm(q / 2, &q))).find(|&(_, sign)| sign != 1)?;
        // (1 + c)·(c − 1) = −1 modulo 2³², as 2¹⁷ divides c = q − 1.
        (sign == q - 1).then(|| Self { q, reducer: q - 2, root: base.powm(q / ORDER as u32, &q) })
    }

    pub(super) fn product(self, a: u32, b: u32) -> u32 {
        a.mulm(b, &self.q)
    }

    pub(super) fn inverse(self, unit: u32) -> u32 {
        unit.powm(self.q - 2, &self.q)
    }

    /// 2³² modulo q.
    pub(super) fn radix(self) -> u32 {
        self.q.wrapping_neg() % self.q
    }

    pub(super) fn factor(self, value: u32) -> Factor {
        Factor::new(value, self.q)
    }

    /// The product of two factors, with no division.
    #[inline]
    pub(super) fn factor_product(self, a: Factor, b: Factor) -> Factor {
        let times_a = |n: u32| {
            let quotient = ((u64::from(n) * u64::from(a.ratio)) >> 32) as u32;
            let rest = n.wrapping_mul(a.value).wrapping_sub(quotient.wrapping_mul(self.q));
            rest.min(rest.wrapping_sub(self.q))
        };
        // A value times 2³² is ratio·q + rest, so modulo 2³² the ratio and the rest give each other.
        let rest = times_a(b.ratio.wrapping_mul(self.q).wrapping_neg());
        Factor { value: times_a(b.value), ratio: rest.wrapping_mul(self.reducer) }
    }

    /// Montgomery's reduction: each sum S over 2³² modulo q, below S/2³² + q.
    #[inline(always)]
    pub(super) fn reduce<V: Vector>(self, Sums { even, odd }: Sums<V>) -> V {
        let (q, reducer) = (V::splat(self.q), V::splat(self.reducer));
        let even = even.add_words(even.mul_even(reducer).mul_even(q));
        V::high_halves(even, odd.add_words(odd.mul_even(reducer).mul_even(q)))
    }
}

/// Eight words: the sums of products in the even places, and in the odd ones.
#[derive(Clone, Copy)]
pub(super) struct Sums<V> {
    pub(super) even: V,
    pub(super) odd: V,
}

impl<V: Vector> Sums<V> {
    #[inline(always)]
    pub(super) fn zero() -> Self {
        Self { even: V::splat(0), odd: V::splat(0) }
    }

    /// Adds `weight` times the half words in the even places of `even`, and of `odd`.
    #[inline(always)]
    pub(super) fn add(&mut self, weight: u32, even: V, odd: V) {
        self.even = self.even.add_words(even.mul_even(V::splat(weight)));
        self.odd = self.odd.add_words(odd.mul_even(V::splat(weight)));
    }
}
