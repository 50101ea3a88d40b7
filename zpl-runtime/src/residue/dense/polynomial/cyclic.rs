//! Sums of products of polynomials by transforms, for moduli and degrees of any size.

use std::ops::Range;

use num_bigint::BigUint;

use super::primes::ORDER;
use super::remainders::{Images, MOST_WORDS, Remainders, gather, scatter};
use super::term::{Term, Window};
use super::transform::{Roots, add_product, backward, forward};
use super::vector::Instructions;
use crate::progress::{self, Stage};
use crate::residue::dense::{Dense, Modulus, words};

/// The words of the slices into which a long modulus's residues are cut.
pub(super) const SLICE_WORDS: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Transforms {
    pub(super) instructions: Instructions,
    /// The most rows of one transform: a power of 2, at least 8.
    pub(super) most_rows: usize,
}

impl Transforms {
    pub(super) fn best() -> Self {
        Self { instructions: Instructions::best(), most_rows: ORDER }
    }

    /// Sets the entries of `sum`, which are zero, to the coefficients of these `degrees`.
    pub(super) fn fill(
        self,
        modulus: &Modulus,
        terms: &[Term<'_>],
        degrees: Range<usize>,
        sum: &mut Dense,
    ) {
        if modulus.words() > MOST_WORDS {
            return self.fill_by_slices(modulus, terms, degrees, sum);
        }
        self.fill_in_parts(modulus, &(modulus.value() - 1u8), terms, degrees, sum);
    }

    /// Cuts the degrees and the shared factors into parts, if one transform cannot hold them. No
    /// residue of a factor is above `largest`.
    fn fill_in_parts(
        self,
        modulus: &Modulus,
        largest: &BigUint,
        terms: &[Term<'_>],
        degrees: Range<usize>,
        sum: &mut Dense,
    ) {
        let fits = terms.iter().all(|term| term.cyclic_rows(&degrees) <= self.most_rows);
        let most = if fits { usize::MAX / 2 } else { 4 * self.most_rows - 4 };
        let parts = |whole: &Range<usize>| {
            let end = whole.end;
            whole.clone().step_by(most).map(move |start| start..end.min(start + most))
        };
        for part in parts(&degrees) {
            let mut pieces = Vec::new();
            for term in terms {
                pieces.extend(parts(&term.shared.degrees).filter_map(|degrees| {
                    let shared = Window { degrees, ..term.shared };
                    Term { shared, lanes: term.lanes.clone() }.clipped(&part)
                }));
            }
            if let Some(rows) = pieces.iter().map(|term| term.cyclic_rows(&part)).max() {
                let pairs = pieces.iter().map(Term::overlap).sum();
                let remainders = Remainders::new(modulus, largest, pairs, rows);
                self.convolve(&remainders, &pieces, rows, &mut |images, lane| {
                    gather(self.instructions, &remainders, images, sum, lane, degrees.start, &part);
                });
            }
        }
    }

    /// Hands each lane of the sum modulo x^(8·`rows`) − 1 to `take`.
    fn convolve(
        self,
        remainders: &Remainders<'_>,
        terms: &[Term<'_>],
        rows: usize,
        take: &mut dyn FnMut(&Images, usize),
    ) {
        let roots: Vec<Roots> =
            remainders.primes.iter().map(|&prime| Roots::new(prime, rows)).collect();
        let (zeros, instructions) = (|| Images::zeros(roots.len(), rows), self.instructions);
        let transform = |Term { shared, .. }: &Term<'_>| {
            let mut images = zeros();
            scatter(instructions, remainders, &mut images, shared.polynomial, 0, &shared.degrees);
            (roots.iter().enumerate())
                .for_each(|(i, roots)| forward(instructions, roots, images.modulo_mut(i)));
            images
        };
        let shared: Vec<Images> = terms.iter().map(transform).collect();
        let (mut factor, mut sum) = (zeros(), zeros());
        let (stage, count) = (Stage::begin(), terms[0].lanes.polynomial.lanes());
        for lane in 0..count {
            stage.reach(lane, count);
            for (Term { lanes, .. }, shared) in terms.iter().zip(&shared) {
                scatter(
                    instructions,
                    remainders,
                    &mut factor,
                    lanes.polynomial,
                    lane,
                    &lanes.degrees,
                );
                for (i, roots) in roots.iter().enumerate() {
                    forward(instructions, roots, factor.modulo_mut(i));
                    add_product(
                        instructions,
                        roots,
                        sum.modulo_mut(i),
                        shared.modulo(i),
                        factor.modulo(i),
                    );
                }
            }
            (roots.iter().enumerate())
                .for_each(|(i, roots)| backward(instructions, roots, sum.modulo_mut(i)));
            take(&sum, lane);
            sum.clear();
        }
    }

    /// Kronecker's substitution: a residue of s slices is a polynomial in y, and x is y^(2·s − 1).
    fn fill_by_slices(
        self,
        modulus: &Modulus,
        terms: &[Term<'_>],
        degrees: Range<usize>,
        sum: &mut Dense,
    ) {
        let period = 2 * modulus.words().div_ceil(SLICE_WORDS) - 1;
        // No sum of products of slices reaches this modulus.
        let integers = Modulus::new(&2u8.into(), 64 * (2 * SLICE_WORDS as i64 + 1));
        let sliced = |Window { polynomial: f, degrees }: &Window<'_>| {
            let mut sliced = Dense::zeros(&integers, degrees.end * period, f.lanes());
            for (d, lane) in degrees.clone().flat_map(|d| (0..f.lanes()).map(move |lane| (d, lane)))
            {
                for (i, slice) in f.residue(d, lane).chunks(SLICE_WORDS).enumerate() {
                    words::copy(sliced.residue_mut(d * period + i, lane), slice);
                }
            }
            sliced
        };
        let factors: Vec<_> =
            terms.iter().map(|term| [sliced(&term.shared), sliced(&term.lanes)]).collect();
        let spread = degrees.start * period..degrees.end * period;
        let terms: Vec<_> = factors
            .iter()
            .filter_map(|[f, g]| {
                Term { shared: Window::new(f), lanes: Window::new(g) }.clipped(&spread)
            })
            .collect();
        let mut slices = Dense::zeros(&integers, spread.len(), sum.lanes());
        let largest = BigUint::from(1u8) << (64 * SLICE_WORDS);
        self.fill_in_parts(&integers, &largest, &terms, spread, &mut slices);

        let mut wide = vec![0; period * SLICE_WORDS + integers.words()];
        for place in 0..degrees.len() {
            for lane in 0..sum.lanes() {
                progress::work(wide.len() * wide.len());
                wide.fill(0);
                for i in 0..period {
                    words::add_product(
                        &mut wide[i * SLICE_WORDS..],
                        &[1],
                        slices.residue(place * period + i, lane),
                    );
                }
                modulus.reduce(&wide, sum.residue_mut(place, lane));
            }
        }
    }
}
