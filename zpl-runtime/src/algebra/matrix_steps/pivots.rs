//! The pivots of a matrix of any shape, where its first digits decide them.

use super::LEAST_SIZE;
use crate::residue::dense::Dense;
use crate::residue::dense::matrix::Decomposition;
use crate::residue::least;
use crate::step::Operands;
use crate::{Padic, Ring};

/// The matrix is padded to a square, so its sides may differ by this factor at most.
const MOST_RATIO: usize = 4;

/// The indices of all the rows and of all the columns. The first `count` of each are those of the pivots.
pub(in crate::algebra) struct Pivots {
    pub(in crate::algebra) rows: Vec<usize>,
    pub(in crate::algebra) columns: Vec<usize>,
    pub(in crate::algebra) count: usize,
}

/// The pivots of the least valuation v that any entry has, from an elimination of the matrix over p^v
/// modulo p. `None` unless all entries of valuation v have the least precision of any entry, since scalar
/// steps would otherwise prefer the more precise pivots.
pub(in crate::algebra) fn pivots(
    ring: &Ring,
    entries: &[Padic],
    height: usize,
    width: usize,
) -> Option<Pivots> {
    let (shorter, n) = (height.min(width), height.max(width));
    if shorter < LEAST_SIZE || n > MOST_RATIO * shorter {
        return None;
    }
    let matrix = Operands::of(ring, entries)?;
    let (floors, precisions) = (&matrix.profile.floors, &matrix.profile.precisions);
    let (floor, precision) = (least(floors), least(precisions));
    if floor >= precision
        || floors.iter().zip(precisions).any(|(&v, &e)| v == floor && e > precision)
    {
        return None;
    }
    let modulus = &ring.modulus(1);
    let (centres, mut square) = (matrix.centres(modulus), Dense::zeros(modulus, 0, 1));
    for i in 0..n {
        square.append(&centres.part(i * width..(i + 1) * width).part(0..n));
    }
    let decomposition = Decomposition::new(modulus, square, n);
    let below = |order: &[usize], end: usize| order.iter().copied().filter(|&i| i < end).collect();
    Some(Pivots {
        rows: below(decomposition.rows(), height),
        columns: below(decomposition.columns(), width),
        count: decomposition.divisors().iter().filter(|&&divisor| divisor == 0).count(),
    })
}
