//! Matrices, polynomials, series and extensions. They go by operations on numbers, or by block steps.

mod base;
mod bounds;
mod branch;
mod checked;
mod convolution;
mod determinant;
mod division;
mod element;
mod elimination;
mod extension;
mod instances;
mod matrix;
mod matrix_steps;
mod multivariate;
mod notation;
mod operators;
mod polynomial;
mod qp;
mod recurrence;
mod relation;
mod residue_field;
mod residues;
mod series;
mod slope;
mod substitution;
mod termwise;

pub use base::BaseRing;
pub(crate) use base::Parent;
pub use element::RingElement;
pub use extension::{Adjoined, Embedding, Extension, ExtensionElement, SplittingField};
pub use matrix::{Eigenpair, Eigenvectors, Matrix, MatrixOver, Smith};
pub use multivariate::{MultivariatePolynomial, MultivariateRing, TermOrder};
pub use notation::InVariable;
pub(crate) use operators::{Constants, Vector};
pub use polynomial::{
    Bezout, Cluster, Factorization, FactorizationOver, NewtonPolygon, Polynomial, PolynomialOver,
    Roots, Vertex,
};
pub use residues::{ResidueElement, ResidueField};
pub use series::{LaurentSeries, LaurentSeriesOver, PowerSeries, PowerSeriesOver, Tail};

use crate::origin::Origin;
use crate::{Error, ErrorKind, Ring};

impl Ring {
    /// An error that names the user's line to which the running call is charged.
    #[cold]
    #[track_caller]
    fn error(&self, kind: ErrorKind, message: impl Into<String>) -> Error {
        self.0.refuse(Origin::caller(), Error::new(kind, message))
    }

    /// Whether the ring has a lattice and no sketch. Its columns then have no lanes for a block step.
    fn has_exact_lattice(&self) -> bool {
        self.model().has_lattice() && self.0.joint().is_none()
    }

    /// Refuses a number of the ring `other`, unless that is this ring. The error names the user's line.
    #[track_caller]
    fn require_own(&self, other: &Self) -> Result<(), Error> {
        let origin = Origin::caller();
        self.require_same(other).map_err(|error| self.0.refuse(origin, error))
    }
}
