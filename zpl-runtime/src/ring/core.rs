//! What the handles of a ring share, and the two events of a variable's life: create and delete.
//!
//! A temporary, such as the difference in an `==`, is created and deleted like any variable. Only
//! those that the program holds are also counted, and shown to recordings.

use std::cell::{Cell, OnceCell, RefCell};
use std::panic::{Location, RefUnwindSafe, UnwindSafe};
use std::rc::Rc;

use super::guesses::Guesses;
use super::memory::MemoryGuard;
use super::observer::{Observers, Step};
use super::settings::{OnGuess, Settings};
use super::state::State;
use super::watcher::Watching;
use crate::error::{Error, ErrorKind};
use crate::limits::check_exponent;
use crate::model::{Ball, Draft, Rules};
use crate::origin::Origin;
use crate::progress;
use crate::residue::is_finite;
use crate::tracker::{
    Allowance, BigOh, Created, Creation, Echelon, Export, Exported, Generator, Id, Meter, Shortage,
    Source, Spread, Term, Tracker,
};

pub(crate) struct Core {
    pub(crate) rules: Rules,
    pub(crate) settings: Settings,
    /// `None` in a model that has no lattice.
    pub(crate) tracker: Option<RefCell<Box<dyn Tracker>>>,
    pub(crate) observers: Observers,
    pub(super) watching: Watching,
    /// Shared with the `guarded` ring.
    pub(crate) guesses: Rc<Guesses>,
    /// The ring with guard digits, once a function has needed it.
    pub(super) guarded: OnceCell<Rc<Core>>,
    pub(super) memory: MemoryGuard,
    /// The least `joint` of a sketch whose mixed rows were loaded.
    pub(crate) loaded_joint: Cell<usize>,
    pub(super) live: Cell<usize>,
    pub(super) created: Cell<usize>,
}

// No user code runs while the tracker is being changed, and every error is raised before a change
// starts, so a panic leaves the ring whole.
impl UnwindSafe for Core {}
impl RefUnwindSafe for Core {}

/// What [`Core::create`] made.
pub(crate) struct NewVariable {
    pub(crate) state: State,
    /// See [`Rules::may_have_misplaced`].
    pub(crate) may_be_misplaced: bool,
}

impl Core {
    /// Creates the variable of a value with this differential. On an error nothing has changed.
    ///
    /// For `replaces`, see [`Creation::replaces`].
    #[inline(always)]
    pub(crate) fn create(
        &self,
        draft: &Draft,
        terms: &[Term],
        replaces: Option<Id>,
    ) -> Result<NewVariable, Error> {
        let generator = self.generator(draft)?;
        self.admit(terms)?;
        let created = match &self.tracker {
            Some(tracker) => {
                let (mut tracker, creation) =
                    (tracker.borrow_mut(), Creation { terms, generator, replaces });
                match tracker.create(&creation) {
                    Ok(created) => created,
                    Err(_) => self.create_in_shortage(&mut **tracker, &creation)?,
                }
            }
            None => Created::alone(self.serial_name(), generator),
        };
        let mut state = self.state_of(draft, &created);
        if self.rules.is_capped_outside_lattice(&state.ball) && !terms.is_empty() {
            state.source = Source::Cap;
        }
        Ok(NewVariable { state, may_be_misplaced: self.rules.may_have_misplaced(&created) })
    }

    /// The generator of a draft whose exponents are within the limit.
    #[inline(always)]
    pub(crate) fn generator(&self, draft: &Draft) -> Result<Generator, Error> {
        let least = self.rules.least_exponent(draft);
        if is_finite(least) {
            check_exponent("valuation", least)?;
        }
        Ok(self.rules.generator(draft))
    }

    /// The variable of a draft whose column was just created.
    #[inline(always)]
    pub(crate) fn state_of(&self, draft: &Draft, created: &Created) -> State {
        let centre = self.rules.arithmetic.keep(draft.ball.centre);
        let ball = Ball { centre, bounds: self.rules.bounds_of_variable(draft, created) };
        State { id: created.id, ball, source: created.precision.source, vanishing: draft.vanishing }
    }

    /// With no columns to name variables by, the next to be [counted](Self::count_creation) has
    /// this name.
    #[inline(always)]
    pub(crate) fn serial_name(&self) -> Id {
        Id(self.created.get() as u64)
    }

    /// Reports one more step to a watcher, which may run here. Then gets the memory for its number
    /// outside the lattice.
    #[inline(always)]
    pub(crate) fn admit(&self, terms: &[Term]) -> Result<(), Error> {
        if self.watching.is_on() | progress::is_watched() {
            self.report_step(terms.len())?;
        }
        if self.memory.lets_pass() { Ok(()) } else { self.look_at_memory(terms) }
    }

    #[cold]
    fn look_at_memory(&self, terms: &[Term]) -> Result<(), Error> {
        let look = |allowance| self.memory.look(&self.rules.arithmetic, self.live.get(), allowance);
        let outcome = look(Allowance::Usual).or_else(|_| {
            self.release_spare_memory();
            look(self.allowance_in_shortage(terms))
        });
        outcome.map_err(|_| self.no_memory())
    }

    /// Whether the system can spare `bytes` for a step's temporary buffers. The `memory_limit` does not
    /// count them.
    pub(crate) fn can_spare(&self, bytes: usize) -> bool {
        self.ask(|| Meter::check(bytes)).is_ok()
    }

    /// Does nothing while the tracker is in use.
    #[cold]
    fn release_spare_memory(&self) {
        if let Some(Ok(mut tracker)) = self.tracker.as_ref().map(RefCell::try_borrow_mut) {
            tracker.release_spare_memory();
        }
    }

    /// The library makes constants and negates with operators, which would panic. Such a step may use
    /// a reserve too, so that the shortage is met by a step that can return it.
    fn allowance_in_shortage(&self, terms: &[Term]) -> Allowance {
        let operands = terms.iter().filter(|term| term.operand.is_some()).count();
        let would_panic = operands <= 1 && self.observers.is_in_library();
        if would_panic { Allowance::Reserve } else { Allowance::Usual }
    }

    /// Tries again without the spare memory.
    #[cold]
    fn create_in_shortage(
        &self,
        tracker: &mut dyn Tracker,
        creation: &Creation<'_>,
    ) -> Result<Created, Error> {
        tracker.release_spare_memory();
        tracker.allow(self.allowance_in_shortage(creation.terms));
        let created = tracker.create(creation);
        tracker.allow(Allowance::Usual);
        created.map_err(|shortage| self.out_of_memory(shortage))
    }

    #[cold]
    fn no_memory(&self) -> Error {
        let message = format!(
            "the system can spare no memory for more numbers, with {} numbers alive: keep fewer \
             alive, or lower the relative cap",
            self.live.get()
        );
        Error::new(ErrorKind::LimitExceeded, message)
    }

    /// The error of a shortage in the tracker.
    #[cold]
    pub(crate) fn out_of_memory(&self, shortage: Shortage) -> Error {
        let cause = match shortage {
            Shortage::Limit(bytes) => format!("would pass its `memory_limit` of {bytes} bytes"),
            Shortage::System => "must grow, and the system can spare no more memory".into(),
        };
        let advice = match self.joint() {
            None => {
                "build the ring with `.sketched(1)`, whose memory is linear in the live numbers"
            }
            Some(_) => {
                "keep fewer numbers alive, or lower the `joint` of `sketched` or the relative cap"
            }
        };
        Error::new(ErrorKind::LimitExceeded, format!("the precision lattice {cause}: {advice}"))
    }

    /// Frees what a variable holds in the tracker and in the arithmetic.
    #[inline(always)]
    pub(crate) fn delete(&self, state: &State) {
        self.rules.arithmetic.release(state.ball.centre);
        if let Some(tracker) = &self.tracker {
            tracker.borrow_mut().delete(state.id);
        }
    }

    /// Whether steps need their derivatives: for a lattice, or for a recording.
    #[inline(always)]
    pub(crate) fn wants_partials(&self) -> bool {
        self.tracker.is_some() || self.observers.is_on()
    }

    /// Counts a variable that was just created for the program.
    #[inline(always)]
    pub(crate) fn count_creation(&self, step: Step<'_>) {
        self.live.set(self.live.get() + 1);
        self.created.set(self.created.get().wrapping_add(1));
        let observers = &self.observers;
        observers.notify(move |observer| {
            observer.created(&Step { origin: observers.charged(step.origin), ..step })
        });
    }

    /// Deletes a variable that was [counted](Self::count_creation).
    #[inline(always)]
    pub(crate) fn delete_counted(&self, state: &State) {
        self.live.set(self.live.get() - 1);
        let id = state.id;
        self.observers.notify(move |observer| observer.deleted(id));
        self.delete(state);
    }

    /// A variable's absolute precision, and what limits it.
    #[inline]
    pub(crate) fn precision_of(&self, state: &State) -> BigOh {
        let tracked = BigOh { exponent: state.ball.bounds.precision, source: state.source };
        self.rules.printed_precision(&state.ball, tracked)
    }

    /// The `joint` of the lattice's sketch, if there is one.
    pub(crate) fn joint(&self) -> Option<usize> {
        self.settings.joint.filter(|_| self.tracker.is_some())
    }

    /// The most variables whose joint precision the ring can tell.
    pub(crate) fn most_joint(&self) -> usize {
        self.joint().unwrap_or(usize::MAX).min(self.loaded_joint.get())
    }

    /// The projection on live variables, in a model that has a lattice.
    pub(crate) fn echelon(&self, ids: &[Id]) -> Result<Echelon, Error> {
        self.require_joint(ids.len())?;
        let spread = self.ask(|| Spread::of(self.lattice().borrow().readable(), ids, &Source::ALL));
        Ok(spread
            .map_err(|shortage| self.out_of_memory(shortage))?
            .echelon(self.rules.module_kind()))
    }

    /// The columns of live variables, no two the same, in a model that has a lattice.
    pub(crate) fn export(&self, ids: &[Id]) -> Result<Exported, Error> {
        let (p, joint) = (self.rules.arithmetic.prime(), self.most_joint());
        let export = Export { tracker: self.lattice(), ids, p, joint };
        let exported = self.ask(|| export.extract()).and_then(|extract| extract.finish(&export));
        exported.map_err(|shortage| match shortage {
            Shortage::Limit(_) => self.out_of_memory(shortage),
            Shortage::System => Error::new(
                ErrorKind::LimitExceeded,
                "the system can spare no memory for a copy of their precision lattice",
            ),
        })
    }

    fn lattice(&self) -> &RefCell<Box<dyn Tracker>> {
        self.tracker.as_ref().expect("the model has a lattice")
    }

    /// Puts a question to the tracker, and once more without the spare memory if that is refused.
    fn ask<T>(&self, question: impl Fn() -> Result<T, Shortage>) -> Result<T, Shortage> {
        question().or_else(|_| {
            self.release_spare_memory();
            question()
        })
    }

    /// Refuses unless the ring can tell the joint precision of so many variables.
    fn require_joint(&self, count: usize) -> Result<(), Error> {
        let joint = self.most_joint();
        if count <= joint {
            return Ok(());
        }
        let [ring, remedy] = if joint < self.loaded_joint.get() {
            ["is", "build it"]
        } else {
            ["has loaded the rows of one that was", "compute those numbers again"]
        };
        let message = format!(
            "a ring that {ring} `sketched({joint})` cannot tell the joint precision of {count} numbers: \
             {remedy} with `joint` at least {count}, as in `sketched({count})`, or without a sketch"
        );
        Err(Error::new(ErrorKind::Unsupported, message))
    }

    /// Names the user's source in the error of an operation at `origin`, and lets observers see it.
    #[cold]
    pub(crate) fn refuse(&self, origin: Origin, error: Error) -> Error {
        let origin = self.observers.charged(origin);
        self.observers.notify(|observer| observer.refused(origin, &error));
        error.at(origin)
    }

    /// Whether a number is indistinguishable from zero. Observers see the test, but the caller
    /// counts the guess, if it makes one of the answer.
    #[inline]
    #[track_caller]
    pub(crate) fn test_for_zero(&self, number: &State) -> bool {
        let origin = Origin::caller();
        self.observers.notify(|observer| observer.tested(self.observers.charged(origin), number));
        number.is_doubtful()
    }

    /// The program's own test, which counts as a guess if only the lack of digits makes it true.
    #[inline]
    #[track_caller]
    pub(crate) fn answer_zero_test(&self, number: &State) -> bool {
        let is_zero = self.test_for_zero(number);
        if is_zero && !number.is_surely_zero() {
            self.count_guesses(1);
        }
        is_zero
    }

    /// Counts `count` numbers that were taken to be zero, at the user's line.
    #[track_caller]
    pub(crate) fn count_guesses(&self, count: usize) {
        self.guesses.add(count, self.observers.caller().unwrap_or(Location::caller()));
    }

    /// Counts the library's own guesses, unless the ring refuses them. `needs` completes
    /// "too few digits to decide".
    #[track_caller]
    pub(crate) fn guess(&self, count: usize, needs: impl FnOnce() -> String) -> Result<(), Error> {
        if count > 0 && self.settings.on_guess == OnGuess::Refuse {
            let message = format!(
                "too few digits to decide {}, and this ring was built with `refuse_guesses`",
                needs()
            );
            let error = Error::new(ErrorKind::InsufficientPrecision, message);
            return Err(self.refuse(Origin::caller(), error));
        }
        self.count_guesses(count);
        Ok(())
    }

    /// Runs `code` by sound rules: the model's own, or else `LatticeProved`'s on the same lattice, unseen
    /// by recordings. No variable that it creates may outlive it.
    pub(crate) fn while_proved<T>(&self, code: impl FnOnce() -> T) -> T {
        if self.rules.model().is_sound() {
            return code();
        }
        self.observers.unseen(|| self.rules.while_proved(code))
    }
}
