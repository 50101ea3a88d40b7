//! Times the library beside FLINT, PARI and SageMath, checks that the digits of the last two agree, and
//! prints tables of ratios: `cargo bench --bench compare`. Run it on an idle machine.
//!
//! After `--`, one of `flint`, `pari`, `factor`, `sketch`, `sage`, `extensions`, `snapshots` and `lattices`
//! runs that part alone. After `flint` or `pari`, words such as `inverse` or `300` choose its rows.

mod blocks;
mod extensions;
mod factor;
mod flint;
mod gp;
mod jobs;
mod memory;
mod pari;
mod sage;
mod sketch;
mod snapshots;
#[path = "../support/mod.rs"]
mod support;
mod table;
mod timing;
mod workloads;

use flint::Flint;
use gp::Gp;
use sage::Sage;

/// A part of the benchmark, given the words after its name. The error is advice on what to install.
type Part = fn(&[String]) -> Result<(), String>;

const PARTS: [(&str, Part); 8] = [
    ("flint", |words| Flint::build().map(|flint| blocks::against_flint(&flint, words))),
    ("pari", |words| Gp::start().map(|gp| pari::against_pari(gp, words))),
    ("factor", |_| Gp::start().map(factor::against_pari)),
    ("sketch", |_| {
        sketch::against_intervals();
        Ok(())
    }),
    ("sage", |_| Sage::find().map(|sage| workloads::against_sage(&sage))),
    ("extensions", |_| Sage::find().map(|sage| extensions::against_sage(&sage))),
    ("snapshots", |_| snapshots::of_inverses().map_err(|error| error.to_string())),
    ("lattices", |_| {
        workloads::among_lattices();
        Ok(())
    }),
];

fn main() {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let (chosen, words) = arguments.split_at(arguments.len().min(1));
    if chosen == [memory::FLAG] {
        return memory::weigh(words);
    }
    let parts: Vec<_> =
        PARTS.iter().filter(|(name, _)| chosen.iter().all(|it| it == name)).collect();
    assert!(!parts.is_empty(), "the parts are {:?}", PARTS.map(|(name, _)| name));
    for (name, part) in parts {
        part(words).unwrap_or_else(|advice| eprintln!("\n`{name}` is left out. {advice}"));
    }
}
