//! A product of polynomials or of matrices is one step. It holds the exact product, and is the variable
//! that a dot product for each output would be.

use fastrand::Rng;
use num_traits::Zero;
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, Fraction};

use crate::hold;
use crate::rational::{Rational, power, rational};
use crate::sample::prime;
use crate::trials::seeds;

fn draw_ring(rng: &mut Rng) -> Ring {
    let p: BigInt =
        ["2", "2", "3", "7", "101", "618970019642690137449562111"][rng.usize(..6)].parse().unwrap();
    let is_small = p.bits() < 8;
    let model = [Model::Interval, Model::LatticeProved, Model::LatticeProved, Model::LatticeCap];
    let mut builder = Ring::qp(p, model[rng.usize(..4)]);
    if rng.u8(..5) > 0 {
        builder = builder.sketched(1).seed(rng.u64(..));
    }
    builder = match rng.u8(..4) {
        0 => builder.relative_cap(rng.i64(1..5)),
        1 if is_small => builder.relative_cap([40, 70, 130, 350][rng.usize(..4)]),
        _ if is_small => builder,
        _ => builder.relative_cap(5),
    };
    if rng.bool() { builder.no_absolute_cap() } else { builder }.build().unwrap()
}

/// Inputs, and an exact point of their balls.
#[derive(Default)]
struct List {
    numbers: Vec<Padic>,
    point: Vec<Rational>,
}

impl List {
    /// Whether input `i` is exactly zero, which takes no guess.
    fn is_zero(&self, i: usize) -> bool {
        let ring = self.numbers[i].ring();
        let guesses = ring.number_of_guesses();
        self.numbers[i].is_zero() && ring.number_of_guesses() == guesses
    }
}

/// Flat, graded or ragged inputs in rows of this width, some of them exact, zero, or correlated.
fn draw_list(rng: &mut Rng, ring: &Ring, count: usize, width: usize) -> List {
    let p = &prime(ring);
    let digits = [1, 2, 5, ring.relative_cap() - 1, 1000][rng.usize(..5)].max(1);
    let [across, down] = [(); 2].map(|()| [0, 0, 0, 0, 2, -2, 1, 6][rng.usize(..8)]);
    let [spread, jag, zeros, sums] = [(); 4].map(|()| [0, 0, 0, 3][rng.usize(..4)]);
    let mut list = List::default();
    for k in 0..count {
        let grade = (across * (k % width) as i64 + down * (k / width) as i64) / 2;
        let shift = grade + rng.i64(0..=spread);
        let unit = if rng.u8(..8) == 0 { rng.i64(-2..=2) } else { rng.i64(..) };
        let centre = rational(unit) * power(p, shift);
        let [above, below] = [centre.numer(), centre.denom()].map(|n| n.to_string());
        let value =
            Fraction::new(above.parse::<BigInt>().unwrap(), below.parse::<BigInt>().unwrap());
        let precision = grade + digits + rng.i64(0..=jag);
        let (mut number, mut point) = match rng.i64(0..10) < zeros {
            true => (ring.zero(), Rational::zero()),
            false if digits == 1000 => (ring.exact(value.unwrap()), centre),
            false => {
                let offset = rational(rng.i64(-9..=9)) * power(p, precision);
                (ring.approx(value.unwrap(), precision), centre + offset)
            }
        };
        if k > 0 && rng.i64(0..6) < sums {
            (number, point) = (number - &list.numbers[k - 1], point - &list.point[k - 1]);
        }
        list.numbers.push(number);
        list.point.push(point);
    }
    list
}

/// The indices of the two factors of each product in an output.
type Pairs = Vec<[usize; 2]>;

fn check(outputs: &[Padic], [x, y]: [&List; 2], pairs: &[Pairs], case: &str) {
    let ring = x.numbers[0].ring();
    assert_eq!(outputs.len(), pairs.len(), "{case}");
    let dot = |pairs: &Pairs| {
        ring.dot(pairs.iter().map(|&[i, j]| (&x.numbers[i], &y.numbers[j]))).unwrap()
    };
    for (k, (output, pairs)) in outputs.iter().zip(pairs).enumerate() {
        let (first, second) = (dot(pairs), dot(pairs));
        let case = format_args!("{case}, {ring}, output {k}: {output:?} against {first:?}");
        assert!(*output == first, "{case}");
        assert!(output.precision_absolute() >= first.precision_absolute(), "{case}");
        // A dot product counts the error that an absolute cap gives to a zero.
        if pairs.iter().all(|&[i, j]| !x.is_zero(i) && !y.is_zero(j)) {
            assert_eq!(output.precision_absolute(), first.precision_absolute(), "{case}");
            assert_eq!(output.is_precision_capped(), first.is_precision_capped(), "{case}");
            // In a lattice the errors of the inputs cancel, and leave two generators.
            let [own, least] = [output, &second].map(|it| (it - &first).precision_absolute());
            assert!(own >= least, "{case}");
        }
        if ring.model() != Model::LatticeCap && k % 11 == 0 {
            let exact = pairs.iter().map(|&[i, j]| &x.point[i] * &y.point[j]).sum();
            assert!(hold(std::slice::from_ref(output), &[exact]), "{case}");
        }
    }
}

#[test]
fn a_product_of_polynomials_is_its_dot_products() {
    for (seed, ref mut rng) in seeds(60) {
        let ring = &draw_ring(rng);
        let [m, n] = [(); 2].map(|()| rng.usize(12..70));
        let (x, other) = (draw_list(rng, ring, m, m), draw_list(rng, ring, n, n));
        let (y, n) = if rng.u8(..4) == 0 { (&x, m) } else { (&other, n) };
        let [f, g] = [&x, y].map(|it| Polynomial::new(ring, it.numbers.clone()).unwrap());
        let pairs = |k: usize| {
            let pairs = (k.saturating_sub(n - 1)..m.min(k + 1)).map(|i| [i, k - i]);
            pairs.filter(|&[i, j]| !x.is_zero(i) && !y.is_zero(j)).collect()
        };
        let product = f * g;
        let outputs: Vec<Padic> = (0..m + n - 1).map(|k| product.coefficient(k)).collect();
        let pairs: Vec<Pairs> = (0..m + n - 1).map(pairs).collect();
        check(&outputs, [&x, y], &pairs, &format!("seed {seed}"));
    }
}

#[test]
fn a_product_of_matrices_is_its_dot_products() {
    for (seed, ref mut rng) in seeds(50) {
        let ring = &draw_ring(rng);
        let [rows, inner, columns] = [(); 3].map(|()| rng.usize(7..18));
        let x = draw_list(rng, ring, rows * inner, inner);
        let y = draw_list(rng, ring, inner * columns, columns);
        let a = Matrix::from_fn(ring, rows, inner, |i, j| x.numbers[i * inner + j].clone());
        let b = Matrix::from_fn(ring, inner, columns, |i, j| y.numbers[i * columns + j].clone());
        let pairs =
            |k| (0..inner).map(|l| [k / columns * inner + l, l * columns + k % columns]).collect();
        let pairs: Vec<Pairs> = (0..rows * columns).map(pairs).collect();
        check((a.unwrap() * b.unwrap()).entries(), [&x, &y], &pairs, &format!("seed {seed}"));
    }
}

/// (1 + x + … + xⁿ⁻¹)² has the coefficients 1, 2, …, n, …, 2, 1, and takes n² products one by one.
#[test]
fn a_dense_product_may_pass_the_limit_on_scalar_products() {
    let (ring, n) = (Ring::zp(7, Model::Interval).build().unwrap(), 40_000);
    let f = Polynomial::new(&ring, vec![ring.approx(1, 10); n]).unwrap();
    let square = &f * &f;
    for (k, c) in square.coefficients().iter().enumerate() {
        assert!(*c == (k + 1).min(2 * n - 1 - k) && c.precision_absolute() == 10);
    }
}
