//! The embeddings of a field, its automorphisms and its discriminant.
//!
//! Write F for the modulus and a for its root. The coefficients of F(a + t) are linear in those of
//! F, so they lose no digit. Its roots t give the automorphisms, and its slope the discriminant.

use super::element::ExtensionElement;
use super::embedding::Embedding;
use super::field::Extension;
use crate::algebra::base::Parent;
use crate::ring::watched;
use crate::{Error, Roots};

impl Extension {
    /// All the embeddings in `target` that fix Q_p: one for each root of the modulus there.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q2 = Ring::qp(2, Model::LatticeProved).build()?;
    /// let field = |text| Extension::new(&q2.parse_polynomial(text)?, "a");
    /// assert_eq!(field("x^2 - 2")?.embeddings_into(&field("x^4 + 1")?)?.len(), 2);
    /// assert_eq!(field("x^2 - 3")?.embeddings_into(&field("x^4 + 1")?)?.len(), 0);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the fields are over different rings, or the moduli have too few digits to tell the roots.
    #[track_caller]
    pub fn embeddings_into(&self, target: &Self) -> Result<Vec<Embedding>, Error> {
        watched!(self, self.embeddings_into(target));
        let _charge = self.charge_to_caller();
        self.base_ring().require_own(target.base_ring())?;
        if self == target {
            return self.automorphisms();
        } else if !target.ramification_index().is_multiple_of(self.ramification_index())
            || !target.residue_degree().is_multiple_of(self.residue_degree())
        {
            return Ok(Vec::new());
        }
        let images = target.all_roots(self.modulus().change_ring(target)?.coefficients())?;
        Ok(images.into_iter().map(|image| Embedding::sending(self, image)).collect())
    }

    /// All the automorphisms that fix Q_p, the identity first. In an unramified field the k-th is
    /// the k-th [power of Frobenius](Self::frobenius_endomorphism).
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q2 = Ring::qp(2, Model::LatticeProved).build()?;
    /// let k = Extension::new(&q2.parse_polynomial("x^4 - 2")?, "a")?;
    /// let automorphisms = k.automorphisms()?;
    /// assert_eq!(automorphisms.len(), 2);
    /// assert!(automorphisms[1].apply(&k.generator())? == -k.generator());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the modulus has too few digits to tell its roots.
    #[track_caller]
    pub fn automorphisms(&self) -> Result<Vec<Embedding>, Error> {
        watched!(self, self.automorphisms());
        let _charge = self.charge_to_caller();
        let (mut image, mut all) = (self.power_of_generator(1)?, vec![Embedding::identity(self)?]);
        if self.ramification_index() == 1 {
            while all.len() < self.degree() {
                image = image.frobenius()?;
                all.push(Embedding::sending(self, image.clone()));
            }
            return Ok(all);
        }
        for distance in self.all_roots(&self.taylor_coefficients(self.degree())?)? {
            all.push(Embedding::sending(self, image.checked_add(&distance)?));
        }
        Ok(all)
    }

    /// The `n`-th power of [Frobenius](ExtensionElement::frobenius), in an unramified field. `n` may
    /// be negative.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(2, Model::LatticeProved).build()?, 5, "a")?;
    /// let a = k.generator();
    /// assert!(k.frobenius_endomorphism(-1)?.apply(&a.frobenius()?)? == a);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`frobenius`](ExtensionElement::frobenius).
    #[track_caller]
    pub fn frobenius_endomorphism(&self, n: i64) -> Result<Embedding, Error> {
        watched!(self, self.frobenius_endomorphism(n));
        let _charge = self.charge_to_caller();
        // A ramified field is refused for every power.
        let first = self.power_of_generator(1)?.frobenius()?;
        match n.rem_euclid(self.degree() as i64) {
            0 => Embedding::identity(self),
            n => Ok(Embedding::sending(self, (1..n).try_fold(first, |z, _| z.frobenius())?)),
        }
    }

    /// The valuation in Q_p of the discriminant of the field's integers. It is f times that of the
    /// different, and f·(e − 1) unless p divides e.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q2 = Ring::qp(2, Model::LatticeProved).build()?;
    /// let exponent = |text| Extension::new(&q2.parse_polynomial(text)?, "a")?.discriminant_exponent();
    /// assert_eq!([exponent("x^2 - 5")?, exponent("x^2 - 12")?, exponent("x^2 - 2")?], [0, 2, 3]);
    /// assert!(exponent("x^2 + O(2)*x + 2").is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the modulus has too few digits to tell.
    #[track_caller]
    pub fn discriminant_exponent(&self) -> Result<usize, Error> {
        watched!(self, self.discriminant_exponent());
        let _charge = self.charge_to_caller();
        let (e, f) = (self.ramification_index(), self.residue_degree());
        if e % self.base_ring().prime() != 0.into() {
            return Ok(f * (e - 1));
        }
        // The powers of a have the discriminant ±N(F′(a)), and a change of basis enters squared.
        let slope = self.base_ring().0.while_proved(|| {
            let slope = self.taylor_coefficients(1)?.remove(0);
            Ok::<_, Error>((slope.precision_relative() > 0).then(|| slope.floor()))
        })?;
        let index = match &self.0.structure.change {
            None => Some(0),
            Some(change) => {
                let determinant = change.to_powers.determinant()?;
                determinant.valuation().finite().filter(|_| !determinant.is_doubtful())
            }
        };
        let exponent = slope.zip(index).map(|(slope, index)| f as i64 * slope + 2 * index);
        let exponent = exponent.and_then(|exponent| exponent.try_into().ok());
        exponent.ok_or_else(|| self.too_few_digits("find the discriminant of this field"))
    }

    /// The first `count` coefficients of F(a + t)/t.
    fn taylor_coefficients(&self, count: usize) -> Result<Vec<ExtensionElement>, Error> {
        let modulus = self.modulus();
        let derivatives = modulus.divided_derivatives().take(count);
        derivatives.map(|f| self.at_generator(f?.coefficients())).collect()
    }

    /// The roots of a polynomial that gives embeddings, if the digits decide them all.
    fn all_roots(&self, coefficients: &[ExtensionElement]) -> Result<Vec<ExtensionElement>, Error> {
        let Roots { simple, clusters, unbounded } = self.roots(coefficients, usize::MAX)?;
        match clusters.len() + unbounded {
            0 => Ok(simple),
            _ => Err(self.too_few_digits("tell which roots of the modulus lie in the field")),
        }
    }
}
