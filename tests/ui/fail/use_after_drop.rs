use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: Padic) -> Padic {
    drop(x);
    x * x + 1
}

fn main() {}
