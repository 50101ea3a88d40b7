//! A report as one web page, with no script and no outside resource.

mod chart;
mod heat_map;
mod listing;

use std::fmt::{self, Display, Write};

use super::report::{LAST_CO_INDEX, Moment, Report};
use super::summary::COLUMNS;
use super::warning::{Warning, WarningKind};
use super::wording::{count, printable, shortened};
use crate::exponent::Exponent;
use chart::{Chart, ChartPoint, Curve, Shape};

const STYLE: &str = include_str!("style.css");
const CODE_WIDTH: usize = 72;

/// The warnings after this many are folded away, so that the charts stay in sight.
const OPEN_WARNINGS: usize = 3;

impl Report {
    /// A web page with no script or network: the warnings, the annotated source, charts over time, heat maps
    /// of the [lattices](Self::lattices) and the table of sites.
    ///
    /// It holds the source text of the [listings](Self::listings), so mind whom you send it to.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let page = z5.record(|| z5.approx(7, 3) * 5).report.to_html("x < 5x");
    /// assert!(page.contains("<h1>x &lt; 5x</h1>"));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn to_html(&self, title: &str) -> String {
        Page { report: self, title, warnings: self.warnings() }.to_string()
    }
}

/// Text that is safe in an element and in a quoted attribute. All text from a report goes through it.
struct Escaped<T>(T);

impl<T: Display> Display for Escaped<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        printable(&self.0.to_string()).chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            _ => f.write_char(character),
        })
    }
}

/// An escaped sentence, in which backticks mark code.
struct Sentence<'a>(&'a str);

impl Display for Sentence<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.split('`').enumerate().try_for_each(|(i, piece)| match i % 2 {
            0 => Escaped(piece).fmt(f),
            _ => write!(f, "<code>{}</code>", Escaped(piece)),
        })
    }
}

impl WarningKind {
    /// The style sheet's class.
    fn class(self) -> &'static str {
        match self {
            Self::Refused | Self::Truncated => "refused",
            Self::Unstable => "unstable",
            Self::UndecidedZero | Self::Capped | Self::SecondOrder => "doubtful",
        }
    }
}

struct Page<'a> {
    report: &'a Report,
    title: &'a str,
    warnings: Vec<Warning<'a>>,
}

impl Display for Page<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = Escaped(self.title);
        write!(
            f,
            r#"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{STYLE}</style></head>
<body><h1>{title}</h1>
"#
        )?;
        self.write_totals(f)?;
        self.write_warnings(f)?;
        self.write_charts(f)?;
        listing::write_all(f, self.report, &self.warnings)?;
        heat_map::write_all(f, &self.report.lattices)?;
        self.write_sites(f)?;
        f.write_str("</body></html>\n")
    }
}

impl Page<'_> {
    fn write_totals(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = self.report;
        let totals = report.totals(self.warnings.len()).join(" · ");
        writeln!(f, r#"<p class="totals">{} · {totals}</p>"#, Escaped(&report.ring))?;
        let caveats = report.caveats();
        if caveats.is_empty() && self.warnings.is_empty() {
            let text = "At no step does the lattice keep a digit that interval arithmetic loses.";
            writeln!(f, r#"<div class="card stable"><p>{text}</p></div>"#)?;
        }
        let card =
            |text: &String| writeln!(f, r#"<div class="card"><p>{}</p></div>"#, Sentence(text));
        caveats.iter().try_for_each(card)
    }

    fn write_warnings(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, folded) = self.warnings.split_at(self.warnings.len().min(OPEN_WARNINGS));
        open.iter().try_for_each(|warning| self.write_warning(f, warning))?;
        if folded.is_empty() {
            return Ok(());
        }
        write!(f, "<details><summary>{}</summary>", count(folded.len() as u64, "more warning"))?;
        folded.iter().try_for_each(|warning| self.write_warning(f, warning))?;
        f.write_str("</details>\n")
    }

    fn write_warning(&self, f: &mut fmt::Formatter<'_>, warning: &Warning<'_>) -> fmt::Result {
        let place = &warning.site.place;
        write!(f, r#"<div class="card {}"><h3>"#, warning.kind.class())?;
        write!(
            f,
            r#"{} <span class="place">{}</span></h3><p>"#,
            Escaped(&warning.title),
            Escaped(place)
        )?;
        if let Some(code) = place.code(&self.report.listings) {
            write!(f, "<code><mark>{}</mark></code> ", Escaped(shortened(code, CODE_WIDTH)))?;
        }
        write!(f, "{}</p><ul>", Escaped(&warning.label))?;
        warning.notes.iter().try_for_each(|note| write!(f, "<li>{}</li>", Sentence(note)))?;
        writeln!(f, r#"<li class="help">{}</li></ul></div>"#, Sentence(&warning.help))
    }

    /// One figure of each stretch of the timeline, where it is finite.
    fn series(
        &self,
        name: &'static str,
        class: &'static str,
        read: fn(&Moment) -> Option<i64>,
    ) -> Curve {
        let point =
            |moment: &Moment| Some(ChartPoint { x: moment.step as f64, y: read(moment)? as f64 });
        Curve { name, class, points: self.report.timeline.iter().filter_map(point).collect() }
    }

    fn write_charts(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = self.report;
        if report.timeline.is_empty() {
            return Ok(());
        }
        let over_time = |title, series| Chart { title, x_name: "step", shape: Shape::Line, series };
        let mut precisions = vec![self.series("interval", "interval", |m| m.precision.finite())];
        if report.model.has_lattice() {
            precisions = vec![
                self.series("interval, at most", "interval", |m| m.interval_precision.finite()),
                self.series("lattice", "lattice", |m| m.precision.finite()),
            ];
        }
        let diffused = self.series("", "lattice", |m| m.diffused_digits?.finite());
        let live = self.series("", "plain", |m| i64::try_from(m.live_variables).ok());
        let bar = |(k, &deletions): (usize, &u64)| ChartPoint { x: k as f64, y: deletions as f64 };
        let points = report.co_indices.iter().enumerate().map(bar).collect();
        let charts = [
            over_time("Absolute precision", precisions),
            Chart { shape: Shape::Samples, ..over_time("Diffused digits", vec![diffused]) },
            over_time("Live variables", vec![live]),
            Chart {
                title: "Deletions",
                x_name: "co-index",
                shape: Shape::Bars,
                series: vec![Curve { name: "", class: "plain", points }],
            },
        ];
        f.write_str(r#"<h2>Over time</h2><div class="figures">"#)?;
        charts.iter().try_for_each(|chart| chart.fmt(f))?;
        f.write_str("</div>\n")?;
        self.write_chart_notes(f)
    }

    fn write_chart_notes(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let timeline = &self.report.timeline;
        f.write_str(r#"<p class="aside">A step makes one variable. "#)?;
        if let [first, second, ..] = timeline[..]
            && let length @ 2.. = second.step.saturating_sub(first.step)
        {
            write!(
                f,
                "A point stands for {length} steps: their least precision and most variables. "
            )?;
        }
        if timeline.iter().any(|moment| moment.diffused_digits == Some(Exponent::Infinite)) {
            f.write_str(
                "Dependent variables have infinitely many diffused digits, which are not drawn. ",
            )?;
        }
        writeln!(
            f,
            "A variable's co-index is the number of younger ones alive when it is deleted; \
             all from {LAST_CO_INDEX} up share a bar.</p>"
        )
    }

    fn write_sites(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.report.sites.is_empty() {
            return Ok(());
        }
        f.write_str(
            r#"<h2>All sites</h2><div class="wide"><table class="sites"><tr><th>site</th>"#,
        )?;
        COLUMNS.iter().try_for_each(|column| write!(f, "<th>{}</th>", column.heading))?;
        f.write_str("</tr>\n")?;
        for site in self.report.ranked_sites() {
            let code = shortened(site.place.code(&self.report.listings).unwrap_or(""), CODE_WIDTH);
            write!(f, r#"<tr><td><code>{}</code> <span class="place">"#, Escaped(code))?;
            write!(f, "{}</span></td>", Escaped(&site.place))?;
            COLUMNS.iter().try_for_each(|column| write!(f, "<td>{}</td>", (column.cell)(site)))?;
            f.write_str("</tr>\n")?;
        }
        f.write_str(r#"</table></div><p class="aside">"#)?;
        COLUMNS
            .iter()
            .try_for_each(|column| write!(f, "<b>{}</b>: {}. ", column.heading, column.meaning))?;
        f.write_str("</p>\n")
    }
}
