//! Rings, numbers and the tracker.

#[path = "../support/cases.rs"]
mod cases;
#[path = "../support/draw.rs"]
mod draw;
#[path = "../support/rational.rs"]
mod rational;
#[path = "../support/trials.rs"]
mod trials;

mod caps;
mod checkpoints;
mod floats;
mod fusion;
mod lifetimes;
mod numbers;
mod oracle;
mod paper;
mod program;
mod properties;
mod reference;
mod saving;
mod sketches;
mod snapshot_files;
mod snapshot_text;

use zpl_runtime::prelude::*;

use crate::rational::Rational;

const LATTICE_MODELS: [Model; 3] = [Model::LatticeCap, Model::LatticeFloat, Model::LatticeProved];

/// The entries of the precision lattice, as it prints.
fn lattice_entries<'a>(ring: &Ring, xs: impl IntoIterator<Item = &'a Padic>) -> Vec<Vec<Rational>> {
    let text = ring.precision_lattice(xs).unwrap().to_string();
    let entries = |row: &str| {
        row.trim_matches(['[', ']'])
            .split_whitespace()
            .map(|entry| entry.parse().unwrap())
            .collect()
    };
    text.lines().filter(|&row| row != "[]").map(entries).collect()
}
