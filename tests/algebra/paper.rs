//! What `examples/paper` prints. The expected digits are the paper's, and for seeded inputs those
//! of SageMath's `ZpCR` and `ZpLC` on the same numbers.

#[path = "../../examples/paper/computations.rs"]
mod computations;

use std::fmt::Display;

use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, PrintMode::Terse};

use crate::{FIRST_ORDER, texts};
use computations::*;

const LATTICES: [Model; 3] = [Model::LatticeCap, Model::LatticeFloat, Model::LatticeProved];

#[track_caller]
fn assert_prints<T: Display>(
    interval: &str,
    lattice: &str,
    answer: impl Fn(Model) -> Result<T, Error>,
) {
    assert_eq!(answer(Model::Interval).unwrap().to_string(), interval);
    for model in LATTICES {
        assert_eq!(answer(model).unwrap().to_string(), lattice, "{model}");
    }
}

fn terse(numbers: &[Padic]) -> String {
    numbers.iter().map(|x| x.to_string_in(Terse)).collect::<Vec<_>>().join(", ")
}

#[test]
fn elementary_arithmetic() {
    assert_prints("...11111", "...11111", |model| Ok(elementary(model)?.x));
    assert_prints("...111110", "...111110", |model| Ok(elementary(model)?.triple));
    assert_prints("...11110", "...111110", |model| Ok(elementary(model)?.triple_by_sums));
    assert_prints("...010101", "...010101", |model| Ok(elementary(model)?.cube));
    assert_prints("...10101", "...010101", |model| Ok(elementary(model)?.cube_by_products));
    assert_prints("...10000", "...10000", |model| Ok(unbalanced(model)?.u));
    assert_prints("...00110", "...00110", |model| Ok(unbalanced(model)?.v));
    assert_prints("...10110", "...11110110110", |model| unbalanced(model).map(|n| n.u + n.v));
}

#[test]
fn somos() {
    assert_prints("...11", "...100000000000111", |model| somos4(model, 18));
    assert_eq!(somos4(Model::Interval, 100).unwrap_err().kind(), ErrorKind::DivisionByZero);
    for model in LATTICES {
        assert_eq!(somos4(model, 100).unwrap().to_string(), "...001001001110001", "{model}");
    }
}

#[test]
fn only_the_lattices_tell_the_product_of_26_matrices_from_zero() {
    assert_prints(
        "O(2^11), O(2^10), O(2^10), O(2^9)",
        "4096 + O(2^14), 6144 + O(2^13), 1024 + O(2^12), 1536 + O(2^11)",
        |model| Ok(terse(matrix_product(model)?.entries())),
    );
}

#[test]
fn the_lattices_find_the_determinant_in_the_characteristic_polynomial() {
    let determinant = |model| Ok(random_matrix(model)?.determinant()?.to_string_in(Terse));
    assert_prints("684 + O(2^10)", "684 + O(2^10)", determinant);
    let charpoly = |model| random_matrix(model).unwrap().charpoly().unwrap();
    for model in LATTICES {
        let expected = "340 + O(2^10), 117/2^2 + O(2^7), 125/2^3 + O(2^7), 1 + O(2^30)";
        assert_eq!(terse(charpoly(model).coefficients()), expected, "{model}");
    }
    let constant = charpoly(Model::Interval).coefficients()[0].clone();
    assert!(constant == 340 && constant.precision_absolute() < 10);
}

#[test]
fn euclid_finds_the_common_factor_in_the_first_order_models_and_gcd_in_all() {
    for &model in Model::ALL {
        let CommonFactor { d, dp, dq } = common_factor(model).unwrap();
        let gcd = dp.gcd(&dq).unwrap();
        assert!(gcd.degree() == Some(5) && gcd == d, "{model}");
        let naive = euclid(dp, dq).unwrap();
        if FIRST_ORDER.contains(&model) {
            assert_eq!(texts(naive.coefficients()), texts(d.coefficients()), "{model}");
        } else if model == Model::Interval {
            assert_ne!(naive.degree(), Some(5));
        }
    }
}

#[test]
fn the_groebner_basis() {
    let basis = |model| groebner_basis(model).unwrap();
    for model in LATTICES {
        let expected =
            "[x^3, x*y + ...111100010*x^2, y^2 + ...1111111001*x^2, z + ...0000000010*x]";
        assert_eq!(format!("{:?}", basis(model)), expected, "{model}");
    }
    // The steps are not those of the paper, so `Interval` may keep more digits than it does there.
    let tails = [(0b1100010, 7), (0b11001, 5), (0b10, 10)];
    let interval = basis(Model::Interval);
    assert_eq!((interval.len(), interval[0].to_string()), (4, "x^3".into()));
    for (f, (value, digits)) in interval[1..].iter().zip(tails) {
        assert_eq!(f.terms().last().unwrap().0.residue(digits).unwrap(), value.into());
    }
}

#[test]
fn the_differential_equation() {
    for model in FIRST_ORDER {
        assert_eq!(differential_equation(model).unwrap().to_string_in(Terse), "510 + O(2^10)");
    }
    let interval = differential_equation(Model::Interval).unwrap();
    assert!(interval == 510 && interval.precision_absolute() < 10, "{interval}");
}

#[test]
fn precision_lattices_and_diffused_digits() {
    for model in LATTICES {
        let Unbalanced { ring, x, y, u, v } = &unbalanced(model).unwrap();
        assert_eq!(ring.precision_lattice([x, y]).unwrap().to_string(), "[1024    0]\n[   0   32]");
        assert_eq!(ring.precision_lattice([u, v]).unwrap().to_string(), "[  32 2016]\n[   0 2048]");
        assert_eq!(ring.number_of_diffused_digits([x, y]).unwrap(), 0);
        assert_eq!(ring.number_of_diffused_digits([u, v]).unwrap(), 6);
        assert_eq!(ring.approx(173, 10).to_string(), "...0010101101");
    }
}
