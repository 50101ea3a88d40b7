//! The Baillie–PSW primality test.
//!
//! It is exact below 2^64, and no composite is known to pass it.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

use super::integer::reduce;
use crate::progress;

const TRIAL_DIVISORS: u64 = 1000;

pub(crate) fn is_prime(n: &BigUint) -> bool {
    if let Some(small) = n.to_u64().filter(|&n| n < TRIAL_DIVISORS * TRIAL_DIVISORS) {
        return small >= 2 && (2..=small.isqrt()).all(|d| small % d != 0);
    }
    (2..TRIAL_DIVISORS).all(|d| !(n % d).is_zero())
        && is_strong_probable_prime(n)
        && n.sqrt().pow(2) != *n
        && is_strong_lucas_probable_prime(n)
}

/// The Miller–Rabin test in base 2.
fn is_strong_probable_prime(n: &BigUint) -> bool {
    let minus_one = n - 1u8;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let start = BigUint::from(2u8).modpow(&(&minus_one >> twos), n);
    start.is_one()
        || std::iter::successors(Some(start), |x| Some(x * x % n))
            .take(twos as usize)
            .any(|x| x == minus_one)
}

/// The strong Lucas test with Selfridge's parameters, for an odd `n` that is not a square.
fn is_strong_lucas_probable_prime(n: &BigUint) -> bool {
    let mut d = 5i64;
    loop {
        match jacobi(reduce(&d.into(), n), n.clone()) {
            -1 => break,
            0 => return false,
            _ => d = -(d + 2 * d.signum()),
        }
    }
    let q = (1 - d) / 4;
    let n = BigInt::from(n.clone());
    let halve = |x: BigInt| (if x.is_odd() { x + &n } else { x } >> 1u8) % &n;

    let index = &n + 1u8;
    let twos = index.trailing_zeros().unwrap_or(0);
    // U_k, V_k and Q^k, while k runs through the leading bits of the odd part of the index.
    let (mut u, mut v, mut q_k) = (BigInt::one(), BigInt::one(), BigInt::from(q));
    for bit in (twos..index.bits() - 1).rev() {
        progress::work(n.bits() as usize);
        (u, v, q_k) = (u * &v % &n, (&v * &v - 2 * &q_k) % &n, &q_k * &q_k % &n);
        if index.bit(bit) {
            (u, v, q_k) = (halve(&u + &v), halve(d * u + v), q_k * q % &n);
        }
    }
    for _ in 1..twos {
        progress::work(n.bits() as usize);
        if v.is_zero() {
            return true;
        }
        (v, q_k) = ((&v * &v - 2 * &q_k) % &n, &q_k * &q_k % &n);
    }
    u.is_zero() || v.is_zero()
}

/// The Jacobi symbol (a/n), for odd `n`.
fn jacobi(mut a: BigUint, mut n: BigUint) -> i8 {
    let mut symbol = 1;
    while let Some(twos) = a.trailing_zeros() {
        a >>= twos;
        let n_is_3_or_5_mod_8 = n.bit(1) != n.bit(2);
        let both_are_3_mod_4 = a.bit(1) && n.bit(1);
        if (twos.is_odd() && n_is_3_or_5_mod_8) != both_are_3_mod_4 {
            symbol = -symbol;
        }
        (a, n) = (n % &a, a);
    }
    if n.is_one() { symbol } else { 0 }
}
