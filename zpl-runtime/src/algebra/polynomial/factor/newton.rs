//! Newton's iteration for a factor of the polynomial of the centres, with guard digits.

use num_bigint::BigUint;

use super::chain::{Valuation, padded, sum};
use super::floor::{Floor, Rational, rational};
use super::local::{LocalField, ring_of};
use crate::algebra::base::Coefficient;
use crate::algebra::division::{Division, Divisor};
use crate::limits::{MAX_FACTOR_DEGREE, check_exponent};
use crate::origin::Origin;
use crate::residue::finite::{Lift, lift_factor};
use crate::residue::integer;
use crate::step::Centre;
use crate::tracker::Source;
use crate::{Error, ErrorKind, Exponent, Padic, Ring, RingElement};

/// Each round doubles the digits, so this many are never reached.
const MOST_ROUNDS: usize = 64;

/// The centres of the coefficients `f`, as numbers of an `Interval` ring with guard digits.
pub(super) fn guarded_centres<R: LocalField>(
    ring: &R,
    f: &[R::Element],
) -> Result<Vec<R::Element>, Error> {
    let degree = f.len() - 1;
    if degree > MAX_FACTOR_DEGREE {
        let message = format!(
            "cannot factor a polynomial of degree {degree}: the limit is {MAX_FACTOR_DEGREE}"
        );
        return Err(ring.error(ErrorKind::LimitExceeded, message));
    }
    // No root's valuation passes twice the greatest of a coefficient.
    let greatest =
        f.iter().flat_map(|c| c.variables()).map(|c| c.centre().shift.abs()).max().unwrap_or(0);
    check_exponent("valuation", 4 * greatest * f.len() as i64)
        .map_err(|error| ring.base_ring().0.refuse(Origin::caller(), error))?;
    ring.guarded_field()?.centres_of(f)
}

/// Approximations to a monic factor g, without its leading 1, and to the inverse u of its cofactor
/// modulo g. The two lists have one length.
pub(super) struct Approximation<R: LocalField> {
    pub(super) factor: Vec<R::Element>,
    pub(super) inverse: Vec<R::Element>,
}

/// An approximation, and how far it is from the truth. Write F = g·q + r.
pub(super) struct Refined<R: LocalField> {
    pub(super) approximation: Approximation<R>,
    /// Balls that hold g + u·r modulo g.
    pub(super) values: Vec<R::Element>,
    /// μ(r).
    pub(super) residual: Floor,
    /// The lesser of μ(1 − u·q modulo g) and, for the outer valuation, μ(r) − μ(F).
    pub(super) defect: Floor,
}

impl Refined<Ring> {
    /// To `digits` digits, from a monic `factor` of `centres`/p^`content` modulo p. `None` if it is
    /// not coprime to its cofactor.
    pub(super) fn from_residue(
        centres: &[Padic],
        content: i64,
        factor: &[BigUint],
        digits: i64,
    ) -> Result<Option<Self>, Error> {
        let (ring, degree) = (centres[0].ring(), factor.len() - 1);
        let p = ring.prime().magnitude();
        let scaled = |Centre { integer, shift }| match shift - content {
            shift if (0..digits).contains(&shift) => integer.magnitude() * integer::power(p, shift),
            _ => BigUint::ZERO,
        };
        let f: Vec<BigUint> = centres.iter().map(Padic::centre).map(scaled).collect();
        let Some(Lift { factor, inverse, inverse_digits }) = lift_factor(p, &f, factor, digits)
        else {
            return Ok(None);
        };
        let numbers = |f: &[BigUint], shift, precision| {
            let centre =
                |k: usize| Centre { integer: f.get(k).cloned().unwrap_or_default().into(), shift };
            (0..degree)
                .map(|k| ring.around(centre(k), precision, Source::Cap))
                .collect::<Result<_, _>>()
        };
        Ok(Some(Self {
            values: numbers(&factor, 0, digits.into())?,
            approximation: Approximation {
                factor: numbers(&factor, 0, Exponent::Infinite)?,
                inverse: numbers(&inverse, -content, Exponent::Infinite)?,
            },
            residual: Floor::capped(rational(content + digits)),
            defect: Floor::capped(rational(inverse_digits)),
        }))
    }
}

impl<R: LocalField> Approximation<R> {
    /// From a power of the last key, for a `cofactor` of this valuation. `None` if the guard digits
    /// do not show that it has.
    pub(super) fn from_key(
        centres: &[R::Element],
        valuation: &Valuation<R>,
        multiplicity: usize,
        cofactor: Rational,
    ) -> Result<Option<Self>, Error> {
        let (chain, ring) = (&valuation.chain, ring_of(centres));
        let degree = multiplicity * chain.degree();
        let digits = chain.digits(centres, multiplicity + 1)?;
        let Some(inverse) = chain.rough_inverse(&digits[degree..], cofactor)? else {
            return Ok(None);
        };
        let factor = ring.centres_of(&chain.key_power(ring, multiplicity)?)?;
        Ok(Some(Self { factor, inverse: padded(ring, ring.centres_of(&inverse)?, degree) }))
    }

    /// Iterates until the guard digits run out, or the residual and the defect are `enough`.
    ///
    /// No term of the factor has a lower `valuation` than its leading one. `gap_of` r is
    /// μ(r) − μ(F) for the outer valuation.
    pub(super) fn refine(
        mut self,
        centres: &[R::Element],
        valuation: &Valuation<R>,
        gap_of: impl Fn(&[R::Element]) -> Result<Floor, Error>,
        enough: impl Fn(Floor, Floor) -> bool,
    ) -> Result<Refined<R>, Error> {
        let ring = ring_of(centres);
        let mut rounds = 0;
        loop {
            let g = Divisor::monic(&self.factor);
            let Division { quotient, remainder } = g.divide(ring, centres)?;
            let error = defect(ring, g, &self.inverse, &g.divide(ring, &quotient)?.remainder)?;
            let floors = [valuation.floors(&remainder)?, valuation.floors(&error)?];
            let [residual, defect] = floors.map(|floors| floors.least());
            let can_improve = floors.iter().any(|floors| floors.is_certain());
            if !can_improve || enough(residual, defect) || rounds == MOST_ROUNDS {
                // This is a factor of F − r, so r counts as a further error of F.
                let defect = defect.min(gap_of(&remainder)?);
                let values = sum(&self.factor, &g.product(ring, &remainder, &self.inverse)?)?;
                return Ok(Refined { approximation: self, values, residual, defect });
            }
            self.inverse = corrected(ring, g, &self.inverse, &self.inverse, &error)?;
            if floors[0].is_certain() {
                self.factor = corrected(ring, g, &self.factor, &self.inverse, &remainder)?;
            }
            rounds += 1;
        }
    }
}

/// The inverse modulo the last key of an `a` of lower degree that has the valuation `expected`.
/// `None` if its digits do not show that it has.
pub(super) fn inverse_modulo_key<R: LocalField>(
    valuation: &Valuation<R>,
    a: &[R::Element],
    expected: Rational,
) -> Result<Option<Vec<R::Element>>, Error> {
    let (chain, ring) = (&valuation.chain, valuation.chain.guarded());
    let Some(mut inverse) = chain.rough_inverse(a, expected)? else { return Ok(None) };
    let key = Divisor::monic(chain.key());
    for _ in 0..MOST_ROUNDS {
        let error = defect(ring, key, &inverse, a)?;
        let floors = valuation.floors(&error)?;
        if !floors.is_certain() || !floors.least().exceeds(rational(0)) {
            break;
        }
        inverse = corrected(ring, key, &inverse, &inverse, &error)?;
    }
    Ok(Some(inverse))
}

/// 1 − `u`·`a` modulo `g`.
pub(super) fn defect<R: LocalField>(
    ring: &R,
    g: Divisor<'_, R::Element>,
    u: &[R::Element],
    a: &[R::Element],
) -> Result<Vec<R::Element>, Error> {
    let mut defect =
        g.product(ring, u, a)?.iter().map(|c| c.checked_neg()).collect::<Result<Vec<_>, _>>()?;
    defect[0] = defect[0].checked_add(&ring.exact(1))?;
    Ok(defect)
}

/// The centres of `old` + `u`·`error` modulo `g`.
fn corrected<R: LocalField>(
    ring: &R,
    g: Divisor<'_, R::Element>,
    old: &[R::Element],
    u: &[R::Element],
    error: &[R::Element],
) -> Result<Vec<R::Element>, Error> {
    ring.centres_of(&sum(old, &g.product(ring, u, error)?)?)
}
