//! Polynomials in one variable.

use zpl_runtime::Random;
use zpl_runtime::prelude::*;

use crate::trials::seeds;
use crate::{polynomial, rings, texts};

#[test]
fn a_doubtful_difference_does_not_make_polynomials_coprime() {
    for ring in
        rings(13).chain(Model::ALL.iter().map(|&model| crate::cases::ring("13", None, model)))
    {
        let x = &Polynomial::variable(&ring);
        for f in [x.clone(), x + 1, x * x + 13, (x - 2).pow(3).unwrap() * 13] {
            let blurred = &f + ring.approx(0, 30);
            for gcd in [f.gcd(&blurred).unwrap(), blurred.gcd(&f).unwrap()] {
                assert_eq!(gcd.degree(), f.degree(), "{ring}");
                assert_eq!(gcd.coefficients().len(), f.coefficients().len(), "{ring}");
                assert_eq!(gcd, f.monic().unwrap(), "{ring}");
            }
            assert_eq!(f.gcd(&(&f + ring.approx(169, 3))).unwrap().degree(), Some(0), "{ring}");
        }
    }
}

/// As in the paper's example, on which Euclid's algorithm fails in interval arithmetic.
#[test]
fn a_common_factor_is_found_in_every_model() {
    for (seed, _) in seeds(10) {
        for ring in rings(2) {
            let random = &mut Random::new(seed);
            let mut monic = |degree: usize, precision: i64| {
                let lower: Vec<_> =
                    (0..degree).map(|_| ring.random_element(random, precision)).collect();
                Polynomial::new(&ring, lower.into_iter().chain([ring.exact(1)])).unwrap()
            };
            let (p, q, d) = (monic(10, 12), monic(10, 12), monic(5, 16));
            let gcd = (&d * p).gcd(&(&d * q)).unwrap();
            assert_eq!(gcd.degree(), Some(5), "seed {seed}, {ring}");
            assert_eq!(gcd, d, "seed {seed}, {ring}");
            if crate::FIRST_ORDER.contains(&ring.model()) {
                assert_eq!(
                    texts(gcd.coefficients()),
                    texts(d.coefficients()),
                    "seed {seed}, {ring}"
                );
            }
        }
    }
}

/// The first remainder is 125x + 1 + O(5^3): taking it for a constant would be a guess.
#[test]
fn the_gcd_does_not_depend_on_a_doubtful_remainder() {
    for ring in rings(5) {
        let common = polynomial(&ring, &[2, 1], 8);
        let f = &common * polynomial(&ring, &[1, 125, 1], 3);
        let g = &common * polynomial(&ring, &[0, 0, 1], 3);
        assert_eq!(f.gcd(&g).unwrap(), common, "{ring}");
    }
}

#[test]
fn one_doubtful_leading_coefficient_is_no_guess_for_the_gcd() {
    for ring in rings(5) {
        let common = polynomial(&ring, &[2, 1], 8);
        let f = &common * polynomial(&ring, &[1, 1, 125], 3);
        let g = &common * polynomial(&ring, &[2, 0, 1], 3);
        let digits = if crate::FIRST_ORDER.contains(&ring.model()) { 8 } else { 3 };
        for gcd in [f.gcd(&g).unwrap(), g.gcd(&f).unwrap()] {
            assert_eq!(gcd, common, "{ring}");
            assert!(gcd.coefficients()[0].precision_absolute() >= digits, "{ring}");
        }
    }
}

#[test]
fn the_zero_polynomial_and_constants_have_the_usual_answers() {
    for ring in rings(5) {
        let zero = &Polynomial::zero(&ring);
        let (three, f) = (&polynomial(&ring, &[3], 6), &polynomial(&ring, &[2, 0, 2], 6));
        assert_eq!((zero.degree(), zero.to_string()), (None, "0".into()));
        assert!(
            zero.leading_coefficient().is_none() && zero.evaluate(&ring.exact(2)).unwrap() == 0
        );
        for result in [zero * f, zero % f, zero / f, f % three, three / f, three.derivative()] {
            assert!(result.coefficients().is_empty(), "{result}");
        }
        assert!(zero.gcd(zero).unwrap().is_zero());
        assert!(zero.gcd(f).unwrap().coefficients() == [1, 0, 1]);
        assert!(f.gcd(zero).unwrap().coefficients() == [1, 0, 1]);
        assert!(f.gcd(three).unwrap().coefficients() == [1]);
        assert!(three.gcd(f).unwrap().coefficients() == [1]);
        assert!(f.resultant(zero).unwrap() == 0 && f.resultant(three).unwrap() == 9);
        assert!(three.resultant(three).unwrap() == 1);
        assert!(three.discriminant().unwrap() == 0);
        assert!(polynomial(&ring, &[4, 7], 6).discriminant().unwrap() == 1);
        assert!(zero.pow(0).unwrap().coefficients() == [1]);
        assert!(f.compose(zero).unwrap().coefficients() == [2]);
    }
}

#[test]
fn a_doubtful_leading_coefficient_limits_values_and_counts_in_resultants() {
    for ring in rings(5) {
        let f = Polynomial::new(&ring, [ring.exact(1), ring.exact(3), ring.approx(0, 4)]).unwrap();
        let g = polynomial(&ring, &[1, 2], 9);
        assert_eq!(f.degree(), Some(1));
        assert_eq!(f.evaluate(&ring.exact(5)).unwrap().to_string(), "16 + O(5^6)");
        // b² − 4ac, and 4·f(−1/2).
        assert_eq!(f.discriminant().unwrap().to_string(), "9 + O(5^4)");
        assert_eq!(f.resultant(&g).unwrap().to_string(), "623 + O(5^4)");
        assert!(
            f.trimmed().discriminant().unwrap() == 1 && f.trimmed().resultant(&g).unwrap() == 1
        );
        assert_eq!((&f % &g).coefficients()[0].precision_absolute(), 4);
        assert_eq!((&g % &f).coefficients().len(), 1);
        assert_eq!(f.monic().unwrap().coefficients().len(), 2);
    }
}

#[test]
fn operators_take_values_references_numbers_and_integers() {
    for ring in rings(7) {
        let poly = |coefficients: &[i64]| polynomial(&ring, coefficients, 6);
        let (f, g, two) = (poly(&[1, 2, 3]), poly(&[4, 1]), ring.approx(2, 6));
        assert_eq!(&g + &f, poly(&[5, 3, 3]));
        assert_eq!(g.clone() - f.clone(), poly(&[3, -1, -3]));
        assert_eq!(&f * g.clone(), poly(&[4, 9, 14, 3]));
        assert_eq!((&f / &g, &f % &g), (poly(&[-10, 3]), poly(&[41])));
        assert_eq!(&two * &f / 2 + 1, poly(&[2, 2, 3]));
        assert_eq!(5 - &f * &two, poly(&[3, -4, -6]));
        assert_eq!(&two + -&g - 1u8, poly(&[-3, -1]));
        assert_eq!(Polynomial::zero(&ring) - &two, poly(&[-2]));
        let mut h = f.clone();
        h *= &g;
        h += &two;
        h %= f;
        h /= two;
        assert_eq!(h, poly(&[1]));
        assert!(h != g && h == 1 && g != 4);
    }
}

#[test]
fn digits_mode_prints_as_in_the_paper() {
    let ring = Ring::zp(2, Model::Interval).print_mode(PrintMode::Digits).build().unwrap();
    let f = Polynomial::new(&ring, [ring.approx(2, 3), ring.exact(0), ring.approx(1, 2)]).unwrap();
    assert_eq!(f.to_string(), "...01*x^2 + ...010");
}
