//! How long a watcher goes uncalled, and how soon its `Break` ends the work:
//! `cargo bench --bench watcher -- WORDS`, for the jobs whose names have all the words.
//!
//! Each job grows until it takes a second, in several rings. It then runs once more, and is stopped midway.
//! The times are processor times.

#[path = "../tests/support/jobs.rs"]
mod jobs;

use std::cell::Cell;
use std::ops::ControlFlow;
use std::rc::Rc;
use std::time::Duration;

use cpu_time::ThreadTime;
use jobs::{JOBS, Job};
use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, RingBuilder};

const LONG: Duration = Duration::from_secs(1);

struct Run {
    time: Duration,
    /// The longest time without a call of the watcher.
    silence: Duration,
    /// From the `Break` to the error, if there was one.
    stop: Option<Duration>,
    has_failed: bool,
}

fn run(job: &Job, builder: &RingBuilder, size: usize, stop_after: Duration) -> Run {
    let (ring, start) = (builder.clone().build().unwrap(), ThreadTime::now());
    let (last, silence) = (Rc::new(Cell::new(start)), Rc::new(Cell::new(Duration::ZERO)));
    let (seen, longest) = (last.clone(), silence.clone());
    ring.set_watcher(move |_| {
        longest.set(longest.get().max(seen.replace(ThreadTime::now()).elapsed()));
        if start.elapsed() < stop_after {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
    let outcome = job.run(&ring, size, 1);
    let (time, rest) = (start.elapsed(), last.get().elapsed());
    let is_stopped = outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Interrupted);
    let silence = if is_stopped { silence.get() } else { silence.get().max(rest) };
    Run {
        time,
        silence,
        stop: is_stopped.then_some(rest),
        has_failed: outcome.is_err() && !is_stopped,
    }
}

fn main() {
    let words: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    let rings = [
        ("interval", Ring::qp(7, Model::Interval)),
        ("sketch", Ring::qp(7, Model::LatticeProved).sketched(1)),
        ("lattice", Ring::qp(7, Model::LatticeProved)),
        ("wide", Ring::qp(7, Model::Interval).relative_cap(50_000)),
    ];
    println!("{:32}{:>10}{:>10}{:>10}{:>10}  (ms)", "job", "size", "time", "silence", "stop");
    for (job, (kind, builder)) in
        JOBS.iter().flat_map(|job| rings.iter().map(move |ring| (job, ring)))
    {
        let name = format!("{} {kind}", job.name);
        if !words.iter().all(|word| name.contains(word)) {
            continue;
        }
        let mut size = if *kind == "wide" { job.size.min(4) } else { job.size };
        let mut whole = run(job, builder, size, 3 * LONG);
        while whole.time < LONG && job.size > 1 && !whole.has_failed {
            let larger = if whole.time < LONG / 20 { 2 * size } else { size + size.div_ceil(2) };
            match run(job, builder, larger, 3 * LONG) {
                Run { has_failed: true, .. } => break,
                next => (size, whole) = (larger, next),
            }
        }
        if whole.time > LONG / 5 {
            let stop = whole.stop.or_else(|| run(job, builder, size, whole.time / 2).stop);
            let [time, silence, stop] =
                [whole.time, whole.silence, stop.unwrap_or_default()].map(|it| it.as_millis());
            println!("{name:32}{size:10}{time:10}{silence:10}{stop:10}");
        }
    }
}
