//! Residue fields, and Gauss sums over them.

use std::collections::HashSet;

use zpl_runtime::ErrorKind::{
    DivisionByZero, Domain, InsufficientPrecision, MixedRings, NoRoot, NotIntegral,
};
use zpl_runtime::prelude::*;
use zpl_runtime::{Latex, PolynomialOver, Random};

use crate::{field, fields};

#[test]
fn the_gross_koblitz_formula_holds() -> Result<(), Error> {
    for (p, modulus) in [(5_i64, "x^4 + 5"), (7, "x^6 + 7"), (3, "x^4 + 8*x^2 + 4")] {
        for &model in Model::ALL {
            let k = field(p as u32, modulus, model, 14);
            let (ring, residues) = (k.base_ring(), k.residue_field());
            let pi = k.exact(-p).nth_root(p - 1)?;
            let zeta =
                PolynomialOver::from_integers(&k, vec![1; p as usize])?.hensel_root(&(1 + &pi))?;
            let character = |x| Ok((residues.lift(&x)?.teichmuller()?, zeta.powi(x.trace())));
            let characters =
                residues.elements().skip(1).map(character).collect::<Result<Vec<_>, Error>>()?;
            let (f, units) = (residues.degree() as u32, characters.len() as i64);
            for a in 0..units {
                let terms = characters.iter().map(|(omega, psi)| omega.powi(-a) * psi);
                let sum = terms.fold(k.zero(), |sum, term| sum - term);
                let mut product = k.one();
                for power in (0..f).map(|i| p.pow(i)) {
                    product *= pi.powi(a / power % p)
                        * ring.fraction(a * power % units, units)?.gamma()?;
                }
                let digits = (&sum - &product).precision_absolute();
                assert!(
                    sum == product && digits >= 10 * (p - 1),
                    "{a} in {k}: {sum} and {product}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn reduction_is_a_homomorphism_and_undoes_the_lift() -> Result<(), Error> {
    for k in fields(Model::LatticeProved) {
        let (residues, mut random) = (k.residue_field(), Random::new(1));
        for digits in 1..=6 {
            let [x, y] = [(); 2].map(|()| k.random_element(&mut random, digits));
            let (r, s) = (residues.reduce(&x)?, residues.reduce(&y)?);
            assert_eq!(r.coordinates(), x.residue()?);
            assert_eq!(
                residues.reduce(&(&x * &y - &x + &y))?,
                r.checked_mul(&s)?.checked_sub(&r)?.checked_add(&s)?
            );
            match r.checked_div(&s) {
                Ok(quotient) => assert_eq!(residues.reduce(&(&x / &y))?, quotient),
                Err(error) => assert!(error.kind() == DivisionByZero && y.valuation() > 0),
            }
            assert!(
                (residues.lift(&r)? - &x).valuation() > 0
                    && residues.lift(&r)?.is_precision_capped()
            );
            if k.ramification_index() == 1 {
                assert_eq!(residues.reduce(&x.frobenius()?)?, r.frobenius());
                assert_eq!([x.norm()?.residue(1)?, x.trace()?.residue(1)?], [r.norm(), r.trace()]);
            }
        }
        assert_eq!(residues.reduce(&k.residue_generator())?, residues.generator());
        assert!(residues.element(residues.modulus().to_vec()).is_zero());
    }
    Ok(())
}

#[test]
fn every_element_comes_once() -> Result<(), Error> {
    for k in fields(Model::Interval) {
        let residues = k.residue_field();
        let all: HashSet<_> = residues.elements().collect();
        assert!(residues.order() == all.len().into() && residues.elements().count() == all.len());
        let squares: HashSet<_> = all.iter().map(|x| x.powi(2)).collect();
        for x in &all {
            assert!(x.powi(residues.order()) == *x && x.is_square() == squares.contains(x));
            match x.sqrt() {
                Ok(root) => assert_eq!(root.powi(2), *x),
                Err(error) => assert!(error.kind() == NoRoot && !x.is_square()),
            }
        }
    }
    let huge = Ring::zp((1_u128 << 89) - 1, Model::Interval).build()?.residue_field();
    assert!(huge.elements().nth(3).unwrap() == 3);
    Ok(())
}

#[test]
fn residues_print_and_refuse_clearly() -> Result<(), Error> {
    let [cubic, tame, _, mixed] = fields(Model::LatticeCap);
    let (f, prime) = (cubic.residue_field(), tame.residue_field());
    assert_eq!(
        format!("{f}; {prime}; {}", f.element([-1, 0, 7])),
        "F_5(a) of order 5^3; F_5; 2*a^2 + 4"
    );
    assert_eq!(
        (mixed.residue_field().generator().latex(), f.zero().to_string()),
        (r"\zeta".into(), "0".into())
    );
    assert_eq!(prime.one(), cubic.base_ring().residue_field().one());
    assert!(prime.one() != f.one() && prime != f && f == cubic.residue_field());
    assert_eq!(f.one().checked_add(&prime.one()).unwrap_err().kind(), MixedRings);
    assert_eq!(f.lift(&prime.one()).unwrap_err().kind(), MixedRings);
    assert_eq!(f.reduce(&tame.one()).unwrap_err().kind(), MixedRings);
    assert_eq!(prime.reduce(&(1 / tame.generator())).unwrap_err().kind(), NotIntegral);
    assert_eq!(prime.reduce(&tame.one().add_bigoh(0)).unwrap_err().kind(), InsufficientPrecision);
    assert_eq!(f.zero().pow(-1).unwrap_err().kind(), DivisionByZero);

    let modulus = cubic.modulus().change_ring(&cubic)?;
    let conjugates = (0..3).map(|i| f.generator().powi(5_i32.pow(i)));
    assert_eq!(f.roots(&modulus)?.into_iter().collect::<HashSet<_>>(), conjugates.collect());
    assert_eq!(f.roots(&(modulus * 5)).unwrap_err().kind(), Domain);
    Ok(())
}

#[test]
#[track_precision]
fn a_count_of_points_agrees_with_the_zeta_function() -> Result<(), Error> {
    // y² = x³ + x + 1 has 9 points over F_5, so the trace is −3, and it has 108 over F_125.
    let k = field(5, "x^3 + 3*x + 3", Model::Interval, 5);
    let (residues, mut count) = (k.residue_field(), 1);
    for x in residues.elements() {
        let y = x * x * x + x + 1;
        count += if y == 0 { 1 } else { 2 * i32::from(y.is_square()) };
    }
    assert_eq!(count, 108);

    let (mut a, seven) = (residues.generator(), k.base_ring().approx(7, 1));
    assert!((1 - a) * 3 / (a - 1) == 2 && -a + a * seven == a && (a / 2)? == 3 * a);
    a *= a * a;
    a += 3;
    assert_eq!(a, 2 * residues.generator());
    let over = |divisor: i64| Ok::<_, Error>((a / divisor)?);
    assert_eq!(over(10).unwrap_err().kind(), DivisionByZero);
    Ok(())
}
