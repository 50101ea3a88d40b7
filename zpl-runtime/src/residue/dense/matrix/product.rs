//! Products of matrices.
//!
//! Residues are cut into pieces so short that sums of their products fit a word. Each pair of pieces
//! is then a product of integer matrices, done a [`Tile`] at a time, and the result is reduced once.
//! The lanes of a factor count as further columns of it, or as further rows.

use std::array::from_fn;

use super::super::{Dense, Modulus, words};
use super::factor::{Factor, Layout};
use super::tile::{self, Cell, HEIGHT, Tile, WIDTH};
use crate::progress::{self, Stage};
use crate::residue::vector::in_vectors;

/// The pieces are so short that a word holds a sum of at least 2^`LEAST_ROOM` of their products.
const LEAST_ROOM: u32 = 6;

/// Above this many words in a residue, Karatsuba's product of integers beats the tiles.
const MOST_WORDS: usize = 384;

const LOW_HALF: u64 = u32::MAX as u64;

/// The time of one term of a matrix product on residues of so many `bits`, where that on the shortest is 1.
pub(crate) fn work(bits: u64) -> usize {
    if bits <= 12 { 1 } else { 3 * (bits.div_ceil(29) as usize).pow(2) }
}

/// `a`·`b`. At most one of them has more than one lane.
pub(crate) fn product(modulus: &Modulus, a: Factor<'_>, b: Factor<'_>) -> Dense {
    let lanes = a.entries.lanes().max(b.entries.lanes());
    let mut sum = Dense::zeros(modulus, a.layout.rows * b.layout.columns, lanes);
    add_product(modulus, &mut sum, a, b);
    sum
}

/// Adds the [`product`] to `sum`, which has its shape and its lanes.
pub(crate) fn add_product(modulus: &Modulus, sum: &mut Dense, a: Factor<'_>, b: Factor<'_>) {
    debug_assert_eq!(sum.len(), a.layout.rows * b.layout.columns);
    let block = Layout::new(a.layout.rows, b.layout.columns);
    debug_assert_eq!(a.layout.columns, b.layout.rows);
    let is_narrow = b.entries.lanes() == 1 && block.columns < block.rows.min(WIDTH);
    let (block, a, b) = if a.entries.lanes() > 1 || is_narrow {
        (block.transposed(), b.transposed(), a.transposed())
    } else {
        (block, a, b)
    };
    debug_assert!(a.entries.lanes() == 1 && b.entries.lanes() == sum.lanes());
    let (lanes, words, inner) = (sum.lanes(), modulus.words(), a.layout.columns);
    if block.rows * block.columns * inner == 0 {
        return;
    }
    let left = Lines::new(a, words, |i| block.index(i, 0) * lanes);
    let right = Lines::new(b.transposed(), words, |j| block.index(0, j) * lanes);
    // A tile costs the same however little of it is used.
    let used = left.lines.len().min(HEIGHT) * right.lines.len().min(WIDTH);
    if words > MOST_WORDS * used / (HEIGHT * WIDTH) {
        add_by_entry(modulus, &mut sum.limbs, &left, &right);
    } else {
        add_by_tile(modulus, &mut sum.limbs, &left, &right);
    }
}

/// The rows of the left factor, or the columns of the right one, lane by lane.
struct Lines<'a> {
    limbs: &'a [u64],
    words: usize,
    lines: Vec<Line>,
    /// The terms of a line, and the words from one to the next.
    terms: usize,
    stride: usize,
}

/// Where a row or a column is read, and where its products go, as offsets in words.
#[derive(Clone, Copy)]
struct Line {
    /// The offset of its first term in the factor.
    source: usize,
    /// An entry of the product is at the sum of its two lines' targets.
    target: usize,
}

impl<'a> Lines<'a> {
    /// The rows of `factor`. `target(i)` is the [`Line::target`] of row i, in residues and not in words.
    fn new(factor: Factor<'a>, words: usize, target: impl Fn(usize) -> usize) -> Self {
        let Factor { entries, layout } = factor;
        let lanes = entries.lanes();
        let mut lines = Vec::with_capacity(layout.rows * lanes);
        for i in 0..layout.rows {
            let (source, target) = (layout.index(i, 0) * lanes, target(i));
            let line = |l| Line { source: (source + l) * words, target: (target + l) * words };
            lines.extend((0..lanes).map(line));
        }
        let stride = layout.column_stride * lanes * words;
        Self { limbs: &entries.limbs, words, lines, terms: layout.columns, stride }
    }

    fn residue(&self, line: Line, k: usize) -> &'a [u64] {
        &self.limbs[line.source + k * self.stride..][..self.words]
    }

    /// The lines of each tile. Where many lie side by side, a tile takes only such, as one vector.
    fn by_tile(&self) -> impl Iterator<Item = &[Line]> {
        let has_runs = self.lines.get(..WIDTH).is_some_and(is_run);
        let runs = self.lines.chunk_by(move |&a, &b| !has_runs || is_run(&[a, b]));
        runs.flat_map(|run| run.chunks(WIDTH))
    }

    /// Writes the cells of up to `N` lines, piece after piece. Other residues fill the missing lines.
    fn pack<const N: usize>(&self, lines: &[Line], cut: Cut, cell: Cell, cells: &mut [[u32; N]]) {
        let sources: [usize; N] = from_fn(|i| lines[i.min(lines.len() - 1)].source);
        let last = sources[0] + (self.terms - 1) * self.stride;
        if self.words == 1 && is_run(lines) && last + N <= self.limbs.len() {
            let words_at = |k: usize, _| {
                *self.limbs[sources[0] + k * self.stride..].first_chunk().expect("it ends in time")
            };
            in_vectors(
                cells,
                #[inline(always)]
                |cells| self.pack_words(words_at, cut, cell, cells),
            );
        } else {
            let words_at = |k: usize, offset: usize| {
                let (limbs, mut words) = (&self.limbs[k * self.stride + offset..], [0; N]);
                for i in 0..N {
                    words[i] = limbs[sources[i]];
                }
                words
            };
            self.pack_words(words_at, cut, cell, cells);
        }
    }

    /// `words_at(k, offset)` has the word at `offset` in term k of each line.
    #[inline(always)]
    fn pack_words<const N: usize>(
        &self,
        words_at: impl Fn(usize, usize) -> [u64; N],
        cut: Cut,
        cell: Cell,
        cells: &mut [[u32; N]],
    ) {
        if cell == Cell::Halves {
            for (k, cells) in (0..self.terms).step_by(2).zip(cells) {
                let low = words_at(k, 0);
                let high = if k + 1 < self.terms { words_at(k + 1, 0) } else { [0; N] };
                *cells = from_fn(|i| (low[i] | high[i] << 16) as u32);
            }
            return;
        }
        let mask = LOW_HALF >> (32 - cut.width);
        for (piece, cells) in cells.chunks_mut(self.terms).enumerate() {
            let (offset, shift) = (piece * cut.width / 64, piece * cut.width % 64);
            let straddles = shift + cut.width > 64 && offset + 1 < self.words;
            for (k, cells) in cells.iter_mut().enumerate() {
                let low = words_at(k, offset);
                *cells = from_fn(|i| (low[i] >> shift & mask) as u32);
                if straddles {
                    let high = words_at(k, offset + 1);
                    (0..N).for_each(|i| cells[i] |= (high[i] << (64 - shift) & mask) as u32);
                }
            }
        }
    }
}

/// Whether the lines are consecutive words, in their factor and in the product.
fn is_run(lines: &[Line]) -> bool {
    lines.windows(2).all(|it| it[1].source == it[0].source + 1 && it[1].target == it[0].target + 1)
}

/// How the residues of one factor are cut.
#[derive(Clone, Copy)]
struct Cut {
    pieces: usize,
    /// The bits of a piece.
    width: usize,
}

impl Cut {
    fn new(bits: usize, most_width: usize) -> Self {
        let pieces = bits.div_ceil(most_width);
        Self { pieces, width: bits.div_ceil(pieces) }
    }

    /// The cuts of the two factors with the fewest pairs of pieces, for sums of `terms` products.
    fn best(bits: usize, terms: usize) -> [Self; 2] {
        let both = 64 - terms.next_power_of_two().ilog2().min(LEAST_ROOM) as usize;
        let cuts = (both / 2..=32).map(|most| {
            let right = Self::new(bits, most);
            [Self::new(bits, (both - right.width).min(32)), right]
        });
        cuts.min_by_key(|[left, right]| left.pieces * right.pieces).expect("the range has widths")
    }
}

/// Adds the product of each `left` line by each `right` line to `sum`, a tile at a time.
fn add_by_tile(modulus: &Modulus, sum: &mut [u64], left: &Lines<'_>, right: &Lines<'_>) {
    let largest = modulus.value() - 1u8;
    let (bits, terms) = (modulus.bits() as usize, left.terms);
    let short = u16::try_from(&largest).ok().map(u64::from);
    let short = short.filter(|&x| x < 1 << 15 && x * x * terms as u64 + x <= LOW_HALF);
    let half_modulus = short.map(|largest| HalfModulus::new(largest as u32 + 1));
    let cell = if short.is_some() { Cell::Halves } else { Cell::Whole };
    let steps = if short.is_some() { terms.div_ceil(2) } else { terms };
    let [left_cut, right_cut] = Cut::best(bits, terms);
    let room = 1 << (64 - left_cut.width - right_cut.width).min(30);
    // Modulo 2^bits, the products of the high pieces vanish.
    let most_shift = if modulus.value().count_ones() == 1 { bits } else { 2 * bits };

    let panel = left_cut.pieces * steps;
    let mut left_cells = vec![[0; HEIGHT]; left.lines.len().div_ceil(HEIGHT) * panel];
    for (rows, cells) in left.lines.chunks(HEIGHT).zip(left_cells.chunks_mut(panel)) {
        progress::work(panel);
        left.pack(rows, left_cut, cell, cells);
    }
    let mut right_cells = vec![[0; WIDTH]; right_cut.pieces * steps];
    let mut total = Total::new(2 * bits + terms.ilog2() as usize + 2);
    let stage = Stage::begin();
    let mut done = 0;
    for columns in right.by_tile() {
        stage.reach(done, right.lines.len());
        done += columns.len();
        let is_run = is_run(columns);
        progress::work(left_cells.len() * right_cut.pieces);
        right.pack(columns, right_cut, cell, &mut right_cells);
        for (rows, left_cells) in left.lines.chunks(HEIGHT).zip(left_cells.chunks(panel)) {
            if let Some(modulus) = half_modulus {
                let tile = tile::multiply(cell, left_cells, &right_cells);
                if is_run && rows[rows.len() - 1].target + columns[0].target + WIDTH <= sum.len() {
                    modulus.add_to_runs(&mut sum[columns[0].target..], rows, columns.len(), &tile);
                } else {
                    modulus.add_by_entry(sum, rows, columns, &tile);
                }
                continue;
            }
            if left_cut.pieces * right_cut.pieces == 1 && steps <= room {
                let tile = tile::multiply(cell, left_cells, &right_cells);
                for (row, products) in rows.iter().zip(tile) {
                    for (column, product) in columns.iter().zip(products) {
                        let entry = &mut sum[row.target + column.target];
                        *entry = modulus.reduce_double(u128::from(product) + u128::from(*entry));
                    }
                }
                continue;
            }
            total.halves.fill([[0; WIDTH]; HEIGHT]);
            for (i, a) in left_cells.chunks(steps).enumerate() {
                progress::work(right_cells.len());
                for (j, b) in right_cells.chunks(steps).enumerate() {
                    let shift = i * left_cut.width + j * right_cut.width;
                    for (a, b) in a.chunks(room).zip(b.chunks(room)).filter(|_| shift < most_shift)
                    {
                        total.add(&tile::multiply(cell, a, b), shift);
                    }
                }
            }
            total.add_to(modulus, sum, rows, columns);
        }
    }
}

/// Adds tiles to sums modulo `value`, where each total is below 2³².
#[derive(Clone, Copy)]
struct HalfModulus {
    value: u32,
    /// ⌊(2³² − 1)/`value`⌋.
    reciprocal: u32,
}

impl HalfModulus {
    fn new(value: u32) -> Self {
        Self { value, reciprocal: u32::MAX / value }
    }

    #[inline(always)]
    fn reduce(self, x: u64) -> u64 {
        // This is at most 1 below the true quotient.
        let quotient = ((x & LOW_HALF) * u64::from(self.reciprocal)) >> 32;
        let rest = (x - quotient * u64::from(self.value)) as u32;
        rest.min(rest.wrapping_sub(self.value)).into()
    }

    fn add_by_entry(self, sum: &mut [u64], rows: &[Line], columns: &[Line], tile: &Tile) {
        for (row, products) in rows.iter().zip(tile) {
            for (column, product) in columns.iter().zip(products) {
                let entry = &mut sum[row.target + column.target];
                *entry = self.reduce(*entry + product);
            }
        }
    }

    /// For so many `columns` side by side, from the start of `sum` on. A whole row of a tile fits there.
    fn add_to_runs(self, sum: &mut [u64], rows: &[Line], columns: usize, tile: &Tile) {
        in_vectors(
            sum,
            #[inline(always)]
            |sum| {
                for (row, products) in rows.iter().zip(tile) {
                    let run: &mut [u64; WIDTH] =
                        sum[row.target..].first_chunk_mut().expect("it fits");
                    let mut totals = *run;
                    for j in 0..WIDTH {
                        totals[j] =
                            self.reduce(totals[j] + if j < columns { products[j] } else { 0 });
                    }
                    *run = totals;
                }
            },
        );
    }
}

/// A tile of long integers, each Σ `halves[d]`·2^(32·d), with the carries put off.
struct Total {
    halves: Vec<Tile>,
    /// Room for the words of one integer.
    wide: Vec<u64>,
}

impl Total {
    /// For integers below 2^`bits`.
    fn new(bits: usize) -> Self {
        let words = bits.div_ceil(64);
        Self { halves: vec![[[0; WIDTH]; HEIGHT]; 2 * words + 1], wide: vec![0; words] }
    }

    /// Adds `tile`·2^`shift`.
    #[inline(always)]
    fn add(&mut self, tile: &Tile, shift: usize) {
        in_vectors(
            &mut self.halves[shift / 32..],
            #[inline(always)]
            |halves| {
                let [first, second, third, ..] = halves else { unreachable!("a total has room") };
                let sums = first.as_flattened_mut().iter_mut().zip(second.as_flattened_mut());
                let sums = sums.zip(third.as_flattened_mut()).zip(tile.as_flattened());
                for (((first, second), third), x) in sums {
                    let (low, high) = ((x & LOW_HALF) << (shift % 32), (x >> 32) << (shift % 32));
                    *first += low & LOW_HALF;
                    *second += (low >> 32) + (high & LOW_HALF);
                    *third += high >> 32;
                }
            },
        );
    }

    /// Adds the integers to the residues where `rows` and `columns` meet.
    fn add_to(&mut self, modulus: &Modulus, sum: &mut [u64], rows: &[Line], columns: &[Line]) {
        let pairs = self.halves.as_chunks::<2>().0;
        for (i, row) in rows.iter().enumerate().take(HEIGHT) {
            for (j, column) in columns.iter().enumerate().take(WIDTH) {
                let word = |[low, high]: &[Tile; 2]| {
                    u128::from(low[i][j]) + (u128::from(high[i][j]) << 32)
                };
                let entry = &mut sum[row.target + column.target..][..modulus.words()];
                if let [entry] = entry {
                    let low = word(&pairs[0]) + u128::from(*entry);
                    *entry = modulus.reduce_double(match &pairs[1..] {
                        [] => low,
                        [high] => low + (word(high) << 64),
                        [high, top, ..] => {
                            let high = (low >> 64) + word(high) + (word(top) << 64);
                            words::join(low as u64, modulus.reduce_double(high))
                        }
                    });
                    continue;
                }
                let mut carry = 0;
                for (d, (wide, pair)) in self.wide.iter_mut().zip(pairs).enumerate() {
                    carry += word(pair) + u128::from(entry.get(d).copied().unwrap_or(0));
                    (*wide, carry) = (carry as u64, carry >> 64);
                }
                modulus.reduce(&self.wide, entry);
            }
        }
    }
}

/// Adds the product of each `left` line by each `right` line to `sum`, with big integers.
fn add_by_entry(modulus: &Modulus, sum: &mut [u64], left: &Lines<'_>, right: &Lines<'_>) {
    let integer = Modulus::decode;
    for &row in &left.lines {
        let factors: Vec<_> = (0..left.terms).map(|k| integer(left.residue(row, k))).collect();
        for &column in &right.lines {
            let entry = &mut sum[row.target + column.target..][..left.words];
            let terms =
                factors.iter().enumerate().map(|(k, a)| a * integer(right.residue(column, k)));
            let total = terms.fold(integer(entry), |total, term| {
                progress::work(left.words * left.words);
                total + term
            });
            modulus.encode(&total, entry);
        }
    }
}
