//! Numbers print as in SageMath, and what is printed parses back.

use std::collections::BTreeMap;

use serde::Deserialize;
use zpl_runtime::limits::MAX_EXPONENT;
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, Random};

use crate::{MODES, cases, fields, mode_named, terse};

#[derive(Deserialize)]
struct Case {
    p: String,
    value: String,
    precision: i64,
    #[serde(flatten)]
    printed: BTreeMap<String, String>,
}

#[test]
fn reference_cases_print_and_parse_back() {
    for Case { p, value, precision, printed } in cases::read("printing") {
        for (mode, text) in &printed {
            for ring in fields(p.parse::<BigInt>().unwrap(), mode_named(mode)) {
                let x = ring.parse(&format!("{value} + O({p}^{precision})")).unwrap();
                assert_eq!(&x.to_string(), text, "{ring}");
                assert_eq!(terse(&ring.parse(text).unwrap()), printed["terse"], "{ring}: {text}");
            }
        }
    }
}

/// The expected texts are SageMath's.
#[test]
fn unknown_digits_before_the_known_ones_are_question_marks() {
    let ring = cases::ring("5", None, Model::LatticeCap);
    for (text, digits, bars) in [
        ("1/5^3 + O(5^-1)", "...?.?01", "...|.|?|0|1"),
        ("1/5^3 + O(5^0)", "...?.001", "...|.|0|0|1"),
        ("O(5^0)", "...?.0", "...|.|0"),
        ("O(5^-2)", "...?.??0", "...|.|?|?|0"),
    ] {
        let x = ring.parse(text).unwrap();
        assert_eq!(x.to_string_in(PrintMode::Digits), digits);
        assert_eq!(x.to_string_in(PrintMode::Bars), bars);
        assert_eq!([digits, bars].map(|text| terse(&ring.parse(text).unwrap())), [text; 2]);
    }
}

#[track_caller]
fn assert_round_trip(x: &Padic) {
    let ball = |x: &Padic| (x.valuation(), x.precision_absolute(), x.digits());
    let back = x.ring().parse(&x.to_string()).unwrap();
    assert!(ball(&back) == ball(x), "{}: {x} came back as {back}", x.ring());
}

#[test]
fn random_numbers_parse_back() {
    let mut random = Random::new(1);
    for p in [2u128, 3, 11, 13, 61, 67, (1 << 89) - 1] {
        for (_, mode) in MODES.into_iter().filter(|mode| p <= 61 || mode.0 != "digits") {
            for ring in fields(p, mode) {
                assert_round_trip(&ring.exact(0));
                assert_round_trip(&ring.exact(-1));
                for (digits, shift) in (0..4).flat_map(|n| (-5..3).map(move |k| (n, k))) {
                    assert_round_trip(&(ring.random_element(&mut random, digits) << shift));
                }
            }
        }
    }
}

#[test]
fn the_extreme_valuations_parse_back() {
    for (_, mode) in MODES {
        for &model in Model::ALL {
            let ring =
                Ring::qp(5, model).absolute_cap(MAX_EXPONENT).print_mode(mode).build().unwrap();
            for shift in [-MAX_EXPONENT, 1 - MAX_EXPONENT, MAX_EXPONENT - 30, MAX_EXPONENT] {
                let x = ring.exact(-1) << shift;
                assert_round_trip(&x);
                assert_eq!(x.add_bigoh(i64::MAX).to_string(), x.to_string());
                assert_round_trip(&(ring.approx(0, 0) << shift));
            }
        }
    }
}

#[test]
fn a_hundred_thousand_digits_parse_back() {
    for (_, mode) in MODES {
        let ring = Ring::qp(3, Model::Interval).relative_cap(100_000).print_mode(mode);
        let ring = ring.build().unwrap();
        assert_round_trip(&(ring.random_element(&mut Random::new(2), 100_000) >> 7));
    }
}

#[test]
fn a_width_pads_and_a_format_precision_cuts_nothing() {
    let x = cases::ring("5", None, Model::Interval).approx(2, 1);
    assert_eq!(
        format!("{x:10}|{x:<10}|{x:*^10}|{x:.3}"),
        "  2 + O(5)|2 + O(5)  |*2 + O(5)*|2 + O(5)"
    );
}
