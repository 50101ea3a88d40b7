//! Roots of unity. Those of order prime to p are Teichmüller lifts; one of order pˢ is a p-th root
//! of one of order pˢ⁻¹.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::element::ExtensionElement;
use super::field::Extension;
use crate::algebra::base::Parent;
use crate::algebra::polynomial::factor::LocalField;
use crate::residue::{Split, integer};
use crate::ring::watched;
use crate::{Error, ErrorKind, Roots};

impl Extension {
    /// How many roots of unity the field has: pᶠ − 1 times a power of p. They form a cyclic group.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q3 = Ring::qp(3, Model::LatticeProved).build()?;
    /// let count = |text| Extension::new(&q3.parse_polynomial(text)?, "a")?.number_of_roots_of_unity();
    /// assert_eq!([count("x^2 + 3")?, count("x^2 - 3")?], [6.into(), 2.into()]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the modulus has too few digits to tell.
    #[track_caller]
    pub fn number_of_roots_of_unity(&self) -> Result<BigInt, Error> {
        watched!(self, self.number_of_roots_of_unity());
        let _charge = self.charge_to_caller();
        let wild = self.base_ring().prime().pow(self.wild_roots_of_unity(usize::MAX)?.len() as u32);
        Ok((BigInt::from(self.residues().order()) - 1) * wild)
    }

    /// A root of unity of exactly this order.
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, Extension, prelude::*};
    ///
    /// let q3 = Ring::qp(3, Model::LatticeProved).build()?;
    /// let k = Extension::new(&q3.parse_polynomial("x^2 + 3")?, "a")?;
    /// let zeta = &k.primitive_root_of_unity(6)?;
    /// assert!(zeta * zeta - zeta + 1 == 0);
    /// assert_eq!(k.primitive_root_of_unity(4).unwrap_err().kind(), ErrorKind::NoRoot);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the order is 0, if the field has no such root, or if the modulus has too few digits to
    /// tell.
    #[track_caller]
    pub fn primitive_root_of_unity(&self, order: u32) -> Result<ExtensionElement, Error> {
        watched!(self, self.primitive_root_of_unity(order));
        let _charge = self.charge_to_caller();
        if order == 0 {
            return Err(self.error(ErrorKind::Domain, "a root of unity has an order of 1 at least"));
        }
        let none = || {
            let message = format!("{} has no root of unity of order {order}", self.short_name());
            self.error(ErrorKind::NoRoot, message)
        };
        let Split { unit, valuation } =
            integer::split(&order.into(), self.base_ring().prime().magnitude());
        let tame = unit.to_u32().expect("it divides the order");
        let residue = self.residues().element_of_order(tame).ok_or_else(none)?;
        let root = match tame {
            1 => self.checked_one()?,
            _ => self.point_above(residue, 0)?.teichmuller()?,
        };
        let Some(last) = (valuation as usize).checked_sub(1) else { return Ok(root) };
        root.checked_mul(self.wild_roots_of_unity(last + 1)?.get(last).ok_or_else(none)?)
    }

    /// Roots of order p, p², …, for as long as there is one, and at most `most` of them.
    fn wild_roots_of_unity(&self, most: usize) -> Result<Vec<ExtensionElement>, Error> {
        let (p, e) = (self.base_ring().prime().to_usize(), self.ramification_index());
        let mut roots: Vec<ExtensionElement> = Vec::new();
        let Some(p) = p else { return Ok(roots) };
        // The root of order pˢ has the ramification index (p − 1)·pˢ⁻¹.
        while roots.len() < most && e.is_multiple_of((p - 1) * p.pow(roots.len() as u32)) {
            let one = self.checked_one()?;
            let equation = match roots.last() {
                None => vec![one; p],
                Some(last) => {
                    [vec![last.checked_neg()?], vec![self.checked_zero()?; p - 1], vec![one]]
                        .concat()
                }
            };
            let Roots { mut simple, clusters, .. } = self.roots(&equation, 1)?;
            match simple.pop() {
                Some(root) => roots.push(root),
                None if clusters.is_empty() => break,
                None => return Err(self.too_few_digits("find the roots of unity of this field")),
            }
        }
        Ok(roots)
    }
}
