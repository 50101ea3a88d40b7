use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: Padic) -> Padic {
    #[track_precision]
    let y = x * x;
    y + x
}

fn main() {}
