//! n-th roots modulo a prime, in time polynomial in its length.

use std::collections::HashMap;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

use crate::error::{Error, ErrorKind};
use crate::limits::MAX_LOGARITHM_STEPS;
use crate::progress;

/// Below this prime, a square root is found soonest by trying each residue.
const MOST_SEARCHED: u32 = 4096;

/// A y with y^`n` = `unit` modulo `p`, if there is one. For `unit` = 1 it is 1.
///
/// A power of `unit` is right except in the subgroups whose order shares a prime with `n`. A
/// discrete logarithm there gives the correction, as in the Adleman–Manders–Miller algorithm.
pub(super) fn residue_root(unit: &BigUint, n: u64, p: &BigUint) -> Result<Option<BigUint>, Error> {
    if let (2, Some(unit), Some(p @ ..MOST_SEARCHED)) = (n, unit.to_u32(), p.to_u32()) {
        return Ok((1..=p / 2).find(|y| y * y % p == unit).map(BigUint::from));
    }
    let (n, group) = (BigUint::from(n), p - 1u8);
    let powers = &group / group.gcd(&n);
    if !power(unit, &powers, p).is_one() {
        return Ok(None);
    }
    let shared = powers.gcd(&n);
    let exponent = n.modinv(&coprime_part(powers, &shared)).unwrap_or_default();
    let guess = power(unit, &exponent, p);
    let excess = power(&guess, &n, p) * inverse(unit, p) % p;
    if excess.is_one() {
        return Ok(Some(guess));
    }

    let cofactor = coprime_part(group.clone(), &shared);
    let order = group / &cofactor;
    let primes = prime_factors(&order, &shared).ok_or_else(|| too_hard(&n))?;
    let generator = subgroup_generator(&cofactor, &order, &primes, p);
    let logarithm = logarithm(&inverse(&excess, p), &generator, &primes, p);
    // The excess is an n-th power, so n·k = logarithm has a solution modulo the order.
    let common = n.gcd(&order);
    let k = logarithm / &common * inverse(&(n / &common), &(order / &common));
    Ok(Some(guess * power(&generator, &k, p) % p))
}

fn power(base: &BigUint, exponent: &BigUint, p: &BigUint) -> BigUint {
    progress::work((exponent.bits() * p.bits()) as usize);
    base.modpow(exponent, p)
}

fn inverse(unit: &BigUint, modulus: &BigUint) -> BigUint {
    unit.modinv(modulus).expect("a unit has an inverse")
}

/// The largest divisor of `n` that is coprime to `other`.
fn coprime_part(mut n: BigUint, other: &BigUint) -> BigUint {
    let mut common = n.gcd(other);
    while !common.is_one() {
        n /= &common;
        common = n.gcd(&(&common * &common));
    }
    n
}

/// The prime factors of `n` in order, with multiplicity. Each must divide `radical`, which fits a word
/// and is factored in its place. `None` if logarithms in a group of order `n` would pass the limit.
fn prime_factors(n: &BigUint, radical: &BigUint) -> Option<Vec<u64>> {
    let (mut n, mut radical) = (n.clone(), radical.to_u64()?);
    let mut primes = Vec::new();
    while radical > 1 {
        // A composite with no factor this small is taken for a prime. Its square root exceeds the limit,
        // so the result is then `None`.
        let trials = 2..=radical.isqrt().min(MAX_LOGARITHM_STEPS);
        let prime = trials.into_iter().find(|d| radical % d == 0).unwrap_or(radical);
        radical /= prime;
        while n.is_multiple_of(&prime.into()) {
            n /= prime;
            primes.push(prime);
        }
    }
    (primes.iter().map(|q| q.isqrt()).sum::<u64>() <= MAX_LOGARITHM_STEPS).then_some(primes)
}

fn too_hard(n: &BigUint) -> Error {
    let message = format!(
        "a root of order {n} modulo this prime needs a discrete logarithm of more than \
         {MAX_LOGARITHM_STEPS} steps, since p − 1 is a multiple of the square of a large factor \
         of {n}"
    );
    Error::new(ErrorKind::LimitExceeded, message)
}

/// A generator of the subgroup of (Z/p)ˣ with this `order` and the index `cofactor`. `primes` are the
/// factors of the order, sorted.
fn subgroup_generator(cofactor: &BigUint, order: &BigUint, primes: &[u64], p: &BigUint) -> BigUint {
    let generates = |g: &BigUint| {
        primes.chunk_by(u64::eq).all(|equal| !power(g, &(order / equal[0]), p).is_one())
    };
    let mut candidates = (2u64..).map(|t| power(&BigUint::from(t), cofactor, p));
    candidates.find(generates).expect("the units modulo a prime are cyclic")
}

/// The logarithm of `target` to a `base` whose order is the product of `primes`: Pohlig–Hellman, by
/// halves so that a high power of a prime costs little.
fn logarithm(target: &BigUint, base: &BigUint, primes: &[u64], p: &BigUint) -> BigUint {
    if let &[prime] = primes {
        return baby_giant(target, base, prime, p).into();
    }
    let (low, high) = primes.split_at(primes.len() / 2);
    let [low_order, high_order] = [low, high].map(|primes| primes.iter().product::<BigUint>());
    let first = logarithm(&power(target, &high_order, p), &power(base, &high_order, p), low, p);
    let rest = target * power(base, &(&low_order * high_order - &first), p) % p;
    first + logarithm(&rest, &power(base, &low_order, p), high, p) * low_order
}

/// The logarithm of `target` to a `base` of this `order`, by Shanks's baby and giant steps.
fn baby_giant(target: &BigUint, base: &BigUint, order: u64, p: &BigUint) -> u64 {
    let walk = |start, step: BigUint| {
        let report = |_: &BigUint| progress::work(p.bits() as usize);
        std::iter::successors(Some(start), move |x| Some(x * &step % p)).inspect(report)
    };
    let stride = order.isqrt();
    let babies: HashMap<BigUint, u64> = walk(BigUint::one(), base.clone()).zip(0..stride).collect();
    let giants = walk(target.clone(), power(base, &(order - stride).into(), p));
    (giants.zip(0..=order / stride))
        .find_map(|(giant, i)| Some(i * stride + babies.get(&giant)?))
        .expect("the target is a power of the base")
}
