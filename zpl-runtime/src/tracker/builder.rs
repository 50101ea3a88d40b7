//! The two trackers behind the one interface.

use std::rc::Rc;

use num_bigint::BigUint;

use super::budget::{Allowance, Budget, Shortage};
use super::chain::{self, Columns};
use super::exact::ExactColumns;
use super::readable::Readable;
use super::sketch::{SketchSize, SketchedColumns, Tiers};
use super::{Created, Creation, Id, Lanes, Source};
use crate::residue::{Bank, Kernel, KernelUser};

/// The matrix, whatever its kernel and its storage.
pub(crate) trait Tracker {
    /// Appends the column Σ partial · (the operand's column), and the row of the generator. On an
    /// error the module is unchanged.
    fn create(&mut self, creation: &Creation<'_>) -> Result<Created, Shortage>;

    /// Does a short part of the row reductions that the next creation would do, and returns its
    /// [work](crate::progress::work); `None` once nothing is left. If hurried, it puts off the long ones.
    fn reduce_ahead(&mut self, is_hurried: bool) -> Option<usize>;

    /// Projects the module along this variable.
    fn delete(&mut self, id: Id);

    /// The least valuation of a column in each block, with its generator.
    fn floors(&self, id: Id) -> [i64; Source::ALL.len()];

    /// A sketch's rows, for block steps; `None` for the exact tracker.
    fn lanes(&mut self) -> Option<&mut dyn Lanes>;

    /// The columns, for questions about them.
    fn readable(&self) -> &dyn Readable;

    /// Gives back the memory that the live columns can do without.
    fn release_spare_memory(&mut self);

    /// Sets how much memory later steps may use.
    fn allow(&mut self, allowance: Allowance);
}

impl<C: Columns> Tracker for C {
    fn create(&mut self, creation: &Creation<'_>) -> Result<Created, Shortage> {
        chain::create(self, creation)
    }

    fn reduce_ahead(&mut self, is_hurried: bool) -> Option<usize> {
        Columns::reduce_ahead(self, is_hurried)
    }

    fn delete(&mut self, id: Id) {
        Columns::delete(self, id);
    }

    fn floors(&self, id: Id) -> [i64; Source::ALL.len()] {
        let (mut floors, own) = ([0; Source::ALL.len()], self.head(id).generator);
        for block in Source::ALL {
            floors[block as usize] = self.exponent(id, block);
        }
        floors[own.source as usize] = floors[own.source as usize].min(own.exponent);
        floors
    }

    fn lanes(&mut self) -> Option<&mut dyn Lanes> {
        Columns::lanes(self)
    }

    fn readable(&self) -> &dyn Readable {
        self
    }

    fn release_spare_memory(&mut self) {
        Columns::release_spare_memory(self);
    }

    fn allow(&mut self, allowance: Allowance) {
        self.budget_mut().allowance = allowance;
    }
}

/// Makes an empty tracker on the kernel that a ring chooses.
pub(crate) struct TrackerBuilder<'a> {
    pub(crate) p: &'a BigUint,
    /// The rows of a sketch; `None` for the exact tracker.
    pub(crate) sketch: Option<SketchSize>,
    /// The seed of a sketch's random rows.
    pub(crate) seed: u64,
    pub(crate) memory_limit: Option<u64>,
}

impl KernelUser for TrackerBuilder<'_> {
    type Output = Box<dyn Tracker>;

    fn adopt<K: Kernel>(self, bank: Rc<Bank<K>>) -> Box<dyn Tracker> {
        let budget = Budget::new(self.memory_limit);
        match self.sketch {
            None => Box::new(ExactColumns::new(bank, budget)),
            Some(size) => {
                let tiers = Tiers::new(bank, self.p, size);
                Box::new(SketchedColumns::new(tiers, budget, self.seed))
            }
        }
    }
}
