//! The arithmetic of residues and the (min, +) convolution, against their definitions.

use num_bigint::BigUint;
use num_traits::Zero;
use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

use super::{Dense, Modulus, lower_to_min_plus};
use crate::residue::{INFINITY, integer, is_finite};

/// Moduli on both sides of half a word, of one word and of two, and long ones.
pub(super) fn moduli() -> impl Iterator<Item = Modulus> {
    let digits: [(u128, &[i64]); 6] = [
        (2, &[1, 2, 26, 30, 63, 64, 65, 128, 300]),
        (3, &[1, 18, 19, 40, 41, 81]),
        (7, &[2, 5, 9, 22, 23, 300]),
        (1_073_741_789, &[1, 2]),
        (u64::MAX as u128 - 58, &[1, 2, 3]),
        (u128::MAX >> 1, &[1, 2]),
    ];
    digits.into_iter().flat_map(|(p, all)| all.iter().map(move |&k| Modulus::new(&p.into(), k)))
}

/// Random residues, of which `largest_in_4` out of 4 are −1.
pub(super) fn random_list(
    random: &mut Pcg64,
    modulus: &Modulus,
    [entries, lanes]: [usize; 2],
    largest_in_4: u32,
) -> Dense {
    let mut list = Dense::zeros(modulus, entries, lanes);
    for residue in list.run_mut().chunks_mut(modulus.words()) {
        let is_largest = random.next_u32() % 4 < largest_in_4;
        let m = modulus.value();
        let n = if is_largest { m - 1u8 } else { integer::random_below(random, m) };
        modulus.encode(&n, residue);
    }
    list
}

#[test]
fn wide_integers_are_reduced() {
    let mut random = Pcg64::seed_from_u64(1);
    for modulus in moduli() {
        let (m, mut residue) = (modulus.value(), vec![0; modulus.words()]);
        for trial in 0..300 {
            let mut word = |_| [0, u64::MAX, random.next_u64()][random.next_u32() as usize % 3];
            let wide: Vec<u64> = (0..trial % (2 * modulus.words() + 4)).map(&mut word).collect();
            // Just below a multiple, the quotient's estimate is too large.
            let near_multiple = (Modulus::decode(&wide) + 1u8) * m - 1u8;
            for wide in [wide, near_multiple.to_u64_digits()] {
                modulus.reduce(&wide, &mut residue);
                assert_eq!(Modulus::decode(&residue), Modulus::decode(&wide) % m);
            }
        }
    }
}

#[test]
fn residues_follow_the_integers() {
    let mut random = Pcg64::seed_from_u64(2);
    for modulus in moduli() {
        let (m, p) = (modulus.value(), modulus.prime());
        for _ in 0..60 {
            let list = random_list(&mut random, &modulus, [2, 1], 1);
            let (a, b) = (Modulus::decode(list.entry(0)), Modulus::decode(list.entry(1)));
            let k = i64::from(random.next_u32()) % (modulus.digits() + 2);
            let power = integer::power(p, k);
            let after = |change: &dyn Fn(&mut [u64])| {
                let mut residue = list.entry(0).to_vec();
                change(&mut residue);
                Modulus::decode(&residue)
            };
            assert_eq!(after(&|x| modulus.add(x, list.entry(1))), (&a + &b) % m);
            assert_eq!(after(&|x| modulus.subtract(x, list.entry(1))), (&a + m - &b) % m);
            assert_eq!(after(&|x| modulus.negate(x)), (m - &a) % m);
            assert_eq!(after(&|x| modulus.multiply(x, list.entry(1))), &a * &b % m);
            assert_eq!(after(&|x| modulus.shift_up(x, k)), &a * &power % m);
            assert_eq!(after(&|x| modulus.shift_down(x, k)), &a / &power);
            if !(&a % p).is_zero() {
                assert_eq!(after(&|x| modulus.invert(x)) * &a % m, BigUint::from(1u8));
            }
            let (multiple, mut residue) = (&a * &power % m, vec![0; modulus.words()]);
            modulus.encode(&multiple, &mut residue);
            let valuation = modulus.valuation(&residue);
            let divides = |k| (&multiple % integer::power(p, k)).is_zero();
            assert!(
                divides(valuation) && (valuation == modulus.digits() || !divides(valuation + 1))
            );
        }
    }
}

/// A list of one of the shapes that the convolution treats apart.
fn exponents(random: &mut Pcg64, length: usize) -> Vec<i64> {
    let mut below = |bound: i64| (random.next_u64() >> 1) as i64 % bound;
    let (shape, noise, slope) = (below(9), [1, 1, 3, 40][below(4) as usize], below(41) - 20);
    let (rarity, step) = ([2, 30, 1000][below(3) as usize], 2 + below(2));
    let entry = |i: i64| {
        let trend = match shape {
            0 => 0,
            1 => (slope * i).div_euclid(6),
            2 => (i - 9 * slope).pow(2) / 50,
            3 => -(i - 9 * slope).pow(2) / 50,
            4 => slope * i / 3 - if below(rarity) == 0 { below(500) } else { 0 },
            5 if below(rarity) == 0 => return INFINITY + slope,
            6 if below(rarity) != 0 => return INFINITY,
            7 if (i + slope) % step != 0 => return INFINITY,
            8 => below(1 << (20 + slope)),
            _ => slope,
        };
        trend + below(noise)
    };
    (0..length as i64).map(entry).collect()
}

#[test]
fn the_min_plus_convolution_is_exact() {
    let mut random = Pcg64::seed_from_u64(3);
    for trial in 0..600 {
        let most = if trial % 6 == 0 { 4000 } else { [6, 80, 700][trial % 3] };
        let [m, n, first, count] = [1, 1, 1, 2].map(|k| random.next_u32() as usize % (k * most));
        let (a, b) = (exponents(&mut random, m), exponents(&mut random, n));
        let first = if trial % 4 < 2 { 0 } else { first };
        let mut least =
            if trial % 5 == 0 { exponents(&mut random, count) } else { vec![INFINITY; count] };
        let mut expected = least.clone();
        for (i, &x) in a.iter().enumerate().filter(|(_, x)| is_finite(**x)) {
            for (j, &y) in b.iter().enumerate().filter(|(_, y)| is_finite(**y)) {
                if let Some(entry) = expected.get_mut((i + j).wrapping_sub(first)) {
                    *entry = (*entry).min(x + y);
                }
            }
        }
        lower_to_min_plus(&mut least, first, &a, &b);
        assert_eq!(least, expected, "trial {trial}");
    }
}
