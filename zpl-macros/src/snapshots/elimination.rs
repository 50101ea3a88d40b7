#[track_precision]
fn eliminate(m: &mut [Vec<Padic>], i: usize, k: usize) {
    let f = m[i][k] / m[k][k];
    for j in k + 1..m.len() {
        m[i][j] -= f * m[k][j];
    }
}
