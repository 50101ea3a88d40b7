//! A user's own functions.

use zpl_runtime::ErrorKind::{MixedRings, NoRoot, ShapeMismatch, Unsupported};
use zpl_runtime::Tangent;
use zpl_runtime::prelude::*;

use crate::{kind, ring, rings, text};

/// x + 1/x, whose derivative vanishes at 1.
fn joukowski([x]: [&Padic; 1]) -> Result<Tangent, Error> {
    Ok(Tangent::new(x + x.pow(-1)?, [1 - x.pow(-2)?]))
}

#[test]
fn with_a_bound_every_model_is_right() {
    for q5 in rings(5) {
        let at = |x| q5.apply([&q5.approx(x, 3)], |x| Ok(joukowski(x)?.with_remainder(6)));
        assert_eq!(text(at(1)), "2 + O(5^6)");
        assert_eq!(text(at(2)), "65 + O(5^3)"); // 5/2
    }
}

#[test]
fn without_a_bound_the_rigorous_models_claim_nothing_false() {
    let at_one = |model| {
        let q5 = ring(5, model);
        q5.apply([&q5.approx(1, 3)], joukowski)
    };
    assert_eq!(text(at_one(Model::Interval)), "2 + O(5^3)");
    assert_eq!(kind(at_one(Model::LatticeProved)), Unsupported);
}

#[test]
fn the_value_is_one_correlated_variable() {
    for model in [Model::LatticeCap, Model::LatticeFloat] {
        let q5 = ring(5, model);
        let x = q5.approx(3, 3);
        let y = q5.apply([&x], joukowski).unwrap();
        assert_eq!(q5.created_variables(), 2);
        assert_eq!((y - &x - 1 / &x).to_string(), "O(5^27)");
    }
}

#[test]
fn an_inexact_tangent_limits_the_value() {
    for q5 in rings(5) {
        let x = q5.approx(2, 10);
        let tangent = |value, slope| {
            q5.apply([&x], |[x]| {
                let tangent = Tangent::new(x.add_bigoh(value), [x.ring().approx(0, slope)]);
                Ok(tangent.with_remainder(20))
            })
        };
        assert_eq!(text(tangent(4, 0)), "2 + O(5^4)");
        assert_eq!(text(tangent(40, -3)), "2 + O(5^7)");
    }
}

#[test]
fn mistakes_are_named() {
    let q5 = ring(5, Model::LatticeCap);
    let x = q5.approx(2, 3);
    assert_eq!(kind(q5.apply([&x], |[x]| Ok(Tangent::new(x.clone(), [])))), ShapeMismatch);
    assert_eq!(kind(q5.apply([&x], |[c]| Ok(Tangent::new(x.clone(), [c.clone()])))), MixedRings);
    assert_eq!(kind(ring(5, Model::LatticeCap).apply([&x], joukowski)), MixedRings);
    assert_eq!(kind(q5.apply([&x], |[x]| Ok(Tangent::new(x.sqrt()?, [])))), NoRoot);
    assert_eq!(q5.live_variables(), 1);
}
