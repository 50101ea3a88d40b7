use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: Padic) -> Padic {
    x * + x
}

fn main() {}
