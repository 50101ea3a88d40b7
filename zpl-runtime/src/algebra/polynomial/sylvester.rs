//! Resultants and discriminants, from the Sylvester matrix.

use super::coefficients::PolynomialOver;
use crate::algebra::base::Coefficient;
use crate::algebra::determinant::determinant;
use crate::algebra::elimination::{SparseEntry, entry};
use crate::algebra::termwise::{derivative, times_degrees};
use crate::limits::MAX_MATRIX_ENTRIES;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, RingElement};

impl<R: BaseRing> PolynomialOver<R> {
    /// The resultant: the determinant of the Sylvester matrix, or zero for a polynomial with no
    /// coefficients.
    ///
    /// Doubtful leading coefficients count towards the degrees, so the digits hold whatever their
    /// values are. To take them as zero, call [`trimmed`](Self::trimmed) first. As in any
    /// [determinant](crate::MatrixOver::determinant), every model bounds the terms of order two and up.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let x = &Polynomial::variable(&z5);
    /// assert!((x * x + 1).resultant(&(x - 3))? == 10);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the rings differ, or the matrix passes the [limit](crate::limits::MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn resultant(&self, other: &Self) -> Result<R::Element, Error> {
        watched!(self.ring(), self.resultant(other));
        let _charge = self.ring.charge_to_caller();
        self.ring.require_own(&other.ring)?;
        if self.coefficients.is_empty() || other.coefficients.is_empty() {
            return self.ring.checked_zero();
        }
        let rows = sylvester_rows(&self.ring, &self.coefficients, &other.coefficients, 0)?;
        determinant(&self.ring, rows)
    }

    /// The discriminant, or zero for a constant.
    ///
    /// Doubtful leading coefficients count towards the degree, as in [`resultant`](Self::resultant).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let f = Polynomial::new(&z5, [1, 7, 5].map(|c| z5.approx(c, 4)))?;
    /// assert!(f.discriminant()? == 7 * 7 - 4 * 5);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the matrix passes the [limit](crate::limits::MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn discriminant(&self) -> Result<R::Element, Error> {
        watched!(self.ring(), self.discriminant());
        let _charge = self.ring.charge_to_caller();
        let (f, n) = (&self.coefficients, self.formal_degree());
        match n {
            0 => return self.ring.checked_zero(),
            1 => return self.ring.checked_one(),
            _ => {}
        }
        // In the Sylvester matrix of f and f', subtract n times the first row of f from the first
        // of f'. The leading coefficient is then alone in its column, and the minor is Res/a_n.
        let size = 2 * n - 2;
        check_sylvester_size(&self.ring, size)?;
        let (derivative, difference) = (derivative(f)?, times_degrees(&f[..n], -(n as i64))?);
        let rows = shifts(f, n - 2, size).chain(shifts(&difference, 1, size)).chain(shifts(
            &derivative,
            n - 1,
            size,
        ));
        let minor = determinant(&self.ring, rows.collect())?;
        if (n * (n - 1) / 2).is_multiple_of(2) { Ok(minor) } else { minor.checked_neg() }
    }
}

/// The multiples of f and g by powers of x that the subresultant of degree `k` combines. For
/// k = 0 they are the Sylvester matrix.
pub(super) fn sylvester_rows<R: BaseRing>(
    ring: &R,
    f: &[R::Element],
    g: &[R::Element],
    k: usize,
) -> Result<Vec<Vec<SparseEntry<R::Element>>>, Error> {
    let (m, n) = (f.len() - 1, g.len() - 1);
    let width = m + n - k;
    check_sylvester_size(ring, m + n)?;
    Ok(shifts(f, n - k, width).chain(shifts(g, m - k, width)).collect())
}

fn check_sylvester_size<R: BaseRing>(ring: &R, size: usize) -> Result<(), Error> {
    let most = MAX_MATRIX_ENTRIES.isqrt();
    if size <= most {
        return Ok(());
    }
    let message = format!(
        "the degrees are too high: this needs a Sylvester matrix of {size} rows, and the limit is \
         {most}"
    );
    Err(ring.error(ErrorKind::LimitExceeded, message))
}

/// `count` rows of coefficients, highest degree first, each one column further to the right.
fn shifts<C: Coefficient>(
    coefficients: &[C],
    count: usize,
    width: usize,
) -> impl Iterator<Item = Vec<SparseEntry<C>>> {
    (0..count).map(move |shift| {
        let mut row = vec![None; shift];
        row.extend(coefficients.iter().rev().map(entry));
        row.resize(width, None);
        row
    })
}
