//! Fields whose degree is high enough for block steps.

use fastrand::Rng;
use zpl_runtime::prelude::*;
use zpl_runtime::{ErrorKind, Extension, ExtensionElement, RingBuilder};

use crate::oracle::{Exact, NumberField, add, scale};
use crate::rational::{Ball, Rational, power, rational};
use crate::trials::seeds;

/// Unramified, Eisenstein and mixed, on both sides of the degrees at which the methods change. The
/// powers of the last two generators are no basis of the integers.
const MODULI: [(i64, &str); 7] = [
    (2, "x^11 + x^2 + 1"),
    (2, "x^17 + x^3 + 1"),
    (2, "x^39 + x^4 + 1"),
    (3, "x^15 + 3*x + 3"),
    (5, "x^13 - 5"),
    (2, "x^14 + 3x^13 + x^11 + x^10 + 2x^9 + x^8 + x^7 + x^6 + 2x^5 + x^4 + x^3 + 3x + 3"),
    (2, "x^15 - 4"),
];

/// A field, and the same draws in any other ring.
struct Trial {
    field: Extension,
    exact: NumberField,
    digits: i64,
    rng: Rng,
}

impl Trial {
    fn new(seed: u64, settings: impl Fn(RingBuilder) -> RingBuilder, model: Model) -> Self {
        let (mut rng, (p, text)) = (Rng::with_seed(seed), MODULI[seed as usize % MODULI.len()]);
        let ring = settings(Ring::qp(p, model).relative_cap([9, 22, 70][rng.usize(..3)]));
        let modulus = ring.build().unwrap().parse_polynomial(text).unwrap();
        let integer = |c: &Padic| (-9..9).find(|n| c == n).map(rational).unwrap();
        let lower = modulus.coefficients().split_last().unwrap().1;
        let exact = NumberField { p: rational(p), modulus: lower.iter().map(integer).collect() };
        let digits = [1, 2, 4, 7][rng.usize(..4)];
        Self { field: Extension::new(&modulus, "a").unwrap(), exact, digits, rng }
    }

    fn point(&mut self) -> Exact {
        let shift = power(&self.exact.p, [0, 0, 1, -1][self.rng.usize(..4)]);
        self.exact.modulus.iter().map(|_| rational(self.rng.i64(-99..99)) * &shift).collect()
    }

    /// A ball that holds the point, and has another centre.
    fn around(&mut self, point: &Exact) -> ExtensionElement {
        let (ring, jag) = (self.field.base_ring(), [0, 3][self.rng.usize(..2)]);
        let coordinate = |c: &Rational| {
            let known = self.digits + self.rng.i64(0..=jag);
            let centre = c + rational(self.rng.i64(0..99)) * power(&self.exact.p, known);
            ring.parse(&format!("{centre} + O({}^{known})", self.exact.p)).unwrap()
        };
        self.field.element(&Polynomial::new(ring, point.iter().map(coordinate)).unwrap()).unwrap()
    }

    /// The precisions of the coordinates of a few results, which must hold their exact values.
    fn run(&mut self) -> Vec<String> {
        let [a, b] = [(); 2].map(|()| self.point());
        let (ab, aa) = (self.exact.mul(&a, &b), self.exact.mul(&a, &a));
        let [x, y, product, square] = [&a, &b, &ab, &aa].map(|point| self.around(point));
        let mut results = vec![(&x * &y, ab.clone()), (&x * &y + &x * &x, add(&ab, &aa))];
        results.push((&x * &y - &y * &x, scale(&a, &rational(0))));
        if y.precision_relative() > 0 {
            results.extend([(&product / &y, a.clone()), (&x * &y / &y, a.clone())]);
            // The errors cancel, by more than a sketch first allows for.
            results.push(((&y + &y * &x * &x * 128) / &y - &x * &x * 128, self.exact.one()));
        }
        let holds = |z: &ExtensionElement, point: &Exact| {
            z.coordinates().iter().zip(point).all(|(c, a)| Ball::of(c).contains(a))
        };
        match square.sqrt() {
            Ok(root) if holds(&root, &a) => results.push((root, a.clone())),
            Ok(root) => results.push((-root, a.clone())),
            Err(error) => assert_eq!(error.kind(), ErrorKind::InsufficientPrecision),
        }
        let precisions = |(k, (z, point)): (usize, &(ExtensionElement, Exact))| {
            assert!(
                holds(z, point),
                "result {k} in {} over {}",
                self.field,
                self.field.base_ring()
            );
            let precisions =
                z.coordinates().iter().map(Padic::precision_absolute).collect::<Vec<_>>();
            format!("{precisions:?}")
        };
        results.iter().enumerate().map(precisions).collect()
    }
}

/// An exact lattice takes scalar steps on inexact operands, and so does any ring that is recorded.
#[test]
fn blocks_hold_every_exact_point_with_the_digits_of_scalar_steps() {
    for (seed, _) in seeds(14) {
        let sketched = Trial::new(seed, |ring| ring.sketched(1), Model::LatticeProved).run();
        assert_eq!(sketched, Trial::new(seed, |ring| ring, Model::LatticeProved).run(), "{seed}");

        let [mut plain, mut recorded] =
            [(); 2].map(|()| Trial::new(seed, |it| it, Model::Interval));
        let ring = recorded.field.base_ring().clone();
        let by_steps = ring.record(|| recorded.run()).outcome.unwrap();
        assert_eq!(plain.run(), by_steps, "{seed}");
    }
}

#[test]
fn functions_satisfy_their_equations_to_the_cap() {
    for model in Model::ALL {
        let ring = Ring::qp(2, *model).relative_cap(30).sketched(1).build().unwrap();
        let field = Extension::unramified(&ring, 20, "a").unwrap();
        let x = field.parse("a^19 + a^7 + 3*a^2 + 5").unwrap();
        let (lift, image) = (x.teichmuller().unwrap(), x.frobenius().unwrap());
        let differences = [
            lift.frobenius().unwrap() - &lift * &lift,
            (&x * &x).frobenius().unwrap() - &image * &image,
            &x * x.pow(-1).unwrap() - 1,
            (&x * &x).sqrt().unwrap().powi(2) - &x * &x,
        ];
        assert!(
            differences.iter().all(|it| *it == 0 && it.precision_absolute() >= 28),
            "{differences:?}"
        );
        assert!((lift - &x).valuation() > 0 && (image - &x * &x).valuation() > 0);
    }
}

/// PARI's `polisirreducible` finds these first, in the order that `unramified` documents.
#[test]
fn unramified_fields_of_high_degree_have_their_documented_moduli() {
    for (p, degree, text) in
        [(7, 60, "x^60 + x^5 + x^2 + 1"), (2, 283, "x^283 + x^8 + x^6 + x^5 + x^2 + x + 1")]
    {
        let ring = Ring::qp(p, Model::Interval).build().unwrap();
        let field = Extension::unramified(&ring, degree, "a").unwrap();
        assert!(field.modulus() == ring.parse_polynomial(text).unwrap());
        let x = field.generator() + 1;
        assert!(&x * x.pow(-1).unwrap() == 1);
    }
}

/// The roots of these moduli are so close that the basis has large denominators. The first is f₅, for
/// f₀ = x, f₁ = x² − 2 and fₖ₊₁ = fₖ² + 2^(2^k)·fₖ₋₁. The second is (x² + x + 1)¹⁶ − 8.
#[test]
fn fields_of_a_large_index_multiply_as_the_rationals_do() {
    fn product(f: &[i128], g: &[i128]) -> Vec<i128> {
        let mut product = vec![0; f.len() + g.len() - 1];
        for (i, j) in (0..f.len()).flat_map(|i| (0..g.len()).map(move |j| (i, j))) {
            product[i + j] += f[i] * g[j];
        }
        product
    }
    let (mut earlier, mut nested) = (vec![0, 1], vec![-2, 0, 1]);
    for k in 1..5 {
        let mut next = product(&nested, &nested);
        next.iter_mut().zip(&earlier).for_each(|(c, d)| *c += d << (1 << k));
        (earlier, nested) = (nested, next);
    }
    let mut mixed = (0..4).fold(vec![1, 1, 1], |f, _| product(&f, &f));
    mixed[0] -= 8;

    for (modulus, e) in [(nested, 32), (mixed, 16)] {
        let ring = Ring::qp(2, Model::Interval).relative_cap(64).build().unwrap();
        let field =
            Extension::new(&Polynomial::from_integers(&ring, &modulus).unwrap(), "a").unwrap();
        assert_eq!((field.degree(), field.ramification_index()), (32, e));
        let lower = modulus[..32].iter().map(|&c| Rational::from_integer(c.into()));
        let exact = NumberField { p: rational(2), modulus: lower.collect() };
        let mut rng = Rng::with_seed(0);
        let integers = [(); 2].map(|()| [(); 32].map(|()| rng.i64(-99..99)));
        let [x, y] = integers.map(|c| field.element(&Polynomial::from_integers(&ring, c).unwrap()));
        let [a, b] = integers.map(|c| c.map(rational).to_vec());
        for (c, truth) in (x.unwrap() * y.unwrap()).coordinates().iter().zip(exact.mul(&a, &b)) {
            assert!(Ball::of(c).contains(&truth) && c.precision_absolute() >= 32, "{c} in {field}");
        }
        let constant = field.element(&Polynomial::from_integers(&ring, [3]).unwrap()).unwrap();
        assert!(
            constant.coordinates()[1..].iter().all(|c| c.precision_absolute().finite().is_none())
        );
    }
}
