//! What gets a warning, and what does not.

use zpl_runtime::Random;
use zpl_runtime::diagnose::{Report, WarningKind};
use zpl_runtime::prelude::*;

use crate::{LATTICE_MODELS, SOMOS_STEP, ring, site, somos_report, somos_start, somos4};

fn kinds(report: &Report) -> Vec<WarningKind> {
    report.warnings().iter().map(|warning| warning.kind).collect()
}

#[track_precision]
fn determinant_by_elimination([a, b, c, d]: [Padic; 4]) -> Padic {
    let factor = c / a;
    let corner = d - factor * b;
    a * corner
}

#[test]
fn a_small_pivot_is_unstable_and_a_unit_pivot_is_not() {
    for model in LATTICE_MODELS {
        let q5 = ring(5, model);
        let record = |entries: [i64; 4]| {
            q5.record(|| determinant_by_elimination(entries.map(|n| q5.approx(n, 10)))).report
        };
        let unstable = record([125, 1, 2, 3]);
        let warnings = unstable.warnings();
        assert_eq!(kinds(&unstable), [WarningKind::Unstable]);
        assert_eq!(warnings[0].site, site(&unstable, "a * corner"));
        // The corner has precision 10 − 2·3, and its product by 125 has 7 where ad − bc has 10.
        assert_eq!(warnings[0].site.interval_loss.total, 3);
        assert_eq!(kinds(&record([2, 3, 125, 1])), []);
    }
}

#[test]
fn honest_losses_get_no_warning() {
    #[track_precision]
    fn divided_differences(values: &[Padic], spacing: i64) -> Padic {
        let mut sum = values[0];
        for pair in values[1..].chunks(2) {
            sum += (pair[1] - pair[0]) / spacing;
        }
        sum
    }
    for &model in Model::ALL {
        let q5 = ring(5, model);
        let values = [3, 1, 626, 7, 132].map(|n| q5.approx(n, 10));
        let report = q5.record(|| divided_differences(&values, 25)).report;
        assert_eq!(report.sites.len(), 1);
        assert_eq!(report.sites[0].precision_drop.total, 2);
        assert_eq!(kinds(&report), [], "{model}");
    }
}

#[test]
fn a_stable_algorithm_gets_no_warning() {
    // Each input enters once, so no two errors can cancel.
    #[track_precision]
    fn continued_fraction(terms: &[Padic], p: i64) -> Padic {
        let mut value = terms[0] * p + 1;
        for term in &terms[1..] {
            value = term * p + 1 / value;
        }
        value
    }
    for (&model, p) in Model::ALL.iter().flat_map(|model| [2, 3, 7].map(|p| (model, p))) {
        let ring = ring(p, model);
        let mut random = Random::new(1);
        let code = || {
            let terms: Vec<Padic> = (0..50).map(|_| ring.random_element(&mut random, 12)).collect();
            continued_fraction(&terms, p)
        };
        let report = ring.record(code).report;
        assert_eq!(report.steps, 100);
        assert_eq!(kinds(&report), [], "{ring}");
    }
}

#[test]
fn exact_inputs_are_capped_without_a_warning() {
    for &model in Model::ALL {
        let q5 = ring(5, model);
        let earlier = q5.exact(3);
        let report = q5.record(|| (&earlier * q5.exact(125) + 1) / &earlier).report;
        assert!(report.sites.iter().all(|site| site.limits.cap == site.runs));
        assert_eq!(kinds(&report), [], "{model}");
    }
}

#[test]
fn the_cap_is_blamed_where_it_takes_over() {
    for &model in Model::ALL {
        let q5 = ring(5, model);
        let code = || {
            let x = q5.approx(2, 31);
            &x + 1
        };
        let report = q5.record(code).report;
        assert_eq!(kinds(&report), [WarningKind::Capped], "{model}");
        assert_eq!(report.warnings()[0].site, &report.sites[0]);
    }

    // The paper's SOMOS-4 is capped at a relative cap of 20, and not at 30.
    let z2 = Ring::zp(2, Model::LatticeCap).relative_cap(20).build().unwrap();
    let low = z2.record(|| somos4(somos_start(&z2), 100)).report;
    assert_eq!(kinds(&low), [WarningKind::Unstable, WarningKind::Capped]);
    let high = somos_report(Model::LatticeCap, 100);
    assert_eq!(kinds(&high), [WarningKind::Unstable]);
    assert_eq!(site(&high, SOMOS_STEP).limits.inputs, 97);
}

#[test]
fn the_second_order_bound_is_named() {
    let q5 = ring(5, Model::LatticeProved);
    let x = q5.approx(1, 3);
    let code = || {
        let sum = &x + 1 / &x;
        sum * 2
    };
    let report = q5.record(code).report;
    assert_eq!(kinds(&report), [WarningKind::Unstable, WarningKind::SecondOrder]);
    let sum = report.warnings()[1].site;
    assert_eq!((sum.limits.remainder, sum.last_precision), (1, 6.into()));
}

#[test]
fn zero_tests_count_only_those_short_of_digits() {
    for &model in Model::ALL {
        let q5 = ring(5, model);
        let numbers = [q5.approx(125, 3), q5.approx(0, 7), q5.approx(25, 3), q5.exact(0)];
        let code = || (numbers.iter().filter(|x| x.is_zero()).count(), numbers[2] == 150);
        let recording = q5.record(code);
        assert_eq!(recording.outcome, Ok((3, true)));
        let [tests, equality] = [0, 1].map(|i| recording.report.sites[i].zero_tests);
        assert_eq!((tests.runs, tests.undecided, tests.least_precision), (4, 2, 3.into()));
        assert_eq!((equality.runs, equality.undecided), (1, 1));
        assert_eq!(kinds(&recording.report), [WarningKind::UndecidedZero; 2]);
    }
}

#[test]
fn the_worst_site_comes_first() {
    let z2 = ring(2, Model::LatticeCap);
    let code = || {
        let [x, y, z] = [12, 10, 5].map(|digits| z2.approx(1, digits));
        let _slightly = &x + &y - &y;
        let _badly = &x + &z - &z;
        x.checked_div(&z2.approx(0, 4))
    };
    let report = z2.record(code).report;
    assert_eq!(kinds(&report)[0], WarningKind::Refused);
    let losses: Vec<u64> = report.warnings().iter().map(|w| w.site.interval_loss.total).collect();
    assert_eq!(losses, [0, 7, 2]);
}

#[test]
fn functions_and_algebra_on_generic_inputs_get_no_warning() {
    for &model in Model::ALL {
        let q7 = ring(7, model);
        for x in [q7.approx(8, 10), q7.exact(8)] {
            let report = q7.record(|| x.sqrt()?.log()?.exp()?.pow(5)).report;
            assert_eq!((report.sites.len(), kinds(&report)), (4, vec![]), "{q7}: {report}");
        }
        let rows =
            [[1, 2, 3], [4, 6, 5], [2, 8, 3]].map(|row| row.map(|n| q7.approx(n, 10)).to_vec());
        let matrix = Matrix::from_rows(rows.to_vec()).unwrap();
        let report = q7.record(|| matrix.determinant()).report;
        assert_eq!((report.sites.len(), kinds(&report)), (1, vec![]), "{q7}: {report}");
    }
}

#[test]
fn a_refusal_in_the_library_is_charged_to_the_call() {
    let q5 = ring(5, Model::LatticeCap);
    let zero = q5.approx(0, 4);
    let singular = Matrix::from_rows(vec![vec![zero.clone()]]).unwrap();
    let root = (q5.record(|| zero.sqrt()).report, line!());
    let inverse = (q5.record(|| singular.inverse()).report, line!());
    for (report, line) in [root, inverse] {
        let worst = &report.warnings()[0];
        assert_eq!((worst.kind, worst.site.place.line), (WarningKind::Refused, line));
    }
}
