//! Gröbner bases: the choice of an algorithm.

use super::buchberger::{Basis, reduced_basis};
use super::fglm::change_order;
use super::monomial::OrderedMonomial;
use super::polynomial::terms_of;
use super::reduction::{Monic, without_demotions};
use super::{MultivariatePolynomial, MultivariateRing, TermOrder};
use crate::Error;
use crate::ring::watched;

impl MultivariateRing {
    /// The reduced Gröbner basis over Q_p of the ideal of `generators`, by increasing leading
    /// monomial.
    ///
    /// It is Buchberger's algorithm, with the product and chain criteria. In `Lex` and `InvLex` that loses
    /// many digits, so a system with at most 1,024 solutions is solved in `DegRevLex` and converted by FGLM.
    ///
    /// A Gröbner basis is not continuous in the coefficients. A coefficient that is indistinguishable from
    /// zero is kept and reduced like any other, unless it would lead. If no other polynomial being reduced
    /// has a known coefficient for that monomial, it is taken not to lead, which
    /// [counts as a guess](crate::Ring::number_of_guesses). Its error still reaches the other coefficients,
    /// unless it cancels again at a random point of the inputs' balls.
    ///
    /// In every model, the digits are those of the systems whose basis has the same leading monomials. With
    /// very few digits a small coefficient can pass for zero and change those, most often in `Interval`. A
    /// [recording](crate::Ring::record) warns of tests for zero that rest on few digits.
    ///
    /// ```
    /// use zpl_runtime::{MultivariateRing, TermOrder, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeCap).print_mode(PrintMode::Digits).build()?;
    /// let plane = MultivariateRing::new(&q5, &["x", "y"], TermOrder::Lex)?;
    /// let (x, y) = (&plane.variable("x")?, &plane.variable("y")?);
    /// let basis = plane.groebner_basis(&[x * x + y * y - 4, x - q5.approx(1, 3) * y])?;
    /// assert_eq!(format!("{basis:?}"), "[y^2 + ...443, x + ...444*y]");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a coefficient that would be taken not to lead is no smaller than the terms that it came from, if the
    /// ring refuses a guess, if a generator has another parent, or if a degree passes the
    /// [limit](crate::limits::MAX_DEGREE).
    #[track_caller]
    pub fn groebner_basis(
        &self,
        generators: &[MultivariatePolynomial],
    ) -> Result<Vec<MultivariatePolynomial>, Error> {
        watched!(self.base_ring(), self.groebner_basis(generators));
        let _charge = self.base.charge_to_caller();
        generators.iter().try_for_each(|f| self.require_same(&f.parent))?;
        let basis = match self.basis_by_change_of_order(generators)? {
            Some(basis) => basis,
            None => reduced_basis(generators.iter().map(|f| f.terms.clone()).collect())?,
        };
        basis.neglected.guess(&self.base)?;
        let polynomial = |Monic { leading, tail }| {
            let mut tail = without_demotions(tail)?;
            tail.retain(|monomial, _| *monomial < leading);
            MultivariatePolynomial::monic(self, leading, tail)
        };
        basis.members.into_iter().map(polynomial).collect()
    }

    /// The basis from that in `DegRevLex`. In a lexicographic order Buchberger's algorithm passes through
    /// high degrees, and loses every digit on three quadrics. `None` if the order is `DegRevLex`, if the
    /// generators are a basis already, or if the ideal has too many zeros.
    fn basis_by_change_of_order(
        &self,
        generators: &[MultivariatePolynomial],
    ) -> Result<Option<Basis>, Error> {
        let leading: Vec<&OrderedMonomial> =
            generators.iter().filter_map(|f| f.terms.keys().next_back()).collect();
        let is_basis =
            (0..leading.len()).all(|k| leading[..k].iter().all(|m| m.is_coprime_to(leading[k])));
        if is_basis || self.order == TermOrder::DegRevLex {
            return Ok(None);
        }
        let graded = |f: &MultivariatePolynomial| {
            let terms = f.terms.iter().map(|(m, c)| (m.in_order(TermOrder::DegRevLex), c.clone()));
            terms_of(terms.collect())
        };
        let mut basis = reduced_basis(generators.iter().map(graded).collect())?;
        let members = change_order(self, &basis.members, &mut basis.neglected)?;
        Ok(members.map(|members| Basis { members, ..basis }))
    }
}
