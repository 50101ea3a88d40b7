//! Products of polynomials, pair of coefficients by pair.

use std::ops::Range;

use super::term::Term;
use crate::progress;
use crate::residue::dense::{Dense, Modulus, words};
use crate::residue::vector::in_vectors;

/// Whether the sum at any degree fits in a word.
pub(super) fn is_narrow(modulus: &Modulus, terms: &[Term<'_>]) -> bool {
    let pairs: usize = terms.iter().map(Term::overlap).sum();
    2 * modulus.bits() + u64::from(pairs.next_power_of_two().ilog2()) <= 64
}

/// Sets the entries of `sum`, which are zero, to the coefficients of these `degrees`.
pub(super) fn fill(modulus: &Modulus, terms: &[Term<'_>], degrees: Range<usize>, sum: &mut Dense) {
    if is_narrow(modulus, terms) {
        terms.iter().for_each(|term| add_narrow(term, &degrees, sum));
        return sum.run_mut().iter_mut().for_each(|n| *n = modulus.reduce_double((*n).into()));
    }
    let (width, mut wide) = (sum.lanes(), vec![0; 2 * modulus.words() + 1]);
    for (place, k) in degrees.enumerate() {
        for lane in 0..width {
            progress::work(terms[0].overlap() * wide.len() * wide.len());
            wide.fill(0);
            for Term { shared, lanes } in terms {
                let (f, g, reach) = (
                    shared.polynomial,
                    lanes.polynomial,
                    shared.reaching(&(k..k + 1), &lanes.degrees),
                );
                if let [low, middle, high] = &mut wide[..] {
                    let (f, g, mut double) = (f.run(), g.run(), words::join(*low, *middle));
                    for i in reach {
                        let wrapped;
                        (double, wrapped) = double.overflowing_add(
                            u128::from(f[i]) * u128::from(g[(k - i) * width + lane]),
                        );
                        *high += u64::from(wrapped);
                    }
                    (*low, *middle) = (double as u64, (double >> 64) as u64);
                } else {
                    reach.for_each(|i| {
                        words::add_product(&mut wide, f.entry(i), g.residue(k - i, lane))
                    });
                }
            }
            modulus.reduce(words::trimmed(&wide), sum.residue_mut(place, lane));
        }
    }
}

/// Adds a product to `sum` with no reduction. A coefficient multiplies one run, whatever the lanes.
fn add_narrow(Term { shared, lanes }: &Term<'_>, degrees: &Range<usize>, sum: &mut Dense) {
    let width = sum.lanes();
    progress::work(shared.len() * lanes.len() * width);
    let (few, many) =
        if width == 1 && lanes.len() < shared.len() { (lanes, shared) } else { (shared, lanes) };
    in_vectors(
        sum.run_mut(),
        #[inline(always)]
        |sum| {
            for i in few.degrees.clone() {
                let (factor, reach) =
                    (few.polynomial.run()[i] as u32, many.reaching(degrees, &(i..i + 1)));
                let run = &many.polynomial.run()[reach.start * width..reach.end * width];
                for (sum, &n) in
                    sum[(i + reach.start - degrees.start) * width..].iter_mut().zip(run)
                {
                    *sum += u64::from(factor) * (n & 0xffff_ffff);
                }
            }
        },
    );
}
