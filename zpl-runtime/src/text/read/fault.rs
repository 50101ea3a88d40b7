//! Errors that point into a text.

use crate::error::{Error, ErrorKind};

/// How many characters a message quotes on each side of a fault.
const CONTEXT: usize = 30;

/// An error, and the byte of the text at which it lies.
pub(crate) struct Fault {
    offset: usize,
    error: Error,
}

pub(crate) type Reading<T> = Result<T, Fault>;

impl Fault {
    pub(crate) fn new(offset: usize, cause: impl Into<String>) -> Self {
        Self { offset, error: Error::new(ErrorKind::Parse, cause) }
    }

    /// For `map_err`: places an error at `offset`.
    pub(crate) fn at(offset: usize) -> impl Fn(Error) -> Self {
        move |error| Self { offset, error }
    }

    /// Adds advice to the message.
    pub(crate) fn with_hint(self, hint: &str) -> Self {
        Self { error: Error::new(self.error.kind(), format!("{}: {hint}", self.error)), ..self }
    }

    /// The error with its line and column, both from 1, and the text around it.
    pub(crate) fn locate(self, text: &str) -> Error {
        self.locate_from(1, text)
    }

    /// [`locate`](Self::locate), in a text that starts at this line of a longer one.
    pub(crate) fn locate_from(self, first_line: usize, text: &str) -> Error {
        let (before, after) = text.split_at(self.offset);
        let is_line_end = |c| matches!(c, '\n' | '\r');
        let left = before.rsplit(is_line_end).next().unwrap_or("").trim_start_matches('\u{feff}');
        let right = after.split(is_line_end).next().unwrap_or("");
        let column = left.chars().count() + 1;
        let line =
            first_line + before.matches(is_line_end).count() - before.matches("\r\n").count();
        let line = if line > 1 { format!("line {line}, ") } else { String::new() };
        let left = match left.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) => format!("[…]{}", &left[cut..]),
            None => left.into(),
        };
        let excerpt = printable(&left) + &abridged(right);
        self.error.within(&format!("cannot read `{excerpt}` at {line}column {column}"))
    }
}

/// The start of `text`, fit for a message.
pub(crate) fn abridged(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => printable(&text[..cut]) + "[…]",
        None => printable(text),
    }
}

fn printable(text: &str) -> String {
    let show = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    text.chars().map(show).collect()
}
