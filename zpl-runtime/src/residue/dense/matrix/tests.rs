//! The kernels against schoolbook arithmetic on big integers.

use num_bigint::{BigInt, BigUint};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::Rng;

use super::super::{Dense, Modulus};
use super::tile::{self, Cell};
use super::{Decomposition, Factor, RowWeights, add_product, least_sums, min_plus, product};
use crate::residue::{INFINITY, integer, is_finite};

/// Primes and digits on both sides of each change of cell, of cut and of words.
const MODULI: [(u64, i64); 20] = [
    (2, 1),
    (2, 2),
    (7, 2),
    (3, 8),
    (32749, 1),
    (2, 15),
    (2, 16),
    (2, 29),
    (7, 11),
    (2, 32),
    (2, 58),
    (7, 22),
    (3, 40),
    (2, 64),
    (u64::MAX - 58, 1),
    (2, 65),
    (7, 44),
    (2, 128),
    (5, 100),
    (7, 300),
];

fn moduli() -> impl Iterator<Item = Modulus> {
    MODULI.into_iter().map(|(p, digits)| Modulus::new(&p.into(), digits))
}

fn dense(modulus: &Modulus, lanes: usize, values: &[BigUint]) -> Dense {
    let mut list = Dense::zeros(modulus, values.len() / lanes, lanes);
    for (words, value) in list.limbs.chunks_mut(modulus.words()).zip(values) {
        words.iter_mut().zip(value.iter_u64_digits()).for_each(|(word, x)| *word = x);
    }
    list
}

fn check_product(modulus: &Modulus, shape: [usize; 5], mut draw: impl FnMut() -> BigUint) {
    let [rows, inner, columns, a_lanes, b_lanes] = shape;
    let lanes = a_lanes.max(b_lanes);
    let [a, b, mut expected] =
        [rows * inner * a_lanes, inner * columns * b_lanes, rows * columns * lanes]
            .map(|count| (0..count).map(|_| draw()).collect::<Vec<_>>());
    let mut sum = dense(modulus, lanes, &expected);
    for (place, x) in expected.iter_mut().enumerate() {
        let (i, j, l) = (place / lanes / columns, place / lanes % columns, place % lanes);
        for k in 0..inner {
            *x += &a[(i * inner + k) * a_lanes + l % a_lanes]
                * &b[(k * columns + j) * b_lanes + l % b_lanes];
        }
        *x %= modulus.value();
    }
    let (a, b) = (dense(modulus, a_lanes, &a), dense(modulus, b_lanes, &b));
    add_product(modulus, &mut sum, Factor::new(&a, rows, inner), Factor::new(&b, inner, columns));
    assert!(sum == dense(modulus, lanes, &expected), "{shape:?} modulo {}", modulus.value());
}

#[test]
fn products_are_exact() {
    let random = &mut Pcg64::new(1, 1);
    let shapes = [
        [1, 1, 1, 1, 1],
        [2, 0, 3, 1, 1],
        [5, 4, 17, 1, 1],
        [18, 7, 2, 1, 1],
        [3, 3, 5, 17, 1],
        [5, 2, 2, 1, 17],
        [2, 64, 2, 9, 1],
        [2, 131, 1, 1, 3],
    ];
    for modulus in moduli() {
        for shape in shapes {
            check_product(&modulus, shape, || integer::random_below(random, modulus.value()));
            check_product(&modulus, shape, || modulus.value() - 1u8);
        }
    }
    let long = Modulus::new(&7u8.into(), 9000);
    check_product(&long, [2, 3, 2, 1, 2], || integer::random_below(random, long.value()));
}

#[test]
fn vector_tiles_are_the_portable_ones() {
    let random = &mut Pcg64::new(2, 1);
    for (cell, mask) in [(Cell::Whole, 0x1fff_ffff), (Cell::Halves, 0x0fff_0fff)] {
        let mut draw = || random.next_u32() & mask;
        let left: Vec<_> = (0..61).map(|_| std::array::from_fn(|_| draw())).collect();
        let right: Vec<_> = (0..61).map(|_| std::array::from_fn(|_| draw())).collect();
        assert_eq!(tile::multiply(cell, &left, &right), tile::portable(cell, &left, &right));
        assert_eq!(tile::in_avx2(cell, &left, &right), tile::portable(cell, &left, &right));
    }
}

#[test]
fn min_plus_is_the_least_term() {
    let random = &mut Pcg64::new(3, 1);
    for trial in 0..300 {
        let [rows, inner, columns] = [(); 3].map(|()| random.next_u32() as usize % 14);
        let (spread, slope) = ([1, 3, 50][trial % 3], [0, 4, -7, 1][trial % 4]);
        let mut draw = |count: usize, infinite: u32| -> Vec<i64> {
            let entry = |place: usize| match random.next_u32() % 8 < infinite {
                true => INFINITY,
                false => {
                    i64::from(random.next_u32() % spread) + slope * (place / inner.max(1)) as i64
                }
            };
            (0..count).map(entry).collect()
        };
        let infinite = trial as u32 % 7;
        let (a, b) = (draw(rows * inner, infinite), draw(inner * columns, infinite));
        let mut least = draw(rows * columns, 6);
        let mut expected = least.clone();
        for (place, x) in expected.iter_mut().enumerate() {
            let terms = (0..inner)
                .map(|k| a[place / columns * inner + k] + b[k * columns + place % columns]);
            *x = terms.filter(|&term| is_finite(term)).fold(*x, i64::min);
        }
        min_plus(&a, &b, inner, &mut least);
        assert_eq!(least, expected);
    }
}

/// A matrix in which entries of positive valuation, zeros and nearly equal rows are common.
fn uneven(modulus: &Modulus, n: usize, random: &mut Pcg64) -> Vec<BigUint> {
    let (mut entries, kind) = (Vec::<BigUint>::new(), random.next_u32() % 4);
    for place in 0..n * n {
        let valuation = [0, random.next_u32() % 3, random.next_u32() % 40, place as u32 / n as u32];
        let power = modulus.prime().pow(valuation[kind as usize]);
        let mut x = integer::random_below(random, modulus.value()) * power;
        if kind == 3 && place >= n {
            x += &entries[place - n];
        }
        entries.push(x % modulus.value());
    }
    entries
}

/// c₁ to cₙ over the integers, by Faddeev and Le Verrier's traces.
fn exact_charpoly(a: &[BigInt], n: usize) -> Vec<BigInt> {
    let (mut power, mut coefficients) = (a.to_vec(), Vec::new());
    for k in 1..=n {
        let c = -(0..n).map(|i| &power[i * n + i]).sum::<BigInt>() / k;
        (0..n).for_each(|i| power[i * n + i] += &c);
        let entry = |at: usize| (0..n).map(|m| &a[at / n * n + m] * &power[m * n + at % n]).sum();
        power = (0..n * n).map(entry).collect();
        coefficients.push(c);
    }
    coefficients
}

#[test]
fn decompositions_give_determinants_inverses_and_solutions() {
    let random = &mut Pcg64::new(4, 1);
    for (modulus, n) in moduli().flat_map(|m| [1, 2, 3, 5, 7, 7].map(|n| (m.clone(), n))) {
        let (entries, sides) = (uneven(&modulus, n, random), uneven(&modulus, n, random));
        let (a, b) = (dense(&modulus, 1, &entries), dense(&modulus, 1, &sides));
        let decomposition = Decomposition::new(&modulus, a.clone(), n);
        let divisors = decomposition.divisors();
        assert!(divisors.is_sorted());

        let signed: Vec<BigInt> = entries.iter().map(|x| -BigInt::from(x.clone())).collect();
        let unit = Modulus::decode(&decomposition.unit_of_determinant());
        let power = |k: i64| integer::power(modulus.prime(), k);
        let error =
            BigInt::from(unit * power(divisors.iter().sum())) - &exact_charpoly(&signed, n)[n - 1];
        let accuracy = modulus.digits() + divisors[..n - 1].iter().sum::<i64>();
        assert_eq!(integer::reduce(&error, &power(accuracy)), BigUint::ZERO);

        let square = |entries| Factor::new(entries, n, n);
        let inverse = decomposition.transposed_inverse(&modulus);
        let scalar = power(decomposition.last_divisor()) % modulus.value();
        let diagonal: Vec<_> = (0..n * n).map(|at| &scalar * u8::from(at / n == at % n)).collect();
        assert!(
            product(&modulus, square(&a), square(&inverse).transposed())
                == dense(&modulus, 1, &diagonal)
        );

        let solution = decomposition.solve(b);
        let scaled = |at: usize| &sides[at] * power(solution.shifts[at / n]) % modulus.value();
        let expected = dense(&modulus, 1, &(0..n * n).map(scaled).collect::<Vec<_>>());
        assert!(
            product(&modulus, square(&solution.transposed), square(&a).transposed()) == expected
        );

        let [left, right] = decomposition.row_operations(&modulus);
        let reduced = product(&modulus, square(&left), square(&a));
        assert!((0..n * n).all(|at| modulus.valuation(reduced.entry(at)) >= divisors[at / n]));
        assert!(product(&modulus, square(&right), square(&reduced)) == a);
    }
}

#[test]
fn graded_charpolys_have_all_their_relative_digits() {
    let random = &mut Pcg64::new(5, 1);
    let moduli = [(2, 1), (2, 5), (2, 64), (3, 2), (3, 38), (7, 22), (5, 60)];
    for trial in 0..840 {
        let (p, digits) = moduli[trial % moduli.len()];
        let (modulus, n) = (Modulus::new(&BigUint::from(p as u8), digits), 1 + trial % 8);
        let weights: Vec<i64> = (0..n as u32)
            .map(|i| [0, i, 9 * i, random.next_u32() % 3, random.next_u32() % 30][trial % 5].into())
            .collect();
        let (m, h) = (uneven(&modulus, n, random), uneven(&modulus, n, random));
        let mut graded = RowWeights::new(weights.clone());
        let (power, floors) = (|k: i64| BigInt::from(p).pow(k as u32), least_sums(&weights));
        let exact = |step: i64| -> Vec<BigInt> {
            let entry =
                |at: usize| BigInt::from(&m[at] + &h[at] * modulus.value().pow(3) * step as u8);
            let a: Vec<_> = (0..n * n).map(|at| entry(at) * power(weights[at / n])).collect();
            exact_charpoly(&a, n).iter().zip(&floors[1..]).map(|(c, &k)| c / power(k)).collect()
        };
        let residues = |values: Vec<BigInt>| {
            let values: Vec<_> =
                values.iter().map(|x| integer::reduce(x, modulus.value())).collect();
            Some(dense(&modulus, 1, &values))
        };
        let slopes = exact(1).into_iter().zip(exact(0)).map(|(a, b)| (a - b) / power(3 * digits));
        let (centre, direction) = (dense(&modulus, 1, &m), dense(&modulus, 1, &h));
        assert_eq!(graded.charpoly(&modulus, &centre), residues(exact(0)), "{trial}");
        assert_eq!(graded.derivative(&modulus, &centre, &direction), residues(slopes.collect()));
    }
}
