//! Seeded random numbers.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::SeedableRng;

use crate::error::value_or_panic;
use crate::limits::checked_power;
use crate::residue::integer;
use crate::ring::Ring;
use crate::step::Padic;

/// A seeded source for [`Ring::random_element`].
#[derive(Clone, Debug)]
pub struct Random(Pcg64);

impl Random {
    /// One seed gives the same numbers on every machine.
    pub fn new(seed: u64) -> Self {
        Self(Pcg64::seed_from_u64(seed))
    }
}

impl Ring {
    /// A uniformly random p-adic integer + O(p^`precision`).
    ///
    /// It depends on the source, p and the precision alone, not on the model or the caps.
    ///
    /// ```
    /// use zpl_runtime::{Random, prelude::*};
    ///
    /// let draw = |model| {
    ///     let ring = Ring::zp(3, model).build().unwrap();
    ///     ring.random_element(&mut Random::new(7), 5).to_string()
    /// };
    /// assert_eq!(draw(Model::Interval), draw(Model::LatticeCap));
    /// ```
    ///
    /// # Panics
    ///
    /// If p^`precision` passes the [limit](crate::limits::MAX_POWER_BITS), and where [`approx`](Self::approx) does.
    #[track_caller]
    pub fn random_element(&self, random: &mut Random, precision: i64) -> Padic {
        let modulus = value_or_panic(checked_power(self.arithmetic().prime(), precision.max(0)));
        self.approx(integer::random_below(&mut random.0, &modulus), precision)
    }
}
