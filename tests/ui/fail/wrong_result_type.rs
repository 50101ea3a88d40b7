use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: Padic, y: Padic) -> i64 {
    x * y + 1
}

fn main() {}
