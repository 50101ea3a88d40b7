//! The kernel for odd p with p^W in N words: Montgomery's products.
//!
//! A residue x is stored as x·R mod p^W, with R = 2^(64·N). The modulus leaves the top bit free, so
//! that sums need no further word.

use std::hint::select_unpredictable;

use num_bigint::BigUint;

use super::binary::Binary;
use super::dense::Modulus;
use super::integer::word_inverse;
use super::limbs::{self, Limbs, Wrapped, multiply_add};
use super::vector::{self, Multiplier};
use super::{Kernel, Multiple, add_multiple_by_entry};

/// Z/p^W, for the largest W with p^W < R/2.
pub(crate) struct Montgomery<const N: usize> {
    p: u64,
    modulus: Limbs<N>,
    big_modulus: BigUint,
    /// −1/p^W modulo 2^64.
    reducer: u64,
    r_squared: Limbs<N>,
    /// p^k for each k in 0..W.
    powers: Vec<PowerOfP<N>>,
    seed: Seed,
}

/// What multiplies and divides by p^k.
struct PowerOfP<const N: usize> {
    encoded: Limbs<N>,
    /// 1/p^k modulo R. The product by it is the exact quotient, where there is one.
    inverse: Limbs<N>,
    /// p^(W−k). A product by `inverse` is an exact quotient just when it is below this.
    quotient_bound: Limbs<N>,
}

/// Where Newton's iteration for an inverse starts.
enum Seed {
    /// From an inverse modulo p. The table has the inverses of the smallest residues modulo p.
    Digit { r_cubed: u64, table: Vec<u64> },
    /// From an inverse modulo the highest power of p in one word.
    Word(Box<LowWord>),
}

/// The map from a wide kernel's residues to those of the one-word kernel.
struct LowWord {
    kernel: Montgomery<1>,
    /// The image of a residue is Σ `weights[i]`·(its limb i), by the products of `kernel`.
    weights: Vec<u64>,
    /// The wide kernel's R. The product by it takes a one-word residue back to the wide kernel's form.
    r: u64,
}

impl LowWord {
    #[inline]
    fn residue(&self, limbs: &[u64]) -> Limbs<1> {
        let terms = self.weights.iter().zip(limbs);
        terms.fold([0], |sum, (&w, &limb)| self.kernel.add(&sum, &self.kernel.mul(&[w], &[limb])))
    }
}

/// The most digits that fit in `words` words, less one bit.
pub(super) fn capacity(p: u64, words: usize) -> i64 {
    let powers = std::iter::successors(Some(BigUint::from(p)), |power| Some(power * p));
    powers.take_while(|power| power.bits() < 64 * words as u64).count() as i64
}

impl<const N: usize> Montgomery<N> {
    /// The kernel for an odd prime `p` below 2^63.
    pub(super) fn new(p: u64) -> Self {
        let Constants { digits, modulus: big_modulus, r_squared, p_inverse, seed } =
            Constants::new(p, N);
        let modulus = limbs::from_big(&big_modulus);
        let mut kernel = Self {
            p,
            modulus,
            reducer: Binary::<u64>::default().inverse(&modulus[0]).wrapping_neg(),
            r_squared: limbs::from_big(&r_squared),
            powers: Vec::with_capacity(digits),
            seed,
            big_modulus,
        };
        let (p_inverse, p_encoded) = (limbs::from_big(&p_inverse), kernel.encode_word(p));
        let (mut encoded, mut inverse) = (kernel.encode_word(1), limbs::from_word(1));
        for _ in 0..digits {
            let quotient_bound = Self::mul_low(&modulus, &inverse);
            kernel.powers.push(PowerOfP { encoded, inverse, quotient_bound });
            (encoded, inverse) =
                (kernel.mul(&encoded, &p_encoded), Self::mul_low(&inverse, &p_inverse));
        }
        kernel
    }

    /// Whether products are long enough to be called, not inlined.
    const IS_LONG: bool = N > 2;

    /// `a·b` modulo R.
    #[inline]
    fn mul_low(a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        if Self::IS_LONG { Self::long_mul_low(a, b) } else { limbs::mul_low(a, b) }
    }

    #[inline(never)]
    fn long_mul_low(a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        limbs::mul_low(a, b)
    }

    /// The representative in [0, p^W) of a number below 2·p^W.
    #[inline]
    fn reduce_once(&self, a: Limbs<N>) -> Limbs<N> {
        let Wrapped { value, wrapped } = limbs::sub(&a, &self.modulus);
        select_unpredictable(wrapped, a, value)
    }

    /// Σ aᵢ·bᵢ/R with one reduction, for one or two terms.
    #[inline(always)]
    fn reduced_sum<const TERMS: usize>(
        &self,
        a: [&Limbs<N>; TERMS],
        b: [&Limbs<N>; TERMS],
    ) -> Limbs<N> {
        if Self::IS_LONG { self.long_sum(a, b) } else { self.sum_by_words(a, b) }
    }

    #[inline(never)]
    fn long_sum<const TERMS: usize>(
        &self,
        a: [&Limbs<N>; TERMS],
        b: [&Limbs<N>; TERMS],
    ) -> Limbs<N> {
        self.sum_by_words(a, b)
    }

    /// `a·n`/R, with half the products of [`Kernel::mul`], since the high words of `n` are zero.
    #[inline]
    fn mul_word(&self, a: &Limbs<N>, n: u64) -> Limbs<N> {
        if Self::IS_LONG { self.long_mul_word(a, n) } else { self.mul(a, &limbs::from_word(n)) }
    }

    #[inline(never)]
    fn long_mul_word(&self, a: &Limbs<N>, n: u64) -> Limbs<N> {
        self.sum_by_words([a], [&limbs::from_word(n)])
    }

    /// The [reduced sum](Self::reduced_sum), a word of each bᵢ at a time.
    #[inline(always)]
    fn sum_by_words<const TERMS: usize>(
        &self,
        a: [&Limbs<N>; TERMS],
        b: [&Limbs<N>; TERMS],
    ) -> Limbs<N> {
        // The sum stays below (TERMS + 1)·p^W, and ends below 2·p^W < R.
        let (mut sum, mut overflow) = ([0; N], 0);
        for k in 0..N {
            let mut top = u128::from(overflow);
            for term in 0..TERMS {
                let (a, b, mut carry) = (a[term], b[term], 0);
                for j in 0..N {
                    sum[j] = multiply_add(a[j], b[k], sum[j], &mut carry);
                }
                top += u128::from(carry);
            }
            let (multiple, mut carry) = (sum[0].wrapping_mul(self.reducer), 0);
            multiply_add(multiple, self.modulus[0], sum[0], &mut carry);
            for j in 1..N {
                sum[j - 1] = multiply_add(multiple, self.modulus[j], sum[j], &mut carry);
            }
            top += u128::from(carry);
            (sum[N - 1], overflow) = (top as u64, if TERMS > 1 { (top >> 64) as u64 } else { 0 });
        }
        self.reduce_once(sum)
    }
}

/// What a kernel of any width starts from.
struct Constants {
    digits: usize,
    modulus: BigUint,
    /// R² modulo p^W.
    r_squared: BigUint,
    /// 1/p modulo R.
    p_inverse: BigUint,
    seed: Seed,
}

impl Constants {
    fn new(p: u64, words: usize) -> Self {
        let (digits, r) = (capacity(p, words) as usize, BigUint::from(1u8) << (64 * words));
        let modulus = BigUint::from(p).pow(digits as u32);
        let p_inverse = BigUint::from(p).modinv(&r).unwrap_or_default();
        let (r_squared, seed) = (&r * &r % &modulus, Seed::new(p, words, &r));
        Self { digits, modulus, r_squared, p_inverse, seed }
    }
}

impl Seed {
    const TABLE_LENGTH: u64 = 128;

    fn new(p: u64, words: usize, r: &BigUint) -> Self {
        if words == 1 {
            let table = (0..p.min(Self::TABLE_LENGTH)).map(|n| word_inverse(n, p)).collect();
            return Self::Digit { r_cubed: limbs::from_big::<1>(&(r.pow(3) % p))[0], table };
        }
        let kernel = Montgomery::<1>::new(p);
        // Limb i stands for 2^(64·i)/R, and the word kernel stores that times its own R, 2^64.
        let weight = |i: usize| kernel.encode(&(BigUint::from(1u8) << (64 * i + 64)));
        let over_r = kernel.inverse(&kernel.encode(r));
        let weights = (0..words).map(|i| kernel.mul(&weight(i), &over_r)[0]).collect();
        let r = kernel.to_plain(kernel.encode(r))[0];
        Self::Word(Box::new(LowWord { kernel, weights, r }))
    }
}

impl<const N: usize> Kernel for Montgomery<N> {
    type Residue = Limbs<N>;

    const IS_WORD: bool = N == 1;

    #[inline]
    fn digits(&self) -> i64 {
        self.powers.len() as i64
    }

    #[inline]
    fn zero(&self) -> Limbs<N> {
        [0; N]
    }

    #[inline]
    fn is_zero(&self, a: &Limbs<N>) -> bool {
        a.iter().fold(0, |bits, limb| bits | limb) == 0
    }

    #[inline]
    fn power(&self, k: i64) -> Limbs<N> {
        self.powers[k as usize].encoded
    }

    #[inline]
    fn add(&self, a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        self.reduce_once(limbs::add(a, b))
    }

    #[inline]
    fn sub(&self, a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        let Wrapped { value, wrapped } = limbs::sub(a, b);
        select_unpredictable(wrapped, limbs::add(&value, &self.modulus), value)
    }

    /// `a·b`/R. Of the two factors, only `a` has to be below the modulus.
    #[inline]
    fn mul(&self, a: &Limbs<N>, b: &Limbs<N>) -> Limbs<N> {
        self.reduced_sum([a], [b])
    }

    /// The stored inverse is R²/`unit`. Each Newton step doubles its right digits.
    fn partial_inverse(&self, unit: &Limbs<N>, digits: i64) -> Limbs<N> {
        let (mut inverse, mut right) = match &self.seed {
            Seed::Digit { r_cubed, table } => {
                let digit = unit[0] % self.p;
                let listed = table.get(digit as usize).copied();
                let digit = listed.unwrap_or_else(|| word_inverse(digit, self.p));
                (self.mul(&limbs::from_word(*r_cubed), &limbs::from_word(digit)), 1)
            }
            Seed::Word(low) => {
                let inverse = low.kernel.mul(&low.kernel.inverse(&low.residue(unit)), &[low.r]);
                (limbs::from_word(inverse[0]), low.kernel.digits())
            }
        };
        let one = self.power(0);
        let mut last_error = None;
        while right < digits {
            let error = match last_error {
                None => self.sub(&one, &self.mul(unit, &inverse)),
                Some(last) => self.mul(&last, &last),
            };
            inverse = self.mul(&inverse, &self.add(&one, &error));
            (last_error, right) = (Some(error), 2 * right);
        }
        inverse
    }

    #[inline]
    fn divides(&self, k: i64, a: &Limbs<N>) -> bool {
        let power = &self.powers[k as usize];
        if N > 2 && k == 1 {
            return limbs::is_multiple(a, self.p, power.inverse[0]);
        }
        limbs::sub(&Self::mul_low(a, &power.inverse), &power.quotient_bound).wrapped
    }

    #[inline]
    fn shift_down(&self, a: &Limbs<N>, k: i64) -> Limbs<N> {
        Self::mul_low(a, &self.powers[k as usize].inverse)
    }

    fn encode(&self, n: &BigUint) -> Limbs<N> {
        let reduced = (n.bits() > 64 * N as u64).then(|| n % &self.big_modulus);
        self.to_stored(limbs::from_big(reduced.as_ref().unwrap_or(n)))
    }

    fn decode(&self, a: &Limbs<N>) -> BigUint {
        Modulus::decode(&self.to_plain(*a))
    }

    #[inline]
    fn encode_word(&self, n: u64) -> Limbs<N> {
        self.mul_word(&self.r_squared, n)
    }

    #[inline]
    fn to_plain(&self, a: Limbs<N>) -> Limbs<N> {
        self.mul_word(&a, 1)
    }

    #[inline]
    fn to_stored(&self, plain: Limbs<N>) -> Limbs<N> {
        self.mul(&self.r_squared, &plain)
    }

    #[inline]
    fn write_words(&self, a: &Limbs<N>, modulus: &Modulus, words: &mut [u64]) {
        if modulus.digits() == self.digits() && words.len() == N {
            return words.copy_from_slice(a);
        }
        modulus.reduce(a, words);
    }

    #[inline]
    fn read_words(&self, words: &[u64]) -> Limbs<N> {
        let mut low = [0; N];
        low.iter_mut().zip(words).for_each(|(limb, &word)| *limb = word);
        if words.len() <= N && limbs::sub(&low, &self.modulus).wrapped {
            return low;
        }
        limbs::from_big(&(Modulus::decode(words) % &self.big_modulus))
    }

    #[inline]
    fn word_residue(&self, a: &Limbs<N>) -> u64 {
        match &self.seed {
            Seed::Word(low) if N > 1 => low.residue(a)[0],
            _ => a[0],
        }
    }

    #[inline]
    fn from_word_residue(word: u64) -> Limbs<N> {
        limbs::from_word(word)
    }

    #[inline(always)]
    fn dot<const M: usize>(&self, a: [&Limbs<N>; M], b: [&Limbs<N>; M], _: i64) -> Limbs<N> {
        if const { N == 1 && M > 2 } {
            // Four products fit in two words, of which the high one is below twice the modulus.
            let sum: u128 = (0..M).map(|i| u128::from(a[i][0]) * u128::from(b[i][0])).sum();
            let (low, mut carry) = (sum as u64, 0);
            multiply_add(low.wrapping_mul(self.reducer), self.modulus[0], low, &mut carry);
            let high = self.reduce_once(limbs::from_word((sum >> 64) as u64));
            return self.add(&high, &limbs::from_word(carry));
        }
        if const { M == 1 } {
            return self.mul(a[0], b[0]);
        }
        let mut sum = self.reduced_sum([a[0], a[1]], [b[0], b[1]]);
        for i in 2..M {
            sum = self.add(&sum, &self.mul(a[i], b[i]));
        }
        sum
    }

    #[inline]
    fn add_multiple(&self, sum: &mut [Limbs<N>], factor: &Limbs<N>, run: &[Limbs<N>]) {
        if const { N > 1 } || run.len() < vector::SHORTEST_RUN {
            return add_multiple_by_entry(self, sum, factor, run);
        }
        // The plain factor times R is `ratio`·p^W + the stored one, which gives `ratio` modulo R.
        let multiplier = Multiplier {
            factor: self.to_plain(*factor)[0],
            ratio: factor[0].wrapping_mul(self.reducer),
            modulus: self.modulus[0],
        };
        vector::in_vectors(
            sum.as_flattened_mut(),
            #[inline(always)]
            move |sum| vector::add_modular_multiple(sum, multiplier, run.as_flattened()),
        );
    }

    fn add_multiples(
        &self,
        sum: &mut [Limbs<N>],
        multiples: &[Multiple<'_, Limbs<N>>],
        digits: i64,
    ) {
        if Self::IS_LONG {
            return vector::add_by_pairs(self, sum, multiples, digits);
        }
        vector::in_words(
            sum,
            #[inline(always)]
            |sum| match Self::IS_WORD {
                true => vector::add_by_fours(self, sum, multiples, digits),
                false => vector::add_by_pairs(self, sum, multiples, digits),
            },
        );
    }
}
