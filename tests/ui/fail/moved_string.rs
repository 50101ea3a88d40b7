use zpl_runtime::prelude::*;

#[track_precision]
pub fn f(x: Padic) -> (String, String) {
    let text = format!("{}", x * x);
    (text, text)
}

fn main() {}
