//! The computations of the paper, each for any model.

use zpl_runtime::prelude::*;
use zpl_runtime::{
    MultivariatePolynomial, MultivariateRing, PowerSeries, Random, RingBuilder, TermOrder,
};

/// The paper does not give its random inputs. With this seed the same things happen as there.
const SEED: u64 = 0;

/// The settings that the paper's digits need.
fn ring(builder: RingBuilder) -> Result<Ring, Error> {
    builder.relative_cap(30).print_mode(PrintMode::Digits).build()
}

/// Section 2.1: one operation, and the same split into several.
pub struct Elementary {
    pub x: Padic,
    pub triple: Padic,
    pub triple_by_sums: Padic,
    pub cube: Padic,
    pub cube_by_products: Padic,
}

#[track_precision]
pub fn elementary(model: Model) -> Result<Elementary, Error> {
    let x = ring(Ring::zp(3, model))?.approx(121, 5);
    Ok(Elementary {
        triple: 3 * x,
        triple_by_sums: x + x + x,
        cube: x.pow(3)?,
        cube_by_products: x * x * x,
        x,
    })
}

/// Sections 2.1 and 3.3: two numbers of unbalanced precision, their sum u and their difference v.
pub struct Unbalanced {
    pub ring: Ring,
    pub x: Padic,
    pub y: Padic,
    pub u: Padic,
    pub v: Padic,
}

#[track_precision]
pub fn unbalanced(model: Model) -> Result<Unbalanced, Error> {
    let ring = ring(Ring::zp(2, model))?;
    let (x, y) = (ring.approx(987, 10), ring.approx(21, 5));
    Ok(Unbalanced { ring, u: x + y, v: x - y, x, y })
}

/// Section 2.1: term `n` of SOMOS-4, from 1, 1, 1, 3 with 15 digits.
#[track_precision]
pub fn somos4(model: Model, n: usize) -> Result<Padic, Error> {
    let z2 = ring(Ring::zp(2, model))?;
    let [mut a, mut b, mut c, mut d] = [1, 1, 1, 3].map(|u| z2.approx(u, 15));
    for _ in 4..=n {
        (a, b, c, d) = (b, c, d, ((b * d + c * c) / a)?);
    }
    Ok(d)
}

/// Section 2.2: the product of 26 random 2×2 matrices with 5 digits.
pub fn matrix_product(model: Model) -> Result<Matrix, Error> {
    let (z2, mut random) = (ring(Ring::zp(2, model))?, Random::new(SEED));
    let mut draw = || Matrix::from_fn(&z2, 2, 2, |_, _| z2.random_element(&mut random, 5));
    let mut product = draw()?;
    for _ in 0..25 {
        product *= draw()?;
    }
    Ok(product)
}

/// Section 2.2: a random 3×3 matrix over Q_2, with 10 digits from valuations between −3 and 3.
pub fn random_matrix(model: Model) -> Result<Matrix, Error> {
    let (q2, mut random) = (ring(Ring::qp(2, model))?, Random::new(SEED));
    let shifts = [[-3, 1, -2], [0, 3, 1], [-1, 2, 0]];
    Matrix::from_fn(&q2, 3, 3, |i, j| q2.random_element(&mut random, 10) << shifts[i][j])
}

/// Section 2.3: a monic D of degree 5 with 8 digits, and its products with random P and Q of degree
/// 10 with 5 digits.
pub struct CommonFactor {
    pub d: Polynomial,
    pub dp: Polynomial,
    pub dq: Polynomial,
}

pub fn common_factor(model: Model) -> Result<CommonFactor, Error> {
    let (z2, mut random) = (ring(Ring::zp(2, model))?, Random::new(SEED));
    let mut draw = |count, precision| -> Vec<Padic> {
        (0..count).map(|_| z2.random_element(&mut random, precision)).collect()
    };
    let (p, q) = (Polynomial::new(&z2, draw(11, 5))?, Polynomial::new(&z2, draw(11, 5))?);
    let d = Polynomial::new(&z2, draw(5, 8).into_iter().chain([z2.exact(1)]))?;
    Ok(CommonFactor { dp: &d * p, dq: &d * q, d })
}

/// Section 2.3: Euclid's algorithm, as naive as in the paper.
#[track_precision]
pub fn euclid(mut a: Polynomial, mut b: Polynomial) -> Result<Polynomial, Error> {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.monic()
}

/// Section 2.3: the Gröbner basis of three polynomials whose coefficients have 10 digits.
#[track_precision]
pub fn groebner_basis(model: Model) -> Result<Vec<MultivariatePolynomial>, Error> {
    let q2 = ring(Ring::qp(2, model))?;
    let space = MultivariateRing::new(&q2, &["x", "y", "z"], TermOrder::InvLex)?;
    let (x, y, z) = (&space.variable("x")?, &space.variable("y")?, &space.variable("z")?);
    let c = |value: i64| q2.approx(value, 10);
    space.groebner_basis(&[
        c(2) * x + c(1) * z,
        c(1) * x * x + c(1) * y * y - c(2) * z * z,
        c(4) * y * y + c(1) * y * z + c(8) * z * z,
    ])
}

/// Section 2.4: the coefficient of t^15 in the solution of y' = g·h(y), for h = 1 + t + t³ and the
/// g that makes a given y with 10 digits the solution. Newton's method takes 4 steps.
#[track_precision]
pub fn differential_equation(model: Model) -> Result<Padic, Error> {
    let q2 = ring(Ring::qp(2, model))?;
    let tail = [523, 734, 59, 953, 510, 106, 321, 231, 761, 960, 504, 779, 208, 510];
    let head = [q2.exact(0), q2.exact(1)];
    let y = PowerSeries::new(&q2, head.into_iter().chain(tail.map(|c| q2.approx(c, 10))))?;
    let t = PowerSeries::variable(&q2, 16)?;
    let h = 1 + t + t.pow(3)?;
    let g = y.derivative() / h.compose(&y)?;
    Ok(PowerSeries::solve_separable(&g, &h)?.coefficients()[15].clone())
}
