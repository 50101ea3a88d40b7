use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: Padic) -> Padic {
    let half = x * 0.5;
    half * half + x
}

fn main() {}
