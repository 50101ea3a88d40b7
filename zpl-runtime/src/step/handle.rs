//! A handle to a variable.

use std::rc::Rc;

use super::fraction::Fraction;
use crate::error::Error;
use crate::limits::MAX_EXPONENT;
use crate::model::Draft;
use crate::origin::Origin;
use crate::residue::is_finite;
use crate::ring::{Ring, State, Step};
use crate::tracker::Term;

/// A p-adic number: a handle to a variable of a [`Ring`].
///
/// A clone is a second handle to the same variable, so `&x - &x.clone()` is zero to the cap. The
/// variable is deleted with its last handle.
///
/// `+ - * /`, their assigning forms and `==` take numbers, references to them and [exact](crate::Exact)
/// values. A primitive integer on the left must be an `i64`. `==` means that the difference is
/// indistinguishable from zero, which is not transitive, so there is no `Eq`, `Hash` or `Ord`.
///
/// An operator panics at the caller's line if the operands are from two rings, or if the divisor
/// is indistinguishable from zero; [`checked_div`](Self::checked_div) returns the error.
///
/// ```
/// use zpl_runtime::prelude::*;
///
/// let q5 = Ring::qp(5, Model::LatticeProved).build()?;
/// let x = q5.approx(1, 3);
/// let y = &x + 1 / &x;
/// assert_eq!(y.to_string(), "2 + O(5^6)"); // the derivative vanishes at 1
/// assert!(y == 2);
/// # Ok::<(), Error>(())
/// ```
///
/// # Constants of no ring
///
/// `Padic::from(3)`, `Padic::zero()`, `Padic::one()` and an empty sum are exact rational numbers
/// that belong to no ring. A constant acts as an integer operand does: it takes the ring of the
/// number that it meets, and adds no error. Two constants give a constant. What needs the prime,
/// such as the [`valuation`](Self::valuation) of 3, fails with a message that says so.
///
/// | A constant that meets | Gives |
/// | --- | --- |
/// | a matrix, a polynomial, a series, `precision_lattice` or `run_to_precision` | what `ring.exact` of it would, also outside Z_p |
/// | `Display` or `latex` | the fraction |
/// | `ring_if_any` | `None` |
/// | a question whose answer is the same for every p: `is_zero`, `powi`, `precision_absolute`, the valuation of 0 | that answer |
/// | a question that needs p: `ring`, `valuation`, `digits`, `add_bigoh`, `<<`, `sqrt`, `log` | an error or a panic |
///
/// ```
/// use zpl_runtime::prelude::*;
///
/// let third = Padic::from(1) / 3;
/// assert_eq!(third.to_string(), "1/3");
/// let x = Ring::qp(3, Model::LatticeCap).build()?.approx(2, 4);
/// assert_eq!((x * third).to_string(), "2*3^-1 + O(3^3)");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Padic(Rc<Number>);

enum Number {
    Variable(Variable),
    /// In lowest terms.
    Constant(Box<Fraction>),
}

struct Variable {
    ring: Ring,
    state: State,
}

impl Drop for Variable {
    #[inline]
    fn drop(&mut self) {
        self.ring.0.delete_counted(&self.state);
    }
}

impl Padic {
    #[inline]
    pub(crate) fn new(ring: &Ring, state: State) -> Self {
        Self(Rc::new(Number::Variable(Variable { ring: ring.clone(), state })))
    }

    /// The constant of no ring with this value, which is in lowest terms.
    pub(crate) fn constant(value: Fraction) -> Self {
        Self(Rc::new(Number::Constant(Box::new(value))))
    }

    /// Points this handle at a new variable of its ring, in the old one's storage if it was the
    /// last.
    #[inline(always)]
    pub(super) fn replace(&mut self, state: State) {
        match Rc::get_mut(&mut self.0) {
            Some(Number::Variable(variable)) => {
                variable.ring.0.delete_counted(&std::mem::replace(&mut variable.state, state))
            }
            _ => *self = Self::new(self.ring(), state),
        }
    }

    #[inline]
    pub(super) fn is_only_handle(&self) -> bool {
        Rc::strong_count(&self.0) == 1
    }

    /// For a variable. Where a number comes from the user, [adopt](Ring::adopt) it first.
    #[inline]
    pub(crate) fn state(&self) -> &State {
        match &*self.0 {
            Number::Variable(variable) => &variable.state,
            Number::Constant(_) => self.panic_for_lack_of("digits"),
        }
    }

    /// The ring that the number belongs to.
    ///
    /// # Panics
    ///
    /// If it is a [constant of no ring](Self#constants-of-no-ring).
    #[inline]
    #[track_caller]
    pub fn ring(&self) -> &Ring {
        match self.ring_if_any() {
            Some(ring) => ring,
            None => self.panic_for_lack_of("ring"),
        }
    }

    /// The [`ring`](Self::ring), or `None` for a [constant of no ring](Self#constants-of-no-ring).
    ///
    /// ```
    /// use zpl_runtime::prelude::*;
    ///
    /// let z5 = Ring::zp(5, Model::LatticeCap).build()?;
    /// assert_eq!(Padic::from(3).ring_if_any(), None);
    /// assert_eq!((Padic::from(3) * z5.one()).ring_if_any(), Some(&z5));
    /// # Ok::<(), Error>(())
    /// ```
    #[inline]
    pub fn ring_if_any(&self) -> Option<&Ring> {
        match &*self.0 {
            Number::Variable(variable) => Some(&variable.ring),
            Number::Constant(_) => None,
        }
    }

    /// See [`watched!`](crate::ring::watched).
    #[inline]
    pub(crate) fn to_watch(&self) -> Option<Ring> {
        self.ring_if_any()?.to_watch()
    }

    /// This result of a step under `?`, or the error of a `Break` that is waiting for such a step.
    #[inline]
    pub(crate) fn unless_stopped(self, origin: Origin) -> Result<Self, Error> {
        self.ring_if_any().map_or(Ok(()), |ring| ring.stop_if_asked(origin))?;
        Ok(self)
    }

    /// The value of a constant of no ring.
    #[inline]
    pub(crate) fn as_constant(&self) -> Option<&Fraction> {
        match &*self.0 {
            Number::Variable(_) => None,
            Number::Constant(value) => Some(value),
        }
    }

    #[cold]
    #[track_caller]
    pub(crate) fn panic_for_lack_of(&self, wanted: &str) -> ! {
        panic!("{}", self.lacks_ring(wanted))
    }
}

impl Ring {
    /// The number for a rounded value with these partial derivatives.
    pub(super) fn create(
        &self,
        origin: Origin,
        mut draft: Draft,
        terms: &[Term],
    ) -> Result<Padic, Error> {
        // The precision of a zero is its valuation, so it stops at that limit.
        if draft.ball.centre.is_zero() && is_finite(draft.extra.exponent) {
            draft.extra.exponent = draft.extra.exponent.min(MAX_EXPONENT);
        }
        let core = &self.0;
        let result = core.create(&draft, terms, None).map_err(|e| core.refuse(origin, e))?.state;
        Ok(self.hand_over(origin, &draft, terms, result))
    }

    /// Gives the program the variable that was just created from a draft.
    #[inline]
    pub(super) fn hand_over(
        &self,
        origin: Origin,
        draft: &Draft,
        terms: &[Term],
        result: State,
    ) -> Padic {
        let (stepwise, extra) = (draft.ball.bounds.precision, draft.extra);
        self.0.count_creation(Step { origin, terms, stepwise, extra, replaces: None, result });
        Padic::new(self, result)
    }
}
