//! Sums of products of polynomials, and the choice of an algorithm for them.

use std::ops::Range;

use super::cyclic::{SLICE_WORDS, Transforms};
use super::remainders::{MOST_WORDS, PIECE_BITS};
use super::schoolbook::{self, Sums};
use super::term::{Term, Window};
use crate::residue::dense::{Dense, Modulus};

/// A polynomial of one lane, times each lane of another. Both are reduced.
#[derive(Clone, Copy)]
pub(crate) struct Product<'a> {
    pub(crate) shared: &'a Dense,
    pub(crate) lanes: &'a Dense,
}

impl<'a> Product<'a> {
    /// The product of two factors, of which at most one has several lanes.
    pub(crate) fn of(x: &'a Dense, y: &'a Dense) -> Self {
        if x.lanes() == 1 { Self { shared: x, lanes: y } } else { Self { shared: y, lanes: x } }
    }
}

/// The coefficients of these `degrees` in `shared`·`lanes`, zero above its degree.
pub(crate) fn product(
    modulus: &Modulus,
    shared: &Dense,
    lanes: &Dense,
    degrees: Range<usize>,
) -> Dense {
    sum_of_products(modulus, &[Product { shared, lanes }], degrees)
}

/// The coefficients of these `degrees` in a sum of one or more products with equally many lanes.
pub(crate) fn sum_of_products(
    modulus: &Modulus,
    products: &[Product<'_>],
    degrees: Range<usize>,
) -> Dense {
    sum_by(None, modulus, products, degrees)
}

#[derive(Clone, Copy)]
pub(super) enum Method {
    Schoolbook,
    Transforms(Transforms),
}

/// [`sum_of_products`] by this `method`, or by the quicker one if it is `None`.
pub(super) fn sum_by<'a>(
    method: Option<Method>,
    modulus: &Modulus,
    products: &[Product<'a>],
    degrees: Range<usize>,
) -> Dense {
    let lanes = products[0].lanes.lanes();
    let term = |product: &Product<'a>| {
        assert!(
            product.shared.lanes() == 1 && product.lanes.lanes() == lanes,
            "the lanes do not match"
        );
        Term { shared: Window::new(product.shared), lanes: Window::new(product.lanes) }
            .clipped(&degrees)
    };
    let terms: Vec<Term<'_>> = products.iter().filter_map(term).collect();
    let Some(end) = terms.iter().map(|term| term.degrees().end).max() else {
        return Dense::zeros(modulus, degrees.len(), lanes);
    };
    let reached = degrees.start..degrees.end.min(end);
    let mut sum = Dense::zeros(modulus, reached.len(), lanes);
    match method.unwrap_or_else(|| quicker(modulus, &terms, &reached)) {
        Method::Schoolbook => schoolbook::fill(modulus, &terms, reached, &mut sum),
        Method::Transforms(transforms) => transforms.fill(modulus, &terms, reached, &mut sum),
    }
    sum.resize(degrees.len());
    sum
}

/// The nanoseconds that transforms take before their first prime.
const LEAST_SETTING_UP: f64 = 600.0;

/// Compares estimates of the two methods' times, in nanoseconds.
fn quicker(modulus: &Modulus, terms: &[Term<'_>], degrees: &Range<usize>) -> Method {
    let total = |count: &dyn Fn(&Term<'_>) -> usize| terms.iter().map(count).sum::<usize>() as f64;
    let (lanes, words) = (terms[0].lanes.polynomial.lanes() as f64, modulus.words() as f64);
    let pairs =
        total(&|term| (term.shared.len() * term.lanes.len()).min(term.overlap() * degrees.len()));
    let pair = match Sums::of(modulus, terms) {
        Sums::HalfWords => 0.04,
        Sums::Words => 0.1,
        Sums::WrappingWords => 0.2,
        Sums::Triples => 0.7,
        Sums::Long => words * (words + 4.0),
    };
    let schoolbook = lanes * (pairs * pair + degrees.len() as f64 * 4.0 * words);
    if schoolbook < LEAST_SETTING_UP {
        return Method::Schoolbook;
    }

    let (bits, spread) = match modulus.words() {
        ..=MOST_WORDS => (modulus.bits() as f64, 1.0),
        _ => (64.0 * SLICE_WORDS as f64, 2.0 * words / SLICE_WORDS as f64),
    };
    let primes = ((2.0 * bits + total(&|term| term.overlap()).log2() + 1.0) / 30.0).ceil();
    let rows =
        spread * terms.iter().map(|term| term.cyclic_rows(degrees)).fold(0, usize::max) as f64;
    let transforms = terms.len() as f64 * (lanes + 1.0) + lanes;
    let row =
        primes * (0.7 * rows.log2() + 4.0 + 0.5 * bits / PIECE_BITS as f64) + 4.0 + bits / 4.0;
    let setting_up = LEAST_SETTING_UP + primes * (500.0 + 12.0 * primes);
    if schoolbook < setting_up + transforms * rows * row {
        Method::Schoolbook
    } else {
        Method::Transforms(Transforms::best())
    }
}
