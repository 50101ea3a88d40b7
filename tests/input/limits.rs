//! Past a limit comes a clear error, and the ring goes on working.

use std::panic::{AssertUnwindSafe, catch_unwind};

use zpl_runtime::limits::*;
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, ErrorKind, PowerSeries, Random};

use crate::{fields, terse};

fn build(p: impl Into<BigInt>) -> Result<Ring, Error> {
    Ring::zp(p, Model::LatticeCap).build()
}

fn two_to(k: u64) -> BigInt {
    BigInt::from(1) << k
}

#[track_caller]
fn assert_past_limit<T>(result: Result<T, Error>) {
    let error = result.err().expect("a limit was passed");
    assert_eq!(error.kind(), ErrorKind::LimitExceeded, "{error}");
    assert!(error.to_string().contains("limit"), "{error}");
}

#[track_caller]
fn panic_message<T>(action: impl FnOnce() -> T) -> String {
    let payload = catch_unwind(AssertUnwindSafe(action)).err().expect("it should panic");
    *payload.downcast().unwrap()
}

/// Runs `mishaps` in Q_5 in every model, on x = 17 + O(5^3), between the steps of a computation.
fn with_survival_check(mishaps: impl Fn(&Ring, &Padic)) {
    for ring in fields(5, PrintMode::Series) {
        let (x, y) = (ring.approx(17, 3), ring.approx(4, 1));
        let (u, v) = (&x + &y, &x - &y);
        mishaps(&ring, &x);
        assert_eq!(ring.live_variables(), 4, "{ring}");
        assert_eq!(terse(&x), "17 + O(5^3)");
        let twice_x = if ring.model() == Model::Interval { "4 + O(5)" } else { "34 + O(5^3)" };
        assert_eq!(terse(&(u + v)), twice_x, "{ring}");
    }
}

#[test]
fn composites_are_refused() {
    let k = 1_000_000_001_121u128;
    let carmichael: [&[u128]; 3] =
        [&[3, 11, 17], &[5, 7, 17, 19, 73], &[6 * k + 1, 12 * k + 1, 18 * k + 1]];
    // The least that fool the first 1, 4, 11, 12 and 13 prime bases.
    let strong: [&[u128]; 5] = [
        &[23, 89],
        &[151, 751, 28351],
        &[149491, 747451, 34233211],
        &[399165290221, 798330580441],
        &[1287836182261, 2575672364521],
    ];
    let strong_lucas: [&[u128]; 4] = [&[53, 103], &[1009, 3779], &[1069, 1601], &[1619, 1621]];
    let wieferich_squares: [&[u128]; 2] = [&[1093, 1093], &[3511, 3511]];
    let products = [&carmichael[..], &strong, &strong_lucas, &wieferich_squares].concat();
    let products = products.into_iter().map(|factors| factors.iter().product::<BigInt>());
    let others = [-5, -1, 0, 1, 4, 25, i64::MIN].map(BigInt::from);
    // Composite Fermat and Mersenne numbers are strong pseudoprimes to base 2.
    for n in products.chain(others).chain([two_to(128) + 1, two_to(1277) - 1]) {
        let error = build(n.clone()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidRing);
        assert!(error.to_string().contains(&format!("{n} is not prime")), "{error}");
    }
}

#[test]
fn large_primes_work() {
    for (bits, offset) in [(32, 15), (63, -25), (64, -59), (64, 13), (255, -19), (1279, -1)] {
        let p: BigInt = two_to(bits) + offset;
        let ring = build(p.clone()).unwrap();
        // 1/(1 - p) is the geometric series.
        let x = ring.exact(1) / ring.approx(1 - &p, 3);
        assert_eq!(x.to_string(), format!("1 + {p} + {p}^2 + O({p}^3)"));
    }
    assert_past_limit(build(two_to(MAX_PRIME_BITS) + 1));
    assert_past_limit(build(two_to(1 << 24) - 1));
}

#[test]
fn caps_are_checked() {
    for &model in Model::ALL {
        let ring = || Ring::zp(2, model);
        for cap in [0, -1, i64::MIN] {
            for builder in [ring().relative_cap(cap), ring().absolute_cap(cap)] {
                let error = builder.build().unwrap_err();
                assert_eq!(error.kind(), ErrorKind::InvalidRing);
                assert!(error.to_string().contains("at least 1"), "{error}");
            }
        }
        assert_past_limit(ring().relative_cap(MAX_POWER_BITS as i64 + 1).build());
        assert_past_limit(ring().relative_cap(i64::MAX).build());
        assert_past_limit(ring().absolute_cap(MAX_EXPONENT + 1).build());
        assert_past_limit(ring().absolute_cap(i64::MAX).build());
        for cap in [1, MAX_POWER_BITS as i64] {
            let ring = ring().relative_cap(cap).absolute_cap(MAX_EXPONENT).build().unwrap();
            assert_eq!((ring.exact(3) * 5).precision_absolute(), cap);
        }
    }
}

#[test]
fn huge_numbers_in_a_text() {
    with_survival_check(|ring, _| {
        for text in [
            "5^4000000000",
            "5^-4000000000",
            "5^1000000001",
            "1 + O(5^4000000000)",
            "O(5^-1000000001)",
            "O(5^-9223372036854775808)",
            "5^99999999999999999999999999",
            "(5^1000000000)^1000000000",
            "5^999999999 * 5^999999999",
            "3^1000000000",
            "(1 + 5^1000000000)^2",
            "1/(1 + 5^1000000000)",
        ] {
            assert_past_limit(ring.parse(text));
        }
        assert_past_limit(ring.parse_polynomial("x^1000000000"));
        assert_past_limit(ring.parse_polynomial("(x^100000)^1000000000"));
    });
}

#[test]
fn long_and_deep_texts() {
    let ring = build(2).unwrap();
    let nested = |open: &str, close: &str, n| format!("{}1{}", open.repeat(n), close.repeat(n));
    for (open, close) in [("(", ")"), (r"\frac{", "}{1}"), ("1*(0+", ")^1")] {
        assert!(ring.parse(&nested(open, close, MAX_TEXT_NESTING)).unwrap() == 1);
        assert_past_limit(ring.parse(&nested(open, close, MAX_TEXT_NESTING + 1)));
    }
    for (open, close) in [("(", ")"), ("O(", ")"), ("-(", "")] {
        assert_past_limit(ring.parse(&nested(open, close, 100_000)));
    }
    for open in ["[", "Mat(", "-", "1^"] {
        assert!(ring.parse_matrix(&format!("[{}", nested(open, "", 100_000))).is_err());
    }
    assert_past_limit(ring.parse(&" ".repeat(MAX_TEXT_BYTES + 1)));
    assert_past_limit(ring.parse(&"9".repeat(MAX_TEXT_INTEGER_BITS as usize / 3)));
    assert_past_limit(ring.parse(&format!("...{}", "0".repeat(MAX_TEXT_TERMS + 1))));
    assert_past_limit(ring.parse(&["3^100000"; 10_000].join(" + ")));
}

#[test]
fn extreme_arguments() {
    with_survival_check(|ring, x| {
        for low in [i64::MIN, i64::MIN + 1, -MAX_EXPONENT - 1] {
            assert_past_limit(ring.checked_approx(1, low));
            assert!(panic_message(|| ring.approx(0, low)).contains("limit"));
            assert!(panic_message(|| x.add_bigoh(low)).contains("limit"));
            assert!(
                panic_message(|| ring.random_element(&mut Random::new(0), low)).contains("limit")
            );
            assert_eq!(terse(&x.lift_to_precision(low)), "17 + O(5^3)");
            assert_eq!(x.residue(low).unwrap_err().kind(), ErrorKind::Domain);
        }
        // A high precision asks for nothing impossible: the cap answers it.
        for high in [i64::MAX, MAX_EXPONENT + 1] {
            assert_eq!(terse(&ring.approx(17, high)), "17 + O(5^60)");
            assert!(ring.approx(0, high).valuation() >= ring.absolute_cap());
            assert!(ring.exact(0).add_bigoh(high).valuation() >= ring.absolute_cap());
            assert!(ring.approx(17, high).is_precision_capped());
            assert_eq!(terse(&x.add_bigoh(high)), "17 + O(5^3)");
            assert_eq!(terse(&x.lift_to_precision(high)), "17 + O(5^60)");
            assert_eq!(x.residue(high).unwrap_err().kind(), ErrorKind::InsufficientPrecision);
        }
        for k in [i64::MIN, -MAX_EXPONENT - 1, MAX_EXPONENT + 1, i64::MAX] {
            assert!(panic_message(|| x << k).contains("limit"));
            assert!(panic_message(|| x >> k).contains("limit"));
        }
        assert!(panic_message(|| x >> MAX_EXPONENT >> 1).contains("limit"));
    });
}

#[test]
fn numbers_too_long_to_write_out() {
    with_survival_check(|ring, x| {
        let tiny = x >> MAX_EXPONENT;
        assert_eq!(terse(&tiny), "5^-1000000000 * 17 + O(5^-999999997)");
        assert_past_limit(ring.precision_lattice([&tiny]));
        assert_eq!(ring.number_of_diffused_digits([&tiny, &ring.approx(1, 1)]).unwrap(), 0);
    });
    assert_past_limit(
        (Ring::qp(5, Model::Interval).build().unwrap().exact(1) << MAX_EXPONENT).lift(),
    );
}

#[test]
fn repeated_squaring() {
    with_survival_check(|ring, _| {
        let has_absolute_cap = matches!(ring.model(), Model::LatticeCap | Model::LatticeProved);
        for text in ["5", "5 + O(5^4)", "1/5", "1/5 + O(5^3)", "O(5)", "O(1/5)"] {
            let mut x = ring.parse(text).unwrap();
            let start = x.valuation().finite().unwrap();
            let outcome = catch_unwind(AssertUnwindSafe(|| (0..200).for_each(|_| x = &x * &x)));
            // The differential of a square vanishes at zero, and only two models see past it.
            let is_first_order = matches!(ring.model(), Model::LatticeCap | Model::LatticeFloat);
            if start > 0 && has_absolute_cap || text.starts_with('O') && is_first_order {
                assert!(outcome.is_ok() && x.is_zero(), "{ring}: {text}");
            } else {
                let message = outcome.expect_err(text).downcast::<String>().unwrap();
                assert!(message.contains("limit"), "{ring}: {message}");
                // The last square within the limit.
                assert_eq!(x.valuation(), start << 29, "{ring}: {text}");
            }
        }
    });
}

#[test]
fn mixing_rings_names_both() {
    let other = Ring::zp(7, Model::Interval).build().unwrap();
    let y = other.exact(1);
    with_survival_check(|ring, x| {
        let errors = [
            x.checked_div(&y).err(),
            ring.dot([(x, x), (x, &y)]).err(),
            ring.precision_lattice([x, &y]).err(),
            ring.number_of_diffused_digits([&y]).err(),
            Polynomial::new(ring, [x.clone(), y.clone()]).err(),
            Matrix::from_rows(vec![vec![x.clone(), y.clone()]]).err(),
        ];
        let errors = errors.map(Option::unwrap);
        assert!(errors.iter().all(|error| error.kind() == ErrorKind::MixedRings));
        let mut target = x + 0;
        let panics = [
            panic_message(|| x + &y),
            panic_message(|| &y * x),
            panic_message(|| *x == y),
            panic_message(|| target -= &y),
            panic_message(|| [x, x, &y].into_iter().sum::<Padic>()),
        ];
        assert_eq!(terse(&target), "17 + O(5^3)");
        for message in errors.iter().map(Error::to_string).chain(panics) {
            assert!(message.contains(&ring.to_string()), "{message}");
            assert!(message.contains(&other.to_string()), "{message}");
        }
    });
    assert_eq!(other.live_variables(), 1);
}

#[test]
fn a_refused_division_changes_nothing() {
    with_survival_check(|ring, x| {
        let zero = ring.approx(25, 2);
        let mut target = x + 0;
        assert_eq!(x.checked_div(&zero).unwrap_err().kind(), ErrorKind::DivisionByZero);
        assert!(panic_message(|| (x * x + 1) / &zero).contains("zero"));
        assert!(panic_message(|| target /= 0).contains("zero"));
        assert_eq!(terse(&target), "17 + O(5^3)");
    });
}

#[test]
fn extreme_powers_and_sizes() {
    with_survival_check(|ring, x| {
        // Modulo 100, the number of units modulo 5^3, these exponents are 7 and 92.
        assert_eq!(terse(&x.pow(i64::MAX).unwrap()), "48 + O(5^3)");
        assert_eq!(terse(&x.pow(i64::MIN).unwrap()), "36 + O(5^3)");
        assert_past_limit((x << 1).pow(i64::MIN));
        assert_past_limit((x >> 1).pow(i64::MAX));
        assert_past_limit(Polynomial::variable(ring).pow(u32::MAX));
        assert_past_limit(Matrix::identity(ring, usize::MAX));
        assert_past_limit(Matrix::zero(ring, 0, usize::MAX));
        assert_past_limit(PowerSeries::variable(ring, usize::MAX));
    });
}
