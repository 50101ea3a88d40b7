//! Watching long work, and stopping it.
//!
//! A watcher is first called a tenth of a second after it is set. To have that moment fall inside a short
//! job, a test sleeps until just before it, and then repeats the job until the watcher has been called.

#[path = "support/jobs.rs"]
mod jobs;
#[path = "support/trials.rs"]
mod trials;

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow::{Break, Continue};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::{Duration, Instant};

use jobs::{JOBS, Job, Outcome};
use zpl_runtime::diagnose::least_relative_cap;
use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, Extension, Progress, Random, RingBuilder};

const FIRST_CALL: Duration = Duration::from_millis(100);

/// Every model, and two sketches. One ring has residues that are longer than a word.
fn builders() -> Vec<RingBuilder> {
    let plain = Model::ALL.iter().map(|&model| Ring::qp(7, model));
    let sketched =
        [Model::LatticeCap, Model::LatticeProved].map(|model| Ring::qp(7, model).sketched(16));
    plain.chain(sketched).chain([Ring::qp(7, Model::Interval).relative_cap(200)]).collect()
}

fn printed(outcome: Outcome) -> String {
    format!("{:?}", outcome.map_err(|error| error.kind()))
}

/// One job in one ring, with what it prints when nothing disturbs it.
struct Trial<'a> {
    job: &'a Job,
    seed: u64,
    ring: Ring,
    expected: String,
    /// How long to sleep, so that the watcher is called at a random moment of the job.
    sleep: Duration,
}

impl Trial<'_> {
    fn run(&self) -> Outcome {
        self.job.run(&self.ring, self.job.size, self.seed)
    }

    fn name(&self) -> String {
        format!("{} in {}, seed {}", self.job.name, self.ring, self.seed)
    }
}

/// The jobs mostly sleep, so each has a thread.
fn each_trial(check: fn(Trial<'_>)) {
    let trials = |job: &Job| {
        for ((seed, mut rng), builder) in trials::seeds(7).zip(builders().iter().cycle()) {
            let (calm, start) = (builder.clone().build().unwrap(), Instant::now());
            let outcome = job.run(&calm, job.size, seed);
            let sleep = FIRST_CALL - start.elapsed().min(FIRST_CALL).mul_f64(rng.f64());
            check(Trial {
                job,
                seed,
                ring: builder.clone().build().unwrap(),
                expected: printed(outcome),
                sleep,
            });
        }
    };
    std::thread::scope(|scope| JOBS.iter().for_each(|job| drop(scope.spawn(move || trials(job)))));
}

/// Sets a watcher that says `Break` once, and counts its calls.
fn break_once(ring: &Ring) -> Rc<Cell<usize>> {
    let calls = Rc::new(Cell::new(0));
    let seen = calls.clone();
    ring.set_watcher(
        move |_| if seen.replace(seen.get() + 1) == 0 { Break(()) } else { Continue(()) },
    );
    calls
}

#[test]
fn a_job_that_is_interrupted_and_run_again_prints_the_digits_of_an_undisturbed_run() {
    each_trial(|trial| {
        let older = trial.ring.approx(3, 10);
        let calls = break_once(&trial.ring);
        std::thread::sleep(trial.sleep);
        let is_interrupted =
            |outcome: Outcome| outcome.is_err_and(|it| it.kind() == ErrorKind::Interrupted);
        while !is_interrupted(trial.run()) {
            assert_eq!(calls.get(), 0, "{}: a job went on after a break", trial.name());
        }
        assert_eq!((calls.get(), trial.ring.live_variables()), (1, 1), "{}", trial.name());
        assert_eq!(printed(trial.run()), trial.expected, "{}", trial.name());
        assert_eq!((&older * &older).to_string(), "2 + 7 + O(7^10)");
    });
}

#[test]
fn a_watcher_may_compute_and_drop_numbers_in_the_middle_of_a_job() {
    each_trial(|trial| {
        let ring = &trial.ring;
        let matrix =
            ring.parse_matrix("[[1 + O(7^9), 2 + O(7^9)], [3 + O(7^9), 4 + O(7^9)]]").unwrap();
        let (mut doomed, zero) = (Some(matrix.inverse().unwrap()), ring.parse("O(7^3)").unwrap());
        let square = (&zero * &zero).to_string();
        let has_run = Rc::new(Cell::new(false));
        let seen = has_run.clone();
        ring.set_watcher(move |_| {
            drop(doomed.take());
            assert_eq!(matrix.determinant().unwrap().lift().unwrap(), (7_i64.pow(9) - 2).into());
            assert_eq!((&zero * &zero).to_string(), square, "the watcher has its ring's own model");
            let error = zero.checked_div(&zero).unwrap_err().to_string();
            assert!(error.contains(&format!("{}:{}:", file!(), line!() - 1)), "{error}");
            seen.set(true);
            Continue(())
        });
        std::thread::sleep(trial.sleep);
        while !has_run.get() {
            assert_eq!(printed(trial.run()), trial.expected, "{}", trial.name());
        }
        ring.clear_watcher();
        assert_eq!(ring.live_variables(), 0, "{}", trial.name());
    });
}

#[test]
fn a_field_is_whole_after_an_interruption_that_fell_while_it_filled_its_tables() {
    let conjugate =
        |field: &Extension| field.generator().add_bigoh(8).frobenius().map(|z| z.to_string());
    for (seed, mut rng) in trials::seeds(6) {
        let ring = Ring::qp(5, Model::LatticeProved).build().unwrap();
        let new = || Extension::unramified(&ring, 12, "a").unwrap();
        let (expected, mut fields) =
            (conjugate(&new()).unwrap(), Vec::from_iter((0..4).map(|_| new())));
        break_once(&ring);
        std::thread::sleep(FIRST_CALL - Duration::from_micros(rng.u64(..2000)));
        let field = loop {
            let Some(field) = fields.pop().or_else(|| Extension::unramified(&ring, 12, "a").ok())
            else {
                break new();
            };
            if conjugate(&field).is_err() {
                break field;
            }
        };
        assert_eq!(conjugate(&field).unwrap(), expected, "seed {seed}");
    }
}

fn q7() -> Ring {
    Ring::qp(7, Model::LatticeProved).build().unwrap()
}

#[test]
fn operators_panic_at_the_programs_line_if_no_call_can_return_the_error() {
    let ring = q7();
    let mut x = ring.approx(3, 10);
    break_once(&ring);
    let line = line!() + 3;
    let panic = catch_unwind(AssertUnwindSafe(|| {
        loop {
            x = &x * 1;
        }
    }));
    let message = *panic.unwrap_err().downcast::<String>().unwrap();
    assert!(
        message.starts_with("interrupted") && message.contains(&format!(":{line}:")),
        "{message}"
    );
    assert_eq!((x * 2).to_string(), "6 + O(7^10)");
    assert_eq!(ring.live_variables(), 0);
}

#[test]
fn operators_on_elements_leave_a_break_to_the_next_checked_call() {
    let ring = q7();
    let z = Extension::unramified(&ring, 3, "a").unwrap().generator();
    let calls = break_once(&ring);
    while calls.get() == 0 {
        drop(&z * &z + z.powi(2));
    }
    assert_eq!(z.checked_mul(&z).unwrap_err().kind(), ErrorKind::Interrupted);
    assert!(z.checked_mul(&z).is_ok());
}

#[test]
fn clearing_the_watcher_forgets_its_break() {
    let ring = q7();
    let (x, calls) = (ring.approx(3, 10), break_once(&ring));
    while calls.get() == 0 {
        drop(&x * &x);
    }
    ring.clear_watcher();
    assert!(x.checked_mul(&x).is_ok());
    assert_eq!(Rc::strong_count(&calls), 1, "the watcher is dropped");
}

/// A call of the library that goes on until it is stopped.
fn endless(ring: &Ring) -> Result<Polynomial, Error> {
    let x = ring.approx(3, 10);
    Polynomial::new(ring, std::iter::repeat_with(|| &x * &x).filter(|_| false))
}

#[test]
fn a_watcher_may_clear_itself_and_still_stop_the_work() {
    let ring = q7();
    let own = ring.clone();
    ring.set_watcher(move |_| {
        own.clear_watcher();
        Break(())
    });
    let error = endless(&ring).unwrap_err();
    assert_eq!((error.kind(), ring.live_variables()), (ErrorKind::Interrupted, 0));
    assert!(error.to_string().contains(file!()), "{error}");
}

#[test]
fn a_watchers_panic_reaches_the_program_and_leaves_the_watcher_set() {
    let (ring, mut is_first) = (q7(), true);
    ring.set_watcher(move |_| {
        assert!(!std::mem::take(&mut is_first), "the watcher's own");
        Break(())
    });
    let panic = catch_unwind(|| endless(&ring)).unwrap_err();
    assert_eq!(panic.downcast_ref::<&str>(), Some(&"the watcher's own"));
    assert_eq!(endless(&ring).unwrap_err().kind(), ErrorKind::Interrupted);
    assert_eq!(ring.live_variables(), 0);
}

#[test]
fn progress_names_the_programs_call_and_counts_its_steps_and_its_fraction() {
    let ring = Ring::qp(7, Model::LatticeFloat).sketched(1).build().unwrap();
    let random = &mut Random::new(1);
    let mut square =
        |n| Matrix::from_fn(&ring, n, n, |_, _| ring.random_element(random, 10)).unwrap();
    let seen = Rc::new(RefCell::new(Vec::<Progress>::new()));
    let log = seen.clone();
    ring.set_watcher(move |progress| {
        if progress.operation() == Some("determinant") && progress.fraction() > Some(0.0) {
            log.borrow_mut().push(progress.clone());
        }
        if log.borrow().len() < 2 { Continue(()) } else { Break(()) }
    });
    let is_stopped = |n: &usize| {
        seen.borrow_mut().clear();
        square(*n).determinant().is_err()
    };
    [100, 200, 400, 800].into_iter().find(is_stopped).expect("one takes a quarter of a second");
    let [first, second] = &seen.borrow()[..] else { panic!("two calls had a fraction") };
    assert!(0 < first.steps() && first.steps() < second.steps());
    let [early, late] = [first, second].map(|progress| progress.fraction().unwrap());
    assert!(early <= late && late <= 1.0, "{early}, {late}");
}

#[test]
fn a_recording_sees_an_interrupted_call_and_what_the_watcher_did() {
    let ring = q7();
    let x = ring.approx(3, 10);
    ring.set_watcher(move |_| {
        drop(&x * 49);
        Break(())
    });
    let line = line!() - 3;
    let recording = ring.record(|| endless(&ring));
    assert_eq!(recording.outcome.unwrap().unwrap_err().kind(), ErrorKind::Interrupted);
    assert!(recording.report.sites.iter().any(|site| site.place.line == line));
}

#[test]
fn a_break_ends_all_the_runs_to_a_precision() {
    type Work = fn(&Ring) -> Result<Vec<Padic>, Error>;
    let returns: Work = |ring| endless(ring).map(|_| Vec::new());
    let swallows: Work = |ring| Ok(vec![endless(ring).map_or(ring.one(), |_| ring.zero())]);
    let panics: Work = |ring| Ok(vec![endless(ring).unwrap().coefficient(0)]);
    for work in [returns, swallows, panics] {
        let mut runs = 0;
        let outcome = Ring::qp(7, Model::LatticeProved).run_to_precision(1000, |ring| {
            runs += 1;
            if runs > 1 {
                return work(ring);
            }
            ring.set_watcher(|_| Break(()));
            Ok(Vec::from_iter(ring.checked_exact(1)))
        });
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Interrupted);
        assert!(runs <= 2, "the second ring has the first one's watcher");
    }
}

#[test]
fn a_break_ends_the_search_for_the_least_cap() {
    let mut runs = 0;
    let outcome = least_relative_cap(&Ring::qp(7, Model::LatticeProved), 64, |ring| {
        runs += 1;
        if runs > 1 {
            break_once(ring);
            endless(ring)?;
        }
        Ok([ring.approx(3, 10)])
    });
    assert_eq!((outcome.unwrap_err().kind(), runs), (ErrorKind::Interrupted, 2));
}
