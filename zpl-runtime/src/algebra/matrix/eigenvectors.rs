//! Eigenvectors for simple eigenvalues.

use super::entries::MatrixOver;
use crate::ring::watched;
use crate::{BaseRing, Cluster, Error, ErrorKind, Ring, RingElement, Roots};

/// What the digits of a matrix say of its eigenvalues in its field, from [`MatrixOver::eigenvectors_right`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eigenvectors<R: BaseRing = Ring> {
    /// The eigenvalues that exist and are simple, whatever the unknown digits are.
    pub simple: Vec<Eigenpair<R>>,
    /// Where there may be further eigenvalues.
    pub clusters: Vec<Cluster<R>>,
}

/// m·`vector` = `value`·`vector`. Both are correlated with the entries of m.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eigenpair<R: BaseRing = Ring> {
    /// The eigenvalue.
    pub value: R::Element,
    /// One of its entries is 1, and no other is known to be larger.
    pub vector: Vec<R::Element>,
}

impl<R: BaseRing> MatrixOver<R> {
    /// The [roots](crate::Polynomial::roots) of the characteristic polynomial, with a column for
    /// each simple one. For rows, take the transpose.
    ///
    /// The eigenspace of a simple eigenvalue is a line, so no rank is guessed.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).refuse_guesses().build()?;
    /// let m = Matrix::from_fn(&z5, 2, 2, |i, j| z5.approx([[2, 1], [1, 2]][i][j], 6))?;
    /// let pair = &m.eigenvectors_right()?.simple[0];
    /// assert!(pair.value == 1 && pair.vector == [-1, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix is not square, or there are too few digits to find an eigenvector.
    #[track_caller]
    pub fn eigenvectors_right(&self) -> Result<Eigenvectors<R>, Error> {
        watched!(self.ring(), self.eigenvectors_right());
        let _charge = self.ring.charge_to_caller();
        self.square_size("an eigenvector")?;
        let Roots { simple, clusters, .. } = self.charpoly()?.roots()?;
        let pair = |value| Ok(Eigenpair { vector: self.eigenvector(&value)?, value });
        Ok(Eigenvectors {
            simple: simple.into_iter().map(pair).collect::<Result<_, _>>()?,
            clusters,
        })
    }

    fn eigenvector(&self, value: &R::Element) -> Result<Vec<R::Element>, Error> {
        let mut shifted = self.clone();
        for k in 0..self.nrows {
            shifted[(k, k)] = self[(k, k)].checked_sub(value)?;
        }
        let elimination = shifted.eliminate()?;
        if elimination.rank() + 1 < self.nrows {
            let message = format!(
                "too few digits to find the eigenvector for {value}: give the inputs more digits, \
                 or raise the caps"
            );
            return Err(self.ring.error(ErrorKind::InsufficientPrecision, message));
        }
        elimination.relation(self.nrows - 1)
    }
}
