//! Products and quotients, against the same on big integers.

use std::ops::Range;

use num_bigint::BigUint;
use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

use super::cyclic::Transforms;
use super::primes::{MOST_PRIMES, ORDER, Prime};
use super::product::{Method, sum_by};
use super::vector::Instructions;
use super::{Divisor, Product, product, series_inverse, sum_of_products};
use crate::residue::dense::tests::{moduli, random_list};
use crate::residue::dense::{Dense, Modulus};
use crate::residue::primality::is_prime;

/// Checks some 10 coefficients of `sum`, the first and the last among them.
fn check(modulus: &Modulus, products: &[Product<'_>], degrees: Range<usize>, sum: &Dense) {
    assert_eq!(sum.len(), degrees.len());
    let sample = degrees.clone().step_by(degrees.len() / 10 + 1).chain(degrees.clone().last());
    for k in sample {
        let (mut expected, lane) = (BigUint::ZERO, k % sum.lanes());
        for Product { shared, lanes } in products {
            for i in (0..shared.len()).filter(|&i| i <= k && k - i < lanes.len()) {
                expected +=
                    Modulus::decode(shared.entry(i)) * Modulus::decode(lanes.residue(k - i, lane));
            }
        }
        let found = Modulus::decode(sum.residue(k - degrees.start, lane));
        assert_eq!(found, expected % modulus.value(), "degree {k} modulo {}", modulus.value());
    }
}

#[test]
fn sums_of_products_are_exact() {
    let mut random = Pcg64::seed_from_u64(4);
    for modulus in moduli() {
        for trial in 0..12 {
            let (lanes, most) =
                ([1, 1, 3, 9][trial % 4], [4, 30, 200 / modulus.words()][trial % 3]);
            let mut list = |lanes| {
                let entries = random.next_u32() as usize % most;
                random_list(&mut random, &modulus, [entries, lanes], trial as u32 % 5)
            };
            let factors: Vec<_> = (0..1 + trial / 5).map(|_| (list(1), list(lanes))).collect();
            let products: Vec<_> =
                factors.iter().map(|(shared, lanes)| Product { shared, lanes }).collect();
            let [start, count] = [1, 2].map(|k| random.next_u32() as usize % (k * most));
            for degrees in [0..2 * most, start..start + count] {
                let sum = sum_of_products(&modulus, &products, degrees.clone());
                check(&modulus, &products, degrees.clone(), &sum);
                for method in methods() {
                    assert!(sum_by(Some(method), &modulus, &products, degrees.clone()) == sum);
                }
            }
        }
    }
}

/// In the machine's vectors, in the portable ones, and in parts of a few rows.
fn methods() -> [Method; 4] {
    let best = Transforms::best();
    let portable = Transforms { instructions: Instructions::PORTABLE, ..best };
    let [a, b, c] = [best, portable, Transforms { most_rows: 16, ..best }].map(Method::Transforms);
    [Method::Schoolbook, a, b, c]
}

#[test]
fn the_longest_moduli_are_exact() {
    let mut random = Pcg64::seed_from_u64(6);
    for (p, digits) in [(2u8, 3072), (2, 3073), (7, 1094), (7, 1095), (3, 4000)] {
        let modulus = Modulus::new(&p.into(), digits);
        for (largest_in_4, degrees) in [(0, 0..30), (4, 7..16)] {
            let [f, g] = [[11, 1], [14, 2]]
                .map(|shape| random_list(&mut random, &modulus, shape, largest_in_4));
            let products = [Product { shared: &f, lanes: &g }; 2];
            let [sum, others @ ..] =
                methods().map(|method| sum_by(Some(method), &modulus, &products, degrees.clone()));
            check(&modulus, &products, degrees, &sum);
            assert!(others.iter().all(|other| *other == sum));
        }
    }
}

/// The square of −Σ xⁱ has the largest coefficients that there are, before their reduction.
#[test]
fn the_longest_transforms_are_exact() {
    let modulus = Modulus::new(&7u8.into(), 2);
    for length in [1000, 232_000, 234_000, 4 * ORDER + 9] {
        let mut f = Dense::zeros(&modulus, length, 1);
        f.run_mut().fill(48);
        let square = product(&modulus, &f, &f, 0..2 * length);
        let expected = (1..=2 * length).map(|k| k.min(2 * length - k) as u64 % 49);
        assert!(square.run().iter().copied().eq(expected));
    }
}

#[test]
fn the_primes_are_prime() {
    let is_fit = |prime: &Prime| prime.q > 1 << 29 && is_prime(&prime.q.into());
    assert_eq!(Prime::all().filter(is_fit).count(), MOST_PRIMES);
}

#[test]
fn inverses_and_quotients_multiply_back() {
    let mut random = Pcg64::seed_from_u64(5);
    for modulus in moduli() {
        for [length, terms] in [[1, 0], [1, 5], [2, 1], [7, 0], [5, 90], [90, 5], [130, 131]] {
            let mut g = random_list(&mut random, &modulus, [length, 1], 0);
            for end in [0, length - 1] {
                modulus.shift_up(g.entry_mut(end), 1);
                let minus_one = random_list(&mut random, &modulus, [1, 1], 4);
                modulus.add(g.entry_mut(end), minus_one.run());
            }
            let one = product(&modulus, &g, &series_inverse(&modulus, &g, terms), 0..terms);
            assert!(one.run().iter().enumerate().all(|(i, &word)| word == u64::from(i == 0)));

            let f = random_list(&mut random, &modulus, [length - 1 + terms, 2], 0);
            let divisor = Divisor::new(&modulus, &g, terms + length % 2);
            let quotient = divisor.quotient(&f);
            let remainder = divisor.remainder(&f, &quotient);
            assert_eq!([quotient.len(), remainder.len()], [terms, length - 1]);
            let mut back = product(&modulus, &g, &quotient, 0..f.len());
            modulus.add(back.run_mut(), remainder.run());
            assert_eq!(back, f);
        }
    }
}
