//! Division by several polynomials.

use super::MultivariatePolynomial;
use super::monomial::OrderedMonomial;
use super::polynomial::{Terms, add_term, terms_of};
use crate::algebra::base::Parent;
use crate::algebra::checked;
use crate::algebra::operators::is_exact_zero;
use crate::ring::watched;
use crate::{Error, Padic};

/// Products of more doubtful leading coefficients than this are dropped, so that a reduction ends.
const MOST_DEMOTIONS: u8 = 3;

/// `leading` + `tail`. The leading 1 is no number, so it cancels exactly and costs no digit.
pub(super) struct Monic {
    pub(super) leading: OrderedMonomial,
    pub(super) tail: Terms,
}

impl Monic {
    /// Takes doubtful leading coefficients to be zero. `None` if all coefficients are doubtful.
    pub(super) fn new(mut terms: Terms) -> Result<Option<Self>, Error> {
        while let Some((leading, divisor)) = terms.pop_last() {
            if !divisor.tests_zero() {
                for c in terms.values_mut() {
                    *c = c.checked_div(&divisor)?;
                }
                return Ok(Some(Self { leading, tail: terms }));
            }
            divisor.ring().take_as_zero([&divisor], "the leading term of a divisor")?;
        }
        Ok(None)
    }

    /// The tail of the multiple whose leading monomial is `multiple`.
    pub(super) fn tail_at(&self, multiple: &OrderedMonomial) -> Result<Terms, Error> {
        shifted(&self.tail, &multiple.over(&self.leading))
    }
}

/// The product by a monomial.
pub(super) fn shifted(terms: &Terms, factor: &OrderedMonomial) -> Result<Terms, Error> {
    let kept = terms.iter().filter(|(m, _)| m.demotions() + factor.demotions() <= MOST_DEMOTIONS);
    kept.map(|(monomial, c)| Ok((monomial.times(factor)?, c.clone())))
        .collect::<Result<_, _>>()
        .map(terms_of)
}

/// The terms with ε = 1.
pub(super) fn without_demotions(terms: Terms) -> Result<Terms, Error> {
    let mut sum = Terms::new();
    terms.into_iter().try_for_each(|(m, c)| add_term(&mut sum, m.with_demotions(0), c))?;
    Ok(sum)
}

/// The remainder of `terms`, none of whose monomials a divisor's leading monomial divides.
///
/// A doubtful term is reduced like any other, so that no digit depends on its being zero.
pub(super) fn reduce(mut terms: Terms, divisors: &[&Monic]) -> Result<Terms, Error> {
    let mut remainder = Terms::new();
    while let Some((monomial, c)) = terms.pop_last() {
        if is_exact_zero(&c) {
            continue;
        }
        match divisors.iter().find(|divisor| divisor.leading.divides(&monomial)) {
            Some(divisor) => subtract_multiple(&mut terms, &c, divisor.tail_at(&monomial)?)?,
            None => drop(remainder.insert(monomial, c)),
        }
    }
    Ok(remainder)
}

pub(super) fn subtract_multiple(
    terms: &mut Terms,
    factor: &Padic,
    other: Terms,
) -> Result<(), Error> {
    for (monomial, c) in other {
        match terms.get_mut(&monomial) {
            Some(target) => target.sub_product(factor, &c)?,
            None => drop(terms.insert(monomial, checked::negated_product(factor, &c)?)),
        }
    }
    Ok(())
}

impl MultivariatePolynomial {
    /// The remainder of the division by `divisors`. If they are a Gröbner basis, it is the normal
    /// form, which is zero just for the members of their ideal.
    ///
    /// The divisors' doubtful leading coefficients are taken to be zero, and
    /// [count as guesses](crate::Ring::number_of_guesses).
    ///
    /// ```
    /// use zpl_runtime::{MultivariateRing, TermOrder, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
    /// let plane = MultivariateRing::new(&q5, &["x", "y"], TermOrder::Lex)?;
    /// let (x, y) = (&plane.variable("x")?, &plane.variable("y")?);
    /// assert!((x * x + y).reduce(&[x - 2 * y])? == 4 * y * y + y);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the [parents](Self::parent) differ, if the ring refuses a guess, or if a degree passes the
    /// [limit](crate::limits::MAX_DEGREE).
    #[track_caller]
    pub fn reduce(&self, divisors: &[Self]) -> Result<Self, Error> {
        watched!(self.parent.base, self.reduce(divisors));
        let _charge = self.parent.base.charge_to_caller();
        let mut monic = Vec::new();
        for divisor in divisors {
            self.parent.require_same(&divisor.parent)?;
            monic.extend(Monic::new(divisor.terms.clone())?);
        }
        let remainder = reduce(self.terms.clone(), &monic.iter().collect::<Vec<_>>())?;
        Ok(Self::new(&self.parent, remainder))
    }
}
