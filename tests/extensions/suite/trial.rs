//! The sample fields, and random elements of them beside exact points.

use fastrand::Rng;
use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, Exponent, Extension, RingElement};

use super::generic::Field;
use crate::cases::build;
use crate::oracle::{Exact, NumberField};
use crate::rational::{Ball, Rational, power, rational};

/// A field, as PARI's `idealprimedec` describes it.
pub struct Sample {
    pub p: i64,
    /// Without its leading 1.
    pub modulus: &'static [i64],
    pub e: usize,
}

pub const SAMPLES: [Sample; 12] = [
    Sample { p: 3, modulus: &[4], e: 1 },
    // Unramified. The last generator is 1 less than a multiple of 3.
    Sample { p: 2, modulus: &[1, 1, 0], e: 1 },
    Sample { p: 5, modulus: &[2, 4], e: 1 },
    Sample { p: 3, modulus: &[10, 2], e: 1 },
    // Tame. The second generator is no uniformizer.
    Sample { p: 5, modulus: &[5, 10, 0], e: 3 },
    Sample { p: 5, modulus: &[-250, 0], e: 2 },
    // Wild.
    Sample { p: 2, modulus: &[2, 2], e: 2 },
    Sample { p: 3, modulus: &[3, 0, 3], e: 3 },
    Sample { p: 2, modulus: &[105, 14], e: 2 },
    Sample { p: 2, modulus: &[1, 0, -10, 0], e: 4 },
    // Mixed.
    Sample { p: 3, modulus: &[18, 0, -3, 0], e: 2 },
    Sample { p: 2, modulus: &[1, 0, -1, 0], e: 2 },
];

/// A field of the library's, and the exact one at a point of its modulus's balls.
pub struct Trial<F> {
    pub ring: Ring,
    pub field: F,
    pub exact: NumberField,
    pub f: u32,
    pub rng: Rng,
    /// The most digits of an input.
    digits: i64,
    pub label: String,
    pub checks: usize,
}

/// An element with an exact point of it.
pub struct Pair<F: Field>(pub F::Element, pub Exact);

impl<F: Field> Trial<F> {
    pub fn draw(&mut self) -> Pair<F> {
        let (p, rng) = (&self.exact.p, &mut self.rng);
        let (common, is_even) = (rng.i64(1..=self.digits), rng.bool());
        let shift = [0, 0, 0, 0, 1, -1][rng.usize(..6)];
        let coordinate = |_| {
            let known = if is_even { common } else { rng.i64(1..=self.digits) };
            let point = rational([0, 1, rng.i64(-999..999), rng.i64(-999..999)][rng.usize(..4)])
                * power(p, shift);
            if rng.u8(..8) == 0 {
                return (self.ring.exact(point.clone()), point);
            }
            let offset = rational(rng.i64(0..99)) * power(p, known + shift);
            (self.ring.approx(point.clone(), known + shift), point + offset)
        };
        let (numbers, points) = self.exact.modulus.iter().map(coordinate).unzip();
        Pair(self.field.with_coordinates(numbers), points)
    }

    pub fn require_in(&mut self, what: &str, claims: &[Padic], points: &[Rational]) {
        assert_eq!(claims.len(), points.len());
        for (claim, point) in claims.iter().zip(points) {
            assert!(
                Ball::of(claim).contains(point),
                "{}: {what} has {claim}, for {point}",
                self.label
            );
            self.checks += usize::from(claim.precision_relative() > 0);
        }
    }

    /// Its coordinates and its valuation must hold at the point.
    pub fn require(&mut self, what: &str, z: &F::Element, point: &Exact) {
        self.require_in(what, &F::coordinates(z), point);
        let valuation = self
            .exact
            .valuation(point)
            .map_or(Exponent::Infinite, |v| (v / i64::from(self.f)).into());
        let holds = if z.precision_relative() > 0 {
            z.valuation() == valuation
        } else {
            z.valuation() <= valuation
        };
        assert!(holds, "{}: {what} is {z:?}, and has the valuation {valuation}", self.label);
    }
}

pub fn start(sample: &Sample, model: Model, seed: u64, rng: &mut Rng) -> Trial<Ring> {
    let cap = [2, 4, 9, 10, 22][rng.usize(..5)];
    let mode = [PrintMode::Series, PrintMode::Terse][rng.usize(..2)];
    let ring = build(Ring::qp(sample.p, model).relative_cap(cap).print_mode(mode));
    let exact = NumberField {
        p: rational(sample.p),
        modulus: sample.modulus.iter().map(|&c| rational(c)).collect(),
    };
    Trial {
        label: format!("seed {seed}, {:?} over {ring}", sample.modulus),
        field: ring.clone(),
        ring,
        exact,
        f: (sample.modulus.len() / sample.e) as u32,
        digits: [1, 3, 6, 12][rng.usize(..4)],
        rng: rng.fork(),
        checks: 0,
    }
}

impl Trial<Ring> {
    /// `None` if the modulus has too few digits, being inexact or at a low cap.
    pub fn extended(self, sample: &Sample) -> Option<Trial<Extension>> {
        let Self { ring, mut exact, f, mut rng, digits, label, checks, .. } = self;
        let is_exact = rng.bool();
        let coefficient = |c: &mut Rational| {
            if is_exact {
                return ring.exact(c.clone());
            }
            let known = rng.i64(2..9);
            let number = ring.approx(c.clone(), known);
            *c += rational(rng.i64(0..99)) * power(&exact.p, known);
            number
        };
        let lower: Vec<_> = exact.modulus.iter_mut().map(coefficient).collect();
        let modulus = Polynomial::new(&ring, lower.into_iter().chain([ring.one()])).unwrap();
        let label = format!("{label}, as {modulus}");
        let field = match Extension::new(&modulus, "a") {
            Err(error)
                if (!is_exact || ring.relative_cap() < 9)
                    && error.kind() == ErrorKind::InsufficientPrecision =>
            {
                return None;
            }
            field => field.expect(&label),
        };
        assert_eq!(
            (field.ramification_index(), field.residue_degree()),
            (sample.e, f as usize),
            "{label}"
        );
        assert_eq!(field.uniformizer().valuation(), 1);
        Some(Trial { ring, field, exact, f, rng, digits, label, checks })
    }
}
