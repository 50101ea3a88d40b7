//! Which rows a run stores. Nothing here depends on the kernel.

use std::ops::Range;

/// Up to this many zeros between two entries are stored, since a gap would cost more.
pub(super) const LONGEST_BRIDGE: usize = 32;

/// The entries from `index` on resume at `row`.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub(super) index: usize,
    pub(super) row: usize,
}

/// Consecutive rows of a run, whose entries start at `index`.
pub(super) struct Span {
    pub(super) rows: Range<usize>,
    pub(super) index: usize,
}

/// `length` entries in consecutive rows from `start` on, but for the `gaps`.
#[derive(Clone, Copy)]
pub(super) struct Shape<'a> {
    pub(super) start: usize,
    pub(super) gaps: &'a [Gap],
    pub(super) length: usize,
}

impl Shape<'_> {
    /// From the first row to the last.
    #[inline]
    pub(super) fn hull(self) -> Range<usize> {
        let last = self.gaps.last().copied().unwrap_or(Gap { index: 0, row: self.start });
        self.start..last.row + self.length - last.index
    }

    #[inline]
    fn span(self, k: usize) -> Span {
        let Gap { index, row } =
            if k == 0 { Gap { index: 0, row: self.start } } else { self.gaps[k - 1] };
        let end = self.gaps.get(k).map_or(self.length, |next| next.index);
        Span { rows: row..row + end - index, index }
    }

    #[inline]
    pub(super) fn spans(self) -> impl DoubleEndedIterator<Item = Span> {
        (0..self.gaps.len() + usize::from(self.length > 0)).map(move |k| self.span(k))
    }

    /// Appends the rows of each span to `rows`.
    pub(super) fn list(self, rows: &mut Vec<Range<usize>>) {
        rows.extend(self.spans().map(|span| span.rows));
    }

    /// Each stored row, with its place among the entries.
    #[inline]
    pub(super) fn places(self) -> Places<impl Iterator<Item = Span>> {
        Places { spans: self.spans(), span: Span { rows: 0..0, index: 0 } }
    }

    /// The place among the entries of a row that is stored.
    #[inline]
    pub(super) fn index_of(self, row: usize) -> usize {
        if self.gaps.is_empty() { row - self.start } else { self.index_past_gaps(row) }
    }

    fn index_past_gaps(self, row: usize) -> usize {
        let span = self.span(self.gaps.partition_point(|gap| gap.row <= row));
        span.index + row - span.rows.start
    }

    /// Calls `shift` with the places of each span, from the last on, and with how far up it lies in a
    /// run that stores `rows`.
    pub(super) fn move_into(
        self,
        rows: &[Range<usize>],
        shift: &mut dyn FnMut(Range<usize>, usize),
    ) {
        let (mut targets, mut target_row) = (rows.iter().rev(), usize::MAX);
        let mut target_index = count(rows);
        for Span { rows: old, index } in self.spans().rev() {
            while target_row > old.start {
                let target = targets.next().expect("the new rows hold the old");
                (target_row, target_index) = (target.start, target_index - target.len());
            }
            shift(index..index + old.len(), target_index + old.start - target_row - index);
        }
    }
}

/// See [`Shape::places`].
pub(super) struct Places<S> {
    spans: S,
    span: Span,
}

/// A stored row.
pub(super) struct Place {
    pub(super) row: usize,
    pub(super) index: usize,
}

impl<S: Iterator<Item = Span>> Iterator for Places<S> {
    type Item = Place;

    #[inline]
    fn next(&mut self) -> Option<Place> {
        if self.span.rows.is_empty() {
            self.span = self.spans.next()?;
        }
        let place = Place { row: self.span.rows.next()?, index: self.span.index };
        self.span.index += 1;
        Some(place)
    }
}

/// How many rows these are.
pub(super) fn count(rows: &[Range<usize>]) -> usize {
    rows.iter().map(Range::len).sum()
}

/// Sets `gaps` to those of a run that stores `rows`, and returns its start.
pub(super) fn lay_out(rows: &[Range<usize>], gaps: &mut Vec<Gap>) -> usize {
    gaps.clear();
    let mut index = 0;
    for pair in rows.windows(2) {
        index += pair[0].len();
        gaps.push(Gap { index, row: pair[1].start });
    }
    rows.first().map_or(0, |rows| rows.start)
}

/// Sorts `rows` and joins those that overlap or nearly meet.
pub(super) fn merge(rows: &mut Vec<Range<usize>>) {
    rows.sort_unstable_by_key(|rows| rows.start);
    rows.dedup_by(|next, joined| {
        let is_near = next.start <= joined.end + LONGEST_BRIDGE;
        if is_near {
            joined.end = joined.end.max(next.end);
        }
        is_near
    });
}
