//! The layouts of a matrix or a vector.
//!
//! ```text
//! [a b]  [c d]                 SageMath, Magma, PARI's screen, and ours
//! [a|b]  [-+-]  [c|d]          SageMath, subdivided
//! [a, b; c, d]  [a, c]~  [;]   PARI, which also writes Mat(a), Mat([a, b]) and matrix(0,3)
//! (a, b)  (a b)                the vectors of SageMath and Magma
//! [[a, b], [c, d]]             a list of rows, which may be such vectors
//! \begin{pmatrix} a & b \\ c & d \end{pmatrix}
//! a,b  c,d                     a line for each row, as in a CSV file
//! ```

use super::entry::{Entry, entry};
use super::fault::{Fault, Reading};
use super::grammar::{Parser, Spacing};
use super::lexer::{Bracket, Symbol, Token};
use super::survey::{Survey, separator};
use crate::error::{Error, ErrorKind};
use crate::limits::MAX_MATRIX_ENTRIES;
use crate::text::write::PrintMode;

const OPEN: Symbol = Symbol::Open(Bracket::Square);
const CLOSE: Symbol = Symbol::Close(Bracket::Square);

/// The functions that PARI, SageMath, Magma and NumPy write round a list.
const WRAPPERS: &[&str] =
    &["Mat", "matrix", "Matrix", "vector", "Vector", "Vec", "Vecsmall", "List", "array"];

/// The entries of a matrix, row after row.
pub(crate) struct Grid<T> {
    pub(crate) nrows: usize,
    pub(crate) ncols: usize,
    pub(crate) entries: Vec<T>,
}

/// The matrix at the parser's cursor.
pub(super) fn matrix(parser: &mut Parser<'_>, text: &str) -> Reading<Grid<Entry>> {
    let table = Table::read(parser, text, "a matrix, such as `[1, 2; 3, 4]`")?;
    if let (1, Some(offset)) = (table.grid.nrows, table.line_break) {
        let cause = "this line may start a row or continue one: \
                     put `;` between rows, or commas between entries";
        return Err(Fault::new(offset, cause));
    }
    Ok(table.grid)
}

/// The vector at the parser's cursor, which may be written as a row or as a column.
pub(super) fn vector(parser: &mut Parser<'_>, text: &str) -> Reading<Vec<Entry>> {
    let start = parser.cursor.next.start;
    let table = Table::read(parser, text, "a vector, such as `(1, 2)`")?;
    let Grid { nrows, ncols, entries } = table.grid;
    if nrows > 1 && ncols > 1 {
        let cause = format!("this is a {nrows}×{ncols} matrix, not a vector: use `parse_matrix`");
        return Err(Fault::new(start, cause));
    }
    Ok(entries)
}

/// A matrix or a vector that is being read.
struct Table<'t, 'a> {
    parser: &'t mut Parser<'a>,
    /// What the whole text should be, in words for an error.
    wanted: &'static str,
    grid: Grid<Entry>,
    /// The first entry that only a line end separates from the one before it, in square brackets.
    line_break: Option<usize>,
    /// How many bars subdivide the last row.
    bars: usize,
    /// Whether `1|2 + O(5^2)` may be one number, as SageMath's `show_prec="bigoh"` prints it.
    bars_may_join_digits: bool,
    /// Whether the rows are bare lines.
    is_in_lines: bool,
}

impl<'t, 'a> Table<'t, 'a> {
    fn read(parser: &'t mut Parser<'a>, text: &str, wanted: &'static str) -> Reading<Self> {
        parser.is_in_table = true;
        let mut table = Self {
            parser,
            wanted,
            grid: Grid { nrows: 0, ncols: 0, entries: Vec::new() },
            line_break: None,
            bars: 0,
            bars_may_join_digits: false,
            is_in_lines: false,
        };
        table.whole(text)?;
        Ok(table)
    }

    fn whole(&mut self, text: &str) -> Reading<()> {
        let cursor = &mut self.parser.cursor;
        match (cursor.next.symbol, cursor.second().symbol) {
            (Symbol::Name, _) if WRAPPERS.contains(&cursor.next.text) => self.wrapped(),
            // Julia writes the type of the entries before a vector.
            (Symbol::Name, OPEN) if matches!(cursor.next.text, "PadicFieldElem" | "padic") => {
                cursor.take();
                self.bracketed()
            }
            (Symbol::BeginArray, _) | (Symbol::Open(_), Symbol::BeginArray) => {
                let bracket = cursor.open(&[Bracket::Round, Bracket::Square]);
                cursor.expect(Symbol::BeginArray, self.wanted)?;
                self.rows_until(Symbol::EndArray, r"`&`, `\\` or `\end`")?;
                bracket.map_or(Ok(()), |bracket| self.parser.cursor.close(bracket))
            }
            (Symbol::PlainArray, _) => {
                cursor.take();
                cursor.expect(Symbol::Open(Bracket::Curly), "`{`")?;
                self.rows_until(Symbol::Close(Bracket::Curly), r"`&`, `\cr` or `}`")
            }
            (Symbol::Open(_) | Symbol::Rule | Symbol::End, _) => self.bracketed(),
            _ if text.contains(['\n', '\r', '\t']) => self.lines(text),
            // A single bare line is refused, since `1,500` may be one number.
            _ => Err(cursor.unexpected(self.wanted).with_hint("a single line needs brackets")),
        }
    }

    /// Rows without brackets, one on each line of `text`.
    fn lines(&mut self, text: &str) -> Reading<()> {
        let separator = separator(text, self.parser.cursor.clone());
        self.parser.cursor.split_lines(separator);
        self.parser.spacing = if separator == '\n' { Spacing::Separates } else { Spacing::Ignored };
        self.bars_may_join_digits = self.parser.mode == PrintMode::Bars;
        self.is_in_lines = true;
        self.rows_until(Symbol::End, "another entry or the end of the line")
    }

    /// One of the [`WRAPPERS`] and its arguments.
    fn wrapped(&mut self) -> Reading<()> {
        let cursor = &mut self.parser.cursor;
        let name = cursor.take().text;
        cursor.expect(Symbol::Open(Bracket::Round), "`(`")?;
        if name == "matrix"
            && cursor.sees(Symbol::Integer)
            && cursor.second().symbol == Symbol::Comma
        {
            self.empty_shape()?;
        } else if cursor.sees(OPEN) || !matches!(name, "Mat" | "matrix" | "Matrix") {
            self.bracketed()?;
        } else {
            let entries = vec![entry(self.parser)?];
            self.grid = Grid { nrows: 1, ncols: 1, entries };
        }
        let cursor = &mut self.parser.cursor;
        if name == "array" && cursor.skip(Symbol::Comma) {
            for word in ["dtype", "=", "object"] {
                if cursor.next.text != word {
                    return Err(cursor.unexpected("`dtype=object`"));
                }
                cursor.take();
            }
        }
        cursor.close(Bracket::Round)
    }

    /// Reads the `0,3` of PARI's `matrix(0,3)`.
    fn empty_shape(&mut self) -> Reading<()> {
        let cursor = &mut self.parser.cursor;
        let first = cursor.take();
        cursor.take();
        let second = cursor.expect(Symbol::Integer, "the number of columns")?;
        let [nrows, ncols] = [first, second].map(|size| size.text.parse().unwrap_or(usize::MAX));
        if nrows > 0 && ncols > 0 {
            return Err(Fault::new(first.start, "this gives the size of a matrix, but no entries"));
        }
        check_count(nrows.max(ncols), first.start)?;
        self.grid = Grid { nrows, ncols, entries: Vec::new() };
        Ok(())
    }

    fn bracketed(&mut self) -> Reading<()> {
        while self.parser.cursor.skip(Symbol::Rule) {}
        let survey = Survey::new(self.parser.cursor.clone());
        self.parser.spacing = survey.spacing;
        self.bars_may_join_digits = survey.has_bigoh && self.parser.mode == PrintMode::Bars;
        let cursor = &mut self.parser.cursor;
        let outer = (cursor.open(&[Bracket::Square, Bracket::Round]))
            .ok_or_else(|| cursor.unexpected(self.wanted))?;
        if survey.has_round_rows || cursor.sees(OPEN) {
            let inner = if survey.has_round_rows { Bracket::Round } else { Bracket::Square };
            self.bracketed_rows(inner)?;
            return self.parser.cursor.close(outer);
        }
        self.rows_until(Symbol::Close(outer), another_entry(outer))?;
        if outer == Bracket::Round {
            self.line_break = None;
        }
        if self.grid.nrows > 1 {
            return Ok(());
        }
        if self.parser.cursor.skip(Symbol::Transpose) {
            std::mem::swap(&mut self.grid.nrows, &mut self.grid.ncols);
            return Ok(());
        }
        if self.grid.nrows == 0 { Ok(()) } else { self.bracketed_rows(outer) }
    }

    /// Rows in brackets of their own, with or without commas between them.
    fn bracketed_rows(&mut self, bracket: Bracket) -> Reading<()> {
        loop {
            self.skip_rules()?;
            if !self.parser.cursor.skip(Symbol::Open(bracket)) {
                return Ok(());
            }
            self.row()?;
            self.parser.cursor.expect(Symbol::Close(bracket), another_entry(bracket))?;
            self.parser.cursor.skip(Symbol::Comma);
            if bracket == Bracket::Round {
                self.line_break = None;
            }
        }
    }

    /// Takes the rules `[-+-]` between subdivided rows. Each `+` of a rule must lie under a bar.
    fn skip_rules(&mut self) -> Reading<()> {
        while self.parser.cursor.sees(Symbol::Rule) {
            let rule = self.parser.cursor.take();
            if rule.text.matches('+').count() > self.bars {
                let cause = "a bar above this line is ambiguous, as it may join digits: \
                             put a space after each bar that subdivides the matrix";
                return Err(Fault::new(rule.start, cause));
            }
        }
        Ok(())
    }

    /// Rows between semicolons, and then `end`.
    fn rows_until(&mut self, end: Symbol, wanted: &str) -> Reading<()> {
        // PARI's empty matrix is `[;]`.
        if self.parser.cursor.second().symbol == end {
            self.parser.cursor.skip(Symbol::Semicolon);
        }
        while !self.parser.cursor.sees(end) {
            self.row()?;
            if !self.parser.cursor.skip(Symbol::Semicolon) {
                break;
            }
        }
        self.parser.cursor.expect(end, wanted).map(drop)
    }

    fn row(&mut self) -> Reading<()> {
        let start = self.parser.cursor.next.start;
        check_count(self.grid.nrows + 1, start)?;
        let before = self.grid.entries.len();
        self.bars = 0;
        self.skip_bars();
        while !matches!(self.parser.cursor.next.symbol, CLOSE | Symbol::Close(Bracket::Round)) {
            check_count(self.grid.entries.len() + 1, self.parser.cursor.next.start)?;
            self.refuse_joined_digits()?;
            let Token { symbol, text, start, .. } = self.parser.cursor.next;
            if self.is_in_lines
                && symbol == Symbol::Integer
                && text.len() == 3
                && text.starts_with('0')
            {
                let cause = "this may be a group of thousands: join it to its number";
                return Err(Fault::new(start, cause));
            }
            self.grid.entries.push(entry(self.parser)?);
            if !(self.parser.cursor.skip(Symbol::Comma) | self.skip_bars() || self.skip_space()) {
                break;
            }
        }
        let is_finished = matches!(
            self.parser.cursor.next.symbol,
            Symbol::Close(_) | Symbol::Semicolon | Symbol::EndArray
        ) || self.is_in_lines && self.parser.cursor.sees(Symbol::End);
        let length = self.grid.entries.len() - before;
        self.grid.nrows += 1;
        let Grid { nrows, ncols, .. } = self.grid;
        if nrows == 1 {
            self.grid.ncols = length;
        } else if is_finished && length != ncols {
            // A row that stops at a stray token is not refused here: the caller's error names the token.
            let cause = format!("row {nrows} has length {length}, but row 1 has length {ncols}");
            return Err(Fault::new(start, cause));
        }
        Ok(())
    }

    /// Takes the bars that follow, and tells whether there were any.
    fn skip_bars(&mut self) -> bool {
        let before = self.bars;
        while self.parser.cursor.skip(Symbol::Bar) {
            self.bars += 1;
        }
        self.bars > before
    }

    /// Whether a space leads to another entry.
    fn skip_space(&mut self) -> bool {
        let next = self.parser.cursor.next;
        let separates = self.parser.spacing == Spacing::Separates
            && next.follows_space()
            && !matches!(next.symbol, Symbol::Close(_) | Symbol::Semicolon | Symbol::End);
        if separates && next.gap.contains(['\n', '\r']) {
            self.line_break.get_or_insert(next.start);
        }
        separates
    }

    fn refuse_joined_digits(&self) -> Reading<()> {
        if !self.bars_may_join_digits {
            return Ok(());
        }
        let mut ahead = self.parser.cursor.clone();
        ahead.is_negated();
        let [first, bar, second] = std::array::from_fn(|_| ahead.take());
        let symbols = [first.symbol, bar.symbol, second.symbol];
        if symbols == [Symbol::Integer, Symbol::Bar, Symbol::Integer] && !second.follows_space() {
            let cause = "this bar is ambiguous: put `...` before digits, \
                         or a space after a bar that subdivides the matrix";
            return Err(Fault::new(bar.start, cause));
        }
        Ok(())
    }
}

fn another_entry(bracket: Bracket) -> &'static str {
    if bracket == Bracket::Round { "another entry or `)`" } else { "another entry or `]`" }
}

/// Refuses too many entries, rows or columns.
fn check_count(count: usize, at: usize) -> Reading<()> {
    if count <= MAX_MATRIX_ENTRIES {
        return Ok(());
    }
    let message = format!("there are more entries than the limit of {MAX_MATRIX_ENTRIES}");
    Err(Fault::at(at)(Error::new(ErrorKind::LimitExceeded, message)))
}
