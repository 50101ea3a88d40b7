//! Chooses between the two forms of an expression tree, and runs the fused one. The *plain* form is the
//! user's operators, one after another, and the *fused* form makes one variable for the whole tree.

use std::marker::PhantomData;

use super::cast::{generic, is, known_mut, may_be};
use super::leaf::{Leaf, Reason};
use super::truncation;
use crate::error::{Error, value_or_panic};
use crate::origin::{Expression, Origin};
use crate::step::{self, Differential, Operand, Padic, Partial, Value, unfused};

type Formula<const N: usize, const M: usize> =
    for<'a> fn([Value<'a>; N], Partial<'a>) -> Differential<'a, M>;

/// The form that a tree takes.
pub enum Form<T> {
    /// The user's operators, one after another.
    Plain,
    /// One variable from these operands.
    Fused(T),
}

/// The leaves of a tree whose result has the type `R`: a `Padic`, or a `Result` of one under `?`.
/// None of them is [`Leaf::Other`].
pub struct Operands<'a, R, const N: usize> {
    site: &'static Expression,
    leaves: [Leaf<'a>; N],
    /// Two exact values meet in the tree, so that no formula can stand for it.
    is_unfused: bool,
    result: PhantomData<fn() -> R>,
}

/// Fuses a tree if its result is p-adic, its leaves are numbers or integers, and each of `pairs`
/// holds a number. A pair is the indices of two leaves that meet at an operator. All that depends on
/// types alone, so an optimised build keeps one form only.
#[inline]
pub fn dispatch<'a, R, const N: usize>(
    site: &'static Expression,
    pairs: &[[usize; 2]],
    leaves: impl FnOnce() -> [Leaf<'a>; N],
) -> Form<Operands<'a, R, N>> {
    if const { may_be_padic::<R>() } && (is::<R, Padic>() || is::<R, Result<Padic, Error>>()) {
        let leaves = leaves();
        let is_unfused =
            !pairs.iter().all(|&[i, j]| leaves[i].is_number() || leaves[j].is_number());
        if is_unfused && truncation::is_heard() {
            report_truncation(site, &leaves.each_ref().map(Leaf::operand));
        }
        if can_take(&leaves, is_unfused) {
            return Form::Fused(Operands { site, leaves, is_unfused, result: PhantomData });
        }
    }
    Form::Plain
}

const fn may_be_padic<R>() -> bool {
    may_be::<R, Padic>() || may_be::<R, Result<Padic, Error>>()
}

/// Whether the fused form may run. Where two exact values meet, the tree is left to its plain form, unless
/// that would truncate a quotient of literals.
#[inline]
fn can_take(leaves: &[Leaf<'_>], is_unfused: bool) -> bool {
    leaves.iter().all(|leaf| leaf.operand().is_some())
        && (!is_unfused || leaves.iter().any(Leaf::is_from_quotient))
}

#[cold]
fn report_truncation(site: &'static Expression, operands: &[Option<Operand<'_>>]) {
    if unfused::truncates(site, operands) {
        truncation::report(site);
    }
}

#[inline]
fn operands<'a, const N: usize>(leaves: &'a [Leaf<'_>; N]) -> [Operand<'a>; N] {
    std::array::from_fn(|i| leaves[i].operand().expect("`dispatch` has checked the leaves"))
}

impl<R, const N: usize> Operands<'_, R, N> {
    /// Creates the tree's variable.
    #[inline]
    #[track_caller]
    pub fn create<const M: usize>(
        self,
        formula: impl for<'a> Fn([Value<'a>; N], Partial<'a>) -> Differential<'a, M>,
    ) -> R {
        if const { may_be_padic::<R>() } {
            let result = if self.is_unfused {
                unfused::evaluate(self.site, None, &operands(&self.leaves))
            } else {
                step::create(self.site, operands(&self.leaves), formula)
            };
            if is::<R, Padic>() {
                generic(value_or_panic(result))
            } else {
                generic(result.and_then(|x| x.unless_stopped(Origin::Expression(self.site))))
            }
        } else {
            unreachable!()
        }
    }

    /// Assigns the tree to `target`, whose old value is the formula's first argument.
    #[inline]
    #[track_caller]
    pub fn update<const M: usize>(
        self,
        target: &mut R,
        formula: impl for<'a> Fn(Value<'a>, [Value<'a>; N], Partial<'a>) -> Differential<'a, M>,
    ) {
        if const { may_be_padic::<R>() } {
            let target: &mut Padic = known_mut(target);
            if self.is_unfused {
                let leaves = operands(&self.leaves);
                *target = value_or_panic(unfused::evaluate(self.site, Some(target), &leaves));
            } else {
                value_or_panic(step::update(self.site, target, operands(&self.leaves), formula));
            }
        }
    }

    /// Keeps the operands of a subtree until the rest of its tree has been evaluated.
    #[inline]
    #[track_caller]
    pub fn postpone<const M: usize>(self, formula: Formula<N, M>) -> Early<R, N, M> {
        if const { !may_be_padic::<R>() } {
            unreachable!()
        } else if self.leaves.iter().any(|leaf| matches!(leaf, Leaf::Big(_) | Leaf::Rational(_))) {
            Early::Done(self.create(formula))
        } else {
            let Self { site, leaves, is_unfused, result } = self;
            let operands = Operands { site, leaves: leaves.map(Leaf::held), is_unfused, result };
            Early::Waiting { operands, formula }
        }
    }
}

/// A subtree to the left of a call. Other types have had their operators applied before the call,
/// as the user wrote; numbers wait to be fused with what follows.
pub enum Early<R, const N: usize, const M: usize> {
    /// The subtree's value.
    Done(R),
    /// The subtree has not been evaluated, and can still be on its own.
    Waiting {
        /// The subtree's leaves and site.
        operands: Operands<'static, R, N>,
        /// The formula of the subtree alone.
        formula: Formula<N, M>,
    },
}

impl<R, const N: usize, const M: usize> Early<R, N, M> {
    /// One of the subtree's leaves, for the formula of the whole tree.
    #[inline]
    pub fn leaf(&self, index: usize) -> Leaf<'_> {
        match self {
            Self::Done(_) => Leaf::Other,
            Self::Waiting { operands, .. } => match &operands.leaves[index] {
                Leaf::Owned(number, Reason::Held) => Leaf::Number(number),
                Leaf::Integer(value) => Leaf::Integer(*value),
                Leaf::Quotient(terms) => Leaf::Quotient(terms),
                Leaf::Owned(value, reason) => Leaf::Owned(value.clone(), *reason),
                _ => Leaf::Other,
            },
        }
    }

    /// The subtree's value, for a tree that turned out to be plain.
    #[inline]
    #[track_caller]
    pub fn value(self) -> R {
        match self {
            Self::Done(value) => value,
            Self::Waiting { operands, formula } => operands.create(formula),
        }
    }
}
