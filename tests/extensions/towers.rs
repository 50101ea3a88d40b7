//! Towers and embeddings, on worked examples.

use zpl_runtime::prelude::*;
use zpl_runtime::{
    Adjoined, BigInt, ErrorKind, Extension, Factorization, LaurentSeriesOver, MatrixOver,
    PolynomialOver, PowerSeriesOver,
};

use crate::cases::{also_on_sketches, build};
use crate::{field, fields};

fn kind<T: std::fmt::Debug>(result: Result<T, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

#[test]
fn two_fields_of_one_inexact_modulus_are_isomorphic() -> Result<(), Error> {
    for &model in Model::ALL {
        let q5 = build(Ring::qp(5, model));
        let modulus = q5.parse_polynomial("x^2 + (4 + O(5^10))*x + 2 + O(5^10)")?;
        let (k, l) = (Extension::new(&modulus, "a")?, Extension::new(&modulus, "a")?);
        let maps = k.embeddings_into(&l)?;
        let same: Vec<_> =
            maps.iter().filter(|e| e.apply(&k.generator()).unwrap() == l.generator()).collect();
        assert_eq!((maps.len(), same.len()), (2, 1));
        let image = same[0].apply(&(k.generator() + 2))?;
        assert_eq!(image.add_bigoh(10).to_string(), "(a + 2) + O(5^10)");
        // A lattice knows that the moduli have the same unknown digits.
        assert!(image.precision_absolute() >= if model == Model::Interval { 10 } else { 20 });
    }
    Ok(())
}

#[test]
fn a_tower_of_square_roots_has_its_fourth_root() -> Result<(), Error> {
    for &model in Model::ALL {
        let k = Extension::unramified(&build(Ring::zp(2, model).refuse_guesses()), 2, "a")?;
        let first = k.adjoin(&PolynomialOver::from_integers(&k, [-2, 0, 1])?, "b")?;
        let x = &PolynomialOver::variable(&first.field);
        let Adjoined { field, embedding, root } =
            first.field.adjoin(&(x * x - &first.root), "c")?;
        assert_eq!((field.ramification_index(), field.residue_degree()), (4, 2));
        assert!(root.pow(4)? == 2 && root.pow(2)? == embedding.apply(&first.root)?);
        assert!(root.precision_absolute() >= 4 * 60, "{model}: {}", root.precision_absolute());

        let both = embedding.compose(&first.embedding)?;
        let a = &both.apply(&k.generator())?;
        assert!(a * a + a + 1 == 0 && both.source() == &k && both.target() == &field);
        assert!(
            both.norm(&(&root + a))? == k.generator() - 2
                && both.trace(&(&root + a))? == 4 * k.generator()
        );
        // Twice the 11 of x⁴ − 2 over Q_2.
        assert_eq!(field.discriminant_exponent()?, 22);
    }
    Ok(())
}

#[test]
fn a_lattice_correlates_factors_and_towers_with_the_modulus() -> Result<(), Error> {
    for model in [Model::LatticeCap, Model::LatticeFloat, Model::LatticeProved] {
        let q3 = build(Ring::qp(3, model));
        let c = q3.approx(3, 10);
        let x = &Polynomial::variable(&q3);
        let k = Extension::new(&(x * x * x - &c), "a")?;
        let (a, parts) = (&k.generator(), k.modulus().change_ring(&k)?.factor()?);
        // x³ − c = (x − a)(x² + a·x + a²), whatever c is. Intervals stop before O(a^30).
        let [linear, quadratic] = &parts.irreducible[..] else { panic!("{parts}") };
        for error in [linear.coefficient(0) + a, quadratic.coefficient(0) - a * a] {
            assert!(error.valuation() >= 45, "{model}: {error}");
        }
        let Adjoined { embedding, root, .. } = k.adjoin(quadratic, "b")?;
        let (cube, norm) = (root.pow(3)?, embedding.norm(&root)?);
        assert!(cube.precision_absolute() <= 60 && (cube - &c).valuation() >= 80, "{model}");
        assert!((norm * a - &c).valuation() >= 40, "{model}");
    }
    Ok(())
}

#[test]
fn the_root_is_the_generator_where_it_generates_the_integers() -> Result<(), Error> {
    for (modulus, lower) in [("x^2 - 5", [0, 0]), ("x - 1", [2, 0])] {
        let k = field(5, modulus, Model::LatticeProved, 20);
        let g = PolynomialOver::from_integers(&k, [lower[0], lower[1], 1])?;
        let g = if lower[0] == 0 { g - k.generator() } else { g };
        let Adjoined { field, root, .. } = k.adjoin(&g, "b")?;
        assert!(root == field.generator() && field.degree() == 2 * k.degree());
    }
    let k = field(5, "x^2 - 5", Model::LatticeProved, 20);
    let linear = k.adjoin(&(2 * PolynomialOver::variable(&k) - k.generator()), "b")?;
    assert!(linear.field == k && 2 * linear.root == linear.embedding.apply(&k.generator())?);
    Ok(())
}

#[test]
fn matrices_polynomials_and_series_go_along_an_embedding() -> Result<(), Error> {
    for k in Model::ALL.iter().map(|&model| field(5, "x^2 - 5", model, 20)) {
        let (x, a) = (&PolynomialOver::variable(&k), &k.generator().add_bigoh(12));
        let e = k.adjoin(&(x * x - 2), "b")?.embedding;
        let m = MatrixOver::from_fn(&k, 2, 3, |i, j| a.powi(i) + j)?;
        let image = e.apply_to_matrix(&m)?;
        assert!((image.nrows(), image.ncols()) == (2, 3) && image[(1, 2)] == e.apply(a)? + 2);
        assert_eq!(image[(1, 2)].precision_absolute(), 12);
        let f = (x - a) * (x + 1);
        assert!(e.apply_to_polynomial(&f)?.evaluate(&e.apply(a)?)? == 0);
        let s = PowerSeriesOver::from_polynomial(&f, 5)?;
        assert!(e.apply_to_series(&(&s * &s))? == e.apply_to_series(&s)?.pow(2)?);
        assert_eq!(e.apply_to_series(&s)?.terms(), 5);
        let pole = e.apply_to_laurent_series(&LaurentSeriesOver::from(s).shift(-2)?)?;
        assert!(pole.coefficient(-2)? == -e.apply(a)? && pole.precision_absolute() == 3);
        assert!(e.apply_to_polynomial(&PolynomialOver::zero(&k))?.coefficients().is_empty());
        assert_eq!(e.apply_to_matrix(&MatrixOver::zero(&k, 0, 2)?)?.ncols(), 2);
    }
    Ok(())
}

#[test]
fn powers_of_frobenius_are_the_automorphisms() -> Result<(), Error> {
    for &model in Model::ALL {
        // The second generator is 1 less than a multiple of 3.
        for k in
            [field(2, "x^5 + x^2 + 1 + O(2^12)", model, 30), field(3, "x^2 + 2*x + 10", model, 30)]
        {
            let z = k.residue_generator().teichmuller()?;
            let (n, p) = (k.degree() as i64, k.base_ring().prime().clone());
            for (power, sigma) in (0..).zip(k.automorphisms()?) {
                let expected = z.powi(p.pow(power as u32));
                assert!(sigma.apply(&z)? == expected && sigma.preimage(&expected)? == z);
                assert!(k.frobenius_endomorphism(power - 3 * n)?.apply(&z)? == expected);
                assert!(sigma.norm(&expected)? == z && expected.precision_absolute() >= 10);
            }
        }
    }
    assert_eq!(
        kind(field(5, "x^2 - 5", Model::Interval, 9).frobenius_endomorphism(0)),
        ErrorKind::Domain
    );
    Ok(())
}

#[test]
fn hensel_lifts_over_an_extension() -> Result<(), Error> {
    for k in Model::ALL.iter().flat_map(|&model| fields(model)) {
        let (x, pi, zeta) =
            (&PolynomialOver::variable(&k), &k.uniformizer(), &k.residue_generator());
        let (g, h) = (x * x + pi * x + pi.add_bigoh(9), x - zeta + pi);
        // The root of the last factor is not integral, so it has no residue.
        let f = &g * &h * (pi * x + 1) * pi;
        let lifts = f.hensel_lift(&[x * x, x - zeta])?;
        assert!(lifts == [g, h], "{k}: {lifts:?}");
        assert!(lifts.iter().all(|g| g.coefficient(0).precision_absolute() >= 9), "{k}: {lifts:?}");
        assert_eq!(kind(f.hensel_lift(&[x.clone(), x * (x - zeta)])), ErrorKind::NotCoprime);
        assert_eq!(kind(f.hensel_lift(&[x * x * x])), ErrorKind::Domain);
        assert_eq!(kind(f.hensel_lift(&[x * x, x - 1 / pi])), ErrorKind::NotIntegral);
    }
    Ok(())
}

#[test]
fn a_repeated_factor_is_undecided() -> Result<(), Error> {
    for k in Model::ALL.iter().flat_map(|&model| fields(model)) {
        let x = &PolynomialOver::variable(&k);
        let g = x * x - k.uniformizer();
        let parts = (3 * &g * &g * (x - 1)).factor()?;
        assert!(
            parts.leading == 3 && parts.irreducible == [x - 1] && parts.undecided == [&g * &g],
            "{k}: {parts}"
        );
        assert!(parts.undecided[0].coefficient(0).precision_absolute() > 20, "{k}: {parts}");
        assert!(parts.to_string().ends_with(']'));
    }
    Ok(())
}

#[test]
fn an_embedding_prints_the_image_of_the_generator() -> Result<(), Error> {
    let conjugation = field(3, "x^2 - 3", Model::Interval, 2).automorphisms()?.remove(1);
    assert_eq!(conjugation.to_string(), "a |--> 2*a + 2*a^3 + O(a^5)");
    Ok(())
}

#[test]
fn a_prime_of_two_words_has_towers() -> Result<(), Error> {
    // It is 3 modulo 4, so x⁴ − p has the dihedral group.
    let p = (BigInt::from(1) << 89u8) - 1u8;
    let ring = Ring::qp(p, Model::LatticeProved).relative_cap(4).build()?;
    let split = (Polynomial::variable(&ring).pow(4)? - ring.uniformizer()).splitting_field("b")?;
    assert_eq!((split.field.residue_degree(), split.galois_group()?.len()), (2, 8));
    assert!(split.field.primitive_root_of_unity(4)?.pow(2)? == -1);
    Ok(())
}

#[test]
fn the_released_name_of_a_factorisation_still_infers() {
    let leading = Ring::qp(5, Model::Interval).build().unwrap().exact(2);
    let parts = Factorization { leading, irreducible: vec![], undecided: vec![] };
    assert!(format!("{parts:?}").starts_with("Factorization { leading: 2"));
}

#[test]
fn errors_name_their_cause() -> Result<(), Error> {
    let (k, other) = (
        field(5, "x^2 - 5", Model::LatticeProved, 20),
        field(5, "x^2 - 5", Model::LatticeProved, 20),
    );
    let (x, a, ring) = (&PolynomialOver::variable(&k), &k.generator(), k.base_ring());
    let require = |error: Error, kind: ErrorKind, words: &str| {
        let text = error.to_string();
        assert!(
            error.kind() == kind && text.contains(words) && text.contains(file!()),
            "{error:?}"
        );
    };
    let adjoin = |g: PolynomialOver<Extension>| k.adjoin(&g, "b").unwrap_err();
    require(adjoin(x * x - 5), ErrorKind::Domain, "reducible over Q_5(a)");
    require(adjoin(x * x - a.add_bigoh(1)), ErrorKind::InsufficientPrecision, "too few digits");
    require(adjoin(PolynomialOver::from_integers(&k, [3])?), ErrorKind::Domain, "constant");
    require(adjoin(PolynomialOver::zero(&k)), ErrorKind::Domain, "zero polynomial");
    require(adjoin(x.pow(600)? - a), ErrorKind::LimitExceeded, "degree 1200");
    require(adjoin(PolynomialOver::variable(&other)), ErrorKind::MixedRings, "two fields");
    assert!(k.adjoin(&(x * x - a), "O").is_err());
    require(
        ((x - a) * (x - a)).splitting_field("b").unwrap_err(),
        ErrorKind::InsufficientPrecision,
        "repeated root",
    );
    require(
        Polynomial::zero(ring).splitting_field("b").unwrap_err(),
        ErrorKind::Domain,
        "zero polynomial",
    );
    assert_eq!(kind(k.embeddings_into(&other)), ErrorKind::MixedRings);

    let Adjoined { embedding: e, root, .. } = k.adjoin(&(x * x - a), "b")?;
    require(e.preimage(&root).unwrap_err(), ErrorKind::Domain, "outside the image");
    require(e.apply(&root).unwrap_err(), ErrorKind::MixedRings, "two fields");
    require(e.compose(&e).unwrap_err(), ErrorKind::MixedRings, "applied first");
    assert_eq!([e.preimage(a), e.norm(a), e.trace(a)].map(kind), [ErrorKind::MixedRings; 3]);
    assert_eq!(
        kind(e.apply_to_polynomial(&PolynomialOver::zero(e.target()))),
        ErrorKind::MixedRings
    );

    let before = ring.number_of_guesses();
    let preimage = e.preimage(&root.add_bigoh(9).pow(2)?)?;
    assert_eq!(ring.number_of_guesses(), before + 1);
    assert_eq!(preimage.to_string(), "a + O(a^5)");
    Ok(())
}

#[test]
fn higher_caps_mend_a_tower() -> Result<(), Error> {
    // The roots agree to 15 digits.
    let trace = Ring::qp(3, Model::LatticeProved).relative_cap(4).run_to_precision(50, |ring| {
        let split = (ring.parse_polynomial("x^2 - 2*x + 1 - 3^31")?
            * ring.parse_polynomial("x^2 + 1")?)
        .splitting_field("b")?;
        assert_eq!(split.galois_group()?.len(), 4);
        Ok(vec![split.roots.iter().fold(split.field.zero(), |sum, root| sum + root).trace()?])
    })?;
    assert!(trace[0] == 8);
    Ok(())
}

/// With b = (a + 1)³ − 27, the modulus is the product of the two cubics (x + 1)³ − 27 ∓ b. Its eight digits
/// separate them but prove no step of Newton's, so each is a wide ball round a power of a key.
#[test]
fn factors_that_no_step_refines_still_hold_the_true_ones() {
    for model in [Model::Interval, Model::LatticeProved] {
        let ring = build(Ring::qp(3, model).relative_cap(8));
        let cubic = ring.parse_polynomial("x^3 + 3*x^2 + 3*x - 26").unwrap();
        let k = Extension::new(&(&cubic * &cubic - 2187), "a").unwrap();
        let parts = k.modulus().change_ring(&k).unwrap().factor().unwrap();
        assert_eq!((parts.irreducible.len(), parts.undecided.len()), (0, 2));
        let (b, cubic) = (k.element(&cubic).unwrap(), cubic.change_ring(&k).unwrap());
        let [g, h] = [&cubic - &b, &cubic + &b];
        assert!(parts.undecided == [g.clone(), h.clone()] || parts.undecided == [h, g]);
        for c in parts.undecided.iter().flat_map(|g| &g.coefficients()[..3]) {
            assert!(c.precision_absolute() == 8 && c.is_precision_capped(), "{c}");
        }
    }
}

also_on_sketches!(joint 1:
    two_fields_of_one_inexact_modulus_are_isomorphic,
    a_tower_of_square_roots_has_its_fourth_root,
    a_lattice_correlates_factors_and_towers_with_the_modulus,
);
