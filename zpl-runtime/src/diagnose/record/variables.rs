//! What a recording remembers of each live variable.

use std::collections::{HashMap, VecDeque};

use crate::diagnose::report::LAST_CO_INDEX;
use crate::tracker::{Id, Source};

/// A variable that the recording saw being made.
#[derive(Clone, Copy)]
pub(super) struct Birth {
    /// Its step, from 1.
    pub(super) step: u64,
    /// The index of its site.
    pub(super) site: usize,
    pub(super) shadow: Shadow,
}

/// What later steps need to know of an operand.
#[derive(Clone, Copy)]
pub(super) struct Shadow {
    /// A bound from above on its precision in interval arithmetic.
    pub(super) interval_precision: i64,
    /// What limits it; `None` if no inexact input enters it, so that only the cap can.
    pub(super) limit: Option<Source>,
}

/// The live variables that were made or used during the recording.
#[derive(Default)]
pub(super) struct LiveVariables {
    /// Each variable's birth; `None` if it is older than the recording.
    births: HashMap<Id, Option<Birth>>,
    /// The keys of `births` by age. A deque, since programs mostly delete near one of its ends.
    order: VecDeque<Rank>,
    pub(super) co_indices: Vec<u64>,
}

/// A variable's place in the order of age. Those from before the recording have step 0, and go by name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    step: u64,
    id: u64,
}

impl Rank {
    fn of(id: Id, birth: Option<Birth>) -> Self {
        Self { step: birth.map_or(0, |birth| birth.step), id: id.0 }
    }
}

impl LiveVariables {
    pub(super) fn insert(&mut self, id: Id, birth: Birth) {
        self.births.insert(id, Some(birth));
        self.order.push_back(Rank::of(id, Some(birth)));
    }

    /// Notes that a variable is used, and returns its birth unless that was before the recording.
    pub(super) fn meet(&mut self, id: Id) -> Option<Birth> {
        *self.births.entry(id).or_insert_with(|| {
            let rank = Rank::of(id, None);
            self.order.insert(self.order.partition_point(|other| *other < rank), rank);
            None
        })
    }

    pub(super) fn birth(&self, id: Id) -> Option<Birth> {
        self.births.get(&id).copied().flatten()
    }

    pub(super) fn remove(&mut self, id: Id) {
        let Some(birth) = self.births.remove(&id) else { return };
        let rank = Rank::of(id, birth);
        let index = self.order.partition_point(|other| *other < rank);
        self.order.remove(index);
        // The true order of variables from before the recording is unknown.
        if birth.is_some() {
            let bin = (self.order.len() - index).min(LAST_CO_INDEX);
            self.co_indices.resize(self.co_indices.len().max(bin + 1), 0);
            self.co_indices[bin] += 1;
        }
    }

    /// The `count` youngest variables, or all if there are fewer, oldest first.
    pub(super) fn youngest(&self, count: usize) -> impl Iterator<Item = Id> {
        self.order.range(self.order.len().saturating_sub(count)..).map(|rank| Id(rank.id))
    }
}
