//! Programs that name no new item, and whose inference new items could disturb.

use std::cell::RefCell;
use std::ops::Mul;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;

#[allow(unused_imports, reason = "what matters is that they are in scope")]
use num_traits::{Inv, MulAdd, Num, One, Pow, Zero};
use zpl_runtime::prelude::*;
use zpl_runtime::{BaseRing, BigInt, Integer};

use crate::{assert_is, ring};

#[test]
fn pow_is_still_the_inherent_method() -> Result<(), Error> {
    let x = ring(7, Model::LatticeCap).approx(2, 5);
    let borrowed = &x;
    // The derivative is 63/4.
    assert_is(&(x.pow(3)? + borrowed.pow(2)? + x.pow(-1)?), "25/2", 6);
    Ok(())
}

#[test]
fn literals_still_infer() -> Result<(), Error> {
    let ring = ring(7, Model::LatticeCap);
    let x = ring.approx(1, 5);
    assert_is(&(2 * &x).sqrt()?, "4567", 5);
    assert_eq!((10_000_000_000 * &x).add_bigoh(3).valuation(), 0);
    assert_eq!((3 * Polynomial::variable(&ring)).degree(), Some(1));
    let n = 4;
    assert_is(&x.add_bigoh(n), "1", 4);
    assert_eq!(size_of_val(&n), 8);
    Ok(())
}

#[test]
fn evaluate_still_takes_pointers() -> Result<(), Error> {
    let ring = ring(7, Model::LatticeCap);
    let (f, mut x) = (Polynomial::variable(&ring) + 1, ring.approx(2, 5));
    let (shared, cell, borrowed) = (Rc::new(x.clone()), RefCell::new(x.clone()), &x);
    let evaluate: fn(&Polynomial, &Padic) -> Result<Padic, Error> = Polynomial::evaluate;
    for value in [f.evaluate(&shared)?, f.evaluate(&cell.borrow())?, evaluate(&f, borrowed)?] {
        assert_is(&value, "3", 5);
    }
    assert_is(&[borrowed].iter().map(|x| f.evaluate(x)).sum::<Result<Padic, _>>()?, "3", 5);
    let exclusive = &mut x;
    assert_is(&f.evaluate(exclusive)?, "3", 5);
    Ok(())
}

#[test]
fn the_users_own_bounds_and_impls_still_hold() {
    struct Twice;
    impl Mul<Twice> for Padic {
        type Output = Padic;

        fn mul(self, _: Twice) -> Padic {
            self * 2
        }
    }
    impl From<Twice> for BigInt {
        fn from(_: Twice) -> Self {
            2.into()
        }
    }
    fn scaled(ring: &Ring, value: impl Into<BigInt>, k: impl Integer) -> Padic {
        ring.approx(value, 5) * k
    }
    fn survives_a_panic<T: UnwindSafe + RefUnwindSafe>() {}
    survives_a_panic::<(Padic, Matrix, Polynomial)>();
    assert_is(&(scaled(&ring(7, Model::LatticeCap), Twice, 3_u8) * Twice), "12", 5);
}

#[test]
fn a_shift_and_a_lift_still_fix_the_type_of_their_argument() {
    #[track_precision]
    fn f(x: Padic, k: u8) -> Padic {
        (x << k.into()).lift_to_precision([4, 5].iter().sum())
    }
    assert_is(&f(ring(7, Model::LatticeCap).approx(2, 5), 1), "14", 9);
}

#[test]
fn the_users_own_valuation_keeps_its_meaning() {
    struct Ideal(u32);
    impl Ideal {
        fn valuation(&self) -> u32 {
            self.0
        }
    }
    #[track_precision]
    fn f(ideal: &Ideal, powers: (u64, BigInt)) -> BigInt {
        powers.0.pow(ideal.valuation()) + (powers.1 << (ideal.valuation() + 1))
    }
    assert_eq!(f(&Ideal(2), (3, 5.into())), 49.into());
}

#[test]
fn the_users_own_bounds_on_an_element_still_hold() {
    fn square_twice<R: BaseRing>(x: &R::Element) -> R::Element
    where
        for<'a> &'a R::Element: Mul<&'a R::Element, Output = R::Element>,
        for<'a> i64: Mul<&'a R::Element, Output = R::Element>,
        i64: Mul<R::Element, Output = R::Element>,
    {
        2 * (1 * &(x * x))
    }
    assert_is(&square_twice::<Ring>(&ring(7, Model::LatticeCap).approx(3, 5)), "18", 5);
}

#[test]
fn integers_and_numbers_still_infer_in_generic_code() {
    macro_rules! functions {
        ($($name:ident: $Bound:path),*) => {$(
            fn $name<R: $Bound>(_: &R, k: i64, x: Padic) -> (i64, usize, Padic) {
                let (two, half) = (2 * 1_usize, k / 2);
                assert!(k == 4 && 4 == k && (k - 1).pow(2) == 9);
                ((k * half).abs() + 1, two + 1, (x.clone() * 2).powi(2) - x)
            }
        )*};
    }
    functions!(any: BaseRing, over_qp: BaseRing<Element = Padic>);
    let ring = ring(7, Model::LatticeCap);
    for (k, n, x) in [any(&ring, 4, ring.approx(3, 5)), over_qp(&ring, 4, ring.approx(3, 5))] {
        assert_eq!((k, n), (9, 3));
        assert_is(&x, "33", 5);
    }
}

#[test]
fn a_path_that_names_no_ring_finds_the_value_of_a_series() {
    use zpl_runtime::{PowerSeries, PowerSeriesOver, Tail};

    let z5 = Ring::zp(5, Model::Interval).build().unwrap();
    let t = PowerSeries::variable(&z5, 3).unwrap();
    let value = PowerSeriesOver::evaluate(&t, &5, Tail::Bounded(0)).unwrap();
    assert_eq!(value.to_string(), "5 + O(5^3)");
}
