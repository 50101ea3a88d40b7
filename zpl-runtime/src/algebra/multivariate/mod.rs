//! Polynomials in several variables, and their Gröbner bases.

mod arithmetic;
mod buchberger;
mod fglm;
mod groebner;
mod monomial;
mod polynomial;
mod reduction;
mod scale;

use std::collections::HashSet;
use std::fmt;
use std::rc::Rc;

pub use monomial::TermOrder;
pub use polynomial::MultivariatePolynomial;

use crate::ring::watched;
use crate::{Error, ErrorKind, Padic, Ring};
use monomial::OrderedMonomial;
use polynomial::{Terms, add_term};

/// The polynomials over a [`Ring`] in some named variables, with an order on their monomials.
///
/// Two of these are equal, and their polynomials mix, if the ring, the names and the order are.
///
/// ```
/// use zpl_runtime::{MultivariateRing, TermOrder, prelude::*};
///
/// let q5 = Ring::qp(5, Model::LatticeCap).print_mode(PrintMode::Digits).build()?;
/// let plane = MultivariateRing::new(&q5, &["x", "y"], TermOrder::Lex)?;
/// let (x, y) = (&plane.variable("x")?, &plane.variable("y")?);
/// let f = q5.approx(2, 3) * x * y + q5.approx(7, 2);
/// assert_eq!(f.to_string(), "...002*x*y + ...12");
/// assert!(f == plane.polynomial([(q5.exact(2), [1, 1]), (q5.exact(7), [0, 0])])?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct MultivariateRing {
    base: Ring,
    names: Rc<[String]>,
    order: TermOrder,
}

impl MultivariateRing {
    /// The polynomials over `base` in variables with these names.
    ///
    /// # Errors
    ///
    /// If a name is repeated, or is not a letter followed by letters, digits and underscores.
    pub fn new(base: &Ring, names: &[impl AsRef<str>], order: TermOrder) -> Result<Self, Error> {
        let mut seen = HashSet::new();
        for name in names.iter().map(AsRef::as_ref) {
            let is_word = name.starts_with(char::is_alphabetic)
                && name.chars().all(|c| c.is_alphanumeric() || c == '_');
            if !is_word || !seen.insert(name) {
                let message = format!(
                    "{name:?} cannot name a variable: use a letter followed by letters, digits and \
                     underscores, and each name once"
                );
                return Err(Error::new(ErrorKind::InvalidRing, message));
            }
        }
        let names = names.iter().map(|name| name.as_ref().to_owned()).collect();
        Ok(Self { base: base.clone(), names, order })
    }

    /// The ring of the coefficients.
    pub fn base_ring(&self) -> &Ring {
        &self.base
    }

    /// The names of the variables.
    pub fn variable_names(&self) -> &[String] {
        &self.names
    }

    /// The order on the monomials.
    pub fn term_order(&self) -> TermOrder {
        self.order
    }

    /// The polynomial with no terms.
    pub fn zero(&self) -> MultivariatePolynomial {
        MultivariatePolynomial::new(self, Terms::new())
    }

    /// The variable with this name.
    ///
    /// # Errors
    ///
    /// If there is none.
    #[track_caller]
    pub fn variable(&self, name: &str) -> Result<MultivariatePolynomial, Error> {
        let _charge = self.base.charge_to_caller();
        let monomial = self.variable_monomial(self.index_of(name)?);
        MultivariatePolynomial::monic(self, monomial, Terms::new())
    }

    /// The sum of these terms, each a coefficient and an exponent for every variable.
    ///
    /// # Errors
    ///
    /// If a coefficient belongs to another ring, if a term has the wrong number of exponents, or if
    /// its degree passes the [limit](crate::limits::MAX_DEGREE).
    #[track_caller]
    pub fn polynomial(
        &self,
        terms: impl IntoIterator<Item = (Padic, impl AsRef<[u32]>)>,
    ) -> Result<MultivariatePolynomial, Error> {
        watched!(self.base_ring(), self.polynomial(terms));
        // The iterator may run the user's code, whose steps are not this call's.
        let terms: Vec<_> = terms.into_iter().collect();
        let _charge = self.base.charge_to_caller();
        let mut sum = Terms::new();
        for (coefficient, exponents) in terms {
            let coefficient = self.base.adopt(&coefficient)?;
            self.require_one_for_each_variable("a term", "exponents", exponents.as_ref().len())?;
            let monomial = OrderedMonomial::new(self.order, exponents.as_ref().into())?;
            add_term(&mut sum, monomial, coefficient)?;
        }
        Ok(MultivariatePolynomial::new(self, sum))
    }

    fn one_monomial(&self) -> OrderedMonomial {
        OrderedMonomial::one(self.order, self.names.len())
    }

    fn variable_monomial(&self, index: usize) -> OrderedMonomial {
        OrderedMonomial::variable(self.order, self.names.len(), index)
    }

    fn index_of(&self, name: &str) -> Result<usize, Error> {
        self.names.iter().position(|known| known == name).ok_or_else(|| {
            let message = format!("{name:?} is not one of the variables {:?}", self.names);
            self.base.error(ErrorKind::Domain, message)
        })
    }

    fn require_one_for_each_variable(
        &self,
        what: &str,
        parts: &str,
        count: usize,
    ) -> Result<(), Error> {
        if count == self.names.len() {
            return Ok(());
        }
        let (names, needed) = (self.names.join(", "), self.names.len());
        let message =
            format!("{what} needs {needed} {parts}, for {names}, but this one has {count}");
        Err(self.base.error(ErrorKind::ShapeMismatch, message))
    }

    fn require_same(&self, other: &Self) -> Result<(), Error> {
        self.base.require_own(&other.base)?;
        if self == other {
            return Ok(());
        }
        let message = format!(
            "cannot mix polynomials of {self} and {other}: use the same variables and the same order"
        );
        Err(self.base.error(ErrorKind::MixedRings, message))
    }
}

impl fmt::Display for MultivariateRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}] in {:?} order", self.base, self.names.join(", "), self.order)
    }
}
