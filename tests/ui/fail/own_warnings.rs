use zpl_runtime::prelude::*;

#[deny(unused)]
#[track_precision]
pub fn f(x: Padic) -> Padic {
    let unused = x * x;
    let mut y = x + 1;
    x * y;
    y * x
}

fn main() {}
