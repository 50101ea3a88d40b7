//! A report as a table of its sites.

use std::cmp::Reverse;
use std::fmt;

use super::report::{Report, Site};
use super::wording::{count, printable, shortened};
use crate::sort::SortShared;

/// The most sites in the printed table, so that it fits on a screen.
const MOST_ROWS: usize = 20;
const CODE_WIDTH: usize = 40;

/// A column of the table of sites.
pub(super) struct TableColumn {
    pub(super) heading: &'static str,
    pub(super) meaning: &'static str,
    pub(super) cell: fn(&Site) -> String,
}

/// The columns of figures.
pub(super) const COLUMNS: [TableColumn; 6] = [
    TableColumn {
        heading: "runs",
        meaning: "the variables made here",
        cell: |site| site.runs.to_string(),
    },
    TableColumn {
        heading: "least",
        meaning: "the least absolute precision of a result",
        cell: |site| site.least_precision.finite().map_or("-".into(), |n| n.to_string()),
    },
    TableColumn {
        heading: "last",
        meaning: "the absolute precision of the last result",
        cell: |site| site.last_precision.finite().map_or("-".into(), |n| n.to_string()),
    },
    TableColumn {
        heading: "drop",
        meaning: "the digits that results have fewer than their least precise operand, in all",
        cell: |site| site.precision_drop.total.to_string(),
    },
    TableColumn {
        heading: "interval loss",
        meaning: "the digits that interval arithmetic throws away + those inside the expression",
        cell: |site| match site.inner_loss.total {
            0 => site.interval_loss.total.to_string(),
            inner => format!("{} + {inner}", site.interval_loss.total),
        },
    },
    TableColumn {
        heading: "limited by",
        meaning: "what limits the results",
        cell: |site| site.limits.describe(),
    },
];

impl Report {
    /// All sites, the worst first.
    pub(super) fn ranked_sites(&self) -> Vec<&Site> {
        let mut sites: Vec<&Site> = self.sites.iter().collect();
        sites.order_by(|site| {
            Reverse((site.refusals, site.avoidable_loss(), site.precision_drop.total))
        });
        sites
    }

    /// The counts of steps, of live variables and of `warnings`, in words.
    pub(super) fn totals(&self, warnings: usize) -> [String; 3] {
        let alive = format!("at most {} alive", count(self.most_alive as u64, "variable"));
        [count(self.steps, "step"), alive, count(warnings as u64, "warning")]
    }

    /// What a reader must know before trusting a report with few warnings.
    pub(super) fn caveats(&self) -> Vec<String> {
        let panic = self.panic.iter().map(|message| format!("the run failed: {message}"));
        let blind = (!self.model.has_lattice()).then_some(
            "`Interval` cannot tell which drops are avoidable: record in a lattice model for that",
        );
        let empty = self.sites.is_empty().then_some("the recorded code did not use this ring");
        let sketched = self.sketched.map(|joint| {
            format!(
                "the ring is `sketched({joint})`: its digits are a Monte Carlo result, and diffused \
                 digits were sampled only while that many variables or fewer were alive"
            )
        });
        panic.chain(blind.into_iter().chain(empty).map(String::from)).chain(sketched).collect()
    }

    fn write_table(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let headings = COLUMNS.iter().map(|column| column.heading).chain(["site"]);
        let row = |site: &Site| {
            let code = shortened(site.place.code(&self.listings).unwrap_or(""), CODE_WIDTH);
            let place = printable(&format!("{}  {code}", site.place));
            COLUMNS.iter().map(|column| (column.cell)(site)).chain([place]).collect()
        };
        let mut rows: Vec<Vec<String>> = vec![headings.map(String::from).collect()];
        rows.extend(self.ranked_sites().into_iter().take(MOST_ROWS).map(row));
        let width = |j: usize| rows.iter().map(|row| row[j].len()).max().unwrap_or(0);
        for row in &rows {
            writeln!(f)?;
            for (j, cell) in row[..COLUMNS.len()].iter().enumerate() {
                write!(f, "{cell:>0$}  ", width(j))?;
            }
            f.write_str(row[COLUMNS.len()].trim_end())?;
        }
        if self.sites.len() > MOST_ROWS {
            write!(f, "\nand {}", count((self.sites.len() - MOST_ROWS) as u64, "more site"))?;
        }
        Ok(())
    }
}

/// The totals, and a table of the twenty worst sites.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", printable(&self.ring), self.totals(self.warnings().len()).join(", "))?;
        if !self.sites.is_empty() {
            self.write_table(f)?;
        }
        self.caveats().iter().try_for_each(|caveat| write!(f, "\nnote: {}", printable(caveat)))
    }
}
