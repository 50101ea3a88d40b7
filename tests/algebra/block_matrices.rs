//! Determinants, systems and characteristic polynomials as one step each. They hold the exact values,
//! have the columns that scalar steps give, and no fewer digits.

use fastrand::Rng;
use num_traits::Zero;
use zpl_runtime::BigInt;
use zpl_runtime::prelude::*;

use crate::charpoly::berkowitz;
use crate::rational::Ball;
use crate::square_samples::{KINDS, Kind, Sample, draw_matrix, draw_ring, invariants};
use crate::trials::seeds;
use crate::{PROVED, variants};

/// Whether the ball of `x` holds `above`/`below`.
fn holds(x: &Padic, above: &BigInt, below: &BigInt) -> bool {
    let Ball { p, centre, precision } = Ball::of(x);
    let read = |n: &dyn ToString| n.to_string().parse::<BigInt>().unwrap();
    let (p, numerator, denominator) = (read(&p), read(centre.numer()), read(centre.denom()));
    let (error, mut scale) = (numerator * below - above * &denominator, denominator * below);
    let Some(mut precision) = precision else { return error.is_zero() };
    while (&scale % &p).is_zero() {
        (scale, precision) = (scale / &p, precision + 1);
    }
    (error % p.pow(precision.max(0) as u32)).is_zero()
}

/// Matrices on both sides of the size from which steps are blocks, in rings with proved digits.
fn trials(count: u64, check: impl Fn(&mut Rng, &Ring, &Sample, &str)) {
    for (seed, ref mut rng) in seeds(count) {
        let ring =
            std::iter::repeat_with(|| draw_ring(rng)).find(|it| PROVED.contains(&it.model()));
        let (ring, n) = (&ring.unwrap(), [3, 5, 9, 10, 10, 11, 13][rng.usize(..7)]);
        let kind = KINDS[seed as usize % KINDS.len()];
        let sample = draw_matrix(rng, ring, n, kind);
        check(rng, ring, &sample, &format!("seed {seed}, {kind:?}, {ring}"));
    }
}

fn power(ring: &Ring, k: usize) -> BigInt {
    ring.prime().to_string().parse::<BigInt>().unwrap().pow(k as u32)
}

/// c₁ to cₙ.
fn coefficients(matrix: &Matrix) -> Vec<Padic> {
    let charpoly = matrix.charpoly().unwrap();
    (0..matrix.nrows()).rev().map(|degree| charpoly.coefficient(degree)).collect()
}

fn by_steps(matrix: &Matrix) -> Vec<Padic> {
    berkowitz(matrix.entries(), |a, b| matrix.ring().dot(a.iter().zip(b)).unwrap())
}

/// A difference of two ways to one value holds zero only if their joint precision is right.
#[test]
fn determinants_and_charpolys_hold_the_exact_ones() {
    trials(96, |_, ring, Sample { matrix, point, shift }, case| {
        let (exact, n) = (invariants(point).0, matrix.nrows());
        let (found, slow) = (coefficients(matrix), by_steps(matrix));
        for (k, (c, slow)) in found.iter().zip(&slow).enumerate() {
            assert!(holds(c, &exact[k], &power(ring, *shift as usize * (k + 1))), "{case}: {k}");
            assert!(c == slow, "{case}: {k}");
            assert!(c.precision_absolute() >= slow.precision_absolute(), "{case}: {k}");
        }
        let determinant = matrix.determinant().unwrap() * if n % 2 == 0 { 1 } else { -1 };
        assert!(holds(&determinant, &exact[n - 1], &power(ring, *shift as usize * n)), "{case}");
        assert!(determinant == found[n - 1] && determinant == slow[n - 1], "{case}");
    });
}

#[test]
fn inverses_and_solutions_hold_the_exact_ones() {
    trials(96, |rng, ring, Sample { matrix, point, shift }, case| {
        let Ok(inverse) = matrix.inverse() else { return };
        let ((exact, adjugate), n) = (invariants(point), matrix.nrows());
        let (scale, below) = (power(ring, *shift as usize), -&exact[n - 1]);
        assert!(!below.is_zero(), "{case}");
        for (x, above) in inverse.entries().iter().zip(&adjugate) {
            assert!(holds(x, &(above * &scale), &below), "{case}");
        }
        assert!(matrix * &inverse == Matrix::identity(ring, n).unwrap(), "{case}");

        let (kind, count) = (KINDS[rng.usize(..KINDS.len())], [1, 3][rng.usize(..2)]);
        let sides = draw_matrix(rng, ring, n, kind);
        let b = Matrix::from_fn(ring, n, count, |i, j| sides.matrix[(i, j)].clone()).unwrap();
        let solution = matrix.solve_right(&b).unwrap();
        let below = below * power(ring, sides.shift as usize);
        for (at, x) in solution.entries().iter().enumerate() {
            let term = |k: usize| &adjugate[at / count * n + k] * &sides.point[k * n + at % count];
            assert!(holds(x, &((0..n).map(term).sum::<BigInt>() * &scale), &below), "{case}");
        }
        assert!(matrix * &solution == b && inverse * b == solution, "{case}");
    });
}

/// The errors of the inputs cancel between two ways to one value, and leave the terms of order two.
/// On a steep grading, cₖ is the leading minor of −A to all its digits.
#[test]
fn a_step_has_the_differential_of_scalar_steps() {
    let n = 10;
    for (slope, cap) in [(0, 39), (1, 120), (500, 39)] {
        let builder = Ring::qp(3, Model::LatticeProved).no_absolute_cap().relative_cap(cap);
        for ring in &[builder.clone(), builder.sketched(1)].map(|it| it.build().unwrap()) {
            let rng = &mut Rng::with_seed(slope as u64);
            let digits = if slope == 1 { 60 } else { 20 };
            let entry = |i: usize, _| ring.approx(rng.i64(..), digits) * power(ring, i * slope);
            let matrix = &Matrix::from_fn(ring, n, n, entry).unwrap();
            let cancel = |a: &[Padic], b: &[Padic]| {
                let gain = |x: &Padic| x.precision_absolute().finite().unwrap() + 6;
                a.iter().zip(b).all(|(a, b)| a == b && (a - b).precision_absolute() >= gain(a))
            };
            let minor =
                |k| Matrix::from_fn(ring, k, k, |i, j| -&matrix[(i, j)]).unwrap().determinant();
            let minors: Vec<Padic> = (1..=n).map(|k| minor(k).unwrap()).collect();
            let other = if slope > 1 { minors.clone() } else { by_steps(matrix) };
            assert!(cancel(&coefficients(matrix), &other), "{ring}, slope {slope}");
            assert!(
                cancel(&coefficients(matrix)[n - 1..], &minors[n - 1..]),
                "{ring}, slope {slope}"
            );
            let again = matrix.inverse().unwrap().inverse().unwrap();
            assert!(cancel(again.entries(), matrix.entries()), "{ring}, slope {slope}");
        }
    }
}

/// The determinant of the rows before they are scaled is −195, which is 29 modulo 2⁵.
#[test]
fn a_small_graded_charpoly_ends_in_the_determinant() {
    let rows = [[1, 2, 4, 6], [3, 1, 2, 2], [5, 7, 1, 4], [1, 3, 5, 1]];
    for ring in variants(|model| Ring::qp(2, model).relative_cap(200).no_absolute_cap()) {
        let entry = |i: usize, j: usize| ring.approx(rows[i][j], 5) * (1i64 << (10 * i));
        let constant =
            Matrix::from_fn(&ring, 4, 4, entry).unwrap().charpoly().unwrap().coefficient(0);
        assert_eq!(constant.to_string(), format!("{} + O(2^65)", 29u128 << 60), "{ring}");
    }
}

/// Row i is a multiple of p^(slope·i), with 20 digits from there on. So cₖ is a multiple of
/// p^(slope·(0 + 1 + … + k − 1)), and has 20 digits from there on too.
#[test]
fn a_graded_charpoly_has_the_digits_of_its_entries() {
    let (n, rng) = (20, &mut Rng::with_seed(1));
    for (p, slope) in [(7, 1), (2, 3)] {
        let builder = |model| Ring::qp(p, model).no_absolute_cap();
        for ring in variants(builder).iter().filter(|ring| PROVED.contains(&ring.model())) {
            let grade = |at: usize| slope * (at / n);
            let point: Vec<_> = (0..n * n).map(|at| power(ring, grade(at)) * rng.i64(..)).collect();
            let entry = |at: usize| ring.approx(point[at].clone(), grade(at) as i64 + 20);
            let found =
                coefficients(&Matrix::from_fn(ring, n, n, |i, j| entry(i * n + j)).unwrap());
            for (k, (c, exact)) in found.iter().zip(invariants(&point).0).enumerate() {
                assert!(holds(c, &exact, &1.into()), "{ring}: {k}");
                assert!(
                    c.precision_absolute() >= (slope * k * (k + 1) / 2 + 20) as i64,
                    "{ring}: {k}"
                );
            }
        }
    }
}

/// A step makes one variable for each output, where scalar steps make about n³.
#[test]
fn flat_and_graded_matrices_take_one_step() {
    let n = 24;
    for (seed, kind) in [Kind::Flat, Kind::Graded, Kind::Smith].into_iter().enumerate() {
        for model in PROVED {
            let ring = &Ring::qp(7, model).sketched(1).no_absolute_cap().build().unwrap();
            let rng = &mut Rng::with_seed(seed as u64);
            let mut random = |grade: &dyn Fn(usize) -> usize| {
                let entry = |i, _| ring.approx(rng.i64(..), 20) * power(ring, grade(i));
                Matrix::from_fn(ring, n, n, entry).unwrap()
            };
            let matrix = match kind {
                Kind::Graded => random(&|i| i),
                Kind::Smith => random(&|_| 0) * random(&|i| usize::from(i >= n / 2)),
                _ => random(&|_| 0),
            };
            let before = ring.created_variables();
            let _results = (
                matrix.determinant().unwrap(),
                matrix.inverse().unwrap(),
                matrix.charpoly().unwrap(),
            );
            assert!(ring.created_variables() - before <= 2 * (n * n + n + 4), "{kind:?}, {ring}");
        }
    }
}

/// A product through `rank` dimensions has that rank.
#[test]
fn a_kernel_by_block_steps_is_that_of_elimination() {
    for (seed, ref mut rng) in seeds(12) {
        let [height, width, rank] =
            [[10, 14, 10], [15, 13, 11], [12, 10, 10], [9, 12, 9]][seed as usize % 4];
        let (p, digits) = ([2, 3, 7][seed as usize % 3], [12, 1, 2][rng.usize(..3)]);
        let [left, right] = [height, width]
            .map(|count| (0..count * rank).map(|_| rng.i64(0..1000)).collect::<Vec<_>>());
        let exact = |i: usize, j: usize| {
            (0..rank).map(|k| left[i * rank + k] * right[j * rank + k]).sum::<i64>()
        };
        // A float takes no block step.
        let [interval, sketched, by_steps] =
            [Model::Interval, Model::LatticeProved, Model::LatticeFloat].map(|model| {
                let ring = Ring::qp(p, model).sketched(1).build().unwrap();
                let matrix =
                    Matrix::from_fn(&ring, height, width, |i, j| ring.approx(exact(i, j), digits))
                        .unwrap();
                let (found, basis) = (matrix.rank().unwrap(), matrix.right_kernel().unwrap());
                assert!(
                    found + basis.ncols() == width && (found == rank || digits < 12),
                    "seed {seed}"
                );
                let guesses = ring.number_of_guesses();
                assert_eq!(guesses, 2 * (height - found) * (width - found), "seed {seed}");
                assert!((&matrix * &basis).entries().iter().all(Padic::is_zero), "seed {seed}");
                basis.entries().iter().map(Ball::of).collect::<Vec<_>>()
            });
        for ((a, b), c) in interval.iter().zip(&sketched).zip(&by_steps).filter(|_| digits == 12) {
            assert!(a.contains(&c.centre) && b.contains(&c.centre), "seed {seed}");
            assert!(b.precision >= a.precision || a.precision.is_none(), "seed {seed}");
        }
    }
}

/// The floors of its coefficients pass the limit on exponents, but each coefficient is 0.
#[test]
fn a_nilpotent_matrix_with_a_huge_entry_has_a_charpoly() {
    let ring = &Ring::qp(7, Model::Interval).build().unwrap();
    let huge = ring.approx(7, 10).pow(-400_000_000).unwrap();
    let entry = |i, j| if (i, j) == (0, 9) { huge.clone() } else { ring.exact(0) };
    let found = coefficients(&Matrix::from_fn(ring, 10, 10, entry).unwrap());
    assert!(found.iter().all(Padic::is_zero) && ring.number_of_guesses() == 0);
}
