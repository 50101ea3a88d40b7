//! One suite, run on every kernel, against plain big-integer arithmetic.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

use super::big::Big;
use super::binary::Binary;
use super::montgomery::Montgomery;
use super::primality::is_prime;
use super::radix::Radix;
use super::{Kernel, Multiple};

/// Integers of every size and valuation, with the extremes.
fn samples(p: &BigUint, digits: u32) -> Vec<BigUint> {
    let mut random = Pcg64::seed_from_u64(1);
    let modulus = p.pow(digits);
    let mut samples = vec![BigUint::ZERO, BigUint::one(), &modulus - 1u8, p.pow(digits - 1)];
    for i in 0..70 {
        let words = (0..2 + modulus.bits() / 32).map(|_| random.next_u32()).collect();
        let valuation = if i % 2 == 0 { 0 } else { random.next_u32() % digits };
        samples.push(BigUint::new(words) * p.pow(valuation));
    }
    samples
}

fn check<K: Kernel>(kernel: K, p: u128) {
    let p = BigUint::from(p);
    let digits = kernel.digits() as u32;
    let modulus = p.pow(digits);
    let samples = samples(&p, digits);
    for (a, b) in samples.iter().zip(samples.iter().skip(1).chain(&samples)) {
        let (x, y) = (kernel.encode(a), kernel.encode(b));
        let (a, b) = (a % &modulus, b % &modulus);
        assert_eq!(kernel.decode(&kernel.add(&x, &y)), (&a + &b) % &modulus);
        assert_eq!(kernel.decode(&kernel.sub(&x, &y)), (&a + &modulus - &b) % &modulus);
        assert_eq!(kernel.decode(&kernel.mul(&x, &y)), &a * &b % &modulus);
        for wanted in [1, digits.div_ceil(3), digits] {
            let is_right = |found: K::Residue, n: BigUint| {
                kernel.decode(&found) % p.pow(wanted) == n % p.pow(wanted)
            };
            assert!(is_right(kernel.truncated(&x, wanted.into()), a.clone()));
            assert!(is_right(kernel.dot([&x], [&y], wanted.into()), &a * &b));
            let four = kernel.dot([&x, &y, &x, &y], [&x, &y, &y, &x], wanted.into());
            assert!(is_right(four, (&a + &b).pow(2)));
            let raised = kernel.shift_up(&x, wanted.into());
            assert_eq!(kernel.decode(&raised), &a * p.pow(wanted) % &modulus);
        }
        if let Some(small) = u64::try_from(&p).ok().filter(|&p| p < 1 << 63)
            && kernel.digits() >= super::word_digits(&p)
        {
            let expected = match small {
                2 => Binary::<u64>::default().encode(&a),
                _ => Montgomery::<1>::new(small).encode(&a)[0],
            };
            assert_eq!(kernel.word_residue(&x), expected);
        }
        let Some(v) = (0..digits).find(|k| !(&a % p.pow(k + 1)).is_zero()) else { continue };
        let v = i64::from(v);
        assert_eq!(kernel.valuation(&x), v);
        assert!((0..kernel.digits()).all(|k| kernel.divides(k, &x) == (k <= v)));
        let unit = kernel.shift_down(&x, v);
        let partial = kernel.decode(&kernel.partial_inverse(&unit, v + 1));
        assert!((partial * kernel.decode(&unit) % p.pow(v as u32 + 1)).is_one());
        assert!(kernel.shift_up(&unit, v) == x);
        assert!((kernel.decode(&kernel.inverse(&unit)) * kernel.decode(&unit) % &modulus).is_one());
    }
    assert_eq!(kernel.decode(&kernel.encode_word(u64::MAX)), u64::MAX % &modulus);

    // Short runs take the portable loop, and long ones the vector instructions of this machine.
    let run: Vec<_> = samples.iter().map(|n| kernel.encode(n)).collect();
    for length in 0..run.len() - 3 {
        let mut sum = run[3..][..length].to_vec();
        kernel.add_multiple(&mut sum, &run[length], &run[..length]);
        for (i, sum) in sum.iter().enumerate() {
            let expected = (&samples[i + 3] + &samples[length] * &samples[i]) % &modulus;
            assert_eq!(kernel.decode(sum), expected);
        }
    }

    // The last entries have the largest stored form.
    let top = kernel.sub(&kernel.zero(), &kernel.read_words(&[1]));
    let run: Vec<_> = run.into_iter().take(20).chain(vec![top; 20]).collect();
    for (count, length, wanted) in (0..60).map(|i| (1 + i % 4, i % 29, 1 + i as u32 % 19 % digits))
    {
        let multiple = |j: usize| Multiple { factor: run[9 * j].clone(), run: &run[j..][..length] };
        let mut sum = run[11..][..length].to_vec();
        kernel.add_multiples(&mut sum, &Vec::from_iter((0..count).map(multiple)), wanted.into());
        for (i, sum) in sum.iter().enumerate() {
            let at = |i: usize| kernel.decode(&run[i]);
            let expected = at(11 + i) + (0..count).map(|j| at(9 * j) * at(j + i)).sum::<BigUint>();
            assert_eq!(kernel.decode(sum) % p.pow(wanted), expected % p.pow(wanted));
        }
    }
}

#[test]
fn binary_kernels() {
    check(Binary::<u64>::default(), 2);
    check(Binary::<u128>::default(), 2);
}

#[test]
fn montgomery_kernels() {
    // The last two are the largest primes whose square, and which itself, fits in 63 bits.
    for p in [3, 5, 7, 101, 65537, 3_037_000_493, (1 << 63) - 25] {
        check(Montgomery::<1>::new(p), p.into());
        check(Montgomery::<2>::new(p), p.into());
        check(Montgomery::<4>::new(p), p.into());
        check(Montgomery::<6>::new(p), p.into());
        check(Montgomery::<8>::new(p), p.into());
    }
}

#[test]
fn radix_kernel() {
    // 22 digits of Z_7 fill a limb.
    for (p, digits) in
        [(7, 22), (7, 45), (7, 220), (3, 500), (3_037_000_493, 9), ((1 << 63) - 25, 12)]
    {
        check(Radix::new(p, digits), p.into());
    }
    // The least prime of which a limb holds one digit, so that a word takes three limbs.
    check(Radix::new(3_037_000_507, 20), 3_037_000_507);
}

#[test]
fn big_kernel() {
    for (p, digits) in [(2, 1), (2, 150), (3, 1), (7, 45), ((1u128 << 89) - 1, 5)] {
        check(Big::new(&p.into(), digits), p);
    }
}

#[test]
fn primality_agrees_with_trial_division() {
    for n in (0..2000u64).chain(999_000..1_040_000).chain((1 << 32) - 300..(1 << 32) + 300) {
        let expected = n >= 2 && (2..=n.isqrt()).all(|d| n % d != 0);
        assert_eq!(is_prime(&n.into()), expected, "{n}");
    }
}
