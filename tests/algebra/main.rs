//! Matrices, polynomials, series and Gröbner bases.

#[path = "../support/cases.rs"]
mod cases;
#[path = "../support/rational.rs"]
mod rational;
#[path = "../support/trials.rs"]
mod trials;

mod algorithms;
mod bezout;
mod block_matrices;
mod block_products;
mod capped;
mod charpoly;
mod errors;
mod exact;
mod exact_groebner;
mod exact_linear;
mod factor_samples;
mod factors;
mod groebner;
mod guesses;
mod kernels;
mod limits;
mod long_factors;
mod long_series;
mod matrices;
mod memory;
mod paper;
mod pari;
mod polygons;
mod polynomials;
mod properties;
mod sample;
mod series;
mod square_samples;
mod vanishing;

use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, ErrorKind, RingBuilder};

use rational::{Ball, Rational};

/// The models that give the optimal digits where the first-order approximation holds.
const FIRST_ORDER: [Model; 2] = [Model::LatticeCap, Model::LatticeFloat];

/// The models whose digits are always right.
const PROVED: [Model; 2] = [Model::Interval, Model::LatticeProved];

/// Z_p in terse mode with the default caps, in every model.
fn rings(p: u32) -> impl Iterator<Item = Ring> {
    let ring = move |&model| cases::build(Ring::zp(p, model).print_mode(PrintMode::Terse));
    Model::ALL.iter().map(ring)
}

/// A ring in terse mode for every model, and a sketched one for every model with a lattice.
fn variants(builder: impl Fn(Model) -> RingBuilder) -> Vec<Ring> {
    let lattices = Model::ALL.iter().filter(|&&model| model != Model::Interval);
    let sketched = lattices.map(|&model| builder(model).sketched(1).seed(1));
    let builders = Model::ALL.iter().map(|&model| builder(model)).chain(sketched);
    builders.map(|builder| builder.print_mode(PrintMode::Terse).build().unwrap()).collect()
}

/// Those of a reference case.
fn case_rings(p: &str, cap: i64) -> Vec<Ring> {
    let p: BigInt = p.parse().unwrap();
    variants(|model| Ring::qp(p.clone(), model).relative_cap(cap).absolute_cap(2 * cap))
}

fn parse_all(ring: &Ring, texts: &[String]) -> Vec<Padic> {
    texts.iter().map(|text| ring.parse(text).unwrap()).collect()
}

/// The monic polynomial with these lower coefficients.
fn parse_monic(ring: &Ring, lower: &[String]) -> Polynomial {
    Polynomial::new(ring, parse_all(ring, lower).into_iter().chain([ring.exact(1)])).unwrap()
}

/// Whether the numbers print as the `optimal` texts; in a proved model, with some of their digits.
fn have_digits(numbers: &[Padic], optimal: &[String]) -> bool {
    let has_digits = |(x, text): (&Padic, &String)| {
        let (own, best) = (Ball::of(x), Ball::read(&x.ring().prime().to_string(), text));
        let is_part = own.contains(&best.centre) && own.precision <= best.precision;
        own == best || PROVED.contains(&x.ring().model()) && is_part
    };
    numbers.len() == optimal.len() && numbers.iter().zip(optimal).all(has_digits)
}

/// Whether each number holds its exact value.
fn hold(numbers: &[Padic], truth: &[Rational]) -> bool {
    numbers.len() == truth.len() && numbers.iter().zip(truth).all(|(x, t)| Ball::of(x).contains(t))
}

/// Asserts that the result is an error of this kind, whose message has these `words`.
#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, kind: ErrorKind, words: &str) {
    let Err(error) = result else { panic!("no error says {words:?}") };
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

fn matrix<const N: usize>(ring: &Ring, rows: &[[i64; N]], precision: i64) -> Matrix {
    Matrix::from_fn(ring, rows.len(), N, |i, j| ring.approx(rows[i][j], precision)).unwrap()
}

fn polynomial(ring: &Ring, coefficients: &[i64], precision: i64) -> Polynomial {
    Polynomial::new(ring, coefficients.iter().map(|&c| ring.approx(c, precision))).unwrap()
}

fn texts(numbers: &[Padic]) -> Vec<String> {
    numbers.iter().map(Padic::to_string).collect()
}
