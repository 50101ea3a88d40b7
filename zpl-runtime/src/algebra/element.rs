//! What numbers and the elements of extensions share.

use std::fmt::{Debug, Display};

use super::bounds::Operators;
use crate::attribute::{Element, Handle, Mathematical};
use crate::{BigInt, Error, Exponent, Integer, Latex, Padic};

/// A [`Padic`] or an [`ExtensionElement`](crate::ExtensionElement): what the elements of every
/// [`BaseRing`](crate::BaseRing) can do. No other type can implement it.
///
/// `+ - * /`, their assigning forms and `==` take elements, numbers, integers and fractions. Under
/// [the attribute](crate::track_precision) they need no `&` and no `clone`, and over Q_p each
/// formula is one variable.
///
/// ```
/// use zpl_runtime::{BaseRing, Extension, RingElement, prelude::*};
///
/// /// The square root of 1 + π, by Newton's iteration.
/// #[track_precision]
/// fn root<R: BaseRing>(ring: &R) -> Result<R::Element, Error> {
///     let (a, mut x) = (1 + ring.uniformizer(), ring.one());
///     while (x * x - a).valuation() < 10 {
///         x = ((x + a / x) / 2)?;
///     }
///     Ok(x.add_bigoh(3))
/// }
///
/// let q5 = Ring::qp(5, Model::LatticeProved).build()?;
/// let k = Extension::new(&q5.parse_polynomial("x^2 - 5")?, "a")?;
/// assert_eq!(root(&q5)?.to_string(), "1 + 3*5 + O(5^3)");
/// assert_eq!(root(&k)?.to_string(), "1 + 3*a + 3*a^2 + O(a^3)");
/// # Ok::<(), Error>(())
/// ```
///
/// Without the attribute, a primitive integer beside `+ - * /` must be an `i64`. A reference on the
/// left, or on the right of an integer, then needs this trait as a bound of its own:
///
/// ```
/// use zpl_runtime::{BaseRing, RingElement, prelude::*};
///
/// fn cubic<R: BaseRing<Element: RingElement>>(x: &R::Element) -> R::Element {
///     x * x * x - 3 * x + 1
/// }
///
/// assert!(cubic::<Ring>(&Ring::zp(7, Model::Interval).build()?.exact(2)) == 3);
/// # Ok::<(), Error>(())
/// ```
///
/// Each method is the type's own of that name, which has the details. Valuations and precisions
/// are in powers of the [uniformizer](crate::BaseRing::uniformizer) π.
pub trait RingElement:
    Clone + Debug + Display + Latex + Operators + Element + Mathematical + Handle
{
    /// The power of π at the first digit that is not zero, or the precision if none is known.
    #[track_caller]
    fn valuation(&self) -> Exponent;
    /// The n of O(πⁿ).
    fn precision_absolute(&self) -> Exponent;
    /// The number of known digits, from the first that is not zero.
    fn precision_relative(&self) -> Exponent;
    /// Whether the caps limit the precision.
    fn is_precision_capped(&self) -> bool;
    /// Whether every known digit is zero.
    #[track_caller]
    fn is_zero(&self) -> bool;

    /// The element + O(π^`precision`), still correlated with it.
    #[must_use]
    #[track_caller]
    fn add_bigoh(&self, precision: impl Into<Exponent>) -> Self;
    /// The known digits padded with zeros up to O(π^`precision`), as a new input.
    #[must_use]
    #[track_caller]
    fn lift_to_precision(&self, precision: i64) -> Self;
    /// The element divided by π^(its valuation).
    #[track_caller]
    fn unit_part(&self) -> Result<Self, Error>;
    /// [`pow`](Self::pow) for use in a formula: it panics in place of an error.
    #[must_use]
    #[track_caller]
    fn powi(&self, n: impl Integer) -> Self;
    /// The `n`-th power.
    #[track_caller]
    fn pow(&self, n: i64) -> Result<Self, Error>;
    /// A square root.
    #[track_caller]
    fn sqrt(&self) -> Result<Self, Error>;
    /// An `n`-th root.
    #[track_caller]
    fn nth_root(&self, n: i64) -> Result<Self, Error>;
    /// Whether it is a square, if the digits decide that.
    #[track_caller]
    fn is_square(&self) -> Result<bool, Error>;
    /// The exponential, where its series converges.
    #[track_caller]
    fn exp(&self) -> Result<Self, Error>;
    /// The logarithm of a unit.
    #[track_caller]
    fn log(&self) -> Result<Self, Error>;
    /// The branch of the logarithm with log p = 0.
    #[track_caller]
    fn iwasawa_log(&self) -> Result<Self, Error>;
    /// The branch of the logarithm with this value at p.
    #[track_caller]
    fn log_with_branch(&self, log_p: &Self) -> Result<Self, Error>;
    /// The Artin–Hasse exponential, for a positive valuation.
    #[track_caller]
    fn artin_hasse_exp(&self) -> Result<Self, Error>;
    /// The Teichmüller lift of the residue.
    #[track_caller]
    fn teichmuller(&self) -> Result<Self, Error>;
    /// A small integer polynomial of at most this degree, of which it seems to be a root.
    #[track_caller]
    fn algebraic_dependency(&self, degree: usize) -> Result<Vec<BigInt>, Error>;

    /// `self + other`, with an error in place of a panic.
    #[track_caller]
    fn checked_add(&self, other: &Self) -> Result<Self, Error>;
    /// `self - other`, with an error in place of a panic.
    #[track_caller]
    fn checked_sub(&self, other: &Self) -> Result<Self, Error>;
    /// `self * other`, with an error in place of a panic.
    #[track_caller]
    fn checked_mul(&self, other: &Self) -> Result<Self, Error>;
    /// `self / divisor`, with an error in place of a panic.
    #[track_caller]
    fn checked_div(&self, divisor: &Self) -> Result<Self, Error>;
    /// `-self`, with an error in place of a panic.
    #[track_caller]
    fn checked_neg(&self) -> Result<Self, Error>;
    /// [`add_bigoh`](Self::add_bigoh), with an error in place of a panic.
    #[track_caller]
    fn checked_add_bigoh(&self, precision: impl Into<Exponent>) -> Result<Self, Error>;
    /// [`lift_to_precision`](Self::lift_to_precision), with an error in place of a panic.
    #[track_caller]
    fn checked_lift_to_precision(&self, precision: i64) -> Result<Self, Error>;
    /// The product by π^`k`, for a `k` of either sign.
    #[track_caller]
    fn checked_shl(&self, k: i64) -> Result<Self, Error>;
}

/// Implements methods by the function of the same name in `$source`.
macro_rules! forward {
    ($source:ident: $($name:ident($($argument:ident: $Type:ty),*) -> $Output:ty;)*) => {$(
        #[inline]
        fn $name(&self, $($argument: $Type),*) -> $Output {
            $source::$name(self, $($argument),*)
        }
    )*};
}

/// Implements [`RingElement`] by the type's own methods.
macro_rules! ring_element {
    ($Type:ty) => {
        impl $crate::attribute::Handle for $Type {}
        impl $crate::algebra::bounds::Operators for $Type {}

        impl $crate::RingElement for $Type {
            $crate::algebra::element::forward! { Self:
                valuation() -> Exponent;
                precision_absolute() -> Exponent;
                precision_relative() -> Exponent;
                is_precision_capped() -> bool;
                is_zero() -> bool;
                add_bigoh(precision: impl Into<Exponent>) -> Self;
                powi(n: impl $crate::Integer) -> Self;
                pow(n: i64) -> Result<Self, Error>;
                sqrt() -> Result<Self, Error>;
                exp() -> Result<Self, Error>;
                log() -> Result<Self, Error>;
                teichmuller() -> Result<Self, Error>;
                lift_to_precision(precision: i64) -> Self;
                unit_part() -> Result<Self, Error>;
                nth_root(n: i64) -> Result<Self, Error>;
                is_square() -> Result<bool, Error>;
                iwasawa_log() -> Result<Self, Error>;
                log_with_branch(log_p: &Self) -> Result<Self, Error>;
                artin_hasse_exp() -> Result<Self, Error>;
                algebraic_dependency(degree: usize) -> Result<Vec<$crate::BigInt>, Error>;
                checked_lift_to_precision(precision: i64) -> Result<Self, Error>;
                checked_shl(k: i64) -> Result<Self, Error>;
                checked_add(other: &Self) -> Result<Self, Error>;
                checked_sub(other: &Self) -> Result<Self, Error>;
                checked_mul(other: &Self) -> Result<Self, Error>;
                checked_div(divisor: &Self) -> Result<Self, Error>;
                checked_neg() -> Result<Self, Error>;
                checked_add_bigoh(precision: impl Into<Exponent>) -> Result<Self, Error>;
            }
        }
    };
}

pub(super) use {forward, ring_element};

ring_element!(Padic);
