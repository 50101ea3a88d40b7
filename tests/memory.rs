//! Long runs take constant memory. This binary has the counting allocator to itself.

use zpl_runtime::prelude::*;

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

fn ten_million_steps(model: Model) {
    let bytes = peak(7, 20, model, |ring| {
        // y is c·(x^(n+1) − 1)/(x − 1), which is c·(n + 1) at x = 1.
        let y = horner(&ring.approx(1, 12), &ring.approx(3, 12), 10_000_000);
        assert_eq!(y.residue(12).unwrap(), 30_000_003.into());
    });
    assert!(bytes < 16_000, "{model}: {bytes} bytes");
}

#[test]
fn ten_million_steps_take_the_memory_of_a_few() {
    std::thread::scope(|threads| {
        for &model in Model::ALL {
            threads.spawn(move || ten_million_steps(model));
        }
    });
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
