//! Morita's gamma function, the Artin–Hasse exponential, branches of the logarithm, and squares.

use num_traits::ToPrimitive;
use serde::Deserialize;
use zpl_runtime::ErrorKind::{Domain, InsufficientPrecision, LimitExceeded, MixedRings};
use zpl_runtime::prelude::*;

use crate::rational::{Ball, Rational, power, rational, valuation};
use crate::trial::{Pair, answer, run};
use crate::{cases, kind, oracle, ring, rings};

#[test]
fn pari_gives_the_same_digits() {
    #[derive(Deserialize)]
    struct Case {
        p: u64,
        function: String,
        input: String,
        output: String,
    }
    for Case { p, function, input, output } in cases::read("special") {
        for &model in Model::ALL {
            let ring = cases::ring(&p.to_string(), None, model);
            let x = ring.parse(&input).unwrap();
            let y = if function == "gamma" { x.gamma() } else { x.artin_hasse_exp() }.unwrap();
            let precision = ring.parse(&output).unwrap().precision_absolute();
            assert_eq!(y.add_bigoh(precision).to_string(), output, "{function} of {x} in {ring}");
        }
    }
}

/// Γ(n) and Σ 1/j over its factors j, modulo `modulus`, by the definition.
fn factorial(n: u64, p: u64, modulus: u64) -> [Rational; 2] {
    let step = |(product, slope): (u128, u128), j: u64| {
        let (j, modulus) = (u128::from(j), u128::from(modulus));
        (product * j % modulus, (slope * j + product) % modulus)
    };
    let (product, slope) = (1..n).filter(|j| j % p != 0).fold((1, 0), step);
    let [product, slope] = [product, slope].map(|c| rational(c as i64));
    [&product * rational(if n.is_multiple_of(2) { 1 } else { -1 }), slope / product]
}

#[test]
fn gamma_holds_the_products_of_integers() {
    run(120, |trial| {
        let p = trial.p.to_integer().to_u64().filter(|&p| p < 20)?;
        let (modulus, step) = (p.pow((1_u64 << 62).ilog(p)), p.pow(5000_u64.ilog(p)));
        let n = trial.rng.u64(..5000);
        let precision = trial.rng.i64(0..=6);
        let x = trial.known_to(precision, rational(n as i64));
        let [truth, harmonic] = factorial(n, p, modulus);
        // Γ′/Γ is Γ′(0) plus the harmonic sum, and a chord gives the first digits of Γ′(0).
        let chord = (&factorial(step, p, modulus)[0] - rational(1)) / rational(step as i64);
        let slope = &truth * (chord + harmonic);
        let number = x.number.gamma().unwrap();
        let precision = x.number.precision_absolute().finite().unwrap();
        let kept = if p == 2 && precision == 2 { 1 } else { precision };
        assert!(
            number.precision_absolute() >= kept.min(trial.ring.relative_cap()),
            "{trial}: {number}"
        );
        trial.assert_tangent(&Pair { number, truth }, &[(&x, slope)]);
        Some(())
    });
}

#[test]
fn gamma_keeps_its_functional_equations_to_the_second_order() {
    for (p, lost) in [(2, 1), (3, 0), (5, 0), (101, 0)] {
        for ring in rings(p) {
            let x = ring.approx(22, 6) + if p == 2 { 1 } else { 0 };
            let shifted = (&x + 1).gamma().unwrap() + &x * x.gamma().unwrap();
            let reflected = (x.gamma().unwrap() * (1 - &x).gamma().unwrap()).powi(2) - 1;
            let least = if ring.model() == Model::Interval { 6 } else { 12 - lost };
            for zero in [shifted, reflected] {
                assert!(zero.is_zero() && zero.precision_absolute() >= least, "{ring}: {zero}");
            }
        }
    }
    // Γ(1/2)² = (−1)^((p + 1)/2), to every digit of a high cap.
    for (p, cap, square) in [(3, 300, 1), (10_009, 5, -1)] {
        let half = cases::ring(&p.to_string(), Some(cap), Model::Interval).fraction(1, 2).unwrap();
        let value = half.gamma().unwrap();
        assert!(
            value.powi(2) == square
                && value.precision_absolute() == cap
                && value.is_precision_capped()
        );
    }
}

#[test]
fn the_artin_hasse_exponential_holds_its_series() {
    run(100, |trial| {
        let p = trial.p.to_integer().to_usize().unwrap_or(usize::MAX);
        let mut series = vec![rational(1)];
        for n in 1..16 {
            let powers = (0..4).filter_map(|i| p.checked_pow(i)).filter(|&k| k <= n);
            series.push(powers.map(|k| &series[n - k]).sum::<Rational>() / rational(n as i64));
        }
        let x = rational(trial.rng.i64(-99..99)) * &trial.p;
        let precision = trial.rng.i64(1..=6);
        let x = trial.known_to(precision, x);
        let step = |(value, slope): (Rational, Rational), c| {
            (&value * &x.truth + c, slope * &x.truth + value)
        };
        let (truth, slope) = series.iter().rfold((rational(0), rational(0)), step);
        let number = x.number.artin_hasse_exp().unwrap();
        assert_eq!(
            number.precision_absolute(),
            precision.min(trial.ring.relative_cap()),
            "{trial}"
        );
        trial.assert_tangent(&Pair { number, truth }, &[(&x, slope)]);
        Some(())
    });
}

#[test]
fn every_branch_of_the_logarithm_holds_the_exact_one() {
    run(60, |trial| {
        let (unit, v, log_p) = (trial.unit(), trial.rng.i64(-3..=3), trial.value());
        let (x, log_p) = (trial.few_digits(&unit * power(&trial.p, v)), trial.few_digits(log_p));
        let truth = oracle::log(&unit, &trial.p) + rational(v) * &log_p.truth;
        let number = answer(x.number.log_with_branch(&log_p.number))?;
        trial.assert_tangent(
            &Pair { number, truth },
            &[(&x, x.truth.recip()), (&log_p, rational(v))],
        );
        Some(())
    });
}

#[test]
fn squares_and_centred_lifts_agree_with_every_integer_of_the_ball() {
    for p in [2_i64, 3, 5] {
        let ring = ring(p, Model::LatticeProved);
        let modulus = p.pow(1000_i64.ilog(p));
        // Below p³, the squares are those modulo p³·8, or modulo the next power.
        let is_square = |n: i64| (0..modulus * p * p).any(|x| (x * x - n) % (modulus * p * p) == 0);
        for (n, precision) in (1..p.pow(3).min(40)).flat_map(|n| (1..=6).map(move |e| (n, e))) {
            let x = ring.approx(n, precision);
            let digits = precision - valuation(&rational(n), &rational(p)).unwrap();
            match x.is_square() {
                Ok(answer) => assert_eq!(answer, is_square(n), "{x}"),
                Err(error) => assert!(
                    error.kind() == InsufficientPrecision && digits < if p == 2 { 3 } else { 1 }
                ),
            }
            let (lift, size) =
                (x.lift_centered().unwrap().to_i64().unwrap(), p.pow(precision as u32));
            assert!(Ball::of(&x).contains(&rational(lift)) && -size < 2 * lift && 2 * lift <= size);
        }
        assert!(
            ring.zero().is_square().unwrap() && ring.zero().lift_centered().unwrap() == 0.into()
        );
        assert_eq!(ring.number_of_guesses(), 0);
    }
}

#[test]
fn what_is_outside_a_domain_is_refused() {
    for q5 in rings(5) {
        let x = |text| q5.parse(text).unwrap();
        assert_eq!(kind(x("1/5").gamma()), Domain);
        assert_eq!(kind(x("O(5^-1)").gamma()), InsufficientPrecision);
        assert_eq!(kind(x("1").artin_hasse_exp()), Domain);
        assert_eq!(kind(x("O(5^0)").artin_hasse_exp()), InsufficientPrecision);
        assert_eq!(kind(x("O(5^3)").log_with_branch(&0.into())), InsufficientPrecision);
        assert_eq!(kind(x("1").log_with_branch(&ring(5, Model::Interval).one())), MixedRings);
        assert!(x("1/5").lift_centered().is_err());
        assert!(q5.zero().gamma().unwrap() == 1 && q5.zero().artin_hasse_exp().unwrap() == 1);
        assert!(x("25").log_with_branch(&3.into()).unwrap() == 6);
    }
    for p in [(1_u128 << 31) - 1, (1 << 89) - 1] {
        let ring = ring(p, Model::Interval);
        assert_eq!(kind(ring.one().gamma()), LimitExceeded);
        assert!(ring.uniformizer().artin_hasse_exp().unwrap() == ring.uniformizer().exp().unwrap());
    }
}

cases::also_on_sketches!(joint 1:
    gamma_holds_the_products_of_integers,
    the_artin_hasse_exponential_holds_its_series,
);
