//! Programs that are written once for Q_p and for every extension.

use zpl_runtime::prelude::*;
use zpl_runtime::{
    BaseRing, BigInt, ErrorKind, Exponent, Fraction, Latex, MatrixOver, PolynomialOver,
    PowerSeriesOver, RingElement,
};

use crate::fields;

/// Runs a generic function on Q_5 and on each sample field, in each model.
macro_rules! on_every_ring {
    ($check:ident) => {
        for &model in Model::ALL {
            let fields = fields(model);
            $check(fields[0].base_ring()).unwrap();
            fields.iter().try_for_each($check).unwrap();
        }
    };
}

/// Checks that these are the integers `expected`, with at least ten digits.
#[track_caller]
fn assert_are<T: RingElement>(found: &[T], expected: &[i64]) {
    assert_eq!(found.len(), expected.len());
    for (at, (z, n)) in found.iter().zip(expected).enumerate() {
        assert!(z == *n && z.precision_absolute() >= 10, "number {at} is {z}, and not {n}");
    }
}

#[test]
fn formulas_need_no_reference_and_no_clone() {
    #[track_precision]
    fn check<R: BaseRing>(ring: &R) -> Result<(), Error> {
        let (x, y, n, big) = (ring.exact(6), ring.exact(3_u8), 2_usize, BigInt::from(12));
        let (c, v) = (&x, vec![x, y]);
        assert_are(&[x + y, x - y, x * y, x / y, -x, x * x - y * y], &[9, 3, 18, 2, -6, 27]);
        assert_are(
            &[2 + x, 2 - x, 2 * x, 12 / x, x + 2, x - 2, x * 2, x / 2],
            &[8, -4, 12, 2, 8, 4, 12, 3],
        );
        assert_are(&[n * x, x / n, n - x + v.len(), big / x, x * big], &[12, 3, -2, 2, 72]);
        assert_are(
            &[c * c, c - y, y - c, -c, 2 * c, c / 2, n * c, c - n],
            &[36, 3, -3, -6, 12, 3, 12, 4],
        );
        assert_are(&[x * (1 / 2), (n + 1 / 2) * x, c * (n + 1 / 3), 2 / 3 * c], &[3, 15, 14, 4]);
        assert_are(&[Padic::from(2) * x, c / Padic::from(2), (2 * x).powi(2)], &[12, 3, 144]);
        assert_are(&[v.iter().fold(ring.zero(), |sum, z| sum + z * z), v[0] * v[1]], &[45, 18]);

        let mut z = ring.one();
        z += x;
        z *= c;
        z -= n;
        z /= 4;
        z *= 3 / 2;
        z += x * y - big;
        z = z * z - x;
        assert_are(&[z], &[435]);
        assert!(x == c && x != y && x == 6 && x != n && x * n == big && y / x == 1 / 2);
        assert!(6 == x);
        Ok(())
    }
    on_every_ring!(check);
}

#[test]
fn the_bound_may_be_on_an_impl_block_or_out_of_sight() {
    struct Point<R: BaseRing> {
        x: R::Element,
        y: R::Element,
    }
    #[track_precision]
    impl<R: BaseRing> Point<R> {
        fn weighted(&self, n: u32) -> Self {
            Self { x: &self.x * n, y: -&self.y / self.x }
        }
    }
    impl<R: BaseRing> Point<R> {
        #[track_precision]
        fn doubled(points: &[Self]) -> Vec<Self> {
            let double = |p: &Self| Self { x: 2 * p.x, y: p.y * 2 + 1 / 2 * p.x };
            points.iter().map(double).collect()
        }
    }
    #[track_precision]
    fn check<R: BaseRing>(ring: &R) -> Result<(), Error> {
        let point = Point::<R> { x: ring.exact(2), y: ring.exact(6) }.weighted(5);
        let points = Point::doubled(&[point]);
        let sums: Vec<_> = points.iter().map(|p| p.x + p.y).collect();
        assert_are(&sums, &[19]);
        Ok(())
    }
    on_every_ring!(check);
}

#[test]
fn operators_work_without_the_attribute() {
    fn by_value<R: BaseRing>(ring: &R) -> Result<(), Error> {
        let x = || ring.exact(6);
        let mut z = 2 * x();
        z *= 3_usize;
        assert_are(&[z, (12 / x()).powi(2), -x() + &x(), Padic::from(1) - x()], &[36, 4, 0, -5]);
        assert_are(&[x() * BigInt::from(2), x() / Fraction::new(3, 2)?], &[12, 4]);
        Ok(())
    }
    fn by_reference<R: BaseRing<Element: RingElement>>(ring: &R) -> Result<(), Error> {
        let x = &ring.exact(6);
        assert_are(&[x * x - 2 * x, -x / 3, (x + 1).powi(2)], &[24, -2, 49]);
        assert!(x == 6 && x == ring.exact(6));
        assert!(6 == x);
        Ok(())
    }
    on_every_ring!(by_value);
    on_every_ring!(by_reference);
}

#[test]
fn the_shared_methods_are_the_types_own() {
    #[track_precision]
    fn check<R: BaseRing>(ring: &R) -> Result<(), Error> {
        let (pi, x) = (ring.uniformizer(), ring.exact(7));
        let blurred = (pi * pi).add_bigoh(5);
        assert_eq!([blurred.valuation(), blurred.precision_absolute()], [2, 5]);
        assert!(blurred.precision_relative() == 3 && !blurred.is_precision_capped());
        assert!(pi.is_precision_capped() && blurred.add_bigoh(2).is_zero() && !pi.is_zero());
        assert!(blurred.to_string().contains("O(") && blurred.latex().contains("O("));

        let small = pi.pow(6)?;
        assert!(small.exp()?.log()? == small && (x * x).sqrt()?.powi(2) == 49);
        assert!((1 + pi).teichmuller()? == 1 && x.checked_add_bigoh(Exponent::Infinite)? == x);
        let two = ring.checked_exact(2)?;
        let sums = [x.checked_add(&two)?, x.checked_sub(&two)?, x.checked_neg()?];
        assert_are(&sums, &[9, 5, -7]);
        assert_are(&[x.checked_mul(&two)?.checked_div(&x)?], &[2]);
        Ok(())
    }
    on_every_ring!(check);
}

#[test]
fn matrices_polynomials_and_series_have_their_operators() {
    #[track_precision]
    fn check<R: BaseRing>(ring: &R) -> Result<(), Error> {
        let m = MatrixOver::from_integers(ring, [[1, 2], [3, 4]])?;
        assert_are((m * m - 2 * m).entries(), &[5, 6, 9, 14]);
        assert_are(&(-m * vec![ring.one(), ring.exact(2)]), &[-5, -11]);
        assert_are(m.checked_mul_scalar(&ring.exact(2))?.powi(1).entries(), &[2, 4, 6, 8]);
        let t = PolynomialOver::variable(ring);
        assert_are(((t * t - 1) / (1 + t))?.coefficients(), &[-1, 1]);
        let series = PowerSeriesOver::from_polynomial(&(1 - 2 * t), 3)?;
        assert_are((1 / series + t).coefficients(), &[1, 3, 4]);
        Ok(())
    }
    on_every_ring!(check);
}

#[track_precision]
fn mobius<R: BaseRing>(x: &R::Element, n: usize) -> Result<R::Element, Error> {
    Ok(((n * x + 1) / (x - n))?)
}

#[test]
fn a_question_mark_returns_the_error() {
    fn check<R: BaseRing>(ring: &R) -> Result<(), Error> {
        assert_are(&[mobius::<R>(&ring.exact(3), 2)?], &[7]);
        assert_eq!(mobius::<R>(&ring.exact(2), 2).unwrap_err().kind(), ErrorKind::DivisionByZero);
        Ok(())
    }
    on_every_ring!(check);
}

#[test]
fn over_qp_a_generic_formula_is_one_variable() {
    let ring = Ring::qp(5, Model::LatticeCap).build().unwrap();
    let x = ring.approx(3, 12);
    let before = ring.created_variables();
    let y = mobius::<Ring>(&x, 2).unwrap();
    assert_eq!(ring.created_variables() - before, 1);
    // The derivative is -5.
    assert_eq!(y.to_string(), "2 + 5 + O(5^13)");
}

#[test]
fn checked_forms_return_what_would_panic() {
    fn check<R: BaseRing>(own: &R, other: &R) {
        let (x, y) = (own.exact(2), other.exact(3));
        for result in [x.checked_add(&y), x.checked_sub(&y), x.checked_mul(&y), x.checked_div(&y)] {
            let error = result.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::MixedRings);
            assert!(error.to_string().contains("extensions/generic.rs"), "{error}");
        }
        assert_eq!(x.checked_add_bigoh(i64::MIN).unwrap_err().kind(), ErrorKind::LimitExceeded);
    }
    let [k, l, ..] = fields(Model::LatticeProved);
    check(&k, &l);
    check(k.base_ring(), l.base_ring());

    let z5 = Ring::zp(5, Model::Interval).build().unwrap();
    let fifth = Fraction::new(1, 5).unwrap();
    assert_eq!(z5.checked_exact(fifth).unwrap_err().kind(), ErrorKind::NotIntegral);
    let x = z5.approx(2, 1);
    assert_eq!(x.checked_shl(-1).unwrap().to_string(), "2*5^-1 + O(5^0)");
    assert_eq!(x.checked_shl(i64::MAX).unwrap_err().kind(), ErrorKind::LimitExceeded);
    assert_eq!(x.checked_lift_to_precision(3).unwrap().to_string(), "2 + O(5^3)");
    let huge = x.checked_shl(zpl_runtime::limits::MAX_EXPONENT - 1).unwrap();
    assert_eq!(huge.checked_mul(&huge).unwrap_err().kind(), ErrorKind::LimitExceeded);
}
