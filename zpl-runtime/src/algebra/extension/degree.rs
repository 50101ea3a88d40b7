//! Proved divisors of the degree of a splitting field, by which one past the limit is refused early.

use num_integer::Integer;
use num_traits::ToPrimitive;

use super::element::ExtensionElement;
use super::field::Extension;
use crate::algebra::base::{Coefficient, Parent};
use crate::algebra::polynomial::factor::Branch;
use crate::limits::{MAX_EXTENSION_DEGREE, MAX_FACTOR_DEGREE};
use crate::{Error, ErrorKind, PolynomialOver};

/// What is known to divide the e and the f of a splitting field, over the field `reached` so far.
pub(super) struct DegreeBound<'a> {
    /// The field of the user's coefficients.
    base: &'a Extension,
    reached: &'a Extension,
    e: usize,
    f: usize,
}

impl<'a> DegreeBound<'a> {
    pub(super) fn new(base: &'a Extension, reached: &'a Extension) -> Self {
        Self { base, reached, e: 1, f: 1 }
    }

    /// Takes in a subfield with this `e` and `f`, and refuses a degree past the limit.
    pub(super) fn include(&mut self, e: usize, f: usize) -> Result<(), Error> {
        (self.e, self.f) = (self.e.lcm(&e), self.f.lcm(&f));
        let e = self.e * self.reached.ramification_index();
        let mut f = self.f * self.reached.residue_degree();
        if e <= MAX_EXTENSION_DEGREE {
            // A Galois extension has the roots of unity whose order is the tame part of its e.
            f = f.lcm(&Cyclotomic::new(self.base, e / self.base.ramification_index()).f);
        }
        let reason = || format!("its e is a multiple of {e}, and its f of {f}");
        check_multiple(self.base, e as u128 * f as u128, reason)
    }

    /// Takes in what a search for factors has found, and gives the index of the `pending` branch to
    /// follow next. That is the smallest which can pass the limit alone, since its rounds cost least.
    pub(super) fn guide(
        &mut self,
        irreducible: &[Branch<Extension>],
        pending: &[Branch<Extension>],
    ) -> Result<Option<usize>, Error> {
        for branch in irreducible.iter().chain(pending) {
            self.include(branch.ramification_index(), branch.residue_degree())?;
        }
        let can_pass =
            |&i: &usize| pending[i].degree() * self.reached.degree() > MAX_EXTENSION_DEGREE;
        let smallest = (0..pending.len()).filter(can_pass).min_by_key(|&i| pending[i].degree());
        Ok(smallest.or(pending.len().checked_sub(1)))
    }
}

/// Refuses a monic `f` over `base` whose splitting field holds that of a binomial, if that is past
/// the limit. For f = h(xⁿ) it holds the n-th roots of the product of the roots of h. And f may be
/// close to a binomial, once the mean of its roots is moved to 0.
pub(super) fn check_radicals(base: &Extension, f: &[ExtensionElement]) -> Result<(), Error> {
    let f = &f[f.iter().take_while(|c| c.is_surely_zero()).count()..];
    let (degree, ring) = (f.len() - 1, base.base_ring());
    // The search for factors refuses a higher degree at once.
    if degree > MAX_FACTOR_DEGREE || degree * degree * base.degree() <= MAX_EXTENSION_DEGREE {
        return Ok(());
    }
    let n = (1..=degree).filter(|&k| !f[k].is_surely_zero()).fold(0, |n, k| k.gcd(&n));
    let field = &base.over(&ring.intervals(ring.relative_cap()))?;
    let mut f = field.sure_balls(f)?;
    check_binomial(base, n, &f[0].mul_integer(if (degree / n).is_even() { 1 } else { -1 })?)?;
    if n == degree {
        return Ok(());
    } else if !f[degree - 1].is_doubtful() {
        let mean = f[degree - 1].div_integer(-(degree as i64))?.centre()?;
        let shift = PolynomialOver::new(field, [mean, field.checked_one()?])?;
        f = PolynomialOver::new(field, f)?.compose(&shift)?.coefficients().to_vec();
    }
    if is_near_binomial(&f)? { check_binomial(base, degree, &f[0].checked_neg()?) } else { Ok(()) }
}

/// Whether the monic f = xⁿ − a + δ has a root near each root α of xⁿ − a, so near that by Krasner's
/// lemma it generates α. That is so if v(δ(α)/a) > v(n) + v(p)/(p − 1), since t ↦ ((1 + t)ⁿ − 1)/n is
/// an isometry for v(t) > v(p)/(p − 1).
fn is_near_binomial(f: &[ExtensionElement]) -> Result<bool, Error> {
    let (field, n, a) = (f[0].parent(), f.len() - 1, i128::from(f[0].floor()));
    let (e, p) = (i128::from(field.weights().e), i128::from(field.short_prime()));
    let (lost, n) = (i128::from(field.checked_exact(n)?.floor()), n as i128);
    // Both sides are times n, and the left one is an integer.
    let least = n * lost + n * e / (p - 1);
    let is_small =
        |(c, k): (&ExtensionElement, i128)| n * i128::from(c.floor()) + (k - n) * a > least;
    Ok(f[1..f.len() - 1].iter().zip(1..).all(is_small))
}

/// Refuses, for `base`, a field that splits xⁿ − `a`, if that is past the limit.
fn check_binomial(base: &Extension, n: usize, a: &ExtensionElement) -> Result<(), Error> {
    if n * n * base.degree() <= MAX_EXTENSION_DEGREE || a.is_doubtful() {
        return Ok(());
    }
    let reason = || format!("it holds all the roots of a binomial of degree {n}");
    check_multiple(base, kummer_degree(n, a)? as u128, reason)
}

/// A divisor of the degree over Q_p of the field that splits xⁿ − `a` over K, for an `a` with a digit.
///
/// The roots have the degree n/d over M = K(ζₙ), for the greatest d | n such that a is a d-th power
/// in M. Then xᵈ − a has an abelian group over K, so by Schinzel's theorem aʷ is a d-th power in K, where
/// K has w n-th roots of unity.
fn kummer_degree(n: usize, a: &ExtensionElement) -> Result<usize, Error> {
    let field = a.parent();
    let Cyclotomic { e, f } = Cyclotomic::new(field, n);
    let (e, f) = (e.lcm(&field.ramification_index()), f.lcm(&field.residue_degree()));
    let w = match field.number_of_roots_of_unity() {
        Err(error) if error.kind() == ErrorKind::InsufficientPrecision => n,
        count => (count? % n).to_usize().expect("it is below n").gcd(&n),
    };
    let mut d = greatest_order_of_root(&a.pow(w as i64)?, n)?;
    if field.short_prime() == 2 && field.degree().is_odd() && !may_be_cyclotomic_square(a, n, f)? {
        d >>= d.trailing_zeros();
    }
    Ok(e * f * (n / d))
}

/// Whether `a`, in a field of odd degree over Q_2, may become a square with the `n`-th roots of unity,
/// which give the residue degree `f`. They bring √−1 if 4 | n, √2 if 8 | n, and √5 if f is even.
fn may_be_cyclotomic_square(a: &ExtensionElement, n: usize, f: usize) -> Result<bool, Error> {
    let ramified = &[1, -1, 2, -2][..n.gcd(&8).div_ceil(2)];
    let unramified = &[1, 5][..f.gcd(&2)];
    for class in ramified.iter().flat_map(|r| unramified.iter().map(move |u| r * u)) {
        if greatest_order_of_root(&a.mul_integer(class)?, 2)? == 2 {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The greatest divisor d of `n` such that the digits let `a` be a d-th power.
fn greatest_order_of_root(a: &ExtensionElement, n: usize) -> Result<usize, Error> {
    let mut greatest = 1;
    for d in (2..=n).filter(|&d| n.is_multiple_of(d)) {
        match a.nth_root(d as i64) {
            Err(error) if error.kind() == ErrorKind::NoRoot => {}
            Err(error) if error.kind() != ErrorKind::InsufficientPrecision => return Err(error),
            _ => greatest = greatest.lcm(&d),
        }
    }
    Ok(greatest)
}

/// The e and the f of the field that the roots of unity of some order generate over Q_p.
struct Cyclotomic {
    e: usize,
    f: usize,
}

impl Cyclotomic {
    /// For the order pᵏ·m with p ∤ m, e is φ(pᵏ), and f is the order of p modulo m.
    fn new(field: &Extension, order: usize) -> Self {
        let (p, mut m) = (field.base_ring().prime(), order);
        let mut e = 1;
        if let Some(p) = p.to_usize().filter(|&p| order.is_multiple_of(p)) {
            while m.is_multiple_of(p) {
                m /= p;
            }
            e = order / m / p * (p - 1);
        }
        let p = (p % m).to_usize().expect("it is below m");
        let powers = std::iter::successors(Some(p), |power| Some(power * p % m));
        Self { e, f: 1 + powers.take_while(|&power| power != 1 % m).count() }
    }
}

/// Refuses a splitting field whose degree over Q_p is a multiple of `divisor`, if that is past the limit.
fn check_multiple(
    base: &Extension,
    divisor: u128,
    reason: impl FnOnce() -> String,
) -> Result<(), Error> {
    if divisor <= MAX_EXTENSION_DEGREE as u128 {
        return Ok(());
    }
    let message = format!(
        "the degree of this splitting field is a multiple of {divisor}, beyond the limit of \
         {MAX_EXTENSION_DEGREE}: {}",
        reason()
    );
    Err(base.error(ErrorKind::LimitExceeded, message))
}

#[cfg(test)]
mod tests {
    use super::kummer_degree;
    use crate::{Extension, Model, Ring};

    /// Each case is p, n, a, and the degree of the splitting field of xⁿ − a, from PARI's `nfsplitting` and
    /// `idealprimedec`. Over a subfield of it the divisor must hold too.
    #[test]
    fn the_divisor_from_kummers_theory_divides_the_degree() {
        #[rustfmt::skip]
        let cases = [
            (2, 8, 2, 16), (2, 8, 3, 32), (2, 8, -2, 16), (2, 8, 5, 32), (2, 8, -9, 16), (2, 8, 16, 4),
            (2, 4, -4, 2), (2, 12, 5, 8), (2, 12, 2, 48), (2, 6, -1, 4), (3, 9, 3, 54), (3, 9, 2, 54),
            (3, 9, 10, 18), (3, 6, -3, 6), (3, 8, 3, 16), (5, 5, 2, 20), (5, 8, 25, 8), (7, 9, 2, 9),
        ];
        for (p, n, a, degree) in cases {
            let ring = Ring::qp(p, Model::Interval).build().unwrap();
            let f = ring.parse_polynomial(&format!("x^{n} + {}", -a)).unwrap();
            let stem = f.factor().unwrap().irreducible.pop().unwrap();
            let [over_qp, over_stem] = [ring.parse_polynomial("x").unwrap(), stem].map(|modulus| {
                kummer_degree(n, &Extension::new(&modulus, "b").unwrap().exact(a)).unwrap()
            });
            assert!(degree % over_qp == 0 && degree % over_stem == 0, "x^{n} - {a} over Q_{p}");
            // For a wild root of p, the divisor is the degree.
            assert!(
                a != p || n % p as usize > 0 || over_qp == degree,
                "x^{n} - {a} gives {over_qp}"
            );
        }
    }
}
