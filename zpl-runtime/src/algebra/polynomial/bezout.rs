//! Bézout's identity, as a linear system on the Sylvester matrix.

use super::coefficients::PolynomialOver;
use super::sylvester::sylvester_rows;
use crate::algebra::elimination::{Elimination, Pivoting, SparseEntry};
use crate::algebra::operators::Vector;
use crate::ring::watched;
use crate::{BaseRing, Error, ErrorKind, RingElement};

/// u·f + v·g = gcd, from [`PolynomialOver::xgcd`].
#[derive(Clone, Debug)]
pub struct Bezout<R: BaseRing = crate::Ring> {
    /// The monic greatest common divisor.
    pub gcd: PolynomialOver<R>,
    /// The cofactor of f.
    pub u: PolynomialOver<R>,
    /// The cofactor of g.
    pub v: PolynomialOver<R>,
}

impl<R: BaseRing> PolynomialOver<R> {
    /// The [`gcd`](Self::gcd), with the cofactors of least degree, from a system on the Sylvester
    /// matrix. It makes no guess beyond those of the gcd.
    ///
    /// ```
    /// use zpl_runtime::{Bezout, prelude::*};
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).build()?;
    /// let x = &Polynomial::variable(&z5);
    /// let (f, g) = (x * x - 1, x * x * x - 1);
    /// let Bezout { gcd, u, v } = f.xgcd(&g)?;
    /// assert!(gcd == x - 1 && u == -x && v == 1);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of the gcd. Also if there are too few digits to find the cofactors.
    #[track_caller]
    pub fn xgcd(&self, other: &Self) -> Result<Bezout<R>, Error> {
        watched!(self.ring(), self.xgcd(other));
        let _charge = self.ring.charge_to_caller();
        let [f, g] = self.gcd_operands(other)?;
        let gcd = f.gcd_of_operands(&g)?;
        if gcd.coefficients.is_empty() {
            return Ok(Bezout { u: gcd.clone(), v: gcd.clone(), gcd });
        }
        let degree = gcd.formal_degree();
        let Some([u, v]) = f.cofactors(&g, degree)? else {
            let message = format!(
                "too few digits to find the cofactors of a gcd of degree {degree}: give the inputs \
                 more digits, or raise the caps"
            );
            return Err(self.ring.error(ErrorKind::InsufficientPrecision, message));
        };
        Ok(Bezout { gcd, u, v })
    }

    /// The u of lower degree than `modulus` with u·`self` = 1 modulo it.
    ///
    /// The modulus is a divisor, so its doubtful leading coefficients are taken to be zero. Nothing
    /// else is guessed.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).build()?;
    /// let x = &Polynomial::variable(&z5);
    /// assert!((x + 1).inverse_mod(&(x * x - 2))? == x - 1);
    /// assert!((x + 1).inverse_mod(&(x * x - 1)).is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the digits do not show that the two are coprime, if `modulus` is refused as a
    /// [divisor](Self::quo_rem), or if the Sylvester matrix passes the
    /// [limit](crate::limits::MAX_MATRIX_ENTRIES).
    #[track_caller]
    pub fn inverse_mod(&self, modulus: &Self) -> Result<Self, Error> {
        watched!(self.ring(), self.inverse_mod(modulus));
        let _charge = self.ring.charge_to_caller();
        self.ring.require_own(&modulus.ring)?;
        let degree = modulus.split_leading("invert modulo")?.1.len();
        if degree == 0 {
            return Ok(Self::zero(&self.ring));
        }
        let (mut f, g) = (self.without_sure_zeros(), modulus.truncate(degree + 1));
        // A remainder may cost intervals digits, so it is taken only to shrink a large matrix.
        if f.formal_degree() > 2 * degree {
            f = f.remainder(&g)?;
        }
        let Some([inverse, _]) = f.cofactors(&g, 0)? else {
            let message = "this polynomial is not invertible modulo the other, as far as the digits \
                           tell: they may have a common factor; if they have none, give the inputs \
                           more digits, or raise the caps";
            return Err(self.ring.error(ErrorKind::NotCoprime, message));
        };
        Ok(inverse)
    }

    /// The u and v of least degree for which u·`self` + v·`other` is monic of this `degree`, unless
    /// the digits leave them open.
    fn cofactors(&self, other: &Self, degree: usize) -> Result<Option<[Self; 2]>, Error> {
        let (ring, zero) = (&self.ring, Self::zero(&self.ring));
        let is_gcd = |f: &Self| f.formal_degree() == degree && f.has_sure_degree();
        let scale = |f: &Self| f.coefficients[degree].pow(-1).map(|c| self.constant(c));
        if is_gcd(self) {
            return Ok(Some([scale(self)?, zero]));
        } else if is_gcd(other) {
            return Ok(Some([zero, scale(other)?]));
        } else if self.coefficients.is_empty() {
            return Ok(None);
        }
        // One equation for each coefficient of the sum, from the highest down to that of `degree`.
        let multiples = sylvester_rows(ring, &self.coefficients, &other.coefficients, degree)?;
        let (size, one) = (multiples.len(), ring.checked_one()?);
        let equation = |k: usize| -> Vec<SparseEntry<R::Element>> {
            let side = (k + 1 == size).then(|| one.clone());
            multiples.iter().map(|row| row[k].clone()).chain([side]).collect()
        };
        let elimination =
            Elimination::for_rank(ring, (0..size).map(equation).collect(), size, Pivoting::Full)?;
        if elimination.rank() < size {
            return Ok(None);
        }
        let mut v = elimination.solution(0)?;
        v.reverse();
        let u = v.split_off(self.formal_degree() - degree);
        Ok(Some([u, v].map(|coefficients| self.with_coordinates(coefficients))))
    }
}
