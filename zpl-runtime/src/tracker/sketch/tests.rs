//! The odds, on sketches that are far too small; and sums across tiers, against big integers.

use std::rc::Rc;

use num_bigint::BigUint;
use rand_pcg::Pcg64;
use rand_pcg::rand_core::SeedableRng;

use super::pool::{Part, Span};
use super::tiers::Start;
use super::{SketchSize, Tiers};
use crate::residue::dense::Modulus;
use crate::residue::{Arithmetic, Bank, Kernel, KernelUser, integer};
use crate::tracker::budget::Budget;
use crate::tracker::{
    BigOh, Creation, Generator, Id, ModuleKind, Source, Spread, Term, Tracker, TrackerBuilder,
};

const TRIALS: u64 = 4000;

/// The share of seeds for which `is_wrong` holds of x + y and x + 2y − z, for three inputs O(p^5).
/// Both sums have precision 5, and no diffused digit.
fn failure_rate(p: &BigUint, rows: usize, is_wrong: fn(&dyn Tracker, [Id; 2]) -> bool) -> f64 {
    let fails = |&seed: &u64| {
        let builder =
            TrackerBuilder { p, sketch: Some(SketchSize(rows)), seed, memory_limit: None };
        let (arithmetic, mut tracker) = Arithmetic::new(p, 5, builder);
        let mut create = |terms: &[Term], generator| {
            let creation =
                Creation { terms, generator: Generator::Fixed(generator), replaces: None };
            tracker.create(&creation).unwrap().id
        };
        let [x, y, z] = [(); 3].map(|()| create(&[], BigOh::input(5)));
        let term = |id, n| Term { operand: Some(id), partial: arithmetic.integer(n), precision: 5 };
        let sums = [&[term(x, 1), term(y, 1)][..], &[term(x, 1), term(y, 2), term(z, -1)]];
        let sums = sums.map(|terms| create(terms, BigOh::cap(10)));
        is_wrong(&*tracker, sums)
    };
    (0..TRIALS).filter(fails).count() as f64 / TRIALS as f64
}

/// To four standard deviations.
fn assert_near(rate: f64, expected: f64) {
    let deviation = (expected * (1.0 - expected) / TRIALS as f64).sqrt();
    assert!((rate - expected).abs() < 4.0 * deviation, "{rate} is not near {expected}");
}

#[test]
fn a_precision_is_too_high_once_in_p_to_the_rows() {
    for (p, rows) in [(2u32, 1), (2, 3), (3, 2), (7, 1), (257, 1)] {
        let is_too_high = |tracker: &dyn Tracker, [sum, _]: [Id; 2]| {
            let precision = Spread::of(tracker.readable(), &[sum], &Source::ALL)
                .unwrap()
                .echelon(ModuleKind::Full)
                .exponents[0];
            assert!(precision >= 5);
            precision > 5
        };
        assert_near(failure_rate(&p.into(), rows, is_too_high), f64::from(p).powi(-(rows as i32)));
    }
}

#[test]
fn a_joint_lattice_is_too_small_as_often_as_a_random_matrix_is_singular() {
    for (p, rows) in [(2u32, 3), (3, 2), (5, 3)] {
        let is_too_small = |tracker: &dyn Tracker, sums: [Id; 2]| {
            let echelon = Spread::of(tracker.readable(), &sums, &Source::ALL)
                .unwrap()
                .echelon(ModuleKind::Full);
            echelon.exponents != [5, 5] || echelon.diffused_digits() != 0
        };
        let regular: f64 = (0..2).map(|i| 1.0 - f64::from(p).powi(i - rows as i32)).product();
        assert_near(failure_rate(&p.into(), rows, is_too_small), 1.0 - regular);
    }
}

#[test]
fn the_rows_are_the_fewest_that_give_the_odds() {
    let rows = |p: u128, joint| SketchSize::for_joint(&p.into(), joint).0;
    assert_eq!([rows(2, 1), rows(7, 1), rows(101, 1), rows((1 << 89) - 1, 1)], [64, 23, 10, 1]);
    assert_eq!([rows(2, 2), rows(7, 3)], [66, 25]);
}

const ROWS: usize = 11;

struct ForPrime<'a>(&'a BigUint);

impl KernelUser for ForPrime<'_> {
    type Output = Tiers;

    fn adopt<K: Kernel>(self, bank: Rc<Bank<K>>) -> Tiers {
        Tiers::new(bank, self.0, SketchSize(ROWS))
    }
}

#[test]
fn a_sum_has_its_digits_whatever_the_tiers_of_its_operands() {
    let random = &mut Pcg64::seed_from_u64(1);
    let primes = [2u128, 3, 7, 13, 32749, (1 << 30) - 35, (1 << 61) - 1, (1 << 89) - 1];
    for (p, cap) in primes.into_iter().flat_map(|p| [1, 30, 60, 100, 400].map(|cap| (p, cap))) {
        let (p, budget) = (&BigUint::from(p), &mut Budget::new(None));
        let (arithmetic, mut tiers) = Arithmetic::new(p, cap, ForPrime(p));
        let mut below = |bound: &BigUint| integer::random_below(random, bound);
        for trial in 0..40 {
            let mut some_digits = || {
                let most =
                    [4, 24, 70, arithmetic.digits()][usize::try_from(below(&4u8.into())).unwrap()];
                1 + i64::try_from(below(&(most.min(arithmetic.digits()) as u64).into())).unwrap()
            };
            let widths = [(); 8].map(|()| some_digits());
            let (digits, count) = (widths[7], trial % 7);
            let mut operands = Vec::new();
            for &width in &widths[..=count] {
                let (modulus, tier) = (Modulus::new(p, width), tiers.holding(width));
                let largest = modulus.value() - 1u8;
                let entries = [(); ROWS]
                    .map(|()| if trial < 7 { largest.clone() } else { below(modulus.value()) });
                let mut words = vec![0; ROWS * modulus.words()];
                entries
                    .iter()
                    .zip(words.chunks_mut(modulus.words()))
                    .for_each(|(n, own)| modulus.encode(n, own));
                tiers.reserve(tier, 1, budget).unwrap();
                operands.push((tiers.write(tier, &words, modulus.words()), entries));
            }

            tiers.reserve(tiers.holding(digits), 1, budget).unwrap();
            let (first, mut expected) = operands.remove(0);
            let start = if trial % 2 == 0 { Start::Copy(first) } else { Start::Take(first) };
            let mut parts = Vec::new();
            for (j, (place, entries)) in operands.into_iter().enumerate() {
                let (unit, shift) =
                    (below(&integer::power(p, cap)) * p + 1u8, j as i64 % 3 % digits);
                parts.push(Part { place, factor: arithmetic.unit(&unit).shifted(shift - 5) });
                let factor = unit * integer::power(p, shift);
                expected.iter_mut().zip(entries).for_each(|(sum, entry)| *sum += &factor * entry);
            }
            let sum =
                tiers.sum(tiers.holding(digits), Span { least: -5, digits }, start, &mut parts);

            // A reader may want fewer digits, and a shift.
            for (wanted, shift) in
                [(digits, 0), (digits + 2, 2), ((digits + 1) / 2, trial as i64 % 2)]
            {
                let modulus = Modulus::new(p, wanted);
                let mut found = vec![0; ROWS * modulus.words()];
                if let Some(sum) = &sum {
                    tiers.read(sum.place, sum.cancelled + shift, &modulus, &mut found);
                }
                for (found, expected) in found.chunks(modulus.words()).zip(&expected) {
                    let expected = expected * integer::power(p, shift) % modulus.value();
                    assert_eq!(Modulus::decode(found), expected, "p = {p}, cap {cap}, {widths:?}");
                }
            }
        }
    }
}
