//! Finite extensions of Q_p.

#[path = "../support/cases.rs"]
mod cases;
#[allow(dead_code)]
#[path = "../support/rational.rs"]
mod rational;
#[path = "../support/trials.rs"]
mod trials;

mod algebra;
mod attribute;
mod calls;
mod elements;
mod errors;
mod galois;
mod generic;
mod large;
#[cfg_attr(not(feature = "optional"), allow(dead_code))]
mod oracle;
mod reference;
mod residues;
#[cfg(feature = "optional")]
mod suite;
mod text;
mod towers;

use zpl_runtime::Extension;
use zpl_runtime::prelude::*;

/// The field of a root `a` of `modulus`, over Q_p with this relative cap.
fn field(p: u32, modulus: &str, model: Model, cap: i64) -> Extension {
    let ring = cases::build(Ring::qp(p, model).relative_cap(cap));
    Extension::new(&ring.parse_polynomial(modulus).unwrap(), "a").unwrap()
}

/// An unramified field, a tame one, a wild one and a mixed one, the last with no integral power basis.
fn fields(model: Model) -> [Extension; 4] {
    [(5, "x^3 + 3*x + 3"), (5, "x^2 - 5"), (2, "x^2 + 2*x + 2"), (3, "x^4 - 3*x^2 + 18")]
        .map(|(p, modulus)| field(p, modulus, model, 30))
}
