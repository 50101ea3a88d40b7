use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: Padic, y: Padic) -> Padic {
    (x / y)?
}

fn main() {}
