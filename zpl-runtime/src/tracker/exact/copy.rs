//! An exact column outside its tracker.

use std::rc::Rc;

use num_bigint::BigUint;

use super::run::{Column, Run};
use super::shape::Place;
use crate::residue::{Bank, Kernel};
use crate::tracker::Source;
use crate::tracker::readable::{Copied, Stored};

pub(super) struct CopiedColumn<K: Kernel> {
    bank: Rc<Bank<K>>,
    run: Run<K::Residue>,
    /// The column's generator, if that has a row in the block.
    generator: Option<Stored>,
}

impl<K: Kernel> CopiedColumn<K> {
    pub(super) fn new(bank: Rc<Bank<K>>, column: &Column<K::Residue>, block: Source) -> Self {
        let exponent = column.head.generator.exponent;
        let generator = column.generator_row_in(block).map(|row| Stored {
            row,
            integer: BigUint::ONE,
            exponent,
        });
        Self { bank, run: column.run(block).clone(), generator }
    }
}

impl<K: Kernel> Copied for CopiedColumn<K> {
    fn entries(&self) -> Vec<Stored> {
        let (kernel, run) = (&self.bank.kernel, &self.run);
        let mut stored = Vec::with_capacity(run.entries.len() + 1);
        for Place { row, index } in run.shape().places() {
            if !kernel.is_zero(&run.entries[index]) {
                let integer = kernel.decode(&run.entries[index]);
                stored.push(Stored { row, integer, exponent: run.exponent });
            }
        }
        stored.extend(self.generator.clone());
        stored
    }

    fn bytes(&self) -> usize {
        size_of::<Self>() + self.run.entries.len() * self.bank.kernel.residue_bytes()
    }
}
