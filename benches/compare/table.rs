//! The Markdown tables, and the count of missed targets.

use std::time::Duration;

use crate::timing::Timing;

#[derive(Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
}

#[derive(Default)]
pub struct Tables {
    pub misses: usize,
}

impl Tables {
    pub fn start(&self, title: &str, columns: &[&str]) {
        println!("\n{title}\n");
        self.row(columns.iter().map(ToString::to_string));
        self.row(columns.iter().map(|_| "---".into()));
    }

    pub fn row(&self, cells: impl IntoIterator<Item = String>) {
        println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
    }

    /// The figure, marked if it misses its target.
    pub fn judge(&mut self, figure: f64, unit: &str, target: Target) -> String {
        let is_met = match target {
            Target::AtLeast(least) => figure >= least,
            Target::AtMost(most) => figure <= most,
        };
        self.misses += usize::from(!is_met);
        let decimals = usize::from(figure < 100.0) + usize::from(figure < 3.0);
        format!("{figure:.decimals$}{unit}{}", if is_met { "" } else { " (missed)" })
    }

    /// How many times faster ours is, and its time.
    pub fn speedup(&mut self, theirs: &Timing, ours: &Timing, target: Target) -> String {
        format!(
            "{}, {}",
            self.judge(theirs.time.div_duration_f64(ours.time), "×", target),
            time(ours)
        )
    }

    /// How many times slower ours is, and its time.
    pub fn slowdown(&mut self, theirs: &Timing, ours: &Timing, target: Target) -> String {
        format!(
            "{}, {}",
            self.judge(ours.time.div_duration_f64(theirs.time), "×", target),
            time(ours)
        )
    }
}

pub fn time(Timing { time, .. }: &Timing) -> String {
    if *time < Duration::from_millis(1) { format!("{time:.0?}") } else { format!("{time:.1?}") }
}
