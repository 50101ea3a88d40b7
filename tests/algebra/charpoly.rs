//! Characteristic polynomials at the sizes where a linear system may replace Berkowitz's steps.

use std::iter::successors;
use std::ops::Sub;

use fastrand::Rng;
use zpl_runtime::prelude::*;

use crate::exact::size;
use crate::rational::{Ball, Rational, power, rational};
use crate::sample::{number, point};
use crate::trials::seeds;
use crate::{hold, variants};

/// Berkowitz's algorithm as in a textbook: the coefficients below the leading 1, the highest first.
pub fn berkowitz<T>(entries: &[T], dot: impl Fn(&[T], &[T]) -> T) -> Vec<T>
where
    T: Clone + Default + Sub<Output = T>,
{
    let rows: Vec<&[T]> = entries.chunks(size(entries)).collect();
    (0..rows.len()).fold(Vec::new(), |block, k| {
        let column: Vec<T> = rows[..k].iter().map(|row| row[k].clone()).collect();
        let images =
            successors(Some(column), |v| Some(rows[..k].iter().map(|row| dot(row, v)).collect()));
        let mut trips: Vec<T> = images.take(k).map(|v| dot(rows[k], &v)).collect();
        trips.reverse();
        trips.push(rows[k][k].clone());
        let coefficient = |i: usize| {
            let linear = block.get(i).cloned().unwrap_or_default() - trips[k - i].clone();
            if i == 0 { linear } else { linear - dot(&block, &trips[k + 1 - i..]) }
        };
        (0..=k).map(coefficient).collect()
    })
}

/// The same for a matrix that p makes integral, in integers.
fn exact_coefficients(entries: &[Rational], p: &Rational) -> Vec<Rational> {
    let integers: Vec<_> = entries.iter().map(|x| (x * p).to_integer()).collect();
    let scaled = berkowitz(&integers, |a, b| a.iter().zip(b).map(|(a, b)| a * b).sum());
    scaled.into_iter().zip(1..).map(|(c, k)| Rational::from(c) / power(p, k)).collect()
}

/// Entries at random, or with a structure that gives the coefficients more digits or fewer.
fn balls(rng: &mut Rng, p: &Rational, n: usize, kind: u64) -> Vec<Ball> {
    let ball = |index: usize| {
        let (i, j) = (index / n, index % n);
        let (shift, precision) = match kind {
            1 => (0, rng.i64(3..9)),
            2 => (i64::from(i < 3), 6),
            3 => (i64::from(j > i), 6),
            4 => (0, if i == n - 1 { 2 } else { 8 }),
            5 => (-i64::from(index == 40), 6),
            _ => (0, 6),
        };
        let centre = rational(rng.i64(0..1000)) * power(p, shift);
        Ball { p: p.clone(), centre, precision: Some(precision) }
    };
    (0..n * n).map(ball).collect()
}

#[test]
fn a_large_matrix_has_true_digits_and_no_fewer_than_without_divisions() {
    for (seed, ref mut rng) in seeds(6) {
        let (p, n) = ([7, 2, 5, 3][rng.usize(..4)], rng.usize(17..20));
        let balls = balls(rng, &rational(p), n, seed % 6);
        let exact: Vec<Rational> = balls.iter().map(|ball| point(rng, ball)).collect();
        let truth = exact_coefficients(&exact, &rational(p));
        for ring in variants(|model| Ring::qp(p, model)) {
            let m = Matrix::from_fn(&ring, n, n, |i, j| number(&ring, &balls[i * n + j])).unwrap();
            let mut found = m.charpoly().unwrap().coefficients()[..n].to_vec();
            found.reverse();
            assert!(hold(&found, &truth), "seed {seed}, {ring}");
            let slow = berkowitz(m.entries(), |a, b| ring.dot(a.iter().zip(b)).unwrap());
            for (x, slow) in found.iter().zip(slow) {
                assert!(x.precision_absolute() >= slow.precision_absolute(), "seed {seed}, {ring}");
            }
        }
    }
}
