//! The (min, +) convolution of lists of exponents.
//!
//! Let A and B be the lower convex hulls of the lists a and b. Along the diagonal i + j = k, the floor
//! A(i) + B(j) is convex. So a search goes outwards from where that floor is least, and stops where it
//! reaches the least sum found. A low outlier spoils its hull: when searches run long, the corners at
//! the longest edges are taken out, each with its whole row of sums, and the hulls are drawn again.

use std::array::from_fn;
use std::cmp::Reverse;
use std::ops::Range;

use num_integer::Integer;

use crate::progress;
use crate::residue::vector::in_vectors;
use crate::residue::{INFINITY, is_finite};
use crate::sort::SortShared;

/// The height of an entry that is left out. It is above every other, and a sum of two fits an `i32`.
const ABSENT: i32 = 1 << 29;

/// The pairs that a search first looks at on each side.
const STRIDE: usize = 16;

/// One diagonal in so many is searched first, to see whether searches end soon.
const SAMPLE_STEP: usize = 31;

/// Lowers each `least[k]` to the least `a[i] + b[j]` with i + j = `first_degree` + k, if that is
/// lower. Entries that are not finite are left out.
pub(crate) fn lower_to_min_plus(least: &mut [i64], first_degree: usize, a: &[i64], b: &[i64]) {
    let end = first_degree + least.len();
    let (Some(a), Some(b)) = (Support::new(a, end), Support::new(b, end)) else { return };
    // Only the degrees start + k·step have a sum.
    let (start, step) = (a.start + b.start, a.step.gcd(&b.step).max(1));
    let first = first_degree.saturating_sub(start).div_ceil(step);
    let count = ((a.entries.len() + b.entries.len() - 2) / step + 1).saturating_sub(first);
    let least = least.get_mut(start + first * step - first_degree..).unwrap_or(&mut []);
    // Lists that are too uneven for heights of 32 bits go pair by pair.
    if (a.highest - a.lowest) + (b.highest - b.lowest) >= i64::from(ABSENT) {
        for (k, least) in
            (first..first + count).map(|k| k * step).zip(least.iter_mut().step_by(step))
        {
            progress::work(a.entries.len());
            let pairs = a.entries[..a.entries.len().min(k + 1)].iter().rev();
            let sums = pairs
                .zip(&b.entries[(k + 1).saturating_sub(a.entries.len())..])
                .map(|(x, y)| x + y);
            *least = sums.filter(|&sum| is_finite(sum)).fold(*least, i64::min);
        }
        return;
    }
    let base = a.lowest + b.lowest;
    let ceilings = heights(&least[..least.len().min(count * step)], base, step);
    let heights = [a, b].map(|list| heights(list.entries, list.lowest, step));
    let mut search = Search { heights, first, least: ceilings };
    search.run();
    for (k, &height) in search.least.iter().enumerate().filter(|(_, height)| **height < ABSENT) {
        least[k * step] = least[k * step].min(base + i64::from(height));
    }
}

/// The *height* of every `step`-th entry: how far it is above `base`, from 0 to [`ABSENT`].
fn heights(entries: &[i64], base: i64, step: usize) -> Vec<i32> {
    let mut heights = vec![0; entries.len().div_ceil(step)];
    let height = |x: i64| (x - base).clamp(0, ABSENT.into()) as i32;
    in_vectors(
        &mut heights,
        #[inline(always)]
        |heights| match step {
            1 => heights.iter_mut().zip(entries).for_each(|(h, &x)| *h = height(x)),
            _ => heights.iter_mut().enumerate().for_each(|(i, h)| *h = height(entries[i * step])),
        },
    );
    heights
}

/// A list from its first finite entry to its last.
struct Support<'a> {
    entries: &'a [i64],
    start: usize,
    /// Divides the place of each finite entry.
    step: usize,
    lowest: i64,
    highest: i64,
}

impl<'a> Support<'a> {
    fn new(list: &'a [i64], end: usize) -> Option<Self> {
        let list = &list[..end.min(list.len())];
        let start = list.iter().position(|&x| is_finite(x))?;
        let entries = &list[start..=list.iter().rposition(|&x| is_finite(x))?];
        let mut step = 0;
        for i in (1..entries.len()).filter(|&i| is_finite(entries[i])) {
            step = i.gcd(&step);
            if step == 1 {
                break;
            }
        }
        let mut ends = [entries[0]; 2];
        in_vectors(
            &mut ends,
            #[inline(always)]
            |ends| {
                let (mut lowest, mut highest) = (INFINITY, -INFINITY);
                for &x in entries {
                    (lowest, highest) =
                        (lowest.min(x), highest.max(if is_finite(x) { x } else { -INFINITY }));
                }
                (ends[0], ends[1]) = (lowest, highest);
            },
        );
        Some(Self { entries, start, step, lowest: ends[0], highest: ends[1] })
    }
}

/// The convolution of two lists of heights, from the degree `first` on.
struct Search {
    heights: [Vec<i32>; 2],
    first: usize,
    least: Vec<i32>,
}

impl Search {
    fn run(&mut self) {
        // No sum is below 0. If both lists are mostly 0, the rows of their first and last zeros bring all
        // but a few short diagonals down to that. The others stay `open`.
        for side in 0..2 {
            let (list, is_lowest) = (&self.heights[side], |&height: &i32| height == 0);
            let ends = [list.iter().position(is_lowest), list.iter().rposition(is_lowest)];
            ends.into_iter().flatten().for_each(|i| self.add_row(side, i));
        }
        let degrees = self.first..self.first + self.least.len();
        let mut open: Vec<usize> = degrees.filter(|k| self.least[k - self.first] > 0).collect();
        let length = self.heights[0].len() + self.heights[1].len();
        let mut reach = 8 * STRIDE;
        loop {
            let [a, b] = &self.heights;
            let reversed: Vec<i32> = b.iter().rev().copied().collect();
            let diagonals = Diagonals { a, reversed: &reversed };
            if open.iter().map(|&k| diagonals.places(k).len()).sum::<usize>() <= 2 * reach * length
            {
                for k in open {
                    diagonals.lower(&mut self.least[k - self.first], k, diagonals.places(k));
                }
                return;
            }
            let (Some(f), Some(g)) = (Hull::new(a), Hull::new(b)) else { return };
            let mut unsettled = |degrees: &mut dyn Iterator<Item = &usize>| -> Vec<usize> {
                let mut valley =
                    Valley { hulls: [&f, &g], edges: [0; 2], places: [f.corners[0], g.corners[0]] };
                let mut is_open = |k: usize| {
                    !diagonals.settle(&mut self.least[k - self.first], k, &mut valley, reach)
                };
                degrees.copied().filter(|&k| is_open(k)).collect()
            };
            // A search that is cut short is wasted, so a sample says whether most of them end.
            if 2 * SAMPLE_STEP * unsettled(&mut open.iter().step_by(SAMPLE_STEP)).len()
                <= open.len()
            {
                open = unsettled(&mut open.iter());
            }
            if open.is_empty() {
                return;
            }
            for (side, corners) in
                [f, g].map(|hull| hull.sharpest(reach / 8)).into_iter().enumerate()
            {
                for i in corners {
                    self.add_row(side, i);
                    self.heights[side][i] = ABSENT;
                }
            }
            reach *= 2;
        }
    }

    /// Lowers `least` by the *row* of entry `i` of one list: its sums with the whole other list.
    fn add_row(&mut self, side: usize, i: usize) {
        progress::work(self.least.len());
        let height = self.heights[side][i];
        let others = self.heights[1 - side].get(self.first.saturating_sub(i)..).unwrap_or(&[]);
        in_vectors(
            self.least.get_mut(i.saturating_sub(self.first)..).unwrap_or(&mut []),
            #[inline(always)]
            |least| {
                least
                    .iter_mut()
                    .zip(others)
                    .for_each(|(least, other)| *least = (*least).min(height + other))
            },
        );
    }
}

/// The two lists, so laid out that a diagonal runs forwards in both.
struct Diagonals<'a> {
    a: &'a [i32],
    reversed: &'a [i32],
}

impl Diagonals<'_> {
    /// The places in the first list that bear on degree `k`.
    fn places(&self, k: usize) -> Range<usize> {
        (k + 1).saturating_sub(self.reversed.len())..self.a.len().min(k + 1)
    }

    /// Lowers `least` by the pairs of degree `k` at these `places`.
    fn lower(&self, least: &mut i32, k: usize, places: Range<usize>) {
        let others = &self.reversed[self.reversed.len() + places.start - 1 - k..];
        let entries = &self.a[places];
        progress::work(entries.len());
        in_vectors(
            std::slice::from_mut(least),
            #[inline(always)]
            |least| {
                least[0] = {
                    let (mut lowest, others) = (least[0], &others[..entries.len()]);
                    let ((entries, last), (others, rest)) =
                        (entries.as_chunks::<STRIDE>(), others.as_chunks::<STRIDE>());
                    let mut lanes = [lowest; STRIDE];
                    for (x, y) in entries.iter().zip(others) {
                        lanes = from_fn(|i| lanes[i].min(x[i] + y[i]));
                    }
                    last.iter().zip(rest).for_each(|(x, y)| lowest = lowest.min(x + y));
                    lanes.into_iter().fold(lowest, i32::min)
                }
            },
        );
    }

    /// Searches the diagonal `k`, and says whether that ended within some `reach` pairs on each side.
    fn settle(&self, least: &mut i32, k: usize, valley: &mut Valley<'_>, reach: usize) -> bool {
        let Some(centre) = valley.advance(k) else { return true };
        let [f, g] = valley.hulls;
        let places = f.corners[0].max((k + 1).saturating_sub(g.floors.len()))
            ..f.floors.len().min(k + 1 - g.corners[0]);
        let may_lower =
            |i: usize, least: i32| f.floors[i] + g.floors[k - i] <= i64::from(least - 1) << 32;
        *least = (*least).min(self.a[centre] + self.reversed[self.reversed.len() + centre - 1 - k]);
        let (mut seen, mut stride) = (centre..centre + 1, STRIDE);
        loop {
            let goes_down = seen.start > places.start && may_lower(seen.start - 1, *least);
            let goes_up = seen.end < places.end && may_lower(seen.end, *least);
            if !(goes_down || goes_up) || stride > reach {
                return !(goes_down || goes_up);
            }
            if goes_down {
                let start = places.start.max(seen.start.saturating_sub(stride));
                self.lower(least, k, start..seen.start);
                seen.start = start;
            }
            if goes_up {
                let end = places.end.min(seen.end + stride);
                self.lower(least, k, seen.end..end);
                seen.end = end;
            }
            stride *= 2;
        }
    }
}

/// The lower convex hull of a list's finite heights.
struct Hull<'a> {
    heights: &'a [i32],
    corners: Vec<usize>,
    /// Up to the last corner, the hull's height times 2³², or a little less.
    floors: Vec<i64>,
}

/// The rise and the run of an edge.
#[derive(Clone, Copy)]
struct Slope(i64, i64);

impl Slope {
    fn new(heights: &[i32], from: usize, to: usize) -> Self {
        Self((heights[to] - heights[from]).into(), (to - from) as i64)
    }

    fn is_below(self, other: Self) -> bool {
        self.0 * other.1 < other.0 * self.1
    }
}

impl<'a> Hull<'a> {
    fn new(heights: &'a [i32]) -> Option<Self> {
        let mut corners: Vec<usize> = Vec::new();
        for k in (0..heights.len()).filter(|&k| heights[k] < ABSENT) {
            while let [.., i, j] = corners[..]
                && !Slope::new(heights, i, j).is_below(Slope::new(heights, j, k))
            {
                corners.pop();
            }
            corners.push(k);
        }
        let mut floors = vec![0; *corners.first()?];
        for edge in corners.windows(2) {
            let Slope(rise, run) = Slope::new(heights, edge[0], edge[1]);
            let (start, step) = (i64::from(heights[edge[0]]) << 32, (rise << 32).div_euclid(run));
            floors.extend((0..run).map(|i| start + i * step));
        }
        floors.push(i64::from(heights[floors.len()]) << 32);
        Some(Self { heights, corners, floors })
    }

    fn slope(&self, edge: usize) -> Option<Slope> {
        Some(Slope::new(self.heights, self.corners[edge], *self.corners.get(edge + 1)?))
    }

    /// The ends of the `count` longest edges, or the only corner.
    fn sharpest(&self, count: usize) -> Vec<usize> {
        let mut edges: Vec<&[usize]> = self.corners.windows(self.corners.len().min(2)).collect();
        edges.order_by(|edge| Reverse(edge[edge.len() - 1] - edge[0]));
        edges[..count.min(edges.len())].concat()
    }
}

/// Where the sum of two hulls is least, diagonal after diagonal: it takes their edges by rising slope.
struct Valley<'a> {
    hulls: [&'a Hull<'a>; 2],
    edges: [usize; 2],
    places: [usize; 2],
}

impl Valley<'_> {
    /// The i for which the hulls' sum at (i, `k` − i) is least; `None` if no pair has that degree. Each
    /// call has a higher `k` than the one before.
    fn advance(&mut self, k: usize) -> Option<usize> {
        while let Some(short @ 1..) = k.checked_sub(self.places[0] + self.places[1]) {
            let side = match [0, 1].map(|side| self.hulls[side].slope(self.edges[side])) {
                [None, None] => return None,
                [Some(f), Some(g)] => usize::from(g.is_below(f)),
                [f, _] => usize::from(f.is_none()),
            };
            let corner = self.hulls[side].corners[self.edges[side] + 1];
            self.places[side] = corner.min(self.places[side] + short);
            self.edges[side] += usize::from(self.places[side] == corner);
        }
        (self.places[0] + self.places[1] == k).then_some(self.places[0])
    }
}
