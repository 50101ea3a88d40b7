//! Finite fields as users see them, and their elements.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};

use crate::error::or_panic;
use crate::origin::Origin;
use crate::residue::finite::{FieldElement, FiniteField, Residues};
use crate::residue::integer;
use crate::step::{ExactRightOf, Operand, Operation};
use crate::text::{Style, pad};
use crate::{Error, ErrorKind, Fraction, Integer, Latex, Ring};

/// The finite field of the integers of a [`Ring`] or an [`Extension`](crate::Extension) modulo its
/// uniformizer.
///
/// ```
/// use zpl_runtime::{Extension, prelude::*};
///
/// let k = Extension::unramified(&Ring::qp(5, Model::LatticeProved).build()?, 2, "a")?;
/// let f = k.residue_field();
/// let r = f.reduce(&(7 - k.generator()))?;
/// assert_eq!((r.to_string(), f.order()), ("4*a + 2".into(), 25.into()));
/// assert!(f.lift(&r)? == 2 + 4 * k.generator());
/// assert_eq!(f.elements().filter(|x| x.is_square()).count(), 13);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct ResidueField<R = Ring> {
    pub(super) ring: R,
    pub(super) field: Rc<NamedField>,
}

/// An element of a [`ResidueField`]. It is exact, and no variable of any ring.
///
/// `+ - * /` and their assigning forms take elements, and integers, fractions and numbers, which they
/// reduce modulo p. They panic where the `checked_` methods return an error. Two residue fields with
/// the same [modulus](ResidueField::modulus) are one field.
///
/// ```
/// use zpl_runtime::{Extension, prelude::*};
///
/// let q3 = Ring::qp(3, Model::LatticeCap).build()?;
/// let i = &Extension::new(&q3.parse_polynomial("x^2 + 1")?, "i")?.residue_field().generator();
/// let z = 1 / (1 + i);
/// assert_eq!(z.to_string(), "i + 2");
/// assert!(z.pow(4)? == -1 && z.frobenius() == 2 - i && z.norm() == 2.into());
/// assert!(!z.is_square() && i.sqrt()?.powi(2) == *i);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct ResidueElement {
    field: Rc<NamedField>,
    pub(super) value: FieldElement,
}

impl crate::attribute::Element for ResidueElement {}
impl crate::attribute::Mathematical for ResidueElement {}

/// F_p or a simple extension of it, with a name for its generator. Its elements share it.
pub(super) struct NamedField {
    pub(super) finite: FiniteField,
    pub(super) prime: BigInt,
    /// The minimal polynomial of the generator.
    pub(super) modulus: Vec<BigInt>,
    /// The generator as plain text, and as LaTeX.
    names: [String; 2],
}

impl NamedField {
    #[inline]
    pub(super) fn new(finite: FiniteField, names: [String; 2]) -> Rc<Self> {
        let prime = finite.characteristic().clone().into();
        let mut field = Self { finite, prime, modulus: Vec::new(), names };
        let zero = field.finite.zero();
        let power = field.finite.power(&field.generator(), &zero.len().into());
        let lower = field.finite.difference(&zero, &power).into_iter().map(BigInt::from);
        field.modulus = lower.chain([BigInt::ONE]).collect();
        Rc::new(field)
    }

    #[inline]
    pub(super) fn generator(&self) -> FieldElement {
        let mut generator = self.finite.one();
        generator.rotate_right(1);
        generator
    }

    #[inline]
    pub(super) fn integer(&self, n: &BigInt) -> FieldElement {
        let mut value = self.finite.zero();
        value[0] = integer::reduce(n, self.prime.magnitude());
        value
    }

    #[inline]
    pub(super) fn element(self: &Rc<Self>, value: FieldElement) -> ResidueElement {
        ResidueElement { field: self.clone(), value }
    }

    #[inline]
    pub(super) fn name(&self) -> String {
        match (&self.prime, self.modulus.len() - 1) {
            (p, 1) => format!("F_{p}"),
            (p, f) => format!("F_{p}({}) of order {p}^{f}", self.names[0]),
        }
    }

    #[inline]
    fn holds(&self, x: &ResidueElement) -> bool {
        std::ptr::eq(self, &*x.field)
            || (&self.prime, &self.modulus) == (&x.field.prime, &x.field.modulus)
    }

    #[inline]
    #[track_caller]
    pub(super) fn require_own(&self, x: &ResidueElement) -> Result<(), Error> {
        if self.holds(x) {
            return Ok(());
        }
        let (own, other) = (self.name(), x.field.name());
        let message =
            format!("cannot mix elements of {own} and of {other}: the primes or the moduli differ");
        Err(located(ErrorKind::MixedRings, message))
    }
}

#[inline]
#[track_caller]
fn located(kind: ErrorKind, message: String) -> Error {
    Error::new(kind, message).certain_if(true).at(Origin::caller())
}

/// The checked form of each operator.
macro_rules! checked_forms {
    ($($name:ident $Operation:ident $doc:literal $errors:literal;)*) => {$(
        #[doc = concat!($doc, "\n\n# Errors\n\n", $errors)]
        #[inline]
        #[track_caller]
        pub fn $name(&self, other: &Self) -> Result<Self, Error> {
            self.combined(Operation::$Operation, other)
        }
    )*};
}

impl ResidueElement {
    /// The coefficients in [0, p) of the powers of the [generator](ResidueField::generator),
    /// one for each degree of the field.
    #[inline]
    pub fn coordinates(&self) -> Vec<BigInt> {
        self.value.iter().cloned().map(BigInt::from).collect()
    }

    /// Whether it is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.field.finite.is_zero(&self.value)
    }

    /// Whether it is a square. 0 is one.
    #[inline]
    pub fn is_square(&self) -> bool {
        self.field.finite.is_power(&self.value, 2)
    }

    /// The square root whose [coordinates](Self::coordinates) come first in lexicographic order.
    ///
    /// # Errors
    ///
    /// If it is not a square.
    #[inline]
    #[track_caller]
    pub fn sqrt(&self) -> Result<Self, Error> {
        if !self.is_square() {
            let message = format!("{self} is not a square in {}", self.field.name());
            return Err(located(ErrorKind::NoRoot, message));
        }
        Ok(self.field.element(self.field.finite.nth_root(&self.value, 2)))
    }

    /// The `n`-th power; that of the inverse if `n` is negative.
    ///
    /// # Errors
    ///
    /// If `n` is negative and the element is 0.
    #[inline]
    #[track_caller]
    pub fn pow(&self, n: i64) -> Result<Self, Error> {
        self.power(&n.into())
    }

    /// [`pow`](Self::pow) for use in a formula, with an exponent of any integer type.
    ///
    /// # Panics
    ///
    /// Where `pow` returns an error.
    #[must_use]
    #[track_caller]
    pub fn powi(&self, n: impl Integer) -> Self {
        or_panic!(self.power(&n.operand().integer().expect("its type is an integer's")))
    }

    #[inline]
    #[track_caller]
    fn power(&self, n: &BigInt) -> Result<Self, Error> {
        let base = if n.is_negative() { &self.inverse()? } else { &self.value };
        Ok(self.field.element(self.field.finite.power(base, n.magnitude())))
    }

    #[inline]
    #[track_caller]
    fn inverse(&self) -> Result<FieldElement, Error> {
        if self.is_zero() {
            let message = format!("cannot divide by what is 0 in {}", self.field.name());
            return Err(located(ErrorKind::DivisionByZero, message));
        }
        Ok(self.field.finite.inverse(&self.value))
    }

    /// The p-th power.
    #[inline]
    #[must_use]
    pub fn frobenius(&self) -> Self {
        self.field.element(self.field.finite.frobenius(&self.value))
    }

    /// The trace to F_p, in [0, p).
    #[inline]
    pub fn trace(&self) -> BigInt {
        self.over_conjugates(FiniteField::sum)
    }

    /// The norm to F_p, in [0, p).
    #[inline]
    pub fn norm(&self) -> BigInt {
        self.over_conjugates(FiniteField::product)
    }

    /// The sum or the product of the conjugates, as `join` says. It is in F_p.
    #[inline]
    fn over_conjugates(
        &self,
        join: fn(&FiniteField, &FieldElement, &FieldElement) -> FieldElement,
    ) -> BigInt {
        let finite = &self.field.finite;
        let step = |joined: FieldElement, _| join(finite, &finite.frobenius(&joined), &self.value);
        (1..self.value.len()).fold(self.value.clone(), step).swap_remove(0).into()
    }

    checked_forms! {
        checked_add Add "`self + other`." "If the fields differ.";
        checked_sub Sub "`self - other`." "If the fields differ.";
        checked_mul Mul "`self * other`." "If the fields differ.";
        checked_div Div "`self / other`." "If `other` is 0, or the fields differ.";
    }

    #[inline]
    pub(crate) fn checked_neg(&self) -> Result<Self, Error> {
        self.field.element(self.field.finite.zero()).checked_sub(self)
    }

    /// `self operation other`.
    #[inline]
    #[track_caller]
    pub(crate) fn combined(&self, operation: Operation, other: &Self) -> Result<Self, Error> {
        self.field.require_own(other)?;
        let (finite, a, b) = (&self.field.finite, &self.value, &other.value);
        Ok(self.field.element(match operation {
            Operation::Add => finite.sum(a, b),
            Operation::Sub => finite.difference(a, b),
            Operation::Mul => finite.product(a, b),
            Operation::Div => finite.product(a, &other.inverse()?),
        }))
    }

    /// `self operation number`.
    #[track_caller]
    pub(crate) fn before(&self, operation: Operation, number: Operand<'_>) -> Result<Self, Error> {
        self.combined(operation, &self.beside(number)?)
    }

    /// `number operation self`.
    #[track_caller]
    pub(crate) fn after(&self, number: Operand<'_>, operation: Operation) -> Result<Self, Error> {
        self.beside(number)?.combined(operation, self)
    }

    /// The residue of `number`, in this element's field.
    #[track_caller]
    fn beside(&self, number: Operand<'_>) -> Result<Self, Error> {
        let (field, number) = (&self.field, number.number()?);
        let integer = |n: &BigInt| field.element(field.integer(n));
        match number.as_constant() {
            Some(Fraction { numerator, denominator }) if *denominator == BigInt::ONE => {
                Ok(integer(numerator))
            }
            Some(Fraction { numerator, denominator }) => {
                integer(numerator).checked_div(&integer(denominator))
            }
            None if *number.ring().prime() == field.prime => Ok(integer(&number.residue(1)?)),
            None => {
                let message =
                    format!("cannot reduce a number of {} into {}", number.ring(), field.name());
                Err(located(ErrorKind::MixedRings, message))
            }
        }
    }

    /// The next in the order of [`elements`](ResidueField::elements).
    #[inline]
    pub(super) fn successor(&self) -> Option<Self> {
        let mut value = self.value.clone();
        let carry = value.iter().position(|c| c + 1u8 < *self.field.prime.magnitude())?;
        value[..carry].fill(BigUint::ZERO);
        value[carry] += 1u8;
        Some(self.field.element(value))
    }

    #[inline]
    fn text(&self, style: Style) -> String {
        let terms = terms_of_digit(&self.value, &self.field.names[style as usize], style);
        if terms.is_empty() { "0".into() } else { terms.join(" + ") }
    }
}

/// Elements of two fields are never equal.
impl PartialEq for ResidueElement {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value && self.field.holds(other)
    }
}

impl Eq for ResidueElement {}

/// A fraction that has no residue is equal to no element.
impl<I: ExactRightOf<ResidueElement>> PartialEq<I> for ResidueElement {
    fn eq(&self, value: &I) -> bool {
        self.beside(value.operand()).is_ok_and(|residue| residue.value == self.value)
    }
}

impl Hash for ResidueElement {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

/// A polynomial in the generator, highest degree first.
impl fmt::Display for ResidueElement {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, &self.text(Style::Plain))
    }
}

impl Latex for ResidueElement {
    #[inline]
    fn latex(&self) -> String {
        self.text(Style::Latex)
    }
}

/// The terms of a polynomial in ζ, highest degree first.
pub(super) fn terms_of_digit(digit: &[BigUint], zeta: &str, style: Style) -> Vec<String> {
    let terms = digit.iter().enumerate().rev().filter(|(_, d)| !d.is_zero());
    terms.map(|(j, d)| style.term(d.to_string(), zeta, j as i64)).collect()
}
