//! Sums of products along two runs: the inner loop of every elimination.

use smallvec::{SmallVec, smallvec};

use super::super::{Modulus, words};
use crate::progress;

/// Two runs of one length, whose products are summed.
pub(super) type Pair<'a> = [&'a [u64]; 2];

/// How to sum products modulo one modulus.
#[derive(Clone, Copy)]
pub(super) struct Dot<'a> {
    modulus: &'a Modulus,
    method: Method,
}

#[derive(Clone, Copy)]
enum Method {
    /// Products of half words, which vectors have, and a sum of one word. `reciprocal` is
    /// ⌊(2⁶⁴ − 1)/`value`⌋.
    Half { value: u64, reciprocal: u64 },
    /// Wrapping products, modulo a power of two.
    Binary { mask: u64 },
    /// Products of words, and a sum of three words.
    Word,
    /// Residues of several words.
    Long,
}

impl<'a> Dot<'a> {
    /// For sums of at most so many `terms`.
    pub(super) fn new(modulus: &'a Modulus, terms: usize) -> Self {
        let (bits, is_binary) = (modulus.bits(), !modulus.prime().bit(0));
        let carries = if is_binary { 0 } else { terms.next_power_of_two().ilog2().into() };
        let method = match u64::try_from(modulus.value()) {
            Ok(value) if 2 * bits + carries <= 64 => {
                Method::Half { value, reciprocal: u64::MAX / value }
            }
            _ if bits > 64 => Method::Long,
            _ if is_binary => Method::Binary { mask: u64::MAX >> (64 - bits) },
            _ => Method::Word,
        };
        Self { modulus, method }
    }

    /// Subtracts all the products of the `pairs` from the residue `target`.
    #[inline(always)]
    pub(super) fn subtract<const N: usize>(self, target: &mut [u64], pairs: [Pair<'_>; N]) {
        match self.method {
            Method::Half { value, reciprocal } => {
                let mut sum = 0u64;
                for [a, b] in pairs {
                    for (&a, &b) in a.iter().zip(b) {
                        sum = sum.wrapping_add(u64::from(a as u32) * u64::from(b as u32));
                    }
                }
                // ⌊sum·reciprocal/2⁶⁴⌋ is at most 1 below the true quotient by `value`.
                let rest = sum - ((u128::from(sum) * u128::from(reciprocal)) >> 64) as u64 * value;
                let difference = target[0].wrapping_sub(rest.min(rest.wrapping_sub(value)));
                target[0] = difference.min(difference.wrapping_add(value));
            }
            Method::Binary { mask } => {
                for [a, b] in pairs {
                    let products = a.iter().zip(b).map(|(a, b)| a.wrapping_mul(*b));
                    target[0] = products.fold(target[0], u64::wrapping_sub) & mask;
                }
            }
            Method::Word => {
                let mut sum = Wide { low: 0, top: 0 };
                pairs.iter().for_each(|&[a, b]| sum.add_products(a, b, 1));
                let high = self.modulus.reduce_double(sum.high());
                let sum = self.modulus.reduce_double(words::join(sum.low as u64, high));
                self.modulus.subtract(target, &[sum]);
            }
            Method::Long => subtract_long(self.modulus, target, &pairs),
        }
    }
}

/// [`Dot::subtract`] for residues of several words. The inner loop runs over the terms, for one word of
/// each factor, so that its sum stays in registers.
fn subtract_long(modulus: &Modulus, target: &mut [u64], pairs: &[Pair<'_>]) {
    let size = modulus.words();
    let pairs: SmallVec<[_; 2]> =
        pairs.iter().filter_map(|&pair| without_zeros(pair, size)).collect();
    if pairs.is_empty() {
        return;
    }
    let mut buffer: SmallVec<[u64; 32]> = smallvec![0; 3 * size + 1];
    let (residue, total) = buffer.split_at_mut(size);
    let needed = if modulus.prime().bit(0) { total.len() } else { size };
    let mut sum = Wide { low: 0, top: 0 };
    for (place, word) in total.iter_mut().enumerate().take(needed) {
        progress::work(pairs[0][0].len());
        for i in (place + 1).saturating_sub(size)..size.min(place + 1) {
            pairs.iter().for_each(|[a, b]| sum.add_products(&a[i..], &b[place - i..], size));
        }
        (*word, sum) = (sum.low as u64, Wide { low: sum.high(), top: 0 });
    }
    modulus.reduce(total, residue);
    modulus.subtract(target, residue);
}

/// A pair without the terms at its ends in which a factor is zero, as in a banded or triangular matrix.
#[inline]
fn without_zeros([a, b]: Pair<'_>, size: usize) -> Option<Pair<'_>> {
    let vanishes =
        |start: usize| words::is_zero(&a[start..][..size]) || words::is_zero(&b[start..][..size]);
    let (mut start, mut end) = (0, a.len());
    while start < end && vanishes(start) {
        start += size;
    }
    while start < end && vanishes(end - size) {
        end -= size;
    }
    (start < end).then(|| [&a[start..end], &b[start..end]])
}

/// An integer of three words.
struct Wide {
    low: u128,
    top: u64,
}

impl Wide {
    /// Adds `a[k]`·`b[k]` for k = 0, `step`, 2·`step`, and so on.
    #[inline(always)]
    fn add_products(&mut self, a: &[u64], b: &[u64], step: usize) {
        let (end, mut k) = (a.len().min(b.len()), 0);
        while k < end {
            let (low, carry) = self.low.overflowing_add(u128::from(a[k]) * u128::from(b[k]));
            (self.low, self.top, k) = (low, self.top + u64::from(carry), k + step);
        }
    }

    /// Its two upper words.
    #[inline(always)]
    fn high(&self) -> u128 {
        words::join((self.low >> 64) as u64, self.top)
    }
}
