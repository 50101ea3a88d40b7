#[track_precision]
fn ratio(a: &Padic, b: &Padic) -> Result<Padic, Error> {
    Ok((a / b)?)
}
