//! Rings with no absolute cap, and raising the caps until a job has its digits.

use std::panic::{AssertUnwindSafe, catch_unwind};

use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, ErrorKind, Exponent, Extension, RingBuilder};

use crate::rational::{Ball, Rational, rational};

#[test]
#[expect(clippy::erasing_op, reason = "the product's precision is what is tested")]
fn with_no_absolute_cap_zero_is_exact_and_large_valuations_keep_their_digits() -> Result<(), Error>
{
    for &model in Model::ALL {
        let ring = Ring::qp(5, model).absolute_cap(3).no_absolute_cap().build()?;
        let (x, zero) = (ring.approx(1, 5) << 60, ring.exact(0));
        assert_eq!((1 / &x).to_string(), "5^-60 + O(5^-55)");
        for zero in [&zero * &x, &zero / &x + &zero, &x * 0, zero.pow(3)?, zero.sqrt()?] {
            assert_eq!(zero.precision_absolute(), Exponent::Infinite, "{ring}");
        }
        assert_eq!(
            ring.precision_lattice([&zero, &x])?.valuations(),
            [[Exponent::Infinite, 65.into()]]
        );
        assert_eq!(ring.number_of_diffused_digits([&x, &zero])?, 0);
        assert_eq!(ring.absolute_cap(), i64::MAX);
        let square_up = (0..40).try_fold(x, |x, _| ring.dot([(&x, &x)]));
        assert_eq!(square_up.unwrap_err().kind(), ErrorKind::LimitExceeded);
    }
    let ring = Ring::qp(5, Model::LatticeCap).no_absolute_cap().build()?;
    assert_eq!(ring.to_string(), "Q_5 (LatticeCap, relative cap 27, no absolute cap)");
    assert_eq!((ring.approx(0, 4) * ring.approx(0, 3)).to_string(), "O(5^7)");
    Ok(())
}

/// The units of Z_2 are ±(1 + 4Z_2).
#[test]
fn the_logarithm_of_any_odd_number_is_a_multiple_of_four() -> Result<(), Error> {
    for &model in Model::ALL {
        assert_eq!(Ring::zp(2, model).build()?.approx(1, 1).log()?.to_string(), "O(2^2)");
    }
    Ok(())
}

fn somos<T: Clone, E>(
    start: [T; 4],
    n: usize,
    step: impl Fn(&[T; 4]) -> Result<T, E>,
) -> Result<T, E> {
    let shift = |terms: [T; 4], _| {
        let next = step(&terms)?;
        let [_, b, c, d] = terms;
        Ok([b, c, d, next])
    };
    Ok((4..=n).try_fold(start, shift)?[3].clone())
}

fn tracked_somos(start: [Padic; 4], n: usize) -> Result<Vec<Padic>, Error> {
    Ok(vec![somos(start, n, |[a, b, c, d]| (b * d + c * c).checked_div(a))?])
}

/// The outcome of `run_to_precision`, and the relative caps that it tried.
struct Search {
    outcome: Result<Vec<Padic>, Error>,
    caps: Vec<i64>,
}

fn search(
    settings: &RingBuilder,
    wanted: i64,
    job: impl Fn(&Ring) -> Result<Vec<Padic>, Error>,
) -> Search {
    let mut caps = Vec::new();
    let outcome = settings.run_to_precision(wanted, |ring| {
        caps.push(ring.relative_cap());
        job(ring)
    });
    Search { outcome, caps }
}

#[test]
fn the_caps_rise_until_the_digits_are_there() {
    let exact = |[a, b, c, d]: &[Rational; 4]| Ok::<_, ()>((b * d + c * c) / a);
    let truth = somos([1, 1, 1, 3].map(rational), 100, exact).unwrap();
    for &model in Model::ALL {
        // `Interval` fails at the first caps, and `LatticeFloat` prints false digits at all.
        let settings = Ring::qp(2, model).relative_cap(8).absolute_cap(10);
        let Search { outcome, caps } =
            search(&settings, 200, |ring| tracked_somos([1, 1, 1, 3].map(|u| ring.exact(u)), 100));
        let term = &outcome.unwrap()[0];
        assert!(term.precision_absolute() >= 200 && Ball::of(term).contains(&truth), "{model}");
        assert_eq!(caps, [8, 16, 32, 64, 128, 256], "{model}");
    }
}

#[test]
fn a_panic_for_lack_of_digits_is_tried_again() {
    let job = |ring: &Ring| Ok(vec![1 / ((ring.exact(1) << 300) + 1 - 1)]);
    let Search { outcome, .. } = search(&Ring::qp(5, Model::LatticeProved), 0, job);
    assert_eq!(outcome.unwrap()[0].valuation(), -300);
}

#[test]
fn inputs_with_too_few_digits_stop_the_search_soon() {
    for &model in Model::ALL {
        let settings = Ring::qp(2, model);
        let short = |ring: &Ring| tracked_somos([1, 1, 1, 3].map(|u| ring.approx(u, 15)), 100);
        let panicking = |ring: &Ring| Ok(vec![1 / ring.approx(0, 3)]);
        for Search { outcome, caps } in
            [search(&settings, 1 << 40, short), search(&settings, 5, panicking)]
        {
            let error = outcome.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InsufficientPrecision, "{model}");
            assert!(error.to_string().contains("inputs") && caps.len() <= 2, "{error}, {caps:?}");
        }
    }
}

#[test]
fn what_no_cap_can_mend_is_passed_on() {
    let settings = Ring::qp(5, Model::LatticeProved);
    let Search { outcome, caps } = search(&settings, 5, |ring| Ok(vec![ring.exact(2).sqrt()?]));
    assert_eq!((outcome.unwrap_err().kind(), caps.len()), (ErrorKind::NoRoot, 1));

    let by_zero = |ring: &Ring| Ok(vec![ring.exact(1).checked_div(&(ring.exact(1) - 1))?]);
    let Search { outcome, caps } = search(&settings, 5, by_zero);
    assert_eq!((outcome.unwrap_err().kind(), caps.len()), (ErrorKind::InsufficientPrecision, 7));

    let bug = AssertUnwindSafe(|| settings.run_to_precision(5, |_| panic!("a bug")));
    assert_eq!(catch_unwind(bug).unwrap_err().downcast_ref(), Some(&"a bug"));
}

#[test]
fn a_job_that_grows_with_the_caps_still_stops_for_its_inputs() {
    let job = |ring: &Ring| {
        let sum: Padic = (0..ring.relative_cap()).map(|k| ring.exact(k + 1)).sum();
        Ok(vec![sum.checked_div(&ring.approx(0, 3))?])
    };
    let Search { outcome, caps } = search(&Ring::qp(5, Model::LatticeCap), 5, job);
    assert_eq!((outcome.unwrap_err().kind(), caps.len()), (ErrorKind::InsufficientPrecision, 2));
}

#[test]
fn a_failure_is_tried_again_while_its_message_changes() {
    let job = |ring: &Ring| {
        let (third, short) = (ring.fraction(1, 3)?, ring.approx(2, 5));
        third.residue(200)?;
        Ok(vec![short])
    };
    let Search { outcome, caps } = search(&Ring::qp(5, Model::LatticeCap), 5, job);
    assert_eq!((outcome.unwrap()[0].lift(), caps), (Ok(2.into()), vec![27, 54, 108, 216]));
}

#[test]
fn low_caps_do_not_use_up_the_patience() {
    let job = |ring: &Ring| Ok(vec![ring.one().checked_div(&((ring.one() << 300) + 1 - 1))?]);
    let settings = Ring::qp(5, Model::LatticeProved).relative_cap(1);
    let inverse = &search(&settings, 100, job).outcome.unwrap()[0];
    assert!(inverse.precision_absolute() >= 100);
    assert_eq!(inverse.lift_to_fraction().unwrap().denominator, BigInt::from(5).pow(300));
}

#[test]
fn a_constant_output_takes_the_last_ring() {
    for &model in Model::ALL {
        let job = |_: &Ring| Ok(vec![Padic::from(1) / 10, std::iter::empty::<Padic>().sum()]);
        let outputs = search(&Ring::qp(5, model), 60, job).outcome.unwrap();
        assert!(outputs.iter().all(|x| x.precision_absolute() >= 60));
        assert!(outputs[0].valuation() == -1 && &outputs[0] * 10 == 1 && outputs[1].is_zero());
    }
}

/// −1 is no square modulo 3, so 81x² + 1 defines the unramified quadratic field.
#[test]
fn a_leading_coefficient_beyond_the_caps_is_a_lack_of_digits() {
    let settings = Ring::qp(3, Model::LatticeProved).relative_cap(2);
    let field = |ring: &Ring| Extension::new(&ring.parse_polynomial("81*x^2 + 1")?, "a");
    let error = field(&settings.clone().build().unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InsufficientPrecision);
    let job = |ring: &Ring| Ok(vec![field(ring)?.generator().norm()? * 81]);
    assert!(search(&settings, 5, job).outcome.unwrap()[0] == 1);
}

#[test]
fn a_refusal_that_only_low_caps_cause_is_tried_again() {
    type Job = fn(&Ring) -> Result<Padic, Error>;
    fn tiny(ring: &Ring) -> Padic {
        (ring.one() << 60) + 1 - 1
    }
    // Each gives 1.
    let jobs: [Job; 4] = [
        |ring| {
            let x = Polynomial::variable(ring);
            Ok((&x + tiny(ring)).inverse_mod(&x)?.coefficient(0) << 60)
        },
        |ring| {
            let rows = vec![vec![ring.one(); 3], vec![tiny(ring) + 1, ring.one(), ring.one()]];
            Ok(Matrix::from_rows(rows)?.solve(&[ring.zero(), ring.one()])?[0].clone() << 60)
        },
        |ring| Ok((tiny(ring) >> 60).log()? + 1),
        |ring| Ok(ring.exact(if tiny(ring).is_zero() { 2 } else { 1 }).sqrt()?.powi(2)),
    ];
    for &model in Model::ALL {
        for (index, job) in jobs.iter().enumerate() {
            let settings = Ring::qp(5, model).relative_cap(4);
            assert!(job(&settings.clone().build().unwrap()).is_err(), "{model}, job {index}");
            let outputs = search(&settings, 3, |ring| Ok(vec![job(ring)?])).outcome;
            assert!(outputs.as_ref().is_ok_and(|x| x[0] == 1), "{model}, job {index}: {outputs:?}");
        }
    }
}

#[test]
fn a_refusal_that_the_digits_prove_keeps_its_kind() {
    use ErrorKind::{DivisionByZero, Inconsistent, NotCoprime, NotIntegral};
    type Job = fn(&Ring) -> Result<(), Error>;
    fn x(ring: &Ring) -> Polynomial {
        Polynomial::variable(ring)
    }
    let at_once: [(ErrorKind, Job); 8] = [
        (DivisionByZero, |ring| ring.fraction(1, 0).map(drop)),
        (DivisionByZero, |ring| ring.one().checked_div(&ring.zero()).map(drop)),
        (DivisionByZero, |ring| ring.zero().pow(-1).map(drop)),
        (DivisionByZero, |ring| Polynomial::zero(ring).monic().map(drop)),
        (DivisionByZero, |ring| ring.parse_series("t + O(t^3)")?.inverse().map(drop)),
        (DivisionByZero, |ring| Extension::unramified(ring, 2, "a")?.zero().pow(-1).map(drop)),
        (NotIntegral, |ring| ring.fraction(1, 5)?.lift().map(drop)),
        (NotCoprime, |ring| x(ring).pow(2)?.hensel_lift(&[x(ring), x(ring)]).map(drop)),
    ];
    let at_last: [(ErrorKind, Job); 2] = [
        (NotCoprime, |ring| x(ring).inverse_mod(&x(ring)).map(drop)),
        (Inconsistent, |ring| {
            let m = Matrix::from_integers(ring, [[1, 1, 1], [1, 1, 1]])?;
            m.solve(&[ring.zero(), ring.one()]).map(drop)
        }),
    ];
    for &model in Model::ALL {
        for (index, (kind, job)) in at_once.iter().chain(&at_last).enumerate() {
            let settings = Ring::qp(5, model).no_absolute_cap();
            let Search { outcome, caps } = search(&settings, 3, |ring| job(ring).map(|()| vec![]));
            assert_eq!(outcome.unwrap_err().kind(), *kind, "{model}, job {index}");
            // `LatticeFloat` looks once for a rounding that may be the cause.
            let runs = 1 + usize::from(model == Model::LatticeFloat);
            assert!(index >= at_once.len() || caps.len() == runs, "{model}, job {index}: {caps:?}");
        }
    }
}
