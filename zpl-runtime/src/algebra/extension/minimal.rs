//! The minimal polynomial.

use super::element::ExtensionElement;
use crate::algebra::base::Parent;
use crate::algebra::checked;
use crate::ring::watched;
use crate::{Error, Matrix, Polynomial};

impl ExtensionElement {
    /// The monic minimal polynomial over Q_p.
    ///
    /// If the digits show that the element generates the field, it is the [`charpoly`](Self::charpoly).
    /// If they let it lie in a smaller field, it is taken to lie in the smallest, which
    /// [counts as a guess](crate::Ring::number_of_guesses) unless the element is surely in Q_p.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeProved).build()?;
    /// let a = &Extension::new(&q5.parse_polynomial("x^4 - 5")?, "a")?.generator();
    /// assert!((a * a + 1).minimal_polynomial()?.coefficients() == [-4, -2, 1]);
    /// assert!(a.minimal_polynomial()?.coefficients() == [-5, 0, 0, 0, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the ring refuses the guess, or there are too few digits to find the coefficients.
    #[inline]
    #[track_caller]
    pub fn minimal_polynomial(&self) -> Result<Polynomial, Error> {
        watched!(self.field, self.minimal_polynomial());
        let (field, ring, n) = (&self.field, self.field.base_ring(), self.field.degree());
        let _charge = field.charge_to_caller();
        // The powers of w = `self` − c, for its coordinate c at 1, keep more of their digits.
        let w = field
            .build(|k| if k == 0 { checked::zero(ring) } else { Ok(self.variables[k].clone()) })?;
        let mut powers = vec![field.checked_one()?, w.clone()];
        for degree in (1..n).filter(|&degree| n.is_multiple_of(degree)) {
            while powers.len() <= degree {
                powers.push(powers[powers.len() - 1].checked_mul(&w)?);
            }
            let columns =
                Matrix::from_fn(ring, n, degree + 1, |k, j| powers[j].variables[k].clone())?;
            let relations = columns.right_kernel()?;
            if relations.ncols() == 0 {
                continue;
            } else if relations.ncols() > 1 || relations[(degree, 0)].is_doubtful() {
                return Err(self.undecided("minimal polynomial", "its degree"));
            }
            let inner =
                Polynomial::new(ring, [self.variables[0].checked_neg()?, checked::one(ring)?])?;
            return Polynomial::new(ring, relations.entries().to_vec())?.compose(&inner)?.monic();
        }
        self.charpoly()
    }
}
