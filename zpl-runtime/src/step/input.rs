//! Inputs: the variables that depend on no other.

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Signed, Zero};

use super::centre::Centre;
use super::handle::Padic;
use crate::error::{Error, ErrorKind};
use crate::exponent::Exponent;
use crate::limits::{MAX_TEXT_EXPONENT, check_exponent};
use crate::model::{Ball, Draft, Vanishing};
use crate::origin::Origin;
use crate::residue::{Big, INFINITY, Kernel, Scalar, Split, integer};
use crate::ring::{Domain, Ring};
use crate::text::Literal;
use crate::tracker::{BigOh, Source};

impl Ring {
    /// A new value from outside, which Z_p refuses unless it is integral.
    #[track_caller]
    pub(crate) fn input(&self, literal: &Literal) -> Result<Padic, Error> {
        self.new_value(literal, self.0.settings.domain, Source::Input)
    }

    /// A new value that a computation made, which may lie outside Z_p. `source` is the cause of
    /// its O-term.
    #[track_caller]
    pub(crate) fn independent(&self, literal: &Literal, source: Source) -> Result<Padic, Error> {
        self.new_value(literal, Domain::Field, source)
    }

    /// `centre` + O(p^`precision`) from this `source`, independent of every other number.
    #[track_caller]
    pub(crate) fn around(
        &self,
        centre: Centre,
        precision: Exponent,
        source: Source,
    ) -> Result<Padic, Error> {
        let Centre { integer: numerator, shift } = centre;
        self.independent(
            &Literal { numerator, denominator: BigUint::one(), shift, precision },
            source,
        )
    }

    /// `centre`, with as many digits as the caps keep.
    #[track_caller]
    pub(crate) fn point(&self, centre: Centre) -> Result<Padic, Error> {
        self.around(centre, Exponent::Infinite, Source::Input)
    }

    /// [`point`](Self::point), for a scalar of this ring.
    #[track_caller]
    pub(crate) fn point_at(&self, centre: Scalar) -> Result<Padic, Error> {
        let (ball, vanishing) =
            (self.rules().round(Ball::exact(centre)), Vanishing::exact_if(centre.is_zero()));
        self.create(
            Origin::caller(),
            Draft { ball, vanishing, extra: BigOh::NONE, quotient_gap: None },
            &[],
        )
    }

    #[track_caller]
    fn new_value(&self, literal: &Literal, domain: Domain, source: Source) -> Result<Padic, Error> {
        let origin = Origin::caller();
        let located = |error: Error| self.0.refuse(origin, error);
        let _scratch = self.arithmetic().scratch();
        let bound = BigOh { source, ..input_bound(literal.precision).map_err(located)? };
        let centre = self.centre_of_literal(literal, bound.exponent).map_err(located)?;
        let valuation = centre.valuation.min(bound.exponent);
        if valuation < 0 && domain == Domain::Integers {
            let message = format!(
                "this number has valuation {valuation}, so it is not in {self}: use `Ring::qp`"
            );
            return Err(located(Error::new(ErrorKind::NotIntegral, message)));
        }
        let ball = self.rules().round(Ball::exact(centre));
        let is_exact_zero = literal.numerator.is_zero() && literal.precision == Exponent::Infinite;
        let vanishing = Vanishing::exact_if(is_exact_zero);
        self.create(origin, Draft { ball, vanishing, extra: bound, quotient_gap: None }, &[])
    }

    /// The centre has no digit beyond the precision, so that equal balls behave alike however
    /// they were written.
    fn centre_of_literal(&self, literal: &Literal, precision: i64) -> Result<Scalar, Error> {
        if literal.numerator.is_zero() {
            return Ok(Scalar::ZERO);
        }
        let arithmetic = self.arithmetic();
        let p = arithmetic.prime();
        let Split { mut unit, valuation: above } = integer::split(literal.numerator.magnitude(), p);
        let Split { unit: divisor, valuation: below } = integer::split(&literal.denominator, p);
        let valuation = check_exponent("valuation", literal.shift.saturating_add(above - below))?;
        let digits = arithmetic.digits().min(precision - valuation);
        if digits <= 0 {
            return Ok(Scalar::ZERO);
        }
        if !divisor.is_one() {
            unit *= Big::new(p, digits).inverse(&divisor);
        }
        // A short positive unit is its own residue, and at a high cap the modulus is dear.
        let is_short = integer::log2(&unit) < digits as f64 * integer::log2(p) - 1e-6;
        if literal.numerator.is_negative() || !is_short {
            let unit_with_sign = BigInt::from_biguint(literal.numerator.sign(), unit);
            unit = integer::reduce(&unit_with_sign, &integer::power(p, digits));
        }
        Ok(arithmetic.unit(&unit).shifted(valuation))
    }
}

/// The generator O(p^`precision`) of an input. It stops just past the last digit of any number.
pub(crate) fn input_bound(precision: Exponent) -> Result<BigOh, Error> {
    let exponent = match precision {
        Exponent::Finite(n) if n < 0 => check_exponent("precision", n)?,
        Exponent::Finite(n) => n.min(MAX_TEXT_EXPONENT + 1),
        Exponent::Infinite => INFINITY,
    };
    Ok(BigOh::input(exponent))
}
