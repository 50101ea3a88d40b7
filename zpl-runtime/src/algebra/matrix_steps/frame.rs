//! A basis in which a matrix shows how its characteristic polynomial is graded.

use num_bigint::BigUint;

use super::scaling::Scaling;
use super::{least, least_in_columns, least_in_rows};
use crate::residue::dense::matrix::{Decomposition, Factor, least_sums, product, shift_by};
use crate::residue::dense::{Dense, Modulus};
use crate::residue::{INFINITY, is_finite};
use crate::step::{Operands, least_floor};

/// A conjugation, after which row i is a multiple of p^`weights[i]` on all the entries' balls.
pub(super) struct Frame {
    pub(super) weights: Vec<i64>,
    /// The exponent of each entry.
    pub(super) exponents: Vec<i64>,
    /// `None` is a conjugation by powers of p, which only scales the entries.
    elimination: Option<Decomposition>,
}

/// For each coefficient cₖ, from k = 0, floors of the terms of some orders in the entries' errors.
pub(super) struct Orders {
    pub(super) first: Vec<i64>,
    pub(super) higher: Vec<i64>,
}

impl Frame {
    /// The frame with the higher floors of the first order. It scales the `matrix` to match.
    pub(super) fn choose(matrix: &mut Operands<'_>, p: &BigUint) -> Option<Self> {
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
            let elimination = Self::eliminate(matrix, p, known);
            // The last divisor is in no floor of the first order.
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

    /// The decomposition modulo p^`known`, unless one digit shows that it is of no use.
    fn eliminate(matrix: &Operands<'_>, p: &BigUint, known: i64) -> Decomposition {
        let n = matrix.exponents.len().isqrt();
        let at = |modulus: &Modulus| Decomposition::new(modulus, matrix.centres(modulus), n);
        let first = at(&Modulus::new(p, 1));
        if first.divisors()[..n - 1].iter().all(|&d| d == 0) {
            first
        } else {
            at(&Modulus::new(p, known))
        }
    }

    /// By how many digits the conjugation may magnify an error, relative to its row.
    pub(super) fn depth(&self) -> i64 {
        self.elimination.as_ref().map_or(0, Decomposition::last_divisor)
    }

    /// The rows of a scaled matrix in this frame, each over p^(its weight − `spare`). With `spare` below
    /// the [depth](Self::depth) they must be divisible, and lose that many digits.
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

    /// The floors that follow from these of the entries' errors.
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
        let [rows, columns] =
            [least_in_rows(&errors, n), least_in_columns(&errors, n)].map(|it| self.by_lines(it));
        let higher =
            |a: Vec<i64>, b: Vec<i64>| a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect();
        Orders {
            first: higher(rows.first, columns.first),
            higher: higher(rows.higher, columns.higher),
        }
    }

    /// The floors if the errors of line i have the floor `weights[i]` + `gaps[i]`. No gap is negative,
    /// so no order has a lower floor than the one before.
    fn by_lines(&self, gaps: Vec<i64>) -> Orders {
        let n = self.weights.len();
        // The least sums over k of the lines so far, of which 0, 1 or 2 are errors.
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

    /// The floor of each coefficient cₖ, from k = 0.
    pub(super) fn floors(&self) -> Vec<i64> {
        least_sums(&self.weights)
    }
}
