//! The functions by their definitions, on exact rationals.

use num_traits::{One, Zero};

use crate::rational::{Rational, power, rational, valuation};

/// The absolute precision of the values that are not rational: more than any trial's ring claims.
const DIGITS: i64 = 48;

/// A p-adic integer modulo p^`DIGITS`.
fn truncate(x: &Rational, p: &Rational) -> Rational {
    let modulus = power(p, DIGITS).to_integer();
    (x.numer() * x.denom().modinv(&modulus).unwrap() % modulus).into()
}

/// Σ x^k/k!, by Horner's rule. For an integer x at which it converges, the k-th term has a
/// valuation of at least k/2.
pub fn exp(x: &Rational, p: &Rational) -> Rational {
    let (x, one) = (x.to_integer(), Rational::one().to_integer());
    let (above, below) = (1..=2 * DIGITS)
        .rev()
        .fold((one.clone(), one), |(above, below), k| (&below * k + &x * above, below * k));
    truncate(&Rational::new(above, below), p)
}

/// −Σ (1 − y)^k/k, where y is x over its Teichmüller representative.
pub fn log(x: &Rational, p: &Rational) -> Rational {
    let t = rational(1) - truncate(&(x / teichmuller(x, p)), p);
    let modulus = power(p, DIGITS + 8);
    let powers = std::iter::successors(Some(t.clone()), |last| Some(last * &t % &modulus));
    -(1..DIGITS + 8).zip(powers).map(|(k, t)| truncate(&(t / rational(k)), p)).sum::<Rational>()
}

/// The limit of x^(p^k), for a p-adic integer.
pub fn teichmuller(x: &Rational, p: &Rational) -> Rational {
    let modulus = power(p, DIGITS).to_integer();
    truncate(x, p).to_integer().modpow(&modulus, &modulus).into()
}

/// The root of unity in Q_p that is nearest to a unit.
pub fn root_of_unity(unit: &Rational, p: &Rational) -> Rational {
    let is_near_minus_one = valuation(&(unit + rational(1)), p).is_none_or(|v| v > 1);
    if is_near_minus_one { rational(-1) } else { teichmuller(unit, p) }
}

/// The product of two polynomials, lowest degree first.
pub fn product(f: &[Rational], g: &[Rational]) -> Vec<Rational> {
    let mut product = vec![Rational::zero(); f.len() + g.len() - 1];
    for (i, a) in f.iter().enumerate() {
        for (j, b) in g.iter().enumerate() {
            product[i + j] += a * b;
        }
    }
    product
}

/// The first `terms` coefficients of f(g), by Horner's rule.
pub fn compose(f: &[Rational], g: &[Rational], terms: usize) -> Vec<Rational> {
    f.iter().rfold(vec![Rational::zero(); terms], |value, c| {
        let mut value = product(&value, g)[..terms].to_vec();
        value[0] += c;
        value
    })
}

/// 1/f as a geometric series in 1 − f/f(0).
pub fn inverse(f: &[Rational]) -> Vec<Rational> {
    let mut ratio: Vec<Rational> = f.iter().map(|c| -c / &f[0]).collect();
    ratio[0].set_zero();
    compose(&vec![f[0].recip(); f.len()], &ratio, f.len())
}

pub fn derivative(f: &[Rational]) -> Vec<Rational> {
    f.iter().zip(0..).skip(1).map(|(c, k)| c * rational(k)).collect()
}

pub fn integral(f: &[Rational]) -> Vec<Rational> {
    let terms = f.iter().zip(1..).map(|(c, k)| c / rational(k));
    std::iter::once(Rational::zero()).chain(terms).collect()
}

/// The solution of y′ = g·h(y), y(0) = 0, by Picard's iteration.
pub fn solve_separable(g: &[Rational], h: &[Rational]) -> Vec<Rational> {
    (1..=g.len()).fold(vec![Rational::zero()], |y, terms| {
        integral(&product(&g[..terms], &compose(&h[..terms], &y, terms))[..terms])
    })
}
