//! Powers, inverses and roots of units, in any kernel.

use num_bigint::BigUint;

use super::{Kernel, Split};
use crate::progress;

/// Reports the [work](progress::work) of one product, in a kernel where it may be long.
#[inline]
pub(super) fn report_product<K: Kernel>(kernel: &K) {
    if const { !K::IS_FIXED } {
        progress::work(64 * kernel.residue_bytes());
    }
}

/// `base`^`exponent`, right to `digits` digits, by squaring.
#[inline]
pub(super) fn power<K: Kernel>(
    kernel: &K,
    base: &K::Residue,
    exponent: &BigUint,
    digits: i64,
) -> K::Residue {
    let mut words = exponent.iter_u64_digits().rev();
    let Some(first) = words.next() else { return kernel.power(0) };
    let append = |power: K::Residue, word: u64, bits: u32| {
        (0..bits).rev().fold(power, |power, bit| {
            report_product(kernel);
            let square = kernel.dot([&power], [&power], digits);
            if word >> bit & 1 == 1 { kernel.dot([&square], [base], digits) } else { square }
        })
    };
    let leading = append(kernel.truncated(base, digits), first, first.ilog2());
    words.fold(leading, |power, word| append(power, word, u64::BITS))
}

/// The inverse of `unit` to `digits` digits, from a `start` that has `right` digits.
pub(super) fn inverse<K: Kernel>(
    kernel: &K,
    unit: &K::Residue,
    start: &K::Residue,
    right: i64,
    digits: i64,
) -> K::Residue {
    if digits <= right {
        return start.clone();
    }
    let y = inverse(kernel, unit, start, right, (digits + 1) / 2);
    let residual = kernel.sub(&kernel.power(0), &kernel.dot([unit], [&y], digits));
    kernel.add(&y, &kernel.dot([&residual], [&y], digits))
}

/// The equation `radicand`·y^`order` = 1 in the units of Z_p. Its numbers are `T`s.
pub(crate) struct Radical<'a, T> {
    pub(crate) radicand: T,
    pub(crate) order: &'a BigUint,
    /// A solution modulo p; modulo 4 if p and the order are even.
    pub(crate) start: T,
}

impl<R> Radical<'_, &R> {
    /// The solution to `digits` digits, by the steps y ← y + y·(1 − radicand·y^order)/order. The
    /// kernel must hold v(order) more.
    pub(super) fn solve<K: Kernel<Residue = R>>(
        &self,
        kernel: &K,
        over_order: &Split<&R>,
        digits: i64,
    ) -> R {
        // A step turns k right digits into 2k, or into 2k − 1 if p = 2 and the order is even.
        let lost = -over_order.valuation;
        let halved = i64::from(lost > 0 && kernel.divides(1, &kernel.encode_word(2)));
        if digits <= 1 + halved {
            return kernel.truncated(self.start, digits);
        }
        let y = self.solve(kernel, over_order, (digits + 1 + halved) / 2);
        let power = power(kernel, &y, self.order, digits + lost);
        report_product(kernel);
        let product = kernel.dot([self.radicand], [&power], digits + lost);
        let mut residual = kernel.sub(&kernel.power(0), &product);
        if lost > 0 {
            residual = kernel.shift_down(&residual, lost);
        }
        let scaled = kernel.dot([&residual], [over_order.unit], digits);
        kernel.add(&y, &kernel.dot([&scaled], [&y], digits))
    }
}
