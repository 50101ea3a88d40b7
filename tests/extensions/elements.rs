//! Elements do what numbers do.

use zpl_runtime::ErrorKind::{Domain, InsufficientPrecision, LimitExceeded, NoRoot};
use zpl_runtime::prelude::*;
use zpl_runtime::{BaseRing, BigInt, Extension, MatrixOver, Random, RingElement};

use crate::{field, fields};

#[test]
fn iwasawas_logarithm_vanishes_at_a_root_of_minus_two() {
    for &model in Model::ALL {
        let log = field(2, "x^7 + 2", model, 20).generator().iwasawa_log().unwrap();
        assert!(log.is_zero() && log.precision_absolute() >= 7 * 15, "{log}");
    }
}

fn identities<R: BaseRing<Element: RingElement>>(ring: &R) -> Result<(), Error> {
    let (mut random, pi) = (Random::new(5), &ring.uniformizer());
    let unit = &(1 + pi * ring.random_element(&mut random, 60));
    let z = &(unit * pi.powi(-3));
    assert!(z.unit_part()? == *unit && unit.checked_shl(-3)? == *z && z.checked_shl(3)? == *unit);
    assert!(z.add_bigoh(2).lift_to_precision(9).precision_absolute() == 9);
    assert!(z.add_bigoh(2).lift_to_precision(9).add_bigoh(2) == *z);
    assert!((z * z).is_square()? && !z.is_square()? && ring.zero().is_square()?);
    for n in [-3, -1, 1, 3, 4, 5, 6, 9, 25] {
        let root = z.pow(n)?.nth_root(n)?;
        assert!((&root / z).pow(n)? == 1 && root.precision_relative() > 15, "{n}: {root}");
        assert!(ring.one().nth_root(n)? == 1);
    }
    assert!((z * pi).iwasawa_log()? == z.iwasawa_log()? + pi.iwasawa_log()?);
    assert!(unit.iwasawa_log()? == unit.log()?);
    let p = &ring.exact(ring.residue_field().characteristic());
    assert!((p * p).log_with_branch(z)? == 2 * z && p.iwasawa_log()? == 0);

    // log E(x) = x + xᵖ/p + …
    let (x, mut sum) = (unit * pi, ring.zero());
    for i in 0..9 {
        sum += x.powi(ring.residue_field().characteristic().pow(i)) / p.powi(i);
    }
    let value = x.artin_hasse_exp()?;
    assert!(value.log()? == sum && (value - 1 - x).valuation() >= 2);

    assert_eq!(pi.nth_root(3).unwrap_err().kind(), NoRoot);
    assert_eq!(pi.nth_root(0).unwrap_err().kind(), Domain);
    assert_eq!(unit.artin_hasse_exp().unwrap_err().kind(), Domain);
    assert_eq!(ring.zero().iwasawa_log().unwrap_err().kind(), Domain);
    let doubtful = pi.add_bigoh(1);
    for result in [doubtful.nth_root(3), doubtful.unit_part(), doubtful.iwasawa_log()] {
        assert_eq!(result.unwrap_err().kind(), InsufficientPrecision);
    }
    assert!(doubtful.is_square().is_err() && doubtful.nth_root(-3).is_err());
    assert!(z.checked_shl(i64::MIN).is_err() && z.nth_root(i64::MIN).is_err());
    Ok(())
}

#[test]
fn the_same_identities_hold_in_every_field() -> Result<(), Error> {
    for model in [Model::Interval, Model::LatticeFloat, Model::LatticeProved] {
        identities(&Ring::qp(2, model).build()?)?;
        identities(&Ring::qp(5, model).relative_cap(30).build()?)?;
        fields(model).iter().try_for_each(identities)?;
    }
    Ok(())
}

#[test]
fn roots_of_high_order_need_no_polynomial_of_that_degree() -> Result<(), Error> {
    let k = Extension::unramified(&Ring::qp(10_007, Model::LatticeProved).build()?, 2, "a")?;
    let z = k.generator() + 3;
    for n in [10_007, 1_000_003, 10_007 * 10_007 * 6] {
        assert!(z.pow(n)?.nth_root(n)?.pow(n)? == z.pow(n)?);
    }
    assert_eq!(z.nth_root(10_007).unwrap_err().kind(), NoRoot);
    assert_eq!(z.pow(10_006)?.nth_root(10_006).unwrap_err().kind(), LimitExceeded);
    // Of the square roots of 16 in Q_2(√2), only ±4 with the right sign has a square root in turn.
    let k = field(2, "x^2 - 2", Model::LatticeProved, 30);
    assert!(k.exact(81 * 16).nth_root(4)?.powi(2) == 36 && k.exact(16).nth_root(8)?.powi(2) == 2);
    Ok(())
}

#[test]
fn the_squares_have_the_index_that_local_class_field_theory_gives() -> Result<(), Error> {
    // Among the units modulo 4π it is 2^(n + 1), for a degree n over Q_2.
    for (modulus, places) in [("x^2 + x + 1", 3), ("x^2 + 2*x + 2", 5)] {
        let k = field(2, modulus, Model::Interval, 12);
        let (residues, mut elements) = (k.residue_field(), vec![k.zero()]);
        for place in 0..places {
            let digits = residues.elements().skip(usize::from(place == 0));
            let terms: Vec<_> =
                digits.map(|r| residues.lift(&r).unwrap().checked_shl(place).unwrap()).collect();
            elements =
                elements.iter().flat_map(|z| terms.iter().map(move |term| z + term)).collect();
        }
        let squares = elements.iter().filter(|z| z.add_bigoh(places).is_square().unwrap());
        assert_eq!(squares.count() * 8, elements.len());
    }
    Ok(())
}

#[test]
fn the_digits_sum_to_the_element() -> Result<(), Error> {
    for k in fields(Model::LatticeProved) {
        let (z, residues) =
            (k.random_element(&mut Random::new(1), 9).checked_shl(-2)?, k.residue_field());
        let digits = z.digits();
        let mut sum = k.zero();
        for (digit, place) in digits.iter().zip(z.valuation().finite().unwrap()..) {
            sum += residues.lift(&residues.element(digit.clone()))?.checked_shl(place)?;
        }
        assert!(sum == z && z.precision_relative() == digits.len() as i64);
        assert!(k.zero().digits().is_empty() && k.uniformizer().add_bigoh(1).digits().is_empty());
    }
    Ok(())
}

#[test]
fn minimal_polynomials_are_those_of_the_number_field() -> Result<(), Error> {
    for &model in Model::ALL {
        // a = √2 + √3.
        let k = field(2, "x^4 - 10*x^2 + 1", model, 60);
        let (a, ring) = (&k.generator(), k.base_ring());
        let cases: [(_, &[i64]); 4] = [
            (k.exact(7), &[-7, 1]),
            (a + 1, &[-8, 16, -4, -4, 1]),
            ((a.powi(3) - 9 * a) / 2, &[-2, 0, 1]),
            (a * a, &[1, -10, 1]),
        ];
        for (z, expected) in cases {
            let guesses = ring.number_of_guesses();
            let f = z.minimal_polynomial()?;
            assert_eq!(ring.number_of_guesses() > guesses, expected.len() == 3, "{z} in {ring}");
            assert!(
                f.coefficients() == expected && f.coefficient(0).precision_absolute() > 40,
                "{f}"
            );
            let expected: Vec<BigInt> = expected.iter().map(|&c| c.into()).collect();
            assert_eq!(z.algebraic_dependency(6)?, expected);
        }
        let relation = k.integer_relation(&[a.clone(), a.powi(3), k.one(), 1 / a])?;
        assert_eq!(relation, [-10, 1, 0, 1].map(Into::into));
        assert!(k.random_element(&mut Random::new(1), 100).algebraic_dependency(6).is_err());
    }
    let strict = Ring::qp(5, Model::LatticeProved).refuse_guesses().build()?;
    let a = Extension::new(&strict.parse_polynomial("x^4 - 5")?, "a")?.generator().add_bigoh(9);
    assert!(a.minimal_polynomial().is_ok() && a.powi(2).minimal_polynomial().is_err());
    Ok(())
}

#[test]
fn a_rational_norm_makes_no_relation() -> Result<(), Error> {
    // The polynomials c·x² + b·x + c need one congruence to vanish at an element of norm 1, not two.
    let mut random = Random::new(7);
    for k in [field(3, "x^2 + 1", Model::Interval, 60), field(5, "x^2 - 5", Model::Interval, 60)] {
        for digits in [10, 30, 60] {
            let z = 1 + k.random_element(&mut random, digits);
            let unit = &z * &z / z.norm()?;
            assert_eq!(unit.algebraic_dependency(4).unwrap_err().kind(), InsufficientPrecision);
        }
    }
    let root = field(3, "x^2 + 1", Model::Interval, 39).parse("1 + a")?.teichmuller()?;
    assert_eq!(root.algebraic_dependency(6)?, [1, 0, 0, 0, 1].map(Into::into));
    Ok(())
}

#[test]
fn a_hermite_form_depends_only_on_the_module() -> Result<(), Error> {
    for k in fields(Model::LatticeProved) {
        let mut random = Random::new(4);
        let mut draw =
            |size| MatrixOver::from_fn(&k, 3, size, |_, _| k.random_element(&mut random, 25));
        let (m, unimodular) =
            (draw(4)? * k.uniformizer(), draw(3)? * k.uniformizer() + MatrixOver::identity(&k, 3)?);
        let form = m.hermite_form()?;
        assert!(
            form == (unimodular * &m).hermite_form()? && form[(2, 3)].precision_absolute() > 10
        );
        let diagonal = &form[(0, 0)] * &form[(1, 1)] * &form[(2, 2)];
        let v = m.submatrix(0..3, 0..3)?.determinant()?.valuation();
        assert!(diagonal == k.uniformizer().powi(v.finite().unwrap()));
    }
    Ok(())
}
