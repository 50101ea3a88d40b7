//! Residues in one buffer.

use std::ops::Range;

use super::modulus::Modulus;

/// The coefficients of a polynomial, lowest degree first, or the entries of a matrix, row by row.
///
/// Each entry has one residue in each *lane*. Centres have one lane. Columns have one for each row of
/// the sketch, and a product treats every lane alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Dense {
    lanes: usize,
    words: usize,
    /// The residue of entry i in lane l starts at (i·`lanes` + l)·`words`.
    pub(super) limbs: Vec<u64>,
}

impl Dense {
    pub(crate) fn zeros(modulus: &Modulus, entries: usize, lanes: usize) -> Self {
        let words = modulus.words();
        Self { lanes, words, limbs: vec![0; entries * lanes * words] }
    }

    /// The number of entries.
    pub(crate) fn len(&self) -> usize {
        self.limbs.len() / (self.lanes * self.words)
    }

    pub(crate) fn lanes(&self) -> usize {
        self.lanes
    }

    /// The words of entry `i`, lane after lane.
    #[inline]
    pub(crate) fn entry(&self, i: usize) -> &[u64] {
        let width = self.lanes * self.words;
        &self.limbs[i * width..][..width]
    }

    #[inline]
    pub(crate) fn entry_mut(&mut self, i: usize) -> &mut [u64] {
        let width = self.lanes * self.words;
        &mut self.limbs[i * width..][..width]
    }

    /// The words of a residue.
    pub(crate) fn words(&self) -> usize {
        self.words
    }

    /// The residue of entry `i` in `lane`.
    #[inline]
    pub(crate) fn residue(&self, i: usize, lane: usize) -> &[u64] {
        &self.limbs[(i * self.lanes + lane) * self.words..][..self.words]
    }

    #[inline]
    pub(crate) fn residue_mut(&mut self, i: usize, lane: usize) -> &mut [u64] {
        &mut self.limbs[(i * self.lanes + lane) * self.words..][..self.words]
    }

    /// All the residues, entry after entry.
    pub(crate) fn run(&self) -> &[u64] {
        &self.limbs
    }

    pub(crate) fn run_mut(&mut self) -> &mut [u64] {
        &mut self.limbs
    }

    /// The entries in `range`, with zeros for those past the end.
    pub(crate) fn part(&self, range: Range<usize>) -> Self {
        let (width, end) = (self.lanes * self.words, range.end.min(self.len()));
        let mut limbs = Vec::with_capacity(range.len() * width);
        limbs.extend_from_slice(&self.limbs[range.start.min(end) * width..end * width]);
        limbs.resize(range.len() * width, 0);
        Self { limbs, ..*self }
    }

    /// Drops the last entries, or appends zeros.
    pub(crate) fn resize(&mut self, entries: usize) {
        self.limbs.resize(entries * self.lanes * self.words, 0);
    }

    /// Puts the entries of `other`, which has the same lanes and modulus, after the last.
    pub(crate) fn append(&mut self, other: &Self) {
        self.limbs.extend_from_slice(&other.limbs);
    }

    /// These representatives modulo `modulus`, which may be a lower or a higher power of p.
    pub(crate) fn reduced(&self, modulus: &Modulus) -> Self {
        let mut reduced = Self::zeros(modulus, self.len(), self.lanes);
        let residues = reduced.limbs.chunks_mut(modulus.words());
        residues.zip(self.limbs.chunks(self.words)).for_each(|(to, from)| modulus.reduce(from, to));
        reduced
    }
}
