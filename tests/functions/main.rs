//! Functions of numbers, roots of polynomials and power series.

#[path = "../support/cases.rs"]
mod cases;
#[path = "../support/draw.rs"]
mod draw;
#[path = "../support/rational.rs"]
mod rational;
#[path = "../support/trials.rs"]
mod trials;

mod containment;
mod custom;
mod elementary;
mod extremes;
mod long;
mod oracle;
mod partial;
mod relations;
mod roots;
mod series;
mod special;
mod trial;

use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, ErrorKind};

/// Q_p in terse mode with the default caps.
fn ring(p: impl Into<BigInt>, model: Model) -> Ring {
    cases::build(Ring::qp(p, model).print_mode(PrintMode::Terse))
}

/// The same in every model.
fn rings(p: u64) -> impl Iterator<Item = Ring> {
    Model::ALL.iter().map(move |&model| ring(p, model))
}

fn kind<T: std::fmt::Debug>(result: Result<T, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

fn text(result: Result<impl ToString, Error>) -> String {
    result.unwrap().to_string()
}
