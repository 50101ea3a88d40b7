//! Irreducible factors over a field of q elements, by the Cantor–Zassenhaus algorithm.
//!
//! Once the factors of degree below d are removed from f, gcd(f, x^(q^d) − x) is the product of
//! the distinct ones of degree d. Modulo about half of these, a random polynomial is a square.

use std::iter::{repeat_with, successors};

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;
use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

use super::field::{FieldElement, FiniteField};
use super::polynomials::{Division, Polynomials};
use super::residues::{LongModulus, Residues, ShortModulus};
use crate::progress;
use crate::sort::SortShared;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Factor {
    /// The factor, which is monic and irreducible.
    pub(crate) polynomial: Vec<FieldElement>,
    pub(crate) multiplicity: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ResidueRoot {
    pub(crate) residue: FieldElement,
    pub(crate) multiplicity: usize,
}

impl FiniteField {
    /// The factors of a polynomial that is not zero.
    pub(crate) fn factors(&self, f: &[FieldElement]) -> Vec<Factor> {
        let is_monic = f.last() == Some(&self.one());
        if self.degree == 1 && f.len() > LONG_MODULUS && is_monic && self.is_irreducible(f) {
            let polynomial = f.iter().map(|c| self.element(c)).collect();
            return vec![Factor { polynomial, multiplicity: 1 }];
        }
        let mut factors = self.factors_up_to(f, usize::MAX);
        factors.order_with(Ord::cmp);
        factors
    }

    /// The roots, in ascending order, of a polynomial that is not zero.
    pub(crate) fn roots(&self, f: &[FieldElement]) -> Vec<ResidueRoot> {
        if let Some(roots) = self.prime_roots(f) {
            return roots;
        }
        let root = |Factor { polynomial, multiplicity }| {
            let residue = self.difference(&self.zero(), &polynomial[0]);
            ResidueRoot { residue, multiplicity }
        };
        let mut roots: Vec<ResidueRoot> = self.factors_up_to(f, 1).into_iter().map(root).collect();
        roots.order_with(Ord::cmp);
        roots
    }

    /// Whether `f`, which is monic and not constant, is irreducible.
    pub(crate) fn is_irreducible(&self, f: &[FieldElement]) -> bool {
        match (self.degree, ShortModulus::new(&self.prime)) {
            (1, Some(short)) => Splitter::new(self, &short).is_irreducible(f),
            _ => self.factors_up_to(f, (f.len() - 1) / 2).is_empty(),
        }
    }

    fn factors_up_to(&self, f: &[FieldElement], degree: usize) -> Vec<Factor> {
        match (self.degree, ShortModulus::new(&self.prime), self.short()) {
            (1, Some(short), _) => Splitter::new(self, &short).factors(f, degree),
            (1, None, _) => Splitter::new(self, &LongModulus(&self.prime)).factors(f, degree),
            (_, _, Some(short)) => Splitter::new(self, short).factors(f, degree),
            _ => Splitter::new(self, self).factors(f, degree),
        }
    }

    /// The roots of `f`, if it is a product of linear factors over F_p, where they are soon found.
    fn prime_roots(&self, f: &[FieldElement]) -> Option<Vec<ResidueRoot>> {
        let is_prime = |c: &FieldElement| c[1..].iter().all(Zero::is_zero);
        if self.degree == 1 || !f.iter().all(is_prime) {
            return None;
        }
        let constants: Vec<_> = f.iter().map(|c| c[..1].to_vec()).collect();
        let mut roots = Self::prime(&self.prime).roots(&constants);
        roots.iter_mut().for_each(|root| root.residue.resize(self.degree, BigUint::ZERO));
        let degree = f.iter().rposition(|c| !c[0].is_zero());
        (Some(roots.iter().map(|root| root.multiplicity).sum()) == degree).then_some(roots)
    }
}

/// From this degree on, a modulus of an extension is quicker to test for irreducibility than to factor.
const LONG_MODULUS: usize = 128;

/// Factors over `field`, in the quickest form of its elements.
struct Splitter<'a, R> {
    field: &'a FiniteField,
    order: BigUint,
    ring: Polynomials<'a, R>,
    random: Pcg64,
}

impl<'a, E: Clone + PartialEq, R: Residues<Element = E>> Splitter<'a, R> {
    fn new(field: &'a FiniteField, residues: &'a R) -> Self {
        let (order, ring) = (field.order(), Polynomials(residues));
        Self { field, order, ring, random: Pcg64::seed_from_u64(0) }
    }

    fn factors(&mut self, f: &[FieldElement], most: usize) -> Vec<Factor> {
        let residues = self.ring.0;
        let factor = |polynomial: Vec<E>, multiplicity| Factor {
            polynomial: polynomial.into_iter().map(|c| residues.coordinates(c)).collect(),
            multiplicity,
        };
        let x = [residues.zero(), residues.one()];
        let mut rest = self.ring.monic(f.iter().map(|c| residues.element(c)).collect());
        if let [c, b, _] = &rest[..]
            && most > 0
            && let Some(roots) = match self.order.is_even() {
                true => self.binary_quadratic_roots(b, c),
                false => self.odd_quadratic_roots(b, c),
            }
        {
            let multiplicity = 2 / roots.len();
            return roots
                .into_iter()
                .map(|root| factor(vec![root, residues.one()], multiplicity))
                .collect();
        }
        let (mut factors, mut power, mut frobenius) = (Vec::new(), Vec::new(), None);
        for degree in 1..=most {
            if rest.len() <= 2 * degree {
                break;
            }
            power = match degree {
                1 => self.ring.power_modulo(&x, &self.order, &rest),
                _ => {
                    let matrix = frobenius.get_or_insert_with(|| self.frobenius(&power, &rest));
                    let power = self.ring.divide(power, &rest).remainder;
                    let image = matrix.iter().map(|row| residues.dot(row.iter().zip(&power)));
                    self.ring.trimmed(image.collect())
                }
            };
            let product = self.ring.gcd(rest.clone(), self.ring.difference(power.clone(), &x));
            for irreducible in self.split(product, degree) {
                let multiplicity = self.remove(&mut rest, &irreducible);
                factors.push(factor(irreducible, multiplicity));
            }
        }
        if (1..=most).contains(&(rest.len() - 1)) {
            factors.push(factor(rest, 1));
        }
        factors
    }

    /// The distinct roots of x² − `b`·x + `c` in a field of odd order, if Tonelli's method finds any.
    fn odd_quadratic_roots(&mut self, b: &E, c: &E) -> Option<Vec<E>> {
        let (residues, one) = (self.ring.0, self.ring.0.one());
        let mean = residues.product(b, &residues.inverse(&residues.sum(&one, &one)));
        let discriminant = residues.difference(&residues.product(&mean, &mean), c);
        if residues.is_zero(&discriminant) {
            return Some(vec![mean]);
        }
        let root = self.square_root(&discriminant)?;
        Some(vec![residues.sum(&mean, &root), residues.difference(&mean, &root)])
    }

    /// A square root of a unit, by Tonelli and Shanks's method. `None` if there is none, or if the
    /// order is 1 + 2ˢ·t for so large an s that the method's s² products are too many.
    fn square_root(&mut self, a: &E) -> Option<E> {
        let (residues, one) = (self.ring.0, self.ring.0.one());
        let s = (&self.order - 1u8).trailing_zeros().filter(|s| s * s <= 32 * self.order.bits())?;
        let (t, work) = (&self.order >> s, self.order.bits() as usize);
        let square = |x: &E| {
            progress::work(work);
            residues.product(x, x)
        };
        let squares = |x: &E| successors(Some(x.clone()), |x| Some(square(x))).take(s as usize);
        // The k for which a t-th power has the order 2ᵏ; `None` if that is s, as for no square.
        let level = |x: &E| squares(x).position(|x| x == one);

        // Always root² = a·error, and each round lowers the order of the error.
        let half = residues.power(a, &(&t >> 1u8));
        let mut root = residues.product(a, &half);
        let (mut error, mut generator) = (residues.product(&root, &half), None);
        while let k @ 1.. = level(&error)? {
            let generator = generator.get_or_insert_with(|| {
                let units = repeat_with(|| self.random_element()).filter(|z| !residues.is_zero(z));
                let mut powers = units.map(|z| residues.power(&z, &t));
                powers.find(|z| level(z).is_none()).expect("half of all units are no squares")
            });
            let step = squares(generator).nth(s as usize - 1 - k).expect("k is below s");
            (root, error) =
                (residues.product(&root, &step), residues.product(&error, &square(&step)));
        }
        Some(root)
    }

    /// The distinct roots of x² + `b`·x + `c` in a field of 2ⁿ elements, if it has any.
    fn binary_quadratic_roots(&mut self, b: &E, c: &E) -> Option<Vec<E>> {
        let (residues, n) = (self.ring.0, self.field.degree);
        let square = |a: &E| residues.product(a, a);
        if residues.is_zero(b) {
            return Some(vec![(1..n).fold(c.clone(), |root, _| square(&root))]);
        }
        // With x = b·y it is y² + y = c/b². For any d, the loop ends with y² + y = c·Tr(d) + d·Tr(c).
        let (c, mut d) = (residues.product(c, &residues.inverse(&square(b))), residues.one());
        loop {
            let (mut y, mut trace) = (residues.zero(), c.clone());
            for _ in 1..n {
                let squared = square(&trace);
                (y, trace) = (
                    residues.dot([(&y, &y), (&squared, &d)].into_iter()),
                    residues.sum(&squared, &c),
                );
            }
            if !residues.is_zero(&trace) {
                return None;
            } else if residues.sum(&square(&y), &y) == c {
                let root = residues.product(b, &y);
                return Some(vec![residues.sum(&root, b), root]);
            }
            d = self.random_element();
        }
    }

    /// Whether the monic `f` is coprime to x^(q^d) − x up to half its degree. Most polynomials have a
    /// small factor, so the degrees d are tried in runs that double, with one gcd for each run.
    fn is_irreducible(&self, f: &[FieldElement]) -> bool {
        let (ring, residues) = (&self.ring, self.ring.0);
        let (f, x) = (
            Vec::from_iter(f.iter().map(|c| residues.element(c))),
            [residues.zero(), residues.one()],
        );
        let (half, mut power, mut product) = ((f.len() - 1) / 2, x.to_vec(), vec![residues.one()]);
        (1..=half).all(|degree| {
            power = ring.power_modulo(&power, &self.order, &f);
            product = ring.product_modulo(&product, &ring.difference(power.clone(), &x), &f);
            let ends_run = degree.is_power_of_two() || degree == half;
            !ends_run
                || ring.gcd(f.clone(), std::mem::replace(&mut product, vec![residues.one()])).len()
                    == 1
        })
    }

    /// The rows of the matrix of g ↦ g^q modulo `f`, from `image` = x^q.
    fn frobenius(&self, image: &[E], f: &[E]) -> Vec<Vec<E>> {
        let size = f.len() - 1;
        let mut rows = vec![vec![self.ring.0.zero(); size]; size];
        let mut column = vec![self.ring.0.one()];
        for j in 0..size {
            rows.iter_mut().zip(&column).for_each(|(row, c)| row[j] = c.clone());
            column = self.ring.product_modulo(&column, image, f);
        }
        rows
    }

    /// Divides `f` by `factor` as often as that is possible, and says how often.
    fn remove(&self, f: &mut Vec<E>, factor: &[E]) -> usize {
        let mut count = 0;
        loop {
            let Division { quotient, remainder } = self.ring.divide(f.clone(), factor);
            if !remainder.is_empty() {
                return count;
            }
            (*f, count) = (quotient, count + 1);
        }
    }

    /// The factors of a `product` of distinct irreducible polynomials of this degree.
    fn split(&mut self, product: Vec<E>, degree: usize) -> Vec<Vec<E>> {
        let (mut pending, mut factors) = (vec![product], Vec::new());
        while let Some(f) = pending.pop() {
            match (f.len() - 1) / degree {
                0 => {}
                1 => factors.push(f),
                _ => {
                    let half = self.vanishing_at_half(&f, degree);
                    let part = self.ring.gcd(f.clone(), half);
                    pending.extend([self.ring.divide(f, &part).quotient, part]);
                }
            }
        }
        factors
    }

    /// A polynomial that about half the factors of `f` divide. For a random a it is a^((q^`degree` − 1)/2) − 1
    /// modulo `f`, or the trace of a to F_2 if q is even.
    fn vanishing_at_half(&mut self, f: &[E], degree: usize) -> Vec<E> {
        let a = (0..2 * degree).map(|_| self.random_element()).collect();
        let (ring, a) = (&self.ring, self.ring.trimmed(a));
        if self.order.is_odd() {
            let half = self.order.pow(degree as u32) >> 1u8;
            return ring.difference(ring.power_modulo(&a, &half, f), &[ring.0.one()]);
        }
        let steps = 1..self.field.degree * degree;
        steps.fold(a.clone(), |trace, _| ring.sum(ring.product_modulo(&trace, &trace, f), &a))
    }

    fn random_element(&mut self) -> E {
        let words = self.field.prime.bits() / 32 + 2;
        let mut integer = || BigUint::new((0..words).map(|_| self.random.next_u32()).collect());
        let coordinates: FieldElement = (0..self.field.degree).map(|_| integer()).collect();
        self.ring.0.element(&coordinates)
    }
}
