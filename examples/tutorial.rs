//! The program of `docs/tutorial.md`: a Hankel determinant, from the formula to proved digits.

use zpl_runtime::diagnose::least_relative_cap;
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, Snapshot};

/// The k×k Hankel determinant of 2k − 1 moments.
#[track_precision]
fn hankel(moments: Vec<Padic>) -> Result<Padic, Error> {
    let mut before = vec![Padic::from(1); moments.len()];
    let mut h = moments;
    while h.len() > 1 {
        let mut next = Vec::new();
        for n in 0..h.len() - 2 {
            next.push(((h[n] * h[n + 2] - h[n + 1] * h[n + 1]) / before[n + 2])?);
        }
        (before, h) = (h, next);
    }
    Ok(h[0])
}

/// The first 2k − 1 Catalan numbers, each + O(p^35).
fn catalan(ring: &Ring, k: usize) -> Vec<Padic> {
    let (mut c, mut moments) = (BigInt::from(1), Vec::new());
    for n in 0..2 * k - 1 {
        moments.push(ring.approx(c.clone(), 35));
        c = c * (4 * n + 2) / (n + 2);
    }
    moments
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let intervals = Ring::qp(5, Model::Interval).relative_cap(100).build()?;
    let determinant = hankel(catalan(&intervals, 30))?;
    assert_eq!(determinant.to_string(), "1 + O(5^23)");

    let settings = Ring::qp(5, Model::LatticeProved);
    let ring = settings.clone().relative_cap(100).build()?;
    let recording = ring.record(|| hankel(catalan(&ring, 30)));
    println!("{}", recording.report);
    assert_eq!(recording.outcome??.to_string(), "1 + O(5^35)");

    let ring = settings.clone().build()?;
    assert!(hankel(catalan(&ring, 30))?.is_precision_capped());
    let advice = least_relative_cap(&settings, 100, |ring| Ok([hankel(catalan(ring, 30))?]))?;
    assert_eq!(advice.relative_cap, 36);

    let sketched = settings.sketched(1);
    let results = sketched.run_to_precision(35, |ring| Ok(vec![hankel(catalan(ring, 100))?]))?;
    assert_eq!(results[0].to_string(), "1 + O(5^35)");
    assert_eq!(results[0].ring().number_of_guesses(), 0);

    let path = std::env::temp_dir().join("hankel.zpl");
    results[0].ring().save_file(&results, &path)?;

    let snapshot = Snapshot::read_file(&path)?;
    let loaded = snapshot.builder().build()?.load(&snapshot)?;
    assert_eq!(loaded[0].to_string(), "1 + O(5^35)");
    Ok(())
}

#[test]
fn the_page_quotes_this_program() {
    let lines = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let program = lines(include_str!("tutorial.rs"));
    let blocks: Vec<_> = include_str!("../docs/tutorial.md").split("```rust").skip(1).collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        let code = lines(block.split("```").next().unwrap().trim());
        assert!(program.contains(&code), "{code}");
    }
    main().unwrap();
}
