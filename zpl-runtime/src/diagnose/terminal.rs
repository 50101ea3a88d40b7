//! A report in the style of rustc's messages.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::report::Report;
use super::warning::{Warning, WarningKind};
use super::wording::{count, printable};

/// The most warnings that are written out, so that the worst stay in sight.
const MOST_WARNINGS: usize = 10;

impl Report {
    /// Writes [`to_text`](Self::to_text) to the standard output, in colour if that is a terminal
    /// and `NO_COLOR` is not set. Needs the `terminal` feature.
    ///
    /// # Errors
    ///
    /// If writing fails. A pipe whose reader has left is no error.
    pub fn print(&self) -> io::Result<()> {
        match writeln!(anstream::stdout().lock(), "{}", self.render(&Renderer::styled())) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => result,
        }
    }

    /// The ten worst [warnings](Self::warnings), each with its expression underlined, and then
    /// the table of sites. It has no colour. Needs the `terminal` feature.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z3 = Ring::zp(3, Model::LatticeCap).build()?;
    /// let x = z3.approx(121, 5);
    /// let text = z3.record(|| &x + &x + &x).report.to_text();
    /// assert!(text.starts_with("warning: interval arithmetic loses 1 digit here"));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn to_text(&self) -> String {
        self.render(&Renderer::plain())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let warnings = self.warnings();
        let shown = warnings.iter().take(MOST_WARNINGS);
        let mut parts: Vec<String> =
            shown.map(|warning| renderer.render(&[self.group(warning)])).collect();
        if warnings.len() > MOST_WARNINGS {
            let more = count((warnings.len() - MOST_WARNINGS) as u64, "more warning");
            parts.push(format!("and {more}, which `to_html` and `warnings` give"));
        }
        parts.push(self.to_string());
        parts.join("\n\n")
    }

    fn group<'a>(&'a self, warning: &'a Warning<'_>) -> Group<'a> {
        let place = &warning.site.place;
        let level =
            if warning.kind == WarningKind::Refused { Level::ERROR } else { Level::WARNING };
        let title = level.primary_title(&warning.title);
        let underline = |span| AnnotationKind::Primary.span(span).label(&warning.label);
        let origin = Origin::path(printable(&place.file))
            .line(place.line as usize)
            .char_column(place.column as usize);
        let group = match (place.find_in(&self.listings), &place.expression) {
            (Some(found), _) => title.element(
                Snippet::source(&found.listing.text)
                    .path(printable(&place.file))
                    .line_start(found.listing.line as usize)
                    .annotation(underline(found.span)),
            ),
            (None, Some(expression)) => title.element(origin).element(
                Snippet::source(expression)
                    .line_start(place.line as usize)
                    .annotation(underline(0..expression.len())),
            ),
            (None, None) => title.element(origin).element(Level::NOTE.message(&warning.label)),
        };
        group
            .elements(warning.notes.iter().map(|note| Level::NOTE.message(printable(note))))
            .element(Level::HELP.message(&warning.help))
    }
}
