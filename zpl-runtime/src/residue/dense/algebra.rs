//! Bare arithmetic in a finite algebra over Z/p^k, such as the integers of an extension modulo p^k.
//!
//! Each basis vector has a *cell*, and the product of two is the monomial whose cell is the sum of
//! theirs. So elements multiply as polynomials do, and a table then rewrites the cells outside the basis.

use std::borrow::Cow;
use std::rc::Rc;

use num_bigint::BigUint;

use super::list::Dense;
use super::modulus::Modulus;
use super::polynomial::{Product, product, sum_of_products};
use super::words;
use crate::progress;
use crate::residue::in_vectors;

/// Where an algebra's basis and its table lie, whatever the modulus.
pub(crate) struct Grid {
    /// The cell of each basis vector, in ascending order.
    pub(crate) cells: Vec<usize>,
    /// The number of cells, inside the basis and outside it.
    pub(crate) size: usize,
    /// For each coordinate, the cells outside the basis that have a share in it.
    pub(crate) shares: Vec<Vec<usize>>,
}

impl Grid {
    /// The entries of a list of coordinates in their cells, with `gap` between them.
    pub(crate) fn spread<'a, T: Clone>(&self, list: &'a [T], gap: T) -> Cow<'a, [T]> {
        let (last, width) = (self.cells[self.cells.len() - 1], list.len() / self.cells.len());
        if last + 1 == self.cells.len() {
            return list.into();
        }
        let mut spread = vec![gap; (last + 1) * width];
        for (cell, entry) in self.cells.iter().zip(list.chunks(width)) {
            spread[cell * width..][..width].clone_from_slice(entry);
        }
        spread.into()
    }
}

/// An element is a [`Dense`] of its coordinates.
pub(crate) struct Algebra {
    pub(crate) modulus: Modulus,
    pub(crate) grid: Rc<Grid>,
    /// For each of the grid's [shares](Grid::shares) in order, the coefficient of the coordinate in the cell.
    pub(crate) table: Dense,
}

impl Algebra {
    /// The sum of the products, which have equally many lanes. There is at least one.
    pub(crate) fn sum_of_products(&self, products: &[Product<'_>]) -> Dense {
        let factors: Vec<_> =
            products.iter().map(|it| [it.shared, it.lanes].map(|x| self.spread(x))).collect();
        let is_scalar = |x: &Dense| words::is_zero(&x.run()[x.entry(0).len()..]);
        let products = factors.iter().map(|[shared, lanes]| Product { shared, lanes });
        // A multiple of 1 needs no transform, so it does not join the products that do.
        let (short, long): (Vec<_>, Vec<_>) =
            products.partition(|it| is_scalar(it.shared) || is_scalar(it.lanes));
        let sums = [long, short].into_iter().filter(|products| !products.is_empty());
        let sums =
            sums.map(|products| sum_of_products(&self.modulus, &products, 0..self.grid.size));
        let cells = sums.reduce(|mut sum, other| {
            self.modulus.add(sum.run_mut(), other.run());
            sum
        });
        self.rewritten(&cells.expect("there is a product"))
    }

    /// `x`·`y`, for factors of one lane.
    pub(crate) fn product(&self, x: &Dense, y: &Dense) -> Dense {
        let (shared, lanes) = (&*self.spread(x), &*self.spread(y));
        self.rewritten(&product(&self.modulus, shared, lanes, 0..self.grid.size))
    }

    /// `base`^`exponent`, for an `exponent` that is not zero.
    pub(crate) fn power(&self, base: &Dense, exponent: &BigUint) -> Dense {
        (0..exponent.bits() - 1).rev().fold(base.clone(), |power, bit| {
            let square = self.product(&power, &power);
            if exponent.bit(bit) { self.product(&square, base) } else { square }
        })
    }

    fn spread<'a>(&self, x: &'a Dense) -> Cow<'a, Dense> {
        match self.grid.spread(x.run(), 0) {
            Cow::Borrowed(_) => Cow::Borrowed(x),
            Cow::Owned(limbs) => {
                let mut spread = x.part(0..0);
                spread.limbs = limbs;
                Cow::Owned(spread)
            }
        }
    }

    /// The coordinates of an element that has these `cells`. Each sum is reduced once, in the shortest
    /// integers that hold it; modulo a power of 2 they may wrap.
    fn rewritten(&self, cells: &Dense) -> Dense {
        let (modulus, lanes, length) = (&self.modulus, cells.lanes(), self.modulus.words());
        let (bits, is_binary) = (modulus.bits(), !modulus.prime().bit(0));
        let mut coordinates = Dense::zeros(modulus, self.grid.cells.len(), lanes);
        let most = self.grid.shares.iter().map(Vec::len).fold(0, usize::max);
        if length == 1 && (is_binary || 2 * bits + u64::from((most + 1).ilog2()) < 64) {
            self.rewrite_in_words(cells, &mut coordinates);
            return coordinates;
        }
        let (mut table, mut wide) = (self.table.run(), vec![0; 2 * length + 1]);
        for (k, (&own, shares)) in self.grid.cells.iter().zip(&self.grid.shares).enumerate() {
            let sizes = table.split_off(..shares.len() * length).expect("each share has a size");
            progress::work(sizes.len() * length * lanes);
            let sums = coordinates.entry_mut(k);
            if length == 2 && is_binary {
                for (lane, sum) in sums.chunks_mut(2).enumerate() {
                    let double = |residue: &[u64]| words::join(residue[0], residue[1]);
                    let mut total = double(cells.residue(own, lane));
                    for (&cell, size) in shares.iter().zip(sizes.chunks(2)) {
                        let share = double(size).wrapping_mul(double(cells.residue(cell, lane)));
                        total = total.wrapping_add(share);
                    }
                    sum.copy_from_slice(&[
                        total as u64,
                        (total >> 64) as u64 & u64::MAX >> (128 - bits),
                    ]);
                }
                continue;
            }
            if length == 1 {
                for (lane, sum) in sums.iter_mut().enumerate() {
                    let (mut total, mut carries) = (u128::from(cells.entry(own)[lane]), 0);
                    for (&cell, &size) in shares.iter().zip(sizes) {
                        let wrapped;
                        (total, wrapped) = total.overflowing_add(
                            u128::from(size) * u128::from(cells.entry(cell)[lane]),
                        );
                        carries += u64::from(wrapped);
                    }
                    *sum = modulus.reduce_triple(total, carries);
                }
                continue;
            }
            for (lane, sum) in sums.chunks_mut(length).enumerate() {
                words::copy(&mut wide, cells.residue(own, lane));
                for (&cell, size) in shares.iter().zip(sizes.chunks(length)) {
                    words::add_product(&mut wide, size, cells.residue(cell, lane));
                }
                modulus.reduce(words::trimmed(&wide), sum);
            }
        }
        coordinates
    }

    /// Sets the `coordinates` from the `cells`, if each sum fits in a word or may wrap.
    fn rewrite_in_words(&self, cells: &Dense, coordinates: &mut Dense) {
        let (lanes, mut table) = (cells.lanes(), self.table.run().iter());
        progress::work(table.len() * lanes);
        in_vectors(
            coordinates.run_mut(),
            #[inline(always)]
            |run| {
                let places = self.grid.cells.iter().zip(&self.grid.shares);
                for (sums, (&own, shares)) in run.chunks_mut(lanes).zip(places) {
                    sums.iter_mut().zip(cells.entry(own)).for_each(|(sum, &n)| *sum += n);
                    for (&cell, &size) in shares.iter().zip(&mut table) {
                        for (sum, &n) in sums.iter_mut().zip(cells.entry(cell)) {
                            *sum = sum.wrapping_add(size.wrapping_mul(n));
                        }
                    }
                }
            },
        );
        self.modulus.reduce_words(coordinates.run_mut());
    }
}
