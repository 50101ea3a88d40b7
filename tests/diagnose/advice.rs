//! The least cap, and the sensitivity of outputs to inputs.

use zpl_runtime::diagnose::{Derivative, least_relative_cap, sensitivity};
use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, Random};

use crate::figures::{exact_somos, v2};
use crate::rational::{Rational, rational, valuation};
use crate::{LATTICE_MODELS, ring, somos_start, somos4};

#[test]
fn somos_needs_the_papers_cap_of_25() {
    // The low caps on the way make the division panic.
    for highest in [26, 30, 64, 200] {
        let settings = Ring::zp(2, Model::LatticeCap);
        let run = |ring: &Ring| Ok([somos4(somos_start(ring), 100)]);
        let advice = least_relative_cap(&settings, highest, run).unwrap();
        assert_eq!(
            advice.to_string(),
            "a relative cap of 25 is the least that keeps all 15 digits"
        );
    }
}

#[test]
fn a_plateau_is_not_the_end() {
    // Up to a cap of 12 the sum swallows x and the divisor is zero; then each digit counts.
    let run = |ring: &Ring| {
        let x = (ring.approx(2, 6) << 12) + 1 - 1;
        let plateau = x.add_bigoh(40);
        Ok([ring.exact(1).checked_div(&plateau)?])
    };
    for model in [Model::Interval, Model::LatticeCap, Model::LatticeProved] {
        let advice = least_relative_cap(&Ring::qp(5, model), 50, run).unwrap();
        assert_eq!((advice.relative_cap, advice.precisions), (18, vec![(-6).into()]));
    }
}

#[test]
fn a_wrong_branch_at_a_low_cap_does_not_count() {
    let run = |ring: &Ring| {
        let is_lost = (ring.approx(1 + 5_i64.pow(9), 12) - 1).is_zero();
        Ok([ring.approx(if is_lost { 1 } else { 2 }, 3)])
    };
    let advice = least_relative_cap(&Ring::zp(5, Model::LatticeCap), 30, run).unwrap();
    assert_eq!(advice.relative_cap, 10);
}

#[test]
fn outputs_that_gain_for_ever_are_set_aside() {
    let settings = Ring::zp(5, Model::LatticeCap);
    let advice = least_relative_cap(&settings, 30, |ring| Ok([ring.exact(1), ring.approx(1, 7)]));
    let advice = advice.unwrap();
    assert_eq!((advice.relative_cap, &advice.ignored[..]), (7, &[0][..]));
    assert!(advice.to_string().contains("but for 1 output"));

    let failure = |highest, digits| {
        least_relative_cap(&settings, highest, |ring| Ok([ring.approx(1, digits)])).unwrap_err()
    };
    assert_eq!(failure(30, 31).kind(), ErrorKind::InsufficientPrecision);
    assert_eq!(failure(0, 5).kind(), ErrorKind::InvalidRing);
    assert_eq!(failure(i64::MAX, 5).kind(), ErrorKind::LimitExceeded);
    let other = ring(5, Model::LatticeCap);
    let foreign = least_relative_cap(&settings, 30, |_| Ok([other.approx(1, 5)]));
    assert_eq!(foreign.unwrap_err().kind(), ErrorKind::MixedRings);
}

#[test]
fn derivatives_of_somos_agree_with_exact_ones() {
    let exact = exact_somos(24);
    for model in [Model::LatticeCap, Model::LatticeFloat] {
        let z2 = Ring::zp(2, model).relative_cap(50).build().unwrap();
        let inputs = somos_start(&z2);
        let outputs: Vec<Padic> = (5..=24).map(|n| somos4(inputs.clone(), n)).collect();
        let found = sensitivity(&inputs, &outputs).unwrap();
        for (output, exact) in found.outputs.iter().zip(&exact[5..]) {
            let valuations = exact.gradient.each_ref().map(v2);
            assert_eq!(output.derivatives, valuations.map(Derivative::Exactly));
            let least = *valuations.iter().min().unwrap();
            let limiting: Vec<usize> = (0..4).filter(|&i| valuations[i] == least).collect();
            assert_eq!(output.limiting_inputs, limiting);
        }
    }
}

#[test]
fn a_linear_form_gives_its_coefficients_in_any_order_of_inputs() {
    let p: Rational = rational(3);
    for (model, seed) in LATTICE_MODELS.into_iter().zip(0..) {
        let (q3, mut random) = (ring(3, model), Random::new(seed));
        let coefficients = [9, 2, 54, 3, 81];
        let inputs = [7, 12, 9, 8, 10].map(|digits| q3.random_element(&mut random, digits));
        let y: Padic = inputs.iter().zip(coefficients).map(|(x, k)| x * k).sum();
        let found = sensitivity(inputs.iter().rev(), [&y]).unwrap();
        let exact = |&k: &i64| Derivative::Exactly(valuation(&rational(k), &p).unwrap());
        assert_eq!(
            found.outputs[0].derivatives,
            coefficients.iter().rev().map(exact).collect::<Vec<_>>()
        );
        assert_eq!(found.outputs[0].limiting_inputs, [1, 4]); // 8 + 1 = 7 + 2
    }
}

#[test]
fn the_digits_needed_are_enough_and_none_is_spare() {
    #[track_precision]
    fn outputs([x, y, z]: &[Padic; 3]) -> [Padic; 2] {
        [x / y + z * 125, x * y * z]
    }
    for model in LATTICE_MODELS {
        let q5 = ring(5, model);
        let make = |digits: [i64; 3]| [0, 1, 2].map(|i| q5.approx([3, 10, 7][i], digits[i]));
        let least =
            |digits| outputs(&make(digits)).map(|y| y.precision_absolute()).into_iter().min();
        let inputs = make([10; 3]);
        let needed = sensitivity(&inputs, &outputs(&inputs)).unwrap().digits_needed(14);
        // The derivatives 1/y, x/y² and xy have valuations −1, −2 and 1.
        assert_eq!(needed, [15, 16, 13].map(Some));
        assert_eq!(least([15, 16, 13]), Some(14.into()));
        for fewer in [[14, 16, 13], [15, 15, 13], [15, 16, 12]] {
            assert_eq!(least(fewer), Some(13.into()));
        }
    }
}

#[test]
fn an_error_from_elsewhere_hides_the_derivatives_below_it() {
    for model in LATTICE_MODELS {
        let q5 = ring(5, model);
        let [x, y, unlisted] = [4, 9, 7].map(|digits| q5.approx(1, digits));
        let outputs = [&x + &y + &unlisted, &y + &unlisted];
        let found = sensitivity([&x, &y], &outputs).unwrap();
        assert_eq!(found.outputs[0].derivatives, [Derivative::Exactly(0), Derivative::AtLeast(-2)]);
        assert_eq!(found.outputs[0].ceiling, 7);
        assert_eq!(
            found.to_string(),
            "output 0 has precision 4, limited by input 0; its derivatives have valuations 0, >= -2\n\
             output 1 has precision 7, limited by no listed input; its derivatives have valuations \
             >= 3, >= -2"
        );
    }
}

#[test]
fn exact_outputs_in_the_float_model() {
    let q5 = ring(5, Model::LatticeFloat);
    let x = q5.approx(2, 10);
    let found = sensitivity([&x], &[q5.exact(0), q5.exact(3)]).unwrap();
    assert!(found.outputs.iter().all(|output| output.derivatives == [Derivative::Zero]));
    assert_eq!(found.digits_needed(20), [None]);
}

#[test]
fn inputs_that_cannot_be_told_apart_are_refused() {
    let kind = |inputs: &[Padic], output| sensitivity(inputs, [output]).unwrap_err().kind();
    let [x, float, interval] = [Model::LatticeCap, Model::LatticeFloat, Model::Interval]
        .map(|model| ring(5, model).approx(2, 10));
    assert_eq!(kind(&[], &x), ErrorKind::ShapeMismatch);
    assert_eq!(kind(&[x.clone(), x.clone()], &x), ErrorKind::Domain);
    assert_eq!(kind(&[float.clone(), &float + 1], &float), ErrorKind::Domain);
    assert_eq!(kind(std::slice::from_ref(&x), &float), ErrorKind::MixedRings);
    assert_eq!(kind(&[float.ring().exact(1)], &float), ErrorKind::Unsupported);
    assert_eq!(kind(std::slice::from_ref(&interval), &interval), ErrorKind::Unsupported);
}
