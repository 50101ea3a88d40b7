use zpl_runtime::prelude::*;

#[deny(unused)]
#[track_precision]
pub fn f(x: Padic) -> Padic {
    let unused = x * x;
    let mut y = x + 1;
    x * y;
    let z = (x * y + 1);
    let w = { z * z };
    w * x
}

fn main() {}
