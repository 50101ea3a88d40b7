//! Arithmetic on exact points, with no variables: the approximations at which functions are linearized.
//!
//! A function computes the residual of its point with tracked products, so a poor point costs only digits.

use std::iter::successors;

use num_bigint::BigUint;

use super::coordinates::{Centres, Multiplicand};
use super::field::Extension;
use crate::residue::dense::{Algebra, Dense, Modulus};
use crate::residue::finite::{FieldElement, Residues};
use crate::residue::{Sign, is_finite};

/// From this degree on, bare residues multiply quicker than scalars do.
const LEAST_BARE_DEGREE: usize = 12;

impl Extension {
    /// Whether points multiply as bare residues.
    pub(super) fn has_long_points(&self) -> bool {
        self.degree() >= LEAST_BARE_DEGREE
    }

    /// The digits of p that hold W digits of a product, beyond the valuations of its basis vectors.
    fn bare_digits(&self) -> i64 {
        self.base_ring().working_digits() + if self.ramification_index() > 1 { 2 } else { 0 }
    }

    pub(super) fn valuation_of(&self, x: &Centres) -> i64 {
        self.weights().least(Multiplicand::Exact(x).valuations())
    }

    /// `x`·`y`, right to W digits beyond v(`x`) + v(`y`), apart from the table's own error.
    pub(super) fn product_of(&self, x: &Centres, y: &Centres) -> Centres {
        if !self.has_long_points() {
            return self.0.table.product_by_steps(x, y);
        }
        let algebra = self.0.table.algebra(self.bare_digits());
        let (a, b, modulus) = (x.exponent(), y.exponent(), &algebra.modulus);
        let product = algebra.product(&x.packed(a, modulus), &y.packed(b, modulus));
        Centres::unpacked(self.base_ring(), &product, a + b, modulus)
    }

    /// An approximation to 1/`y`, which is not zero.
    pub(super) fn inverse_of(&self, y: &Centres) -> Centres {
        if !self.has_long_points() {
            return self.0.table.inverse_by_elimination(y);
        }
        // For some i < e, y·πⁱ is a power of p times a unit.
        let (ring, i) = (self.base_ring(), (-self.valuation_of(y)).rem_euclid(self.weights().e));
        let power = (i > 0).then(|| {
            Centres::basis_vector(ring, i as usize * self.residue_degree(), self.degree())
        });
        let scaled = power.as_ref().map(|power| self.product_of(y, power));
        let (scaled, algebra) =
            (scaled.as_ref().unwrap_or(y), self.0.table.algebra(self.bare_digits()));
        let unit = scaled.packed(scaled.exponent(), &algebra.modulus);

        let residue = self.0.structure.residue_field.inverse(&self.residue_of(&unit));
        let inverse = self.lifted(&residue, &|algebra, u| {
            let mut step = algebra.product(u, &algebra.product(u, &unit.reduced(&algebra.modulus)));
            algebra.modulus.subtract(step.run_mut(), u.run());
            step
        });
        let inverse = Centres::unpacked(ring, &inverse, -scaled.exponent(), &algebra.modulus);
        power.map(|power| self.product_of(&inverse, &power)).unwrap_or(inverse)
    }

    /// The root of unity of order prime to p with this residue, which is not zero. It is right to W
    /// digits, apart from the table's own error: x^q − x has integral coefficients and a unit derivative.
    pub(super) fn teichmuller_of(&self, residue: &FieldElement) -> Centres {
        let q = &self.0.structure.residue_field.order();
        // The derivative of x^q − x at the root is q − 1, and near the root it is as near to that.
        let root = self.lifted(residue, &|algebra @ Algebra { modulus, .. }, x| {
            let (mut step, mut slope) = (algebra.power(x, q), vec![0; modulus.words()]);
            modulus.subtract(step.run_mut(), x.run());
            modulus.encode(&(q - 1u8), &mut slope);
            modulus.invert(&mut slope);
            modulus.multiply(step.run_mut(), &slope);
            step
        });
        Centres::unpacked(
            self.base_ring(),
            &root,
            0,
            &self.0.table.algebra(self.bare_digits()).modulus,
        )
    }

    /// Newton's iteration from a residue. Subtracting its `step` doubles the right digits of π.
    fn lifted(&self, residue: &FieldElement, step: &dyn Fn(&Algebra, &Dense) -> Dense) -> Dense {
        let (e, first) = (self.weights().e, self.0.table.algebra(1));
        let mut x = Dense::zeros(&first.modulus, self.degree(), 1);
        residue.iter().enumerate().for_each(|(j, c)| first.modulus.encode(c, x.entry_mut(j)));
        let halves = successors(Some(e * self.bare_digits()), |&k| Some((k + 1) / 2));
        let stages: Vec<i64> = halves.take_while(|&k| k > 1).collect();
        for stage in stages.into_iter().rev() {
            let algebra = self.0.table.algebra((stage + e - 1) / e);
            x = x.reduced(&algebra.modulus);
            let step = step(&algebra, &x);
            algebra.modulus.subtract(x.run_mut(), step.run());
        }
        x
    }

    fn residue_of(&self, x: &Dense) -> FieldElement {
        let coordinates = (0..self.residue_degree()).map(|j| Modulus::decode(x.entry(j)));
        self.0.structure.residue_field.element(&coordinates.collect::<Vec<BigUint>>())
    }

    /// A point closer to a simple root of `f` than `start` is, by Newton's iteration. No step has a
    /// valuation of `radius` or less.
    pub(super) fn root_of(&self, f: &[Centres], start: Centres, radius: Option<i64>) -> Centres {
        let digits = self.weights().e * self.base_ring().working_digits();
        let (mut point, mut inverse, mut last) = (start, None::<Centres>, radius);
        loop {
            let [value, slope] = self.value_and_slope(f, &point);
            let next = match &inverse {
                _ if !is_finite(self.valuation_of(&slope)) => return point,
                None => self.inverse_of(&slope),
                // The slope moves little, so one step of its own iteration keeps its inverse abreast.
                Some(u) => u
                    .sum(Sign::Plus, u)
                    .sum(Sign::Minus, &self.product_of(u, &self.product_of(u, &slope))),
            };
            let step = self.product_of(&value, inverse.insert(next));
            let valuation = self.valuation_of(&step);
            let shows = is_finite(valuation) && valuation < self.valuation_of(&point) + digits;
            if !shows || Some(valuation) <= last {
                return point;
            }
            (point, last) = (point.sum(Sign::Minus, &step), Some(valuation));
        }
    }

    /// f(`x`) and f′(`x`), by Horner's rule on the terms that are not zero.
    fn value_and_slope(&self, f: &[Centres], x: &Centres) -> [Centres; 2] {
        let zero = || Centres::basis_vector(self.base_ring(), self.degree(), self.degree());
        let (mut value, mut slope, mut above) = (zero(), zero(), None);
        for k in (0..f.len()).rev().filter(|&k| k == 0 || is_finite(self.valuation_of(&f[k]))) {
            if let Some(gap) = above.replace(k).map(|above: usize| above - k) {
                // (g·x^gap)′ = (g′·x + gap·g)·x^(gap − 1).
                slope = self.product_of(&slope, x);
                let _scratch = self.base_ring().arithmetic().scratch();
                slope.add_multiple(0, self.base_ring().arithmetic().integer(gap as i128), &value);
                value = self.product_of(&value, x);
                if gap > 1 {
                    let power = self.power_of(x, gap - 1);
                    [value, slope] = [value, slope].map(|it| self.product_of(&it, &power));
                }
            }
            value = value.sum(Sign::Plus, &f[k]);
        }
        [value, slope]
    }

    /// The power of a point, for an `exponent` that is not zero.
    fn power_of(&self, x: &Centres, exponent: usize) -> Centres {
        (0..exponent.ilog2()).rev().fold(self.product_of(x, &self.0.one), |power, bit| {
            let square = self.product_of(&power, &power);
            if exponent >> bit & 1 == 1 { self.product_of(&square, x) } else { square }
        })
    }
}
