//! Snapshots of more numbers than the `joint` of their sketch, and of many that depend on each other.

use std::ops::ControlFlow::{Break, Continue};

use fastrand::Rng;
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, ErrorKind, PowerSeries, Random, RingBuilder, Snapshot};

use crate::LATTICE_MODELS;
use crate::draw::{self, PRIMES, pick, seeds};
use crate::program::{random_program, resume, run};

/// A sketch has one row for this prime, so a random number that is used twice shows at once.
const LARGE: &str = PRIMES[8];

fn q(p: &str, model: Model) -> RingBuilder {
    Ring::qp(p.parse::<BigInt>().unwrap(), model).print_mode(PrintMode::Terse)
}

fn has_mixed_rows(snapshot: &Snapshot) -> bool {
    snapshot.to_string().starts_with("zpl snapshot 2")
}

/// A snapshot that has been through its text.
fn saved<'a>(ring: &Ring, xs: impl IntoIterator<Item = &'a Padic>) -> Snapshot {
    let snapshot = ring.save(xs).unwrap();
    let read: Snapshot = snapshot.to_string().parse().unwrap();
    assert!(read == snapshot, "{ring}");
    read
}

/// Compares the digits and the caps, and returns how many numbers that was. The roundings of a float's
/// columns are not tracked, so its capped numbers may differ.
#[track_caller]
fn assert_same<'a>(pairs: impl Iterator<Item = (&'a Padic, &'a Padic)>, context: &str) -> usize {
    let shown = |x: &Padic| (x.to_string(), x.is_precision_capped());
    let is_comparable =
        |x: &Padic| x.ring().model() != Model::LatticeFloat || !x.is_precision_capped();
    let pairs = pairs.enumerate().filter(|(_, (expected, _))| is_comparable(expected));
    pairs
        .map(|(i, (expected, found))| {
            assert_eq!(shown(found), shown(expected), "{context}, number {i}")
        })
        .count()
}

#[test]
fn a_sketched_program_that_is_saved_at_random_steps_prints_the_digits_of_an_undisturbed_run() {
    let (mut compared, mut mixed) = (0, 0);
    for (seed, mut rng) in seeds(160) {
        let (p, cap) = (pick(&mut rng, &PRIMES), pick(&mut rng, &[3, 8, 22, 40, 70, 130]));
        let cap = if p == LARGE { cap.min(8) } else { cap };
        let mut balls = draw::balls(&mut rng, p, 6, 1..=if p == LARGE { 3 } else { 12 });
        balls[0].precision = balls[0].precision.filter(|_| rng.bool());
        let most_live = pick(&mut rng, &[8, 99]);
        let steps = random_program(&mut rng, &balls, 40, most_live);
        let builder = q(p, pick(&mut rng, &LATTICE_MODELS)).relative_cap(cap);
        let builder = if rng.u8(..4) == 0 { builder.no_absolute_cap() } else { builder };
        let builder = builder.sketched(pick(&mut rng, &[1, 1, 3])).seed(seed);
        let inputs = |ring: &Ring| draw::numbers(ring, &balls).into_iter().map(Some).collect();
        let [calm, mut ring] = [(); 2].map(|()| builder.clone().build().unwrap());
        let Some(whole) = resume::<Padic>(inputs(&calm), &steps) else { continue };

        let (mut values, mut rest): (Vec<_>, _) = (inputs(&ring), &steps[..]);
        while !rest.is_empty() {
            let now = rest.split_off(..rng.usize(1..=rest.len())).unwrap();
            values = resume::<Padic>(values, now).expect("the undisturbed run divides too");
            let snapshot = saved(&ring, values.iter().flatten());
            mixed += usize::from(has_mixed_rows(&snapshot));
            ring = snapshot.builder().seed(pick(&mut rng, &[seed, seed, 1])).build().unwrap();
            let mut loaded = ring.load(&snapshot).unwrap().into_iter();
            values =
                values.iter().map(|value| value.as_ref().and_then(|_| loaded.next())).collect();
        }
        let pairs = whole.iter().flatten().zip(values.iter().flatten());
        compared += assert_same(pairs, &format!("seed {seed}, {calm}"));
    }
    assert!(compared > 1000 && mixed > 160, "only {compared} numbers, and {mixed} snapshots");
}

#[test]
fn mixed_rows_give_other_caps_and_models_the_digits_that_an_exact_lattice_gives_them() {
    let mut compared = 0;
    for (seed, mut rng) in seeds(200) {
        let p = pick(&mut rng, &PRIMES[..8]);
        let mut balls = draw::balls(&mut rng, p, 4, 1..=30);
        balls[0].precision = None;
        let steps = random_program(&mut rng, &balls, 20, 99);
        let (before, after) = steps.split_at(rng.usize(..steps.len()));
        let builders = [Model::LatticeProved, pick(&mut rng, &LATTICE_MODELS)].map(|model| {
            let builder = q(p, model).relative_cap(pick(&mut rng, &[2, 6, 22, 64, 100, 200]));
            builder.absolute_cap(pick(&mut rng, &[7, 50, 1000]))
        });
        let [exact, sketched] =
            [builders.clone(), builders.map(|it| it.sketched(1))].map(|builders| {
                let [ring, target] = builders.map(|builder| builder.build().unwrap());
                let values = run::<Padic>(draw::numbers(&ring, &balls), before)?;
                run::<Padic>(target.load(&saved(&ring, values.iter().flatten())).unwrap(), after)
            });
        let (Some(exact), Some(sketched)) = (exact, sketched) else { continue };
        let pairs = exact.iter().flatten().zip(sketched.iter().flatten());
        compared += assert_same(pairs, &format!("seed {seed}"));
    }
    assert!(compared > 1500, "only {compared}");
}

/// The size of the matrices in a [`block_step`], at which they are not left to scalar steps.
const N: usize = 11;

/// One of the operations that have block steps, on two matrices, polynomials or series of N² numbers.
/// Its result takes the place of one of them.
fn block_step(ring: &Ring, xs: &mut [Padic], rng: &mut Rng) -> Result<(), Error> {
    let (a, b) = xs.split_at_mut(N * N);
    let (a, b) = if rng.bool() { (a, b) } else { (b, a) };
    let matrix = |xs: &[Padic]| Matrix::from_fn(ring, N, N, |i, j| xs[N * i + j].clone());
    let monic = |xs: &[Padic]| Polynomial::new(ring, xs.iter().cloned().chain([ring.one()]));
    let series = |xs: &[Padic]| PowerSeries::new(ring, [ring.one()].into_iter().chain(xs.to_vec()));
    let result = match rng.u8(..7) {
        0 => matrix(a)?.checked_mul(&matrix(b)?)?.entries().to_vec(),
        1 => matrix(a)?.inverse()?.entries().to_vec(),
        2 => matrix(b)?.solve_right(&matrix(a)?)?.entries().to_vec(),
        3 => [matrix(b)?.charpoly()?.coefficients(), &[matrix(a)?.determinant()?]].concat(),
        4 => {
            monic(a)?.checked_mul(&monic(b)?)?.quo_rem(&monic(&b[1..])?)?.1.coefficients().to_vec()
        }
        5 => series(a)?.checked_mul(&series(b)?)?.coefficients()[1..].to_vec(),
        _ => series(a)?.checked_div(&series(b)?)?.coefficients()[1..].to_vec(),
    };
    a.iter_mut().zip(result).for_each(|(old, new)| *old = new);
    Ok(())
}

#[test]
fn block_steps_that_are_saved_at_a_random_step_print_the_digits_of_an_undisturbed_run() {
    let mut compared = 0;
    for (seed, mut rng) in seeds(24) {
        let p = ["2", "3", "7", "101", "2", LARGE, "7", "5"][seed as usize % 8];
        let builder = q(p, LATTICE_MODELS[seed as usize % 3]).sketched(1);
        let builder = if p == LARGE { builder.relative_cap(4) } else { builder };
        let (count, pause, spare) = (4, rng.usize(..3), pick(&mut rng, &[2, 2, 12]));
        let [whole, resumed] = [None, Some(pause)].map(|pause| {
            let (mut ring, mut rng) = (builder.clone().build().unwrap(), rng.clone());
            let (random, digits) = (&mut Random::new(seed), (ring.relative_cap() - spare).max(2));
            let mut xs: Vec<_> =
                (0..2 * N * N).map(|_| ring.random_element(random, digits)).collect();
            let mut refusals = Vec::new();
            for step in 0..count {
                refusals.push(block_step(&ring, &mut xs, &mut rng).map_err(|error| error.kind()));
                if pause == Some(step) {
                    let snapshot = saved(&ring, &xs);
                    ring = snapshot.builder().build().unwrap();
                    xs = ring.load(&snapshot).unwrap();
                }
            }
            (xs, refusals, ring.number_of_guesses())
        });
        let context = format!("seed {seed}, {}", whole.0[0].ring());
        assert_eq!((&resumed.1, resumed.2), (&whole.1, whole.2), "{context}");
        compared += assert_same(whole.0.iter().zip(&resumed.0), &context);
    }
    assert!(compared > 4000, "only {compared}");
}

/// Inputs of 2 digits, on whose errors other numbers have come to depend.
fn used_inputs(ring: &Ring, count: usize) -> Vec<Padic> {
    let inputs: Vec<_> = (0..count).map(|_| ring.approx(1, 2)).collect();
    inputs.iter().for_each(|x| drop(x + 1));
    inputs
}

/// Every ring has the same seed, and loads some earlier snapshots, one perhaps twice. All the numbers
/// in a ring are independent, so no difference has a third digit.
#[test]
fn loads_are_independent_of_each_other_and_of_a_ring_with_the_same_seed() {
    for (seed, mut rng) in seeds(60) {
        let builder = q(pick(&mut rng, &[LARGE, LARGE, "2"]), Model::LatticeCap).relative_cap(4);
        let mut snapshots: Vec<Snapshot> = Vec::new();
        for _ in 0..4 {
            let (ring, mut xs) = (builder.clone().sketched(1).build().unwrap(), Vec::new());
            for _ in 0..3 {
                xs.extend(match snapshots.get(rng.usize(..=snapshots.len())) {
                    Some(snapshot) => ring.load(snapshot).unwrap(),
                    None => used_inputs(&ring, 2),
                });
            }
            for (i, j) in (0..xs.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
                assert_eq!((&xs[i] - &xs[j]).precision_absolute(), 2, "seed {seed}: {i} and {j}");
            }
            rng.shuffle(&mut xs);
            snapshots.push(saved(&ring, &xs[..5]));
            assert!(snapshots.iter().all(has_mixed_rows));
        }
    }
}

#[test]
fn loaded_rows_answer_no_larger_joint_query_than_their_sketch() -> Result<(), Error> {
    let builder = q("2", Model::LatticeProved);
    let ring = builder.clone().sketched(2).build()?;
    let (x, y) = (ring.approx(987, 10), ring.approx(21, 5));
    let (u, v) = (&x + &y, &x - &y);
    let (few, many) = (saved(&ring, [&u, &v]), saved(&ring, [&u, &v, &x]));
    assert_eq!([&few, &many].map(has_mixed_rows), [false, true]);
    for target in [builder.clone(), q("2", Model::Interval).sketched(2)] {
        assert!(target.build()?.load(&many).unwrap_err().to_string().contains("Monte Carlo"));
    }

    // The module of two numbers is known exactly, so it restricts nothing.
    let wide = builder.clone().sketched(9).build()?;
    let xs = [wide.load(&few)?, wide.load(&few)?].concat();
    assert_eq!(wide.number_of_diffused_digits(&xs)?, 12);
    let mut snapshot = many;
    for _ in 0..2 {
        let wide = builder.clone().sketched(9).build()?;
        let xs = wide.load(&snapshot)?;
        assert_eq!(wide.precision_lattice(&xs[..2])?.to_string(), "[  32 2016]\n[   0 2048]");
        let error = wide.precision_lattice(&xs).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(
            error.to_string().contains("loaded the rows of one that was `sketched(2)`"),
            "{error}"
        );
        snapshot = saved(&wide, &xs);
    }
    let narrow = builder.sketched(1).build()?;
    let xs = narrow.load(&snapshot)?;
    assert_eq!((&xs[0] + &xs[1]).to_string(), "1974 + O(2^11)");
    assert!(
        narrow.precision_lattice(&xs[..2]).unwrap_err().to_string().contains("is `sketched(1)`")
    );
    Ok(())
}

#[test]
fn a_sketch_saves_after_its_memory_limit_has_refused_a_step() -> Result<(), Error> {
    let ring = q("7", Model::LatticeProved).sketched(1).memory_limit(200_000).build()?;
    let inputs: Vec<_> = (0..300).map(|k| ring.approx(k, 5)).collect();
    let sums: Vec<_> = inputs.windows(2).map(|pair| &pair[0] + &pair[1]).collect();
    let more: Result<Vec<_>, _> = (0..9999).map(|_| sums[0].checked_add(&sums[1])).collect();
    assert_eq!(more.unwrap_err().kind(), ErrorKind::LimitExceeded);
    let snapshot = saved(&ring, inputs.iter().chain(&sums));
    let xs = snapshot.builder().build()?.load(&snapshot)?;
    for k in 0..299 {
        assert_eq!((&xs[k] - &xs[k + 1]).precision_absolute(), 5);
        assert!((&xs[300 + k] - &xs[k] - &xs[k + 1]).precision_absolute() >= 22);
    }
    Ok(())
}

fn random_matrix(ring: &Ring, n: usize, digits: i64, random: &mut Random) -> Matrix {
    Matrix::from_fn(ring, n, n, |_, _| ring.random_element(random, digits)).unwrap()
}

/// More than 32 columns of an exact lattice are saved as a basis or as they are stored. The Hermite form
/// that `precision_lattice` gives shares no code with either.
#[test]
fn many_exact_columns_keep_their_lattice_and_their_caps() {
    let mut compared = 0;
    for (seed, mut rng) in seeds(40) {
        let (p, model) = (pick(&mut rng, &PRIMES), LATTICE_MODELS[seed as usize % 3]);
        let cap = if p == LARGE { 4 } else { pick(&mut rng, &[9, 22, 22, 70, 140]) };
        let (ring, random) =
            (q(p, model).relative_cap(cap).build().unwrap(), &mut Random::new(seed));
        let mut xs = Vec::new();
        for n in [6, 4].into_iter().take(rng.usize(1..=2)) {
            let m = random_matrix(&ring, n, pick(&mut rng, &[cap / 3 + 1, cap - 2, cap]), random);
            let m =
                Matrix::from_fn(&ring, n, n, |i, j| &m[(i, j)] << i64::from(i as u64 <= seed % 3));
            let m = m.unwrap();
            let Ok(inverse) = m.inverse() else { continue };
            xs.extend_from_slice(inverse.entries());
            match rng.u8(..4) {
                0 => xs.extend_from_slice(m.entries()),
                1 => xs.extend([m.determinant().unwrap(), inverse.trace().unwrap()]),
                _ => {}
            }
        }
        let snapshot = saved(&ring, &xs);
        let target = snapshot.builder().build().unwrap();
        let loaded = target.load(&snapshot).unwrap();
        if model != Model::LatticeFloat {
            assert!(
                target.precision_lattice(&loaded) == ring.precision_lattice(&xs),
                "seed {seed}"
            );
        }
        let [whole, resumed] = [xs, loaded].map(|xs| {
            let Some(first) = xs.get(..36) else { return xs };
            let m = Matrix::from_fn(xs[0].ring(), 6, 6, |i, j| first[6 * i + j].clone()).unwrap();
            [xs, m.inverse().map_or(Vec::new(), |inverse| inverse.entries().to_vec())].concat()
        });
        assert_eq!(whole.len(), resumed.len(), "seed {seed}");
        compared += assert_same(whole.iter().zip(&resumed), &format!("seed {seed}, {ring}"));
    }
    assert!(compared > 2000, "only {compared}");
}

/// The differential of an inverse is invertible modulo p where the matrix is, so the lattice is diagonal.
#[test]
fn an_exact_inverse_with_no_diffused_digits_takes_a_text_of_linear_length() -> Result<(), Error> {
    for (p, model, cap) in [("7", Model::LatticeProved, 22), ("2", Model::LatticeCap, 200)] {
        let (ring, random) = (q(p, model).relative_cap(cap).build()?, &mut Random::new(1));
        let mut matrices = std::iter::repeat_with(|| random_matrix(&ring, 12, 10, random))
            .filter(|m| m.determinant().unwrap().valuation() == 0);
        let inverses = [(); 3].map(|()| matrices.next().unwrap().inverse().unwrap());
        let text = ring.save(inverses.iter().flat_map(Matrix::entries))?.to_string();
        assert_eq!(
            text.matches(':').count(),
            2 * 3 * 144,
            "one entry of inputs, and one generator"
        );
    }
    Ok(())
}

/// A watcher is first called a tenth of a second after it is set, so each trial sleeps for most of that.
#[test]
fn a_watcher_may_compute_during_a_save_or_a_load_and_stop_it() {
    let trial = |seed: u64, mut rng: Rng| {
        let builder = q("7", Model::LatticeProved);
        let ring =
            if seed.is_multiple_of(2) { builder.sketched(1) } else { builder }.build().unwrap();
        let m = random_matrix(&ring, 7, 8, &mut Random::new(seed));
        let xs = m.inverse().unwrap().entries().to_vec();
        let round = || {
            let loaded = ring.load(&ring.save(&xs)?)?;
            Matrix::from_fn(&ring, 7, 7, |i, j| loaded[7 * i + j].clone())
        };
        let (live, start) = (ring.live_variables(), std::time::Instant::now());
        drop(round());
        let first_call = std::time::Duration::from_millis(100);
        let sleep = first_call - start.elapsed().min(first_call).mul_f64(rng.f64());
        let (own, mut doomed, stops) = (xs.clone(), Some(m), seed % 4 < 2);
        ring.set_watcher(move |_| {
            drop((doomed.take(), own.iter().map(|x| x * x * x).collect::<Vec<_>>()));
            if stops { Break(()) } else { Continue(()) }
        });
        std::thread::sleep(sleep);
        let mut last = round();
        while ring.live_variables() >= live + if last.is_ok() { 49 } else { 0 } {
            last = round();
        }
        ring.clear_watcher();
        assert_eq!(last.as_ref().err().map(Error::kind), stops.then_some(ErrorKind::Interrupted));
        let again = last.or_else(|_| round()).unwrap();
        assert_eq!(ring.live_variables(), 2 * 49, "seed {seed}");
        let original = Matrix::from_fn(&ring, 7, 7, |i, j| xs[7 * i + j].clone()).unwrap();
        assert_eq!(again.inverse().unwrap().to_string(), original.inverse().unwrap().to_string());
    };
    std::thread::scope(|scope| {
        seeds(24).for_each(|(seed, rng)| drop(scope.spawn(move || trial(seed, rng))));
    });
}
