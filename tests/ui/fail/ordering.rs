use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: Padic, y: Padic) -> bool {
    x * x < y
}

fn main() {}
