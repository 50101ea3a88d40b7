//! One suite of field axioms and containment tests, for Q_p and for extensions of each kind.

mod generic;
mod towers;
mod trial;

use zpl_runtime::prelude::*;
use zpl_runtime::{BaseRing, ErrorKind, Extension, ExtensionElement, PolynomialOver, RingElement};

use self::generic::Field;
use self::trial::{Pair, SAMPLES, Sample, Trial, start};
use crate::cases::also_on_sketches;
use crate::oracle::{Exact, add, scale, sub};
use crate::rational::{Ball, Rational, power, rational};
use crate::trials::seeds;

fn holds<F: Field>(z: &F::Element, point: &Exact) -> bool {
    F::coordinates(z).iter().zip(point).all(|(c, a)| Ball::of(c).contains(a))
}

#[track_precision]
impl<F: BaseRing + Field> Trial<F> {
    fn axioms(&mut self) {
        let [Pair(x, _), Pair(y, _), Pair(z, _)] = [(); 3].map(|()| self.draw());
        let (zero, one) = (self.field.zero(), self.field.one());
        let mut laws = vec![
            (x + y, y + x),
            (x * y, y * x),
            ((x + y) + z, x + (y + z)),
            ((x * y) * z, x * (y * z)),
            (x * (y + z), x * y + x * z),
            (x + zero, x),
            (x * one, x),
            (x + -x, zero),
            (x - y, -(y - x)),
            (x.pow(3).unwrap(), x * x * x),
        ];
        if y.precision_relative() > 0 {
            laws.extend([(x / y * y, x), (y * y.pow(-1).unwrap(), one)]);
            if x.precision_relative() > 0 {
                assert_eq!((x * y).valuation(), x.valuation() + y.valuation(), "{}", self.label);
            }
        }
        assert!(one != zero && x + x / (one + one) == x * 3 / 2);
        for (law, (left, right)) in laws.into_iter().enumerate() {
            assert!(left == right, "{}: law {law} gives {left:?} and {right:?}", self.label);
            self.checks += usize::from(left.precision_relative() > 0);
        }
    }

    /// A random program, whose every value must hold its exact one.
    fn arithmetic(&mut self) {
        let mut values: Vec<Pair<F>> = (0..3).map(|_| self.draw()).collect();
        for step in 0..6 {
            let [Pair(x, a), Pair(y, b)] =
                [(); 2].map(|()| &values[self.rng.usize(..values.len())]);
            let (exact, operation) = (&self.exact, self.rng.u8(..7));
            let (z, c) = match operation {
                0 => (x + y, add(a, b)),
                1 => (x - y, sub(a, b)),
                2 | 3 => (x * y, exact.mul(a, b)),
                4 | 5 => match x.checked_div(y) {
                    Ok(z) => (z, exact.mul(a, &exact.inverse(b))),
                    Err(error) => {
                        assert!(
                            error.kind() == ErrorKind::DivisionByZero
                                && y.precision_relative() == 0,
                            "{error}"
                        );
                        continue;
                    }
                },
                _ => {
                    let n = [exact.p.to_integer().try_into().unwrap(), 4][self.rng.usize(..2)];
                    (x.pow(n.into()).unwrap(), exact.pow(a, n))
                }
            };
            self.require(&format!("operation {operation} of step {step}"), &z, &c);
            values.push(Pair(z, c));
        }
    }

    fn functions(&mut self) {
        let Pair(x, a) = self.draw();
        // A ball about a square, whose root is ±a.
        let (square, Pair(noise, b)) = (self.exact.mul(&a, &a), self.draw());
        let blur = |(c, (error, point)): (&Rational, (Padic, &Rational))| error - point + c;
        let ball = self.field.with_coordinates(
            square.iter().zip(F::coordinates(&noise).into_iter().zip(&b)).map(blur).collect(),
        );
        match ball.sqrt() {
            Ok(root) => {
                let is_a = holds::<F>(&root, &a);
                self.require("sqrt", &root, &scale(&a, &rational(if is_a { 1 } else { -1 })));
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::InsufficientPrecision, "{}", self.label)
            }
        }
        if self.ring.relative_cap() > 10 {
            // The oracle's series have too few digits.
            return;
        }
        let order = u32::try_from(self.exact.p.to_integer()).unwrap().pow(self.f);
        let is_unit = x.valuation() == 0 && x.precision_relative() > 0;
        assert_eq!(x.log().is_ok(), is_unit, "{}", self.label);
        if is_unit {
            self.require_in("log", &F::coordinates(&x.log().unwrap()), &self.exact.log(&a, order));
            let lift = x.teichmuller().unwrap();
            assert!((lift - x).valuation() > 0 && lift.pow(i64::from(order) - 1).unwrap() == 1);
        }
        if x.valuation() >= 0 {
            let p_squared = power(&self.exact.p, 2);
            let small = x * self.ring.exact(p_squared.clone());
            self.require_in(
                "exp",
                &F::coordinates(&small.exp().unwrap()),
                &self.exact.exp(&scale(&a, &p_squared)),
            );
        }
    }

    /// The roots of (x − a)(x − b)(x − c), where b may be close to a.
    fn roots(&mut self) {
        let [Pair(x, a), Pair(y, b), Pair(z, c)] = [(); 3].map(|()| self.draw());
        let closeness = power(&self.exact.p, self.rng.i64(0..3));
        let y = x + y * self.ring.exact(closeness.clone());
        let points = [add(&a, &scale(&b, &closeness)), a, c];
        let factor =
            |root: F::Element| PolynomialOver::new(&self.field, [-root, self.field.one()]).unwrap();
        let f =
            [x, y, z].map(factor).into_iter().reduce(|f, g| f.checked_mul(&g).unwrap()).unwrap();
        let found = f.roots().unwrap();
        let all: Vec<_> =
            found.simple.iter().chain(found.clusters.iter().map(|it| &it.ball)).collect();
        assert!(
            points.iter().all(|point| all.iter().any(|z| holds::<F>(*z, point))),
            "{}: {found:?}",
            self.label
        );
        assert!(
            found.simple.iter().all(|z| points.iter().any(|point| holds::<F>(z, point))),
            "{}: {found:?}",
            self.label
        );
        assert_eq!(
            found.simple.len() + found.clusters.iter().map(|it| it.multiplicity).sum::<usize>(),
            3
        );
        self.checks += found.simple.len();
    }
}

impl Trial<Extension> {
    fn conjugates(&mut self) {
        let Pair(x, a) = self.draw();
        self.require_in("norm", &[x.norm().unwrap()], &[self.exact.norm(&a)]);
        self.require_in("trace", &[x.trace().unwrap()], &[self.exact.trace(&a)]);
        let charpoly: Vec<_> = self.exact.charpoly(&a).into_iter().rev().collect();
        self.require_in("charpoly", x.charpoly().unwrap().coefficients(), &charpoly);
        if self.field.ramification_index() == 1 {
            let Pair(y, _) = self.draw();
            let sigma = |z: &ExtensionElement| z.frobenius().unwrap();
            assert!(sigma(&(&x * &y + &x)) == sigma(&x) * sigma(&y) + sigma(&x));
            let orbit =
                std::iter::successors(Some(x.clone()), |z| Some(sigma(z))).take(self.f as usize);
            let (norm, expected) = (
                orbit.reduce(|a, b| a * b).unwrap(),
                scale(&self.exact.one(), &self.exact.norm(&a)),
            );
            self.require("the product of the conjugates", &norm, &expected);
            if x.valuation() >= 0 && x.precision_absolute() > 0 {
                assert!((sigma(&x) - x.powi(self.ring.prime())).valuation() > 0);
            }
        }
    }

    fn text(&mut self) {
        let (Pair(x, a), Pair(y, b)) = (self.draw(), self.draw());
        let z = x * y;
        let read = self.field.parse(&z.to_string()).unwrap();
        self.require(&format!("the text {z}"), &read, &self.exact.mul(&a, &b));
    }
}

/// Runs `$test` on Q_p and on each sample. Half the moduli are inexact, and coordinates have from
/// 1 to 12 digits.
macro_rules! for_each_field {
    ($models:expr, $trials:expr, $test:ident $(, also on $Qp:ty)?) => {{
        let (mut checks, mut runs) = (0, 0);
        for (seed, mut rng) in seeds($trials) {
            for &model in $models {
                $(for p in [2, 5] {
                    let mut trial: Trial<$Qp> = start(&Sample { p, modulus: &[0], e: 1 }, model, seed, &mut rng);
                    trial.$test();
                })?
                for sample in &SAMPLES {
                    let Some(mut trial) = start(sample, model, seed, &mut rng).extended(sample) else { continue };
                    trial.$test();
                    (checks, runs) = (checks + trial.checks, runs + 1);
                }
            }
        }
        assert!(2 * checks > runs && runs > 0, "{checks} checks in {runs} runs");
    }};
}

mod special;

const SOUND: &[Model] = &[Model::Interval, Model::LatticeProved];

#[test]
fn the_axioms_of_a_field_hold() {
    for_each_field!(Model::ALL, 4, axioms, also on Ring);
}

#[test]
fn arithmetic_holds_every_exact_point() {
    for_each_field!(SOUND, 4, arithmetic, also on Ring);
}

#[test]
fn functions_hold_every_exact_point() {
    for_each_field!(SOUND, 3, functions, also on Ring);
}

#[test]
fn roots_and_clusters_hold_every_exact_root() {
    for_each_field!(SOUND, 5, roots, also on Ring);
}

#[test]
fn norms_traces_and_frobenius_hold_every_exact_point() {
    for_each_field!(SOUND, 4, conjugates);
}

#[test]
fn a_text_holds_every_exact_point() {
    for_each_field!(SOUND, 4, text);
}

#[test]
fn factors_hold_every_exact_factor() {
    for_each_field!(SOUND, 2, factors);
}

#[test]
fn towers_hold_every_exact_point() {
    for_each_field!(SOUND, 2, towers);
}

#[test]
fn the_laws_of_embeddings_hold() {
    for_each_field!(Model::ALL, 1, laws_of_embeddings);
}

also_on_sketches!(joint 1:
    the_axioms_of_a_field_hold,
    arithmetic_holds_every_exact_point,
    roots_and_clusters_hold_every_exact_root,
    factors_hold_every_exact_factor,
    towers_hold_every_exact_point,
);
