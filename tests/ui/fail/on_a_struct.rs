use zpl_runtime::prelude::*;

#[track_precision]
pub struct Point {
    pub x: Padic,
}

pub fn still_defined(point: Point) -> Padic {
    point.x
}

fn main() {}
