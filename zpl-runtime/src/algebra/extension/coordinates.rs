//! The coordinates of a factor in a product of elements: variables, or exact centres.

use crate::model::Node;
use crate::residue::dense::{Dense, Modulus};
use crate::residue::{Arithmetic, INFINITY, Scalar, Sign};
use crate::{Padic, Ring};

/// Exact coordinates with the working digits of a ring, which are no variables.
pub(super) struct Centres {
    pub(super) ring: Ring,
    /// The coordinates. Each is [kept](Arithmetic::keep) until they are dropped.
    pub(super) scalars: Vec<Scalar>,
}

impl Drop for Centres {
    fn drop(&mut self) {
        self.scalars.iter().for_each(|&scalar| self.ring.arithmetic().release(scalar));
    }
}

impl Centres {
    pub(super) fn new(ring: &Ring, scalars: impl IntoIterator<Item = Scalar>) -> Self {
        let _scratch = ring.arithmetic().scratch();
        let scalars = scalars.into_iter().map(|scalar| ring.arithmetic().keep(scalar)).collect();
        Self { ring: ring.clone(), scalars }
    }

    /// The centres of numbers of any ring with the same prime.
    pub(super) fn copied(ring: &Ring, numbers: &[Padic]) -> Self {
        Self::new(ring, numbers.iter().map(|x| ring.centre_from(x)))
    }

    /// The `k`-th basis vector of `count`; zero if there is none.
    pub(super) fn basis_vector(ring: &Ring, k: usize, count: usize) -> Self {
        let one = ring.arithmetic().one();
        Self::new(ring, (0..count).map(|i| if i == k { one } else { Scalar::ZERO }))
    }

    /// These coordinates, without the multiple of 1.
    pub(super) fn without_constant(mut self) -> Self {
        self.ring.arithmetic().release(std::mem::replace(&mut self.scalars[0], Scalar::ZERO));
        self
    }

    pub(super) fn negated(&self) -> Self {
        Self::new(&self.ring, self.scalars.iter().map(|&c| self.ring.arithmetic().negative(c)))
    }

    pub(super) fn sum(&self, sign: Sign, other: &Self) -> Self {
        let pairs = self.scalars.iter().zip(&other.scalars);
        Self::new(&self.ring, pairs.map(|(&a, &b)| self.ring.arithmetic().sum(a, sign, b)))
    }

    /// The image under the square matrix with these columns.
    pub(super) fn mapped(&self, columns: &[Self]) -> Self {
        let mut image = Self::new(&self.ring, self.scalars.iter().map(|_| Scalar::ZERO));
        for (&weight, column) in self.scalars.iter().zip(columns) {
            image.add_multiple(0, weight, column);
        }
        image
    }

    /// The least valuation of a coordinate; 0 if all are zero.
    pub(super) fn exponent(&self) -> i64 {
        self.scalars.iter().filter(|c| !c.is_zero()).map(|c| c.valuation).min().unwrap_or(0)
    }

    /// The coordinates over p^`exponent`, which are integral.
    pub(super) fn packed(&self, exponent: i64, modulus: &Modulus) -> Dense {
        let mut packed = Dense::zeros(modulus, self.scalars.len(), 1);
        for (&c, residue) in self.scalars.iter().zip(packed.run_mut().chunks_mut(modulus.words())) {
            self.ring.arithmetic().pack(c, exponent, modulus, residue);
        }
        packed
    }

    /// The inverse of [`packed`](Self::packed).
    pub(super) fn unpacked(ring: &Ring, packed: &Dense, exponent: i64, modulus: &Modulus) -> Self {
        let residues = packed.run().chunks(modulus.words());
        Self::new(
            ring,
            residues.map(|residue| ring.arithmetic().unpack(residue, exponent, modulus)),
        )
    }

    /// Adds `factor`·`other` to the coordinates from `start` on.
    pub(super) fn add_multiple(&mut self, start: usize, factor: Scalar, other: &Self) {
        let arithmetic = self.ring.arithmetic();
        let _scratch = arithmetic.scratch();
        for (own, &c) in self.scalars.iter_mut().zip(&other.scalars).skip(start) {
            let sum = arithmetic.keep(plus_product(arithmetic, *own, factor, c));
            arithmetic.release(std::mem::replace(own, sum));
        }
    }
}

#[inline(always)]
pub(super) fn plus_product(arithmetic: &Arithmetic, sum: Scalar, a: Scalar, b: Scalar) -> Scalar {
    arithmetic.sum(sum, Sign::Plus, arithmetic.product(a, b))
}

/// The coordinates of a factor.
#[derive(Clone, Copy)]
pub(super) enum Multiplicand<'a> {
    Variables(&'a [Padic]),
    Exact(&'a Centres),
}

impl Multiplicand<'_> {
    fn len(self) -> usize {
        match self {
            Self::Variables(numbers) => numbers.len(),
            Self::Exact(centres) => centres.scalars.len(),
        }
    }

    /// `None` if the coordinate is surely zero.
    #[inline(always)]
    pub(super) fn node(self, k: usize) -> Option<Node> {
        match self {
            Self::Variables(numbers) => {
                let state = numbers[k].state();
                (!state.is_surely_zero()).then(|| state.node())
            }
            Self::Exact(centres) => {
                Some(centres.scalars[k]).filter(|c| !c.is_zero()).map(Node::constant)
            }
        }
    }

    pub(super) fn scalars(self) -> impl Iterator<Item = Scalar> {
        (0..self.len()).map(move |k| self.node(k).map_or(Scalar::ZERO, |node| node.ball.centre))
    }

    pub(super) fn centres(self, ring: &Ring) -> Centres {
        Centres::new(ring, self.scalars())
    }

    /// The least valuation of each coordinate on its ball.
    #[inline]
    pub(super) fn valuations(self) -> impl Iterator<Item = i64> {
        let valuation = |node: Node| node.ball.centre.valuation.min(node.ball.bounds.precision);
        (0..self.len()).map(move |k| self.node(k).map_or(INFINITY, valuation))
    }

    /// The precision of each coordinate.
    pub(super) fn precisions(self) -> impl Iterator<Item = i64> {
        (0..self.len()).map(move |k| self.node(k).map_or(INFINITY, |it| it.ball.bounds.precision))
    }

    /// Whether the caps limit a coordinate that may not be zero.
    pub(super) fn is_capped(self) -> bool {
        matches!(self, Self::Variables(xs) if xs.iter().any(|x| x.is_precision_capped() && !x.is_surely_zero()))
    }

    /// The last coordinate that may not be zero; 0 if there is none.
    #[inline]
    pub(super) fn last(self) -> usize {
        (0..self.len()).rfind(|&k| self.node(k).is_some()).unwrap_or(0)
    }
}
