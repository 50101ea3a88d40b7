//! The number-theoretic transform modulo one prime q, on rows of eight coefficients.
//!
//! A polynomial modulo x^(8·n) − 1 is split, as x^(2·m) − w² is into x^m − w and x^m + w, down to n
//! rows, each modulo some x⁸ − w. Rows are multiplied term by term, so no step mixes the places of a
//! vector. Residues are reduced lazily, and stay below 4·q < 2³² (Harvey's butterflies).

use std::iter::successors;

use super::primes::{Factor, ORDER, Prime, Sums};
use super::vector::{Row, Vector, vectorised};
use crate::progress;

/// The roots of unity for one prime and one length.
pub(super) struct Roots {
    prime: Prime,
    /// At every level, block k splits by the k-th of these into the blocks 2·k and 2·k + 1.
    forward: Vec<Factor>,
    /// −1/w for each w in `forward`.
    backward: Vec<Factor>,
}

impl Roots {
    /// The roots for a number of `rows` that is a power of 2, from 2 to [`ORDER`].
    pub(super) fn new(prime: Prime, rows: usize) -> Self {
        let square = |&root: &Factor| Some(prime.factor_product(root, root));
        let mut squares = [prime.factor(prime.root); ORDER.ilog2() as usize - 1];
        let roots = successors(Some(squares[0]), square);
        squares.iter_mut().rev().zip(roots).for_each(|(square, root)| *square = root);

        let (mut forward, mut backward) =
            (Vec::with_capacity(rows / 2), Vec::with_capacity(rows / 2));
        forward.push(prime.factor(1));
        backward.push(prime.factor(prime.q - 1));
        for &root in &squares[..rows.ilog2() as usize - 1] {
            let known = forward.len();
            forward.extend_from_within(..);
            forward[known..].iter_mut().for_each(|w| *w = prime.factor_product(root, *w));
            backward.extend(forward[known..].iter().rev());
        }
        Self { prime, forward, backward }
    }
}

/// (a + w·b, a − w·b), from and to residues below 4·q.
#[inline(always)]
fn split<V: Vector>(a: V, b: V, w: Factor, q: V) -> (V, V) {
    let (a, product) = (a.below(q.add(q)), w.times(b, q));
    (a.add(product), a.add(q.add(q)).sub(product))
}

/// (a + b, (b − a)·w), from and to residues below 2·q.
#[inline(always)]
fn merge<V: Vector>(a: V, b: V, w: Factor, q: V) -> (V, V) {
    (a.add(b).below(q.add(q)), w.times(b.add(q.add(q)).sub(a), q))
}

#[inline(always)]
fn quarters(block: &mut [Row]) -> [&mut [Row]; 4] {
    let quarter = block.len() / 4;
    let (a, rest) = block.split_at_mut(quarter);
    let (b, rest) = rest.split_at_mut(quarter);
    let (c, rest) = rest.split_at_mut(quarter);
    [a, b, c, &mut rest[..quarter]]
}

vectorised! {
    /// Transforms residues below 4·q, into residues below q.
    pub(super) fn forward<V>(roots: &Roots, rows: &mut [Row]) {
        progress::work(8 * rows.len());
        let (q, w, mut size) = (V::splat(roots.prime.q), &roots.forward[..], rows.len());
        if size.ilog2() % 2 == 1 {
            size /= 2;
            let (low, high) = rows.split_at_mut(size);
            for i in 0..size {
                let (a, b) = (V::load(&low[i]).below(q.add(q)), V::load(&high[i]).below(q.add(q)));
                (low[i], high[i]) = (a.add(b).row(), a.add(q.add(q)).sub(b).row());
            }
        }
        while size > 1 {
            for (k, block) in rows.chunks_exact_mut(size).enumerate() {
                let ([a, b, c, d], outer, left, right) = (quarters(block), w[k], w[2 * k], w[2 * k + 1]);
                for i in 0..a.len() {
                    let (x, z) = split(V::load(&a[i]), V::load(&c[i]), outer, q);
                    let (y, t) = split(V::load(&b[i]), V::load(&d[i]), outer, q);
                    let ((x, y), (z, t)) = (split(x, y, left, q), split(z, t, right, q));
                    (a[i], b[i], c[i], d[i]) = (x.row(), y.row(), z.row(), t.row());
                }
            }
            size /= 4;
        }
        for row in rows {
            *row = V::load(row).below(q.add(q)).below(q).row();
        }
    }
}

vectorised! {
    /// Undoes [`forward`], but for a factor of the number of rows. Residues are below 2·q.
    pub(super) fn backward<V>(roots: &Roots, rows: &mut [Row]) {
        progress::work(8 * rows.len());
        let (q, w, mut size) = (V::splat(roots.prime.q), &roots.backward[..], 4);
        while size <= rows.len() {
            for (k, block) in rows.chunks_exact_mut(size).enumerate() {
                let ([a, b, c, d], outer, left, right) = (quarters(block), w[k], w[2 * k], w[2 * k + 1]);
                for i in 0..a.len() {
                    let (x, y) = merge(V::load(&a[i]), V::load(&b[i]), left, q);
                    let (z, t) = merge(V::load(&c[i]), V::load(&d[i]), right, q);
                    let ((x, z), (y, t)) = (merge(x, z, outer, q), merge(y, t, outer, q));
                    (a[i], b[i], c[i], d[i]) = (x.row(), y.row(), z.row(), t.row());
                }
            }
            size *= 4;
        }
        if size == 2 * rows.len() {
            let (low, high) = rows.split_at_mut(size / 4);
            for i in 0..low.len() {
                let (a, b, twice) = (V::load(&low[i]), V::load(&high[i]), q.add(q));
                (low[i], high[i]) = (a.add(b).below(twice).row(), a.add(twice).sub(b).below(twice).row());
            }
        }
    }
}

/// The rows that are laid out at a time. Reading across two stores just made would stall.
const BATCH: usize = 16;

vectorised! {
    /// Adds the product of two transforms, over 2³², to a `sum` whose residues stay below 2·q.
    pub(super) fn add_product<V>(roots: &Roots, sum: &mut [Row], a: &[Row], b: &[Row]) {
        let (prime, q) = (roots.prime, V::splat(roots.prime.q));
        // w·b then b, for each row. Modulo x⁸ − w, the product x^j·b is the window from place 8 − j.
        let mut laid_out = [[0; 8]; 2 * BATCH + 1];
        for (batch, sum) in sum.chunks_mut(BATCH).enumerate() {
            let first = batch * BATCH;
            for (i, b) in b[first..][..sum.len()].iter().enumerate() {
                let wrapped = roots.forward[(first + i) / 2].times(V::load(b), q).below(q);
                laid_out[2 * i] = if i % 2 == 0 { wrapped } else { q.sub(wrapped) }.row();
                laid_out[2 * i + 1] = *b;
            }
            for (i, (sum, a)) in sum.iter_mut().zip(&a[first..]).enumerate() {
                let places = &laid_out.as_flattened()[16 * i..][..17];
                let mut sums = Sums::zero();
                for (j, &weight) in a.iter().enumerate() {
                    sums.add(weight, window::<V>(places, 8 - j), window(places, 9 - j));
                }
                // Eight products are below 2·q·2³², so their reduction is below 3·q.
                let product = prime.reduce(sums).below(q.add(q));
                *sum = V::load(sum).add(product).below(q.add(q)).row();
            }
        }
    }
}

#[inline(always)]
fn window<V: Vector>(places: &[u32], start: usize) -> V {
    V::load(places[start..].first_chunk().expect("the window is within the places"))
}
