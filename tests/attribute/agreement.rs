//! A fused tree against the same operators applied one by one, on seeded inputs. The lattice of the
//! result together with its inputs holds every partial derivative, with its sign.

use zpl_runtime::prelude::*;

use crate::support::MODELS;

const SEEDS: u64 = 40;

type Formula = fn(&Padic, &Padic, &Padic) -> Padic;

/// Defines a test for each formula in three references to numbers.
macro_rules! agree {
    ($($name:ident: |$a:ident, $b:ident, $c:ident| $body:expr;)*) => {$(
        #[test]
        fn $name() {
            fn plain($a: &Padic, $b: &Padic, $c: &Padic) -> Padic {
                $body
            }
            #[track_precision]
            fn fused($a: &Padic, $b: &Padic, $c: &Padic) -> Padic {
                $body
            }
            compare(plain, fused);
        }
    )*};
}

agree! {
    sums_and_signs: |a, b, c| a - (b - -c) - -(a + b);
    products: |a, b, c| a * b * c - b * (a - c) * 3;
    like_terms: |a, b, c| a * a + a * a - b * c + c * b + b;
    quotients: |a, b, c| a / b / c + b / (a / c) - 1 / a;
    negated_quotients: |a, b, c| -(a / -b) * (c - 2) / 14;
    calls_between_operators: |a, b, c| a * b - c.clone() * a / b.clone() + -a * c.clone();
    assignments: |a, b, c| {
        let mut t = a * b;
        t -= c * a;
        t *= b + c;
        t /= a * c;
        t = t * b + c;
        t
    };
}

fn compare(plain: Formula, fused: Formula) {
    for model in MODELS {
        for seed in 0..SEEDS {
            // A cap of 6 limits the result; one of 20 does not.
            let cap = if seed % 2 == 0 && model != Model::LatticeFloat { 6 } else { 20 };
            let [expected, found] = [plain, fused].map(|formula| {
                let ring = Ring::qp(7, model).relative_cap(cap).build().unwrap();
                let mut random = fastrand::Rng::with_seed(seed);
                let [a, b, c] =
                    [(); 3].map(|()| ring.approx(random.i64(1..2400), random.i64(5..9)));
                let result = formula(&a, &b, &c);
                // The entries of `LatticeFloat` are rounded, and so depend on the order of the steps.
                let lattice = ring
                    .precision_lattice([&result, &a, &b, &c])
                    .ok()
                    .filter(|_| model != Model::LatticeFloat);
                (result.to_string(), lattice.map(|lattice| lattice.to_string()))
            });
            assert_eq!(found, expected, "{model:?}, seed {seed}");
        }
    }
}
