use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: Padic, k: usize) -> Padic {
    k * x + x
}

fn main() {}
