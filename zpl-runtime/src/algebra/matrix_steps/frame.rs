//! A basis in which a matrix shows how its characteristic polynomial is graded.

use super::scaling::Scaling;
use crate::Ring;
use crate::residue::dense::matrix::{
    Decomposition, Factor, least_in_columns, least_in_rows, product, shift_by,
};
use crate::residue::dense::{Dense, Modulus};
use crate::residue::{INFINITY, is_finite, least};
use crate::step::{Operands, least_floor};

/// A conjugation, after which row i is a multiple of p^`weights[i]` on all the entries' balls. It is either
/// by a diagonal of powers of p, for graded rows or columns, or by the L of a decomposition L·D·U, for
/// graded elementary divisors.
pub(super) struct Frame {
    pub(super) weights: Vec<i64>,
    /// The power of p by which the step divides each entry.
    pub(super) exponents: Vec<i64>,
    /// L·D·U, or `None` for the conjugation by powers of p, which only scales the entries.
    elimination: Option<Decomposition>,
}

/// Floors of the error of each coefficient cₖ, from k = 0.
pub(super) struct Orders {
    /// The floors of the terms that are linear in the entries' errors.
    pub(super) first: Vec<i64>,
    /// The floors of the terms of order two and up.
    pub(super) higher: Vec<i64>,
}

impl Frame {
    /// Of the two kinds of frame, that whose floors of the first order have the greater sum. It sets the
    /// exponents of `matrix` to its own.
    pub(super) fn choose(ring: &Ring, matrix: &mut Operands<'_>) -> Option<Self> {
        let (floors, precisions) = (&matrix.profile.floors, &matrix.profile.precisions);
        let (n, floor) = (floors.len().isqrt(), least_floor(floors));
        let known = Some(least(precisions) - floor).filter(|&known| is_finite(known))?;
        let by_scaling = Scaling::of(floors).map(|scaling| Self {
            weights: scaling.rows.iter().zip(&scaling.columns).map(|(r, c)| r + c).collect(),
            exponents: scaling.exponents(),
            elimination: None,
        });
        let exponents = vec![floor; n * n];
        let mut by_elimination = Self { weights: vec![floor; n], exponents, elimination: None };
        if known > 0 {
            matrix.exponents.clone_from(&by_elimination.exponents);
            let elimination = Self::eliminate(ring, matrix, known);
            // The first order of cₖ has only k − 1 rows of centres, so it gains nothing from the last divisor.
            if elimination.divisors()[..n - 1].iter().any(|&divisor| divisor > 0) {
                by_elimination.weights = elimination.divisors().iter().map(|d| floor + d).collect();
                by_elimination.elimination = Some(elimination);
            }
        }
        let merit = |frame: &Self| {
            let floors = frame.orders(&matrix.profile.precisions).first;
            floors[1..].iter().map(|&floor| i128::from(floor)).sum::<i128>()
        };
        let frame = match by_scaling {
            Some(frame) if merit(&frame) >= merit(&by_elimination) => frame,
            _ => by_elimination,
        };
        matrix.exponents.clone_from(&frame.exponents);
        Some(frame)
    }

    /// The decomposition modulo p^`known`, or modulo p if that shows all divisors but the last to be units.
    fn eliminate(ring: &Ring, matrix: &Operands<'_>, known: i64) -> Decomposition {
        let n = matrix.exponents.len().isqrt();
        let at = |modulus: &Modulus| Decomposition::new(modulus, matrix.centres(modulus), n);
        let first = at(&ring.modulus(1));
        let is_flat = first.divisors()[..n - 1].iter().all(|&d| d == 0);
        if is_flat { first } else { at(&ring.modulus(known)) }
    }

    /// By how many digits the conjugation may magnify an error, relative to its row.
    pub(super) fn depth(&self) -> i64 {
        self.elimination.as_ref().map_or(0, Decomposition::last_divisor)
    }

    /// Conjugates a matrix whose `entries` are over their exponents, and divides row i by
    /// p^(`weights[i]` − `spare`). Any integral matrix allows a `spare` of the [depth](Self::depth). The centres
    /// allow 0, but the result then has that depth fewer digits than `modulus`.
    pub(super) fn rows(&self, modulus: &Modulus, entries: Dense, spare: i64) -> Dense {
        let Some(elimination) = &self.elimination else { return entries };
        let (n, [left, right]) = (self.weights.len(), elimination.row_operations(modulus));
        let square = |entries| Factor::new(entries, n, n);
        let half = product(modulus, square(&left), square(&entries));
        let mut rows = product(modulus, square(&half), square(&right));
        let width = rows.run().len() / n;
        for (row, divisor) in rows.run_mut().chunks_mut(width).zip(elimination.divisors()) {
            shift_by(modulus, row, spare - divisor);
        }
        rows
    }

    /// The floors of the coefficients' errors, if those of the entries have the floors `errors`.
    ///
    /// A minor is linear in each row. So a term of order m in a minor of size k is m rows of errors and
    /// k − m other rows of centres. In a frame that only scales, that holds of the columns too.
    pub(super) fn orders(&self, errors: &[i64]) -> Orders {
        let n = self.weights.len();
        if self.elimination.is_some() {
            return self
                .by_lines(self.weights.iter().map(|weight| least(errors) - weight).collect());
        }
        let errors = errors.iter().zip(&self.exponents).map(|(e, own)| e - own).collect::<Vec<_>>();
        let rows = self.by_lines(least_in_rows(&errors, n));
        let columns = self.by_lines(least_in_columns(&errors, &vec![0; n]));
        let higher =
            |a: Vec<i64>, b: Vec<i64>| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect();
        Orders {
            first: higher(rows.first, columns.first),
            higher: higher(rows.higher, columns.higher),
        }
    }

    /// The floors of the coefficients' errors, if those in row i (or column i) have the floor
    /// `weights[i]` + `gaps[i]`. No gap is negative, so the floor of order two holds for all higher orders.
    fn by_lines(&self, gaps: Vec<i64>) -> Orders {
        let n = self.weights.len();
        // `sums[k][m]` is the least sum of floors over k of the lines so far, of which m are errors.
        let mut sums = vec![[INFINITY; 3]; n + 1];
        sums[0][0] = 0;
        for (i, (&weight, gap)) in self.weights.iter().zip(gaps).enumerate() {
            for k in (0..=i).rev() {
                let [none, one, two] = sums[k];
                let longer = [none, one.min(none + gap), two.min(one + gap)];
                sums[k + 1] = std::array::from_fn(|m| sums[k + 1][m].min(longer[m] + weight));
            }
        }
        let order = |m: usize| {
            sums.iter().map(|it| if is_finite(it[m]) { it[m] } else { INFINITY }).collect()
        };
        Orders { first: order(1), higher: order(2) }
    }
}
