//! Raising the caps until a job gives the digits that are wanted.

use std::any::Any;
use std::cell::RefCell;
use std::panic::resume_unwind;
use std::rc::Rc;

use crate::error::{Error, ErrorKind};
use crate::limits::MAX_EXPONENT;
use crate::origin::Origin;
use crate::progress::catch_panic;
use crate::residue::is_finite;
use crate::ring::{Observer, Ring, RingBuilder, State, Step};
use crate::step::Padic;
use crate::tracker::{BigOh, Id, Source};

/// The doublings in a row that may bring no progress, where the caps seem to be the obstacle.
const PATIENCE: u32 = 6;

/// The doublings in a row that may bring no progress, where nothing points to the caps.
const PATIENCE_WITHOUT_CAUSE: u32 = 1;

/// A run without progress is not counted while the relative cap is below both this and the wanted
/// precision, since the caps may have to rise that far anyway.
const MOST_UNCOUNTED_CAP: i64 = 1 << 12;

impl RingBuilder {
    /// Runs `job` at higher and higher caps, until each output has absolute precision `wanted`.
    ///
    /// `job` makes its inputs in the ring that it is given. The first has these settings, and each
    /// further one twice the caps, so all the runs cost a small multiple of the last. An error or a
    /// panic that more digits may mend is tried again too. (The panic's message is still printed;
    /// `(a / b)?` and `checked_div` fail quietly.) An output that is a constant of no ring takes
    /// the last ring. A [watcher](Ring::set_watcher) that `job` sets passes on to the further rings, and
    /// its `Break` ends all the runs.
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeProved);
    /// let job = |ring: &Ring| Ok(vec![(ring.approx(2, 100) + (ring.exact(1) >> 30)) * 3]);
    /// assert_eq!(q5.run_to_precision(100, job)?[0].precision_absolute(), 100);
    /// assert_eq!(q5.run_to_precision(101, job).unwrap_err().kind(), ErrorKind::InsufficientPrecision);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InsufficientPrecision` if the inputs cannot give an output that many digits, and the message names
    /// the output. Also if six doublings in a row bring no progress, as for a division by an exact 1 − 1.
    /// If nothing in a failed run points to the caps, the search stops after one such doubling.
    /// `LimitExceeded` if the caps reach their [limit](crate::limits).
    ///
    /// | An error of `job` | What happens |
    /// | --- | --- |
    /// | `InsufficientPrecision`, `DivisionByZero`, `Singular` | Higher caps are tried. If they do not help, it becomes `InsufficientPrecision`. |
    /// | `NotCoprime`, `NotIntegral` | Higher caps are tried. If they do not help, it is returned. |
    /// | `Domain`, `NoRoot`, `Inconsistent`; a division by an exact zero | It is returned. Higher caps are tried first after a [guess](Ring::number_of_guesses), and in `LatticeFloat`, whose roundings may be the cause. |
    /// | Any other | It is returned at once. |
    ///
    /// # Panics
    ///
    /// If `job` keeps panicking for another reason than a lack of digits.
    pub fn run_to_precision(
        &self,
        wanted: i64,
        mut job: impl FnMut(&Ring) -> Result<Vec<Padic>, Error>,
    ) -> Result<Vec<Padic>, Error> {
        let mut ring = self.clone().build()?;
        let (mut last, mut best, mut stalled) = (None, None, 0);
        loop {
            let shortfall = match attempt(&ring, wanted, last.as_ref(), &mut job)? {
                Attempt::Done(outputs) => return Ok(outputs),
                Attempt::Short(shortfall) => shortfall,
            };
            let is_too_early = shortfall.patience == PATIENCE
                && ring.relative_cap() < wanted.min(MOST_UNCOUNTED_CAP);
            if shortfall.progress > best {
                (best, stalled) = (shortfall.progress, 0);
            } else if !is_too_early {
                stalled += 1;
            }
            if stalled >= shortfall.patience {
                return Err(shortfall.cause.into_error(&ring, wanted));
            }
            ring = match (ring.with_doubled_caps(), &shortfall.cause) {
                (Ok(next), _) => {
                    ring.pass_watcher_to(&next);
                    next
                }
                (_, Cause::Error(error)) if !lacks_digits(error) => return Err(error.clone()),
                (Err(error), _) => {
                    return Err(error.within(&format!("cannot reach precision {wanted}")));
                }
            };
            last = Some(shortfall.cause);
        }
    }
}

enum Attempt {
    Done(Vec<Padic>),
    Short(Shortfall),
}

struct Shortfall {
    /// How far the run got; `None` if it may have got further only because it does more work at higher caps.
    progress: Option<Reach>,
    /// After how many runs without progress to give up.
    patience: u32,
    cause: Cause,
}

/// How far a run got.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    FailedAtStep(usize),
    LeastPrecision(i64),
}

enum Cause {
    Output {
        index: usize,
        precision: BigOh,
    },
    Error(Error),
    /// A panic that no lack of digits explains.
    Panic(Box<dyn Any + Send>),
}

/// Runs the job once. `last` is why the run before fell short. It fails only where no cap can help.
fn attempt(
    ring: &Ring,
    wanted: i64,
    last: Option<&Cause>,
    job: &mut impl FnMut(&Ring) -> Result<Vec<Padic>, Error>,
) -> Result<Attempt, Error> {
    // Observing costs time, so it is only done to explain a failure that was seen before.
    let is_observed = matches!(last, Some(Cause::Error(_) | Cause::Panic(_)));
    let witness = Rc::new(RefCell::new(Witness::default()));
    let observation = is_observed.then(|| ring.0.observers.observe(witness.clone()));
    // The ring is whole after a panic, and is not used again.
    let outcome = catch_panic(|| job(ring));
    drop(observation);
    if !matches!(&outcome, Ok(Err(error)) if error.kind() == ErrorKind::Interrupted) {
        ring.require_no_break()?;
    }
    let Witness { saw_capped_zero, is_last_capped, last_refusal } = witness.take();
    // A guess, or a rounding that is not tracked, may have made a number or a rank wrong.
    let may_be_wrong = (saw_capped_zero || !is_observed)
        && (ring.number_of_guesses() > 0 || ring.model().with_tracked_roundings() != ring.model());
    let may_be_mended = |error: &Error| {
        use ErrorKind::{Domain, Inconsistent, NoRoot};
        let is_about_values = matches!(error.kind(), Domain | Inconsistent | NoRoot);
        lacks_digits(error) || may_be_wrong && (is_about_values || error.is_certain())
    };
    let cause = match outcome {
        Ok(Ok(outputs)) => return judge(ring, wanted, outputs),
        Ok(Err(error)) if may_be_mended(&error) => Cause::Error(error),
        Ok(Err(error)) => return Err(error),
        Err(panic) => last_refusal.filter(may_be_mended).map_or(Cause::Panic(panic), Cause::Error),
    };
    // A message quotes the digits that were too few, so it changes if the caps limit them.
    let has_changed = matches!((last, &cause), (Some(Cause::Error(before)), Cause::Error(now))
        if before.to_string() != now.to_string());
    let points_to_caps = !is_observed || has_changed || is_last_capped;
    let patience =
        if points_to_caps || saw_capped_zero { PATIENCE } else { PATIENCE_WITHOUT_CAUSE };
    let progress = points_to_caps.then(|| Reach::FailedAtStep(ring.created_variables()));
    Ok(Attempt::Short(Shortfall { progress, patience, cause }))
}

fn judge(ring: &Ring, wanted: i64, outputs: Vec<Padic>) -> Result<Attempt, Error> {
    let settled = |x: Padic| without_unsure_digits(x.ring_if_any().unwrap_or(ring).adopt(&x)?);
    let outputs = outputs.into_iter().map(settled).collect::<Result<Vec<_>, _>>()?;
    let short = outputs.iter().enumerate().filter(|(_, x)| x.precision_absolute() < wanted);
    let worst = short.min_by_key(|(_, x)| (x.is_precision_capped(), x.precision_absolute()));
    let Some((index, output)) = worst else { return Ok(Attempt::Done(outputs)) };
    let precision = output.precision();
    let patience = match (precision.is_capped(), ring.number_of_guesses()) {
        (true, _) => PATIENCE,
        (false, 0) => 0,
        // Higher caps may change a guess, and so the output.
        (false, _) => PATIENCE_WITHOUT_CAUSE,
    };
    let progress = Some(Reach::LeastPrecision(precision.exponent));
    Ok(Attempt::Short(Shortfall { progress, patience, cause: Cause::Output { index, precision } }))
}

/// The number, cut before the digits that an untracked rounding may have reached.
fn without_unsure_digits(x: Padic) -> Result<Padic, Error> {
    if !x.is_precision_capped() {
        return Ok(x);
    }
    let sure = x.state().ball.bounds.untracked();
    if sure < x.precision().exponent {
        x.with_error(BigOh::cap(sure.max(-MAX_EXPONENT)))
    } else {
        Ok(x)
    }
}

/// Whether the error may say no more than that the digits were too few.
fn lacks_digits(error: &Error) -> bool {
    use ErrorKind::{DivisionByZero, InsufficientPrecision, NotCoprime, NotIntegral, Singular};
    let kinds = [DivisionByZero, InsufficientPrecision, NotCoprime, NotIntegral, Singular];
    kinds.contains(&error.kind()) && !error.is_certain()
}

impl Cause {
    fn into_error(self, ring: &Ring, wanted: i64) -> Error {
        let cap = ring.relative_cap();
        let reason = match self {
            Self::Output { index, precision } if precision.is_capped() => format!(
                "output {index} has stayed at precision {} up to a relative cap of {cap}",
                precision.exponent
            ),
            Self::Output { index, precision } => format!(
                "the inputs give output {index} only precision {}, whatever the caps; give them \
                 more digits",
                precision.exponent
            ),
            Self::Error(error)
                if !lacks_digits(&error)
                    || matches!(error.kind(), ErrorKind::NotCoprime | ErrorKind::NotIntegral) =>
            {
                return error;
            }
            Self::Error(error) => format!(
                "up to a relative cap of {cap} the job fails at the same step, so the inputs seem \
                 to have too few digits: {error}"
            ),
            Self::Panic(payload) => resume_unwind(payload),
        };
        Error::new(
            ErrorKind::InsufficientPrecision,
            format!("cannot reach precision {wanted}: {reason}"),
        )
    }
}

/// Looks for signs that the caps are why a run fails.
#[derive(Default)]
struct Witness {
    /// Whether the caps left some number with no digit.
    saw_capped_zero: bool,
    is_last_capped: bool,
    /// The error of the last step, if it was refused.
    last_refusal: Option<Error>,
}

impl Observer for Witness {
    fn created(&mut self, Step { result, .. }: &Step<'_>) {
        self.is_last_capped =
            result.source == Source::Cap || !is_finite(result.ball.bounds.precision);
        self.saw_capped_zero |=
            self.is_last_capped && result.is_doubtful() && !result.is_surely_zero();
        self.last_refusal = None;
    }

    fn deleted(&mut self, _: Id) {}

    fn tested(&mut self, _: Origin, _: &State) {}

    fn refused(&mut self, origin: Origin, error: &Error) {
        self.last_refusal = Some(error.clone().at(origin));
    }
}
