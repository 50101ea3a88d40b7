//! Polynomials of every kind as sums of terms. A variable's name is given as it is to appear.

use crate::algebra::base::Coefficient;
use crate::algebra::operators::is_exact_zero;
use crate::text::Style;
use crate::{
    BaseRing, FactorizationOver, Latex, MultivariatePolynomial, NewtonPolygon, PolynomialOver,
    Vertex,
};

impl Style {
    /// Highest degree first.
    pub(super) fn polynomial(self, f: &PolynomialOver<impl BaseRing>, variable: &str) -> String {
        self.sum(self.terms(0, f.coefficients(), variable).into_iter().rev())
    }

    /// From the degree `lowest` up.
    pub(super) fn series(
        self,
        lowest: i64,
        coefficients: &[impl Coefficient + Latex],
        variable: &str,
    ) -> String {
        let end = lowest + coefficients.len() as i64;
        self.sum_to(self.terms(lowest, coefficients, variable), variable, end)
    }

    pub(super) fn multivariate(self, f: &MultivariatePolynomial, names: &[String]) -> String {
        self.sum(f.terms().enumerate().map(|(position, (c, exponents))| {
            let monomial =
                self.monomial(names.iter().zip(exponents).map(|(x, &e)| (&**x, e.into())));
            match position {
                0 if f.is_monic && monomial.is_empty() => "1".into(),
                0 if f.is_monic => monomial,
                _ => self.multiple(c, &monomial),
            }
        }))
    }

    pub(super) fn factorization(
        self,
        parts: &FactorizationOver<impl BaseRing>,
        variable: &str,
    ) -> String {
        let factor = |f, brackets| self.enclosed(&self.polynomial(f, variable), brackets);
        let irreducible = parts.irreducible.iter().map(|f| factor(f, ['(', ')']));
        let undecided = parts.undecided.iter().map(|f| factor(f, ['[', ']']));
        self.product(
            [self.multiple(&parts.leading, "")].into_iter().chain(irreducible).chain(undecided),
        )
    }

    pub(super) fn polygon(self, polygon: &NewtonPolygon) -> String {
        let vertex = |Vertex { degree, valuation, is_certain }: &Vertex| {
            let bound = if *is_certain { "" } else { self.either(">= ", r"\geq ") };
            format!("({degree}, {bound}{valuation})")
        };
        polygon.vertices().iter().map(vertex).collect::<Vec<_>>().join(", ")
    }

    /// The terms that are not exactly zero, lowest degree first.
    fn terms(
        self,
        lowest: i64,
        coefficients: &[impl Coefficient + Latex],
        variable: &str,
    ) -> Vec<String> {
        let written = coefficients.iter().zip(lowest..).filter(|(c, _)| !is_exact_zero(*c));
        written.map(|(c, k)| self.multiple(c, &self.monomial([(variable, k)]))).collect()
    }

    /// The product of variables to their exponents; empty if all those are 0.
    fn monomial<'a>(self, powers: impl IntoIterator<Item = (&'a str, i64)>) -> String {
        let powers = powers.into_iter().filter(|&(_, e)| e != 0).map(|(x, e)| self.power(x, e));
        powers.collect::<Vec<_>>().join(self.either("*", " "))
    }

    /// `coefficient*monomial`, with parentheses round a coefficient that prints as several words.
    fn multiple(self, coefficient: &(impl Coefficient + Latex), monomial: &str) -> String {
        let text = if self == Self::Plain { coefficient.to_string() } else { coefficient.latex() };
        // Digits may be letters, which a variable must not seem to continue.
        let times = if text.starts_with(r"\ldots") { r" \cdot " } else { self.either("*", " ") };
        let factor = if text.contains(' ') { self.enclosed(&text, ['(', ')']) } else { text };
        if monomial.is_empty() { factor } else { format!("{factor}{times}{monomial}") }
    }
}
