//! The complete factorisation.

use std::fmt;

use super::chain::monic;
use super::lifter::{Lift, Lifter};
use super::search::{Branch, Dividend, FactorSearch, Undecided};
use crate::algebra::base::Coefficient;
use crate::algebra::division::Divisor;
use crate::ring::watched;
use crate::sort::SortShared;
use crate::{BaseRing, Error, ErrorKind, PolynomialOver, Ring, RingElement};

/// What the digits of a polynomial say of its factors over Q_p, from
/// [`factor`](PolynomialOver::factor). Its fields are those of [`FactorizationOver`].
pub type Factorization = FactorizationOver<Ring>;

/// What the digits of a polynomial say of its factors over Q_p or over an
/// [`Extension`](crate::Extension), from [`factor`](PolynomialOver::factor).
///
/// The polynomial is the product of `leading` and of all the factors in both lists. These are
/// monic, in ascending order of degree, and correlated with its coefficients.
///
/// ```
/// use zpl_runtime::{Extension, FactorizationOver, prelude::*};
///
/// let f = Ring::qp(5, Model::LatticeProved).build()?.parse_polynomial("x^3 - 5")?;
/// let k = Extension::new(&f, "a")?;
/// let FactorizationOver { irreducible, undecided, .. } = f.change_ring(&k)?.factor()?;
/// assert!(irreducible.len() == 2 && undecided.is_empty());
/// assert!(irreducible[1].coefficients() == [k.parse("a^2")?, k.generator(), k.one()]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct FactorizationOver<R: BaseRing> {
    /// The leading coefficient.
    pub leading: R::Element,
    /// The factors that are irreducible and simple, whatever the unknown digits are.
    pub irreducible: Vec<PolynomialOver<R>>,
    /// The factors that the digits neither split nor show to be irreducible. A repeated factor is
    /// always in one, with all its multiplicity.
    pub undecided: Vec<PolynomialOver<R>>,
}

impl<R: BaseRing> crate::attribute::Mathematical for FactorizationOver<R> {}

impl<R: BaseRing> fmt::Debug for FactorizationOver<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Factorization")
            .field("leading", &self.leading)
            .field("irreducible", &self.irreducible)
            .field("undecided", &self.undecided)
            .finish()
    }
}

impl<R: BaseRing> PolynomialOver<R> {
    /// The factorisation over the field of the coefficients, which is Q_p even if the ring is Z_p.
    ///
    /// With enough digits, a squarefree polynomial has no undecided factor. Doubtful leading
    /// coefficients are taken to be zero, as in [`monic`](Self::monic); nothing else is guessed.
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z3 = Ring::zp(3, Model::LatticeProved).print_mode(PrintMode::Terse).build()?;
    /// let x = &Polynomial::variable(&z3);
    /// let parts = (x * x - z3.approx(9, 6)).factor()?;
    /// assert_eq!(parts.irreducible[0].coefficients()[0].to_string(), "3 + O(3^5)");
    ///
    /// let parts = ((x * x + 1) * (x * x - z3.approx(9, 2))).factor()?;
    /// assert!(parts.irreducible == [x * x + 1] && parts.undecided == [x * x]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the polynomial is indistinguishable from zero, if its degree is a guess that the ring
    /// refuses, or if the degree or the valuation of a root's powers passes its
    /// [limit](crate::limits).
    #[track_caller]
    pub fn factor(&self) -> Result<FactorizationOver<R>, Error> {
        watched!(self.ring(), self.factor());
        let _charge = self.ring().charge_to_caller();
        self.require_digit("factor")?;
        R::factors_of(self)
    }

    /// Refuses this `action` on a polynomial that may be zero.
    pub(in crate::algebra) fn require_digit(&self, action: &str) -> Result<(), Error> {
        let all = |test: fn(&R::Element) -> bool| self.coefficients().iter().all(test);
        let (kind, what) = if all(Coefficient::is_surely_zero) {
            (ErrorKind::Domain, "the zero polynomial")
        } else if all(Coefficient::is_doubtful) {
            let what = "a polynomial that is indistinguishable from zero: give it more digits";
            (ErrorKind::InsufficientPrecision, what)
        } else {
            return Ok(());
        };
        Err(self.ring().error(kind, format!("cannot {action} {what}")))
    }
}

/// [`factor`](PolynomialOver::factor), for a polynomial that has a digit.
pub(in crate::algebra) fn factors<R: Lift>(
    polynomial: &PolynomialOver<R>,
) -> Result<FactorizationOver<R>, Error> {
    let (ring, (leading, lower)) = (polynomial.ring(), polynomial.split_leading("factor")?);
    let f = &polynomial.coefficients()[..=lower.len()];
    let (irreducible, undecided) = (Vec::new(), Vec::new());
    let mut parts = FactorizationOver { leading: leading.clone(), irreducible, undecided };
    if lower.len() == 1 {
        parts.irreducible.push(monic(ring, over_leading(f)?)?);
        return Ok(parts);
    }

    let search = FactorSearch::new(ring, f)?;
    for branch in &search.irreducible {
        parts.irreducible.push(monic(ring, search.lift(branch)?)?);
    }
    for Undecided { dividend, divisor } in &search.undecided {
        let mut factor = match dividend {
            Dividend::Whole => over_leading(f)?,
            Dividend::Branch(branch) => search.lift(branch)?,
        };
        if let Some(divisor) = divisor {
            factor.push(ring.checked_one()?);
            factor = Divisor::monic(&search.lift(divisor)?).divide(ring, &factor)?.quotient;
            factor.pop();
        }
        parts.undecided.push(monic(ring, factor)?);
    }
    for list in [&mut parts.irreducible, &mut parts.undecided] {
        list.order_by(|factor| factor.coefficients().len());
    }
    Ok(parts)
}

impl<R: Lift> FactorSearch<'_, R> {
    /// The coefficients of a branch's factor, without its leading 1.
    pub(in crate::algebra) fn lift(&self, branch: &Branch<R>) -> Result<Vec<R::Element>, Error> {
        match branch.degree() + 1 == self.f.len() {
            true => over_leading(self.f),
            false => R::factor(&Lifter::new(self.f, &self.centres, branch)),
        }
    }
}

/// The quotients by the last coefficient of those before it.
fn over_leading<C: RingElement>(f: &[C]) -> Result<Vec<C>, Error> {
    let (leading, lower) = f.split_last().expect("the polynomial has a digit");
    lower.iter().map(|c| c.checked_div(leading)).collect()
}
