use zpl_runtime::prelude::*;

#[track_precision(p = 7)]
pub fn f(x: Padic) -> Padic {
    x * x + x
}

fn main() {}
