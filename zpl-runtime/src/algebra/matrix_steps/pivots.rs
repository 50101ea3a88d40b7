//! The pivots of a matrix of any shape, where its first digits decide them.

use super::{LEAST_SIZE, least};
use crate::residue::dense::matrix::Decomposition;
use crate::residue::dense::{Dense, Modulus};
use crate::step::Operands;
use crate::{Padic, Ring};

/// The matrix is padded to a square, so its sides may differ by this factor at most.
const MOST_RATIO: usize = 4;

/// All the rows and all the columns, from those of the pivots on.
pub(in crate::algebra) struct Pivots {
    pub(in crate::algebra) rows: Vec<usize>,
    pub(in crate::algebra) columns: Vec<usize>,
    pub(in crate::algebra) count: usize,
}

/// The pivots that have the least valuation of an entry. `None` unless all entries of that valuation have
/// the least precision: elimination then has no reason to prefer one, and takes the first.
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
    let modulus = &Modulus::new(ring.arithmetic().prime(), 1);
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
