use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: Padic, v: &[Padic]) -> Padic {
    x * v[0] + z
}

fn main() {}
