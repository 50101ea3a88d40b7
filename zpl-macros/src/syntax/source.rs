//! Spans, and the text that the user wrote.

use proc_macro2::{LineColumn, Span};
use quote::ToTokens;
use syn::{Block, Signature};

/// Two tokens of a signature that are more lines apart than this were brought together by a macro.
const MAX_GAP: usize = 8;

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
    /// Empty if the tokens do not come from a file.
    lines: Vec<Vec<char>>,
    /// Whether the tokens are the file's own, with none put among them by a `macro_rules!`.
    pub(crate) is_as_written: bool,
}

impl Source {
    /// The whole function or, if a macro has brought its parts together, the body alone.
    pub(crate) fn of_function(signature: &Signature, body: &Block) -> Self {
        let span = body.brace_token.span.join();
        let head: Vec<Span> =
            signature.to_token_stream().into_iter().map(|token| token.span()).collect();
        // A procedural macro may have given every token the same span.
        let is_real = span.source_text().is_some_and(|text| text.starts_with('{'));
        let whole = || Self::laid_out(&[&head[..], &[span]].concat());
        let source = is_real.then(|| whole().or_else(|| Self::laid_out(&[span]))).flatten();
        match source {
            Some(source) => Self { is_as_written: !has_fragments(&source.text()), ..source },
            None => Self::empty(span),
        }
    }

    fn empty(start: Span) -> Self {
        Self {
            file: start.file(),
            line: start.start().line,
            lines: Vec::new(),
            is_as_written: false,
        }
    }

    /// Puts each token in its place. A group brings its whole text, comments included.
    fn laid_out(spans: &[Span]) -> Option<Self> {
        let mut source = Self::empty(*spans.first()?);
        spans.iter().try_for_each(|&span| source.append(span))?;
        Some(source)
    }

    fn append(&mut self, span: Span) -> Option<()> {
        let start = span.start();
        let row = start.line.checked_sub(self.line)?;
        if span.file() != self.file
            || !(self.lines.len()..=self.lines.len() + MAX_GAP).contains(&(row + 1))
        {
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
        let tokens = syntax.to_token_stream();
        let Extent { first, last } = Extent::of(&tokens);
        let is_here = first.file() == self.file && last.file() == self.file;
        let written = is_here.then(|| self.between(first.start(), last.end())).flatten();
        written.filter(|text| !has_fragments(text)).unwrap_or_else(|| tokens.to_string())
    }

    /// A [quote](Self::quote) with one space for each line break and its indentation.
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

/// Whether the text has a `$name` of `macro_rules!`.
fn has_fragments(text: &str) -> bool {
    text.split('$').skip(1).any(|rest| rest.starts_with(|c: char| c.is_alphabetic() || c == '_'))
}
