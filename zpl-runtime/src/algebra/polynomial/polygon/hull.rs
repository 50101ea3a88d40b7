//! The lower convex hull.

use num_integer::Integer;

use crate::algebra::base::Coefficient;

/// The point (i, v(aᵢ)) of a coefficient aᵢ. It is certain if aᵢ is known not to be zero.
#[derive(Clone, Copy)]
pub(in crate::algebra) struct PolygonPoint {
    pub(in crate::algebra) degree: usize,
    pub(in crate::algebra) height: i64,
    pub(in crate::algebra) is_certain: bool,
    /// Whether higher caps may raise it.
    pub(in crate::algebra) is_capped: bool,
}

impl PolygonPoint {
    pub(in crate::algebra) fn width_to(self, right: Self) -> i64 {
        (right.degree - self.degree) as i64
    }

    /// The valuation of the roots of the edge from here to `right`, rounded up.
    pub(in crate::algebra) fn ceiling(self, right: Self) -> i64 {
        Integer::div_ceil(&(self.height - right.height), &self.width_to(right))
    }

    /// The valuation of the roots of the edge from here to `right`, rounded down.
    pub(in crate::algebra) fn floor(self, right: Self) -> i64 {
        Integer::div_floor(&(self.height - right.height), &self.width_to(right))
    }

    fn is_below(self, left: Self, right: Self) -> bool {
        let rise = |to: Self, run: Self| {
            i128::from(to.height - left.height) * i128::from(left.width_to(run))
        };
        rise(self, right) < rise(right, self)
    }
}

/// A point for each coefficient of finite valuation.
pub(in crate::algebra) fn points<C: Coefficient>(coefficients: &[C]) -> Vec<PolygonPoint> {
    let point = |(degree, c): (usize, &C)| {
        let is_certain = !c.is_doubtful();
        let is_capped = !is_certain && c.is_precision_capped();
        Some(PolygonPoint { degree, height: c.valuation().finite()?, is_certain, is_capped })
    };
    coefficients.iter().enumerate().filter_map(point).collect()
}

/// The vertices, for points in ascending order of degree.
pub(in crate::algebra) fn lower_hull(points: &[PolygonPoint]) -> Vec<PolygonPoint> {
    let mut hull: Vec<PolygonPoint> = Vec::new();
    for &point in points {
        while let [.., left, middle] = hull[..]
            && !middle.is_below(left, point)
        {
            hull.pop();
        }
        hull.push(point);
    }
    hull
}
