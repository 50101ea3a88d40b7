//! The arithmetic that a tier needs, and that of a kernel.

use std::rc::Rc;

use crate::residue::dense::Modulus;
use crate::residue::packing::write_shifted;
use crate::residue::{Bank, Kernel, Multiple, Scalar};
use crate::tracker::echelon::normalise;

/// Integers modulo a power of p, a column at a time.
pub(super) trait Entries: 'static {
    type Entry: Clone;

    /// A column is padded with zeros to a multiple of this length.
    const VECTOR: usize = 1;

    /// The exponent of the power.
    fn digits(&self) -> i64;
    fn zero(&self) -> Self::Entry;
    fn entry_bytes(&self) -> usize {
        size_of::<Self::Entry>()
    }

    /// What [`add`](Self::add) takes for p^`shift` times the unit of `partial`. The shift is below the
    /// digits, unless those are the ring's.
    fn factor(&self, partial: Scalar, shift: i64) -> Self::Entry;
    /// Adds one to four multiples to `sum`, right to `digits` digits.
    fn add(&self, sum: &mut [Self::Entry], multiples: &[Multiple<'_, Self::Entry>], digits: i64);
    /// See [`normalise`].
    fn normalise(&self, entries: &mut [Self::Entry]) -> Option<i64>;

    /// Sets the entries to integers of so many `words` each, reduced.
    fn write(&self, entries: &mut [Self::Entry], integers: &[u64], words: usize);
    /// Sets `residues`, which are zero, to p^`shift` times the entries.
    fn read(&self, entries: &[Self::Entry], shift: i64, modulus: &Modulus, residues: &mut [u64]);
    /// Sets `words` to the entries, if each is a word at most, and tells whether that is so.
    fn copy_to_words(&self, entries: &[Self::Entry], words: &mut [u64]) -> bool;
}

/// An entry is a residue in its stored form, so a product by a residue scales the integer.
impl<K: Kernel> Entries for Rc<Bank<K>> {
    type Entry = K::Residue;

    fn digits(&self) -> i64 {
        self.kernel.digits()
    }

    #[inline]
    fn zero(&self) -> K::Residue {
        self.kernel.zero()
    }

    fn entry_bytes(&self) -> usize {
        self.kernel.residue_bytes()
    }

    #[inline]
    fn factor(&self, partial: Scalar, shift: i64) -> K::Residue {
        self.shifted_unit(partial, shift)
    }

    #[inline]
    fn add(&self, sum: &mut [K::Residue], multiples: &[Multiple<'_, K::Residue>], digits: i64) {
        self.kernel.add_multiples(sum, multiples, digits);
    }

    #[inline]
    fn normalise(&self, entries: &mut [K::Residue]) -> Option<i64> {
        normalise(&self.kernel, entries)
    }

    fn write(&self, entries: &mut [K::Residue], integers: &[u64], words: usize) {
        if K::IS_WORD && words == 1 {
            for i in 0..entries.len().min(integers.len()) {
                entries[i] = self.kernel.read_words(&[integers[i]]);
            }
            return;
        }
        for i in 0..entries.len() {
            entries[i] = self.kernel.read_words(&integers[i * words..][..words]);
        }
    }

    fn read(&self, entries: &[K::Residue], shift: i64, modulus: &Modulus, residues: &mut [u64]) {
        let words = modulus.words();
        for i in 0..entries.len() {
            let residue = &mut residues[i * words..][..words];
            write_shifted(&self.kernel, &entries[i], shift, modulus, residue);
        }
    }

    fn copy_to_words(&self, entries: &[K::Residue], words: &mut [u64]) -> bool {
        if K::IS_WORD {
            for i in 0..entries.len().min(words.len()) {
                words[i] = self.kernel.word_residue(&entries[i]);
            }
        }
        K::IS_WORD
    }
}
