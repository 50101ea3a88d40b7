//! Unsigned integers as slices of words, least significant first.

use crate::residue::limbs::multiply_add;

#[inline(always)]
pub(super) fn join(low: u64, high: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline]
pub(super) fn is_zero(a: &[u64]) -> bool {
    a.iter().all(|&word| word == 0)
}

/// `a` without its leading zeros.
#[inline]
pub(super) fn trimmed(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1)]
}

/// Sets `target` to the low words of `source`.
#[inline]
pub(super) fn copy(target: &mut [u64], source: &[u64]) {
    for (i, word) in target.iter_mut().enumerate() {
        *word = source.get(i).copied().unwrap_or(0);
    }
}

/// Adds `b` to an `a` of its length, and says whether the sum wrapped.
#[inline]
pub(super) fn add(a: &mut [u64], b: &[u64]) -> bool {
    a.iter_mut().zip(b).fold(false, |carry, (a, &b)| {
        let sum = u128::from(*a) + u128::from(b) + u128::from(carry);
        *a = sum as u64;
        sum >> 64 != 0
    })
}

/// Subtracts `b` from an `a` of its length, and says whether the difference wrapped.
#[inline]
pub(super) fn subtract(a: &mut [u64], b: &[u64]) -> bool {
    a.iter_mut().zip(b).fold(false, |borrow, (a, &b)| {
        let difference = u128::from(*a).wrapping_sub(u128::from(b) + u128::from(borrow));
        *a = difference as u64;
        difference >> 64 != 0
    })
}

/// Replaces `a` by its two's complement.
pub(super) fn negate(a: &mut [u64]) {
    let mut carry = true;
    a.iter_mut().for_each(|word| (*word, carry) = (!*word).overflowing_add(carry.into()));
}

/// Adds `a`·`b` to `sum`, which has room for the result and at least the words of both.
#[inline]
pub(super) fn add_product(sum: &mut [u64], a: &[u64], b: &[u64]) {
    for (shift, &factor) in a.iter().enumerate().filter(|(_, factor)| **factor != 0) {
        let (low, high) = sum[shift..].split_at_mut(b.len());
        let mut carry = 0;
        low.iter_mut()
            .zip(b)
            .for_each(|(sum, &b)| *sum = multiply_add(factor, b, *sum, &mut carry));
        for word in high {
            let wrapped;
            (*word, wrapped) = word.overflowing_add(carry);
            if !wrapped {
                break;
            }
            carry = 1;
        }
    }
}

/// Subtracts `factor`·`b` from as many words of `a` as `b` has, and returns what the next one owes.
#[inline]
pub(super) fn subtract_multiple(a: &mut [u64], factor: u64, b: &[u64]) -> u64 {
    a.iter_mut().zip(b).fold(0, |mut owed, (a, &b)| {
        let wrapped;
        (*a, wrapped) = a.overflowing_sub(multiply_add(factor, b, 0, &mut owed));
        owed + u64::from(wrapped)
    })
}

pub(super) fn remainder(a: &[u64], divisor: u64) -> u64 {
    a.iter().rev().fold(0, |high, &low| (join(low, high) % u128::from(divisor)) as u64)
}

/// Divides `a` by `divisor`, rounding down.
pub(super) fn divide(a: &mut [u64], divisor: u64) {
    a.iter_mut().rev().fold(0, |high, word| {
        let low = *word;
        *word = (join(low, high) / u128::from(divisor)) as u64;
        low.wrapping_sub(word.wrapping_mul(divisor))
    });
}
