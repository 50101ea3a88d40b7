//! Powers of p and valuations on big integers.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Pow, ToPrimitive, Zero};
use rand_pcg::rand_core::Rng;

use super::Split;

/// p^k, for k ≥ 0. The caller bounds its size.
pub(crate) fn power(p: &BigUint, k: i64) -> BigUint {
    debug_assert!(k >= 0);
    Pow::pow(p, k.unsigned_abs())
}

/// log₂ n, to compare sizes of powers without computing them.
pub(crate) fn log2(n: &BigUint) -> f64 {
    let mut words = n.iter_u64_digits();
    let top = words.next_back().unwrap_or(1) as f64;
    let below = 64 * words.len();
    let fraction = words.next_back().unwrap_or(0) as f64 / u64::MAX as f64;
    (top + fraction).log2() + below as f64
}

/// Takes the powers of p out of `n`, which is not zero.
///
/// It divides by p, p², p⁴, … and back down, so a large valuation costs few divisions.
pub(crate) fn split(n: &BigUint, p: &BigUint) -> Split<BigUint> {
    debug_assert!(!n.is_zero());
    if p.is_even() {
        let valuation = n.trailing_zeros().unwrap_or(0);
        return Split { unit: n >> valuation, valuation: valuation as i64 };
    }
    // Most numbers are units, and a remainder by half a word needs no allocation.
    if p.to_u32().is_some_and(|p| !(n % p).is_zero()) {
        return Split { unit: n.clone(), valuation: 0 };
    }
    split_odd(n, p)
}

/// The valuation of `n`; `None` for zero.
pub(crate) fn valuation(n: &BigUint, p: &BigUint) -> Option<i64> {
    (!n.is_zero()).then(|| split(n, p).valuation)
}

fn split_odd(n: &BigUint, base: &BigUint) -> Split<BigUint> {
    let (quotient, rest) = n.div_rem(base);
    if !rest.is_zero() {
        return Split { unit: n.clone(), valuation: 0 };
    }
    let Split { unit, valuation } = split_odd(&quotient, &(base * base));
    match unit.div_rem(base) {
        (unit, rest) if rest.is_zero() => Split { unit, valuation: 2 * valuation + 2 },
        _ => Split { unit, valuation: 2 * valuation + 1 },
    }
}

/// The representative of `n` in [0, `modulus`).
pub(crate) fn reduce(n: &BigInt, modulus: &BigUint) -> BigUint {
    let rest = n.magnitude() % modulus;
    if n.sign() == num_bigint::Sign::Minus && !rest.is_zero() { modulus - rest } else { rest }
}

/// The inverse of `unit` modulo a `modulus` below 2^63, by Euclid's algorithm.
pub(super) fn word_inverse(unit: u64, modulus: u64) -> u64 {
    (unit as i64).extended_gcd(&(modulus as i64)).x.rem_euclid(modulus as i64) as u64
}

/// The `count` digits of an `n` below `base`^`count`, lowest first.
pub(crate) fn digits(n: BigUint, base: &BigUint, count: i64) -> Vec<BigUint> {
    /// `squares` are the base, its square, and so on. Halving keeps a long number's time near that
    /// of a division.
    fn push(digits: &mut Vec<BigUint>, n: BigUint, squares: &[BigUint], count: usize) {
        if count <= 1 {
            return digits.extend((count == 1).then_some(n));
        }
        let level = (count - 1).ilog2() as usize;
        let (high, low) = n.div_rem(&squares[level]);
        push(digits, low, squares, 1 << level);
        push(digits, high, squares, count - (1 << level));
    }
    let (count, mut squares) = (count.max(0) as usize, vec![base.clone()]);
    while 1 << squares.len() < count {
        squares.push(Pow::pow(&squares[squares.len() - 1], 2u8));
    }
    let mut digits = Vec::with_capacity(count);
    push(&mut digits, n, &squares, count);
    digits
}

/// An integer that is uniform in [0, `bound`), by rejection.
pub(crate) fn random_below(generator: &mut impl Rng, bound: &BigUint) -> BigUint {
    let bits = (bound - 1u8).bits();
    let words = bits.div_ceil(32);
    loop {
        let draw = BigUint::new((0..words).map(|_| generator.next_u32()).collect());
        let draw = draw >> (32 * words - bits);
        if draw < *bound {
            return draw;
        }
    }
}

/// The greatest common divisor, by Lehmer's method: Euclid's steps run on the leading bits for as
/// long as those decide the quotients, and are then applied to the integers at once.
pub(crate) fn gcd(a: &BigUint, b: &BigUint) -> BigUint {
    const LEADING_BITS: u64 = 126;
    let (mut long, mut short) = (a.max(b).clone(), a.min(b).clone());
    while short.bits() > LEADING_BITS {
        let shift = long.bits() - LEADING_BITS;
        let leading = |n: &BigUint| i128::try_from(n >> shift).expect("it has 126 bits at most");
        // Each remainder of the leading bits, with its cofactors of `long` and of `short`.
        let (mut x, mut y) = ([leading(&long), 1, 0], [leading(&short), 0, 1]);
        while y[0] + y[1] > 0 && y[0] + y[2] > 0 {
            let quotient = (x[0] + x[1]) / (y[0] + y[1]);
            if quotient != (x[0] + x[2]) / (y[0] + y[2]) {
                break;
            }
            (x, y) = (y, [0, 1, 2].map(|i| x[i] - quotient * y[i]));
        }
        // The two cofactors have opposite signs, and the remainder is not negative.
        let remainder = |[_, u, v]: [i128; 3]| {
            let (first, second) = (&long * u.unsigned_abs(), &short * v.unsigned_abs());
            if v <= 0 { first - second } else { second - first }
        };
        (long, short) =
            if x[2] == 0 { (short.clone(), &long % &short) } else { (remainder(x), remainder(y)) };
    }
    let word = |n: &BigUint| u128::try_from(n).expect("it has 126 bits at most");
    if short.is_zero() { long } else { word(&(long % &short)).gcd(&word(&short)).into() }
}
