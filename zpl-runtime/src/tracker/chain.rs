//! The chain rule, for any way of storing the columns.

use super::budget::{Budget, Shortage};
use super::readable::{ErrorBlocks, Head, Readable};
use super::{BigOh, Created, Creation, Id, Lanes, Source, Term};
use crate::residue::INFINITY;

/// The columns of the live variables.
pub(super) trait Columns: Readable {
    /// What [`plan`](Self::plan) found out, for [`fill`](Self::fill).
    type Plan;

    /// Whether a sum is so quick that it pays to compile the inputs' block into each creation.
    const INLINES_INPUTS: bool;

    fn budget_mut(&mut self) -> &mut Budget;
    /// See [`Tracker::release_spare_memory`](super::Tracker::release_spare_memory).
    fn release_spare_memory(&mut self);

    /// See [`Tracker::reduce_ahead`](super::Tracker::reduce_ahead).
    fn reduce_ahead(&mut self, _is_hurried: bool) -> Option<usize> {
        None
    }

    /// See [`Tracker::lanes`](super::Tracker::lanes).
    fn lanes(&mut self) -> Option<&mut dyn Lanes> {
        None
    }

    /// A column with no entries.
    fn create(&mut self) -> Result<Id, Shortage>;
    fn delete(&mut self, id: Id);

    /// Gets the rows and the memory for a sum; `None` if it has no terms. The module stays the same.
    fn plan(&mut self, sum: &BlockSum<'_>) -> Result<Option<Self::Plan>, Shortage>;
    /// Computes the sum, and returns its least valuation.
    fn fill(&mut self, sum: &BlockSum<'_>, plan: Self::Plan) -> i64;
    /// Gives a column its generator, which may absorb entries in the blocks that were `filled`.
    fn finish(&mut self, id: Id, generator: BigOh, filled: ErrorBlocks);
}

/// One block of the new column: Σ partial · (the operand's column).
pub(super) struct BlockSum<'a> {
    pub(super) new: Id,
    pub(super) block: Source,
    /// Contributions of this valuation or more are absorbed by the new generator.
    cutoff: i64,
    pub(super) creation: &'a Creation<'a>,
}

impl<'a> BlockSum<'a> {
    #[inline(always)]
    fn new(new: Id, block: Source, generator: BigOh, creation: &'a Creation<'a>) -> Self {
        Self { new, block, cutoff: cutoff(block, generator), creation }
    }

    /// How many digits of a sum whose exponent is `least` are not absorbed.
    #[inline(always)]
    pub(super) fn digits(&self, least: i64) -> i64 {
        self.cutoff - least
    }

    /// The valuation with which entries of this `exponent` in a term's operand enter the sum, unless
    /// they are absorbed.
    #[inline(always)]
    pub(super) fn entering(&self, term: &Term, exponent: i64) -> Option<i64> {
        Some(exponent + term.partial.valuation).filter(|&valuation| valuation < self.cutoff)
    }

    /// The valuation with which a term's operand brings its `generator` into the sum, unless that is
    /// absorbed or of another block.
    #[inline(always)]
    pub(super) fn entering_generator(&self, term: &Term, generator: BigOh) -> Option<i64> {
        self.entering(term, generator.exponent).filter(|_| generator.source == self.block)
    }
}

/// The valuation from which a generator absorbs entries of `block`.
///
/// It absorbs those of another block only where it is strictly larger, so that the block which
/// limits a later variable is the same as if nothing had been absorbed.
#[inline]
pub(crate) fn cutoff(block: Source, generator: BigOh) -> i64 {
    (generator.exponent + i64::from(block != generator.source)).min(INFINITY / 2)
}

/// Appends the column of a new variable. On an error the module is unchanged.
#[inline(always)]
pub(super) fn create<C: Columns>(
    columns: &mut C,
    creation: &Creation<'_>,
) -> Result<Created, Shortage> {
    let new = columns.create()?;
    let at_most = creation.generator.at_most();
    let reached = reached_error_blocks(columns, creation.terms, at_most);

    // A fill may take the storage of the operand that is replaced, so every plan comes first.
    let inputs = BlockSum::new(new, Source::Input, at_most, creation);
    let plan = if C::INLINES_INPUTS { columns.plan(&inputs) } else { plan(columns, &inputs) };
    let plan = plan.inspect_err(|_| columns.delete(new))?;
    let mut linear = BigOh::NONE;
    if !reached.is_empty() {
        linear = fill_error_blocks(columns, new, creation, at_most, reached)
            .inspect_err(|_| columns.delete(new))?;
    }
    let meets_inputs = plan.is_some();
    if let Some(plan) = plan {
        let least = if C::INLINES_INPUTS {
            columns.fill(&inputs, plan)
        } else {
            fill(columns, &inputs, plan)
        };
        linear = linear.or(BigOh::input(least));
    }

    let generator = creation.generator.given(linear);
    columns.finish(new, generator, reached);
    let precision = precision_of(linear, generator);
    Ok(Created { id: new, precision, generator: generator.exponent, meets_inputs })
}

/// The precision of a column whose entries have the least valuation `linear`. What the generator
/// absorbed is no larger than it, and ranks after it if it is equal.
#[inline(always)]
pub(super) fn precision_of(linear: BigOh, generator: BigOh) -> BigOh {
    if generator.source <= linear.source { generator.or(linear) } else { linear.or(generator) }
}

/// The least valuation in the blocks of caps and remainders. Out of line, to keep the common path
/// short.
#[inline(never)]
fn fill_error_blocks<C: Columns>(
    columns: &mut C,
    new: Id,
    creation: &Creation<'_>,
    at_most: BigOh,
    reached: ErrorBlocks,
) -> Result<BigOh, Shortage> {
    let caps = BlockSum::new(new, Source::Cap, at_most, creation);
    let remainders = BlockSum::new(new, Source::Remainder, at_most, creation);
    let of_caps = if reached.contains(Source::Cap) { plan(columns, &caps)? } else { None };
    let mut least = BigOh::NONE;
    if reached.contains(Source::Remainder)
        && let Some(plan) = plan(columns, &remainders)?
    {
        least = BigOh::remainder(fill(columns, &remainders, plan));
    }
    if let Some(plan) = of_caps {
        least = BigOh::cap(fill(columns, &caps, plan)).or(least);
    }
    Ok(BigOh::NONE.or(least))
}

/// The one copy of [`Columns::plan`] that serves any block.
#[inline(never)]
fn plan<C: Columns>(columns: &mut C, sum: &BlockSum<'_>) -> Result<Option<C::Plan>, Shortage> {
    columns.plan(sum)
}

/// The one copy of [`Columns::fill`] that serves any block.
#[inline(never)]
fn fill<C: Columns>(columns: &mut C, sum: &BlockSum<'_>, plan: C::Plan) -> i64 {
    columns.fill(sum, plan)
}

/// The blocks of caps and remainders in which the new column may have entries: most often none.
#[inline(always)]
fn reached_error_blocks(columns: &impl Columns, terms: &[Term], generator: BigOh) -> ErrorBlocks {
    let mut reached = ErrorBlocks::default();
    for term in terms {
        let Some(operand) = term.operand else { continue };
        let Head { error_blocks, generator: own } = columns.head(operand);
        reached |= error_blocks;
        if own.source != Source::Input
            && own.exponent + term.partial.valuation < cutoff(own.source, generator)
        {
            reached.insert(own.source);
        }
    }
    reached
}
