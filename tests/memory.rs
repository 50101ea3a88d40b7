//! What memory a ring takes, and what it does when it has no more. This binary has the counting allocator to itself.

#[path = "support/trials.rs"]
mod trials;

use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, Random};

#[track_precision]
fn horner(x: &Padic, c: &Padic, steps: usize) -> Padic {
    let mut y = c * 1;
    for _ in 0..steps {
        y = y * x + c;
    }
    y
}

/// The most bytes that `run` has allocated at once.
fn peak(p: u32, cap: i64, model: Model, run: impl FnOnce(&Ring)) -> u64 {
    let ring = Ring::zp(p, model).relative_cap(cap).build().unwrap();
    allocation_counter::measure(|| run(&ring)).bytes_max
}

#[test]
fn a_million_steps_take_the_memory_of_a_few() {
    let steps = trials::seeds(1).count() * 1_000_000;
    for &model in Model::ALL {
        let bytes = peak(7, 20, model, |ring| {
            // y is c·(x^(n+1) − 1)/(x − 1), which is c·(n + 1) at x = 1.
            let y = horner(&ring.approx(1, 12), &ring.approx(3, 12), steps);
            assert_eq!(y.residue(12).unwrap(), (3 * (steps + 1)).into());
        });
        assert!(bytes < 16_000, "{model}: {bytes} bytes");
    }
}

#[test]
fn rows_of_deleted_inputs_and_caps_do_not_pile_up() {
    for &model in Model::ALL {
        for cap in [8, 100] {
            let bytes = peak(2, cap, model, |ring| {
                let [mut a, mut b] = [1, 2].map(|n| ring.approx(n, 7));
                for step in 0..50_000 {
                    let next = &a * ring.approx(step, 7) + &b;
                    (a, b) = (next, a);
                }
            });
            assert!(bytes < 32_000, "{model}, cap {cap}: {bytes} bytes");
        }
    }
}

/// The peak for n results that each depend on the first input and on one of their own.
fn scaled_inputs(model: Model, n: i64) -> u64 {
    peak(7, 20, model, |ring| {
        let factor = ring.approx(3, 12);
        let products: Vec<Padic> = (1..=n).map(|i| ring.approx(i, 12) * &factor).collect();
        assert_eq!(products.last().unwrap().residue(12).unwrap(), (3 * n).into());
    })
}

#[test]
fn results_of_two_inputs_each_take_linear_memory() {
    for &model in Model::ALL {
        for n in [3000, 30_000] {
            let bytes = scaled_inputs(model, n);
            assert!(bytes < 1200 * n as u64, "{model}: {bytes} bytes for {n} results");
        }
    }
}

fn random_matrix(ring: &Ring, n: usize, seed: u64) -> Matrix {
    let random = &mut Random::new(seed);
    Matrix::from_fn(ring, n, n, |_, _| ring.random_element(random, 12)).unwrap()
}

#[test]
fn a_product_of_matrices_stores_a_row_and_a_column_for_each_entry() {
    let bytes = peak(7, 20, Model::LatticeProved, |ring| {
        drop(random_matrix(ring, 50, 1) * random_matrix(ring, 50, 2));
    });
    assert!(bytes < 50 * 50 * (100 * 8 + 3000), "{bytes} bytes");
}

#[test]
fn a_sketch_takes_the_same_memory_for_each_number() {
    let ring = Ring::zp(7, Model::LatticeProved).sketched(1).build().unwrap();
    let determinant = || drop(random_matrix(&ring, 40, 1).determinant().unwrap());
    let bytes = allocation_counter::measure(determinant).bytes_max;
    assert!(bytes < 40 * 40 * 2000, "{bytes} bytes");
}

/// Running sums of inputs, until one is refused.
#[track_precision]
fn sums_until_refused(inputs: &[Padic], sums: &mut Vec<Padic>) -> Result<(), Error> {
    for x in inputs {
        let sum = ((sums[sums.len() - 1] + x) / 1)?;
        sums.push(sum);
    }
    Ok(())
}

#[test]
fn at_its_limit_a_ring_refuses_the_step_and_stays_right() {
    const LIMIT: u64 = 1 << 20;
    for model in [Model::LatticeCap, Model::LatticeFloat, Model::LatticeProved] {
        let ring = Ring::zp(7, model).memory_limit(LIMIT).build().unwrap();
        let mut inputs: Vec<Padic> = (0..1000).map(|_| ring.approx(1, 12)).collect();
        let mut sums = vec![ring.approx(0, 3)];
        let bytes = allocation_counter::measure(|| {
            let error = sums_until_refused(&inputs, &mut sums).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::LimitExceeded);
            assert!(error.to_string().contains("sketched"), "{error}");
        });
        assert!(bytes.bytes_max < LIMIT && sums.len() > 200, "{model}: {}", sums.len());
        assert_eq!(ring.live_variables(), inputs.len() + sums.len());
        let (first, last, count) = (sums.remove(0), sums.pop().unwrap(), sums.len() + 1);
        sums.clear();
        inputs.clear();
        assert_eq!((last - first).to_string_in(PrintMode::Terse), format!("{count} + O(7^12)"));
    }
}

fn quotient(x: &Padic, y: &Padic) -> String {
    x.checked_div(y).unwrap().to_string_in(PrintMode::Terse)
}

#[test]
fn a_ring_that_inputs_filled_divides_again() {
    let exact = Ring::qp(7, Model::LatticeProved).memory_limit(1_000_000);
    for (builder, count) in [(exact.clone(), 10_000), (exact.sketched(1), 20_000)] {
        let ring = builder.build().unwrap();
        let (x, y) = (ring.approx(6, 5), ring.approx(3, 5));
        let text = format!("[{}]", vec!["1 + O(7^5)"; count].join(", "));
        assert_eq!(ring.parse_vector(&text).unwrap_err().kind(), ErrorKind::LimitExceeded);
        // It must not pin the end of the table that the refused inputs have left.
        let younger = ring.approx(2, 5);
        assert_eq!([quotient(&x, &y), quotient(&x, &younger)], ["2 + O(7^5)", "3 + O(7^5)"]);
        assert_eq!(ring.live_variables(), 3);
    }
}

/// Makes about `size` numbers from older ones, and returns those that it keeps.
type Job = fn(old: &[Padic], size: usize) -> Result<Vec<Padic>, Error>;

/// Each fills the memory in another way.
const JOBS: [Job; 5] = [
    |old, size| old[0].ring().parse_vector(&format!("[{}]", vec!["1 + O(7^5)"; size].join(","))),
    |old, size| (0..size).map(|i| old[i % old.len()].checked_div(&old[0])).collect(),
    // Each depends on more of the older numbers.
    |old, size| {
        let mut chain = vec![old[0].clone()];
        for x in old.iter().cycle().take(size) {
            chain.push(chain[chain.len() - 1].checked_div(x)?);
        }
        Ok(chain)
    },
    // A sketch gives entries to each older number, and the job keeps next to nothing.
    |old, size| {
        let last = old.iter().cycle().take(size).try_fold(old[0].clone(), |y, x| y.checked_div(x));
        Ok(vec![last?])
    },
    |old, size| {
        let n = size.isqrt();
        let m = Matrix::from_fn(old[0].ring(), n, n, |i, j| old[(i * n + j) % old.len()].clone())?;
        Ok(m.checked_mul(&m)?.entries().to_vec())
    },
];

/// What runs in a new ring with four fifths of the limit runs after the refusals too, with the same
/// digits and the same joint precision.
#[test]
fn after_refusals_a_ring_is_as_good_as_before() {
    let (mut refusals, mut sequels) = (0, 0);
    for (seed, mut rng) in trials::seeds(60) {
        let models = [Model::LatticeCap, Model::LatticeFloat, Model::LatticeProved];
        let builder =
            Ring::qp(7, models[rng.usize(..3)]).relative_cap([20, 40, 300][rng.usize(..3)]);
        let is_sketched = rng.bool();
        let builder = if is_sketched { builder.sketched(2).seed(seed) } else { builder };
        let limit = rng.u64(60_000..200_000);
        let count = rng.u64(3..limit / if is_sketched { 150 } else { 700 }) as i64;
        let start = |limit| {
            let ring = builder.clone().memory_limit(limit).build().unwrap();
            (0..count).map(|i| ring.approx(7 * i + 1 + i % 6, 9 + i % 4)).collect::<Vec<_>>()
        };
        let sequel = JOBS[rng.usize(..JOBS.len())];
        let shown = |old: &[Padic], size| -> Result<_, Error> {
            let results = sequel(old, size)?;
            let digits: Vec<_> = results.iter().rev().take(5).map(Padic::to_string).collect();
            let last = results[results.len() - 1].clone();
            drop(results);
            Ok((digits, old[0].ring().number_of_diffused_digits([&old[0], &last])?))
        };
        let fits = |size| Some((size, shown(&start(limit * 4 / 5), size).ok()?));
        let largest = (0..7).map(|k| 1 << (2 * k)).map_while(fits).last();

        let old = start(limit);
        for _ in 0..3 {
            let job = JOBS[rng.usize(..JOBS.len())];
            if let Some(error) = [30, 300, 3000].into_iter().find_map(|size| job(&old, size).err())
            {
                assert_eq!(error.kind(), ErrorKind::LimitExceeded, "seed {seed}: {error}");
                refusals += 1;
            }
            assert_eq!(old[0].ring().live_variables(), old.len(), "seed {seed}");
        }
        let _younger = old[0].ring().approx(1, 5);
        if let Some((size, expected)) = largest {
            assert_eq!(shown(&old, size).map_err(|e| e.to_string()), Ok(expected), "seed {seed}");
            sequels += 1;
        }
    }
    assert!(refusals > 100 && sequels > 50, "{refusals} refusals, {sequels} sequels");
}

/// Fills the address space that the shell leaves, in a process of its own.
#[test]
#[cfg(target_os = "linux")]
fn out_of_address_space_a_step_is_refused_or_panics() {
    const NAME: &str = "out_of_address_space_a_step_is_refused_or_panics";
    const CHILD: &str = "ZPL_FILL_MEMORY";
    let Ok(case) = std::env::var(CHILD) else {
        for (case, backtrace) in [("0", "0"), ("1", "1"), ("2", "0"), ("3", "1")] {
            let output = std::process::Command::new("sh")
                .args(["-c", "ulimit -v 400000 && exec timeout 600 \"$@\"", "sh"])
                .arg(std::env::current_exe().unwrap())
                .args(["--exact", NAME, "--nocapture"])
                .envs([(CHILD, case), ("RUST_BACKTRACE", backtrace)])
                .output()
                .unwrap();
            let errors = String::from_utf8_lossy(&output.stderr);
            assert!(output.status.success() && errors.contains("can spare no"), "{case}: {errors}");
        }
        return;
    };
    let builders = [
        Ring::qp(7, Model::Interval).relative_cap(150),
        Ring::qp(7, Model::Interval).relative_cap(1000),
        Ring::qp(2, Model::LatticeProved).relative_cap(100_000).sketched(1),
        Ring::qp(7, Model::LatticeCap),
    ];
    let ring = builders[case.parse::<usize>().unwrap()].clone().build().unwrap();
    let third = ring.exact(1) / 3;
    let m = Matrix::from_fn(&ring, 30, 30, |_, _| third.clone()).unwrap();
    let mut sums = Vec::with_capacity(10_000);
    let error = loop {
        match m.checked_add(&m) {
            Ok(sum) => sums.push(sum),
            Err(error) => break error,
        }
    };
    assert_eq!(error.kind(), ErrorKind::LimitExceeded, "{error}");
    let by_operator = std::panic::AssertUnwindSafe(|| (0..1000).for_each(|_| sums.push(&m + &m)));
    assert!(std::panic::catch_unwind(by_operator).is_err());
    sums.clear();
    assert!((&m + &m).entries().iter().all(|x| 3 * x == 2));
}

/// The peak while these numbers are saved, written, read, and loaded into a new ring.
fn checkpoint_peak(xs: &[Padic]) -> u64 {
    let checkpoint = || {
        let text = xs[0].ring().save(xs).unwrap().to_string();
        let snapshot: zpl_runtime::Snapshot = text.parse().unwrap();
        let loaded = snapshot.builder().build().unwrap().load(&snapshot).unwrap();
        assert_eq!((&loaded[1] - &loaded[0]).to_string(), (&xs[1] - &xs[0]).to_string());
    };
    allocation_counter::measure(checkpoint).bytes_max
}

#[test]
fn a_checkpoint_of_a_sketch_takes_linear_memory() {
    // The guard on memory asks the allocator for this much at most, and touches none of it.
    const PROBE: u64 = 21 << 20;
    let ring = |joint| Ring::zp(7, Model::LatticeProved).sketched(joint).build().unwrap();
    for joint in [1, 6400] {
        let ring = ring(joint);
        let mut inputs: Vec<_> = (0..6400).map(|k| ring.approx(k, 12)).collect();
        inputs[0] = &inputs[1] + &inputs[2];
        let bytes = checkpoint_peak(&inputs);
        assert!(bytes < PROBE + 1200 * 6400, "{bytes} bytes for 6,400 inputs, with joint {joint}");
    }
    let (ring, mut product) = (ring(1), Padic::from(1));
    let next = |k| {
        product = &product * ring.approx(7 * k + 3, 8);
        product.clone()
    };
    let bytes = checkpoint_peak(&(0..5000).map(next).collect::<Vec<_>>());
    assert!(
        bytes < PROBE + 3000 * 5000,
        "{bytes} bytes for 5,000 numbers that depend on each other"
    );
}
