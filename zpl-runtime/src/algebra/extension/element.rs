//! The type of the elements, and what is known of one.

use std::rc::Rc;

use num_bigint::BigInt;
use num_integer::Integer;

use super::coordinates::Multiplicand;
use super::field::Extension;
use crate::error::or_panic;
use crate::number::exponent;
use crate::residue::finite::FieldElement;
use crate::residue::{INFINITY, is_finite};
use crate::ring::watched;
use crate::tracker::BigOh;
use crate::{Error, ErrorKind, Exponent, Padic};

/// An element of an [`Extension`]: as many variables of its base ring as the degree.
///
/// A clone shares those variables. `+ - * /`, their assigning forms and `==` take elements,
/// [numbers](Padic) of the base ring and [exact](crate::Exact) values, on either side and by value
/// or by reference. They panic at the caller's line where the `checked_` methods return an error.
/// Under [the attribute](crate::track_precision) they need no `&` or `clone`, but formulas are not
/// fused: each operator makes one variable for each coordinate, which a recording charges to your line.
/// An iterator has no `sum()`, as an empty one has no field: fold from [`zero`](Extension::zero).
///
/// An element prints with one O-term. In powers of the uniformizer it stops before its own precision
/// where the modulus has too few digits to determine the next one.
///
/// The valuation, the precision and the tests for zero are those of the element with one O-term, in
/// powers of the [uniformizer](Extension::uniformizer). Its [coordinates](Self::coordinates) may
/// have more digits than that shows, and keep them.
///
/// ```
/// use zpl_runtime::{Extension, prelude::*};
///
/// let q5 = Ring::qp(5, Model::LatticeProved).build()?;
/// let a = &Extension::new(&q5.parse_polynomial("x^2 - 5")?, "a")?.generator();
/// let z = q5.approx(7, 2) + q5.approx(1, 6) * a;
/// assert_eq!(z.to_string(), "2 + a + a^2 + O(a^4)");
/// assert_eq!((z * a).trace()?.to_string(), "2*5 + O(5^7)");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct ExtensionElement {
    pub(super) field: Extension,
    /// Its coordinates in the basis ζʲ·πⁱ.
    pub(super) variables: Rc<[Padic]>,
}

impl crate::attribute::Element for ExtensionElement {}
impl crate::attribute::Mathematical for ExtensionElement {}

/// A user's precision, brought into the range of internal exponents. One past the limit stays past it.
pub(super) fn bounded(precision: i64) -> i64 {
    precision.clamp(-INFINITY / 4, INFINITY / 4)
}

impl Extension {
    pub(super) fn with_variables(&self, variables: Vec<Padic>) -> ExtensionElement {
        debug_assert_eq!(variables.len(), self.degree());
        ExtensionElement { field: self.clone(), variables: variables.into() }
    }

    /// The element whose `k`-th variable is `variable(k)`.
    pub(super) fn build(
        &self,
        variable: impl FnMut(usize) -> Result<Padic, Error>,
    ) -> Result<ExtensionElement, Error> {
        Ok(self.with_variables((0..self.degree()).map(variable).collect::<Result<_, _>>()?))
    }
}

impl ExtensionElement {
    /// The field that it belongs to.
    pub fn parent(&self) -> &Extension {
        &self.field
    }

    pub(super) fn multiplicand(&self) -> Multiplicand<'_> {
        Multiplicand::Variables(&self.variables)
    }

    /// The least valuation on its ball, as an internal exponent.
    pub(super) fn floor(&self) -> i64 {
        self.field.weights().least(self.variables.iter().map(|c| c.state().valuation()))
    }

    /// The valuation of the centre, which may be beyond the precision.
    pub(super) fn valuation_of_centre(&self) -> i64 {
        self.field.weights().least(self.variables.iter().map(|c| c.state().ball.centre.valuation))
    }

    /// The absolute precision, and what limits it.
    pub(crate) fn precision(&self) -> BigOh {
        let weights = self.field.weights();
        let exponent = weights.least(self.variables.iter().map(|c| c.precision().exponent));
        let limits = |(k, c): (usize, &Padic)| {
            (c.precision().exponent < weights.at(k, exponent + 1)).then_some(c.precision().source)
        };
        match self.variables.iter().enumerate().filter_map(limits).min() {
            Some(source) if is_finite(exponent) => BigOh { exponent, source },
            _ => BigOh::NONE,
        }
    }

    /// The power of the uniformizer at the first digit that is not zero, or the precision if none
    /// is known. That of p is the [ramification index](Extension::ramification_index).
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let q5 = Ring::qp(5, Model::LatticeCap).build()?;
    /// let k = Extension::new(&q5.parse_polynomial("x^3 - 5")?, "a")?;
    /// let z = k.generator() * q5.approx(5, 4);
    /// assert_eq!(z.valuation(), 4);
    /// assert_eq!(z.precision_absolute(), 13);
    /// assert_eq!(z.precision_relative(), 9);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn valuation(&self) -> Exponent {
        exponent(self.floor())
    }

    /// The n of O(πⁿ), for the uniformizer π.
    pub fn precision_absolute(&self) -> Exponent {
        exponent(self.precision().exponent)
    }

    /// The number of known digits, from the first that is not zero; 0 if there is none.
    pub fn precision_relative(&self) -> Exponent {
        (self.precision().exponent - self.floor()).max(0).into()
    }

    /// Whether the caps limit the [precision](Self::precision_absolute), as for a
    /// [number](Padic::is_precision_capped).
    pub fn is_precision_capped(&self) -> bool {
        self.precision().is_capped()
    }

    /// Whether no digit before the O-term is other than zero. Unless the element is exactly zero, a
    /// `true` [counts as a guess](crate::Ring::number_of_guesses).
    #[track_caller]
    pub fn is_zero(&self) -> bool {
        crate::algebra::Parent::are_all_zero(&self.field, [self])
    }

    /// Whether its valuation and its first digit are unknown.
    pub(crate) fn is_doubtful(&self) -> bool {
        self.floor() >= self.tracked_precision()
    }

    pub(super) fn tracked_precision(&self) -> i64 {
        self.field.weights().least(self.variables.iter().map(|c| c.state().ball.bounds.precision))
    }

    /// [`is_doubtful`](Self::is_doubtful), as a test that recordings show on the deciding coordinate.
    #[track_caller]
    pub(crate) fn tests_zero(&self) -> bool {
        let (floor, is_doubtful) = (self.floor(), self.is_doubtful());
        let decides = |&(k, c): &(usize, &Padic)| {
            c.is_doubtful() == is_doubtful
                && c.state().valuation() < self.field.weights().at(k, floor + 1)
        };
        self.variables
            .iter()
            .enumerate()
            .find(decides)
            .map_or(&self.variables[0], |(_, c)| c)
            .tests_zero();
        is_doubtful
    }

    pub(crate) fn is_surely_zero(&self) -> bool {
        self.variables.iter().all(Padic::is_surely_zero)
    }

    /// The element + O(π^`precision`), still correlated with it. The precision is an `i64` or an
    /// [`Exponent`].
    ///
    /// # Panics
    ///
    /// Where [`checked_add_bigoh`](Self::checked_add_bigoh) returns an error.
    #[must_use]
    #[track_caller]
    pub fn add_bigoh(&self, precision: impl Into<Exponent>) -> Self {
        or_panic!(self.checked_add_bigoh(precision))
    }

    /// [`add_bigoh`](Self::add_bigoh), with an error in place of a panic.
    ///
    /// # Errors
    ///
    /// If a coordinate's precision would be below the [limit](crate::limits::MAX_EXPONENT).
    #[track_caller]
    pub fn checked_add_bigoh(&self, precision: impl Into<Exponent>) -> Result<Self, Error> {
        watched!(self.field.base_ring(), self.checked_add_bigoh(precision));
        let _charge = self.field.base_ring().charge_to_caller();
        self.with_error(BigOh::input(precision.into().finite().map_or(INFINITY, bounded)))
    }

    pub(crate) fn with_error(&self, error: BigOh) -> Result<Self, Error> {
        if !is_finite(error.exponent) {
            return Ok(self.clone());
        }
        let at = |k| BigOh { exponent: self.field.weights().at(k, error.exponent), ..error };
        self.field.build(|k| self.variables[k].with_error(at(k)))
    }

    /// The image in the residue field: its f coordinates in [0, p), in ascending powers of the
    /// [residue generator](Extension::residue_generator).
    ///
    /// ```
    /// use zpl_runtime::{Extension, prelude::*};
    ///
    /// let k = Extension::unramified(&Ring::qp(5, Model::LatticeCap).build()?, 2, "a")?;
    /// assert_eq!((7 - k.generator()).residue()?, [2, 4].map(Into::into));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the valuation is negative, or the element is not known modulo the uniformizer.
    #[track_caller]
    pub fn residue(&self) -> Result<Vec<BigInt>, Error> {
        self.require_residue("residue", ErrorKind::NotIntegral)?;
        Ok(self.digit(0).into_iter().map(BigInt::from).collect())
    }

    /// Refuses to take this `function` of an element without a residue. `kind` is for one that is
    /// surely not integral.
    #[track_caller]
    pub(super) fn require_residue(&self, function: &str, kind: ErrorKind) -> Result<(), Error> {
        match self.floor() {
            ..=0 if self.is_doubtful() => Err(self.undecided(function, "its residue")),
            ..0 => Err(self.cannot_take(function, kind, "its valuation is negative")),
            _ => Ok(()),
        }
    }

    /// The residue of the element over π^`position`, which is at most its valuation and below its
    /// precision.
    pub(super) fn digit(&self, position: i64) -> FieldElement {
        let structure = &self.field.0.structure;
        let (field, f) = (&structure.residue_field, structure.residue_degree);
        let (shift, i) = position.div_mod_floor(&structure.weights.e);
        let digits = self.variables[i as usize * f..][..f].iter().flat_map(|c| c.residue_at(shift));
        field.times_power(digits.collect(), &structure.unit, -shift)
    }

    /// The error "cannot take the `function` of this element: `reason`".
    #[track_caller]
    pub(super) fn cannot_take(&self, function: &str, kind: ErrorKind, reason: &str) -> Error {
        let message = format!("cannot take the {function} of {}: {reason}", self.quoted());
        self.field.base_ring().error(kind, message)
    }

    /// The error for an element whose digits do not decide `question`.
    #[track_caller]
    pub(super) fn undecided(&self, function: &str, question: &str) -> Error {
        let remedy =
            if self.is_precision_capped() { "raise the caps" } else { "give it more digits" };
        let reason = format!("there are too few digits to decide {question}; {remedy}");
        self.cannot_take(function, ErrorKind::InsufficientPrecision, &reason)
    }

    /// The element as it prints, unless it would swamp a message.
    fn quoted(&self) -> String {
        const MOST_DIGITS: i64 = 12;
        let digits = self.precision_relative();
        if digits * self.field.residue_degree() as i64 <= MOST_DIGITS {
            self.to_string()
        } else {
            format!("an element of valuation {} with {digits} digits", self.valuation())
        }
    }
}
