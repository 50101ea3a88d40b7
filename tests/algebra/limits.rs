//! High degrees, and valuations near their limit.

use zpl_runtime::limits::{MAX_DEGREE, MAX_EXPONENT, MAX_SERIES_TERMS};
use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, MultivariateRing, PowerSeries, Tail, TermOrder};

use crate::rings;
use crate::trials::seeds;

#[test]
fn sparse_polynomials_reach_the_highest_degree() {
    for ring in rings(5) {
        let half = Polynomial::variable(&ring).pow(MAX_DEGREE as u32 / 2).unwrap();
        let f = (&half + 1) * (&half - 1);
        let terms = f.coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero());
        assert_eq!(terms.map(|(k, _)| k).collect::<Vec<_>>(), [0, MAX_DEGREE]);
        assert!(f.coefficients()[0] == -1 && f.coefficients()[MAX_DEGREE] == 1);
        assert_eq!(f.roots().unwrap_err().kind(), ErrorKind::LimitExceeded);
    }
}

#[test]
fn a_sylvester_matrix_past_the_limit_is_blamed_on_the_degrees() {
    let f = Polynomial::variable(&rings(5).next().unwrap()).pow(600).unwrap() - 1;
    for error in [f.gcd(&f).err(), f.resultant(&f).err(), f.discriminant().err()] {
        let error = error.unwrap();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded);
        assert!(error.to_string().contains("the degrees are too high"), "{error}");
    }
}

#[test]
fn an_exact_zero_keeps_its_digits_beside_a_negative_valuation() {
    let ring = Ring::qp(5, Model::LatticeProved).absolute_cap(10).build().unwrap();
    let f = Polynomial::variable(&ring) * ring.parse_polynomial("x^2 + x + 1/125").unwrap();
    assert_eq!(f.coefficients()[0].to_string(), "O(5^10)");
    let even = ring.parse_polynomial("x^2 + 1/125").unwrap();
    assert_eq!((&even * &even).coefficients()[1].to_string(), "O(5^10)");
}

#[test]
fn short_recurrences_reach_the_most_terms() {
    const LAST: usize = MAX_SERIES_TERMS - 1;
    let ring = Ring::qp(1_000_003, Model::Interval).relative_cap(3).build().unwrap();
    let modulus = 1_000_003u128.pow(3);
    let t = &PowerSeries::variable(&ring, MAX_SERIES_TERMS).unwrap();
    let [fibonacci, _] = (0..LAST).fold([0, 1], |[a, b], _| [b, (a + b) % modulus]);
    let factorial = (1..=LAST as u128).fold(1, |product, k| product * k % modulus);
    let has_all_digits = |x: Padic, value: u128| x == value && x.precision_absolute() == 3;
    let last = |series: PowerSeries| series.coefficients()[LAST].clone();
    assert!(has_all_digits(last((1 - t).inverse().unwrap()), 1));
    assert!(has_all_digits(last(t / (1 - t - t * t)), fibonacci));
    assert!(has_all_digits(last(t.exp().unwrap()) * factorial, 1));
    assert!(has_all_digits(last((1 + t).log().unwrap()) * LAST, 1));
}

#[test]
fn a_sparse_divisor_reaches_the_highest_degree() {
    let ring = rings(5).next().unwrap();
    let half = Polynomial::variable(&ring).pow(MAX_DEGREE as u32 / 2).unwrap();
    let (quotient, remainder) = (&half * &half).quo_rem(&(&half + 3)).unwrap();
    assert!(quotient == half - 3 && remainder == 9);
}

#[test]
fn work_past_the_limit_is_refused_before_it_starts() {
    let ring = Ring::zp(5, Model::LatticeFloat).build().unwrap();
    let x = &Polynomial::variable(&ring);
    let ones = || std::iter::repeat_n(ring.one(), MAX_SERIES_TERMS);
    let (f, s) =
        (Polynomial::new(&ring, ones()).unwrap(), PowerSeries::new(&ring, ones()).unwrap());
    let half = Polynomial::new(&ring, ones().take(MAX_DEGREE / 2)).unwrap();
    let (t, short) = (PowerSeries::variable(&ring, MAX_SERIES_TERMS).unwrap(), s.add_bigoh(9000));
    let live = ring.live_variables();
    let errors = [
        (x + 1).pow(MAX_DEGREE as u32).err(),
        half.checked_mul(&half).err(),
        f.quo_rem(&half).err(),
        f.compose(&(x + 1)).err(),
        (1 + &t).pow(1 << 40).err(),
        s.checked_mul(&s).err(),
        s.checked_div(&s).err(),
        s.inverse().err(),
        s.sqrt().err(),
        s.log().err(),
        (&s - 1).exp().err(),
        short.compose(&short.shift(1).unwrap()).err(),
        short.shift(1).unwrap().reverse().err(),
        PowerSeries::solve_separable(&short, &short).err(),
    ];
    for (index, error) in errors.into_iter().enumerate() {
        let error = error.unwrap();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded, "{index}");
        assert!(error.to_string().contains("products of coefficients"), "{index}: {error}");
    }
    assert_eq!(ring.live_variables(), live);
}

/// What each method that returns a `Result` says of nine numbers.
fn errors(ring: &Ring, xs: &[Padic]) -> Vec<Error> {
    let m = Matrix::from_fn(ring, 3, 3, |i, j| xs[3 * i + j].clone()).unwrap();
    let parts = [&xs[..6], &xs[6..]];
    let [f, g] = &parts.map(|part| Polynomial::new(ring, part.to_vec()).unwrap());
    let [s, t] = &parts.map(|part| PowerSeries::new(ring, part.to_vec()).unwrap());
    let plane = MultivariateRing::new(ring, &["x", "y"], TermOrder::Lex).unwrap();
    let conics = [&xs[..3], &xs[6..]]
        .map(|part| plane.polynomial(part.iter().cloned().zip([[2, 0], [1, 1], [0, 1]])).unwrap());
    let errors = [
        m.determinant().err(),
        m.inverse().err(),
        m.charpoly().err(),
        m.trace().err(),
        m.checked_add(&m.transpose()).err(),
        m.checked_sub(&m.transpose()).err(),
        f.checked_add(g).err(),
        f.checked_sub(g).err(),
        f.checked_mul(g).err(),
        f.quo_rem(g).err(),
        f.gcd(g).err(),
        f.resultant(g).err(),
        f.discriminant().err(),
        f.roots().err(),
        f.factor().err(),
        g.hensel_lift(std::slice::from_ref(g)).err(),
        f.xgcd(g).err(),
        f.inverse_mod(g).err(),
        m.smith_form().err(),
        m.echelon_form().err(),
        m.left_kernel().err(),
        m.eigenvectors_right().err(),
        s.sqrt().err(),
        s.exp().err(),
        s.log().err(),
        s.shift(1).and_then(|s| s.reverse()).err(),
        s.evaluate(&xs[8], Tail::Exponential).err(),
        s.checked_add(t).err(),
        s.checked_sub(t).err(),
        s.checked_div(t).err(),
        PowerSeries::solve_separable(s, t).err(),
        conics[0].checked_sub(&conics[1]).err(),
        conics[0].evaluate(&xs[3..5]).err(),
        conics[0].derivative("x").err(),
        plane.groebner_basis(&conics).err(),
    ];
    errors.into_iter().flatten().collect()
}

#[test]
fn a_valuation_past_the_limit_is_an_error_and_not_a_panic() {
    let mut refused = 0;
    for (seed, mut rng) in seeds(400) {
        let ring = Ring::qp(2, Model::ALL[seed as usize % 4]).build().unwrap();
        let number = |_| {
            let shift = [0, MAX_EXPONENT, -MAX_EXPONENT, MAX_EXPONENT / 2][rng.usize(..4)];
            ring.approx([1, 3, 5][rng.usize(..3)], rng.i64(0..5)) << shift
        };
        let xs: Vec<Padic> = (0..9).map(number).collect();
        let errors = errors(&ring, &xs);
        refused += errors.iter().filter(|error| error.kind() == ErrorKind::LimitExceeded).count();
        assert_eq!(ring.live_variables(), xs.len(), "seed {seed}");
    }
    assert!(refused > seeds(400).count(), "only {refused} errors");
}
