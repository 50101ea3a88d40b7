use zpl_runtime::prelude::*;

#[track_precision]
const fn square(n: i64) -> i64 {
    n * n
}

pub const NINE: i64 = square(3);

fn main() {}
