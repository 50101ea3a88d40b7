//! The two calls that expansions make.

use super::forward::{Argument, Pass, Value};
use super::job::{Job, Stepper, Tree};
use super::postfix::{TreeLeaf, fold};
use super::reverse::{Differential, Partial};
use super::unfused;
use crate::error::Error;
use crate::origin::{Expression, Origin};
use crate::ring::Ring;
use crate::step::handle::Padic;
use crate::step::operand::{Operand, are_all_in, common_ring};

/// Creates the variable for an annotated expression.
#[inline]
pub(crate) fn create<const N: usize, const M: usize>(
    site: &'static Expression,
    operands: [Operand<'_>; N],
    formula: impl for<'a> Fn([Value<'a>; N], Partial<'a>) -> Differential<'a, M>,
) -> Result<Padic, Error> {
    let Some(ring) = common_ring(&operands) else {
        // A copy, so that the optimiser still knows each operand's variant below.
        return unfused::evaluate(site, None, &{ operands });
    };
    let job = Job { ring, origin: Origin::Expression(site), tree: Tree::Any };
    job.create(
        |pass| formula(load(pass, &operands), pass.one()).evaluation(),
        |stepper: &mut Stepper<'_>, old: Option<&Padic>| {
            walk(ring, site, old, &{ operands }, stepper)
        },
    )
}

/// Assigns an annotated expression to `target`, whose old value is the formula's first argument.
/// On an error the target is unchanged.
#[inline]
pub(crate) fn update<const N: usize, const M: usize>(
    site: &'static Expression,
    target: &mut Padic,
    operands: [Operand<'_>; N],
    formula: impl for<'a> Fn(Value<'a>, [Value<'a>; N], Partial<'a>) -> Differential<'a, M>,
) -> Result<(), Error> {
    let Some(ring) = &target.ring_if_any().filter(|ring| are_all_in(ring, &operands)).cloned()
    else {
        *target = unfused::evaluate(site, Some(target), &{ operands })?;
        return Ok(());
    };
    let job = Job { ring, origin: Origin::Expression(site), tree: Tree::Any };
    job.update(
        target,
        |pass, old| formula(old, load(pass, &operands), pass.one()).evaluation(),
        |stepper: &mut Stepper<'_>, old: Option<&Padic>| {
            walk(ring, site, old, &{ operands }, stepper)
        },
    )
}

#[inline(always)]
fn load<'a, const N: usize>(pass: &'a Pass<'a>, operands: &[Operand<'_>; N]) -> [Value<'a>; N] {
    // This loop unrolls, where `array::from_fn` would stay a call.
    let mut values = [pass.zero(); N];
    for (value, &operand) in values.iter_mut().zip(operands) {
        *value = pass.operand(operand);
    }
    values
}

/// Takes the steps of a tree that was cut.
#[cold]
fn walk(
    ring: &Ring,
    site: &Expression,
    old: Option<&Padic>,
    operands: &[Operand<'_>],
    stepper: &mut Stepper<'_>,
) -> Result<Argument, Error> {
    let leaf = |leaf: TreeLeaf| Argument::of(&ring.0, leaf.operand(old, operands));
    fold(site, leaf, |x, operation, y| stepper.step(x, operation, y))
}
