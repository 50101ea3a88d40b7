//! `LatticeFloat` says when a rounding may have reached its digits.

use std::ops::{Add, Mul, Sub};

use zpl_runtime::diagnose::least_relative_cap;
use zpl_runtime::prelude::*;

use crate::draw::{self, pick, seeds};
use crate::program::{Number, random_program, run};
use crate::rational::{Ball, Rational, rational};

fn somos(ring: &Ring, digits: i64, n: usize) -> Result<Padic, Error> {
    let [mut a, mut b, mut c, mut d] = [1, 1, 1, 3].map(|u| ring.approx(u, digits));
    for _ in 4..=n {
        let next = (&b * &d + &c * &c).checked_div(&a)?;
        (a, b, c, d) = (b, c, d, next);
    }
    Ok(d)
}

/// Term 100 is 29791773142389361 modulo 2^55.
#[test]
fn somos_is_capped_when_its_roundings_outgrow_the_spare_digits() -> Result<(), Error> {
    let settings = Ring::zp(2, Model::LatticeFloat);
    let ring = settings.clone().build()?;
    assert!(somos(&ring, 55, 100)?.is_precision_capped());
    assert!(!somos(&ring, 15, 100)?.is_precision_capped());
    let ample = somos(&settings.clone().relative_cap(128).build()?, 55, 100)?;
    assert!(!ample.is_precision_capped());
    assert_eq!(ample.lift()?, 29791773142389361u64.into());

    // The bound on the roundings has sunk by term 400, but the roundings themselves have not.
    assert!(somos(&ring, 15, 400)?.is_precision_capped());
    let advice = least_relative_cap(&settings, 64, |ring| Ok([somos(ring, 15, 400)?]))?;
    assert_eq!(advice.precisions, [15]);
    Ok(())
}

/// The coefficients of all the remainders, each made monic and of one degree less than the last.
fn euclid<T: Number + Clone>(mut a: Vec<T>, mut b: Vec<T>) -> Option<Vec<T>>
where
    for<'a> &'a T: Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    let mut coefficients = Vec::new();
    while b.len() > 2 {
        while a.len() >= b.len() {
            let q = a.pop()?.divide(b.last()?)?;
            let shift = a.len() + 1 - b.len();
            for (a, b) in a[shift..].iter_mut().zip(&b) {
                *a = &*a - &(&q * b);
            }
        }
        let monic: Vec<T> = a.iter().map(|c| c.divide(a.last()?)).collect::<Option<_>>()?;
        coefficients.extend_from_slice(&monic[..monic.len() - 1]);
        (a, b) = (b, monic);
    }
    Some(coefficients)
}

/// With `--nocapture` it prints the rates that the documentation of `Model::LatticeFloat` gives.
#[test]
fn false_digits_in_euclids_algorithm_are_all_capped() {
    for digits in [60, 50, 30] {
        let (mut runs, mut capped, mut wrong) = (0, 0, 0);
        for (seed, mut rng) in seeds(20) {
            let ring = Ring::zp(2, Model::LatticeFloat).build().unwrap();
            let [f, g] = [(); 2].map(|()| [(); 11].map(|()| rng.i64(0..1 << digits)));
            let tracked = |f: [i64; 11]| f.map(|c| ring.approx(c, digits)).to_vec();
            let Some(ours) = euclid::<Padic>(tracked(f), tracked(g)) else { continue };
            let truth = euclid::<Rational>(f.map(rational).to_vec(), g.map(rational).to_vec());
            let pairs = ours.iter().zip(truth.unwrap());
            let false_ones: Vec<_> =
                pairs.filter(|(x, truth)| !Ball::of(x).contains(truth)).collect();
            assert!(false_ones.iter().all(|(x, _)| x.is_precision_capped()), "seed {seed}");
            runs += 1;
            capped += usize::from(ours.iter().any(Padic::is_precision_capped));
            wrong += usize::from(!false_ones.is_empty());
        }
        println!("{digits} digits: {runs} runs, {wrong} with false digits, {capped} capped");
        assert!(if digits == 60 { wrong > 0 } else { digits > 30 || 2 * capped < runs });
    }
}

/// At the inputs' centres only roundings can make a digit false.
#[test]
fn a_float_that_is_not_capped_holds_the_value_at_the_centres() {
    let mut checked = 0;
    for (seed, mut rng) in seeds(500) {
        let (p, cap) = pick(&mut rng, &[("2", 64), ("3", 39), ("5", 27), ("101", 9)]);
        let ring = crate::cases::ring(p, Some(cap), Model::LatticeFloat);
        let balls = draw::balls(&mut rng, p, 3, cap - 3..=cap);
        let steps = random_program(&mut rng, &balls, 30, 4);
        let Some(ours) = run::<Padic>(draw::numbers(&ring, &balls), &steps) else { continue };
        let exact = run::<Rational>(balls.into_iter().map(|b| b.centre).collect(), &steps).unwrap();
        let pairs = ours.iter().flatten().zip(exact.iter().flatten());
        for (x, truth) in pairs.filter(|(x, _)| !x.is_precision_capped()) {
            assert!(Ball::of(x).contains(truth), "seed {seed}: {x} misses {truth}");
            checked += 1;
        }
    }
    assert!(checked > 100, "only {checked}");
}
