//! Saving numbers, and loading them into rings with other settings.

use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, ErrorKind, Random, RingBuilder, Snapshot};

use crate::draw::{self, PRIMES, pick, seeds};
use crate::program::{Step, random_program, resume, run};
use crate::rational::{Ball, Rational};

fn q(p: &str, model: Model, cap: i64) -> RingBuilder {
    Ring::qp(p.parse::<BigInt>().unwrap(), model).relative_cap(cap).print_mode(PrintMode::Terse)
}

/// The values in another ring, through text.
fn moved(ring: &Ring, values: &[Option<Padic>], target: &Ring) -> Vec<Option<Padic>> {
    let snapshot = ring.save(values.iter().flatten()).unwrap();
    assert_eq!(snapshot.to_string().parse::<Snapshot>().unwrap(), snapshot);
    let mut loaded = target.load(&snapshot).unwrap().into_iter();
    values.iter().map(|value| value.as_ref().and_then(|_| loaded.next())).collect()
}

fn shown(values: &[Option<Padic>]) -> Vec<(String, bool)> {
    values.iter().flatten().map(|x| (x.to_string(), x.is_precision_capped())).collect()
}

#[test]
fn a_run_that_is_saved_and_loaded_prints_the_digits_of_the_whole_run() {
    let mut compared = 0;
    for (seed, mut rng) in seeds(500) {
        let (p, cap) = (pick(&mut rng, &PRIMES), pick(&mut rng, &[2, 5, 9, 22, 39, 64, 70]));
        let digits = if p.len() < 4 { pick(&mut rng, &[2, 8, 30]) } else { 3 };
        let mut balls = draw::balls(&mut rng, p, 4, 1..=digits);
        balls[0].precision = balls[0].precision.filter(|_| rng.bool());
        // Above 32 numbers the columns are saved as they are stored.
        let (length, most_live) = pick(&mut rng, &[(20, 5), (20, 99), (20, 99), (50, 99)]);
        let steps = random_program(&mut rng, &balls, length, most_live);
        let (before, after) = steps.split_at(rng.usize(..steps.len()));
        let model = pick(&mut rng, Model::ALL);
        let builder = match rng.u8(..6) {
            0 if length < 50 => q(p, model, cap).sketched(24),
            1 => q(p, model, cap).no_absolute_cap(),
            _ => q(p, model, cap),
        };
        let [ring, target] = [builder.clone(), builder].map(|builder| builder.build().unwrap());
        let Some(values) = run::<Padic>(draw::numbers(&ring, &balls), before) else { continue };
        let mut loaded = moved(&ring, &values, &target);
        if rng.bool() {
            loaded = moved(&target, &loaded, &target);
        }
        assert_eq!(shown(&loaded), shown(&values), "seed {seed}, {ring}");
        let [whole, resumed] = [values, loaded].map(|values| resume::<Padic>(values, after));
        assert_eq!(whole.is_some(), resumed.is_some(), "seed {seed}, {ring}");
        for (whole, resumed) in whole.iter().zip(&resumed) {
            assert_eq!(shown(resumed), shown(whole), "seed {seed}, {ring}");
            compared += whole.len();
        }
    }
    assert!(compared > 5000, "only {compared}");
}

#[test]
fn digits_stay_true_in_other_caps_and_sound_models() {
    let mut checked = 0;
    for (seed, mut rng) in seeds(400) {
        let p = pick(&mut rng, &PRIMES[..8]);
        let mut balls = draw::balls(&mut rng, p, 3, 1..=40);
        balls[0].precision = None;
        let steps = random_program(&mut rng, &balls, 16, 99);
        let (before, after): (&[Step], _) = steps.split_at(rng.usize(..steps.len()));
        let [ring, target] = [(); 2].map(|()| {
            let model =
                pick(&mut rng, &[Model::Interval, Model::LatticeProved, Model::LatticeProved]);
            let builder = q(p, model, pick(&mut rng, &[2, 6, 22, 64, 100, 200]));
            builder.absolute_cap(pick(&mut rng, &[2, 7, 50, 1000])).build().unwrap()
        });
        let Some(values) = run::<Padic>(draw::numbers(&ring, &balls), before) else { continue };
        let Some(ours) = resume::<Padic>(moved(&ring, &values, &target), after) else { continue };
        let point = balls.iter().map(|ball| draw::point(&mut rng, ball)).collect();
        let exact = run::<Rational>(point, &steps).expect("no divisor that was accepted is zero");
        for (x, truth) in ours.iter().flatten().zip(exact.iter().flatten()) {
            assert!(Ball::of(x).contains(truth), "seed {seed}: {x} misses {truth}");
            assert!(x.precision_relative() <= target.relative_cap(), "seed {seed}");
            checked += 1;
        }
    }
    assert!(checked > 3000, "only {checked}");
}

/// x + y and x − y.
fn sum_and_difference(builder: RingBuilder) -> Result<Snapshot, Error> {
    let ring = builder.build()?;
    let (x, y) = (ring.approx(987, 10), ring.approx(21, 5));
    ring.save([&(&x + &y), &(&x - &y)])
}

#[test]
fn digits_may_lose_their_standing_but_not_gain_one() -> Result<(), Error> {
    use Model::{Interval, LatticeCap, LatticeFloat, LatticeProved};
    let kinds = [Interval, LatticeProved, LatticeCap, LatticeFloat].map(|model| q("2", model, 20));
    let sketched = [LatticeProved, LatticeCap].map(|model| q("2", model, 20).sketched(2));
    let kinds = [&kinds[..], &sketched].concat();
    // A row for each source and a column for each target: the digits of the sum, or 0 if refused.
    let expected = [
        [5, 5, 5, 5, 5, 5],
        [5, 11, 11, 11, 11, 11],
        [0, 0, 11, 11, 0, 11],
        [0, 0, 11, 11, 0, 11],
        [0, 0, 0, 0, 11, 11],
        [0, 0, 0, 0, 0, 11],
    ];
    for (source, row) in kinds.iter().zip(expected) {
        let snapshot = sum_and_difference(source.clone())?;
        for (target, digits) in kinds.iter().zip(row) {
            let target = target.clone().build()?;
            match target.load(&snapshot) {
                Ok(xs) => {
                    let sum = format!("{} + O(2^{digits})", 1974 % (1 << digits));
                    assert_eq!((&xs[0] + &xs[1]).to_string(), sum, "{source:?} into {target}");
                }
                Err(error) => {
                    assert_eq!((digits, error.kind()), (0, ErrorKind::Unsupported), "{error}");
                    let text = error.to_string();
                    assert!(text.contains("first-order") || text.contains("Monte Carlo"));
                    assert_eq!((target.live_variables(), target.created_variables()), (0, 0));
                }
            }
        }
    }
    let error = q("3", LatticeCap, 20).build()?.load(&sum_and_difference(kinds[1].clone())?);
    assert!(error.unwrap_err().to_string().contains("another prime, 2"));
    Ok(())
}

#[test]
fn a_higher_cap_invents_no_digits() -> Result<(), Error> {
    for &model in Model::ALL {
        let ring = q("5", model, 27).build()?;
        let snapshot = ring.save([&(ring.exact(1) / 3)])?;
        for target in [model, Model::LatticeCap, Model::LatticeFloat] {
            let third = q("5", target, 100).build()?.load(&snapshot)?.remove(0);
            assert_eq!(third.precision_absolute(), 27, "{model} into {target}");
            assert!(third.is_precision_capped() && third * 3 == 1);
        }
    }
    Ok(())
}

#[test]
fn each_load_is_independent_and_brings_the_guesses() -> Result<(), Error> {
    let ring = q("5", Model::LatticeProved, 10).build()?;
    let (x, zero) = (ring.approx(7, 3), ring.exact(0));
    assert!(ring.approx(25, 2).is_zero());
    let snapshot = ring.save([&x, &zero, &x])?;
    let target = std::thread::scope(|threads| threads.spawn(|| snapshot.builder()).join());
    let target = target.unwrap().build()?;
    assert_eq!(target.to_string(), ring.to_string());
    let (first, second) = (target.load(&snapshot)?, target.load(&snapshot)?);
    assert_eq!((target.number_of_guesses(), target.live_variables()), (2, 4));
    assert_eq!(target.guess_locations()[0].file(), file!());
    assert_eq!((&first[0] - &second[0]).to_string(), "O(5^3)");
    assert_eq!((&first[0] - &first[2]).to_string(), (&x - &x).to_string());
    assert!(first[1].is_zero() && target.number_of_guesses() == 2);
    assert_eq!((&ring.load(&snapshot)?[0] - &x).to_string(), "O(5^3)");
    assert!(ring.load(&ring.save([])?)?.is_empty());
    assert_eq!(target.save([&x]).unwrap_err().kind(), ErrorKind::MixedRings);
    Ok(())
}

#[test]
fn the_integers_take_back_their_own_quotients_only() -> Result<(), Error> {
    let [z5, q5] = [Ring::zp, Ring::qp].map(|ring| ring(5, Model::LatticeCap).build().unwrap());
    let fifth = |ring: &Ring| ring.save([&ring.exact(1), &(ring.approx(1, 3) / 5)]);
    assert_eq!(z5.load(&fifth(&z5)?)?[1].to_string(), "5^-1 + O(5^2)");
    let error = z5.load(&fifth(&q5)?).unwrap_err();
    assert_eq!((error.kind(), z5.live_variables()), (ErrorKind::NotIntegral, 0));
    assert!(error.to_string().contains("number 1"), "{error}");
    Ok(())
}

#[test]
fn many_sparse_numbers_take_a_text_of_linear_length() -> Result<(), Error> {
    let ring = q("7", Model::LatticeProved, 20).build()?;
    let random = &mut Random::new(1);
    let factor = ring.random_element(random, 4);
    let inputs: Vec<Padic> = (0..5000).map(|_| ring.random_element(random, 15)).collect();
    let sums: Vec<Padic> = inputs.iter().map(|x| x + &factor).collect();
    let snapshot = ring.save(&sums)?;
    assert!(snapshot.to_string().len() < 300 * sums.len());
    let loaded = snapshot.builder().build()?.load(&snapshot)?;
    let difference = &inputs[0] - &inputs[4999];
    assert_eq!((&loaded[0] - &loaded[4999]).to_string(), difference.to_string());

    let error = snapshot.builder().memory_limit(1 << 16).build()?.load(&snapshot).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::LimitExceeded);
    Ok(())
}

#[test]
fn a_constant_stays_one_and_a_matrix_goes_through_its_entries() -> Result<(), Error> {
    let ring = q("5", Model::LatticeProved, 20).build()?;
    let m = ring.parse_matrix("[[1 + O(5^4), 2], [3, 4 + O(5^9)]]")?;
    let (inverse, third) = (m.inverse()?, Padic::from(-1) / 3);
    let text = ring.save(m.entries().iter().chain(inverse.entries()).chain([&third]))?.to_string();
    let target = q("5", Model::LatticeProved, 20).build()?;
    let xs = target.load(&text.parse()?)?;
    let [a, b] = [0, 4].map(|at| Matrix::from_fn(&target, 2, 2, |i, j| xs[at + 2 * i + j].clone()));
    assert_eq!((a? * b?).to_string(), (m * inverse).to_string());
    assert_eq!((xs[8].ring_if_any(), xs[8].to_string().as_str()), (None, "-1/3"));
    Ok(())
}

#[test]
fn a_snapshot_may_be_longer_than_any_other_text() -> Result<(), Error> {
    let wide = q("7", Model::Interval, 1000).build()?;
    let independent = (1..=20_000).map(|k| wide.exact(-k)).collect::<Vec<_>>();
    let text = wide.save(&independent)?.to_string();
    assert!(text.len() > zpl_runtime::limits::MAX_TEXT_BYTES);
    assert_eq!(wide.load(&text.parse()?)?[19_999].to_string(), independent[19_999].to_string());
    Ok(())
}
