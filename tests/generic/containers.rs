//! Matrices, polynomials and series, with constants, exact values and one another.

use num_rational::Ratio;
use num_traits::{One, Zero};
use zpl_runtime::prelude::*;
use zpl_runtime::{BigInt, ErrorKind, Fraction, MultivariateRing, PowerSeries, TermOrder};

use crate::{assert_hold, assert_is, panic_message, ring, rings};

#[test]
fn constructors_give_constants_their_ring() {
    for ring in rings() {
        let numbers = || [Padic::from(2), Padic::from(1) / 7, Padic::zero()];
        let f = Polynomial::new(&ring, numbers()).unwrap();
        assert_hold(&f.coefficients()[..2], "2 1/7");
        assert_eq!(f.degree(), Some(1));
        assert_eq!(PowerSeries::new(&ring, numbers()).unwrap().coefficients()[1].valuation(), -1);
        let m = Matrix::from_fn(&ring, 2, 2, |i, j| Padic::from(2 * i + j)).unwrap();
        assert_hold(&m.solve(&[1.into(), 5.into()]).unwrap(), "1 1");
        let rows = vec![vec![Padic::one(), 2.into()], vec![3.into(), ring.approx(4, 5)]];
        assert_is(&Matrix::from_rows(rows).unwrap().determinant().unwrap(), "-2", 5);
        let plane = MultivariateRing::new(&ring, &["x", "y"], TermOrder::Lex).unwrap();
        let g = plane.polynomial([(Padic::from(3), [1, 2])]).unwrap();
        assert_hold(&[g.evaluate(&[2.into(), 3.into()]).unwrap()], "54");
    }
    let error = Matrix::from_rows(vec![vec![Padic::one()]]).unwrap_err();
    assert!(error.to_string().contains("constant of no ring"), "{error}");
}

#[test]
fn an_assigned_constant_takes_the_ring_of_the_matrix() {
    for ring in rings() {
        let mut m = Matrix::from_fn(&ring, 2, 2, |i, j| ring.approx(2 * i + j + 1, 5)).unwrap();
        let seven = Padic::from(7);
        m[(0, 1)] = Padic::zero();
        m[(1, 1)] = seven.clone();
        for m in [&m, &m.clone(), &m.transpose()] {
            assert!(m.entries().iter().chain(m.rows().flatten()).all(|x| x.ring() == &ring));
            assert_eq!(m[(1, 1)].valuation(), 1);
            assert_is(&m.determinant().unwrap(), "7", 6);
            assert_hold(m.charpoly().unwrap().coefficients(), "7 -8 1");
            assert_hold(&[m.inverse().unwrap()[(1, 1)].clone() * 49], "7");
        }
        m[(1, 1)] += 1;
        m[(0, 0)] = Padic::one();
        assert_hold((&m + &m).entries(), "2 0 6 16");
        assert!(seven.ring_if_any().is_none());
    }
}

#[test]
fn an_assigned_constant_enters_a_block_step() {
    for ring in rings() {
        let mut m = Matrix::identity(&ring, 12).unwrap();
        m[(11, 11)] = Padic::from(3);
        assert!(m.determinant().unwrap() == 3 && m.charpoly().unwrap().coefficient(11) == -14);
        assert!(&m.inverse().unwrap()[(11, 11)] * 3 == 1 && (&m * &m)[(11, 11)] == 9);
        assert_eq!(m.rank().unwrap(), 12);
    }
}

#[test]
fn exact_scalars_on_either_side() {
    let (half, ratio) = (Fraction::new(1, 2).unwrap(), Ratio::new(1, 2));
    let constant = Padic::from(&half);
    for ring in rings() {
        let f = Polynomial::new(&ring, [1, 3].map(|c| ring.approx(c, 5))).unwrap();
        for g in [&f * &half, &half * &f, ratio * &f, &constant * &f, &f / Padic::from(2)] {
            assert_hold(g.coefficients(), "1/2 3/2");
        }
        assert_hold((&constant - &f + ratio).coefficients(), "0 -3");
        assert_hold((BigInt::from(2) * &f - &constant).coefficients(), "3/2 6");
        let m = Matrix::from_integers(&ring, [[1, 2]]).unwrap();
        assert_hold((&constant * &m * ratio).entries(), "1/4 1/2");
        let error = m.checked_div_scalar(&Padic::zero()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::DivisionByZero);
    }
}

#[test]
fn from_integers_and_back() {
    for ring in rings() {
        let f = Polynomial::from_integers(&ring, [2, 0, 1]).unwrap();
        let values = [f.evaluate(&3), f.evaluate(&Ratio::new(1, 2)), f.evaluate(&Padic::from(4))];
        assert_hold(&values.map(Result::unwrap), "11 9/4 18");
        assert_hold(&[0, 2, 9].map(|i| f.coefficient(i)), "2 1 0");
        assert_hold(&[Polynomial::zero(&ring).evaluate(&3_usize).unwrap()], "0");
        assert_hold(f.powi(2_usize).coefficients(), "4 0 4 0 1");
        assert!(panic_message(|| f.powi(-1)).contains("no power -1"));
        let ragged = Matrix::from_integers(&ring, [vec![1, 2], vec![3]]);
        assert_eq!(ragged.unwrap_err().kind(), ErrorKind::ShapeMismatch);
    }
    let z7 = Ring::zp(7, Model::Interval).build().unwrap();
    let error = Polynomial::from_integers(&z7, [Ratio::new(1, 7)]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::NotIntegral);
}

#[test]
fn series_with_polynomials_and_matrices_with_vectors() {
    #[track_precision]
    fn f(s: PowerSeries, g: Polynomial, x: Padic) -> [PowerSeries; 7] {
        [1 / s, x / s, s * g, g - s, g / s, s / g, std::convert::identity(s) + s]
    }
    for ring in rings() {
        let s = PowerSeries::from_integers(&ring, [1, -1, 0, 0]).unwrap();
        let g = Polynomial::from_integers(&ring, [1, 1]).unwrap();
        let expected =
            ["1 1 1 1", "3 3 3 3", "1 0 -1 0", "0 2 0 0", "1 2 2 2", "1 -2 2 -2", "2 -2 0 0"];
        for (series, values) in f(s, g, ring.approx(3, 5)).iter().zip(expected) {
            assert_hold(series.coefficients(), values);
        }
        let m = Matrix::from_integers(&ring, [[1, 2], [3, 4]]).unwrap();
        let v = vec![ring.approx(1, 5), Padic::from(2)];
        assert_hold(&(&m * (&m * &v)), "27 59");
        assert_hold(&(&m * [1, 0].map(Padic::from)), "1 3");
    }
}

#[test]
fn a_question_mark_returns_the_errors_of_every_type() {
    #[track_precision]
    fn quotient(f: &Polynomial, g: &Polynomial) -> Result<Polynomial, Error> {
        let q = (f / g)?;
        Ok((q * 2 + 1 / 2)?)
    }
    #[track_precision]
    fn series(f: PowerSeries, g: PowerSeries) -> Result<PowerSeries, Error> {
        Ok((f / g + 1 / f)?)
    }
    #[track_precision]
    fn product(pair: &(Matrix, Box<Matrix>), v: Vec<Padic>) -> Result<Vec<Padic>, Error> {
        Ok((-(pair.0 * *pair.1) * v)?)
    }
    let ring = ring(7, Model::LatticeCap);
    let polynomial = |c: &[i64]| Polynomial::from_integers(&ring, c).unwrap();
    let (f, g) = (polynomial(&[-1, 0, 1]), polynomial(&[1, 1]));
    assert_hold(quotient(&f, &g).unwrap().coefficients(), "-3/2 2");
    let error = quotient(&f, &polynomial(&[])).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::DivisionByZero);
    assert!(error.to_string().contains(file!()), "{error}");

    let [f, g, zero] =
        [&f, &g, &polynomial(&[])].map(|f| PowerSeries::from_polynomial(f, 3).unwrap());
    assert_hold(series(f.clone(), g.clone()).unwrap().coefficients(), "-2 1 -1");
    assert_eq!(series(f, zero.clone()).unwrap_err().kind(), ErrorKind::DivisionByZero);
    assert_eq!(series(zero, g).unwrap_err().kind(), ErrorKind::DivisionByZero);

    let row = Matrix::from_integers(&ring, [[1, 2]]).unwrap();
    let pair = (row.clone(), Box::new(row.transpose()));
    assert_hold(&product(&pair, vec![2.into()]).unwrap(), "-10");
    assert_eq!(product(&pair, Vec::new()).unwrap_err().kind(), ErrorKind::ShapeMismatch);
    let error = product(&(row.clone(), Box::new(row)), Vec::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ShapeMismatch);
}

#[test]
fn every_type_is_cloned_where_it_would_move() {
    fn take<T>(value: T) -> T {
        value
    }
    #[track_precision]
    fn twice(ring: Ring) -> Result<Vec<Padic>, Error> {
        let t = PowerSeries::variable(&ring, 3)?;
        let plane = MultivariateRing::new(&ring, &["x"], TermOrder::Lex)?;
        let x = take(plane).variable("x")?;
        let half = Fraction::new(1, 2)?;
        let all = vec![t, t];
        let sum = take(t) + take(all)[0].clone() + take(all)[1].clone();
        let square = take(x) * take(x) * take(half) * take(half) + take(plane).zero();
        Ok(vec![sum.coefficients()[1], square.evaluate(&[4.into()])?])
    }
    assert_hold(&twice(ring(7, Model::LatticeCap)).unwrap(), "3 4");
}

#[test]
fn euclids_algorithm_returns_its_errors() {
    #[track_precision]
    fn step(pair: impl Fn(usize) -> Polynomial) -> Result<[Polynomial; 2], Error> {
        let (f, g) = (pair(0), pair(1));
        let r = (f % g)?;
        Ok([((f - r) / g)?, r])
    }
    let ring = ring(7, Model::LatticeCap);
    let run = |pair: [&[i64]; 2]| step(|i| Polynomial::from_integers(&ring, pair[i]).unwrap());
    let [q, r] = run([&[3, 0, 1], &[1, 1]]).unwrap();
    assert_hold(&[q.coefficients(), r.coefficients()].concat(), "-1 1 4");
    let error = run([&[1], &[]]).unwrap_err();
    assert!(error.kind() == ErrorKind::DivisionByZero && error.to_string().contains(file!()));
}

#[test]
fn a_row_times_a_matrix() {
    #[track_precision]
    fn f(v: Vec<Padic>, m: Matrix) -> Result<Vec<Padic>, Error> {
        Ok((v * m * m)?)
    }
    let ring = ring(7, Model::LatticeCap);
    let m = Matrix::from_integers(&ring, [[1, 2], [3, 4]]).unwrap();
    assert_hold(&([ring.approx(1, 5), 2.into()] * &m), "7 10");
    assert_hold(&f(vec![1.into(), 2.into()], m.clone()).unwrap(), "37 54");
    assert_eq!(f(vec![1.into()], m).unwrap_err().kind(), ErrorKind::ShapeMismatch);
}

#[test]
fn results_and_big_integers_are_cloned_too() {
    #[track_precision]
    fn f(ring: &Ring, n: BigInt) -> Result<Vec<Padic>, Error> {
        let roots = Polynomial::new(ring, [-ring.exact(n), ring.one()])?.roots()?;
        let both = [roots, roots];
        let snapshot = ring.save([&ring.exact(n)])?;
        let copies = [snapshot, snapshot];
        Ok(vec![both[1].simple[0], ring.load(&copies[1])?[0]])
    }
    assert_hold(&f(&ring(7, Model::LatticeCap), 3.into()).unwrap(), "3 3");
}
