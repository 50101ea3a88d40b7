//! How many trials a property test runs.

use fastrand::Rng;

/// Seeds for `count` trials, times the variable `ZPL_TRIALS` if it is set.
pub fn seeds(count: u64) -> impl Iterator<Item = (u64, Rng)> {
    let factor = std::env::var("ZPL_TRIALS").map_or(1, |text| text.parse().unwrap());
    (0..count * factor).map(|seed| (seed, Rng::with_seed(seed)))
}
