//! Tokens. Every spelling of a symbol, in ASCII, Unicode or LaTeX, becomes one [`Symbol`] here.

use crate::progress;
use crate::text::names::{self, SUBSCRIPTS, run};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Integer,
    /// An ellipsis; the token's text is the digits that follow it.
    Digits,
    Name,
    BigOh,
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Superscript,
    Underscore,
    Subscript,
    Fraction,
    Open(Bracket),
    Close(Bracket),
    /// Between the entries of a row.
    Comma,
    /// Between rows.
    Semicolon,
    /// Between the columns of a subdivided matrix.
    Bar,
    /// Between the rows of a subdivided matrix: `[---+---]`.
    Rule,
    Transpose,
    Quote,
    BeginArray,
    EndArray,
    /// `\pmatrix`, which PARI prints.
    PlainArray,
    Space,
    Unknown,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) symbol: Symbol,
    pub(super) text: &'a str,
    /// The byte at which the token starts.
    pub(super) start: usize,
    /// The byte after `text`.
    pub(super) end: usize,
    /// The space before the token.
    pub(super) gap: &'a str,
    /// The space between an ellipsis and its digits.
    pub(super) inner_gap: &'a str,
}

impl Token<'_> {
    pub(super) fn follows_space(&self) -> bool {
        !self.gap.is_empty()
    }
}

pub(super) const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";

/// Symbols of several characters, other than a backslash and a word.
const PHRASES: &[(&str, Symbol)] = &[
    ("**", Symbol::Caret),
    ("...", Symbol::Digits),
    // Two ellipses as they come out of a PDF.
    (". . .", Symbol::Digits),
    ("· · ·", Symbol::Digits),
    ("···", Symbol::Digits),
    // Nemo's fractions.
    ("//", Symbol::Slash),
    (r"\ldots{}", Symbol::Digits),
    (r"\\", Symbol::Semicolon),
    (r"\*", Symbol::Times),
    (r"\mathcal{O}", Symbol::BigOh),
    (r"\mathcal O", Symbol::BigOh),
    (r"\mathrm{O}", Symbol::BigOh),
    (r"\operatorname{O}", Symbol::BigOh),
];

/// LaTeX's delimiters of a formula.
const MATH_MODES: [[&str; 2]; 4] = [["$$", "$$"], ["$", "$"], [r"\(", r"\)"], [r"\[", r"\]"]];

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub(super) offset: usize,
    /// In a table of bare lines, the character between entries. `'\n'` stands for spaces.
    separator: Option<char>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let text = text.trim_end_matches(is_space);
        let statement = text.strip_suffix(';').filter(|rest| !rest.ends_with('\\'));
        let text = statement.unwrap_or(text).trim_end_matches(is_space);
        let formula = without_prompt(text.trim_start_matches(is_space));
        let offset = text.len() - formula.len();
        let unwrapped = MATH_MODES.iter().find_map(|[open, close]| {
            formula.strip_prefix(open)?.strip_suffix(close)?;
            Some((&text[..text.len() - close.len()], offset + open.len()))
        });
        let (text, offset) = unwrapped.unwrap_or((text, offset));
        Self { text, offset, separator: None }
    }

    /// Goes back to `start`, and from there ends a row at each line's end, and an entry at each
    /// `separator`.
    pub(super) fn split_lines(&mut self, start: usize, separator: char) {
        // A tab before the first entry follows an empty one.
        self.offset = self.text[..start].trim_end_matches('\t').len();
        self.separator = Some(separator);
    }

    /// The next symbol, and its length in bytes. Empty lines, and separators at the end of a line,
    /// belong to the end of the row.
    fn scan(&self) -> (Symbol, usize) {
        let rest = self.rest();
        let Some(separator) = self.separator else { return scan(rest) };
        let blank = &rest[..run(rest, |c| c == separator || is_space(c))];
        match (blank.rfind(['\n', '\r']), scan(rest)) {
            _ if blank.len() == rest.len() => (Symbol::End, rest.len()),
            (Some(line_end), _) => (Symbol::Semicolon, line_end + 1),
            _ if rest.starts_with(separator) => (Symbol::Comma, 1),
            _ if !blank.is_empty() => (Symbol::Space, run(blank, |c| c != separator)),
            (_, (Symbol::Semicolon, length)) => (Symbol::Unknown, length),
            (_, found) => found,
        }
    }

    /// The next token; [`Symbol::End`] for ever after the last.
    pub(super) fn token(&mut self) -> Token<'a> {
        progress::work(100);
        let gap = self.skip_space();
        let start = self.offset;
        let (symbol, length) = self.scan();
        let mut text = self.take(length);
        let mut inner_gap = "";
        if symbol == Symbol::Digits {
            inner_gap = self.skip_space();
            // After a space a minus sign subtracts; it is not the sign of a digit.
            let is_detached = !inner_gap.is_empty() && self.rest().starts_with('-');
            text = self.take(if is_detached { 0 } else { digits_length(self.rest()) });
        }
        Token { symbol, text, start, end: self.offset, gap, inner_gap }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.offset += length;
        taken
    }

    fn skip_space(&mut self) -> &'a str {
        let start = self.offset;
        while self.rest().starts_with(|c| c == '\\' || is_space(c))
            && let (Symbol::Space, length) = self.scan()
        {
            self.offset += length;
        }
        &self.text[start..self.offset]
    }
}

/// `text` without the `%1 =` that PARI puts before a result, or the `Out[1]:` of a notebook.
fn without_prompt(text: &str) -> &str {
    let result = [["%", "="], ["Out[", "]:"]].iter().find_map(|[before, after]| {
        let number = text.strip_prefix(before)?;
        let rest = number.strip_prefix(|c: char| c.is_ascii_digit())?;
        let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        rest.trim_start_matches(is_space).strip_prefix(after)
    });
    result.unwrap_or(text).trim_start_matches(is_space)
}

pub(super) fn is_mod_operator(text: &str) -> bool {
    matches!(text, "mod" | r"\bmod" | "%")
}

/// White space, the byte-order mark, and the invisible characters that come with a paste.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{2060}' | '\u{2061}')
}

/// The symbol that `text` starts with, and its length in bytes.
fn scan(text: &str) -> (Symbol, usize) {
    let Some(first) = text.chars().next() else { return (Symbol::End, 0) };
    if matches!(first, '*' | '.' | '·' | '/' | '\\')
        && let Some((phrase, symbol)) = PHRASES.iter().find(|(phrase, _)| text.starts_with(phrase))
    {
        return (*symbol, phrase.len());
    }
    let symbol = match first {
        '0'..='9' => return (Symbol::Integer, integer_length(text)),
        '\\' => return names::length(text).map_or_else(|| command(text), |n| (Symbol::Name, n)),
        '+' => Symbol::Plus,
        '-' | '−' | '–' | '‐' | '‑' => Symbol::Minus,
        '*' | '·' | '⋅' | '∙' | '×' | '∗' | '\u{2062}' => Symbol::Times,
        '/' | '⁄' | '∕' => Symbol::Slash,
        '^' | 'ˆ' => Symbol::Caret,
        '_' => Symbol::Underscore,
        '…' | '⋯' => Symbol::Digits,
        '𝒪' | '𝑂' => Symbol::BigOh,
        '(' => Symbol::Open(Bracket::Round),
        '[' => match run(&text[1..], |c| matches!(c, '-' | '+')) {
            dashes @ 1.. if text[1 + dashes..].starts_with(']') => {
                return (Symbol::Rule, dashes + 2);
            }
            _ => Symbol::Open(Bracket::Square),
        },
        '{' => Symbol::Open(Bracket::Curly),
        ')' => Symbol::Close(Bracket::Round),
        ']' => Symbol::Close(Bracket::Square),
        '}' => Symbol::Close(Bracket::Curly),
        ',' | '&' => Symbol::Comma,
        ';' => Symbol::Semicolon,
        '|' => Symbol::Bar,
        '~' => Symbol::Transpose,
        '"' | '\'' | '“' | '”' | '‘' | '’' => Symbol::Quote,
        c if is_space(c) => Symbol::Space,
        c if SUPERSCRIPTS.contains(c) => {
            return (Symbol::Superscript, run(text, |c| SUPERSCRIPTS.contains(c)));
        }
        c if SUBSCRIPTS.contains(c) => {
            return (Symbol::Subscript, run(text, |c| SUBSCRIPTS.contains(c)));
        }
        _ => match names::length(text) {
            Some(1) if first == 'O' => Symbol::BigOh,
            Some(length) => return (Symbol::Name, length),
            None => Symbol::Unknown,
        },
    };
    (symbol, first.len_utf8())
}

/// The length of the decimal integer that `text` starts with. Magma carries one over a line end with a
/// backslash.
fn integer_length(text: &str) -> usize {
    let mut rest = text;
    loop {
        rest = &rest[run(rest, |c| c.is_ascii_digit())..];
        let next_line = rest.strip_prefix('\\').filter(|rest| rest.starts_with(['\r', '\n']));
        match next_line.map(str::trim_start) {
            Some(next) if next.starts_with(|c: char| c.is_ascii_digit()) => rest = next,
            _ => return text.len() - rest.len(),
        }
    }
}

/// The length of the digits after an ellipsis. A digit may have a sign at the start and after a bar. A
/// bar before another ellipsis is not theirs: it subdivides a matrix.
fn digits_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let belongs = |&i: &usize| match bytes[i] {
        b'-' => i == 0 || bytes[i - 1] == b'|',
        b'|' => !bytes[i + 1..].starts_with(b".."),
        byte => byte.is_ascii_alphanumeric() || b".?".contains(&byte),
    };
    (0..bytes.len()).take_while(belongs).count()
}

/// The symbol for the LaTeX command that `text` starts with, and its length.
fn command(text: &str) -> (Symbol, usize) {
    let length = 1 + run(&text[1..], |c| c.is_ascii_alphabetic());
    let symbol = match &text[1..length] {
        "" if text[1..].starts_with([',', ';', ':', '!', ' ', '\r', '\n']) => {
            return (Symbol::Space, 2);
        }
        "begin" => return environment(text, length, Symbol::BeginArray),
        "end" => return environment(text, length, Symbol::EndArray),
        "cdot" | "times" => Symbol::Times,
        "dots" | "ldots" | "cdots" => Symbol::Digits,
        "frac" | "dfrac" | "tfrac" => Symbol::Fraction,
        "pmatrix" => Symbol::PlainArray,
        "cr" => Symbol::Semicolon,
        "left" | "right" | "big" | "bigl" | "bigr" | "Big" | "Bigl" | "Bigr" | "quad"
        | "displaystyle" | "hline" => Symbol::Space,
        _ => Symbol::Unknown,
    };
    (symbol, length)
}

/// `symbol` and the length of a `\begin` or `\end` with its arguments, if they are those of a matrix. The
/// command alone has `length` bytes.
fn environment(text: &str, length: usize, symbol: Symbol) -> (Symbol, usize) {
    let rest = &text[length..];
    let names = ["{pmatrix}", "{bmatrix}", "{matrix}", "{smallmatrix}", "{array}"];
    let Some(name) = names.into_iter().find(|name| rest.starts_with(name)) else {
        return (Symbol::Unknown, length);
    };
    let rest = &rest[name.len()..];
    let after_alignment =
        (rest.strip_prefix('{').filter(|_| name == "{array}")).and_then(|columns| {
            columns.trim_start_matches(['l', 'c', 'r', '|', ' ']).strip_prefix('}')
        });
    (symbol, text.len() - after_alignment.unwrap_or(rest).len())
}
