//! The methods of one number, in every model.

use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, ErrorKind, Exponent, Fraction, Random};

use crate::rational::{Rational, rational};
use crate::{LATTICE_MODELS, cases};

fn rings(p: &str, cap: i64) -> impl Iterator<Item = Ring> {
    Model::ALL.iter().map(move |&model| cases::ring(p, Some(cap), model))
}

#[test]
fn default_caps_fill_a_word() {
    for (p, cap) in [(2, 64), (3, 39), (5, 27), (7, 22), (101, 20)] {
        let ring = Ring::zp(p, Model::LatticeCap).build().unwrap();
        assert_eq!((ring.relative_cap(), ring.absolute_cap()), (cap, 2 * cap));
    }
}

#[test]
fn operators_take_values_references_and_integers() {
    for ring in rings("7", 20) {
        let (x, y) = (ring.approx(10, 4), ring.approx(3, 4));
        let results = [
            &x + &y,
            x.clone() - &y,
            &x * y.clone(),
            x.clone() / y.clone(),
            -&x,
            -x.clone(),
            &x + 1u8,
            &x - 12usize,
            &x * -3i32,
            &x / BigInt::from(5),
            3 - &x,
            20 / x.clone(),
        ];
        // 1601 is the inverse of 3 modulo 7^4 = 2401.
        let expected = [13, 7, 30, 10 * 1601, -10, -10, 11, -2, -30, 2, -7, 2];
        for (result, expected) in results.iter().zip(expected) {
            assert_eq!(result.to_string(), format!("{} + O(7^4)", i64::rem_euclid(expected, 2401)));
        }
        let mut z = x.clone();
        z += &y;
        z *= 2;
        z -= y.clone();
        z /= &z.clone();
        let by_reference = &x;
        assert!(z == 1 && 3 == y && by_reference == 10 && x != y && x == ring.approx(10 + 2401, 9));
        assert!([&x, &y].into_iter().sum::<Padic>() == 13);
        assert!([x, y].into_iter().product::<Padic>() == 30);
    }
}

#[test]
fn a_number_with_no_known_digit_has_its_precision_as_valuation() {
    for ring in rings("5", 20) {
        let zero = ring.approx(125, 3);
        assert!(zero.is_zero() && !ring.approx(25, 3).is_zero());
        assert_eq!(
            [zero.valuation(), zero.precision_absolute(), zero.precision_relative()],
            [3, 3, 0]
        );
        assert_eq!(zero.unit_part().unwrap_err().kind(), ErrorKind::InsufficientPrecision);
        assert_eq!((zero.lift(), zero.digits()), (Ok(0.into()), vec![]));
    }
}

#[test]
fn exact_zero_is_exact_only_without_an_absolute_cap() {
    for ring in rings("5", 20) {
        let is_capped = matches!(ring.model(), Model::LatticeCap | Model::LatticeProved);
        let expected = if is_capped { Exponent::Finite(40) } else { Exponent::Infinite };
        assert_eq!(ring.exact(0).precision_absolute(), expected);
        assert_eq!((ring.approx(3, 2) * BigInt::ZERO).valuation(), expected);
        assert_eq!(ring.exact(0).is_precision_capped(), is_capped);
    }
}

#[test]
fn an_input_beyond_the_cap_is_reported() {
    for ring in rings("3", 6) {
        for (precision, kept, is_capped) in [(7, 7, false), (8, 7, true), (i64::MAX, 7, true)] {
            let x = ring.approx(-3, precision);
            assert_eq!(
                (x.precision_absolute(), x.is_precision_capped()),
                (kept.into(), is_capped),
                "{ring}"
            );
            assert_eq!(x.lift().unwrap(), (2187 - 3).into());
        }
    }
}

#[test]
fn lifts_and_residues() {
    for ring in rings("5", 20) {
        let x = ring.approx(-1, 3);
        assert_eq!(
            (x.lift(), x.residue(1), x.residue(0)),
            (Ok(124.into()), Ok(4.into()), Ok(0.into()))
        );
        assert_eq!(x.residue(4).unwrap_err().kind(), ErrorKind::InsufficientPrecision);
        assert_eq!(x.residue(-1).unwrap_err().kind(), ErrorKind::Domain);
        assert_eq!((&x >> 1).lift().unwrap_err().kind(), ErrorKind::NotIntegral);
        assert_eq!(((&x >> 2) << 3).to_string(), "620 + O(5^4)");
        assert_eq!((&x / 25).unit_part().unwrap().to_string(), "124 + O(5^3)");
    }
}

#[test]
fn add_bigoh_keeps_correlations_and_lifting_cuts_them() {
    for model in LATTICE_MODELS {
        let ring = cases::ring("5", Some(20), model);
        let x = ring.approx(17, 3);
        assert_eq!((x.add_bigoh(7) - &x).to_string(), "O(5^7)");
        assert_eq!(x.add_bigoh(7).to_string(), "17 + O(5^3)");
        assert_eq!((x.lift_to_precision(7) - &x).to_string(), "O(5^3)");
        assert_eq!(x.add_bigoh(1).lift_to_precision(7).to_string(), "2 + O(5^7)");
    }
}

/// Users' results depend on these, so they are those of the first release.
#[test]
fn seeded_random_elements_never_change() {
    let third_draws = [
        (2, 30, "306408808"),
        (7, 12, "1992150051"),
        (101, 30, "260956219374503633471170972345228449509441595107434680185862"),
    ];
    for (p, digits, expected) in third_draws {
        let ring = Ring::zp(p, Model::Interval).relative_cap(digits).build().unwrap();
        let mut random = Random::new(1);
        let [.., third] = [(); 3].map(|()| ring.random_element(&mut random, digits));
        assert_eq!(third.lift().unwrap().to_string(), expected);
    }
}

#[test]
fn random_elements_depend_on_the_seed_alone() {
    let draws = |ring: &Ring, seed| {
        let mut random = Random::new(seed);
        (0..400).map(|_| ring.random_element(&mut random, 2).lift().unwrap()).collect::<Vec<_>>()
    };
    let first = draws(&cases::ring("3", Some(5), Model::Interval), 1);
    for ring in rings("3", 50) {
        assert_eq!(draws(&ring, 1), first);
        assert_ne!(draws(&ring, 2), first);
    }
    // Each residue is expected 44 times, with a deviation of 6.
    for residue in 0..9 {
        assert!((20..70).contains(&first.iter().filter(|&n| *n == residue.into()).count()));
    }
}

#[test]
fn proved_digits_include_the_second_order() {
    let x = cases::ring("2", Some(30), Model::LatticeProved).approx(1, 5);
    assert_eq!(((&x - 1) * (&x - 1)).to_string(), "O(2^10)");
    let x = cases::ring("5", Some(30), Model::LatticeProved).approx(1, 3);
    assert_eq!((&x + 1 / &x).to_string(), "2 + O(5^6)");
}

#[test]
fn floats_print_no_digit_that_a_cancellation_made_up() {
    let ring = cases::ring("5", Some(27), Model::LatticeFloat);
    assert_eq!((ring.exact(1) - ring.exact(6) + 5).to_string(), "O(5^27)");
    let tiny = ring.exact(1) << 40;
    assert!((&tiny + 1 - 1) == tiny && (&tiny + 1 - 1).precision_absolute() <= 40);

    let mut random = Random::new(0);
    for _ in 0..200 {
        let [a, step, c] = [(); 3].map(|()| ring.random_element(&mut random, 12));
        let b = &a + (step << 3);
        assert!((&a - &b) * &c == &a * &c - &b * &c);
    }
}

#[test]
fn a_float_module_may_have_any_rank() {
    let ring = cases::ring("2", Some(30), Model::LatticeFloat);
    let x = ring.approx(3, 2) >> 4;
    let dependent = [x.clone(), &x * 2, ring.exact(5)];
    assert_eq!(ring.precision_lattice(&dependent).unwrap().to_string(), "[1/4 1/2   0]");
    assert_eq!(ring.number_of_diffused_digits(&dependent).unwrap(), Exponent::Infinite);
}

/// Long common factors, and lengths on both sides of two words, take every path of the gcd.
#[test]
fn constants_of_no_ring_agree_with_exact_rationals() {
    for (seed, mut rng) in crate::draw::seeds(300) {
        let mut integer = || {
            let most_digits = [2, 45, 300][rng.usize(..3)];
            let digits: String = (0..rng.usize(1..=most_digits)).map(|_| rng.digit(10)).collect();
            (digits.parse::<Rational>().unwrap() + rational(1)) * rational(rng.i64(0..2) * 2 - 1)
        };
        let (shared, other) = (integer(), integer());
        let x = integer() * &other / (integer() * &shared);
        let y = match seed % 5 {
            0 => x.clone(),
            1 => integer() - &x,
            _ => integer() / (other * shared),
        };
        let constant = |x: &Rational| Padic::from(x.to_string().parse::<Fraction>().unwrap());
        let (a, b, zero) = (&constant(&x), &constant(&y), &Padic::from(0));
        let found = [a + b, a - b, a * b, b / a, zero * a, zero / a].map(|c| c.to_string());
        let expected = [&x + &y, &x - &y, &x * &y, &y / &x, rational(0), rational(0)];
        assert_eq!(found, expected.map(|c| c.to_string()), "{x}, {y}");
    }
    let unreduced = Fraction { numerator: 6.into(), denominator: (-4).into() };
    let ring = Ring::qp(5, Model::Interval).build().unwrap();
    assert!(ring.fraction(unreduced, 3).unwrap() * 2 == -1);
}
