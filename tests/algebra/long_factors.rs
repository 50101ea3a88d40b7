//! Factors of degrees at which products and divisions modulo p^k go by transforms.

use zpl_runtime::prelude::*;

use crate::trials::seeds;

/// A monic g and g + 1 are coprime, so they are the only lifts of their residues.
#[test]
fn long_factors_are_lifted() {
    for ((p, degree), (_, mut rng)) in
        [(2, 101), (7, 101), (7, 39), (7, 41)].into_iter().zip(seeds(4))
    {
        let ring = Ring::zp(p, Model::Interval).relative_cap(70).build().unwrap();
        let lower = (0..degree).map(|_| rng.i128(..));
        let g = Polynomial::from_integers(&ring, lower.chain([1])).unwrap();
        let factors = [&g + 1, g];
        let lifts = (&factors[0] * &factors[1]).hensel_lift(&factors).unwrap();
        assert!(lifts == factors, "p = {p}, degree {degree}");
        assert!(lifts.iter().flat_map(|g| g.coefficients()).all(|c| c.precision_absolute() >= 69));
    }
}

/// 3 generates the units modulo 113, so (x¹¹³ − 1)/(x − 1) is irreducible
/// over Q_3, and it stays so when x + 1 is put for x.
#[test]
fn a_long_cyclotomic_polynomial_is_irreducible() {
    let ring = Ring::zp(3, Model::Interval).relative_cap(4).build().unwrap();
    let f = (Polynomial::variable(&ring) + 1).pow(113).unwrap() - 1;
    let mut degrees: Vec<_> = f.factor().unwrap().irreducible.iter().map(|g| g.degree()).collect();
    degrees.sort();
    assert_eq!(degrees, [Some(1), Some(112)]);
}
