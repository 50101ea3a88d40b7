//! Running a formula to create a variable. Expansions and operators both come through here.

use std::cell::RefCell;

use num_bigint::BigInt;

use super::ball::Ball;
use super::formula::{Differential, Partial, Pass, Value, Verdict};
use super::settle::Draft;
use super::{Padic, State};
use crate::error::{Error, ErrorKind};
use crate::residue::is_finite;
use crate::ring::{Model, Ring, Step};
use crate::site::{Origin, Site};
use crate::tracker::{Bound, Id, Term};

/// A leaf of an expression tree.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    /// A variable.
    Number(&'a Padic),
    /// An exact constant.
    Integer(i128),
    /// An exact constant of any size.
    Big(&'a BigInt),
}

/// Creates the variable for an annotated expression. One operand at least is a number.
#[inline]
pub fn create<const N: usize, const M: usize>(
    site: &'static Site,
    operands: [Operand<'_>; N],
    formula: for<'a> fn([Value<'a>; N], Partial<'a>) -> Differential<'a, M>,
) -> Result<Padic, Error> {
    let ring =
        operands.iter().find_map(Operand::ring).expect("a p-adic expression has a p-adic operand");
    let job = Job { ring, origin: Origin::Expression(site), tree: Tree::Any, replaces: None };
    let state = job.run(&operands, |pass| formula(load(pass, &operands), pass.one()))?;
    Ok(Padic::new(ring, state))
}

/// Assigns an annotated expression to `target`, whose old value is the formula's first argument.
/// On an error the target is unchanged.
#[inline]
pub fn update<const N: usize, const M: usize>(
    site: &'static Site,
    target: &mut Padic,
    operands: [Operand<'_>; N],
    formula: for<'a> fn(Value<'a>, [Value<'a>; N], Partial<'a>) -> Differential<'a, M>,
) -> Result<(), Error> {
    let job = Job::replacing(target, Origin::Expression(site), Tree::Any);
    let state = job.run(&operands, |pass| {
        formula(pass.variable(target.state()), load(pass, &operands), pass.one())
    })?;
    target.replace(state);
    Ok(())
}

#[inline]
fn load<'a, const N: usize>(pass: &'a Pass<'a>, operands: &[Operand<'_>; N]) -> [Value<'a>; N] {
    std::array::from_fn(|i| pass.operand(operands[i]))
}

impl<'a> Operand<'a> {
    #[inline]
    fn ring(&self) -> Option<&'a Ring> {
        match self {
            Self::Number(number) => Some(number.ring()),
            _ => None,
        }
    }
}

/// A binary operator.
#[derive(Clone, Copy)]
pub(super) enum Operation {
    Add,
    Sub,
    Mul,
    Div,
}

impl Operation {
    /// The formula of a single step.
    #[inline]
    pub(super) fn differential<'a>(
        self,
        x: Value<'a>,
        y: Value<'a>,
        one: Partial<'a>,
    ) -> Differential<'a, 2> {
        match self {
            Self::Add => Differential { value: x + y, partials: [(x, one), (y, one)] },
            Self::Sub => Differential { value: x - y, partials: [(x, one), (y, -one)] },
            Self::Mul => Differential { value: x * y, partials: [(x, one * y), (y, one * x)] },
            Self::Div => {
                let (value, g) = (x / y, one / y);
                Differential { value, partials: [(x, g), (y, -(g * value))] }
            }
        }
    }
}

/// How many steps a formula may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tree {
    OneStep,
    Any,
}

/// Runs the forward pass of a formula, and returns the root's variable if it has one.
pub(super) type Root<'a> = dyn for<'p> Fn(&'p Pass<'p>) -> Option<Id> + 'a;

/// A variable to be made from a formula.
pub(super) struct Job<'a> {
    pub(super) ring: &'a Ring,
    pub(super) origin: Origin,
    pub(super) tree: Tree,
    pub(super) replaces: Option<Id>,
}

impl<'a> Job<'a> {
    #[inline]
    pub(super) fn replacing(target: &'a Padic, origin: Origin, tree: Tree) -> Self {
        let replaces = target.is_only_handle().then_some(target.state().id);
        Self { ring: target.ring(), origin, tree, replaces }
    }

    /// Makes the variable and hands it to the program.
    #[inline]
    pub(super) fn run<const M: usize>(
        &self,
        operands: &[Operand<'_>],
        formula: impl for<'p> Fn(&'p Pass<'p>) -> Differential<'p, M>,
    ) -> Result<State, Error> {
        let core = &*self.ring.0;
        self.check_rings(operands)?;
        let _scratch = core.arithmetic.scratch();
        let pass = Pass::fused(core);
        let differential = formula(&pass);
        let root: &Root<'_> = &|pass| formula(pass).value.variable;
        self.conclude(&differential.value.ball, &differential.terms(), pass.verdict.get(), root)
    }

    /// Makes the variable from the results of a fused pass, and hands it to the program.
    pub(super) fn conclude(
        &self,
        ball: &Ball,
        terms: &[Term],
        verdict: Verdict,
        root: &Root<'_>,
    ) -> Result<State, Error> {
        let state = match self.fuse(ball, terms, verdict)? {
            Some(state) => state,
            None => self.step_by_step(root)?,
        };
        let Self { origin, replaces, .. } = *self;
        let stepwise = ball.bounds.precision;
        let extra = Bound::NONE;
        self.ring.0.announce(Step { origin, terms, stepwise, extra, replaces, result: &state });
        Ok(state)
    }

    #[inline]
    pub(super) fn check_rings(&self, operands: &[Operand<'_>]) -> Result<(), Error> {
        let mut rings = operands.iter().filter_map(Operand::ring);
        rings.try_for_each(|ring| self.ring.require_same(ring)).map_err(|error| self.located(error))
    }

    #[cold]
    fn located(&self, error: Error) -> Error {
        self.ring.0.refuse(self.origin, error)
    }

    /// The one variable for the whole tree, unless a variable for each step would differ from it.
    #[inline]
    fn fuse(&self, ball: &Ball, terms: &[Term], verdict: Verdict) -> Result<Option<State>, Error> {
        let core = &*self.ring.0;
        let is_sharp = self.tree == Tree::OneStep || core.model == Model::Interval;
        let quotient_gap = match verdict {
            Verdict::Fuse => None,
            Verdict::FuseQuotient { gap } => Some(gap),
            Verdict::DoubtfulDivisor { known } if is_sharp => {
                return Err(self.located(zero_divisor(self.ring, known)));
            }
            Verdict::DoubtfulDivisor { .. } | Verdict::Cut => return Ok(None),
        };
        // `LatticeFloat` gives a generator to the step whose rounding shows. If one shows at the
        // root of a tree, only the steps themselves can tell whose it is.
        let may_cut =
            !is_sharp && core.model == Model::LatticeFloat && core.visible_rounding(ball).is_some();
        let replaces = self.replaces.filter(|_| !may_cut);
        let draft = Draft { ball: *ball, terms, extra: Bound::NONE, quotient_gap, replaces };
        let settled = core.settle(&draft).map_err(|error| self.located(error))?;
        if may_cut && settled.has_generator {
            core.discard(&settled.state);
            return Ok(None);
        }
        Ok(Some(settled.state))
    }

    /// For a job of one step: its variable, which the caller discards or hands on.
    pub(super) fn step(
        &self,
        x: &Value<'_>,
        operation: Operation,
        y: &Value<'_>,
    ) -> Result<State, Error> {
        let pass = Pass::fused(&self.ring.0);
        let differential = operation.differential(pass.adopt(x), pass.adopt(y), pass.one());
        let state =
            self.fuse(&differential.value.ball, &differential.terms(), pass.verdict.get())?;
        Ok(state.expect("one step is never cut"))
    }

    /// Runs the forward pass with a variable for each step, and keeps the root's.
    #[cold]
    fn step_by_step(&self, root: &Root<'_>) -> Result<State, Error> {
        let core = &*self.ring.0;
        let job = Job { tree: Tree::OneStep, replaces: None, ..*self };
        let stepper = Stepper { job, steps: RefCell::default(), error: RefCell::default() };
        let root = root(&Pass::stepwise(core, &stepper));
        let error = stepper.error.take();
        let mut result = None;
        for step in stepper.steps.take() {
            if Some(step.id) == root && error.is_none() {
                result = Some(step);
            } else {
                core.discard(&step);
            }
        }
        result.ok_or_else(|| error.expect("the root of a tree is one of its steps"))
    }
}

/// Makes the inner nodes of a tree into variables that the program never sees.
pub(super) struct Stepper<'a> {
    job: Job<'a>,
    steps: RefCell<Vec<State>>,
    error: RefCell<Option<Error>>,
}

impl Stepper<'_> {
    /// `None` from the first step that fails.
    pub(super) fn step(&self, x: &Value<'_>, operation: Operation, y: &Value<'_>) -> Option<State> {
        if self.error.borrow().is_some() {
            return None;
        }
        let result = self.job.step(x, operation, y);
        let state = result.map_err(|error| self.error.replace(Some(error))).ok()?;
        self.steps.borrow_mut().push(state);
        Some(state)
    }
}

#[cold]
fn zero_divisor(ring: &Ring, known: i64) -> Error {
    let message = if is_finite(known) {
        let advice = match ring.model() {
            Model::Interval => "give the inputs more digits, or use a lattice model",
            _ => "give the inputs more digits, or raise the caps if its precision is capped",
        };
        format!(
            "cannot divide by something indistinguishable from zero: the divisor is O({}^{known}); {advice}",
            ring.prime()
        )
    } else {
        "cannot divide by something indistinguishable from zero: the divisor is exactly zero".into()
    };
    Error::new(ErrorKind::DivisionByZero, message)
}
