//! Formulas of one operator.

use super::forward::Argument;
use super::job::{Job, Tree, never_cut};
use crate::error::{Error, value_or_panic};
use crate::origin::Origin;
use crate::step::handle::Padic;
use crate::step::operand::{AsOperand, Operand, are_all_in, common_ring, ring_of_variables};
use crate::step::operation::Operation;

/// One operator: a variable if an operand is one, and else a constant.
pub(crate) fn step(
    origin: Origin,
    x: Operand<'_>,
    operation: Operation,
    y: Operand<'_>,
) -> Result<Padic, Error> {
    let Some(ring) = common_ring(&[x, y]) else {
        return step_with_constants(origin, x, operation, y);
    };
    let job = Job { ring, origin, tree: Tree::OneStep };
    job.create(
        |pass| operation.differential(pass.operand(x), pass.operand(y)).evaluation(),
        never_cut,
    )
}

#[cold]
fn step_with_constants(
    origin: Origin,
    x: Operand<'_>,
    operation: Operation,
    y: Operand<'_>,
) -> Result<Padic, Error> {
    if ring_of_variables(origin, &[x, y])?.is_some() {
        return step(origin, x.unwrapped(), operation, y.unwrapped());
    }
    let value = x.fraction()?.combined(operation, &y.fraction()?);
    value.map(Padic::constant).map_err(|error| error.at(origin))
}

impl Padic {
    /// `self operation= y`, which panics on an error.
    #[track_caller]
    pub(crate) fn assign(&mut self, operation: Operation, y: Operand<'_>) {
        let origin = Origin::caller();
        let Some(ring) = &self.ring_if_any().filter(|ring| are_all_in(ring, &[y])).cloned() else {
            *self = value_or_panic(step_with_constants(origin, self.operand(), operation, y));
            return;
        };
        let job = Job { ring, origin, tree: Tree::OneStep };
        value_or_panic(job.update(
            self,
            |pass, x| operation.differential(x, pass.operand(y)).evaluation(),
            never_cut,
        ));
    }

    /// Whether `self - other` is indistinguishable from zero. The difference is no variable of
    /// the program's.
    #[track_caller]
    pub(crate) fn agrees_with(&self, other: Operand<'_>) -> bool {
        let origin = Origin::caller();
        let [x, y] = [self.operand(), other].map(Operand::unwrapped);
        let ring = common_ring(&[x, y]);
        let ring =
            if ring.is_some() { ring } else { value_or_panic(ring_of_variables(origin, &[x, y])) };
        let Some(ring) = ring else { return x.fraction() == y.fraction() };
        let (core, job) = (&*ring.0, Job { ring, origin, tree: Tree::OneStep });
        let _scratch = core.rules.arithmetic.scratch();
        let [x, y] = [x, y].map(|operand| Argument::of(core, operand));
        let difference = value_or_panic(job.step(x, Operation::Sub, y));
        let is_zero = core.answer_zero_test(&difference);
        core.delete(&difference);
        is_zero
    }
}
