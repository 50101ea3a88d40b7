//! Containment of n-th roots, of every branch of the logarithm, and of the other special functions.

use super::*;

impl Trial<Extension> {
    /// A ball with the O-terms of a random element, about `point`.
    fn about(&mut self, point: &Exact) -> ExtensionElement {
        let Pair(noise, b) = self.draw();
        let coordinates = noise.coordinates().into_iter().zip(sub(point, &b)).map(|(x, c)| x + c);
        self.field.element(&Polynomial::new(&self.ring, coordinates).unwrap()).unwrap()
    }

    fn prime(&self) -> u32 {
        self.exact.p.to_integer().try_into().unwrap()
    }

    fn radicals(&mut self) {
        let (Pair(_, a), p) = (self.draw(), self.prime());
        let n = [2, 3, 5, p, 2 * p, p * p][self.rng.usize(..6)].min(10);
        let z = self.about(&self.exact.pow(&a, n));
        assert!(n % 2 == 1 || z.is_square() != Ok(false), "{}", self.label);
        let root = match z.nth_root(n.into()) {
            Ok(root) => root,
            Err(error) => {
                return assert_eq!(
                    error.kind(),
                    ErrorKind::InsufficientPrecision,
                    "{}",
                    self.label
                );
            }
        };
        // Any other root differs from ±a by a root of unity, which few digits show.
        let twist = |point: &Exact| {
            self.field.element(&Polynomial::from_integers(&self.ring, point).unwrap())
        };
        let is_close = |point: &&Exact| {
            let margin = if n % p == 0 {
                self.field.ramification_index() as i64 / i64::from(p - 1)
            } else {
                0
            };
            let difference = &root - twist(point).unwrap();
            difference.valuation() > root.valuation() + margin
        };
        if let Some(point) = [a.clone(), scale(&a, &rational(-1))].iter().find(is_close) {
            self.require("a root", &root, point);
        }
        self.require("the power of a root", &root.powi(n), &self.exact.pow(&a, n));
        let rest = root.powi(n) - z;
        self.require("a residual", &rest, &scale(&a, &rational(0)));
    }

    fn logarithms(&mut self) {
        let (Pair(x, a), p, e) =
            (self.draw(), self.prime(), self.field.ramification_index() as u32);
        if self.ring.relative_cap() > 10 || x.precision_relative() == 0 {
            return;
        }
        let v = x.valuation().finite().unwrap();
        let unit = scale(&self.exact.pow(&a, e), &power(&self.exact.p, -v));
        let log = self.exact.log(&unit, p.pow(self.f));
        let log = scale(&add(&log, &scale(&a, &rational(v))), &rational(e.into()).recip());
        match x.log_with_branch(&x) {
            Ok(value) => self.require_in("a branch of log", &value.coordinates(), &log),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::InsufficientPrecision, "{}", self.label)
            }
        }
    }

    fn artin_hasse(&mut self) {
        let (Pair(x, a), p) = (self.draw(), self.prime() as usize);
        if self.ring.relative_cap() > 4 {
            return;
        }
        let (x, a) = if x.valuation() > 0 {
            (x, a)
        } else {
            (x * p * p, scale(&a, &rational((p * p) as i64)))
        };
        let Ok(value) = x.artin_hasse_exp() else { return assert!(x.valuation() <= 0) };
        let mut series = vec![rational(1)];
        for n in 1..12 * self.field.ramification_index() {
            let powers = (0..6).map(|i| p.pow(i)).filter(|&k| k <= n);
            series.push(powers.map(|k| &series[n - k]).sum::<Rational>() / rational(n as i64));
        }
        let step = |sum: Exact, c| {
            self.exact.rounded(&add(&self.exact.mul(&sum, &a), &scale(&self.exact.one(), c)))
        };
        let truth = series.iter().rfold(scale(&a, &rational(0)), step);
        self.require_in("the Artin–Hasse exponential", &value.coordinates(), &truth);
    }

    fn padic_exponents(&mut self) {
        let (Pair(x, a), n) = (self.draw(), self.rng.u32(..24));
        let residue = x.residue().map_or(0.into(), |digits| digits[0].clone());
        let constant = scale(&self.exact.one(), &residue.to_string().parse().unwrap());
        let (x, a) = (x - residue, sub(&a, &constant));
        let (x, a) = (x + 1, add(&a, &self.exact.one()));
        match x.pow_padic(&self.ring.approx(n, self.rng.i64(0..=6))) {
            Ok(power) => self.require("a p-adic power", &power, &self.exact.pow(&a, n)),
            Err(_) => assert!((x - 1).valuation() <= 0, "{}", self.label),
        }
    }

    /// The factor and the root of (X − a)(X − b) that belong to a, where b is smaller.
    fn partial_factors(&mut self) {
        let (Pair(x, a), Pair(y, b), p) = (self.draw(), self.draw(), self.prime());
        let (y, b) = (y * p, scale(&b, &rational(p.into())));
        if x.precision_relative() == 0 || y.valuation() <= x.valuation() {
            return;
        }
        let coefficients = [self.about(&self.exact.mul(&a, &b)), -(&x + y), self.field.one()];
        let f = PolynomialOver::new(&self.field, coefficients).unwrap();
        let h = x.valuation().finite().unwrap();
        for root in [f.slope_factor(h).map(|factor| -factor.coefficient(0)), f.hensel_root(&x)] {
            match root {
                Ok(root) => self.require("the larger root", &root, &a),
                Err(error) => {
                    assert_eq!(error.kind(), ErrorKind::InsufficientPrecision, "{}", self.label)
                }
            }
        }
    }

    fn minimal_polynomials(&mut self) {
        let Pair(x, a) = self.draw();
        let guesses = self.ring.number_of_guesses();
        match x.minimal_polynomial() {
            Ok(f) if self.ring.number_of_guesses() == guesses => {
                let power = f.powi(self.field.degree() / (f.coefficients().len() - 1));
                let charpoly: Vec<_> = self.exact.charpoly(&a).into_iter().rev().collect();
                self.require_in("a minimal polynomial", power.coefficients(), &charpoly);
            }
            Ok(f) => assert!(f.coefficients().len() <= self.field.degree()),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::InsufficientPrecision, "{}", self.label)
            }
        }
    }
}

#[test]
fn radicals_hold_an_exact_root() {
    for_each_field!(SOUND, 4, radicals);
}

#[test]
fn branches_of_the_logarithm_hold_every_exact_point() {
    for_each_field!(SOUND, 1, logarithms);
}

#[test]
fn the_artin_hasse_exponential_holds_every_exact_point() {
    for_each_field!(SOUND, 2, artin_hasse);
}

#[test]
fn a_power_holds_those_with_integer_exponents() {
    for_each_field!(SOUND, 2, padic_exponents);
}

#[test]
fn one_root_and_one_factor_hold_the_exact_ones() {
    for_each_field!(SOUND, 5, partial_factors);
}

#[test]
fn a_minimal_polynomial_holds_the_exact_one_unless_it_is_a_guess() {
    for_each_field!(SOUND, 3, minimal_polynomials);
}

also_on_sketches!(joint 1: radicals_hold_an_exact_root);
