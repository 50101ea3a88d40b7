//! The figures of a report, against exact rationals, the paper and the `Interval` model.

use zpl_runtime::Exponent;
use zpl_runtime::prelude::*;

use crate::rational::{Rational, rational, valuation};
use crate::{LATTICE_MODELS, SOMOS_STEP, ring, site, somos_report, somos_start, somos4};

/// A term of SOMOS-4, with its derivatives with respect to the first four.
#[derive(Clone)]
pub struct ExactTerm {
    value: Rational,
    pub gradient: [Rational; 4],
    /// The least v(partial derivative) + precision over the four terms before.
    first_order_bound: i64,
}

pub fn v2(x: &Rational) -> i64 {
    valuation(x, &rational(2)).unwrap_or(i64::MAX / 2)
}

impl ExactTerm {
    fn precision(&self) -> i64 {
        15 + self.gradient.iter().map(v2).min().unwrap()
    }
}

pub fn exact_somos(n: usize) -> Vec<ExactTerm> {
    let input = |(i, u)| ExactTerm {
        value: rational(u),
        gradient: std::array::from_fn(|j| rational((i == j).into())),
        first_order_bound: 15,
    };
    let mut terms: Vec<ExactTerm> = [1, 1, 1, 3].into_iter().enumerate().map(input).collect();
    for k in 4..=n {
        let before = &terms[k - 4..];
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| &before[i].value);
        let value = (b * d + c * c) / a;
        let partials = [-&value / a, d / a, (c + c) / a, b / a];
        let pairs = || partials.iter().zip(before);
        let gradient = std::array::from_fn(|j| pairs().map(|(g, u)| g * &u.gradient[j]).sum());
        let first_order_bound = pairs().map(|(g, u)| v2(g) + u.precision()).min().unwrap();
        terms.push(ExactTerm { value, gradient, first_order_bound });
    }
    terms
}

#[test]
fn somos_agrees_with_exact_derivatives() {
    const N: usize = 56;
    let terms = exact_somos(N);
    let losses: Vec<u64> =
        terms[4..].iter().map(|u| (u.precision() - u.first_order_bound) as u64).collect();
    for model in [Model::LatticeCap, Model::LatticeFloat] {
        let report = somos_report(model, N);
        let step = site(&report, SOMOS_STEP);
        assert_eq!(step.runs, N as u64 - 3);
        assert_eq!(step.interval_loss.total, losses.iter().sum::<u64>());
        assert_eq!(step.interval_loss.worst, *losses.iter().max().unwrap());
        assert_eq!(step.interval_loss.runs, losses.iter().filter(|&&n| n > 0).count() as u64);
        assert_eq!(step.least_precision, terms.iter().map(ExactTerm::precision).min().unwrap());
        assert_eq!(step.last_precision, terms[N].precision());
        let precisions: Vec<Exponent> = report.timeline.iter().map(|m| m.precision).collect();
        assert_eq!(precisions, terms.iter().map(ExactTerm::precision).collect::<Vec<_>>());
    }
}

#[test]
fn the_interval_line_is_what_the_interval_model_gives() {
    let interval = somos_report(Model::Interval, 100);
    let lattice = somos_report(Model::LatticeCap, 100);
    assert!(interval.timeline.len() > 18);
    for (real, shadow) in interval.timeline.iter().zip(&lattice.timeline) {
        assert_eq!(real.precision, shadow.interval_precision, "step {}", real.step);
    }
    let z2 = ring(2, Model::Interval);
    let first_zero = (4..).find(|&n| somos4(somos_start(&z2), n).is_zero()).unwrap();
    assert_eq!(site(&lattice, SOMOS_STEP).interval_exhausted_at, Some(first_zero as u64 - 3));
}

#[test]
fn the_papers_sum_and_difference() {
    for model in LATTICE_MODELS {
        let z2 = ring(2, model);
        let recording = z2.record(|| {
            let (x, y) = (z2.approx(987, 10), z2.approx(21, 5));
            let (u, v) = (&x + &y, &x - &y);
            let sum = &u + &v;
            (u, v, sum)
        });
        let (mut report, (u, v, _)) = (recording.report, recording.outcome.unwrap());
        let losses: Vec<u64> = report.sites.iter().map(|site| site.interval_loss.total).collect();
        assert_eq!(losses, [0, 0, 0, 0, 6]);
        assert_eq!(report.sites[4].last_precision, 11);
        assert_eq!(report.sites[4].last_interval_precision, 5);

        report.add_lattice("u and v", [("u", &u), ("v", &v)]).unwrap();
        let map = report.lattices.last().unwrap();
        // [32 2016], [0 2048]
        assert_eq!(map.valuations, [[5.into(), 5.into()], [Exponent::Infinite, 11.into()]]);
        assert_eq!(map.diffused_digits, 6);
    }
}

#[test]
fn samples_of_diffused_digits_follow_the_live_variables() {
    let z2 = ring(2, Model::LatticeCap);
    let code = || {
        let x = z2.approx(1, 10);
        let mut y = &x * 4; // (x, y) has the rows [2^10 2^12], [0 2^32]
        y += z2.approx(0, 15); // now [0 2^15]
        &y + z2.approx(0, 11)
    };
    let report = z2.record(code).report;
    let diffused: Vec<_> = report.timeline.iter().map(|m| m.diffused_digits.unwrap()).collect();
    // Step 4 updates y in place, while the small input is still alive: 32 − 12 again.
    assert_eq!(diffused, [0, 0, 20, 20, 3, 3]);
    let peak = &report.lattices[0];
    assert_eq!(peak.diffused_digits, *diffused.iter().max().unwrap());
    assert_eq!(peak.valuations[0][..2], [10, 12]);
}

#[test]
fn the_terms_of_one_variable_add_up() {
    // d(x²) = 2x·dx, so the first-order bound is 11; only the operator's two sides give 10.
    for &model in Model::ALL {
        let z2 = ring(2, model);
        let x = z2.approx(3, 10);
        let report = z2.record(|| &x * &x).report;
        assert_eq!((report.sites[0].interval_loss.total, report.sites[0].inner_loss.total), (0, 1));
    }
}

#[test]
fn a_cancellation_inside_a_fused_expression_is_seen() {
    #[track_precision]
    fn slope(x: Padic, y: Padic) -> Padic {
        (x * x - y * y) / (x - y)
    }
    for &model in Model::ALL {
        let q5 = ring(5, model);
        let report = q5.record(|| slope(q5.approx(1 + 125, 10), q5.approx(1, 10))).report;
        // x + y has 10 digits, and a division by 125 leaves 7.
        assert_eq!(site(&report, "(x * x - y * y) / (x - y)").inner_loss.total, 3, "{model}");
    }
}

#[test]
fn counts_variables_and_co_indices() {
    for &model in Model::ALL {
        let z5 = ring(5, model);
        let _earlier = z5.approx(1, 5);
        let code = || {
            let [a, b, c, d] = [1, 2, 3, 4].map(|n| z5.approx(n, 5));
            drop(a); // 3 younger
            drop(c); // 1
            let e = z5.approx(5, 5); // may take the name of a deleted variable
            drop(d); // 1
            drop(e); // 0
            b
        };
        let report = z5.record(code).report;
        assert_eq!((report.steps, report.most_alive), (5, 5));
        assert_eq!(report.co_indices, [1, 2, 0, 1]);
        let live: Vec<usize> = report.timeline.iter().map(|m| m.live_variables).collect();
        assert_eq!(live, [2, 3, 4, 5, 4]);
    }
}

#[test]
fn high_co_indices_share_a_bin() {
    let z5 = ring(5, Model::Interval);
    let report = z5.record(|| drop((0..100).map(|n| z5.exact(n)).collect::<Vec<_>>())).report;
    assert_eq!(report.co_indices, [[1; 64].as_slice(), &[36]].concat());
}

#[test]
fn somos_to_term_100_loses_44_digits() {
    // The method of `exact_somos`, run with Python's fractions: it is too slow for a debug build.
    for model in LATTICE_MODELS {
        let loss = site(&somos_report(model, 100), SOMOS_STEP).interval_loss;
        assert_eq!((loss.total, loss.runs, loss.worst), (44, 19, 10), "{model}");
    }
}
