//! A recording leaves the run as it was, whatever the run does.

use zpl_runtime::prelude::*;

use crate::{SOMOS_STEP, ring, site, somos_start, somos4};

/// A seeded program with updates in place, deletions and refused divisions; its printed values.
#[track_precision]
fn program(ring: &Ring, seed: u64) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut xs: Vec<Padic> =
        (0..6).map(|_| ring.approx(random.i64(..), random.i64(8..20))).collect();
    let mut printed = Vec::new();
    for _ in 0..150 {
        let [i, j, k] = [(); 3].map(|()| random.usize(..6));
        match random.u8(..5) {
            0 => xs[i] += xs[j] * xs[k],
            1 => xs[i] = xs[j] * xs[j] - xs[k] + 1,
            2 => xs[i] = xs[j].checked_div(&xs[k]).unwrap_or_else(|_| ring.exact(3)),
            3 => xs[i] = ring.dot(xs[..j].iter().zip(&xs)).unwrap().add_bigoh(15),
            _ => xs[i] = ring.approx(random.i64(..), 16),
        }
        printed.push(format!("{} {} {}", xs[i], xs[i].is_precision_capped(), xs[i] == xs[j]));
    }
    printed.push(ring.precision_lattice(&xs).unwrap().to_string());
    let matrix = Matrix::from_rows(vec![xs[..2].to_vec(), xs[2..4].to_vec()]).unwrap();
    printed.push(format!("{:?} {:?} {:?}", matrix.charpoly(), matrix.inverse(), xs[5].log()));
    printed
}

#[test]
fn recording_changes_no_digit() {
    // Word kernels and wide ones.
    for (p, cap) in [(2, 30), (2, 100), (5, 20), (5, 40), (7, 300)] {
        for (&model, seed) in Model::ALL.iter().flat_map(|model| [(model, 1), (model, 2)]) {
            let build = || Ring::qp(p, model).relative_cap(cap).build().unwrap();
            let (plain, watched) = (build(), build());
            let recording = watched.record(|| program(&watched, seed));
            assert_eq!(recording.outcome.unwrap(), program(&plain, seed), "{plain}");
            assert_eq!(recording.report.steps, plain.created_variables() as u64);
            assert_eq!(watched.live_variables(), 0);
        }
    }
}

#[test]
fn a_refused_run_is_reported_and_the_ring_goes_on() {
    let z2 = ring(2, Model::Interval);
    let recording = z2.record(|| somos4(somos_start(&z2), 100));
    let message = recording.outcome.unwrap_err().to_string();
    assert!(message.contains("indistinguishable from zero"));
    assert_eq!(recording.report.panic, Some(message));
    let step = site(&recording.report, SOMOS_STEP);
    assert_eq!(step.refusals, 1);
    assert!(step.last_refusal.as_ref().unwrap().contains("cannot divide"));

    assert_eq!(z2.live_variables(), 0);
    let again = z2.record(|| somos4(somos_start(&z2), 18));
    assert_eq!(again.outcome.unwrap().to_string_in(PrintMode::Digits), "...11");
    assert_eq!((again.report.steps, again.report.panic), (19, None));
}

#[test]
fn recordings_nest_even_through_a_panic() {
    let z5 = ring(5, Model::LatticeCap);
    let outer = z5.record(|| {
        let x = z5.approx(2, 8);
        let inner = z5.record(|| {
            let _square = &x * &x;
            std::panic::panic_any(7)
        });
        let _after = &x + 1;
        inner.report
    });
    let inner = outer.outcome.unwrap();
    assert_eq!((inner.steps, outer.report.steps), (1, 3));
    assert_eq!(inner.sites[0], outer.report.sites[1]);
    assert_eq!(inner.panic.as_deref(), Some("a panic without a message"));
}

#[test]
fn another_ring_is_not_recorded() {
    let (watched, other) = (ring(5, Model::LatticeCap), ring(5, Model::LatticeCap));
    let report = watched.record(|| other.exact(1) + 1).report;
    assert_eq!(report.steps, 0);
    assert!(report.to_string().contains("did not use this ring"));
}

#[test]
fn library_steps_are_charged_to_the_calling_line() {
    let z5 = ring(5, Model::LatticeCap);
    let polynomial = Polynomial::new(&z5, (1..9).map(|n| z5.approx(n, 10))).unwrap();
    let x = z5.approx(2, 10);
    let (recording, line) = (z5.record(|| polynomial.evaluate(&x)), line!());
    let [only] = &recording.report.sites[..] else { panic!("{}", recording.report) };
    assert_eq!((only.place.file.as_str(), only.place.line), (file!(), line));
    assert!(only.runs > 3 && only.is_library_call);
    assert!(!z5.record(|| &x * &x).report.sites[0].is_library_call);
}
