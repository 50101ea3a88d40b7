//! What is particular to a sketched ring. The other modules run their tests on sketches too.

use zpl_runtime::diagnose::sensitivity;
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, ErrorKind, Latex, Random};

use crate::LATTICE_MODELS;
use crate::draw::{self, PRIMES, pick, seeds};
use crate::program::{random_program, run};

#[test]
fn every_seed_and_kernel_prints_the_exact_trackers_digits_and_caps() {
    let mut capped = 0;
    for (seed, mut rng) in seeds(150) {
        let (p, cap) = (pick(&mut rng, &PRIMES), pick(&mut rng, &[3, 8, 22, 40, 70, 130, 200]));
        let balls = draw::balls(&mut rng, p, 6, 1..=if p.len() < 4 { 12 } else { 3 });
        let steps = random_program(&mut rng, &balls, 30, 12);
        let model = pick(&mut rng, &LATTICE_MODELS);
        let builder = Ring::qp(p.parse::<BigInt>().unwrap(), model).relative_cap(cap);
        let [exact, sketched] = [builder.clone(), builder.sketched(1).seed(seed)].map(|builder| {
            let values = run::<Padic>(draw::numbers(&builder.build().unwrap(), &balls), &steps)?;
            let shown = |x: &Padic| (x.to_string(), x.is_precision_capped());
            Some(values.iter().flatten().map(shown).collect::<Vec<_>>())
        });
        // A float's rounding is not in its module, so there two roundings may differ.
        let is_comparable =
            |(_, is_capped): &&(String, bool)| model != Model::LatticeFloat || !is_capped;
        assert_eq!(exact.is_some(), sketched.is_some(), "seed {seed}");
        let pairs = exact.iter().flatten().zip(sketched.iter().flatten());
        for (exact, sketched) in pairs.filter(|(exact, _)| is_comparable(exact)) {
            assert_eq!(exact, sketched, "seed {seed}, {model}");
            capped += usize::from(exact.1);
        }
    }
    assert!(capped > 50, "only {capped}");
}

#[test]
fn a_query_on_too_many_numbers_names_the_setting() -> Result<(), Error> {
    let ring = Ring::zp(2, Model::LatticeCap).sketched(2).build()?;
    let [x, y] = [ring.approx(987, 10), ring.approx(21, 5)];
    let (u, v) = (&x + &y, &x - &y);
    assert_eq!(ring.precision_lattice([&u, &v])?.to_string(), "[  32 2016]\n[   0 2048]");
    let latex = "\\left(\\begin{array}{rr}\n32 & 2016 \\\\\n0 & 2048\n\\end{array}\\right)";
    assert_eq!(ring.precision_lattice([&u, &v])?.latex(), latex);
    let three = [&u, &v, &x];
    for error in [
        ring.precision_lattice(three).unwrap_err(),
        ring.number_of_diffused_digits(three).unwrap_err(),
        sensitivity([&x, &y], [&u]).unwrap_err(),
    ] {
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.to_string().contains("`sketched(3)`"), "{error}");
    }
    assert_eq!(sensitivity([&y], [&u])?.outputs[0].limiting_inputs, [0]);
    Ok(())
}

#[test]
fn a_joint_out_of_range_is_refused() {
    let kind = |joint| Ring::zp(5, Model::LatticeCap).sketched(joint).build().unwrap_err().kind();
    assert_eq!([kind(0), kind(usize::MAX)], [ErrorKind::InvalidRing, ErrorKind::LimitExceeded]);
}

#[test]
fn a_report_says_that_it_is_sketched_and_samples_only_what_the_sketch_can_tell() {
    let report = |joint| {
        let ring = Ring::zp(2, Model::LatticeCap).sketched(joint).build().unwrap();
        assert!(ring.to_string().contains("sketched"));
        let [x, y] = [ring.approx(987, 10), ring.approx(21, 5)];
        let (u, v) = (&x + &y, &x - &y);
        drop((x, y));
        ring.record(|| &u + &v).report
    };
    let (narrow, wide) = (report(1), report(2));
    assert_eq!(narrow.sites[0].interval_loss, wide.sites[0].interval_loss);
    assert_eq!(narrow.sites[0].interval_loss.total, 6);
    assert_eq!(narrow.timeline[0].diffused_digits, None);
    assert_eq!(wide.timeline[0].diffused_digits, Some(6.into()));
    assert!(
        narrow.to_string().contains("Monte Carlo") && narrow.to_html("").contains("Monte Carlo")
    );
    #[cfg(feature = "optional")]
    {
        let stored = serde_json::to_string(&narrow).unwrap();
        assert_eq!(serde_json::from_str::<zpl_runtime::diagnose::Report>(&stored).unwrap(), narrow);
    }
}

/// Two inputs of one digit give a quotient of one digit. With the stream of `Random`, the sketch's row
/// would be (x, y) itself, along which x/y does not change.
#[test]
fn no_seed_gives_random_elements_the_stream_of_the_sketch() {
    let p: BigInt = (BigInt::from(1) << 89) - 1;
    for seed in [0, 1, u64::MAX] {
        let builder = Ring::qp(p.clone(), Model::LatticeCap).sketched(1).seed(seed);
        for own in [seed, !seed] {
            let (ring, random) = (builder.clone().build().unwrap(), &mut Random::new(own));
            let [x, y] = [(); 2].map(|()| ring.random_element(random, 1));
            assert_eq!((x / y).precision_absolute(), 1, "seeds {seed} and {own}");
        }
    }
}
