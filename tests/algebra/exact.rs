//! Algebra over Q, by other algorithms than the library's wherever there is one.

use num_traits::{One, Zero};

use crate::rational::{Rational, rational};

/// A square matrix is a slice of its entries, row after row.
pub fn size<T>(matrix: &[T]) -> usize {
    matrix.len().isqrt()
}

pub fn matrix_product(a: &[Rational], b: &[Rational]) -> Vec<Rational> {
    let n = size(a);
    let columns = b.len() / n;
    let entry = |i: usize, j: usize| (0..n).map(|k| &a[i * n + k] * &b[k * columns + j]).sum();
    (0..b.len()).map(|k| entry(k / columns, k % columns)).collect()
}

/// What the Faddeev–LeVerrier recurrence gives for a matrix M.
pub struct Invariants {
    /// Lowest degree first, with the leading 1.
    pub charpoly: Vec<Rational>,
    /// The adjugate of −M.
    adjugate: Vec<Rational>,
}

impl Invariants {
    pub fn of(matrix: &[Rational]) -> Self {
        let n = size(matrix);
        let mut charpoly = vec![Rational::one()];
        let mut product = vec![Rational::zero(); n * n];
        let mut adjugate = Vec::new();
        for k in 1..=n {
            adjugate = product;
            adjugate.iter_mut().step_by(n + 1).for_each(|x| *x += &charpoly[0]);
            product = matrix_product(matrix, &adjugate);
            charpoly
                .insert(0, -product.iter().step_by(n + 1).sum::<Rational>() / rational(k as i64));
        }
        Self { charpoly, adjugate }
    }

    pub fn determinant(&self) -> Rational {
        sign(size(&self.adjugate)) * &self.charpoly[0]
    }

    pub fn inverse(&self) -> Option<Vec<Rational>> {
        let constant = &self.charpoly[0];
        (!constant.is_zero()).then(|| self.adjugate.iter().map(|x| -x / constant).collect())
    }
}

fn sign(k: usize) -> Rational {
    rational(if k.is_multiple_of(2) { 1 } else { -1 })
}

/// A polynomial is a slice of its coefficients, lowest degree first.
pub fn trimmed(f: &[Rational]) -> &[Rational] {
    &f[..f.iter().rposition(|c| !c.is_zero()).map_or(0, |degree| degree + 1)]
}

pub fn product(f: &[Rational], g: &[Rational]) -> Vec<Rational> {
    let mut product = vec![Rational::zero(); (f.len() + g.len()).saturating_sub(1)];
    for (i, a) in f.iter().enumerate() {
        g.iter().zip(&mut product[i..]).for_each(|(b, sum)| *sum += a * b);
    }
    product
}

pub fn compose(f: &[Rational], g: &[Rational]) -> Vec<Rational> {
    let mut sum = vec![Rational::zero(); (f.len() - 1) * (g.len() - 1) + 1];
    let mut power = vec![Rational::one()];
    for c in f {
        power.iter().zip(&mut sum).for_each(|(a, sum)| *sum += a * c);
        power = product(&power, g);
    }
    sum
}

pub fn derivative(f: &[Rational]) -> Vec<Rational> {
    f.iter().zip(0..).skip(1).map(|(c, k)| c * rational(k)).collect()
}

pub fn monic(f: &[Rational]) -> Option<Vec<Rational>> {
    let leading = trimmed(f).last()?;
    Some(trimmed(f).iter().map(|c| c / leading).collect())
}

/// The remainder's coefficients, then the quotient's: as many as `f` has.
pub fn divide(f: &[Rational], g: &[Rational]) -> Option<Vec<Rational>> {
    let (leading, lower) = trimmed(g).split_last()?;
    let mut f = f.to_vec();
    for top in (lower.len()..f.len()).rev() {
        f[top] /= leading;
        let factor = f[top].clone();
        lower.iter().zip(&mut f[top - lower.len()..]).for_each(|(b, a)| *a -= b * &factor);
    }
    Some(f)
}

fn remainder(f: &[Rational], g: &[Rational]) -> Option<Vec<Rational>> {
    let mut remainder = divide(f, g)?;
    remainder.truncate(trimmed(g).len() - 1);
    Some(remainder)
}

pub fn gcd(f: &[Rational], g: &[Rational]) -> Vec<Rational> {
    remainder(f, g).map_or_else(|| monic(f).unwrap_or_default(), |r| gcd(g, &r))
}

/// For the degrees that the lengths give, by the Euclidean recurrence.
pub fn resultant(f: &[Rational], g: &[Rational]) -> Rational {
    let (m, n) = (f.len() - 1, g.len() - 1);
    if m == 0 || n == 0 {
        return f[0].pow(n as i32) * g[0].pow(m as i32);
    }
    if g[n].is_zero() {
        return &f[m] * resultant(f, &g[..n]);
    }
    if m < n {
        return sign(m * n) * resultant(g, f);
    }
    sign(m * n) * g[n].pow((m - n + 1) as i32) * resultant(g, &remainder(f, g).unwrap())
}

/// For the degree that the length gives, which is at least 1.
pub fn discriminant(f: &[Rational]) -> Rational {
    match f.len() - 1 {
        1 => Rational::one(),
        n if f[n].is_zero() => f[n - 1].pow(2) * discriminant(&f[..n]),
        n => sign(n * (n - 1) / 2) * resultant(f, &derivative(f)) / &f[n],
    }
}
