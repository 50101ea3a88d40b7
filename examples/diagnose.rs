//! Where SOMOS-4 loses its digits in interval arithmetic, and how many a lattice needs to keep them.
//!
//! Run it with `cargo run --release --all-features --example diagnose`. It also writes
//! `target/diagnose.html`.

use std::fs;
use std::path::Path;

use zpl_runtime::diagnose::{least_relative_cap, sensitivity};
use zpl_runtime::prelude::*;

const LAST_TERM: usize = 100;
const HIGHEST_CAP: i64 = 64;

/// The four terms that end with term `n`, counted from 0.
#[track_precision]
fn somos4(start: [Padic; 4], n: usize) -> Result<[Padic; 4], Error> {
    let [mut a, mut b, mut c, mut d] = start;
    for _ in 4..=n {
        let next = ((b * d + c * c) / a)?;
        (a, b, c, d) = (b, c, d, next);
    }
    Ok([a, b, c, d])
}

fn start(ring: &Ring) -> [Padic; 4] {
    [1, 1, 1, 3].map(|u| ring.approx(u, 15))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let settings = Ring::zp(2, Model::LatticeCap).print_mode(PrintMode::Digits);
    let z2 = settings.clone().relative_cap(30).build()?;

    let recording = z2.record(|| somos4(start(&z2), LAST_TERM));
    let (terms, mut report) = (recording.outcome??, recording.report);
    println!("term {LAST_TERM} is {}\n", terms[3]);
    #[cfg(feature = "optional")]
    report.print()?;
    #[cfg(not(feature = "optional"))]
    println!("{report}\n(`--all-features` adds the warnings, in the style of rustc's messages.)");

    let advice = least_relative_cap(&settings, HIGHEST_CAP, |ring| {
        somos4(start(ring), LAST_TERM).map(|[.., last]| [last])
    })?;
    println!("\n{advice}");

    // The inputs must outlive the run for their derivatives to be read.
    let inputs = start(&z2);
    let [.., last] = somos4(inputs.clone(), LAST_TERM)?;
    println!("{}", sensitivity(&inputs, [&last])?);

    let labels = (LAST_TERM - 3..).map(|n| format!("term {n}"));
    report.add_lattice("The last four terms", labels.zip(&terms))?;
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target");
    let page = folder.join("diagnose.html");
    fs::create_dir_all(folder)?;
    fs::write(&page, report.to_html("SOMOS-4 from 1, 1, 1, 3"))?;
    println!("\nwrote {}", page.display());
    Ok(())
}
