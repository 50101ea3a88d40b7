//! The type of polynomials: making one, and reading it.

use crate::algebra::base::Coefficient;
use crate::algebra::operators::{Vector, is_exact_zero};
use crate::algebra::termwise;
use crate::error::or_panic;
use crate::number::Point;
use crate::ring::watched;
use crate::{BaseRing, Error, Exact, Padic};

/// A polynomial in x with p-adic coefficients.
///
/// `+ - * / %` take polynomials, where `/` is the Euclidean quotient, and `+ - * /` take numbers and exact
/// values, by value or by reference, and all have assigning forms. An operator panics at the caller's line
/// where its `checked_` method or [`quo_rem`](Self::quo_rem) returns an error. `==` also takes an integer,
/// and means that the difference is indistinguishable from zero.
///
/// ```
/// use zpl_runtime::prelude::*;
///
/// let z5 = Ring::zp(5, Model::LatticeCap).print_mode(PrintMode::Terse).build()?;
/// let f = Polynomial::new(&z5, [2, 0, 1].map(|c| z5.approx(c, 3)))?;
/// assert_eq!(f.to_string(), "(1 + O(5^3))*x^2 + O(5^3)*x + (2 + O(5^3))");
/// assert_eq!(f.evaluate(&z5.exact(3))?.to_string(), "11 + O(5^3)");
/// # Ok::<(), Error>(())
/// ```
///
/// # Doubtful leading coefficients
///
/// A leading coefficient that is indistinguishable from zero is kept, since it limits the precision
/// of sums, products and values. Their digits then hold whatever it is. Only exact zeros are dropped.
///
/// [`degree`](Self::degree), [`leading_coefficient`](Self::leading_coefficient),
/// [`monic`](Self::monic) and a divisor need the true degree. They take doubtful leading
/// coefficients to be zero, as [`trimmed`](Self::trimmed) does, so their digits are those of the
/// polynomials in which they are, and each [counts as a guess](crate::Ring::number_of_guesses).
/// [`resultant`](Self::resultant) and [`discriminant`](Self::discriminant) keep them, and so does
/// [`gcd`](Self::gcd) where it can.
///
/// Its methods are those of [`PolynomialOver`].
pub type Polynomial = PolynomialOver<crate::Ring>;

/// A [`Polynomial`] over a [`Ring`](crate::Ring) or over an [`Extension`](crate::Extension).
///
/// ```
/// use zpl_runtime::{Extension, PolynomialOver, prelude::*};
///
/// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
/// let k = Extension::new(&q5.parse_polynomial("x^2 - 5")?, "a")?;
/// let (x, a) = (&PolynomialOver::variable(&k), &k.generator());
/// assert!((x - a) * (x + a) == x * x - 5);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct PolynomialOver<R: BaseRing> {
    pub(super) ring: R,
    /// Lowest degree first. All are in `ring`, and the last is not an exact zero.
    pub(super) coefficients: Vec<R::Element>,
}

impl<R: BaseRing> PolynomialOver<R> {
    /// The polynomial with these coefficients, lowest degree first. With none it is zero.
    ///
    /// # Errors
    ///
    /// If a coefficient belongs to another ring.
    #[track_caller]
    pub fn new(
        ring: &R,
        coefficients: impl IntoIterator<Item = R::Element>,
    ) -> Result<Self, Error> {
        watched!(ring, Polynomial::new(ring, coefficients));
        let coefficients: Vec<R::Element> = coefficients.into_iter().collect();
        let _charge = ring.charge_to_caller();
        Ok(Self::from_coefficients(ring, ring.adopt_all(&coefficients)?))
    }

    /// The polynomial with these integers or fractions as [exact](crate::Ring::exact) coefficients,
    /// lowest degree first.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let f = Polynomial::from_integers(&Ring::zp(5, Model::LatticeCap).build()?, [2, 0, 1])?;
    /// assert!(f.evaluate(&3)? == 11);
    /// assert!(f.coefficient(2) == 1 && f.coefficient(7) == 0);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If [`Ring::fraction`](crate::Ring::fraction) refuses a coefficient.
    #[track_caller]
    pub fn from_integers(
        ring: &R,
        coefficients: impl IntoIterator<Item: Exact>,
    ) -> Result<Self, Error> {
        watched!(ring, Polynomial::from_integers(ring, coefficients));
        let values: Vec<_> = coefficients.into_iter().collect();
        let _charge = ring.charge_to_caller();
        let coefficients = values.iter().map(|c| ring.checked_exact(c));
        Ok(Self::from_coefficients(ring, coefficients.collect::<Result<_, _>>()?))
    }

    /// The polynomial with no coefficients.
    pub fn zero(ring: &R) -> Self {
        Self::from_coefficients(ring, Vec::new())
    }

    /// The polynomial x, with [exact](crate::Ring::exact) coefficients. In `LatticeCap` and `LatticeProved`
    /// its constant term is O(p^absolute cap), and prints so.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let x = &Polynomial::variable(&z5);
    /// assert!((x + 1) * (x - 1) == x * x - 1);
    /// # Ok::<(), Error>(())
    /// ```
    #[track_caller]
    pub fn variable(ring: &R) -> Self {
        let coefficients = vec![or_panic!(ring.checked_zero()), or_panic!(ring.checked_one())];
        Self::from_coefficients(ring, coefficients)
    }

    /// The polynomial with these coefficients, which must be variables of `ring`.
    pub(super) fn from_coefficients(ring: &R, mut coefficients: Vec<R::Element>) -> Self {
        while coefficients.pop_if(|c| is_exact_zero(c)).is_some() {}
        Self { ring: ring.clone(), coefficients }
    }

    /// The ring of the coefficients.
    pub fn ring(&self) -> &R {
        &self.ring
    }

    /// The coefficients, lowest degree first, with any doubtful leading ones.
    pub fn coefficients(&self) -> &[R::Element] {
        &self.coefficients
    }

    /// The coefficient of x^`degree`: an [exact](crate::Ring::exact) zero above the last that is kept.
    #[must_use]
    #[track_caller]
    pub fn coefficient(&self, degree: usize) -> R::Element {
        match self.coefficients.get(degree) {
            Some(c) => c.clone(),
            None => or_panic!(self.ring.checked_zero()),
        }
    }

    /// The degree of the highest coefficient that is distinguishable from zero, if there is one.
    ///
    /// # Panics
    ///
    /// Where [`checked_degree`](Self::checked_degree) returns an error.
    #[track_caller]
    pub fn degree(&self) -> Option<usize> {
        or_panic!(self.checked_degree())
    }

    /// [`degree`](Self::degree), in a ring that may refuse it.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeProved).refuse_guesses().build()?;
    /// assert_eq!(z5.parse_polynomial("x + O(5^3)")?.checked_degree()?, Some(1));
    /// assert!(z5.parse_polynomial("O(5^3)*x + 1")?.checked_degree().is_err());
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a leading coefficient is doubtful and the ring
    /// [refuses guesses](crate::RingBuilder::refuse_guesses).
    #[track_caller]
    pub fn checked_degree(&self) -> Result<Option<usize>, Error> {
        let _charge = self.ring.charge_to_caller();
        Ok(self.guess_length("the degree of a polynomial")?.checked_sub(1))
    }

    /// Whether every coefficient is indistinguishable from zero.
    #[track_caller]
    pub fn is_zero(&self) -> bool {
        self.ring.are_all_zero(self.coefficients.iter().rev())
    }

    /// The highest coefficient that is distinguishable from zero, if there is one.
    ///
    /// # Panics
    ///
    /// Where [`degree`](Self::degree) does.
    #[track_caller]
    pub fn leading_coefficient(&self) -> Option<&R::Element> {
        Some(&self.coefficients[self.degree()?])
    }

    /// The polynomial without the leading coefficients that are indistinguishable from zero.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// let f = Polynomial::new(&z5, [1, 1, 125].map(|c| z5.approx(c, 3)))?;
    /// assert_eq!((f.degree(), f.coefficients().len()), (Some(1), 3));
    /// assert_eq!(f.trimmed().coefficients().len(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    #[track_caller]
    pub fn trimmed(&self) -> Self {
        let _charge = self.ring.charge_to_caller();
        let length = self.known_length();
        let guessed = self.coefficients[length..].iter().filter(|c| !c.is_surely_zero());
        self.ring.base_ring().0.count_guesses(guessed.count());
        self.truncate(length)
    }

    /// The number of coefficients up to the highest that is distinguishable from zero.
    pub(super) fn known_length(&self) -> usize {
        self.coefficients.iter().rposition(|c| !c.tests_zero()).map_or(0, |degree| degree + 1)
    }

    /// The [known length](Self::known_length), with the library's guess that the higher coefficients are
    /// zero, to decide `question`.
    #[track_caller]
    pub(super) fn guess_length(&self, question: &str) -> Result<usize, Error> {
        let length = self.known_length();
        self.ring.take_as_zero(&self.coefficients[length..], question)?;
        Ok(length)
    }

    /// The value at `x`, which is of this ring or a constant of no ring, by Horner's rule.
    pub(in crate::algebra) fn horner(&self, x: &R::Element) -> Result<R::Element, Error> {
        let Some((leading, lower)) = self.coefficients.split_last() else {
            return self.ring.checked_zero();
        };
        lower.iter().try_rfold(leading.clone(), |value, c| value.mul_add(x, c))
    }

    /// The derivative.
    #[must_use]
    #[track_caller]
    pub fn derivative(&self) -> Self {
        let _charge = self.ring.charge_to_caller();
        self.with_coordinates(or_panic!(termwise::derivative(&self.coefficients)))
    }

    /// f⁽ᵏ⁾/k! for k from 1 to the degree: the coefficients of f(x + t) − f(x) in t.
    pub(in crate::algebra) fn divided_derivatives(
        &self,
    ) -> impl Iterator<Item = Result<Self, Error>> {
        let mut last = self.clone();
        (1..self.coefficients.len() as i64).map(move |k| {
            let terms = last.coefficients.iter().zip(0..).skip(1);
            let terms = terms.map(|(c, i)| c.mul_integer(i)?.div_integer(k));
            last = Self::from_coefficients(&self.ring, terms.collect::<Result<_, _>>()?);
            Ok(last.clone())
        })
    }
}

impl Polynomial {
    /// The value at `x`, by Horner's rule. That is a number, an integer or a fraction.
    ///
    /// # Errors
    ///
    /// If `x` belongs to another ring.
    #[track_caller]
    pub fn evaluate<Via>(&self, x: &impl Point<Via>) -> Result<Padic, Error> {
        watched!(self.ring(), self.evaluate(x));
        let _charge = self.ring.charge_to_caller();
        let x = x.point().number()?;
        self.ring.require_operand(&x)?;
        self.horner(&x)
    }
}

impl<R: BaseRing> Vector for PolynomialOver<R> {
    type Base = R;

    fn scalars(&self) -> &R {
        &self.ring
    }

    fn coordinates(&self) -> impl Iterator<Item = &R::Element> {
        self.coefficients.iter()
    }

    fn with_coordinates(&self, coefficients: Vec<R::Element>) -> Self {
        Self::from_coefficients(&self.ring, coefficients)
    }
}
