#[track_precision]
fn copies(x: Padic, point: Point) -> Vec<Padic> {
    let unknown = helper(x);
    vec![x, unknown, unknown, point.x]
}
