//! A job of each kind that the library does, at any size, for the watcher's tests and benchmark.

use std::fmt::Debug;

use zpl_runtime::prelude::*;
use zpl_runtime::{Extension, MultivariateRing, PowerSeries, Random, TermOrder};

pub type Outcome = Result<Box<dyn Debug>, Error>;

pub struct Job {
    pub name: &'static str,
    /// A size at which it takes milliseconds.
    pub size: usize,
    run: fn(&mut Inputs<'_>, usize) -> Outcome,
}

impl Job {
    /// For a ring with p = 7. The inputs have two digits less than its cap.
    pub fn run(&self, ring: &Ring, size: usize, seed: u64) -> Outcome {
        (self.run)(&mut Inputs { ring, random: Random::new(seed) }, size)
    }
}

struct Inputs<'a> {
    ring: &'a Ring,
    random: Random,
}

impl Inputs<'_> {
    fn number(&mut self) -> Padic {
        self.ring.random_element(&mut self.random, self.ring.relative_cap() - 2)
    }

    /// A number that is 1 modulo 7.
    fn unit(&mut self) -> Result<Padic, Error> {
        self.number().checked_shl(1)?.checked_add(&self.ring.one())
    }

    fn matrix(&mut self, n: usize) -> Result<Matrix, Error> {
        Matrix::from_fn(self.ring, n, n, |_, _| self.number())
    }

    fn monic(&mut self, degree: usize) -> Result<Polynomial, Error> {
        let ring = self.ring;
        Polynomial::new(
            ring,
            (0..=degree).map(|k| if k < degree { self.number() } else { ring.one() }),
        )
    }

    /// With the constant term `first`, and then 1.
    fn series(&mut self, first: i64, terms: usize) -> Result<PowerSeries, Error> {
        let ring = self.ring;
        let coefficient = |k| if k < 2 { ring.exact([first, 1][k]) } else { self.number() };
        PowerSeries::new(ring, (0..terms).map(coefficient))
    }

    fn element(&mut self, degree: usize) -> Result<zpl_runtime::ExtensionElement, Error> {
        let field = Extension::unramified(self.ring, degree, "a")?;
        field.element(&self.monic(degree - 1)?)
    }
}

#[track_precision]
fn own_loop(inputs: &mut Inputs<'_>, steps: usize) -> Result<Padic, Error> {
    let (mut x, c) = (inputs.unit()?, inputs.unit()?);
    for _ in 0..steps {
        let square = x * x;
        x = ((square + c) / (2 * x))?;
    }
    Ok(x)
}

/// New inputs in each round, so that an exact lattice has to echelonise its rows now and then.
fn fresh_inputs(inputs: &mut Inputs<'_>, n: usize) -> Result<Matrix, Error> {
    let (mut m, factor) = (inputs.matrix(n)?, inputs.matrix(n)?);
    for _ in 0..80 {
        m = m.checked_mul(&factor)?.checked_add(&inputs.matrix(n)?)?;
    }
    Ok(m)
}

fn groebner(inputs: &mut Inputs<'_>, degree: usize) -> Result<impl Debug + use<>, Error> {
    let space = MultivariateRing::new(inputs.ring, &["x", "y", "z"], TermOrder::DegRevLex)?;
    let d = degree as u32;
    let exponents = || (0..=d).flat_map(|i| (0..=d - i).map(move |j| [i, j, d - i - j]));
    let mut form = || space.polynomial(exponents().map(|monomial| (inputs.number(), monomial)));
    space.groebner_basis(&[form()?, form()?, form()?])
}

macro_rules! jobs {
    (|$inputs:ident, $n:ident| $($name:literal at $size:literal => $result:expr,)*) => {
        &[$(Job {
            name: $name,
            size: $size,
            run: |$inputs, #[allow(unused_variables)] $n| Ok(Box::new($result?)),
        }),*]
    };
}

pub const JOBS: &[Job] = jobs! { |it, n|
    "own loop" at 300 => own_loop(it, n),
    "matrix product" at 12 => it.matrix(n)?.checked_mul(&it.matrix(n)?),
    "fresh inputs" at 3 => fresh_inputs(it, n),
    "determinant" at 14 => it.matrix(n)?.determinant(),
    "matrix inverse" at 10 => it.matrix(n)?.inverse(),
    "charpoly" at 8 => it.matrix(n)?.charpoly(),
    "smith form" at 6 => it.matrix(n)?.smith_form(),
    "polynomial product" at 100 => it.monic(n)?.checked_mul(&it.monic(n)?),
    "polynomial division" at 60 => it.monic(2 * n)?.quo_rem(&it.monic(n)?),
    "resultant" at 6 => it.monic(n)?.resultant(&it.monic(n)?),
    "xgcd" at 5 => it.monic(n)?.xgcd(&it.monic(n)?),
    "roots" at 40 => it.monic(n)?.roots(),
    "factor" at 12 => it.monic(n)?.factor(),
    "series inverse" at 80 => it.series(1, n)?.inverse(),
    "series exp" at 30 => it.series(0, n)?.exp(),
    "series reverse" at 16 => it.series(0, n)?.reverse(),
    "groebner basis" at 2 => groebner(it, n),
    "log" at 1 => it.unit()?.log(),
    "root" at 1 => it.unit()?.nth_root(1_000_003),
    "gamma" at 1 => it.number().gamma(),
    "relation" at 3 => it.ring.fraction(22, 5)?.algebraic_dependency(n),
    "extension norm" at 6 => it.element(n)?.norm(),
    "extension log" at 4 => it.element(n)?.iwasawa_log(),
    "extension frobenius" at 6 => it.element(n)?.frobenius(),
    "galois group" at 3 => it.ring.parse_polynomial(&format!("x^{n} - 2"))?.splitting_field("b")?.galois_group(),
    "text" at 200 => it.ring.parse_vector(&"1 + 3*7 + 2/5*7^2 + O(7^9)\n".repeat(n)),
    "save and load" at 7 => it.ring.load(&it.ring.save(it.matrix(n)?.inverse()?.entries())?),
    "precision lattice" at 4 => it.ring.precision_lattice(it.matrix(n)?.inverse()?.entries()),
};
