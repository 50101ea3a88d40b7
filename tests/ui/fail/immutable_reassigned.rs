use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: &Padic) -> Padic {
    let y = x * x;
    y = y * x + 1;
    y
}

fn main() {}
