//! What rings and extensions share: making their elements, matrices, polynomials and series.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use zpl_runtime::{self as zpl, Exponent};

use crate::call::{Call, Outcome, Reply, call};
use crate::export::Export;
use crate::extension::Extension;
use crate::operand::{Base, Each, Entry, Operand, Precision};
use crate::residue::ResidueFieldOf;
use crate::ring::Ring;

/// The body of a method: an expression in the ring or the extension inside `$slf`.
macro_rules! over {
    ($slf:expr, |$ring:ident| $body:expr) => {
        over!($slf, |$ring, _call| $body)
    };
    ($slf:expr, |$ring:ident, $call:ident| $body:expr) => {
        match $slf.cast::<Ring>() {
            Ok(owner) => call(owner, |$call| {
                let $ring = $call.ring();
                $body.export($call)
            }),
            Err(_) => $slf
                .cast::<Extension>()?
                .get()
                .0
                .call($slf.py(), |$ring, $call| $body.export($call)),
        }
    };
}

pub fn elements<R: Base>(ring: &R, entries: &Each<Entry>, call: &Call) -> Outcome<Vec<R::Element>> {
    entries.map(|entry| entry.element(ring, call))
}

fn matrix<R: Base>(ring: &R, rows: &Each<Each<Entry>>, call: &Call) -> Outcome<zpl::MatrixOver<R>> {
    let ncols = rows.0.first().map_or(0, |row| row.0.len());
    if let Some(i) = rows.0.iter().position(|row| row.0.len() != ncols) {
        let message = format!("row {i} has {} entries, and row 0 has {ncols}", rows.0[i].0.len());
        return Err(call.refuse("ShapeMismatch", &message));
    }
    let rows = rows.map(|row| elements(ring, row, call))?;
    Ok(zpl::MatrixOver::from_fn(ring, rows.len(), ncols, |i, j| rows[i][j].clone())?)
}

/// A seeded source for `random_element`. One seed gives the same numbers on every machine.
#[pyclass(module = "zpl_padic", frozen)]
pub struct Random(Mutex<zpl::Random>);

#[pymethods]
impl Random {
    #[new]
    fn new(seed: u64) -> Self {
        Self(Mutex::new(zpl::Random::new(seed)))
    }
}

impl Random {
    /// Draws from a copy, since the watcher may run in a draw, and another thread then want the lock.
    fn draw<T>(&self, code: impl FnOnce(&mut zpl::Random) -> T) -> T {
        let state = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut copy = state().clone();
        let result = code(&mut copy);
        *state() = copy;
        result
    }
}

/// A `Ring` or an `Extension`.
///
/// Call it for an element. `R(17, 3)` is 17 + O(p^3), and `R(17)` has as many digits as the caps
/// keep. The value is an int, a Fraction, a text or an element. An extension also takes a number of
/// its base ring, and a polynomial over that, which it evaluates at its generator.
#[pyclass(module = "zpl_padic", frozen, subclass, generic)]
pub struct BaseRing;

#[pymethods]
impl BaseRing {
    #[pyo3(signature = (value, precision = None))]
    fn __call__(slf: &Bound<Self>, value: Entry, precision: Option<Precision>) -> Reply {
        let Some(Precision(Exponent::Finite(n))) = precision else {
            return over!(slf, |ring, call| value.element(ring, call)?);
        };
        match (slf.cast::<Ring>(), value) {
            (Ok(ring), Entry::Operand(exact @ (Operand::Small(_) | Operand::Exact(_)))) => {
                Ring::approx(ring, exact, n)
            }
            (_, value) => over!(slf, |ring, call| value.element(ring, call)?.checked_add_bigoh(n)),
        }
    }

    /// The ring itself, so that copies of its numbers stay in it.
    #[pyo3(signature = (_memo, /))]
    fn __deepcopy__<'py>(slf: Bound<'py, Self>, _memo: &Bound<PyAny>) -> Bound<'py, Self> {
        slf
    }

    /// 0, with as many digits as the caps keep.
    fn zero(slf: &Bound<Self>) -> Reply {
        over!(slf, |ring| ring.checked_exact(0))
    }

    /// 1, with as many digits as the caps keep.
    fn one(slf: &Bound<Self>) -> Reply {
        over!(slf, |ring| ring.checked_exact(1))
    }

    /// An element of valuation 1: p in Z_p and Q_p.
    fn uniformizer(slf: &Bound<Self>) -> Reply {
        over!(slf, |ring| ring.uniformizer())
    }

    /// An int or a Fraction, with as many digits as the caps keep.
    fn exact(slf: &Bound<Self>, value: Operand) -> Reply {
        over!(slf, |ring| ring.checked_exact(value.exact()?))
    }

    /// Reads an element as this package, SageMath, PARI/GP or Magma prints it, or from LaTeX.
    fn parse(slf: &Bound<Self>, text: &str) -> Reply {
        over!(slf, |ring| ring.parse(text))
    }

    /// A uniformly random integral element, with this absolute precision.
    fn random_element(slf: &Bound<Self>, random: &Random, precision: i64) -> Reply {
        over!(slf, |ring| random.draw(|source| ring.random_element(source, precision)))
    }

    /// The integers modulo the uniformizer.
    fn residue_field(slf: &Bound<Self>) -> Reply {
        over!(slf, |ring| ResidueFieldOf(ring.clone()))
    }

    /// Small integers c for which the sum of the c[i] * elements[i] is indistinguishable from zero.
    fn integer_relation(slf: &Bound<Self>, elements: Each<Operand>) -> Reply {
        over!(slf, |ring, call| ring.integer_relation(&elements.map(|x| x.element(ring, call))?))
    }

    /// The matrix with these rows.
    fn matrix(slf: &Bound<Self>, rows: Each<Each<Entry>>) -> Reply {
        over!(slf, |ring, call| matrix(ring, &rows, call)?)
    }

    /// The matrix of exact zeros.
    fn zero_matrix(slf: &Bound<Self>, nrows: usize, ncols: usize) -> Reply {
        over!(slf, |ring| zpl::MatrixOver::zero(ring, nrows, ncols))
    }

    /// The identity matrix.
    fn identity_matrix(slf: &Bound<Self>, size: usize) -> Reply {
        over!(slf, |ring| zpl::MatrixOver::identity(ring, size))
    }

    /// The polynomial with these coefficients, lowest degree first: `R.polynomial([0, 1])` is x.
    fn polynomial(slf: &Bound<Self>, coefficients: Each<Entry>) -> Reply {
        over!(slf, |ring, call| zpl::PolynomialOver::new(
            ring,
            elements(ring, &coefficients, call)?
        ))
    }

    /// The power series that starts with these coefficients, + O(t^terms).
    ///
    /// By default `terms` is their number. Missing ones are exact zeros.
    #[pyo3(signature = (coefficients, terms = None))]
    fn series(slf: &Bound<Self>, coefficients: Each<Entry>, terms: Option<usize>) -> Reply {
        over!(slf, |ring, call| {
            let series = zpl::PowerSeriesOver::new(ring, elements(ring, &coefficients, call)?)?;
            let terms = terms.unwrap_or(series.terms());
            series.lift_to_precision(terms)?.add_bigoh(terms)
        })
    }
}
