//! Newton polygons of imprecise coefficients.
//!
//! The polygon here is the lower convex hull of the points (i, v(aᵢ)), where the valuation of a
//! coefficient with no known digit is its precision. The true polygon lies on or above it, and
//! shares each vertex whose coefficient is known not to be zero: call that vertex certain.

mod hull;
mod newton;

pub(super) use hull::{PolygonPoint, lower_hull, points};
pub use newton::{NewtonPolygon, Vertex};
