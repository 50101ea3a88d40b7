use zpl_runtime::prelude::*;

#[track_precision(crate = padics)]
pub fn f(x: Padic) -> Padic {
    x * x + x
}

fn main() {}
