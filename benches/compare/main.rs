//! Runs the workloads beside SageMath, checks that the digits agree, and prints tables of ratios:
//! `cargo bench --bench compare`. Run it on an idle machine.

mod sage;
#[path = "../support/mod.rs"]
mod support;
mod table;

use std::process::Command;
use std::time::{Duration, Instant};

use sage::Sage;
use support::{CHARPOLY, HORNER, LARGE_CHARPOLY, OVERWRITING, SMALL, SOMOS, Style, Workload};
use table::{Tables, Target};
use zpl_runtime::Model::{self, Interval, LatticeCap, LatticeFloat, LatticeProved};

const LATTICE_MODELS: [Model; 3] = [LatticeFloat, LatticeCap, LatticeProved];

/// The answers of the workloads that SageMath's lattices cannot finish, from exact differentials.
const LARGE_CHARPOLY_DIGITS: &str = "186307844 + O(2^30)";
const LARGE_EUCLID_DIGITS: &str = "1399218211/7^2 + O(7^9)";

/// The workloads whose memory is measured, each in a process of its own.
const WEIGHED: [Workload; 5] = [
    LARGE_CHARPOLY,
    Workload { n: 200_000, ..SOMOS },
    Workload { n: 2_000_000, ..SOMOS },
    Workload { n: 200_000, ..HORNER },
    Workload { n: 2_000_000, ..HORNER },
];

struct Timing {
    time: Duration,
    digits: String,
}

/// The best of as many runs as fit in a third of a second, and of three at least.
fn best_of<S>(setup: impl Fn() -> S, run: impl Fn(&S) -> Option<String>) -> Option<Timing> {
    let start = Instant::now();
    let mut runs = Vec::new();
    while runs.len() < 3 || start.elapsed() < Duration::from_millis(333) {
        let state = setup();
        let start = Instant::now();
        let digits = run(&state)?;
        runs.push(Timing { time: start.elapsed(), digits });
    }
    runs.into_iter().min_by_key(|timing| timing.time)
}

/// `None` if a division is refused.
fn try_ours(workload: Workload, model: Model, style: Style) -> Option<Timing> {
    best_of(|| workload.ring(model), |ring| workload.run(ring, style).ok())
}

fn ours(workload: Workload, model: Model) -> Timing {
    try_ours(workload, model, Style::Annotated)
        .unwrap_or_else(|| panic!("{model} refuses {workload}"))
}

fn against_sage(tables: &mut Tables, sage: &Sage) {
    let columns = ["Workload", "ZpLF", "LatticeFloat", "ZpLC", "LatticeCap", "LatticeProved"];
    tables.start("Times faster than SageMath's lattices (target: 1000, and 50 at p=101)", &columns);
    for workload in SMALL {
        let target = Target::AtLeast(if workload.p == 101 { 50.0 } else { 1000.0 });
        let mut cells = vec![workload.to_string()];
        for models in [&LATTICE_MODELS[..1], &LATTICE_MODELS[1..]] {
            let theirs = sage.time(workload, models[0]).expect("SageMath's lattices finish");
            cells.push(table::time(theirs.time));
            for &model in models {
                let ours = ours(workload, model);
                assert_eq!(ours.digits, theirs.digits, "{model} on {workload}");
                cells.push(tables.ratio(theirs.time, ours.time, ours.time, target));
            }
        }
        tables.row(cells);
    }

    tables.start(
        "Times faster than SageMath's intervals (target: 5)",
        &["Workload", "ZpCR", "Interval"],
    );
    for workload in SMALL.into_iter().chain([LARGE_CHARPOLY]).chain(OVERWRITING) {
        let cells =
            match (sage.time(workload, Interval), try_ours(workload, Interval, Style::Annotated)) {
                (Some(theirs), Some(ours)) => {
                    assert_eq!(ours.digits, theirs.digits, "Interval on {workload}");
                    [
                        table::time(theirs.time),
                        tables.ratio(theirs.time, ours.time, ours.time, Target::AtLeast(5.0)),
                    ]
                }
                (None, None) => ["refuses".into(), "refuses".into()],
                _ => panic!("only one of SageMath and Interval refuses {workload}"),
            };
        tables.row([workload.to_string()].into_iter().chain(cells));
    }
}

fn against_the_floor(tables: &mut Tables) {
    let floor = best_of(|| (), |()| Some(support::floor())).expect("the floor refuses nothing");
    assert_eq!(floor.digits, LARGE_CHARPOLY_DIGITS);
    let title = format!(
        "Times slower than the bare loop, which takes {} on {LARGE_CHARPOLY} (targets: 3, 15, 15; 500 MB)",
        table::time(floor.time)
    );
    tables.start(&title, &["Model", "Time", "Peak memory"]);
    for model in LATTICE_MODELS {
        let ours = ours(LARGE_CHARPOLY, model);
        assert_eq!(ours.digits, LARGE_CHARPOLY_DIGITS, "{model}");
        let target = Target::AtMost(if model == LatticeFloat { 3.0 } else { 15.0 });
        let time = tables.ratio(ours.time, floor.time, ours.time, target);
        let memory =
            peak_megabytes(0, model).map(|peak| tables.judge(peak, " MB", Target::AtMost(500.0)));
        tables.row([model.to_string(), time, memory.unwrap_or("unknown".into())]);
    }
}

fn against_floats(tables: &mut Tables) {
    let columns = ["Workload", "LatticeFloat", "LatticeCap", "LatticeProved"];
    tables.start(
        "Times slower than LatticeFloat, where old variables are overwritten (target: 20)",
        &columns,
    );
    for workload in OVERWRITING {
        let float = ours(workload, LatticeFloat);
        assert!(workload != OVERWRITING[1] || float.digits == LARGE_EUCLID_DIGITS);
        let cells = [LatticeCap, LatticeProved].map(|model| {
            let ours = ours(workload, model);
            assert_eq!(ours.digits, float.digits, "{model} on {workload}");
            tables.ratio(ours.time, float.time, ours.time, Target::AtMost(20.0))
        });
        tables.row([workload.to_string(), table::time(float.time)].into_iter().chain(cells));
    }
}

fn against_operators(tables: &mut Tables) {
    let columns = ["Workload", "LatticeFloat", "LatticeCap", "LatticeProved"];
    tables
        .start("Times faster with the attribute than with plain operators (target: 1.5)", &columns);
    for workload in [SOMOS, CHARPOLY] {
        let cells = LATTICE_MODELS.map(|model| {
            let plain = try_ours(workload, model, Style::Operators).expect("the lattices finish");
            let ours = ours(workload, model);
            assert_eq!(ours.digits, plain.digits, "{model} on {workload}");
            tables.ratio(plain.time, ours.time, ours.time, Target::AtLeast(1.5))
        });
        tables.row([workload.to_string()].into_iter().chain(cells));
    }
}

fn growth(tables: &mut Tables) {
    let columns = ["Workload", "LatticeFloat", "LatticeCap", "LatticeProved"];
    tables.start(
        "Ten times the steps: the time (target: 12), and the peak memory before and after",
        &columns,
    );
    for short in [1, 3] {
        let cells = LATTICE_MODELS.map(|model| {
            let [before, after] = [short, short + 1].map(|i| ours(WEIGHED[i], model).time);
            let time = tables.judge(after.div_duration_f64(before), "×", Target::AtMost(12.0));
            match [short, short + 1].map(|i| peak_megabytes(i, model)) {
                [Some(before), Some(after)] => {
                    // Resident memory differs by a few pages from one start to the next.
                    format!(
                        "{time}, {before:.2} MB, {}",
                        tables.judge(after, " MB", Target::AtMost(before + 0.3))
                    )
                }
                _ => time,
            }
        });
        tables.row([WEIGHED[short].to_string()].into_iter().chain(cells));
    }
}

/// The peak resident memory of a process that runs `WEIGHED[workload]`; known on Linux.
fn peak_megabytes(workload: usize, model: Model) -> Option<f64> {
    let program = std::env::current_exe().ok()?;
    let output = Command::new(program)
        .args(["--weigh", &workload.to_string(), &model.to_string()])
        .output()
        .ok()?;
    let status = String::from_utf8(output.stdout).ok()?;
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?;
    Some(kilobytes.trim().parse::<f64>().ok()? / 1024.0)
}

fn weigh(workload: &str, model: &str) {
    let workload = WEIGHED[workload.parse::<usize>().expect("an index")];
    let model =
        LATTICE_MODELS.into_iter().find(|known| known.to_string() == model).expect("a model");
    workload.run(&workload.ring(model), Style::Annotated).expect("the lattices finish");
    print!("{}", std::fs::read_to_string("/proc/self/status").unwrap_or_default());
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, workload, model] = arguments.as_slice()
        && flag == "--weigh"
    {
        return weigh(workload, model);
    }
    let mut tables = Tables::default();
    match Sage::find() {
        Ok(sage) => against_sage(&mut tables, &sage),
        Err(advice) => eprintln!("{advice}"),
    }
    against_the_floor(&mut tables);
    against_floats(&mut tables);
    against_operators(&mut tables);
    growth(&mut tables);
    println!("\nAll digits agree. Targets missed: {}.", tables.misses);
}
