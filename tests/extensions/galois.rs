//! Factors, automorphisms, discriminants and Galois groups, against PARI and Serre's mass formula.

use std::collections::BTreeMap;

use serde::Deserialize;
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, ErrorKind, Extension, PolynomialOver, SplittingField};

use crate::cases::{self, also_on_sketches};
use crate::field;
use crate::rational::{Ball, Rational, power, rational};
use crate::trials::seeds;

#[derive(Deserialize)]
struct Case {
    p: u32,
    modulus: Vec<String>,
    e: usize,
    f: usize,
    discriminant_exponent: usize,
    #[serde(default)]
    automorphisms: usize,
    #[serde(default)]
    own_degrees: Vec<usize>,
    #[serde(default)]
    other: Vec<String>,
    #[serde(default)]
    other_degrees: Vec<usize>,
    galois_order: Option<usize>,
}

impl Case {
    fn ring(&self, model: Model, cap: i64) -> Ring {
        cases::build(Ring::qp(self.p, model).relative_cap(cap).refuse_guesses())
    }

    /// The field, once its invariants are checked.
    fn field(&self, ring: &Ring) -> Extension {
        let k = Extension::new(&monic(ring, &self.modulus, None), "a").unwrap();
        assert_eq!(
            [k.ramification_index(), k.residue_degree(), k.discriminant_exponent().unwrap()],
            [self.e, self.f, self.discriminant_exponent],
            "{:?} over {ring}",
            self.modulus
        );
        k
    }
}

/// The polynomial with these `lower` coefficients, each with the `precision` if there is one.
fn monic(ring: &Ring, lower: &[String], precision: Option<i64>) -> Polynomial {
    let number = |text: &String| match (text.parse::<i64>().unwrap(), precision) {
        (c, Some(precision)) => ring.approx(c, precision),
        (c, None) => ring.exact(c),
    };
    Polynomial::new(ring, lower.iter().map(number).chain([ring.one()])).unwrap()
}

/// Each case of a file, with a model in turn. `ZPL_TRIALS=4` gives each all four.
fn in_some_model(name: &str, mut test: impl FnMut(&Case, Model)) {
    let cases = cases::read::<Case>(name);
    for (seed, _) in seeds(1).take(Model::ALL.len()) {
        for (line, case) in cases.iter().enumerate() {
            test(case, Model::ALL[(line + seed as usize) % Model::ALL.len()]);
        }
    }
}

/// The cases of `galois.jsonl` are meant for a cap of 200. The dearer ones get it under `ZPL_TRIALS`.
fn cap(case: &Case) -> i64 {
    match case.p {
        _ if case.modulus.len() < 4 || seeds(1).count() > 1 => 200,
        2 => 64,
        3 => 39,
        _ => 27,
    }
}

/// The degrees of the factors, which must be complete and give `f` back.
fn degrees(f: &Polynomial, k: &Extension) -> Vec<usize> {
    let f = f.change_ring(k).unwrap();
    let parts = f.factor().unwrap();
    assert!(parts.undecided.is_empty(), "{f} over {k}");
    let product =
        parts.irreducible.iter().fold(PolynomialOver::from_integers(k, [1]).unwrap(), |f, g| f * g);
    let error = product - &f;
    let digits = k.ramification_index() as i64 * k.base_ring().relative_cap() / 2;
    assert!(error.coefficients().iter().all(|c| c.valuation() >= digits), "{error} over {k}");
    parts.irreducible.iter().map(|g| g.coefficients().len() - 1).collect()
}

#[test]
fn the_reference_polynomials_have_their_factors() {
    in_some_model("galois", |case, model| {
        let ring = case.ring(model, cap(case));
        let (k, label) = (case.field(&ring), format!("{:?} over {ring}", case.modulus));
        let linear = |degrees: &[usize]| degrees.iter().filter(|&&d| d == 1).count();
        assert_eq!(degrees(&k.modulus(), &k), case.own_degrees, "{label}");
        assert_eq!(k.automorphisms().unwrap().len(), linear(&case.own_degrees), "{label}");
        let other = monic(&ring, &case.other, None);
        assert_eq!(degrees(&other, &k), case.other_degrees, "{label}");
        let embeddings = Extension::new(&other, "b").unwrap().embeddings_into(&k).unwrap();
        assert_eq!(embeddings.len(), linear(&case.other_degrees), "{label}");
    });
}

#[test]
fn the_reference_polynomials_have_their_galois_groups() {
    in_some_model("galois", |case, model| {
        let Some(order) = case.galois_order else { return };
        let ring = case.ring(model, cap(case));
        let split = monic(&ring, &case.modulus, None).splitting_field("b").unwrap();
        let found = [split.field.degree(), split.galois_group().unwrap().len(), split.roots.len()];
        assert_eq!(found, [order, order, case.modulus.len()], "{:?} over {ring}", case.modulus);
    });
}

/// The fields of each e and f over Q_p, up to isomorphism, have Σ p^(f·(e − 1) − d)/|Aut| = 1/f, for
/// the exponent d of the discriminant.
#[test]
fn the_masses_of_all_small_fields_add_up() {
    let mut masses: BTreeMap<_, Rational> = BTreeMap::new();
    in_some_model("local_fields", |case, model| {
        let k = case.field(&case.ring(model, 36));
        let (count, d) = (k.automorphisms().unwrap().len(), k.discriminant_exponent().unwrap());
        assert_eq!(count, case.automorphisms, "{:?} in {model}", case.modulus);
        let mass = power(&rational(case.p.into()), (case.f * (case.e - 1)) as i64 - d as i64);
        *masses.entry((case.p, case.e, case.f)).or_default() += mass / rational(count as i64);
    });
    let rounds = rational(seeds(1).take(Model::ALL.len()).count() as i64);
    // Each prime has the 13 pairs with 2 ≤ e·f ≤ 6.
    assert_eq!(masses.len(), 26);
    for ((p, e, f), mass) in masses {
        assert_eq!(mass * rational(f as i64), rounds, "p = {p}, e = {e}, f = {f}");
    }
}

/// With few digits an answer may be refused, but one that is given is the exact polynomial's.
#[test]
fn few_digits_give_the_right_invariants_or_none() {
    let cases = cases::read::<Case>("galois");
    let small: Vec<_> =
        cases.iter().filter(|case| case.galois_order.is_some_and(|n| n <= 8)).collect();
    let (mut answers, mut refusals) = (0, 0);
    for (seed, mut rng) in seeds(60) {
        let (case, model) = (small[rng.usize(..small.len())], Model::ALL[seed as usize % 4]);
        let ring = case.ring(model, [8, 20, 27][rng.usize(..3)]);
        let f = monic(&ring, &case.modulus, Some(rng.i64(2..24)));
        let label = format!("seed {seed}: {f} over {ring}");
        let mut require = |found: Result<usize, Error>, expected: usize| match found {
            Ok(found) => {
                assert_eq!(found, expected, "{label}");
                answers += 1;
            }
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::InsufficientPrecision, "{label}: {error}");
                refusals += 1;
            }
        };
        let (k, split) = (Extension::new(&f, "a"), f.splitting_field("b"));
        require(k.clone().and_then(|k| k.discriminant_exponent()), case.discriminant_exponent);
        let linear = case.own_degrees.iter().filter(|&&d| d == 1).count();
        require(k.and_then(|k| Ok(k.automorphisms()?.len())), linear);
        require(split.clone().map(|it| it.field.degree()), case.galois_order.unwrap());
        require(
            split.clone().and_then(|it| Ok(it.galois_group()?.len())),
            case.galois_order.unwrap(),
        );
        if let (Ok(split), Model::Interval | Model::LatticeProved) = (split, model) {
            for (c, exact) in with_roots(&split).coefficients().iter().zip(&case.modulus) {
                let exact =
                    [exact.parse().unwrap()].into_iter().chain(std::iter::repeat(rational(0)));
                assert!(
                    c.coordinates().iter().zip(exact).all(|(x, a)| Ball::of(x).contains(&a)),
                    "{label}"
                );
            }
        }
    }
    assert!(answers > refusals && refusals > 0, "{answers} answers and {refusals} refusals");
}

/// The monic polynomial with the roots.
fn with_roots(split: &SplittingField) -> PolynomialOver<Extension> {
    let x = PolynomialOver::variable(&split.field);
    split.roots.iter().map(|root| &x - root).reduce(|f, g| f * g).unwrap()
}

#[test]
fn a_galois_group_is_what_the_automorphisms_do_to_the_roots() {
    // Dihedral; (3x − 1)(x³ − 3); (x² − 2)(x² − 5)(x² − 10); split.
    let samples = [
        (2, "x^4 - 2 + O(2^40)", 8),
        (3, "3*x^4 - x^3 - 9*x + 3", 6),
        (5, "x^6 - 17*x^4 + 80*x^2 - 100", 4),
        (7, "x^2 - 2", 1),
    ];
    for (&model, (p, text, order)) in Model::ALL.iter().flat_map(|m| samples.map(|s| (m, s))) {
        let ring = cases::build(Ring::qp(p, model));
        let f = ring.parse_polynomial(text).unwrap();
        let split = f.splitting_field("b").unwrap();
        assert!(
            with_roots(&split) == f.monic().unwrap().change_ring(&split.field).unwrap(),
            "{text} in {model}"
        );
        let index = |image| split.roots.iter().position(|root| *root == image).unwrap();
        let permutation = |sigma: &zpl_runtime::Embedding| {
            split.roots.iter().map(|root| index(sigma.apply(root).unwrap())).collect()
        };
        let mut expected: Vec<Vec<usize>> =
            split.field.automorphisms().unwrap().iter().map(permutation).collect();
        expected.sort();
        assert_eq!(expected.len(), order, "{text} in {model}");
        assert_eq!(split.galois_group().unwrap(), expected, "{text} in {model}");
    }
}

/// The splitting field has e = 12 and f = 2, and PARI's `nfdisc` of `nfsplitting` has the valuation 28.
#[test]
fn an_inexact_quartic_has_the_group_s4() {
    for &model in Model::ALL {
        let ring = cases::build(Ring::qp(2, model).refuse_guesses());
        let split = monic(&ring, &["2", "2", "0", "0"].map(String::from), Some(20))
            .splitting_field("b")
            .unwrap();
        let l = &split.field;
        let invariants =
            [l.ramification_index(), l.residue_degree(), l.discriminant_exponent().unwrap()];
        assert_eq!(invariants, [12, 2, 28], "{model}");
        assert_eq!((split.roots.len(), split.galois_group().unwrap().len()), (4, 24), "{model}");
    }
}

#[test]
fn a_splitting_field_over_an_extension_fixes_it() {
    for &model in Model::ALL {
        let k = field(2, "x^2 + 1", model, 40);
        let split = k
            .base_ring()
            .parse_polynomial("x^4 - 2")
            .unwrap()
            .change_ring(&k)
            .unwrap()
            .splitting_field("b")
            .unwrap();
        assert!(split.embedding().source() == &k && split.embedding().target() == &split.field);
        assert!(split.embedding().apply(&k.generator()).unwrap().pow(2).unwrap() == -1);
        // By Kummer's theory it is cyclic, so two elements have no fixed point in their square.
        let group = split.galois_group().unwrap();
        let of_order_four = group.iter().filter(|sigma| (0..4).all(|i| sigma[sigma[i]] != i));
        assert_eq!((split.field.degree(), group.len(), of_order_four.count()), (8, 4, 2));
    }
}

/// The text of (x + 1)ⁿ − `a`.
fn shifted_binomial(n: u32, a: i64) -> String {
    let binomial = |k: u32| num_integer::binomial(BigInt::from(n), k.into());
    (1..=n).map(|k| format!("{}*x^{k} + ", binomial(k))).collect::<String>() + &(1 - a).to_string()
}

/// No bound over Q_2 shows that the tower passes the limit, so it is climbed on intervals. The lattice
/// stays small.
#[test]
fn a_tower_past_the_limit_is_refused_from_intervals() {
    let ring = Ring::qp(2, Model::LatticeProved).memory_limit(200_000).build().unwrap();
    let f = ring.parse_polynomial("x^32 + 4*x^16 + 16*x^2 + 32*x + 2").unwrap();
    let error = f.splitting_field("b").unwrap_err().to_string();
    assert!(error.contains("beyond the limit of 1024") && error.contains("galois.rs"), "{error}");
    assert_eq!(ring.number_of_guesses(), 0);
}

#[test]
fn a_splitting_field_past_the_limit_is_refused_before_it_is_built() {
    // By Kummer's theory xⁿ − a gives the degree n·φ(n), and half that if √a is cyclotomic, as √2 is.
    // The three polynomials after x¹²⁸ − 2 have its field, the first by Krasner's lemma.
    let unramified = "x^11 + x^2 + 1, x^13 + x^4 + x^3 + x + 1, x^17 + x^3 + 1";
    let shifted = shifted_binomial(128, 2);
    for (p, text, degree) in [
        (2, "x^101 - 2", 10100),
        (37, "x^37 - 37", 1332),
        (2, unramified, 11 * 13 * 17),
        (2, "x^128 - 2", 4096),
        (2, "x^128 + 1024*x + O(2^30)*x^5 - 2", 4096),
        (2, &shifted, 4096),
        (2, "x^128 - 2, x + 1", 4096),
        (2, "x^1024 - 2", 262_144),
        (2, "x^64 - 3", 2048),
        (3, "x^81 - 3", 4374),
        (7, "x^49 - 7, x", 2058),
        (3, "x^162 - 9", 4374),
    ] {
        let ring = Ring::qp(p, Model::Interval).build().unwrap();
        let factors = text.split(", ").map(|text| ring.parse_polynomial(text).unwrap());
        let error = factors.reduce(|f, g| f * g).unwrap().splitting_field("b").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded, "{error}");
        let message = error.to_string();
        let multiple = message.split("multiple of ").nth(1).unwrap().split(',').next().unwrap();
        assert_eq!(degree % multiple.parse::<usize>().unwrap(), 0, "{message}");
    }
}

#[test]
fn a_field_has_its_roots_of_unity() {
    // Cyclotomic fields, disguised or not, and fields with no more roots than their residues give.
    let samples = [
        (2, "x^4 + 1", 8),
        (2, "x^2 + 2*x + 2", 4),
        (2, "x^2 - 3", 2),
        (2, "x^4 - x^2 + 1", 12),
        (3, "x^6 + x^3 + 1", 18),
        (3, "x^4 - 3*x^2 + 18", 8),
        (5, "x^4 + 5", 20),
        (5, "x^4 - 5", 4),
        (7, "x - 1", 6),
    ];
    for (index, (p, modulus, count)) in samples.into_iter().enumerate() {
        let k = field(p, modulus, Model::ALL[index % 4], 30);
        assert_eq!(k.number_of_roots_of_unity().unwrap(), count.into(), "{k}");
        for order in 1..=count + 1 {
            match k.primitive_root_of_unity(order) {
                Ok(root) => {
                    let least = (1..=order).find(|&n| root.pow(n.into()).unwrap() == 1);
                    assert!(count % order == 0 && least == Some(order), "{order} in {k}");
                    assert!(root.precision_relative() > 10);
                }
                Err(error) => assert!(
                    count % order > 0 && error.kind() == ErrorKind::NoRoot,
                    "{order} in {k}"
                ),
            }
        }
        assert_eq!(k.primitive_root_of_unity(0).unwrap_err().kind(), ErrorKind::Domain);
    }
    let vague = field(2, "x^2 + 2*x + 2 + O(2^2)", Model::LatticeProved, 30);
    assert_eq!(
        vague.number_of_roots_of_unity().unwrap_err().kind(),
        ErrorKind::InsufficientPrecision
    );
}

also_on_sketches!(joint 1:
    the_reference_polynomials_have_their_factors,
    few_digits_give_the_right_invariants_or_none,
    an_inexact_quartic_has_the_group_s4,
);
