//! Adjoining a root of a polynomial g over an extension K.
//!
//! The search for factors gives L = K\[x\]/g an orthogonal basis over K, and an element γ whose
//! powers are a basis of its integers over Z_p. So the matrix of those powers loses no digit, as
//! that of an arbitrary primitive element would. One linear system with it gives the minimal
//! polynomial of γ, which is the new modulus, and writes x and the basis of K in powers of γ.

use super::element::ExtensionElement;
use super::embedding::Embedding;
use super::field::Extension;
use crate::algebra::base::Parent;
use crate::algebra::polynomial::factor::Stem;
use crate::limits::MAX_EXTENSION_DEGREE;
use crate::ring::watched;
use crate::text::require_variable_name;
use crate::{Error, ErrorKind, Matrix, Padic, Polynomial, PolynomialOver};

/// A field with a root of a polynomial over a smaller one, from [`Extension::adjoin`].
#[derive(Clone, Debug)]
pub struct Adjoined {
    /// The larger field, as an extension of Q_p.
    pub field: Extension,
    /// From the smaller field into `field`.
    pub embedding: Embedding,
    /// A root in `field` of the polynomial's image.
    pub root: ExtensionElement,
}

impl crate::attribute::Mathematical for Adjoined {}

/// A step of a tower, with the new generator as a polynomial in the root.
pub(super) struct Storey {
    pub(super) adjoined: Adjoined,
    pub(super) generator: PolynomialOver<Extension>,
}

impl Extension {
    /// The field that a root of `g` generates over this one, over which `g` must be irreducible.
    ///
    /// It is an extension of Q_p like any other, and `name` is that of its
    /// [generator](Self::generator), whose powers are a basis of its integers. That is the root if
    /// the root is a uniformizer and f = 1, or generates the residue field and e = 1. Otherwise the
    /// library chooses it, and may choose another from other digits or in another release. For a linear
    /// `g` it is this field itself. Everything is correlated with `g` and with this field's modulus.
    ///
    /// ```
    /// use zpl_runtime::{Adjoined, Extension, PolynomialOver, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(3, Model::LatticeProved).build()?, 2, "a")?;
    /// let (x, a) = (&PolynomialOver::variable(&k), &k.generator());
    /// let Adjoined { field, embedding, root } = k.adjoin(&(x * x * x - 3 * a), "b")?;
    /// assert_eq!((field.ramification_index(), field.residue_degree()), (3, 2));
    /// assert!(root.pow(3)? == 3 * embedding.apply(a)?);
    /// assert!(embedding.norm(&root)? == 3 * a);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `g` is over another field, is constant or reducible, or has too few digits to tell; if the
    /// degree over Q_p passes the [limit](MAX_EXTENSION_DEGREE); or if `name` is `p`, `O` or not
    /// one name.
    #[track_caller]
    pub fn adjoin(&self, g: &PolynomialOver<Self>, name: &str) -> Result<Adjoined, Error> {
        watched!(self, self.adjoin(g, name));
        let _charge = self.charge_to_caller();
        self.require_own(g.ring())?;
        require_variable_name(name)?;
        g.require_digit("adjoin a root of")?;
        let is_beyond_caps = |c: &ExtensionElement| c.is_precision_capped() && !c.is_surely_zero();
        let degree = g.coefficients().iter().rposition(|c| !c.is_doubtful()).unwrap_or(0);
        if degree == 0 && g.coefficients()[1..].iter().any(is_beyond_caps) {
            return Err(self.too_few_digits("tell this polynomial from a constant"));
        } else if degree == 0 {
            return Err(self.error(ErrorKind::Domain, "cannot adjoin a root of a constant"));
        } else if degree * self.degree() > MAX_EXTENSION_DEGREE {
            let message = format!(
                "a root of degree {degree} over a field of degree {} would make an extension of \
                 degree {}, beyond the limit of {MAX_EXTENSION_DEGREE}",
                self.degree(),
                degree * self.degree()
            );
            return Err(self.error(ErrorKind::LimitExceeded, message));
        }
        let lower = g.monic()?.coefficients()[..degree].to_vec();
        if let [constant] = &lower[..] {
            let (field, embedding) = (self.clone(), Embedding::identity(self)?);
            return Ok(Adjoined { field, embedding, root: constant.checked_neg()? });
        }
        Ok(Storey::new(&Stem::new(lower)?, name)?.adjoined)
    }
}

impl Storey {
    pub(super) fn new(stem: &Stem, name: &str) -> Result<Self, Error> {
        const GOAL: &str = "adjoin a root of this polynomial";
        let (base, ring) = (stem.base(), stem.base().base_ring());
        let degree = base.degree() * stem.modulus.len();
        let x = [base.checked_zero()?, base.checked_one()?];
        let other = stem.integral_generator()?;
        let generator = other.as_deref().unwrap_or(&x);

        let product = stem.matrix(generator)?;
        let mut columns = vec![stem.coordinates(&x[1..])?];
        for k in 0..degree {
            columns.push(product.mul_vector(&columns[k])?);
        }
        columns.push(stem.coordinates(&x)?);
        for k in 1..base.degree() {
            columns.push(stem.coordinates(&[base.basis_vector(k, 0)?])?);
        }
        let over_qp = |columns: &[Vec<ExtensionElement>]| {
            Matrix::from_fn(ring, degree, columns.len(), |i, j| {
                columns[j][i / base.degree()].variables[i % base.degree()].clone()
            })
        };
        let solutions = over_qp(&columns[..degree])?.solve_right(&over_qp(&columns[degree..])?);
        let solutions = solutions.map_err(|error| base.lack_of_digits(error, GOAL))?.transpose();
        drop((columns, product));
        let solutions: Vec<&[Padic]> = solutions.rows().collect();

        let lower = solutions[0].iter().map(Padic::checked_neg);
        let modulus = lower.chain([ring.checked_one()]).collect::<Result<Vec<_>, _>>()?;
        // The modulus is irreducible, so only a float's roundings can show it otherwise.
        let field = match Extension::new(&Polynomial::new(ring, modulus)?, name) {
            Err(error) if error.kind() == ErrorKind::Domain => Err(base.too_few_digits(GOAL)),
            field => field.map_err(|error| base.lack_of_digits(error, GOAL)),
        }?;
        let root = match other {
            Some(_) => field.at_generator(solutions[1])?,
            None => field.power_of_generator(1)?,
        };
        let images = solutions[2..].iter().map(|coefficients| field.at_generator(coefficients));
        let images =
            [field.checked_one()].into_iter().chain(images).collect::<Result<Vec<_>, _>>()?;
        let adjoined = Adjoined { embedding: Embedding::on_basis(base, &images)?, field, root };
        Ok(Self { adjoined, generator: PolynomialOver::new(base, generator.to_vec())? })
    }
}
