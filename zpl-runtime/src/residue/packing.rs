//! Between a kernel's residues and those of a block step's [`Modulus`], which may have fewer digits
//! than W, or more.

use smallvec::SmallVec;

use super::dense::Modulus;
use super::{Kernel, Split};

/// Sets `words` to p^`shift` times the stored form of `a`, for `shift` ≥ 0.
#[inline]
pub(crate) fn write_shifted<K: Kernel>(
    kernel: &K,
    a: &K::Residue,
    shift: i64,
    modulus: &Modulus,
    words: &mut [u64],
) {
    debug_assert!(shift >= 0);
    if shift == 0 {
        kernel.write_words(a, modulus, words);
    } else if modulus.digits() <= kernel.digits() {
        kernel.write_words(&kernel.shift_up(a, shift), modulus, words);
    } else {
        kernel.write_words(a, modulus, words);
        modulus.shift_up(words, shift);
    }
}

/// A run of residues over the highest power of p that they share, so that their first W digits are
/// the ones that count.
pub(crate) fn without_common_power(modulus: &Modulus, run: &[u64]) -> Split<SmallVec<[u64; 16]>> {
    let mut valuation = modulus.digits();
    for residue in run.chunks(modulus.words()) {
        valuation = valuation.min(modulus.valuation(residue));
        if valuation == 0 {
            break;
        }
    }
    let mut unit = SmallVec::from_slice(run);
    modulus.shift_down(&mut unit, valuation);
    Split { unit, valuation }
}
