//! A polynomial in several variables: its terms, values and text.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::MultivariateRing;
use super::monomial::OrderedMonomial;
use crate::algebra::base::Parent;
use crate::algebra::checked;
use crate::algebra::operators::{Vector, is_exact_zero, power_by_squaring};
use crate::algebra::recurrence::total;
use crate::error::or_panic;
use crate::ring::watched;
use crate::{Error, Padic, Ring};

/// Coefficients by their monomials. An absent one is zero by construction.
pub(super) type Terms = BTreeMap<OrderedMonomial, Padic>;

/// The terms in this list. Collecting a map directly would compile one more sort for each type of iterator.
pub(super) fn terms_of(list: Vec<(OrderedMonomial, Padic)>) -> Terms {
    Terms::from_iter(list)
}

pub(super) fn add_term(
    terms: &mut Terms,
    monomial: OrderedMonomial,
    coefficient: Padic,
) -> Result<(), Error> {
    match terms.entry(monomial) {
        Entry::Occupied(mut sum) => drop(sum.insert(sum.get().checked_add(&coefficient)?)),
        Entry::Vacant(place) => drop(place.insert(coefficient)),
    }
    Ok(())
}

/// An element of a [`MultivariateRing`], which shows how to make one.
///
/// `+ - *` take polynomials, and `+ - * /` take numbers and exact values, by value or by reference, and all
/// have assigning forms. An operator panics at the caller's line where its `checked_` method returns an error.
/// `==` means that the difference is indistinguishable from zero.
///
/// A term whose coefficient is indistinguishable from zero is kept, since it limits the precision
/// of what is computed from it. Only exact zeros are dropped.
#[derive(Clone)]
pub struct MultivariatePolynomial {
    pub(super) parent: MultivariateRing,
    pub(super) terms: Terms,
    /// Whether the highest coefficient is 1 by construction, and so need not be printed.
    pub(in crate::algebra) is_monic: bool,
}

impl MultivariatePolynomial {
    pub(super) fn new(parent: &MultivariateRing, mut terms: Terms) -> Self {
        terms.retain(|_, c| !is_exact_zero(c));
        Self { parent: parent.clone(), terms, is_monic: false }
    }

    /// `leading` plus terms that are below it.
    pub(super) fn monic(
        parent: &MultivariateRing,
        leading: OrderedMonomial,
        mut tail: Terms,
    ) -> Result<Self, Error> {
        tail.insert(leading, checked::one(&parent.base)?);
        Ok(Self { is_monic: true, ..Self::new(parent, tail) })
    }

    /// The ring of polynomials that this one belongs to.
    pub fn parent(&self) -> &MultivariateRing {
        &self.parent
    }

    /// Each coefficient with its exponents, from the highest monomial down, doubtful ones included.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Padic, &[u32])> {
        self.terms.iter().rev().map(|(monomial, c)| (c, monomial.exponents()))
    }

    /// The coefficient of the monomial with these exponents, if the polynomial has that term.
    pub fn coefficient(&self, exponents: &[u32]) -> Option<&Padic> {
        self.terms().find(|&(_, e)| e == exponents).map(|(c, _)| c)
    }

    /// The highest term whose coefficient is distinguishable from zero, if there is one. The
    /// terms above it [count as guesses](Ring::number_of_guesses).
    ///
    /// # Panics
    ///
    /// If there is such a term and the ring [refuses guesses](crate::RingBuilder::refuse_guesses).
    #[track_caller]
    pub fn leading_term(&self) -> Option<(&Padic, &[u32])> {
        let _charge = self.parent.base.charge_to_caller();
        let doubtful = self.terms().take_while(|(c, _)| c.tests_zero()).count();
        let above = self.terms.values().rev().take(doubtful);
        or_panic!(self.parent.base.take_as_zero(above, "the leading term of a polynomial"));
        self.terms().nth(doubtful)
    }

    /// Whether every coefficient is indistinguishable from zero.
    #[track_caller]
    pub fn is_zero(&self) -> bool {
        self.parent.base.are_all_zero(self.terms.values().rev())
    }

    /// The value at a point, which has a coordinate for each variable.
    ///
    /// ```
    /// use zpl_runtime::{MultivariateRing, TermOrder, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
    /// let plane = MultivariateRing::new(&q5, &["x", "y"], TermOrder::Lex)?;
    /// let (x, y) = (&plane.variable("x")?, &plane.variable("y")?);
    /// let (f, point) = (x.pow(3)? * y + 1, [q5.approx(2, 4), q5.approx(3, 4)]);
    /// assert!(f.evaluate(&point)? == 25);
    /// assert!(f.derivative("x")?.evaluate(&point)? == 36);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the point has the wrong length or belongs to another ring.
    #[track_caller]
    pub fn evaluate(&self, point: &[Padic]) -> Result<Padic, Error> {
        watched!(self.parent.base, self.evaluate(point));
        let ring = &self.parent.base;
        let _charge = ring.charge_to_caller();
        self.parent.require_one_for_each_variable("a point", "coordinates", point.len())?;
        point.iter().try_for_each(|x| ring.require_operand(x))?;
        let mut sum: Option<Padic> = None;
        for (c, exponents) in self.terms() {
            let mut value = c.clone();
            for (x, &e) in point.iter().zip(exponents) {
                if let Some(power) = power_by_squaring(x, e.into(), Padic::checked_mul)? {
                    value = value.checked_mul(&power)?;
                }
            }
            sum = total(sum, Some(value))?;
        }
        sum.map_or_else(|| checked::zero(ring), Ok)
    }

    /// The partial derivative with respect to the variable with this name.
    ///
    /// # Errors
    ///
    /// If there is no such variable.
    #[track_caller]
    pub fn derivative(&self, name: &str) -> Result<Self, Error> {
        watched!(self.parent.base, self.derivative(name));
        let parent = &self.parent;
        let _charge = parent.base.charge_to_caller();
        let index = parent.index_of(name)?;
        let variable = parent.variable_monomial(index);
        let terms = (self.terms.iter()).filter(|(monomial, _)| variable.divides(monomial)).map(
            |(monomial, c)| {
                let exponent = monomial.exponents()[index].into();
                Ok((monomial.over(&variable), checked::mul_integer(c, exponent)?))
            },
        );
        Ok(Self::new(parent, terms_of(terms.collect::<Result<_, Error>>()?)))
    }
}

impl Vector for MultivariatePolynomial {
    type Base = Ring;

    fn scalars(&self) -> &Ring {
        &self.parent.base
    }

    fn coordinates(&self) -> impl Iterator<Item = &Padic> {
        self.terms.values()
    }

    fn with_coordinates(&self, coefficients: Vec<Padic>) -> Self {
        Self::new(&self.parent, terms_of(self.terms.keys().cloned().zip(coefficients).collect()))
    }
}
