#[track_precision]
fn somos4(start: [Padic; 4], n: usize) -> Padic {
    let [mut a, mut b, mut c, mut d] = start;
    for _ in 4..=n {
        (a, b, c, d) = (b, c, d, (b * d + c * c) / a);
    }
    d
}
