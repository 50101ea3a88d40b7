//! Gauss–Jordan elimination on unit pivots, by products of matrices of bare residues.

use std::ops::Range;

use crate::progress;
use crate::residue::dense::matrix::{Factor, add_product};
use crate::residue::dense::{Dense, Modulus};

/// A matrix, row by row.
pub(super) struct Table {
    pub(super) entries: Dense,
    pub(super) height: usize,
    pub(super) width: usize,
}

impl Table {
    pub(super) fn zeros(modulus: &Modulus, height: usize, width: usize) -> Self {
        Self { entries: Dense::zeros(modulus, height * width, 1), height, width }
    }

    pub(super) fn at(&mut self, row: usize, column: usize) -> &mut [u64] {
        self.entries.entry_mut(row * self.width + column)
    }

    /// The words of each row. A watcher may run before each.
    pub(super) fn rows(&self) -> impl Iterator<Item = &[u64]> {
        let rows = self.entries.run().chunks((self.width * self.entries.words()).max(1));
        rows.inspect(|row| progress::work(10 * row.len()))
    }

    /// This table modulo another power of p, once `change` is made to each row.
    pub(super) fn changed(&self, modulus: &Modulus, change: &dyn Fn(&mut [u64])) -> Self {
        let mut changed = Self::zeros(modulus, self.height, self.width);
        let mut targets = changed.entries.run_mut().chunks_mut(modulus.words());
        for row in self.rows() {
            let mut row = row.to_vec();
            change(&mut row);
            let pairs = row.chunks(self.entries.words()).zip(&mut targets);
            pairs.for_each(|(residue, target)| modulus.reduce(residue, target));
        }
        changed
    }

    /// Puts the rows of `other` after the last.
    pub(super) fn append(&mut self, other: &Self) {
        self.entries.append(&other.entries);
        self.height += other.height;
    }

    fn select(&self, modulus: &Modulus, rows: Range<usize>, columns: &[usize]) -> Self {
        let (mut part, words) = (Self::zeros(modulus, rows.len(), columns.len()), modulus.words());
        let targets = part.entries.run_mut().chunks_mut((columns.len() * words).max(1));
        for (row, target) in rows.zip(targets) {
            progress::work(target.len());
            let source = &self.entries.run()[row * self.width * words..];
            if words == 1 {
                target.iter_mut().zip(columns).for_each(|(word, &j)| *word = source[j]);
            } else {
                for (residue, &j) in target.chunks_mut(words).zip(columns) {
                    residue.copy_from_slice(&source[j * words..][..words]);
                }
            }
        }
        part
    }

    fn factor(&self) -> Factor<'_> {
        Factor::new(&self.entries, self.height, self.width)
    }
}

/// Rows that have −1 in a pivot column of their own, and 0 in the other pivot columns.
pub(super) struct Pivots {
    /// The pivot column of each row.
    pub(super) columns: Vec<usize>,
    /// The other columns, in order.
    pub(super) free: Vec<usize>,
    /// The rows' entries in the free columns.
    pub(super) tails: Table,
}

impl Pivots {
    /// The free columns of these `rows` of a table, once its pivot columns are cleared.
    pub(super) fn clear(&self, modulus: &Modulus, table: &Table, rows: Range<usize>) -> Table {
        let mut cleared = table.select(modulus, rows.clone(), &self.free);
        let factors = table.select(modulus, rows, &self.columns);
        add_product(modulus, &mut cleared.entries, factors.factor(), self.tails.factor());
        cleared
    }
}

/// Rows that generate the same module as those that were eliminated.
pub(super) struct Elimination {
    pub(super) pivots: Pivots,
    /// The free columns of the other rows, which p divides. Their pivot columns are zero.
    pub(super) rest: Table,
}

/// Eliminates among these `rows` of a table: the upper half, then what that leaves of the lower.
pub(super) fn eliminate(modulus: &Modulus, table: &Table, rows: Range<usize>) -> Elimination {
    let (width, words) = (table.width, modulus.words());
    let run = &table.entries.run()[rows.start * width * words..rows.end * width * words];
    let first_unit = |row: &[u64]| {
        progress::work(10 * row.len());
        row.chunks(words).position(|residue| modulus.valuation(residue) == 0)
    };
    let Some(unit) = run.chunks((width * words).max(1)).find_map(first_unit) else {
        let free: Vec<usize> = (0..width).collect();
        let (rest, tails) = (table.select(modulus, rows, &free), Table::zeros(modulus, 0, width));
        return Elimination { pivots: Pivots { columns: Vec::new(), free, tails }, rest };
    };
    if rows.len() == 1 {
        let mut factor = run[unit * words..][..words].to_vec();
        modulus.invert(&mut factor);
        modulus.negate(&mut factor);
        let free: Vec<usize> = (0..width).filter(|&j| j != unit).collect();
        let mut tails = table.select(modulus, rows, &free);
        modulus.multiply(tails.entries.run_mut(), &factor);
        let rest = Table::zeros(modulus, 0, free.len());
        return Elimination { pivots: Pivots { columns: vec![unit], free, tails }, rest };
    }

    let middle = rows.start + rows.len() / 2;
    let Elimination { pivots: upper, rest } = eliminate(modulus, table, rows.start..middle);
    let cleared = upper.clear(modulus, table, middle..rows.end);
    let lower = eliminate(modulus, &cleared, 0..cleared.height);
    drop(cleared);
    let joined = |above: &Table, below: &Table| {
        let mut joined = lower.pivots.clear(modulus, above, 0..above.height);
        joined.append(below);
        joined
    };
    let (tails, rest) = (joined(&upper.tails, &lower.pivots.tails), joined(&rest, &lower.rest));
    let Pivots { mut columns, free, .. } = upper;
    columns.extend(lower.pivots.columns.iter().map(|&j| free[j]));
    let free = lower.pivots.free.iter().map(|&j| free[j]).collect();
    Elimination { pivots: Pivots { columns, free, tails }, rest }
}
