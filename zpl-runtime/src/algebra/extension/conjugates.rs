//! Norms, traces, characteristic polynomials and Frobenius.

use super::coordinates::{Centres, Multiplicand};
use super::element::ExtensionElement;
use super::field::{Extension, cached};
use super::roots::FieldExpander;
use crate::algebra::base::Parent;
use crate::algebra::checked;
use crate::algebra::elimination::subtract_products;
use crate::algebra::polynomial::roots::Expander;
use crate::ring::watched;
use crate::tracker::BigOh;
use crate::{Error, ErrorKind, Matrix, Padic, Polynomial};

impl ExtensionElement {
    /// The norm to Q_p.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q3 = Ring::qp(3, Model::LatticeCap).build()?;
    /// let z = 2 + 3 * Extension::new(&q3.parse_polynomial("x^2 + 1")?, "i")?.generator();
    /// assert!(z.norm()? == 13 && z.trace()? == 4);
    /// assert!(z.charpoly()?.coefficients() == [13, -4, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a valuation or the ring's memory passes its limit.
    #[track_caller]
    pub fn norm(&self) -> Result<Padic, Error> {
        watched!(self.field, self.norm());
        let _charge = self.field.charge_to_caller();
        self.matrix()?.determinant()
    }

    /// The trace to Q_p.
    ///
    /// # Errors
    ///
    /// As for [`norm`](Self::norm).
    #[track_caller]
    pub fn trace(&self) -> Result<Padic, Error> {
        watched!(self.field, self.trace());
        let _charge = self.field.charge_to_caller();
        let traces =
            cached(&self.field.0.traces, || self.field.0.on_basis(self.field.power_sums()?))?;
        self.under(traces.iter())
    }

    /// The characteristic polynomial over Q_p, whose degree is the field's.
    ///
    /// # Errors
    ///
    /// As for [`norm`](Self::norm).
    #[track_caller]
    pub fn charpoly(&self) -> Result<Polynomial, Error> {
        watched!(self.field, self.charpoly());
        let _charge = self.field.charge_to_caller();
        self.matrix()?.charpoly()
    }

    /// The transposed matrix of the product by this element.
    fn matrix(&self) -> Result<Matrix, Error> {
        let (field, n) = (&self.field, self.field.degree());
        let row = |k| {
            let vector = Centres::basis_vector(field.base_ring(), k, n);
            let pair = [self.multiplicand(), Multiplicand::Exact(&vector)];
            Ok(field.sum_of_products(&[pair], BigOh::NONE)?.variables.to_vec())
        };
        Matrix::from_rows((0..n).map(row).collect::<Result<_, Error>>()?)
    }

    /// The image under the linear form with these values on the basis.
    fn under<'a>(&'a self, values: impl Iterator<Item = &'a Padic>) -> Result<Padic, Error> {
        let pairs = self.variables.iter().zip(values);
        self.field
            .base_ring()
            .dot(pairs.filter(|(x, y)| !x.is_surely_zero() && !y.is_surely_zero()))
    }

    /// The image under the automorphism of an unramified field that raises residues to the p-th
    /// power.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q3 = Ring::qp(3, Model::LatticeCap).build()?;
    /// let i = &Extension::new(&q3.parse_polynomial("x^2 + 1")?, "i")?.generator();
    /// assert!((2 + i).frobenius()? == 2 - i);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the field is ramified, or its modulus has too few digits to tell its roots apart.
    #[track_caller]
    pub fn frobenius(&self) -> Result<Self, Error> {
        watched!(self.field, self.frobenius());
        let (field, _charge) = (&self.field, self.field.charge_to_caller());
        if field.ramification_index() > 1 {
            let message =
                format!("Frobenius is defined only in an unramified field, not in {field}");
            return Err(field.error(ErrorKind::Domain, message));
        } else if field.degree() == 1 {
            return Ok(self.clone());
        }
        let forms = cached(&field.0.frobenius, || field.frobenius())?;
        field.build(|k| self.under(forms[k].iter()))
    }
}

impl Extension {
    /// The traces of the powers of the generator, by Newton's identities.
    fn power_sums(&self) -> Result<Vec<Padic>, Error> {
        let (ring, modulus, n) = (self.base_ring(), &self.0.modulus, self.degree());
        let mut sums = vec![ring.checked_exact(n)?];
        for k in 1..n {
            let first = checked::mul_integer(&modulus[n - k], -(k as i64))?;
            sums.push(subtract_products(
                ring,
                &first,
                modulus.iter().rev().zip(sums[1..].iter().rev()),
            )?);
        }
        Ok(sums)
    }

    /// The rows of the matrix of Frobenius, in a degree above 1.
    fn frobenius(&self) -> Result<Vec<Vec<Padic>>, Error> {
        let (structure, modulus) = (&self.0.structure, self.modulus().change_ring(self)?);
        let image = structure.residue_field.frobenius(&self.checked_residue_generator()?.digit(0));
        let roots = match structure.change {
            // The generator is ζ, so its residue tells the roots apart.
            None => {
                let expander = FieldExpander::new(self, modulus.coefficients())?;
                Vec::from_iter(expander.root(&self.point_above(image.clone(), 0)?, Some(0))?)
            }
            Some(_) => modulus.roots()?.simple,
        };
        for root in &roots {
            let rows = self.substitution(root)?;
            let zeta = self.with_variables(rows.iter().map(|row| row[1].clone()).collect());
            if !zeta.is_doubtful() && zeta.digit(0) == image {
                return Ok(rows);
            }
        }
        let message = "too few digits to tell the roots of the modulus apart, so Frobenius is \
                       unknown: give the modulus more digits, or raise the caps";
        Err(self.error(ErrorKind::InsufficientPrecision, message))
    }

    /// The rows of the matrix that sends the generator to `root`, which may be of another field.
    pub(super) fn substitution(&self, root: &ExtensionElement) -> Result<Vec<Vec<Padic>>, Error> {
        let mut powers = vec![root.field.checked_one()?, root.clone()];
        while powers.len() < self.degree() {
            powers.push(powers[powers.len() - 1].checked_mul(root)?);
        }
        powers.truncate(self.degree());
        let row =
            |k: usize| self.0.on_basis(powers.iter().map(|z| z.variables[k].clone()).collect());
        (0..root.field.degree()).map(row).collect()
    }
}
