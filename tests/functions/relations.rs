//! Recognising algebraic numbers, and integer relations.

use serde::Deserialize;
use zpl_runtime::ErrorKind::{Domain, InsufficientPrecision, LimitExceeded, MixedRings};
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, Random};

use crate::{cases, kind, ring, rings};

fn integers(list: &[i64]) -> Vec<BigInt> {
    list.iter().map(|&c| c.into()).collect()
}

#[test]
fn the_roots_that_pari_computed_are_recognised() {
    #[derive(Deserialize)]
    struct Case {
        p: u64,
        input: String,
        cap: i64,
        polynomial: Vec<String>,
    }
    for Case { p, input, cap, polynomial } in cases::read("algebraic") {
        for &model in Model::ALL {
            let x = cases::ring(&p.to_string(), Some(cap), model).parse(&input).unwrap();
            let found = x.algebraic_dependency(polynomial.len() - 1).unwrap();
            assert_eq!(found.iter().map(BigInt::to_string).collect::<Vec<_>>(), polynomial);
            assert_eq!(kind(x.algebraic_dependency(polynomial.len() - 2)), InsufficientPrecision);
        }
    }
}

#[test]
fn the_minimal_polynomial_is_found_at_any_degree_and_valuation() {
    let polynomials: [&[i64]; 6] = [
        &[-22, 35],
        &[49, 3],
        &[-2, 0, 49],
        &[-98, 0, 1],
        &[7, 1, 0, 0, 0, 1],
        &[1, 0, 0, 1, 0, 0, 0, 7],
    ];
    for &model in Model::ALL {
        let ring = cases::ring("7", Some(80), model);
        for f in polynomials {
            let roots = Polynomial::from_integers(&ring, f).unwrap().roots().unwrap().simple;
            for degree in [f.len() - 1, 12] {
                assert_eq!(roots[0].algebraic_dependency(degree).unwrap(), integers(f), "{ring}");
            }
        }
        assert_eq!(ring.zero().algebraic_dependency(3).unwrap(), integers(&[0, 1]));
        assert_eq!(ring.approx(0, 20).algebraic_dependency(3).unwrap(), integers(&[0, 1]));
        assert_eq!(ring.number_of_guesses(), 0);
    }
    let long = cases::ring("7", Some(20_000), Model::Interval).exact(2).sqrt().unwrap();
    assert_eq!(long.algebraic_dependency(5).unwrap(), integers(&[-2, 0, 1]));
}

#[test]
fn random_digits_have_no_relation() {
    let mut random = Random::new(1);
    for p in [2, 3, 101] {
        let ring = ring(p, Model::Interval);
        for (digits, degree) in (1..=20).flat_map(|digits| (1..=4).map(move |d| (digits, d))) {
            let xs: Vec<_> =
                (0..=degree).map(|_| ring.random_element(&mut random, digits)).collect();
            assert_eq!(kind(xs[0].algebraic_dependency(degree)), InsufficientPrecision, "{xs:?}");
            assert_eq!(kind(ring.integer_relation(&xs)), InsufficientPrecision, "{xs:?}");
        }
    }
}

#[test]
fn a_power_of_what_nearly_vanishes_is_no_relation() {
    for &model in Model::ALL {
        let ring = cases::ring("7", Some(40), model);
        let small = ring.random_element(&mut Random::new(2), 20) << 20;
        for x in [&small + 1, &small + ring.exact(2).sqrt().unwrap(), small.clone()] {
            assert_eq!(kind(x.algebraic_dependency(4)), InsufficientPrecision, "{x}");
        }
    }
}

#[test]
fn planted_relations_are_found() {
    let (mut random, mut rng) = (Random::new(3), fastrand::Rng::with_seed(3));
    for (p, count) in [(2, 2), (2, 9), (5, 4), (101, 6)] {
        for &model in Model::ALL {
            let ring = cases::ring(&p.to_string(), Some(120), model);
            let mut xs: Vec<_> =
                (0..count).map(|i| ring.random_element(&mut random, 110 + i) >> 2).collect();
            let mut relation: Vec<_> = (0..count).map(|_| rng.i64(-50..50)).collect();
            relation[0] = -1;
            xs.push(-xs.iter().zip(&relation).map(|(x, c)| x * c).sum::<Padic>() / 10);
            relation.push(10);
            assert_eq!(ring.integer_relation(&xs).unwrap(), integers(&relation), "{ring}");
        }
    }
}

#[test]
fn a_search_that_makes_no_sense_is_refused() {
    for q5 in rings(5) {
        assert_eq!(kind(q5.one().algebraic_dependency(0)), Domain);
        assert_eq!(kind(q5.one().algebraic_dependency(usize::MAX)), LimitExceeded);
        assert_eq!(
            kind(q5.parse("O(5^-3)").unwrap().algebraic_dependency(2)),
            InsufficientPrecision
        );
        assert_eq!(kind(q5.integer_relation(&[])), Domain);
        assert_eq!(
            kind(q5.integer_relation(&[q5.one(), ring(5, Model::Interval).one()])),
            MixedRings
        );
        assert_eq!(q5.integer_relation(&[q5.one(), q5.zero()]).unwrap(), integers(&[0, 1]));
        assert_eq!(q5.integer_relation(&[q5.exact(3), 2.into()]).unwrap(), integers(&[-2, 3]));
    }
}
