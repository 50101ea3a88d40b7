//! Matrices, polynomials, series and extensions, beside FLINT's, which track no precision.

use std::hint::black_box;
use std::time::Duration;

use cpu_time::ThreadTime;
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, Extension, PowerSeries, Random, RingBuilder};

use crate::flint::Flint;
use crate::table;
use crate::timing::{Timing, race};

/// What our inputs are like. FLINT's are always flat.
#[derive(Clone, Copy, PartialEq)]
enum Inputs {
    /// Random, at a cap of two more than their digits.
    Flat,
    /// The cap is twice their digits.
    WideCap,
    /// Row i, or the coefficient of degree i, is times p^i.
    Graded,
    /// The last three rows are, modulo p², combinations of the others.
    NearSingular,
}

#[derive(Clone, Copy)]
struct Case {
    /// Its name in `flint_jobs.c`.
    job: &'static str,
    p: u32,
    digits: i64,
    n: usize,
    inputs: Inputs,
}

const POLYNOMIAL_JOBS: [&str; 3] = ["polynomial_product", "polynomial_division", "series_inverse"];
const MATRIX_JOBS: [&str; 4] = ["matrix_square", "determinant", "inverse", "charpoly"];
const EXTENSION_JOBS: [&str; 6] = [
    "extension_product",
    "extension_inverse",
    "extension_log",
    "extension_frobenius",
    "extension_sqrt",
    "extension_teichmuller",
];

fn cases() -> Vec<Case> {
    let flat = |job, p, digits, n| Case { job, p, digits, n, inputs: Inputs::Flat };
    let mut cases = Vec::new();
    for job in POLYNOMIAL_JOBS {
        let usual = flat(job, 7, 20, 1000);
        cases.extend([usual, flat(job, 7, 20, 10_000), flat(job, 7, 300, 1000)]);
        cases.push(flat(job, 2, 60, 1000));
        cases.extend([Inputs::WideCap, Inputs::Graded].map(|inputs| Case { inputs, ..usual }));
    }
    for job in MATRIX_JOBS {
        let usual = flat(job, 7, 20, 60);
        cases.extend([usual, flat(job, 7, 20, 200), flat(job, 2, 60, 100)]);
        cases.extend([Inputs::WideCap, Inputs::Graded].map(|inputs| Case { inputs, ..usual }));
        cases.push(match job {
            "matrix_square" => flat(job, 7, 300, 40),
            _ => Case { inputs: Inputs::NearSingular, ..usual },
        });
    }
    for job in EXTENSION_JOBS {
        cases.extend([flat(job, 7, 20, 8), flat(job, 7, 20, 60), flat(job, 2, 90, 163)]);
    }
    cases
}

/// Runs the cases whose row has all these words.
pub fn against_flint(flint: &Flint, words: &[String]) {
    let columns = ["Job", "FLINT", "Interval", "LatticeProved, sketched", "LatticeProved, exact"];
    table::start("Time over FLINT's", &columns);
    for case in cases().into_iter().filter(|it| words.iter().all(|word| it.name().contains(word))) {
        let Case { job, p, digits, n, .. } = case;
        let theirs = || Some(Timing { time: flint.time(job, p, digits, n), digits: String::new() });
        let [interval, proved] = [Model::Interval, Model::LatticeProved].map(|it| case.ring(it));
        let [interval, sketched] =
            [interval, proved.clone().sketched(1)].map(|it| case.prepare(it));
        let exact = (job == "determinant").then(|| case.prepare(proved));
        let [theirs, ours @ ..] =
            race([&theirs, &|| Some(turn(&interval)), &|| Some(turn(&sketched)), &|| {
                exact.as_ref().map(turn)
            }]);
        let theirs = theirs.expect("FLINT refuses nothing");
        let ratios = ours.map(|ours| ours.map(|it| table::ratio(&it, &theirs)).unwrap_or_default());
        table::row([case.name(), table::time(&theirs)].into_iter().chain(ratios));
    }
}

/// One call on inputs that are ready. It drops its result, and returns a number of it.
type Call = Box<dyn Fn() -> Result<Padic, Error>>;

/// The processor time of a call, as `flint_jobs.c` takes it.
fn turn(call: &Call) -> Timing {
    let mut calls = 1;
    loop {
        let start = ThreadTime::now();
        for _ in 0..calls {
            let number = black_box(call()).expect("the job succeeds");
            assert!(number.precision_relative() > 0, "the job has lost every digit");
        }
        let spent = start.elapsed();
        if spent >= Duration::from_millis(30) {
            return Timing { time: spent / calls, digits: String::new() };
        }
        calls *= 3;
    }
}

impl Case {
    fn name(self) -> String {
        let Self { job, p, digits, n, inputs } = self;
        let inputs = match inputs {
            Inputs::Flat => "",
            Inputs::WideCap => ", twice the cap",
            Inputs::Graded => ", graded",
            Inputs::NearSingular => ", near singular",
        };
        format!("{}, n={n}, {p}^{digits}{inputs}", job.replace('_', " "))
    }

    fn ring(self, model: Model) -> RingBuilder {
        let spare = if self.inputs == Inputs::WideCap { self.digits } else { 2 };
        Ring::qp(self.p, model).relative_cap(self.digits + spare).no_absolute_cap()
    }

    fn prepare(self, builder: RingBuilder) -> Call {
        let (ring, n) = (&builder.build().expect("valid settings"), self.n);
        let draw = &mut Draw { ring, case: self, random: Random::new(1) };
        match self.job {
            "polynomial_product" => {
                let [f, g] = [(); 2].map(|()| draw.polynomial(n + 1));
                Box::new(move || Ok(f.checked_mul(&g)?.coefficient(n)))
            }
            "polynomial_division" => {
                let (f, g) = (draw.polynomial(2 * n + 1), draw.polynomial(n + 1));
                Box::new(move || Ok(f.quo_rem(&g)?.1.coefficient(0)))
            }
            "series_inverse" => {
                let f = PowerSeries::new(ring, draw.coefficients(n)).expect("one ring");
                Box::new(move || Ok(f.inverse()?.coefficients()[n - 1].clone()))
            }
            job if EXTENSION_JOBS.contains(&job) => {
                let field = Extension::unramified(ring, n, "a").expect("the degree is allowed");
                let [x, y] =
                    [(); 2].map(|()| field.element(&draw.polynomial(n)).expect("one ring"));
                let (square, near_one) = (&x * &x, &y * (self.p * self.p) + 1);
                let call = move || match job {
                    "extension_product" => x.checked_mul(&y),
                    "extension_inverse" => x.pow(-1),
                    "extension_log" => near_one.log(),
                    "extension_frobenius" => x.frobenius(),
                    "extension_sqrt" => square.sqrt(),
                    _ => x.teichmuller(),
                };
                call().expect("the job succeeds, and the field has what it keeps for later calls");
                Box::new(move || Ok(call()?.coordinates().swap_remove(0)))
            }
            job => {
                let m = draw.matrix();
                Box::new(move || match job {
                    "matrix_square" => Ok(m.checked_mul(&m)?[(0, 1)].clone()),
                    "determinant" => m.determinant(),
                    "inverse" => Ok(m.inverse()?[(0, 1)].clone()),
                    _ => Ok(m.charpoly()?.coefficient(n / 2)),
                })
            }
        }
    }
}

struct Draw<'a> {
    ring: &'a Ring,
    case: Case,
    random: Random,
}

impl Draw<'_> {
    fn integer(&mut self) -> BigInt {
        self.ring.random_element(&mut self.random, self.case.digits).lift().expect("it is integral")
    }

    /// An independent input of row or degree `i`.
    fn input(&self, value: BigInt, i: usize) -> Padic {
        let shift = if self.case.inputs == Inputs::Graded { i } else { 0 };
        self.ring
            .approx(value * self.ring.prime().pow(shift as u32), self.case.digits + shift as i64)
    }

    /// The first and the last are 1 modulo p, apart from their grading.
    fn coefficients(&mut self, count: usize) -> Vec<Padic> {
        let coefficient = |i| {
            let value = self.integer();
            self.input(if i == 0 || i == count - 1 { value * self.case.p + 1 } else { value }, i)
        };
        (0..count).map(coefficient).collect()
    }

    fn polynomial(&mut self, count: usize) -> Polynomial {
        Polynomial::new(self.ring, self.coefficients(count)).expect("one ring")
    }

    fn matrix(&mut self) -> Matrix {
        let Case { n, p, inputs, .. } = self.case;
        let mut values: Vec<BigInt> = (0..n * n).map(|_| self.integer()).collect();
        for k in ((n - 3) * n..n * n).filter(|_| inputs == Inputs::NearSingular) {
            values[k] = &values[k] * p * p + &values[k - 3 * n] + &values[k - 6 * n];
        }
        Matrix::from_fn(self.ring, n, n, |i, j| self.input(values[i * n + j].clone(), i))
            .expect("one ring")
    }
}
