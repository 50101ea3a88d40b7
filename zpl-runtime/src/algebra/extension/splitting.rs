//! Splitting fields, and their Galois groups.
//!
//! The field is a tower K₀ ⊂ K₁ ⊂ …, in which Kᵢ₊₁ comes from a factor gᵢ over Kᵢ. An embedding τ of Kᵢ
//! in the top field extends to Kᵢ₊₁ once for each root of τ(gᵢ), and all those roots are at hand.
//! So an automorphism is a choice of a root at each storey, and the group needs no search.

use std::collections::BTreeSet;
use std::fmt;

use super::degree::{DegreeBound, check_radicals};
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
use crate::sort::SortShared;
use crate::text::require_variable_name;
use crate::{Error, ErrorKind, Padic, Polynomial, PolynomialOver, Ring};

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

/// From this degree on, a field is dear enough to look first whether the tower will pass the limit.
const LEAST_REHEARSED_DEGREE: usize = 24;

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
    /// Before each step of its tower, the degree is bounded from below by the factors, the distances
    /// between their roots, and Kummer's theory if the polynomial is close to a binomial or is one in xⁿ.
    /// A large tower that may still pass the limit is first climbed on intervals, which are quicker.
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
        let f = self.monic()?;
        check_radicals(base, f.coefficients())?;
        let (mut tower, mut is_rehearsed) = (Tower::new(base, &f)?, false);
        for stem in
            tower.stems.iter().filter(|stem| stem.modulus.len() + 1 < f.coefficients().len())
        {
            check_radicals(base, stem.polynomial()?.coefficients())?;
        }
        while let Some(degree) = tower.next_degree() {
            if !is_rehearsed && degree >= LEAST_REHEARSED_DEGREE && tower.may_pass_limit() {
                f.rehearse(name)?;
                is_rehearsed = true;
            }
            tower.climb(name)?;
        }
        Ok(tower.split)
    }

    /// Refuses this monic polynomial if its tower passes the limit on intervals that are cheaper than
    /// its own numbers: those of one word, and if they have too few digits, those of its own cap.
    fn rehearse(&self, name: &str) -> Result<(), Error> {
        let (base, own) = (self.ring(), self.ring().base_ring());
        let attempt = |ring: Ring| {
            let field = base.over(&ring)?;
            let f = Self::new(&field, field.sure_balls(self.coefficients())?)?;
            let mut tower = Tower::new(base, &f)?;
            while tower.may_pass_limit() {
                tower.climb(name)?;
            }
            Ok::<_, Error>(())
        };
        let (short, long) = (own.short_intervals().relative_cap(), own.relative_cap());
        let is_cheaper = |&cap: &i64| own.model().has_lattice() || cap < long;
        for cap in [short].into_iter().chain((long > short).then_some(long)).filter(is_cheaper) {
            match attempt(own.intervals(cap)) {
                Err(error) if error.kind() == ErrorKind::InsufficientPrecision => {}
                outcome => return outcome,
            }
        }
        Ok(())
    }
}

/// A splitting field in the making.
struct Tower<'a> {
    /// The field of the user's coefficients, whose ring reports a refusal.
    base: &'a Extension,
    split: SplittingField,
    /// The factors over the field so far that are not linear, in ascending order of degree.
    stems: Vec<Stem>,
}

impl<'a> Tower<'a> {
    /// The ground floor for a monic `f`, which is over `base` or over a copy of it.
    fn new(base: &'a Extension, f: &PolynomialOver<Extension>) -> Result<Self, Error> {
        let (field, embedding) = (f.ring().clone(), Embedding::identity(f.ring())?);
        let mut split = SplittingField { field, roots: Vec::new(), embedding, levels: Vec::new() };
        Ok(Self { base, stems: split.factor(base, std::slice::from_ref(f))?, split })
    }

    /// The degree over Q_p of the next field; `None` at the top.
    fn next_degree(&self) -> Option<usize> {
        Some(self.stems.last()?.modulus.len() * self.split.field.degree())
    }

    /// Whether the top would be past the limit, if the factors' roots were permuted in every way.
    fn may_pass_limit(&self) -> bool {
        let factors = self.stems.iter().flat_map(|stem| 1..=stem.modulus.len());
        factors.fold(self.split.field.degree(), usize::saturating_mul) > MAX_EXTENSION_DEGREE
    }

    /// Adjoins a root of the largest factor, which leaves the least to do in the larger field.
    fn climb(&mut self, name: &str) -> Result<(), Error> {
        let largest = self.stems.pop().expect("the tower is not at its top");
        let pending = self.split.adjoin(&largest, &self.stems, name)?;
        self.stems = self.split.factor(self.base, &pending)?;
        Ok(())
    }
}

impl Extension {
    /// Independent balls of this field that hold `elements` of the same field over another ring, with
    /// the roundings that a float does not print.
    pub(super) fn sure_balls(
        &self,
        elements: &[ExtensionElement],
    ) -> Result<Vec<ExtensionElement>, Error> {
        let sure = |c: &Padic| exponent(c.precision().exponent.min(c.untracked()));
        elements.iter().map(|z| self.ball_of(z, sure)).collect()
    }
}

impl SplittingField {
    /// Factors monic polynomials over the field so far. It keeps their roots, and returns the other
    /// factors in ascending order of degree. It refuses, for `base`, a tower that must pass the limit.
    fn factor(
        &mut self,
        base: &Extension,
        polynomials: &[PolynomialOver<Extension>],
    ) -> Result<Vec<Stem>, Error> {
        let (mut searches, mut stems) = (Vec::new(), Vec::new());
        let mut bound = DegreeBound::new(base, &self.field);
        let guide = &mut |irreducible: &[_], pending: &[_]| bound.guide(irreducible, pending);
        for f in polynomials.iter().map(PolynomialOver::coefficients) {
            match f {
                [_] => {}
                [constant, _] => self.roots.push(constant.checked_neg()?),
                _ => searches.push(FactorSearch::guided(&self.field, f, guide)?),
            }
        }
        let mut branches = Vec::new();
        for search in &searches {
            let complete = search.complete().ok_or_else(|| self.roots_too_close())?;
            branches.extend(complete.iter().map(|branch| (search, branch)));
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
        stems.order_by(|stem| stem.modulus.len());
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
        let ring = self.field.base_ring().short_intervals();
        let source = self.embedding.source().over(&ring)?;
        let (mut field, mut levels) = (source.clone(), Vec::new());
        for level in &self.levels {
            let factor =
                PolynomialOver::new(&field, field.sure_balls(level.factor.coefficients())?)?;
            let generator =
                PolynomialOver::new(&field, field.sure_balls(level.generator.coefficients())?)?;
            field = level.field.over(&ring)?;
            levels.push(Level { factor, generator, field: field.clone() });
        }
        let embedding =
            Embedding::on_basis(&source, &field.sure_balls(&self.embedding.images()?)?)?;
        Ok(Self { roots: field.sure_balls(&self.roots)?, field, embedding, levels })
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

impl fmt::Debug for SplittingField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("SplittingField");
        fields.field("field", &self.field).field("roots", &self.roots).finish_non_exhaustive()
    }
}
