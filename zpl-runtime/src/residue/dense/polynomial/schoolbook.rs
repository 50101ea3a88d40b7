//! Products of polynomials, pair of coefficients by pair.

use std::ops::Range;

use super::term::Term;
use crate::progress;
use crate::residue::dense::{Dense, Modulus, words};
use crate::residue::vector::in_vectors;

/// The shortest integers that hold the sum at any degree. Modulo a power of 2 they may wrap.
#[derive(Clone, Copy)]
pub(super) enum Sums {
    HalfWords,
    /// Words, from factors of half a word.
    Words,
    WrappingWords,
    /// Three words, from factors of one.
    Triples,
    Long,
}

impl Sums {
    pub(super) fn of(modulus: &Modulus, terms: &[Term<'_>]) -> Self {
        let pairs: usize = terms.iter().map(Term::overlap).sum();
        let (bits, is_binary) = (modulus.bits(), !modulus.prime().bit(0));
        match if is_binary { bits } else { 2 * bits + u64::from(pairs.next_power_of_two().ilog2()) }
        {
            ..=32 => Self::HalfWords,
            33..=64 if bits <= 32 => Self::Words,
            33..=64 => Self::WrappingWords,
            _ if modulus.words() == 1 => Self::Triples,
            _ => Self::Long,
        }
    }
}

/// Sets the entries of `sum`, which are zero, to the coefficients of these `degrees`.
pub(super) fn fill(modulus: &Modulus, terms: &[Term<'_>], degrees: Range<usize>, sum: &mut Dense) {
    let (sums, first) = (Sums::of(modulus, terms), degrees.start);
    for term in terms {
        match sums {
            Sums::HalfWords => add_short::<u32, 64>(
                term,
                first,
                sum,
                |n| n as u32,
                |sum, a, b| sum.wrapping_add(a.wrapping_mul(b)),
            ),
            Sums::Words => add_short::<u64, 32>(
                term,
                first,
                sum,
                |n| n,
                |sum, a, b| sum + (a & 0xffff_ffff) * (b & 0xffff_ffff),
            ),
            Sums::WrappingWords => add_short::<u64, 32>(
                term,
                first,
                sum,
                |n| n,
                |sum, a, b| sum.wrapping_add(a.wrapping_mul(b)),
            ),
            Sums::Triples => return fill_triples(modulus, terms, degrees, sum),
            Sums::Long => return fill_long(modulus, terms, degrees, sum),
        }
    }
    modulus.reduce_words(sum.run_mut());
}

/// Adds a product to `sum`, whose first entry has the degree `first`, with no reduction.
///
/// A coefficient multiplies one run, whatever the lanes. So the sums of `SPAN` neighbouring residues
/// stay in vector registers, while each coefficient adds its multiple of a window of that run.
#[inline(always)]
fn add_short<T: Copy + Into<u64>, const SPAN: usize>(
    Term { shared, lanes }: &Term<'_>,
    first: usize,
    sum: &mut Dense,
    shorten: impl Fn(u64) -> T,
    plus_product: impl Fn(T, T, T) -> T,
) {
    let (width, zero) = (sum.lanes(), shorten(0));
    progress::work(shared.len() * lanes.len() * width / 8);
    let (few, many) =
        if width == 1 && lanes.len() < shared.len() { (lanes, shared) } else { (shared, lanes) };
    let (start, end) = (many.degrees.start * width, many.degrees.end * width);
    let (factors, length) = (few.polynomial.run(), sum.run().len());
    let mut run = vec![zero; SPAN + (end - start) + SPAN];
    let mut spans = vec![[zero; SPAN]; length.div_ceil(SPAN)];
    in_vectors(
        sum.run_mut(),
        #[inline(always)]
        move |sum| {
            let residues = run[SPAN..].iter_mut().zip(&many.polynomial.run()[start..end]);
            residues.for_each(|(short, &n)| *short = shorten(n));
            for (index, span) in spans.iter_mut().enumerate() {
                let (place, mut sums) = (first * width + index * SPAN, [zero; SPAN]);
                let degrees = place / width..(place + SPAN).div_ceil(width);
                for i in few.reaching(&degrees, &many.degrees) {
                    let window = &run[SPAN + place - start - i * width..][..SPAN];
                    let factor = shorten(factors[i]);
                    for k in 0..SPAN {
                        sums[k] = plus_product(sums[k], factor, window[k]);
                    }
                }
                *span = sums;
            }
            let parts = sum.iter_mut().zip(spans.as_flattened());
            parts.for_each(|(sum, &n)| *sum = sum.wrapping_add(n.into()));
        },
    );
}

fn fill_triples(modulus: &Modulus, terms: &[Term<'_>], degrees: Range<usize>, sum: &mut Dense) {
    let width = sum.lanes();
    for (k, entry) in degrees.zip(sum.run_mut().chunks_mut(width)) {
        progress::work(terms[0].overlap() * width);
        for (lane, residue) in entry.iter_mut().enumerate() {
            let (mut low, mut high) = (0_u128, 0_u64);
            let mut add = |(&a, &b): (&u64, &u64)| {
                let wrapped;
                (low, wrapped) = low.overflowing_add(u128::from(a) * u128::from(b));
                high += u64::from(wrapped);
            };
            for Term { shared, lanes } in terms {
                let reach = shared.reaching(&(k..k + 1), &lanes.degrees);
                let Some(f) = shared.polynomial.run().get(reach.clone()).filter(|f| !f.is_empty())
                else {
                    continue;
                };
                let g = &lanes.polynomial.run()[(k + 1 - reach.end) * width + lane..];
                match width {
                    1 => f.iter().rev().zip(g).for_each(&mut add),
                    _ => f.iter().rev().zip(g.iter().step_by(width)).for_each(&mut add),
                }
            }
            *residue = modulus.reduce_triple(low, high);
        }
    }
}

fn fill_long(modulus: &Modulus, terms: &[Term<'_>], degrees: Range<usize>, sum: &mut Dense) {
    let mut wide = vec![0; 2 * modulus.words() + 1];
    for (place, k) in degrees.enumerate() {
        for lane in 0..sum.lanes() {
            progress::work(terms[0].overlap() * wide.len() * wide.len());
            wide.fill(0);
            for Term { shared, lanes } in terms {
                for i in shared.reaching(&(k..k + 1), &lanes.degrees) {
                    let other = lanes.polynomial.residue(k - i, lane);
                    words::add_product(&mut wide, shared.polynomial.entry(i), other);
                }
            }
            modulus.reduce(words::trimmed(&wide), sum.residue_mut(place, lane));
        }
    }
}
