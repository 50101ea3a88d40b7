use zpl_runtime::prelude::*;

pub trait Norm {
    #[track_precision]
    fn norm(&self) -> Padic;
}

fn main() {}
