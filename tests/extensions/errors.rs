//! Bad input, and the limits.

use zpl_runtime::limits::MAX_EXTENSION_DEGREE;
use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, Extension, MatrixOver, Random};

use crate::{field, fields};

#[track_caller]
fn require<T: std::fmt::Debug>(result: Result<T, Error>, kind: ErrorKind, words: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

#[test]
fn a_modulus_that_defines_no_field_says_why() {
    for &model in Model::ALL {
        let ring = Ring::qp(5, model).build().unwrap();
        let new = |text: &str| Extension::new(&ring.parse_polynomial(text).unwrap(), "a");
        for text in ["x^2 + 1", "x^2", "x^3 + 2*x", "x^4 - 25", "x^2 + x + O(5)"] {
            require(new(text), ErrorKind::Domain, "is reducible over Q_5");
        }
        for text in ["x^2 + O(5)", "x^2 - 2*x + 1", "x^2 + 25 + O(5^2)"] {
            require(new(text), ErrorKind::InsufficientPrecision, "too few digits");
        }
        for text in ["3", "0", "O(5)*x + 1"] {
            require(new(text), ErrorKind::Domain, "degree 1 at least");
        }
        require(
            new(&format!("x^{} - 5", MAX_EXTENSION_DEGREE + 1)),
            ErrorKind::LimitExceeded,
            "1024",
        );
        require(Extension::unramified(&ring, usize::MAX, "a"), ErrorKind::LimitExceeded, "1024");
        require(Extension::unramified(&ring, 0, "a"), ErrorKind::Domain, "degree 1 at least");
        require(Extension::unramified(&ring, 2, "p"), ErrorKind::Domain, "the prime");
        assert_eq!((ring.live_variables(), ring.number_of_guesses()), (0, 0));
    }
}

#[test]
fn mixing_two_fields_names_both() {
    let ring = Ring::qp(5, Model::LatticeCap).build().unwrap();
    let [k, l] = ["a", "b"].map(|name| Extension::unramified(&ring, 2, name).unwrap());
    let (a, b) = (k.generator(), l.generator());
    for error in [a.checked_add(&b), a.checked_sub(&b), a.checked_mul(&b), a.checked_div(&b)] {
        require(error.clone(), ErrorKind::MixedRings, &k.to_string());
        require(error, ErrorKind::MixedRings, &l.to_string());
    }
    require(
        MatrixOver::from_rows(vec![vec![a.clone(), b.clone()]]),
        ErrorKind::MixedRings,
        "two fields",
    );
    let panic = std::panic::catch_unwind(|| &a * &b).unwrap_err();
    assert!(panic.downcast_ref::<String>().unwrap().contains("errors.rs"));
    let foreign = Polynomial::variable(&Ring::qp(5, Model::LatticeCap).build().unwrap());
    require(k.element(&foreign), ErrorKind::MixedRings, "two rings");
    require(foreign.roots_in(&k), ErrorKind::MixedRings, "two rings");
}

#[test]
fn a_function_outside_its_domain_says_why() {
    use ErrorKind::{DivisionByZero, Domain, InsufficientPrecision, NoRoot, NotIntegral};
    let k = field(2, "x^2 + 2*x + 2", Model::LatticeProved, 20);
    let z = |text: &str| k.parse(text).unwrap();
    require(z("2").exp(), Domain, "from the valuation 3 on");
    require(z("O(2)").exp(), InsufficientPrecision, "converges");
    require(z("a").log(), Domain, "not a unit");
    require(z("O(1)").log(), InsufficientPrecision, "unit");
    require(z("a").sqrt(), NoRoot, "not a square");
    require(z("5").sqrt(), NoRoot, "not a square");
    require(z("1 + O(a^4)").sqrt(), InsufficientPrecision, "square");
    assert!(z("-1 + O(a^5)").sqrt().is_ok() && z("0").sqrt().unwrap() == 0);
    require(z("1/a").residue(), NotIntegral, "negative");
    require(z("O(1)").residue(), InsufficientPrecision, "residue");
    require(z("1/a").teichmuller(), Domain, "negative");
    require(z("a").frobenius(), Domain, "unramified");
    require(z("O(a^3)").pow(-1), DivisionByZero, "O(a^3)");
    require(z("1/a").pow(i64::MAX), ErrorKind::LimitExceeded, "valuation");
}

#[test]
fn only_a_zero_for_lack_of_digits_is_a_guess() {
    for k in fields(Model::LatticeProved) {
        let ring = k.base_ring();
        assert!(
            k.zero().is_zero() && (k.zero() * k.generator()).is_zero() && !k.generator().is_zero()
        );
        assert_eq!(ring.number_of_guesses(), 0);
        assert!(k.uniformizer().add_bigoh(1).is_zero());
        assert_eq!((ring.number_of_guesses(), ring.guess_locations()[0].line()), (1, line!() - 1));
    }
}

#[test]
fn the_memory_limit_is_an_error() {
    let mut refusals = 0;
    for limit in (12..20).map(|bits| 1 << bits) {
        let ring = Ring::qp(3, Model::LatticeProved).memory_limit(limit).build().unwrap();
        let run = || {
            let k = Extension::new(&ring.parse_polynomial("x^4 - 3*x^2 + 18")?, "a")?;
            let z = k.parse("1 + a + O(3^9)")?;
            z.checked_mul(&z)?.sqrt()?.log()?.charpoly()?.roots_in(&k)
        };
        if let Err(error) = run() {
            assert_eq!(error.kind(), ErrorKind::LimitExceeded);
            refusals += 1;
        }
        assert_eq!(ring.live_variables(), 0);
    }
    assert!(refusals > 0);
}

#[test]
fn the_highest_degree_and_a_long_prime_work() {
    let k = field(3, &format!("x^{MAX_EXTENSION_DEGREE} + 3*x + 3"), Model::Interval, 10);
    let z = &(1 + k.generator() * k.random_element(&mut Random::new(0), 2000));
    assert!((z * z - 1) / (z + 1) == z - 1 && (z * z).precision_absolute() == 2001);

    let p = (zpl_runtime::BigInt::from(1) << 89) - 1;
    let k = Extension::unramified(
        &Ring::zp(p, Model::LatticeProved).relative_cap(6).build().unwrap(),
        3,
        "a",
    )
    .unwrap();
    let z = &k.random_element(&mut Random::new(0), 4);
    assert!((z * z).sqrt().unwrap().powi(2) == z * z);
    assert!(z.log().unwrap().exp().unwrap() * z.teichmuller().unwrap() == z);
    assert!(
        z.teichmuller().unwrap().frobenius().unwrap()
            == z.teichmuller().unwrap().powi(k.base_ring().prime())
    );
}

/// In y = x + 1 the Newton polygon has a side of slope 3/2, so the quadratic factor is ramified.
#[test]
fn a_factor_with_too_few_digits_gives_a_field_once_the_inputs_are_lifted() -> Result<(), Error> {
    let ring = Ring::qp(2, Model::LatticeProved).build()?;
    let inputs = ring.parse_vector("[1 + O(2^4), 6 + O(2^6), O(2^3), 48 + O(2^8)]")?;
    let field = |inputs: &[Padic]| {
        let y = Polynomial::variable(&ring) + 1;
        let f = inputs.iter().fold(Polynomial::zero(&ring), |f, c| f * &y + c);
        Extension::new(&f.factor()?.irreducible[1], "a")
    };
    require(field(&inputs), ErrorKind::InsufficientPrecision, "too few digits");
    let k = field(&inputs.iter().map(|c| c.lift_to_precision(30)).collect::<Vec<_>>())?;
    assert_eq!((k.degree(), k.ramification_index()), (2, 2));
    Ok(())
}
