//! Places in the user's program, and the text around them.

use std::fmt;
use std::fs;
use std::ops::Range;

use crate::origin::Origin;
use crate::sort::SortShared;

/// The lines kept on each side of a site that is read from its file.
const CONTEXT_LINES: u32 = 2;

/// A source file of more bytes is not read: it must be generated, and no help to a reader.
const MOST_FILE_BYTES: u64 = 1 << 22;

/// Where a site is. It prints as `file:line:column`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Place {
    /// The source file, as `file!()` gives it.
    pub file: String,
    /// The line on which the site starts, from 1.
    pub line: u32,
    /// The character at which it starts in that line, from 1.
    pub column: u32,
    /// The expression as written, if `#[track_precision]` rewrote it.
    pub expression: Option<String>,
    /// The name or place that receives the value of such an expression, if one does.
    pub binding: Option<String>,
}

/// Consecutive lines of a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Listing {
    /// The source file, as `file!()` gives it.
    pub file: String,
    /// The number of the first line, from 1.
    pub line: u32,
    /// The lines.
    pub text: String,
}

/// A site's text in a listing.
pub(super) struct Excerpt<'a> {
    pub(super) listing: &'a Listing,
    /// Bytes of the listing's text.
    pub(super) span: Range<usize>,
}

impl Place {
    pub(super) fn of(origin: Origin) -> Self {
        let known = |text: &str| (!text.is_empty()).then(|| text.to_owned());
        match origin {
            Origin::Expression(site) => Self {
                file: site.file.into(),
                line: site.line,
                column: site.column,
                expression: known(site.expression),
                binding: known(site.binding),
            },
            Origin::Call(location) => Self {
                file: location.file().into(),
                line: location.line(),
                column: location.column(),
                expression: None,
                binding: None,
            },
        }
    }

    /// A short name for the variables made here.
    pub(super) fn name(&self) -> String {
        self.binding.clone().unwrap_or_else(|| format!("line {}", self.line))
    }

    /// The site in the first listing that has it.
    pub(super) fn find_in<'a>(&self, listings: &'a [Listing]) -> Option<Excerpt<'a>> {
        listings.iter().find_map(|listing| Some(Excerpt { listing, span: listing.span_of(self)? }))
    }

    /// The site's own text, as far as it is known.
    pub(super) fn code<'a>(&'a self, listings: &'a [Listing]) -> Option<&'a str> {
        let listed = || self.find_in(listings).map(|found| &found.listing.text[found.span]);
        self.expression.as_deref().or_else(listed)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl Listing {
    /// The annotated function around `origin`, if there is one and its text is known.
    pub(super) fn of(origin: Origin) -> Option<Self> {
        let Origin::Expression(site) = origin else { return None };
        let (line, text) = (site.function.line, site.function.text);
        (!text.is_empty()).then(|| Self { file: site.file.into(), line, text: text.into() })
    }

    fn has_line(&self, file: &str, line: u32) -> bool {
        let is_row = |row| self.text.lines().nth(row as usize).is_some();
        self.file == file && line.checked_sub(self.line).is_some_and(is_row)
    }

    /// The bytes of a site in this text. `None` unless its place is in these lines, and the code there fits it.
    fn span_of(&self, place: &Place) -> Option<Range<usize>> {
        if self.file != place.file {
            return None;
        }
        let mut lines = self.text.split_inclusive('\n');
        let row = place.line.checked_sub(self.line)? as usize;
        let before: usize = lines.by_ref().take(row).map(str::len).sum();
        let line = lines.next()?;
        let (offset, _) = line.char_indices().nth(place.column.checked_sub(1)? as usize)?;
        let start = before + offset;
        let length = match &place.expression {
            Some(expression) => {
                self.text[start..].starts_with(expression).then_some(expression.len())?
            }
            None => call_length(line, offset),
        };
        let is_code = length > 0 && !line[offset..].starts_with(char::is_whitespace);
        is_code.then_some(start..start + length)
    }
}

/// The bytes of `line` that belong to the call or operation at byte `start`.
///
/// The compiler tells only where that starts. So a method is taken to end with its arguments, and
/// anything else at the first bracket or separator that ends an expression.
fn call_length(line: &str, start: usize) -> usize {
    let (is_method, rest) = (line[..start].ends_with('.'), &line[start..]);
    let mut depth = 0_usize;
    let is_end = |&(at, character): &(usize, char)| {
        match character {
            _ if is_method && depth == 0 && rest[..at].ends_with(')') => return true,
            ')' | ']' | '}' | ',' | ';' | '{' if depth == 0 => return true,
            '/' => return rest[at..].starts_with("//"),
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
        false
    };
    let end = rest.char_indices().find(is_end).map_or(rest.len(), |(at, _)| at);
    rest[..end].trim_end().len()
}

/// Adds the lines around each place that no listing has, from the files that can be read.
pub(super) fn add_listings_from_files<'a>(
    listings: &mut Vec<Listing>,
    places: impl Iterator<Item = &'a Place>,
) {
    let mut wanted: Vec<(&str, u32)> = Vec::new();
    for place in places.filter(|place| place.find_in(listings).is_none()) {
        let first = place.line.saturating_sub(CONTEXT_LINES).max(1);
        let last = place.line.saturating_add(CONTEXT_LINES);
        let is_listed = |line| listings.iter().any(|listing| listing.has_line(&place.file, line));
        let lines = (first..=last).filter(|&line| line == place.line || !is_listed(line));
        wanted.extend(lines.map(|line| (&*place.file, line)));
    }
    wanted.order_with(Ord::cmp);
    for own in wanted.chunk_by(|a, b| a.0 == b.0) {
        let file = own[0].0;
        let Some(text) = read_source(file) else { continue };
        let lines: Vec<(u32, &str)> = (1..)
            .zip(text.lines())
            .filter(|(number, _)| own.binary_search_by_key(number, |it| it.1).is_ok())
            .collect();
        for run in lines.chunk_by(|a, b| a.0 + 1 == b.0) {
            let text = run.iter().map(|&(_, line)| line).collect::<Vec<_>>().join("\n");
            listings.push(Listing { file: file.into(), line: run[0].0, text });
        }
    }
}

fn read_source(file: &str) -> Option<String> {
    fs::metadata(file).ok().filter(|data| data.is_file() && data.len() <= MOST_FILE_BYTES)?;
    fs::read_to_string(file).ok()
}
