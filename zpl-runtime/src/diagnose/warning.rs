//! Which sites need attention, and what to do about them.

use std::cmp::Reverse;

use super::report::{Report, Site};
use super::wording::{count, share};
use crate::model::Model;
use crate::sort::SortShared;

/// A site that needs attention, with the words that the reports use for it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning<'a> {
    /// What is wrong.
    pub kind: WarningKind,
    /// The site, with all its figures.
    pub site: &'a Site,
    /// What is wrong, in a line.
    pub title: String,
    /// How often it happened, in words that are printed under the expression.
    pub label: String,
    /// Further facts.
    pub notes: Vec<String>,
    /// What to do.
    pub help: String,
}

/// What a [`Warning`] is about, the gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// An operation gave an error or a panic in place of a number.
    Refused,
    /// Interval arithmetic loses digits that the inputs determine.
    Unstable,
    /// A test said "zero" only for lack of digits.
    UndecidedZero,
    /// The cap took over from the inputs as the limit.
    Capped,
    /// A second-order bound took over as the limit.
    SecondOrder,
    /// A quotient of integers in a formula dropped its remainder. It is as grave as any, and
    /// [`Report::warnings`] lists it first.
    Truncated,
}

impl Report {
    /// The sites that need attention, the worst first.
    ///
    /// A loss that the inputs force, as in a division by p, gets no warning.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
    /// let (x, y) = (q5.approx(126, 8), q5.approx(1, 8));
    /// let report = q5.record(|| (&x - &y) / 125).report;
    /// assert!(report.warnings().is_empty());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn warnings(&self) -> Vec<Warning<'_>> {
        let checks = [truncated, refused, unstable, undecided_zero, capped, second_order];
        let of_site = |site| checks.into_iter().filter_map(move |check| check(site, self.model));
        let mut warnings: Vec<Warning<'_>> = self.sites.iter().flat_map(of_site).collect();
        warnings.order_by(|&Warning { kind, site, .. }| {
            (kind != WarningKind::Truncated, kind, Reverse(kind.weight(site)))
        });
        warnings
    }
}

impl WarningKind {
    /// What ranks a site among the warnings of this kind: its lost digits, or its runs that are at fault.
    fn weight(self, site: &Site) -> u64 {
        match self {
            Self::Refused => site.refusals,
            Self::Unstable => site.avoidable_loss(),
            Self::UndecidedZero => site.zero_tests.undecided,
            Self::Capped => site.reaches_cap,
            Self::SecondOrder => site.reaches_remainder,
            Self::Truncated => site.truncations,
        }
    }
}

fn truncated(site: &Site, _: Model) -> Option<Warning<'_>> {
    (site.truncations > 0).then(|| Warning {
        kind: WarningKind::Truncated,
        site,
        title: "an integer division truncates in this formula".into(),
        label: count(site.truncations, "time"),
        notes: vec!["a quotient of integers is an integer unless both are literals".into()],
        help: "for the fraction, divide the p-adic side, as in `x / n`, or write `Padic::from(1) / n`; \
               if the truncation is meant, give the quotient a name with `let`"
            .into(),
    })
}

fn refused(site: &Site, model: Model) -> Option<Warning<'_>> {
    let message = site.last_refusal.as_ref()?;
    let attempts = site.runs.saturating_add(site.refusals);
    let help = if model.has_lattice() {
        "if digits ran out, see what limits the operands: the inputs or the cap"
    } else {
        "if digits ran out, record in a lattice model to see where they went"
    };
    Some(Warning {
        kind: WarningKind::Refused,
        site,
        title: "this operation was refused".into(),
        label: share(site.refusals, attempts, "attempt"),
        notes: vec![message.clone()],
        help: help.into(),
    })
}

fn unstable(site: &Site, _: Model) -> Option<Warning<'_>> {
    let (outer, inner) = (site.interval_loss, site.inner_loss);
    let loses = |total| format!("interval arithmetic loses {}", count(total, "digit"));
    let mut notes = Vec::new();
    let (title, loss, mut help);
    if outer.total > 0 {
        (title, loss) = (format!("{} here", loses(outer.total)), outer);
        help = "the operands' errors cancel: keep a lattice model, or compute this from values \
                that share no error";
        if inner.total > 0 {
            notes.push(format!("one operator at a time it loses {} more", inner.total));
        }
    } else if inner.total > 0 {
        (title, loss) = (format!("{} inside this expression", loses(inner.total)), inner);
        help = "an operand's error cancels against itself: keep a lattice model, or rewrite this \
                so that the operand occurs once";
    } else {
        return None;
    }
    if site.is_library_call {
        help =
            "the steps are those of the library function called here: keep a lattice model for it";
    }
    if site.last_interval_precision < site.last_precision {
        notes.push(format!(
            "the last result has precision {}, and would have at most {} in interval arithmetic",
            site.last_precision, site.last_interval_precision
        ));
    }
    if let Some(run) = site.interval_exhausted_at {
        notes.push(format!("by run {run} interval arithmetic cannot tell a result from zero"));
    }
    let label = loss.spread_over(site.runs);
    Some(Warning { kind: WarningKind::Unstable, site, title, label, notes, help: help.into() })
}

fn undecided_zero(site: &Site, _: Model) -> Option<Warning<'_>> {
    let tests = site.zero_tests;
    (tests.undecided > 0).then(|| Warning {
        kind: WarningKind::UndecidedZero,
        site,
        title: "a number was taken for zero only for lack of digits".into(),
        label: share(tests.undecided, tests.runs, "test"),
        notes: vec![format!("the least precise of them had precision {}", tests.least_precision)],
        help: "more digits may change the branch taken: unless you know that it is zero, run \
               again with more precise inputs"
            .into(),
    })
}

fn capped(site: &Site, _: Model) -> Option<Warning<'_>> {
    let help = "higher caps may give more digits; `least_relative_cap` finds how high to go";
    new_limit(WarningKind::Capped, site, "the cap", help)
}

fn second_order(site: &Site, _: Model) -> Option<Warning<'_>> {
    let help = "give the inputs more digits: each one gains two against this bound";
    new_limit(WarningKind::SecondOrder, site, "a second-order bound", help)
}

fn new_limit<'a>(
    kind: WarningKind,
    site: &'a Site,
    limit: &str,
    help: &str,
) -> Option<Warning<'a>> {
    let runs = kind.weight(site);
    (runs > 0).then(|| Warning {
        kind,
        site,
        title: format!("{limit} limits the precision from here on"),
        label: share(runs, site.runs, "run"),
        notes: Vec::new(),
        help: help.into(),
    })
}
