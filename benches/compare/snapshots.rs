//! What a checkpoint costs, beside the work that it saves.

use cpu_time::ProcessTime;
use zpl_runtime::prelude::*;
use zpl_runtime::{Random, Snapshot};

use crate::table;
use crate::timing::Timing;

/// The result, and its processor time as a cell.
fn timed<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<(T, String), Error> {
    let start = ProcessTime::now();
    Ok((work()?, table::time(&Timing { time: start.elapsed(), digits: String::new() })))
}

pub fn of_inverses() -> Result<(), Error> {
    let columns = ["Numbers", "Inverse", "`save`", "Write", "Read", "`load`", "Text"];
    table::start("Snapshots in LatticeProved", &columns);
    let lattice = |p| Ring::qp(p, Model::LatticeProved);
    for (name, builder, n, with_matrix) in [
        ("inverse, exact lattice", lattice(7), 50, false),
        ("matrix and inverse, exact lattice", lattice(7), 40, true),
        ("matrix and inverse, sketched", lattice(7).sketched(1), 300, true),
        ("matrix and inverse, sketched, p = 2", lattice(2).sketched(1), 300, true),
    ] {
        let (ring, random) = (builder.build()?, &mut Random::new(1));
        let m = Matrix::from_fn(&ring, n, n, |_, _| ring.random_element(random, 20))?;
        let (inverse, compute) = timed(|| m.inverse())?;
        let xs = [inverse.entries(), if with_matrix { m.entries() } else { &[] }].concat();
        let (snapshot, save) = timed(|| ring.save(&xs))?;
        let (text, write) = timed(|| Ok(snapshot.to_string()))?;
        let (snapshot, read) = timed(|| text.parse::<Snapshot>())?;
        let (loaded, load) = timed(|| snapshot.builder().build()?.load(&snapshot))?;
        assert!(
            loaded.iter().zip(&xs).all(|(a, b)| a.precision_absolute() == b.precision_absolute())
        );
        let size = format!("{:.1} MB", text.len() as f64 / 1e6);
        table::row([format!("{n}×{n} {name}"), compute, save, write, read, load, size]);
    }
    Ok(())
}
