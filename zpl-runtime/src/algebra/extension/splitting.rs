//! Splitting fields, and their Galois groups.
//!
//! The field is a tower K₀ ⊂ K₁ ⊂ …, in which Kᵢ₊₁ comes from a factor gᵢ over Kᵢ. An embedding τ of Kᵢ
//! in the top field extends to Kᵢ₊₁ once for each root of τ(gᵢ), and all those roots are at hand.
//! So an automorphism is a choice of a root at each storey, and the group needs no search.

use std::collections::BTreeSet;
use std::fmt;

use num_integer::Integer;
use num_traits::ToPrimitive;

use super::element::ExtensionElement;
use super::embedding::Embedding;
use super::field::Extension;
use super::tower::{Adjoined, Storey};
use crate::algebra::base::{Coefficient, Parent};
use crate::algebra::division::Divisor;
use crate::algebra::polynomial::factor::{FactorSearch, Stem};
use crate::limits::MAX_EXTENSION_DEGREE;
use crate::number::exponent;
use crate::ring::watched;
use crate::text::require_variable_name;
use crate::{Error, ErrorKind, Model, Padic, Polynomial, PolynomialOver, Ring};

/// The least field that holds all the roots of a polynomial, from
/// [`splitting_field`](Polynomial::splitting_field).
#[derive(Clone)]
pub struct SplittingField {
    /// The field, as an extension of Q_p.
    pub field: Extension,
    /// All the roots. They are correlated with the polynomial's coefficients.
    pub roots: Vec<ExtensionElement>,
    embedding: Embedding,
    levels: Vec<Level>,
}

impl crate::attribute::Mathematical for SplittingField {}

/// A step from Kᵢ to Kᵢ₊₁.
#[derive(Clone)]
struct Level {
    /// gᵢ.
    factor: PolynomialOver<Extension>,
    /// The generator of Kᵢ₊₁, as a polynomial over Kᵢ in the root of gᵢ.
    generator: PolynomialOver<Extension>,
    /// Kᵢ₊₁.
    field: Extension,
}

impl Polynomial {
    /// The splitting field over Q_p, of a polynomial without a repeated root. `name` is that of
    /// the field's [generator](Extension::generator).
    ///
    /// Its degree, e, f and [Galois group](SplittingField::galois_group) hold whatever the unknown
    /// digits are. Doubtful leading coefficients are taken to be zero, as in [`monic`](Self::monic).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let q3 = Ring::qp(3, Model::LatticeProved).build()?;
    /// let split = q3.parse_polynomial("x^3 - 3 + O(3^10)")?.splitting_field("b")?;
    /// assert_eq!((split.field.ramification_index(), split.field.residue_degree()), (6, 1));
    /// assert!(split.roots.len() == 3 && split.roots[2].pow(3)? == 3);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the polynomial is zero; if there are too few digits to tell its roots apart, as there
    /// always are for a repeated root; if the field's degree passes the
    /// [limit](MAX_EXTENSION_DEGREE); or if `name` is `p`, `O` or not one name.
    #[track_caller]
    pub fn splitting_field(&self, name: &str) -> Result<SplittingField, Error> {
        watched!(self.ring(), self.splitting_field(name));
        let _charge = self.ring().charge_to_caller();
        self.change_ring(&Extension::new(&Self::variable(self.ring()), name)?)?
            .splitting_field(name)
    }
}

impl PolynomialOver<Extension> {
    /// The [splitting field](Polynomial::splitting_field) over the field of the coefficients. It
    /// is that field itself if all the roots lie there.
    ///
    /// # Errors
    ///
    /// As over Q_p.
    #[track_caller]
    pub fn splitting_field(&self, name: &str) -> Result<SplittingField, Error> {
        watched!(self.ring(), self.splitting_field(name));
        let (base, _charge) = (self.ring(), self.ring().charge_to_caller());
        require_variable_name(name)?;
        self.require_digit("find the splitting field of")?;
        let (embedding, roots, levels) = (Embedding::identity(base)?, Vec::new(), Vec::new());
        let mut split = SplittingField { field: base.clone(), roots, embedding, levels };
        let mut pending = vec![self.monic()?];
        loop {
            let mut stems = split.factor(&pending)?;
            // The largest factor leaves the least to do in the larger field.
            let Some(largest) = (0..stems.len()).max_by_key(|&i| stems[i].modulus.len()) else {
                return Ok(split);
            };
            pending = split.adjoin(&stems.remove(largest), &stems, name)?;
        }
    }
}

impl SplittingField {
    /// Factors monic polynomials over the field so far. It keeps their roots, and returns the other
    /// factors.
    fn factor(&mut self, polynomials: &[PolynomialOver<Extension>]) -> Result<Vec<Stem>, Error> {
        let (mut searches, mut stems) = (Vec::new(), Vec::new());
        let mut bound = DegreeBound::new(self.embedding.source(), &self.field);
        for f in polynomials.iter().map(PolynomialOver::coefficients) {
            match f {
                [_] => {}
                [constant, _] => self.roots.push(constant.checked_neg()?),
                _ => searches.push(FactorSearch::new(&self.field, f)?),
            }
        }
        let mut branches = Vec::new();
        for search in &searches {
            for branch in search.complete().ok_or_else(|| self.roots_too_close())? {
                let e = branch.ramification_index();
                bound.include(e, branch.degree() / e)?;
                branches.push((search, branch));
            }
        }
        for (search, branch) in branches {
            match search.lift(branch)? {
                linear if linear.len() == 1 => self.roots.push(linear[0].checked_neg()?),
                modulus => stems.push(Stem { modulus, branch: branch.clone() }),
            }
        }
        for stem in &stems {
            for denominator in stem.denominators_of_distances()? {
                bound.include(denominator, 1)?;
            }
        }
        Ok(stems)
    }

    fn roots_too_close(&self) -> Error {
        let message = "too few digits to split this polynomial: if it has a repeated root, divide \
                       it by its `gcd` with its derivative; else give it more digits, or raise the \
                       caps";
        self.field.error(ErrorKind::InsufficientPrecision, message)
    }

    /// Goes up to the field of `stem`. It returns what is left to factor there, with the `others`.
    fn adjoin(
        &mut self,
        stem: &Stem,
        others: &[Stem],
        name: &str,
    ) -> Result<Vec<PolynomialOver<Extension>>, Error> {
        let Storey { adjoined: Adjoined { field, embedding, root }, generator } =
            Storey::new(stem, name)?;
        let factor = stem.polynomial()?;
        let image = embedding.apply_to_polynomial(&factor)?;
        let rest = Divisor::monic(&[root.checked_neg()?]).divide(&field, image.coefficients())?;
        let mut pending = vec![PolynomialOver::new(&field, rest.quotient)?];
        for other in others {
            pending.push(embedding.apply_to_polynomial(&other.polynomial()?)?);
        }
        self.roots = embedding.apply_to_all(&self.roots)?;
        self.roots.push(root);
        self.embedding = embedding.compose(&self.embedding)?;
        self.levels.push(Level { factor, generator, field: field.clone() });
        self.field = field;
        Ok(pending)
    }

    /// The embedding in [`field`](Self::field) of the field of the coefficients. For Q_p, its source
    /// is an extension of degree 1.
    pub fn embedding(&self) -> &Embedding {
        &self.embedding
    }

    /// Every automorphism over the field of the coefficients, as a permutation of the
    /// [`roots`](Self::roots): σ takes `roots[i]` to `roots[σ[i]]`. They are in lexicographic order,
    /// so the identity is first.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let q7 = Ring::qp(7, Model::LatticeProved).build()?;
    /// let group = q7.parse_polynomial("x^3 - 7")?.splitting_field("b")?.galois_group()?;
    /// assert_eq!(group, [[0, 1, 2], [1, 2, 0], [2, 0, 1]]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If there are too few digits to tell which root an image is.
    #[track_caller]
    pub fn galois_group(&self) -> Result<Vec<Vec<usize>>, Error> {
        watched!(self.field, self.galois_group());
        let _charge = self.field.charge_to_caller();
        self.embedding.target().adopt_all(&self.roots)?;
        // A few digits of each number mostly tell the roots apart, at a fraction of the cost.
        self.on_short_intervals().and_then(|copy| copy.group()).or_else(|_| self.group())
    }

    /// This tower over `Interval` at the default cap.
    fn on_short_intervals(&self) -> Result<Self, Error> {
        let ring = Ring::qp(self.field.base_ring().prime().clone(), Model::Interval).build()?;
        let balls = |field: &Extension, elements: &[ExtensionElement]| {
            let sure = |c: &Padic| exponent(c.precision().exponent.min(c.untracked()));
            elements.iter().map(|z| field.ball_of(z, sure)).collect::<Result<Vec<_>, _>>()
        };
        let source = self.embedding.source().over(&ring)?;
        let (mut field, mut levels) = (source.clone(), Vec::new());
        for level in &self.levels {
            let factor = PolynomialOver::new(&field, balls(&field, level.factor.coefficients())?)?;
            let generator =
                PolynomialOver::new(&field, balls(&field, level.generator.coefficients())?)?;
            field = level.field.over(&ring)?;
            levels.push(Level { factor, generator, field: field.clone() });
        }
        let embedding = Embedding::on_basis(&source, &balls(&field, &self.embedding.images()?)?)?;
        Ok(Self { roots: balls(&field, &self.roots)?, field, embedding, levels })
    }

    fn group(&self) -> Result<Vec<Vec<usize>>, Error> {
        let order = self.embedding.target().degree() / self.embedding.source().degree();
        let mut group = BTreeSet::from([(0..self.roots.len()).collect::<Vec<_>>()]);
        let mut generators = Vec::new();
        // Two automorphisms whose choices first differ at one level give a coset of the stabiliser
        // of that level's root. So those that leave the first choice at most once generate all.
        for (index, level) in self.levels.iter().enumerate() {
            for choice in usize::from(index > 0)..level.degree() {
                if group.len() < order {
                    generators.push(self.automorphism(|i| if i == index { choice } else { 0 })?);
                    close(&mut group, &generators, order);
                }
            }
        }
        if group.len() != order {
            return Err(self.field.too_few_digits(TELL_ROOTS));
        }
        Ok(group.into_iter().collect())
    }

    /// The permutation that takes, at each level, the root with the index that `choice` gives.
    fn automorphism(&self, choice: impl Fn(usize) -> usize) -> Result<Vec<usize>, Error> {
        let mut tau = self.embedding.clone();
        for (index, level) in self.levels.iter().enumerate() {
            let factor = tau.apply_to_polynomial(&level.factor)?;
            let conjugates = self.roots_where_zero(level.degree(), |root| factor.evaluate(root))?;
            let root = &self.roots[conjugates[choice(index)]];
            let image = tau.apply_to_polynomial(&level.generator)?.evaluate(root)?;
            tau = Embedding::sending(&level.field, image);
        }
        let index = |image: &ExtensionElement| {
            Ok(self.roots_where_zero(1, |root| root.checked_sub(image))?[0])
        };
        tau.apply_to_all(&self.roots)?.iter().map(index).collect()
    }

    /// The indices of the roots at which a function vanishes, if it does at exactly `count` of them.
    /// So it is enough to prove that it does not at the others.
    fn roots_where_zero(
        &self,
        count: usize,
        function: impl Fn(&ExtensionElement) -> Result<ExtensionElement, Error>,
    ) -> Result<Vec<usize>, Error> {
        if count == self.roots.len() {
            return Ok((0..count).collect());
        }
        let mut indices = Vec::new();
        for (index, root) in self.roots.iter().enumerate() {
            if !function(root)?.is_surely_nonzero() {
                indices.push(index);
            }
        }
        if indices.len() == count {
            Ok(indices)
        } else {
            Err(self.field.too_few_digits(TELL_ROOTS))
        }
    }
}

const TELL_ROOTS: &str = "tell how the automorphisms permute the roots";

impl Level {
    fn degree(&self) -> usize {
        self.factor.coefficients().len() - 1
    }
}

/// Adds the products by the `generators`, until there is no new one or there are more than `most`.
fn close(group: &mut BTreeSet<Vec<usize>>, generators: &[Vec<usize>], most: usize) {
    let mut pending: Vec<Vec<usize>> = group.iter().cloned().collect();
    while let Some(sigma) = pending.pop().filter(|_| group.len() <= most) {
        for generator in generators {
            let product: Vec<usize> = sigma.iter().map(|&i| generator[i]).collect();
            if group.insert(product.clone()) {
                pending.push(product);
            }
        }
    }
}

/// What is known to divide the e and the f of a splitting field, over the field `reached` so far.
struct DegreeBound<'a> {
    base: &'a Extension,
    reached: &'a Extension,
    e: usize,
    f: usize,
}

impl<'a> DegreeBound<'a> {
    fn new(base: &'a Extension, reached: &'a Extension) -> Self {
        Self { base, reached, e: 1, f: 1 }
    }

    /// Takes in a subfield with this `e` and `f`, and refuses a degree past the limit.
    fn include(&mut self, e: usize, f: usize) -> Result<(), Error> {
        (self.e, self.f) = (self.e.lcm(&e), self.f.lcm(&f));
        let e = self.e * self.reached.ramification_index();
        let mut f = self.f * self.reached.residue_degree();
        if e <= MAX_EXTENSION_DEGREE {
            f = f.lcm(&self.degree_of_roots_of_unity(e / self.base.ramification_index()));
        }
        if e.saturating_mul(f) <= MAX_EXTENSION_DEGREE {
            return Ok(());
        }
        let message = format!(
            "the degree of this splitting field is a multiple of {}, beyond the limit of \
             {MAX_EXTENSION_DEGREE}: its e is a multiple of {e}, and its f of {f}",
            e as u128 * f as u128
        );
        Err(self.base.error(ErrorKind::LimitExceeded, message))
    }

    /// A Galois extension has the roots of unity whose order is the part of its ramification index
    /// `e` that is prime to p. Their degree is the order of p modulo that part.
    fn degree_of_roots_of_unity(&self, e: usize) -> usize {
        let p = (self.base.base_ring().prime() % e).to_usize().expect("it is below e");
        let mut tame = e;
        while tame.gcd(&p) > 1 {
            tame /= tame.gcd(&p);
        }
        let powers = std::iter::successors(Some(p % tame), |power| Some(power * p % tame));
        1 + powers.take_while(|&power| power != 1 % tame).count()
    }
}

impl fmt::Debug for SplittingField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("SplittingField");
        fields.field("field", &self.field).field("roots", &self.roots).finish_non_exhaustive()
    }
}
