//! Spans, and the text that the user wrote.

use proc_macro2::{LineColumn, Span, TokenStream};
use quote::ToTokens;

/// A span for generated code: hygienic and exempt from most lints, but shown at `user`.
pub(crate) fn generated(user: Span) -> Span {
    Span::mixed_site().located_at(user)
}

/// The first and last token of a piece of syntax. Stable Rust cannot join them into one span.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) first: Span,
    pub(crate) last: Span,
}

impl Extent {
    pub(crate) fn of(syntax: &impl ToTokens) -> Self {
        let mut spans = syntax.to_token_stream().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        Self { first, last: spans.last().unwrap_or(first) }
    }
}

/// The source of a function, with every character in its own column.
pub(crate) struct Source {
    file: String,
    /// The number of the first line, from 1.
    pub(crate) line: usize,
    /// Empty where the tokens do not come from one stretch of one file, as after `macro_rules!`.
    lines: Vec<Vec<char>>,
}

impl Source {
    /// Lays out the tokens. A group brings its whole text, comments included.
    pub(crate) fn of(tokens: TokenStream) -> Self {
        let spans: Vec<Span> = tokens.into_iter().map(|token| token.span()).collect();
        let first = spans.first().copied().unwrap_or_else(Span::call_site);
        let mut source = Self { file: first.file(), line: first.start().line, lines: Vec::new() };
        if spans.into_iter().try_for_each(|span| source.append(span)).is_none() {
            source.lines.clear();
        }
        source
    }

    fn append(&mut self, span: Span) -> Option<()> {
        let start = span.start();
        let row = start.line.checked_sub(self.line)?;
        if span.file() != self.file || row + 1 < self.lines.len() {
            return None;
        }
        self.lines.resize(row + 1, Vec::new());
        // The two tokens of a lifetime have the same span.
        if self.lines[row].len() > start.column {
            return (self.lines[row].len() == span.end().column).then_some(());
        }
        self.lines[row].resize(start.column, ' ');
        let text = span.source_text()?;
        let mut lines = text.lines();
        self.lines[row].extend(lines.next()?.chars());
        self.lines.extend(lines.map(|line| line.chars().collect()));
        Some(())
    }

    /// The whole text.
    pub(crate) fn text(&self) -> String {
        self.lines.iter().map(String::from_iter).collect::<Vec<_>>().join("\n")
    }

    /// A part of the function as it was written, or else as its tokens print.
    pub(crate) fn quote(&self, syntax: &impl ToTokens) -> String {
        let Extent { first, last } = Extent::of(syntax);
        let is_here = first.file() == self.file && last.file() == self.file;
        let written = is_here.then(|| self.between(first.start(), last.end())).flatten();
        // A fragment that a macro put in was written elsewhere.
        let has_fragments = |text: &String| text.contains('$');
        written
            .filter(|text| !has_fragments(text))
            .unwrap_or_else(|| syntax.to_token_stream().to_string())
    }

    /// The same, with one space for each line break and its indentation.
    pub(crate) fn quote_on_one_line(&self, syntax: &impl ToTokens) -> String {
        self.quote(syntax).lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }

    fn between(&self, start: LineColumn, end: LineColumn) -> Option<String> {
        let rows = start.line.checked_sub(self.line)?..=end.line.checked_sub(self.line)?;
        let mut lines: Vec<&[char]> = self.lines.get(rows)?.iter().map(Vec::as_slice).collect();
        let last = lines.last_mut()?;
        *last = last.get(..end.column)?;
        lines[0] = lines[0].get(start.column..)?;
        Some(lines.into_iter().map(String::from_iter).collect::<Vec<_>>().join("\n"))
    }
}
