//! Running a formula to make a variable. Expansions and operators both come through here.

use super::forward::{Argument, Pass, Root, Value};
use super::reverse::Evaluation;
use crate::error::{Error, ErrorKind};
use crate::model::{Draft, Node, Verdict};
use crate::origin::Origin;
use crate::residue::is_finite;
use crate::ring::{Ring, State, Step};
use crate::step::handle::Padic;
use crate::step::operation::Operation;
use crate::tracker::{BigOh, Id, Term};

/// How many steps a formula may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tree {
    OneStep,
    Any,
}

/// A variable to be made from a formula, whose numbers are all variables of `ring`.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub(super) ring: &'a Ring,
    pub(super) origin: Origin,
    pub(super) tree: Tree,
}

/// Where a pass leaves a job.
enum Conclusion {
    /// The tree must be taken step by step.
    Cut,
    Created(Padic),
    Assigned,
}

/// Takes the steps of a tree that was cut, its root last. It is given the target, if there is one.
pub(super) trait Walk:
    FnOnce(&mut Stepper<'_>, Option<&Padic>) -> Result<Argument, Error>
{
}

impl<F: FnOnce(&mut Stepper<'_>, Option<&Padic>) -> Result<Argument, Error>> Walk for F {}

/// The [`Walk`] of a [`Tree::OneStep`].
pub(super) fn never_cut(_: &mut Stepper<'_>, _: Option<&Padic>) -> Result<Argument, Error> {
    unreachable!("one step is never cut")
}

impl<'a> Job<'a> {
    #[inline(always)]
    pub(super) fn create<T: AsRef<[Term]>>(
        &self,
        formula: impl for<'p> FnOnce(&'p Pass<'p>) -> Evaluation<T>,
        walk: impl Walk,
    ) -> Result<Padic, Error> {
        match self.run(None, |pass, _| formula(pass), walk)? {
            Conclusion::Created(number) => Ok(number),
            _ => unreachable!("there is no target"),
        }
    }

    /// The formula's second argument is the target's old value.
    #[inline(always)]
    pub(super) fn update<T: AsRef<[Term]>>(
        &self,
        target: &mut Padic,
        formula: impl for<'p> FnOnce(&'p Pass<'p>, Value<'p>) -> Evaluation<T>,
        walk: impl Walk,
    ) -> Result<(), Error> {
        self.run(Some(target), formula, walk).map(drop)
    }

    #[inline(always)]
    fn run<T: AsRef<[Term]>>(
        &self,
        mut target: Option<&mut Padic>,
        formula: impl for<'p> FnOnce(&'p Pass<'p>, Value<'p>) -> Evaluation<T>,
        walk: impl Walk,
    ) -> Result<Conclusion, Error> {
        let core = &*self.ring.0;
        let _scratch = core.rules.arithmetic.scratch();
        let pass = Pass::new(core);
        let old = target.as_deref().map_or(pass.zero(), |target| pass.variable(target.state()));
        let Evaluation { root, terms } = formula(&pass, old);
        match self.conclude(&root, terms.as_ref(), target.as_deref_mut())? {
            Conclusion::Cut => {
                let mut stepper = Stepper {
                    job: Job { tree: Tree::OneStep, ..*self },
                    steps: Vec::with_capacity(8),
                };
                walk(&mut stepper, target.as_deref())?;
                Ok(stepper.conclude(&root, terms.as_ref(), target))
            }
            done => Ok(done),
        }
    }

    #[cold]
    fn located(&self, error: Error) -> Error {
        self.ring.0.refuse(self.origin, error)
    }

    /// Makes the variable from the results of a pass, and hands it to the program.
    fn conclude(
        &self,
        root: &Root,
        terms: &[Term],
        target: Option<&mut Padic>,
    ) -> Result<Conclusion, Error> {
        let replaces = replaced(target.as_deref());
        Ok(match self.fuse(root, terms, replaces)? {
            Some(state) => self.hand_over(state, root, terms, replaces, target),
            None => Conclusion::Cut,
        })
    }

    #[inline(always)]
    fn hand_over(
        &self,
        result: State,
        root: &Root,
        terms: &[Term],
        replaces: Option<Id>,
        target: Option<&mut Padic>,
    ) -> Conclusion {
        let (origin, stepwise, extra) = (self.origin, root.node.ball.bounds.precision, BigOh::NONE);
        self.ring.0.count_creation(Step { origin, terms, stepwise, extra, replaces, result });
        match target {
            Some(target) => {
                target.replace(result);
                Conclusion::Assigned
            }
            None => Conclusion::Created(Padic::new(self.ring, result)),
        }
    }

    /// The one variable for the whole tree, unless a variable for each step would differ from it.
    #[inline(always)]
    fn fuse(
        &self,
        root: &Root,
        terms: &[Term],
        replaces: Option<Id>,
    ) -> Result<Option<State>, Error> {
        let core = &*self.ring.0;
        let Node { ball, vanishing, .. } = root.node;
        // Whether a variable for each step would know no more than the bounds do.
        let is_sharp = self.tree == Tree::OneStep || core.tracker.is_none();
        let quotient_gap = match root.verdict {
            Verdict::Fuse => None,
            Verdict::FuseQuotient { gap } => Some(gap),
            Verdict::DoubtfulDivisor { known } if is_sharp => {
                return Err(self.located(zero_divisor(self.ring, known)));
            }
            Verdict::DoubtfulDivisor { .. } | Verdict::Cut => return Ok(None),
        };
        let may_cut = !is_sharp && core.rules.may_misplace_generator(&ball);
        let replaces = replaces.filter(|_| !may_cut);
        let draft = Draft { ball, vanishing, extra: BigOh::NONE, quotient_gap };
        let new = core.create(&draft, terms, replaces).map_err(|error| self.located(error))?;
        if may_cut && new.may_be_misplaced {
            core.delete(&new.state);
            return Ok(None);
        }
        Ok(Some(new.state))
    }

    /// For a job of one step: its variable, which the program does not see. The caller deletes it.
    pub(super) fn step(
        &self,
        x: Argument,
        operation: Operation,
        y: Argument,
    ) -> Result<State, Error> {
        let pass = Pass::new(&self.ring.0);
        let Evaluation { root, terms } =
            operation.differential(pass.value(x), pass.value(y)).evaluation();
        Ok(self.fuse(&root, &terms, None)?.expect("one step is never cut"))
    }
}

/// The target's variable, if the assignment deletes it.
#[inline(always)]
fn replaced(target: Option<&Padic>) -> Option<Id> {
    target.filter(|old| old.is_only_handle()).map(|old| old.state().id)
}

/// Holds a variable for each step of a tree that was cut, until the job is done.
pub(super) struct Stepper<'a> {
    job: Job<'a>,
    steps: Vec<State>,
}

impl Stepper<'_> {
    #[inline(always)]
    pub(super) fn step(
        &mut self,
        x: Argument,
        operation: Operation,
        y: Argument,
    ) -> Result<Argument, Error> {
        let state = self.job.step(x, operation, y)?;
        self.steps.push(state);
        Ok(Argument::variable(&state))
    }

    /// Hands the last step's variable to the program. `fused` and `terms` are the whole tree's.
    fn conclude(mut self, fused: &Root, terms: &[Term], target: Option<&mut Padic>) -> Conclusion {
        let root = self.steps.pop().expect("a tree has a step");
        self.job.hand_over(root, fused, terms, replaced(target.as_deref()), target)
    }
}

impl Drop for Stepper<'_> {
    fn drop(&mut self) {
        for step in &self.steps {
            self.job.ring.0.delete(step);
        }
    }
}

#[cold]
fn zero_divisor(ring: &Ring, known: i64) -> Error {
    let advice = if ring.model().has_lattice() {
        "give the inputs more digits, or raise the caps if its precision is capped"
    } else {
        "give the inputs more digits, or use a lattice model"
    };
    let divisor = if is_finite(known) {
        format!("O({}^{known}); {advice}", ring.prime())
    } else {
        "exactly zero".into()
    };
    let message =
        format!("cannot divide by something indistinguishable from zero: the divisor is {divisor}");
    Error::new(ErrorKind::DivisionByZero, message).certain_if(!is_finite(known))
}
