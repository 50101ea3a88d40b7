//! The field L = K\[x\]/g of an irreducible polynomial over an extension K, before it is made an
//! extension of Q_p. Its elements are polynomials of lower degree than g.

use num_integer::Integer;

use super::chain::{Chain, monic, padded, sum};
use super::floor::{Rational, rational};
use super::local::{LocalField, ring_of};
use super::modulus::only_branch;
use super::search::{Branch, polygon};
use crate::algebra::base::Parent;
use crate::algebra::division::Divisor;
use crate::algebra::polynomial::polygon::PolygonPoint;
use crate::residue::finite::Residues;
use crate::{Error, Extension, ExtensionElement, MatrixOver, Padic, PolynomialOver};

/// A monic irreducible polynomial g over an extension, with the proof that it is irreducible.
pub(in crate::algebra) struct Stem {
    /// g, without its leading 1. Its degree is 2 at least.
    pub(in crate::algebra) modulus: Vec<ExtensionElement>,
    /// The branch that proves g irreducible, in g itself or in a multiple.
    pub(in crate::algebra) branch: Branch<Extension>,
}

impl Stem {
    /// Refuses a `modulus` that is not known to be irreducible.
    pub(in crate::algebra) fn new(modulus: Vec<ExtensionElement>) -> Result<Self, Error> {
        Ok(Self { branch: only_branch(ring_of(&modulus), &modulus)?, modulus })
    }

    /// K, the field of the coefficients.
    pub(in crate::algebra) fn base(&self) -> &Extension {
        ring_of(&self.modulus)
    }

    /// g, with its leading 1.
    pub(in crate::algebra) fn polynomial(&self) -> Result<PolynomialOver<Extension>, Error> {
        monic(self.base(), self.modulus.clone())
    }

    fn chain(&self) -> &Chain<Extension> {
        &self.branch.outer.chain
    }

    /// The coordinates of an element in the chain's basis, whose vectors are orthogonal. The first
    /// vector is 1.
    pub(in crate::algebra) fn coordinates(
        &self,
        a: &[ExtensionElement],
    ) -> Result<Vec<ExtensionElement>, Error> {
        self.chain().coordinates(&padded(self.base(), a.to_vec(), self.modulus.len()), 1)
    }

    /// The matrix of the product by `a`, on columns of [`coordinates`](Self::coordinates).
    pub(in crate::algebra) fn matrix(
        &self,
        a: &[ExtensionElement],
    ) -> Result<MatrixOver<Extension>, Error> {
        let (field, m) = (self.base(), self.modulus.len());
        let column = |j: usize| {
            let unit = (0..m).map(|k| field.checked_exact(u8::from(k == j)));
            let vector = self.chain().digit(unit.collect::<Result<_, _>>()?)?;
            self.coordinates(&Divisor::monic(&self.modulus).product(field, a, &vector[..=j])?)
        };
        Ok(MatrixOver::from_rows((0..m).map(column).collect::<Result<_, _>>()?)?.transpose())
    }

    /// A point whose powers are a basis of the integers of L over Z_p; `None` if x is one.
    ///
    /// That is a uniformizer Π if the residue field is F_p, and a unit Z whose residue generates
    /// it if L is unramified. Otherwise Zᵖ is a root of unity modulo Π², so Zᵖ + Π has such a
    /// residue, and its minimal polynomial modulo p takes it to a uniformizer.
    pub(in crate::algebra) fn integral_generator(
        &self,
    ) -> Result<Option<Vec<ExtensionElement>>, Error> {
        let (field, chain, e) = (self.base(), self.chain(), self.branch.ramification_index());
        let (outer, least) = (&self.branch.outer, Rational::new(1, chain.ramification()));
        let uniformizer = || chain.polynomial_with(least, &chain.field().one());
        let unit = || chain.polynomial_with(rational(0), &chain.field().some_generator());
        let generator = if field.residue_degree() == 1 && e == self.modulus.len() {
            if outer.of_x() == least {
                return Ok(None);
            }
            uniformizer()?
        } else if field.ramification_index() == 1 && e == 1 {
            if outer.x_generates_residues()? {
                return Ok(None);
            }
            unit()?
        } else {
            sum(&self.centre_of_pth_power(&unit()?)?, &uniformizer()?)?
        };
        field.centres_of(&generator).map(Some)
    }

    /// `a`ᵖ at the centres, for an `a` with guard digits.
    fn centre_of_pth_power(&self, a: &[ExtensionElement]) -> Result<Vec<ExtensionElement>, Error> {
        let (guarded, p) = (ring_of(a), self.base().base_ring().prime());
        let modulus = guarded.centres_of(&self.modulus)?;
        let times = |a: &[ExtensionElement], b: &[ExtensionElement]| {
            guarded.centres_of(&Divisor::monic(&modulus).product(guarded, a, b)?)
        };
        let mut power = a.to_vec();
        for bit in (0..p.bits() - 1).rev() {
            power = times(&power, &power)?;
            if p.bit(bit) {
                power = times(&power, a)?;
            }
        }
        Ok(power)
    }

    /// The denominators of valuations that the differences of the roots of g have. Each divides
    /// the ramification index of its splitting field over K.
    ///
    /// The differences are the roots of g(x + t)/t, whose coefficients are polynomials in x.
    pub(in crate::algebra) fn denominators_of_distances(&self) -> Result<Vec<usize>, Error> {
        let (chain, guarded) = (self.chain(), self.chain().guarded());
        let ball = |c| guarded.ball_of(c, Padic::precision_absolute);
        let g = monic(guarded, self.modulus.iter().map(ball).collect::<Result<_, _>>()?)?;
        let mut floors = Vec::new();
        for coefficient in g.divided_derivatives() {
            floors.push(chain.floors(&chain.coordinates(coefficient?.coefficients(), 1)?));
        }
        let hull = polygon(&floors, chain.ramification());
        let edges = hull.windows(2).filter(|edge| edge[0].is_certain && edge[1].is_certain);
        let denominator = |edge: &[PolygonPoint]| {
            let (left, right) = (edge[0], edge[1]);
            let run = left.width_to(right) * chain.ramification() as i64;
            (run / run.gcd(&(left.height - right.height))) as usize
        };
        Ok(edges.map(denominator).collect())
    }
}
