//! The zeta function of a curve of genus 2 over F_p, and Coleman integrals on it, by Kedlaya's
//! algorithm.
//!
//! Frobenius acts on the forms x^i·dx/y of y² = f(x), and its characteristic polynomial is the
//! numerator of the zeta function. Reducing an image to those forms divides by p many times, but
//! nearly all of that cancels. A lattice finds this out by itself, and a sketched one cheaply.
//!
//! If f is exact, intervals can pay for those divisions with a higher cap. If it is not, they cannot.
//!
//! `cargo run --release --example kedlaya`

use std::time::Instant;

use zpl_runtime::prelude::*;
use zpl_runtime::{PowerSeries, Tail};

/// x⁵ + 3x⁴ + x³ + 4x² + x + 5, lowest degree first.
const CURVE: [i64; 6] = [5, 1, 4, 1, 3, 1];
const DEGREE: usize = CURVE.len() - 1;

/// A point of the curve, whose y is a unit.
struct Point {
    x: Padic,
    y: Padic,
}

/// The form Σ cᵢ·x^i·dx/y + dh.
struct Reduced {
    coordinates: Vec<Padic>,
    /// h at each point that was asked for.
    primitive: Vec<Padic>,
}

/// The characteristic polynomial of Frobenius to about `terms` digits, lowest degree first, for a
/// prime p ≥ 7 of good reduction.
pub fn frobenius_polynomial(ring: &Ring, terms: u32) -> Result<Vec<Padic>, Error> {
    let images = frobenius(&Polynomial::from_integers(ring, CURVE)?, terms, &[])?;
    Ok(matrix(&images)?.charpoly()?.coefficients().to_vec())
}

/// The integrals of the forms x^i·dx/2y between the points above the two `ends`, for a monic f.
#[track_precision]
fn coleman_integrals(f: &Polynomial, ends: [i64; 2], terms: u32) -> Result<Vec<Padic>, Error> {
    let ring = f.ring();
    let point = |x: i64| Ok::<_, Error>(Point { x: ring.exact(x), y: f.evaluate(&x)?.sqrt()? });
    let points = [point(ends[0])?, point(ends[1])?];
    let images = frobenius(f, terms, &points)?;

    // Frobenius φ moves a point within its disc, where a form is a power series. The integrals I
    // from P to Q satisfy I + ∫(Q to φQ) − ∫(P to φP) = M·I + h(Q) − h(P).
    let mut sides = Vec::new();
    for (i, image) in images.iter().enumerate() {
        let at = |end: usize| {
            let start = &points[end].x;
            let x = PowerSeries::variable(ring, terms as usize)? + start;
            let form = x.powi(i) / f.substitute(&x)?.sqrt()?;
            let step = start.powi(ring.prime()) - start;
            Ok::<_, Error>(
                form.integral().evaluate(&step, Tail::Logarithmic)? - image.primitive[end],
            )
        };
        sides.push((at(1)? - at(0)?) / 2);
    }
    (matrix(&images)? - 1).solve(&sides)
}

fn matrix(images: &[Reduced]) -> Result<Matrix, Error> {
    Matrix::from_rows(images.iter().map(|image| image.coordinates.clone()).collect())
}

/// The images of the forms x^i·dx/y under Frobenius, to about `terms` digits.
#[track_precision]
fn frobenius(f: &Polynomial, terms: u32, points: &[Point]) -> Result<Vec<Reduced>, Error> {
    let p = u32::try_from(f.ring().prime()).expect("p is small");
    let x = Polynomial::variable(f.ring());

    // The image of 1/y is y^−p·Σ C(−1/2, k)·(e/y^2p)^k, with e = f(x^p) − f^p. Over one
    // denominator it is `series`/y^pole.
    let f_to_p = f.pow(p)?;
    let e = f.compose(&x.pow(p)?)? - &f_to_p;
    let mut term = x.pow(0)?;
    let mut series = term.clone();
    for k in 1..i64::from(terms) {
        term = term * &e * (1 - 2 * k) / (2 * k);
        series = series * &f_to_p + &term;
    }
    let pole = p * (2 * terms - 1);

    // Term k is a multiple of p^(k + 1), and its reduction loses 1 + ⌊log_p(2k + 1)⌋ digits.
    let digits = i64::from(terms - (2 * terms + 1).ilog(p));
    let mut images = Vec::new();
    for i in 1..DEGREE as u32 {
        let mut image = reduce(x.pow(p * i - 1)? * &series * p, pole, f, points)?;
        for c in image.coordinates.iter_mut().chain(&mut image.primitive) {
            *c = c.add_bigoh(digits);
        }
        images.push(image);
    }
    Ok(images)
}

/// The form a·dx/y^`pole`.
#[track_precision]
fn reduce(
    mut a: Polynomial,
    pole: u32,
    f: &Polynomial,
    points: &[Point],
) -> Result<Reduced, Error> {
    let slope = f.derivative();
    let over_slope = slope.inverse_mod(f)?;
    let mut primitive: Vec<_> = points.iter().map(|_| f.ring().zero()).collect();
    for s in (3..=pole).rev().step_by(2) {
        // If a = u·f + v·f′ and w = 2v/(s − 2), then a·dx/y^s = (u + w′)·dx/y^(s − 2) − d(w/y^(s − 2)).
        let (quotient, rest) = a.quo_rem(f)?;
        let v = &rest * &over_slope % f;
        a = quotient + (rest - &v * &slope) / f + v.derivative() * 2 / (s - 2);
        for (h, Point { x, y }) in primitive.iter_mut().zip(points) {
            *h -= 2 * v.evaluate(x)? / (s - 2) / y.powi(s - 2);
        }
    }
    // d(2x^m·y) = (2m·x^(m − 1)·f + x^m·f′)·dx/y removes the term of degree m + 4.
    let (mut a, f) = (a.coefficients().to_vec(), f.coefficients());
    while a.len() >= DEGREE {
        let m = a.len() - DEGREE;
        let factor = a.pop().expect("a is not empty") / (2 * m + DEGREE);
        for j in usize::from(m == 0)..DEGREE {
            a[m + j - 1] -= factor * f[j] * (2 * m + j);
        }
        for (h, Point { x, y }) in primitive.iter_mut().zip(points) {
            *h += 2 * factor * x.powi(m) * y;
        }
    }
    Ok(Reduced { coordinates: a, primitive })
}

fn zeta_function() -> Result<(), Error> {
    // PARI's `hyperellcharpoly(Mod(1, 11) * f)`.
    const EXPECTED: [i64; 5] = [121, 66, 22, 6, 1];
    let exact = [Model::Interval, Model::LatticeCap, Model::LatticeProved].map(|m| Ring::qp(11, m));
    for builder in exact.into_iter().chain([Ring::qp(11, Model::LatticeProved).sketched(1)]) {
        let ring = builder.relative_cap(12).print_mode(PrintMode::Terse).build()?;
        let start = Instant::now();
        let coefficients = frobenius_polynomial(&ring, 8)?;
        println!("{ring}, {:.0?}\n  {:?}", start.elapsed(), &coefficients[..4]);
        assert!(coefficients == EXPECTED);
        if ring.model() == Model::LatticeProved {
            assert!(coefficients.iter().all(|c| c.precision_absolute() >= 7));
        }
    }
    println!("The numerator of the zeta function has the coefficients {EXPECTED:?}, from T⁴ down.");
    Ok(())
}

fn integrals() -> Result<(), Error> {
    // SageMath's `coleman_integrals_on_basis` on the exact curve, modulo 11¹⁰.
    const EXPECTED: [i64; 4] = [17641792652, 23231344444, 24140158401, 3860291684];
    println!("\nColeman integrals from (1, √15) to (2, √111):");
    let (interval, proved) = (Model::Interval, Model::LatticeProved);
    for (digits, model, cap) in [
        (None, proved, 14),
        (None, interval, 28),
        (Some(8), proved, 14),
        (Some(8), interval, 28),
        (Some(8), interval, 112),
    ] {
        let ring = Ring::qp(11, model).relative_cap(cap).print_mode(PrintMode::Terse).build()?;
        let lower =
            CURVE[..DEGREE].iter().map(|&c| digits.map_or(ring.exact(c), |n| ring.approx(c, n)));
        let f = Polynomial::new(&ring, lower.chain([ring.one()]))?;
        println!("{}, {ring}", digits.map_or("exact".into(), |n| format!("{n} digits")));
        match coleman_integrals(&f, [1, 2], 10) {
            Ok(integrals) => {
                println!("  {integrals:?}");
                assert_eq!(ring.number_of_guesses(), 0);
                assert!(
                    integrals == EXPECTED && integrals.iter().all(|c| c.precision_absolute() >= 8)
                );
            }
            Err(error) if model == interval && digits.is_some() => println!("  {error}"),
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    zeta_function()?;
    integrals()
}
