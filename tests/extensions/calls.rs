//! The everyday calls of matrices, polynomials and series, over Q_p and over extensions.

use zpl_runtime::ErrorKind::{
    DivisionByZero, Domain, InsufficientPrecision, LimitExceeded, MixedRings, NotSquare,
    ShapeMismatch,
};
use zpl_runtime::prelude::*;
use zpl_runtime::{
    BaseRing, ErrorKind, Latex, LaurentSeriesOver, MatrixOver, PolynomialOver, PowerSeries,
    PowerSeriesOver, Random, RingElement, Tail,
};

use crate::{field, fields};

fn kind<T: std::fmt::Debug>(result: Result<T, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

/// Runs a check on Q_5 and on a ramified field, each with a second ring like it.
macro_rules! over_both {
    ($check:ident) => {
        for &model in Model::ALL {
            let [k, other] = [(); 2].map(|()| field(5, "x^2 - 5", model, 20));
            $check(k.base_ring(), other.base_ring()).unwrap();
            $check(&k, &other).unwrap();
        }
    };
}

#[test]
fn matrices_are_cut_joined_and_shifted() {
    fn check<R: BaseRing>(ring: &R, other: &R) -> Result<(), Error> {
        let m = &MatrixOver::from_integers(ring, [[1, 2, 3], [4, 5, 6], [7, 8, 10]])?;
        let part = |rows: std::ops::Range<usize>, columns| m.submatrix(rows, columns).unwrap();
        let blocks = [[part(0..1, 0..2), part(0..1, 2..3)], [part(1..3, 0..0), part(1..3, 0..3)]];
        assert!(
            MatrixOver::block(blocks)? == *m
                && m.stack(m)?.transpose() == m.transpose().augment(&m.transpose())?
        );
        assert!(m.submatrix([2, 2], (0..3).rev())?.entries() == [10, 8, 7, 10, 8, 7]);
        assert!((m - 1).entries() == [0, 2, 3, 4, 4, 6, 7, 8, 9] && (2 - m + m - 2).is_zero());
        assert!((1 + m).determinant()? == m.charpoly()?.substitute(&ring.exact(-1))? * -1);
        assert!(m.charpoly()?.substitute(m)?.is_zero() && !m.is_zero());
        assert!(PolynomialOver::zero(ring).substitute(m)?.is_zero());
        assert!(m.add_bigoh(2).entries().iter().all(|x| x.precision_absolute() == 2));

        let foreign = &MatrixOver::identity(other, 3)?;
        assert_eq!(kind(m.submatrix(0.., [0])), ShapeMismatch);
        assert_eq!(kind(m.submatrix(std::iter::repeat(0), [0])), LimitExceeded);
        assert_eq!(kind(m.augment(&part(0..2, 0..3))), ShapeMismatch);
        assert_eq!(kind(m.stack(&part(0..3, 0..2))), ShapeMismatch);
        assert_eq!(kind(MatrixOver::<R>::block([[m; 0]])), ShapeMismatch);
        assert_eq!(kind(m.augment(foreign)), MixedRings);
        assert_eq!(kind(m.map(|_| Ok(other.one()))), MixedRings);
        assert_eq!(kind(m.map(RingElement::log)), Domain);
        assert_eq!(kind(m.charpoly()?.substitute(foreign)), MixedRings);
        assert_eq!(kind(m.charpoly()?.substitute(&part(0..2, 0..3))), NotSquare);
        Ok(())
    }
    over_both!(check);
}

#[test]
#[track_precision]
fn a_sum_with_a_scalar_needs_a_square_matrix() -> Result<(), Error> {
    let k = field(5, "x^2 - 5", Model::LatticeProved, 20);
    let (a, m) = (k.generator(), Matrix::from_integers(k.base_ring(), [[0, 5], [1, 0]])?);
    let over_k = m.change_ring(&k)?;
    assert!(((a - over_k) * (over_k + a)).is_zero() && ((m - 1 / 2) * 2).trace()? == -2);
    let minus_one = |m: Matrix| Ok::<_, Error>((m - 1)?);
    assert_eq!(kind(minus_one(m.stack(&m)?)), NotSquare);
    Ok(())
}

#[test]
fn polynomials_are_shifted_reversed_and_integrated() {
    fn check<R: BaseRing>(ring: &R, other: &R) -> Result<(), Error> {
        let f = &PolynomialOver::from_integers(ring, [0, 2, 6, 4, 10])?;
        assert!(
            f.shift(2)?.shift(-3)?.coefficients() == [2, 6, 4, 10] && f.shift(i64::MIN)?.is_zero()
        );
        assert!(f.reverse()? == PolynomialOver::from_integers(ring, [10, 4, 6, 2])?);
        assert!(f.integral().coefficients() == [0, 0, 1, 2, 1, 2] && f.truncate(99) == *f);
        assert!(f.add_bigoh(3).coefficients().iter().all(|c| c.precision_absolute() == 3));
        let zero = PolynomialOver::zero(ring);
        assert!(
            zero.shift(i64::MAX)?.is_zero()
                && zero.reverse()?.is_zero()
                && zero.integral().is_zero()
        );
        assert_eq!(kind(f.shift(i64::MAX)), LimitExceeded);
        assert_eq!(kind(f.substitute(&other.one())), MixedRings);

        let t = PowerSeriesOver::variable(ring, 4)?;
        assert!(
            f.substitute(&(&t - 1))?.truncate(4) == f.compose(&(t.truncate(4) - 1))?.truncate(4)
        );
        let at_pole = f.substitute(&LaurentSeriesOver::from(t).inverse()?)?;
        assert!(at_pole.lowest_degree() == -4 && at_pole.coefficients() == [10, 4, 6]);
        Ok(())
    }
    over_both!(check);
}

#[test]
fn a_zero_that_is_stated_is_no_guess() -> Result<(), Error> {
    let ring = Ring::qp(5, Model::LatticeProved).refuse_guesses().build()?;
    let f = ring.parse_polynomial("O(5^3)*x^2 + x + 2")?;
    assert!(
        f.reverse().is_err() && f.truncate(2).reverse()?.coefficient(1).precision_relative() > 0
    );
    let s = ring.parse_laurent_series("t^-2 + O(5^3)*t^-1 + 1 + O(t)")?;
    assert_eq!((kind(s.integral()), ring.number_of_guesses()), (InsufficientPrecision, 0));
    Ok(())
}

#[test]
fn laurent_series_mix_with_series_and_polynomials() {
    fn check<R: BaseRing>(ring: &R, _: &R) -> Result<(), Error> {
        let (t, x) = (&PowerSeriesOver::variable(ring, 6)?, &PolynomialOver::variable(ring));
        // 1/t² + 1/t + 1 + t + t² + O(t³)
        let f = &(1 / LaurentSeriesOver::from(t * t - t * t * t));
        assert!(f.lowest_degree() == -2 && f.coefficients() == [1; 5]);
        assert!((f * (x * x - x * x * x)).coefficients() == [1, 0, 0, 0, 0]);
        assert!((x * x / f).coefficients() == [0, 0, 0, 0, 1, -1, 0, 0, 0]);
        assert!(
            (x - f).coefficients() == [-1, -1, -1, 0, -1]
                && (f + t).coefficients() == [1, 1, 1, 2, 1]
        );
        assert!((f / t).lowest_degree() == -3 && t * f == f.shift(1)? && (f - f).is_zero());
        assert!(f.derivative()?.integral()? == f - 1 && (f * f).sqrt()? == *f);
        assert!(f.map(|c| c.checked_neg())? == -f && t.coefficient(1)? == 1);
        assert_eq!(kind(t.coefficient(6)), InsufficientPrecision);
        for degree in [-4, -2, 0, 2] {
            let cut = f.add_bigoh(degree)?;
            assert!(cut.precision_absolute() == degree && cut == *f);
            assert!(cut.lift_to_precision(5)?.coefficient(4)? == 0);
        }
        assert_eq!(f.add_bigoh(i64::MAX)?.precision_absolute(), 3);
        assert_eq!(kind(f.add_bigoh(i64::MIN)), LimitExceeded);
        assert_eq!(kind(f.integral()), Domain);
        assert_eq!(kind(f.add_bigoh(-1)?.integral()), InsufficientPrecision);
        Ok(())
    }
    over_both!(check);
}

#[test]
#[track_precision]
fn laurent_series_take_elements_and_print_in_any_variable() -> Result<(), Error> {
    let k = field(5, "x^2 - 5", Model::Interval, 20);
    let (a, f) =
        (k.generator(), k.base_ring().parse_laurent_series("t^-1 + 2 + O(t)")?.change_ring(&k)?);
    let g = (a / (a * f - a))?.map(|c| c.checked_add_bigoh(1))?;
    assert_eq!(g.in_variable("q")?.to_string(), "O(a) + (1 + O(a))*q + (4 + O(a))*q^2 + O(q^3)");
    assert_eq!(f.add_bigoh(-1)?.latex(), "O(t^{-1})");
    assert_eq!(f.evaluate(&a, Tail::Bounded(0))?.to_string(), "a^-1 + 2 + O(a)");
    assert_eq!(kind(f.evaluate(&a.add_bigoh(1), Tail::Bounded(0))), DivisionByZero);
    assert_eq!(kind(f.evaluate(&k.one(), Tail::Bounded(0))), Domain);
    Ok(())
}

#[test]
fn the_value_of_a_series_holds_that_of_its_function() -> Result<(), Error> {
    let (mut random, mut digits) = (Random::new(1), 0);
    for k in [Model::Interval, Model::LatticeProved].into_iter().flat_map(fields) {
        let (ring, e) = (k.base_ring(), k.ramification_index() as i64);
        let radius = e / (i64::try_from(ring.prime()).unwrap() - 1) + 1;
        for terms in 1..=6 {
            let t = &PowerSeries::variable(ring, terms)?;
            let x = &(k.uniformizer() * k.random_element(&mut random, 7 - terms as i64 % 2 * 4));
            let y = &x.checked_shl(radius - 1)?;
            let exp = t.exp()?.change_ring(&k)?;
            let pairs = [
                ((1 - t).inverse()?.change_ring(&k)?.evaluate(x, Tail::Bounded(0))?, 1 / (1 - x)),
                ((1 + t).log()?.change_ring(&k)?.evaluate(x, Tail::Logarithmic)?, (1 + x).log()?),
                (exp.evaluate(y, Tail::Exponential)?, y.exp()?),
            ];
            for (value, truth) in pairs {
                assert!(value == truth, "{terms} terms at {x} in {k}: {value} and {truth}");
                digits += value.precision_relative().finite().unwrap();
            }
            assert_eq!(
                kind(exp.evaluate(&k.uniformizer().powi(radius - 1), Tail::Exponential)),
                Domain
            );
        }
    }
    assert!(digits > 250, "{digits}");
    Ok(())
}
