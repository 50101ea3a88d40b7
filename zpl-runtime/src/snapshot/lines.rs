//! The frame of a snapshot's text: a heading, and lines of words that each end with a check.

use std::fmt::{self, Write};
use std::io::{self, BufRead};

use crc32fast::Hasher;

use crate::error::{Error, ErrorKind};
use crate::limits::{MAX_SNAPSHOT_BYTES, MAX_TEXT_BYTES};
use crate::progress;
use crate::text::{Fault, Reading};
use crate::tracker::Meter;

const TITLE: &str = "zpl snapshot";

/// The most bytes of the words in one line. This leaves room for its key and its check.
const MOST_WORD_BYTES: usize = MAX_TEXT_BYTES - 64;

/// What is read takes at most this many times the memory of its text.
const GROWTH: usize = 16;

/// The [work](progress::work) of writing or reading a byte.
const WORK_OF_BYTE: usize = 10;

/// A version of the format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Version {
    /// Every row is a generator.
    Plain = 1,
    /// Some rows are those of a sketch.
    Mixed = 2,
}

/// The CRC-32 of the words of all lines after the heading so far, each followed by a space.
#[derive(Default)]
struct Check(Hasher);

impl Check {
    fn after(&mut self, line: &str) -> String {
        let line = line.trim();
        let is_plain = line.bytes().fold(true, |all, byte| all & matches!(byte, b' '..=b'~'));
        let mut add = |words: &str| {
            self.0.update(words.as_bytes());
            self.0.update(b" ");
        };
        // The sum of a whole line is much quicker than those of its words.
        if is_plain && !line.is_empty() && !line.contains("  ") {
            add(line);
        } else {
            line.split_whitespace().for_each(add);
        }
        format!("{:08x}", self.0.clone().finalize())
    }
}

pub(super) struct LineWriter<'a> {
    out: &'a mut dyn Write,
    check: Check,
    line: String,
}

impl<'a> LineWriter<'a> {
    pub(super) fn start(out: &'a mut dyn Write, version: Version) -> Result<Self, fmt::Error> {
        write!(out, "{TITLE} {}", version as u8)?;
        Ok(Self { out, check: Check::default(), line: String::new() })
    }

    pub(super) fn line(&mut self, key: &str, value: impl fmt::Display) -> fmt::Result {
        write!(self.line, "{key} {value}")?;
        self.end_line()
    }

    /// Writes the words in as few lines with this key as hold them, so in none if there are none.
    pub(super) fn list(
        &mut self,
        key: &str,
        words: impl Iterator<Item = impl fmt::Display>,
    ) -> fmt::Result {
        for word in words {
            if self.line.is_empty() {
                self.line.push_str(key);
            }
            let length = self.line.len();
            write!(self.line, " {word}")?;
            progress::work(WORK_OF_BYTE * (self.line.len() - length));
            if self.line.len() > MOST_WORD_BYTES {
                let word = self.line.split_off(length);
                self.end_line()?;
                self.line.extend([key, &word]);
            }
        }
        if self.line.is_empty() { Ok(()) } else { self.end_line() }
    }

    fn end_line(&mut self) -> fmt::Result {
        progress::work(WORK_OF_BYTE * self.line.len());
        write!(self.out, "\n{:<32} #{}", self.line.trim_end(), self.check.after(&self.line))?;
        self.line.clear();
        Ok(())
    }
}

/// A part of a line, and the byte at which it starts.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

impl<'a> Piece<'a> {
    pub(super) fn fault(self, cause: impl Into<String>) -> Fault {
        Fault::new(self.offset, cause)
    }

    /// This piece without the white space at its start.
    fn trimmed(self) -> Self {
        let text = self.text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        Self { text, offset: self.offset + self.text.len() - text.len() }
    }

    /// Takes the next word, which is empty if there is none.
    pub(super) fn word(&mut self) -> Self {
        let Self { text, offset } = self.trimmed();
        let (word, rest) = text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()));
        *self = Self { text: rest, offset: offset + word.len() };
        Self { text: word, offset }
    }

    pub(super) fn words(mut self) -> impl Iterator<Item = Piece<'a>> {
        let words =
            std::iter::repeat_with(move || self.word()).take_while(|word| !word.text.is_empty());
        words.inspect(|word| progress::work(WORK_OF_BYTE * word.text.len()))
    }

    /// What comes before and after the first `separator`.
    pub(super) fn split(self, separator: &str) -> Option<[Self; 2]> {
        let (before, after) = self.text.split_once(separator)?;
        let offset = self.offset + before.len() + separator.len();
        Some([Self { text: before, ..self }, Self { text: after, offset }])
    }

    /// Refuses any further word.
    pub(super) fn finish(mut self, after: &str) -> Reading<()> {
        let word = self.word();
        if word.text.is_empty() {
            Ok(())
        } else {
            Err(word.fault(format!("nothing may follow {after}")))
        }
    }
}

/// Why reading stops.
pub(super) enum Stop {
    /// A fault in the line that was read last.
    Fault(Fault),
    /// An error that has no place in the text, or that has been given its place.
    Error(Error),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// Holds one line of a stream at a time.
pub(super) struct LineReader<'a> {
    input: &'a mut dyn BufRead,
    bytes: u64,
    /// The line ends so far.
    ends: usize,
    /// Whether the last byte was a carriage return, so that a line feed would end no further line.
    is_after_return: bool,
    /// The last line that is not blank, and its number from 1.
    line: String,
    number: usize,
    /// Where the check of `line` starts.
    end_of_words: usize,
    check: Check,
    meter: Meter,
}

impl<'a> LineReader<'a> {
    pub(super) fn new(input: &'a mut dyn BufRead) -> Self {
        Self {
            input,
            bytes: 0,
            ends: 0,
            is_after_return: false,
            line: String::new(),
            number: 1,
            end_of_words: 0,
            check: Check::default(),
            meter: Meter::default(),
        }
    }

    /// Reads the first line.
    pub(super) fn heading(&mut self) -> Result<Version, Stop> {
        self.raw_line()?;
        let heading = self.whole_line();
        let mut words = heading;
        let has_title = TITLE.split(' ').all(|expected| words.word().text == expected);
        let word = words.word();
        if !has_title || word.text.is_empty() {
            let cause = format!("a snapshot starts with the line `{TITLE} 1` or `{TITLE} 2`");
            return Err(heading.fault(cause).into());
        }
        let version = match word.text.parse::<u64>() {
            Ok(1) => Ok(Version::Plain),
            Ok(2) => Ok(Version::Mixed),
            Ok(later @ 3..) => Err(word.fault(format!(
                "this snapshot is in version {later} of the format, and this release reads versions \
                 1 and 2: update zpl-runtime"
            ))),
            _ => Err(word.fault("this is no version of the format")),
        }?;
        words.finish("the version")?;
        Ok(version)
    }

    /// Goes on to the next line, and checks it.
    pub(super) fn advance(&mut self) -> Result<(), Stop> {
        let mut is_unfinished = true;
        if self.raw_line()?
            && let Some((words, check)) = self.line.split_once('#')
        {
            let words = Piece { text: words, offset: 0 }.trimmed();
            if self.check.after(words.text) == check.trim_end() {
                self.end_of_words = words.offset + words.text.len();
                return Ok(());
            }
            is_unfinished = check.trim_end().len() < 8;
        }
        let edited = self.whole_line().fault(
            "this line does not match its checksum: it was edited, or a line before it was lost",
        );
        let edited = self.locate(edited.into());
        if !is_unfinished || self.raw_line()? {
            return Err(Stop::Error(edited));
        }
        let cause = "the snapshot was cut short, and its `end` line is missing";
        Err(Fault::new(self.line.len(), cause).into())
    }

    /// The line that was read last, without its check.
    pub(super) fn words(&self) -> Piece<'_> {
        Piece { text: &self.line[..self.end_of_words], offset: 0 }.trimmed()
    }

    /// Refuses any further line.
    pub(super) fn finish(&mut self) -> Result<(), Stop> {
        if self.raw_line()? {
            self.whole_line().finish("the `end` line")?;
        }
        Ok(())
    }

    /// The error, with the line and the column of a fault.
    pub(super) fn locate(&self, stop: Stop) -> Error {
        match stop {
            Stop::Fault(fault) => fault.locate_from(self.number, &self.line),
            Stop::Error(error) => error,
        }
    }

    fn whole_line(&self) -> Piece<'_> {
        Piece { text: &self.line, offset: 0 }.trimmed()
    }

    /// Reads the next line that is not blank, and tells whether there is one.
    fn raw_line(&mut self) -> Result<bool, Stop> {
        let mut bytes = Vec::new();
        loop {
            let number = self.ends + 1;
            let has_end = self.read_to_line_end(&mut bytes)?;
            let line = String::from_utf8_lossy(&bytes);
            if !(Piece { text: &line, offset: 0 }).trimmed().text.is_empty() {
                self.number = number;
                self.line.replace_range(.., &line);
                self.meter.add(GROWTH * line.len()).map_err(|_| self.no_memory())?;
                return Ok(true);
            }
            if !has_end {
                return Ok(false);
            }
            bytes.clear();
        }
    }

    /// Appends the bytes before the next line end, and tells whether there is one.
    fn read_to_line_end(&mut self, line: &mut Vec<u8>) -> Result<bool, Stop> {
        loop {
            let buffer = match self.input.fill_buf() {
                Ok([]) => return Ok(false),
                Ok(buffer) => &buffer[..buffer.len().min(MAX_TEXT_BYTES)],
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => {
                    return Err(Stop::Error(Error::new(ErrorKind::Io, error.to_string())));
                }
            };
            let skipped = usize::from(self.is_after_return && buffer[0] == b'\n');
            let rest = &buffer[skipped..];
            let end = rest.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            line.extend_from_slice(&rest[..end.unwrap_or(rest.len())]);
            self.is_after_return = end.is_some_and(|end| rest[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| skipped + end + 1);
            self.input.consume(used);
            self.bytes += used as u64;
            progress::work(WORK_OF_BYTE * used);
            if line.len() > MAX_TEXT_BYTES {
                let cause = format!("a line of a snapshot has at most {MAX_TEXT_BYTES} bytes");
                return Err(self.beyond_limit(&cause));
            }
            if self.bytes > MAX_SNAPSHOT_BYTES {
                let cause = format!("a snapshot has at most {MAX_SNAPSHOT_BYTES} bytes");
                return Err(self.beyond_limit(&cause));
            }
            if end.is_some() {
                self.ends += 1;
                return Ok(true);
            }
        }
    }

    pub(super) fn no_memory(&self) -> Stop {
        let cause = "the system can spare no memory for the rest of the snapshot";
        Stop::Fault(Fault::at(0)(Error::new(ErrorKind::LimitExceeded, cause)))
    }

    fn beyond_limit(&self, cause: &str) -> Stop {
        let message = format!("cannot read line {}: {cause}", self.ends + 1);
        Stop::Error(Error::new(ErrorKind::LimitExceeded, message))
    }
}
