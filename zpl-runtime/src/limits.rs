//! The largest inputs that the library takes. Past one, the answer is an error of kind
//! [`LimitExceeded`](crate::ErrorKind::LimitExceeded). A limit on work refuses an operation before it starts,
//! unless its constant says otherwise.

use num_bigint::BigUint;

use crate::error::{Error, ErrorKind};
use crate::residue::integer;

/// The most bits in the prime p.
pub const MAX_PRIME_BITS: u64 = 10_000;

/// The most bits in p^(relative cap), and in any power of p that has to be written out in full.
///
/// `lift`, `residue`, `precision_lattice` and `random_element` write out powers of p, and can fail on it.
/// Printing cannot: it falls back on `ValUnit`. It also bounds a power of a constant of no ring.
pub const MAX_POWER_BITS: u64 = 1 << 20;

/// The largest absolute value of a valuation, a shift, a negative precision or an absolute cap.
///
/// Squaring 1/p again and again passes it at the 30th square. So does squaring p in `Interval` and
/// `LatticeFloat`; in the other two models that ends at O(p^(absolute cap)). `approx`, `add_bigoh` and
/// `lift_to_precision` take any high precision, even `i64::MAX`, and the caps then decide.
pub const MAX_EXPONENT: i64 = 1_000_000_000;

/// The most terms that a power series is made with, and the highest order of a pole.
pub const MAX_SERIES_TERMS: usize = 100_000;

/// The most steps in the discrete logarithm that an n-th root modulo p may need: the sum of √q over
/// the prime factors q of p − 1 that divide both n and (p − 1)/gcd(n, p − 1).
pub const MAX_LOGARITHM_STEPS: u64 = 1 << 16;

/// The most (bits of p)²·(digits of the result) in the `log` or the `teichmuller` of a unit that
/// is not 1 modulo p. Both take a product for each bit of p.
///
/// That allows 512 digits for a prime of 1,024 bits and 5 for one of 10,000; below 512 bits it is never met.
/// The digits are the working ones: one more than the cap, for such primes.
pub const MAX_POWERING_BITS: u64 = 1 << 29;

/// The most work in Morita's `gamma`: (p + w)·w for each term of its series, where a number has w
/// words. There are a few more terms than digits, and twice as many for p = 2.
pub const MAX_GAMMA_STEPS: u64 = 1 << 31;

/// The most numbers in an integer relation, and the most coefficients in an algebraic dependency.
pub const MAX_RELATION_TERMS: usize = 128;

/// The most m²·b³ in the search for a relation between m numbers, at most [`MAX_RELATION_TERMS`], from b
/// bits of them. The search starts with few bits, so a small relation is found in any longer numbers.
pub const MAX_RELATION_WORK: u64 = 1 << 44;

/// The most bytes in a text. Every number prints within it.
///
/// The arithmetic in a text also has a budget: about sixteen products of million-bit integers, and more in
/// proportion to its length. In an extension that covers the arithmetic on numbers. Each product, quotient or
/// power of sums is one operation in the field, which has no limit of its own.
pub const MAX_TEXT_BYTES: usize = 1 << 24;

/// The most bytes in the text of a [`Snapshot`](crate::Snapshot). Each of its lines has at most
/// [`MAX_TEXT_BYTES`].
pub const MAX_SNAPSHOT_BYTES: u64 = 1 << 32;

/// The deepest nesting of brackets in a text.
pub const MAX_TEXT_NESTING: usize = 64;

/// The most terms, or digits after an ellipsis, in the text of one number or polynomial.
pub const MAX_TEXT_TERMS: usize = 3 * MAX_POWER_BITS as usize;

/// The largest absolute value of an exponent in a text: that of the last digit of any number.
pub const MAX_TEXT_EXPONENT: i64 = MAX_EXPONENT + MAX_POWER_BITS as i64;

/// The most bits in an integer that a text writes out or multiplies out. Powers of p do not count.
pub const MAX_TEXT_INTEGER_BITS: u64 = 4 * MAX_POWER_BITS;

/// `exponent`, if it is within [`MAX_EXPONENT`]. `name` says what it is.
#[inline]
pub(crate) fn check_exponent(name: &str, exponent: i64) -> Result<i64, Error> {
    #[cold]
    fn too_large(name: &str, exponent: i64) -> Error {
        let message = format!("a {name} of {exponent} is beyond the limit of ±{MAX_EXPONENT}");
        Error::new(ErrorKind::LimitExceeded, message)
    }
    if (-MAX_EXPONENT..=MAX_EXPONENT).contains(&exponent) {
        Ok(exponent)
    } else {
        Err(too_large(name, exponent))
    }
}

/// Whether p^k is within [`MAX_POWER_BITS`].
pub(crate) fn power_fits(p: &BigUint, k: i64) -> bool {
    k as f64 * integer::log2(p) <= MAX_POWER_BITS as f64
}

/// p^k for k ≥ 0, if it is within [`MAX_POWER_BITS`].
pub(crate) fn checked_power(p: &BigUint, k: i64) -> Result<BigUint, Error> {
    if power_fits(p, k) {
        return Ok(integer::power(p, k));
    }
    let message = format!("{p}^{k} is too long to write out: the limit is {MAX_POWER_BITS} bits");
    Err(Error::new(ErrorKind::LimitExceeded, message))
}

/// The most entries in a matrix that the library makes or reads, and the most rows or columns.
///
/// So its square root, 1,024, about bounds the rows in `hermite_form`; the sum of the degrees in `resultant`,
/// `xgcd`, `inverse_mod`, or in a `gcd` that is not plainly 1; and twice the degree in `discriminant`.
pub const MAX_MATRIX_ENTRIES: usize = 1 << 20;

/// The highest degree of a product or a text of polynomials, and the highest total degree of a monomial.
pub const MAX_DEGREE: usize = 100_000;

/// The highest degree of a polynomial whose `roots` or `hensel_root` are sought. The search can take its
/// square in steps. It also bounds the n-th roots of unity in the residue field, for `nth_root` in an extension.
pub const MAX_ROOTS_DEGREE: usize = 4096;

/// The highest degree of a polynomial in `factor`, `slope_factor` or `hensel_lift`. The search can take its
/// cube in steps.
pub const MAX_FACTOR_DEGREE: usize = 1024;

/// The highest degree of an extension of Q_p. A norm in it takes its cube in products.
pub const MAX_EXTENSION_DEGREE: usize = 1024;

/// The most products of coefficients in one product, quotient, composition or function of
/// polynomials or series. Exact zeros take none, so 1/(1 − t) and exp(t) reach the most terms in every ring. One
/// in an extension of degree d counts d² times.
///
/// A block step counts for its own work, which is nearly linear in the number of coefficients.
/// `Interval` and the sketched `LatticeCap` and `LatticeProved` take such steps over Q_p. Valuations too uneven
/// for a block show only on the way, so such an operation is refused after part of its work.
pub const MAX_COEFFICIENT_PRODUCTS: u64 = 1 << 30;

/// The most bits in the coefficients of one block step on polynomials or series: at 100,000 terms, a cap
/// of 5,300 bits. A larger operation takes its products one by one.
pub const MAX_BLOCK_BITS: u64 = 1 << 30;

/// The most products of two terms in one product of polynomials in several variables.
pub const MAX_TERM_PRODUCTS: usize = 1 << 24;

/// Refuses a degree above [`MAX_DEGREE`].
pub(crate) fn check_degree(degree: usize) -> Result<(), Error> {
    if degree <= MAX_DEGREE {
        return Ok(());
    }
    let message = format!("a degree of {degree} is beyond the limit of {MAX_DEGREE}");
    Err(Error::new(ErrorKind::LimitExceeded, message))
}
