//! A run of any length in a fixed number of stretches.

use crate::diagnose::report::Moment;

/// A timeline has about one stretch for each pixel of a chart. The number is even, so that they pair up.
const MOST_STRETCHES: usize = 512;

/// The stretches of a run. At [`MOST_STRETCHES`] they merge in pairs, and later ones are twice as long.
pub(super) struct Timeline {
    pub(super) stretches: Vec<Moment>,
    /// The steps in each stretch.
    length: u64,
}

impl Timeline {
    pub(super) fn new() -> Self {
        Self { stretches: Vec::new(), length: 1 }
    }

    /// Whether the stretch that `step` falls in has no sample of diffused digits yet.
    pub(super) fn lacks_sample(&self, step: u64) -> bool {
        self.starts_stretch(step)
            || self.stretches.last().is_none_or(|last| last.diffused_digits.is_none())
    }

    fn starts_stretch(&self, step: u64) -> bool {
        (step - 1).is_multiple_of(self.length)
    }

    /// Adds the next step.
    pub(super) fn push(&mut self, moment: Moment) {
        if self.stretches.len() == MOST_STRETCHES && self.starts_stretch(moment.step) {
            let pairs = self.stretches.chunks(2);
            self.stretches = pairs.map(|pair| merged(pair[0], pair[1])).collect();
            self.length *= 2;
        }
        let continues = !self.starts_stretch(moment.step);
        match self.stretches.last_mut() {
            Some(last) if continues => *last = merged(*last, moment),
            _ => self.stretches.push(moment),
        }
    }
}

fn merged(first: Moment, second: Moment) -> Moment {
    Moment {
        step: first.step,
        precision: first.precision.min(second.precision),
        interval_precision: first.interval_precision.min(second.interval_precision),
        live_variables: first.live_variables.max(second.live_variables),
        diffused_digits: first.diffused_digits.max(second.diffused_digits),
    }
}
