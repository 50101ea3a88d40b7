#[track_precision]
fn series(x: &Padic, k: usize) -> Padic {
    3 * x + term(x, k) / (k as i64 + 1)
}
