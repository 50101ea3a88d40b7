//! Arithmetic on the first coefficients of series.
//!
//! A coefficient that is missing from a slice is zero. None is ever made from a constant 0 or 1,
//! which in the capped models would bring an error of its own.

use crate::algebra::base::Coefficient;
use crate::algebra::convolution::{
    BLOCK_COEFFICIENT, Support, check_products, product, takes_blocks,
};
use crate::algebra::recurrence::{self, First, is_long, total};
use crate::algebra::termwise::over_degrees;
use crate::step::Series;
use crate::{BaseRing, Error};

/// As many coefficients of `a`/`b` as `a` has.
pub(super) fn quotient<R: BaseRing>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
) -> Result<Vec<R::Element>, Error> {
    if a.is_empty() {
        return Ok(Vec::new());
    }
    recurrence::quotient(ring, [series(a), series(b)], a.len(), First::Oldest)
}

/// As many coefficients of 1/`b` as `b` has, which is at least one.
pub(super) fn inverse<R: BaseRing>(ring: &R, b: &[R::Element]) -> Result<Vec<R::Element>, Error> {
    let one = Series { constant: None, rest: &[] };
    recurrence::quotient(ring, [one, series(b)], b.len(), First::Oldest)
}

fn series<C>(coefficients: &[C]) -> Series<'_, C> {
    Series { constant: Some(&coefficients[0]), rest: &coefficients[1..] }
}

/// As many coefficients of `outer`(t·`w`) as `outer` has.
///
/// Paterson and Stockmeyer's method: Horner's rule in (t·w)^b over groups of b ≈ √n coefficients,
/// for 2√n products of series in place of n.
pub(super) fn compose<R: BaseRing>(
    ring: &R,
    outer: &[R::Element],
    w: &[R::Element],
) -> Result<Vec<R::Element>, Error> {
    let n = outer.len();
    let b = group_length(n);
    let w = Support::of(w).trimmed();
    check_composition(ring, n, w.len())?;
    // powers[i] is w^(i + 1), whose first coefficient stands at t^(i + 1).
    let mut powers = vec![w.to_vec()];
    for i in 1..b {
        powers.push(product(ring, &powers[i - 1], w, 0..n - i - 1)?);
    }
    let last_power = Support::of(&powers[b - 1]);
    let mut value = Vec::new();
    for (index, group) in outer.chunks(b).enumerate().rev() {
        // next = group(t·w) + (t·w)^b·value. The second product is a block step, or joins the dot products.
        let mut next = vec![group[0].clone()];
        let length = n - index * b;
        let degrees = 0..length.saturating_sub(b);
        let is_block = takes_blocks(ring, n)
            && is_long(length, last_power.products(value.len(), degrees.clone()));
        let mut highs =
            if is_block { product(ring, &powers[b - 1], &value, degrees)? } else { Vec::new() }
                .into_iter();
        for k in 1..length {
            let low = group[1..].iter().zip(&powers).zip((0..k).rev());
            let low = low.filter_map(|((c, power), j)| Some((c, power.get(j)?)));
            let high =
                k.checked_sub(b).filter(|_| !is_block).map(|j| last_power.pairs(&value, j).rev());
            let sum = ring.dot(low.chain(high.into_iter().flatten()))?;
            next.extend(total(Some(sum), if k < b { None } else { highs.next() })?);
        }
        value = next;
    }
    Ok(value)
}

/// How many coefficients of the outer series form a group, in a composition of `n` terms.
fn group_length(n: usize) -> usize {
    n.isqrt().max(1)
}

/// Refuses a composition of `n` terms, whose inner series has `length`, if it passes the limit.
fn check_composition<R: BaseRing>(ring: &R, n: usize, length: usize) -> Result<(), Error> {
    // The pairs in m coefficients of the product by a series of this length.
    let pairs = |length: usize, m: usize| {
        let length = length.min(m) as u64;
        length * m as u64 - length * length / 2
    };
    let b = group_length(n);
    let (power, most) =
        (n.min(b * length), if takes_blocks(ring, n) { BLOCK_COEFFICIENT as usize } else { n });
    let horner: u64 = (1..=n).rev().step_by(b).map(|m| pairs(b + power.min(most), m)).sum();
    check_products(ring, b as u64 * pairs(length.min(most), power) + horner)
}

/// The solution of y′ = `factor`·y that starts with `first`, with one coefficient more than `factor`.
pub(super) fn exponential<R: BaseRing>(
    ring: &R,
    factor: &[R::Element],
    first: R::Element,
) -> Result<Vec<R::Element>, Error> {
    recurrence::solve(ring, factor, factor.len() + 1, First::Oldest, &mut |k, sum| match sum {
        Some(sum) => sum.div_integer(k as i64),
        None if k == 0 => Ok(first.clone()),
        None => ring.checked_zero(),
    })
}

/// g/t for the series g with `f`(g) = t. The first coefficient of `f` is not read.
///
/// Newton's step g ← g − (f(g) − t)·g′ doubles the terms. Unlike Lagrange's formula, it divides by
/// no integer.
pub(super) fn reversion<R: BaseRing>(ring: &R, f: &[R::Element]) -> Result<Vec<R::Element>, Error> {
    check_composition(ring, f.len(), f.len())?;
    let mut w = vec![f[1].reciprocal()?];
    while w.len() + 1 < f.len() {
        let known = w.len();
        let wanted = f.len().min(2 * known + 1);
        let defect = compose(ring, &f[..wanted], &w)?.split_off(known + 1);
        let slope = w.iter().zip(1..).map(|(c, k)| c.mul_integer(-k));
        let slope = slope.collect::<Result<Vec<_>, _>>()?;
        w.extend(product(ring, &defect, &slope, 0..defect.len())?);
    }
    Ok(w)
}

/// y/t for the solution of y′ = `g`·`h`(y), with as many coefficients as `g` and `h` each have.
pub(super) fn solve_separable<R: BaseRing>(
    ring: &R,
    g: &[R::Element],
    h: &[R::Element],
) -> Result<Vec<R::Element>, Error> {
    check_composition(ring, g.len(), g.len())?;
    let mut w = Vec::with_capacity(g.len());
    while w.len() < g.len() {
        // For u = t·w, the defect g·h(u) − u′ vanishes below t^known, and u′ does from there on.
        let known = w.len();
        let wanted = g.len().min(2 * known + 1);
        let h_of_u = compose(ring, &h[..wanted], &w)?;
        let defect = product(ring, g, &h_of_u, known..wanted)?;
        let integral = over_degrees(&quotient(ring, &defect, &h_of_u)?, known as i64 + 1)?;
        w.extend(product(ring, &h_of_u, &integral, 0..wanted - known)?);
    }
    Ok(w)
}
