//! Pieces of text that all forms of a report share.

use super::report::{Limits, Loss};

/// "1 digit", "2 digits".
pub(super) fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "in its only run", "in all 5 runs", "in 2 of 5 runs".
pub(super) fn share(part: u64, whole: u64, noun: &str) -> String {
    match whole {
        1 => format!("in its only {noun}"),
        _ if part == whole => format!("in all {whole} {noun}s"),
        _ => format!("in {part} of {whole} {noun}s"),
    }
}

/// `text` without the characters that would act on a terminal or reorder a line. Tabs and line
/// breaks stay.
pub(super) fn printable(text: &str) -> String {
    let acts = |c: char| {
        (c.is_control() && !matches!(c, '\n' | '\t'))
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.replace(acts, "\u{fffd}")
}

/// `text` on one line of at most `width` characters.
pub(super) fn shortened(text: &str, width: usize) -> String {
    let line = printable(&text.split_whitespace().collect::<Vec<_>>().join(" "));
    if line.chars().count() <= width {
        return line;
    }
    line.chars().take(width - 1).chain(['…']).collect()
}

impl Loss {
    /// "in 2 of 5 runs, at most 3 at once".
    pub(super) fn spread_over(&self, runs: u64) -> String {
        let share = share(self.runs, runs, "run");
        if self.runs > 1 { format!("{share}, at most {} at once", self.worst) } else { share }
    }
}

impl Limits {
    /// "inputs" if they alone limit, or else "inputs 90, cap 7".
    pub(super) fn describe(&self) -> String {
        let all = [("inputs", self.inputs), ("cap", self.cap), ("second order", self.remainder)];
        let present: Vec<_> = all.into_iter().filter(|&(_, results)| results > 0).collect();
        if let [(name, _)] = present[..] {
            return name.into();
        }
        let parts: Vec<_> = present.iter().map(|(name, n)| format!("{name} {n}")).collect();
        parts.join(", ")
    }
}
