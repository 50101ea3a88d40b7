//! One root, one factor and the Hermite form, against exact ones that were planted.

use zpl_runtime::ErrorKind::{Domain, InsufficientPrecision};
use zpl_runtime::Fraction;
use zpl_runtime::prelude::*;

use crate::oracle::product;
use crate::rational::{Rational, power, rational, valuation};
use crate::trial::{Pair, Trial, answer, run};
use crate::{cases, kind, rings};

impl Trial {
    /// Inputs for these coefficients, with 1 to 6 digits each or with one O-term.
    fn polynomial(&mut self, f: &[Rational]) -> (Polynomial, Vec<Pair>) {
        let flat = self.rng.bool().then(|| self.rng.i64(1..=6));
        let blur = |c: &Rational| match flat {
            Some(precision) => self.known_to(precision, c.clone()),
            None => self.few_digits(c.clone()),
        };
        let inputs: Vec<_> = f.iter().map(blur).collect();
        (Polynomial::new(&self.ring, inputs.iter().map(|c| c.number.clone())).unwrap(), inputs)
    }

    #[track_caller]
    fn assert_all(&self, numbers: &[Padic], truths: &[Rational]) {
        assert_eq!(numbers.len(), truths.len(), "{self}: {numbers:?} for {truths:?}");
        numbers.iter().zip(truths).for_each(|(x, truth)| self.assert_contains(x, truth));
    }
}

#[test]
fn the_root_from_a_start_is_the_nearest() {
    run(150, |trial| {
        let roots: Vec<_> = (0..trial.rng.usize(1..=3)).map(|_| trial.value()).collect();
        let f = roots.iter().fold(vec![rational(1)], |f, root| product(&f, &[-root, rational(1)]));
        let (polynomial, inputs) = trial.polynomial(&f);
        let start = trial.few_digits(roots[0].clone()).number;
        let centre: Rational = start.lift_to_fraction().unwrap().to_string().parse().unwrap();
        let start = trial.known_to(start.precision_absolute().finite().unwrap(), centre);
        let distance =
            |root: &Rational| valuation(&(root - &start.truth), &trial.p).unwrap_or(i64::MAX);
        let truth = roots.iter().max_by_key(|root| distance(root)).unwrap().clone();
        let ties = roots.iter().filter(|root| distance(root) == distance(&truth)).count();
        let number = match polynomial.hensel_root(&start.number.lift_to_precision(99)) {
            Err(error) if error.kind() == Domain && ties > 1 => return Some(()),
            root => answer(root)?,
        };
        assert_eq!(ties, 1, "{trial}");
        let slope: Rational =
            roots.iter().filter(|root| **root != truth).map(|root| &truth - root).product();
        let powers = std::iter::successors(Some(-slope.recip()), |c| Some(c * &truth));
        let slopes: Vec<_> = inputs.iter().zip(powers).collect();
        trial.assert_tangent(&Pair { number, truth: truth.clone() }, &slopes);
        Some(())
    });
}

#[test]
fn a_slope_factor_holds_the_planted_one() {
    run(150, |trial| {
        let halves = trial.rng.i64(-1..=3);
        let (mut large, mut small) = (vec![rational(1)], vec![rational(trial.rng.i64(1..4))]);
        for _ in 0..trial.rng.usize(2..=4) {
            // The roots of xⁿ − u·pᵏ have the valuation k/n.
            let (n, k) = (trial.rng.usize(1..=2), trial.rng.i64(-1..=2));
            let mut factor = vec![rational(0); n + 1];
            (factor[0], factor[n]) = (trial.unit() * power(&trial.p, k), rational(1));
            let side = if 2 * k <= halves * n as i64 { &mut large } else { &mut small };
            *side = product(side, &factor);
        }
        let (f, _) = trial.polynomial(&product(&large, &small));
        if f.coefficients().last().unwrap().precision_relative() == 0 {
            return None;
        }
        let factor = answer(f.slope_factor(Fraction::new(halves, 2).unwrap()))?;
        trial.assert_all(factor.coefficients(), &large);
        let (cofactor, rest) = f.quo_rem(&factor).unwrap();
        trial.assert_all(cofactor.coefficients(), &small);
        assert!(rest.is_zero(), "{trial}: {f} over {factor} leaves {rest}");
        Some(())
    });
}

#[test]
fn a_slope_factor_needs_no_digit_of_the_other_roots() {
    for q5 in rings(5) {
        let x = &Polynomial::variable(&q5);
        let large = (x - 2) * (x * x - 5) * (x - 15);
        let f = (&large * (x - 625) * (x - 3125) * (x + 625)).add_bigoh(9);
        assert!(!f.factor().unwrap().undecided.is_empty());
        // The root 15 moves by the error over f′(15), whose valuation is 4.
        let factor = f.slope_factor(2).unwrap();
        let precisions: Vec<_> =
            factor.coefficients().iter().map(Padic::precision_absolute).collect();
        assert!(factor == large && precisions[..4] == [6, 6, 5, 5], "{q5}: {factor}");
        assert!(f.slope_factor(-1).unwrap() == 1 && f.slope_factor(0).unwrap() == x - 2);
        assert_eq!(kind(f.slope_factor(5)), InsufficientPrecision);
        assert!(f.hensel_root(&q5.exact(40)).unwrap() == 15);
        assert_eq!(kind(f.hensel_root(&q5.exact(5))), Domain);
        assert_eq!(kind(f.add_bigoh(2).hensel_root(&q5.exact(15))), InsufficientPrecision);
        assert_eq!(kind(x.powi(0).hensel_root(&q5.one())), Domain);

        let exact = (&large * x * x).slope_factor(Fraction::new(3, 2).unwrap()).unwrap();
        assert!(
            exact == large && exact.coefficients().iter().all(|c| c.precision_absolute() >= 20),
            "{exact}"
        );
    }
}

#[test]
fn a_hermite_form_holds_the_planted_one() {
    run(150, |trial| {
        let (nrows, ncols) = (trial.rng.usize(1..=3), trial.rng.usize(1..=4));
        let mut form = vec![vec![rational(0); ncols]; nrows];
        let (mut rank, shift) = (0, power(&trial.p, trial.rng.i64(-1..=0)));
        for j in 0..ncols {
            let is_pivot = rank < nrows && trial.rng.u8(..4) > 0;
            let bound = power(&trial.p, if is_pivot { trial.rng.i64(0..=2) } else { 9 });
            form[..rank]
                .iter_mut()
                .for_each(|row| row[j] = rational(trial.rng.i64(0..99)) % &bound * &shift);
            if is_pivot {
                (form[rank][j], rank) = (bound * &shift, rank + 1);
            }
        }
        let mut rows = form.clone();
        for _ in 0..6 {
            let (i, k, unit) = (trial.rng.usize(..nrows), trial.rng.usize(..nrows), trial.unit());
            let factor = rational(if i == k { 0 } else { trial.rng.i64(-9..9) });
            rows[i] = rows[i].iter().zip(&rows[k]).map(|(a, b)| a * &unit + b * &factor).collect();
        }
        let least = trial.rng.i64(1..=6);
        let entry = |i: usize, j: usize| {
            trial.known_to(least + (i * j % 2) as i64, rows[i][j].clone()).number
        };
        let found =
            answer(Matrix::from_fn(&trial.ring, nrows, ncols, entry).unwrap().hermite_form())?;
        let pivot = |row: &[Padic]| row.iter().position(|x| x.precision_relative() > 0);
        let planted = form.iter().map(|row| row.iter().position(|x| *x != rational(0)));
        // A guess that a pivot is zero is wrong.
        if trial.ring.number_of_guesses() > 0 && !found.rows().map(pivot).eq(planted) {
            return None;
        }
        trial.assert_all(found.entries(), &form.concat());
        Some(())
    });
}

cases::also_on_sketches!(joint 1: a_slope_factor_holds_the_planted_one);
