//! The paper's examples on scalars, with plain operators.

use zpl_runtime::ErrorKind;
use zpl_runtime::prelude::*;

use crate::LATTICE_MODELS;

fn ring(p: u32, model: Model, cap: i64) -> Ring {
    Ring::zp(p, model).relative_cap(cap).print_mode(PrintMode::Digits).build().unwrap()
}

fn assert_digits(p: u32, interval: &str, lattice: &str, compute: impl Fn(&Ring) -> Padic) {
    assert_eq!(compute(&ring(p, Model::Interval, 30)).to_string(), interval);
    for model in LATTICE_MODELS {
        assert_eq!(compute(&ring(p, model, 30)).to_string(), lattice, "{model}");
    }
}

fn somos4(ring: &Ring, n: usize) -> Result<Padic, Error> {
    let [mut a, mut b, mut c, mut d] = [1, 1, 1, 3].map(|u| ring.approx(u, 15));
    for _ in 4..=n {
        let next = (&b * &d + &c * &c).checked_div(&a)?;
        (a, b, c, d) = (b, c, d, next);
    }
    Ok(d)
}

fn sum_and_difference(ring: &Ring) -> [Padic; 2] {
    let (x, y) = (ring.approx(987, 10), ring.approx(21, 5));
    [&x + &y, &x - &y]
}

#[test]
fn split_operations_keep_the_digit_that_they_gain() {
    assert_digits(3, "...11110", "...111110", |ring| {
        let x = ring.approx(121, 5);
        &x + &x + &x
    });
    assert_digits(3, "...10101", "...010101", |ring| {
        let x = ring.approx(121, 5);
        &x * &x * &x
    });
    assert_digits(3, "...111110", "...111110", |ring| 3 * ring.approx(121, 5));
}

#[test]
fn unbalanced_precision() {
    assert_digits(2, "...10110", "...11110110110", |ring| sum_and_difference(ring).iter().sum());
    for model in LATTICE_MODELS {
        let ring = ring(2, model, 30);
        let independent = [ring.approx(987, 10), ring.approx(21, 5)];
        assert_eq!(
            ring.precision_lattice(&independent).unwrap().to_string(),
            "[1024    0]\n[   0   32]"
        );
        assert_eq!(ring.number_of_diffused_digits(&independent).unwrap(), 0);
        let mixed = sum_and_difference(&ring);
        assert_eq!(ring.precision_lattice(&mixed).unwrap().to_string(), "[  32 2016]\n[   0 2048]");
        assert_eq!(ring.number_of_diffused_digits(&mixed).unwrap(), 6);
    }
}

#[test]
fn somos_4() {
    assert_digits(2, "...11", "...100000000000111", |ring| somos4(ring, 18).unwrap());
    let refusal = somos4(&ring(2, Model::Interval, 30), 100).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::DivisionByZero);
    assert!(refusal.to_string().contains("cannot divide by something indistinguishable from zero"));
    for model in LATTICE_MODELS {
        assert_eq!(somos4(&ring(2, model, 30), 100).unwrap().to_string(), "...001001001110001");
    }
}

#[test]
fn somos_4_by_relative_cap() {
    for (cap, digits, is_capped) in [(20, 10, true), (25, 15, true), (30, 15, false)] {
        let term = somos4(&ring(2, Model::LatticeCap, cap), 100).unwrap();
        assert_eq!(
            (term.precision_absolute(), term.is_precision_capped()),
            (digits.into(), is_capped)
        );
    }
}
