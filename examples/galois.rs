//! The Galois group of x⁴ + 2x + 2 over Q_2, from coefficients with 20 digits.
//!
//! It is S₄ whatever the unknown digits are. The splitting field is wildly ramified, of degree 24.

use zpl_runtime::prelude::*;

fn main() -> Result<(), Error> {
    let q2 = Ring::qp(2, Model::LatticeProved).build()?;
    let lower = [2, 2, 0, 0].map(|c| q2.approx(c, 20));
    let split = Polynomial::new(&q2, lower.into_iter().chain([q2.one()]))?.splitting_field("b")?;

    let field = &split.field;
    let (e, f) = (field.ramification_index(), field.residue_degree());
    println!("degree {}, e = {e}, f = {f}", field.degree());
    println!("discriminant 2^{}", field.discriminant_exponent()?);
    for root in &split.roots {
        println!("a root, to O(pi^{}): {}", root.precision_absolute(), root.add_bigoh(8));
    }

    let group = split.galois_group()?;
    println!("{} permutations of the roots:", group.len());
    for permutations in group.chunks(6) {
        println!("{permutations:?}");
    }
    assert_eq!((group.len(), q2.number_of_guesses()), (24, 0));
    Ok(())
}
