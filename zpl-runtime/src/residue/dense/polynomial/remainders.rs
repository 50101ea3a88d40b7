//! From residues modulo p^k to their remainders by several primes, and back.
//!
//! Let Q be the product of the primes qᵢ, and let an integer x in [0, Q/2) have the remainders rᵢ. With
//! yᵢ = rᵢ/(Q/qᵢ) modulo qᵢ, x is Σ yᵢ·Q/qᵢ − t·Q, where Σ yᵢ/qᵢ = t + x/Q. That sum can be taken modulo
//! p^k. So both ways are products by a fixed matrix, on pieces of 26 bits, eight entries at a time.

use std::array::from_fn;
use std::iter::successors;
use std::ops::Range;

use num_bigint::BigUint;

use super::primes::{Factor, Prime, Sums};
use super::vector::{self, Row, Vector, vectorised};
use crate::progress;
use crate::residue::dense::{Dense, Modulus};

/// The bits of a piece of a residue. A word holds the sum of 256 products of a piece and a remainder.
pub(super) const PIECE_BITS: usize = 26;
const PIECE_MASK: u32 = (1 << PIECE_BITS) - 1;

/// The words of the longest modulus. The primes suffice for it, and 119 products reduce to below 4·q.
pub(super) const MOST_WORDS: usize = 48;

pub(super) struct Remainders<'a> {
    modulus: &'a Modulus,
    pub(super) primes: Vec<Prime>,
    /// The number of pieces in an operand's residue.
    pieces: usize,
    /// For each prime, the weight of each piece, times 2³².
    weights: Vec<u32>,
    /// For each prime, what takes the result of the transforms to yᵢ.
    scales: Vec<Factor>,
    /// Each ⌊2⁵²/qᵢ⌋.
    reciprocals: Vec<u32>,
    /// For each j, piece j of each Q/qᵢ and then of −Q, modulo p^k.
    cofactors: Vec<u32>,
}

/// One polynomial modulo each prime. Degree d is in place d mod 8 of row d/8 mod `length`.
pub(super) struct Images {
    length: usize,
    rows: Vec<Row>,
    /// The half words before the first one that starts a line of the cache.
    skipped: usize,
}

impl Images {
    /// The unused rows after those of each prime, which keep the primes in different sets of the cache.
    const GAP: usize = 2;

    pub(super) fn zeros(primes: usize, length: usize) -> Self {
        let rows = vec![[0; 8]; primes * (length + Self::GAP) + 2];
        Self { length, skipped: rows.as_ptr().addr().wrapping_neg() % 64 / 4, rows }
    }

    #[inline(always)]
    pub(super) fn modulo(&self, prime: usize) -> &[Row] {
        let start = self.skipped + 8 * prime * (self.length + Self::GAP);
        self.rows.as_flattened()[start..][..8 * self.length].as_chunks().0
    }

    #[inline(always)]
    pub(super) fn modulo_mut(&mut self, prime: usize) -> &mut [Row] {
        let start = self.skipped + 8 * prime * (self.length + Self::GAP);
        self.rows.as_flattened_mut()[start..][..8 * self.length].as_chunks_mut().0
    }

    pub(super) fn clear(&mut self) {
        self.rows.as_flattened_mut().fill(0);
    }
}

/// Sets the `pieces` to those of `residue`, lowest first.
#[inline(always)]
fn cut<'a>(residue: &[u64], pieces: impl Iterator<Item = &'a mut u32>) {
    let (mut pending, mut bits, mut next) = (residue[0], 64, residue[1..].iter());
    for piece in pieces {
        let mut low = pending;
        if bits >= PIECE_BITS {
            (pending, bits) = (pending >> PIECE_BITS, bits - PIECE_BITS);
        } else {
            let word = next.next().copied().unwrap_or(0);
            low |= word << bits;
            (pending, bits) = (word >> (PIECE_BITS - bits), bits + 64 - PIECE_BITS);
        }
        *piece = low as u32 & PIECE_MASK;
    }
}

impl<'a> Remainders<'a> {
    /// The tables for sums of `terms` products of integers up to `largest`, by transforms of `length` rows.
    pub(super) fn new(
        modulus: &'a Modulus,
        largest: &BigUint,
        terms: usize,
        length: usize,
    ) -> Self {
        let (bound, mut whole, mut primes) =
            (largest * largest * terms * 2u8, BigUint::from(1u8), Vec::new());
        for prime in Prime::all() {
            whole *= prime.q;
            primes.push(prime);
            if whole > bound {
                break;
            }
        }
        assert!(whole > bound, "the primes do not suffice for this modulus");

        let pieces = (largest.bits() as usize).div_ceil(PIECE_BITS);
        let weights = primes.iter().flat_map(|&prime| {
            let next = move |&weight: &u32| Some(prime.product(weight, 1 << PIECE_BITS));
            successors(Some(prime.radix()), next).take(pieces)
        });
        let scale = |prime: &Prime| {
            let others = primes.iter().filter(|other| other.q != prime.q);
            let divisor = others.fold(length as u32, |n, other| prime.product(n, other.q));
            prime.factor(prime.product(prime.inverse(divisor), prime.radix()))
        };
        let (count, mut residue) = (primes.len() + 1, vec![0; modulus.words()]);
        let mut cofactors = vec![0; count * (modulus.bits() as usize).div_ceil(PIECE_BITS)];
        for i in 0..count {
            modulus.encode(&(&whole / primes.get(i).map_or(1, |prime| prime.q)), &mut residue);
            if i == primes.len() {
                modulus.negate(&mut residue);
            }
            cut(&residue, cofactors[i..].iter_mut().step_by(count));
        }
        Self {
            modulus,
            pieces,
            weights: weights.collect(),
            scales: primes.iter().map(scale).collect(),
            reciprocals: primes
                .iter()
                .map(|prime| ((1 << 52) / u64::from(prime.q)) as u32)
                .collect(),
            cofactors,
            primes,
        }
    }
}

#[inline(always)]
fn dot<V: Vector>(weights: &[u32], rows: &[Row]) -> Sums<V> {
    let mut sums = Sums::zero();
    for (&weight, row) in weights.iter().zip(rows) {
        sums.add(weight, V::load(row), V::load(row).odd());
    }
    sums
}

/// The rows that hold these degrees.
pub(super) fn rows_of(degrees: &Range<usize>) -> Range<usize> {
    degrees.start / 8..degrees.end.div_ceil(8)
}

/// The `degrees` that are in `row`.
#[inline(always)]
fn within(degrees: &Range<usize>, row: usize) -> Range<usize> {
    degrees.start.max(8 * row)..degrees.end.min(8 * row + 8)
}

vectorised! {
    /// Sets the `images` to these `degrees` of one lane of `f`, with remainders below 4·q.
    pub(super) fn scatter<V>(remainders: &Remainders<'_>, images: &mut Images, f: &Dense, lane: usize, degrees: &Range<usize>) {
        let Remainders { primes, weights, .. } = remainders;
        let (mask, run, stride) = (images.length - 1, &f.run()[lane * f.words()..], f.lanes() * f.words());
        images.clear();
        if remainders.pieces == 1 {
            for prime in 0..primes.len() {
                let places = images.modulo_mut(prime).as_flattened_mut();
                degrees.clone().for_each(|d| places[d & (8 * mask + 7)] = run[d * stride] as u32);
            }
            return;
        }
        let mut pieces = vec![[0; 8]; remainders.pieces];
        for row in rows_of(degrees) {
            progress::work(weights.len());
            let is_whole = within(degrees, row).len() == 8;
            if is_whole && f.words() == 1 {
                let words: [u64; 8] = from_fn(|place| run[(8 * row + place) * stride]);
                for (index, pieces) in pieces.iter_mut().enumerate() {
                    *pieces = from_fn(|place| (words[place] >> (index * PIECE_BITS)) as u32 & PIECE_MASK);
                }
            } else {
                pieces.fill([0; 8]);
                for d in within(degrees, row) {
                    cut(&run[d * stride..][..f.words()], pieces.iter_mut().map(|row| &mut row[d % 8]));
                }
            }
            for (i, (prime, weights)) in primes.iter().zip(weights.chunks_exact(pieces.len())).enumerate() {
                images.modulo_mut(i)[row & mask] = prime.reduce(dot::<V>(weights, &pieces)).row();
            }
        }
    }
}

vectorised! {
    /// Sets one lane of `sum`, whose first entry is of degree `first`, at these `degrees`. The `images`
    /// are as the inverse transform leaves them.
    pub(super) fn gather<V>(remainders: &Remainders<'_>, images: &Images, sum: &mut Dense, lane: usize, first: usize, degrees: &Range<usize>) {
        let Remainders { modulus, primes, scales, reciprocals, cofactors, .. } = remainders;
        let (mask, words, stride) = (images.length - 1, sum.words(), sum.lanes() * sum.words());
        let run = &mut sum.run_mut()[lane * words..];
        if let ([prime], Ok(m @ ..0x4000_0000)) = (&primes[..], u32::try_from(modulus.value())) {
            let (one, q, m, image) = (Factor::new(1, m), V::splat(prime.q), V::splat(m), images.modulo(0));
            for row in rows_of(degrees) {
                let integers = scales[0].times(V::load(&image[row & mask]), q).below(q);
                let residues = one.times(integers, m).below(m).row();
                put(run, stride, first, within(degrees, row), from_fn(|place| residues[place].into()));
            }
            return;
        }
        let mut y = vec![[0; 8]; primes.len() + 1];
        let mut sums = vec![[[0; 4]; 2]; cofactors.len() / y.len()];
        let mut wide = vec![0; words + 2];
        for row in rows_of(degrees) {
            progress::work(cofactors.len());
            for (i, prime) in primes.iter().enumerate() {
                let q = V::splat(prime.q);
                y[i] = scales[i].times(V::load(&images.modulo(i)[row & mask]), q).below(q).row();
            }
            // Over 2⁵² this is short of t + x/Q by less than 2⁻¹⁴, so with 1/4 more it rounds down to t.
            let Sums { even, odd } = dot::<V>(reciprocals, &y);
            let rounded = V::high_halves(even, odd).add(V::splat(1 << 18));
            y[primes.len()] = rounded.mul_high(V::splat(1 << 12)).row();
            for (sums, weights) in sums.iter_mut().zip(cofactors.chunks_exact(y.len())) {
                let Sums { even, odd } = dot::<V>(weights, &y);
                *sums = [vector::words(even.row()), vector::words(odd.row())];
            }
            if words == 1 {
                let mut doubles = [0; 8];
                for sums in sums.iter().rev() {
                    for (place, double) in doubles.iter_mut().enumerate() {
                        *double = (*double << PIECE_BITS) + u128::from(sums[place % 2][place / 2]);
                    }
                }
                put(run, stride, first, within(degrees, row), from_fn(|place| modulus.reduce_double(doubles[place])));
                continue;
            }
            for d in within(degrees, row) {
                let pieces = sums.iter().map(|sums| sums[d % 2][d % 8 / 2]);
                assemble(modulus, pieces, &mut wide, &mut run[(d - first) * stride..][..words]);
            }
        }
    }
}

/// Writes the residues of those `degrees` that a row has.
#[inline(always)]
fn put(run: &mut [u64], stride: usize, first: usize, degrees: Range<usize>, row: [u64; 8]) {
    let run = &mut run[(degrees.start - first) * stride..];
    if degrees.len() == 8 {
        (0..8).for_each(|place| run[place * stride] = row[place]);
    } else {
        degrees.enumerate().for_each(|(i, d)| run[i * stride] = row[d % 8]);
    }
}

/// Sets `residue` to the sum of the `pieces`, each 26 bits above the last and below 2⁶⁴·7/8.
#[inline(always)]
fn assemble(
    modulus: &Modulus,
    pieces: impl Iterator<Item = u64>,
    wide: &mut [u64],
    residue: &mut [u64],
) {
    let (mut pending, mut shift, mut done) = (0, 0, 0);
    for piece in pieces {
        if shift >= 64 {
            wide[done] = pending as u64;
            (pending, shift, done) = (pending >> 64, shift - 64, done + 1);
        }
        pending += u128::from(piece) << shift;
        shift += PIECE_BITS;
    }
    (wide[done], wide[done + 1]) = (pending as u64, (pending >> 64) as u64);
    modulus.reduce(&wide[..done + 2], residue);
}
