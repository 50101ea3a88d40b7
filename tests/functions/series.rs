//! Power series.

use num_traits::Zero;
use zpl_runtime::ErrorKind::{DivisionByZero, Domain, MixedRings};
use zpl_runtime::PowerSeries;
use zpl_runtime::prelude::*;

use crate::rational::Rational;
use crate::trial::{Trial, answer, run};
use crate::{cases, kind, oracle, ring, rings};

/// The last coefficient of the solution of the paper's differential equation.
fn paper_example(model: Model, cap: i64) -> Result<Padic, Error> {
    let q2 = cases::ring("2", Some(cap), model);
    let random = [523, 734, 59, 953, 510, 106, 321, 231, 761, 960, 504, 779, 208, 510];
    let start = [q2.exact(0), q2.exact(1)];
    let y = PowerSeries::new(&q2, start.into_iter().chain(random.map(|c| q2.approx(c, 10))))?;
    let t = PowerSeries::variable(&q2, 16)?;
    let h = 1 + &t + t.pow(3)?;
    let u = PowerSeries::solve_separable(&(y.derivative() / h.compose(&y)?), &h)?;
    assert!(u.terms() == 16 && u == y);
    Ok(u.coefficients()[15].clone())
}

#[test]
fn the_differential_equation_of_the_paper() -> Result<(), Error> {
    for model in [Model::LatticeCap, Model::LatticeFloat] {
        assert_eq!(paper_example(model, 30)?.to_string(), "510 + O(2^10)");
    }
    assert!(paper_example(Model::Interval, 30)?.precision_absolute() < 10);
    assert!(paper_example(Model::LatticeProved, 30)?.precision_absolute() <= 10);
    Ok(())
}

#[test]
fn series_print_with_their_order() {
    let q5 = ring(5, Model::Interval);
    let f = PowerSeries::new(&q5, [q5.approx(2, 1), q5.exact(0), q5.approx(0, 2)]).unwrap();
    assert_eq!(f.to_string(), "(2 + O(5)) + O(5^2)*t^2 + O(t^3)");
    assert_eq!(f.add_bigoh(1).to_string(), "(2 + O(5)) + O(t)");
    assert_eq!(f.add_bigoh(1).derivative().to_string(), "O(t^0)");
    assert_eq!(f.add_bigoh(0).integral().to_string(), "O(t)");
}

#[test]
fn lengths_follow_the_shorter_operand() -> Result<(), Error> {
    for q5 in rings(5) {
        let one_plus_t = |terms| Ok::<_, Error>(PowerSeries::variable(&q5, terms)? + 1);
        for terms in 0..4 {
            let (long, short) = (one_plus_t(5)?, one_plus_t(terms)?);
            let results = [&long + &short, &short - &long, &long * &short, &short / &long];
            assert!(results.iter().all(|f| f.terms() == terms));
            assert_eq!(long.compose(&(&short - 1))?.terms(), terms);
            assert_eq!(PowerSeries::solve_separable(&short, &long)?.terms(), terms + 1);
        }
        let cube = Polynomial::new(&q5, [1, 3, 3, 1].map(|c| q5.exact(c)))?;
        assert!(one_plus_t(6)?.pow(-3)?.inverse()? == PowerSeries::from_polynomial(&cube, 6)?);
        assert!(one_plus_t(6)?.pow(2)? != PowerSeries::from_polynomial(&cube, 6)?);
    }
    Ok(())
}

#[test]
fn refusals() {
    for q5 in rings(5) {
        let t = PowerSeries::variable(&q5, 4).unwrap();
        let one = t.pow(0).unwrap();
        let by_zero = [t.inverse(), t.pow(-1), one.checked_div(&t), t.add_bigoh(0).inverse()];
        assert_eq!(by_zero.map(kind), [DivisionByZero; 4]);
        assert_eq!(kind(PowerSeries::solve_separable(&one, &t)), DivisionByZero);
        let (line, error) = (line!(), t.compose(&one).unwrap_err());
        assert_eq!(error.kind(), Domain);
        assert!(error.to_string().contains(&format!("series.rs:{line}:")), "{error}");

        let other = ring(5, Model::Interval);
        assert_eq!(kind(PowerSeries::new(&q5, [other.exact(1)])), MixedRings);
        assert_eq!(kind(t.checked_add(&PowerSeries::variable(&other, 0).unwrap())), MixedRings);
    }
}

/// Exact coefficients, and a series of balls round them. The constant term is not zero.
fn draw(trial: &mut Trial, terms: usize) -> (Vec<Rational>, PowerSeries) {
    let truth: Vec<Rational> =
        (0..terms).map(|k| if k == 0 { trial.nonzero() } else { trial.value() }).collect();
    let numbers: Vec<Padic> = truth.iter().map(|c| trial.blur(c.clone()).number).collect();
    (truth, PowerSeries::new(&trial.ring, numbers).unwrap())
}

#[track_caller]
fn assert_holds(trial: &Trial, series: &PowerSeries, truth: &[Rational]) {
    assert_eq!(series.terms(), truth.len());
    series.coefficients().iter().zip(truth).for_each(|(c, truth)| trial.assert_contains(c, truth));
}

#[test]
fn every_operation_holds_the_exact_result() {
    run(50, |trial| {
        let n = trial.rng.usize(1..11);
        let ((a, f), (b, g)) = (draw(trial, n), draw(trial, n));
        let product = |a: &[Rational], b: &[Rational]| oracle::product(a, b)[..n].to_vec();
        let sum: Vec<Rational> = a.iter().zip(&b).map(|(a, b)| a + b).collect();
        assert_holds(trial, &(&f + &g), &sum);
        assert_holds(trial, &(&f + &g - &g), &a);
        assert_holds(trial, &(&f * &g), &product(&a, &b));
        assert_holds(trial, &f.pow(3).unwrap(), &product(&a, &product(&a, &a)));
        assert_holds(trial, &f.derivative(), &oracle::derivative(&a));
        assert_holds(trial, &f.integral(), &oracle::integral(&a));

        let mut inner = b.clone();
        inner[0].set_zero();
        let composite = f.compose(&(&g - &g.coefficients()[0])).unwrap();
        assert_holds(trial, &composite, &oracle::compose(&a, &inner, n));

        assert_holds(trial, &answer(g.inverse())?, &oracle::inverse(&b));
        assert_holds(trial, &(&f / &g), &product(&a, &oracle::inverse(&b)));
        assert_holds(trial, &(&f * &g / &g), &a);
        let solution = answer(PowerSeries::solve_separable(&f, &g))?;
        assert_holds(trial, &solution, &oracle::solve_separable(&a, &b));
        Some(())
    });
}
