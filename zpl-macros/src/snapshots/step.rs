#[track_precision]
fn step(a: &Padic, b: &Padic, c: &Padic, d: &Padic) -> bool {
    let w = (b * d + c * c) / a;
    w.is_zero()
}
