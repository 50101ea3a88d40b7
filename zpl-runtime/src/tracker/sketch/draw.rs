//! How many random rows a sketch needs, and their entries.

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rand_pcg::Pcg64Dxsm;
use rand_pcg::rand_core::{Rng, SeedableRng};

use crate::residue::in_vectors;

/// A query goes wrong with a probability of at most 2^−this.
const BITS_OF_CERTAINTY: u64 = 64;

/// No run draws this many words: it would take centuries.
const MOST_DRAWN: u64 = 1 << 63;

/// The number of rows in each block of a sketch.
#[derive(Clone, Copy)]
pub(crate) struct SketchSize(pub(crate) usize);

impl SketchSize {
    /// The least k for which a uniform k×`joint` matrix has full rank modulo p, with that certainty.
    pub(crate) fn for_joint(p: &BigUint, joint: usize) -> Self {
        // Column i lies in the span of those before it with probability p^(i − k), and the sum over
        // i < joint is p^(joint − 1 − k) times 1, or times less than p/(p − 1).
        let spare = if joint == 1 { p.clone() } else { p - 1u8 };
        let odds = std::iter::successors(Some(spare), |odds| Some(odds * p));
        Self(joint + odds.take_while(|odds| odds.bits() <= BITS_OF_CERTAINTY).count())
    }
}

/// A source of integers that are uniform modulo p, and that every tier holds as they are.
///
/// [`Random`](crate::Random) has another recurrence, so no seed gives it this stream.
pub(super) struct Draw {
    start: Pcg64Dxsm,
    stream: Stream,
    method: Method,
}

/// Where in the stream a column's entries were drawn.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Position(u64);

impl Position {
    pub(super) const NOWHERE: Self = Self(u64::MAX);
}

struct Stream {
    generator: Pcg64Dxsm,
    position: Position,
}

impl Stream {
    #[inline]
    fn word(&mut self) -> u64 {
        self.position.0 += 1;
        self.generator.next_u64()
    }
}

/// How an integer is drawn: uniformly below a multiple of p, by rejection.
enum Method {
    /// One bit, for p = 2.
    Bit,
    /// A quarter of a word, below `bound`.
    Quarter { bound: u16 },
    /// Whole words, below p, whose words these are.
    Words(Vec<u64>),
}

impl Draw {
    pub(super) fn new(p: &BigUint, seed: u64) -> Self {
        let method = match p.to_u16() {
            Some(2) => Method::Bit,
            Some(p @ ..256) => Method::Quarter { bound: u16::MAX / p * p },
            _ => Method::Words(p.to_u64_digits()),
        };
        let start = Pcg64Dxsm::seed_from_u64(seed);
        Self { stream: Stream { generator: start.clone(), position: Position(0) }, start, method }
    }

    /// The words of each integer.
    pub(super) fn words(&self) -> usize {
        if let Method::Words(p) = &self.method { p.len() } else { 1 }
    }

    #[inline]
    pub(super) fn fresh(&mut self, integers: &mut [u64]) -> Position {
        let position = self.stream.position;
        self.method.fill(&mut self.stream, integers);
        position
    }

    /// The words of the stream that were drawn or skipped.
    pub(super) fn drawn(&self) -> u64 {
        self.stream.position.0
    }

    /// Goes on after the first `drawn` words of the stream, if it is not past them.
    pub(super) fn skip(&mut self, drawn: u64) {
        let skipped = drawn.min(MOST_DRAWN).saturating_sub(self.drawn());
        self.stream.generator.advance(skipped.into());
        self.stream.position.0 += skipped;
    }

    /// Gives the integers that were drawn at `position` once more.
    #[cold]
    pub(super) fn repeat(&self, position: Position, integers: &mut [u64]) {
        let mut generator = self.start.clone();
        generator.advance(position.0.into());
        self.method.fill(&mut Stream { generator, position }, integers);
    }
}

impl Method {
    fn fill(&self, stream: &mut Stream, integers: &mut [u64]) {
        match self {
            Self::Bit => {
                for bits in integers.chunks_mut(64) {
                    let word = stream.word();
                    in_vectors(
                        bits,
                        #[inline(always)]
                        move |bits| (0..bits.len()).for_each(|i| bits[i] = word >> (i % 64) & 1),
                    );
                }
            }
            Self::Quarter { bound } => {
                for integers in integers.chunks_mut(4) {
                    let quarters = loop {
                        let word = stream.word();
                        let quarters = [0, 16, 32, 48].map(|shift| (word >> shift) as u16);
                        if quarters.iter().fold(true, |all, quarter| all & (quarter < bound)) {
                            break quarters;
                        }
                    };
                    for (integer, quarter) in integers.iter_mut().zip(quarters) {
                        *integer = quarter.into();
                    }
                }
            }
            Self::Words(p) => {
                let top = p.len() - 1;
                for integer in integers.chunks_mut(p.len()) {
                    loop {
                        integer.fill_with(|| stream.word());
                        integer[top] >>= p[top].leading_zeros();
                        if integer.iter().rev().lt(p.iter().rev()) {
                            break;
                        }
                    }
                }
            }
        }
    }
}
