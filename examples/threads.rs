//! How many digits does each model keep, on average? Thousands of random SOMOS-4 sequences, on
//! all cores.
//!
//! A ring stays on the thread that built it, so each instance builds its own and returns plain
//! numbers. Each has its own seed, so the table is the same whatever the number of cores.
//!
//! `cargo run --release --example threads [INSTANCES]`

use std::num::NonZeroU32;

use indicatif::ParallelProgressIterator;
use rayon::prelude::*;
use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, Random};

const DEFAULT_INSTANCES: u32 = 2000;
const INPUT_DIGITS: i64 = 20;
const TERM: usize = 50;

#[track_precision]
fn somos4(start: [Padic; 4], n: usize) -> Result<Padic, Error> {
    let [mut a, mut b, mut c, mut d] = start;
    for _ in 4..=n {
        let next = (b * d + c * c).checked_div(&a)?;
        (a, b, c, d) = (b, c, d, next);
    }
    Ok(d)
}

/// The absolute precision of one instance's last term, or `None` if a divisor had no digit left.
fn digits_kept(model: Model, seed: u32) -> Result<Option<i64>, Error> {
    let z2 = Ring::zp(2, model).build()?;
    let mut random = Random::new(seed.into());
    let units = std::array::from_fn(|_| 2 * z2.random_element(&mut random, INPUT_DIGITS - 1) + 1);
    match somos4(units, TERM) {
        Ok(term) => Ok(term.precision_absolute().finite()),
        Err(error) if error.kind() == ErrorKind::DivisionByZero => Ok(None),
        Err(error) => Err(error),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instances = match std::env::args().nth(1) {
        Some(text) => text.parse().map(NonZeroU32::get).map_err(|_| {
            format!("the number of instances must be a positive integer, not `{text}`")
        })?,
        None => DEFAULT_INSTANCES,
    };
    println!(
        "SOMOS-4, term {TERM}, from {instances} random starts known to {INPUT_DIGITS} digits in Z_2"
    );
    println!("{:<14} {:>16} {:>9}", "model", "mean digits kept", "gave up");
    for &model in Model::ALL {
        let outcomes: Vec<Option<i64>> = (0..instances)
            .into_par_iter()
            .progress() // drawn only on a terminal
            .map(|seed| digits_kept(model, seed))
            .collect::<Result<_, _>>()?;
        let mean = outcomes.iter().flatten().sum::<i64>() as f64 / f64::from(instances);
        let gave_up = outcomes.iter().filter(|outcome| outcome.is_none()).count();
        println!("{model:<14} {mean:>16.2} {gave_up:>9}");
    }
    println!("An instance that gave up, at a divisor with no digit left, counts as 0 digits.");
    Ok(())
}
