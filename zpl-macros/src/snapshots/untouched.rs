#[track_precision]
fn mean(v: &[f64], skip: usize) -> f64 {
    let mut sum = 0.0;
    for i in skip + 1..v.len() {
        sum += v[i - 1] * 2.0;
    }
    sum / (v.len() - skip) as f64
}
