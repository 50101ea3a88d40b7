//! A watcher that draws a progress bar.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::handle::Ring;
use super::watcher::{Progress, Watcher};

/// The length of the bar, in positions.
const LENGTH: u64 = 1000;

/// A look that comes so long after the last may be at a moment's work, so it draws no new bar.
const PAUSE: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Bar {
    drawn: Option<ProgressBar>,
    last_look: Option<Instant>,
}

impl Watcher for Bar {
    fn look(&mut self, progress: &Progress) -> ControlFlow<()> {
        let last_look = self.last_look.replace(Instant::now());
        if self.drawn.is_none() && last_look.is_none_or(|last| last.elapsed() > PAUSE) {
            return ControlFlow::Continue(());
        }
        let new = || ProgressBar::new(LENGTH).with_finish(ProgressFinish::AndClear);
        let bar = self.drawn.get_or_insert_with(new);
        let template = match progress.fraction() {
            Some(_) => "{spinner} {elapsed_precise} {msg} {wide_bar} {percent:>3}%",
            None => "{spinner} {elapsed_precise} {wide_msg}",
        };
        bar.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
        let position = progress.fraction().unwrap_or(0.0) * LENGTH as f64;
        let steps = indicatif::HumanCount(progress.steps());
        bar.set_message(format!("{}: {steps} steps", progress.operation().unwrap_or("arithmetic")));
        bar.set_position(position as u64);
        bar.tick();
        ControlFlow::Continue(())
    }

    fn rest(&mut self) {
        *self = Self::default();
    }
}

impl Ring {
    /// Shows a progress bar on the standard error during long work, if that is a terminal. Needs the
    /// `terminal` feature.
    ///
    /// The bar is the ring's [watcher](Self::set_watcher). It is erased when a long call of the library
    /// returns, and by [`clear_watcher`](Self::clear_watcher).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z7 = Ring::zp(7, Model::LatticeProved).build()?;
    /// z7.show_progress();
    /// assert!(Matrix::identity(&z7, 20)?.determinant()? == 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn show_progress(&self) {
        self.0.watching.set(Some(Box::new(Bar::default())));
    }
}
