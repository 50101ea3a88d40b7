//! Factors and towers over each sample field, from irreducible polynomials (x − c)ᵐ − t.

use num_traits::Zero;
use zpl_runtime::prelude::*;
use zpl_runtime::{Adjoined, ErrorKind, Extension, ExtensionElement, PolynomialOver};

use super::generic::Field;
use super::holds;
use super::trial::{Pair, Trial};
use crate::oracle::{Exact, add, scale, sub};
use crate::rational::{Rational, power, rational, valuation};

/// Lowest degree first.
type ExactPolynomial = Vec<Exact>;

/// (x − `c`)^`m` − `t`.
#[derive(Clone)]
struct Radical {
    c: Exact,
    m: u32,
    t: Exact,
}

/// Whether `x`, which is not zero, is a square in Q_p.
fn is_square(x: &Rational, p: &Rational) -> bool {
    let v = valuation(x, p).unwrap();
    let (unit, modulus) = (x / power(p, v), p.pow(3).to_integer());
    let is_root = |r: i64| ((unit.numer() - unit.denom() * (r * r)) % &modulus).is_zero();
    v % 2 == 0 && (1..125).any(is_root)
}

impl Trial<Extension> {
    fn point(&mut self) -> Exact {
        let (p, rng) = (&self.exact.p, &mut self.rng);
        self.exact
            .modulus
            .iter()
            .map(|_| rational(rng.i64(-9..=9)) * power(p, rng.i64(0..2)))
            .collect()
    }

    /// One that is irreducible: t is no m-th power, by its norm or its valuation.
    fn radical(&mut self, m: u32) -> Radical {
        loop {
            let (c, t, p) = (self.point(), self.point(), self.exact.p.clone());
            let t = scale(&t, &power(&p, [0, 0, 0, 1, 2, -1][self.rng.usize(..6)]));
            let Some(v) = self.exact.valuation(&t) else { continue };
            let is_irreducible = m == 1
                || v / i64::from(self.f) % i64::from(m) != 0
                || m == 2 && !is_square(&self.exact.norm(&t), &p);
            if is_irreducible {
                return Radical { c, m, t };
            }
        }
    }

    fn product(&self, f: &ExactPolynomial, g: &ExactPolynomial) -> ExactPolynomial {
        let mut product = vec![scale(&f[0], &rational(0)); f.len() + g.len() - 1];
        for (i, j) in (0..f.len()).flat_map(|i| (0..g.len()).map(move |j| (i, j))) {
            product[i + j] = add(&product[i + j], &self.exact.mul(&f[i], &g[j]));
        }
        product
    }

    fn expanded(&self, Radical { c, m, t }: &Radical) -> ExactPolynomial {
        let linear = vec![scale(c, &rational(-1)), self.exact.one()];
        let mut f = (1..*m).fold(linear.clone(), |f, _| self.product(&f, &linear));
        f[0] = sub(&f[0], t);
        f
    }

    /// Balls round the coefficients, with up to 14 digits. The leading one may be exact.
    fn blurred(&mut self, f: &ExactPolynomial) -> PolynomialOver<Extension> {
        let (digits, spread, is_monic) = (self.rng.i64(2..13), self.rng.i64(0..3), self.rng.bool());
        let mut coefficients = Vec::new();
        for (k, c) in f.iter().enumerate() {
            let ball = |a: &Rational| match self.ring.parse(&a.to_string()).unwrap() {
                exact if is_monic && k + 1 == f.len() => exact,
                exact => {
                    let precision = digits + self.rng.i64(0..=spread);
                    self.ring.parse(&exact.add_bigoh(precision).to_string()).unwrap()
                }
            };
            let coordinates = c.iter().map(ball).collect();
            coefficients.push(self.field.with_coordinates(coordinates));
        }
        PolynomialOver::new(&self.field, coefficients).unwrap()
    }

    /// Whether each part holds the product of at most its number of the `unused` factors, and none
    /// is left over.
    fn can_share(
        &self,
        parts: &[(&PolynomialOver<Extension>, u32)],
        factors: &[ExactPolynomial],
        unused: u32,
    ) -> bool {
        let Some((&(part, most), others)) = parts.split_first() else { return unused == 0 };
        (1..=unused).filter(|set| set & !unused == 0 && set.count_ones() <= most).any(|set| {
            let chosen = (0..factors.len()).filter(|k| set >> k & 1 == 1);
            let truth = chosen.fold(vec![self.exact.one()], |f, k| self.product(&f, &factors[k]));
            truth.len() == part.coefficients().len()
                && part.coefficients().iter().zip(&truth).all(|(c, a)| holds::<Extension>(c, a))
                && self.can_share(others, factors, unused & !set)
        })
    }

    /// The factors of a product of three, of which the first two may be close.
    pub fn factors(&mut self) {
        let degrees = [[1, 2, 1], [2, 2, 1], [2, 1, 3], [2, 2, 2]][self.rng.usize(..4)];
        let mut radicals = degrees.map(|m| self.radical(m));
        if self.rng.bool() {
            // 1 + p³ is a square, so t stays none.
            let close = rational(1) + power(&self.exact.p, self.rng.i64(3..5));
            radicals[1] = Radical { t: scale(&radicals[0].t, &close), ..radicals[0].clone() };
        }
        let factors = radicals.map(|radical| self.expanded(&radical));
        let f = self.blurred(&self.product(&self.product(&factors[0], &factors[1]), &factors[2]));
        if f.coefficients().last().unwrap().precision_relative() == 0 {
            return;
        }
        let parts = f.factor().expect(&self.label);
        let irreducible = parts.irreducible.iter().map(|g| (g, 1));
        let all: Vec<_> = irreducible.chain(parts.undecided.iter().map(|g| (g, 3))).collect();
        assert!(self.can_share(&all, &factors, 7), "{}: {f} has {parts}", self.label);
        self.checks += parts.irreducible.len();
    }

    /// `None` if there are too few digits.
    fn tower(&mut self) -> Option<(Radical, Adjoined)> {
        let m = if self.field.degree() < 4 && self.rng.u8(..3) == 0 { 3 } else { 2 };
        let radical = self.radical(m);
        let g = self.blurred(&self.expanded(&radical));
        if g.coefficients().last().unwrap().precision_relative() == 0 {
            return None;
        }
        self.label += &format!(", with a root of {g}");
        Some((radical, self.unless_short(self.field.adjoin(&g, "b"))?))
    }

    fn unless_short<T>(&self, result: Result<T, Error>) -> Option<T> {
        let is_short = |error: &Error| error.kind() == ErrorKind::InsufficientPrecision;
        assert!(result.as_ref().err().is_none_or(is_short), "{}: {:?}", self.label, result.err());
        result.ok()
    }

    /// Norms, traces and a preimage of elements u + v·(root − c).
    pub fn towers(&mut self) {
        let Some((Radical { c, m, t }, Adjoined { embedding: e, root, .. })) = self.tower() else {
            return;
        };
        let (Pair(x, u), Pair(y, v)) = (self.draw(), self.draw());
        let exact = c.iter().map(|a| self.ring.parse(&a.to_string()).unwrap()).collect();
        let radical = root - e.apply(&self.field.with_coordinates(exact)).unwrap();
        let w = e.apply(&x).unwrap() + e.apply(&y).unwrap() * &radical;
        let Some(found) = self.unless_short(e.norm(&w)) else { return };
        let last = self.exact.mul(&self.exact.pow(&scale(&v, &rational(-1)), m), &t);
        let (norm, trace) = (sub(&self.exact.pow(&u, m), &last), scale(&u, &rational(m.into())));
        self.require("the relative norm", &found, &norm);
        self.require("the relative trace", &e.trace(&w).unwrap(), &trace);
        self.require("the preimage", &e.preimage(&radical.powi(m)).unwrap(), &t);
        self.require_in("the norm", &[w.norm().unwrap()], &[self.exact.norm(&norm)]);
        self.require_in("the trace", &[w.trace().unwrap()], &[self.exact.trace(&trace)]);

        let Some(all) = self.unless_short(self.field.automorphisms()) else { return };
        if all.len() == self.field.degree() {
            let product = all.iter().map(|sigma| sigma.apply(&x).unwrap()).reduce(|a, b| a * b);
            let norm = scale(&self.exact.one(), &self.exact.norm(&u));
            self.require("the product of the conjugates", &product.unwrap(), &norm);
        }
    }

    pub fn laws_of_embeddings(&mut self) {
        let Some((Radical { m, .. }, Adjoined { embedding: e, root, .. })) = self.tower() else {
            return;
        };
        let (Pair(x, _), Pair(y, _)) = (self.draw(), self.draw());
        let up = |z: &ExtensionElement| e.apply(z).unwrap();
        let Some(norm) = self.unless_short(e.norm(&root)) else { return };
        let laws = [
            (up(&(&x * &y + 1)), up(&x) * up(&y) + 1),
            (e.preimage(&up(&x)).expect(&self.label), x.clone()),
            (e.norm(&(up(&x) * &root)).unwrap(), x.powi(m) * norm),
            (e.trace(&(up(&x) * &root + up(&y))).unwrap(), &x * e.trace(&root).unwrap() + &y * m),
        ];
        for (law, (left, right)) in laws.into_iter().enumerate() {
            assert!(left == right, "{}: law {law} gives {left:?} and {right:?}", self.label);
            self.checks += usize::from(left.precision_relative() > 0);
        }
    }
}
