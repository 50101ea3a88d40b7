//! Products of lists of coefficients, lowest degree first, and the limit on their work.
//!
//! A coefficient that is surely zero takes no part, so the time follows the terms that there are.

use std::cell::Cell;
use std::ops::Range;

use super::base::Coefficient;
use super::slope::{Bounds, Slope};
use crate::limits::{MAX_BLOCK_BITS, MAX_COEFFICIENT_PRODUCTS};
use crate::progress::Stage;
use crate::residue::dense::polynomial::Product;
use crate::residue::dense::{Dense, Modulus, lower_to_min_plus};
use crate::residue::integer;
use crate::step::{Grading, Operands, Pairing};
use crate::{BaseRing, Error, ErrorKind, Padic, Ring};

/// A list of coefficients, with the degrees of its *terms*: those that are not surely zero.
pub(super) struct Support<'a, C> {
    coefficients: &'a [C],
    degrees: Vec<usize>,
}

impl<'a, C: Coefficient> Support<'a, C> {
    pub(super) fn of(coefficients: &'a [C]) -> Self {
        let degrees = (0..coefficients.len()).filter(|&i| !coefficients[i].is_surely_zero());
        Self { coefficients, degrees: degrees.collect() }
    }

    pub(super) fn len(&self) -> usize {
        self.degrees.len()
    }

    /// The coefficients up to the last term.
    pub(super) fn trimmed(&self) -> &'a [C] {
        &self.coefficients[..self.degrees.last().map_or(0, |last| last + 1)]
    }

    /// The degrees of the terms in this range, in order.
    pub(super) fn within(&self, range: Range<usize>) -> impl DoubleEndedIterator<Item = usize> {
        let below = &self.degrees[..self.degrees.partition_point(|&i| i < range.end)];
        below[below.partition_point(|&i| i < range.start)..].iter().copied()
    }

    /// The pairs whose products sum to coefficient `k` of the product by `other`.
    pub(super) fn pairs<'b>(
        &'b self,
        other: &'b [C],
        k: usize,
    ) -> impl DoubleEndedIterator<Item = (&'b C, &'b C)> {
        let degrees = self.within((k + 1).saturating_sub(other.len())..k + 1);
        degrees.map(move |i| (&self.coefficients[i], &other[k - i]))
    }

    /// The number of [`pairs`](Self::pairs) in these `degrees` of the product by a list of this `length`.
    pub(super) fn products(&self, length: usize, degrees: Range<usize>) -> u64 {
        let count = |&i: &usize| degrees.end.min(i + length).saturating_sub(degrees.start.max(i));
        self.degrees.iter().map(|i| count(i) as u64).sum()
    }

    /// A lower bound on the products in the last squaring on the way to this power, of which
    /// `length` coefficients are kept.
    fn products_of_power(&self, exponent: u64, length: usize) -> u64 {
        // The power `exponent`/2 has at least `chain` terms: start with the lowest term of each factor, and
        // move one factor at a time to its next term. Each move adds at most `widest` to the degree.
        let gaps = self.degrees.windows(2).map(|pair| pair[1] - pair[0]);
        let Some(widest) = gaps.max() else { return 0 };
        let chain = (exponent / 2).saturating_mul(self.len() as u64 - 1);
        let chain = chain.min((length / widest) as u64);
        // A whole square takes all the pairs of those terms, and a truncated one at least half.
        let is_whole = exponent.saturating_mul(self.trimmed().len() as u64 - 1) < length as u64;
        chain * chain / if is_whole { 1 } else { 2 }
    }
}

/// The coefficients of `a`·`b` in these degrees, as far as it has any.
pub(super) fn product<R: BaseRing>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    degrees: Range<usize>,
) -> Result<Vec<R::Element>, Error> {
    product_within(ring, [a, b], degrees, MAX_COEFFICIENT_PRODUCTS, &|products| {
        refusal(ring, products)
    })
}

/// [`product`], if its work is within `limit`. Otherwise the error is `refuse` of the number of pairs.
pub(super) fn product_within<R: BaseRing>(
    ring: &R,
    [a, b]: [&[R::Element]; 2],
    degrees: Range<usize>,
    limit: u64,
    refuse: &dyn Fn(u64) -> Error,
) -> Result<Vec<R::Element>, Error> {
    let degrees = degrees.start..degrees.end.min((a.len() + b.len()).saturating_sub(1));
    let [a, b] = [a, b].map(|list| Support::of(&list[..list.len().min(degrees.end)]));
    let (sparser, denser) = if a.len() <= b.len() { (&a, &b) } else { (&b, &a) };
    let products = sparser.products(denser.trimmed().len(), degrees.clone());
    if let [Some(x), Some(y)] = [sparser.trimmed(), denser.trimmed()].map(R::as_numbers) {
        let (ring, factors, terms) = (ring.base_ring(), [x, y], sparser.len());
        let (degrees, slope) = (degrees.clone(), Cell::new(Slope::FLAT));
        let pairing = Convolution { ring, factors, degrees, terms, slope };
        let operands = || Operands::of_both(ring, factors);
        if let Some(outputs) = ring.sums_of_products(&operands, &pairing, products, limit)? {
            return Ok(R::from_numbers(outputs));
        }
    }
    if work(ring, products) > limit {
        return Err(refuse(products));
    }
    let other = denser.trimmed();
    let coefficient = |k| match sparser.pairs(other, k) {
        pairs if denser.len() == other.len() => ring.dot(pairs),
        pairs => ring.dot(pairs.filter(|(_, c)| !c.is_surely_zero())),
    };
    let stage = Stage::begin();
    let reach = |k: &usize| stage.reach(k - degrees.start, degrees.len());
    degrees.clone().inspect(reach).map(coefficient).collect()
}

/// The pairs of a product of polynomials, for a block step.
struct Convolution<'a> {
    ring: &'a Ring,
    factors: [&'a [Padic]; 2],
    degrees: Range<usize>,
    /// How many coefficients of the first factor may not be zero.
    terms: usize,
    /// The slope that `grading` chose, for `multiply` and `work`. Until then it is flat.
    slope: Cell<Slope>,
}

impl Convolution<'_> {
    /// The degrees in the first factor of the pairs of output `k`.
    fn span(&self, k: usize) -> Range<usize> {
        let ([a, b], end) = (self.factors, self.degrees.start + k + 1);
        end.saturating_sub(b.len())..end.min(a.len())
    }
}

impl Pairing for Convolution<'_> {
    fn outputs(&self) -> usize {
        self.degrees.len()
    }

    fn pairs(&self, k: usize) -> u64 {
        self.span(k).len().min(self.terms) as u64
    }

    fn min_plus(&self, x: &[i64], y: &[i64], least: &mut [i64]) {
        lower_to_min_plus(least, self.degrees.start, x, y);
    }

    fn grading(&self, floors: [&[i64]; 2], wanted: &[i64]) -> Grading {
        let bounds = Bounds { floors, wanted, degrees: self.degrees.clone() };
        self.slope.set(bounds.best_slope(self.ring.working_digits()));
        bounds.grading(self.slope.get())
    }

    fn multiply(&self, modulus: &Modulus, factors: &[[&Dense; 2]]) -> Dense {
        let products = factors.iter().map(|[x, y]| Product::of(x, y));
        self.slope.get().multiply(modulus, &products.collect::<Vec<_>>(), self.degrees.clone())
    }

    fn work(&self, width: u64) -> u64 {
        let length = (self.factors[0].len() + self.factors[1].len()) as u64;
        if !holds_block(self.ring, length.saturating_mul(width)) {
            return u64::MAX;
        }
        (400 + 5 * length).saturating_mul(self.slope.get().work(width))
    }

    fn dot(&self, k: usize) -> Result<Padic, Error> {
        let ([a, b], degree) = (self.factors, self.degrees.start + k);
        let pairs = self.span(k).map(|i| (&a[i], &b[degree - i]));
        self.ring.dot(pairs.filter(|(x, y)| !x.is_surely_zero() && !y.is_surely_zero()))
    }
}

/// What one coefficient of a block step costs, in products of two numbers.
pub(super) const BLOCK_COEFFICIENT: u64 = 64;

/// Whether so many residues of the ring are within the limit on a block step.
pub(super) fn holds_block(ring: &Ring, residues: u64) -> bool {
    let bits = ring.working_digits() as f64 * integer::log2(ring.arithmetic().prime());
    residues as f64 * bits <= MAX_BLOCK_BITS as f64
}

/// Whether a product of two lists of this `length` is a block step, unless their valuations are uneven.
pub(super) fn takes_blocks<R: BaseRing>(ring: &R, length: usize) -> bool {
    let base = ring.base_ring();
    ring.degree() == 1
        && base.rules().takes_blocks()
        && !base.has_exact_lattice()
        && holds_block(base, 2 * length as u64)
}

/// The products of numbers in so many products of coefficients: d² each, in an extension of degree d.
fn work<R: BaseRing>(ring: &R, products: u64) -> u64 {
    products.saturating_mul((ring.degree() as u64).pow(2))
}

/// Refuses an operation that would take this many products of coefficients, if they pass the limit.
pub(super) fn check_products<R: BaseRing>(ring: &R, products: u64) -> Result<(), Error> {
    let is_within_limit = work(ring, products) <= MAX_COEFFICIENT_PRODUCTS;
    if is_within_limit { Ok(()) } else { Err(refusal(ring, products)) }
}

/// Refuses a power of `base` of which `length` coefficients are kept, if it is sure to pass the limit.
pub(super) fn check_power<R: BaseRing>(
    ring: &R,
    base: &[R::Element],
    exponent: u64,
    length: usize,
) -> Result<(), Error> {
    if takes_blocks(ring, length) {
        return Ok(());
    }
    check_products(ring, Support::of(base).products_of_power(exponent, length))
}

/// The error for an operation whose products of coefficients pass the limit.
pub(super) fn refusal<R: BaseRing>(ring: &R, products: u64) -> Error {
    let message = format!(
        "this takes about {:.1e} products of coefficients, which is beyond the limit of \
         {MAX_COEFFICIENT_PRODUCTS} in one operation: use fewer terms or a lower degree",
        work(ring, products) as f64
    );
    ring.error(ErrorKind::LimitExceeded, message)
}
