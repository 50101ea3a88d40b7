//! Embeddings of one extension in another. They are linear over Q_p, so each is a matrix on the
//! coordinates, whose entries are variables.

use std::cell::OnceCell;
use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;

use super::element::ExtensionElement;
use super::field::{Extension, cached};
use crate::algebra::base::{Coefficient, Parent};
use crate::limits::MAX_MATRIX_ENTRIES;
use crate::ring::watched;
use crate::text::pad;
use crate::{
    Error, ErrorKind, LaurentSeriesOver, Matrix, MatrixOver, PolynomialOver, PowerSeriesOver,
};

/// A homomorphism from one [`Extension`] into another, or into itself, that fixes Q_p.
///
/// [`adjoin`](Extension::adjoin), [`embeddings_into`](Extension::embeddings_into),
/// [`automorphisms`](Extension::automorphisms) and
/// [`frobenius_endomorphism`](Extension::frobenius_endomorphism) make them. Images are correlated
/// with their arguments and with both moduli. It prints as the image of the generator.
///
/// ```
/// use zpl_runtime::{Extension, prelude::*};
///
/// let q5 = Ring::qp(5, Model::LatticeProved).build()?;
/// let k = Extension::new(&q5.parse_polynomial("x^2 - 5")?, "a")?;
/// let l = Extension::new(&q5.parse_polynomial("x^4 - 5")?, "b")?;
/// let e = &k.embeddings_into(&l)?[0];
/// assert!(e.apply(&k.generator())?.pow(2)? == 5);
/// assert!(e.norm(&l.generator())?.pow(2)? == 5 && e.trace(&l.generator())? == 0);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Embedding(Rc<Map>);

impl crate::attribute::Mathematical for Embedding {}

struct Map {
    source: Extension,
    /// The image of the source's generator.
    image: ExtensionElement,
    is_identity: bool,
    /// Its rows are the images of the source's basis vectors.
    matrix: OnceCell<Matrix>,
    relative: OnceCell<RelativeBasis>,
}

// A cell is either empty or has its final value.
impl UnwindSafe for Map {}
impl RefUnwindSafe for Map {}

/// The target as a vector space over the source.
struct RelativeBasis {
    /// The ζʲ·πⁱ for j and i below the relative f and e. The first is 1.
    vectors: Vec<ExtensionElement>,
    /// Takes a row of coordinates to those of its coefficient of each vector in turn.
    matrix: Matrix,
}

impl Extension {
    /// The matrix whose rows are the coordinates of these elements.
    fn rows_of(&self, elements: &[ExtensionElement]) -> Result<Matrix, Error> {
        elements.iter().try_for_each(|z| self.require_own(z.parent()))?;
        let entry = |i: usize, k: usize| elements[i].variables[k].clone();
        Matrix::from_fn(self.base_ring(), elements.len(), self.degree(), entry)
    }

    /// The elements whose coordinates are the entries of `matrix`, row after row.
    fn elements_of(&self, matrix: &Matrix) -> Vec<ExtensionElement> {
        matrix.entries().chunks(self.degree()).map(|c| self.with_variables(c.to_vec())).collect()
    }

    /// Turns the failure of a system that is invertible in exact arithmetic into a lack of digits
    /// for this `goal`.
    pub(super) fn lack_of_digits(&self, error: Error, goal: &str) -> Error {
        match error.kind() {
            ErrorKind::Singular | ErrorKind::InsufficientPrecision => self.too_few_digits(goal),
            _ => error,
        }
    }

    /// The error "too few digits to `goal`".
    pub(super) fn too_few_digits(&self, goal: &str) -> Error {
        let message =
            format!("too few digits to {goal}: give the inputs more digits, or raise the caps");
        self.error(ErrorKind::InsufficientPrecision, message)
    }
}

impl Map {
    fn new(source: &Extension, image: ExtensionElement, matrix: OnceCell<Matrix>) -> Self {
        Self {
            source: source.clone(),
            image,
            is_identity: false,
            matrix,
            relative: OnceCell::new(),
        }
    }
}

impl Embedding {
    pub(super) fn identity(field: &Extension) -> Result<Self, Error> {
        let map = Map::new(field, field.power_of_generator(1)?, OnceCell::new());
        Ok(Self(Rc::new(Map { is_identity: true, ..map })))
    }

    /// For an `image` of the generator, which is a root of the modulus.
    pub(super) fn sending(source: &Extension, image: ExtensionElement) -> Self {
        Self(Rc::new(Map::new(source, image, OnceCell::new())))
    }

    /// For the `images` of the basis vectors.
    pub(super) fn on_basis(source: &Extension, images: &[ExtensionElement]) -> Result<Self, Error> {
        let (target, generator) = (images[0].parent(), source.power_of_generator(1)?);
        let matrix = target.rows_of(images)?;
        let image =
            target.elements_of(&source.rows_of(&[generator])?.checked_mul(&matrix)?).remove(0);
        Ok(Self(Rc::new(Map::new(source, image, matrix.into()))))
    }

    /// The field that it takes elements from.
    pub fn source(&self) -> &Extension {
        &self.0.source
    }

    /// The field that it takes them to.
    pub fn target(&self) -> &Extension {
        self.0.image.parent()
    }

    fn matrix(&self) -> Result<&Matrix, Error> {
        let Map { source, image, is_identity, matrix, .. } = &*self.0;
        cached(matrix, || match is_identity {
            true => Matrix::identity(source.base_ring(), source.degree()),
            false => Ok(Matrix::from_rows(source.substitution(image)?)?.transpose()),
        })
    }

    /// The images of the source's basis vectors.
    pub(super) fn images(&self) -> Result<Vec<ExtensionElement>, Error> {
        Ok(self.target().elements_of(self.matrix()?))
    }

    /// The image of an element of the source.
    ///
    /// # Errors
    ///
    /// If the element is of another field.
    #[track_caller]
    pub fn apply(&self, z: &ExtensionElement) -> Result<ExtensionElement, Error> {
        watched!(self.source(), self.apply(z));
        let _charge = self.source().charge_to_caller();
        Ok(self.apply_to_all(std::slice::from_ref(z))?.remove(0))
    }

    pub(super) fn apply_to_all(
        &self,
        elements: &[ExtensionElement],
    ) -> Result<Vec<ExtensionElement>, Error> {
        if self.0.is_identity {
            return self.source().adopt_all(elements);
        }
        let mut images = Vec::with_capacity(elements.len());
        for part in elements.chunks(MAX_MATRIX_ENTRIES / self.target().degree()) {
            let rows = self.source().rows_of(part)?.checked_mul(self.matrix()?)?;
            images.extend(self.target().elements_of(&rows));
        }
        Ok(images)
    }

    /// The polynomial over the target whose coefficients are the images of those of `f`.
    ///
    /// ```
    /// use zpl_runtime::{Extension, PolynomialOver, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(3, Model::LatticeCap).build()?, 2, "i")?;
    /// let (x, i) = (&PolynomialOver::variable(&k), &k.generator());
    /// assert!(k.frobenius_endomorphism(1)?.apply_to_polynomial(&(x + i))? == x - i);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `f` is not over the source.
    #[track_caller]
    pub fn apply_to_polynomial(
        &self,
        f: &PolynomialOver<Extension>,
    ) -> Result<PolynomialOver<Extension>, Error> {
        watched!(self.source(), self.apply_to_polynomial(f));
        let _charge = self.source().charge_to_caller();
        self.source().require_own(f.ring())?;
        PolynomialOver::new(self.target(), self.apply_to_all(f.coefficients())?)
    }

    /// The series over the target whose coefficients are the images of those of `f`.
    ///
    /// # Errors
    ///
    /// If `f` is not over the source.
    #[track_caller]
    pub fn apply_to_series(
        &self,
        f: &PowerSeriesOver<Extension>,
    ) -> Result<PowerSeriesOver<Extension>, Error> {
        watched!(self.source(), self.apply_to_series(f));
        let _charge = self.source().charge_to_caller();
        self.source().require_own(f.ring())?;
        PowerSeriesOver::new(self.target(), self.apply_to_all(f.coefficients())?)
    }

    /// The Laurent series over the target whose coefficients are the images of those of `f`.
    ///
    /// # Errors
    ///
    /// If `f` is not over the source.
    #[track_caller]
    pub fn apply_to_laurent_series(
        &self,
        f: &LaurentSeriesOver<Extension>,
    ) -> Result<LaurentSeriesOver<Extension>, Error> {
        watched!(self.source(), self.apply_to_laurent_series(f));
        let _charge = self.source().charge_to_caller();
        let numerator = PowerSeriesOver::new(f.ring(), f.coefficients().to_vec())?;
        LaurentSeriesOver::from(self.apply_to_series(&numerator)?).shift(f.lowest_degree())
    }

    /// The matrix over the target whose entries are the images of those of `m`.
    ///
    /// # Errors
    ///
    /// If `m` is not over the source.
    #[track_caller]
    pub fn apply_to_matrix(
        &self,
        m: &MatrixOver<Extension>,
    ) -> Result<MatrixOver<Extension>, Error> {
        watched!(self.source(), self.apply_to_matrix(m));
        let _charge = self.source().charge_to_caller();
        self.source().require_own(m.ring())?;
        let entries = self.apply_to_all(m.entries())?;
        let entry = |i: usize, j: usize| entries[i * m.ncols() + j].clone();
        MatrixOver::from_fn(self.target(), m.nrows(), m.ncols(), entry)
    }

    /// The embedding that applies `inner`, and then this one.
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(2, Model::LatticeCap).build()?, 5, "a")?;
    /// let identity = k.frobenius_endomorphism(2)?.compose(&k.frobenius_endomorphism(3)?)?;
    /// assert!(identity.apply(&k.generator())? == k.generator());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the target of `inner` is not this one's source.
    #[track_caller]
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        watched!(self.source(), self.compose(inner));
        let (source, _charge) = (self.source(), self.source().charge_to_caller());
        if inner.target() != source {
            let message = format!(
                "cannot compose these embeddings: the one that is applied first ends in {}, but \
                 the other starts from {source}",
                inner.target()
            );
            return Err(source.error(ErrorKind::MixedRings, message));
        } else if inner.0.is_identity {
            return Ok(self.clone());
        }
        Self::on_basis(inner.source(), &self.apply_to_all(&inner.images()?)?)
    }

    /// The element of the source whose image is `w`. For an automorphism, that is the inverse.
    ///
    /// No digits can prove that an inexact element lies in a smaller field. If they allow it, that
    /// [counts as a guess](crate::Ring::number_of_guesses).
    ///
    /// ```
    /// use zpl_runtime::{ErrorKind, Extension, prelude::*};
    ///
    /// let q3 = Ring::qp(3, Model::LatticeProved).build()?;
    /// let (k, l) = (Extension::unramified(&q3, 2, "a")?, Extension::unramified(&q3, 4, "b")?);
    /// let e = &k.embeddings_into(&l)?[0];
    /// assert!(e.preimage(&e.apply(&k.generator())?)? == k.generator());
    /// assert_eq!(e.preimage(&l.generator()).unwrap_err().kind(), ErrorKind::Domain);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `w` is not in the target or lies outside the image, or if the ring refuses the guess.
    #[track_caller]
    pub fn preimage(&self, w: &ExtensionElement) -> Result<ExtensionElement, Error> {
        watched!(self.source(), self.preimage(w));
        let _charge = self.source().charge_to_caller();
        let mut coefficients = self.over_source(std::slice::from_ref(w))?;
        if coefficients[1..].iter().any(ExtensionElement::is_surely_nonzero) {
            let reason = "it lies outside the image of the embedding";
            return Err(w.cannot_take("preimage", ErrorKind::Domain, reason));
        }
        let question = "whether an element lies in the image of an embedding";
        self.source().take_as_zero(&coefficients[1..], question)?;
        Ok(coefficients.swap_remove(0))
    }

    /// The norm from the target to the source.
    ///
    /// # Errors
    ///
    /// If `w` is not in the target.
    #[track_caller]
    pub fn norm(&self, w: &ExtensionElement) -> Result<ExtensionElement, Error> {
        watched!(self.source(), self.norm(w));
        let _charge = self.source().charge_to_caller();
        self.matrix_of_product(w)?.determinant()
    }

    /// The trace from the target to the source.
    ///
    /// # Errors
    ///
    /// If `w` is not in the target.
    #[track_caller]
    pub fn trace(&self, w: &ExtensionElement) -> Result<ExtensionElement, Error> {
        watched!(self.source(), self.trace(w));
        let _charge = self.source().charge_to_caller();
        self.matrix_of_product(w)?.trace()
    }

    /// The matrix over the source of the product by `w`, on rows.
    fn matrix_of_product(&self, w: &ExtensionElement) -> Result<MatrixOver<Extension>, Error> {
        let (vectors, mut products) = (&self.relative_basis()?.vectors, vec![w.clone()]);
        for vector in &vectors[1..] {
            products.push(vector.checked_mul(w)?);
        }
        let (entries, m) = (self.over_source(&products)?, vectors.len());
        MatrixOver::from_fn(self.source(), m, m, |i, j| entries[i * m + j].clone())
    }

    /// The coefficients in the relative basis, for each of these elements of the target in turn.
    fn over_source(&self, elements: &[ExtensionElement]) -> Result<Vec<ExtensionElement>, Error> {
        let rows = self.target().rows_of(elements)?.checked_mul(&self.relative_basis()?.matrix)?;
        Ok(self.source().elements_of(&rows))
    }

    fn relative_basis(&self) -> Result<&RelativeBasis, Error> {
        let (source, target) = (self.source(), self.target());
        cached(&self.0.relative, || {
            let f = target.residue_degree() / source.residue_degree();
            let vector = |k| target.basis_vector(k / f * target.residue_degree() + k % f, 0);
            let vectors: Vec<_> =
                (0..target.degree() / source.degree()).map(vector).collect::<Result<_, _>>()?;
            let mut products = self.images()?;
            for vector in &vectors[1..] {
                for k in 0..source.degree() {
                    products.push(products[k].checked_mul(vector)?);
                }
            }
            let lack = |error| source.lack_of_digits(error, "invert an embedding");
            Ok(RelativeBasis {
                matrix: target.rows_of(&products)?.inverse().map_err(lack)?,
                vectors,
            })
        })
    }
}

impl ExtensionElement {
    /// Whether it has a digit that no rounding of a float can have made.
    pub(super) fn is_surely_nonzero(&self) -> bool {
        !self.is_doubtful() && self.floor() < self.untracked()
    }
}

impl fmt::Display for Embedding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, &format!("{} |--> {}", self.source().0.name, self.0.image))
    }
}
