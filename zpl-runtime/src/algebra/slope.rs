//! How the variable of a product of polynomials is scaled, for a block step.
//!
//! A block step works on integers, so the valuations of the coefficients should be level. For a slope s,
//! the coefficient of degree i is therefore divided by p^(c + ⌊s·i⌋), with one c for each factor.
//!
//! If s = r/d is no integer, ⌊s·i⌋ + ⌊s·j⌋ is ⌊s·(i + j)⌋ or one less, and i and j modulo d tell which.
//! So the coefficient of degree k of the product is divided by p^(c + c′ + ⌊s·k⌋ − 1), and the pairs of
//! the first kind are multiplied by p. That takes d products, one for each class of j.

use std::ops::Range;

use crate::residue::dense::polynomial::{Product, sum_of_products};
use crate::residue::dense::{Dense, Modulus};
use crate::residue::is_finite;
use crate::step::Grading;

/// The largest denominator of a slope. The coefficients of exp(t) have the slope −1/(p − 1).
const LONGEST_RUN: i64 = 30;

/// The denominator with which the best real slope is sought.
const FINE_RUN: i64 = 1 << 16;

/// The fraction `rise`/`run`.
#[derive(Clone, Copy)]
pub(super) struct Slope {
    rise: i64,
    run: i64,
}

/// The floors of two factors, and the precisions that are wanted of their product in some degrees.
pub(super) struct Bounds<'a> {
    pub(super) floors: [&'a [i64]; 2],
    pub(super) wanted: &'a [i64],
    pub(super) degrees: Range<usize>,
}

/// run·(entry − slope·degree), for each finite entry of a list that starts at `first_degree`.
fn levelled(list: &[i64], first_degree: usize, slope: Slope) -> impl Iterator<Item = i64> {
    let finite = list.iter().zip(first_degree as i64..).filter(|(entry, _)| is_finite(**entry));
    finite.map(move |(entry, k)| slope.run * entry - slope.rise * k)
}

impl Bounds<'_> {
    /// About the digits that the block step needs with this slope, times its run. For one run, that is a
    /// convex function of the rise.
    fn width(&self, slope: Slope) -> i64 {
        let lowest = self.floors.map(|floors| levelled(floors, 0, slope).min().unwrap_or(0));
        levelled(self.wanted, self.degrees.start, slope).max().unwrap_or(0) - lowest[0] - lowest[1]
    }

    /// A slope that makes the block step cheap, in a ring of so many working `digits`.
    pub(super) fn best_slope(&self, digits: i64) -> Slope {
        if self.width(Slope::FLAT) <= digits {
            return Slope::FLAT;
        }
        let whole =
            Slope { rise: minimum_of_convex(&|rise| self.width(Slope { rise, run: 1 })), run: 1 };
        if self.width(whole) <= 2 * digits {
            return whole;
        }
        let fine = |excess: i64| Slope { rise: whole.rise * FINE_RUN + excess, run: FINE_RUN };
        let best = fine(minimum_of_convex(&|excess| self.width(fine(excess)))).rise;
        let nearest =
            |run: i64| Slope { rise: (best * run + FINE_RUN / 2).div_euclid(FINE_RUN), run };
        let work = |slope: &Slope| {
            let width = (self.width(*slope) / slope.run + 2).max(1) as u64;
            slope.work(width.div_ceil(digits as u64))
        };
        [whole].into_iter().chain((2..=LONGEST_RUN).map(nearest)).min_by_key(work).unwrap_or(whole)
    }

    /// The exponents of the factors and of the product for this slope, with each c as high as the floors allow.
    pub(super) fn grading(&self, slope: Slope) -> Grading {
        let line = |offset: i64, degrees: Range<usize>| -> Vec<i64> {
            match slope.run {
                1 => degrees.map(|k| offset + slope.rise * k as i64).collect(),
                run => degrees.map(|k| offset + (slope.rise * k as i64).div_euclid(run)).collect(),
            }
        };
        // c is the least of the floors[i] − ⌊s·i⌋ = ⌈floors[i] − s·i⌉.
        let offset = |floors| {
            levelled(floors, 0, slope)
                .min()
                .map_or(0, |it| (it + slope.run - 1).div_euclid(slope.run))
        };
        let [a, b] = self.floors.map(offset);
        let factors = [line(a, 0..self.floors[0].len()), line(b, 0..self.floors[1].len())];
        Grading { factors, outputs: line(a + b - i64::from(slope.run > 1), self.degrees.clone()) }
    }
}

impl Slope {
    pub(super) const FLAT: Self = Self { rise: 0, run: 1 };

    /// The work of a product on residues that are `width` times as long as the ring's, relative to a flat
    /// one of width 1. Its transforms are linear in the width, and its reductions quadratic.
    pub(super) fn work(self, width: u64) -> u64 {
        (self.run as u64).saturating_mul(width).saturating_mul(1 + width / 16)
    }

    /// These `degrees` of a sum of products, all over the exponents of a [grading](Bounds::grading).
    pub(super) fn multiply(
        self,
        modulus: &Modulus,
        products: &[Product<'_>],
        degrees: Range<usize>,
    ) -> Dense {
        if self.run == 1 {
            return sum_of_products(modulus, products, degrees);
        }
        let (run, fraction) =
            (self.run as usize, |i: usize| (self.rise * i as i64).rem_euclid(self.run));
        let mut sum = Dense::zeros(modulus, degrees.len(), products[0].lanes.lanes());
        for class in 0..run {
            let restrict = |Product { shared, lanes }: &Product<'_>| {
                let (mut scaled, mut part) =
                    ((*shared).clone(), Dense::zeros(modulus, lanes.len(), lanes.lanes()));
                for i in (0..shared.len()).filter(|&i| fraction(i) + fraction(class) < self.run) {
                    modulus.shift_up(scaled.entry_mut(i), 1);
                }
                (class..lanes.len())
                    .step_by(run)
                    .for_each(|j| part.entry_mut(j).copy_from_slice(lanes.entry(j)));
                [scaled, part]
            };
            let factors: Vec<_> = products.iter().map(restrict).collect();
            let products: Vec<_> =
                factors.iter().map(|[shared, lanes]| Product { shared, lanes }).collect();
            modulus.add(sum.run_mut(), sum_of_products(modulus, &products, degrees.clone()).run());
        }
        sum
    }
}

/// An integer at which a convex function is least, within about ±2²¹, so that exponents cannot overflow.
fn minimum_of_convex(function: &dyn Fn(i64) -> i64) -> i64 {
    const STEEPEST: i64 = 1 << 20;
    let sign = if function(1) < function(0) { 1 } else { -1 };
    let falls = |s: i64| function(sign * (s + 1)) < function(sign * s);
    let mut high = 0;
    while high < STEEPEST && falls(high) {
        high = 2 * high + 1;
    }
    let mut low = high / 2;
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if falls(middle) { (middle + 1, high) } else { (low, middle) };
    }
    sign * low
}
