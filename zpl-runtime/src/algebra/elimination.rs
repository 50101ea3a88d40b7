//! Gaussian elimination, behind determinants, systems, kernels, normal forms, resultants and gcds.
//!
//! The choice of a pivot never makes a digit false: a pivot is not zero anywhere on its ball, and
//! every other entry takes part, whether or not it is distinguishable from zero.

use super::base::Coefficient;
use super::operators::is_exact_zero;
use crate::progress::{self, Stage};
use crate::tracker::BigOh;
use crate::{BaseRing, Error, Exponent, RingElement};

/// An entry, or `None` for a zero with no error. In the capped models every number has one, even `exact(0)`.
pub(super) type SparseEntry<C> = Option<C>;

pub(super) fn entry<C: Coefficient>(x: &C) -> SparseEntry<C> {
    (!is_exact_zero(x)).then(|| x.clone())
}

pub(super) fn number<R: BaseRing>(
    ring: &R,
    entry: SparseEntry<R::Element>,
) -> Result<R::Element, Error> {
    entry.map_or_else(|| ring.checked_zero(), Ok)
}

fn negated<C: Coefficient>(entry: SparseEntry<C>) -> Result<SparseEntry<C>, Error> {
    entry.as_ref().map(RingElement::checked_neg).transpose()
}

/// Of the numbers that are distinguishable from zero, the place of the most precise among those of
/// least valuation.
pub(super) fn best_pivot<'a, P, C: Coefficient + 'a>(
    candidates: impl Iterator<Item = (P, &'a C)>,
) -> Option<P> {
    let mut search = PivotSearch::START;
    candidates.for_each(|(place, x)| search.offer(place, x));
    search.place
}

/// The [`best_pivot`] so far.
struct PivotSearch<P> {
    place: Option<P>,
    valuation: Exponent,
    precision: Exponent,
}

impl<P> PivotSearch<P> {
    const START: Self =
        Self { place: None, valuation: Exponent::Infinite, precision: Exponent::Infinite };

    #[inline(always)]
    fn offer(&mut self, place: P, x: &impl Coefficient) {
        let (valuation, precision) = (x.valuation(), x.precision_absolute());
        let is_finer = (valuation == self.valuation) & (precision > self.precision);
        if ((valuation < self.valuation) | is_finer) && !x.is_doubtful() {
            *self = Self { place: Some(place), valuation, precision };
        }
    }
}

/// A matrix after elimination: every entry that could still be a pivot is doubtful.
pub(super) struct Elimination<R: BaseRing> {
    ring: R,
    /// Upper triangular in the first `rank` columns, with the pivots on the diagonal.
    rows: Vec<Vec<SparseEntry<R::Element>>>,
    /// Where each column that may hold a pivot stood at first. The other columns follow these.
    origins: Vec<usize>,
    rank: usize,
    swaps: usize,
    /// The least valuation in the remaining block before each step, up to the first step whose pivot is
    /// above it.
    floors: Vec<Option<i64>>,
}

/// Where the next pivot is sought.
#[derive(Clone, Copy)]
pub(super) enum Pivoting {
    /// In the whole remaining block, which loses the fewest digits.
    Full,
    /// In the first column that has one.
    Leftmost,
}

/// A place in the rows.
#[derive(Clone, Copy)]
struct Position {
    row: usize,
    column: usize,
}

/// What the rows and columns without a pivot hold.
struct RemainingBlock {
    pivot: Option<Position>,
    /// The least valuation, doubtful entries included.
    floor: Option<i64>,
}

impl<R: BaseRing> Elimination<R> {
    /// Eliminates with pivots from the first `width` columns. All entries are in `ring`.
    pub(super) fn new(
        ring: &R,
        rows: Vec<Vec<SparseEntry<R::Element>>>,
        width: usize,
    ) -> Result<Self, Error> {
        Self::run(ring, rows, width, Pivoting::Full, None)
    }

    /// An elimination whose rank is part of the answer. In `LatticeFloat`, an entry that should cancel
    /// may be left with a rounding that the lattice does not hold, and would be a false pivot. So in the
    /// models that prove nothing, such entries are made doubtful once half the working digits have cancelled.
    pub(super) fn for_rank(
        ring: &R,
        rows: Vec<Vec<SparseEntry<R::Element>>>,
        width: usize,
        pivoting: Pivoting,
    ) -> Result<Self, Error> {
        let (base, e) = (ring.base_ring(), ring.ramification_index() as i64);
        let least = rows.iter().flatten().flatten().filter_map(|x| x.valuation().finite()).min();
        let cancelled = least.map(|v| v + e * base.working_digits() / 2);
        Self::run(ring, rows, width, pivoting, cancelled.filter(|_| !base.model().is_sound()))
    }

    /// Entries from the valuation `cancelled` on are [blurred](Self::blur_roundings).
    fn run(
        ring: &R,
        rows: Vec<Vec<SparseEntry<R::Element>>>,
        width: usize,
        pivoting: Pivoting,
        cancelled: Option<i64>,
    ) -> Result<Self, Error> {
        let origins = (0..width).collect();
        let mut this =
            Self { ring: ring.clone(), rows, origins, rank: 0, swaps: 0, floors: Vec::new() };
        let (mut are_pivots_least, stage) = (true, Stage::begin());
        loop {
            stage.reach_shrinking(this.rank, width.min(this.rows.len()), 2);
            cancelled.map_or(Ok(()), |from| this.blur_roundings(from))?;
            let RemainingBlock { pivot, floor } = this.scan();
            let pivot = match pivoting {
                Pivoting::Full => pivot,
                Pivoting::Leftmost => this.leftmost_pivot(),
            };
            if are_pivots_least {
                this.floors.push(floor);
            }
            let Some(pivot) = pivot else { return Ok(this) };
            are_pivots_least &= this.valuation_at(pivot) == floor;
            this.move_to_diagonal(pivot);
            let (done, rest) = this.rows.split_at_mut(this.rank + 1);
            for row in rest {
                clear_first_entry(&mut row[this.rank..], &done[this.rank][this.rank..])?;
            }
            this.rank += 1;
        }
    }

    /// The number of pivots. No matrix in the entries' balls has a lower rank.
    pub(super) fn rank(&self) -> usize {
        self.rank
    }

    /// The rows without a pivot, from the first column without one.
    pub(super) fn remainder(&self) -> impl Iterator<Item = &[SparseEntry<R::Element>]> {
        self.rows[self.rank..].iter().map(|row| &row[self.rank..])
    }

    /// Makes doubtful each remaining entry that is no larger than its untracked roundings may be. The
    /// floor of those can be far too low, so entries of valuation below `from` are left alone.
    fn blur_roundings(&mut self, from: i64) -> Result<(), Error> {
        for x in self.rows[self.rank..].iter_mut().flatten().flatten() {
            let bound = x.untracked().max(from);
            if x.valuation() >= bound && !x.is_doubtful() {
                *x = x.with_error(BigOh::cap(bound))?;
            }
        }
        Ok(())
    }

    fn valuation_at(&self, Position { row, column }: Position) -> Option<i64> {
        self.rows[row][column].as_ref()?.valuation().finite()
    }

    fn scan(&self) -> RemainingBlock {
        progress::work((self.rows.len() - self.rank) * (self.origins.len() - self.rank));
        let (mut search, mut floor) = (PivotSearch::START, Exponent::Infinite);
        for (row, entries) in self.rows.iter().enumerate().skip(self.rank) {
            for (x, column) in entries[self.rank..self.origins.len()].iter().zip(self.rank..) {
                let Some(x) = x else { continue };
                floor = floor.min(x.valuation());
                search.offer(Position { row, column }, x);
            }
        }
        RemainingBlock { pivot: search.place, floor: floor.finite() }
    }

    fn leftmost_pivot(&self) -> Option<Position> {
        let in_column = |column: usize| {
            let positions = (self.rank..self.rows.len()).map(|row| Position { row, column });
            best_pivot(positions.filter_map(|at| Some((at, self.rows[at.row][column].as_ref()?))))
        };
        (self.rank..self.origins.len())
            .filter_map(in_column)
            .min_by_key(|at| self.origins[at.column])
    }

    fn move_to_diagonal(&mut self, Position { row, column }: Position) {
        let k = self.rank;
        self.swaps += usize::from(row != k) + usize::from(column != k);
        self.rows.swap(k, row);
        self.origins.swap(k, column);
        self.rows.iter_mut().for_each(|row| row.swap(k, column));
    }

    /// The pivots, then the doubtful entries that follow them on the diagonal.
    pub(super) fn diagonal(&self) -> impl Iterator<Item = Option<&R::Element>> {
        self.rows.iter().enumerate().map_while(|(k, row)| row.get(k)).map(Option::as_ref)
    }

    /// Whether the rows and columns were swapped an odd number of times.
    pub(super) fn is_odd(&self) -> bool {
        !self.swaps.is_multiple_of(2)
    }

    /// Lower bounds for the valuations of the elementary divisors of the centres, in ascending
    /// order. The last also holds for all further ones, and `None` is infinite.
    pub(super) fn divisor_floors(&self) -> &[Option<i64>] {
        &self.floors
    }

    /// The rows. The columns that may hold a pivot are in the order of [`origins`](Self::origins).
    pub(super) fn rows(&self) -> &[Vec<SparseEntry<R::Element>>] {
        &self.rows
    }

    /// Where each column that may hold a pivot stood at first.
    pub(super) fn origins(&self) -> &[usize] {
        &self.origins
    }

    /// The rank, with the guess that the entries left without a pivot are zero, to decide `question`.
    pub(super) fn guess_rank(&self, question: &str) -> Result<usize, Error> {
        let block = self.remainder().flat_map(|row| &row[..self.origins.len() - self.rank]);
        self.ring.take_as_zero(block.flatten(), question)?;
        Ok(self.rank)
    }

    /// The weights with which the first `count` columns sum to `column`, in the first `count` rows.
    pub(super) fn combination(
        &self,
        column: usize,
        count: usize,
    ) -> Result<Vec<SparseEntry<R::Element>>, Error> {
        let mut weights: Vec<SparseEntry<R::Element>> = vec![None; count];
        for (k, row) in self.rows[..count].iter().enumerate().rev() {
            let pairs = (k + 1..count).filter_map(|j| row[j].as_ref().zip(weights[j].as_ref()));
            let rest = match &row[column] {
                Some(b) => Some(subtract_products(&self.ring, b, pairs)?),
                None => negated(sum_of_products(&self.ring, pairs)?)?,
            };
            let quotient = rest.zip(row[k].as_ref()).map(|(rest, pivot)| rest.checked_div(pivot));
            weights[k] = quotient.transpose()?;
        }
        Ok(weights)
    }

    /// The solution of the equations that have a pivot, for the right-hand side number `index`. The
    /// unknowns without a pivot are zero.
    pub(super) fn solution(&self, index: usize) -> Result<Vec<R::Element>, Error> {
        self.unknowns(self.combination(self.origins.len() + index, self.rank)?)
    }

    /// The vector x that has a 1 at `column`, is zero elsewhere but at the pivots' columns before it, and
    /// is sent to zero by those pivots' rows. For a column without a pivot, x is in the kernel.
    pub(super) fn relation(&self, column: usize) -> Result<Vec<R::Element>, Error> {
        let weights = self.combination(column, column.min(self.rank))?;
        let mut relation = weights.into_iter().map(negated).collect::<Result<Vec<_>, _>>()?;
        relation.resize(column, None);
        relation.push(Some(self.ring.checked_one()?));
        self.unknowns(relation)
    }

    /// Puts values for the first columns back in the order that the columns had at first.
    fn unknowns(&self, values: Vec<SparseEntry<R::Element>>) -> Result<Vec<R::Element>, Error> {
        let mut unknowns: Vec<SparseEntry<R::Element>> = vec![None; self.origins.len()];
        values.into_iter().zip(&self.origins).for_each(|(x, &origin)| unknowns[origin] = x);
        unknowns.into_iter().map(|x| number(&self.ring, x)).collect()
    }
}

/// `start` − the sum of the products of the pairs; `start` itself if there are none.
pub(super) fn subtract_products<'a, R: BaseRing>(
    ring: &R,
    start: &R::Element,
    pairs: impl Iterator<Item = (&'a R::Element, &'a R::Element)>,
) -> Result<R::Element, Error> {
    let product = sum_of_products(ring, pairs)?;
    product.map_or_else(|| Ok(start.clone()), |product| start.checked_sub(&product))
}

fn sum_of_products<'a, R: BaseRing>(
    ring: &R,
    pairs: impl Iterator<Item = (&'a R::Element, &'a R::Element)>,
) -> Result<SparseEntry<R::Element>, Error> {
    let mut pairs = pairs.peekable();
    pairs.peek().is_some().then(|| ring.dot(pairs)).transpose()
}

/// Subtracts from `row` the multiple of `pivot_row` that makes its first entry zero.
fn clear_first_entry<C: Coefficient>(
    row: &mut [SparseEntry<C>],
    pivot_row: &[SparseEntry<C>],
) -> Result<(), Error> {
    let (Some(first), Some(pivot)) = (row[0].take(), &pivot_row[0]) else { return Ok(()) };
    let factor = first.checked_div(pivot)?;
    for (target, source) in row.iter_mut().zip(pivot_row).skip(1) {
        let Some(source) = source else { continue };
        match target {
            Some(target) => target.sub_product(&factor, source)?,
            None => *target = Some(factor.negated_product(source)?),
        }
    }
    Ok(())
}
