use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: &Padic) -> Padic {
    let total = x * x;
    total += x * x;
    total
}

fn main() {}
