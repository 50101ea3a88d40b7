use zpl_runtime::prelude::*;

#[track_precision]
fn main() -> Result<(), Error> {
    let ring = Ring::qp(3, Model::LatticeCap).build()?;
    let (x, y) = (ring.approx(2, 10), ring.approx(1, 5));
    let (u, v) = (x + y, x - y);
    assert_eq!((u + v).to_string(), "1 + 3 + O(3^10)");
    assert_eq!(ring.number_of_diffused_digits([&u, &v])?.to_string(), "5");
    Ok(())
}
