//! The Newton polygon as users see it.

use std::iter::repeat_n;

use num_rational::Ratio;

use super::hull::{PolygonPoint, lower_hull, points};
use crate::algebra::base::Coefficient;
use crate::{BaseRing, Error, ErrorKind, Fraction, PolynomialOver};

/// The lowest Newton polygon that a polynomial's digits allow, from [`PolynomialOver::newton_polygon`].
///
/// Whatever the unknown digits are, the true polygon lies on or above it and has each of its
/// certain vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewtonPolygon {
    vertices: Vec<Vertex>,
}

/// A corner or an end of a [`NewtonPolygon`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Vertex {
    /// The degree of its term.
    pub degree: usize,
    /// The valuation of the coefficient; its precision, if no digit is known.
    pub valuation: i64,
    /// Whether the coefficient is known not to be zero. If not, the digits leave the vertex open:
    /// it may lie higher, or be no vertex.
    pub is_certain: bool,
}

impl<R: BaseRing> PolynomialOver<R> {
    /// The lower convex hull of the points (i, v(aᵢ)). It makes no guess.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).build()?;
    /// let known = z5.parse_polynomial("x^3 + x^2 + O(5)*x + 5")?.newton_polygon();
    /// let valuations: Vec<_> = known.root_valuations()?.iter().map(ToString::to_string).collect();
    /// assert_eq!(valuations, ["1/2", "1/2", "0"]);
    ///
    /// let open = z5.parse_polynomial("x^2 + O(5)*x + 5^3")?.newton_polygon();
    /// assert!(!open.vertices()[1].is_certain);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn newton_polygon(&self) -> NewtonPolygon {
        let mut points = points(self.coefficients());
        points.retain(|point| !self.coefficients()[point.degree].is_surely_zero());
        let vertex = |PolygonPoint { degree, height, is_certain, .. }| Vertex {
            degree,
            valuation: height,
            is_certain,
        };
        NewtonPolygon { vertices: lower_hull(&points).into_iter().map(vertex).collect() }
    }
}

impl NewtonPolygon {
    /// The vertices, lowest degree first. Exact zeros have none.
    pub fn vertices(&self) -> &[Vertex] {
        &self.vertices
    }

    /// The valuations of the roots other than an exact 0, in an algebraic closure and with
    /// multiplicity, the highest first. They are the slopes, negated.
    ///
    /// # Errors
    ///
    /// If a vertex is open.
    pub fn root_valuations(&self) -> Result<Vec<Fraction>, Error> {
        if let Some(Vertex { degree, .. }) = self.vertices.iter().find(|v| !v.is_certain) {
            let message = format!(
                "too few digits to decide the valuations of the roots: the coefficient of degree \
                 {degree} is indistinguishable from zero, and may be a vertex of the Newton polygon"
            );
            return Err(Error::new(ErrorKind::InsufficientPrecision, message));
        }
        let roots = |edge: &[Vertex]| {
            let width = edge[1].degree - edge[0].degree;
            let (above, below) =
                Ratio::new(edge[0].valuation - edge[1].valuation, width as i64).into_raw();
            repeat_n(Fraction { numerator: above.into(), denominator: below.into() }, width)
        };
        Ok(self.vertices.windows(2).flat_map(roots).collect())
    }
}
