//! One trial of a containment test: exact values are drawn first, and the library sees only balls
//! round them.

use fastrand::Rng;
use num_traits::Zero;
use zpl_runtime::BigInt;
use zpl_runtime::prelude::*;

use crate::draw::{self, PRIMES, pick};
use crate::rational::{Ball, Rational, power, rational, valuation};

/// A number, and the exact value that it stands for.
#[derive(Clone, Debug)]
pub struct Pair {
    pub number: Padic,
    pub truth: Rational,
}

pub struct Trial {
    pub ring: Ring,
    pub p: Rational,
    pub rng: Rng,
    seed: u64,
}

/// For each seed, a trial in each of the two models whose digits are always right.
pub fn trials(count: u64) -> impl Iterator<Item = Trial> {
    draw::seeds(count).flat_map(|(seed, mut rng)| {
        let (p, cap) = (pick(&mut rng, &PRIMES), pick(&mut rng, &[2, 3, 5, 12, 12, 12]));
        // The oracle is slow at a long prime.
        let p = if p.len() > 3 && seed % 8 != 0 { "13" } else { p };
        [Model::Interval, Model::LatticeProved].map(|model| {
            let ring = crate::cases::ring(p, Some(cap), model);
            Trial { ring, p: p.parse().unwrap(), rng: rng.clone(), seed }
        })
    })
}

impl Trial {
    /// A value of any small valuation, and at times zero.
    pub fn value(&mut self) -> Rational {
        let ball = &draw::balls(&mut self.rng, &self.p.to_string(), 1, 1..=3)[0];
        draw::point(&mut self.rng, ball)
    }

    pub fn nonzero(&mut self) -> Rational {
        std::iter::repeat_with(|| self.value()).find(|x| !x.is_zero()).unwrap()
    }

    pub fn unit(&mut self) -> Rational {
        let x = self.nonzero();
        &x / power(&self.p, valuation(&x, &self.p).unwrap())
    }

    /// An input that knows a few digits of `truth`, or none.
    pub fn blur(&mut self, truth: Rational) -> Pair {
        let digits = pick(&mut self.rng, &[0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 8]);
        self.known_to(valuation(&truth, &self.p).unwrap_or(1) + digits, truth)
    }

    /// An input that knows 1 to 6 digits of `truth`.
    pub fn few_digits(&mut self, truth: Rational) -> Pair {
        let digits = self.rng.i64(1..=6);
        self.known_to(valuation(&truth, &self.p).unwrap_or(1) + digits, truth)
    }

    pub fn known_to(&self, precision: i64, truth: Rational) -> Pair {
        let ball = Ball { p: self.p.clone(), centre: truth.clone(), precision: Some(precision) };
        Pair { number: draw::numbers(&self.ring, &[ball]).remove(0), truth }
    }

    #[track_caller]
    pub fn assert_contains(&self, number: &Padic, truth: &Rational) {
        assert!(Ball::of(number).contains(truth), "{self}: {number} misses {truth}");
    }

    /// Also tests `result` less its linear part, where a lattice claims the most.
    #[track_caller]
    pub fn assert_tangent(&self, result: &Pair, slopes: &[(&Pair, Rational)]) {
        self.assert_contains(&result.number, &result.truth);
        let Pair { mut number, mut truth } = result.clone();
        let mut scale = rational(1);
        for (operand, slope) in slopes {
            // The operators take exact integers, so clear the slope's denominator.
            let slope = slope * &scale;
            let [above, below] = [slope.numer(), slope.denom()].map(|n| n.to_string());
            let integer = |text: &str| text.parse::<BigInt>().unwrap();
            number = number * integer(&below) - &operand.number * integer(&above);
            truth = (truth - &operand.truth * &slope) * slope.denom();
            scale *= slope.denom();
        }
        self.assert_contains(&number, &truth);
    }
}

impl std::fmt::Display for Trial {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "seed {} in {}", self.seed, self.ring)
    }
}

/// Runs `count` seeds, and asserts that at least half of the trials had an answer to check.
pub fn run(count: u64, check: impl Fn(&mut Trial) -> Option<()>) {
    let answered: Vec<bool> = trials(count).map(|mut trial| check(&mut trial).is_some()).collect();
    let checked = answered.iter().filter(|&&answered| answered).count();
    assert!(2 * checked >= answered.len(), "only {checked} of {} had an answer", answered.len());
}

/// The answer, or `None` if there were too few digits. The exact input has one, so any other
/// refusal is a fault.
#[track_caller]
pub fn answer<T>(result: Result<T, Error>) -> Option<T> {
    use zpl_runtime::ErrorKind::{DivisionByZero, InsufficientPrecision};
    match result {
        Err(error) if matches!(error.kind(), DivisionByZero | InsufficientPrecision) => None,
        result => Some(result.unwrap()),
    }
}
