//! Long quotients and functions of series hold their exact values, and have every digit, joint ones
//! included, that their recurrences give one coefficient at a time.

use fastrand::Rng;
use num_traits::Zero;
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, PowerSeries};

use crate::rational::{Ball, Rational};
use crate::trials::seeds;

/// A ring, a number of terms on either side of the first block and of the first tiles, and a power of p
/// by which the variable is scaled.
struct Trial {
    rng: Rng,
    ring: Ring,
    p: BigInt,
    terms: usize,
    slope: i64,
    /// Floats and the exact tracker keep to the recurrences, which take them long.
    takes_tiles: bool,
    /// A dot product counts the error that an absolute cap gives to a zero, and the library does not.
    has_inexact_zero: bool,
    name: String,
}

/// Integers uₖ, and balls around each uₖ·p^(`shift` + k·slope).
struct List {
    integers: Vec<BigInt>,
    shift: i64,
    numbers: Vec<Padic>,
}

/// A fraction that is not reduced, which would take most of the time.
struct Exact {
    numerator: BigInt,
    denominator: BigInt,
}

fn trials(count: u64) -> impl Iterator<Item = Trial> {
    seeds(count).map(|(seed, mut rng)| {
        let p = BigInt::from([2, 2, 3, 7, 7, 1_000_003][rng.usize(..6)]);
        let model =
            [Model::Interval, Model::LatticeProved, Model::LatticeProved, Model::LatticeCap];
        let model = if seed % 16 == 15 { Model::LatticeFloat } else { model[rng.usize(..4)] };
        let mut builder = Ring::qp(p.clone(), model).print_mode(PrintMode::Terse);
        let is_sketched = seed % 16 != 11;
        if is_sketched {
            builder = builder.sketched(1).seed(seed);
        }
        builder = builder.relative_cap([2, 6, 12, 22, 22, 45][rng.usize(..6)]);
        let ring = if rng.bool() { builder.no_absolute_cap() } else { builder }.build().unwrap();
        let terms = [127, 131, 131, 150, 193, 270][rng.usize(..if is_sketched { 6 } else { 3 })];
        let slope = [0, 0, 0, 0, 0, 1, -1, -3][rng.usize(..8)];
        let name = format!("seed {seed}, {ring}, {terms} terms");
        let takes_tiles = is_sketched && model != Model::LatticeFloat;
        Trial { rng, ring, p, terms, slope, takes_tiles, has_inexact_zero: false, name }
    })
}

impl Trial {
    fn power(&self, k: i64) -> BigInt {
        self.p.pow(k.max(0) as u32)
    }

    /// Flat, graded, ragged or sparse, and with a unit first.
    fn integers(&mut self, count: usize) -> Vec<BigInt> {
        let shape = self.rng.u8(..12);
        let integer = |k: i64| {
            let unit = BigInt::from(self.rng.i32(..));
            match shape {
                _ if k == 0 => unit * &self.p + 1,
                0 => unit * self.power(k / 5),
                1 => unit * self.power(1),
                2 => unit * self.p.pow(self.rng.u32(..6)),
                3 if k % 2 == 1 => BigInt::ZERO,
                4 if self.rng.u8(..4) == 0 => BigInt::ZERO,
                _ => unit,
            }
        };
        (0..count as i64).map(integer).collect()
    }

    /// Balls from one digit to exact ones, whose centres are not the integers.
    fn around(&mut self, integers: Vec<BigInt>, shift: i64) -> List {
        let cap = self.ring.relative_cap();
        let digits = [1, 2, cap / 3, cap / 2, cap - 2, cap - 2, 1000][self.rng.usize(..7)].max(1);
        let (jag, outlier) =
            ([0, 0, 0, 3][self.rng.usize(..4)], self.rng.usize(..6 * integers.len()));
        self.has_inexact_zero |= integers[1..].contains(&BigInt::ZERO)
            && self.ring.zero().precision_absolute().finite().is_some();
        let ball = |(k, integer): (usize, &BigInt)| {
            let digits = if k == outlier { 1 } else { digits + self.rng.i64(0..=jag) };
            let number = match digits {
                _ if integer.is_zero() => return self.ring.zero(),
                1000.. => self.ring.exact(integer.clone()),
                _ => self.ring.approx(integer + self.power(digits) * self.rng.i8(..), digits),
            };
            number << (shift + self.slope * k as i64)
        };
        let numbers = integers.iter().enumerate().map(ball).collect();
        List { integers, shift, numbers }
    }

    fn list(&mut self, count: usize) -> List {
        let (integers, shift) = (self.integers(count), [0, 0, 1, -2][self.rng.usize(..4)]);
        self.around(integers, shift)
    }

    fn series(&self, list: &List) -> PowerSeries {
        PowerSeries::new(&self.ring, list.numbers.clone()).unwrap()
    }

    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Padic, &'a Padic)>) -> Padic {
        let is_present = |x: &Padic| x.precision_absolute().finite().is_some();
        self.ring.dot(pairs.filter(|(x, y)| is_present(x) && is_present(y))).unwrap()
    }

    /// The series y with yₖ = `next(k, the earlier ones)`.
    fn by_steps(&self, next: &dyn Fn(usize, &[Padic]) -> Padic) -> Vec<Padic> {
        let mut y = Vec::new();
        (0..self.terms).for_each(|k| y.push(next(k, &y)));
        y
    }

    fn quotient_by_steps(&self, a: &[Padic], b: &[Padic]) -> Vec<Padic> {
        self.by_steps(&|k, q| (&a[k] - self.dot(q.iter().rev().zip(&b[1..]))) / &b[0])
    }

    /// Checks that output k holds `exact[k]`·p^(`shift` + k·slope).
    fn check_values(&self, outputs: &[Padic], exact: &[Exact], shift: i64) {
        assert_eq!(outputs.len(), exact.len(), "{}", self.name);
        if !crate::PROVED.contains(&self.ring.model()) {
            return;
        }
        for (k, (output, Exact { numerator, denominator })) in outputs.iter().zip(exact).enumerate()
        {
            let (ball, shift) = (Ball::of(output), shift + self.slope * k as i64);
            let below = denominator * self.power(-shift);
            let [above, below_centre] = parts(&ball.centre);
            let difference = numerator * self.power(shift) * &below_centre - above * &below;
            let mut rest = below * below_centre;
            let mut digits = ball.precision.unwrap_or(0);
            while (&rest % &self.p).is_zero() {
                (rest, digits) = (rest / &self.p, digits + 1);
            }
            let holds = ball.precision.is_some() && (&difference % self.power(digits)).is_zero();
            assert!(holds || difference.is_zero(), "{}: output {k} is {output}", self.name);
        }
    }

    /// In a lattice the errors of the inputs cancel in a difference, and leave the generators.
    fn check_digits(&self, outputs: &[Padic], by_steps: &dyn Fn() -> Vec<Padic>) {
        if !self.takes_tiles {
            return;
        }
        for (k, (output, (first, second))) in
            outputs.iter().zip(by_steps().iter().zip(by_steps())).enumerate()
        {
            let case = || format!("{}: output {k} is {output} against {first}", self.name);
            assert!(output.precision_absolute() >= first.precision_absolute(), "{}", case());
            let (difference, least) = (output - first, (second - first).precision_absolute());
            assert!(
                self.has_inexact_zero || difference.precision_absolute() >= least,
                "{}: {difference}",
                case()
            );
            assert!(self.ring.model() == Model::LatticeCap || difference == 0, "{}", case());
        }
    }
}

fn parts(x: &Rational) -> [BigInt; 2] {
    [x.numer(), x.denom()].map(|n| n.to_string().parse().unwrap())
}

fn whole(integers: &[BigInt]) -> Vec<Exact> {
    integers.iter().map(|n| Exact { numerator: n.clone(), denominator: BigInt::from(1) }).collect()
}

fn convolve(a: &[BigInt], b: &[BigInt], terms: usize) -> Vec<BigInt> {
    let pairs = |k: usize| (0..a.len().min(k + 1)).filter_map(move |i| Some(&a[i] * b.get(k - i)?));
    (0..terms).map(|k| pairs(k).sum()).collect()
}

/// The solution of `divisor(k)`·yₖ = aₖ − Σ bᵢ·yₖ₋ᵢ, for i ≥ 1, over the product of the divisors.
fn solve(a: &[BigInt], b: &[BigInt], divisor: impl Fn(usize) -> BigInt) -> Vec<Exact> {
    let (mut y, divisors): (Vec<Exact>, Vec<_>) = (Vec::new(), (0..b.len()).map(divisor).collect());
    for k in 0..b.len() {
        let sum =
            (0..k).fold(BigInt::ZERO, |sum, j| sum * &divisors[j] + &b[k - j] * &y[j].numerator);
        let earlier = y.last().map_or(BigInt::from(1), |last| last.denominator.clone());
        let numerator = a.get(k).map_or(BigInt::ZERO, |a| a * &earlier) - sum;
        y.push(Exact { numerator, denominator: earlier * &divisors[k] });
    }
    y
}

#[test]
fn quotients() {
    for ref mut trial in trials(10) {
        let [a, b] = [(); 2].map(|()| trial.list(trial.terms));
        let (f, g) = (trial.series(&a), trial.series(&b));
        let quotient = &f / &g;
        let exact = solve(&a.integers, &b.integers, |_| b.integers[0].clone());
        trial.check_values(quotient.coefficients(), &exact, a.shift - b.shift);
        trial.check_digits(quotient.coefficients(), &|| {
            trial.quotient_by_steps(&a.numbers, &b.numbers)
        });

        // The errors of the divisor cancel: in part, and then altogether.
        let mut one = vec![BigInt::ZERO; trial.terms];
        one[0] += 1;
        for (dividend, exact, shift) in [(&f * &g, &a.integers, a.shift), (g.clone(), &one, 0)] {
            let quotient = &dividend / &g;
            trial.check_values(quotient.coefficients(), &whole(exact), shift);
            let by_steps = || trial.quotient_by_steps(dividend.coefficients(), &b.numbers);
            trial.check_digits(quotient.coefficients(), &by_steps);
        }
    }
}

#[test]
fn inverses() {
    for ref mut trial in trials(24) {
        let b = trial.list(trial.terms);
        let inverse = trial.series(&b).inverse().unwrap();
        let exact = solve(&[BigInt::from(1)], &b.integers, |_| b.integers[0].clone());
        trial.check_values(inverse.coefficients(), &exact, -b.shift);
        let next = |k, h: &[Padic]| match k {
            0 => 1 / &b.numbers[0],
            _ => -trial.dot(h.iter().rev().zip(&b.numbers[1..])) / &b.numbers[0],
        };
        trial.check_digits(inverse.coefficients(), &|| trial.by_steps(&next));
        let back = inverse.inverse().unwrap();
        trial.check_values(back.coefficients(), &whole(&b.integers), b.shift);
    }
}

#[test]
fn divisions_of_polynomials() {
    for ref mut trial in trials(12) {
        let (terms, degree) = (trial.terms, [60, 70, 140, 200][trial.rng.usize(..4)]);
        let [q, mut g, r] = [terms, degree + 1, degree].map(|count| trial.integers(count));
        g.reverse();
        let mut f = convolve(&q, &g, terms + degree);
        f.iter_mut().zip(&r).for_each(|(f, r)| *f += r);
        // The leading coefficient of the divisor stays below any absolute cap.
        let top = -trial.slope.max(0) * degree as i64;
        let (f, g) = (trial.around(f, top).numbers, trial.around(g, top).numbers);
        let [dividend, divisor] =
            [&f, &g].map(|it| Polynomial::new(&trial.ring, it.clone()).unwrap());
        let (quotient, remainder) = dividend.quo_rem(&divisor).unwrap();
        let all = |f: &Polynomial, count| (0..count).map(|k| f.coefficient(k)).collect::<Vec<_>>();
        let (mut quotient, remainder) = (all(&quotient, terms), all(&remainder, degree));
        trial.check_values(&quotient, &whole(&q), 0);
        trial.check_values(&remainder, &whole(&r), top);

        let [a, b] = [&f, &g].map(|list| list.iter().rev().cloned().collect::<Vec<_>>());
        quotient.reverse();
        trial.check_digits(&[quotient, remainder].concat(), &|| {
            let q = trial.quotient_by_steps(&a, &b);
            let rest = |k: usize| &f[k] - trial.dot(q.iter().rev().zip(g[..=k].iter().rev()));
            q.iter().cloned().chain((0..degree).map(rest)).collect()
        });
    }
}

#[test]
fn exponentials() {
    for ref mut trial in trials(10) {
        let mut integers = trial.integers(trial.terms);
        integers[0] = BigInt::ZERO;
        let a = trial.around(integers, 0);
        let exponential = trial.series(&a).exp().unwrap();
        let slopes: Vec<BigInt> = a.integers.iter().zip(0..).map(|(a, k)| a * -k).collect();
        let exact = solve(&[BigInt::from(1)], &slopes, |k| k.max(1).into());
        trial.check_values(exponential.coefficients(), &exact, 0);
        trial.check_digits(exponential.coefficients(), &|| {
            let slopes: Vec<Padic> = (1..trial.terms).map(|k| &a.numbers[k] * k as i64).collect();
            trial.by_steps(&|k, y| match k {
                0 => a.numbers[0].exp().unwrap(),
                _ => trial.dot(y.iter().rev().zip(&slopes)) / k as i64,
            })
        });
    }
}

#[test]
fn square_roots() {
    let mut taken = 0;
    for ref mut trial in trials(11) {
        let mut y = trial.integers(trial.terms);
        y[0] = trial.power(2) * trial.rng.u16(..) + 1;
        let a = trial.around(convolve(&y, &y, trial.terms), 0);
        // In Q_2 a square needs three digits, and its root keeps one fewer.
        let Ok(root) = trial.series(&a).sqrt() else {
            assert!(trial.p == 2.into() && a.numbers[0].precision_absolute() < 3, "{}", trial.name);
            continue;
        };
        taken += 1;
        trial.check_values(root.coefficients(), &whole(&y), 0);
        let next = |k: usize, y: &[Padic]| {
            let Some((first, later)) = y.split_first() else { return a.numbers[0].sqrt().unwrap() };
            let square =
                if k.is_multiple_of(2) { y[k / 2].pow(2).unwrap() } else { trial.ring.zero() };
            let pairs = later.iter().zip(y.iter().rev()).take((k - 1) / 2);
            ((&a.numbers[k] - square) / 2 - trial.dot(pairs)) / first
        };
        trial.check_digits(root.coefficients(), &|| trial.by_steps(&next));
    }
    assert!(taken > 5);
}

#[test]
fn products_whose_valuations_have_a_fractional_slope() {
    for ref mut trial in trials(6).filter(|trial| trial.takes_tiles) {
        let [rise, run] = [[1, 2], [1, 3], [2, 3], [3, 4]][trial.rng.usize(..4)];
        let digits = [1, 2, trial.ring.relative_cap()][trial.rng.usize(..3)];
        trial.terms = 300;
        let [a, b] = [(); 2].map(|()| {
            let (mut integers, mut numbers) = (Vec::new(), Vec::new());
            for k in 0..trial.terms as i64 {
                let (unit, grade) = (BigInt::from(trial.rng.i32(..)), k * rise / run);
                let centre = &unit + trial.power(digits) * trial.rng.i8(..);
                numbers.push(trial.ring.approx(centre, digits) << (grade + trial.slope * k));
                integers.push(unit * trial.power(grade));
            }
            List { integers, shift: 0, numbers }
        });
        let product = trial.series(&a) * trial.series(&b);
        let exact = convolve(&a.integers, &b.integers, trial.terms);
        trial.check_values(product.coefficients(), &whole(&exact), 0);
        let dot = |k: usize, _: &[Padic]| trial.dot(a.numbers[..=k].iter().rev().zip(&b.numbers));
        trial.check_digits(product.coefficients(), &|| trial.by_steps(&dot));
    }
}

/// Σ p^⌊k/2⌋·tᵏ is (1 + t)/(1 − p·t²). Term by term, its square would pass the limit on work.
#[test]
fn a_fractional_slope_may_pass_the_limit_on_scalar_products() {
    let ring = Ring::zp(7, Model::Interval).build().unwrap();
    let f =
        PowerSeries::new(&ring, (0..47_000).map(|k: i64| ring.approx(1, 10) << (k / 2))).unwrap();
    for (c, k) in (&f * &f).coefficients().iter().zip(0i64..).skip(1) {
        let (m, valuation) = (k / 2, (k - 1) / 2);
        let unit = if k % 2 == 1 { 2 * (m + 1) } else { 7 * (m + 1) + m };
        assert!(c.precision_absolute() == valuation + 10 && c >> valuation == unit, "{k}: {c}");
    }
}

#[test]
fn compositions() {
    for ref mut trial in trials(4).filter(|trial| trial.terms < 200) {
        let (terms, slope) = (trial.terms + 20, std::mem::take(&mut trial.slope));
        let outer = trial.list(terms);
        trial.slope = slope;
        let mut integers = trial.integers(terms);
        integers[0] = BigInt::ZERO;
        let inner = trial.around(integers, 0);
        let exact = outer.integers.iter().enumerate().rfold(Vec::new(), |value, (k, c)| {
            let mut value = convolve(&value, &inner.integers, terms - k);
            value[0] += c;
            value
        });
        let composition = trial.series(&outer).compose(&trial.series(&inner)).unwrap();
        trial.check_values(composition.coefficients(), &whole(&exact), outer.shift);
    }
}

/// The series Σ tᵏ is 1/(1 − t), and its square is Σ (k + 1)·tᵏ.
#[test]
fn dense_series_reach_the_most_terms() {
    let terms = zpl_runtime::limits::MAX_SERIES_TERMS;
    let ring = Ring::zp(7, Model::Interval).build().unwrap();
    let series = |c: fn(usize) -> usize| {
        PowerSeries::new(&ring, (0..terms).map(|k| ring.approx(c(k), 10))).unwrap()
    };
    let (ones, square) = (series(|_| 1), series(|k| k + 1));
    let is = |series: PowerSeries, c: fn(usize) -> i64| {
        let is_right = |(k, x): (usize, &Padic)| *x == c(k) && x.precision_absolute() == 10;
        series.terms() == terms && series.coefficients().iter().enumerate().all(is_right)
    };
    assert!(is(ones.inverse().unwrap(), |k| [1, -1, 0][k.min(2)]));
    assert!(is(&square / &ones, |_| 1));
    assert!(is(square.sqrt().unwrap(), |_| 1));
    assert!(is(ones.pow(3).unwrap(), |k| (k as i64 + 1) * (k as i64 + 2) / 2));
}
