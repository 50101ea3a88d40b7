//! Polynomials in one variable.

mod arithmetic;
mod bezout;
mod coefficients;
mod division;
pub(super) mod factor;
mod gcd;
mod polygon;
mod reshape;
pub(super) mod roots;
mod slopes;
mod sylvester;

pub use bezout::Bezout;
pub use coefficients::{Polynomial, PolynomialOver};
pub use factor::{Factorization, FactorizationOver};
pub use polygon::{NewtonPolygon, Vertex};
pub use roots::{Cluster, Roots};
