//! Recordings, their reports and the advice functions.

#[expect(dead_code, reason = "only the rationals are needed here")]
#[path = "../support/rational.rs"]
mod rational;

mod advice;
mod figures;
#[cfg(feature = "optional")]
mod json;
mod memory;
mod recording;
#[cfg(feature = "optional")]
mod rendering;
mod warnings;

use zpl_runtime::diagnose::{Report, Site};
use zpl_runtime::prelude::*;

const LATTICE_MODELS: [Model; 3] = [Model::LatticeCap, Model::LatticeFloat, Model::LatticeProved];
const SOMOS_STEP: &str = "(b * d + c * c) / a";

fn ring(p: i64, model: Model) -> Ring {
    Ring::qp(p, model).relative_cap(30).build().unwrap()
}

fn somos_start(ring: &Ring) -> [Padic; 4] {
    [1, 1, 1, 3].map(|u| ring.approx(u, 15))
}

#[track_precision]
fn somos4(start: [Padic; 4], n: usize) -> Padic {
    let [mut a, mut b, mut c, mut d] = start;
    for _ in 4..=n {
        (a, b, c, d) = (b, c, d, (b * d + c * c) / a);
    }
    d
}

fn somos_report(model: Model, n: usize) -> Report {
    let z2 = ring(2, model);
    z2.record(|| somos4(somos_start(&z2), n)).report
}

/// The site of an annotated expression.
fn site<'a>(report: &'a Report, expression: &str) -> &'a Site {
    let is_it = |site: &&Site| site.place.expression.as_deref() == Some(expression);
    report.sites.iter().find(is_it).unwrap()
}
