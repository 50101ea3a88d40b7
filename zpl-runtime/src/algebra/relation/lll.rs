//! The reduction of Lenstra, Lenstra and Lovász, on integers alone.

use num_bigint::BigInt;
use num_integer::Integer;

use crate::progress;

/// Makes a basis of a lattice reduced, for δ = 0.99.
#[inline]
pub(super) fn reduce(basis: &mut [Vec<BigInt>]) {
    let mut state = Reduction { basis, minors: vec![BigInt::ONE], multiples: Vec::new() };
    let mut k = 0;
    while k < state.basis.len() {
        progress::work(state.basis.len() * state.minors[k].bits() as usize);
        if k == state.multiples.len() {
            state.orthogonalize(k);
        }
        if k > 0 {
            state.shorten(k, k - 1);
            let minors = &state.minors;
            let product = &minors[k - 1] * &minors[k + 1] + state.multiples[k][k - 1].pow(2);
            if &product * 100u8 < minors[k].pow(2) * 99u8 {
                state.swap(k, product);
                k = (k - 1).max(1);
                continue;
            }
            (0..k - 1).rev().for_each(|j| state.shorten(k, j));
        }
        k += 1;
    }
}

#[inline]
pub(super) fn dot(a: &[BigInt], b: &[BigInt]) -> BigInt {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Row `target` −= `factor` · row `source`, in the columns that both have.
#[inline]
pub(super) fn subtract_row(
    rows: &mut [Vec<BigInt>],
    target: usize,
    source: usize,
    factor: &BigInt,
) {
    let [target, source] = rows.get_disjoint_mut([target, source]).expect("they are two rows");
    target.iter_mut().zip(source).for_each(|(a, b)| *a -= factor * &*b);
}

/// A basis, with the Gram–Schmidt data of its first vectors. Their denominators are cleared.
struct Reduction<'a> {
    basis: &'a mut [Vec<BigInt>],
    /// At k, the determinant of the Gram matrix of the first k vectors.
    minors: Vec<BigInt>,
    /// At k and j < k, the coefficient μₖⱼ times the minor at j + 1.
    multiples: Vec<Vec<BigInt>>,
}

impl Reduction<'_> {
    /// Adds the data of vector `k`, which is the first to have none.
    #[inline]
    fn orthogonalize(&mut self, k: usize) {
        let Self { basis, minors, multiples } = self;
        multiples.push(Vec::new());
        for j in 0..=k {
            progress::work(k * minors[j].bits() as usize);
            let step = |u: BigInt, i: usize| {
                (u * &minors[i + 1] - &multiples[k][i] * &multiples[j][i]) / &minors[i]
            };
            let value = (0..j).fold(dot(&basis[k], &basis[j]), step);
            if j < k { multiples[k].push(value) } else { minors.push(value) }
        }
    }

    /// Makes |μₖⱼ| at most 1/2.
    #[inline]
    fn shorten(&mut self, k: usize, j: usize) {
        let (minor, twice): (_, BigInt) = (&self.minors[j + 1], &self.multiples[k][j] << 1u8);
        if twice.magnitude() > minor.magnitude() {
            let factor = (twice + minor).div_floor(&(minor << 1u8));
            self.multiples[k][j] -= &factor * minor;
            subtract_row(&mut self.multiples, k, j, &factor);
            subtract_row(self.basis, k, j, &factor);
        }
    }

    /// Exchanges the vectors `k` − 1 and `k`. `product` is that of the minors at `k` before and after.
    #[inline]
    fn swap(&mut self, k: usize, product: BigInt) {
        let Self { basis, minors, multiples } = self;
        let (minor, between) = (product / &minors[k], multiples[k].remove(k - 1));
        basis.swap(k - 1, k);
        multiples.swap(k - 1, k);
        for row in &mut multiples[k + 1..] {
            let second = (&minors[k + 1] * &row[k - 1] - &between * &row[k]) / &minors[k];
            row[k - 1] = (&minor * &row[k] + &between * &second) / &minors[k + 1];
            row[k] = second;
        }
        multiples[k].push(between);
        minors[k] = minor;
    }
}
